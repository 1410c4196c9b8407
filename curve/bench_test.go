package curve

import (
	"math"
	"testing"
)

// BenchmarkFit is the euro curve of 2025: 15 swaps, with and without the search for alpha.
func BenchmarkFit(b *testing.B) {
	for _, c := range []struct {
		name  string
		alpha float64
	}{{"search", 0}, {"fixed", 0.073632}} {
		r := euro2025()
		r.Alpha = c.alpha
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				must(r.Curve())
			}
		})
	}
}

// BenchmarkBuild is all six curves, read at 150 maturities.
func BenchmarkBuild(b *testing.B) {
	today := euro2025()
	today.VA = 14 * bp
	for name, r := range map[string]Recipe{"today": today, "2027": today.alternative(0, Review2027Shocks())} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				for _, c := range r.set().All() {
					Spots(c, 150)
				}
			}
		})
	}
}

// BenchmarkDiscount has one exponential as its floor.
func BenchmarkDiscount(b *testing.B) {
	curves := everyCurve()
	curves["floor"] = Func(func(t float64) float64 { return math.Exp(-0.03 * t) })
	for _, name := range []string{"floor", "table", "today basic", "2027 basic"} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			c := curves[name]
			for i := 0; b.Loop(); i++ {
				c.Discount(float64(i&63) + 0.5)
			}
		})
	}
}
