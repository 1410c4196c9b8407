package study_test

import (
	"fmt"
	"math"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// BenchmarkPrecision closes the sample to a quarter of a point on each of 40 seeds, and on 4,096 plain scenarios on the first 8.
// It gives the time as a share of what plain scenarios would take to the same error, which falls as their root,
// and the spread of the ratio over the seeds as a multiple of the mean error reported.
func BenchmarkPrecision(b *testing.B) {
	const target, seeds, plainSeeds = 0.0025, 40, 8
	for _, points := range []int{30, sample.Points} {
		b.Run(fmt.Sprint("points=", points), func(b *testing.B) {
			book := savings(b, points, min(points, sample.Bonds))
			var ratios, errs, scenarios []float64
			var refined, plain time.Duration
			var plainVariance float64
			for b.Loop() {
				ratios, errs, scenarios, refined, plain, plainVariance = nil, nil, nil, 0, 0, 0
				for seed := range uint64(seeds) {
					start := time.Now()
					c := closing(b, book, study.Settings{Precision: target, Sampling: esg.Sampling{Seed: seed}})
					refined += time.Since(start) / seeds
					ratios, errs, scenarios = append(ratios, c.Ratio.Value), append(errs, c.Ratio.StdErr), append(scenarios, float64(c.Scenarios))
					if seed < plainSeeds {
						start = time.Now()
						c = closing(b, book, study.Settings{Sampling: esg.Sampling{Seed: seed, Scenarios: 4096}})
						plain += time.Since(start) / plainSeeds
						plainVariance += math.Pow(c.Ratio.StdErr, 2) / plainSeeds
					}
				}
			}
			b.ReportMetric(refined.Seconds()/(plain.Seconds()*plainVariance/target/target), "x-more-scenarios")
			b.ReportMetric(stat.StdDev(ratios, nil)/stat.Mean(errs, nil), "spread/error")
			b.ReportMetric(100*stat.Mean(ratios, nil), "mean-ratio")
			b.ReportMetric(100*math.Sqrt(plainVariance), "plain-error")
			b.ReportMetric(stat.Mean(scenarios, nil), "scenarios")
		})
	}
}
