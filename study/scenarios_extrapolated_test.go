package study_test

import (
	"slices"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
)

// cutAt copies scenarios through an Import, up to a year.
func cutAt(t *testing.T, s *study.Scenarios, year int, extrapolate bool) esg.Source {
	request := s.Request
	request.Years = year
	im := esg.Import{Name: "vendor.csv", Curve: request.Curve, Extrapolate: extrapolate, Batches: must(s.Source.Describe())(t).Batches}
	must(0, esg.Export(t.Context(), s.Source, request, im.Add))(t)
	return must(im.Source())(t)
}

// An annuity of 1 with survivors 100, 80, 50, 0 is worth 0.8/1.02 + 0.5/1.02² = 1.2649, of which year 2 is 38%.
func TestAnAnnuityOutlastsItsScenarios(t *testing.T) {
	b, f := lone(t)
	b.Curve.Quotes = curve.AnnualQuotes(slices.Repeat([]float64{0.02}, 150))
	b.ALM.Horizon, b.ALM.Mortality[0].Survivors = 1, []float64{100, 80, 50, 0}
	f.Annuities = []alm.Annuity{{ID: "widow", Count: 1, Amount: 1}}
	f.Rules.FinancialShare, f.Rules.TechnicalShare, f.Rules.MarginLimit = 0, 0, 0
	forwards := must(study.PrepareScenarios(t.Context(), *b, certain))(t)
	short := cutAt(t, forwards, 1, false)

	_, err := study.Value(t.Context(), *b, study.Settings{Imported: short})
	for _, part := range []string{"vendor.csv", "end at year 1", `fund "general"`, "annuities, row 1", `"widow"`, "-extrapolate"} {
		fails(t, err, part)
	}
	for name, s := range map[string]study.Settings{
		"by the import": {Imported: cutAt(t, forwards, 1, true)},
		"by the caller": {Imported: esg.Extrapolate(short)},
		"then matched":  {Imported: esg.Extrapolate(short), MatchMoments: true},
	} {
		v := must(study.Value(t.Context(), *b, s))(t)
		within(t, name, v.BestEstimate.Value, 0.8/1.02+0.5/1.02/1.02, 1e-12)
		if !warns(v.Basis, "38% of the best estimate is paid after year 1") || !warns(v.Basis, `"widow"`) {
			t.Errorf("%s: got the warnings %q", name, v.Basis.Warnings)
		}
		b.ALM.Horizon = 2
		_, err := study.Value(t.Context(), *b, s)
		fails(t, err, "the book's horizon is 2")
		b.ALM.Horizon = 1
	}
	whole := must(study.Value(t.Context(), *b, study.Settings{Imported: cutAt(t, forwards, 10, true)}))(t)
	if warns(whole.Basis, "extrapolated") {
		t.Errorf("on scenarios that are long enough, got the warnings %q", whole.Basis.Warnings)
	}
}

// A forward path that is cut and continued is the whole path, under every shock of every regime.
func TestAClosingOnExtrapolatedForwardsIsThatOnWholeOnes(t *testing.T) {
	b := mixedPool(t)
	b.ALM.Horizon = 20
	forEachRegime(t, func(t *testing.T, name string, s study.Settings) {
		forwards := must(study.PrepareScenarios(t.Context(), b, s))(t)
		s.CertaintyEquivalent, s.Imported = false, cutAt(t, forwards, forwards.Request.Years, false)
		want := closing(t, b, s)
		s.Imported = cutAt(t, forwards, 25, true)
		got := closing(t, b, s)
		within(t, "best estimate", got.BestEstimate.Value/want.BestEstimate.Value, 1, 1e-10)
		within(t, "ratio", got.Ratio.Value, want.Ratio.Value, 1e-8)
	})
}

func TestExtrapolatedScenariosAreValidatedAndSplitACanton(t *testing.T) {
	b := mixedPool(t)
	b.ALM.Horizon = 20
	set := must(study.PrepareScenarios(t.Context(), b, study.Settings{Sampling: esg.Sampling{Scenarios: 128}}))(t)
	s := study.Settings{Imported: cutAt(t, set, 25, true)}
	v := must(study.Value(t.Context(), b, s))(t)
	if warns(v.Basis, "LEAK") || warns(v.Basis, "martingale tests") || !warns(v.Basis, `fund "PER"`) {
		t.Errorf("got the warnings %q", v.Basis.Warnings)
	}
	if d := must(v.Economy.Diagnose(t.Context()))(t); !d.Validation.Passed {
		t.Error(d)
	}
	split, division := splitBook(t, quickCanton(), b, s)
	if split.ALM.Horizon != 25 || !warned(division.Warnings, "the end of the scenarios") {
		t.Errorf("got a horizon of %d, and the warnings %q", split.ALM.Horizon, division.Warnings)
	}
	must(study.Value(t.Context(), split, s))(t)
}
