package alm

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/internal/reference"
)

// The expected values are the policies' own moments, and their own split of the cost once units have doubled against
// euro savings: 2u/(1 + u), which a polynomial of degree 8 follows within 4e-7. The weight of the policy with
// no units has no bound of its own: rounding moves it to or from a node next to 0, and changes neither.
func TestSplitNodesHaveThePoliciesMoments(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		centre, spread := rapid.Float64Range(0, 1).Draw(t, "centre"), math.Pow(10, -float64(rapid.IntRange(0, 9).Draw(t, "spread")))
		var alive cellSums
		var onUnits float64
		for range rapid.IntRange(1, 30).Draw(t, "policies") {
			share := clamp(centre+spread*rapid.Float64Range(-1, 1).Draw(t, "share"), 0, 1)
			cost := math.Pow(10, -float64(rapid.IntRange(0, 12).Draw(t, "cost")))
			onUnits += cost * 2 * share / (1 + share)
			for n := range 2*splitNodes + 1 {
				alive[ofCost+n] += cost * math.Pow(share, float64(n))
			}
		}
		row := splitRow(&alive)
		for n := range 2*splitNodes + 1 {
			got := row.NoUnits * math.Pow(0, float64(n))
			for _, node := range []kernel.SplitNode{row.A, row.B, row.C, row.D} {
				if got += node.Weight * math.Pow(node.Share, float64(n)); !(node.Share >= 0 && node.Share <= 1 && node.Weight >= 0) {
					t.Fatalf("got %+v", row)
				}
			}
			if want := alive[ofCost+n] / alive[ofCost]; !(math.Abs(got-want) < 1e-6) {
				t.Fatalf("moment %d is %v, want %v, from %+v", n, got, want, row)
			}
		}
		var got float64
		for _, node := range []kernel.SplitNode{row.A, row.B, row.C, row.D} {
			got += node.Weight * 2 * node.Share / (1 + node.Share)
		}
		if want := onUnits / alive[ofCost]; !(math.Abs(got-want) < 1e-6) {
			t.Fatalf("the units bear %v of the cost, want %v, from %+v", got, want, row)
		}
	})
}
