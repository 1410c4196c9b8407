package ics

import (
	"slices"

	"github.com/solvency/solvency/risk"
)

// The long tables of the Level 2 text of December 2024, in percent as it prints them.

func percents(x ...float64) []float64 {
	for i := range x {
		x[i] /= 100
	}
	return x
}

func europeanSegments() map[risk.Segment]SegmentFactors {
	segment := func(c Category, premium, reserve float64) SegmentFactors {
		return SegmentFactors{c, premium / 100, reserve / 100}
	}
	return map[risk.Segment]SegmentFactors{
		risk.MedicalExpense:          segment(OtherNonLife, 15, 10),
		risk.IncomeProtection:        segment(OtherNonLife, 25, 35),
		risk.WorkersCompensation:     segment(LiabilityLike, 25, 27),
		risk.MotorLiability:          segment(MotorLike, 20, 15),
		risk.OtherMotor:              segment(MotorLike, 20, 15),
		risk.Marine:                  segment(PropertyLike, 35, 25),
		risk.Fire:                    segment(PropertyLike, 17.5, 17.5),
		risk.GeneralLiability:        segment(LiabilityLike, 35, 27),
		risk.Credit:                  segment(CreditLike, 35, 50),
		risk.LegalExpenses:           segment(OtherNonLife, 15, 40),
		risk.Assistance:              segment(OtherNonLife, 15, 50),
		risk.Miscellaneous:           segment(OtherNonLife, 30, 35),
		risk.NonProportionalHealth:   segment(OtherNonLife, 50, 45),
		risk.NonProportionalCasualty: segment(LiabilityLike, 55, 45),
		risk.NonProportionalMarine:   segment(PropertyLike, 55, 40),
		risk.NonProportionalProperty: segment(PropertyLike, 45, 40),
	}
}

// currencyFactors holds four of the text's 35 reporting currencies.
func currencyFactors() map[string]map[string]float64 {
	reporting := [...]string{"EUR", "USD", "GBP", "CHF"}
	against := map[string][len(reporting)]float64{
		"AUD": {35, 40, 35, 40}, "BRL": {55, 55, 55, 60}, "CAD": {30, 25, 30, 35}, "CHF": {20, 35, 30, 0}, "CLP": {35, 30, 35, 45},
		"CNY": {30, 5, 25, 30}, "COP": {40, 35, 40, 45}, "CZK": {15, 35, 30, 25}, "DKK": {2, 30, 25, 20}, "EUR": {0, 30, 25, 20},
		"GBP": {25, 25, 0, 30}, "HKD": {30, 2, 25, 35}, "HUF": {25, 45, 35, 35}, "IDR": {45, 35, 45, 50}, "ILS": {30, 25, 30, 35},
		"INR": {30, 15, 30, 35}, "JPY": {35, 30, 40, 35}, "KRW": {35, 25, 30, 40}, "MXN": {40, 30, 35, 45}, "MYR": {30, 15, 25, 35},
		"NOK": {20, 35, 30, 25}, "NZD": {35, 40, 35, 40}, "PEN": {30, 15, 30, 35}, "PHP": {30, 15, 30, 35}, "PLN": {25, 40, 35, 35},
		"RON": {20, 30, 30, 30}, "RUB": {40, 35, 40, 45}, "SAR": {30, 2, 25, 35}, "SEK": {20, 35, 30, 30}, "SGD": {25, 15, 25, 25},
		"THB": {30, 20, 30, 35}, "TRY": {60, 60, 60, 65}, "TWD": {25, 10, 25, 30}, "USD": {30, 0, 25, 35}, "ZAR": {50, 55, 50, 55},
	}
	against["CNH"] = against["CNY"]
	factors := make(map[string]map[string]float64)
	for i, own := range reporting {
		factors[own] = make(map[string]float64, len(against))
		for foreign, row := range against {
			factors[own][foreign] = row[i] / 100
		}
	}
	return factors
}

