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

// smallBook is a synthetic insurer with one model point, one bond and one equity line.
func smallBook() alm.Book {
	return alm.Book{
		Horizon: 50, Tax: 0.25,
		Mortality: []alm.MortalityTable{alm.TF0002()},
		Lapses:    []alm.LapseRates{{Total: 0.03, Partial: 0.02}},
		Funds: []alm.Fund{{
			Savings: []alm.ModelPoint{{ID: "euro", Count: 20, Life: alm.Life{Age: 60},
				Account: alm.Account{Euro: 1000, ProfitShare: 0.85, LastRate: 0.025, EuroLoading: 0.006, EuroExpense: 0.003}}},
			Bonds:        []alm.Bond{{ID: "OAT", Nominal: 950, Coupon: 0.025, Maturity: 8, Book: 950, Market: 920}},
			IndexLines:   []alm.IndexLine{{ID: "CAC", Class: alm.Equity, Cost: 120, Market: 150, IncomeYield: 0.025}},
			Cash:         30,
			PPB:          []float64{15, 15},
			Reinvestment: []alm.Reinvestment{{Weight: 1, Maturity: 10}},
			Rules:        alm.DefaultRules(),
		}},
	}
}

func smallModel(book alm.Book) *alm.Model {
	scenarios := esg.Generator{
		Rates:   esg.HullWhite{Reversion: 0.05, Volatility: 0.008},
		Indices: []esg.Index{{Name: esg.Equity, Volatility: 0.18}, {Name: esg.Property, Volatility: 0.1}},
	}
	model, err := alm.New(book, curve.Flat(0.03), scenarios, alm.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	return model
}

func ExampleModel_Run() {
	massLapse := risk.Shock{Policies: []risk.PolicyChange{{All: true, MassLapse: 0.4}}}
	v, err := smallModel(smallBook()).Run(context.Background(), []risk.Shock{{}, massLapse})
	if err != nil {
		log.Fatal(err)
	}
	rise := v[1].BestEstimate.Sub(v[0].BestEstimate)
	fmt.Printf("best estimate %.0f ± %.1f\n", v[0].BestEstimate.Value, v[0].BestEstimate.StdErr)
	fmt.Printf("mass lapse adds %.1f ± %.1f\n", rise.Value, rise.StdErr)
	// Output:
	// best estimate 1000 ± 0.3
	// mass lapse adds 10.0 ± 0.1
}

func ExampleModel_Analyse() {
	a, err := smallModel(smallBook()).Analyse(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("TVFOG %.0f; duration %.1f effective, %.1f Macaulay\n", a.TVFOG.Value, a.LiabilityDuration.Value, a.MacaulayDuration.Value)
	// Output:
	// TVFOG 11; duration 6.4 effective, 11.8 Macaulay
}

func ExampleModel_Trace() {
	funds, err := smallModel(smallBook()).Trace(context.Background(), risk.Shock{}, 7)
	if err != nil {
		log.Fatal(err)
	}
	for t, y := range funds[0].Years[:3] {
		fmt.Printf("year %d: served %.2f%%, surrenders %.1f%%\n", t+1, 100*y.Points[0].ServedRate, 100*y.Points[0].LapseRate)
	}
	// Output:
	// year 1: served 2.16%, surrenders 5.0%
	// year 2: served 2.37%, surrenders 5.0%
	// year 3: served 2.48%, surrenders 5.0%
}

func ExampleModel_Follow() {
	model := smallModel(smallBook())
	served := make([]float64, model.Scenarios()) // one goroutine at most writes each
	_, err := model.Follow(context.Background(), nil, func(fund, scenario, year int, y *alm.Year) {
		if year == 3 {
			served[scenario] = y.ServedRate
		}
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("served in year 3 of scenario 7: %.2f%%\n", 100*served[7])
	// Output: served in year 3 of scenario 7: 2.48%
}

func ExampleModel_Merge() {
	model, shocks := smallModel(smallBook()), []risk.Shock{{}}
	var batches []alm.Batch
	for number := range model.Batches() { // each could run on another machine
		batch, err := model.RunBatch(context.Background(), shocks, number)
		if err != nil {
			log.Fatal(err)
		}
		batches = append(batches, batch)
	}
	v, err := model.Merge(shocks, batches)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f\n", v[0].BestEstimate.Value)
	// Output:
	// 1000
}

func ExampleLapseFunc() {
	book := smallBook()
	book.LapseLaw = alm.LapseFunc(func(age, seniority, gap, rate10, savings float64) float64 {
		if seniority < 8 {
			return 0 // the tax advantage holds savers back
		}
		return min(max(-10*gap, 0), 0.3)
	})
	v, err := smallModel(book).Run(context.Background(), []risk.Shock{{}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f\n", v[0].BestEstimate.Value)
	// Output:
	// 1000
}

func ExampleAdvance() {
	roll, err := alm.Advance(context.Background(), smallBook(), alm.Step{
		Opening: curve.Flat(0.03), Closing: curve.Flat(0.035), Inflation: 0.02, Payout: 0.5,
		Returns: []alm.IndexReturn{{Index: esg.Equity, Return: 0.05}, {Index: esg.Property, Return: 0.05}},
		NewBusiness: []alm.NewBusiness{{ModelPoint: alm.ModelPoint{ID: "new", Count: 1, Life: alm.Life{Age: 50},
			Account: alm.Account{Euro: 60, ProfitShare: 0.85, LastRate: 0.025, EuroLoading: 0.008}}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	year, next := roll.Funds[0], roll.Book.Funds[0]
	fmt.Printf("result %.2f, dividend %.2f, %d model points\n", year.NetResult, year.Dividend, len(next.Savings))
	// Output:
	// result 5.02, dividend 2.51, 2 model points
}

func ExampleMakeham() {
	table, err := alm.Makeham("TGF05")
	if err != nil {
		log.Fatal(err)
	}
	rates, err := table.DeathRates(1965, 65)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: q(65) = %.5f\n", table.Name, rates[0])
	// Output:
	// Makeham TGF05: q(65) = 0.00256
}

func ExampleNew() {
	book := smallBook()
	book.Funds[0].Annuities = []alm.Annuity{{ID: "pensions", Count: 2, Life: alm.Life{Age: 70}, Amount: 2}}
	forward := esg.CertaintyEquivalent(esg.Generator{Rates: esg.HullWhite{}, Indices: []esg.Index{{Name: esg.Equity}, {Name: esg.Property}}})
	model, err := alm.New(book, curve.Flat(0.03), forward, alm.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	v, err := model.Run(context.Background(), []risk.Shock{{}})
	if err != nil {
		log.Fatal(err)
	}
	for i, group := range model.Insurer().Groups {
		fmt.Printf("%s: %.0f\n", group.ID, v[0].Groups[i].BestEstimate.Value)
	}
	// Output:
	// euro: 989
	// pensions: 32
}

func ExampleBook_Validate() {
	book := smallBook()
	book.Funds[0].Savings[0].Guarantee = 2.5
	fmt.Println(book.Validate())
	// Output:
	// alm: Funds[0].Savings[0].Guarantee: got 2.5, want -0.25 to 0.25 (a decimal: 2.5% is 0.025)
}

func ExampleModel_Revalue() {
	const equity = 1 // position in Model.Insurer().Holdings
	book, err := smallModel(smallBook()).Revalue(risk.Shock{Values: []risk.ValueChange{{Holding: equity, Change: -0.3}}})
	if err != nil {
		log.Fatal(err)
	}
	line := book.Funds[0].IndexLines[0]
	fmt.Printf("cost %.0f, market value %.0f\n", line.Cost, line.Market)
	// Output:
	// cost 120, market value 105
}

func ExampleModel_RatesServed() {
	rates, err := smallModel(smallBook()).RatesServed(context.Background(), 2, []int{0})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f%%, then %.1f%%\n", 100*rates[0][0].Value, 100*rates[0][1].Value)
	// Output:
	// 2.6%, then 2.5%
}

func ExampleGrouping_Group() {
	book := smallBook()
	book.Funds[0].Savings = []alm.ModelPoint{
		{ID: "a", Count: 1, Life: alm.Life{Age: 60}, Account: alm.Account{Euro: 600}},
		{ID: "b", Count: 1, Life: alm.Life{Age: 64}, Account: alm.Account{Euro: 200}},
		{ID: "c", Count: 1, Life: alm.Life{Age: 75}, Account: alm.Account{Euro: 200}},
	}
	grouped, err := alm.Grouping{Ages: []float64{50, 70}}.Group(book)
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range grouped.Funds[0].Savings {
		fmt.Printf("%s: age %d, savings %.0f\n", p.ID, p.Age, p.Euro)
	}
	// Output:
	// a+1: age 61, savings 800
	// c: age 75, savings 200
}
