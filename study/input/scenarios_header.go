package input

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/solvency/solvency/internal/table"
)

// The columns of a scenario file. Those of years 0, 1, ... follow, in the wide layout.
const (
	scenarioColumn = iota
	timeColumn
	variableColumn
	termColumn
	valueColumn
	firstYearColumn

	widestYear = 150
)

const scenarioHeaders = "want the header scenario,time,variable,term,value or, " +
	"with one column a year from today, scenario,variable,term,0,1,2,..."

func scenarioColumns() []table.Column {
	columns := []table.Column{{Name: "scenario"}, {Name: "time"}, {Name: "variable"}, {Name: "term", Numeric: true}, {Name: "value", Numeric: true}}
	for year := range widestYear + 1 {
		columns = append(columns, table.Column{Name: strconv.Itoa(year), Numeric: true})
	}
	return columns
}

// A headerWatch reads over the table's shoulder. Years are names of columns, so a row of
// figures can pass for the header: a true one names the scenario or the variable.
type headerWatch struct {
	found bool
	first []string // the first row with several cells
	line  int
}

func (w *headerWatch) on(source table.Source) table.Source {
	next := source.Next
	source.Next = func() ([]string, int, error) {
		cells, line, err := next()
		if err == nil && !w.found {
			w.see(cells, line)
		}
		return cells, line, err
	}
	return source
}

func (w *headerWatch) see(cells []string, line int) {
	filled := slices.DeleteFunc(slices.Clone(cells), func(c string) bool { return table.Key(c) == "" })
	if w.first == nil && len(filled) > 1 {
		w.first, w.line = filled, line
	}
	w.found = slices.ContainsFunc(filled, func(c string) bool { return table.Key(c) == "scenario" || table.Key(c) == "variable" })
	for i := 0; i < len(cells) && w.found; i++ { // a program may write the year 1 as 1.0
		if year, err := table.Literal(strings.TrimSpace(cells[i])).Whole(); err == nil && year >= 0 && year <= widestYear {
			cells[i] = strconv.Itoa(year)
		}
	}
}

// open finds the header and the layout.
func (s *scenarioReader) open(r io.Reader) error {
	s.columns = scenarioColumns()
	source, err := table.File(s.name, r, "scenarios", s.columns)
	if err != nil {
		return err
	}
	var watch headerWatch
	rows, err := table.Open(watch.on(source), s.columns)
	if !watch.found && watch.first != nil {
		return &Error{File: s.name, Problem: fmt.Sprintf("no row is a header: %s (row %d starts with %s, %s)",
			scenarioHeaders, watch.line, table.Quote(watch.first[0]), table.Quote(watch.first[1]))}
	}
	if err != nil {
		return err
	}
	s.rows = rows
	for year := range widestYear + 1 {
		if rows.Has(firstYearColumn + year) {
			s.years = append(s.years, year)
		}
	}
	if problem := s.headerFault(); problem != "" {
		return &Error{File: s.name, Row: rows.HeaderLine, Problem: problem}
	}
	for _, name := range rows.Unknown {
		s.warn("the unknown column %s is ignored", table.Quote(name))
	}
	return nil
}

// headerFault says what keeps the header from being that of either layout, if anything does.
func (s *scenarioReader) headerFault() string {
	var cause string
	long := s.rows.Has(timeColumn) || s.rows.Has(valueColumn)
	if date := s.strayDate(); date != "" {
		cause = fmt.Sprintf("got the column %s, want whole years from 0 to %d", table.Quote(date), widestYear)
		if len(s.years) > 0 {
			return cause
		}
		return scenarioHeaders + ": " + cause
	}
	needed := []int{scenarioColumn, variableColumn}
	if long {
		needed = append(needed, timeColumn, valueColumn)
	}
	switch i := slices.IndexFunc(needed, func(k int) bool { return !s.rows.Has(k) }); {
	case long && len(s.years) > 0:
		cause = fmt.Sprintf("the column %d belongs to one layout, and time and value to the other", s.years[0])
	case i >= 0:
		cause = "the column " + s.columns[needed[i]].Name + " is missing"
	case !long && len(s.years) == 0:
		cause = "no column is a year"
	default:
		return ""
	}
	if unknown := s.rows.Unknown; len(unknown) > 0 {
		var names []string
		for _, name := range unknown[:min(len(unknown), 3)] {
			names = append(names, table.Quote(name))
		}
		cause += " (unknown: " + strings.Join(names, ", ") + ")"
	}
	return scenarioHeaders + ": " + cause
}

// strayDate returns the name of a column that is a number but none of the years: a fraction, if there is one.
func (s *scenarioReader) strayDate() (stray string) {
	for _, name := range s.rows.Unknown {
		x, err := table.Literal(name).Amount()
		if err == nil && x != math.Trunc(x) {
			return name
		}
		if err == nil && stray == "" {
			stray = name
		}
	}
	return stray
}
