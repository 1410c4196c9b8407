package alm

// allocateFundFlows divides between the groups, by their allocation keys (clés de répartition), what
// belongs to none: the fund's own expenses, the profit sharing paid in cash, and the drift of its assets.
func (p *projection) allocateFundFlows() {
	y := &p.conditions
	for j := range p.ledgers {
		l, paid := &p.ledgers[j], p.paidInCash[j]
		l.euroBenefits += paid
		l.cash -= paid
		if l.Reserves <= 0 && l.Covers.InForce { // only death covers can have earned it
			l.present.coverSharing += l.deflator * paid
			paid = 0
		}
		value := l.deflator * (l.InvestmentExpenses - l.ownExpenses + l.fixedExpenses + paid)
		if p.model.facts.Martingale {
			value -= l.drift - l.units*y.UnitDrift[j]
		}
		y.PerKey[j] = l.perKey(value)
	}
}

// closeProducts makes the moves that follow crediting: glide paths and retirements.
func (p *projection) closeProducts() {
	in := &p.flows
	for j := range p.ledgers {
		p.conditions.PPBShare[j] = ratio(p.ledgers[j].PPB.Total(), in.ClosingEuro[j]-in.NewReserves[j])
	}
	credited := in.ClosingEuro
	for _, product := range p.policies {
		product.close()
	}
	for j := range p.ledgers {
		l := &p.ledgers[j]
		l.switched = in.Switched[j]
		l.retireesPPB = in.RetireesPPB[j]
		l.euroBenefits += in.LumpSums[j]
		l.cash += l.switched - in.LumpSums[j]
		if l.retireesPPB > 0 {
			l.PPB.Take(l.retireesPPB)
		}
		if in.ClosingEuro[j] <= 1e-12*credited[j] { // all have left with the PPB, and the rest is rounding
			in.ClosingEuro[j] = 0
			clear(l.PPB)
		}
	}
}

// closeAccounts pays the levies, the tax and the dividend, and adds the year's flows to the present
// values. The whole result is paid out and a loss is refunded, so capital does not move.
func (p *projection) closeAccounts() {
	in := &p.flows
	for j := range p.ledgers {
		l := &p.ledgers[j]
		l.levies = in.Levies[j]
		l.Close()
		l.cash -= l.levies + l.Tax + l.NetResult

		// These flows are the same whatever the profit sharing.
		certain := l.protectionPaid + l.unitBenefits + l.expenses + l.commissions + l.InvestmentExpenses - l.ownExpenses - l.premiums + l.unitFees
		l.outflow = certain + l.euroBenefits + l.levies
		l.guaranteedOutflow = certain + in.GuaranteedFlow[j]
		onUnits := l.unitBenefits + l.switched + in.UnitExpenses[j] + in.UnitCommissions[j] - in.UnitPremiums[j] + l.unitFees

		w := &l.present
		w.outflows += l.deflator * l.outflow
		w.dated += l.deflator * l.outflow * float64(p.now)
		w.guaranteed += l.deflator * l.guaranteedOutflow
		w.units += l.deflator*onUnits - l.units*p.conditions.UnitDrift[j]
		w.tax += l.deflator * l.Tax
		w.profit += l.deflator * l.NetResult
		w.shareholders += l.deflator * l.ownExpenses
		w.injections += l.deflator * max(-l.NetResult, 0)

		l.Reserves, l.units = in.ClosingEuro[j], in.ClosingUnits[j]
		p.served[p.now][j] = ratio(in.Interest[j], p.sums.Staying[j])
	}
	p.rememberYear()
	p.tallyFlows()
	if p.trace != nil {
		p.trace.record(p)
	}
	if p.record != nil {
		p.recordYear()
	}
}
