package fuzzy_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/internal/reference"
)

// strength returns that of the engine's only rule, or 0.
func strength(t tester, d fuzzy.Definition, x ...float64) float64 {
	why, err := must(fuzzy.New(d))(t).Explain(x...)
	if errors.Is(err, fuzzy.ErrNoRule) {
		return 0
	}
	return must(why, err)(t).Rules[0].Strength
}

func TestShapesFollowTheirFormulas(t *testing.T) {
	d := must(read(small))(t).Definition()
	d.Blocks[0].Rules = d.Blocks[0].Rules[:1]
	reference.Check(t, func(t *rapid.T) {
		term := anyTerm(t, fuzzy.Sigmoid)
		term.Name = "lo"
		d.Inputs[0].Terms[0] = term
		for range 10 {
			x := between(t, 0, 10)
			want := degree(term, x)
			if p := term.Parameters; term.Shape == fuzzy.Discrete && x == p[2] && x == p[4] {
				want = max(want, degree(term, x+1e-15*(1+x))) // the higher side of a vertical edge
			}
			within(t, fmt.Sprint(term, " at ", x), strength(t, d, x), want, 1e-12)
		}
	})
}

// At x = 2.4 and z = 7.28, lo is 0.8 and hi is 0.64.
func TestNormsHedgesAndWeights(t *testing.T) {
	d := must(read(small))(t).Definition()
	d.Inputs = append(d.Inputs, d.Inputs[0])
	d.Inputs[1].Name = "z"
	for rule, want := range map[string][3]float64{ // under each pair of norms
		"x is lo and z is hi then y is A":              {0.64, 0.512, 0.44},
		"x is lo or z is hi then y is A":               {0.8, 0.928, 1},
		"x is lo and z is hi then y is A with 0.5":     {0.32, 0.256, 0.22},
		"x is lo or z is hi and x is hi then y is A":   {0.8, 0.8, 0.8},
		"(x is lo or z is hi) and x is hi then y is A": {0, 0, 0},
		"x is lo and(z is lo or z is hi)then y is A":   {0.64, 0.512, 0.44},
		"x is very lo then y is A":                     {0.64, 0.64, 0.64},
		"z is somewhat hi then y is A":                 {0.8, 0.8, 0.8},
		"x is not very lo then y is A":                 {0.36, 0.36, 0.36},
		"x is very not lo then y is A":                 {0.04, 0.04, 0.04},
		"x is any and z is hi then y is A":             {0.64, 0.64, 0.64},
	} {
		for i := range want {
			d.Blocks[0] = fuzzy.RuleBlock{Conjunction: tNorms[i], Disjunction: sNorms[i], Rules: []string{"if " + rule}}
			within(t, fmt.Sprint(rule, " under ", tNorms[i]), strength(t, d, 2.4, 7.28), want[i], 1e-12)
		}
	}
}

func TestOutputsInClosedForm(t *testing.T) {
	const c = "Triangle 5 10 10"
	sum := func(edits ...string) []string {
		return append(edits, "aggregation: Maximum", "aggregation: UnboundedSum")
	}
	for name, p := range map[string]struct {
		edits           []string
		want, tolerance float64
	}{
		"mean of a half-normal":       {firing("C@1", c, "Gaussian 0 1"), math.Sqrt(2 / math.Pi), 1e-12},
		"median of a half-normal":     {firing("C@1", c, "Gaussian 0 1", "Centroid", "Bisector"), math.Sqrt2 * math.Erfinv(0.5), 1e-12},
		"a narrow Gaussian":           {firing("C@1", c, "Gaussian 3.3 0.0001"), 3.3, 1e-12},
		"a Cauchy density":            {firing("C@1", c, "Bell 0 1 1"), math.Log(101) / 2 / math.Atan(10), 1e-12},
		"edge of a clipped Gaussian":  {firing("C@0.5", c, "Gaussian 5 1", "Centroid", "LargestOfMaximum"), 5 + math.Sqrt(2*math.Ln2), 1e-12},
		"edge of a clipped sigmoid":   {firing("C@0.75", c, "Sigmoid 5 2", "Centroid", "SmallestOfMaximum"), 5 + math.Log(3)/2, 1e-12},
		"peak between two Gaussians":  {firing("A@1 C@1", sum("Triangle 0 1 2", "Gaussian 4.1 1", c, "Gaussian 5 1", "Centroid", "MeanOfMaximum")...), 4.55, 1e-6},
		"two equal peaks of a sum":    {firing("A@1 C@1", sum("Triangle 0 1 2", "Gaussian 2 1", c, "Gaussian 6 1", "Centroid", "MeanOfMaximum")...), 4, 1e-6},
		"algebraic sum: 2u - u²":      {firing("C@1 C@1", c, "Ramp 0 10", "aggregation: Maximum", "aggregation: AlgebraicSum"), 6.25, 1e-13},
		"bounded sum: min(1, 2u)":     {firing("C@1 C@1", c, "Ramp 0 10", "aggregation: Maximum", "aggregation: BoundedSum"), 55.0 / 9, 1e-13},
		"bounded difference: u - 1/2": {firing("C@0.5", c, "Ramp 0 10", "implication: Minimum", "implication: BoundedDifference"), 25.0 / 3, 1e-13},
		"two conclusions":             {[]string{"y is A", "y is A and y is B"}, (1*1 + 4*6.5) / 5, 1e-13},
		"a disabled block":            {[]string{"RuleBlock:", "RuleBlock:\nenabled: false\nimplication: Minimum\nrule: if x is lo then y is B\nRuleBlock:"}, 1, 1e-13},
		"a disabled input":            {[]string{"lock-range: true", "enabled: false", "nan", "7"}, 7, 0},
		"a default kept in range":     {[]string{"lock-range: true", "enabled: false", "nan", "70\nlock-range: true"}, 10, 0},
	} {
		t.Run(name, func(t *testing.T) {
			within(t, "output", must(must(read(edited(t, small, p.edits...)))(t).Evaluate(0))(t), p.want, p.tolerance)
		})
	}
}

