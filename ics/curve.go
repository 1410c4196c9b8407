package ics

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/internal/solve"
)

// A Recipe holds the market data from which [Rules.Curves] builds the curves of one currency.
type Recipe struct {
	Currency string

	// Market holds the quotes. Its Kind, Quotes, Coupons, Shift and MaxRate are read.
	// A finished curve gives its rates as zero rates that are already risk free.
	Market curve.Recipe
	// RiskFree says that the quotes take no credit risk adjustment.
	RiskFree bool

	// LastObserved is the last observed term (LOT), one of the maturities quoted.
	LastObserved int
	// LTFR is the long-term forward rate, before its spread. It has no default: see [Rules.LTFR].
	LTFR float64

	// Representative is the currency's representative portfolio. Its weighted spread is
	// that of the General Bucket, and its weights add up to the share of assets that earn one.
	Representative []Spreads
	Adjustment     Adjustment

	// Rate scenarios come from one of these two.
	Model    *NelsonSiegel
	Stressed *StressedRates

	_ struct{}
}

// Curves are the term structures of a closing.
type Curves struct {
	Basic     curve.Curve // the base curve: risk free, in three segments
	Valuation curve.Curve // with the spread adjustment: the Valuer discounts on it

	// Valuation under each rate scenario, to 150 years or more. The twists are nil if the rules have none.
	MeanReversion, Up, Down, Twist1, Twist2 curve.Curve
	// Valuation with its spreads stressed; nil if the rules stress assets alone.
	SpreadUp, SpreadDown curve.Curve

	_ [0]func()
}

// LTFR returns a currency's long-term forward rate: its area's real rate plus an inflation
// of 1% to 4% (L2-53 to L2-65). target is the central bank's inflation target, or 0 if it has
// none. previous, unless it is 0, is last year's rate, from which the result moves by one step at most.
// The real rates are those that the IAIS set at adoption, and it may since have moved them.
func (r Rules) LTFR(currency string, target, previous float64) (float64, error) {
	if err := r.Check(); err != nil {
		return 0, err
	}
	if !(target >= 0 && target < 0.5 && previous >= 0 && previous < 0.2) {
		return 0, fmt.Errorf("ics: got an inflation target of %v and a previous LTFR of %v: want decimals, such as 0.02 and 0.038", target, previous)
	}
	inflation := 0.02
	switch {
	case target >= 0.04:
		inflation = 0.04
	case target >= 0.03:
		inflation = 0.03
	case target > 0 && target <= 0.01:
		inflation = 0.01
	}
	rate := r.Curve.area(currency).RealRate + inflation
	if previous > 0 {
		rate = clamp(rate, previous-r.Curve.LTFRStep, previous+r.Curve.LTFRStep)
	}
	return rate, nil
}

func (c *CurveRules) area(currency string) Area {
	for _, a := range c.Areas {
		if slices.Contains(a.Currencies, currency) {
			return a
		}
	}
	return c.Areas[len(c.Areas)-1]
}

func clamp(x, lo, hi float64) float64 { return min(max(x, lo), hi) }

// CentralCurves builds Basic and Valuation alone, which need no rate scenario.
func (r Rules) CentralCurves(in Recipe) (Curves, error) {
	b, err := r.newBuilder(&in)
	if err != nil {
		return Curves{}, err
	}
	return b.central, nil
}

