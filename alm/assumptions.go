package alm

import (
	"slices"

	"github.com/solvency/solvency/alm/internal/kernel"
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

// tabulate sets the rows and yearly tables from its policy changes.
func (p *shockedFund) tabulate() {
	f := p.fund
	p.shocksLapses = slices.ContainsFunc(p.changes, func(c policyChange) bool { return c.Lapse != 0 })
	var deaths, lapses, annuities interned[variant]
	p.rows = make([]kernel.Rows, len(f.assumptions))
	for i := range f.assumptions {
		c, change := f.assumptions[f.groupAt(i)], p.changeOf[f.groupAt(i)]
		p.rows[i] = kernel.Rows{Death: rowOf(&deaths, c.Death, change), Lapse: rowOf(&lapses, c.Lapse, change),
			Annuity: rowOf(&annuities, c.Annuity, change), Expense: change}
	}
	p.years = make([]yearAssumptions, f.horizon)
	for t := range p.years {
		p.years[t] = yearAssumptions{deaths: make([]kernel.DeathRow, len(deaths.keys)), lapses: make([]kernel.LapseRow, len(lapses.keys)),
			annuities: make([]kernel.AnnuityRow, len(annuities.keys)), expenses: make([]kernel.ExpenseRow, len(p.changes))}
	}
	for row, v := range deaths.keys {
		p.tabulateDeaths(row, f.deathCohorts.keys[v.cohort], &p.changes[v.change])
	}
	for row, v := range lapses.keys {
		p.tabulateLapses(row, f.lapseCohorts.keys[v.cohort], &p.changes[v.change])
	}
	for row, v := range annuities.keys {
		f.annuityBases[v.cohort].tabulate(&p.changes[v.change], func(t int, r kernel.AnnuityRow) {
			if t <= f.horizon {
				p.years[t-1].annuities[row] = r
			}
		})
	}
	for row, weight := range p.overheadWeights() {
		for t, level := range f.expenseLevels(&p.changes[row], f.horizon) {
			p.years[t].expenses[row] = kernel.ExpenseRow{Level: level, Commission: 1 + p.changes[row].Commission}
			p.years[t].overhead += weight * level
		}
	}
}

func (p *shockedFund) tabulateDeaths(row int, cohort deathCohort, change *policyChange) {
	rates := p.fund.model.book.checkedDeathRates(cohort.Life, 0)
	for t := 1; t <= len(p.years); t++ {
		q := shockedDeathRate(rates, t, t, change)
		p.years[t-1].deaths[row] = kernel.DeathRow{Die: q, Remain: 1 - q}
		if t == cohort.term {
			p.years[t-1].deaths[row] = kernel.DeathRow{Die: q, Mature: 1 - q}
		}
	}
}

func (p *shockedFund) tabulateLapses(row int, cohort lapseCohort, change *policyChange) {
	for t := 1; t <= len(p.years); t++ {
		rates := cohort.own
		if cohort.table != none {
			rates = p.fund.model.lapseTables[cohort.table].rates(cohort.age+t-1, cohort.seniority+t-1)
		}
		shocked := shockedLapses(rates, change)
		if !p.fund.Rules.StructuralUnitLapses {
			shocked.DynamicOnUnits = 1
		}
		p.years[t-1].lapses[row] = shocked
	}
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
func (p *shockedFund) overheadWeights() []float64 {
	values, counts := make([]float64, len(p.changes)), make([]float64, len(p.changes))
	for i, change := range p.changeOf {
		values[change] += p.fund.sizes[i]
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
