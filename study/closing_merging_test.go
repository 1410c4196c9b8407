package study_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/internal/studytest"
	"github.com/solvency/solvency/study/sample"
)

// drawPolicyBook returns a few policies of the sample, on up to three drawn tariffs. Some cannot be merged.
func drawPolicyBook(t *rapid.T, from study.Book) study.Book {
	b := from.Clone()
	b.ALM.Horizon = rapid.IntRange(7, 12).Draw(t, "horizon")
	b.ALM.LapseBands = []alm.LapseBand{
		{Table: "by age", Rates: []alm.LapseRates{{Total: 0.05, Partial: 0.02}}},
		{Table: "by age", Age: 45, Rates: []alm.LapseRates{{Total: 0.01, Partial: 0.03}}},
	}
	f := &b.ALM.Funds[0]
	f.Rules.ClauseAtOnce = rapid.Bool().Draw(t, "clause at once")
	rate := func(name string, most int) float64 { return float64(rapid.IntRange(0, most).Draw(t, name)) / 1000 }
	tariffs := make([]alm.ModelPoint, rapid.IntRange(1, 3).Draw(t, "tariffs"))
	for i := range tariffs {
		p := &tariffs[i]
		*p = f.Savings[rapid.IntRange(0, len(f.Savings)-1).Draw(t, "like")]
		p.Guarantee, p.GuaranteeYears = rate("guarantee", 30), rapid.IntRange(0, 6).Draw(t, "guarantee years")
		p.Penalty, p.LapseTable = rate("penalty", 20), rapid.SampledFrom([]string{"", "by age"}).Draw(t, "lapse table")
		if rapid.Bool().Draw(t, "switches") {
			p.SwitchToUnits, p.SwitchToEuro, p.DynamicSwitch = rate("to units", 40), rate("to euros", 40), rate("dynamic", 300)
		}
	}
	for i := range f.Savings {
		own, p := f.Savings[i], &f.Savings[i]
		*p = tariffs[i%len(tariffs)]
		p.ID, p.Life, p.Term = own.ID, own.Life, own.Term
		p.Euro, p.Units, p.ContractCost = own.Euro, own.Units, own.ContractCost
		switch rapid.IntRange(0, 19).Draw(t, "exception") {
		case 17:
			p.Floor.AtDeath = p.Units
		case 18:
			p.Premium, p.PremiumYears = 500, 3
		case 19:
			p.Euro, p.Units = 0, p.Euro+p.Units
		}
	}
	return b
}

// Merging is exact but for the split of the cost per contract, so the direct projection is the reference.
func TestAMergedClosingIsTheDirectOne(t *testing.T) {
	from := must(sample.Policies(32))(t)
	reference.Check(t, func(t *rapid.T) {
		b := drawPolicyBook(t, from)
		name := rapid.SampledFrom([]string{"sii", "sii-2027", "ics"}).Draw(t, "regime")
		s := study.Settings{Regime: studytest.Regime(name), Sampling: esg.Sampling{Scenarios: 16, Batches: 1, Seed: rapid.Uint64().Draw(t, "seed")}}
		merged, err := study.Close(t.Context(), b, s)
		if err != nil {
			t.Fatal(err)
		}
		s.NoMerging = true
		direct, err := study.Close(t.Context(), b, s)
		if err != nil {
			t.Fatal(err)
		}
		if merged.Classes == 0 || direct.Classes != 0 {
			t.Fatalf("%s: got %d classes, and %d with no merging", name, merged.Classes, direct.Classes)
		}
		near := func(what string, got, want, tolerance float64) {
			if !(math.Abs(got-want) <= tolerance) {
				t.Fatalf("%s: %s is %v merged and %v direct: a gap of %.2g times the tolerance", name, what, got, want, (got-want)/tolerance)
			}
		}
		want := direct.BestEstimate.Value
		near("the best estimate", merged.BestEstimate.Value, want, 1e-7*want)
		for i, g := range direct.Central.Groups {
			want := g.BestEstimate.Value
			near("policy "+b.ALM.Funds[0].Savings[i].ID, merged.Central.Groups[i].BestEstimate.Value, want, 1e-6*want)
		}
		near("the ratio", merged.Ratio.Value, direct.Ratio.Value, 1e-5)
	})
}
