package curve

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
)

func sameRates(t *testing.T, what string, got, want Curve, tolerance float64) {
	t.Helper()
	for maturity := 1.0; maturity <= 150; maturity++ {
		near(t, fmt.Sprint(what, " at ", maturity), Spot(got, maturity), Spot(want, maturity), tolerance)
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

func second[T any](_ T, err error) error { return err }

func TestRecipeFaults(t *testing.T) {
	review := func(r *Recipe) { *r = r.alternative(0, Review2027Shocks()) }
	for want, change := range map[string]func(*Recipe){
		"quote 8: Maturity: duplicate maturity of 3 years": func(r *Recipe) { r.Quotes[7].Maturity = 3 },
		"quote 2: Maturity: duplicate maturity of 1 years": func(r *Recipe) { r.Quotes[1].Maturity = 1.00001 },
		"quote 3: Rate: got NaN":                           func(r *Recipe) { r.Quotes[2].Rate = math.NaN() },
		"quote 3: Maturity: got NaN":                       func(r *Recipe) { r.Quotes[2].Maturity = math.NaN() },
		"quote 1: Maturity: got 0,":                        func(r *Recipe) { r.Quotes[0].Maturity = 0 },
		"quote 1: Maturity: got 0.5 years":                 func(r *Recipe) { r.Quotes[0].Maturity = 0.5 },
		"not in percent":                                   func(r *Recipe) { r.Quotes[0].Rate = 2.176 },
		"quote 1: Rate: got -0.52":                         func(r *Recipe) { r.Quotes[0].Rate = -0.52 },
		"quote 1: Rate: got 0.45":                          func(r *Recipe) { r.Quotes[0].Rate = 0.45 },
		"quote 15: Weight: got 33":                         func(r *Recipe) { r.Quotes[14].Weight = 33 },
		"Quotes: there is none":                            func(r *Recipe) { r.Quotes = nil },
		"Kind: got":                                        func(r *Recipe) { r.Kind = "" },
		"Method: got":                                      func(r *Recipe) { r.Method = "cubic" },
		"UFR: missing":                                     func(r *Recipe) { r.UFR = 0 },
		"UFR: got 3.3":                                     func(r *Recipe) { r.UFR = 3.3 },
		"CRA: got 10":                                      func(r *Recipe) { r.CRA = 10 },
		"VA: got 0.14":                                     func(r *Recipe) { r.VA = 0.14 },
		"Shift: got NaN":                                   func(r *Recipe) { r.Shift = math.NaN() },
		"Alpha: got 11":                                    func(r *Recipe) { r.Alpha = 11 },
		"alpha is too small":                               func(r *Recipe) { r.Alpha = 1e-9 },
		"Coupons: got -1":                                  func(r *Recipe) { r.Coupons = -1 },
		"already net":                                      func(r *Recipe) { r.Kind = Finished },
		"LLP: no quote at 20 years":                        func(r *Recipe) { r.Quotes = r.Quotes[:14] },
		"Convergence: got 20":                              func(r *Recipe) { r.Convergence = 20 },
		"no alpha up to 2":                                 func(r *Recipe) { r.Convergence, r.Tolerance = 20.1, 1e-9 },
		"turns non-positive at":                            func(r *Recipe) { r.Alpha, r.Quotes[14].Rate = 0.05, 0.045 },
		"Shocks: missing":                                  func(r *Recipe) { r.Shocks = ShockRule{} },
		"Shocks.Factors[1].Down: got 65":                   func(r *Recipe) { r.Shocks.Factors[1].Down = 65 },
		"Shocks.Factors[1].Maturity: got 1":                func(r *Recipe) { r.Shocks.Factors[1].Maturity = 1 },
		"needs the long quotes":                            func(r *Recipe) { review(r); r.Quotes = r.Quotes[:15]; r.Quotes[14].Weight = 0 },
		"weights add up to 0.33":                           func(r *Recipe) { review(r); r.Quotes = r.Quotes[:15] },
		"quote 1: Weight: got 0.1":                         func(r *Recipe) { review(r); r.Quotes[0].Weight = 0.1 },
		"first smoothing point (20":                        func(r *Recipe) { review(r); r.LLP = 0 },
		"does not determine the shocked":                   func(r *Recipe) { review(r); r.LLFR = 0.03 },
		"quote 19: Rate: no positive discount factor":      func(r *Recipe) { review(r); r.Quotes[18].Rate = 0.2 },
		"a finished curve is not enough":                   func(r *Recipe) { review(r); r.Kind, r.CRA, r.UFR = Finished, 0, 0 },
	} {
		wantError(t, second(euro2025().with(change).Build()), want)
	}
	err := second(euro2025().with(func(r *Recipe) { r.Quotes[0].Maturity = 50 }).Build())
	if q, ok := errors.AsType[*QuoteError](err); !ok || q.Index != 18 || q.Field != "Maturity" {
		t.Errorf("got %#v, want a QuoteError on the later row", err)
	}
	err = second(euro2025().with(func(r *Recipe) { r.UFR = 0 }).Build())
	if s, ok := errors.AsType[*SettingError](err); !ok || s.Field != "UFR" {
		t.Errorf("got %#v, want a SettingError", err)
	}
}

// A finished curve must lead to the curves of the quotes it was built from.
func TestFinishedCurve(t *testing.T) {
	r := euro2020().with(func(r *Recipe) { r.VA = 7 * bp })
	want := r.set()
	finished := func(years int, round bool) Recipe {
		rates := Spots(r.with(func(r *Recipe) { r.Round = round }).set().Basic, years)
		return Recipe{Kind: Finished, Quotes: AnnualQuotes(rates), UFR: r.UFR, LLP: 20, VA: r.VA, Shocks: r.Shocks}
	}
	for _, years := range []int{20, 45, 150} {
		got := finished(years, false).set()
		sameRates(t, "basic", got.Basic, want.Basic, 1e-9)
		sameRates(t, "down with VA", got.DownVA, want.DownVA, 1e-9)
		if err := got.Reaches(200); err != nil || len(got.Warnings) > 0 {
			t.Errorf("got %v and notes %q, want neither", err, got.Warnings)
		}
	}
	sameRates(t, "VA on rounded rates", finished(150, true).set().BasicVA, want.BasicVA, 0.06*bp)
	estr := func(r *Recipe) { r.Shift = ESTRShift }
	sameRates(t, "shift of zero rates against swaps", finished(150, false).with(estr).set().BasicVA, r.with(estr).set().BasicVA, 0.3*bp)

	if s := finished(150, true).with(func(r *Recipe) { r.UFR = 0.033 }).set(); len(s.Warnings) != 1 {
		t.Errorf("got notes %q, want one that the other UFR leaves the curve as it is", s.Warnings)
	}

	published := finished(150, true).with(func(r *Recipe) { r.Published = PublishedVA{VA: r.VA, Rates: Spots(Flat(0.01), 150)} })
	sameRates(t, "published VA", published.set().BasicVA, Flat(0.01), 1e-15)
	published.VA = 30 * bp
	near(t, "another VA", Spot(published.set().BasicVA, 10)-Spot(published.set().Basic, 10), 30*bp, 1e-12)

	bare := finished(60, false).with(func(r *Recipe) { r.UFR = 0 })
	s := bare.set()
	near(t, "VA with no UFR", Spot(s.BasicVA, 20)-Spot(s.Basic, 20), 7*bp, 1e-15)
	near(t, "forward with no UFR", Forward(s.BasicVA, 20, 50), Forward(s.Basic, 20, 50), 1e-15)
	wantError(t, s.Reaches(61), "quote 60: Maturity: the curve is too short")
	if s.Reaches(60) != nil || len(s.Warnings) != 1 {
		t.Errorf("got %v and notes %q, want only one note", s.Reaches(60), s.Warnings)
	}
	bare.LLP = 0
	sameRates(t, "VA with no LLP", bare.set().BasicVA, Shifted(s.Basic, 7*bp), 1e-15)
}

// Each of these slips gives a smooth curve that is not the one meant.
func TestLikelySlipsAreNoted(t *testing.T) {
	long := AnnualQuotes(Spots(euro2025().set().Basic, 150))
	for want, change := range map[string]func(*Recipe){
		"kept up to 50 years":         func(r *Recipe) { r.LLP = 0 },
		"kept up to 150 years":        func(r *Recipe) { r.Kind, r.Quotes, r.LLP = Zeros, long, 0 },
		"40 years from today":         func(r *Recipe) { r.Convergence = 40 },
		"convergence point are not u": func(r *Recipe) { r.Kind, r.Quotes, r.CRA, r.UFR, r.Alpha = Finished, long, 0, 0, 0.2 },
	} {
		if notes := euro2025().with(change).set().Warnings; len(notes) != 1 || !strings.Contains(notes[0], want) {
			t.Errorf("got notes %q, want one with %q", notes, want)
		}
	}
	krona := euro2025().with(func(r *Recipe) { r.Quotes, r.LLP, r.Convergence = r.Quotes[:10], 0, 20 })
	if notes := krona.set().Warnings; len(notes) > 0 {
		t.Errorf("got notes %q on the krona's settings", notes)
	}
}

func TestGivenLLFR(t *testing.T) {
	full := euro2025().alternative(0, CurrentShocks()).with(func(r *Recipe) { r.VA = 34 * bp })
	short := full.with(func(r *Recipe) { r.Quotes, r.LLFR = r.Quotes[:15], 0.03224887127830391 }) // EIOPA's example
	sameRates(t, "given LLFR", short.set().BasicVA, full.set().BasicVA, 1e-12)
	short.LLFR, short.Quotes[14].Weight = 0, 1
	s := short.set()
	near(t, "LLFR with no long quote", s.LLFR, math.Log1p(Forward(s.Basic, 15, 20)), 1e-15)
	if len(s.Warnings) != 1 {
		t.Errorf("got notes %q, want one on the approximation", s.Warnings)
	}
}

func TestShockVariants(t *testing.T) {
	r := euro2020().with(func(r *Recipe) { r.VA, r.Shocks = 7*bp, Commission2021Shocks() })
	variant, plain := r.set(), r.with(func(r *Recipe) { r.Shocks = EIOPA2020Shocks() }).set()
	for i, got := range Spots(variant.Down, 20) {
		near(t, "liquid rate of the Smith-Wilson variant", got, Spot(plain.Down, float64(i+1)), 1e-12)
	}
	near(t, "UFR up", Forward(variant.Up, 149, 150), 0.039, 1e-7)
	near(t, "UFR down", Forward(variant.DownVA, 149, 150), 0.036, 1e-7)

	today := r.with(func(r *Recipe) { r.Shocks = CurrentShocks() }).set()
	for year, share := range map[int]float64{0: 0, 2: 0.4, 5: 1, 9: 1} {
		got := r.with(func(r *Recipe) { r.Shocks = r.Shocks.PhaseIn(year) }).set()
		near(t, "phase-in", Spot(got.DownVA, 30), share*Spot(variant.DownVA, 30)+(1-share)*Spot(today.DownVA, 30), 1e-14)
	}

	// The 2027 floor comes last: the VA does not lift a curve that stays below it.
	low := r.alternative(0, Review2027Shocks()).with(func(r *Recipe) { r.Shift = -0.02 }).set()
	for maturity, floor := range map[float64]float64{0.5: -0.0125, 7: -0.0125, 13.5: -0.010715, 20: -0.00893, 25: -0.00893} {
		near(t, "floor", Spot(low.Down, maturity), floor, 1e-14)
		near(t, "floor with VA", Spot(low.DownVA, maturity), floor, 1e-14)
	}
}

func TestMarketCurve(t *testing.T) {
	r := Recipe{Kind: Zeros, Quotes: []Quote{{30, 0.02, 0}, {35, 0.03, 0}}, CRA: 10 * bp, VA: 14 * bp, UFR: 0.033}
	c := must(r.Macroeconomic().Curve())
	for maturity, want := range map[float64]float64{1: 0.02, 31: 0.022, 35: 0.03, 150: 0.03} {
		near(t, "market rate", Spot(c, maturity), want, 1e-15)
	}
	swaps := euro2025().Macroeconomic().set().Basic
	near(t, "last rate held", Spot(swaps, 120), Spot(swaps, 50), 1e-15)
}
