package alm

import (
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/esg"
)

// An ExpectedRate gives the rate that savers look for (taux attendu). At each date
// it feeds the insurer's target rate, and its gap with the rate just served drives
// the next year's dynamic surrenders. It must be safe for concurrent use.
type ExpectedRate interface {
	Expected(p Past) float64
}

// ExpectedFunc adapts a function to the ExpectedRate interface.
type ExpectedFunc func(Past) float64

// Expected returns f(p).
func (f ExpectedFunc) Expected(p Past) float64 { return f(p) }

// Past is what is known in one scenario at one date, before that year's rates are
// served. Its methods read date 0 for any earlier date, and the latest known date for
// any later one. It is valid only during the call that receives it.
type Past struct {
	of   *projection
	lane int
}

// benchmarkMaturity is that of the market rate which savers watch, in years.
const benchmarkMaturity = 10

// Now returns the current date: 0 at the valuation date, t at the end of year t.
func (p Past) Now() int { return p.of.now }

// ZeroRate returns the zero rate at a date for a maturity of 1 to 10 years. Any
// other maturity makes the valuation fail.
func (p Past) ZeroRate(date, maturity int) float64 {
	if maturity < 1 || maturity > benchmarkMaturity {
		p.of.misuse = fmt.Errorf("asked the past for the rate at %d years, want 1 to %d", maturity, benchmarkMaturity)
		return math.NaN()
	}
	return asset.ZeroRate(p.of.economy.Dates[min(max(date, 0), p.Now())].Prices[maturity][p.lane], maturity)
}

// EquityReturn returns the total return of equity in the year ending at a date:
// 0.05 for +5%, and 0 at date 0. For a management rule, the book must follow [esg.Equity].
func (p Past) EquityReturn(date int) float64 {
	return p.indexReturn(esg.Equity, min(max(date, 0), p.Now()))
}

func (p Past) indexReturn(index string, date int) float64 {
	request := &p.of.model.request
	i := slices.Index(request.Indices, index)
	if i < 0 || slices.Contains(request.Unused, index) {
		p.of.misuse = fmt.Errorf("asked for the index %q, which no line or unit of the book follows: add an empty line on it", index)
		return math.NaN()
	}
	return p.of.economy.Dates[date].Returns[i][p.lane] - 1
}

// Served returns the fund's mean net rate, weighted by reserves, in the year ending
// at a date before Now. Date 0 gives the book's last rates.
func (p Past) Served(date int) float64 {
	return p.of.served[max(min(date, p.Now()-1), 0)][p.lane]
}

// A BlendedRate is an [ExpectedRate] that mixes habit and the market:
//
//	expected(t) = Memory served(t-1) + (1 - Memory) rate10(t)
//
// where served is the fund's mean net rate and rate10 the 10-year zero rate. At
// dates 0 and 1, served is the book's last rate. The zero value is the 10-year rate.
type BlendedRate struct {
	Memory float64 // weight of the rate served a year earlier, normally from 0 to 1

	_ struct{}
}

// ChenExpectedRate returns the expected rate (taux attendu) of Chen (2024), with the
// scenario's 10-year zero rate in place of her 10-year swap rate.
func ChenExpectedRate() BlendedRate { return BlendedRate{Memory: 0.25} }

// Expected implements [ExpectedRate].
func (b BlendedRate) Expected(p Past) float64 {
	served, market := p.Served(p.Now()-1), p.ZeroRate(p.Now(), benchmarkMaturity)
	return float64(b.Memory*served) + float64((1-b.Memory)*market)
}

// A CompetitorsRate is an [ExpectedRate] that follows what other insurers could serve, after Jonglez (2022). With z(d, m)
// the zero rate at date d, e(d) the return of equity in the year to d, and means over the dates t - 4 to t:
//
//	expected(t) = max(mean of 0.3·e(d) + 0.7·z(d, 8), mean of z(d, 10), z(t, 1))
//
// Up to date 0, z is today's and e is 0.
type CompetitorsRate struct{ _ struct{} }

// Expected implements [ExpectedRate].
func (CompetitorsRate) Expected(p Past) float64 {
	const years, equityShare, bondMaturity = 5, 0.3, 8
	var balanced, long float64
	for date := p.Now() - years + 1; date <= p.Now(); date++ {
		balanced += float64(equityShare*p.EquityReturn(date)) + float64((1-equityShare)*p.ZeroRate(date, bondMaturity))
		long += p.of.economy.rate10[max(date, 0)][p.lane]
	}
	return max(balanced/years, long/years, p.ZeroRate(p.Now(), 1))
}
