package risk_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

// The aggregate is checked against gonum's quadratic form.
func TestAggregateAndAllocate(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		x := rapid.SliceOfN(rapid.Float64Range(0, 100), 2, 8).Draw(t, "charges")
		full := mat.NewSymDense(len(x), nil)
		var c risk.Correlation
		for i := range x {
			row := rapid.SliceOfN(rapid.Float64Range(0, 1), i, i).Draw(t, "row")
			for j, r := range append(row[:i:i], 1) {
				full.SetSym(i, j, r)
			}
			if i > 0 {
				c = append(c, row)
			}
		}
		v := mat.NewVecDense(len(x), x)
		want := math.Sqrt(mat.Inner(v, full, v))
		if err := c.Check(len(x)); err != nil || !agree(c.Aggregate(x...), want) || !agree(floats.Sum(c.Allocate(x...)), want) {
			t.Fatalf("aggregate %v, shares %v, error %v; want %v", c.Aggregate(x...), c.Allocate(x...), err, want)
		}
	})
}

func TestCorrelationCases(t *testing.T) {
	if got := risk.Correlation(nil).Aggregate(3, 4, 12); got != 13 {
		t.Errorf("independent risks give %v, want 13", got)
	}
	if got := (risk.Correlation{{-1}, {-1, -1}}).Aggregate(1, 1, 1); got != 0 {
		t.Errorf("a negative variance gives %v, want 0", got)
	}
	for _, c := range []risk.Correlation{{{0.5}}, {{0.5}, {0.5}}, {{0.5}, {0.5, 2}}, {{math.NaN()}, {0, 0}}} {
		if c.Check(3) == nil {
			t.Errorf("%v passes for three risks", c)
		}
	}
}
