package alm

// A tally holds the sums, over the scenarios of a batch, of one shocked fund's present values:
// the totals, then the figures of each date, then, if asked, the best estimate of each group
// that is projected on its own, the values of the classes, and the flows by cause.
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
	sumCoverSharing
	sumInjections
	sumHedgeGap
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

func (p *shockedFund) tallySize() int {
	if !p.byGroup {
		return groupSlot(p.fund.horizon, 0)
	}
	size := groupSlot(p.fund.horizon, len(p.fund.projected))
	if c := p.policyClasses; c != nil {
		size += len(c.classes) * c.sumsByClass()
	}
	if p.byCause {
		size += p.causeSlots()
	}
	return size
}

func (p *shockedFund) newTally() tally { return tally{make([]float64, p.tallySize()), p.fund.horizon} }

func dateSlot(t, figure int) int { return totalsKept + t*figuresByDate + figure }

func groupSlot(horizon, group int) int { return dateSlot(horizon+1, 0) + group }

func (t tally) groups() []float64 { return t.sums[groupSlot(t.horizon, 0):] }

// tallyFlows adds the flows of the date just closed.
func (p *projection) tallyFlows() {
	date := p.tally.sums[dateSlot(p.now, 0):]
	for j := range p.economy.Count {
		l := &p.ledgers[j]
		date[sumFlow] += l.deflator * l.outflow
		date[sumBenefits] += l.deflator * (l.euroBenefits + l.unitBenefits + l.levies)
		date[sumExpenses] += l.deflator * (l.expenses + l.commissions + l.InvestmentExpenses - l.ownExpenses)
	}
	if p.shocked.byCause {
		p.tallyCauses()
	}
}

// tallyInForce adds the policies that go into the next year.
func (p *projection) tallyInForce() {
	date := p.tally.sums[dateSlot(p.now, 0):]
	for j := range p.economy.Count {
		l := &p.ledgers[j]
		date[sumSavings] += l.deflator * (l.Reserves + l.units - p.flows.ClosingAnnuities[j])
		date[sumAtRisk] += l.deflator * p.flows.ClosingAtRisk[j]
	}
}

// addLiquidation adds to a date the present value of what a liquidation pays to policyholders.
func (t tally) addLiquidation(date int, paid float64) {
	t.sums[dateSlot(date, sumFlow)] += paid
	t.sums[dateSlot(date, sumBenefits)] += paid
}

// addScenario adds a scenario that has ended.
func (t tally) addScenario(w *presentValues) {
	t.sums[sumOutflows] += w.outflows
	t.sums[sumGuaranteed] += w.guaranteed
	t.sums[sumUnits] += w.units
	t.sums[sumTax] += w.tax
	t.sums[sumProfit] += w.profit
	t.sums[sumShareholders] += w.profit + w.shareholders + w.hedgeGap
	t.sums[sumHedgeGap] += w.hedgeGap
	t.sums[sumFinal] += w.final
	t.sums[sumDated] += w.dated
	t.sums[sumUnowned] += w.unowned
	t.sums[sumCoverSharing] += w.coverSharing
	t.sums[sumInjections] += w.injections
}
