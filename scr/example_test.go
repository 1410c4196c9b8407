package scr_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// Shares worth 100 back a payment of 70 due in ten years. See examples/own-model for a
// model whose policies react.
func ExampleRules_Assess() {
	rates := curve.Flat(0.03)
	model := risk.ValuerFunc(func(_ context.Context, s risk.Shock) (risk.Balance, error) {
		assets, rate := 100.0, 0.03
		for _, v := range s.Values {
			assets *= 1 + v.Change
		}
		for _, c := range s.MarketCurves {
			rate = c.Rates[9]
		}
		owed := risk.Estimate{Value: 70 * math.Pow(1+rate, -10)}
		runOff := append(make([]risk.RunOffYear, 10), risk.RunOffYear{Flow: owed})
		return risk.Balance{Funds: []risk.FundBalance{{Assets: risk.Estimate{Value: assets}, BestEstimate: owed, RunOff: runOff}}}, nil
	})
	result, err := scr.Current().Assess(context.Background(), scr.Input{
		Insurer: risk.Insurer{
			Funds:    []risk.Fund{{Name: "general"}},
			Holdings: []risk.Holding{{Class: risk.Equity, Value: 100, Security: risk.Security{Kind: risk.ListedEquity, Diversified: true}}},
			Groups:   []risk.Group{{Line: risk.OtherLife}},
		},
		Valuer:   model,
		Curves:   scr.Curves{Basic: rates, Valuation: rates, Up: curve.Flat(0.043), Down: curve.Flat(0.021)},
		Premiums: &scr.Premiums{},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("own funds %.1f, SCR %.1f, ratio %.0f%%\n", result.OwnFunds.Value, result.Requirement.Value, 100*result.Ratio.Value)
	fmt.Println(result.Warnings[0])
	// Output:
	// own funds 47.9, SCR 51.8, ratio 93%
	// the symmetric adjustment is not stated: equity takes the top of its corridor, +10%
}

func ExampleRules_Aggregate() {
	q, err := scr.Current().Aggregate(scr.Figures{Charges: []risk.Charge{
		{Item: "interest_up", Gross: 2000, Net: new(500.0)},
		{Item: "interest_down", Gross: 1000, Net: new(600.0)},
		{Item: "fdb", Gross: 750},
		{Item: "operational", Gross: 50},
	}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("retained:", q.Retained["interest"])
	for _, n := range append(q.Explain.Children, q.Explain) {
		fmt.Printf("%v (%s)\n", n, n.Source)
	}
	// Output:
	// retained: interest_down
	// Basic SCR: 1000 (Art. 87)
	// Operational risk: 50 (Art. 204)
	// Adjustment for technical provisions: -400 (Art. 206)
	// Adjustment for deferred taxes: 0 (Art. 207)
	// Solvency capital requirement: 650 (Directive, Art. 103)
}

func ExampleRequirement_Deduction() {
	q, err := scr.Current().Aggregate(scr.Figures{Charges: []risk.Charge{
		{Item: "market", Gross: 40},
		{Item: "life", Gross: 10, Fund: "canton"},
	}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("SCR %.1f, or %.1f if diversified\n", q.Total, q.Diversified.Total)
	fmt.Println(q.Deduction("canton", 18, 3))
	// Output:
	// SCR 50.0, or 43.6 if diversified
	// 5 <nil>
}

func ExampleRules_AssetCharges() {
	rules := scr.Current()
	holdings := []risk.Holding{
		{ID: "state", Class: risk.Debt, Value: 800, Duration: 9, Security: risk.Security{Kind: risk.Government}},
		{ID: "bond", Class: risk.Debt, Value: 100, Duration: 4, Security: risk.Security{Kind: risk.Corporate, Issuer: "Bank A", Rating: risk.A}},
		{ID: "offices", Class: risk.Property, Value: 100, Security: risk.Security{Issuer: "Tower B"}},
	}
	assets, err := rules.AssetCharges(scr.Portfolio{Holdings: holdings})
	if err != nil {
		log.Fatal(err)
	}
	q, err := rules.Aggregate(scr.Figures{Charges: assets.Charges})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("concentration %.1f, basic SCR %.1f, by holding %.1f\n", assets.Concentration.Charge, q.BSCR, assets.Allocate(q))
	// Output: concentration 14.7, basic SCR 31.8, by holding [0.0 10.0 21.8]
}

func ExampleRules_SpreadStress() {
	tranche := risk.Holding{Class: risk.Debt, Duration: 4, Security: risk.Security{Kind: risk.STSSenior, Rating: risk.AAA}}
	fmt.Println(scr.Current().SpreadStress(tranche))
	fmt.Println(scr.Review2027().SpreadStress(tranche))
	// Output:
	// 0.04 <nil>
	// 0.028 <nil>
}

func ExampleRules_SymmetricAdjustment() {
	fmt.Println(scr.Review2027().SymmetricAdjustment(150, 100))
	// Output: 0.13 <nil>
}

func ExampleRules_PremiumReserve() {
	charges, err := scr.Current().PremiumReserve([]scr.Business{
		{Segment: risk.MedicalExpense, Regions: []scr.RegionVolumes{{NextYear: 200, LastYear: 190, Claims: 40}}},
		{Segment: risk.IncomeProtection, Regions: []scr.RegionVolumes{{NextYear: 60, LastYear: 55, Claims: 90}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.2f\n", charges[0].Item, charges[0].Gross)
	// Output: health_premium_reserve 70.71
}

func ExampleRules_HealthCatastrophe() {
	charges, err := scr.Current().HealthCatastrophe([]scr.HealthExposure{{Struck: 0.0005, Benefits: scr.Injuries{Death: 2e6}}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.0f\n", charges[0].Item, charges[0].Gross)
	// Output: health_mass_accident 100
}

func ExampleRules_RiskMargin() {
	reference := scr.Reference{Charges: []risk.Charge{{Item: "life", Gross: 100}}}
	for year := range 30 {
		reference.BestEstimate = append(reference.BestEstimate, float64(3000-100*year))
	}
	for _, rules := range []scr.Rules{scr.Current(), scr.Review2027()} {
		margin, err := rules.RiskMargin(reference, curve.Flat(0.02))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: %.2f\n", rules.Name, margin.Value)
	}
	// Output:
	// Solvency II: 76.04
	// Solvency II, 2027 review: 44.44
}

func ExampleRules_MCR() {
	m, err := scr.Current().MCR(scr.Provisions{Guaranteed: 5000, Discretionary: 500, Floor: scr.Floor{Life: 4}}, 300)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("linear %.0f, MCR %.0f\n", m.Life, m.MCR)
	// Output: linear 159, MCR 135
}

func ExampleRules_Eligible() {
	forSCR, forMCR, err := scr.Current().Eligible(scr.Tiers{Unrestricted: 400, Restricted: 150, Tier2: 180, Tier3: 90}, 500, 200)
	fmt.Println(forSCR.Total(), forMCR.Total(), err)
	// Output: 750 540 <nil>
}

func ExampleRules_SurplusFunds() {
	benefits := make([]float64, 19)
	for year := 1; year <= 18; year++ {
		benefits[year] = 50
	}
	value, err := scr.Current().SurplusFunds(35, benefits, curve.Flat(0.02))
	fmt.Printf("%.2f %v\n", value, err)
	// Output: 26.83 <nil>
}

func ExampleRules_HasScenario() {
	rules := scr.Current()
	fmt.Println(rules.HasScenario("currency_down_USD"), rules.HasScenario("equity_developed"))
	// Output: true false
}
