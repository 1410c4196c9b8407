package esg

import "testing"

// BenchmarkPeer does the work of bench/quantlib/peer.cpp.
func BenchmarkPeer(b *testing.B) {
	for _, method := range []Method{Sobol, Plain} {
		b.Run("Paths/"+string(method), func(b *testing.B) {
			g := Generator{Rates: HullWhite{0.03, 0.008}, Sampling: Sampling{Method: method}}
			reader := must(g.Open(Request{Curve: flat3, Years: 50, Maturities: 1}))
			for n := 0; b.Loop(); n++ {
				must(reader.Read(n/4%16, n%4*Width))
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*Width*50), "ns/step")
		})
	}
	c := Calibration{Curve: flat3}
	for _, expiry := range []int{1, 2, 5, 10, 15, 20} {
		for _, tenor := range []int{2, 5, 10, 20} {
			c.Quotes = append(c.Quotes, SwaptionQuote{Expiry: expiry, Tenor: tenor, Volatility: 0.0078 - 0.00006*float64(expiry) - 0.00005*float64(tenor)})
		}
	}
	b.Run("Calibrate/HullWhite", func(b *testing.B) {
		var m HullWhite
		for b.Loop() {
			m, _ = fitted(c.HullWhite(b.Context()))
		}
		b.ReportMetric(m.Reversion*1e4, "bp-reversion")
		b.ReportMetric(m.Volatility*1e4, "bp-volatility")
	})
}

// Its bytes per operation must be the same for every count.
func BenchmarkExport(b *testing.B) {
	for name, scenarios := range map[string]int{"100": 100, "10000": 10000} {
		b.Run(name, func(b *testing.B) {
			g, r := usual(), usualRequest(b)
			g.Sampling.Scenarios = scenarios
			must(g.Open(r)) // fills the shared tables
			b.ReportAllocs()
			for b.Loop() {
				must(0, Export(b.Context(), g, r, func(int, int, Variable, float64) error { return nil }))
			}
		})
	}
}
