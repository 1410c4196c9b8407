package esg

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

func roundTrip(t testing.TB, name string, lognormal bool) (c Calibration) {
	for _, r := range rows(t, "calibration_round_trip") {
		if r.Text("case") != name {
			continue
		}
		q := SwaptionQuote{Expiry: r.Int("expiry"), Tenor: r.Int("tenor"), Volatility: r.Float("normal_vol")}
		if lognormal {
			q.Volatility, q.Convention = r.Float("shifted_lognormal_vol"), Convention{Lognormal: true, Shift: r.Float("shift")}
		}
		c.Curve, c.Quotes = svensson(t, r.Text("curve")), append(c.Quotes, q)
	}
	return c
}

// basket returns 24 of the example quotes of the Open Source Risk Engine.
func basket(t testing.TB, date, on string) Calibration {
	c := Calibration{Curve: svensson(t, on)}
	for _, r := range reference.CSV(t, reference.External(t, "esg/eur_swaption_normal_vol_"+date+".csv")) {
		if slices.Contains([]float64{1, 2, 5, 10, 15, 20}, r.Float("expiry")) && slices.Contains([]float64{2, 5, 10, 20}, r.Float("tenor")) {
			c.Quotes = append(c.Quotes, SwaptionQuote{Expiry: r.Int("expiry"), Tenor: r.Int("tenor"), Volatility: r.Float("normal_vol")})
		}
	}
	return c
}

// fitted stops the test unless a calibration converged.
func fitted[M any](m M, f Fit, err error) (M, Fit) {
	if err != nil || !f.Converged {
		panic(errors.Join(err, errors.New("the calibration did not converge")))
	}
	return m, f
}

// The quotes are QuantLib's prices under known parameters.
func TestRoundTrips(t *testing.T) {
	for name, want := range map[string]HullWhite{"hw_pos": {0.04, 0.009}, "hw_neg": {0.02, 0.0055}} {
		for _, lognormal := range []bool{false, true} {
			c := roundTrip(t, name, lognormal)
			c.Absolute = lognormal
			m, _ := fitted(c.HullWhite(t.Context()))
			near(t, name+" reversion", m.Reversion, want.Reversion, 1e-5)
			near(t, name+" volatility", m.Volatility, want.Volatility, 1e-6)
		}
	}
	m, fit := fitted(roundTrip(t, "g2_pos", false).G2(t.Context()))
	near(t, "A", m.A, 0.5, 1e-3)
	for _, r := range fit.Residuals {
		near(t, r.Name, r.Model, r.Market, 1e-6)
	}
}

// The expected fits are those of QuantLib and SciPy.
func TestExampleQuotes(t *testing.T) {
	c := basket(t, "2025-02-10", "POS")
	m, fit := fitted(c.HullWhite(t.Context()))
	near(t, "2025 reversion", m.Reversion, 0.019460, 1e-5)
	near(t, "2025 volatility", m.Volatility, 0.0078103, 1e-6)
	near(t, "2025 RMS", fit.RMS, 0.02247, 1e-5)
	_, fit = fitted(c.G2(t.Context()))
	near(t, "2025 G2++ RMS", fit.RMS, 0, 0.021)
	_, fit = fitted(c.LMM(t.Context(), LMM{Shift: 0.1}))
	near(t, "2025 LMM RMS, to beat Hull-White's", fit.RMS, 0, 0.02247)

	c = basket(t, "2016-02-05", "NEG")
	m, fit = fitted(c.HullWhite(t.Context()))
	near(t, "2016 volatility", m.Volatility, 0.006494, 1e-5)
	near(t, "2016 RMS", fit.RMS, 0.193, 5e-4)
	if m.Reversion != 1e-4 || !slices.Equal(fit.AtBound, []string{"Reversion"}) {
		t.Errorf("2016: %+v with %q at a bound, want Reversion there", m, fit.AtBound)
	}
	_, fit = fitted(c.G2(t.Context()))
	near(t, "2016 G2++ RMS", fit.RMS, 0, 0.0465)
}