func TestEngineIsImmutable(t *testing.T) {
	d := must(read(small))(t).Definition()
	e := must(fuzzy.New(d))(t)
	want := written(t, e)
	d.Output.Terms[0].Parameters[1], d.Blocks[0].Rules[0] = 2, ""
	e.Definition().Inputs[0].Terms[0].Parameters[2] = 3
	if got := written(t, e); got != want {
		t.Errorf("the engine became\n%s", got)
	}
}

func TestBadDefinitionsAndCalls(t *testing.T) {
	e := must(read(edited(t, small, "lock-range: true", "")))(t)
	for want, edit := range map[string]func(*fuzzy.Definition){
		"0 inputs":          func(d *fuzzy.Definition) { *d = fuzzy.Definition{} },
		`shape: got "99"`:   func(d *fuzzy.Definition) { d.Inputs[0].Terms[0].Shape = 99 },
		"defuzzifier":       func(d *fuzzy.Definition) { d.Output.Defuzzifier = -1 },
		"disjunction":       func(d *fuzzy.Definition) { d.Blocks[0].Disjunction = fuzzy.UnboundedSum },
		"one line":          func(d *fuzzy.Definition) { d.Description = "a\nrule: if x is any then y is A" },
		"default of NaN":    func(d *fuzzy.Definition) { d.Output.Default = new(math.NaN()) },
		"rule 2 of block 1": func(d *fuzzy.Definition) { d.Blocks[0].Rules[1] = "" },
	} {
		d := e.Definition()
		edit(&d)
		_, err := fuzzy.New(d)
		fails(t, err, want)
	}
	for want, inputs := range map[string][]float64{"got 0 inputs, want 1: x": nil, "got 2 inputs": {1, 2}, "x is +Inf": {math.Inf(1)}} {
		_, err := e.Evaluate(inputs...)
		fails(t, err, want)
	}
	_, err := new(fuzzy.Engine).Evaluate()
	fails(t, err, "empty")
	fails(t, e.Definition().Blocks[0].Replace("if x is not lo then y is A"), "no rule has the condition")
}

func TestGaps(t *testing.T) {
	for want, edits := range map[string][]string{
		"[x in [4, 4]]": {"6 8 10 10", "4 8 10 10"},
		"[]":            {"6 8 10 10", "4 4 10 10"},
		"[x in (2, 6)]": {"0 0 2 4", "0 0 2 2", "6 8 10 10", "6 6 10 10"},
		"[x in (-inf, 0) x in [4, 6] x in (10, inf)]": {"range: 0 10", ""},
		"[everywhere]": {"is A", "is A with 0", "is B", "is B with 0"},
	} {
		if got := fmt.Sprint(must(must(read(edited(t, small, edits...)))(t).Gaps())(t)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}

	// Without one cell, the gap is where that cell alone fires: the tops of its five terms.
	d := chenFile(t, "after").Definition()
	d.Blocks[0].Rules = slices.Delete(d.Blocks[0].Rules, 0, 1)
	want := "[spread in [-6, -2.5] and oat in [-1, 0.75] and seniority in [0, 7] and age in [3, 60] and wealth in [0, 120000]]"
	if got := fmt.Sprint(must(must(fuzzy.New(d))(t).Gaps())(t)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	d.Blocks[0].Conjunction = fuzzy.BoundedDifference
	_, err := must(fuzzy.New(d))(t).Gaps()
	fails(t, err, "BoundedDifference")
}
