package ringfence

import (
	"fmt"
	"testing"
)

// BenchmarkAllocate sets the search beside the thesis's genetic algorithm, on the targets of
// the third split. The limit on cash is left out, as in the thesis.
func BenchmarkAllocate(b *testing.B) {
	for _, n := range []int{20, 94, 1000, 10_000} {
		for name, a := range map[string]Allocator{"search": Search{}, "genetic": Genetic{}} {
			b.Run(fmt.Sprintf("%s/%d", name, n), func(b *testing.B) {
				p := attractive(n, 1)
				p.MaxBook = nil
				var fit Fit
				for b.Loop() {
					_, fit = solve(b, a, p)
				}
				b.ReportMetric(fit.Distance, "J")
			})
		}
	}
}

// BenchmarkDivide runs a whole split of 10,000 lines, plain and at its most constrained.
func BenchmarkDivide(b *testing.B) {
	for _, c := range []struct {
		name          string
		ladder        Ladder
		extraDuration float64
		divisible     int
	}{
		{name: "plain"},
		{name: "ladders", ladder: Ladder{Canton: true, General: true}},
		{name: "out_of_reach", extraDuration: 8},
		{name: "all_at_once", ladder: Ladder{Canton: true, General: true}, extraDuration: 8, divisible: 3000},
	} {
		b.Run(c.name, func(b *testing.B) {
			pool, l, o := thesis(synthetic(10_000, 1)...)
			o.Split, o.Ladder, o.ExtraDuration = Attractiveness, c.ladder, c.extraDuration
			for i := range c.divisible {
				pool.Lines[i].Divisible = true
			}
			var r Result
			for b.Loop() {
				r = must(Divide(b.Context(), pool, l, o))
			}
			b.ReportMetric(r.Fit.Distance, "J")
			b.ReportMetric(r.Bound, "bound")
		})
	}
}

func BenchmarkBound(b *testing.B) {
	p := attractive(10_000, 1)
	for b.Loop() {
		must(p.Bound(b.Context()))
	}
}
