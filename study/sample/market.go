package sample

import (
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// Both are illustrative, not published figures.
const (
	inflation           = 0.02
	symmetricAdjustment = 0.07
)

// euroCurve returns the euro swap quotes behind EIOPA's curve of 31 December 2025, with
// EIOPA's parameters for that date. The quotes beyond 20 years are those of EIOPA's
// demonstration of the 2027 method, and only that method reads them.
func euroCurve() curve.Recipe {
	quotes := curve.AnnualQuotes([]float64{
		0.02176, 0.022621, 0.023795, 0.0248, 0.02569, 0.02651, 0.02732, 0.028, 0.028631, 0.02927, 0.02979, 0.03027, 0.030779,
	})
	quotes = append(quotes, curve.Quote{Maturity: 15, Rate: 0.03143})
	quotes = append(quotes, longQuotes(0.03233, 0.0325, 0.032431, 0.03206, 0.03131)...)
	return curve.Recipe{Kind: curve.Swaps, Quotes: quotes, CRA: 0.0010, UFR: 0.033, LLP: 20, VA: 0.0014}
}

// longQuotes returns quotes at 20, 25, 30, 40 and 50 years, with the weights in the last
// liquid forward rate of that demonstration. They are illustrative, not the official ones.
func longQuotes(rates ...float64) []curve.Quote {
	quotes := []curve.Quote{{Maturity: 20, Weight: 0.33}, {Maturity: 25, Weight: 0.12}, {Maturity: 30, Weight: 0.48}, {Maturity: 40, Weight: 0.04}, {Maturity: 50, Weight: 0.03}}
	for i := range quotes {
		quotes[i].Rate = rates[i]
	}
	return quotes
}

// liquid returns the market curve of the quotes up to the last liquid point, on which the samples' bonds are priced.
func liquid(r curve.Recipe) (curve.Curve, error) {
	r.Quotes = slices.DeleteFunc(slices.Clone(r.Quotes), func(q curve.Quote) bool { return q.Maturity > r.LLP })
	return r.Macroeconomic().Curve()
}

// review returns an illustrative risk-corrected spread: today's VA over its application ratio of 65%.
func review(va float64) study.Review {
	return study.Review{VA: &curve.VolatilityAdjustment{Spread: round(va/0.65, 6)}}
}

// standard returns inputs for the ICS. The long-term forward rate is that of the adopted text.
// The rest is illustrative and not official: the representative portfolio has the
// corrected spread of [review], and the equity indices match the symmetric adjustment.
func standard(va float64) study.ICSInput {
	const governments, corporates, index = 0.30, 0.45, 1.22
	spread := round(va/0.65/(governments+corporates), 6)
	return study.ICSInput{
		LTFR: 0.038, LastObserved: 20,
		Representative: []ics.Spreads{
			{Government: true, Weight: governments, Rates: []float64{spread}}, {Rating: risk.A, Weight: corporates, Rates: []float64{spread}},
		},
		Model: &ics.NelsonSiegel{
			Lambda: 0.42, Reversion: [3]float64{0.1, 0.4, 0.8}, Mean: [3]float64{0.035, -0.02, -0.01}, Today: [3]float64{0.02, -0.015, -0.02},
			Sigma: [3][3]float64{{0.006}, {-0.005, 0.004}, {0.002, -0.001, 0.012}},
		},
		Closing: ics.Input{Equity: ics.EquityMarket{Developed: index, Emerging: index, Other: index}},
	}
}

// economy returns illustrative models: they are calibrated to no option price.
func economy() esg.Generator {
	return esg.Generator{
		Rates:     esg.HullWhite{Reversion: 0.04, Volatility: 0.0075},
		Indices:   []esg.Index{{Name: esg.Equity, Volatility: 0.18}, {Name: esg.Property, Volatility: 0.10}},
		Inflation: esg.ConstantInflation(inflation),
		Correlation: esg.Correlation{
			Drivers: []string{esg.Rate, esg.Equity, esg.Property},
			Matrix:  [][]float64{{1, 0.1, 0.05}, {0.1, 1, 0.5}, {0.05, 0.5, 1}},
		},
	}
}
