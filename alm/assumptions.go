package alm

import (
	"slices"

	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/risk"
)

// Decrements and expense levels do not depend on the scenario. They are tabulated
// once for a shock, by year, with one row for all the groups that share them.

// none is the position of what a group does not have.
const none = -1

// yearAssumptions are the tables of one year.
type yearAssumptions struct {
	deaths    []kernel.DeathRow
	lapses    []kernel.LapseRow
	annuities []kernel.AnnuityRow
	expenses  []kernel.ExpenseRow
	overhead  float64 // expense level of the fund's own expenses
}

// A deathCohort is the lives that die and mature alike.
type deathCohort struct {
	Life
	term int // 0 for none
}

func (f *fundModel) deathCohort(l Life, term int) int32 {
	known := len(f.deathCohorts.keys)
	id := f.deathCohorts.id(deathCohort{l, term})
	if int(id) == known {
		f.model.noteTables(l)
		f.deathRates = append(f.deathRates, f.model.book.checkedDeathRates(l, 0))
	}
	return id
}

// A variant is a cohort under one policy change. It has a row in each year's table.
type variant struct{ cohort, change int32 }

func rowOf(rows *interned[variant], cohort, change int32) int32 {
	if cohort == none {
		return none
	}
	return rows.id(variant{cohort, change})
}

// shockedPolicies are the tables of a fund's policies under one shock. They never change once built.
type shockedPolicies struct {
	changes       []policyChange
	changeOf      []int32 // by group; nil if all have the first
	shocksLapses  bool
	rows          []kernel.Rows     // in the order of projection
	years         []yearAssumptions // of years 1, 2, ...
	policyClasses *classTable       // nil if no policy is merged
}

// shockPolicies tabulates the assumptions under some policy changes.
func (f *fundModel) shockPolicies(entries []risk.PolicyChange) (*shockedPolicies, error) {
	p := new(shockedPolicies)
	if err := p.assignChanges(f, entries); err != nil {
		return nil, err
	}
	p.shocksLapses = slices.ContainsFunc(p.changes, func(c policyChange) bool { return c.Lapse != 0 })
	var deaths, lapses, annuities interned[variant]
	p.rows = make([]kernel.Rows, len(f.assumptions))
	for i, c := range f.assumptions {
		change := p.changeOfGroup(int(f.projected[i]))
		p.rows[i] = kernel.Rows{Death: rowOf(&deaths, c.Death, change), Lapse: rowOf(&lapses, c.Lapse, change),
			Annuity: rowOf(&annuities, c.Annuity, change), Expense: change}
	}
	if len(f.merged.members) > 0 {
		p.policyClasses = f.formClasses(p, &lapses)
	}
	p.years = make([]yearAssumptions, f.horizon)
	for t := range p.years {
		p.years[t] = yearAssumptions{deaths: make([]kernel.DeathRow, len(deaths.keys)), lapses: make([]kernel.LapseRow, len(lapses.keys)),
			annuities: make([]kernel.AnnuityRow, len(annuities.keys)), expenses: make([]kernel.ExpenseRow, len(p.changes))}
	}
	for row, v := range deaths.keys {
		for t := range p.years {
			p.years[t].deaths[row] = f.deathRow(v.cohort, t+1, &p.changes[v.change])
		}
	}
	for row, v := range lapses.keys {
		for t := range p.years {
			p.years[t].lapses[row] = f.lapseRow(&f.lapseCohorts.keys[v.cohort], t+1, &p.changes[v.change])
		}
	}
	for row, v := range annuities.keys {
		f.annuityBases[v.cohort].tabulate(&p.changes[v.change], func(t int, r kernel.AnnuityRow) {
			if t <= f.horizon {
				p.years[t-1].annuities[row] = r
			}
		})
	}
	for row, weight := range p.overheadWeights(f) {
		for t, level := range f.expenseLevels(&p.changes[row], f.horizon) {
			p.years[t].expenses[row] = kernel.ExpenseRow{Level: level, Commission: 1 + p.changes[row].Commission}
			p.years[t].overhead += weight * level
		}
	}
	return p, nil
}

func (f *fundModel) deathRow(cohort int32, t int, change *policyChange) kernel.DeathRow {
	q := shockedDeathRate(f.deathRates[cohort], t, t, change)
	if t == f.deathCohorts.keys[cohort].term {
		return kernel.DeathRow{Die: q, Mature: 1 - q}
	}
	return kernel.DeathRow{Die: q, Remain: 1 - q}
}

func (f *fundModel) lapseRow(cohort *lapseCohort, t int, change *policyChange) kernel.LapseRow {
	rates := cohort.own
	if cohort.table != none {
		rates = f.model.lapseTables[cohort.table].rates(cohort.age+t-1, cohort.seniority+t-1)
	}
	row := shockedLapses(rates, change)
	if !f.Rules.StructuralUnitLapses {
		row.DynamicOnUnits = 1
	}
	return row
}

// shockedDeathRate returns entry k = 1, 2, ... of the rates, which is that of year t.
// It stays 1 once the table is exhausted.
func shockedDeathRate(rates []float64, k, t int, c *policyChange) float64 {
	if k >= len(rates) {
		return 1
	}
	q := rates[k-1] * (1 + c.Mortality)
	if t == 1 {
		q += c.ExtraDeaths
	}
	return clamp(q, 0, 1)
}

func shockedLapses(l LapseRates, c *policyChange) kernel.LapseRow {
	structural := 1 + c.StructuralLapse
	return kernel.LapseRow{OnAmounts: (l.Total + l.Partial) * structural, OnCounts: l.Total * structural,
		Factor: 1 + c.Lapse, FallLimit: ifPositive(c.LapseFallLimit, c.LapseFallLimit, 1)}
}

// expenseLevels returns the multiplier of expenses in years 1..n. Expenses already
// follow prices, so x more points of inflation are a drift of x/(1 + inflation).
func (f *fundModel) expenseLevels(c *policyChange, n int) []float64 {
	index := f.model.facts.ForwardIndex
	levels := make([]float64, n)
	level := f.Rules.ExpenseLevel * (1 + c.Expense)
	for t := 1; t <= n; t++ {
		level *= 1 + f.Rules.ExpenseDrift + atYear(c.ExpenseInflation, t)*index(t-1)/index(t)
		levels[t-1] = level
	}
	return levels
}

// overheadWeights returns the weight of each policy change in the fund's own expenses:
// its groups' share of the reserves or, failing those, of the number of groups.
func (p *shockedPolicies) overheadWeights(f *fundModel) []float64 {
	values, counts := make([]float64, len(p.changes)), make([]float64, len(p.changes))
	for i, change := range p.changeOf {
		values[change] += f.sizes[i]
		counts[change]++
	}
	weights := values
	if sum(weights) == 0 {
		weights = counts
	}
	if sum(weights) == 0 {
		weights[0] = 1
	}
	all := sum(weights)
	for i := range weights {
		weights[i] /= all
	}
	return weights
}
