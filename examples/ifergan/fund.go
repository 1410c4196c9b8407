package main

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/examples/internal/beside"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/solvency1"
)

// hisFund returns the euro fund of his chapter III, own funds included, in thousands. His table of surrenders is
// lost, so 5% a year is model-chosen. The crediting rules are the library's, and cash stands at its market value.
func hisFund() study.Book {
	const withOwnFunds = 4838.0 / 4275
	fund := alm.Fund{
		IndexLines: []alm.IndexLine{
			{ID: "equity", Class: alm.Equity, Cost: 342 * withOwnFunds, Market: 484,
				Security: risk.Security{Kind: risk.ListedEquity, Diversified: true}},
			{ID: "property", Class: alm.Property, Cost: 513 * withOwnFunds, Market: 726,
				Security: risk.Security{Diversified: true}},
		},
		Cash: 484, Bank: risk.Security{Issuer: "Synthetic bank", Rating: risk.A},
		PPB: []float64{270}, CapitalisationReserve: 150,
		Rules: alm.DefaultRules(),
	}
	fund.Rules.InvestmentExpense, fund.Rules.Levy = 0, 0
	for seniority := 1; seniority <= 30; seniority++ {
		fund.Savings = append(fund.Savings, alm.ModelPoint{Count: 1, Seniority: seniority, Term: 31 - seniority,
			Account: alm.Account{Euro: 100, ProfitShare: 0.9, LastRate: 0.02}})
	}
	for _, class := range []struct {
		share, coupon float64
		kind          risk.Kind
	}{{0.6, 0.02, risk.Government}, {0.4, 0.04, risk.Corporate}} {
		security := risk.Security{Kind: class.kind, Rating: risk.AA, Diversified: true}
		fund.Reinvestment = append(fund.Reinvestment, alm.Reinvestment{Weight: class.share, Maturity: 8, Security: security})
		for maturity := 1; maturity <= 8; maturity++ {
			// His market value is 25% over the book value, which such coupons cannot give: the nominal takes the rest.
			market := 3144 * class.share / 8
			price := curve2011.Discount(float64(maturity))
			for year := 1; year <= maturity; year++ {
				price += class.coupon * curve2011.Discount(float64(year))
			}
			fund.Bonds = append(fund.Bonds, alm.Bond{ID: fmt.Sprint(class.kind, maturity), Coupon: class.coupon, Maturity: maturity,
				Nominal: market / price, Book: market / 1.25, Market: market, Security: security})
		}
	}
	deaths := alm.MortalityTable{Name: "0.3% a year"}
	for age := range 40 {
		deaths.Survivors = append(deaths.Survivors, math.Pow(0.997, float64(age)))
	}
	return study.Book{
		ALM: alm.Book{Horizon: 30, Funds: []alm.Fund{fund}, Mortality: []alm.MortalityTable{deaths},
			Lapses:   []alm.LapseRates{{Total: 0.05}},
			LapseLaw: alm.Corridor{Alpha: -0.05, Beta: -0.01, Gamma: 0.005, Delta: 0.03, Min: -0.05, Max: 0.30}},
		Curve: curve.Recipe{Kind: curve.Finished, Quotes: curve.AnnualQuotes(curve.Spots(curve2011, 150))},
		Generator: esg.Generator{Rates: hisRates,
			Indices: []esg.Index{{Name: esg.Equity, Volatility: 0.1}, {Name: esg.Property, Volatility: 0.1}}},
		SCR: scr.Input{SymmetricAdjustment: new(0.0), Premiums: &scr.Premiums{}},
	}
}

// fundStudy values his fund with each step on the same scenarios, so the gaps are far more precise than the levels.
func fundStudy(ctx context.Context, page beside.Page, s study.Settings) error {
	book := hisFund()
	page.Table("Section III.b.3: best estimate of his euro fund, in thousands")
	var weekly risk.Estimate
	for i, his := range []struct {
		steps  int
		figure string
	}{{52, "4399"}, {12, "-7"}, {2, "-39"}, {1, "-59"}} {
		book.Generator.Rates = esg.Stepped{HullWhite: hisRates, StepsPerYear: his.steps, Rule: esg.Right}
		v, err := study.Value(ctx, book, s)
		if err != nil {
			return err
		}
		if i == 0 {
			weekly = v.Direct
			page.Row("With weekly steps", his.figure, beside.Figure(weekly, 1, 0))
			continue
		}
		page.Row(fmt.Sprint("  change with steps a year: ", his.steps), his.figure, beside.Gap(v.Direct.Sub(weekly), 1, 0))
	}
	return nil
}

// smoothingStudy closes his fund over ten months. His curves of 2011 to 2013 are not printed, so these are synthetic:
// rates fall by 2 bp a month and swing by 20 bp. Their volatility is model-chosen too, at a sixth of his.
func smoothingStudy(ctx context.Context, page beside.Page, s study.Settings) error {
	const months, closed = 33, 10
	book := hisFund()
	book.Generator.Rates = esg.HullWhite{Reversion: hisRates.Reversion, Volatility: hisRates.Volatility / 6}
	history := make([]study.Month, months)
	for i := range history {
		shift := 0.0002*float64(months-1-i) + 0.002*math.Sin(float64(i))
		quotes := curve.AnnualQuotes(curve.Spots(curve.Shifted(curve2011, shift), 150))
		history[i] = study.Month{Name: fmt.Sprint("month ", i+1), Curve: curve.Recipe{Kind: curve.Finished, Quotes: quotes}}
	}
	h, err := study.CurveHistory(ctx, book, s, history, 12, 24)
	if err != nil {
		return err
	}
	page.Table("Section VI.b: standard deviation of the monthly change, on a synthetic history")
	for i, his := range [][2]string{{"erratic", "erratic"}, {"steady", "steadier"}, {"steady", ""}} {
		series := h.Series[i]
		changes := make([]float64, closed-1)
		for k := range changes {
			changes[k] = series.Outcomes[k+1].BestEstimate.Value - series.Outcomes[k].BestEstimate.Value
		}
		page.Row(fmt.Sprint("Months in the mean curve, ", series.Window, ": best estimate"), his[0],
			fmt.Sprintf("%.1f", stat.StdDev(changes, nil)))
		page.Row("  ratio, points", his[1], beside.Figure(series.Volatility, 0.01, 1))
	}

	margin, err := solvency1.Assess(ctx, book)
	if err != nil {
		return err
	}
	last := h.Series[0].Outcomes[closed-1]
	page.Table("Section VI.a: Solvency I on his fund")
	page.Row("Required margin", "4% of 3000", fmt.Sprintf("%.0f", margin.Required))
	page.Row("Available margin", "", fmt.Sprintf("%.0f", margin.Available))
	page.Row("  of which unrealised gains", "", fmt.Sprintf("%.0f", margin.UnrealisedGains))
	page.Row("The SCR, in the last month", "", beside.Figure(last.Requirement, 1, 0))
	return nil
}