// Curves builds the base curve, the adjusted one and their stresses. A rate scenario shifts
// the spot rates up to the last observed term, keeps the spread adjustment and extrapolates again.
func (r Rules) Curves(in Recipe) (Curves, error) {
	b, err := r.newBuilder(&in)
	if err != nil {
		return Curves{}, err
	}
	shifts, err := r.scenarios(&in)
	if err != nil {
		return Curves{}, fmt.Errorf("ics: %w", err)
	}
	c, level := b.central, min(r.Interest.LTFRShock*in.LTFR, r.Interest.LTFRCap)
	type stress struct {
		name   string
		into   *curve.Curve
		shifts []float64
		ltfr   float64
		spread func(float64) float64
	}
	stresses := []stress{
		{"mean reversion", &c.MeanReversion, shifts.MeanReversion, 0, nil},
		{"level up", &c.Up, shifts.Up, level, nil},
		{"level down", &c.Down, shifts.Down, -level, nil},
	}
	if r.Interest.Twists {
		stresses = append(stresses, stress{"twist 1", &c.Twist1, shifts.Twist1, 0, nil}, stress{"twist 2", &c.Twist2, shifts.Twist2, 0, nil})
	}
	if r.Spread.Liabilities {
		stresses = append(stresses, stress{"spread up", &c.SpreadUp, nil, 0, r.Spread.up}, stress{"spread down", &c.SpreadDown, nil, 0, r.Spread.down})
	}
	for _, s := range stresses {
		if *s.into, err = b.adjusted(s.shifts, s.ltfr, s.spread); err != nil {
			if e := fault.Find(err); e != nil && e.Field == "Quotes" && s.shifts != nil { // the quotes fit, and the stress does not
				source := fault.Field("Stressed")
				if in.Model != nil {
					source = "Model"
				}
				return Curves{}, fmt.Errorf("ics: %w", fault.In(source, "%s: %w", s.name, err))
			}
			return Curves{}, fmt.Errorf("ics: %s: %w", s.name, err)
		}
	}
	return c, nil
}

// A builder holds a checked recipe and its central curves.
type builder struct {
	rules   *Rules
	in      *Recipe
	central Curves
}

func (r *Rules) newBuilder(in *Recipe) (*builder, error) {
	if err := r.Check(); err != nil {
		return nil, err
	}
	b := &builder{rules: r, in: in}
	err := in.check()
	if err == nil {
		b.central.Basic, err = b.base()
	}
	if err == nil {
		b.central.Valuation, err = b.adjusted(nil, 0, nil)
	}
	if err != nil {
		return nil, fmt.Errorf("ics: %w", err)
	}
	return b, nil
}

func (in *Recipe) check() error {
	switch {
	case checkCode(strings.ToUpper(in.Currency)) != nil:
		return fmt.Errorf("field Currency is %q: want an ISO 4217 code, such as EUR", in.Currency)
	case in.LTFR == 0:
		return errors.New("the long-term forward rate (LTFR) is missing: it was 0.038 for the euro when the standard was adopted")
	case !(in.LTFR > 0 && in.LTFR < 0.2):
		return fmt.Errorf("the LTFR is %v: want a decimal, such as 0.038", in.LTFR)
	case in.LastObserved < 1 || in.LastObserved > longestObserved:
		return fmt.Errorf("the last observed term is %d: want 1 to %d years", in.LastObserved, longestObserved)
	}
	return cmp.Or(checkSpreads("Representative", in.Representative), in.Adjustment.check())
}

const longestObserved = 100

func (b *builder) convergence() float64 {
	c := &b.rules.Curve
	return max(float64(b.in.LastObserved)+c.ConvergenceYears, c.EarliestConvergence)
}

func (b *builder) base() (curve.Curve, error) {
	m := b.in.Market
	quotes := curve.Recipe{Kind: m.Kind, Quotes: m.Quotes, Coupons: m.Coupons, Shift: m.Shift, MaxRate: m.MaxRate}
	if m.Kind == curve.Finished {
		quotes.Kind = curve.Zeros
	} else if !b.in.RiskFree {
		quotes.CRA = b.rules.Curve.CRA
	}
	c, err := b.extrapolate(quotes, b.in.LTFR)
	if e, ok := errors.AsType[*curve.SettingError](err); ok && e.Field == "LLP" {
		return nil, fault.In("LastObserved", "%s", e.Reason)
	}
	return c, err
}

