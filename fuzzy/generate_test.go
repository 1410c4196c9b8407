package fuzzy_test

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/fuzzy"
)

func pick[T any](t *rapid.T, choices ...T) T { return rapid.SampledFrom(choices).Draw(t, "choice") }

func count(t *rapid.T, lo, hi int) int { return rapid.IntRange(lo, hi).Draw(t, "count") }

// between draws from a coarse grid, which makes ties and hits knots, or from a fine one.
func between(t *rapid.T, lo, hi float64) float64 {
	steps := pick(t, 20, 9973)
	return lo + (hi-lo)*float64(count(t, 0, steps)*7919%(steps+1))/float64(steps)
}

func sorted(t *rapid.T, n int, lo, hi float64) []float64 {
	xs := make([]float64, n)
	for i := range xs {
		xs[i] = between(t, lo, hi)
	}
	slices.Sort(xs)
	return xs
}

const lastShape = fuzzy.SigmoidDifference

// anyTerm has an area between 0 and 10, and may stick out.
func anyTerm(t *rapid.T, last fuzzy.Shape) fuzzy.Term {
	term := fuzzy.Term{Shape: fuzzy.Shape(count(t, 0, int(last))), Height: pick(t, 0, 0, 0, 0.6)}
	a := between(t, -1, 9)
	d := max(a, 0) + between(t, 0.5, 5.5)
	inside, centre := sorted(t, 2, a, d), between(t, 0, 10)
	b, c := inside[0], min(inside[1], d)
	b = min(b, c)
	term.Parameters = [][]float64{
		fuzzy.Trapezoid:         {pick(t, a, a, a, math.Inf(-1)), b, c, pick(t, d, d, d, math.Inf(1))},
		fuzzy.Triangle:          {a, b, d},
		fuzzy.Rectangle:         {a, d},
		fuzzy.Ramp:              pick(t, []float64{a, d}, []float64{d, a}),
		fuzzy.Discrete:          {a - 1, pick(t, 0, 0.3), b, 0.9, c, between(t, 0.1, 1), d + 1, pick(t, 0, 1.0)},
		fuzzy.Gaussian:          {centre, (d - a) / 2},
		fuzzy.Bell:              {centre, (d - a) / 2, pick(t, 1, 2.0)},
		fuzzy.Sigmoid:           {centre, pick(t, -1, 0.5, 2)},
		fuzzy.ZShape:            {max(b, 0.25), d},
		fuzzy.SShape:            {a, min(c, 9.5)},
		fuzzy.PiShape:           {a, b, c, d},
		fuzzy.Cosine:            {centre, d - a},
		fuzzy.Concave:           pick(t, []float64{a, d}, []float64{d, a}),
		fuzzy.Spike:             {centre, 5 * (d - a)},
		fuzzy.GaussianProduct:   {centre, (d - a) / 2, b, pick(t, 1, 3.0)},
		fuzzy.SigmoidProduct:    {a, pick(t, -1, 0.5, 2), pick(t, -2, 1.0), d},
		fuzzy.SigmoidDifference: {a, pick(t, -1, 0.5, 2), pick(t, -2, 0.5, 1), d},
	}[term.Shape]
	return term
}

// anyVariable ranges from 0 to 10.
func anyVariable(t *rapid.T, name string, last fuzzy.Shape) fuzzy.Variable {
	v := fuzzy.Variable{Name: name, Max: 10, Clamp: pick(t, true, false)}
	for i := range count(t, 1, 4) {
		v.Terms = append(v.Terms, anyTerm(t, last))
		v.Terms[i].Name = fmt.Sprint("t", i)
	}
	return v
}

// tiledOutput has trapezoids that share an edge or stand apart, in any order.
func tiledOutput(t *rapid.T) fuzzy.Output {
	v := fuzzy.Variable{Name: "y", Min: between(t, -9, 0)}
	a := v.Min
	b := a + pick(t, 0, 1.0)
	for i := range count(t, 1, 6) {
		c := b + between(t, 0, 3)
		d := c + between(t, 0, 3)
		if d == a {
			d++
		}
		v.Terms, v.Max = append(v.Terms, fuzzy.Term{Name: fmt.Sprint("t", i), Parameters: []float64{a, b, c, d}}), d+2
		if a, b = c, d; pick(t, false, false, true) {
			a = d + between(t, 0, 1)
			b = a + between(t, 0, 1)
		}
	}
	v.Terms = rapid.Permutation(v.Terms).Draw(t, "order")
	return fuzzy.Output{Variable: v}
}

