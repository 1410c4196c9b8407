package alm_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/lookthrough"
	"github.com/solvency/solvency/risk"
)

// The expected values in this file come from the absence of arbitrage: what a fund pays
// out is worth what it holds, whatever the models of the economy.

// richEconomy has defaults far heavier than any market's, so that a fault in them shows.
func richEconomy(rates esg.RateModel, inflation esg.Inflation, scenarios int) esg.Generator {
	g := generator(esg.Sampling{Scenarios: scenarios})
	g.Rates, g.Inflation = rates, inflation
	g.Indices = append(g.Indices, esg.Index{Name: "world", Volatilities: []float64{0.25, 0.2}}, esg.Index{Name: "offices", Volatility: 0.12, RealEstate: true})
	g.Credit = []esg.Credit{
		{Rating: risk.A, LossGivenDefault: 0.5, Reversion: 0.2, Level: 0.03, Volatility: 0.1, Intensity: 0.005},
		{Rating: risk.BB, LossGivenDefault: 0.7, Reversion: 0.1, Level: 0.04, Volatility: 0.15, Intensity: 0.09},
	}
	g.Correlation = esg.Correlation{
		Drivers: []string{esg.Rate, "world", esg.RealRate, esg.PriceIndex},
		Matrix:  [][]float64{{1, 0.2, 0.5, 0.2}, {0.2, 1, 0, -0.1}, {0.5, 0, 1, -0.3}, {0.2, -0.1, -0.3, 1}},
	}
	return g
}

func eachEconomy(t *testing.T, scenarios int, test func(*testing.T, esg.Generator)) {
	swaps := esg.InflationCurve{0.03, 0.026, 0.024, 0.023}
	for _, rates := range []esg.RateModel{
		esg.HullWhite{Reversion: 0.05, Volatility: 0.008},
		esg.G2{A: 0.5, Sigma: 0.012, B: 0.04, Eta: 0.009, Rho: -0.7},
		esg.LMM{Shift: 0.2, A: 0.005, B: 0.004, C: 0.3, D: 0.028, Beta: 0.05},
	} {
		for _, inflation := range []esg.Inflation{
			esg.ElasticInflation{Curve: swaps, Elasticity: 0.8},
			esg.RealRates{Curve: swaps, Rates: esg.HullWhite{Reversion: 0.08, Volatility: 0.007}, IndexVolatility: 0.015},
		} {
			t.Run(fmt.Sprintf("%T,%T", rates, inflation), func(t *testing.T) { test(t, richEconomy(rates, inflation, scenarios)) })
		}
	}
}

// richCase is the reference case with rated and indexed bonds, rated purchases, fixed
// expenses, four indices, and a line of each kind of a real balance sheet.
func richCase(t *testing.T) (alm.Book, curve.Curve) {
	b, c := referenceCase(t)
	f := &b.Funds[0]
	for i := range f.Bonds {
		f.Bonds[i].Security = risk.Security{Kind: risk.Corporate, Rating: []risk.Rating{risk.A, risk.BB, risk.AAA}[i%3]}
	}
	f.Bonds = append(f.Bonds,
		alm.Bond{Nominal: 80, Coupon: 0.02, Maturity: 14, Indexed: true, Book: 78, Market: 75, Security: risk.Security{Kind: risk.Corporate, Rating: risk.BB}},
		alm.Bond{Nominal: 60, Coupon: 0.005, Maturity: 25, Indexed: true, Book: 61, Market: 58, Security: risk.Security{Kind: risk.Government, Rating: risk.A}})
	f.IndexLines = append(f.IndexLines,
		alm.IndexLine{Class: alm.Equity, Index: "world", Cost: 30, Market: 40, IncomeYield: 0.02},
		alm.IndexLine{Class: alm.Property, Index: "offices", Cost: 20, Market: 18, IncomeYield: 0.04})
	f.Reinvestment = []alm.Reinvestment{
		{Weight: 0.5, Maturity: 10, Spread: 0.008, Security: risk.Security{Kind: risk.Corporate, Rating: risk.A}},
		{Weight: 0.5, Maturity: 7, Spread: 0.03, Security: risk.Security{Kind: risk.Corporate, Rating: risk.BB}},
	}
	f.FixedExpenses = 1.5
	junk := risk.Security{Kind: risk.Corporate, Rating: risk.BB}
	f.Bonds = append(f.Bonds,
		alm.Bond{Nominal: 60, Coupon: 0.05, Term: 8.3, Frequency: 4, Redemption: alm.EqualPayments, Book: 60, Market: 57, Security: junk},
		alm.Bond{Nominal: 40, Coupon: 0.01, Term: 11.6, Frequency: 2, Indexed: true, Book: 41, Market: 36, Security: junk},
		alm.Bond{Nominal: 90, Coupon: 0.04, Term: 12.4, Frequency: 4, Floating: true, Margin: 0.015, Book: 90, Market: 88, Security: junk},
		alm.Bond{Nominal: 50, Coupon: 0.07, Term: 14.5, Call: 4.5, Book: 50, Market: 54, Security: junk})
	b.Portfolios = []lookthrough.Portfolio{balanced()}
	f.IndexLines = append(f.IndexLines,
		alm.IndexLine{Class: alm.BondFund, Cost: 30, Market: 28, FundTerms: alm.FundTerms{Duration: new(12.3)}},
		alm.IndexLine{Class: alm.BondFund, Cost: 30, Market: 35, FundTerms: alm.FundTerms{Contents: "balanced"}})
	f.UnitSupports = []alm.UnitSupport{{Value: 70, FundTerms: alm.FundTerms{Contents: "balanced"}}, {Class: alm.Equity, Value: 30}}
	f.Derivatives = []alm.Derivative{
		{Type: alm.RateCap, Nominal: 300, Strike: 0.035, Maturity: 8, Tenor: 10, Market: 5, Book: 4},
		{Type: alm.Receiver, Nominal: 100, Strike: 0.026, Maturity: 12.5, Start: 2},
		{Type: alm.Put, Nominal: 40, Strike: 0.9, Maturity: 2.5, Index: "world", Market: 3, Book: 3},
	}
	return b, c
}

