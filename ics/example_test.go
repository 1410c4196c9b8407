package ics_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
)

// euro holds illustrative inputs, none of them official.
func euro() ics.Recipe {
	return ics.Recipe{
		Currency: "EUR", LastObserved: 20, LTFR: 0.038,
		Market:         curve.Recipe{Kind: curve.Swaps, Quotes: []curve.Quote{{Maturity: 1, Rate: 0.022}, {Maturity: 10, Rate: 0.029}, {Maturity: 20, Rate: 0.032}}},
		Representative: []ics.Spreads{{Rating: risk.A, Weight: 0.75, Rates: []float64{0.004}}},
		Adjustment:     ics.Adjustment{Modulation: new(1.0)},
		Model: &ics.NelsonSiegel{
			Lambda: 0.42, Reversion: [3]float64{0.1, 0.4, 0.8}, Mean: [3]float64{0.035, -0.02, -0.01}, Today: [3]float64{0.02, -0.015, -0.02},
			Sigma: [3][3]float64{{0.006}, {-0.005, 0.004}, {0.002, -0.001, 0.012}},
		},
	}
}

func ExampleRules_Curves() {
	c, err := ics.Adopted2024().Curves(euro())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("10 years: base %.4f, adjusted %.4f, level up %.4f\n", curve.Spot(c.Basic, 10), curve.Spot(c.Valuation, 10), curve.Spot(c.Up, 10))
	// Output: 10 years: base 0.0283, adjusted 0.0307, level up 0.0437
}

