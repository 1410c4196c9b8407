package input

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
)

// The years of birth that a generational table may cover.
const firstBirthYear, lastBirthYear = 1800, 2300

var birthYears = wholes.where(fmt.Sprintf("a year of birth, %d to %d", firstBirthYear, lastBirthYear),
	func(n int) bool { return n >= firstBirthYear && n <= lastBirthYear })

// mortalityColumns are those of every layout, under their English and French names.
func mortalityColumns() []table.Column {
	columns := []table.Column{{Name: "age", Numeric: true}, {Name: "lx", Numeric: true}, {Name: "qx", Numeric: true},
		{Name: "table"}, {Name: "sex"}, {Name: "generation", Numeric: true},
		{Name: "âge", Numeric: true}, {Name: "cd_table"}, {Name: "sexe"}, {Name: "génération", Numeric: true}}
	for year := firstBirthYear; year <= lastBirthYear; year++ {
		columns = append(columns, table.Column{Name: strconv.Itoa(year), Numeric: true})
	}
	return columns
}

// A cohortKey tells apart the columns of survivors of a file.
type cohortKey struct {
	table string
	sex   alm.Sex
	born  int // 0 in a period table
}

// A cohort is the survivors, or the death rates, of one key.
type cohort struct {
	cohortKey
	field string // the column that holds them
	steps []step[float64]
}

// A mortalityScan sorts the cells of one file or sheet into cohorts. It stops at the first fault.
type mortalityScan struct {
	file, name string

	rows    *table.Table
	columns []table.Column

	// Positions in columns, or -1. values holds that of lx or qx or, if wide, those of the years of birth.
	age, table, sex, generation int
	values                      []int
	wide                        bool

	cohorts  []*cohort
	index    map[cohortKey]*cohort
	largest  float64
	warnings []string
}

func (s *mortalityScan) fault(line int, field, format string, args ...any) *Error {
	return &Error{File: s.file, Row: line, Field: field, Problem: fmt.Sprintf(format, args...)}
}

func (s *mortalityScan) scan(source table.Source) (err error) {
	s.columns = mortalityColumns()
	if s.rows, err = table.Open(source, s.columns); err != nil {
		if e := located(s.file, err); e.Row == 0 {
			return notMortality{e}
		}
		return err
	}
	if err := s.findColumns(); err != nil {
		return err
	}
	for figures := 0; s.rows.Next(); {
		if figures += len(s.values); figures > maxMortalityFigures {
			return s.fault(s.rows.Line(), "", "the table has more than %d figures, its limit", maxMortalityFigures)
		}
		if err := s.rows.Check(); err != nil {
			return err
		}
		if err := s.scanRow(); err != nil {
			return err
		}
	}
	s.warnings = append(s.warnings, s.rows.Doubts()...)
	if err := s.rows.Err(); err != nil || len(s.cohorts) > 0 {
		return err
	}
	return s.fault(s.rows.HeaderLine, "", "no row follows the header")
}

func (s *mortalityScan) findColumns() error {
	var present []int
	for k := range s.columns {
		if s.rows.Has(k) {
			present = append(present, k)
		}
	}
	take := func(names ...string) int {
		for _, name := range names {
			if i := slices.IndexFunc(present, func(k int) bool { return s.columns[k].Name == name }); i >= 0 {
				k := present[i]
				present = slices.Delete(present, i, i+1)
				return k
			}
		}
		return -1
	}
	s.age, s.table, s.sex, s.generation = take("age", "âge"), take("table", "cd_table"), take("sex", "sexe"), -1
	ignored := s.rows.Unknown
	if k := take("lx", "qx"); k >= 0 {
		s.values, s.generation = []int{k}, take("generation", "génération")
	}
	for _, k := range present {
		if name := s.columns[k].Name; (s.wide || s.values == nil) && name[0] <= '9' {
			s.values, s.wide = append(s.values, k), true
		} else {
			ignored = append(ignored, name)
		}
	}
	for _, name := range ignored {
		s.warnings = append(s.warnings, fmt.Sprintf("%s: the column %s is ignored", s.file, table.Quote(name)))
	}
	switch {
	case s.values == nil:
		return notMortality{s.fault(s.rows.HeaderLine, "lx", "the column is missing: want lx, qx, or a column for each year of birth")}
	case s.age < 0:
		return s.fault(s.rows.HeaderLine, "age", "the column is missing")
	}
	return nil
}

// scanCell reads column k of the current row, unless the column is absent or the cell may be blank and is.
func scanCell[V comparable](s *mortalityScan, k int, c codec[V], p presence, value *V) (err error) {
	if k < 0 {
		return nil
	}
	switch cell := s.rows.Cell(k); {
	case !cell.Blank():
		if *value, err = c.parse(cell); err != nil {
			return s.fault(s.rows.Line(), s.columns[k].Name, "%v", err)
		}
	case p.required:
		return s.fault(s.rows.Line(), s.columns[k].Name, "the cell is empty, want a value")
	}
	return nil
}

func (s *mortalityScan) scanRow() error {
	key, age, optional := cohortKey{table: s.name}, 0, presence{}
	if err := cmp.Or(scanCell(s, s.age, stepYears, required, &age), scanCell(s, s.table, texts, optional, &key.table),
		scanCell(s, s.sex, sexes, optional, &key.sex), scanCell(s, s.generation, birthYears, optional, &key.born)); err != nil {
		return err
	}
	for _, k := range s.values {
		field, values, value := s.columns[k].Name, survivorCounts, 0.0
		if field == "qx" {
			values = deathRates
		}
		if err := scanCell(s, k, values, presence{required: !s.wide}, &value); err != nil {
			return err
		}
		if s.wide {
			key.born, _ = strconv.Atoi(field) // these names are years
		}
		c := s.index[key]
		if c == nil {
			c = &cohort{cohortKey: key, field: field}
			s.index[key], s.cohorts = c, append(s.cohorts, c)
		}
		c.steps, s.largest = append(c.steps, step[float64]{age, value, s.rows.Line()}), max(s.largest, value)
	}
	return nil
}

var (
	deathRates = rates.where("a death rate, 0 to 1", func(q float64) bool { return q >= 0 && q <= 1 })

	// survivorCounts read a dash as 0, which is how the accounting format of a spreadsheet shows it.
	survivorCounts = newCodec(Amount, func(c table.Cell) (float64, error) {
		if text := c.Text(); text == "-" || text == "–" || text == "—" {
			return 0, nil
		}
		return sizes.parse(c)
	}, table.Number)
)
