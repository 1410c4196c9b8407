package esg

import (
	"cmp"
	"fmt"
	"math"

	"github.com/solvency/solvency/internal/fastmath"
	"gonum.org/v1/gonum/floats"
)

// Inflation is a model of the price index I and of real zero-coupon bonds:
// [ConstantInflation], [InflationCurve], [ElasticInflation] or [RealRates]. In each, the
// mean of D(t)·I(t) is today's price of a real bond. Only this package implements it.
type Inflation interface {
	check() error

	// forward returns the index that today's market implies for year t.
	forward(t int) float64

	// start returns the process that fills the price index and real prices.
	start(*run) (process, error)
}

// The range of an annual rate of inflation.
const minInflation, maxInflation = -0.5, 0.5

// ConstantInflation is the same annual rate in every year and scenario: I(t) = (1 + rate)^t.
type ConstantInflation float64

func (c ConstantInflation) check() error {
	return within("ConstantInflation", limit{"the rate", float64(c), minInflation, maxInflation})
}

func (c ConstantInflation) forward(t int) float64 { return math.Pow(1+float64(c), float64(t)) }

func (c ConstantInflation) start(r *run) (process, error) { return certainInflation(r, c), nil }

// forwardIndex returns the forward index at every date that a run involves.
func forwardIndex(r *run, model Inflation) []float64 {
	index := make([]float64, len(r.discounts))
	for t := range index {
		index[t] = model.forward(t)
	}
	return index
}

// certainInflation makes the index follow its forward in every scenario.
func certainInflation(r *run, model Inflation) process {
	index := forwardIndex(r, model)
	return func(b *Block) error {
		for t := range b.Dates {
			d := &b.Dates[t]
			d.PriceIndex = same(index[t])
			for m := 1; m < len(d.RealPrices); m++ {
				scale(&d.RealPrices[m], index[t+m]/index[t], &d.Prices[m])
			}
		}
		return nil
	}
}

// An InflationCurve holds the zero-coupon inflation swap rates for 1, 2, ... years.
// Beyond them the last one-year forward rate holds. As a model it is deterministic:
// I(t) = (1 + rate(t))^t.
type InflationCurve []float64

func (c InflationCurve) check() error {
	if len(c) == 0 {
		return errorf("the InflationCurve is empty, want the swap rates for 1, 2, ... years")
	}
	for i, rate := range c {
		if err := within(fmt.Sprintf("InflationCurve at %d years", i+1),
			limit{"the rate", rate, minInflation, maxInflation},
			limit{"the forward rate", c.forward(i+1)/c.forward(i) - 1, minInflation, maxInflation}); err != nil {
			return err
		}
	}
	return nil
}

func (c InflationCurve) forward(t int) float64 {
	switch last := len(c); {
	case t <= 0:
		return 1
	case t > last:
		return c.forward(last) * math.Pow(c.forward(last)/c.forward(last-1), float64(t-last))
	}
	return math.Pow(1+c[t-1], float64(t))
}

func (c InflationCurve) start(r *run) (process, error) { return certainInflation(r, c), nil }

// realDiscounts returns today's prices of real zero-coupon bonds.
func realDiscounts(r *run, model Inflation) []float64 {
	p := forwardIndex(r, model)
	floats.Mul(p, r.discounts)
	return p
}

// ElasticInflation makes prices follow nominal rates (Chen, 2024):
//
//	I(t) = G(t)·D(t)^-Elasticity
//
// with G such that the swap rates of Curve are matched. Under an [LMM], where G has no
// closed form, real bonds take 1 - Elasticity of each shock to nominal ones instead.
// That is the same model when rates are Gaussian, and it matches the swap rates exactly.
type ElasticInflation struct {
	Curve      InflationCurve
	Elasticity float64 // 0 to 1; Chen takes 0.8

	_ struct{}
}

func (e ElasticInflation) check() error {
	return cmp.Or(e.Curve.check(), within("ElasticInflation", limit{"Elasticity", e.Elasticity, 0, 1}))
}

func (e ElasticInflation) forward(t int) float64 { return e.Curve.forward(t) }

func (e ElasticInflation) start(r *run) (process, error) {
	return r.damped(1-e.Elasticity, realDiscounts(r, e))
}

// RealRates is the model of Jarrow and Yildirim (2003): real rates follow Hull-White,
// and the price index is lognormal and grows at the nominal rate less the real one.
// Its drivers are [RealRate] and [PriceIndex].
type RealRates struct {
	Curve           InflationCurve
	Rates           HullWhite
	IndexVolatility float64

	_ struct{}
}

func (m RealRates) check() error {
	return cmp.Or(m.Curve.check(), within("RealRates",
		limit{"Rates.Reversion", m.Rates.Reversion, 0, maxSpeed},
		limit{"Rates.Volatility", m.Rates.Volatility, 0, maxRateVolatility},
		limit{"IndexVolatility", m.IndexVolatility, 0, 0.2}))
}

func (m RealRates) forward(t int) float64 { return m.Curve.forward(t) }

// hasDrivers marks the model that has the drivers RealRate and PriceIndex.
func (RealRates) hasDrivers() {}

func (m RealRates) start(r *run) (process, error) {
	speed, v := m.Rates.Reversion, m.IndexVolatility
	model := gaussian{factors: []factor{{RealRate, speed, m.Rates.Volatility}}}
	paths, err := model.paths(realDiscounts(r, m), r.Years, r.RealMaturities)
	if err != nil {
		return nil, err
	}
	paths.addShocks(r.noise, 0.1)
	move := r.noise.add(PriceIndex, kernel{}, 0.05)
	// Under the nominal measure the real factor drifts by minus its covariance with the index.
	drift := r.correlation.Between(RealRate, PriceIndex) * m.Rates.Volatility * v
	for t, prices := range paths.prices {
		years := float64(t)
		paths.deflator[t] *= math.Exp(drift*overlap(kernel{}, kernel{speed, true}, years) - v*v*years/2)
		for term := range prices {
			prices[term] *= math.Exp(drift * decay(speed, years) * decay(speed, float64(term)))
		}
	}
	return func(b *Block) error {
		paths.fillReal(b)
		var walk, growth Lanes
		for t := 1; t < len(b.Dates); t++ {
			addScaled(&walk, 1, &move.years[t-1])
			fastmath.Exp(&growth, 1, v, &walk)
			multiply(&b.Dates[t].PriceIndex, &b.Dates[t].PriceIndex, &growth)
		}
		return nil
	}, nil
}
