package alm

import "github.com/solvency/solvency/esg"

// A ladder holds bonds of one kind in each lane. Amounts are per unit of its index.
type ladder struct {
	ladderKind
	flows []lanes // by date
	books []lanes // book value just after the flow of that date
	last  int     // no flow comes later
}

// A bondPortfolio is a fund's bonds in each lane.
type bondPortfolio struct {
	ladders   []ladder
	purchases []purchaseTerms
	scratch   lanes // a local variable handed to a kernel would be allocated
}

// bondValues are a portfolio's totals at a date.
type bondValues struct{ flow, book, market lanes }

func newBondPortfolio(f *fundModel) bondPortfolio {
	dates := f.model.request.Years + f.model.request.Maturities + 1
	p := bondPortfolio{purchases: f.purchases}
	for _, kind := range f.ladderKinds {
		p.ladders = append(p.ladders, ladder{ladderKind: kind, flows: make([]lanes, dates), books: make([]lanes, dates)})
	}
	return p
}

func (p *bondPortfolio) open(schedules []schedule) {
	for i, s := range schedules {
		l := &p.ladders[i]
		clear(l.flows[:l.last+1])
		clear(l.books[:l.last+1])
		for t := range s.flows {
			l.flows[t], l.books[t] = spread(s.flows[t]), spread(s.books[t])
		}
		l.last = max(len(s.flows)-1, 0)
	}
}

// level returns the ladder's index: prices, survivors, both or 1.
func (l *ladder) level(date *esg.Date) lanes {
	level := spread(1)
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

// value returns the flow due at date t, and the book and market values after it.
func (p *bondPortfolio) value(k *kernels, t int, date *esg.Date) (v bondValues) {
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
			k.sumProducts(market, flows, prices[:len(flows)])
		} else {
			k.sumRiskyProducts(market, flows, prices[:len(flows)], date.Credit[l.credit].Survival[1:len(flows)+1])
		}
		for j, level := range l.level(date) {
			v.flow[j] += level * l.flows[t][j]
			v.book[j] += level * l.books[t][j]
			v.market[j] += level * market[j]
		}
	}
	return v
}

// trade keeps the share kept of every line, then spends bought on new par bonds.
func (p *bondPortfolio) trade(k *kernels, t int, date *esg.Date, kept, bought *lanes) {
	if *kept != spread(1) {
		for i := range p.ladders {
			if l := &p.ladders[i]; t < l.last {
				k.scale(kept, l.flows[t+1:l.last+1])
				k.scale(kept, l.books[t:l.last+1])
			}
		}
	}
	if *bought == (lanes{}) {
		return
	}
	for i := range p.purchases {
		terms := &p.purchases[i]
		coupon := p.parCoupon(terms, date)
		p.ladders[terms.safe].add(t, date, terms, 1-terms.loss, bought, &coupon)
		if terms.loss > 0 {
			p.ladders[terms.risky].add(t, date, terms, terms.loss, bought, &coupon)
		}
	}
}

// parCoupon returns (1 - V(m))/Σ V(k), with V(k) the price of 1 promised in k years.
func (p *bondPortfolio) parCoupon(terms *purchaseTerms, date *esg.Date) (coupon lanes) {
	var annuity, last lanes
	left := 1.0
	for k := 1; k <= terms.maturity; k++ {
		left *= terms.survival
		last = date.Prices[k]
		if terms.loss > 0 {
			for j, survival := range &date.Credit[p.ladders[terms.risky].credit].Survival[k] {
				last[j] *= 1 - terms.loss + terms.loss*survival
			}
		}
		for j := range width {
			annuity[j] += left * last[j]
		}
	}
	for j := range width {
		coupon[j] = (1 - left*last[j]) / annuity[j]
	}
	return coupon
}

// add puts a share of a purchase on the ladder. A par bond's book value is its nominal.
func (l *ladder) add(t int, date *esg.Date, terms *purchaseTerms, share float64, bought, coupon *lanes) {
	nominal := l.level(date)
	for j, level := range nominal {
		nominal[j] = ratio(share*terms.weight*bought[j], level)
	}
	end := t + terms.maturity
	for s := t; s < end; s++ {
		book, flow := &l.books[s], &l.flows[s+1]
		for j := range width {
			book[j] += nominal[j]
			nominal[j] *= terms.survival
			flow[j] += nominal[j] * coupon[j]
		}
	}
	for j := range width {
		l.flows[end][j] += nominal[j]
	}
	l.last = max(l.last, end)
}

// sumProducts adds Σ flows[i]·prices[i] to value.
//
//alm:kernel
func sumProducts(value *lanes, flows, prices []lanes) {
	for i := range flows {
		flow, price := &flows[i], &prices[i]
		for j := range width {
			value[j] += float64(flow[j] * price[j])
		}
	}
}

// sumRiskyProducts adds Σ flows[i]·prices[i]·survival[i] to value.
//
//alm:kernel
func sumRiskyProducts(value *lanes, flows, prices, survival []lanes) {
	for i := range flows {
		flow, price, paid := &flows[i], &prices[i], &survival[i]
		for j := range width {
			value[j] += float64(flow[j] * price[j] * paid[j])
		}
	}
}

// scale multiplies every amount by factor.
//
//alm:kernel
func scale(factor *lanes, amounts []lanes) {
	for i := range amounts {
		amount := &amounts[i]
		for j := range width {
			amount[j] *= factor[j]
		}
	}
}
