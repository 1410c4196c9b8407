package asset

import (
	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/esg"
)

// Ladders are the [Portfolio] of a [BondClass].
type Ladders struct {
	worth        Worth
	kept, bought lanes // by the last trade: a share of every line, and an amount
	scratch      lanes // a local variable handed to a kernel would be allocated

	class   *BondClass
	kernels *kernel.Set
	ladders []ladder

	floaters *floaters // nil if the fund has none

	purchase *kernel.Purchase
	risky    []lanes // its prices, if it can default
}

// A ladder holds bonds of one kind in each lane. Amounts are per unit of its index.
type ladder struct {
	ladderKind
	flows []lanes // by date
	books []lanes // book value just after the flow of that date
	last  int     // no flow comes later
}

func (c *BondClass) newLadders(k *kernel.Set) *Ladders {
	dates := c.market.Request.Years + c.market.Request.Maturities + 1
	p := &Ladders{class: c, kernels: k, purchase: new(kernel.Purchase)}
	for _, kind := range c.kinds {
		p.ladders = append(p.ladders, ladder{ladderKind: kind, flows: make([]lanes, dates), books: make([]lanes, dates)})
	}
	return p
}

func (p *Ladders) open(bonds *folded, today *esg.Date) {
	if len(bonds.floaters.flows) > 0 {
		if p.floaters == nil {
			p.floaters = new(floaters)
		}
		p.floaters.open(bonds, today)
	}
	for i, s := range bonds.ladders {
		l := &p.ladders[i]
		clear(l.flows[:l.last+1])
		clear(l.books[:l.last+1])
		for t := range s.flows {
			l.flows[t], l.books[t] = kernel.Broadcast(s.flows[t]), kernel.Broadcast(s.books[t])
		}
		l.last = max(len(s.flows)-1, 0)
	}
}

// level returns the ladder's index: prices, survivors, both or 1.
func (l *ladder) level(date *esg.Date) lanes {
	level := ones
	if l.indexed {
		level = date.PriceIndex
	}
	if l.credit != noCredit {
		for j, survivors := range &date.Credit[l.credit].Survivors {
			level[j] *= survivors
		}
	}
	return level
}

// value adds to due the flow of date t, and sets the worth after it.
func (p *Ladders) value(t int, date *esg.Date, worth *Worth, due *lanes) {
	*worth = Worth{Basis: Amortised}
	if p.floaters != nil {
		p.floaters.value(t, date, worth)
	}
	for i := range p.ladders {
		l := &p.ladders[i]
		if t > l.last {
			continue
		}
		flows, prices := l.flows[t+1:l.last+1], date.Prices[1:]
		if l.indexed {
			prices = date.RealPrices[1:]
		}
		market := &p.scratch
		*market = lanes{}
		if l.credit == noCredit {
			p.kernels.SumProducts(market, flows, prices[:len(flows)])
		} else {
			p.kernels.SumRiskyProducts(market, flows, prices[:len(flows)], date.Credit[l.credit].Survival[1:len(flows)+1])
		}
		for j, level := range l.level(date) {
			due[j] += level * l.flows[t][j]
			worth.Book[j] += level * l.books[t][j]
			worth.Market[j] += level * market[j]
		}
	}
}

// Worth implements [Portfolio].
func (p *Ladders) Worth() *Worth { return &p.worth }

// Held implements [Portfolio].
func (p *Ladders) Held(held *Goals) {
	for j, market := range &p.worth.Market {
		held[Bonds][j] += market
	}
}

// Age implements [Portfolio]. Redemptions are received with the coupons, and leave the book value.
func (p *Ladders) Age(t int, before, date *esg.Date, income *Income) {
	opening := p.worth.Book
	var due lanes
	p.value(t, date, &p.worth, &due)
	if p.floaters != nil {
		p.floaters.pay(t, before, &due)
	}
	for j := range width {
		income.Received[j] += due[j]
		income.OpeningBook[j] += opening[j]
		income.ClosingBook[j] += p.worth.Book[j]
	}
}

