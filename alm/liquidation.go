package alm

// final returns what selling everything would give in a lane. The guaranteed reserves are left for the caller to add.
func (p *projection) final(lane int) Final {
	l := &p.ledgers[lane]
	sale := l.Liquidate(p.marketValue(lane), p.bookValue(lane))
	return Final{
		Bonus: sale.Shared, Policyholders: l.Reserves + l.units + l.PPB.Total() + sale.Shared, Guaranteed: l.units,
		Tax: sale.Tax, Profit: sale.Profit, Shareholders: sale.Shareholders,
	}
}

// pay adds a liquidation to the present values of a lane. units is the part paid on units.
func (p *projection) pay(lane int, f *Final, units float64) {
	l := &p.ledgers[lane]
	w, paid := &l.present, l.deflator*f.Policyholders
	w.outflows += paid
	w.final += paid
	w.dated += paid * float64(p.now)
	w.guaranteed += l.deflator * f.Guaranteed
	w.units += l.deflator * units
	w.tax += l.deflator * f.Tax
	w.profit += l.deflator * f.Profit
	w.shareholders += l.deflator * (f.Shareholders - f.Profit)
	w.injections += l.deflator * max(-f.Shareholders, 0)
	if lane < p.economy.Count {
		p.tally.addLiquidation(p.now, paid)
	}
	if lane < p.economy.Count && p.shocked.byCause {
		onEuro, onUnits := p.causesToday()
		onEuro[final] += paid - l.deflator*units
		onUnits[final] += l.deflator * units
	}
}

// depart liquidates the share ω of the fund at the book's horizon, where ω is the leavers' share of the euro
// reserves. They get what they would if the whole fund ended, so an annuity beside them changes nothing for them.
func (p *projection) depart() {
	d := &p.departure
	*d = departure{}
	var whole [width]Final
	for j := range p.ledgers {
		l := &p.ledgers[j]
		whole[j] = p.final(j)
		d.deflator[j] = l.deflator
		d.extra[j] = ratio(l.PPB.Total()+whole[j].Bonus, l.Reserves)
	}
	for _, product := range p.policies {
		product.depart(d)
	}
	for j := range p.ledgers {
		l, all := &p.ledgers[j], &whole[j]
		reserves := d.euro[j] + d.euroKept[j]
		leaving := ratio(d.euro[j], reserves)
		paid := Final{
			Bonus:         leaving * all.Bonus,
			Policyholders: d.euro[j]*(1+d.extra[j]) + d.units[j],
			Guaranteed:    d.shadow[j] + d.units[j],
			Tax:           leaving * all.Tax,
			Profit:        leaving * all.Profit,
			Shareholders:  leaving * all.Shareholders,
		}
		p.pay(j, &paid, d.units[j])
		l.departed = Departure{Final: paid, Share: leaving, Euro: d.euro[j], Units: d.units[j]}
		p.share[j] = ifPositive(reserves, d.euroKept[j]/reserves, 1) // 1 - ω, without its rounding
		l.Keep(p.share[j])
		l.cash *= p.share[j]
		l.Reserves, l.units = d.euroKept[j], d.unitsKept[j]
	}
	for _, class := range p.assets {
		class.Keep(p.now, &p.share)
	}
	p.flows.ClosingAtRisk = lanes{}
}

// liquidate ends the projection and adds its present values to the tally.
func (p *projection) liquidate() {
	end := &p.liquidation
	*end = liquidation{count: p.economy.Count, deflator: p.conditions.Deflator}
	var finals [width]Final
	for j := range p.ledgers {
		l := &p.ledgers[j]
		finals[j] = p.final(j)
		l.keys = ifPositive(l.Reserves, l.Reserves, l.keys)
		end.reserves[j] = l.Reserves
		end.perKey[j] = l.perKey(l.deflator * (l.PPB.Total() + finals[j].Bonus))
	}
	values := p.tally.groups()
	if !p.shocked.byGroup {
		if p.unread == nil {
			p.unread = make([]float64, len(p.fund.assumptions))
		}
		values = p.unread
	}
	for i, product := range p.products {
		product.liquidate(end, values)
		values = values[p.fund.products[i].size():]
	}
	if p.merged != nil {
		p.merged.liquidate(end)
	}
	for j := range end.count {
		finals[j].Guaranteed += end.shadow[j]
		p.pay(j, &finals[j], p.ledgers[j].units)
		p.tally.addScenario(&p.ledgers[j].present)
		if p.record != nil {
			p.recordSale(j, &finals[j])
		}
	}
	if p.trace != nil {
		p.trace.Final = finals[p.trace.lane]
	}
}
