package esg

import (
	"fmt"
	"slices"

	"github.com/solvency/solvency/risk"
)

// priceTolerance, a basis point of a price, allows for figures rounded in a file.
const priceTolerance = 1e-4

// martingale tests that an asset's mean deflated value is today's price, at every year.
func (v *trial) martingale(name string, price func(t int) float64, value func(d *Date, lane int) float64) {
	v.add(v.Years, func(dates []Date, dst []Lanes) {
		for t := range dst {
			d := &dates[t+1]
			for j := range Width {
				dst[t][j] = d.Deflator[j] * value(d, j)
			}
		}
	}, func(means []risk.Estimate) {
		for t, mean := range means {
			v.record(MartingaleTest, name, t+1, mean.Scale(1/price(t+1)), 1, priceTolerance)
		}
	})
}

// strategy does the same for 1 invested at a yearly growth. It also tests the mean
// deflated growth over all the years, which is far more precise than the compounded one
// and shows a small drift.
func (v *trial) strategy(name string, growth func(before, now *Date, lane int) float64) {
	v.add(v.Years+1, func(dates []Date, dst []Lanes) {
		value, yearly := same(1), &dst[v.Years]
		*yearly = Lanes{}
		for t := range v.Years {
			before, now := &dates[t], &dates[t+1]
			for j := range Width {
				deflated := growth(before, now, j) * now.Deflator[j] / before.Deflator[j]
				value[j] *= deflated
				yearly[j] += deflated / float64(v.Years)
			}
			dst[t] = value
		}
	}, func(means []risk.Estimate) {
		for t, mean := range means[:v.Years] {
			v.record(MartingaleTest, name, t+1, mean, 1, priceTolerance)
		}
		v.record(MartingaleTest, name+", mean yearly growth", v.Years, means[v.Years], 1, priceTolerance)
	})
}

// testedTerms returns the maturities at which bonds are tested, 0 first.
func testedTerms(longest int) []int {
	return append(slices.DeleteFunc([]int{0, 1, 5, 10, 20}, func(m int) bool { return m >= longest }), longest)
}

func bondName(spot, kind string, m int) string {
	if m == 0 {
		return spot
	}
	return fmt.Sprintf("%d-year %s", m, kind)
}

func (v *trial) planMartingales() {
	p := v.discounts
	for _, m := range testedTerms(v.Maturities) {
		v.martingale(bondName("deflator", "bond", m), func(t int) float64 { return p[t+m] },
			func(d *Date, j int) float64 { return d.Prices[m][j] })
	}
	rolled := min(rateTerm, v.Maturities)
	v.strategy("cash", func(before, _ *Date, j int) float64 { return 1 / before.Prices[1][j] })
	v.strategy(bondName("", "bond rolled yearly", rolled), func(before, now *Date, j int) float64 {
		return now.Prices[rolled-1][j] / before.Prices[rolled][j]
	})
	for i, name := range v.request.Indices {
		v.strategy(name, func(_, now *Date, j int) float64 { return now.Returns[i][j] })
	}
	if forward := v.description.ForwardIndex; forward != nil {
		for _, m := range testedTerms(v.RealMaturities) {
			v.martingale(bondName("price index", "real bond", m), func(t int) float64 { return p[t+m] * forward(t+m) },
				func(d *Date, j int) float64 { return d.PriceIndex[j] * d.RealPrices[m][j] })
		}
	}
	for i, c := range v.description.Credit {
		loss := c.LossGivenDefault
		for _, m := range slices.Compact([]int{0, v.CreditMaturities}) {
			v.martingale(bondName(string(c.Rating)+" flow", string(c.Rating)+" bond", m),
				func(t int) float64 { return p[t+m] * (1 - loss + loss*c.Survival(t+m)) },
				func(d *Date, j int) float64 {
					return d.Prices[m][j] * (1 - loss + loss*d.Credit[i].Survivors[j]*d.Credit[i].Survival[m][j])
				})
		}
	}
}
