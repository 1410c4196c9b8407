package report

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/solvency/solvency/risk"
)

// A statement fills a table whose columns are years. Its totals and checks are formulas in a workbook.
type statement struct {
	*Report
	table  *section
	years  []int
	summed bool // a first column adds the years up
}

func (r *Report) statement(title, sheet string, years []int, summed bool) *statement {
	var columns []string
	if summed {
		columns = []string{"all years"}
	}
	for _, t := range years {
		columns = append(columns, "year "+strconv.Itoa(t))
	}
	s := &statement{r, r.section(title, columns...), years, summed}
	s.table.sheet = sheet
	return s
}

// add appends a row, and returns its position.
func (s *statement) add(depth int, label string, cells ...cell) int {
	s.row(depth, label, cells...)
	return len(s.table.rows) - 1
}

// amounts adds a series.
func (s *statement) amounts(label string, series []float64) int {
	var cells []cell
	var all float64
	for _, t := range s.years {
		cells, all = append(cells, s.amount(exactly(series[t]))), all+series[t]
	}
	if s.summed {
		here, total := len(s.table.rows), s.amount(exactly(all))
		total.formula = func(at func(int, int) string) string {
			return fmt.Sprintf("SUM(%s:%s)", at(here, 1), at(here, len(s.years)))
		}
		cells = append([]cell{total}, cells...)
	}
	return s.add(2, label, cells...)
}

// numbers adds a series that is no amount.
func (s *statement) numbers(label string, series []float64, show func(risk.Estimate) cell) {
	var cells []cell
	if s.summed {
		cells = []cell{{}}
	}
	for _, t := range s.years {
		cells = append(cells, show(exactly(series[t])))
	}
	s.add(2, label, cells...)
}

// A term of a total is the sum of some rows.
type term struct {
	first, last int
	minus       bool
	lastYear    bool // it is read one column to the left
}

func rows(first, last int) term { return term{first: first, last: last} }
func plus(row int) term         { return rows(row, row) }
func minus(row int) term        { return term{first: row, last: row, minus: true} }

// sum returns the total of the terms in a column. It is blank if a term has no cell there.
func (s *statement) sum(column int, terms []term) (total float64, formula func(func(int, int) string) string) {
	where := func(t term) int {
		if t.lastYear {
			return column - 1
		}
		return column
	}
	for _, t := range terms {
		for _, row := range s.table.rows[t.first : t.last+1] {
			k := where(t)
			if k < 0 || k >= len(row.cells) {
				return 0, nil
			}
			if x := row.cells[k].number.Value; t.minus {
				total -= x
			} else {
				total += x
			}
		}
	}
	return total, func(at func(int, int) string) string {
		var text strings.Builder
		for _, t := range terms {
			sign, name := "+", at(t.first, where(t))
			if t.minus {
				sign = "-"
			}
			if t.last > t.first {
				name = fmt.Sprintf("SUM(%s:%s)", name, at(t.last, where(t)))
			}
			text.WriteString(sign + name)
		}
		return strings.TrimPrefix(text.String(), "+")
	}
}

// total adds a row that sums others.
func (s *statement) total(label string, terms ...term) int {
	cells := make([]cell, len(s.table.columns))
	for k := range cells {
		if x, formula := s.sum(k, terms); formula != nil {
			cells[k] = s.amount(exactly(x))
			cells[k].formula = formula
		}
	}
	s.Report.total(label, cells...)
	return len(s.table.rows) - 1
}

// check adds a total that must be 0. A workbook rounds it two digits past those shown, lest it show -0.
func (s *statement) check(label string, terms ...term) {
	digits := 2
	if s.scale == 1 {
		digits += s.decimals
	}
	cells := s.table.rows[s.total("Check: "+label, terms...)].cells
	for k, c := range cells {
		if c.formula != nil {
			cells[k].number.Value, _ = strconv.ParseFloat(strconv.FormatFloat(c.number.Value, 'f', digits, 64), 64)
			cells[k].number.Value += 0 // no -0
			cells[k].formula = func(at func(int, int) string) string { return fmt.Sprintf("ROUND(%s,%d)", c.formula(at), digits) }
		}
	}
}
