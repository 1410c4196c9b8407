package fuzzy_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/internal/reference"
)

func chen(law string) fuzzy.Chen { return fuzzy.Chen{Transferable: law == "after", MedianWealth: 3e5} }

// withOperators changes an engine to the operators that a column of the reference file names.
func withOperators(t tester, e *fuzzy.Engine, column string) *fuzzy.Engine {
	and := map[string]fuzzy.TNorm{"min": fuzzy.Minimum, "prod": fuzzy.AlgebraicProduct, "luka": fuzzy.BoundedDifference}
	or := map[string]fuzzy.SNorm{"max": fuzzy.Maximum, "sum": fuzzy.UnboundedSum, "bsum": fuzzy.BoundedSum, "probor": fuzzy.AlgebraicSum}
	methods := map[string]fuzzy.Defuzzifier{"centroid": fuzzy.Centroid, "bisector": fuzzy.Bisector,
		"mom": fuzzy.MeanOfMaximum, "som": fuzzy.SmallestOfMaximum, "lom": fuzzy.LargestOfMaximum}
	d, names := e.Definition(), strings.Split(column, "_")
	d.Blocks[0].Conjunction, d.Blocks[0].Implication = and[names[0]], and[names[1]]
	d.Output.Aggregation, d.Output.Defuzzifier = or[names[2]], methods[names[3]]
	return must(fuzzy.New(d))(t)
}

func inputsOf(row reference.Row) []float64 {
	return []float64{row.Float("spread_pct"), row.Float("oat_pct"), row.Float("seniority"), row.Float("age"), row.Float("wealth_eur")}
}

// percentRate calls a law on one scenario, with inputs and result in the units of Chen's engine.
func percentRate(law alm.LapseLaw, x []float64) (float64, error) {
	rate := make([]float64, 1)
	err := law.Rates(rate, x[3], x[2], []float64{x[0] / 100}, []float64{x[1] / 100}, x[4:])
	return 100 * rate[0], err
}

// testdata/README.md gives the origin of the values.
func TestReferenceUnderTwelveOperatorChoices(t *testing.T) {
	rows := reference.CSV(t, "testdata/chen-reference.csv")
	columns, checked := rows[0].Columns()[7:], 0
	for _, column := range columns {
		tolerance := 1e-3
		if strings.HasSuffix(column, "centroid") {
			tolerance = 2e-6
		}
		engines := map[string]*fuzzy.Engine{"before": withOperators(t, chenFile(t, "before"), column), "after": withOperators(t, chenFile(t, "after"), column)}
		for i, row := range rows {
			got, err := engines[row.Text("law")].Evaluate(inputsOf(row)...)
			switch row.Text(column) {
			case "":
				continue
			case "nan":
				if !errors.Is(err, fuzzy.ErrNoRule) {
					t.Errorf("%s, line %d: got %v, %v, want ErrNoRule", column, i+2, got, err)
				}
			default:
				within(t, fmt.Sprintf("%s, line %d", column, i+2), must(got, err)(t), row.Float(column), tolerance)
			}
			checked++
		}
	}
	if checked != 12*400-8 {
		t.Errorf("checked %d cells", checked)
	}
}

func TestEveryPathGivesTheRationalValues(t *testing.T) {
	for _, law := range []string{"before", "after"} {
		file, built := chenFile(t, law), must(chen(law).Engine())(t)
		general, adapted := file.General(), must(fuzzy.NewLapseLaw(file))(t)
		if !file.HasClosedForm() || !adapted.HasTable() {
			t.Error("the law misses its fast path")
		}
		for _, row := range reference.CSV(t, "testdata/chen-reference.csv") {
			if x, want := inputsOf(row), row.Float("exact"); row.Text("law") == law {
				within(t, "file", must(file.Evaluate(x...))(t), want, 1e-9)
				within(t, "built", must(built.Evaluate(x...))(t), want, 1e-9)
				within(t, "general", must(general.Evaluate(x...))(t), want, 1e-9)
				within(t, "adapter", must(percentRate(adapted, x))(t), want, 1e-9)
				within(t, "Chen", must(percentRate(chen(law), x))(t), want, 1e-9)
			}
		}
	}
}

func TestChenHasTheRulesOfTheReferenceFiles(t *testing.T) {
	rules := func(e *fuzzy.Engine) []string { return slices.Sorted(slices.Values(e.Definition().Blocks[0].Rules)) }
	for _, law := range []string{"before", "after"} {
		if got := rules(must(chen(law).Engine())(t)); len(got) != 180 || !slices.Equal(got, rules(chenFile(t, law))) {
			t.Errorf("%s: the rules differ", law)
		}
	}
}

