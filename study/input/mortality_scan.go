package input

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
)

// The years of birth that a generational table may cover.
const firstBirthYear, lastBirthYear = 1800, 2300

var (
	birthYears = wholes.where(fmt.Sprintf("a year of birth, %d to %d", firstBirthYear, lastBirthYear), isYear)
	deathRates = rates.where("a death rate, 0 to 1", func(q float64) bool { return q >= 0 && q <= 1 })

	// survivorCounts read a dash as 0, which is how the accounting format of a spreadsheet shows it.
	survivorCounts = newCodec(Amount, func(c table.Cell) (float64, error) {
		if text := c.Text(); text == "-" || text == "–" || text == "—" {
			return 0, nil
		}
		return sizes.parse(c)
	}, table.Number)

	lifeAges  = newCodec(Whole, parseAge, wholes.format)
	lifeSexes = newCodec(Text, func(c table.Cell) (alm.Sex, error) {
		if sex, ok := sexOf(c.Text()); ok {
			return sex, nil
		}
		return sexes.parse(c)
	}, sexes.format)
)

func isYear(n int) bool { return n >= firstBirthYear && n <= lastBirthYear }

// parseAge reads the age of a row of a life table, also written "65 ans", "65-66" or "110+".
func parseAge(c table.Cell) (int, error) {
	age, err := stepYears.parse(c)
	if err == nil {
		return age, nil
	}
	switch band, ok := parseBand(c.Text()); {
	case !ok || strings.Trim(c.Text(), "0123456789.,") == "" || band.from > 200:
		return 0, err
	case band.to > band.from+1 && band.to != openEnded:
		return 0, c.Want("a single age: an abridged table cannot be read")
	default:
		return band.from, nil
	}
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
	series *lifeSeries
	steps  []step[lifeFigure]
}

// A lifeFigure is what one row says of a cohort.
type lifeFigure struct {
	value float64 // NaN for a blank
	rate  float64 // the death rate beside the survivors, or NaN
	year  int     // from a column of calendar years, or 0
}

// A mortalityScan sorts the cells of one file or sheet into cohorts. It stops at the first fault.
type mortalityScan struct {
	file, name string
	inSheet    bool

	layout  *lifeLayout
	rows    *table.Table
	columns []table.Column
	column  map[int]int // by place in the header

	cohorts  []*cohort
	index    map[cohortKey]*cohort
	largest  float64
	warnings []string
}

func (s *mortalityScan) fault(line int, field, format string, args ...any) *Error {
	return &Error{File: s.file, Row: line, Field: field, Problem: fmt.Sprintf(format, args...)}
}

const wantedHeader = "want the columns age and lx, age and qx, or age and one for each year of birth"

// open finds the layout, and starts the rows under its header.
func (s *mortalityScan) open(source table.Source) (err error) {
	head, source, err := splitAligned(source).Head()
	switch s.layout = findLayout(head); {
	case s.layout == nil && err != nil:
		return err
	case len(head) == 0:
		return notMortality{fault: s.fault(0, "", "it is empty: %s", wantedHeader), empty: true}
	case s.layout == nil:
		// The reader of tables knows a header that is all in one cell, and gives its row.
		_, err := table.Open(source, []table.Column{{Name: "age"}, {Name: "lx"}, {Name: "qx"}})
		if err != nil && located(s.file, err).Row > 0 {
			return notMortality{fault: located(s.file, err)}
		}
		return notMortality{fault: s.fault(0, "", "no row is a header: %s", wantedHeader)}
	}
	l := s.layout
	if l.fault != nil {
		if l.fault.File = s.file; len(l.series) == 0 {
			return notMortality{fault: l.fault}
		}
		return l.fault
	}
	for _, name := range l.unread {
		s.warnings = append(s.warnings, fmt.Sprintf("%s: the column %s is ignored", s.file, table.Quote(name)))
	}
	var header []string
	s.columns, header, s.column = l.columns()
	s.rows, err = table.Open(source.Edit(func(line table.Line) []string {
		switch {
		case line.Number == l.header.Number:
			return header
		case isNote(line.Cells) || slices.ContainsFunc(l.labels, func(o table.Line) bool { return o.Number == line.Number }):
			return nil
		}
		return line.Cells
	}), s.columns)
	return err
}

// splitAligned splits the lines of a text file whose columns are aligned with spaces, as are
// those of the Human Mortality Database.
func splitAligned(source table.Source) table.Source {
	aligned := false
	return source.Edit(func(line table.Line) []string {
		if len(line.Cells) != 1 || source.Separator == 0 {
			return line.Cells
		}
		cells := strings.Fields(line.Cells[0])
		aligned = aligned || slices.Contains(cells, "Age") && slices.Contains(cells, "lx") && slices.Contains(cells, "qx")
		if aligned {
			return cells
		}
		return line.Cells
	})
}

