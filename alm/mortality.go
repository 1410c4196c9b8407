package alm

import "fmt"

// A Sex selects a mortality table. The zero value is "either".
type Sex string

// The sexes.
const (
	Male   Sex = "M"
	Female Sex = "F"
)

// A Life is an insured person, or the typical one of a group.
type Life struct {
	Age   int // whole years at the valuation date
	Sex   Sex
	Table string // name of the mortality table; empty means that of the book's first table

	_ struct{}
}

// A MortalityTable gives the survivors lx by age. The death rate is
// q(x) = 1 - l(x+1)/l(x), and 1 from the last age with survivors.
// Tables for men and women may share a name.
type MortalityTable struct {
	Name string
	Sex  Sex

	// Survivors, by age from 0, make a period table. Zeros before the first
	// survivors mark ages that the table does not cover.
	Survivors []float64

	// Generations make a generational table instead: one such column for each year
	// of birth from FirstGeneration.
	Generations     [][]float64
	FirstGeneration int

	// Shifts make the table read at another age (décalages d'âge).
	Shifts []AgeShift

	// Approximate marks a table that is no regulatory or experience table.
	// A result that rests on it carries a warning.
	Approximate bool

	_ struct{}
}

// An AgeShift has the table read at age + Years, for attained ages from From up to
// the From of the next shift.
type AgeShift struct{ From, Years int }

// DeathRates returns the death rates of a life born in the given year, at the given
// age and each later one, up to the first rate of 1. A period table ignores the year.
func (m *MortalityTable) DeathRates(born, age int) ([]float64, error) {
	alive := m.Survivors
	if n := len(m.Generations); n > 0 {
		if born < m.FirstGeneration || born >= m.FirstGeneration+n {
			return nil, fmt.Errorf("year of birth %d is outside table %q, which covers %d to %d",
				born, m.Name, m.FirstGeneration, m.FirstGeneration+n-1)
		}
		alive = m.Generations[born-m.FirstGeneration]
	}
	first := firstPositive(alive)
	rates := make([]float64, 0, max(1, len(alive)-max(0, m.shifted(age))))
	for ; ; age++ {
		x := m.shifted(age)
		if x < first {
			return nil, fmt.Errorf("table %q starts at age %d and is read at age %d", m.Name, first, x)
		}
		if x+1 >= len(alive) || alive[x+1] <= 0 {
			return append(rates, 1), nil
		}
		rates = append(rates, 1-alive[x+1]/alive[x])
	}
}

func (m *MortalityTable) shifted(age int) int {
	years := 0
	for _, s := range m.Shifts {
		if age >= s.From {
			years = s.Years
		}
	}
	return age + years
}

// tableOf returns the table of a life: that of its sex, or else the one for either.
func (b *Book) tableOf(l Life) (*MortalityTable, error) {
	if len(b.Mortality) == 0 {
		return nil, fmt.Errorf("the book has no mortality table")
	}
	name := l.Table
	if name == "" {
		name = b.Mortality[0].Name
	}
	var either *MortalityTable
	named := false
	for i := range b.Mortality {
		m := &b.Mortality[i]
		if m.Name != name {
			continue
		}
		named = true
		if m.Sex == l.Sex {
			return m, nil
		}
		if m.Sex == "" {
			either = m
		}
	}
	switch {
	case either != nil:
		return either, nil
	case !named:
		return nil, fmt.Errorf("no mortality table is named %q", name)
	case l.Sex == "":
		return nil, fmt.Errorf("mortality table %q is by sex, and no sex is given", name)
	}
	return nil, fmt.Errorf("mortality table %q has no column for sex %s", name, l.Sex)
}

// deathRates returns the death rates of a life in the years that follow date after; the last is 1.
func (b *Book) deathRates(l Life, after int) ([]float64, error) {
	m, err := b.tableOf(l)
	if err != nil {
		return nil, err
	}
	if len(m.Generations) > 0 && b.calendarYear() == 0 {
		return nil, fmt.Errorf("table %q is generational, so the book needs its year", m.Name)
	}
	return m.DeathRates(b.calendarYear()-l.Age, l.Age+after)
}

// checkedDeathRates is deathRates for a life that Validate has accepted. Any other dies at once.
func (b *Book) checkedDeathRates(l Life, after int) []float64 {
	rates, err := b.deathRates(l, after)
	if err != nil {
		return []float64{1}
	}
	return rates
}
