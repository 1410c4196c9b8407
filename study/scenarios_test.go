package study_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

func must[T any](v T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
}

func warns(b study.Basis, text string) bool {
	return slices.ContainsFunc(b.Warnings, func(w string) bool { return strings.Contains(w, text) })
}

// swaptionsOf returns the normal volatilities that a model gives at the money.
func swaptionsOf(t *testing.T, m esg.RateModel, c curve.Curve) (quotes []esg.SwaptionQuote) {
	for _, expiry := range []int{1, 5, 10, 20} {
		for _, tenor := range []int{5, 10} {
			s := esg.Swaption{Expiry: expiry, Tenor: tenor}
			s.Strike, _, _ = s.Forward(c)
			volatility := must(s.ImpliedVolatility(c, must(m.Swaption(c, s))(t), esg.Convention{}))(t)
			quotes = append(quotes, esg.SwaptionQuote{Expiry: expiry, Tenor: tenor, Volatility: volatility})
		}
	}
	return quotes
}

// Three models of the same swaption prices leave no leak, and about the same ratio.
func TestSampleClosesUnderEachRateModel(t *testing.T) {
	book := savings(t, 10, 40)
	book.ALM.Horizon = 30
	var ratios []float64
	book.Calibration.Swaptions = swaptionsOf(t, book.Generator.Rates, must(book.ValuationCurve(t.Context(), nil))(t))
	for _, model := range []esg.RateModel{esg.HullWhite{}, esg.G2{}, esg.LMM{Shift: 0.3}} {
		book.Calibration.Model = model
		c := closing(t, book, study.Settings{Sampling: esg.Sampling{Scenarios: 512}})
		leak := c.Central.Leak
		ratios = append(ratios, c.Ratio.Value)
		if warns(c.Basis, "LEAK") || math.Abs(leak.Value) > 3.6*leak.StdErr || leak.StdErr > 1e-3*c.Assets.Value { // Student's 99.73% on 16 batches
			t.Errorf("%T: got a leak of %v and the warnings %q", model, leak, c.Warnings)
		}
		if c.Fits[0].RMS > 0.01 || math.Abs(c.Ratio.Value-ratios[0]) > 0.05 {
			t.Errorf("%T: got a fit of %v and a ratio of %v, against %v", model, c.Fits[0].RMS, c.Ratio, ratios[0])
		}
	}
}

// Quotes made from known models must give those models back.
func TestCalibrationRoundTrip(t *testing.T) {
	book := savings(t, 10, 10)
	book.Generator.Credit = []esg.Credit{{Rating: risk.A, LossGivenDefault: 0.6, Reversion: 0.2, Level: 0.02, Volatility: 0.05, Intensity: 0.008}}
	want, valuation := must(study.Value(t.Context(), book, few))(t), must(book.ValuationCurve(t.Context(), nil))(t)

	g, quotes := book.Clone().Generator, &book.Calibration
	quotes.Swaptions = swaptionsOf(t, g.Rates, valuation)
	for _, years := range []int{1, 3, 5, 10} {
		option := esg.IndexOption{Index: esg.Equity, Expiry: years}
		_, volatility, _ := g.IndexOption(valuation, option)
		quotes.Options = append(quotes.Options, esg.IndexQuote{IndexOption: option, Volatility: volatility})
		quotes.Spreads = append(quotes.Spreads, study.Spread{Rating: risk.A, SpreadQuote: esg.SpreadQuote{Maturity: float64(years), Spread: must(g.Credit[0].Spread(float64(years)))(t)}})
	}
	book.Generator.Rates, book.Generator.Indices = nil, book.Generator.Indices[1:]
	book.Generator.Credit[0] = esg.Credit{Rating: risk.A, LossGivenDefault: 0.6, Volatility: 0.05}
	for _, quotes.ByExpiry = range []bool{false, true} {
		before := book.Clone()
		got := must(study.Value(t.Context(), book, few))(t)
		if math.Abs(got.BestEstimate.Value/want.BestEstimate.Value-1) > 1e-7 || len(got.Basis.Fits) != 3 || len(got.Basis.Warnings) > 0 {
			t.Errorf("got %v with %+v, want %v", got.BestEstimate, got.Basis, want.BestEstimate)
		}
		if path, differ := deep.Diff(book, before); differ {
			t.Errorf("the run changed Book%s", path)
		}
	}
	if r := must(must(study.PrepareScenarios(t.Context(), book, study.Settings{}))(t).Validate(t.Context()))(t); !r.Passed {
		t.Error(r)
	}

	quotes.Bounds = []esg.Bound{{Parameter: "Volatility", Max: 0.004}}
	if b := must(study.Value(t.Context(), book, few))(t).Basis; !warns(b, "on the bound of") || !warns(b, "poorly") {
		t.Errorf("got the warnings %q", b.Warnings)
	}
}

