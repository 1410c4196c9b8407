package sample

import (
	"fmt"
	"math"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

// What Corda prints, in euros, or what follows from the ICS charges of his chapter 5.
const (
	cordaAssets     = 108_684_393
	cordaPremiums   = 1_402_625 // his operational charge over 4%
	cordaAdjustment = -0.0144   // the symmetric adjustment, which he applies under both regimes
)

// corda returns the protection insurer of Corda's thesis, which prints neither policies nor holdings. Their sizes
// are inferred from his chapter 5, on the ICS, so only his Solvency II figures of chapter 7 test the library.
// As in the thesis there is no tax and no profit sharing. Everyone follows TF 00-02.
func corda() (study.Book, error) {
	recipe := euroCurve2018()
	swaps, err := liquid(recipe)
	if err != nil {
		return study.Book{}, err
	}
	fund := alm.Fund{Name: risk.GeneralFund, Rules: alm.DefaultRules()}
	fund.Rules.ProtectionUnshared = true
	fund.Reinvestment = []alm.Reinvestment{{Weight: 1, Maturity: 5, Security: cordaStates()}}
	cordaHoldings(&fund, swaps)
	table := alm.TF0002()
	book := study.Book{
		Name: "Synthetic protection insurer after Corda's thesis, at 2018-12-31",
		ALM: alm.Book{Horizon: 50, Year: 2018, Currency: "EUR", Funds: []alm.Fund{fund},
			Mortality: []alm.MortalityTable{table}, Lapses: []alm.LapseRates{{}}, Continuance: cordaContinuance()},
		Curve: recipe,
		Generator: esg.Generator{ // with no volatility, since no flow depends on the scenario
			Rates:   esg.HullWhite{Reversion: 0.05},
			Indices: []esg.Index{{Name: esg.Equity}, {Name: esg.Property}},
		},
		Review: review(recipe.VA),
		ICS:    cordaICS(),
		SCR: scr.Input{
			SymmetricAdjustment: new(cordaAdjustment),
			Premiums:            &scr.Premiums{Life: cordaPremiums, LifeBefore: cordaPremiums},
			UnitLinkedExpenses:  new(0.0),
			MinimumFloor:        &scr.Floor{},
			Charges:             []risk.Charge{{Item: "health_catastrophe"}}, // he leaves it out
		},
	}
	cordaCovers(&book.ALM.Funds[0], table)
	return book, nil
}

// cordaCovers gives a fund his three covers. Term death and disability are half ceded.
func cordaCovers(f *alm.Fund, table alm.MortalityTable) {
	const (
		// From his gross charges: mortality is 12.5% of benefits and expenses, and the expense charge 7.06% of expenses.
		deathCosts, deathExpenses = 81_144 / 0.125, 8_834 / 0.0706
		deathBenefits             = deathCosts - deathExpenses

		// His groups add up to -578,130 and his total is 569,109: the rest is taken as outstanding claims.
		deathPremiums, outstanding = deathCosts + 578_130, 569_109 + 578_130

		deathAge = 50 // model-chosen: it sets the sum insured, and not the cost
	)
	reinsured := func(id string, charge float64) alm.Cover { return ceded(id, 0.5, charge, "reinsurer", risk.Unrated) }
	death := alm.TermDeath{Cover: reinsured("term death", 81_144), Life: alm.Life{Age: deathAge}}
	death.SumInsured = math.Round(deathBenefits / (1 - survival(table, deathAge, 1)))
	death.Premium = math.Round(deathPremiums)
	death.Outstanding = outstanding
	death.ClaimsExpense = round(deathExpenses/deathBenefits, 4)
	f.TermDeath = []alm.TermDeath{death}

	// His reserves and surrenders by band of age, with no interest and no revaluation. Model-chosen: the age
	// that stands for each band, expenses of 5%, and 4,500 insured by each of his 9,064 contracts.
	const insured, reserves = 9064 * 4500.0, 18_493_357
	for _, band := range []struct {
		age                 int
		reserve, surrenders float64
	}{{22, 494_092, 345}, {50, 7_628_732, 10_607}, {68, 5_189_244, 9_634}, {80, 4_051_061, 9_634}, {88, 1_130_228, 0}} {
		c := alm.Funeral{Life: alm.Life{Age: band.age}, ClaimsExpense: 0.05}
		c.ID = fmt.Sprint("funeral ", band.age)
		c.SumInsured = math.Round(insured * band.reserve / reserves)
		c.LapseRate = round(band.surrenders/band.reserve, 5)
		var payments float64 // of a lifetime premium: the reserve is the sum insured less those to come
		for years := 1; survival(table, band.age, years) > 0; years++ {
			payments += survival(table, band.age, years)
		}
		c.Premium = round((c.SumInsured-band.reserve)/payments, 2)
		f.Funeral = append(f.Funeral, c)
	}

	// His five claims in payment, on the nine years of his table, and next year's at his loss ratio. The annuity is
	// what his gross estimate of 294,830 leaves, to the thousand; the expenses and the elapsed time are model-chosen.
	f.Disability = []alm.Disability{{
		Cover: reinsured("disability", 14_146), EntryAge: 35, Term: 9, Elapsed: 2, Annuity: 57_000, ClaimsExpense: 0.03,
		Premium: cordaPremiums - death.Premium, LossRatio: 0.36, PremiumExpense: 0.15,
	}}
}

// cordaContinuance is the row of his table 5.9 for a disability that starts at 35.
func cordaContinuance() []alm.Continuance {
	return []alm.Continuance{{EntryAge: 35, Remaining: []float64{10000, 9854, 9730, 9607, 9425, 9231, 9099, 8987, 8878, 8764}}}
}

// survival returns the probability of living some more years, on a period table that starts at birth.
func survival(t alm.MortalityTable, age, years int) float64 {
	if age+years >= len(t.Survivors) {
		return 0
	}
	return t.Survivors[age+years] / t.Survivors[age]
}

func cordaStates() risk.Security {
	return risk.Security{Kind: risk.Government, Rating: risk.AA, Diversified: true}
}

// cordaHoldings gives a fund his assets, at a book value equal to their market value. His corporate ladder is
// rated A, as under his ICS. What no charge accounts for is in state bonds of 1 to 5 years (model-chosen).
func cordaHoldings(f *alm.Fund, swaps curve.Curve) {
	const (
		listed, unlisted = 4_544_195 / (0.35 + cordaAdjustment), 7_488_104 / (0.49 + cordaAdjustment)
		dollars          = 1_559_065 / 0.30
		property         = 2_102_394 / 0.25
		oneName          = 0.03*cordaAssets + 2_158_484/0.25 // from his concentration charge
		short, rung      = 13_333_483, 1_450_442
	)
	line := func(id string, class alm.IndexClass, value float64, s risk.Security) {
		s.Diversified = true
		value = math.Round(value)
		f.IndexLines = append(f.IndexLines, alm.IndexLine{ID: id, Class: class, Cost: value, Market: value, Security: s})
	}
	line("euro equity", alm.Equity, listed-dollars, risk.Security{Kind: risk.ListedEquity})
	line("dollar equity", alm.Equity, dollars, risk.Security{Kind: risk.ListedEquity, Currency: "USD"})
	line("other equity", alm.Equity, unlisted, risk.Security{Kind: risk.OtherEquity})
	line("property", alm.Property, property, risk.Security{})

	bond := func(id string, value float64, maturity int, spread float64, s risk.Security) {
		b := alm.Bond{ID: id, Coupon: 0.01, Maturity: maturity, Security: s}
		b.Book = math.Round(value)
		b.Market = b.Book
		b.Nominal = math.Round(value / bondPrice(b, swaps, 1/(1+spread)))
		f.Bonds = append(f.Bonds, b)
	}
	const spread = 0.007 // model-chosen, as is the coupon
	corporates := risk.Security{Kind: risk.Corporate, Rating: risk.A, Diversified: true}
	bond("largest name", oneName, 1, spread, risk.Security{Kind: risk.Corporate, Rating: risk.A, Issuer: "Synthetic issuer"})
	bond("corporate 1", short-oneName, 1, spread, corporates)
	for maturity := 2; maturity <= 15; maturity++ {
		bond(fmt.Sprint("corporate ", maturity), rung, maturity, spread, corporates)
	}
	rest := cordaAssets - f.MarketValue()
	for maturity := 1; maturity <= 5; maturity++ {
		bond(fmt.Sprint("state ", maturity), rest/5, maturity, 0, cordaStates())
	}
}

// euroCurve2018 returns the euro swap quotes behind EIOPA's curve of 31 December 2018, with its parameters.
func euroCurve2018() curve.Recipe {
	quotes := curve.AnnualQuotes([]float64{
		-0.002329, -0.00175, -0.00077, 0.000539, 0.00198, 0.003365, 0.004685, 0.005925, 0.007078, 0.008113,
	})
	quotes = append(quotes, curve.Quote{Maturity: 12, Rate: 0.00986}, curve.Quote{Maturity: 15, Rate: 0.011698},
		curve.Quote{Maturity: 20, Rate: 0.013268, Weight: 1})
	return curve.Recipe{Kind: curve.Swaps, Quotes: quotes, CRA: 0.0010, UFR: 0.0405, LLP: 20, VA: 0.0024}
}

// cordaICS has the euro curves of the IAIS's 2019 field test as he prints them, up to 10 years.
// Their gaps are held from there to 20 years (model-chosen).
func cordaICS() study.ICSInput {
	const lastObserved = 20
	rates := func(percent ...float64) []float64 {
		all := make([]float64, lastObserved)
		for i := range all {
			all[i] = round(percent[min(i, len(percent)-1)]/100, 4)
		}
		return all
	}
	const spread, applied = 0.0033, 0.8 // his central curve is 33 bp over the risk-free one
	return study.ICSInput{
		LTFR: 0.038, LastObserved: lastObserved,
		Representative: []ics.Spreads{{Rating: risk.A, Weight: 1, Rates: []float64{round(spread/applied, 6)}}},
		Stressed: &ics.StressedRates{
			Central:       rates(0, 0.06, 0.15, 0.28, 0.43, 0.57, 0.70, 0.83, 0.95, 1.06),
			MeanReversion: rates(0.04, 0.15, 0.29, 0.45, 0.62, 0.78, 0.92, 1.06, 1.19, 1.30),
			Up:            rates(0.43, 0.74, 1.01, 1.27, 1.51, 1.73, 1.91, 2.08, 2.24, 2.37),
			Down:          rates(-0.44, -0.63, -0.71, -0.70, -0.66, -0.59, -0.51, -0.43, -0.34, -0.26),
			Twist1:        rates(-0.16, -0.27, -0.24, -0.10, 0.10, 0.30, 0.50, 0.70, 0.88, 1.05),
			Twist2:        rates(0.15, 0.38, 0.54, 0.66, 0.76, 0.84, 0.90, 0.96, 1.01, 1.06),
		},
		Closing: ics.Input{
			Equity:  ics.EquityMarket{Developed: 1, Emerging: 1, Other: 1},
			Charges: []risk.Charge{{Item: "terrorism"}}, // he leaves it out
		},
	}
}
