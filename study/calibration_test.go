package study_test

import (
	"math"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/study"
)

func TestAStatedLMMIsAnchoredInEveryStudy(t *testing.T) {
	free, model := savings(t, 5, 5), esg.LMM{Shift: 0.1, D: 0.055, Beta: 0.02}
	anchored := free.Clone()
	free.Generator.Rates = &model
	basic := free.Clone()
	basic.Curve.VA = 0
	anchored.Generator.Rates = model.AnchoredOn(must(basic.ValuationCurve(t.Context(), nil))(t))
	anchored.Calibration.BasicAnchor = true
	s := study.Settings{Sampling: esg.Sampling{Scenarios: 16, Batches: 1}}
	path := must(study.SteadyPath(1, 0.03, 0.02).Shocked(study.MarketShock{Year: 1, Swaps: 0.01}))(t)
	ratios := func(b study.Book) [3]float64 {
		moved := must(study.Sensitivities(t.Context(), b, s, []study.Sensitivity{{Name: "up", Swaps: 0.01}}))(t)
		later := must(study.Project(t.Context(), b, s, study.Plan{Years: 1, Path: path}))(t)
		return [...]float64{moved.Base.Ratio.Value, moved.Variants[0].Ratio.Value, later.Years[1].Ratio.Value}
	}
	if got, want := ratios(free), ratios(anchored); got != want {
		t.Errorf("got the ratios %v, want %v", got, want)
	}
}

// statedLMM returns the base book on an LMM with no anchor.
func statedLMM(t *testing.T) study.Book {
	b := baseBook(t)
	b.Generator.Rates = esg.LMM{Shift: 0.1, D: 0.055, Beta: 0.02}
	return b
}

// The first release gives 49.9 with an anchor stated by hand, and 52.5 if the volatility follows the shock.
func TestAStatedLMMKeepsItsVolatilityWhenRatesRise(t *testing.T) {
	b := statedLMM(t)
	b.ALM.Funds[0].Rules.InvestmentExpenseBase = alm.AllAssets
	up, _ := closing(t, b, study.Settings{Sampling: esg.Sampling{Scenarios: 128}}).Explain.Find("interest_up")
	within(t, "rates up", up.Value, 49.9, 0.05)
}

// The reference undertaking applies no VA, so none may reach it through the anchor that a study keeps.
func TestAnAnchorBringsNoVAIntoTheRiskMargin(t *testing.T) {
	margin := func(va float64, x study.Sensitivity) float64 {
		b := statedLMM(t)
		b.Curve.VA = va
		return closing(t, must(x.Apply(t.Context(), b, fewest))(t), fewest).RiskMargin.Value
	}
	want := closing(t, statedLMM(t), fewest).RiskMargin.Value
	within(t, "with a higher VA", margin(0.005, study.Sensitivity{VA: 0.001}), want, 1e-9)
	within(t, "with the VA removed", margin(0.005, study.Sensitivity{VA: -0.005}), want, 1e-9)
	longTerm := study.Sensitivity{UFR: -0.005}
	within(t, "on another curve", margin(0.005, longTerm), margin(0, longTerm), 1e-9)

	b := statedLMM(t)
	b.Curve.VA = 0.005
	today := must(study.Project(t.Context(), b, fewest, study.Plan{Years: 1, Path: study.SteadyPath(1, 0.03, 0.02)}))(t).Years[0]
	within(t, "at the start of a forecast", today.RiskMargin.Value, want, 1e-9)
	within(t, "best estimate then", today.BestEstimate.Value, closing(t, b, fewest).BestEstimate.Value, 1e-9)
}

func TestAPointerToAModelIsThatModel(t *testing.T) {
	byValue := savings(t, 5, 5)
	valuation := must(byValue.ValuationCurve(t.Context(), nil))(t)
	inflation := esg.RealRates{Curve: esg.InflationCurve{0.02}, IndexVolatility: 0.01}
	byValue.Calibration.Swaptions = swaptionsOf(t, byValue.Generator.Rates, valuation)
	byPointer := byValue.Clone()
	byValue.Calibration.Model, byValue.Generator.Inflation = esg.LMM{Shift: 0.05}, inflation
	byPointer.Calibration.Model, byPointer.Generator.Inflation = &esg.LMM{Shift: 0.05}, &inflation
	got, want := must(byPointer.Calibrate(t.Context(), valuation))(t), must(byValue.Calibrate(t.Context(), valuation))(t)
	if path, differ := deep.Diff(got, want); differ {
		t.Errorf("the calibrations differ at %s", path)
	}
}

func TestIdleSettingsOfTheEconomyWarn(t *testing.T) {
	for want, change := range map[string]func(*study.Book){
		"without Calibration.Swaptions": func(b *study.Book) { b.Calibration.Model = esg.G2{} },
		"lmm_basic_anchor":              func(b *study.Book) { b.Calibration.BasicAnchor = true },
		"without Calibration.Options":   func(b *study.Book) { b.Calibration.ByExpiry = true },
		"unless Generator.Inflation":    func(b *study.Book) { b.Generator.Correlation.Drivers[2] = esg.PriceIndex },
	} {
		book := savings(t, 5, 5)
		change(&book)
		if b := must(study.PrepareScenarios(t.Context(), book, few))(t).Basis; !warns(b, want) {
			t.Errorf("got the warnings %q, want %q", b.Warnings, want)
		}
	}
}

func TestRunsWarnOfImportedScenariosThatFail(t *testing.T) {
	book := savings(t, 5, 5)
	book.ALM.Horizon = 10
	book.Generator.Indices = append(book.Generator.Indices, esg.Index{Name: "unused", Volatility: 0.1})
	own := must(study.PrepareScenarios(t.Context(), book, study.Settings{}))(t)
	for index, fails := range map[string]bool{esg.Property: true, "unused": false} {
		file := esg.Import{Curve: own.Request.Curve}
		err := esg.Export(t.Context(), own.Source, own.Request, func(scenario, year int, v esg.Variable, x float64) error {
			if v.Name == index && year > 0 {
				x *= math.Exp(0.002)
			}
			return file.Add(scenario, year, v, x)
		})
		s := study.Settings{Imported: must(file.Source())(t)}
		valued := must(study.Value(t.Context(), book, s))(t).Basis
		closed := closing(t, book, s).Basis
		s.MatchMoments = true
		for _, b := range []study.Basis{valued, closed, must(study.Value(t.Context(), book, s))(t).Basis} {
			if err != nil || warns(b, "martingale tests") != fails {
				t.Errorf("a drift in %s: got %v and the warnings %q", index, err, b.Warnings)
			}
		}

		// The repair that the book asks for also serves the validation of a file.
		mended := book.Clone()
		mended.Generator.Correlation.Matrix = [][]float64{{1, 0.9, 0.7}, {0.9, 1, 0.3}, {0.7, 0.3, 1}}
		mended.Calibration.Repair = study.Nearest
		must(must(study.PrepareScenarios(t.Context(), mended, s))(t).Validate(t.Context()))(t)
	}
}
