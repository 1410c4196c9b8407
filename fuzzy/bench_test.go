package fuzzy_test

import (
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/internal/reference"
)

// evaluateAll times one evaluation, in turn on the inputs of the reference file.
// Most of them lie on ramps, where several rules fire.
func evaluateAll(b *testing.B, e *fuzzy.Engine) {
	var inputs [][]float64
	for _, row := range reference.CSV(b, "testdata/chen-reference.csv") {
		if row.Text("law") == "after" {
			inputs = append(inputs, inputsOf(row))
		}
	}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		if i == len(inputs) {
			i = 0
		}
		if _, err := e.Evaluate(inputs[i]...); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkEvaluate is what bench/fuzzylite/run sets against FuzzyLite.
func BenchmarkEvaluate(b *testing.B) { evaluateAll(b, chenFile(b, "after")) }

// BenchmarkOperators times operators that have no closed form.
func BenchmarkOperators(b *testing.B) {
	for _, column := range []string{"min_min_max_bisector", "min_min_max_mom", "prod_prod_sum_centroid", "prod_prod_probor_centroid"} {
		b.Run(column, func(b *testing.B) { evaluateAll(b, withOperators(b, chenFile(b, "after"), column)) })
	}
}

// BenchmarkRates times one call on 16 scenarios, all outside the neutral zone.
func BenchmarkRates(b *testing.B) {
	var dst, gap, rate10, savings [16]float64
	for j := range dst {
		x := float64(j)
		gap[j], rate10[j], savings[j] = -0.011-0.002*x, 0.025+0.002*x, 1e5+1e4*x
	}
	run := func(name string, law alm.LapseLaw) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if err := law.Rates(dst[:], 58, 12, gap[:], rate10[:], savings[:]); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	run("corridor", alm.MeanCorridor())
	run("chen", chen("after"))
	run("bisector", must(fuzzy.NewLapseLaw(withOperators(b, chenFile(b, "after"), "min_min_max_bisector")))(b))
}

func BenchmarkReadFLL(b *testing.B) {
	text := written(b, chenFile(b, "after"))
	for b.Loop() {
		must(fuzzy.ReadFLL(strings.NewReader(text)))(b)
	}
}
