package alm_test

import (
	"context"
	"fmt"
	"log"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// TF 00-02 has no survivor at 113, so an annuitant of 65 is followed for 48 years.
func ExampleBook_LastAnnuity() {
	book := smallBook()
	fund := &book.Funds[0]
	fund.Annuities = []alm.Annuity{{ID: "older", Life: alm.Life{Age: 80}, Amount: 1}, {ID: "younger", Life: alm.Life{Age: 65}, Amount: 1}}
	row, year := book.LastAnnuity(fund)
	fmt.Println(row.ID, year)
	// Output: younger 48
}

func ExampleBook_Indices() {
	book := smallBook()
	fmt.Println(book.Indices())
	// Output: [equity]
}

// A future on 100 of equity, sold, gains 39 if its underlying falls by 39%.
func ExampleModel_Gains() {
	book := smallBook()
	book.Funds[0].Derivatives = []alm.Derivative{{ID: "hedge", Type: alm.Future, Nominal: -100, Maturity: 1}}
	model := smallModel(book)
	var fall risk.Shock
	holdings := model.Insurer().Holdings
	for i, h := range holdings {
		if h.Class == risk.Equity {
			fall.Values = append(fall.Values, risk.ValueChange{Holding: i, Change: -0.39})
		}
	}
	gains, err := model.Gains(fall)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s gains %.2f\n", holdings[gains[0].Holding].ID, gains[0].Amount)
	// Output: future hedge gains 39.00
}

// A zero-coupon bond of 10 years loses 1 - (1.03/1.04)^10 of its value.
func ExampleModel_SpreadLosses() {
	book := smallBook()
	book.Funds[0].Bonds = []alm.Bond{{Nominal: 1400, Maturity: 10, Book: 1000, Market: 1000}}
	losses, err := smallModel(book).SpreadLosses(0.01)
	fmt.Printf("%.1f %v\n", losses[0], err)
	// Output: 92.1 <nil>
}

// On forward prices alone, nothing leaks.
func ExampleModel_On() {
	scenarios := esg.Generator{
		Rates:   esg.HullWhite{Reversion: 0.05, Volatility: 0.008},
		Indices: []esg.Index{{Name: esg.Equity, Volatility: 0.18}},
	}
	model, err := alm.New(smallBook(), curve.Flat(0.03), scenarios, alm.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	forward, err := model.On(esg.CertaintyEquivalent(scenarios), nil)
	if err != nil {
		log.Fatal(err)
	}
	v, err := forward.Run(context.Background(), []risk.Shock{{}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d scenario, paying %.2f in all\n", forward.Scenarios(), v[0].Direct.Value+v[0].Tax.Value+v[0].Shareholders.Value)
	// Output: 1 scenario, paying 1100.00 in all
}

func ExampleGrouping_Assign() {
	book := smallBook()
	policy := func(id string, age int) alm.ModelPoint {
		return alm.ModelPoint{ID: id, Count: 1, Life: alm.Life{Age: age}, Account: alm.Account{Euro: 300}}
	}
	book.Funds[0].Savings = []alm.ModelPoint{policy("A", 61), policy("B", 40), policy("C", 63)}
	grouped, points, err := alm.Grouping{}.Assign(book)
	fmt.Println(grouped.Funds[0].Savings[0].ID, points, err)
	// Output: A+1 [0 1 0] <nil>
}