func TestRichEconomyLeaksNothing(t *testing.T) {
	held, c := richCase(t)
	bought, _ := richCase(t) // every bond is bought along the way
	f := &bought.Funds[0]
	for _, b := range f.Bonds {
		f.Cash += b.Market
	}
	f.Bonds = nil
	eachEconomy(t, 8192, func(t *testing.T, g esg.Generator) {
		for name, book := range map[string]alm.Book{"held": held, "bought": bought} {
			certain := newModel(t, book, c, esg.CertaintyEquivalent(g))
			shocks := []risk.Shock{{}, {MarketCurves: moved(c, 0.01)}, cut(certain, risk.Debt, -0.1)}
			for i, v := range runAll(t, certain, shocks...) {
				near(t, fmt.Sprint(name, " bonds, certain leak under shock ", i), v.Leak.Value, 0, 1e-12*v.Assets.Value)
			}
			for i, v := range runAll(t, newModel(t, book, c, g), shocks[:2]...) {
				withinBand(t, fmt.Sprint(name, " bonds, leak under shock ", i), v, 1e-3)
			}
		}
	})
}

// withinBand checks that a leak is sampling error, measured to some share of the assets.
func withinBand(t *testing.T, what string, v alm.Valuation, precision float64) {
	t.Helper()
	const band = 3.6 // Student's 99.73% on 16 batches, as the model's own warning has it
	if math.Abs(v.Leak.Value) > band*v.Leak.StdErr || v.Leak.StdErr > precision*v.Assets.Value {
		t.Errorf("%s is %v, on assets of %v", what, v.Leak, v.Assets)
	}
}

// With nothing else at random, the band is narrow enough to show a small fault in
// defaults. With no volatility at all, they leave only rounding.
func TestDefaultsAloneLeakNothing(t *testing.T) {
	book, c := richCase(t)
	g := richEconomy(esg.HullWhite{}, esg.ConstantInflation(0.02), 1<<17)
	for i := range g.Indices {
		g.Indices[i].Volatility, g.Indices[i].Volatilities = 0, nil
	}
	withinBand(t, "the leak", run(t, newModel(t, book, c, g), risk.Shock{}), 3e-4)

	g.Credit[0].Volatility, g.Credit[1].Volatility, g.Sampling.Scenarios = 0, 0, 16
	v := run(t, newModel(t, book, c, g), risk.Shock{})
	near(t, "the leak with no volatility", v.Leak.Value, 0, 1e-12*v.Assets.Value)
}

// An expense of 1 a year, indexed, is worth the sum of today's real zero-coupon bonds.
func TestExpensesFollowSimulatedInflation(t *testing.T) {
	const years = 20
	c := curve.Flat(0.03)
	book := plainBook(years, 200, alm.ModelPoint{Count: 1, Life: alm.Life{Age: 40}, Account: alm.Account{Units: 100}})
	spending := book
	spending.Funds = slices.Clone(book.Funds)
	spending.Funds[0].FixedExpenses = 1
	eachEconomy(t, 1024, func(t *testing.T, g esg.Generator) {
		facts, err := g.Describe()
		if err != nil {
			t.Fatal(err)
		}
		var want float64
		for year := 1; year <= years; year++ {
			want += c.Discount(float64(year)) * facts.ForwardIndex(year)
		}
		got := run(t, newModel(t, spending, c, g), risk.Shock{}).Direct.Sub(run(t, newModel(t, book, c, g), risk.Shock{}).Direct)
		if math.Abs(got.Value-want) > 4*got.StdErr || got.StdErr > 0.002*want {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}