// An insurer holds 30 of shares and 100 of cash at a central bank, and owes 100 in ten years.
func ExampleRules_Assess() {
	rules := ics.Adopted2024()
	curves, err := rules.Curves(euro())
	if err != nil {
		log.Fatal(err)
	}
	holdings := []risk.Holding{
		{Class: risk.Equity, Value: 30, Security: risk.Security{Kind: risk.ListedEquity, Diversified: true}},
		{Class: risk.Cash, Value: 100, Security: risk.Security{Kind: risk.Government}},
	}
	model := func(_ context.Context, s risk.Shock) (risk.Balance, error) {
		assets, rate := 130.0, curve.Spot(curves.Valuation, 10)
		for _, v := range s.Values {
			assets += v.Change * holdings[v.Holding].Value
		}
		for _, c := range append(s.ValuationCurves, s.MarketCurves...) {
			rate = c.Rates[9]
		}
		owed := 100 * math.Pow(1+rate, -10)
		return risk.Balance{Funds: []risk.FundBalance{{Assets: risk.Estimate{Value: assets}, BestEstimate: risk.Estimate{Value: owed}}}}, nil
	}
	result, err := rules.Assess(context.Background(), ics.Input{
		Insurer: risk.Insurer{Funds: []risk.Fund{{}}, Holdings: holdings, Groups: []risk.Group{{Line: risk.OtherLife}}},
		Valuer:  risk.ValuerFunc(model), Curves: curves, Equity: ics.EquityMarket{Developed: 1.07}, Premiums: &ics.Premiums{},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("requirement %.1f, ratio %.0f%%\n", result.Requirement.Value, 100*result.Ratio.Value)
	// Output: requirement 15.6, ratio 360%
}

func ExampleRules_Aggregate() {
	rules := ics.Adopted2024()
	q, err := rules.Aggregate(ics.Figures{Charges: []risk.Charge{
		{Item: "life", Gross: 400}, {Item: "market", Gross: 900, Net: new(500.0)}, {Item: "credit", Gross: 200},
		{Item: "operational", Gross: 122}, {Item: "fdb", Gross: 1000}, {Item: "tax_rate", Gross: 0.25},
	}})
	if err != nil {
		log.Fatal(err)
	}
	margin, err := rules.RiskMargin(ics.Margin{Life: q.Life, NonLife: q.NonLife})
	if err != nil {
		log.Fatal(err)
	}
	tiers, err := rules.Eligible(1500-margin.Value, ics.OwnFunds{Tier2: 450}, q.Total.Value)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("requirement %.1f, MOCE %.1f, own funds %.1f\n", q.Total.Value, margin.Value, tiers.Total())
	// Output: requirement 737.6, MOCE 160.9, own funds 1707.9
}

func ExampleRules_AssetCharges() {
	a, err := ics.Adopted2024().AssetCharges(ics.Portfolio{Holdings: []risk.Holding{
		{Class: risk.Debt, Value: 1000, Duration: 6, MeanTerm: 6.5, Spread: 0.01, Security: risk.Security{Kind: risk.Corporate, Rating: risk.BBB, Diversified: true}},
	}})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range a.Charges {
		if c.Gross != 0 {
			fmt.Printf("%s %.1f\n", c.Item, c.Gross)
		}
	}
	// Output:
	// spread_down -46.0
	// spread_up 44.0
	// credit_debt 51.0
}

func ExampleRules_InterestCharge() {
	euros, dollars := ics.RateLosses{Up: 100, Down: -100}, ics.RateLosses{Up: 50, Down: -50}
	charge, err := ics.Adopted2024().InterestCharge(euros, dollars)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f ± %.1f\n", charge.Value, charge.StdErr)
	// Output: 141.4 ± 0.3
}

func ExampleRules_Bucket() {
	flows := []float64{100, 90, 80}
	bucket, err := ics.Adopted2024().Bucket(ics.Eligibility{
		AnnuitiesInPayment: true, ManagedSeparately: true, Assets: 260, AssetFlows: flows, LiabilityFlows: flows,
	}, 20)
	fmt.Println(bucket, err)
	// Output: top <nil>
}

func ExampleRules_CurrencyCharges() {
	charges, err := ics.Adopted2024().CurrencyCharges("EUR", []ics.Position{{Currency: "USD", Net: 200}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %s %.0f\n", charges[0].Item, charges[0].Currency, charges[0].Gross)
	// Output: currency_long USD 60
}

func ExampleRules_PremiumReserve() {
	charges, err := ics.Adopted2024().PremiumReserve([]ics.Business{{Segment: risk.MedicalExpense, NextYear: 200}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.0f\n", charges[0].Item, charges[0].Gross)
	// Output: nonlife 30
}

// Buildings insured for 50 stand within 200 m of the blast.
func ExampleRules_Terrorism() {
	charge, err := ics.Adopted2024().Terrorism(ics.Blast{Property: [3]float64{50}})
	fmt.Println(charge.Item, charge.Gross, err)
	// Output: terrorism 50 <nil>
}

func ExampleRules_RiskMargin() {
	margin, err := ics.Adopted2024().RiskMargin(ics.Margin{Life: 1000})
	fmt.Printf("%.1f %v\n", margin.Value, err)
	// Output: 402.4 <nil>
}

// Tier 2 counts up to half of the requirement.
func ExampleRules_Eligible() {
	tiers, err := ics.Adopted2024().Eligible(900, ics.OwnFunds{Tier2: 400}, 600)
	fmt.Println(tiers.Unlimited, tiers.Tier2, err)
	// Output: 900 300 <nil>
}

func ExampleRules_LTFR() {
	rate, err := ics.Adopted2024().LTFR("EUR", 0.02, 0)
	fmt.Printf("%.3f %v\n", rate, err)
	// Output: 0.038 <nil>
}

func ExampleEffectiveTaxRate() {
	rate, err := ics.EffectiveTaxRate([]ics.Entity{{TaxRate: 0.25, Earnings: 300}, {TaxRate: 0.15, Earnings: 100}})
	fmt.Printf("%.3f %v\n", rate, err)
	// Output: 0.225 <nil>
}

func ExampleRules_HasScenario() {
	rules := ics.Adopted2024()
	fmt.Println(rules.HasScenario("currency_long_USD"), rules.HasScenario("equity_type1"))
	// Output: true false
}
