package alm

// A BlendedRate is an [ExpectedRate] that mixes habit and the market:
//
//	expected(t) = Memory served(t-1) + (1 - Memory) rate10(t)
//
// where served is the fund's mean net rate and rate10 the 10-year zero rate. At
// dates 0 and 1, served is the book's last rate. The zero value is the 10-year rate.
type BlendedRate struct {
	Memory float64 // weight of the rate served a year earlier, normally from 0 to 1
}

// ChenExpectedRate returns the expected rate (taux attendu) of Chen (2024), with the
// scenario's 10-year zero rate in place of her 10-year swap rate.
func ChenExpectedRate() BlendedRate { return BlendedRate{Memory: 0.25} }

// Expected implements [ExpectedRate].
func (b BlendedRate) Expected(p Past) float64 {
	served, market := p.Served(p.Now()-1), p.ZeroRate(p.Now(), benchmarkMaturity)
	return float64(b.Memory*served) + float64((1-b.Memory)*market)
}
