package study

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/solvency/solvency/internal/reference"
)

// Two years and four levers whose effects are known, and not linear. The expected
// optimum comes from a grid.
func TestSearchComesCloseToTheOptimum(t *testing.T) {
	results := func(x []float64) []float64 {
		return []float64{
			-0.20 + 0.30*x[0] - 0.06*x[0]*x[0] + 0.05*x[1] - 0.02*x[2] + 0.04*x[3],
			-0.25 + 0.10*x[0] + 0.35*x[1] - 0.08*x[0]*x[1] - 0.03*x[2] + 0.04*x[3],
			10 - x[0] - 0.8*x[1] - 0.1*x[1]*x[1] + 0.5*x[2] - 2*x[3], // the third lever pays, and the fourth is too dear
		}
	}
	want := math.Inf(-1)
	for i := range 201 * 201 * 5 {
		if r := results([]float64{float64(i%201) / 200, float64(i/201%201) / 200, float64(i/201/201) / 4, 0}); min(r[0], r[1]) >= 0 {
			want = max(want, r[2])
		}
	}
	bounds := []Lever{{Decision: Volume, By: -0.03}, {Decision: Loading, By: 0.002}, {Decision: EntryAge, By: 4}, {Decision: Penalty, By: 0.02}}
	r := &searcher{Search: Search{Bounds: bounds, Rounds: 6}, plan: Plan{Years: 2}}
	if err := r.explore(func(x []float64) (*trial, error) { return &trial{shares: x, results: results(x)}, nil }); err != nil {
		t.Fatal(err)
	}
	best := slices.MaxFunc(r.trials, (*trial).compare)
	if best.slack() < 0 || best.results[2] < want-0.02 || best.shares[2] != 1 || best.shares[3] != 0 {
		t.Errorf("got shares %.3f with results %.4f, want a PVFP near %.4f", best.shares, best.results, want)
	}
}

// On linear effects the search must hold the floor whenever the furthest package does, and its program must always solve.
func TestSearchOnRandomEffects(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		years, n := rapid.IntRange(1, 10).Draw(t, "years"), rapid.IntRange(1, 8).Draw(t, "levers")
		draw := func(lo, hi int) float64 { return float64(rapid.IntRange(lo, hi).Draw(t, "percent")) / 100 }
		r := &searcher{Search: Search{Rounds: 6}, plan: Plan{Years: years}}
		for range n {
			r.Bounds = append(r.Bounds, rapid.SampledFrom([]Lever{{Decision: Volume, By: -0.03}, {Decision: EntryAge, By: 3}}).Draw(t, "bound"))
		}
		rows, reachable := make([][]float64, years+1), true
		for y := range rows {
			rows[y] = []float64{draw(-30, 5)}
			for range n {
				rows[y] = append(rows[y], draw(-20*(y/years), 20))
			}
			reachable = reachable && (y == years || floats.Sum(rows[y]) > 2*searchAim)
		}
		err := r.explore(func(x []float64) (*trial, error) {
			tried := &trial{shares: x}
			for _, row := range rows {
				tried.results = append(tried.results, row[0]+floats.Dot(row[1:], x))
			}
			return tried, nil
		})
		if err != nil || reachable && slices.MaxFunc(r.trials, (*trial).compare).slack() < 0 {
			t.Fatalf("error %v, or a floor within reach was missed", err)
		}
	})
}