// extrapolate makes the three segments: Smith-Wilson through the quotes, then on to the
// convergence point, from which the forward rate is ltfr.
func (b *builder) extrapolate(quotes curve.Recipe, ltfr float64) (curve.Curve, error) {
	point := b.convergence()
	quotes.UFR, quotes.LLP, quotes.Convergence, quotes.Tolerance = ltfr, float64(b.in.LastObserved), point, b.rules.Curve.Tolerance
	fitted, err := quotes.Curve()
	if e, ok := errors.AsType[*curve.SettingError](err); ok && (e.Field == "UFR" || e.Field == "Convergence") {
		return nil, fault.In("LTFR", "no curve leads from the quotes to a forward rate of %.4g: %s", ltfr, e.Reason)
	}
	if err != nil {
		return nil, err
	}
	return curve.Func(func(t float64) float64 {
		return fitted.Discount(min(t, point)) * math.Pow(1+ltfr, min(0, point-t))
	}), nil
}

// refit extrapolates the base curve's observed spot rates, each raised by add(year).
func (b *builder) refit(add func(year int) float64, ltfr float64) (curve.Curve, error) {
	rates := curve.Spots(b.central.Basic, b.in.LastObserved)
	for i := range rates {
		rates[i] += add(i + 1)
	}
	c, err := b.extrapolate(curve.Recipe{Kind: curve.Zeros, Quotes: curve.AnnualQuotes(rates), MaxRate: 1}, ltfr)
	if e, ok := errors.AsType[*curve.QuoteError](err); ok { // that quote is none of the caller's
		return nil, fault.In("Market.Quotes", "a spread or a stress takes the %d-year rate from %.4g to %.4g, "+
			"beyond the range in which a curve is fitted", e.Index+1, rates[e.Index]-add(e.Index+1), rates[e.Index])
	}
	return c, err
}

// adjusted returns the bucket's curve, with the spot rates shifted, the LTFR moved and the
// spreads stressed. shifts and stress may be nil.
func (b *builder) adjusted(shifts []float64, ltfrShift float64, stress func(float64) float64) (curve.Curve, error) {
	in, rules, a := b.in, &b.rules.Curve, &b.in.Adjustment
	ltfr := in.LTFR + ltfrShift
	shift := func(year int) float64 { return held(shifts, year) }
	own, err := a.ownSpreads(in.Representative)
	if err != nil {
		return nil, err
	}
	if a.Bucket == Top {
		base, err := b.refit(shift, ltfr)
		return curve.Shifted(base, rules.Top*weighted(own, 1, stress)/weight(own)), err
	}

	generalFactor, middleFactor, err := rules.modulation(a)
	if err != nil {
		return nil, err
	}
	general := func(year int) float64 { return rules.General * weighted(in.Representative, year, stress) }
	c, err := b.refit(func(year int) float64 { return shift(year) + generalFactor*general(year) }, ltfr+rules.area(in.Currency).Spread)
	matched := min(a.Matched, in.LastObserved)
	if err != nil || a.Bucket != Middle || matched == 0 {
		return c, err
	}
	share, excess := a.matchedShare(in.LastObserved), make([]float64, matched)
	for i := range excess {
		year := i + 1
		middle := middleFactor * (general(year)*(1-share) + rules.Middle*weighted(own, year, stress)*share)
		excess[i] = max(0, middle-generalFactor*general(year))
	}
	return withExcess(c, excess, b.convergence()), nil
}

// withExcess adds a spread, given by year, to spot rates. After its last year the spread
// fades linearly to 0 at the convergence point: the text gives no formula, so that is model-chosen.
func withExcess(c curve.Curve, excess []float64, point float64) curve.Curve {
	years := make([]float64, len(excess), len(excess)+1)
	for i := range years {
		years[i] = float64(i + 1)
	}
	years, excess = append(years, max(point, float64(len(years)+1))), append(excess, 0)
	return curve.Func(func(t float64) float64 { return math.Pow(1+curve.Spot(c, t)+solve.Interpolate(years, excess, t), -t) })
}

// held returns the entry of a year from 1. The last holds for later years, and an empty list is 0.
func held(byYear []float64, year int) float64 {
	if len(byYear) == 0 {
		return 0
	}
	return byYear[min(year, len(byYear))-1]
}
