package alm

// A tally holds the sums, over the scenarios of a batch, of one plan's present values:
// the totals, then the figures of each date, then, if asked, each group's best estimate.
// It is a flat list so that it can travel in a [Batch].
type tally struct {
	sums    []float64
	horizon int
}

// The totals of a tally.
const (
	sumOutflows = iota
	sumGuaranteed
	sumUnits
	sumTax
	sumProfit
	sumShareholders
	sumFinal // the part of the outflows paid at liquidation
	sumDated
	sumUnowned
	sumInjections
	totalsKept
)

// The figures that a tally keeps for each date.
const (
	sumFlow = iota
	sumBenefits
	sumExpenses
	sumSavings
	sumAtRisk
	figuresByDate
)

func (p *plan) tallySize() int {
	if !p.byGroup {
		return groupSlot(p.fund.horizon, 0)
	}
	return groupSlot(p.fund.horizon, len(p.fund.cohorts))
}

func (p *plan) newTally() tally { return tally{make([]float64, p.tallySize()), p.fund.horizon} }

func dateSlot(t, figure int) int { return totalsKept + t*figuresByDate + figure }

func groupSlot(horizon, group int) int { return dateSlot(horizon+1, 0) + group }

func (t tally) groups() []float64 { return t.sums[groupSlot(t.horizon, 0):] }

// tallyYear adds the figures of the date just closed.
func (p *projection) tallyYear() {
	date := p.tally.sums[dateSlot(p.now, 0):]
	for j := range p.economy.Count {
		l := &p.ledgers[j]
		date[sumFlow] += l.Deflator * l.Flow
		date[sumBenefits] += l.Deflator * (l.EuroBenefits + l.UnitBenefits + l.Levies)
		date[sumExpenses] += l.Deflator * (l.Expenses + l.InvestmentExpenses)
		if p.now < p.tally.horizon {
			date[sumSavings] += l.Deflator * (l.euro + l.units - p.flows.annuityReserves[j])
			date[sumAtRisk] += l.Deflator * p.flows.atRisk[j]
		}
	}
}

// addScenario adds a liquidated scenario.
func (t tally) addScenario(l *ledger, f *Final) {
	w, last := &l.worth, l.Deflator*f.Policyholders
	t.sums[sumOutflows] += w.outflows + last
	t.sums[sumGuaranteed] += w.guaranteed + l.Deflator*f.Guaranteed
	t.sums[sumUnits] += w.units + l.Deflator*l.units
	t.sums[sumTax] += w.tax + l.Deflator*f.Tax
	t.sums[sumProfit] += w.profit + l.Deflator*f.Profit
	t.sums[sumShareholders] += w.profit + l.Deflator*f.Shareholders
	t.sums[sumFinal] += last
	t.sums[sumDated] += w.dated + last*float64(t.horizon)
	t.sums[sumUnowned] += w.unowned
	t.sums[sumInjections] += w.injections + l.Deflator*max(-f.Shareholders, 0)
	t.sums[dateSlot(t.horizon, sumFlow)] += last
	t.sums[dateSlot(t.horizon, sumBenefits)] += last
}
