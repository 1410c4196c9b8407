package alm

import "github.com/solvency/solvency/risk"

// LineFlows are the flows of one line of business in a fund. A contract's units are [risk.UnitLinked]; its euro
// savings, annuities and the fund's own expenses are [risk.WithProfit].
type LineFlows struct {
	Line risk.Line
	Flows
}

// Flows are present values by date, from 0: the mean of the deflator times the flow, gross of reinsurance.
// Outflows are positive, so premiums are negative. Protection is discounted from the middle of its year.
type Flows struct {
	// On savings and plans, with floors and net of penalties. Transfers are surrenders, and capital paid at retirement is a maturity.
	Deaths, Surrenders, Maturities []float64

	Annuities  []float64
	Protection []float64 // its claims and surrenders
	Final      []float64 // paid because the projection ends: savings, PPB and shared gains

	Levies, Expenses, Commissions []float64
	InvestmentExpenses            []float64 // with the fees inside the unit funds
	Premiums                      []float64

	Switches []float64 // to the other side of a contract; they cancel across lines

	Recoverables []float64 // the reinsurers' share of the above

	_ struct{}
}

// The positions of the series of [Flows].
const (
	deaths = iota
	surrenders
	maturities
	annuityPayments
	protectionClaims
	final
	levies
	expenses
	commissions
	investmentExpenses
	premiumsReceived
	switches
	recovered
	causeCount
)

// causes are the flows of one line at one date.
type causes [causeCount]float64

func (f *Flows) series() [causeCount]*[]float64 {
	return [...]*[]float64{deaths: &f.Deaths, surrenders: &f.Surrenders, maturities: &f.Maturities, annuityPayments: &f.Annuities,
		protectionClaims: &f.Protection, final: &f.Final, levies: &f.Levies, expenses: &f.Expenses, commissions: &f.Commissions,
		investmentExpenses: &f.InvestmentExpenses, premiumsReceived: &f.Premiums, switches: &f.Switches, recovered: &f.Recoverables}
}

func keepsFlows(s *risk.Shock) bool { return s.ByCause && len(s.Policies) == 0 }

// causeSlots returns the length of the end of a tally, which holds two lines at each date: with-profit, then unit-linked.
func (p *shockedFund) causeSlots() int { return 2 * causeCount * (p.fund.horizon + 1) }

func (p *shockedFund) causesAt(sums []float64, date int) (onEuro, onUnits *causes) {
	at := sums[len(sums)-p.causeSlots()+2*causeCount*date:]
	return (*causes)(at), (*causes)(at[causeCount:])
}

func (p *projection) causesToday() (onEuro, onUnits *causes) {
	return p.shocked.causesAt(p.tally.sums, p.now)
}

// tallyCauses adds the flows of the year just closed. Profit sharing paid in cash goes with that
// year's euro benefits, in proportion, or to the death covers if there are none.
func (p *projection) tallyCauses() {
	onEuro, onUnits := p.causesToday()
	in := &p.flows
	for j := 0; p.now > 0 && j < p.economy.Count; j++ { // only a shock on policies pays at date 0
		l, inCash := &p.ledgers[j], p.paidInCash[j]
		paid := in.EuroBenefits[j] + in.LumpSums[j]
		raised := l.deflator * (1 + ratio(inCash, paid))
		onEuro[deaths] += raised * in.EuroDeaths[j]
		onEuro[surrenders] += raised * max(in.EuroBenefits[j]-in.EuroDeaths[j]-in.EuroMaturities[j]-in.AnnuityPayments[j], 0)
		onEuro[maturities] += raised * (in.EuroMaturities[j] + in.LumpSums[j])
		onEuro[annuityPayments] += raised * in.AnnuityPayments[j]
		onEuro[protectionClaims] += l.deflator * ifPositive(paid, 0, inCash)
		onEuro[levies] += l.deflator * l.levies
		onEuro[expenses] += l.deflator * (in.EuroExpenses[j] + l.fixedExpenses)
		onEuro[commissions] += l.deflator * in.EuroCommissions[j]
		onEuro[investmentExpenses] += l.deflator * (l.InvestmentExpenses - l.ownExpenses)
		onEuro[premiumsReceived] -= l.deflator * in.EuroPremiums[j]
		onEuro[switches] -= l.deflator * l.switched

		onUnits[deaths] += l.deflator * in.UnitDeaths[j]
		onUnits[surrenders] += l.deflator * max(in.UnitBenefits[j]-in.UnitDeaths[j]-in.UnitMaturities[j], 0)
		onUnits[maturities] += l.deflator * in.UnitMaturities[j]
		onUnits[expenses] += l.deflator * in.UnitExpenses[j]
		onUnits[commissions] += l.deflator * in.UnitCommissions[j]
		onUnits[investmentExpenses] += l.deflator * l.unitFees
		onUnits[premiumsReceived] -= l.deflator * in.UnitPremiums[j]
		onUnits[switches] += l.deflator * l.switched
	}
}

// lineOfCover returns its position in protectionValue.lines.
func lineOfCover(g *risk.Group) int {
	if g.Line == risk.OtherLife {
		return 0
	}
	return 1
}

func (c *causes) addCover(discount float64, y *coverYear, recoverable float64) {
	c[protectionClaims] += discount * y.benefits
	c[expenses] += discount * y.expenses
	c[premiumsReceived] -= discount * y.premiums
	c[recovered] += recoverable
}

// flows returns the lines that have any.
func (r reading) flows(p *shockedFund) (all []LineFlows) {
	onEuro, onUnits := make([]causes, p.fund.horizon+1), make([]causes, p.fund.horizon+1)
	scenarios := float64(r.work.model.Scenarios())
	for t := range onEuro {
		for b := range r.batches {
			euro, units := p.causesAt(r.batches[b].Sums[r.shocked[0]], t)
			for cause := range causeCount {
				onEuro[t][cause] += euro[cause] / scenarios
				onUnits[t][cause] += units[cause] / scenarios
			}
		}
	}
	dates := max(len(onEuro), len(p.protection.runOff))
	for i, byDate := range [...][]causes{onEuro, onUnits, p.protection.lines[0], p.protection.lines[1]} {
		line, empty := LineFlows{Line: [...]risk.Line{risk.WithProfit, risk.UnitLinked, risk.OtherLife, risk.HealthIncome}[i]}, true
		for cause, series := range line.series() {
			*series = make([]float64, dates)
			for t := range byDate {
				(*series)[t], empty = byDate[t][cause], empty && byDate[t][cause] == 0
			}
		}
		if !empty {
			all = append(all, line)
		}
	}
	return all
}
