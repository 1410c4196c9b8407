package alm

// retirementCohorts are the retirement plans in each lane, before and after retirement.
type retirementCohorts struct {
	*retirement
	p       *projection
	first   int
	saving  []accountState
	retired []annuityState

	// The plans of the current year, as runs of neighbours in the same phase.
	savers, annuitants []span
	retiring           []int
}

type span struct{ lo, hi int }

// extend adds point i to the last span if it comes next and the span is not full.
func extend(spans []span, i int) []span {
	if n := len(spans); n > 0 && spans[n-1].hi == i && i-spans[n-1].lo < chunk {
		spans[n-1].hi++
		return spans
	}
	return append(spans, span{i, i + 1})
}

func (r *retirementCohorts) open(o *opening) {
	plan := r.p.plan
	for i := range r.points {
		euroPenalty, unitPenalty := r.penaltiesToday(i, plan.cover)
		r.saving[i].open(o, &r.points[i].Account, r.points[i].Count, plan.unitFactor, plan.change(r.first+i).MassLapse, euroPenalty, unitPenalty)
	}
}

// sort puts each plan in its phase for the year. One that paid all as capital stays
// with the savers, empty, so that it keeps its key.
func (r *retirementCohorts) sort() {
	r.savers, r.annuitants, r.retiring = r.savers[:0], r.annuitants[:0], r.retiring[:0]
	for i := range r.plans {
		if r.paying(i, r.p.now-1) {
			r.annuitants = extend(r.annuitants, i)
			continue
		}
		r.savers = extend(r.savers, i)
		if r.plans[i].retires == float64(r.p.now) {
			r.retiring = append(r.retiring, i)
		}
	}
}

// paying reports whether plan i is an annuity at a date.
func (r *retirementCohorts) paying(i, date int) bool {
	return r.plans[i].retires <= float64(date) && r.prices[i] > 0
}

func (r *retirementCohorts) exits() error {
	p := r.p
	k, year, rows := p.kernels, &p.plan.years[p.now-1], p.plan.rows[r.first:]
	r.sort()
	for _, s := range r.savers {
		state := r.saving[s.lo:s.hi]
		if r.charged {
			k.chargeTransfers(&p.conditions, &p.flows, r.accounts[s.lo:], r.plans[s.lo:], rows[s.lo:], state, year.deaths, year.lapses)
		}
		clear(p.surrenders[:len(state)])
		k.addStructuralLapses(rows[s.lo:], state, p.surrenders[:], year.lapses)
		p.accountExits(r.accounts[s.lo:], r.first+s.lo, state)
		if r.gliding {
			k.foreseeGlide(&p.conditions, &p.flows, r.plans[s.lo:], state)
		}
	}
	for _, i := range r.retiring {
		s, capital := &r.saving[i], 1-r.annuityShare(i)
		for j := range width {
			p.flows.due[j] += capital*(s.euro[j]+s.units[j]) - s.units[j]
		}
	}
	for _, s := range r.annuitants {
		p.payAnnuities(r.annuities[s.lo:], r.first+s.lo, r.retired[s.lo:s.hi])
	}
	return nil
}

func (r *retirementCohorts) annuityShare(i int) float64 {
	return ifPositive(r.prices[i], r.points[i].AnnuityShare, 0)
}

func (r *retirementCohorts) credit() {
	p := r.p
	for _, s := range r.savers {
		p.kernels.creditAccounts(&p.conditions, &p.flows, r.accounts[s.lo:], r.saving[s.lo:s.hi])
	}
	for _, s := range r.annuitants {
		p.kernels.creditAnnuities(&p.conditions, &p.flows, r.annuities[s.lo:], r.retired[s.lo:s.hi])
	}
}

func (r *retirementCohorts) close() {
	for _, i := range r.retiring {
		r.retire(i)
	}
	if r.gliding {
		for _, s := range r.savers {
			r.p.kernels.glide(&r.p.conditions, &r.p.flows, r.plans[s.lo:], r.saving[s.lo:s.hi])
		}
	}
}

// retire sells a plan's units, adds its share of the PPB, pays the capital and buys the annuity.
func (r *retirementCohorts) retire(i int) {
	y, out, s, a := &r.p.conditions, &r.p.flows, &r.saving[i], &r.retired[i]
	share := r.annuityShare(i)
	*a = annuityState{served: s.served, key: s.key}
	for j := range width {
		bonus := s.euro[j] * y.ppbShare[j]
		savings, guaranteed := s.euro[j]+bonus+s.units[j], s.guaranteed[j]+s.units[j]
		a.reserve[j] = share * savings
		a.amount[j], a.guaranteed[j] = ratio(a.reserve[j], r.prices[i]), ratio(share*guaranteed, r.prices[i])
		a.count[j] = ifPositive(a.amount[j], s.count[j], 0)
		capital := savings - a.reserve[j]

		out.switched[j] += s.units[j]
		out.retireesPPB[j] += bonus
		out.lumpSums[j] += capital
		out.guaranteed[j] += (1 - share) * guaranteed
		out.annuityReserves[j] += a.reserve[j]
		out.units[j] -= s.units[j]
		out.euro[j] += a.reserve[j] - s.euro[j]
		s.value[j] += y.deflator[j] * capital
	}
	a.value = s.value
	s.euro, s.guaranteed, s.units, s.count = lanes{}, lanes{}, lanes{}, lanes{}
}