func TestLMMRoundTripAndAnchor(t *testing.T) {
	normal := func(m RateModel, c curve.Curve, q SwaptionQuote) float64 {
		w := must(q.on(c))
		return must(w.ImpliedVolatility(c, must(m.Swaption(c, w.Swaption)), Convention{}))
	}
	for _, name := range []string{"LMM", "LMM3"} {
		c, want := roundTrip(t, "hw_pos", false), models[name].(LMM)
		for i, q := range c.Quotes {
			c.Quotes[i].Volatility = normal(want, c.Curve, q)
		}
		m, _ := fitted(c.LMM(t.Context(), LMM{Shift: want.Shift, Factors: want.Factors}))
		near(t, "Beta", m.Beta, want.Beta, 1e-5)
		near(t, "D", m.D, want.D, 1e-5)
		q := c.Quotes[len(c.Quotes)-1]
		near(t, "volatility on a curve 2 points higher, over the quote", normal(m, curve.Flat(0.05), q)/q.Volatility, 1, 0.01)
	}
}

func TestBoundsAndBadCalibrations(t *testing.T) {
	c := roundTrip(t, "hw_pos", false)
	c.Quotes, c.Bounds = c.Quotes[:1], []Bound{{"Reversion", 0.04, 0.04}}
	m, fit := fitted(c.HullWhite(t.Context()))
	near(t, "volatility, with no parameter at a bound", m.Volatility+float64(len(fit.AtBound)), 0.009, 1e-6)
	for words, spoil := range map[string]func(*Calibration){
		"cannot settle 2":            func(c *Calibration) { c.Bounds = nil },
		`puts "a"`:                   func(c *Calibration) { c.Bounds = []Bound{{"a", 0, 1}} },
		"Reversion is -1":            func(c *Calibration) { c.Bounds = []Bound{{"Reversion", -1, -1}} },
		"probably a lognormal quote": func(c *Calibration) { c.Quotes = []SwaptionQuote{{Expiry: 5, Tenor: 5, Volatility: 0.3}} },
		"5 x 5 is worth nothing":     func(c *Calibration) { c.Quotes = []SwaptionQuote{{Expiry: 5, Tenor: 5}} },
	} {
		bad := c
		spoil(&bad)
		_, _, err := bad.HullWhite(t.Context())
		wantError(t, err, words)
	}
	_, _, err := roundTrip(t, "hw_neg", false).LMM(t.Context(), LMM{Shift: 0.002})
	wantError(t, err, "Shift is 0.002, too small")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := c.HullWhite(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("error is %v after cancelling", err)
	}
}

func TestIndexCalibration(t *testing.T) {
	g, c := usual(), svensson(t, "POS")
	var quotes []IndexQuote
	for _, expiry := range []int{10, 1, 3} {
		o := IndexOption{Index: Equity, Expiry: expiry}
		_, volatility, _ := g.IndexOption(c, o)
		quotes = append(quotes, IndexQuote{IndexOption: o, Volatility: volatility})
	}
	index, _ := fitted(g.CalibrateIndex(t.Context(), c, quotes))
	near(t, "volatility", index.Volatility, 0.2, 1e-9)
	quotes[1].Volatility = 0.3
	index, fit := fitted(g.BootstrapIndex(c, quotes))
	near(t, "error of the term structure", fit.RMS, 0, 1e-13)
	near(t, "first year", index.Volatilities[0], 0.3, 1e-3)
	quotes[1].Volatility = 0.5
	_, _, err := g.BootstrapIndex(c, quotes)
	wantError(t, err, "at 3 years is less than")
	quotes[0].Volatility = 0.01
	_, _, err = g.CalibrateIndex(t.Context(), c, quotes)
	wantError(t, err, "rates alone")
}

func TestCreditCalibration(t *testing.T) {
	var quotes []SpreadQuote
	for _, r := range rows(t, "cir_credit")[4:8] { // QuantLib's, for (0.15, 0.02, 0.07, 0.012)
		quotes = append(quotes, SpreadQuote{r.Float("T"), r.Float("spread")})
	}
	c, _ := fitted(Credit{Rating: risk.BBB, LossGivenDefault: 0.6, Volatility: 0.07}.Calibrate(t.Context(), quotes))
	near(t, "gap to the parameters", math.Abs(c.Reversion-0.15)+math.Abs(c.Level-0.02)+math.Abs(c.Intensity-0.012), 0, 1e-6)
}

func BenchmarkCalibrate(b *testing.B) {
	c := basket(b, "2025-02-10", "POS")
	for name, run := range map[string]func(){
		"HullWhite": func() { fitted(c.HullWhite(b.Context())) },
		"G2":        func() { fitted(c.G2(b.Context())) },
		"LMM":       func() { fitted(c.LMM(b.Context(), LMM{Shift: 0.1})) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				run()
			}
		})
	}
}
