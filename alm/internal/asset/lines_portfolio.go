package asset

import (
	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/esg"
)

// Lines are the [Portfolio] of a [LineClass].
type Lines struct {
	worth Worth
	class *LineClass
	terms []projectedLine
	state []lineState
}

// The book value of a line is cost - pdd.
type lineState struct{ cost, pdd, market lanes }

func (p *Lines) sum() {
	p.worth = Worth{}
	for i := range p.state {
		l := &p.state[i]
		for j := range width {
			p.worth.Book[j] += l.cost[j] - l.pdd[j]
			p.worth.Market[j] += l.market[j]
		}
	}
}

// Worth implements [Portfolio].
func (p *Lines) Worth() *Worth { return &p.worth }

// Age implements [Portfolio]. Dividends and rents are taken out of the total return.
func (p *Lines) Age(_ int, before, date *esg.Date, income *Income) {
	bondFund := p.class.rules.Growth(before, date)
	var paid, mixed lanes
	for i := range p.state {
		l, terms, growth := &p.state[i], &p.terms[i], &bondFund
		if terms.mix != nil {
			mixed = terms.mix.Growth(before, date)
			growth = &mixed
		} else if terms.bucket != BondFunds {
			growth = &date.Returns[terms.index]
		}
		for j := range width {
			value := l.market[j] * growth[j]
			dividend := value * terms.incomeYield
			l.market[j] = value - dividend
			paid[j] += dividend
		}
	}
	for j := range width {
		income.Received[j] += paid[j]
	}
	p.sum()
}

// Rebalance implements [Portfolio]. The lines of a bucket are sold, and added to, pro rata.
func (p *Lines) Rebalance(_ int, _ *esg.Date, goals *Goals, trades *Trades) {
	var held Goals
	p.Held(&held)
	var raised, gain lanes
	for i := range p.state {
		l, bucket := &p.state[i], p.terms[i].bucket
		for j := range width {
			before, kept := l.market[j], kernel.Ratio(goals[bucket][j], held[bucket][j])
			switch {
			case held[bucket][j] <= 0: // equal parts, so that the order of the lines never matters
				l.market[j] = goals[bucket][j] / p.class.counts[bucket]
				l.cost[j] += l.market[j]
			case kept < 1:
				gain[j] += (1 - kept) * (l.market[j] - l.cost[j] + l.pdd[j])
				l.cost[j] *= kept
				l.pdd[j] *= kept
				l.market[j] *= kept
			default:
				l.market[j] *= kept
				l.cost[j] += l.market[j] - before
			}
			raised[j] += before - l.market[j]
		}
	}
	for j := range width {
		trades.Raised[j] += raised[j]
		trades.IndexGain[j] += gain[j]
	}
	p.sum()
}

// Held implements [Portfolio].
func (p *Lines) Held(held *Goals) {
	for i := range p.state {
		bucket := &held[p.terms[i].bucket]
		for j, market := range &p.state[i].market {
			bucket[j] += market
		}
	}
}

// Provide implements [Portfolio]. The PDD is the whole loss once it passes the threshold.
// Short of that it can only fall, as the loss does.
func (p *Lines) Provide(out *Provisions) {
	rules := &p.class.rules
	for i := range p.state {
		l, turnsOver := &p.state[i], p.terms[i].bucket == Equity
		for j := range width {
			pdd := max(l.cost[j]-l.market[j], 0)
			if l.market[j] >= (1-rules.PDDThreshold)*l.cost[j] {
				pdd = min(pdd, l.pdd[j])
			}
			out.PDDChange[j] += pdd - l.pdd[j]
			l.pdd[j] = pdd
			if turnsOver {
				realised := rules.AutoGain * max(l.market[j]-l.cost[j], 0)
				l.cost[j] += realised
				out.AutoGain[j] += realised
			}
			out.Realisable[j] += max(l.market[j]-l.cost[j], 0)
		}
	}
	p.sum()
	for j := range width {
		out.UnrealisedGain[j] += p.worth.Market[j] - p.worth.Book[j]
	}
}

// Realise implements [Portfolio].
func (p *Lines) Realise(share *lanes) {
	for i := range p.state {
		l := &p.state[i]
		for j := range width {
			l.cost[j] += share[j] * max(l.market[j]-l.cost[j], 0)
		}
	}
	p.sum()
}

// Keep implements [Portfolio].
func (p *Lines) Keep(_ int, share *lanes) {
	for i := range p.state {
		l := &p.state[i]
		for j := range width {
			l.cost[j] *= share[j]
			l.pdd[j] *= share[j]
			l.market[j] *= share[j]
		}
	}
	p.sum()
}

// Observe implements [Portfolio].
func (p *Lines) Observe(_ int, _ *esg.Date, lane int, totals *Totals) {
	for i := range p.state {
		l := &p.state[i]
		totals.IndexBook += l.cost[lane] - l.pdd[lane]
		totals.IndexMarket += l.market[lane]
		totals.PDD += l.pdd[lane]
	}
}

// Line returns line i as the first lane holds it, in a real year. No line is then pooled with another.
func (p *Lines) Line(i int) (cost, pdd, market float64) {
	l := &p.state[i]
	return l.cost[0], l.pdd[0], l.market[0]
}
