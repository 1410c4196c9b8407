package esg

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/internal/solve"
)

// A Fit says how well a calibrated model matches its quotes.
type Fit struct {
	Residuals []Residual `json:"residuals"` // in the order of the quotes
	RMS       float64    `json:"rms"`       // root mean square of their errors, unweighted

	// AtBound lists the parameters that ended on a bound, where the quotes asked for
	// more than the model allows. Fixed parameters are not listed.
	AtBound []string `json:"at_bound"`

	// Consequences say, for each of them, what that makes of the model.
	Consequences []string `json:"consequences,omitempty"`

	Converged   bool `json:"converged"`
	Evaluations int  `json:"evaluations"` // of the whole set of quotes
}

// A Residual compares a quote with the model's figure in the same convention: an
// implied volatility or a spread.
type Residual struct {
	Name   string  `json:"name"`
	Market float64 `json:"market"`
	Model  float64 `json:"model"`

	// Error is model/market - 1 on the price of a swaption and on the volatility of an
	// index option, and model - market on a spread.
	Error float64 `json:"error"`
}

func (f *Fit) add(r Residual) {
	f.Residuals = append(f.Residuals, r)
	n := float64(len(f.Residuals))
	f.RMS = math.Sqrt((f.RMS*f.RMS*(n-1) + r.Error*r.Error) / n)
}

// A search is a calibration's least-squares problem.
type search struct {
	bounds    []usualBound
	starts    [][]float64
	size      int
	check     func(x []float64) error
	residuals func(dst, x []float64)
}

// run returns the best of the minima reached from each start.
func (s search) run(ctx context.Context, custom []Bound) ([]float64, Fit, error) {
	p, err := s.problem(ctx, custom)
	if err != nil {
		return nil, Fit{}, err
	}
	var fit Fit
	best := solve.Minimum{Cost: math.Inf(1)}
	for _, start := range s.starts {
		m, err := solve.LeastSquares(p, start)
		if err != nil {
			return nil, Fit{}, errorf("calibration: %w", err)
		}
		fit.Evaluations += m.Evaluations
		if m.Cost < best.Cost {
			best = m
		}
	}
	fit.Converged = best.Converged
	for i, x := range best.X {
		if p.Lower[i] < p.Upper[i] && (x == p.Lower[i] || x == p.Upper[i]) {
			fit.AtBound = append(fit.AtBound, s.bounds[i].Parameter)
			fit.Consequences = append(fit.Consequences, s.bounds[i].consequence(x, x == p.Upper[i]))
		}
	}
	return best.X, fit, nil
}

func (s search) problem(ctx context.Context, custom []Bound) (solve.Problem, error) {
	p := solve.Problem{Size: s.size, Residuals: func(dst, x []float64) error {
		s.residuals(dst, x)
		return ctx.Err()
	}}
	var names []string
	for _, b := range s.bounds {
		names, p.Lower, p.Upper = append(names, b.Parameter), append(p.Lower, b.Min), append(p.Upper, b.Max)
	}
	for k, b := range custom {
		if slices.ContainsFunc(custom[:k], func(o Bound) bool { return o.Parameter == b.Parameter && o != b }) {
			return p, errorf("calibration: Bounds gives %q two ranges, want one", b.Parameter)
		}
		i := slices.Index(names, b.Parameter)
		if i < 0 || !(b.Min <= b.Max) {
			return p, errorf("calibration: a bound puts %q from %v to %v, want a rising range for one of %q", b.Parameter, b.Min, b.Max, names)
		}
		p.Lower[i], p.Upper[i] = b.Min, b.Max
	}
	free := 0
	for i := range names {
		if p.Lower[i] < p.Upper[i] {
			free++
		}
	}
	if s.size < max(free, 1) {
		return p, errorf("calibration: %d quotes cannot settle %d parameters: add quotes, or fix some of %q with bounds", s.size, free, names)
	}
	return p, cmp.Or(s.check(p.Lower), s.check(p.Upper))
}

