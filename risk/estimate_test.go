package risk_test

import (
	"encoding/json"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

func mean(batches ...float64) risk.Estimate {
	return risk.Mean(batches, slices.Repeat([]int{1}, len(batches)))
}

func agree(x, y float64) bool { return math.Abs(x-y) <= 1e-9 }

// For a mean over equal batches, the jackknife error is the textbook s/√n.
func TestJackknifeOfAMean(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(2, 30).Draw(t, "batches")
		x := rapid.SliceOfN(rapid.Float64Range(-100, 100), n, n).Draw(t, "x")
		y := rapid.SliceOfN(rapid.Float64Range(-100, 100), n, n).Draw(t, "y")
		gaps := floats.AddScaledTo(make([]float64, n), x, -2, y)
		got := mean(x...).Sub(mean(y...).Scale(2))
		if want := stat.StdDev(gaps, nil) / math.Sqrt(float64(n)); !agree(got.Value, stat.Mean(gaps, nil)) || !agree(got.StdErr, want) {
			t.Fatalf("got %v, want %v ± %v", got, stat.Mean(gaps, nil), want)
		}
	})
}

func TestEstimateCases(t *testing.T) {
	two, three := mean(1, 3), mean(0, 3, 6) // errors of 1 and √3
	for name, c := range map[string]struct {
		got           risk.Estimate
		value, stderr float64
		batches       int
	}{
		"no scenario":      {risk.Mean(nil, nil), 0, 0, 0},
		"one batch":        {risk.Mean([]float64{6}, []int{3}), 2, 0, 0},
		"unequal batches":  {risk.Mean([]float64{2, 9}, []int{2, 3}), 2.2, 1, 2},
		"less itself":      {three.Sub(three), 0, 0, 3},
		"plus an exact":    {two.Add(risk.Estimate{Value: 5}), 7, 1, 2},
		"other scenarios":  {two.Add(three), 5, 2, 0},
		"without samples":  {risk.Estimate{StdErr: 3}.Add(risk.Estimate{StdErr: 4}), 0, 5, 0},
		"negative scaling": {two.Scale(-3), -6, 3, 2},
	} {
		if !agree(c.got.Value, c.value) || !agree(c.got.StdErr, c.stderr) || c.got.Batches() != c.batches {
			t.Errorf("%s: %v on %d batches, want %v ± %v on %d", name, c.got, c.got.Batches(), c.value, c.stderr, c.batches)
		}
	}
	if got := []float64{two.Sample(0), two.Sample(1), two.Sample(2), two.Sample(3)}; !slices.Equal(got, []float64{2, 3, 1, 2}) {
		t.Errorf("samples %v", got)
	}
	if two.Equal(mean(3, 1)) || !two.Equal(mean(1, 3)) {
		t.Error("Equal must compare sample for sample")
	}
	if text, err := json.Marshal(two); err != nil || string(text) != `{"value":2,"stderr":1}` {
		t.Errorf("JSON %s, error %v", text, err)
	}
}

func TestJackknifeTree(t *testing.T) {
	x := mean(1, 2, 6)
	node := func(name string, value float64, children ...risk.Node) risk.Node {
		return risk.Node{Name: name, Estimate: risk.Estimate{Value: value}, Net: &risk.Estimate{Value: -2 * value}, Children: children}
	}
	tree, err := risk.JackknifeTree(3, func(k int) (risk.Node, error) {
		return node("top", 0, node("deep", 0, node("x", 7)), node("x", x.Sample(k))), nil
	})
	nearest, _ := tree.Find("x")
	deep, _ := tree.Find("deep", "x")
	if err != nil || !nearest.Estimate.Equal(x) || !agree(nearest.Net.StdErr, 2*x.StdErr) || deep.Value != 7 || deep.StdErr != 0 {
		t.Errorf("nodes %v and %v, error %v; want %v and 7", nearest, deep, err, x)
	}
	if _, ok := tree.Find("x", "deep"); ok {
		t.Error("found a node above the one named first")
	}
	if _, err := risk.JackknifeTree(2, func(k int) (risk.Node, error) { return risk.Node{Children: make([]risk.Node, k)}, nil }); err == nil {
		t.Error("no error for trees of different shapes")
	}
}
