package alm

import "github.com/solvency/solvency/alm/internal/kernel"

// plansInForce are the retirement plans in each lane, before and after retirement.
type plansInForce struct {
	*retirement
	p       *projection
	first   int
	current accountsInForce
	saving  []kernel.AccountState
	retired []kernel.AnnuityState

	// The plans of the current year, as runs of neighbours in the same phase.
	savers, annuitants []span
	retiring           []int
}

type span struct{ lo, hi int }

// extend adds point i to the last span if it comes next and the span is not full.
func extend(spans []span, i int) []span {
	if n := len(spans); n > 0 && spans[n-1].hi == i && i-spans[n-1].lo < kernel.Chunk {
		spans[n-1].hi++
		return spans
	}
	return append(spans, span{i, i + 1})
}

func (r *plansInForce) open(o *opening) {
	shocked := r.p.shocked
	r.current.open(&r.accounts)
	r.current.stopPremiums(shocked, r.first)
	for i := range r.points {
		euroPenalty, unitPenalty := r.penaltiesToday(i, shocked.marketToBook)
		o.openAccount(&r.saving[i], &r.points[i].Account, r.points[i].Count, shocked.units.factor, shocked.change(r.first+i).MassLapse, euroPenalty, unitPenalty)
	}
}

// sort puts each plan in its phase for the year. One that paid all as capital stays
// with the savers, empty, so that it keeps its key.
func (r *plansInForce) sort() {
	r.savers, r.annuitants, r.retiring = r.savers[:0], r.annuitants[:0], r.retiring[:0]
	for i := range r.plans {
		if r.paying(i, r.p.now-1) {
			r.annuitants = extend(r.annuitants, i)
			continue
		}
		r.savers = extend(r.savers, i)
		if r.plans[i].Retires == float64(r.p.now) {
			r.retiring = append(r.retiring, i)
		}
	}
}

// paying reports whether plan i is an annuity at a date.
func (r *plansInForce) paying(i, date int) bool {
	return r.plans[i].Retires <= float64(date) && r.prices[i] > 0
}

func (r *plansInForce) exits() error {
	p := r.p
	k, year, rows := p.kernels, p.assumptions(), p.shocked.rows[r.first:]
	r.sort()
	r.current.expire(p.now)
	k.PayFees(&p.conditions, &p.flows, r.accounts.fees, r.saving)
	for _, s := range r.savers {
		state := r.saving[s.lo:s.hi]
		if r.charged {
			k.ChargeTransfers(&p.conditions, &p.flows, r.current.terms[s.lo:], r.plans[s.lo:], rows[s.lo:], state, year.deaths, year.lapses)
		}
		clear(p.surrenders[:len(state)])
		k.AddStructuralLapses(rows[s.lo:], state, p.surrenders[:], year.lapses)
		p.accountExits(r.current.terms[s.lo:], r.first+s.lo, state)
		if r.gliding {
			k.ForeseeGlide(&p.conditions, &p.flows, r.plans[s.lo:], state)
		}
	}
	k.PayPremiums(&p.conditions, &p.flows, r.current.payers, rows, r.saving, year.expenses)
	for _, i := range r.retiring {
		s, capital, lastPremium := &r.saving[i], 1-r.annuityShare(i), r.lastEuroPremium(i)
		for j := range width {
			p.flows.DueAtClose[j] += capital*(s.Euro[j]+s.Units[j]+lastPremium*s.Count[j]) - s.Units[j]
		}
	}
	for _, s := range r.annuitants {
		p.payAnnuities(r.annuities[s.lo:], r.first+s.lo, r.retired[s.lo:s.hi])
	}
	return nil
}

// lastEuroPremium returns what one member of a plan adds to their euro savings on the day they retire.
func (r *plansInForce) lastEuroPremium(i int) float64 {
	p := &r.points[i]
	if p.PremiumYears < p.retires() || r.p.shocked.change(r.first+i).NoPremiums {
		return 0
	}
	return p.Premium * (1 - p.PremiumToUnits) * (1 - p.PremiumLoading)
}

func (r *plansInForce) annuityShare(i int) float64 {
	return ifPositive(r.prices[i], r.points[i].AnnuityShare, 0)
}

func (r *plansInForce) credit() {
	p := r.p
	for _, s := range r.savers {
		p.kernels.CreditAccounts(&p.conditions, &p.flows, r.current.terms[s.lo:], r.saving[s.lo:s.hi], p.pool.Rates)
	}
	p.kernels.InvestPremiums(&p.conditions, r.current.payers, r.saving)
	for _, s := range r.annuitants {
		p.kernels.CreditAnnuities(&p.conditions, &p.flows, r.annuities[s.lo:], r.retired[s.lo:s.hi], p.pool.Rates)
	}
}

func (r *plansInForce) close() {
	for _, i := range r.retiring {
		r.retire(i)
	}
	if r.gliding {
		for _, s := range r.savers {
			r.p.kernels.Glide(&r.p.conditions, &r.p.flows, r.plans[s.lo:], r.saving[s.lo:s.hi])
		}
	}
}

// retire sells a plan's units, adds its share of the PPB, pays the capital and buys the annuity.
func (r *plansInForce) retire(i int) {
	y, out, s, a := &r.p.conditions, &r.p.flows, &r.saving[i], &r.retired[i]
	share := r.annuityShare(i)
	*a = kernel.AnnuityState{Served: s.Served, Key: s.Key}
	for j := range width {
		ppb := s.Euro[j] * y.PPBShare[j]
		savings, shadow := s.Euro[j]+ppb+s.Units[j], s.Shadow[j]+s.Units[j]
		a.Reserve[j] = share * savings
		a.Amount[j] = ratio(a.Reserve[j], r.prices[i])
		a.Shadow[j] = ratio(share*shadow, r.prices[i])
		a.Count[j] = ifPositive(a.Amount[j], s.Count[j], 0)
		capital := savings - a.Reserve[j]

		out.Switched[j] += s.Units[j]
		out.RetireesPPB[j] += ppb
		out.LumpSums[j] += capital
		out.GuaranteedFlow[j] += (1 - share) * shadow
		out.ClosingAnnuities[j] += a.Reserve[j]
		out.ClosingUnits[j] -= s.Units[j]
		out.ClosingEuro[j] += a.Reserve[j] - s.Euro[j]
		s.Value[j] += y.Deflator[j] * capital
	}
	a.Value = s.Value
	emptyAccount(s)
}

func (r *plansInForce) depart(d *departure) {
	for i := range r.points {
		switch {
		case r.paying(i, r.p.now):
			d.keep(&r.retired[i].Reserve, &lanes{})
		case r.prices[i] > 0:
			d.keep(&r.saving[i].Euro, &r.saving[i].Units)
		default:
			d.payAccount(&r.saving[i])
		}
	}
}

func (r *plansInForce) liquidate(l *liquidation, values []float64) {
	for i := range r.points {
		if r.paying(i, r.p.now) {
			values[i] += l.endAnnuity(&r.retired[i])
		} else {
			values[i] += l.payAccount(&r.saving[i])
		}
	}
}

func (r *plansInForce) observe(lane int, points []PointYear) {
	for i := range r.points {
		switch lapses := points[i].LapseRate; {
		case r.paying(i, r.p.now-1):
			points[i] = annuityYear(&r.retired[i], lane, r.p.annuitantsLeft(r.first+i))
		case r.paying(i, r.p.now):
			points[i] = annuityYear(&r.retired[i], lane, 1)
			points[i].LapseRate = lapses
		default:
			points[i].readAccount(&r.saving[i], lane)
		}
	}
}
