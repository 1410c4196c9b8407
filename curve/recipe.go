package curve

import (
	"cmp"
	"fmt"
	"iter"
	"math"
)

// Kind says what the rates of a [Recipe] are.
type Kind string

const (
	// Swaps are par swap rates.
	Swaps Kind = "swaps"
	// Zeros are annually compounded market zero rates, such as those of government bonds.
	Zeros Kind = "zeros"
	// Finished are the annually compounded zero rates of a basic curve built elsewhere.
	// They are kept as they are: the UFR and the method serve only to extend the curve
	// past its last maturity and to carry a VA, a shift or a shock beyond the LLP.
	// To see what another UFR or method makes of the same liquid rates, use Zeros.
	Finished Kind = "finished"
)

// Method is a way to go beyond the liquid maturities.
type Method string

const (
	// SmithWilson is the law until 29 January 2027, and the method of the ICS.
	SmithWilson Method = ""
	// Alternative is the extrapolation in force from 30 January 2027.
	Alternative Method = "alternative"
	// Market uses every quote and no UFR, and holds the last zero rate for ever.
	Market Method = "market"
)

// ESTRShift is the [Recipe.Shift] by which Carrot (2022) models a move of the euro
// swaps from EONIA to €STR. It is a sensitivity: EIOPA's curve never took it.
const ESTRShift = -0.001

// A Recipe says how to build the curves of a regime. It is plain data: a study copies
// it and changes one field. Its methods neither change nor keep its slices.
type Recipe struct {
	Kind   Kind    `json:"kind"`
	Quotes []Quote `json:"quotes"` // in any order

	// Coupons is the number of payments a year of Swaps. 0 means 1.
	Coupons int `json:"coupons,omitempty"`
	// CRA is the credit risk adjustment (ajustement pour risque de crédit), taken off every quote.
	CRA float64 `json:"cra,omitempty"`
	// Shift is added to every quote. The UFR stays, so the long end moves less.
	Shift float64 `json:"shift,omitempty"`
	// MaxRate is the highest quote believed to be a decimal and not a percentage. 0 means 0.30.
	MaxRate float64 `json:"max_rate,omitempty"`

	Method Method `json:"method,omitempty"`
	// UFR is the ultimate forward rate (taux à terme ultime); see [UFR]. It may be left
	// out for a Finished curve, and the Market method does not read it.
	UFR float64 `json:"ufr,omitempty"`
	// LLP is one of the maturities quoted. For Smith-Wilson it is the last liquid point
	// (dernier point liquide), later quotes are left out, and 0 means the last quote.
	// For the alternative method it is the first smoothing point, and is required.
	LLP float64 `json:"llp,omitempty"`
	// Alpha is the speed of convergence of all six curves. 0 means the law's: EIOPA's
	// search, curve by curve, for Smith-Wilson, and 0.11 for the alternative method.
	Alpha float64 `json:"alpha,omitempty"`
	// Convergence and Tolerance steer the search for alpha: see [Convergence].
	// Convergence is the point itself, in years from today.
	Convergence float64 `json:"convergence,omitempty"`
	Tolerance   float64 `json:"tolerance,omitempty"`
	// LLFR, if not 0, replaces the last liquid forward rate that the weights would give.
	// It is continuously compounded. Shocks that extrapolate again cannot use it.
	LLFR float64 `json:"llfr,omitempty"`

	// VA is the volatility adjustment (correction pour volatilité). 0 means none.
	VA float64 `json:"va,omitempty"`
	// Published optionally goes with a Finished Smith-Wilson curve. It stands as the
	// curve with VA while the VA is the one published and there is no Shift.
	Published PublishedVA `json:"published,omitzero"`

	// Shocks is the rule of the up and down curves, such as [CurrentShocks].
	Shocks ShockRule `json:"shocks,omitzero"`

	// Round rounds to five decimals at the steps where EIOPA does. The curves are then
	// tables of 1 to 150 years, equal to the published ones to the last digit.
	Round bool `json:"round,omitempty"`

	_ struct{}
}

