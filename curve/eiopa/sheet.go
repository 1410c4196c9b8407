package eiopa

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/solvency/solvency/internal/table"
)

// A sheet is the stored text of a worksheet's cells. Rows and columns count from 1.
type sheet struct {
	file, name string
	cells      [][]string
}

// The part of a sheet that is kept. The largest published has 53 curves of three
// columns, and the longest vector 260 entries.
const maxRows, maxColumns = 1000, 600

// fold makes names comparable whatever their case and spacing.
func fold(name string) string {
	return strings.Join(strings.Fields(strings.ToLower(name)), "_")
}

func findSheet(book *table.Workbook, name string) string {
	for _, have := range book.Sheets() {
		if fold(have) == fold(name) {
			return have
		}
	}
	return ""
}

func readSheet(book *table.Workbook, file, name string) (sheet, error) {
	s := sheet{file: file, name: findSheet(book, name)}
	if s.name == "" {
		return s, fmt.Errorf("no sheet %s among %q, expected one of EIOPA's monthly workbooks", name, book.Sheets())
	}
	source, err := book.Sheet(s.name)
	for err == nil {
		var cells []string
		var row int
		if cells, row, err = source.Next(); err == nil && row <= maxRows {
			s.cells = append(s.cells, make([][]string, max(0, row-len(s.cells)))...)
			s.cells[row-1] = slices.Clone(cells[:min(len(cells), maxColumns)])
		}
	}
	if e, ok := errors.AsType[*table.Error](err); ok {
		return s, fmt.Errorf("sheet %s: %s", s.name, e.Problem)
	} else if err != io.EOF {
		return s, err
	}
	return s, nil
}

func (s sheet) text(row, column int) string {
	if row > len(s.cells) || column > len(s.cells[row-1]) {
		return ""
	}
	return strings.TrimSpace(s.cells[row-1][column-1])
}

func (s sheet) fault(row, column int, field, expected string) error {
	cell, _ := excelize.CoordinatesToCellName(column, row) // both are at least 1
	return fmt.Errorf("%s: sheet %s, cell %s: %s: got %.60q, expected %s",
		s.file, s.name, cell, field, s.text(row, column), expected)
}

// A cursor reads the cells of a sheet and keeps the first fault it meets.
type cursor struct {
	sheet
	err error
}

func (c *cursor) fail(row, column int, field, expected string) {
	if c.err == nil {
		c.err = c.fault(row, column, field, expected)
	}
}

// number reads a number from lo to hi.
func (c *cursor) number(row, column int, field string, lo, hi float64) float64 {
	x, err := strconv.ParseFloat(c.text(row, column), 64)
	if err != nil || !(x >= lo && x <= hi) {
		c.fail(row, column, field, fmt.Sprintf("a number from %g to %g", lo, hi))
		return 0
	}
	return x
}

// parameter reads a number given in 1/unit and removes the binary noise it often carries.
func (c *cursor) parameter(row, column int, field string, lo, hi, unit float64) float64 {
	return math.Round(c.number(row, column, field, lo, hi)*1e8) / (1e8 * unit)
}
