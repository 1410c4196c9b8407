package asset

import (
	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// A Line is equity or property that follows an index, or a bond fund. It is carried at cost.
type Line struct {
	Holding     risk.Holding // with its market value
	Bucket      Bucket
	Index       string // not read for a bond fund
	Cost, PDD   float64
	IncomeYield float64
}

// LineRules are what a fund's rules say of its lines.
type LineRules struct {
	BondFund
	PDDThreshold float64 // loss beyond which a line is written down
	AutoGain     float64 // share of equity gains that normal turnover realises each year
}

// A BondFund is a zero-coupon bond of constant maturity, rolled every year.
type BondFund struct{ Maturity int }

// Describe gives a holding of debt the term and the duration of the fund.
func (f BondFund) Describe(h risk.Holding, prices []float64) risk.Holding {
	if n := f.Maturity; h.Class == risk.Debt {
		h.MeanTerm = float64(n)
		h.Duration = float64(n) / (1 + ZeroRate(prices[n], n))
	}
	return h
}

// ShockedValue returns the value of such a holding, or of any other, under a shock that leaves factor of it.
func (f BondFund) ShockedValue(h *risk.Holding, s *Shock, factor float64) float64 {
	if h.Class == risk.Debt {
		return h.Value * (s.After[f.Maturity] / s.Before[f.Maturity]) * factor
	}
	return h.Value * factor
}

// Growth returns the fund's total-return factor over a year.
func (f BondFund) Growth(before, date *esg.Date) (growth lanes) {
	for j := range growth {
		growth[j] = date.Prices[f.Maturity-1][j] / before.Prices[f.Maturity][j]
	}
	return growth
}

// A LineClass is a fund's equity, property and bond funds.
type LineClass struct {
	rules    LineRules
	lines    []Line
	indices  []int // positions in Request.Indices
	holdings []risk.Holding
	counts   [Buckets]float64
}

// NewLines asks the scenarios for the indices of the lines.
func NewLines(m *Market, lines []Line, rules LineRules) *LineClass {
	c := &LineClass{rules: rules, lines: lines, indices: make([]int, len(lines))}
	for i := range lines {
		l := &lines[i]
		if l.Bucket != BondFunds {
			c.indices[i] = position(&m.Request.Indices, l.Index)
		}
		c.holdings = append(c.holdings, rules.Describe(l.Holding, m.Prices))
		c.counts[l.Bucket]++
	}
	return c
}

// Holdings implements [Class].
func (c *LineClass) Holdings() []risk.Holding { return c.holdings }

type shockedLines struct {
	class  *LineClass
	values []float64
}

// Shock implements [Class].
func (c *LineClass) Shock(s *Shock) (Shocked, error) {
	out := &shockedLines{class: c, values: make([]float64, len(c.lines))}
	for i := range c.holdings {
		out.values[i] = c.rules.ShockedValue(&c.holdings[i], s, s.Factors[i])
	}
	return out, nil
}

func (s *shockedLines) Values() []float64 { return s.values }

func (s *shockedLines) Open(last Portfolio, _ *kernel.Set, _ *esg.Date) Portfolio {
	p, ok := last.(*Lines)
	if !ok {
		p = &Lines{class: s.class, state: make([]lineState, len(s.values))}
	}
	for i, value := range s.values {
		l := &s.class.lines[i]
		p.state[i] = lineState{kernel.Broadcast(l.Cost), kernel.Broadcast(l.PDD), kernel.Broadcast(value)}
	}
	p.sum()
	return p
}

// Lines are the [Portfolio] of a [LineClass].
type Lines struct {
	worth Worth
	class *LineClass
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
	var paid lanes
	for i := range p.state {
		l, terms, growth := &p.state[i], &p.class.lines[i], &bondFund
		if terms.Bucket != BondFunds {
			growth = &date.Returns[p.class.indices[i]]
		}
		for j := range width {
			value := l.market[j] * growth[j]
			dividend := value * terms.IncomeYield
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
		l, bucket := &p.state[i], p.class.lines[i].Bucket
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
		bucket := &held[p.class.lines[i].Bucket]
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
		l, turnsOver := &p.state[i], p.class.lines[i].Bucket == Equity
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

// Line returns line i as the first lane holds it.
func (p *Lines) Line(i int) (cost, pdd, market float64) {
	l := &p.state[i]
	return l.cost[0], l.pdd[0], l.market[0]
}
