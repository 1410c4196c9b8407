package study_test

import (
	"math"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study/sample"
)

func within(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.6g, want %.6g within %.2g", what, got, want, tolerance)
	}
}

// The expected values come from a separate implementation of the projection, run on 2,000
// scenarios of this insurer. Its tolerances are 0.3 on levels and 0.15 on changes.
func TestCarrotInsurerAgainstASeparateRun(t *testing.T) {
	eachPoint := func(change func(*alm.ModelPoint)) func(*alm.Book) {
		return func(b *alm.Book) {
			for i := range b.Funds[0].Savings {
				change(&b.Funds[0].Savings[i])
			}
		}
	}
	base, err := sample.Carrot().Curve.Curve()
	if err != nil {
		t.Fatal(err)
	}
	value := func(shift float64, edit func(*alm.Book)) alm.Analysis {
		book := sample.Carrot()
		book.Generator.Sampling = esg.Sampling{Scenarios: 2048}
		book.ALM.Funds[0].Rules.InvestmentExpenseBase = alm.AllAssets // as in that run
		if edit != nil {
			edit(&book.ALM)
		}
		model, err := alm.New(book.ALM, base, book.Generator, alm.Settings{})
		if err != nil {
			t.Fatal(err)
		}
		if shift == 0 && edit == nil {
			a, err := model.Analyse(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			return a
		}
		// That run reprices the bonds alone, so the bond funds are put back.
		moved := curve.Shifted(base, shift)
		shock := risk.Shock{MarketCurves: []risk.FundCurve{{Rates: curve.Spots(moved, 100)}}}
		for i, h := range model.Insurer().Holdings {
			if h.Class == risk.Debt && i >= len(book.ALM.Funds[0].Bonds) {
				shock.Values = append(shock.Values, risk.ValueChange{Holding: i, Change: base.Discount(7)/moved.Discount(7) - 1})
			}
		}
		v, err := model.Run(t.Context(), []risk.Shock{shock})
		if err != nil {
			t.Fatal(err)
		}
		return alm.Analysis{Valuation: v[0]}
	}

	central := value(0, nil)
	within(t, "assets", central.Assets.Value, 132.30, 0.3)
	within(t, "best estimate", central.BestEstimate.Value, 119.19, 0.3)
	within(t, "certainty equivalent", central.CertaintyEquivalent.Value, 116.63, 0.3)
	within(t, "Macaulay duration", central.MacaulayDuration.Value, 12.9, 0.3)
	t.Logf("assets %v, best estimate %v, certainty equivalent %v", central.Assets, central.BestEstimate, central.CertaintyEquivalent)
	for _, row := range []struct {
		name                 string
		shift                float64
		edit                 func(*alm.Book)
		assets, bestEstimate float64
	}{
		{"rates -10 bp", -0.001, nil, 132.87, 120.10},
		{"rates -50 bp", -0.005, nil, 135.21, 124.02},
		{"rates +50 bp", 0.005, nil, 129.54, 115.04},
		{"every 0% guarantee gross", 0, eachPoint(func(p *alm.ModelPoint) { p.GrossGuarantee = p.Guarantee == 0 }), 132.30, 118.33},
		{"euro loading 1%", 0, eachPoint(func(p *alm.ModelPoint) { p.EuroLoading = 0.01 }), 132.30, 118.78},
		{"penalty 2%", 0, eachPoint(func(p *alm.ModelPoint) { p.Penalty = 0.02 }), 132.30, 118.28},
		{"ages +5", 0, eachPoint(func(p *alm.ModelPoint) { p.Age += 5 }), 132.30, 118.77},
		{"surrenders halved", 0, func(b *alm.Book) { b.Lapses = []alm.LapseRates{{Total: 0.003, Partial: 0.027}} }, 132.30, 120.43},
		{"reinvestment spread 0.5%", 0, func(b *alm.Book) {
			b.Funds[0].Reinvestment = []alm.Reinvestment{{Weight: 1, Maturity: 10, Spread: 0.005}}
		}, 132.30, 119.19},
	} {
		v := value(row.shift, row.edit)
		t.Logf("%s: best estimate moves by %v", row.name, v.BestEstimate.Sub(central.BestEstimate))
		within(t, row.name+": change in assets", v.Assets.Value-central.Assets.Value, row.assets-132.30, 0.15)
		within(t, row.name+": change in best estimate", v.BestEstimate.Value-central.BestEstimate.Value, row.bestEstimate-119.19, 0.15)
	}
}
