package fuzzy_test

import (
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/fuzzy"
)

// BenchmarkRates times one call on 16 scenarios, all outside the neutral zone.
func BenchmarkRates(b *testing.B) {
	var dst, gap, rate10, savings [16]float64
	for j := range dst {
		x := float64(j)
		gap[j], rate10[j], savings[j] = -0.011-0.002*x, 0.025+0.002*x, 2e5+1e4*x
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
	run("chen", fuzzy.Chen{Transferable: true, MedianWealth: 3e5})
}
