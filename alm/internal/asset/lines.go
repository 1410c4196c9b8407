package asset

import (
	"iter"
	"math"

	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/discount"
	"github.com/solvency/solvency/lookthrough"
	"github.com/solvency/solvency/risk"
)

// A Line is equity or property that follows an index, or an investment fund. It is carried at cost.
type Line struct {
	Holding     risk.Holding // with its market value
	Bucket      Bucket
	Index       string // not read for a bond fund
	Cost, PDD   float64
	IncomeYield float64

	Duration, SpreadDuration *float64           // of a bond fund that is not the [BondFund] of the rules
	Contents                 []lookthrough.Part // of a fund that is looked through
	Pooled                   bool               // it earns a [Mix], together with the lines like it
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

// A LineClass is a fund's equity, property and investment funds.
type LineClass struct {
	market *Market
	rules  LineRules
	lines  []Line
	size   int

	exposures []exposure       // by line
	projected []projectedLine  // the lines that stand alone, and the pools
	places    []int            // by line: its position in projected
	counts    [Buckets]float64 // of those
	pools     int
}

// NewLines asks the scenarios for the indices and the maturities that the lines follow. It keeps the slice.
func NewLines(m *Market, lines []Line, rules LineRules) *LineClass {
	c := &LineClass{market: m, rules: rules, lines: lines, exposures: make([]exposure, len(lines))}
	m.reads(rules.Maturity)
	central := discount.FromPrices(m.Prices)
	for i := range lines {
		l := &lines[i]
		c.size += max(len(l.Contents), 1)
		l.Holding = l.describe(rules.BondFund, m.Prices, central)
		c.exposures[i] = l.exposure(rules.BondFund)
		m.reads(c.exposures[i].longestMaturity())
	}
	c.place()
	return c
}

// leastDuration stands for a duration of 0, which a holding would read as "not stated".
const leastDuration = 1e-9

func (l *Line) describe(usual BondFund, prices []float64, central discount.Curve) risk.Holding {
	h := usual.Describe(l.Holding, prices)
	if l.Duration != nil {
		h.Duration = max(*l.Duration, leastDuration)
		h.MeanTerm = central.Maturity(h.Duration)
	}
	if l.SpreadDuration != nil && *l.SpreadDuration != h.Duration {
		h.RateDuration, h.Duration = h.Duration, max(*l.SpreadDuration, leastDuration)
		h.MeanTerm = central.Maturity(h.Duration)
	}
	h.Grouped = h.Class == risk.Debt
	return h
}

// Size implements [Class].
func (c *LineClass) Size() int { return c.size }

// Holdings implements [Class]. Regimes see the contents of a line in its place (Art. 84(1)).
func (c *LineClass) Holdings() iter.Seq[risk.Holding] {
	return func(yield func(risk.Holding) bool) {
		for i := range c.lines {
			l := &c.lines[i]
			if l.Contents == nil && !yield(l.Holding) {
				return
			}
			for k := range l.Contents {
				if !yield(l.part(k)) {
					return
				}
			}
		}
	}
}

// part returns one of the line's contents as a holding. What the line says of its purpose holds for the equity in it.
func (l *Line) part(k int) risk.Holding {
	h, line := l.Contents[k].Holding, &l.Holding
	h.Value *= line.Value
	h.Security = h.Security.Part(line.Value)
	h.Within, h.UnitLinked = line.ID, line.UnitLinked
	if h.Class == risk.Equity && !h.Notional {
		h.Purpose = line.Purpose
	}
	return h
}

// A repricer tells what a shock on rates leaves of a value.
type repricer struct {
	*Shock
	foreign       map[string]discount.Curve // before the shock
	before, after discount.Curve
}

func (c *LineClass) repricer(s *Shock) *repricer {
	return &repricer{s, c.market.Foreign, discount.FromPrices(s.Before), discount.FromPrices(s.After)}
}

// curves returns those of a currency, or nil if the shock leaves its rates alone.
func (r *repricer) curves(currency string) (before, after discount.Curve) {
	if own := r.foreign[currency]; own != nil && !r.Spreads {
		return own, r.Foreign[currency]
	}
	if r.Moved {
		return r.before, r.after
	}
	return nil, nil
}

func (r *repricer) left(currency string, duration float64) float64 {
	if duration == 0 || !r.Moved && r.Foreign == nil {
		return 1
	}
	if before, after := r.curves(currency); after != nil {
		return before.Repriced(after, duration)
	}
	return 1
}

// change returns what the shock adds to one part of a fund worth 1.
func (r *repricer) change(p *lookthrough.Part, factor float64) float64 {
	duration := p.Sensitivity
	if r.Spreads {
		if duration = p.Duration; p.Class != risk.Debt || p.Notional {
			return 0
		}
	}
	return r.counted(p.Value*(r.left(p.Currency, duration)*factor-1), p.Counted)
}

// value returns that of a line under the shock, given the factors of its holdings.
func (r *repricer) value(l *Line, usual BondFund, factors []float64) float64 {
	h := &l.Holding
	switch {
	case l.Contents != nil:
		left := 1.0
		for k := range l.Contents {
			left += r.change(&l.Contents[k], factors[k])
		}
		return h.Value * max(left, 0)
	case r.Spreads && l.SpreadDuration != nil:
		return h.Value * r.left(h.Currency, *l.SpreadDuration) * factors[0]
	case l.Duration != nil:
		return h.Value * r.left(h.Currency, *l.Duration) * factors[0]
	case h.Class == risk.Debt && r.foreign[h.Currency] != nil && !r.Spreads:
		if before, after := r.curves(h.Currency); after != nil {
			maturity := float64(usual.Maturity)
			return h.Value * math.Exp(after.Log(maturity)-before.Log(maturity)) * factors[0]
		}
		return h.Value * factors[0]
	}
	return usual.ShockedValue(h, r.Shock, factors[0])
}

// Gains implements [Class]. A derivative within a fund gains what its exposures do.
func (c *LineClass) Gains(s *Shock, yield func(holding int, gain float64)) {
	r, first := c.repricer(s), 0
	for i := range c.lines {
		l := &c.lines[i]
		for k := range l.Contents {
			if p := &l.Contents[k]; p.Class != risk.Derivative || p.Notional {
				continue
			}
			gain := r.change(&l.Contents[k], s.Factors[first+k])
			for e := k + 1; e < len(l.Contents) && l.Contents[e].Notional; e++ {
				gain += r.change(&l.Contents[e], s.Factors[first+e])
			}
			yield(first+k, gain*l.Holding.Value)
		}
		first += max(len(l.Contents), 1)
	}
}

// ShockedLines are a [LineClass] under a shock.
type ShockedLines struct {
	class     *LineClass
	values    []float64
	after     discount.Curve
	projected []projectedLine
	terms     []kernel.LineTerms // theirs
	mixes     []Mix              // of the pools
}

// Shock implements [Class].
func (c *LineClass) Shock(s *Shock) (Shocked, error) { return c.ShockLines(s), nil }

// ShockLines is Shock, which cannot fail.
func (c *LineClass) ShockLines(s *Shock) *ShockedLines {
	r, factors := c.repricer(s), s.Factors
	out := &ShockedLines{class: c, values: make([]float64, len(c.lines)), after: r.after}
	for i := range c.lines {
		l := &c.lines[i]
		out.values[i] = r.value(l, c.rules.BondFund, factors)
		factors = factors[max(len(l.Contents), 1):]
	}
	out.pool()
	return out
}

// Values implements [Shocked].
func (s *ShockedLines) Values() []float64 { return s.values }
