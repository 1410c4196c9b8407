package alm

import "slices"

// Decrements and expense levels do not depend on the scenario. They are tabulated
// once for a shock, by year, with one row for all the groups that share them.

// assumptionRows points to a group's row in each table of a year.
type assumptionRows struct{ death, lapse, annuity, expense int32 }

// none is the position of what a group does not have.
const none = -1

// yearAssumptions are the tables of one year.
type yearAssumptions struct {
	deaths    []deathRow
	lapses    []lapseRow
	annuities []annuityRow
	expenses  []expenseRow
	overhead  float64 // expense level of the fund's own expenses
}

// A deathCohort is the lives that die and mature alike.
type deathCohort struct {
	Life
	term int // 0 for none
}

type deathRow struct {
	die, mature, remain float64 // shares of the contracts
}

// A lapseCohort is the contracts that have the same structural surrenders.
type lapseCohort struct {
	seniority int        // where the book's table is read from, or none
	own       LapseRates // the rates then
}

type lapseRow struct {
	whole, total      float64 // structural rates on amounts and on counts
	factor, fallLimit float64 // shock on structural plus dynamic rates
	dynamicOnUnits    float64 // share of the dynamic rate that units take: 1 or 0
}

// An expenseRow multiplies a year's expenses and its commissions.
type expenseRow struct{ level, commission float64 }

func (f *fundModel) seniorityCohort(seniority int) int32 {
	return f.lapseCohorts.id(lapseCohort{seniority: min(seniority, len(f.model.book.Lapses)-1)})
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

// tabulate sets the plan's rows and yearly tables from its policy changes.
func (p *plan) tabulate() {
	f := p.fund
	p.shocksLapses = slices.ContainsFunc(p.changes, func(c policyChange) bool { return c.Lapse != 0 })
	var deaths, lapses, annuities interned[variant]
	p.rows = make([]assumptionRows, len(f.cohorts))
	for i := range f.cohorts {
		c, change := f.cohorts[f.groupAt(i)], p.changeOf[f.groupAt(i)]
		p.rows[i] = assumptionRows{rowOf(&deaths, c.death, change), rowOf(&lapses, c.lapse, change), rowOf(&annuities, c.annuity, change), change}
	}
	p.years = make([]yearAssumptions, f.horizon)
	for t := range p.years {
		p.years[t] = yearAssumptions{deaths: make([]deathRow, len(deaths.keys)), lapses: make([]lapseRow, len(lapses.keys)),
			annuities: make([]annuityRow, len(annuities.keys)), expenses: make([]expenseRow, len(p.changes))}
	}
	for row, v := range deaths.keys {
		p.tabulateDeaths(row, f.deathCohorts.keys[v.cohort], &p.changes[v.change])
	}
	for row, v := range lapses.keys {
		p.tabulateLapses(row, f.lapseCohorts.keys[v.cohort], &p.changes[v.change])
	}
	for row, v := range annuities.keys {
		f.annuityBases[v.cohort].tabulate(&p.changes[v.change], func(t int, r annuityRow) {
			if t <= f.horizon {
				p.years[t-1].annuities[row] = r
			}
		})
	}
	for row, weight := range p.overheadWeights() {
		for t, level := range f.expenseLevels(&p.changes[row], f.horizon) {
			p.years[t].expenses[row] = expenseRow{level: level, commission: 1 + p.changes[row].Commission}
			p.years[t].overhead += weight * level
		}
	}
}

func (p *plan) tabulateDeaths(row int, cohort deathCohort, change *policyChange) {
	rates := p.fund.model.book.checkedDeathRates(cohort.Life, 0)
	for t := 1; t <= len(p.years); t++ {
		q := shockedDeathRate(rates, t, t, change)
		p.years[t-1].deaths[row] = deathRow{die: q, remain: 1 - q}
		if t == cohort.term {
			p.years[t-1].deaths[row] = deathRow{die: q, mature: 1 - q}
		}
	}
}

func (p *plan) tabulateLapses(row int, cohort lapseCohort, change *policyChange) {
	for t := 1; t <= len(p.years); t++ {
		rates := cohort.own
		if cohort.seniority != none {
			rates = atYear(p.fund.model.book.Lapses, cohort.seniority+t)
		}
		shocked := shockedLapses(rates, change)
		if !p.fund.Rules.StructuralUnitLapses {
			shocked.dynamicOnUnits = 1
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

func shockedLapses(l LapseRates, c *policyChange) lapseRow {
	structural := 1 + c.StructuralLapse
	return lapseRow{whole: (l.Total + l.Partial) * structural, total: l.Total * structural,
		factor: 1 + c.Lapse, fallLimit: ifPositive(c.LapseFallLimit, c.LapseFallLimit, 1)}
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
func (p *plan) overheadWeights() []float64 {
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
