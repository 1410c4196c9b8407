// Package studytest holds what the tests of several studies share.
package studytest

import (
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/study"
)

// Brief returns a book that ends within 20 years, for a test that takes many closings. Nobody outlives 78,
// plans are three years from retirement, and the longest hedges are left out.
func Brief(b study.Book) study.Book {
	const horizon, lastAge = 15, 78
	b = b.Clone()
	b.ALM.Horizon = horizon
	for i := range b.ALM.Mortality {
		m := &b.ALM.Mortality[i]
		if len(m.Generations) > 0 {
			m.Survivors, m.Generations, m.FirstGeneration = m.Generations[len(m.Generations)/2], nil, 0
		}
		m.Survivors = m.Survivors[:lastAge+1]
	}
	for i := range b.ALM.Funds {
		f := &b.ALM.Funds[i]
		f.Derivatives = slices.DeleteFunc(f.Derivatives, func(d alm.Derivative) bool { return d.Maturity > horizon })
		for row := range f.PolicyRows() {
			if row.Life != nil {
				row.Life.Age = min(row.Life.Age, 70)
			}
		}
		for k := range f.Retirement {
			p := &f.Retirement[k]
			p.Age, p.Annuity.Spouse.Age, p.PremiumYears = p.RetirementAge-3, p.RetirementAge-3, min(p.PremiumYears, 3)
		}
		for k := range f.Annuities {
			a := &f.Annuities[k]
			a.Age, a.Spouse.Age, a.Reserve = max(a.Age, 64), 65, 0
		}
	}
	return b
}

// Regime returns a regime by its name. The ICS takes few draws for its interest charge, which otherwise
// costs more than the rest of a small closing.
func Regime(name string) study.Regime {
	regime, err := study.ParseRegime(name)
	if err != nil {
		panic(err)
	}
	if standard, ok := regime.(study.ICS); ok {
		standard.Rules.Interest.Draws = 4000
		return standard
	}
	return regime
}