func creditFactors() CreditRules {
	c := CreditRules{
		Corporate: CreditTable{
			1:         percents(0.2, 0.7, 0.9, 1.2, 1.4, 1.6, 1.7, 1.9, 2.0, 2.1, 2.2, 2.3, 2.4, 2.4, 2.5),
			2:         percents(0.6, 1.3, 1.6, 1.8, 2.1, 2.3, 2.6, 2.8, 3.0, 3.2, 3.3, 3.4, 3.5, 3.6, 3.7),
			3:         percents(1.4, 3.0, 3.6, 4.1, 4.5, 4.9, 5.1, 5.3, 5.4, 5.6, 5.7, 5.8, 5.9, 6.0, 6.0),
			4:         percents(3.6, 7.1, 8.3, 9.0, 9.4, 9.7, 9.8, 9.8, 9.8, 9.8, 9.8, 9.8, 9.8, 9.8, 9.8),
			5:         percents(8.9, 14.4, 15.3, 15.6, 15.6, 15.6, 15.6, 15.6, 15.6, 15.6, 15.6, 15.6, 15.6, 15.6, 15.6),
			6:         percents(35),
			unrated:   percents(6.3, 10.7, 11.8, 12.3, 12.5, 12.6, 12.7, 12.7, 12.7, 12.7, 12.7, 12.7, 12.7, 12.7, 12.7),
			defaulted: percents(35),
		},
		PublicSector: CreditTable{
			1:         percents(0.1, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.0, 1.1, 1.1, 1.2, 1.2, 1.2, 1.3),
			2:         percents(0.4, 1.0, 1.3, 1.5, 1.8, 2.0, 2.2, 2.4, 2.5, 2.7, 2.8, 2.9, 3.0, 3.0, 3.1),
			3:         percents(1.0, 2.2, 2.6, 3.0, 3.3, 3.6, 3.9, 4.1, 4.2, 4.4, 4.5, 4.6, 4.7, 4.8, 4.9),
			4:         percents(2.5, 5.1, 6.0, 6.6, 7.0, 7.3, 7.5, 7.6, 7.6, 7.7, 7.8, 7.8, 7.9, 7.9, 7.9),
			5:         percents(6.3, 10.8, 11.8, 12.3, 12.5, 12.7, 12.7, 12.7, 12.7, 12.7, 12.7, 12.7, 12.7, 12.7, 12.7),
			6:         percents(22.0, 24.7, 25.2, 25.3, 25.3, 25.3, 25.3, 25.3, 25.3, 25.3, 25.3, 25.3, 25.3, 25.3, 25.3),
			defaulted: percents(35),
		},
		Deposit: 0.004, DepositTerm: 0.25, OtherAssets: 0.08, NonPerforming: 0.35,

		// Basel II's current exposure method, on rates, currencies and equity. Not checked against the IAIS's text.
		AddOns: map[risk.Class][3]float64{
			risk.Derivative: {0, 0.005, 0.015}, risk.Cash: {0.01, 0.05, 0.075}, risk.Equity: {0.06, 0.08, 0.10},
		},
		AddOnTerms: [2]float64{1, 5},

		Residential:   []Band{{0.4, 0.015}, {0.6, 0.018}, {0.8, 0.021}, {0.9, 0.027}, {1, 0.033}, {0, 0.045}},
		Rental:        []Band{{0.6, 0.042}, {0.8, 0.054}, {0, 0.072}},
		CommercialCap: Band{0.6, 0.036},
		Classes:       percents(4.8, 6.0, 7.8, 15.8, 23.5),
		Covers:        []float64{1, 1.2, 1.4, 1.6, 1.8},
		Ratios:        []float64{0.6, 0.7, 0.8, 0.9, 1},
		PlainRatios:   []float64{0.6, 0.8, 1},
		ClassOf: [][]int{
			{3, 3, 3, 4, 4, 5}, {2, 2, 3, 3, 4, 4}, {2, 2, 3, 3, 3, 3}, {1, 2, 2, 2, 3, 3}, {1, 1, 1, 2, 3, 3}, {1, 1, 1, 2, 2, 2},
		},
	}
	c.Corporate[0], c.PublicSector[0] = slices.Clone(c.Corporate[1]), slices.Clone(c.PublicSector[1])
	c.PublicSector[unrated] = slices.Clone(c.PublicSector[4])

	// A securitisation takes the corporate factor down to BBB, three times it at BB, and all below.
	for rating, row := range c.Corporate {
		c.Infrastructure[rating] = slices.Clone(row)
		for _, factor := range row {
			if rating == 4 {
				factor *= 3
			} else if rating > 4 {
				factor = 1
			}
			c.Securitisation[rating] = append(c.Securitisation[rating], factor)
			c.Resecuritisation[rating] = append(c.Resecuritisation[rating], min(2*factor, 1))
		}
	}
	c.Infrastructure[unrated] = percents(4.7, 8.0, 8.9, 9.2, 9.4, 9.5, 9.5, 9.5, 9.5, 9.5, 9.5, 9.5, 9.5, 9.5, 9.5)
	return c
}
