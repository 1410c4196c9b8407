package alm_test

import (
	"context"
	"fmt"
	"log"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
)

// firstYear traces year 1 of savings of 100 and a PPB of 6, on a flat curve at 3%.
func firstYear(m alm.Management) alm.Year {
	fund := alm.Fund{
		Savings:    []alm.ModelPoint{{Count: 1, Life: alm.Life{Age: 40}, Account: alm.Account{Euro: 100, LastRate: 0.02}}},
		IndexLines: []alm.IndexLine{{Class: alm.Equity, Cost: 8, Market: 12}},
		Cash:       105, PPB: []float64{6}, Rules: alm.MarketRules(), Management: m,
	}
	book := alm.Book{Horizon: 10, Funds: []alm.Fund{fund}, Mortality: []alm.MortalityTable{alm.TF0002()}, Lapses: []alm.LapseRates{{}}}
	model, err := alm.New(book, curve.Flat(0.03), forward(), alm.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	traces, err := model.Trace(context.Background(), risk.Shock{}, 0)
	if err != nil {
		log.Fatal(err)
	}
	return traces[0].Years[0]
}

func ExampleManagement() {
	var m alm.Management
	m.Target = alm.TargetFunc(func(p alm.Position) float64 { return 0.02 + p.PPB()/p.Reserves()/8 })
	m.Levers = alm.LeverFunc(func(alm.Position) alm.Levers { return alm.Levers{PPBLimit: 1} })
	m.Allocation = alm.AllocationFunc(func(alm.Position) alm.Weights { return alm.Weights{Equity: 0.1} })
	fmt.Printf("served %.2f%%\n", 100*firstYear(m).Points[0].ServedRate)
	// Output: served 2.75%
}

// Savers expect 2.7%, and the PPB is 2 points above its level.
func ExamplePPBTarget() {
	y := firstYear(alm.Management{Target: alm.PPBTarget{Level: 0.04, Years: 4}})
	fmt.Printf("target %.2f%%\n", 100*y.TargetRate)
	// Output: target 3.20%
}

// The PPB and the gains are over 10% of the reserves, so the fund holds all the equity that it may.
func ExampleBufferedEquity() {
	y := firstYear(alm.Management{Allocation: alm.BufferedEquity{Least: 0.05, Most: 0.15, High: 0.1}})
	fmt.Printf("equity %.0f%%\n", 100*y.IndexMarket/(y.IndexMarket+y.Cash))
	// Output: equity 15%
}

func ExampleFund_PolicyRows() {
	fund := alm.Fund{Savings: []alm.ModelPoint{{ID: "S1"}}, Funeral: []alm.Funeral{{Cover: alm.Cover{ID: "F1"}}}}
	fund.KeepPolicies(func(row alm.PolicyRow) bool { return row.Cover != nil })
	for row := range fund.PolicyRows() {
		fmt.Println(row.Product, row.ID, "of", fund.Groups())
	}
	// Output: funeral F1 of 1
}

func ExampleFund_AssetRows() {
	fund := alm.Fund{Bonds: []alm.Bond{{ID: "B1", Market: 80}}, IndexLines: []alm.IndexLine{{ID: "E1", Class: alm.Equity, Market: 20}}}
	fund.KeepAssets(func(int) float64 { return 0.5 })
	for row := range fund.AssetRows() {
		fmt.Println(row.Table, row.ID, row.Market)
	}
	// Output:
	// bonds B1 40
	// index_lines E1 10
}
