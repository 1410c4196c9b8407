package esg

import (
	"math"
	"slices"

	"github.com/solvency/solvency/risk"
)

const (
	// correlationYears is the number of leading years whose shocks are pooled.
	correlationYears = 10

	// correlationTolerance allows for the gap between a Brownian driver and what yearly
	// figures show of it.
	correlationTolerance = 0.02
)

// A surprise reads a driver's shock of the year off the figures of a scenario, up to a
// positive factor and a constant.
type surprise func(before, now *Date, lane int) float64

// surprise returns that of a driver, or nil if the scenarios do not show it.
func (v *trial) surprise(driver string) surprise {
	deflated := func(before, now *Date, j int, growth float64) float64 {
		return math.Log(growth * now.Deflator[j] / before.Deflator[j])
	}
	realRate := func(before, now *Date, j int) float64 {
		return -math.Log(now.RealPrices[1][j] * before.RealPrices[1][j] / before.RealPrices[2][j])
	}
	i, m := slices.Index(v.request.Indices, driver), min(rateTerm+1, v.Maturities)
	imported := v.description.imported
	realDrivers := v.request.RealMaturities > 1 && (imported == nil || imported.varies(Variable{Kind: KindPriceIndex}))
	switch {
	case i >= 0:
		return func(before, now *Date, j int) float64 { return deflated(before, now, j, now.Returns[i][j]) }
	case driver == Rate && m > 1:
		return func(before, now *Date, j int) float64 {
			return -deflated(before, now, j, now.Prices[m-1][j]/before.Prices[m][j])
		}
	case driver == RealRate && realDrivers:
		return realRate
	case driver == PriceIndex && realDrivers: // half the real rate's move is earned within the year
		return func(before, now *Date, j int) float64 {
			return deflated(before, now, j, now.PriceIndex[j]/before.PriceIndex[j]/before.RealPrices[1][j]) + realRate(before, now, j)/2
		}
	}
	return nil
}

// testedDrivers returns the target correlations and the drivers that have one.
func (v *trial) testedDrivers() (Correlation, []string) {
	target := v.Correlation
	if v.generator == nil {
		return target, target.Drivers
	}
	if len(target.Drivers) == 0 {
		target = v.generator.Correlation
	}
	drivers := slices.Clone(v.request.Indices)
	if slices.Contains(target.Drivers, RateX) || slices.Contains(target.Drivers, RateY) {
		drivers = append(drivers, RateX, RateY)
	} else {
		drivers = append(drivers, Rate)
	}
	if _, ok := v.generator.Inflation.(interface{ hasDrivers() }); ok {
		drivers = append(drivers, RealRate, PriceIndex)
	}
	return target, drivers
}

func (v *trial) planCorrelations() error {
	target, drivers := v.testedDrivers()
	if err := target.Check(); err != nil {
		return err
	}
	if len(drivers) == 0 {
		v.note("No correlation matrix was given, so correlations are not tested.")
	}
	for _, name := range v.Correlation.Drivers {
		if !slices.Contains(drivers, name) {
			v.note("The correlations of %q are not tested: the generator has no such driver.", name)
		}
	}
	var seen []string
	for _, a := range drivers {
		if v.surprise(a) == nil {
			v.note("The correlations of %q are not tested: the figures that were read do not show it.", a)
			continue
		}
		for _, b := range seen {
			v.correlation(b+" with "+a, v.surprise(b), v.surprise(a), 0, target.Between(a, b))
		}
		v.correlation(a+" with its next year", v.surprise(a), v.surprise(a), 1, 0)
		seen = append(seen, a)
	}
	return nil
}

// correlation tests the mean over the years of the correlation between a, and b lag years later.
func (v *trial) correlation(name string, a, b surprise, lag int, target float64) {
	const figures = 5 // x, y, x², y², x·y
	years := min(correlationYears, v.Years) - lag
	v.add(years*figures, func(dates []Date, dst []Lanes) {
		for t := range years {
			m := dst[t*figures:]
			for j := range Width {
				x, y := a(&dates[t], &dates[t+1], j), b(&dates[t+lag], &dates[t+lag+1], j)
				m[0][j], m[1][j], m[2][j], m[3][j], m[4][j] = x, y, x*x, y*y, x*y
			}
		}
	}, func(means []risk.Estimate) {
		e := risk.Jackknife(len(v.description.Batches), func(k int) float64 {
			var sum, count float64
			for m := range slices.Chunk(means, figures) {
				x, y := m[0].Sample(k), m[1].Sample(k)
				if xx, yy := m[2].Sample(k)-x*x, m[3].Sample(k)-y*y; min(xx, yy) > 1e-12 {
					sum, count = sum+(m[4].Sample(k)-x*y)/math.Sqrt(xx*yy), count+1
				}
			}
			return sum / count
		})
		if math.IsNaN(e.Value + e.StdErr) {
			v.note("The correlation of %s is not tested: one of them does not vary.", name)
			return
		}
		v.record(CorrelationTest, name, 0, e, target, correlationTolerance)
	})
}
