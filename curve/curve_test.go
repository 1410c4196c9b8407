package curve

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/internal/reference"
)

// Expected values in this file are closed forms unless a comment says otherwise.
func TestTableAndRates(t *testing.T) {
	c := must(NewTable([]float64{3, 1}, []float64{0.03, 0.01}))
	forward := math.Sqrt(1.03*1.03*1.03/1.01) - 1
	near(t, "last", c.Last(), 3, 0)
	near(t, "short end", Spot(c, 0), 0.01, 1e-9)
	near(t, "between", Forward(c, 1.5, 2), forward, 1e-14)
	near(t, "past the end", Forward(c, 7, 40), forward, 1e-14)
	near(t, "instantaneous", Forward(c, 1, 1), forward, 1e-9)
	near(t, "annual par rate", must(ParRate(Flat(0.04), 7, 1)), 0.04, 1e-15)
	near(t, "half-yearly par rate", must(ParRate(Flat(0.0404), 1.5, 2)), 0.04, 1e-15)
	means := must(MovingAverage([]Curve{Flat(0.01), Flat(0.02), Flat(0.06)}, 2))
	near(t, "first mean", Spot(means[0], 4), 0.015, 1e-15)
	near(t, "last mean", Spot(means[len(means)-1], 4), 0.04, 1e-15)

	wantError(t, second(NewTable([]float64{1}, nil)), "as many of each")
	wantError(t, second(Annual([]float64{0.02, 2.5})), "quote 2: Rate: got 2.5")
	wantError(t, second(ParRate(c, 1.3, 1)), "whole number of periods")
	wantError(t, second(MovingAverage(means, 3)), "over 3 curves")
	wantError(t, second(MovingAverage([]Curve{c, nil}, 1)), "curve 2")
}

func TestFitBonds(t *testing.T) {
	bonds := []Bond{
		{Dates: []float64{0.3, 1.3, 2.3}, Flows: []float64{4, 4, 104}, Price: 106.1},
		{Dates: []float64{0.8}, Flows: []float64{1}, Price: 0.985},
		{Dates: []float64{1.5, 3, 4.5, 12.25}, Flows: []float64{30, 30, 30, 1030}, Price: 810},
	}
	ics := Convergence{UFR: 0.038, Point: 60, Tolerance: 0.1 * bp}
	c := must(FitBonds(bonds, ics))
	checkLaws(t, "bonds", c)
	near(t, "price", 4*c.Discount(0.3)+4*c.Discount(1.3)+104*c.Discount(2.3), 106.1, 1e-10)
	near(t, "intensity", c.Intensity(2), continuousForward(c, 2-1e-5, 2+1e-5), 1e-9)
	near(t, "convergence", c.Intensity(60), math.Log(1.038), 0.1*bp)
	ics.Alpha = c.Alpha() - 1e-6
	if gap := math.Abs(must(FitBonds(bonds, ics)).Intensity(60) - math.Log(1.038)); gap <= 0.1*bp {
		t.Errorf("alpha %v is not the smallest", c.Alpha())
	}

	wantError(t, second(FitBonds(append(bonds, Bond{Dates: []float64{0.8}, Flows: []float64{1}, Price: 0.9}), ics)), "duplicates")
	wantError(t, second(FitBonds([]Bond{{Dates: []float64{1}, Flows: []float64{math.NaN()}, Price: 1}}, ics)), "bond 1: payment 1")
	wantError(t, second(FitBonds([]Bond{{Dates: []float64{1}, Flows: []float64{1}, Price: 0}}, ics)), "bond 1: Price")
	wantError(t, second(FitBonds(nil, ics)), "no bond")
	wantError(t, second(FromQb(0.033, 0.1, []float64{2, 1}, []float64{1, 1})), "entry 2")
	wantError(t, second(FromQb(0.033, 0.1, []float64{1}, []float64{-20})), "non-positive")
}

