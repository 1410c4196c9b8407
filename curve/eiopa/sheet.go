package eiopa

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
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

func findSheet(book *excelize.File, name string) string {
	for _, have := range book.GetSheetList() {
		if fold(have) == fold(name) {
			return have
		}
	}
	return ""
}

func readSheet(book *excelize.File, file, name string) (sheet, error) {
	s := sheet{file: file, name: findSheet(book, name)}
	if s.name == "" {
		return s, fmt.Errorf("no sheet %s among %q, expected one of EIOPA's monthly workbooks", name, book.GetSheetList())
	}
	rows, err := book.Rows(s.name)
	if err != nil {
		return s, fmt.Errorf("sheet %s: %w", s.name, err)
	}
	defer rows.Close()
	for len(s.cells) < maxRows && rows.Next() {
		row, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return s, fmt.Errorf("sheet %s, row %d: %w", s.name, len(s.cells)+1, err)
		}
		s.cells = append(s.cells, append([]string(nil), row[:min(len(row), maxColumns)]...))
	}
	if err := rows.Error(); err != nil {
		return s, fmt.Errorf("sheet %s: %w", s.name, err)
	}
	return s, nil
}

func (s sheet) text(row, column int) string {
	if row > len(s.cells) || column > len(s.cells[row-1]) {
		return ""
	}
	return strings.TrimSpace(s.cells[row-1][column-1])
}

// A cursor reads the cells of a sheet and keeps the first fault it meets.
type cursor struct {
	sheet
	err error
}

func (c *cursor) fail(row, column int, field, expected string) {
	if c.err == nil {
		cell, _ := excelize.CoordinatesToCellName(column, row)
		c.err = fmt.Errorf("%s: sheet %s, cell %s: %s: got %.60q, expected %s", c.file, c.name, cell, field, c.text(row, column), expected)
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
