package esg

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/risk"
)

// reimported returns a source's scenarios as a file would, each figure through edit. A 0 leaves it out.
func reimported(t *testing.T, s Source, r Request, im Import, edit func(year int, v Variable, x float64) float64) Source {
	t.Helper()
	im.Curve = r.Curve
	err := Export(t.Context(), s, r, func(scenario, year int, v Variable, x float64) error {
		if x = edit(year, v, x); x == 0 {
			return nil
		}
		return im.Add(scenario, year, v, x)
	})
	if err != nil {
		t.Fatal(err)
	}
	return must(im.Source())
}

// scaled multiplies one variable by a factor, from year 1.
func scaled(which Variable, factor float64) func(int, Variable, float64) float64 {
	return func(year int, v Variable, x float64) float64 {
		if v == which && year > 0 {
			return x * factor
		}
		return x
	}
}

// quotesOf returns a validation whose quotes are a generator's own prices.
func quotesOf(g Generator, r Request) Validation {
	swaption := Swaption{Expiry: 5, Tenor: 10}
	swaption.Strike, _, _ = swaption.Forward(r.Curve)
	normal := must(swaption.ImpliedVolatility(r.Curve, must(g.Rates.Swaption(r.Curve, swaption)), Convention{}))
	option := IndexOption{Index: Equity, Expiry: 5}
	_, implied, _ := g.IndexOption(r.Curve, option)
	return Validation{
		Curve:        r.Curve,
		Swaptions:    []SwaptionQuote{{Expiry: 5, Tenor: 10, Volatility: normal}},
		IndexOptions: []IndexQuote{{IndexOption: option, Volatility: implied}},
	}
}

func TestEveryTermOfAFileIsTested(t *testing.T) {
	g, r := complete(t, models["HullWhite"], inflations[2])
	g.Sampling.Scenarios, r.Years, r.Maturities = 256, 8, 35
	file := Import{Inflation: g.Inflation, Credit: must(g.Describe()).Credit}
	for name, v := range map[string]Variable{
		"":                 {},
		"15-year bond":     {Kind: KindPrice, Term: 15},
		"8-year bond":      {Kind: KindPrice, Term: 8},
		"33-year bond":     {Kind: KindPrice, Term: 33},
		"7-year real bond": {Kind: KindRealPrice, Term: 7},
		"3-year BB bond":   {Kind: KindSurvival, Name: string(risk.BB), Term: 3},
	} {
		report := must(Validation{Curve: r.Curve}.Run(t.Context(), reimported(t, g, r, file, scaled(v, math.Exp(-0.08)))))
		named := slices.ContainsFunc(report.Failures(), func(t Test) bool { return t.Name == name })
		if sound := name == ""; report.Passed != sound || named == sound {
			t.Errorf("a fault in %q: %v", name, report)
		}
	}
}

func TestASparseFileIsNotBlamedForInterpolation(t *testing.T) {
	g, r := usual(), usualRequest(t)
	r.Years, r.RealMaturities = 20, 0
	sparse := reimported(t, g, r, Import{}, func(_ int, v Variable, x float64) float64 {
		if v.Kind == KindPrice && !slices.Contains([]float64{1, 2, 3, 5, 7, 10, 15, 20, 30}, v.Term) {
			return 0
		}
		return x
	})
	report := must(Validation{Curve: r.Curve}.Run(t.Context(), sparse))
	if !report.Passed || !strings.Contains(report.Notes[0], "21 terms are interpolated") {
		t.Errorf("%v, with the notes %q", report, report.Notes)
	}
}

// On n plain scenarios the mean of T yearly returns has the standard error v/√(nT): 0.14% here.
func TestASmallDriftFailsOrIsInconclusive(t *testing.T) {
	g, r := usual(), usualRequest(t)
	r.Years, r.Maturities, r.RealMaturities = 20, 10, 0
	v, drift := quotesOf(g, r), scaled(Variable{Kind: KindReturn, Name: Equity}, math.Exp(0.003))
	if report := must(v.Run(t.Context(), reimported(t, g, r, Import{}, drift))); report.Verdict() != "FAILED" {
		t.Errorf("Sobol: %v", report)
	}
	for seed := range uint64(4) {
		g.Sampling = Sampling{Scenarios: 1000, Method: Plain, Seed: seed}
		report := must(v.Run(t.Context(), reimported(t, g, r, Import{}, drift)))
		errors := report.VisibleDrift / (0.2 / math.Sqrt(1000*20))
		if report.Passed && !strings.Contains(report.Verdict(), "inconclusive") || errors < 2 || errors > 6 {
			t.Errorf("seed %d: %s, with a visible drift of %v", seed, report.Verdict(), report.VisibleDrift)
		}
	}
}

func TestSoundScenariosWithQuotesKeepAPlainPass(t *testing.T) {
	for name, m := range models {
		g, r := complete(t, m, inflations[2])
		v := quotesOf(g, r)
		v.Years = 30
		if report := must(v.Run(t.Context(), g)); report.Verdict() != "PASSED" {
			t.Errorf("%s: %v", name, report)
		}
	}
}

func TestTheVerdictCarriesEveryReservation(t *testing.T) {
	g, r := complete(t, models["HullWhite"], inflations[2])
	r.Years, r.Maturities, r.RealMaturities, r.CreditMaturities = 6, 10, 0, 0
	quoted, few, wild := quotesOf(g, r), g, g
	quoted.Years, quoted.Maturities = r.Years, r.Maturities
	few.Sampling.Batches, wild.Rates = 4, HullWhite{Volatility: 0.08}
	with := func(change func(*Validation)) Validation {
		v := quoted
		change(&v)
		return v
	}
	noForwards := reimported(t, g, r, Import{Credit: []CreditTerms{
		{Rating: risk.AA, LossGivenDefault: 0.6}, {Rating: risk.BB, LossGivenDefault: 0.6}}}, scaled(Variable{}, 1))
	for _, c := range []struct {
		want string
		v    Validation
		s    Source
	}{
		{"the market was not tested: there is no quote", with(func(v *Validation) { v.Swaptions, v.IndexOptions = nil, nil }), g},
		{"no swaption quote", with(func(v *Validation) { v.Swaptions = nil }), g},
		{"no option quote", with(func(v *Validation) { v.IndexOptions = nil }), g},
		{"2 of its quotes", with(func(v *Validation) { v.Years = 3 }), g},
		{"weak on 4 batches", quoted, few},
		{"rates explode", quoted, wild},
		{"by construction", quoted, MatchMoments(g)},
		{"the price index was not tested", quoted, noForwards},
		{"the defaults of BB were not tested", quoted, noForwards},
	} {
		report := must(c.v.Run(t.Context(), c.s))
		if report.Passed = true; !strings.Contains(report.Verdict(), c.want) {
			t.Errorf("got %q, want %q", report.Verdict(), c.want)
		}
	}
	// A file that reaches the quotes is tested on them, however short the book that reads it.
	short := with(func(v *Validation) { v.Years, v.Maturities = 3, 2 })
	if report := must(short.Run(t.Context(), noForwards)); strings.Contains(fmt.Sprint(report.Reservations), "market") {
		t.Errorf("got %q", report.Reservations)
	}
}
