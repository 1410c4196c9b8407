package asset

import (
	"math"
	"slices"

	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/discount"
	"github.com/solvency/solvency/lookthrough"
	"github.com/solvency/solvency/risk"
)

// EquityIndex and PropertyIndex are the positions of the two standard indices in a request.
const EquityIndex, PropertyIndex = 0, 1

// LongestMix is the longest maturity of the bond in a [Mix], in years.
const LongestMix = 30

// A Mix earns the two standard indices in fixed shares, and on the rest a zero-coupon bond of
// constant maturity, rolled every year. Each of the three is a martingale once deflated.
type Mix struct {
	equity, property float64
	maturity         float64 // up to 1, the bond is cash
}

// Growth returns the total-return factor over a year. The bond's mixes those of the two whole maturities on either side.
func (m *Mix) Growth(before, date *esg.Date) (growth lanes) {
	longer := yearOf(m.maturity)
	bond := 1 - m.equity - m.property
	onShorter := bond * kernel.Clamp(float64(longer)-max(m.maturity, 1), 0, 1)
	long, short := BondFund{longer}.Growth(before, date), BondFund{max(longer-1, 1)}.Growth(before, date)
	for j := range growth {
		growth[j] = m.equity*date.Returns[EquityIndex][j] + m.property*date.Returns[PropertyIndex][j] +
			(bond-onShorter)*long[j] + onShorter*short[j]
	}
	return growth
}

// An exposure is what 1 held in a line moves with.
type exposure struct {
	equity, property float64
	duration         float64 // to rates, net of hedges
	maturity         int     // of a bond fund that has no duration of its own
}

// exposure includes that of derivatives. The shares are clipped, equity first, so that the line borrows nothing.
func (l *Line) exposure(usual BondFund) (e exposure) {
	add := func(class risk.Class, weight float64) {
		switch class {
		case risk.Equity:
			e.equity += weight
		case risk.Property:
			e.property += weight
		}
	}
	switch {
	case l.Contents != nil:
		for k := range l.Contents {
			p := &l.Contents[k]
			add(p.Class, p.Value)
			e.duration += p.Value * p.Sensitivity
		}
	case l.Duration != nil:
		e.duration = *l.Duration
	case l.Holding.Class == risk.Debt:
		e.duration, e.maturity = float64(usual.Maturity), usual.Maturity
	default:
		add(l.Holding.Class, 1)
	}
	e.equity = kernel.Clamp(e.equity, 0, 1)
	e.property = kernel.Clamp(e.property, 0, 1-e.equity)
	return e
}

// Follows reports whether a fund with these contents earns each of the two standard indices.
func Follows(contents []lookthrough.Part) (equity, property bool) {
	e := (&Line{Contents: contents}).exposure(BondFund{})
	return e.equity > 0, e.property > 0
}

// bondDuration is the one that the rest of the line must have, to give the whole its duration.
func (e *exposure) bondDuration() float64 {
	return kernel.Clamp(kernel.Ratio(e.duration, 1-e.equity-e.property), 0, LongestMix)
}

// longestMaturity bounds that of the bond on any curve whose rates stay under 25%.
func (e *exposure) longestMaturity() int {
	if e.maturity > 0 {
		return e.maturity
	}
	return min(int(math.Ceil(1.25*e.bondDuration())), LongestMix)
}

func (e *exposure) mix(on discount.Curve) Mix {
	m := Mix{e.equity, e.property, float64(e.maturity)}
	if e.maturity == 0 {
		m.maturity = min(on.Maturity(e.bondDuration()), float64(e.longestMaturity()))
	}
	return m
}

// A projectedLine is what a scenario sees: a line that stands alone, or a pool of lines.
type projectedLine struct {
	bucket Bucket
	index  int // position in Request.Indices, if it is no pool and no bond fund

	cost, pdd, market, incomeYield float64
}