// PublishedVA is a finished curve that includes a volatility adjustment.
type PublishedVA struct {
	VA    float64   `json:"va"`
	Rates []float64 `json:"rates"` // annually compounded, at 1, 2, ... years

	_ struct{}
}

// A Set holds the six curves of a regime. With no VA the last three equal the first three.
// From Swaps or Zeros, unrounded, Smith-Wilson's Basic and BasicVA are [*SmithWilsonCurve].
type Set struct {
	Basic, Up, Down       Curve
	BasicVA, UpVA, DownVA Curve

	// Alpha and AlphaVA are the speeds of convergence of Basic and BasicVA; 0 with no UFR.
	// For a Finished curve they are those of the fit to its liquid rates.
	Alpha, AlphaVA float64
	// LLFR is the last liquid forward rate of Basic, continuously compounded; 0
	// except under the alternative method.
	LLFR float64
	// Warnings say what was left out or approximated. Show them to the user.
	Warnings []string

	end quote // the last rate of a finished curve that nothing extends
}

// All yields the curves, named basic, up, down, basic_va, up_va and down_va.
func (s Set) All() iter.Seq2[string, Curve] {
	return func(yield func(string, Curve) bool) {
		_ = yield("basic", s.Basic) && yield("up", s.Up) && yield("down", s.Down) &&
			yield("basic_va", s.BasicVA) && yield("up_va", s.UpVA) && yield("down_va", s.DownVA)
	}
}

// Reaches returns a [*QuoteError] if the curves come from a finished curve that
// stops before the given maturity, with no UFR to extend it. Past its end such a
// curve only continues its last forward rate.
func (s Set) Reaches(years float64) error {
	if s.end.Maturity == 0 || s.end.Maturity >= years {
		return nil
	}
	return s.end.fault("Maturity", "the curve is too short: it ends at %g years and %g are needed; give longer maturities, or a UFR to extend it", s.end.Maturity, years)
}

// Macroeconomic returns the recipe of the raw market curve (courbe macroéconomique)
// on the same quotes: no CRA, no VA and no UFR (Carrot, 2022).
func (r Recipe) Macroeconomic() Recipe {
	r.Method, r.CRA, r.VA = Market, 0, 0
	return r
}

// Curve builds only the curve of valuation: the basic curve, with the VA if there
// is one. It does not read Shocks.
func (r Recipe) Curve() (Curve, error) {
	s, _, err := r.central()
	return s.BasicVA, err
}

// Build builds the six curves. A fault in one quote is a [*QuoteError], and one in
// another field a [*SettingError].
func (r Recipe) Build() (Set, error) {
	s, basic, err := r.central()
	if err != nil {
		return Set{}, err
	}
	if err := r.Shocks.check(); err != nil {
		return Set{}, err
	}
	if s.Up, s.UpVA, err = r.shock(s, basic, up); err != nil {
		return Set{}, fmt.Errorf("up shock: %w", err)
	}
	if s.Down, s.DownVA, err = r.shock(s, basic, down); err != nil {
		return Set{}, fmt.Errorf("down shock: %w", err)
	}
	if year, rate, floor := r.Shocks.underFloor(s.Basic); year > 0 {
		s.Warnings = append(s.Warnings, fmt.Sprintf("the %d-year rate of %.4g is under the down shock's floor of %.4g, "+
			"so that shock raises it", year, rate, floor))
	}
	return s, nil
}

// central builds the two curves that are not shocked.
func (r Recipe) central() (Set, model, error) {
	quotes, err := r.check()
	if err != nil {
		return Set{}, nil, err
	}
	basic, err := r.model(quotes)
	if err != nil {
		return Set{}, nil, err
	}
	adjusted, err := r.adjust(basic)
	if err != nil {
		return Set{}, nil, err
	}
	s := Set{Basic: r.final(basic), BasicVA: r.final(adjusted), Warnings: r.notes(quotes, basic)}
	s.Alpha, s.LLFR = basic.parameters()
	s.AlphaVA, _ = adjusted.parameters()
	if r.Kind == Finished && r.Method != Market && r.UFR == 0 {
		s.end = quotes[len(quotes)-1]
	}
	if r.Kind == Finished && r.Method == SmithWilson && r.Shift == 0 && r.VA != 0 && r.VA == r.Published.VA {
		table, err := Annual(r.Published.Rates)
		if err != nil {
			return Set{}, nil, settingError("Published", "%v", err)
		}
		s.BasicVA = r.final(Func(func(t float64) float64 { return splice(table, adjusted, table.Last(), t) }))
	}
	return s, basic, nil
}

