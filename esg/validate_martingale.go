package esg

import (
	"fmt"

	"github.com/solvency/solvency/risk"
)

// The tolerances of martingale tests. Both are model-chosen.
const (
	priceTolerance = 1e-4 // of a price: it allows for figures rounded in a file
	yieldTolerance = 5e-4 // of its yield, for a term that a file leaves to interpolation
)

// A bondClass is the zero-coupon bonds of one kind: nominal, real, or of one rating.
type bondClass struct {
	Variable        // their prices in a file, with no term
	spot     string // names the flow that is due now
	name     string // names a bond
	longest  int    // the longest term to test at each date
	read     int    // the longest term in the scenarios' blocks

	today func(maturity int) float64
	value func(d *Date, term, lane int) float64
}

func (c bondClass) bond(term int) string {
	if term == 0 {
		return c.spot
	}
	return fmt.Sprintf("%d-year %s", term, c.name)
}

func (v *trial) bondClasses() []bondClass {
	p := v.discounts
	classes := []bondClass{{
		Variable: Variable{Kind: KindPrice}, spot: "deflator", name: "bond",
		longest: v.Maturities, read: v.Maturities,
		today: func(t int) float64 { return p[t] },
		value: func(d *Date, m, j int) float64 { return d.Prices[m][j] },
	}, {
		Variable: Variable{Kind: KindRealPrice}, spot: "price index", name: "real bond",
		longest: v.RealMaturities, read: v.request.RealMaturities,
		today: func(t int) float64 { return p[t] * v.description.forwardIndex(t) },
		value: func(d *Date, m, j int) float64 { return d.PriceIndex[j] * d.RealPrices[m][j] },
	}}
	for i, c := range v.description.Credit {
		rating, loss := string(c.Rating), c.LossGivenDefault
		classes = append(classes, bondClass{
			Variable: Variable{Kind: KindSurvival, Name: rating}, spot: rating + " flow", name: rating + " bond",
			longest: v.CreditMaturities, read: v.request.CreditMaturities,
			today: func(t int) float64 { return p[t] * (1 - loss + loss*c.Survival(t)) },
			value: func(d *Date, m, j int) float64 {
				return d.Prices[m][j] * (1 - loss + loss*d.Credit[i].Survivors[j]*d.Credit[i].Survival[m][j])
			},
		})
	}
	return classes
}

// interpolated reports whether the prices of a term come from those of others, in an imported set.
func (v *trial) interpolated(c bondClass, term int) bool {
	s := v.description.imported
	if s == nil || term == 0 {
		return false
	}
	return !s.gives(c.Variable, term) || c.Kind == KindSurvival && !s.gives(Variable{Kind: KindPrice}, term)
}

func (v *trial) planMartingales() {
	gaps := 0
	for _, c := range v.bondClasses() {
		for term := range c.longest + 1 {
			tolerance := priceTolerance
			if v.interpolated(c, term) {
				tolerance = yieldTolerance * float64(term)
				gaps++
			}
			v.heldBond(c, term, tolerance)
		}
		for term := 1; term <= c.read; term++ {
			if !v.interpolated(c, term) && !v.interpolated(c, term-1) {
				v.rolledBond(c, term)
			}
		}
	}
	if gaps > 0 {
		v.note("The prices of %d terms are interpolated or extrapolated, and may be off by %v basis points of yield. "+
			"If only they fail, supply every term.", gaps, 1e4*yieldTolerance)
	}
	for i, name := range v.request.Indices {
		v.invest(strategy{name: name, asset: name, byDate: true,
			growth: func(_, now *Date, j int) float64 { return now.Returns[i][j] }})
	}
}

// heldBond tests that the mean deflated value of a bond with some years left is today's price, at every year.
func (v *trial) heldBond(c bondClass, term int, tolerance float64) {
	v.add(v.Years, func(dates []Date, dst []Lanes) {
		for t := range dst {
			d := &dates[t+1]
			for j := range Width {
				dst[t][j] = d.Deflator[j] * c.value(d, term, j)
			}
		}
	}, func(means []risk.Estimate) {
		for t, mean := range means {
			v.record(MartingaleTest, c.bond(term), t+1, mean.Scale(1/c.today(t+1+term)), 1, tolerance)
		}
	})
}

// rolledBond tests the strategy that buys a bond of some term each year, and sells it a year later.
func (v *trial) rolledBond(c bondClass, term int) {
	s := strategy{name: c.bond(term) + " rolled yearly", asset: c.name, long: term > rateTerm}
	s.growth = func(before, now *Date, j int) float64 { return c.value(now, term-1, j) / c.value(before, term, j) }
	if c.Kind == KindPrice {
		s.byDate = term == 1 || term == min(rateTerm, v.Maturities)
		if term == 1 {
			s.name, s.asset = "cash", "cash"
		}
	}
	v.invest(s)
}

// A strategy is an investment that is renewed each year.
type strategy struct {
	name, asset string
	growth      func(before, now *Date, lane int) float64
	byDate      bool // the value of 1 invested today is also tested, at every year
	long        bool // a bond too long to count in Report.VisibleDrift
}

// invest tests that a strategy's deflated growth is 1, on average over all the years.
// That pooled test is far more precise than any at one date, and shows a small drift.
func (v *trial) invest(s strategy) {
	dated := 0
	if s.byDate {
		dated = v.Years
	}
	v.add(dated+1, func(dates []Date, dst []Lanes) {
		value, yearly := same(1), &dst[dated]
		*yearly = Lanes{}
		for t := range v.Years {
			before, now := &dates[t], &dates[t+1]
			for j := range Width {
				deflated := s.growth(before, now, j) * now.Deflator[j] / before.Deflator[j]
				value[j] *= deflated
				yearly[j] += deflated / float64(v.Years)
			}
			if s.byDate {
				dst[t] = value
			}
		}
	}, func(means []risk.Estimate) {
		for t, mean := range means[:dated] {
			v.record(MartingaleTest, s.name, t+1, mean, 1, priceTolerance)
		}
		pooled := len(v.report.Tests)
		v.record(MartingaleTest, s.name+", mean yearly growth", v.Years, means[dated], 1, priceTolerance)
		v.report.Tests[pooled].Pool = s.asset
		if !s.long {
			v.mainPooled = append(v.mainPooled, pooled)
		}
	})
}