func TestFitSvensson(t *testing.T) {
	maturities, _ := columns(resample(ifergan, func(_, rate float64) float64 { return rate }, 30))
	for _, c := range []Svensson{ifergan, {0.035, -0.02, 0.03, -0.04, 1.2, 9}, {Level: 0.02}} {
		fit := must(FitSvensson(maturities, Spots(c, 30)))
		near(t, "error of the fit", fit.RMS, 0, 0.01*bp)
		near(t, "rate between maturities", Spot(fit, 7.5), Spot(c, 7.5), 0.01*bp)
	}
	reference.Check(t, func(t *rapid.T) {
		factor := rapid.Float64Range(-0.03, 0.03)
		c := Svensson{Level: 0.03, Slope: factor.Draw(t, "slope"), Hump1: factor.Draw(t, "hump"), Tau1: rapid.Float64Range(0.5, 10).Draw(t, "tau")}
		near(t, "error of the Nelson-Siegel fit", must(FitNelsonSiegel(maturities, Spots(c, 30))).RMS, 0, 0.1*bp)
	})
	rates := Spots(euro2025().set().Basic, 30)
	one, two := must(FitNelsonSiegel(maturities, rates)), must(FitSvensson(maturities, rates))
	near(t, "residual", two.Residuals[4], Spot(two, 5)-rates[4], 0)
	if !(two.RMS < one.RMS) || one.Hump2 != 0 {
		t.Errorf("got %+v with one hump and %+v with two", one, two)
	}
	wantError(t, second(FitSvensson(maturities[:5], rates[:5])), "5 rates for 6 parameters")
}

func TestDatedParameters(t *testing.T) {
	for year, want := range map[int]float64{2016: 0.042, 2018: 0.0405, 2020: 0.0375, 2026: 0.033} { // EIOPA
		near(t, "UFR", must(UFR("eur", year)), want, 0)
	}
	near(t, "UFR of the franc", must(UFR("CHF", 2020)), 0.0275, 0)
	near(t, "UFR of the yen", must(UFR("JPY", 2025)), 0.032, 0)
	wantError(t, second(UFR("EUR", 2027)), "2027")
	wantError(t, second(UFR("HUF", 2025)), "HUF")
	for year, want := range map[int][2]float64{2027: {0.2, 0.7}, 2029: {0.164, 0.58}, 2032: {0.11, 0.4}, 2040: {0.11, 0.4}} {
		near(t, "alpha", must(PhaseInAlpha("EUR", year)), want[0], 1e-15)
		near(t, "alpha of the krona", must(PhaseInAlpha("SEK", year)), want[1], 1e-15)
	}
	wantError(t, second(PhaseInAlpha("EUR", 1)), "2027 or later")
	near(t, "transitional alpha at high rates", must(TransitionalAlpha(0.03, 0.2)), 0.1, 0)
	wantError(t, second(TransitionalAlpha(0.01, 20)), "ceiling")
}

func TestVolatilityAdjustment(t *testing.T) {
	// EIOPA's example of 19 May 2026.
	v := VolatilityAdjustment{Spread: 0.01, CountrySpread: 0.014, CountryDebt: 0.5, Specific: 0.8}
	near(t, "notional VA", must(v.Notional()), 0.0085, 0)
	near(t, "CSSR", must(v.Sensitivity(500000-490000, 870000-850000)), 0.5, 0)
	near(t, "VA", must(v.Size(0.5)).VA, 0.0034, 0)
	near(t, "omega", must(v.Size(0.5)).Omega, 1.0/3, 1e-12)

	v.Specific = 0
	near(t, "VA with its macroeconomic part, 42.5 + 1.42 bp", must(v.Size(0.5)).VA, 0.0044, 0)
	for falls, want := range map[[2]float64]float64{{3, 2}: 1, {-1, 2}: 0, {1, 0}: 1, {1, -2}: 1} {
		near(t, "bounded CSSR", must(v.Sensitivity(falls[0], falls[1])), want, 0)
	}
	negative := VolatilityAdjustment{Spread: -0.01}
	near(t, "CSSR of a negative spread", must(negative.Sensitivity(-1, -2)), 0.5, 0)
	near(t, "tie, away from zero", must(negative.Size(0.5)).VA, -0.0043, 0)
	wantError(t, second(VolatilityAdjustment{}.Sensitivity(0, 0)), "notional VA is 0")
	wantError(t, second(v.Sensitivity(math.NaN(), 1)), "finite")
	wantError(t, second(v.Size(50)), "CSSR")
	wantError(t, second(VolatilityAdjustment{Spread: 0.01, Specific: 1.1}.Size(1)), "Specific")
	wantError(t, second(VolatilityAdjustment{CountrySpread: 0.01}.Size(1)), "CountryDebt")
}
