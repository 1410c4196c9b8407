package sample

import (
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
)

// Both are illustrative, not published figures.
const (
	inflation           = 0.02
	symmetricAdjustment = 0.07
)

// euroCurve returns the euro swap quotes behind EIOPA's curve of 31 December 2025, with
// EIOPA's parameters for that date.
func euroCurve() curve.Recipe {
	quotes := curve.AnnualQuotes([]float64{
		0.02176, 0.022621, 0.023795, 0.0248, 0.02569, 0.02651, 0.02732, 0.028, 0.028631, 0.02927, 0.02979, 0.03027, 0.030779,
	})
	quotes = append(quotes, curve.Quote{Maturity: 15, Rate: 0.03143}, curve.Quote{Maturity: 20, Rate: 0.03233})
	return curve.Recipe{Kind: curve.Swaps, Quotes: quotes, CRA: 0.0010, UFR: 0.033, LLP: 20, VA: 0.0014}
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
