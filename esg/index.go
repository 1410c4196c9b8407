package esg

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/solvency/solvency/internal/fastmath"
)

// An Index is a lognormal total-return index of equities (actions) or property
// (immobilier) that earns the simulated short rate:
//
//	S(t) = exp(v·W(t) - v²·t/2) / D(t)
//
// Dividends and rents are inside that return. A projection takes them out of it.
type Index struct {
	Name string // also the name of its driver in a [Correlation]

	// Volatility is v. Rates add to it, so it is not quite an implied volatility:
	// see [Generator.CalibrateIndex].
	Volatility float64

	// Volatilities replaces Volatility by one v for each of years 1, 2, ...
	// The last holds for later years.
	Volatilities []float64

	// RealEstate shields the index from [Request.EquityVolatility].
	// The index named [Property] is shielded in any case.
	RealEstate bool

	// Premium is a risk premium, which multiplies the index by exp(Premium·t). Any but 0
	// makes the scenarios real-world ones.
	Premium float64

	_ struct{}
}

const maxIndexVolatility = 2

// checkIndices returns the names of sound indices.
func checkIndices(indices []Index) (names []string, err error) {
	for i, x := range indices {
		if x.Name == "" || slices.Contains(names, x.Name) || slices.Contains(reservedDrivers, x.Name) {
			return nil, errorf("Indices[%d] is named %q, want a name of its own, and none of %q", i, x.Name, reservedDrivers)
		}
		if x.Volatility != 0 && len(x.Volatilities) > 0 {
			return nil, errorf("index %q has both Volatility and Volatilities, want one of them", x.Name)
		}
		limits := []limit{{"Volatility", x.Volatility, 0, maxIndexVolatility}, {"Premium", x.Premium, -0.5, 0.5}}
		for t, v := range x.Volatilities {
			limits = append(limits, limit{fmt.Sprintf("Volatilities[%d]", t), v, 0, maxIndexVolatility})
		}
		if err := within(fmt.Sprintf("index %q", x.Name), limits...); err != nil {
			return nil, err
		}
		names = append(names, x.Name)
	}
	return names, nil
}

func (x Index) isEquity() bool { return !x.RealEstate && x.Name != Property }

// volatilities returns v in years 1..years.
func (x Index) volatilities(years int) []float64 {
	v := make([]float64, years)
	for t := range v {
		v[t] = x.Volatility + held(x.Volatilities, t)
	}
	return v
}

// An optionVariance gives the variance of ln S at one expiry from the yearly volatilities:
// rates + Σ v·(v + 2·cross).
type optionVariance struct {
	rates float64
	cross []float64 // covariance of the integral of the short rate with each year's move of the index's driver
}

func newOptionVariance(e exposure, c Correlation, index string, expiry int) optionVariance {
	o := optionVariance{e.variance, make([]float64, expiry)}
	for _, driver := range slices.Sorted(maps.Keys(e.covariance)) {
		rho := c.Between(index, driver)
		for t, x := range e.covariance[driver] {
			o.cross[t] += rho * x
		}
	}
	return o
}

func (o optionVariance) of(v []float64) float64 {
	total := o.rates
	for t, v := range v[:min(len(v), len(o.cross))] {
		total += v * (v + 2*o.cross[t])
	}
	return max(total, 0)
}

// extend returns the volatility that, held from the end of v to the expiry, gives the
// variance wanted. It returns 0 and false if the variance is already too high.
func (o optionVariance) extend(v []float64, variance float64) (float64, bool) {
	years := float64(len(o.cross) - len(v))
	var cross float64
	for _, x := range o.cross[len(v):] {
		cross += x / years
	}
	if root := math.Sqrt(cross*cross+(variance-o.of(v))/years) - cross; root >= 0 {
		return root, true
	}
	return 0, false
}

// raised returns the yearly volatilities under which each implied volatility is higher
// by the request's EquityVolatility. Where the rise falls so fast with the expiry that
// a year would need a negative variance, that year gets none and later ones catch up.
func (r *run) raised(x Index) ([]float64, error) {
	base := x.volatilities(r.Years)
	if !x.isEquity() || !r.raisesVolatility() {
		return base, nil
	}
	var v []float64
	for expiry := 1; expiry <= r.Years; expiry++ {
		e, err := r.generator.Rates.exposure(r.discounts, expiry)
		if err != nil {
			return nil, err
		}
		o := newOptionVariance(e, r.correlation, x.Name, expiry)
		implied := max(0, math.Sqrt(o.of(base)/float64(expiry))+held(r.EquityVolatility, expiry-1))
		next, _ := o.extend(v, implied*implied*float64(expiry))
		v = append(v, next)
	}
	return v, nil
}

func errNoIndex(name string, have []string) error {
	return errorf("the scenarios have no index %q, only %q", name, have)
}

func startIndices(r *run) (process, error) {
	// Every index draws its shocks, wanted or not, so that none depends on the request.
	var names []string
	var moves []*shock
	for _, x := range r.generator.Indices {
		weight := 0.2
		if x.Name == Equity {
			weight = 0.6
		}
		names, moves = append(names, x.Name), append(moves, r.noise.add(x.Name, kernel{}, weight))
	}
	type paths struct {
		move              *shock
		volatility, drift []float64
	}
	wanted := make([]paths, len(r.Indices))
	for i, name := range r.Indices {
		k := slices.Index(names, name)
		if k < 0 && slices.Contains(r.Unused, name) {
			continue
		}
		if k < 0 {
			return nil, errNoIndex(name, names)
		}
		index := r.generator.Indices[k]
		volatility, err := r.raised(index)
		if err != nil {
			return nil, err
		}
		wanted[i] = paths{move: moves[k], volatility: volatility}
		for _, v := range wanted[i].volatility {
			wanted[i].drift = append(wanted[i].drift, math.Exp(index.Premium-v*v/2))
		}
	}
	return func(b *Block) error {
		for t := 1; t < len(b.Dates) && len(wanted) > 0; t++ {
			before, now := &b.Dates[t-1], &b.Dates[t]
			var cash Lanes
			divide(&cash, &before.Deflator, &now.Deflator)
			for i, x := range wanted {
				if x.move == nil { // unused
					continue
				}
				dst := &now.Returns[i]
				fastmath.Exp(dst, x.drift[t-1], x.volatility[t-1], &x.move.years[t-1])
				multiply(dst, dst, &cash)
			}
		}
		return nil
	}, nil
}
