package ics

import (
	"slices"
	"strings"

	"github.com/solvency/solvency/risk"
)

// Adopted2024 returns the standard that the IAIS adopted on 5 December 2024.
// No later amendment is included.
func Adopted2024() Rules {
	return Rules{
		Name:       "ICS 2024",
		Confidence: 0.995,
		Curve: CurveRules{
			CRA: 0.0010, ConvergenceYears: 30, EarliestConvergence: 60, Tolerance: 0.00001, LTFRStep: 0.0015,
			Areas: []Area{
				{strings.Fields("AUD CAD CHF CZK DKK EUR GBP JPY NOK NZD SEK SGD USD"), 0.018, 0.0020},
				{strings.Fields("HKD ILS KRW TWD"), 0.024, 0.0025},
				{nil, 0.030, 0.0035},
			},
			General: 0.8, Middle: 0.9, Top: 1, Modulated: true, Carry: 0.10, LapseLimit: 0.05,
		},
		Margin: MarginRules{Life: 0.85, NonLife: 0.65},
		Life:   LifeRules{Regions: lifeStresses(), MassLapse: 0.30, NonRetailMassLapse: 0.50},
		NonLife: NonLifeRules{
			Segments:       map[risk.Region]map[risk.Segment]SegmentFactors{risk.Europe: europeanSegments()},
			PremiumReserve: 0.25, Categories: 0.5, Regions: 0.25,
			Within: map[Category]float64{LiabilityLike: 0.5, MotorLike: 0.75, PropertyLike: 0.5, OtherNonLife: 0.25},
		},
		Catastrophe: CatastropheRules{Pandemic: 0.001, Blast: Blast{
			Property: [3]float64{1, 0.25, 0.10}, Death: [2]float64{0.15, 0.015}, Disability: [2]float64{0.20, 0.10},
		}},
		Interest: InterestRules{LTFRShock: 0.10, LTFRCap: 0.0015, Correlation: 0.75, Draws: 1_000_000},
		Spread:   SpreadRules{Relative: 0.75, LeastRise: 0.0040, MostRise: 0.0150, MostFall: 1, Liabilities: true},
		Equity: EquityRules{
			Developed: 0.35, Emerging: 0.48, Other: 0.49, DevelopedInfrastructure: 0.27, EmergingInfrastructure: 0.37,
			Hybrid: [7]float64{0.04, 0.04, 0.06, 0.11, 0.21, 0.35, 0.35},
			Slope:  0.5, Drift: 0.07, Corridor: 0.10,
			Months:     []float64{1, 3, 6, 12, 24, 36, 48, 60, 84, 120, 144, 180, 240, 300, 360},
			Volatility: percents(42, 28, 23, 20, 17, 16, 15, 14, 14, 12, 11, 10, 7, 4, 0),
		},
		Property:      0.25,
		Currency:      CurrencyRules{Factors: currencyFactors(), Unlisted: 0.60, Correlation: 0.5, LocalShare: 0.10},
		Concentration: ConcentrationRules{Scale: 0.71656, EquityWeight: 0.95, Fewest: 10, Most: 100, Property: Excess{0.03, 0.25}},
		Credit:        creditFactors(),
		Operational: OperationalRules{
			LifePremiums: 0.04, LifeProvisions: 0.0045, UnitLinkedProvisions: 0.0040, NonLifePremiums: 0.0275, NonLifeProvisions: 0.0275, Growth: 1.2,
		},
		Tax: TaxRules{Effect: 0.8, CarryBack: 0.85, Earnings: 0.5, NetAsset: 0.15},
		Tiers: TierRules{
			Limited: 0.10, LossAbsorbing: 0.05, Tier2: 0.50, MutualLimited: 0.30, MutualTotal: 0.60, NonPaidUp: 0.10,
			Basket: 0.15, Pension: 0.5, TaxAssets: 1, Software: 0.1,
		},
		Correlations: Correlations{
			Top:      risk.Correlation{{0}, {0.25, 0.25}, {0.25, 0.25, 0.25}, {0.25, 0.25, 0.25, 0.25}},
			Life:     risk.Correlation{{-0.25}, {0.25, 0}, {0, 0.25, 0}, {0.25, 0.25, 0.5, 0.5}},
			Equity:   risk.Correlation{{0.75}, {1, 0.75}, {0.75, 0.75, 0.75}},
			Emerging: 0.75,
			Market: risk.Correlation{
				{0.25}, {0.25, 1}, {0.25, 0.75, 0}, {0.25, 0.5, 0, 0.5}, {0.25, 0.25, 0.25, 0.25, 0.25}, {0, 0, 0, 0, 0, 0},
			},
		},
	}
}