// isNote reports whether a row is words alone: a title, units, or a source under the table.
// None of its cells may be an age, a figure, or a formula that failed.
func isNote(cells []string) bool {
	return !slices.ContainsFunc(cells, func(text string) bool {
		if text = strings.TrimSpace(text); text == "" || isFigure(text) || text[0] == '#' {
			return text != ""
		}
		_, isBand := parseBand(text)
		return isBand
	})
}

func (s *mortalityScan) scan() error {
	for figures := 0; s.rows.Next(); {
		if figures += len(s.layout.series); figures > maxMortalityFigures {
			return s.fault(s.rows.Line(), "", "the table has more than %d figures, its limit", maxMortalityFigures)
		}
		if err := s.rows.Check(); err != nil {
			return err
		}
		if err := s.scanRow(); err != nil {
			return err
		}
	}
	if err := s.rows.Err(); err != nil {
		return err
	}
	if s.warnings = append(s.warnings, s.rows.Doubts()...); len(s.cohorts) == 0 {
		return s.fault(s.layout.header.Number, "", "no row follows the header")
	}
	return nil
}

// cell returns that of the current row at a place of the header, which is blank if there is none.
func (s *mortalityScan) cell(place int) table.Cell {
	if place < 0 {
		return table.Literal("")
	}
	return s.rows.Cell(s.column[place])
}

// scanCell reads a cell of the current row, unless it is absent, or may be blank and is.
func scanCell[V comparable](s *mortalityScan, place int, c codec[V], p presence, value *V) (err error) {
	switch cell := s.cell(place); {
	case place < 0:
	case !cell.Blank():
		if *value, err = c.parse(cell); err != nil {
			return s.fault(s.rows.Line(), s.columns[s.column[place]].Name, "%v", err)
		}
	case p.required:
		return s.fault(s.rows.Line(), s.columns[s.column[place]].Name, "the cell is empty, want a value")
	}
	return nil
}

func (s *mortalityScan) scanRow() error {
	l, key, optional := s.layout, cohortKey{table: s.name}, presence{}
	if err := cmp.Or(
		scanCell(s, l.table, texts, optional, &key.table),
		scanCell(s, l.sex, lifeSexes, optional, &key.sex),
		scanCell(s, l.generation, birthYears, presence{required: l.across}, &key.born),
	); err != nil {
		return err
	}
	year := 0
	if l.calendar >= 0 {
		// A footnote's mark may follow the year. What is no year, such as 2017-2019, tells no tables apart.
		year = yearOf(strings.TrimRight(s.cell(l.calendar).Text(), " (p)*"))
	}
	if l.across && l.calendar >= 0 && year == 0 {
		return s.fault(s.rows.Line(), l.headings[l.calendar].text, "%v", s.cell(l.calendar).Want("a year"))
	}
	for i := range l.series {
		if err := s.scanFigure(&l.series[i], key, year); err != nil {
			return err
		}
	}
	return nil
}

func (s *mortalityScan) scanFigure(series *lifeSeries, key cohortKey, year int) error {
	at := step[lifeFigure]{series.ages, lifeFigure{math.NaN(), math.NaN(), year}, s.rows.Line()}
	if !s.layout.across {
		beside := series.ages != s.layout.series[0].ages || series.ages != s.layout.series[len(s.layout.series)-1].ages
		if beside && s.cell(series.ages).Blank() && s.cell(series.place).Blank() {
			return nil // the shorter of two tables side by side
		}
		if err := scanCell(s, series.ages, lifeAges, required, &at.at); err != nil {
			return err
		}
	}
	switch cell := s.cell(series.place); {
	case cell.Blank(), series.role == deathRatesRole && cell.Dash():
	default:
		figures := survivorCounts
		if series.role == deathRatesRole {
			figures = deathRates
		}
		var err error
		if at.value.value, err = figures.parse(cell); err != nil {
			return s.fault(at.line, series.field, "%v", err)
		}
		s.largest = max(s.largest, at.value.value)
	}
	if series.rates >= 0 {
		if q, err := deathRates.quoted().parse(s.cell(series.rates)); err == nil {
			at.value.rate = q
		}
	}
	key = cohortKey{cmp.Or(series.name, key.table), cmp.Or(series.sex, key.sex), cmp.Or(series.born, key.born)}
	c := s.index[key]
	if c == nil {
		c = &cohort{cohortKey: key, series: series}
		s.index[key], s.cohorts = c, append(s.cohorts, c)
	}
	c.steps = append(c.steps, at)
	return nil
}
