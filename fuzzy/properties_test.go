package fuzzy_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/internal/reference"
)

// output returns what an engine gives, and false if no rule fires.
func output(t tester, e *fuzzy.Engine, x []float64) (float64, bool) {
	t.Helper()
	y, err := e.Evaluate(x...)
	if err != nil && !errors.Is(err, fuzzy.ErrNoRule) {
		t.Fatalf("%v", err)
	}
	return y, err == nil
}

func agree(t *rapid.T, a, b *fuzzy.Engine, tolerance float64) {
	for range 10 {
		x := anyInputs(t, a.Definition(), -1, 11)
		got, fired := output(t, a, x)
		want, should := output(t, b, x)
		if fired != should || !(math.Abs(got-want) <= tolerance) {
			t.Fatalf("at %v: got %v (fired: %v), want %v (%v), from\n%s", x, got, fired, want, should, written(t, a))
		}
	}
}

func TestFastPathEqualsGeneralPath(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		tabular := must(fuzzy.New(tabularLaw(t)))(t)
		if !tabular.HasClosedForm() {
			t.Fatalf("no closed form for\n%s", written(t, tabular))
		}
		agree(t, tabular, tabular.General(), 1e-11)

		// Any terms and rules: the closed form must be taken only where it holds.
		d := anyDefinition(t, fuzzy.Discrete)
		if pick(t, true, false) {
			d.Output.Aggregation, d.Output.Defuzzifier = fuzzy.Maximum, fuzzy.Centroid
		}
		other := must(fuzzy.New(d))(t)
		agree(t, other, other.General(), 1e-11)
	})
}

func TestWrittenEngineReadsBackTheSame(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		d := anyDefinition(t, lastShape)
		d.Name, d.Output.Description = pick(t, "", "loi de rachat"), pick(t, "", "taux : élevé")
		d.Output.Default, d.Output.Resolution, d.Inputs[0].Disabled = pick(t, nil, new(1.0/3)), pick(t, 0, 100), pick(t, false, false, true)
		e := must(fuzzy.New(d))(t)
		again := must(read(written(t, e)))(t)
		if diff := cmp.Diff(d, again.Definition()); diff != "" {
			t.Fatal(diff)
		}
		agree(t, e, again, 0)
	})
}

func TestGapsAreWhereNoRuleFires(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		d := anyDefinition(t, pick(t, fuzzy.Rectangle, fuzzy.Cosine, lastShape))
		for i := range d.Blocks {
			d.Blocks[i].Conjunction, d.Blocks[i].Implication = pick(t, fuzzy.Minimum, fuzzy.AlgebraicProduct, fuzzy.EinsteinProduct), fuzzy.Minimum
		}
		e := must(fuzzy.New(d))(t)
		gaps := must(e.Gaps())(t)
		for range 30 {
			x := anyInputs(t, d, 0, 10)
			outside := func(in fuzzy.Interval) bool {
				v := x[slices.IndexFunc(d.Inputs, func(v fuzzy.Variable) bool { return v.Name == in.Input })]
				return v < in.From || v > in.To || v == in.From && in.FromOpen || v == in.To && in.ToOpen
			}
			inGap := slices.ContainsFunc(gaps, func(g fuzzy.Gap) bool { return !slices.ContainsFunc(g, outside) })
			if _, fired := output(t, e, x); fired == inGap {
				t.Fatalf("at %v: fired is %v, and the gaps are %v, in\n%s", x, fired, gaps, written(t, e))
			}
		}
	})
}