// FieldTest2019 returns the draft of the 2019 field test as Corda's thesis prints it, and
// the adopted standard where the thesis is silent. The IAIS's own specification was not
// seen, so a difference may be the thesis's slip.
func FieldTest2019() Rules {
	r := Adopted2024()
	r.Name = "ICS 2019 field test"
	r.Unverified = []string{
		"every difference from the adopted standard is second-hand, from Corda's thesis",
		"the spread stresses of +27 and -14 bp are those of the thesis's euro curves",
		"the rotation of the rate shocks and the simulation of twists are reconstructed",
		"an unrated name takes the concentration factor of the thesis's example, 50%, and not that of its table, 25%",
	}
	r.Curve.Areas[0].Spread, r.Curve.Modulated = 0.0015, false
	r.Margin.CostOfCapital = 0.05
	r.Tiers.LossAbsorbing = 0
	r.Interest.Twists, r.Interest.ClosedForm, r.Interest.LTFRCap = true, true, 1
	r.Spread = SpreadRules{LeastRise: 0.0027, MostRise: 0.0027, LeastFall: 0.0014, MostFall: 0.0014}
	e := &r.Equity
	e.DevelopedInfrastructure, e.EmergingInfrastructure, e.Corridor, e.Months, e.Volatility = e.Developed, e.Emerging, 0, nil, nil
	r.Correlations.Emerging = 1
	r.Currency.Summed, r.Currency.Factors["EUR"]["JPY"], r.Currency.Factors["EUR"]["DKK"] = true, 0.40, 0.05
	high, medium, low := Excess{0.03, 0.15}, Excess{0.03, 0.25}, Excess{0.015, 0.50}
	r.Concentration.ByRating = []Excess{high, high, medium, medium, low, low, low, low}
	r.Credit.Corporate[5][0] = 0.088
	r.Operational.LifeProvisions, r.Operational.UnitLinkedProvisions = 0.0040, 0.0045
	r.Tax.Effect = 0
	return r
}

func lifeStresses() map[risk.Region]LifeStresses {
	// decades holds each rate for ten years, and the last for ever.
	decades := func(rates ...float64) (yearly []float64) {
		for _, rate := range rates[:len(rates)-1] {
			yearly = append(yearly, slices.Repeat([]float64{rate}, 10)...)
		}
		return append(yearly, rates[len(rates)-1])
	}
	region := func(mortality, lapse, expense float64, inflation ...float64) LifeStresses {
		return LifeStresses{
			Mortality: mortality, Longevity: -0.175, Lapse: lapse, Expense: expense, ExpenseInflation: decades(inflation...),
			ShortTerm: [4]float64{0.20, 0.25, 0.20, 0.25}, LongTerm: [4]float64{0.08, 0.20, 0.12, 0.20}, Recovery: -0.20,
		}
	}
	japan := region(0.10, 0.20, 0.06, 0.01)
	japan.LongTerm = [4]float64{0.08, 0.15, 0.10, 0.20}
	return map[risk.Region]LifeStresses{
		risk.Europe:         region(0.125, 0.40, 0.06, 0.01),
		risk.NorthAmerica:   region(0.125, 0.40, 0.06, 0.01),
		risk.China:          region(0.15, 0.40, 0.08, 0.03, 0.02, 0.01),
		risk.Japan:          japan,
		risk.OtherDeveloped: region(0.125, 0.40, 0.08, 0.02, 0.01),
		risk.OtherEmerging:  region(0.125, 0.40, 0.08, 0.03, 0.02, 0.01),
	}
}
