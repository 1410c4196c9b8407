package input

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
)

const (
	radix = 100_000 // survivors at the first age of a table of death rates

	// A table whose last age keeps more than this share of its lives was probably cut short.
	mostLeftAtEnd = 0.1
)

// tables turns the cohorts into tables, in the order in which the file names them.
func (s *mortalityScan) tables() ([]alm.MortalityTable, error) {
	var order []cohortKey
	cohorts := make(map[cohortKey][]*cohort)
	for _, c := range s.cohorts {
		key := cohortKey{table: c.table, sex: c.sex}
		if cohorts[key] == nil {
			order = append(order, key)
		}
		cohorts[key] = append(cohorts[key], c)
	}
	tables := make([]alm.MortalityTable, len(order))
	for i, key := range order {
		tables[i].Name, tables[i].Sex = key.table, key.sex
		if err := s.fill(&tables[i], cohorts[key]); err != nil {
			return nil, err
		}
	}
	return tables, nil
}

func (s *mortalityScan) fill(m *alm.MortalityTable, cohorts []*cohort) error {
	slices.SortFunc(cohorts, func(a, b *cohort) int { return cmp.Compare(a.born, b.born) })
	m.FirstGeneration = cohorts[0].born
	warned := false
	for i, c := range cohorts {
		switch want := m.FirstGeneration + i; {
		case c.born == want:
		case s.wide:
			return s.fault(s.rows.HeaderLine, fmt.Sprint(want), "the column is missing: years of birth run with no gap")
		case m.FirstGeneration == 0:
			return s.fault(cohorts[0].steps[0].line, "generation", "the cell is empty, but other rows of table %s have a year of birth", table.Quote(m.Name))
		default:
			return s.fault(c.steps[0].line, "generation", "got %d, want rows for %d: years of birth run with no gap", c.born, want)
		}
		alive, err := s.survivors(c)
		if err != nil {
			return err
		}
		if left := alive[len(alive)-1] / slices.Max(alive); left > mostLeftAtEnd && !warned {
			warned = true
			s.warnings = append(s.warnings, fmt.Sprintf("%s, %s: the table ends at age %d with %.0f%% still alive, who are taken to die within the year",
				s.file, c.field, len(alive)-1, 100*left))
		}
		if c.born == 0 {
			m.Survivors = alive
		} else {
			m.Generations = append(m.Generations, alive)
		}
	}
	return nil
}

// survivors returns those of a cohort by age from 0, with zeros for the ages before its first.
func (s *mortalityScan) survivors(c *cohort) ([]float64, error) {
	sortSteps(c.steps)
	youngest := c.steps[0].at
	for i, row := range c.steps {
		if problem := breach(c.steps, i, youngest); problem != "" {
			return nil, s.fault(row.line, "age", "%s", problem)
		}
	}
	alive := make([]float64, youngest, youngest+len(c.steps)+1)
	if c.field == "qx" {
		alive = append(alive, radix)
		for _, q := range c.steps {
			if q.value == 1 { // what follows means nothing, and some files go back to 0
				break
			}
			alive = append(alive, alive[q.at]*(1-q.value))
		}
		return alive, nil
	}
	started := false
	for _, l := range c.steps {
		if started && l.value > alive[l.at-1] {
			return nil, s.rise(c, l, alive[l.at-1])
		}
		alive, started = append(alive, l.value), started || l.value > 0
	}
	if !started {
		return nil, s.fault(c.steps[0].line, c.field, "the table has no survivors")
	}
	return alive, nil
}

func (s *mortalityScan) rise(c *cohort, l step[float64], before float64) error {
	if s.wide && s.largest <= 1 {
		return notMortality{s.fault(l.line, c.field, "it holds death rates, and a table with a column for each year of birth must hold survivors")}
	}
	return s.fault(l.line, c.field, "survivors rise from %v at age %d to %v at age %d", before, l.at-1, l.value, l.at)
}
