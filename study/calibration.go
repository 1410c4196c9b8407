package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// A Calibration (calibrage) holds the market's quotes that a book's generator is fitted
// to. What they settle replaces the generator's own parameters. The zero value fits nothing.
type Calibration struct {
	// Swaptions fit the rate model. Absolute and Bounds are those of [esg.Calibration].
	Swaptions []esg.SwaptionQuote
	Absolute  bool
	Bounds    []esg.Bound

	// Model is the kind of rate model to fit, with the Shift, Factors and Scales of an
	// LMM. Nil means that of the generator or, if it has none, Hull-White.
	Model esg.RateModel

	// BasicAnchor says that the Anchor of a stated LMM is on the basic curve. Each run then adds its own
	// volatility or spread adjustment to it, and those of the risk margin add none. Sensitivities and
	// forecasts anchor an LMM in this way. [Book.Calibrate] sees one curve, and leaves the anchor as it is.
	BasicAnchor bool

	// Options fit the volatility of each index that they name: one for all years or,
	// with ByExpiry, one up to each expiry. The generator may lack equity and property
	// if they are quoted.
	Options  []esg.IndexQuote
	ByExpiry bool

	// Spreads fit the defaults of their ratings. The generator gives the loss given
	// default and the volatility of each.
	Spreads []Spread

	// Repair allows a correlation matrix that contradicts itself to be mended.
	Repair Repair

	_ struct{}
}

// A Spread is the quoted spread of a zero-coupon bond of some rating.
type Spread struct {
	Rating risk.Rating
	esg.SpreadQuote
}

// A Repair is a way to mend a correlation matrix. The zero value refuses to.
type Repair string

// The repairs.
const (
	Nearest Repair = "nearest" // see [esg.Correlation.Nearest]
	Clipped Repair = "clipped" // see [esg.Correlation.Clipped]
)

// reach returns the longest maturity, in years, at which the quotes read the curve.
func (c Calibration) reach() (years int) {
	for _, q := range c.Swaptions {
		years = max(years, q.Expiry+q.Tenor)
	}
	for _, q := range c.Options {
		years = max(years, q.Expiry)
	}
	return years
}

// Calibrated is a book's generator, ready to run.
type Calibrated struct {
	Generator esg.Generator
	Fits      []Fit
	Warnings  []string // bounds reached, poor fits, repairs
}

// Calibrate fits the book's generator to its quotes on a valuation curve: rates first,
// then the repair of correlations, then indices and defaults. [Value] and [Close] call
// it once, and keep the parameters under every shock. An LMM with no anchor is anchored on that curve.
func (b Book) Calibrate(ctx context.Context, valuation curve.Curve) (Calibrated, error) {
	if err := deep.Direct(&b); err != nil {
		return Calibrated{}, err
	}
	c := b.calibrator(valuation)
	c.noteIdleInputs(len(b.Sources) > 0)
	for _, step := range []func(context.Context) error{c.rates, c.correlations, c.indices, c.defaults} {
		if err := step(ctx); err != nil {
			return Calibrated{}, err
		}
	}
	const wiseShift = 0.1
	if m, ok := c.Generator.Rates.(esg.LMM); ok && m.Shift < wiseShift {
		c.warn("the LMM's shift is %v: below %v rates explode in many scenarios, so validate them", m.Shift, wiseShift)
	}
	return c.Calibrated, nil
}

// calibrator starts from a copy of the book's generator.
func (b Book) calibrator(valuation curve.Curve) *calibrator {
	c := &calibrator{Calibration: b.Calibration, curve: valuation}
	c.Generator = Book{Generator: b.Generator}.Clone().Generator
	return c
}

type calibrator struct {
	Calibration
	Calibrated
	curve curve.Curve
}

func (c *calibrator) warn(format string, args ...any) {
	c.Warnings = append(c.Warnings, fmt.Sprintf(format, args...))
}

func (c *calibrator) record(f Fit) {
	c.Fits, c.Warnings = append(c.Fits, f), append(c.Warnings, f.doubts()...)
}

// noteIdleInputs warns of the settings that nothing reads. The reader of a book's files
// names them itself, by file and parameter.
func (c *calibrator) noteIdleInputs(fromFiles bool) {
	if fromFiles {
		return
	}
	if len(c.Swaptions) == 0 && (c.Absolute || len(c.Bounds) > 0 || c.Model != nil) {
		c.warn("Calibration.Absolute, Bounds and Model have no effect without Calibration.Swaptions")
	}
	if len(c.Options) == 0 && c.ByExpiry {
		c.warn("Calibration.ByExpiry has no effect without Calibration.Options")
	}
	drivers := c.Generator.Correlation.Drivers
	_, ownDrivers := c.Generator.Inflation.(esg.RealRates)
	if !ownDrivers && (slices.Contains(drivers, esg.RealRate) || slices.Contains(drivers, esg.PriceIndex)) {
		c.warn("the correlations of %s and %s have no effect unless Generator.Inflation is esg.RealRates",
			esg.RealRate, esg.PriceIndex)
	}
}