// degree is the textbook formula of each shape.
func degree(term fuzzy.Term, x float64) (m float64) {
	edge := func(from, to float64) float64 {
		if math.IsInf(from, 0) {
			return 1
		}
		return min(max((x-from)/(to-from), 0), 1)
	}
	trapezoid := func(a, b, c, d float64) float64 {
		switch {
		case x < a || x > d:
			return 0
		case x < b:
			return edge(a, b)
		case x > c:
			return edge(d, c)
		}
		return 1
	}
	s := func(a, b float64) float64 {
		switch {
		case x <= a:
			return 0
		case x <= (a+b)/2:
			return 2 * math.Pow((x-a)/(b-a), 2)
		case x < b:
			return 1 - 2*math.Pow((x-b)/(b-a), 2)
		}
		return 1
	}
	gaussian := func(m, s float64) float64 { return math.Exp(-(x - m) * (x - m) / (2 * s * s)) }
	sigmoid := func(c, s float64) float64 { return 1 / (1 + math.Exp(-s*(x-c))) }
	switch p := term.Parameters; term.Shape {
	case fuzzy.Trapezoid:
		m = trapezoid(p[0], p[1], p[2], p[3])
	case fuzzy.Triangle:
		m = trapezoid(p[0], p[1], p[1], p[2])
	case fuzzy.Rectangle:
		m = trapezoid(p[0], p[0], p[1], p[1])
	case fuzzy.Ramp:
		m = edge(p[0], p[1])
	case fuzzy.Discrete:
		m = p[1]
		for i := 2; i < len(p) && x > p[i-2]; i += 2 {
			m = p[i-1] + (p[i+1]-p[i-1])*edge(p[i-2], p[i])
		}
	case fuzzy.Gaussian:
		m = gaussian(p[0], p[1])
	case fuzzy.Bell:
		m = 1 / (1 + math.Pow(math.Abs((x-p[0])/p[1]), 2*p[2]))
	case fuzzy.Sigmoid:
		m = sigmoid(p[0], p[1])
	case fuzzy.ZShape:
		m = 1 - s(p[0], p[1])
	case fuzzy.SShape:
		m = s(p[0], p[1])
	case fuzzy.PiShape:
		m = s(p[0], p[1]) * (1 - s(p[2], p[3]))
	case fuzzy.Cosine:
		if math.Abs(x-p[0]) < p[1]/2 {
			m = (1 + math.Cos(2*math.Pi*(x-p[0])/p[1])) / 2
		}
	case fuzzy.Concave:
		if m = 1; (x < p[1]) == (p[0] < p[1]) {
			m = (p[1] - p[0]) / (2*p[1] - p[0] - x)
		}
	case fuzzy.Spike:
		m = math.Exp(-math.Abs(10 / p[1] * (x - p[0])))
	case fuzzy.GaussianProduct:
		if m = 1; x < p[0] {
			m = gaussian(p[0], p[1])
		}
		if x > p[2] {
			m *= gaussian(p[2], p[3])
		}
	case fuzzy.SigmoidProduct:
		m = sigmoid(p[0], p[1]) * sigmoid(p[3], p[2])
	case fuzzy.SigmoidDifference:
		m = math.Abs(sigmoid(p[0], p[1]) - sigmoid(p[3], p[2]))
	}
	if term.Height > 0 {
		m *= term.Height
	}
	return m
}

// aggregated returns the set g of an explanation's rules, from the definitions of the operators.
func aggregated(d fuzzy.Definition, why fuzzy.Explanation) func(y float64) float64 {
	return func(y float64) (g float64) {
		for _, r := range why.Rules {
			m := degree(d.Output.Terms[r.Term[1]-'0'], y)
			f := [...]float64{min(r.Strength, m), r.Strength * m, max(0, r.Strength+m-1),
				r.Strength * m / (2 - (r.Strength + m - r.Strength*m))}[d.Blocks[r.Block].Implication]
			g = [...]float64{max(g, f), g + f - g*f, min(1, g+f), g + f, (g + f) / (1 + g*f)}[d.Output.Aggregation]
		}
		return g
	}
}

// The expected values come from a grid, which is off by a step at each vertical edge.
func TestDefuzzifiersAgreeWithAFineGrid(t *testing.T) {
	const steps, step = 20_000, 10.0 / 20_000
	reference.Check(t, func(t *rapid.T) {
		d := anyDefinition(t, pick(t, fuzzy.Discrete, fuzzy.Cosine, lastShape))
		x := anyInputs(t, d, 0, 10)
		why, err := must(fuzzy.New(d))(t).Explain(x...)
		g := aggregated(d, why)
		var area, moment, peak float64
		heights := make([]float64, steps)
		for i := range heights {
			y := (float64(i) + 0.5) * step
			heights[i] = g(y)
			area, moment, peak = area+heights[i]*step, moment+y*heights[i]*step, max(peak, heights[i])
		}
		if err != nil {
			within(t, "peak where no rule fires", peak, 0, 1e-12)
		}
		if peak < 1e-3 {
			return // too faint for the grid
		}
		by := func(method fuzzy.Defuzzifier) float64 {
			d.Output.Defuzzifier = method
			return must(must(fuzzy.New(d))(t).Evaluate(x...))(t)
		}
		slack := 2 * step * peak // in area
		within(t, "centroid", by(fuzzy.Centroid), moment/area, 10*slack/area)
		left := 0.0
		for _, h := range heights[:int(by(fuzzy.Bisector)/step)] {
			left += h * step
		}
		within(t, "area left of the bisector", left, area/2, 2*slack)

		first, mean, last := by(fuzzy.SmallestOfMaximum), by(fuzzy.MeanOfMaximum), by(fuzzy.LargestOfMaximum)
		near := func(y float64) float64 { return max(g(y-1e-9), g(y+1e-9)) }
		if min(near(first), near(last)) < peak*(1-1e-5) || mean < first-1e-9 || mean > last+1e-9 {
			t.Fatalf("maxima at %v, %v, %v of heights %v and %v, but the grid reaches %v", first, mean, last, near(first), near(last), peak)
		}
		if d.Output.Aggregation == fuzzy.AlgebraicSum || d.Output.Aggregation == fuzzy.EinsteinSum {
			return // close to 1, rounding shows the grid plateaus that are not there
		}
		var plateau, sum float64
		for i, h := range heights {
			if y := (float64(i) + 0.5) * step; h >= peak*(1-1e-14) && peak >= near(first)*(1-1e-14) {
				plateau, sum = plateau+step, sum+y*step
				within(t, "a maximum of the grid", y, (first+last)/2, (last-first)/2+10*step)
			}
		}
		if plateau > 0.1 {
			within(t, "mean of maxima", mean, sum/plateau, 40*step/plateau)
		}
	})
}
