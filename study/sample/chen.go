package sample

import (
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/solve"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

// ChenPoints is the number of model points in the thesis.
const ChenPoints = 735

// What Chen (2024) prints of her insurer, in euros.
const (
	chenBonds, chenOthers, chenCash = 816_299_149.0, 121_242_964.0, 557_887.0 // book values
	chenOthersAtMarket              = 125_356_148.0
	chenAssets                      = chenBonds + chenOthers + chenCash
)

// withCapital multiplies her assets.
const withCapital = 1.3

// chenMarket is one of her dates.
type chenMarket struct {
	curve                        curve.Recipe
	bonds, inflation, volatility float64
}

func chenMarkets() map[int]chenMarket {
	quotes := curve.AnnualQuotes([]float64{0.03276, 0.03393, 0.03305, 0.03256, 0.03235, 0.03215, 0.03197, 0.03192, 0.03193, 0.03196, 0.032025, 0.0319})
	quotes = append(quotes, curve.Quote{Maturity: 15, Rate: 0.03137}, curve.Quote{Maturity: 20, Rate: 0.02927})
	return map[int]chenMarket{
		2020: {euroCurve2020(0.0007), 911_160_505, 0.0100, 0.3265},
		2022: {curve.Recipe{Kind: curve.Swaps, Quotes: quotes, CRA: 0.0010, UFR: 0.0345, LLP: 20, VA: 0.0019}, 622_160_427, 0.0299, 0.2252},
	}
}

// Chen returns a synthetic euro-savings insurer in run-off, built to the description of
// Chen (2024), at 31 December 2020 (low rates) or 2022 (high rates). The portfolio is the
// same at both dates, and the quotes are those behind EIOPA's curves. It has her expected
// rate and her fuzzy lapse law before transferability.
//
// Her provisions, asset mix, gains and losses, mean age and mean seniority are kept. She prints
// no line, charge, expense, surrender table or volatility of rates: those are model-chosen.
// Her savers are men; the table here is TF 00-02. She gives no capital either, and without
// any this projection finds the insurer insolvent at both dates, where a ratio says nothing.
// So every asset is 30% larger than hers, and the difference is capital.
// [Thesis] gives the insurer on her own assets, at her three dates.
func Chen(year, points int) (study.Book, error) {
	market, ok := chenMarkets()[year]
	if !ok || points < 1 || points > maxLines {
		return study.Book{}, fmt.Errorf("sample: got year %d and %d model points, want 2020 or 2022, and 1 to %d", year, points, maxLines)
	}
	bonds, err := chenBondLines(market)
	if err != nil {
		return study.Book{}, err
	}
	book := chenBook(year, market, points, bonds, withCapital)
	book.ALM.LapseLaw, _, err = study.ChenLaws(&book.ALM)
	return book, err
}

// chenBook returns her insurer with no lapse law, and with its assets other than bonds multiplied by scale.
func chenBook(year int, market chenMarket, points int, bonds []alm.Bond, scale float64) study.Book {
	line := func(class alm.IndexClass, share, yield float64, kind risk.Kind) alm.IndexLine {
		return alm.IndexLine{ID: string(class), Class: class, Cost: math.Round(scale * share * chenOthers), Market: math.Round(scale * share * chenOthersAtMarket),
			IncomeYield: yield, Security: risk.Security{Kind: kind, Diversified: true}}
	}
	fund := alm.Fund{
		Name: risk.GeneralFund, Savings: chenModelPoints(points), Bonds: bonds,
		IndexLines: []alm.IndexLine{line(alm.Equity, 0.6, 0.025, risk.ListedEquity), line(alm.Property, 0.4, 0.035, "")},
		Cash:       math.Round(scale * chenCash), Bank: risk.Security{Issuer: "Synthetic bank", Rating: risk.A},
		PPB: slices.Repeat([]float64{math.Round(0.058 * chenAssets / 8)}, 8), PRE: math.Round(0.015 * chenAssets), CapitalisationReserve: math.Round(0.002 * chenAssets),
		Reinvestment: []alm.Reinvestment{
			{Weight: 0.49, Maturity: 12, Security: risk.Security{Kind: risk.Government, Rating: risk.AAA, Diversified: true}},
			{Weight: 0.51, Maturity: 5, Spread: chenCreditSpread, Security: risk.Security{Kind: risk.Corporate, Rating: risk.BBB, Diversified: true}},
		},
		Rules: alm.DefaultRules(),
	}
	var lapses []alm.LapseRates
	for _, rate := range []float64{0.04, 0.04, 0.04, 0.04, 0.06, 0.04, 0.04, 0.04, 0.07, 0.027} {
		lapses = append(lapses, alm.LapseRates{Total: rate})
	}
	return study.Book{
		Name: fmt.Sprintf("Synthetic insurer after Chen (2024), at %d-12-31", year),
		ALM: alm.Book{Horizon: 50, Year: year, Currency: "EUR", Tax: 0.25, Funds: []alm.Fund{fund},
			Mortality: []alm.MortalityTable{alm.TF0002()}, Lapses: lapses, ExpectedRate: alm.ChenExpectedRate()},
		Curve: market.curve,
		Generator: esg.Generator{
			Rates:     esg.HullWhite{Reversion: 0.05, Volatility: 0.006},
			Indices:   []esg.Index{{Name: esg.Equity, Volatility: market.volatility}, {Name: esg.Property, Volatility: 0.10}},
			Inflation: esg.ConstantInflation(market.inflation),
		},
		SCR: scr.Input{SymmetricAdjustment: new(0.0), Premiums: &scr.Premiums{}, UnitLinkedExpenses: new(0.0), MinimumFloor: &scr.Floor{Life: 4e6}},
	}
}

// chenModelPoints have a mean age near 58.6 and a mean seniority near 12.2, with 70% above 8 years.
func chenModelPoints(n int) []alm.ModelPoint {
	d, points, total := newDice(24), make([]alm.ModelPoint, n), 0.0
	for i := range points {
		p := &points[i]
		p.ID, p.Age, p.Seniority = fmt.Sprintf("MP%04d", i+1), d.whole(18, 40)+d.whole(18, 41), d.whole(9, 22)
		if (float64(i)+0.5)/float64(n) > 0.703 {
			p.Seniority = d.whole(1, 8)
		}
		p.Account = alm.Account{Euro: d.between(0.5, 1.5), ProfitShare: 0.85, LastRate: 0.013, EuroLoading: 0.006, EuroExpense: 0.003}
		total += p.Euro
	}
	for i := range points {
		p := &points[i]
		p.Euro = round(p.Euro/total*0.925*chenAssets, 2)
		p.Count = max(round(p.Euro/(30000*d.between(0.3, 2)*d.between(0.3, 2)), 2), 0.01)
	}
	return points
}

const chenCreditSpread = 0.008

// chenBondLines returns 500 lines at par book value: 49% sovereign with a mean maturity of
// 12 years, and the rest rated BBB with 5.2. One coupon gives her market value of 2020, and
// one further spread that of the date asked for.
func chenBondLines(market chenMarket) ([]alm.Bond, error) {
	const lines, sovereign = 500, 245
	build := func(m chenMarket, coupon, extraSpread float64) (bonds []alm.Bond, value float64) {
		swaps, _ := liquid(m.curve) // fixed quotes, which a test builds
		for i := range lines {
			b := alm.Bond{ID: fmt.Sprintf("B%04d", i+1), Nominal: math.Round(withCapital * chenBonds / lines), Coupon: coupon, Maturity: 1 + i%23,
				Security: risk.Security{Kind: risk.Government, Rating: risk.AAA, Diversified: true}}
			spread := extraSpread
			if i >= sovereign {
				b.Kind, b.Rating, b.Maturity, spread = risk.Corporate, risk.BBB, 1+i%9+i%5/4, spread+chenCreditSpread
			}
			b.Book, b.Market = b.Nominal, math.Round(b.Nominal*bondPrice(b, swaps, 1/(1+spread)))
			bonds, value = append(bonds, b), value+b.Market/withCapital
		}
		return bonds, value
	}
	first := chenMarkets()[2020]
	coupon, err := solve.Root(func(c float64) float64 { _, v := build(first, c, 0); return v - first.bonds }, 0, 0.05, 1e-8)
	if err != nil {
		return nil, err
	}
	coupon = round(coupon, 5)
	spread, err := solve.Root(func(s float64) float64 { _, v := build(market, coupon, s); return v - market.bonds }, -0.01, 0.05, 1e-8)
	bonds, _ := build(market, coupon, round(spread, 5))
	return bonds, err
}
