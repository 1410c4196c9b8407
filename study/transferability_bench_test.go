package study_test

import (
	"math"
	"testing"
	"time"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// A countingLaw counts the rates of a law that are not 0. It serves one worker.
type countingLaw struct {
	alm.LapseLaw
	active, all float64
}

func (c *countingLaw) Rates(dst []float64, age, seniority float64, gap, rate10, savings []float64) error {
	err := c.LapseLaw.Rates(dst, age, seniority, gap, rate10, savings)
	for _, rate := range dst {
		c.active, c.all = c.active+math.Ceil(math.Abs(rate)), c.all+1
	}
	return err
}

// BenchmarkFuzzyLaw values the sample, after a rise in rates of 200 bp, under the corridor and under
// Chen's law in turn, on one core. It also gives the share of cells in which her law is not 0.
func BenchmarkFuzzyLaw(b *testing.B) {
	book, err := study.Sensitivity{Swaps: 0.02}.Apply(b.Context(), savings(b, sample.Points, sample.Bonds), study.Settings{})
	if err != nil {
		b.Fatal(err)
	}
	c, err := book.Curve.Curve()
	if err != nil {
		b.Fatal(err)
	}
	_, chen, err := study.ChenLaws(&book.ALM)
	if err != nil {
		b.Fatal(err)
	}
	value := func(law alm.LapseLaw) time.Duration {
		book.ALM.LapseLaw = law
		model, err := alm.New(book.ALM, c, book.Generator, alm.Settings{Workers: 1})
		if err != nil {
			b.Fatal(err)
		}
		start := time.Now()
		if _, err := model.Value(b.Context(), []risk.Shock{{}}); err != nil {
			b.Fatal(err)
		}
		return time.Since(start)
	}
	counted := &countingLaw{LapseLaw: chen}
	value(counted)
	var corridor, fuzzy time.Duration
	for b.Loop() {
		corridor, fuzzy = corridor+value(alm.MeanCorridor()), fuzzy+value(chen)
	}
	b.ReportMetric(corridor.Seconds()/float64(b.N), "corridor-s")
	b.ReportMetric(fuzzy.Seconds()/float64(b.N), "fuzzy-s")
	b.ReportMetric(float64(fuzzy)/float64(corridor), "x-corridor")
	b.ReportMetric(100*counted.active/counted.all, "%active")
}
