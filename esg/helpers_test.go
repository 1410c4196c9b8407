package esg

import (
	"context"
	"math"
	"strings"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

func rows(t testing.TB, name string) []reference.Row {
	return reference.CSV(t, "testdata/"+name+".csv")
}

// svensson returns one of the curves FLAT, POS, NEG and IFERGAN.
func svensson(t testing.TB, name string) curve.Curve {
	for _, r := range rows(t, "curves") {
		if r.Text("curve") != name {
			continue
		}
		mu1, mu2, mu3, mu4 := r.Float("mu1"), r.Float("mu2"), r.Float("mu3"), r.Float("mu4")
		k1, k2 := 1/r.Float("tau1"), 1/r.Float("tau2")
		return curve.Func(func(t float64) float64 {
			hump := func(k float64) float64 { return decay(k, t) - t*math.Exp(-k*t) }
			return math.Exp(-mu1*t - mu2*decay(k1, t) - mu3*hump(k1) - mu4*hump(k2))
		})
	}
	t.Fatalf("no curve %s", name)
	return nil
}

// ifergan is the matrix of Ifergan (2013).
func ifergan() Correlation {
	return Correlation{[]string{Equity, Property, Rate, PriceIndex}, [][]float64{
		{1, -0.07, 0.06, -0.13}, {-0.07, 1, 0.10, 0.35}, {0.06, 0.10, 1, -0.24}, {-0.13, 0.35, -0.24, 1}}}
}

func pair(a, b string, rho float64) Correlation {
	return Correlation{[]string{a, b}, [][]float64{{1, rho}, {rho, 1}}}
}

func usual() Generator {
	return Generator{
		Rates:       HullWhite{0.03, 0.008},
		Indices:     []Index{{Name: Equity, Volatility: 0.2}, {Name: Property, Volatility: 0.1}},
		Inflation:   ConstantInflation(0.02),
		Correlation: ifergan(),
	}
}

func usualRequest(t testing.TB) Request {
	return Request{Curve: svensson(t, "POS"), Years: 50, Maturities: 30, RealMaturities: 10, Indices: []string{Equity, Property}}
}

// must stops the test on an error.
func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.13g, want %.13g within %g", what, got, want, tolerance)
	}
}

// agrees allows a simulated figure four standard errors.
func agrees(t testing.TB, what string, got risk.Estimate, want float64) {
	t.Helper()
	near(t, what, got.Value, want, 4*got.StdErr+1e-12)
}

func wantError(t testing.TB, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("error is %v, want one with %q", err, words)
	}
}

// average returns the mean of a figure over the scenarios of a source.
func average(s Source, r Request, figure func(dates []Date, lane int) float64) risk.Estimate {
	return must(Mean(context.Background(), s, r, figure))
}

// level returns total-return index i at year t.
func level(dates []Date, i, t, lane int) float64 {
	s := 1.0
	for _, d := range dates[:t+1] {
		s *= d.Returns[i][lane]
	}
	return s
}

var swaps = InflationCurve{0.025, 0.023, 0.022, 0.021, 0.02}

// models are the three rate models, at a normal volatility near 70 basis points.
var models = map[string]RateModel{
	"HullWhite": HullWhite{0.03, 0.008},
	"G2":        G2{0.5, 0.012, 0.04, 0.009, -0.7},
	"LMM":       LMM{Shift: 0.1, A: 0.01, B: 0.015, C: 0.35, D: 0.045, Beta: 0.05},
	"LMM3":      LMM{Shift: 0.1, A: 0.01, B: 0.015, C: 0.35, D: 0.045, Beta: 0.05, Factors: 3},
}

// complete returns a generator that has everything, and a request for all of it.
func complete(t testing.TB, m RateModel, inflation Inflation) (Generator, Request) {
	g, r := usual(), usualRequest(t)
	g.Rates, g.Inflation = m, inflation
	g.Credit = []Credit{{Rating: risk.AA, LossGivenDefault: 0.6, Reversion: 0.3, Level: 0.004, Volatility: 0.08, Intensity: 0.002}, {Rating: risk.BB, LossGivenDefault: 0.6, Reversion: 0.5, Level: 0.06, Volatility: 0.2, Intensity: 0.09}}
	r.Ratings, r.CreditMaturities = []risk.Rating{risk.AA, risk.BB}, 10
	return g, r
}
