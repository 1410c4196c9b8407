package fuzzy_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/solvency/solvency/fuzzy"
)

// twoOutputs has a rule for both outputs, rules for each, and rules for z that depend on y.
const twoOutputs = `Engine: two
InputVariable: x
  range: 0 10
  term: lo ZShape 1 7
  term: mid Cosine 5 6
  term: hi SShape 3 9
OutputVariable: y
  range: 0 10
  aggregation: Maximum
  defuzzifier: Centroid 200000
  term: A PiShape 0 1 2 5
  term: B Cosine 7 4
OutputVariable: z
  range: 0 20
  aggregation: Maximum
  defuzzifier: Centroid 200000
  term: A ZShape 2 8
  term: B Triangle 5 10 15
  term: C SShape 12 18
RuleBlock:
  conjunction: Minimum
  disjunction: Maximum
  implication: Minimum
  rule: if x is lo then y is A and z is B
  rule: if x is mid and x is not hi then y is B
  rule: if x is hi then y is B
  rule: if y is B and x is very mid then z is C with 0.8
  rule: if y is A then z is A
`

func readOutput(text, name string) (*fuzzy.Engine, error) {
	return fuzzy.ReadFLLOutput(strings.NewReader(text), name)
}

// Expected values are those of FuzzyLite 6.0 on the same text, at x = 2, 4.5 and 7.5.
func TestEachOutputAgreesWithFuzzyLite(t *testing.T) {
	einstein := strings.NewReplacer("Minimum", "EinsteinProduct", "Maximum", "EinsteinSum", "very", "extremely")
	others := strings.NewReplacer("ZShape 1 7", "Concave 4 1", "Cosine 5 6", "Spike 5 20", "SShape 3 9", "GaussianProduct 8 2 7 1",
		"PiShape 0 1 2 5", "SigmoidDifference 1 2 5 4", "Cosine 7 4", "SigmoidProduct 6 3 -1 8",
		"ZShape 2 8", "Spike 4 15", "Triangle 5 10 15", "GaussianProduct 9 1 11 2", "SShape 12 18", "Concave 15 18")
	for _, c := range []struct {
		text string
		y, z [3]float64
	}{
		{twoOutputs, [3]float64{2.06765328, 5.03375683, 7.00000000}, [3]float64{6.40018901, 11.52458813, 16.08450376}},
		{einstein.Replace(twoOutputs), [3]float64{2.04970721, 5.17053131, 7.00000000}, [3]float64{6.29681321, 11.88936626, 17.57963617}},
		{others.Replace(twoOutputs), [3]float64{3.85152671, 4.98479069, 5.35610714}, [3]float64{8.59767503, 11.02362112, 8.66895733}},
	} {
		for name, want := range map[string][3]float64{"y": c.y, "z": c.z} {
			e := must(readOutput(c.text, name))(t)
			again := must(read(written(t, e)))(t)
			for i, x := range []float64{2, 4.5, 7.5} {
				got := must(e.Evaluate(x))(t)
				within(t, fmt.Sprint(name, " at ", x), got, want[i], 1e-7)
				within(t, "once written", must(again.Evaluate(x))(t), got, 0)
			}
		}
	}
}

func TestFaultsOfSeveralOutputs(t *testing.T) {
	_, err := read(twoOutputs)
	if fails(t, err, "line 13: ", `"y" or "z"`); !errors.Is(err, fuzzy.ErrSeveralOutputs) {
		t.Errorf("got %v, want ErrSeveralOutputs", err)
	}
	_, err = readOutput(twoOutputs, "w")
	fails(t, err, `no OutputVariable "w": it has y, z`)
	for _, c := range []struct {
		old, new string
		line     int
		cause    string
	}{
		{"OutputVariable: y", "OutputVariable: z", 13, "used twice"},
		{"OutputVariable: y", "OutputVariable: x", 7, "used twice"},
		{"and z is B", "and zz is B", 24, `got "zz"`},
		{"then y is A and", "then y is C and", 24, "a term of y"},
		{"then y is A and z", "then y is A z", 24, "a term of y"},
		{"if y is A", "if y is not A", 28, "no hedge"},
		{"if y is A", "if z is B", 28, "cannot be in a condition"},
		{"then y is A and", "then", 28, "no enabled rule above"},
		{"is hi then y is B", "is hi then y is B with 0.5", 27, "line 26 leads to it: want no weight"},
		{"aggregation: Maximum", "aggregation: BoundedSum", 27, "this block's disjunction"},
		{"  rule: if y is B", "RuleBlock:\nconjunction: AlgebraicProduct\nrule: if y is B", 29, "the same operators"},
		{"  conjunction: Minimum", "", 20, "no conjunction"},
		{"  rule: if y is B", strings.Repeat("rule: if y is B or y is B then y is B\n", 30) + "rule: if y is B", 57, "more than 1048576 words"},
	} {
		_, err := readOutput(edited(t, twoOutputs, c.old, c.new), "z")
		fails(t, err, fmt.Sprintf("line %d: ", c.line), c.cause)
	}
}

func TestAnotherOutputMayBeOfAnyKind(t *testing.T) {
	sugeno := small + "OutputVariable: w\ndefuzzifier: WeightedAverage\nterm: k Constant 3\nRuleBlock:\nrule: if x is lo then w is k\n"
	within(t, "y", must(must(readOutput(sugeno, "y"))(t).Evaluate(0))(t), 1, 1e-12)
}

func TestATermMayBeCalledExtremely(t *testing.T) {
	e := must(read(edited(t, small, "term: lo", "term: extremely", "is lo", "is extremely extremely")))(t)
	within(t, "2 × 0.25²", must(e.Explain(3.5))(t).Conditions[0].Value, 0.125, 1e-15)
}

// Two S-shaped edges that end on the same knot leave it uncovered, as two straight ones do.
func TestGapsOfEasedShapes(t *testing.T) {
	for shapes, want := range map[[2]string]string{
		{"ZShape 2 5", "SShape 5 8"}:      "[x in [5, 5]]",
		{"ZShape 2 5", "SShape 4 8"}:      "[]",
		{"Cosine 1 4", "PiShape 4 5 6 9"}: "[x in [3, 4] x in [9, 10]]",
	} {
		e := must(read(edited(t, small, "Trapezoid 0 0 2 4", shapes[0], "Trapezoid 6 8 10 10", shapes[1])))(t)
		if got := fmt.Sprint(must(e.Gaps())(t)); got != want {
			t.Errorf("%v: got %s, want %s", shapes, got, want)
		}
	}
}

func ExampleReadFLLOutput() {
	const file = `
InputVariable: spread
  range: -6 4
  term: poor ZShape -3 -1
OutputVariable: surrenders
  range: 0 30
  aggregation: Maximum
  defuzzifier: Centroid
  term: many Cosine 20 10
OutputVariable: transfers
  range: 0 10
  aggregation: Maximum
  defuzzifier: Centroid
  term: some PiShape 1 2 4 5
RuleBlock:
  implication: Minimum
  rule: if spread is poor then surrenders is many and transfers is some
`
	engine, err := fuzzy.ReadFLLOutput(strings.NewReader(file), "transfers")
	if err != nil {
		fmt.Println(err)
		return
	}
	rate, err := engine.Evaluate(-2.5)
	fmt.Printf("%.2f %v\n", rate, err)
	// Output: 3.00 <nil>
}
