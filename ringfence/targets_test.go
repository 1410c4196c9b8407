package ringfence

import (
	"math"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
)

// The figures are Jonglez's table 3.12, recomputed to four decimals apart from this package.
func TestThesisTargets(t *testing.T) {
	pool, l, o := thesis()
	got := must(NewTargets(pool, l, o))
	near(t, "key", got.Key, 0.104167, 1e-6)
	for name, pair := range map[string][2]float64{
		"PPB": {got.PPB, 2.2813}, "RC": {got.CapitalisationReserve, 1.3021}, "book": {got.BookValue(), 83.5833}, "base": {got.Base, 94.3646},
		"bonds": {got.Bonds.Market, 66.0552}, "equity": {got.Equity.Market, 9.4365}, "property": {got.Property.Market, 14.1547},
		"bonds, book": {got.Bonds.Book, 57.1943}, "equity, book": {got.Equity.Book, 7.8673}, "property, book": {got.Property.Book, 12.8711},
		"cash": {got.Cash, 5.6506}, "gains": {got.Gain(), 11.7136},
	} {
		near(t, name, pair[0], pair[1], 1e-4)
	}
	o.Exact = true
	got = must(NewTargets(pool, l, o))
	near(t, "exact scale", got.Scale, 0.920406, 1e-6)
	near(t, "exact gains", got.Gain(), 10.7813, 1e-4)
	near(t, "exact cash", got.Cash, 11.8536, 1e-4)
}

func TestKeys(t *testing.T) {
	pool, l, o := thesis()
	for key, want := range map[Key]float64{BestEstimateKey: 0.104167, HorizonKey: 0.121951, ReserveKey: 80.0 / 625, LiabilityKey: 86 / 718.8} {
		o.Key = key
		near(t, string(key), must(NewTargets(pool, l, o)).Key, want, 1e-6)
	}
	near(t, "PPB by a given key", must(NewTargets(pool, l, Options{Key: GivenKey, Share: 0.1})).PPB, 2.19, 1e-12)
	l.TotalValue = 0
	got := must(NewTargets(pool, l, Options{}))
	near(t, "key on the sheet's value", got.Key, 86/825.5, 1e-12)
	near(t, "the pool's mix", got.Equity.Market/got.Base, 86.6/825.5, 1e-12)
}

// The tilt solves w·uc + (1-w)·ug = u and uc/ug = Dc/Dg, here on the thesis's rounded figures.
func TestSplits(t *testing.T) {
	pooled := Profile{Market: 1, Duration: 7.47, Score: 2.986, GainRate: 0.134}
	for split, want := range map[Split][4]float64{
		FairShare:      {7.47, 7.47, 0.134, 0.134},
		Horizon:        {9.47, 7.2147, 0.134, 0.134},
		Attractiveness: {9.47, 7.2147, 0.169877, 0.129420},
	} {
		got := Targets{Bonds: Value{0.1132, 0.1132 * (1 - 0.134)}}
		got.setBonds(pooled, Liabilities{}, Options{Split: split})
		near(t, "canton duration", got.CantonBonds.Duration, want[0], 1e-12)
		near(t, "general duration", got.GeneralBonds.Duration, want[1], 1e-4)
		near(t, "canton gain rate", got.CantonBonds.GainRate, want[2], 1e-6)
		near(t, "general gain rate", got.GeneralBonds.GainRate, want[3], 1e-6)
		near(t, "gain of the bonds", got.Bonds.Gain(), 0.1132*want[2], 1e-6)
		near(t, "general score", got.GeneralBonds.Score, 2.986, 1e-12)
	}
}

// Jonglez's annex IV, first row, aggregated with the correlations of the standard formula
// (rates up), and recomputed to more digits apart from this package.
func TestThesisIndicators(t *testing.T) {
	market := risk.Correlation{{0}, {0, 0.75}, {0, 0.75, 0.5}}.Aggregate(3.7, 8.2, 19.3, 26.7)
	life := risk.Correlation{{-0.25}, {0.25, 0.25}, {0, 0.25, 0.5}}.Aggregate(1.2, 10.7, 5.3, 4.1)
	bscr := risk.Correlation{{0.25}}.Aggregate(market, life)
	near(t, "market", market, 47.4070, 1e-4)
	near(t, "life", life, 15.1529, 1e-4)
	near(t, "BSCR", bscr, 53.2560, 1e-4)
	p := Position{NetAssets: 114.6, RiskMargin: 10.3, Capital: 62.6, TaxRate: 0.3, NetBSCR: bscr}
	got := must(p.Indicators())
	near(t, "tax", got.Tax, 12.51, 0.01)
	near(t, "PVFP", got.PVFP, 29.19, 0.01)
	near(t, "ratio", got.Ratio, 1.7236, 1e-4)

	// The other rows, as printed: BSCR, net assets, PVFP, ratio. The best estimate is 718.8 in
	// euros and 183.1 in units. The inputs are rounded to 0.1.
	for _, row := range [][4]float64{{51.7, 112.3, 27.6, 1.743}, {52.1, 112.3, 27.5, 1.732}, {51.7, 112.1, 27.4, 1.741}, {52.1, 111.8, 27.2, 1.723}} {
		p.NetBSCR, p.NetAssets, p.RiskMargin = row[0], row[1], 0.0115*(718.8+183.1)
		got := must(p.Indicators())
		near(t, "PVFP", got.PVFP, row[2], 0.15)
		near(t, "ratio", got.Ratio, row[3], 0.0035)
	}
	for _, bad := range []Position{{}, {NetBSCR: 1, TaxRate: 30}, {NetBSCR: 1, NetAssets: math.NaN()}} {
		if _, err := bad.Indicators(); err == nil {
			t.Errorf("%+v: no error", bad)
		}
	}
}

// A par bond's Macaulay duration is (1+y)/y · (1 - (1+y)^-n).
func TestDuration(t *testing.T) {
	flat := curve.Func(func(t float64) float64 { return math.Pow(1.04, -t) })
	near(t, "duration", must(Duration(flat, []float64{4, 4, 4, 4, 104})), 1.04/0.04*(1-math.Pow(1.04, -5)), 1e-12)
	for _, flows := range [][]float64{nil, {-1}, {math.NaN()}} {
		if _, err := Duration(flat, flows); err == nil {
			t.Errorf("%v: no error", flows)
		}
	}
}