// A SwaptionQuote is the implied volatility of a swaption.
type SwaptionQuote struct {
	Expiry, Tenor int
	Volatility    float64
	Convention
	Offset float64 // strike less the forward swap rate; 0 at the money
	Weight float64 // of its squared error in a calibration; 0 means 1

	_ struct{}
}

func (q SwaptionQuote) name() string {
	if q.Offset != 0 {
		return fmt.Sprintf("swaption %d x %d at %+.4g bp", q.Expiry, q.Tenor, q.Offset*1e4)
	}
	return fmt.Sprintf("swaption %d x %d", q.Expiry, q.Tenor)
}

// on returns the quoted swaption on the valuation curve, on the side that is out of the money.
func (q SwaptionQuote) on(c curve.Curve) (swap, error) {
	w, err := Swaption{Expiry: q.Expiry, Tenor: q.Tenor, Receiver: q.Offset < 0}.on(c)
	w.Strike = w.rate + q.Offset
	err = cmp.Or(err,
		within("quote", limit{"Expiry", float64(q.Expiry), 1, maxYears}, limit{"Offset", q.Offset, -0.2, 0.2}, limit{"Weight", q.Weight, 0, 1e12}),
		w.option(q.Convention).checkRateVolatility(q.Volatility))
	if err != nil {
		return swap{}, errorf("%s: %w", q.name(), fault.Inner(err))
	}
	return w, nil
}

// A Calibration fits a rate model to swaption volatilities. The quotes are turned into
// prices on Curve, which is the curve of the valuation and not the market's. The search
// is a bounded Levenberg-Marquardt from several fixed starts, so it is repeatable.
type Calibration struct {
	Curve  curve.Curve
	Quotes []SwaptionQuote

	// Absolute minimises squared errors on prices, as Carrot (2022) and Jonglez (2022)
	// do. The default is squared relative errors, which favours no maturity.
	Absolute bool

	// Bounds replace the default ranges, which each method lists.
	Bounds []Bound

	_ struct{}
}

// A pricer returns the swaption formula of the model with parameters x.
type pricer func(x []float64) func(swap) float64

func (c Calibration) fit(ctx context.Context, s search, model pricer) ([]float64, Fit, error) {
	swaps, prices, scales := make([]swap, len(c.Quotes)), make([]float64, len(c.Quotes)), make([]float64, len(c.Quotes))
	for i, q := range c.Quotes {
		var err error
		if swaps[i], err = q.on(c.Curve); err != nil {
			return nil, Fit{}, err
		}
		if prices[i] = swaps[i].option(q.Convention).price(q.Volatility); prices[i] < 1e-10 {
			return nil, Fit{}, errorf("%s is worth nothing at a volatility of %v: drop it, or correct it", q.name(), q.Volatility)
		}
		if scales[i] = math.Sqrt(cmp.Or(q.Weight, 1)); !c.Absolute {
			scales[i] /= prices[i]
		}
	}
	s.size = len(swaps)
	s.residuals = func(dst, x []float64) {
		price := model(x)
		for i, w := range swaps {
			dst[i] = scales[i] * (price(w) - prices[i])
		}
	}
	x, fit, err := s.run(ctx, c.Bounds)
	if err != nil {
		return nil, Fit{}, err
	}
	formula := model(x)
	for i, q := range c.Quotes {
		price := formula(swaps[i])
		volatility, _ := swaps[i].option(q.Convention).implied(price)
		fit.add(Residual{q.name(), q.Volatility, volatility, price/prices[i] - 1})
	}
	return x, fit, nil
}