func anyCondition(t *rapid.T, v fuzzy.Variable) string {
	return v.Name + " is " + pick(t, "", "", "", "", "not ", "very ", "somewhat ", "not very ", "extremely ") + pick(t, v.Terms...).Name
}

func anyClause(t *rapid.T, inputs []fuzzy.Variable, depth int) string {
	if depth == 0 || pick(t, true, false, false) {
		return anyCondition(t, pick(t, inputs...))
	}
	return fmt.Sprintf(pick(t, "%s and %s", "%s or %s", "(%s and %s)", "(%s or %s)"), anyClause(t, inputs, depth-1), anyClause(t, inputs, depth-1))
}

// conjunction has at most one condition on each input.
func conjunction(t *rapid.T, inputs []fuzzy.Variable) string {
	var conditions []string
	for _, v := range rapid.Permutation(inputs).Draw(t, "order")[:count(t, 1, len(inputs))] {
		conditions = append(conditions, anyCondition(t, v))
	}
	return strings.Join(conditions, " and ")
}

func conclusion(t *rapid.T, out fuzzy.Output) string {
	return " then y is " + pick(t, out.Terms...).Name + pick(t, "", "", " with 0.5", " with 0.83")
}

var (
	tNorms = []fuzzy.TNorm{fuzzy.Minimum, fuzzy.AlgebraicProduct, fuzzy.BoundedDifference, fuzzy.EinsteinProduct}
	sNorms = []fuzzy.SNorm{fuzzy.Maximum, fuzzy.AlgebraicSum, fuzzy.BoundedSum, fuzzy.EinsteinSum, fuzzy.UnboundedSum}
)

// anyDefinition draws every operator, and shapes up to the last given.
func anyDefinition(t *rapid.T, last fuzzy.Shape) fuzzy.Definition {
	d := fuzzy.Definition{Output: fuzzy.Output{Variable: anyVariable(t, "y", last), Aggregation: pick(t, sNorms...), Defuzzifier: fuzzy.Defuzzifier(count(t, 0, 4))}}
	for _, name := range []string{"age", "savings"}[:count(t, 1, 2)] {
		d.Inputs = append(d.Inputs, anyVariable(t, name, last))
	}
	for range count(t, 1, 2) {
		b := fuzzy.RuleBlock{Conjunction: pick(t, tNorms...), Disjunction: pick(t, sNorms[:4]...), Implication: pick(t, tNorms...)}
		for range count(t, 1, 6) {
			b.Rules = append(b.Rules, "if "+anyClause(t, d.Inputs, 2)+conclusion(t, d.Output))
		}
		d.Blocks = append(d.Blocks, b)
	}
	return d
}

var lawInputs = []string{"gap", "rate10", "savings", "age", "seniority"}

// tabularLaw draws a lapse law that the fast paths can take.
func tabularLaw(t *rapid.T) fuzzy.Definition {
	d := fuzzy.Definition{Output: tiledOutput(t)}
	for _, name := range rapid.Permutation(lawInputs).Draw(t, "inputs")[:count(t, 1, 5)] {
		d.Inputs = append(d.Inputs, anyVariable(t, name, pick(t, fuzzy.Ramp, fuzzy.Ramp, lastShape)))
	}
	b := fuzzy.RuleBlock{Conjunction: pick(t, tNorms[:2]...), Implication: pick(t, tNorms[:2]...)}
	for range pick(t, 1, 5, 20, 64, 70) {
		b.Rules = append(b.Rules, "if "+conjunction(t, d.Inputs)+conclusion(t, d.Output))
	}
	d.Blocks = []fuzzy.RuleBlock{b}
	return d
}

func anyInputs(t *rapid.T, d fuzzy.Definition, lo, hi float64) []float64 {
	x := make([]float64, len(d.Inputs))
	for i := range x {
		x[i] = between(t, lo, hi)
	}
	return x
}
