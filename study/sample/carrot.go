package sample

import (
	"fmt"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

const carrotInflation = 0.009

// Carrot returns a synthetic insurer built to the description that Carrot (2022) gives of
// the French market at 31 December 2020. Amounts are in percent of its euro and
// unit-linked savings. The thesis prints neither its lines nor its scenarios: the bonds,
// their sovereign half, the income yields and the volatilities are model-chosen, and
// there is no volatility adjustment. [Thesis] gives the insurer on his own income yields and ratings, at both his dates.
func Carrot() study.Book {
	const savings, euro, ppb, rc, capital = 85.5, 63.53, 4.5, 1.0, 9.0 // in percent of the balance sheet
	const unit = 100 / savings
	const assets = (euro + ppb + rc + capital) * unit
	line := func(id string, class alm.IndexClass, share, gain, yield float64, s risk.Security) alm.IndexLine {
		s.Diversified = true
		return alm.IndexLine{ID: id, Class: class, Cost: round(share*assets, 6), Market: round(share*assets*(1+gain), 6), IncomeYield: yield, Security: s}
	}
	fund := alm.Fund{
		Name:  risk.GeneralFund,
		Bonds: carrotBonds(0.747 * assets),
		IndexLines: []alm.IndexLine{
			line("equity", alm.Equity, 0.08, 0.17, 0.02, risk.Security{Kind: risk.ListedEquity}),
			line("property", alm.Property, 0.02, 0.25, 0.03, risk.Security{}),
			line("bond funds", alm.BondFund, 0.15, 0.20, 0, risk.Security{Kind: risk.Corporate, Rating: risk.A}),
		},
		Cash: round(0.003*assets, 6), Bank: risk.Security{Issuer: "Synthetic bank", Rating: risk.A},
		PPB: slices.Repeat([]float64{round(ppb*unit/8, 6)}, 8), CapitalisationReserve: round(rc*unit, 6),
		Reinvestment: []alm.Reinvestment{
			{Weight: 0.5, Maturity: 10, Spread: 0.008, Security: risk.Security{Kind: risk.Government, Rating: risk.A, Diversified: true}},
			{Weight: 0.5, Maturity: 10, Spread: 0.008, Security: risk.Security{Kind: risk.Corporate, Rating: risk.A, Diversified: true}},
		},
		Rules: alm.DefaultRules(),
	}
	fund.Rules.BondFundMaturity, fund.Rules.Units.EquityKind, fund.Rules.Units.BondFundRating = 7, risk.ListedEquity, risk.A
	for i, p := range []struct {
		share, guarantee float64
		age              int
	}{{30, 0, 55}, {30, 0, 55}, {25, 0.005, 65}, {10, 0.01, 70}, {3, 0.015, 75}, {2, 0.02, 75}} {
		point := carrotContract(p.age, 0.013)
		point.ID, point.Count, point.Seniority = fmt.Sprint("MP", i+1), p.share, 3
		point.Euro, point.Units = round(p.share*euro/savings, 6), round(p.share*(1-euro/savings), 6)
		point.Guarantee, point.GrossGuarantee = p.guarantee, i == 0
		fund.Savings = append(fund.Savings, point)
	}
	return study.Book{
		Name: "Synthetic insurer after Carrot (2022), at 2020-12-31",
		ALM: alm.Book{Horizon: 60, Year: 2020, Currency: "EUR", Tax: 0.25, Funds: []alm.Fund{fund},
			Mortality: []alm.MortalityTable{alm.TF0002()}, Lapses: []alm.LapseRates{{Total: 0.006, Partial: 0.054}}, LapseLaw: alm.MeanCorridor()},
		Curve: euroCurve2020(0),
		Generator: esg.Generator{
			Rates:     esg.HullWhite{Reversion: 0.05, Volatility: 0.006},
			Indices:   []esg.Index{{Name: esg.Equity, Volatility: 0.18}, {Name: esg.Property, Volatility: 0.10}},
			Inflation: esg.ConstantInflation(carrotInflation),
		},
		SCR: scr.Input{SymmetricAdjustment: new(0.0), Premiums: &scr.Premiums{Life: 2.34, LifeBefore: 2.34},
			UnitLinkedExpenses: new(0.128), MinimumFloor: &scr.Floor{}},
	}
}

// CarrotPlan returns the ten years of Carrot (2022): an unchanged curve, 5% a year on
// equity and property, and new business of 3% of savings a year. No dividend is paid (model-chosen).
func CarrotPlan() study.Plan {
	return study.Plan{Years: 10, Path: study.SteadyPath(10, 0.05, carrotInflation),
		NewBusiness: study.NewBusiness{Volume: 0.03, UnitShare: 0.22, GrossShare: 0.5, Terms: carrotContract(60, 0.01)}}
}

func carrotContract(age int, lastRate float64) alm.ModelPoint {
	return alm.ModelPoint{Life: alm.Life{Age: age}, Account: alm.Account{ProfitShare: 0.85, LastRate: lastRate,
		EuroLoading: 0.008, UnitLoading: 0.009, EuroExpense: 0.005, UnitExpense: 0.005}}
}

// carrotBonds returns equal nominals at par book value, of 1 to 14 years, at a spread of
// 0.5%, with the one coupon that gives his unrealised gain of 16%.
func carrotBonds(total float64) (bonds []alm.Bond) {
	const longest, coupon, spread = 14, 0.0226, 0.005
	basic, _ := euroCurve2020(0).Curve() // fixed quotes, which a test builds
	for maturity := 1; maturity <= longest; maturity++ {
		price := bondPrice(alm.Bond{Coupon: coupon, Maturity: maturity}, basic, 1/(1+spread))
		add := func(share float64, kind risk.Kind, rating risk.Rating) {
			nominal := round(share*total/longest, 6)
			bonds = append(bonds, alm.Bond{ID: fmt.Sprintf("%s %s %d", kind, rating, maturity), Nominal: nominal, Coupon: coupon, Maturity: maturity,
				Book: nominal, Market: round(nominal*price, 6), Security: risk.Security{Kind: kind, Rating: rating, Diversified: true}})
		}
		add(0.5, risk.Government, risk.AA)
		for i, rating := range []risk.Rating{risk.AAA, risk.AA, risk.A, risk.BBB, risk.BB, risk.B} {
			add(0.5*[]float64{0.07, 0.31, 0.40, 0.18, 0.02, 0.02}[i], risk.Corporate, rating)
		}
	}
	return bonds
}

// euroCurve2020 returns the euro swap quotes behind EIOPA's curve of 31 December 2020, with
// its parameters. The quotes beyond 20 years and their weights are illustrative.
func euroCurve2020(va float64) curve.Recipe {
	quotes := curve.AnnualQuotes([]float64{-0.005231, -0.00524, -0.00508, -0.004865, -0.004575, -0.004265, -0.003845, -0.00343,
		-0.003025, -0.00265, -0.00217, -0.00172, -0.0016, -0.00102, -0.00072})
	quotes = append(quotes, longQuotes(0.00009, -0.0001, -0.00023, -0.0004, -0.0005)...)
	return curve.Recipe{Kind: curve.Swaps, Quotes: quotes, CRA: 0.0010, UFR: 0.0375, LLP: 20, VA: va}
}
