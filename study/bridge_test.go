package study_test

import (
	"testing"
	"time"

	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func TestBridgeJoinsTheTwoClosings(t *testing.T) {
	for _, year := range []int{0, 2029} {
		book := savings(t, 10, 10)
		book.ALM.Horizon, book.Review.PhaseInYear = 20, year
		bridge := must(study.Bridge(t.Context(), book, fewest, study.Review2027(book)))(t)
		today, reformed := closing(t, book, fewest).Outcome(), closing(t, book, under2027(fewest)).Outcome()
		last := bridge.Variants[len(bridge.Variants)-1]
		if path, differ := deep.Diff([]study.Outcome{bridge.Base.Outcome, last.Outcome}, []study.Outcome{today, reformed}); differ {
			t.Errorf("the ends differ from the closings at %s", path)
		}
		ratio := today.Ratio
		for _, v := range bridge.Variants {
			ratio = ratio.Add(v.Gap.Ratio)
		}
		within(t, "sum of the steps", ratio.Value, reformed.Ratio.Value, 1e-12)
		within(t, "its error", ratio.StdErr, reformed.Ratio.StdErr, 1e-12)
		for _, v := range bridge.Variants[3:] {
			within(t, v.Name+": change in the best estimate", v.Gap.BestEstimate.Value, 0, 0)
		}
		// With equal inputs, the law's new margin is 39.6% to 79.2% of the old one.
		within(t, "new risk margin over old", bridge.Variants[5].RiskMargin.Value/bridge.Variants[4].RiskMargin.Value, 0.594, 0.198)
	}
}

// Carrot (2022) finds that each lowers the ratio, that shocks move neither the best
// estimate nor own funds, and that EIOPA's cost more than the Commission's.
func TestProposalsOf2021(t *testing.T) {
	each := must(study.EachReform(t.Context(), sample.Carrot(), few, study.Proposals2021()))(t).Variants
	for _, v := range each {
		if v.Gap.Ratio.Value > -3*v.Gap.Ratio.StdErr {
			t.Errorf("%s moves the ratio by %v", v.Name, v.Gap.Ratio)
		}
		within(t, v.Name+": change in assets", v.Gap.Assets.Value, 0, 1e-12)
	}
	within(t, "€STR: best estimate, +0.6 in his table", each[0].Gap.BestEstimate.Value, 0.6, 0.15)
	for _, v := range each[2:4] {
		within(t, v.Name+": best estimate", v.Gap.BestEstimate.Value, 0, 0)
		within(t, v.Name+": own funds", v.Gap.OwnFunds.Value, 0, 0)
	}
	if each[3].Ratio.Value >= each[2].Ratio.Value {
		t.Errorf("got %v under EIOPA's shocks and %v under the Commission's", each[3].Ratio, each[2].Ratio)
	}
}

// Under the 2027 rules the regime sets the VA and the speed of convergence, and a sensitivity must still move them.
func TestSensitivitiesUnder2027(t *testing.T) {
	changes := []study.Sensitivity{{VA: -0.001}, {Alpha: 1e-9}, {Alpha: 0.1}}
	c := must(study.Sensitivities(t.Context(), savings(t, 5, 5), under2027(certain), changes))(t)
	if gap := func(i int) float64 { return c.Variants[i].Gap.BestEstimate.Value }; gap(0) <= 0 || gap(1)*gap(1) > 1 || gap(2) == 0 {
		t.Errorf("the best estimate moves by %v, %v and %v", gap(0), gap(1), gap(2))
	}
}

// BenchmarkBridge gives the time of the 2027 bridge in closings of the same book.
func BenchmarkBridge(b *testing.B) {
	book := savings(b, sample.Points, sample.Bonds)
	var closing, bridge time.Duration
	for b.Loop() {
		start := time.Now()
		must(study.Close(b.Context(), book, study.Settings{}))(b)
		closed := time.Now()
		must(study.Bridge(b.Context(), book, study.Settings{}, study.Review2027(book)))(b)
		closing, bridge = closing+closed.Sub(start), bridge+time.Since(closed)
	}
	b.ReportMetric(float64(bridge)/float64(closing), "closings")
}
