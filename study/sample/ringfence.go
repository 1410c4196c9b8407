package sample

import (
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

// Jonglez returns a synthetic insurer built to the description that Jonglez (2022) gives
// at 31 December 2020, in euros. One fund pools savings and two older retirement products.
//
// As in his financial income, equity and property pay no dividend or rent. Guarantees are gross
// of the charge on savings, as in his equation for the reserve, though his table 3.3 calls them net.
// His expense of 0.5% of benefits is borne on annuities only.
//
// The thesis prints neither its bonds nor its scenarios. These are model-chosen, as are
// the mix of the units, the rate last served, and the annuities' loading of 3%
// and technical rate of 1.25%. The surrender rate is solved for his savings' duration of 14.4
// years. Annuitants follow the [alm.Makeham] approximation to TGF05. There is no volatility
// adjustment and no inflation. The management rules are the library's: [Thesis] gives the insurer under his.
func Jonglez() study.Book {
	account := func(euro, guarantee float64) alm.Account {
		return alm.Account{Euro: euro, Units: math.Round(0.3 * euro), Guarantee: guarantee, GrossGuarantee: true, ProfitShare: 0.9, LastRate: max(guarantee-0.006, 0.013),
			EuroLoading: 0.006, UnitLoading: 0.006, EuroExpense: 0.002, UnitExpense: 0.002}
	}
	plan := func(id string) alm.RetirementPlan {
		return alm.RetirementPlan{ID: id, Count: 2000, Life: alm.Life{Age: 55}, Seniority: 7, RetirementAge: 65, Account: account(40e6, 0), EarlyExits: 0.01,
			AnnuityShare: 1, Annuity: alm.AnnuityTerms{TechnicalRate: 0.0125, Loading: 0.03, PricingTable: pricingTable, PaymentExpense: 0.005}}
	}
	fund := alm.Fund{
		Name: risk.GeneralFund,
		Savings: []alm.ModelPoint{
			{ID: "savings", Count: 23000, Life: alm.Life{Age: 57}, Seniority: 12, Account: account(510e6, 0)},
			{ID: "old savings", Count: 800, Life: alm.Life{Age: 68}, Seniority: 24, Account: account(35e6, 0.045)},
		},
		Retirement: []alm.RetirementPlan{plan("article 83"), plan("Madelin")},
		Bonds:      jonglezBonds(),
		IndexLines: []alm.IndexLine{
			{ID: "equity", Class: alm.Equity, Cost: 72.2e6, Market: 86.6e6, Security: risk.Security{Kind: risk.ListedEquity, Diversified: true}},
			{ID: "property", Class: alm.Property, Cost: 108.3e6, Market: 119.1e6, Security: risk.Security{Diversified: true}},
		},
		Cash: 36.1e6, Bank: risk.Security{Issuer: "Synthetic bank", Rating: risk.A},
		PPB: slices.Repeat([]float64{21.9e6 / 8}, 8), CapitalisationReserve: 12.5e6,
		Reinvestment: []alm.Reinvestment{{Weight: 1, Maturity: 10, Security: risk.Security{Kind: risk.Government, Rating: risk.AAA}}},
		Rules:        alm.DefaultRules(),
	}
	rules := &fund.Rules
	rules.Allocation, rules.InvestmentExpense, rules.Levy = []alm.Weights{{Bonds: 0.70, Equity: 0.10, Property: 0.15}}, 0.0015, 0.155
	rules.Units.EquityKind, rules.Units.BondFundRating = risk.ListedEquity, risk.A
	annuitants, _ := alm.Makeham("TGF05") // a fixed name, which a test builds
	annuitants.Name = pricingTable
	return study.Book{
		Name: "Synthetic insurer after Jonglez (2022), at 2020-12-31",
		ALM: alm.Book{Horizon: 40, Year: 2020, Currency: "EUR", Tax: 0.30, Funds: []alm.Fund{fund},
			Mortality: []alm.MortalityTable{alm.TF0002(), annuitants}, Lapses: []alm.LapseRates{{Total: 0.027, Partial: 0.027}}, LapseLaw: alm.MeanCorridor()},
		Curve: euroCurve2020(0),
		Generator: esg.Generator{
			Rates:   esg.G2{A: 0.5, Sigma: 0.008, B: 0.04, Eta: 0.007, Rho: -0.7},
			Indices: []esg.Index{{Name: esg.Equity, Volatility: 0.18}, {Name: esg.Property, Volatility: 0.10}},
		},
		SCR: scr.Input{SymmetricAdjustment: new(0.0), Premiums: &scr.Premiums{}, UnitLinkedExpenses: new(0.375e6), MinimumFloor: &scr.Floor{}},
	}
}

// jonglezBonds returns 94 lines with his book value and mix of ratings; AAA and AA are sovereign.
// The longest maturity, the mean coupon and the size of unrated lines are solved for his
// duration, market value and mean rating.
func jonglezBonds() []alm.Bond {
	const (
		lines, book, market          = 94, 505.4e6, 583.7e6
		longest, coupon, unratedSize = 14.9, 0.0166, 0.63
	)
	basic, _ := euroCurve2020(0).Curve() // fixed quotes, which a test builds
	grades := []segment{
		{share: 0.03, kind: risk.Government, rating: risk.AAA},
		{share: 0.06, kind: risk.Government, rating: risk.AA, spread: 0.001},
		{share: 0.32, kind: risk.Corporate, rating: risk.A, spread: 0.005},
		{share: 0.32, kind: risk.Corporate, rating: risk.BBB, spread: 0.009},
		{share: 0.06, kind: risk.Corporate, rating: risk.BB, spread: 0.020},
		{share: 0.01, kind: risk.Corporate, rating: risk.B, spread: 0.034},
		{share: 0.20, kind: risk.Corporate, rating: risk.Unrated, spread: 0.012}, // his 19% and the 1% lost in rounding
	}
	d, bonds := newDice(20), make([]alm.Bond, lines)
	var books, markets float64
	for i := range bonds {
		g := stratum(grades, func(s segment) float64 { return s.share }, i, lines)
		b := alm.Bond{ID: fmt.Sprintf("B%02d", i+1), Book: d.between(0.5, 1.5), Maturity: int(math.Ceil(d.between(0.01, longest))),
			Coupon:   round(coupon+g.spread+d.between(-0.01, 0.01), 4),
			Security: risk.Security{Kind: g.kind, Rating: g.rating, Issuer: fmt.Sprint("Synthetic issuer ", i+1)}}
		if g.rating == risk.Unrated {
			b.Book *= unratedSize
		}
		b.Market = b.Book * round(bondPrice(b, basic, 1/(1+g.spread)), 4)
		bonds[i], books, markets = b, books+b.Book, markets+b.Market
	}
	for i := range bonds {
		b := &bonds[i]
		b.Book, b.Market = round(b.Book*book/books, 2), round(b.Market*market/markets, 2)
		b.Nominal = b.Book
	}
	return bonds
}
