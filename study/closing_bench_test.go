package study_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func BenchmarkClose(b *testing.B) {
	book := savings(b, sample.Points, sample.Bonds)
	b.ReportAllocs()
	for b.Loop() {
		closing(b, book, study.Settings{})
	}
}

// BenchmarkRatioError compares the standard error that a closing reports with the spread
// of the ratio over seeds 0 to 19, all in points.
func BenchmarkRatioError(b *testing.B) {
	book := savings(b, sample.Points, sample.Bonds)
	ratios, errs := make([]float64, 20), make([]float64, 20)
	for b.Loop() {
		for seed := range ratios {
			r := closing(b, book, study.Settings{Sampling: esg.Sampling{Seed: uint64(seed)}}).Ratio
			ratios[seed], errs[seed] = 100*r.Value, 100*r.StdErr
		}
	}
	b.ReportMetric(stat.Mean(ratios, nil), "mean-ratio")
	b.ReportMetric(stat.StdDev(ratios, nil), "spread")
	b.ReportMetric(stat.Mean(errs, nil), "mean-error")
	b.ReportMetric(slices.Max(errs), "largest-error")
}
