package input

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
)

const (
	radix = 100_000 // survivors at the first age of a table of death rates

	// A table whose last age keeps more than this share of its lives was probably cut short.
	mostLeftAtEnd = 0.1

	// A blank that follows more than this share of the lives is a cell left out, not the table's end.
	mostLeftAtBlank = 0.5
)

// A lifeTable is a table of a file, with what a book needs to choose it.
type lifeTable struct {
	alm.MortalityTable
	sheet, label string // the label is the one over its columns, or its calendar year

	// A table of one calendar year is only taken when it is asked for.
	ofYear bool

	unusual         bool     // its figures are under none of lx, qx and years
	warnings, notes []string // for a book that takes it
}

func (t lifeTable) isUsual() bool { return !t.unusual }

// tables turns the cohorts into tables, in the order in which the file names them.
func (s *mortalityScan) tables() (tables []lifeTable, err error) {
	var order []cohortKey
	cohorts := make(map[cohortKey][]*cohort)
	for _, c := range s.cohorts {
		key := cohortKey{table: c.table, sex: c.sex}
		if cohorts[key] == nil {
			order = append(order, key)
		}
		cohorts[key] = append(cohorts[key], c)
	}
	for _, key := range order {
		group := cohorts[key]
		t := lifeTable{sheet: s.name, label: group[0].series.part, unusual: !s.layout.usual}
		t.Name, t.Sex = key.table, key.sex
		var made []lifeTable
		if years := byCalendarYear(group); years != nil {
			made, err = s.yearly(t, years)
		} else {
			made, err = s.whole(t, group)
		}
		if err != nil {
			return nil, err
		}
		tables = append(tables, made...)
	}
	return tables, nil
}

// byCalendarYear splits a period table whose ages come again for each calendar year. Those years
// then stand in the place of the years of birth. It returns nil for any other table.
func byCalendarYear(group []*cohort) (years []*cohort) {
	c := group[0]
	again := func(s step[lifeFigure]) bool { return s.at == c.steps[0].at && s.value.year != c.steps[0].value.year }
	if len(group) > 1 || c.born != 0 || !slices.ContainsFunc(c.steps, again) {
		return nil
	}
	index := make(map[int]*cohort)
	for _, s := range c.steps {
		year := s.value.year
		if year == 0 {
			return nil
		}
		if index[year] == nil {
			index[year] = &cohort{cohortKey: cohortKey{born: year}, series: c.series}
			years = append(years, index[year])
		}
		index[year].steps = append(index[year].steps, s)
	}
	return years
}

// yearly returns a period table for each calendar year.
func (s *mortalityScan) yearly(model lifeTable, years []*cohort) (tables []lifeTable, err error) {
	for _, c := range years {
		alive, err := s.survivors(c)
		if err != nil {
			return nil, err
		}
		tables = append(tables, s.ofYear(model, c, alive))
	}
	return tables, nil
}

func (s *mortalityScan) ofYear(t lifeTable, c *cohort, alive []float64) lifeTable {
	t.Survivors, t.ofYear, t.warnings = alive, true, s.doubts(c, alive)
	t.label = joinWords(t.label, strconv.Itoa(c.born))
	return t
}

// whole returns a period or a generational table. Columns of years may also be calendar years, so
// each then comes as a period table too.
func (s *mortalityScan) whole(model lifeTable, cohorts []*cohort) ([]lifeTable, error) {
	slices.SortFunc(cohorts, func(a, b *cohort) int { return cmp.Compare(a.born, b.born) })
	t, wide := model, cohorts[0].series.born != 0
	t.FirstGeneration = cohorts[0].born
	var years []lifeTable
	for i, c := range cohorts {
		switch want := t.FirstGeneration + i; {
		case c.born == want:
		case wide:
			return nil, s.fault(s.layout.header.Number, fmt.Sprint(want),
				"the column is missing: years of birth run with no gap")
		case t.FirstGeneration == 0:
			return nil, s.fault(cohorts[0].steps[0].line, "generation",
				"the cell is empty, but other rows of table %s have a year of birth", table.Quote(t.Name))
		default:
			return nil, s.fault(c.steps[0].line, "generation",
				"got %d, want rows for %d: years of birth run with no gap", c.born, want)
		}
		alive, err := s.survivors(c)
		if err != nil {
			return nil, err
		}
		if t.warnings == nil {
			t.warnings = s.doubts(c, alive)
		}
		if c.born == 0 {
			t.Survivors = alive
		} else {
			t.Generations = append(t.Generations, alive)
		}
		if wide {
			years = append(years, s.ofYear(model, c, alive))
		}
	}
	if first, last := t.FirstGeneration, cohorts[len(cohorts)-1].born; wide {
		t.notes = []string{fmt.Sprintf("%s: the columns %d to %d are read as years of birth; "+
			"if they are calendar years, give one of them as the part in %s", s.file, first, last, mortalityListName)}
	} else if c := cohorts[0]; s.holdsRates(c) && c.series.role == labelRole {
		t.notes = []string{fmt.Sprintf("%s: the column %s is read as death rates", s.file, table.Quote(c.series.field))}
	}
	return append([]lifeTable{t}, years...), nil
}

// isYearColumn reports whether a cohort is survivors under a year, or in a year's row.
func (s *mortalityScan) isYearColumn(c *cohort) bool { return c.series.born != 0 || s.layout.across }

// holdsRates reports whether a cohort is death rates. Under a label alone, survivors would start from 1 or more.
func (s *mortalityScan) holdsRates(c *cohort) bool {
	if c.series.role == labelRole && !s.isYearColumn(c) {
		return s.largest <= 1 && c.steps[0].value.value < 1
	}
	return c.series.role == deathRatesRole
}

