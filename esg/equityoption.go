package esg

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/curve"
)

// An IndexOption is a European call or put on the price of an equity or property
// index, which is 1 today.
type IndexOption struct {
	Index  string
	Expiry int
	Strike float64 // 0 means the forward price
	Yield  float64 // continuous yield of the income that the price leaves out
	Put    bool

	_ struct{}
}

func (o IndexOption) on(c curve.Curve) (option, error) {
	if err := within(fmt.Sprintf("option on %q", o.Index),
		limit{"Expiry", float64(o.Expiry), 1, maxYears},
		limit{"Strike, as a share of today's price,", o.Strike, 0, 100},
		limit{"Yield", o.Yield, -0.5, 0.5}); err != nil {
		return option{}, err
	}
	expiry := float64(o.Expiry)
	p, err := discount(c, expiry)
	forward := math.Exp(-o.Yield*expiry) / p
	return option{Convention{Lognormal: true}, side(o.Put), forward, cmp.Or(o.Strike, forward), expiry, p}, err
}

// optionVariance returns the named index, and how its variance at the expiry is made up.
func (g Generator) optionVariance(c curve.Curve, name string, expiry int) (Index, optionVariance, error) {
	correlation, err := g.check()
	if err != nil {
		return Index{}, optionVariance{}, err
	}
	names, _ := checkIndices(g.Indices)
	if !slices.Contains(names, name) {
		return Index{}, optionVariance{}, errNoIndex(name, names)
	}
	p, err := discounts(c, expiry)
	if err != nil {
		return Index{}, optionVariance{}, err
	}
	e, err := g.Rates.exposure(p, expiry)
	return g.Indices[slices.Index(names, name)], newOptionVariance(e, correlation, name, expiry), err
}

// IndexOption returns an option's price and its Black-Scholes implied volatility, which
// includes the volatility of rates. It is exact under Gaussian rates. Under an [LMM]
// it takes rates as Gaussian with today's normal volatilities.
func (g Generator) IndexOption(c curve.Curve, o IndexOption) (price, volatility float64, err error) {
	quoted, err := o.on(c)
	if err != nil {
		return 0, 0, err
	}
	index, variance, err := g.optionVariance(c, o.Index, o.Expiry)
	if err != nil {
		return 0, 0, err
	}
	volatility = math.Sqrt(variance.of(index.volatilities(o.Expiry)) / quoted.expiry)
	return quoted.price(volatility), volatility, nil
}