// HullWhite fits Reversion within 0.0001 to 3, and Volatility within 0.00001 to 0.1.
func (c Calibration) HullWhite(ctx context.Context) (HullWhite, Fit, error) {
	model := func(x []float64) HullWhite { return HullWhite{x[0], x[1]} }
	x, fit, err := c.fit(ctx, search{
		bounds: hullWhiteBounds(),
		starts: [][]float64{{0.03, 0.008}, {0.3, 0.02}},
		check:  func(x []float64) error { return model(x).check() },
	}, func(x []float64) func(swap) float64 { return model(x).engine().swaption })
	if err != nil {
		return HullWhite{}, Fit{}, err
	}
	return model(x), fit, nil
}

// G2 fits A and B within 0.0001 to 3, Sigma and Eta within 0.00001 to 0.1, and Rho
// within ±0.99. Without Bounds the faster factor comes first. Very different parameters
// can fit almost equally well, so judge the result on its prices.
func (c Calibration) G2(ctx context.Context) (G2, Fit, error) {
	model := func(x []float64) G2 { return G2{x[0], x[1], x[2], x[3], x[4]} }
	x, fit, err := c.fit(ctx, search{
		bounds: g2Bounds(),
		starts: [][]float64{{0.5, 0.01, 0.03, 0.008, -0.7}, {0.1, 0.02, 0.05, 0.02, -0.9}, {1.5, 0.01, 0.02, 0.007, 0}, {0.2, 0.003, 0.01, 0.006, 0.5}},
		check:  func(x []float64) error { return model(x).check() },
	}, func(x []float64) func(swap) float64 { return model(x).engine().swaption })
	if err != nil {
		return G2{}, Fit{}, err
	}
	m := model(x)
	if m.A < m.B && len(c.Bounds) == 0 {
		m = G2{m.B, m.Eta, m.A, m.Sigma, m.Rho}
		swapped := map[string]string{"A": "B", "B": "A", "Sigma": "Eta", "Eta": "Sigma"}
		for i, name := range fit.AtBound {
			fit.AtBound[i] = cmp.Or(swapped[name], name)
		}
	}
	return m, fit, nil
}

// LMM keeps the Shift, Factors and Scales of base, and fits "A + D" (the volatility at
// the fixing) and D within 0.0001 to 1, B within 0 to 1, C within 0.01 to 3 and Beta
// within 0 to 0.5. It sets Anchor to the forwards of the curve.
func (c Calibration) LMM(ctx context.Context, base LMM) (LMM, Fit, error) {
	model := func(x []float64) LMM {
		return LMM{Shift: base.Shift, A: x[0] - x[3], B: x[1], C: x[2], D: x[3], Beta: x[4], Scales: slices.Clone(base.Scales), Factors: base.Factors}
	}
	if len(c.Quotes) == 0 {
		return LMM{}, Fit{}, errorf("calibration: there are no swaption quotes")
	}
	var longest swap
	var level float64 // of the shifted lognormal volatilities
	for _, q := range c.Quotes {
		w, err := q.on(c.Curve)
		if err != nil {
			return LMM{}, Fit{}, err
		}
		if len(w.p) > len(longest.p) {
			longest = w
		}
		normal, _ := w.option(Convention{}).implied(w.option(q.Convention).price(q.Volatility))
		level += normal / (w.rate + base.Shift) / float64(len(c.Quotes))
	}
	flat := model(make([]float64, 5))
	if err := flat.check(); err != nil {
		return LMM{}, Fit{}, err
	}
	if _, err := flat.on(longest.p); err != nil {
		return LMM{}, Fit{}, err
	}
	x, fit, err := c.fit(ctx, search{
		bounds: lmmBounds(),
		starts: [][]float64{{level, level / 4, 0.3, level, 0.05}, {level, level / 10, 0.1, level / 2, 0.01}, {level / 2, level, 1, level, 0.15}},
		check:  func(x []float64) error { return model(x).check() },
	}, func(x []float64) func(swap) float64 {
		k, _ := model(x).on(longest.p) // only the shift can fail, and it has passed
		return k.swaption
	})
	if err != nil {
		return LMM{}, Fit{}, err
	}
	return model(x).AnchoredOn(c.Curve), fit, nil
}