func (c *calibrator) rates(ctx context.Context) (err error) {
	if len(c.Swaptions) == 0 {
		if m, ok := c.Generator.Rates.(esg.LMM); ok && len(m.Anchor) == 0 {
			c.Generator.Rates = m.AnchoredOn(c.curve)
		}
		return nil
	}
	g, fit := &c.Generator, Fit{}
	problem := esg.Calibration{Curve: c.curve, Quotes: c.Swaptions, Absolute: c.Absolute, Bounds: c.Bounds}
	switch base := cmp.Or(c.Model, g.Rates).(type) {
	case nil, esg.HullWhite:
		g.Rates, fit.Fit, err = problem.HullWhite(ctx)
	case esg.G2:
		g.Rates, fit.Fit, err = problem.G2(ctx)
	case esg.LMM:
		g.Rates, fit.Fit, err = problem.LMM(ctx, base)
	default:
		err = fmt.Errorf("got a rate model of type %T, want esg.HullWhite, esg.G2 or esg.LMM", base)
	}
	if err != nil {
		return fault.In("Calibration.Swaptions", "%w", err).After("calibration to swaptions: ")
	}
	fit.Model, fit.Parameters = describeRates(g.Rates)
	c.record(fit)
	return nil
}

func (c *calibrator) correlations(context.Context) error {
	matrix := &c.Generator.Correlation
	x, y := slices.Index(matrix.Drivers, esg.RateX), slices.Index(matrix.Drivers, esg.RateY)
	if m, ok := c.Generator.Rates.(esg.G2); ok && len(c.Swaptions) > 0 && min(x, y) >= 0 && isSquare(*matrix) {
		if stated := matrix.Matrix[x][y]; stated != 0 && stated != m.Rho {
			c.warn("the correlation of %v stated for %s with %s is replaced by the calibrated one", stated, esg.RateX, esg.RateY)
		}
		matrix.Matrix[x][y], matrix.Matrix[y][x] = m.Rho, m.Rho
	}
	var repair esg.Repair
	var err error
	switch c.Repair {
	case "":
		return nil
	case Nearest:
		repair, err = matrix.Nearest()
	case Clipped:
		repair, err = matrix.Clipped()
	default:
		err = fmt.Errorf("Calibration.Repair is %q, want %q, %q or none", c.Repair, Nearest, Clipped)
	}
	if a, b := repair.Changed[0], repair.Changed[1]; err == nil && a != "" {
		c.warn("the correlations contradict each other and were repaired (%s): the largest change takes that of %s with %s from %.4g to %.4g",
			c.Repair, a, b, matrix.Between(a, b), repair.Between(a, b))
		*matrix = repair.Correlation
	}
	return err
}

func isSquare(c esg.Correlation) bool {
	n := len(c.Drivers)
	return len(c.Matrix) == n && !slices.ContainsFunc(c.Matrix, func(row []float64) bool { return len(row) != n })
}

func (c *calibrator) indices(ctx context.Context) error {
	g := &c.Generator
	names, quotes := grouped(c.Options, func(q esg.IndexQuote) string { return q.Index })
	for i, name := range []string{esg.Equity, esg.Property} {
		if slices.Contains(names, name) && indexOf(g.Indices, name) < 0 {
			g.Indices = slices.Insert(g.Indices, min(i, len(g.Indices)), esg.Index{Name: name})
		}
	}
	for _, name := range names {
		var index esg.Index
		fit, err := Fit{Model: name + " index"}, error(nil)
		if c.ByExpiry {
			index, fit.Fit, err = g.BootstrapIndex(c.curve, quotes[name])
		} else {
			index, fit.Fit, err = g.CalibrateIndex(ctx, c.curve, quotes[name])
		}
		if err != nil {
			return fault.In("Calibration.Options", "%w", err).After("calibration to options: ")
		}
		g.Indices[indexOf(g.Indices, name)], fit.Parameters = index, describeIndex(index)
		c.record(fit)
	}
	return nil
}

func indexOf(indices []esg.Index, name string) int {
	return slices.IndexFunc(indices, func(x esg.Index) bool { return x.Name == name })
}

func (c *calibrator) defaults(ctx context.Context) error {
	ratings, spreads := grouped(c.Spreads, func(s Spread) risk.Rating { return s.Rating })
	for _, rating := range ratings {
		i := slices.IndexFunc(c.Generator.Credit, func(m esg.Credit) bool { return m.Rating == rating })
		if i < 0 {
			return fmt.Errorf("calibration to spreads: the generator has no Credit for the rating %q, to give its loss given default and volatility", rating)
		}
		var quotes []esg.SpreadQuote
		for _, s := range spreads[rating] {
			quotes = append(quotes, s.SpreadQuote)
		}
		m, fit, err := c.Generator.Credit[i].Calibrate(ctx, quotes)
		if err != nil {
			return fault.In("Calibration.Spreads", "rating %s: %w", rating, err).After("calibration to spreads: ")
		}
		c.Generator.Credit[i] = m
		c.record(Fit{Model: string(rating) + " defaults", AbsoluteErrors: true, Fit: fit,
			Parameters: []Parameter{{"Reversion", m.Reversion}, {"Level", m.Level}, {"Intensity", m.Intensity}}})
	}
	return nil
}

// grouped sorts items by key, and returns the keys in the order of their first item.
func grouped[T any, K comparable](items []T, key func(T) K) (keys []K, groups map[K][]T) {
	groups = make(map[K][]T)
	for _, item := range items {
		k := key(item)
		if groups[k] == nil {
			keys = append(keys, k)
		}
		groups[k] = append(groups[k], item)
	}
	return keys, groups
}