func (r *retirementCohorts) depart(d *departure) {
	for i := range r.points {
		switch {
		case r.paying(i, r.p.now):
			d.keep(&r.retired[i].reserve, &lanes{})
		case r.prices[i] > 0:
			d.keep(&r.saving[i].euro, &r.saving[i].units)
		default:
			r.saving[i].depart(d)
		}
	}
}

func (r *retirementCohorts) liquidate(l *liquidation, values []float64) {
	for i := range r.points {
		if r.paying(i, r.p.now) {
			values[i] += r.retired[i].liquidate(l)
		} else {
			values[i] += r.saving[i].liquidate(l)
		}
	}
}

func (r *retirementCohorts) observe(lane int, points []PointYear) {
	for i := range r.points {
		switch lapses := points[i].LapseRate; {
		case r.paying(i, r.p.now-1):
			r.retired[i].observe(lane, r.p.annuityRow(r.first+i), &points[i])
		case r.paying(i, r.p.now):
			r.retired[i].observe(lane, &annuityRow{left: 1}, &points[i])
			points[i].LapseRate = lapses
		default:
			r.saving[i].observe(lane, &points[i])
		}
	}
}

// transferPenalty returns the share of euro savings that a transfer forfeits.
func transferPenalty(fee, cut, cover float64) float64 {
	return 1 - float64((1-fee)*(1-clamp(1-cover, 0, cut)))
}

// chargeTransfers takes fees and cuts off the transfers that accountExits is about to pay in full.
//
//alm:kernel
func chargeTransfers(y *conditions, out *flows, terms []accountTerms, plans []planTerms, rows []assumptionRows, state []accountState,
	deaths []deathRow, lapses []lapseRow) {
	for i := range state {
		m, plan, s, row := &terms[i], &plans[i], &state[i], &rows[i]
		death, lapse := &deaths[row.death], &lapses[row.lapse]
		for j := range width {
			leaving := min(shocked(min(lapse.whole, 1), lapse.factor, lapse.fallLimit), 1)
			transferred := death.remain * leaving * plan.transferShare
			fee := ifPositive(plan.feeYears-y.elapsed-1, plan.fee, 0)
			forfeited := transferred * transferPenalty(fee, plan.cut, y.cover[j])

			euro := float64(forfeited * s.euro[j] * (1 + exitRate(m.floor, y.exitShare, s.served[j], y.target[j]+m.bonus)))
			units := float64(transferred * fee * s.units[j] * y.unitGrowth[j] * (1 - m.unitLoading))
			out.euroBenefits[j] -= euro
			out.euroPenalties[j] += euro
			out.unitBenefits[j] -= units
			out.unitIncome[j] += units
			out.guaranteed[j] -= float64(forfeited * s.guaranteed[j] * m.atFloor)
			s.value[j] -= float64(y.deflator[j] * (euro + units))
		}
	}
}

// leastEuroShare reads a glide path with n years to go. At retirement it is 0: all units are sold anyway.
func leastEuroShare(n, beyond10, beyond5, beyond2, last float64) float64 {
	return ifPositive(n-10, beyond10, ifPositive(n-5, beyond5, ifPositive(n-2, beyond2, ifPositive(n, last, 0))))
}

// switchable returns the units to sell for the euro savings to make up a given share.
func switchable(share, euro, units float64) float64 {
	return clamp(float64(share*(euro+units))-euro, 0, units)
}

// foreseeGlide estimates the cash that the glide path will bring, so that it is invested this year.
//
//alm:kernel
func foreseeGlide(y *conditions, out *flows, plans []planTerms, state []accountState) {
	for i := range state {
		m, s := &plans[i], &state[i]
		for j := range width {
			share := leastEuroShare(m.retires-y.elapsed-1, m.Beyond10, m.Beyond5, m.Beyond2, m.Last)
			out.due[j] -= switchable(share, s.euro[j], s.units[j])
		}
	}
}

// glide moves units to the euro fund.
//
//alm:kernel
func glide(y *conditions, out *flows, plans []planTerms, state []accountState) {
	for i := range state {
		m, s := &plans[i], &state[i]
		for j := range width {
			share := leastEuroShare(m.retires-y.elapsed-1, m.Beyond10, m.Beyond5, m.Beyond2, m.Last)
			moved := switchable(share, s.euro[j], s.units[j])
			s.euro[j] += moved
			s.guaranteed[j] += moved
			s.units[j] -= moved
			out.switched[j] += moved
			out.euro[j] += moved
			out.units[j] -= moved
		}
	}
}
