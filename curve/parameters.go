package curve

import (
	"fmt"
	"strings"

	"github.com/solvency/solvency/internal/solve"
)

// UFR returns the ultimate forward rate that EIOPA set for valuation dates in a
// calendar year, from 2015 to 2026, for EUR, GBP, USD, SEK, CHF or JPY.
func UFR(currency string, year int) (float64, error) {
	const first, lastUnchanged, last = 2015, 2017, 2026
	var points []float64 // basis points, from 2017
	switch strings.ToUpper(currency) {
	case "EUR", "GBP", "USD", "SEK":
		points = []float64{420, 405, 390, 375, 360, 345, 345, 330, 330, 330}
	case "CHF":
		points = []float64{320, 305, 290, 275, 260, 245, 245, 230, 230, 230}
	case "JPY":
		points = []float64{320, 335, 350, 350, 350, 350, 350, 335, 320, 320}
	default:
		return 0, fmt.Errorf("no UFR is known for the currency %q, only for EUR, GBP, USD, SEK, CHF and JPY: take it from EIOPA's publication", currency)
	}
	if year < first || year > last {
		return 0, fmt.Errorf("no UFR is known for %d, only for %d to %d: take it from EIOPA's publication", year, first, last)
	}
	return points[max(year-lastUnchanged, 0)] / 1e4, nil
}

// adoptedAlpha is set by Delegated Regulation (EU) 2026/269, recital 11.
const adoptedAlpha = 0.11

// Review2027Alpha returns the speed of convergence of the alternative extrapolation
// once it is fully in force: 0.11, or 0.40 for SEK.
func Review2027Alpha(currency string) float64 {
	if strings.EqualFold(currency, "SEK") {
		return 0.40
	}
	return adoptedAlpha
}

// PhaseInAlpha returns the speed of convergence in a calendar year for an insurer
// allowed the phase-in (mécanisme transitoire). It falls linearly from 0.20 in 2027
// (0.70 for SEK) to [Review2027Alpha] in 2032. The schedule is second-hand.
func PhaseInAlpha(currency string, year int) (float64, error) {
	if year < 2027 {
		return 0, fmt.Errorf("phase-in of alpha in %d: expected 2027 or later", year)
	}
	start := 0.20
	if strings.EqualFold(currency, "SEK") {
		start = 0.70
	}
	return solve.Interpolate([]float64{2027, 2032}, []float64{start, Review2027Alpha(currency)}, float64(year)), nil
}

// EIOPA2020Alpha is the speed of convergence that the proposals of 2020 and 2021 gave
// the alternative extrapolation.
const EIOPA2020Alpha = 0.10

// TransitionalAlpha returns the speed of convergence under the transitional measure of
// EIOPA's 2020 opinion (second-hand from Carrot, 2022). rate is the basic annual zero rate at
// the first smoothing point. The result is ceiling at -0.5% or less, [EIOPA2020Alpha] at 0.5%
// or more, and linear in between. The ceiling was to fall from 0.20 to 0.10 by 2032.
func TransitionalAlpha(rate, ceiling float64) (float64, error) {
	if err := checkBounds(
		bound{"rate", rate, minQuote, defaultMaxRate, inDecimals},
		bound{"ceiling", ceiling, EIOPA2020Alpha, 0.20, inDecimals},
	); err != nil {
		return 0, err
	}
	return solve.Interpolate([]float64{-0.005, 0.005}, []float64{ceiling, EIOPA2020Alpha}, rate), nil
}
