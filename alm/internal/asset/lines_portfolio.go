package asset

import (
	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/esg"
)

// Lines are the [Portfolio] of a [LineClass].
type Lines struct {
	*lineExchange
	shocked *ShockedLines
	kernels *kernel.Set
	state   []kernel.LineState
	growths []lanes // of the year: the bond fund of the rules, the mixes, then the indices
}

// A lineExchange holds no pointer, so that Go allocates its lanes on cache lines.
type lineExchange struct {
	sums   kernel.LineSums
	trades [Buckets]kernel.LineTrade
	worth  Worth
}

// Open implements [Shocked].
func (s *ShockedLines) Open(last Portfolio, k *kernel.Set, _ *esg.Date) Portfolio {
	p, ok := last.(*Lines)
	if !ok {
		p = &Lines{lineExchange: new(lineExchange), kernels: k, state: make([]kernel.LineState, len(s.projected))}
		for bucket := range p.trades {
			p.trades[bucket].Lines = s.class.counts[bucket]
		}
	}
	p.shocked = s
	for i := range s.projected {
		l := &s.projected[i]
		p.state[i] = kernel.LineState{Cost: kernel.Broadcast(l.cost), PDD: kernel.Broadcast(l.pdd), Market: kernel.Broadcast(l.market)}
	}
	p.sum()
	return p
}

func (p *Lines) sum() {
	p.sums.Book, p.sums.Market = lanes{}, lanes{}
	p.kernels.SumLines(&p.sums, p.state)
	p.worth.Book, p.worth.Market = p.sums.Book, p.sums.Market
}

func addTo(total, amount *lanes) {
	for j := range total {
		total[j] += amount[j]
	}
}

// Worth implements [Portfolio].
func (p *Lines) Worth() *Worth { return &p.worth }

// Age implements [Portfolio].
func (p *Lines) Age(_ int, before, date *esg.Date, income *Income) {
	s := p.shocked
	p.growths = append(p.growths[:0], s.class.rules.Growth(before, date))
	for i := range s.mixes {
		p.growths = append(p.growths, s.mixes[i].Growth(before, date))
	}
	p.growths = append(p.growths, date.Returns...)
	p.sums.Paid = lanes{}
	p.kernels.AgeLines(&p.sums, s.terms, p.state, p.growths)
	addTo(&income.Received, &p.sums.Paid)
	p.sum()
}

func (p *Lines) hold() {
	for bucket := range Bonds {
		p.trades[bucket].Held = lanes{}
	}
	p.kernels.HoldLines(p.shocked.terms, p.state, p.trades[:])
}

// Held implements [Portfolio].
func (p *Lines) Held(held *Goals) {
	p.hold()
	for bucket := range Bonds {
		addTo(&held[bucket], &p.trades[bucket].Held)
	}
}

// Rebalance implements [Portfolio].
func (p *Lines) Rebalance(_ int, _ *esg.Date, goals *Goals, trades *Trades) {
	p.hold()
	for bucket := range Bonds {
		p.trades[bucket].Goal = goals[bucket]
	}
	p.sums.Raised, p.sums.Gain = lanes{}, lanes{}
	p.kernels.TradeLines(&p.sums, p.shocked.terms, p.state, p.trades[:])
	addTo(&trades.Raised, &p.sums.Raised)
	addTo(&trades.IndexGain, &p.sums.Gain)
	p.sum()
}

// Provide implements [Portfolio].
func (p *Lines) Provide(out *Provisions) {
	s := &p.sums
	s.PDDChange, s.AutoGain, s.Realisable = out.PDDChange, out.AutoGain, out.Realisable
	p.kernels.ProvideLines(s, p.shocked.terms, p.state)
	out.PDDChange, out.AutoGain, out.Realisable = s.PDDChange, s.AutoGain, s.Realisable
	p.sum()
	for j := range width {
		out.UnrealisedGain[j] += p.worth.Market[j] - p.worth.Book[j]
	}
}

// Realise implements [Portfolio].
func (p *Lines) Realise(share *lanes) {
	p.kernels.RealiseLines(share, p.state)
	p.sum()
}

// Keep implements [Portfolio].
func (p *Lines) Keep(_ int, share *lanes) {
	for i := range p.state {
		l := &p.state[i]
		for j := range width {
			l.Cost[j] *= share[j]
			l.PDD[j] *= share[j]
			l.Market[j] *= share[j]
		}
	}
	p.sum()
}

// Observe implements [Portfolio].
func (p *Lines) Observe(_ int, _ *esg.Date, lane int, totals *Totals) {
	for i := range p.state {
		l := &p.state[i]
		totals.IndexBook += l.Cost[lane] - l.PDD[lane]
		totals.IndexMarket += l.Market[lane]
		totals.PDD += l.PDD[lane]
	}
}

// Line returns line i as the first lane holds it, in a real year. No line is then pooled with another.
func (p *Lines) Line(i int) (cost, pdd, market float64) {
	l := &p.state[i]
	return l.Cost[0], l.PDD[0], l.Market[0]
}
