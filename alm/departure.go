package alm

// A departure is the payment of the savings at the book's horizon, in a fund whose annuities go on.
type departure struct {
	deflator lanes
	extra    lanes // PPB and bonus per unit of euro reserves

	// The products add up those who leave, and those who stay.
	euro, units, guaranteed lanes
	euroKept, unitsKept     lanes
}

func (d *departure) keep(euro, units *lanes) {
	for j := range width {
		d.euroKept[j] += euro[j]
		d.unitsKept[j] += units[j]
	}
}

// depart liquidates the share ω of the fund, where ω is the leavers' share of the euro reserves. They get
// what they would if the whole fund ended, so an annuity beside them changes nothing in their best estimate.
func (p *projection) depart() {
	d := &p.departure
	*d = departure{}
	var whole [width]Final
	for j := range p.ledgers {
		l := &p.ledgers[j]
		whole[j] = l.liquidate()
		d.deflator[j], d.extra[j] = l.Deflator, ratio(sum(l.ppb)+whole[j].Bonus, l.euro)
	}
	for _, product := range p.products {
		product.depart(d)
	}
	for j := range p.ledgers {
		l, all := &p.ledgers[j], &whole[j]
		reserves := d.euro[j] + d.euroKept[j]
		share := ratio(d.euro[j], reserves)
		paid := Final{
			Bonus:         share * all.Bonus,
			Policyholders: d.euro[j]*(1+d.extra[j]) + d.units[j],
			Guaranteed:    d.guaranteed[j] + d.units[j],
			Tax:           share * all.Tax,
			Profit:        share * all.Profit,
			Shareholders:  share * all.Shareholders,
		}
		l.worth.addLiquidation(&paid, d.units[j], l.Deflator, p.now)
		if j < p.economy.Count {
			p.tally.addLiquidation(p.now, l.Deflator*paid.Policyholders)
		}
		if p.trace != nil && j == p.trace.lane {
			p.trace.Departure, p.trace.DepartureShare = paid, share
		}
		p.kept[j] = ifPositive(reserves, d.euroKept[j]/reserves, 1) // 1 - ω, without its rounding
		l.scale(p.kept[j])
		l.euro, l.units = d.euroKept[j], d.unitsKept[j]
	}
	p.bought, p.flows.atRisk = lanes{}, lanes{}
	p.bonds.trade(p.kernels, p.now, &p.economy.Dates[p.now], &p.kept, &p.bought)
}

// scale keeps a share of every asset, provision and balance carried forward, and of the capital.
func (l *ledger) scale(kept float64) {
	for _, x := range [...]*float64{&l.cash, &l.bondBook, &l.bondMarket, &l.rc, &l.pre, &l.capital, &l.debit, &l.clauseDebit, &l.taxLosses} {
		*x *= kept
	}
	for age := range l.ppb {
		l.ppb[age] *= kept
	}
	for i := range l.lines {
		line := &l.lines[i]
		line.cost, line.pdd, line.market = line.cost*kept, line.pdd*kept, line.market*kept
	}
}