// Rebalance implements [Portfolio]. It sells every line pro rata, or buys new bonds at par.
func (p *Ladders) Rebalance(t int, date *esg.Date, goals *Goals, trades *Trades) {
	book, market := &p.worth.Book, &p.worth.Market
	for j, goal := range &goals[Bonds] {
		kept, bought := 1.0, goal-market[j]
		trades.Raised[j] -= bought
		if bought < 0 {
			kept, bought = goal/market[j], 0
			trades.BondGain[j] += (1 - kept) * (market[j] - book[j])
		}
		book[j] = book[j]*kept + bought
		market[j] = goal
		p.kept[j], p.bought[j] = kept, bought
	}
	if p.floaters != nil {
		p.floaters.bookGains(&p.kept, trades)
	}
	p.sell(t)
	if p.bought != (lanes{}) {
		p.buy(t, date)
	}
}

// Provide implements [Portfolio]. Bonds are carried at amortised cost, and provided for by nothing.
func (p *Ladders) Provide(*Provisions) {}

// Realise implements [Portfolio]. A bond's gain would go to the capitalisation reserve, so none is realised.
func (p *Ladders) Realise(*lanes) {}

// Keep implements [Portfolio].
func (p *Ladders) Keep(t int, share *lanes) {
	for j := range width {
		p.worth.Book[j] *= share[j]
		p.worth.Market[j] *= share[j]
	}
	p.kept = *share
	p.sell(t)
}

// Observe implements [Portfolio].
func (p *Ladders) Observe(t int, date *esg.Date, lane int, totals *Totals) {
	var worth Worth
	p.value(t, date, &worth, new(lanes))
	totals.BondBook += worth.Book[lane]
	totals.BondMarket += worth.Market[lane]
}

// sell leaves p.kept of every line.
func (p *Ladders) sell(t int) {
	if p.kept == ones {
		return
	}
	if p.floaters != nil {
		p.floaters.keep(&p.kept)
	}
	for i := range p.ladders {
		if l := &p.ladders[i]; t < l.last {
			p.kernels.Scale(&p.kept, l.flows[t+1:l.last+1])
			p.kernels.Scale(&p.kept, l.books[t:l.last+1])
		}
	}
}

// buy spends p.bought on new par bonds.
func (p *Ladders) buy(t int, date *esg.Date) {
	for i := range p.class.purchases {
		terms := &p.class.purchases[i]
		p.setParCoupon(terms, date)
		for _, part := range terms.parts() {
			if part.share > 0 {
				p.add(&p.ladders[part.ladder], t, date, terms, part.share)
			}
		}
	}
}

// setParCoupon sets that of the purchase to (1 - V(m))/Σ V(k), with V(k) the price of 1 promised in k years.
func (p *Ladders) setParCoupon(terms *purchaseTerms, date *esg.Date) {
	prices := date.Prices[1 : terms.maturity+1]
	if terms.loss > 0 {
		p.risky = append(p.risky[:0], prices...)
		prices = p.risky
		for k := range prices {
			for j, survival := range &date.Credit[p.ladders[terms.risky].credit].Survival[k+1] {
				prices[k][j] *= 1 - terms.loss + terms.loss*survival
			}
		}
	}
	b := p.purchase
	b.Annuity, b.Left, b.Survival = lanes{}, ones, terms.survival
	p.kernels.SumAnnuity(b, prices)
	for j, last := range &prices[len(prices)-1] {
		b.Coupon[j] = (1 - b.Left[j]*last) / b.Annuity[j]
	}
}

// add puts a share of the purchase on a ladder. A par bond's book value is its nominal.
func (p *Ladders) add(l *ladder, t int, date *esg.Date, terms *purchaseTerms, share float64) {
	b, end := p.purchase, t+terms.maturity
	for j, bought := range &p.bought {
		b.Nominal[j] = share * terms.weight * bought
	}
	if l.ladderKind != (ladderKind{credit: noCredit}) {
		for j, level := range l.level(date) {
			b.Nominal[j] = kernel.Ratio(b.Nominal[j], level)
		}
	}
	p.kernels.AddCoupons(b, l.books[t:end], l.flows[t+1:end+1])
	for j, redeemed := range &b.Nominal {
		l.flows[end][j] += redeemed
	}
	l.last = max(l.last, end)
}

// Bought returns what the first lane spent on purchase i in that year, and the coupon that it got.
func (p *Ladders) Bought(i int, date *esg.Date) (amount, coupon float64) {
	terms := &p.class.purchases[i]
	p.setParCoupon(terms, date)
	return p.bought[0] * terms.weight, p.purchase.Coupon[0]
}