// The outputs were computed apart from this code. The first two rows are the inputs of her
// examples, and the last three show that the law is not monotone.
func TestChenWorkedValues(t *testing.T) {
	for _, c := range [][]float64{
		{-2, 2.5, 12, 50, 1e6, 4.666667, 12.5},
		{-1.1, 2.5, 12, 65, 1e6, 4.164941, 7.564841},
		{-4, 2.2, 6, 58, 3e5, 4.776817, 4.776817},
		{-4, 2.2, 12, 58, 3e5, 11.794057, 12.5},
		{-4, 3.1, 12, 58, 3e5, 12.5, 23.175137},
		{-4, 2.2, 12, 58, 1e6, 12.5, 27.008436},
		{3.5, 2.2, 12, 58, 3e5, -2, -4.056595},
		{-2.5, 4, 12, 70, 3e5, 4.666667},
		{-2.25, 4, 12, 70, 3e5, 5.033333},
		{-2, 4, 12, 70, 3e5, 4.666667},
	} {
		for i, want := range c[5:] {
			within(t, fmt.Sprint(c), must(percentRate(fuzzy.Chen{Transferable: i == 1, MedianWealth: 3e5}, c[:5]))(t), want, 1e-6)
		}
	}
}

// The degrees and the fired rules are those of her table 4.3.
func TestChenSecondExample(t *testing.T) {
	e, x := must(chen("after").Engine())(t), []float64{-1.1, 2.5, 12, 65, 1e6}
	why, degrees := must(e.Explain(x...))(t), make(map[string]float64)
	for _, c := range why.Conditions {
		degrees[c.Condition] = c.Value
	}
	for _, r := range why.Rules {
		degrees[r.Term] = max(degrees[r.Term], r.Strength)
	}
	for name, want := range map[string]float64{"spread is weak_neg": 0.75, "spread is negligible": 0.25, "age is adult": 2.0 / 7, "age is retired": 5.0 / 7,
		"zero": 0.25, "pos": 5.0 / 7, "very_pos": 2.0 / 7} {
		within(t, name, degrees[name], want, 1e-12)
	}
	if len(why.Rules) != 4 || why.Output != must(e.Evaluate(x...))(t) {
		t.Errorf("got %v", why)
	}
	for column, want := range map[string]float64{"min_prod_max_centroid": 7.074575, "min_min_max_bisector": 6.260714,
		"min_min_max_som": 1.714286, "min_min_max_mom": 4.071429, "min_min_max_lom": 6.428571} {
		within(t, column, must(withOperators(t, e, column).Evaluate(x...))(t), want, 1e-6)
	}
}

func TestChenProperties(t *testing.T) {
	for _, law := range []string{"before", "after"} {
		if gaps := must(must(chen(law).Engine())(t).Gaps())(t); len(gaps) > 0 {
			t.Errorf("%s: got the gaps %v", law, gaps)
		}
	}
	reference.Check(t, func(t *rapid.T) {
		x := []float64{between(t, -8, 6), between(t, -2, 7), between(t, 0, 14), between(t, 50, 80), between(t, 0, 1.2e6)}
		before, after := must(percentRate(chen("before"), x))(t), must(percentRate(chen("after"), x))(t)
		within(t, "bounds", after, (28.703704-4.238096)/2, (28.703704+4.238096)/2)
		if x[2] <= 7 {
			within(t, "under 8 years", after, before, 0)
		}
		inCents := fuzzy.Chen{Transferable: true, MedianWealth: 3e7}
		within(t, "in cents", must(percentRate(inCents, append(x[:4:4], 100*x[4])))(t), after, 1e-9)
		x[0] = between(t, -1, 1)
		within(t, "neutral zone", math.Abs(must(percentRate(chen("before"), x))(t))+math.Abs(must(percentRate(chen("after"), x))(t)), 0, 0)
	})
}

func TestChenRefusesBadInput(t *testing.T) {
	law, one, nan := fuzzy.Chen{MedianWealth: 1}, []float64{0}, []float64{math.NaN()}
	dst := make([]float64, 1)
	fails(t, fuzzy.Chen{}.Rates(dst, 50, 9, one, one, one), "MedianWealth")
	fails(t, law.Rates(dst, 50, 9, nil, one, one), "0 gaps")
	fails(t, law.Rates(dst, math.NaN(), 9, one, one, one), "age is NaN")
	fails(t, law.Rates(dst, 50, math.NaN(), one, one, one), "seniority is NaN")
	fails(t, law.Rates(dst, 50, 9, nan, one, one), "spread is NaN")
	fails(t, law.Rates(dst, 50, 9, one, nan, one), "oat is NaN")
	fails(t, law.Rates(dst, 50, 9, one, one, nan), "wealth is NaN")
	_, err := fuzzy.Chen{MedianWealth: math.NaN()}.Engine()
	fails(t, err, "MedianWealth")
}

func TestChenAllocatesNothing(t *testing.T) {
	e := chenFile(t, "after")
	for name, e := range map[string]*fuzzy.Engine{"closed form": e, "general": e.General()} {
		if n := testing.AllocsPerRun(20, func() { _, _ = e.Evaluate(-1.1, 2.6, 7.5, 65, 7e5) }); n != 0 {
			t.Errorf("%s: %v allocations", name, n)
		}
	}
}
