package esg

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/curve"
)

// An IndexQuote is the Black-Scholes implied volatility of an option on an index.
type IndexQuote struct {
	IndexOption
	Volatility float64

	_ struct{}
}

func (q IndexQuote) name() string {
	if q.Strike != 0 {
		return fmt.Sprintf("%s option %d years at %.4g%%", q.Index, q.Expiry, 100*q.Strike)
	}
	return fmt.Sprintf("%s option %d years", q.Index, q.Expiry)
}

func (q IndexQuote) check() error {
	return within(q.name(), limit{"Volatility", q.Volatility, 0.001, maxIndexVolatility})
}

// indexQuotes checks that the quotes are on one index, and returns it with no
// volatility, and the make-up of each quote's variance.
func (g Generator) indexQuotes(c curve.Curve, quotes []IndexQuote) (index Index, variances []optionVariance, err error) {
	if len(quotes) == 0 {
		return Index{}, nil, errorf("calibration: there are no option quotes")
	}
	variances = make([]optionVariance, len(quotes))
	for i, q := range quotes {
		if q.Index != quotes[0].Index {
			return Index{}, nil, errorf("calibration: there are quotes on both %q and %q, want one index at a time", quotes[0].Index, q.Index)
		}
		_, err := q.on(c)
		if err := cmp.Or(err, q.check()); err != nil {
			return Index{}, nil, err
		}
		if index, variances[i], err = g.optionVariance(c, q.Index, q.Expiry); err != nil {
			return Index{}, nil, err
		}
		if _, ok := variances[i].extend(nil, q.Volatility*q.Volatility*float64(q.Expiry)); !ok {
			return Index{}, nil, errorf("%s: rates alone give a volatility of %.4g, above the quote of %v", q.name(), variances[i].implied(Index{}), q.Volatility)
		}
	}
	index.Volatility, index.Volatilities = 0, nil
	return index, variances, nil
}

func (o optionVariance) implied(x Index) float64 {
	return math.Sqrt(o.of(x.volatilities(len(o.cross))) / float64(len(o.cross)))
}

func (f *Fit) addIndex(x Index, quotes []IndexQuote, variances []optionVariance) {
	for i, q := range quotes {
		model := variances[i].implied(x)
		f.add(Residual{q.name(), q.Volatility, model, model/q.Volatility - 1})
	}
}

// CalibrateIndex returns the quoted index of g with the constant volatility that best
// fits the implied volatilities, given g's rates and correlations. The model has no
// smile: quotes at several strikes are met on average.
func (g Generator) CalibrateIndex(ctx context.Context, c curve.Curve, quotes []IndexQuote) (Index, Fit, error) {
	index, variances, err := g.indexQuotes(c, quotes)
	if err != nil {
		return Index{}, Fit{}, err
	}
	x, fit, err := search{
		bounds: indexBounds(),
		starts: [][]float64{{quotes[0].Volatility}},
		size:   len(quotes),
		check:  func([]float64) error { return nil },
		residuals: func(dst, x []float64) {
			for i, q := range quotes {
				dst[i] = variances[i].implied(Index{Volatility: x[0]})/q.Volatility - 1
			}
		},
	}.run(ctx, nil)
	if err != nil {
		return Index{}, Fit{}, err
	}
	index.Volatility = x[0]
	fit.addIndex(index, quotes, variances)
	return index, fit, nil
}

// BootstrapIndex is like [Generator.CalibrateIndex], but the volatility changes at each
// quoted expiry, so that the mean quote of every expiry is met exactly.
func (g Generator) BootstrapIndex(c curve.Curve, quotes []IndexQuote) (Index, Fit, error) {
	index, variances, err := g.indexQuotes(c, quotes)
	if err != nil {
		return Index{}, Fit{}, err
	}
	last := slices.MaxFunc(quotes, func(a, b IndexQuote) int { return a.Expiry - b.Expiry }).Expiry
	for expiry := 1; expiry <= last; expiry++ {
		var sum, count float64
		var variance optionVariance
		for i, q := range quotes {
			if q.Expiry == expiry {
				sum, count, variance = sum+q.Volatility, count+1, variances[i]
			}
		}
		if count == 0 {
			continue
		}
		v, ok := variance.extend(index.Volatilities, math.Pow(sum/count, 2)*float64(expiry))
		if !ok {
			return Index{}, Fit{}, errorf("index %q: a volatility of %.4g at %d years is less than shorter options and rates already give", index.Name, sum/count, expiry)
		}
		index.Volatilities = append(index.Volatilities, slices.Repeat([]float64{v}, expiry-len(index.Volatilities))...)
	}
	fit := Fit{Converged: true, Evaluations: 1}
	fit.addIndex(index, quotes, variances)
	return index, fit, nil
}

// A SpreadQuote is the spread of a zero-coupon bond, as [Credit.Spread] defines it.
type SpreadQuote struct{ Maturity, Spread float64 }

// Calibrate keeps c's Rating and LossGivenDefault, and fits to spreads the Reversion
// within 0.0001 to 3, and the Level and Intensity within 0 to 1. Spreads say next to
// nothing of the Volatility, so it is kept too, unless a bound gives it a range.
func (c Credit) Calibrate(ctx context.Context, quotes []SpreadQuote, bounds ...Bound) (Credit, Fit, error) {
	if err := c.check(); err != nil {
		return Credit{}, Fit{}, err
	}
	var level float64
	for _, q := range quotes {
		if err := within(fmt.Sprintf("spread of %s at %v years", c.Rating, q.Maturity),
			limit{"Maturity", q.Maturity, 0.001, 500}, limit{"Spread", q.Spread, -0.05, 0.5}); err != nil {
			return Credit{}, Fit{}, err
		}
		level += q.Spread / c.LossGivenDefault / float64(len(quotes))
	}
	model := func(x []float64) Credit {
		return Credit{Rating: c.Rating, LossGivenDefault: c.LossGivenDefault, Reversion: x[0], Level: x[1], Volatility: x[2], Intensity: x[3]}
	}
	x, fit, err := search{
		bounds: creditBounds(c.Volatility),
		starts: [][]float64{{0.3, level, c.Volatility, level}, {0.05, 2 * level, c.Volatility, level / 2}, {1, level, c.Volatility, 2 * level}},
		size:   len(quotes),
		check:  func(x []float64) error { return model(x).check() },
		residuals: func(dst, x []float64) {
			for i, q := range quotes {
				dst[i] = model(x).spread(q.Maturity) - q.Spread
			}
		},
	}.run(ctx, bounds)
	if err != nil {
		return Credit{}, Fit{}, err
	}
	for _, q := range quotes {
		spread := model(x).spread(q.Maturity)
		fit.add(Residual{fmt.Sprintf("%s spread %v years", c.Rating, q.Maturity), q.Spread, spread, spread - q.Spread})
	}
	return model(x), fit, nil
}
