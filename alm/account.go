package alm

import "github.com/solvency/solvency/alm/internal/kernel"

// An Account is the savings of a group of contracts and the terms on which they grow.
type Account struct {
	Euro  float64 // reserve of the euro fund (PM, provision mathématique)
	Units float64 // unit-linked savings (UC, unités de compte)

	Guarantee      float64 // minimum rate on euro savings (TMG, taux minimum garanti)
	GrossGuarantee bool    // the guarantee is before EuroLoading, so savings can shrink
	ProfitShare    float64 // contractual share of the financial yield
	Bonus          float64 // offset from the fund's common rate
	LastRate       float64 // net rate served last year

	// Shares of savings: the insurer's charges (chargements sur encours), its real
	// expenses (frais), and what it pays to distributors.
	EuroLoading, UnitLoading       float64
	EuroExpense, UnitExpense       float64
	EuroCommission, UnitCommission float64

	ContractCost float64 // expenses per contract, at today's prices

	_ struct{}
}

// netGuarantee returns the guaranteed rate net of loadings.
func (a *Account) netGuarantee() float64 {
	if a.GrossGuarantee {
		return a.Guarantee - a.EuroLoading
	}
	return a.Guarantee
}

func (a *Account) check(c *checker) {
	c.amount("pm", a.Euro)
	c.amount("uc", a.Units)
	c.rate("tmg", a.Guarantee)
	c.share("pb_rate", a.ProfitShare)
	c.rate("bonus", a.Bonus)
	c.rate("last_rate", a.LastRate)
	c.charge("load_euro", a.EuroLoading)
	c.charge("load_uc", a.UnitLoading)
	c.charge("exp_euro", a.EuroExpense)
	c.charge("exp_uc", a.UnitExpense)
	c.charge("comm_euro", a.EuroCommission)
	c.charge("comm_uc", a.UnitCommission)
	c.amount("unit_cost", a.ContractCost)
}

func newAccountTerms(pool *poolLayout, a *Account, penalty, levy float64) kernel.AccountTerms {
	guarantee := a.netGuarantee()
	return kernel.AccountTerms{
		Guarantee: guarantee, Bonus: a.Bonus, Penalty: penalty, Levy: levy,
		AtGuarantee: 1 + guarantee, GuaranteeLevy: levy * max(guarantee, 0),
		UnitLoading: a.UnitLoading,
		EuroExpense: a.EuroExpense, UnitExpense: a.UnitExpense,
		EuroCommission: a.EuroCommission, UnitCommission: a.UnitCommission,
		ContractCost: a.ContractCost,
		Place:        pool.place(a.ProfitShare, guarantee, a.EuroLoading, a.Bonus, a.GrossGuarantee),
	}
}

// openAccount sets the state at date 0, after a shock has multiplied the units by
// unitFactor and the share mass of the contracts has surrendered.
func (o *opening) openAccount(s *kernel.AccountState, a *Account, count, unitFactor, mass, euroPenalty, unitPenalty float64) {
	units := a.Units * unitFactor
	paid := mass * (a.Euro*(1-euroPenalty) + units*(1-unitPenalty))
	o.benefits += paid
	o.unitBenefits += mass * units * (1 - unitPenalty)
	o.euroPenalties += mass * a.Euro * euroPenalty
	o.unitPenalties += mass * units * unitPenalty
	o.euro += (1 - mass) * a.Euro
	o.units += (1 - mass) * units
	o.keys += a.Euro + units
	o.surrendered = o.surrendered || mass > 0

	s.Euro = kernel.Broadcast((1 - mass) * a.Euro)
	s.Shadow = s.Euro
	s.Units = kernel.Broadcast((1 - mass) * units)
	s.Count = kernel.Broadcast((1 - mass) * count)
	s.Served = kernel.Broadcast(a.LastRate)
	s.Key = kernel.Broadcast(a.Euro + units)
	s.Value = kernel.Broadcast(paid)
}

// accountExits takes a chunk of accounts, the first of which is at position first, through
// their exits. p.surrenders holds their surrender rates, before any shock on the whole rate.
func (p *projection) accountExits(terms []kernel.AccountTerms, first int, state []kernel.AccountState) {
	year, rows, rates := p.assumptions(), p.shocked.rows[first:], p.surrenders[:len(state)]
	if p.shocked.shocksLapses {
		p.kernels.ShockLapses(rows, rates, year.lapses)
	}
	p.kernels.AccountExits(&p.conditions, &p.flows, terms, rows, state, rates, year.deaths, year.expenses, p.pool.Clauses, p.pool.Tiers)
	if p.trace != nil {
		for i := range rates {
			p.trace.points[p.fund.groupAt(first+i)].LapseRate = rates[i].OnEuro[p.trace.lane]
		}
	}
}

// payAccount pays an account out at the book's horizon, while the fund goes on.
func (d *departure) payAccount(s *kernel.AccountState) {
	for j := range width {
		s.Value[j] += d.deflator[j] * (s.Euro[j]*(1+d.extra[j]) + s.Units[j])
		d.euro[j] += s.Euro[j]
		d.units[j] += s.Units[j]
		d.shadow[j] += s.Shadow[j]
	}
	emptyAccount(s)
}

func emptyAccount(s *kernel.AccountState) {
	s.Euro, s.Shadow, s.Units, s.Count = lanes{}, lanes{}, lanes{}, lanes{}
}

// payAccount pays an account out and returns its value, summed over the scenarios.
func (l *liquidation) payAccount(s *kernel.AccountState) (value float64) {
	for j := range l.count {
		key := ifPositive(l.reserves[j], s.Euro[j], s.Key[j])
		value += s.Value[j] + l.deflator[j]*(s.Euro[j]+s.Units[j]) + key*l.perKey[j]
		l.shadow[j] += s.Shadow[j]
	}
	return value
}

func (p *PointYear) readAccount(s *kernel.AccountState, lane int) {
	p.Count, p.Euro, p.Guaranteed = s.Count[lane], s.Euro[lane], s.Shadow[lane]
	p.Units, p.ServedRate = s.Units[lane], s.Served[lane]
}