// A poolKey is what the lines of a pool share. Write-downs and gains are not linear, so lines
// are pooled only with those of a like market value to cost.
type poolKey struct {
	bucket Bucket
	short  bool // its duration is under 1
	band   int
	line   int // in a real year, each line is its own pool
}

// poolEdges bound the bands of market value over cost. They are model-chosen.
var poolEdges = []float64{0.8, 0.9, 1, 1.1, 1.3}

// place gives each line its place in the projection: 36 pools at most, whatever the number of pooled lines.
func (c *LineClass) place() {
	c.places = make([]int, len(c.lines))
	pools := map[poolKey]int{}
	for i := range c.lines {
		l := &c.lines[i]
		key := poolKey{bucket: l.Bucket, line: i}
		if l.Pooled && !c.market.realYear() {
			key.line, key.short = -1, c.exposures[i].duration < 1
			key.band = slices.IndexFunc(poolEdges, func(edge float64) bool { return l.Holding.Value < edge*l.Cost })
		}
		place, known := pools[key]
		if !known {
			place, pools[key] = len(c.projected), len(c.projected)
			projected := projectedLine{bucket: l.Bucket}
			if l.Pooled {
				c.pools++
			} else if l.Bucket != BondFunds {
				projected.index = position(&c.market.Request.Indices, l.Index)
			}
			c.projected = append(c.projected, projected)
			c.counts[l.Bucket]++
		}
		c.places[i] = place
	}
}

// A blend averages mixes and yields by value, or equally if all the values are 0.
type blend struct {
	byValue, equally blendSums
}

type blendSums struct{ weight, equity, property, maturity, incomeYield float64 }

func (b *blend) add(m Mix, incomeYield, value float64) {
	for i, s := range [...]*blendSums{&b.byValue, &b.equally} {
		weight := [...]float64{value, 1}[i]
		s.weight += weight
		s.equity += weight * m.equity
		s.property += weight * m.property
		s.maturity += weight * (1 - m.equity - m.property) * m.maturity
		s.incomeYield += weight * incomeYield
	}
}

func (b *blend) mean(longest int) (m Mix, incomeYield float64) {
	s := &b.byValue
	if s.weight <= 0 {
		s = &b.equally
	}
	maturity := kernel.Clamp(kernel.Ratio(s.maturity, s.weight-s.equity-s.property), 0, float64(longest))
	return Mix{s.equity / s.weight, s.property / s.weight, maturity}, s.incomeYield / s.weight
}

// pool sums the amounts of each pool after the shock.
func (s *ShockedLines) pool() {
	c := s.class
	s.projected = slices.Clone(c.projected)
	blends := make([]blend, len(s.projected))
	for i, place := range c.places {
		l, to := &c.lines[i], &s.projected[place]
		to.cost += l.Cost
		to.pdd += l.PDD
		to.market += s.values[i]
		to.incomeYield = l.IncomeYield
		if l.Pooled {
			blends[place].add(c.exposures[i].mix(s.after), l.IncomeYield, s.values[i])
		}
	}
	s.terms = make([]kernel.LineTerms, len(s.projected))
	for place := range blends {
		l, terms := &s.projected[place], &s.terms[place]
		*terms = kernel.LineTerms{IncomeYield: l.incomeYield, Provided: 1 - c.rules.PDDThreshold, Bucket: int32(l.bucket)}
		if l.bucket == Equity {
			terms.AutoGain = c.rules.AutoGain
		}
		switch {
		case blends[place].equally.weight > 0:
			var mix Mix
			mix, terms.IncomeYield = blends[place].mean(c.market.Request.Maturities)
			s.mixes = append(s.mixes, mix)
			terms.Growth = int32(len(s.mixes))
		case l.bucket != BondFunds:
			terms.Growth = int32(1 + c.pools + l.index)
		}
	}
}

// Mix returns that of all the lines together.
func (s *ShockedLines) Mix() Mix {
	var all blend
	for i, value := range s.values {
		all.add(s.class.exposures[i].mix(s.after), 0, value)
	}
	mix, _ := all.mean(s.class.market.Request.Maturities)
	return mix
}
