package alm

import "github.com/solvency/solvency/alm/internal/kernel"

func newAnnuityTerms(pool *poolLayout, a *Annuity) kernel.AnnuityTerms {
	return kernel.AnnuityTerms{
		Rate: a.TechnicalRate, Discount: 1 / (1 + a.TechnicalRate), Bonus: a.Bonus, Loaded: 1 + a.Loading,
		ReserveExpense: a.EuroExpense, PaymentExpense: a.PaymentExpense, ContractCost: a.ContractCost,
		Place: pool.place(a.ProfitShare, a.TechnicalRate, a.EuroLoading, a.Bonus, false),
	}
}

// annuitiesInForce are the annuities in payment in each lane.
type annuitiesInForce struct {
	*annuities
	p     *projection
	first int
	state []kernel.AnnuityState
}

func (a *annuitiesInForce) open(o *opening) {
	for i := range a.points {
		amount, reserve := a.points[i].Amount*(1+a.p.shocked.change(a.first+i).Revision), a.reserves[i]
		a.state[i] = kernel.AnnuityState{
			Amount: kernel.Broadcast(amount), Shadow: kernel.Broadcast(amount),
			Reserve: kernel.Broadcast(reserve), Key: kernel.Broadcast(reserve),
			Count: kernel.Broadcast(ifPositive(amount, a.points[i].Count, 0)),
		}
		o.euro += reserve
		o.keys += reserve
		o.annuityReserves += reserve
	}
}

func (a *annuitiesInForce) exits() error {
	a.p.payAnnuities(a.terms, a.first, a.state)
	return nil
}

// payAnnuities runs the kernel of that name on the groups from first on.
func (p *projection) payAnnuities(terms []kernel.AnnuityTerms, first int, state []kernel.AnnuityState) {
	year, rows := p.assumptions(), p.shocked.rows[first:]
	p.kernels.PayAnnuities(&p.conditions, &p.flows, terms, rows, state, year.annuities, year.expenses, p.pool.Clauses, p.pool.Tiers)
}

func (a *annuitiesInForce) credit() {
	a.p.kernels.CreditAnnuities(&a.p.conditions, &a.p.flows, a.terms, a.state, a.p.pool.Rates)
}

func (a *annuitiesInForce) close() {}

func (a *annuitiesInForce) depart(d *departure) {
	for i := range a.state {
		d.keep(&a.state[i].Reserve, &lanes{})
	}
}

func (a *annuitiesInForce) liquidate(l *liquidation, values []float64) {
	for i := range a.state {
		values[i] += l.endAnnuity(&a.state[i])
	}
}

// endAnnuity returns a group's value, summed over the scenarios. Nothing is left to
// pay, since the projection runs to the end of the table.
func (l *liquidation) endAnnuity(s *kernel.AnnuityState) (value float64) {
	for j := range l.count {
		value += s.Value[j] + ifPositive(l.reserves[j], s.Reserve[j], s.Key[j])*l.perKey[j]
	}
	return value
}

func (a *annuitiesInForce) observe(lane int, points []PointYear) {
	for i := range a.state {
		points[i] = annuityYear(&a.state[i], lane, a.p.annuitantsLeft(a.first+i))
	}
}

// annuityYear reports a group of annuities, of which the share alive is in force.
func annuityYear(s *kernel.AnnuityState, lane int, alive float64) PointYear {
	return PointYear{ServedRate: s.Served[lane], Count: s.Count[lane] * alive, Euro: s.Reserve[lane], Annuity: s.Amount[lane],
		Guaranteed: s.Reserve[lane] * ratio(s.Shadow[lane], s.Amount[lane])}
}

func (p *projection) annuitantsLeft(group int) float64 {
	return p.assumptions().annuities[p.shocked.rows[group].Annuity].ClosingAlive
}
