package curve

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// euro returns today's recipe on par swap rates in percent, with the LLFR weights of
// EIOPA's 2027 example on the last five.
func euro(ufr float64, maturities, percent []float64) Recipe {
	r := Recipe{Kind: Swaps, CRA: 10 * bp, UFR: ufr, LLP: 20, Shocks: CurrentShocks()}
	weights := map[float64]float64{20: 0.33, 25: 0.12, 30: 0.48, 40: 0.04, 50: 0.03}
	for i, t := range maturities {
		r.Quotes = append(r.Quotes, Quote{t, percent[i] / 100, weights[t]})
	}
	return r
}

// Up to 20 years the quotes of 2016 and 2020 are those behind EIOPA's curves. The
// longer ones are model-chosen, to match the 40-year gap of Carrot (2022).
func euro2016() Recipe {
	return euro(0.042, []float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 25, 30, 40, 50},
		[]float64{-0.202, -0.161, -0.1075, -0.023, 0.0765, 0.191, 0.3133, 0.4365, 0.5543, 0.6605, 0.8415, 1.028, 1.1765, 1.212, 1.236, 1.266, 1.284})
}

func euro2020() Recipe {
	return euro(0.0375, []float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 20, 25, 30, 40, 50},
		[]float64{-0.5231, -0.524, -0.508, -0.4865, -0.4575, -0.4265, -0.3845, -0.343, -0.3025, -0.265, -0.217, -0.172, -0.16, -0.102, -0.072, 0.009, -0.010, -0.023, -0.040, -0.050})
}

// euro2025 has the quotes of EIOPA's 2027 example.
func euro2025() Recipe {
	return euro(0.033, []float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15, 20, 25, 30, 40, 50},
		[]float64{2.176, 2.2621, 2.3795, 2.48, 2.569, 2.651, 2.732, 2.8, 2.8631, 2.927, 2.979, 3.027, 3.0779, 3.143, 3.233, 3.25, 3.2431, 3.206, 3.131})
}

func (r Recipe) with(change func(*Recipe)) Recipe {
	r.Quotes = slices.Clone(r.Quotes)
	change(&r)
	return r
}

func (r Recipe) alternative(alpha float64, shocks ShockRule) Recipe {
	r.Method, r.Alpha, r.Shocks = Alternative, alpha, shocks
	return r
}

func (r Recipe) set() Set { return must(r.Build()) }

// shockedLLFR returns the LLFR of a shocked curve, with the recipe's VA.
func (r Recipe) shockedLLFR(d direction) float64 {
	basic := must(r.model(must(r.check())))
	_, llfr := must(r.adjust(must(basic.shocked(r.Shocks.move(d), 0)))).parameters()
	return llfr
}

// The expected values come from an independent implementation of the same methods.
func TestReformsOnEuro2020(t *testing.T) {
	r := euro2020()
	today := r.set()
	estr := r.with(func(r *Recipe) { r.Shift = ESTRShift }).set()
	opinion := r.with(func(r *Recipe) { r.Shocks = EIOPA2020Shocks() }).set()
	proposal, adopted := r.alternative(EIOPA2020Alpha, Commission2021Shocks()), r.alternative(0, Review2027Shocks())
	alpha := must(TransitionalAlpha(Spot(proposal.set().Basic, 20), 0.20))
	for name, c := range map[string]struct {
		Curve
		percent [8]float64
	}{
		"Smith-Wilson": {today.Basic, [8]float64{-0.6231, -0.3672, -0.0926, 0.6863, 1.3581, 2.1312, 2.7749, 3.0989}},
		"€STR":         {estr.Basic, [8]float64{-0.7231, -0.4678, -0.1944, 0.6066, 1.2966, 2.0898, 2.7499, 3.0822}},
		"2020 up":      {opinion.Up, [8]float64{1.1368, 0.5726, 0.7642, 1.5130, 2.1182, 2.6031, 3.3299, 3.7187}},
		"2020 down":    {opinion.Down, [8]float64{-1.2500, -0.8303, -0.5463, -0.0024, 0.5455, 1.4310, 2.2199, 2.4791}},
		"alternative":  {proposal.set().Basic, [8]float64{-0.6231, -0.3672, -0.0925, 0.3747, 0.9873, 1.8253, 2.5839, 2.9711}},
		"transitional": {r.alternative(alpha, r.Shocks).set().Basic, [8]float64{-0.6231, -0.3672, -0.0925, 0.5406, 1.2368, 2.0517, 2.7273, 3.0671}},
		"2021 up":      {proposal.set().Up, [8]float64{1.1368, 0.5726, 0.7643, 1.0335, 1.5310, 2.2431, 2.8961, 3.2295}},
		"2021 down":    {proposal.set().Down, [8]float64{-1.2500, -0.8303, -0.5463, 0.0234, 0.6861, 1.5738, 2.3726, 2.7800}},
		"2027 down":    {adopted.set().Down, [8]float64{-1.2500, -0.8303, -0.5463, 0.0439, 0.7276, 1.6183, 2.4021, 2.7998}},
	} {
		for i, maturity := range []float64{1, 10, 20, 30, 40, 60, 100, 150} {
			near(t, fmt.Sprint(name, " at ", maturity), Spot(c, maturity), c.percent[i]/100, 0.01*bp)
		}
	}
	near(t, "alpha, as EIOPA's", today.Alpha, 0.136588, 0)
	near(t, "alpha with €STR", estr.Alpha, 0.137164, 0)
	near(t, "transitional alpha", alpha, 0.159253, 1e-6)
	near(t, "P(10.5)", today.Basic.Discount(10.5), 1.03697587, 1e-8)
	near(t, "F(10.5)", today.Basic.(*SmithWilsonCurve).Intensity(10.5), 0.00155648, 1e-8)
	near(t, "LLFR", proposal.set().LLFR, -0.0007469, 1e-7)
	near(t, "LLFR 2021 up", proposal.shockedLLFR(up), 0.0024394, 1e-7)
	near(t, "LLFR 2021 down", proposal.shockedLLFR(down), -0.0021390, 1e-7)
	near(t, "LLFR 2027 down", adopted.shockedLLFR(down), -0.0027121, 1e-7)
}

