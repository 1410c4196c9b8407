package study_test

import (
	"math"
	"strings"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func under2027(s study.Settings) study.Settings {
	s.Regime = study.SolvencyII2027()
	return s
}

func explained(t *testing.T, tree *risk.Node, names ...string) float64 {
	t.Helper()
	n, ok := tree.Find(names...)
	if !ok {
		t.Fatalf("no node %v", names)
	}
	return n.Value
}

// The two falls are set against plain valuations of the book, and the bonds' against their duration.
func TestOwnVolatilityAdjustment(t *testing.T) {
	book, certain := savings(t, 20, 40), under2027(study.Settings{CertaintyEquivalent: true})
	book.Review.VA = &curve.VolatilityAdjustment{Spread: 0.01}
	c := closing(t, book, certain)

	bestEstimate := func(va float64) float64 {
		b := book
		b.Curve.VA, b.Review.VA = va, nil
		return must(study.Value(t.Context(), b, certain))(t).BestEstimate.Value
	}
	liabilities, assets := bestEstimate(0)-bestEstimate(0.0085), 0.0
	for _, h := range c.Holdings {
		if h.Class == risk.Debt && !h.UnitLinked {
			assets -= h.Value * math.Expm1(-0.0085*h.Duration)
		}
	}
	got := explained(t, c.Adjustment, "fixed_income_fall")
	if math.Abs(explained(t, c.Adjustment, "best_estimate_fall")/liabilities-1) > 1e-9 || math.Abs(got/assets-1) > 0.02 {
		t.Errorf("got %+v, want falls of about %v and %v", c.Adjustment, assets, liabilities)
	}
	if want := math.Round(85*min(got/liabilities, 1)) / 1e4; math.Abs(c.VA-want) > 1e-12 || math.Abs(c.BestEstimate.Value/bestEstimate(want)-1) > 1e-12 {
		t.Errorf("got a VA of %v, want %v", c.VA, want)
	}

	// EIOPA's example of May 2026: a ratio of 0.5 and a specific adjustment of 0.8 give 34 bp.
	book.Review.CSSR, book.Review.VA.Specific = new(0.5), 0.8
	if va := closing(t, book, certain).VA; math.Abs(va-0.0034) > 1e-12 {
		t.Errorf("got a VA of %v, want 0.0034", va)
	}
	// The country term by the Directive's formula: omega is 1/3, so 0.85 x 0.5 x (0.01 + 0.001/3) is 44 bp.
	book.Review.VA = &curve.VolatilityAdjustment{Spread: 0.01, CountrySpread: 0.014, CountryDebt: 0.5}
	tree := &closing(t, book, certain).Explain
	if va, country := explained(t, tree, "volatility_adjustment"), explained(t, tree, "va_macro"); math.Abs(va-0.0044) > 1e-12 || math.Abs(country-0.425*0.001/3) > 1e-12 {
		t.Errorf("got a VA of %v, of which %v for the country", va, country)
	}
	if today := closing(t, book, study.Settings{CertaintyEquivalent: true}); today.VA != 0.0014 || today.Adjustment != nil {
		t.Errorf("under today's rules: got a VA of %v", today.VA)
	}
}

func TestOwnVADoesNotDependOnTheSeed(t *testing.T) {
	book, other := savings(t, 10, 10), few
	other.Sampling.Seed, other.Sampling.Scenarios, other.Sampling.Batches = 7, 16, 1
	a, b := closing(t, book, under2027(few)), closing(t, book, under2027(other))
	if explained(t, a.Adjustment, "cssr") != explained(t, b.Adjustment, "cssr") || len(otherWarnings(a.Warnings)) > 0 {
		t.Errorf("got %v and %v, with warnings %q", a.Adjustment, b.Adjustment, a.Warnings)
	}
}

// The 30-year rates are those of EIOPA's example, whose quotes the sample has.
func TestCurveOf2027(t *testing.T) {
	book := savings(t, 5, 5)
	book.Curve.VA, book.Review.VA = 0, nil
	spot := func() float64 {
		return curve.Spot(must(book.ValuationCurve(t.Context(), study.SolvencyII2027()))(t), 30)
	}
	final := spot()
	book.Review.PhaseInYear = 2027
	phased := spot()
	book.Review.PhaseInYear, book.Curve.Alpha = 2032, 0.07 // an alpha for Smith-Wilson
	if math.Abs(final-0.03235) > 0.051e-4 || phased <= final || math.Abs(spot()-final) > 1e-12 {
		t.Errorf("got %v, and %v in the first year of the phase-in", final, phased)
	}

	regime := study.SolvencyII2027()
	regime.PhaseInYear = 2027
	if got := curve.Spot(must(book.ValuationCurve(t.Context(), regime))(t), 30); got != phased {
		t.Errorf("with the regime's year over the book's: got %v, want %v", got, phased)
	}

	book.Curve.VA = 0.0014
	if c := closing(t, book, under2027(study.Settings{CertaintyEquivalent: true})); !warns(c.Basis, "give va_spread") || !warns(c.Basis, "curve_alpha") {
		t.Errorf("got warnings %q", c.Warnings)
	}
	book.Curve.Quotes = book.Curve.Quotes[:15]
	book.Curve.Quotes[14].Weight = 0
	if _, err := study.Close(t.Context(), book, under2027(few)); err == nil || !strings.Contains(err.Error(), "weight") {
		t.Errorf("without the long quotes: got error %v", err)
	}
}

// Expected values are the law's factors on each asset alone (Art. 176, 202, 203), and accounting identities.
func TestOtherAssetsAndNonLife(t *testing.T) {
	book, certain := savings(t, 5, 5), study.Settings{CertaintyEquivalent: true}
	book.ALM.Funds[0].Cash += 500e6
	base := closing(t, book, certain)
	book.OtherAssets = []risk.Holding{
		{Class: risk.Intangible, Value: 10e6},
		{Class: risk.Receivable, Value: 20e6, Security: risk.Security{Kind: risk.Overdue}},
		{Class: risk.Debt, Value: 100e6, Duration: 4, Security: risk.Security{Kind: risk.Corporate, Rating: risk.BBB, Diversified: true}},
	}
	book.SCR.NonLife = []scr.Business{{Segment: risk.OtherMotor, BestEstimate: 60e6, Regions: []scr.RegionVolumes{{NextYear: 50e6}}}}
	book.SCR.NonLifeRunOff = []float64{60e6, 20e6}
	c := closing(t, book, certain)
	recipe := book.Curve
	recipe.VA = 0
	basic := must(recipe.Curve())(t)
	rise := func(names ...string) float64 {
		return explained(t, &c.Explain, names...) - explained(t, &base.Explain, names...)
	}
	for what, pair := range map[string][2]float64{
		"assets":        {c.Assets.Value - base.Assets.Value, 130e6},
		"net assets":    {c.OwnFunds.Value + c.RiskMargin.Value + c.DeferredTax.Value - base.OwnFunds.Value - base.RiskMargin.Value - base.DeferredTax.Value, 70e6},
		"deferred tax":  {c.DeferredTax.Value - base.DeferredTax.Value, -0.25 * (c.RiskMargin.Value - base.RiskMargin.Value)},
		"intangible":    {explained(t, &c.Explain, "requirement", "intangible"), 8e6},
		"type 2":        {explained(t, &c.Explain, "requirement", "default_type2"), 18e6},
		"spread":        {rise("requirement", "spread"), 10e6},
		"premium risk":  {explained(t, &c.Explain, "requirement", "nonlife_premium_reserve"), 3 * 0.08 * 50e6},
		"rates up, 59%": {math.Round(rise("requirement", "interest_up", "asset_fall") / 1e5), math.Round(-1000 * math.Expm1(-4*0.59*curve.Spot(basic, 4)))},
	} {
		if math.Abs(pair[0]-pair[1]) > 1e-3 {
			t.Errorf("%s: got %v, want %v", what, pair[0], pair[1])
		}
	}
}

// Protection shares no profit, so adding the leak only brings in the noise of the assets.
func TestNoisyBestEstimateWarns(t *testing.T) {
	book, err := sample.Mixed(6, 12)
	if err != nil {
		t.Fatal(err)
	}
	warns := func() bool {
		v, err := study.Value(t.Context(), book, study.Settings{Sampling: esg.Sampling{Scenarios: 64, Batches: 8}})
		if err != nil {
			t.Fatal(err)
		}
		if v.Basis.Batches != 8 {
			t.Errorf("the basis records %d batches, want 8", v.Basis.Batches)
		}
		return strings.Contains(strings.Join(v.Basis.Warnings, " "), "direct estimate")
	}
	if warns() {
		t.Error("the whole sample has the warning")
	}
	book.ALM.Funds = book.ALM.Funds[:1]
	book.ALM.Funds[0].Savings = nil
	if !warns() {
		t.Error("the general fund without its savings has no warning")
	}
}
