package alm

// Decrements and expense levels do not depend on the scenario. They are tabulated
// once for a shock, by year, with one row for all the groups that share them.

// assumptionRows points to a group's row in each table of a year.
type assumptionRows struct{ death, lapse, expense int32 }

// yearAssumptions are the tables of one year.
type yearAssumptions struct {
	deaths   []deathRow
	lapses   []lapseRow
	expenses []expenseRow
	overhead float64 // expense level of the fund's own expenses
}

// A deathCohort is the lives that die and mature alike.
type deathCohort struct {
	Life
	term int // 0 for none
}

type deathRow struct {
	remain float64 // share of the contracts that neither die nor mature
}

// A lapseCohort is the contracts that have the same structural surrenders.
type lapseCohort struct{ seniority int }

type lapseRow struct {
	whole, total      float64 // structural rates on amounts and on counts
	factor, fallLimit float64 // shock on structural plus dynamic rates
}

type expenseRow struct{ level float64 }

func (f *fundModel) seniorityCohort(seniority int) lapseCohort {
	return lapseCohort{min(seniority, len(f.model.book.Lapses)-1)}
}

// tabulate sets the plan's rows and yearly tables from its policy changes.
func (p *plan) tabulate() error {
	f := p.fund
	type variant struct{ cohort, change int32 }
	var deaths, lapses interned[variant]
	p.rows = make([]assumptionRows, len(f.cohorts))
	for i, c := range f.cohorts {
		change := p.changeOf[i]
		p.rows[i] = assumptionRows{deaths.id(variant{c.death, change}), lapses.id(variant{c.lapse, change}), change}
	}

	p.years = make([]yearAssumptions, f.model.book.Horizon)
	for t := range p.years {
		p.years[t] = yearAssumptions{deaths: make([]deathRow, len(deaths.keys)),
			lapses: make([]lapseRow, len(lapses.keys)), expenses: make([]expenseRow, len(p.changes))}
	}
	for row, v := range deaths.keys {
		cohort, change := f.deathCohorts.keys[v.cohort], &p.changes[v.change]
		rates, err := f.model.book.deathRates(cohort.Life)
		if err != nil {
			return err
		}
		for t := 1; t <= len(p.years); t++ {
			if t != cohort.term {
				p.years[t-1].deaths[row].remain = 1 - shockedDeathRate(rates, t, change)
			}
		}
	}
	for row, v := range lapses.keys {
		cohort, change := f.lapseCohorts.keys[v.cohort], &p.changes[v.change]
		for t := 1; t <= len(p.years); t++ {
			p.years[t-1].lapses[row] = shockedLapses(atYear(f.model.book.Lapses, cohort.seniority+t), change)
		}
	}
	for row, weight := range p.overheadWeights() {
		for t, level := range f.expenseLevels(&p.changes[row], len(p.years)) {
			p.years[t].expenses[row].level = level
			p.years[t].overhead += weight * level
		}
	}
	return nil
}

// shockedDeathRate returns the rate of year t. It stays 1 once the table is exhausted.
func shockedDeathRate(rates []float64, t int, c *policyChange) float64 {
	if t >= len(rates) {
		return 1
	}
	q := rates[t-1] * (1 + c.Mortality)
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
// its groups' share of the surrender values or, failing those, of the number of groups.
func (p *plan) overheadWeights() []float64 {
	values, counts := make([]float64, len(p.changes)), make([]float64, len(p.changes))
	for i, change := range p.changeOf {
		values[change] += p.fund.groups[i].SurrenderValue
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