// survivors returns those of a cohort by age from 0, with zeros for the ages before its first.
func (s *mortalityScan) survivors(c *cohort) ([]float64, error) {
	sortSteps(c.steps)
	for i, row := range c.steps {
		if problem := breach(c.steps, i, c.steps[0].at); problem != "" {
			return nil, s.fault(row.line, "age", "%s", problem)
		}
	}
	stated := func(s step[lifeFigure]) bool { return !math.IsNaN(s.value.value) }
	first := slices.IndexFunc(c.steps, stated)
	if first < 0 {
		return nil, s.fault(c.steps[0].line, c.series.field, "the table has no survivors")
	}
	c.steps = c.steps[first:] // blanks before the first figure are ages that the table does not cover
	switch rates := s.holdsRates(c); {
	case rates && c.series.born != 0:
		return nil, s.ratesByYear(c, c.steps[0].line)
	case rates:
		return s.fromRates(c)
	}
	return s.fromCounts(c)
}

func (s *mortalityScan) fromRates(c *cohort) ([]float64, error) {
	alive := append(make([]float64, c.steps[0].at), radix)
	for i, q := range c.steps {
		switch rate := q.value.value; {
		case rate == 1: // what follows means nothing, and some files go back to 0
			return alive, nil
		case math.IsNaN(rate):
			return alive, s.checkEnd(c, i, alive)
		default:
			alive = append(alive, alive[q.at]*(1-rate))
		}
	}
	return alive, nil
}

func (s *mortalityScan) fromCounts(c *cohort) ([]float64, error) {
	alive, start := make([]float64, c.steps[0].at), 0.0
	for i, l := range c.steps {
		count := l.value.value
		if math.IsNaN(count) && start > 0 && alive[l.at-1] > 0 && !s.isYearColumn(c) {
			return alive, s.checkEnd(c, i, alive)
		} else if math.IsNaN(count) {
			count = 0
		}
		if start > 0 && count > alive[l.at-1] {
			if s.isYearColumn(c) && s.largest <= 1 {
				return nil, s.ratesByYear(c, l.line)
			}
			return nil, s.fault(l.line, c.series.field, "survivors rise from %v at age %d to %v at age %d",
				alive[l.at-1], l.at-1, count, l.at)
		}
		alive, start = append(alive, count), max(start, count)
	}
	switch {
	case start == 0:
		return nil, s.fault(c.steps[0].line, c.series.field, "the table has no survivors")
	case c.series.role == labelRole && !s.layout.usual && start != math.Pow(10, math.Round(math.Log10(start))):
		// Life expectancies fall with age too.
		return nil, s.fault(c.steps[0].line, c.series.field, "the figures start from %v, and not from a round number "+
			"of lives such as 100000: if they are survivors, head them lx", start)
	}
	return alive, nil
}

func (s *mortalityScan) ratesByYear(c *cohort, line int) error {
	return notMortality{fault: s.fault(line, c.series.field,
		"it holds death rates, and a table with a column for each year of birth must hold survivors")}
}

// checkEnd returns an error unless the blank at a step is where the table ends.
func (s *mortalityScan) checkEnd(c *cohort, blank int, alive []float64) error {
	goesOn := slices.ContainsFunc(c.steps[blank:], func(s step[lifeFigure]) bool { return s.value.value > 0 })
	if goesOn || leftAtEnd(alive) > mostLeftAtBlank {
		return s.fault(c.steps[blank].line, c.series.field,
			"the cell is empty, want a value: only the ages after the last survivor may have none")
	}
	return nil
}

func leftAtEnd(alive []float64) float64 { return alive[len(alive)-1] / slices.Max(alive) }

// doubts warns of a table that is cut short, or whose death rates are not those of its survivors.
func (s *mortalityScan) doubts(c *cohort, alive []float64) (warnings []string) {
	if left := leftAtEnd(alive); left > mostLeftAtEnd {
		warnings = append(warnings, fmt.Sprintf(
			"%s, %s: the table ends at age %d with %.0f%% still alive, who are taken to die within the year",
			s.file, c.series.field, len(alive)-1, 100*left))
	}
	blank := slices.IndexFunc(c.steps, func(s step[lifeFigure]) bool { return math.IsNaN(s.value.value) })
	if blank > 0 && s.isYearColumn(c) { // its blanks were read as 0
		last := c.steps[blank-1].at
		if left := leftAtEnd(alive[:last+1]); left > mostLeftAtEnd {
			warnings = append(warnings, fmt.Sprintf(
				"%s, row %d, %s: the cells are empty after age %d with %.0f%% still alive, who are taken to die within the year",
				s.file, c.steps[blank].line, c.series.field, last, 100*left))
		}
	}
	// Model-chosen: survivors are rounded to one life, or to 1 in 100,000, and rates to 1 in 10,000.
	life, rounding := min(1, slices.Max(alive)/1000), 1e-4
	if slices.ContainsFunc(c.steps, func(s step[lifeFigure]) bool { return math.IsNaN(s.value.rate) && s.value.value > 0 }) {
		return warnings // there are none, or they are for 1,000 or 100,000 lives
	}
	for _, l := range c.steps {
		if l.at+1 >= len(alive) || alive[l.at+1] == 0 || alive[l.at] == 0 {
			continue
		}
		if q := 1 - alive[l.at+1]/alive[l.at]; math.Abs(q-l.value.rate) > rounding+2*life/alive[l.at] {
			return append(warnings, fmt.Sprintf(
				"%s, row %d: the death rate is %v, but the survivors give %.6f: only the survivors are read",
				s.file, l.line, l.value.rate, q))
		}
	}
	return warnings
}