// The expected values are those of EIOPA's example of 19 May 2026.
func TestLLFROfTheExample(t *testing.T) {
	r := euro2025().alternative(0, Review2027Shocks())
	for va, want := range map[float64][]float64{
		0:       {0.03224887127830391, 0.04047023312077738, 0.01012239603613221},
		34 * bp: {0.03336896819074907, 0.04159033003322253, 0.011242492948577364},
		85 * bp: {0.035042017154306604},
	} {
		r.VA = va
		_, central := r.set().BasicVA.(model).parameters()
		for i, got := range []float64{central, r.shockedLLFR(up), r.shockedLLFR(down)}[:len(want)] {
			near(t, fmt.Sprint("LLFR ", i, " with a VA of ", va), got, want[i], 1e-12)
		}
	}
}

// The expected values are Carrot's (2022), in percent.
func TestCarrotsFigures(t *testing.T) {
	pair := func(r Recipe, ufr float64) (wilson, alternative Curve) {
		r.UFR = ufr
		return r.set().Basic, r.alternative(EIOPA2020Alpha, r.Shocks).set().Basic
	}
	for _, c := range []struct {
		recipe             Recipe
		ufr, maturity, gap float64
	}{
		{euro2016(), 0.042, 40, 0.248}, {euro2016(), 0.042, 150, 0.086},
		{euro2020(), 0.0375, 40, 0.371}, {euro2020(), 0.0375, 150, 0.128},
		{euro2020(), 0.042, 40, 0.426}, {euro2020(), 0.033, 40, 0.317},
	} {
		a, b := pair(c.recipe, c.ufr)
		near(t, "gap between the methods", 100*(Spot(a, c.maturity)-Spot(b, c.maturity)), c.gap, 0.002)
	}
	for ufr, want := range map[float64][2]float64{0.033: {1.90, 1.77}, 0.042: {2.22, 2.02}} {
		a, b := pair(euro2016(), ufr)
		near(t, "mean Smith-Wilson rate", 100*stat.Mean(Spots(a, 61)[20:], nil), want[0], 0.005)
		near(t, "mean alternative rate", 100*stat.Mean(Spots(b, 61)[20:], nil), want[1], 0.005)
	}
	for years, r := range map[int]Recipe{1: euro2016(), 2: euro2020()} {
		r.Shocks = EIOPA2020Shocks()
		for i, rate := range Spots(r.set().Down, 150) {
			if floored := math.Abs(rate+0.0125) < 1e-12; floored != (i < years) {
				t.Errorf("down rate at %d years: got %v, want the floor for the first %d only", i+1, rate, years)
			}
		}
	}
	near(t, "transitional alpha", must(TransitionalAlpha(-0.00104, 0.20)), 0.1604, 1e-12)
}

// ifergan has the parameters printed by Ifergan (2013).
var ifergan = Svensson{0.02619842, -0.01767412, -3.598536, 3.571408, 0.7483335, 0.7411634}

// The expected values come from an independent implementation.
func TestSmallCases(t *testing.T) {
	for coupons, want := range map[int][]float64{
		1: {0.02, 0.02506281, 0.02790517, 0.02932931, 0.03018473},
		2: {0.0201, 0.02522013, 0.02810215, 0.02954619, 0.03041359},
	} {
		r := Recipe{Kind: Swaps, Coupons: coupons, Method: Market, Quotes: []Quote{{1, 0.02, 0}, {2, 0.025, 0}, {5, 0.03, 0}}}
		for i, got := range Spots(must(r.Curve()), 5) {
			near(t, "bootstrapped rate", got, want[i], 1e-8)
		}
	}
	for maturity, want := range map[float64][2]float64{
		1: {0.01072665, 0.00789378}, 2: {0.00917693, 0.00935747}, 5: {0.01474226, 0.02434750},
		10: {0.02028578, 0.02618936}, 30: {0.02422728, 0.02619842},
	} {
		near(t, "Svensson rate", math.Log1p(Spot(ifergan, maturity)), want[0], 1e-8)
		near(t, "Svensson forward", ifergan.Intensity(maturity), want[1], 1e-8)
	}
	near(t, "Svensson short rate", ifergan.Intensity(0), 0.0085243, 1e-8)

	r := Recipe{Kind: Swaps, UFR: 0.033, Alpha: 0.1, Shocks: CurrentShocks(),
		Quotes: []Quote{{1, 0.01, 0}, {2, 0.012, 0}, {5, 0.015, 0}, {10, 0.018, 0}, {20, 0.02, 0}}}
	checkReprices(t, r, r.set().Basic)
	for maturity, want := range map[float64]float64{2: 0.01201202, 10: 0.01818726, 20: 0.02035532, 60: 0.02751723} {
		near(t, "Smith-Wilson on swaps", Spot(r.set().Basic, maturity), want, 1e-8)
	}
	r.Alpha, r.Convergence = 0, 60
	near(t, "alpha searched on the forward rate", r.set().Alpha, 0.106589, 0)
}
