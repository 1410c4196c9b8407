package fuzzy_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/solvency/solvency/fuzzy"
)

// These are faults that users of fuzzy libraries report, or that FuzzyLite 6.0 shows. Expected
// values are integrals of triangles and trapezoids, worked apart from this code.

// firing returns the small engine with rules that always fire: "A@0.5" is term A at strength 0.5.
func firing(sets string, edits ...string) []string {
	var rules strings.Builder
	for set := range strings.FieldsSeq(sets) {
		term, strength, _ := strings.Cut(set, "@")
		fmt.Fprintf(&rules, "rule: if x is any then y is %s with %s\n", term, strength)
	}
	return append(edits, "  rule: if x is lo then y is A\n  rule: if x is hi then y is B\n", rules.String())
}

func TestPitfallsOfInference(t *testing.T) {
	const b, c = "Trapezoid 4 5 8 9", "Triangle 5 10 10"
	negative := func(method string) []string {
		return firing("A@0.5", "range: 0 10\n  agg", "range: -6 0\n  agg", "Triangle 0 1 2", "Triangle -5 -3 -1", b, "Ramp -1 0", c, "Ramp -1 0", "Centroid", method)
	}
	only := func(rule string) []string {
		return []string{"if x is lo then y is A", rule, "rule: if x is hi then y is B", ""}
	}
	for name, p := range map[string]struct {
		edits   []string
		x, want float64
	}{
		"01 the default when no rule fires":  {[]string{"default: nan", "default: 7"}, 5, 7},
		"02 out of range, clamped":           {nil, 12, 6.5},
		"04 left shoulder's edge":            {nil, 0, 1},
		"04 right shoulder's edge":           {nil, 10, 6.5},
		"05 weaker rule last":                {firing("C@0.8 C@0.3"), 0, 8.2777778},
		"05 weaker rule first":               {firing("C@0.3 C@0.8"), 0, 8.2777778},
		"06 a sum keeps each rule":           {firing("C@0.8 C@0.3", "aggregation: Maximum", "aggregation: UnboundedSum"), 0, 8.1303855},
		"07 overlap counted once":            {firing("B@1 C@1"), 0, 7.1433692},
		"07 and twice by a sum":              {firing("B@1 C@1", "aggregation: Maximum", "aggregation: UnboundedSum"), 0, 7.2051282},
		"08 the range's end is not reached":  {firing("C@1"), 0, 8.3333333},
		"09 a term sticks out":               {firing("C@1", c, "Triangle 8 10 12"), 0, 9.3333333},
		"10 a narrow term":                   {firing("C@1", c, "Triangle 3 3.02 3.04"), 0, 3.02},
		"11 a tiny strength":                 {nil, 3.9999999, 1},
		"11 a strength near underflow":       {firing("A@1e-300", "Centroid", "Bisector"), 0, 1},
		"12 bisector on a slope":             {firing("C@1", "Centroid", "Bisector"), 0, 8.5355339},
		"12 bisector in a gap":               {firing("A@1 C@1", "Centroid", "Bisector", c, "Triangle 6 7 8"), 0, 4},
		"13 two plateaus":                    {firing("A@0.5 B@0.5", "Centroid", "MeanOfMaximum"), 0, 5.4},
		"13 two isolated peaks":              {firing("A@1 C@1", "Centroid", "MeanOfMaximum"), 0, 5.5},
		"14 an isolated peak is smallest":    {firing("A@1 B@1", "Centroid", "SmallestOfMaximum"), 0, 1},
		"14 and has no weight in the mean":   {firing("A@1 B@1", "Centroid", "MeanOfMaximum"), 0, 6.5},
		"14 largest":                         {firing("A@1 B@1", "Centroid", "LargestOfMaximum"), 0, 8},
		"15 smallest of negative maxima":     {negative("SmallestOfMaximum"), 0, -4},
		"15 largest of negative maxima":      {negative("LargestOfMaximum"), 0, -2},
		"17 and binds tighter than or":       {only("if x is lo or x is hi and x is hi then y is C"), 3, 8.0555556},
		"17 not, doubled brackets, a weight": {only("if ((x is not lo)) then y is C with 0.5"), 3, 7.7976190},
	} {
		t.Run(name, func(t *testing.T) {
			within(t, "output", must(must(read(edited(t, small, p.edits...)))(t).Evaluate(p.x))(t), p.want, 1e-7)
		})
	}
}

func noRule(t *testing.T, e *fuzzy.Engine, x float64) {
	t.Helper()
	if y, err := e.Evaluate(x); !errors.Is(err, fuzzy.ErrNoRule) || !strings.Contains(err.Error(), fmt.Sprint("x = ", x)) {
		t.Errorf("x = %v: got %v, %v, want ErrNoRule", x, y, err)
	}
}

func TestPitfallsOfInputsAndFiles(t *testing.T) {
	e := must(read(small))(t)
	refused := func(t *testing.T, old, new string, parts ...string) {
		_, err := read(edited(t, small, old, new))
		fails(t, err, parts...)
	}
	t.Run("01 no rule fires", func(t *testing.T) {
		noRule(t, e, 5)
		noRule(t, e, 4)
		if got := fmt.Sprint(must(e.Gaps())(t)); got != "[x in [4, 6]]" {
			t.Errorf("got the gaps %s", got)
		}
	})
	t.Run("02 out of range, not clamped", func(t *testing.T) {
		noRule(t, must(read(edited(t, small, "lock-range: true", "")))(t), 12)
	})
	t.Run("03 NaN is an error even with a default", func(t *testing.T) {
		_, err := must(read(edited(t, small, "default: nan", "default: 7")))(t).Evaluate(math.NaN())
		fails(t, err, "input x is NaN")
	})
	t.Run("16 a singleton has no area", func(t *testing.T) {
		refused(t, "Triangle 5 10 10", "Triangle 3 3 3", "line 14:", "no area")
	})
	t.Run("18 a bad definition does not load", func(t *testing.T) {
		refused(t, "Triangle 0 1 2", "Triangle 3 1 2", "line 12:", "never decrease")
		refused(t, "x is lo", "x is low", "line 19:", `"low"`, "lo, hi")
		refused(t, "4 5 8 9", "4 5 7,5 9", "line 13:", `"7,5"`)
	})
	t.Run("19 no state between calls", func(t *testing.T) {
		within(t, "first call", must(e.Evaluate(0))(t), 1, 1e-12)
		noRule(t, e, 5)
	})
	t.Run("20 export keeps every digit", func(t *testing.T) {
		law := must(chen("after").Engine())(t)
		again := must(read(written(t, law)))(t)
		within(t, "knot", again.Definition().Inputs[0].Terms[1].Parameters[2], -17.0/15, 0)
		within(t, "output", must(again.Evaluate(-1.1, 2.5, 12, 65, 1e6))(t), must(law.Evaluate(-1.1, 2.5, 12, 65, 1e6))(t), 0)
	})
}