func TestCorrelationsAreRepairedOnlyOnRequest(t *testing.T) {
	book := savings(t, 5, 5)
	book.Generator.Correlation.Matrix = [][]float64{{1, 0.9, 0.7}, {0.9, 1, 0.3}, {0.7, 0.3, 1}}
	if _, err := study.Value(t.Context(), book, few); err == nil || !strings.Contains(err.Error(), "contradict") {
		t.Errorf("got %v, want a refusal", err)
	}
	// The repaired values are the reference ones of package esg's tests.
	for repair, want := range map[study.Repair]string{study.Nearest: "0.9 to 0.8946", study.Clipped: "0.9 to 0.894"} {
		book.Calibration.Repair = repair
		if b := must(study.Value(t.Context(), book, few))(t).Basis; !warns(b, want) {
			t.Errorf("%s: got the warnings %q, want %q", repair, b.Warnings, want)
		}
	}
}

// Under Gaussian rates, moving scenarios onto a shocked curve equals generating them again.
func TestClosingOnImportedScenarios(t *testing.T) {
	book := savings(t, 20, 20)
	own := must(study.PrepareScenarios(t.Context(), book, few))(t)
	file := esg.Import{Curve: own.Request.Curve}
	if err := esg.Export(t.Context(), own.Source, own.Request, file.Add); err != nil {
		t.Fatal(err)
	}
	generated := closing(t, book, few)
	book.Generator, book.Calibration.Swaptions = esg.Generator{}, swaptionsOf(t, book.Generator.Rates, own.Request.Curve)
	imported := closing(t, book, study.Settings{Imported: must(file.Source())(t)})
	if math.Abs(imported.BestEstimate.Value/generated.Central.Direct.Value-1) > 1e-12 || !imported.Imported || !imported.Direct || generated.Direct {
		t.Errorf("got %v with %+v, want the direct estimate %v", imported.BestEstimate, imported.Basis, generated.Central.Direct)
	}
	if !warns(imported.Basis, "calibrate nothing") || len(imported.Fits) > 0 {
		t.Errorf("got %+v, want no calibration and a warning of it", imported.Basis)
	}
	if gap := imported.Ratio.Value - generated.Ratio.Value; math.Abs(gap) > 3*imported.Ratio.StdErr {
		t.Errorf("got a ratio of %v, against %v", imported.Ratio, generated.Ratio)
	}
}

func TestMatchingMoments(t *testing.T) {
	book, matching := savings(t, 10, 10), few
	matching.MatchMoments = true
	s := must(study.PrepareScenarios(t.Context(), book, matching))(t)
	mean := must(esg.Mean(t.Context(), s.Source, s.Request, func(d []esg.Date, j int) float64 { return d[30].Deflator[j] }))(t)
	if math.Abs(mean.Value/s.Request.Curve.Discount(30)-1) > 1e-12 || !warns(s.Basis, "moments are matched") {
		t.Errorf("got a mean deflator of %v and %+v", mean, s.Basis)
	}
	plain := must(study.PrepareScenarios(t.Context(), book, few))(t)
	if path, differ := deep.Diff(must(s.Validate(t.Context()))(t), must(plain.Validate(t.Context()))(t)); differ {
		t.Errorf("matching changed the validation at %s", path)
	}
	if c := closing(t, book, matching); !c.Direct || c.BestEstimate.Value != c.Central.Direct.Value {
		t.Errorf("got %v, want the direct estimate %v", c.BestEstimate, c.Central.Direct)
	}
}