// adjust adds the recipe's VA to m.
func (r Recipe) adjust(m model) (model, error) {
	if r.VA == 0 {
		return m, nil
	}
	m, err := m.withVA(r.VA)
	if err != nil {
		return nil, fmt.Errorf("curve with VA: %w", err)
	}
	return m, nil
}

// final returns c as the caller gets it: rounded if asked.
func (r Recipe) final(c Curve) Curve {
	if m, ok := c.(wilsonModel); ok {
		c = m.SmithWilsonCurve
	}
	if !r.Round {
		return c
	}
	return zeroTable(resample(c, func(_, rate float64) float64 { return roundRate(rate) }, published))
}

// coupons is the number of payments a year, or 0 for zero rates.
func (r Recipe) coupons() int {
	if r.Kind != Swaps {
		return 0
	}
	return cmp.Or(r.Coupons, 1)
}

func (r Recipe) convergence() Convergence {
	return Convergence{UFR: r.UFR, Alpha: r.Alpha, Point: r.Convergence, Tolerance: r.Tolerance}
}

// check returns the quotes in order of maturity if the recipe is sound.
func (r Recipe) check() ([]quote, error) {
	if err := r.checkSettings(); err != nil {
		return nil, err
	}
	quotes, err := sortQuotes(r.Quotes, minQuote, cmp.Or(r.MaxRate, defaultMaxRate))
	if err != nil || r.Kind != Swaps {
		return quotes, err
	}
	for i, q := range quotes {
		n, ok := periods(q.Maturity, r.coupons())
		if !ok {
			return nil, q.fault("Maturity", "got %g years, expected a coupon date of a swap that pays %d a year", q.Maturity, r.coupons())
		}
		quotes[i].Maturity = float64(n) / float64(r.coupons())
	}
	return quotes, checkDistinct(quotes)
}

func (r Recipe) checkSettings() error {
	switch {
	case r.Kind != Swaps && r.Kind != Zeros && r.Kind != Finished:
		return settingError("Kind", "got %q, expected %q, %q or %q", r.Kind, Swaps, Zeros, Finished)
	case r.Method != SmithWilson && r.Method != Alternative && r.Method != Market:
		return settingError("Method", "got %q, expected %q, %q, or none for Smith-Wilson", r.Method, Alternative, Market)
	case r.Kind != Swaps && r.Coupons != 0:
		return settingError("Coupons", "got %d, expected none with zero rates", r.Coupons)
	case r.Kind == Finished && r.CRA != 0:
		return settingError("CRA", "got %g, expected none with a finished curve, which is already net of it", r.CRA)
	case !(math.Abs(r.Shift) < 0.1):
		return settingError("Shift", "got %g, expected less than 0.1 either way, %s", r.Shift, inDecimals)
	}
	const inPoints = "as a decimal (0.001 for 10 bp), not in percent or basis points"
	return cmp.Or(r.convergence().checkRanges(), checkBounds(
		bound{"Coupons", float64(r.Coupons), 0, maxCoupons, "in payments a year"},
		bound{"CRA", r.CRA, 0, 0.02, inPoints},
		bound{"VA", r.VA, -0.03, 0.05, inPoints},
		bound{"MaxRate", r.MaxRate, 0, maxTableRate, inDecimals},
		bound{"LLP", r.LLP, 0, maxMaturity, "in years"},
		bound{"LLFR", r.LLFR, minQuote, cmp.Or(r.MaxRate, defaultMaxRate), inDecimals}))
}
