package esg

import (
	"fmt"
	"math"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/reference"
)

// swaptionAgrees compares the formula at the money with the model's own scenarios.
func swaptionAgrees(t *testing.T, m LMM, c curve.Curve, expiry, tenor int) {
	t.Helper()
	v := Validation{Curve: c, Years: expiry, Maturities: tenor, Swaptions: []SwaptionQuote{{Expiry: expiry, Tenor: tenor}}}
	report := must(v.Run(t.Context(), Generator{Rates: m, Sampling: Sampling{Scenarios: 4096}}))
	for _, test := range report.Tests {
		if test.Family == ModelTest {
			near(t, fmt.Sprint(m, ": scenarios over formula"), test.Estimate.Value/test.Target, 1, 0.015)
			return
		}
	}
	t.Error("the swaption was not tested")
}

func TestLMMSwaptionOnARisingCurve(t *testing.T) {
	rising := curve.Func(func(t float64) float64 { return math.Exp(-0.0005 * t * t) })
	swaptionAgrees(t, LMM{Shift: 0.3, D: 0.02}, rising, 10, 20)
	swaptionAgrees(t, LMM{Shift: 0.3, A: 0.02, B: -0.01, C: 0.1, D: 0.005}, rising, 10, 20) // its shape changes sign
}

func TestLMMSwaptionOnTheEuroCurveOf2020(t *testing.T) {
	var rates []float64
	for _, r := range reference.CSV(t, reference.External(t, "eiopa/curves.csv")) {
		if r.Text("date") == "2020-12-31" && r.Text("code") == "EUR" {
			rates = append(rates, r.Float("no_va"))
		}
	}
	swaptionAgrees(t, LMM{Shift: 0.3, D: 0.02}, must(curve.Annual(rates)), 5, 30)
}

func TestAnAnchorKeepsNormalVolatilities(t *testing.T) {
	normal := func(m LMM, c curve.Curve) float64 {
		s := Swaption{Expiry: 5, Tenor: 10}
		s.Strike, _, _ = s.Forward(c)
		return must(s.ImpliedVolatility(c, must(m.Swaption(c, s)), Convention{}))
	}
	free, today, up := LMM{Shift: 0.1, D: 0.055, Beta: 0.02}, curve.Flat(0.03), curve.Flat(0.043)
	anchored := free.AnchoredOn(today)
	near(t, "on its own curve", normal(anchored, today), normal(free, today), 0)
	near(t, "anchored, after a shock", normal(anchored, up)/normal(free, today), 1, 0.002)
	near(t, "with no anchor", normal(free, up)/normal(free, today), 0.143/0.13, 0.002)
}
