package standard_test

import (
	"context"
	"fmt"
	"log"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
	"github.com/solvency/solvency/study/standard"
)

// The examples run a small synthetic insurer on the certainty equivalent, to be quick.
func run[T any](of func(context.Context, study.Book, study.Settings) (*T, error), b study.Book) *T {
	result, err := of(context.Background(), b, onForwards)
	if err != nil {
		log.Fatal(err)
	}
	return result
}

func ExampleFill() {
	book, err := standard.Fill(context.Background(), sample.Carrot())
	if err != nil {
		log.Fatal(err)
	}
	for _, l := range book.Studies.Levers {
		fmt.Println(l.Lever)
	}
	// Output:
	// equity weight -2%
	// maturity -2
	// unit-linked share +10%
	// gross-guarantee share +25%
	// euro loading +0.1%
}

func ExampleBridge() {
	fmt.Println(run(standard.Bridge, sample.Carrot()))
	// Output:
	// Solvency II: 339.3%
	//   Extrapolation, as phased in for 2027: -3.6 points
	//   Rest of its phase-in: -9.7 points
	//   Volatility adjustment: 0.0 points
	//   Rate shocks: -49.4 points
	//   Interest-spread correlation: +9.3 points
	//   Risk margin: +20.0 points
	//   Other changes to the standard formula: 0.0 points
}

func ExampleRegimes() {
	fmt.Println(run(standard.Regimes, smallBook()))
	// Output:
	// Solvency II: 255.5%
	//   Solvency II, 2027 review: -6.9 points
	//   ICS 2024: +81.4 points
}

func ExampleSensitivities() {
	book := sample.Carrot()
	book.Studies.Sensitivities = []study.Sensitivity{{Name: "Crisis", Equity: -0.3, Spreads: 0.01}}
	fmt.Println(run(standard.Sensitivities, book))
	// Output:
	// Base: 339.3%
	//   Crisis: -186.6 points
}

func ExampleReverse() {
	book := sample.Carrot()
	book.Studies.Reverse = []study.Reverse{{Shock: study.Sensitivity{Name: "Fall in rates, in bp", Swaps: -0.0001}, Limit: 200, Level: 1.5}}
	fmt.Println(&run(standard.Reverse, book).Tests[0])
	// Output:
	// Fall in rates, in bp: the ratio is 150.0% at a size of 119.1 ± 0
}

func ExampleForecast() {
	book := sample.Carrot()
	book.Studies.Plan = []study.PlanYear{{}, {Equity: new(-0.25), MassLapse: 0.1}} // the rest is standard
	for _, y := range run(standard.Forecast, book).Years {
		fmt.Printf("year %d: ratio %.0f%%, savings %.1f, PPB %.1f\n", y.Year, 100*y.Ratio.Value, y.Savings, y.PPB)
	}
	// Output:
	// year 0: ratio 339%, savings 100.0, PPB 5.3
	// year 1: ratio 301%, savings 100.0, PPB 5.5
	// year 2: ratio 197%, savings 87.4, PPB 5.0
}

func ExampleLevers() {
	book := sample.Carrot()
	book.Studies.Plan = make([]study.PlanYear, 2)
	book.Studies.Levers = []study.TriedLever{{Lever: study.Lever{Decision: study.EquityWeight, By: -0.02}}}
	fmt.Println(run(standard.Levers, book))
	// Output:
	// No lever: 261.7%
	//   equity weight -2%: -2.0 points
}

func ExampleCanton() {
	fmt.Println(run(standard.Canton, smallBook()))
	// Output:
	// Ring-fencing
	//   The book: 255.5% pooled; fair_share -22.0 points
	//   Swap rates +100 bp: 182.0% pooled; fair_share +5.6 points
}

func ExampleTransfers() {
	fmt.Println(run(standard.Transfers, smallBook()))
	// Output:
	// Transferability
	//   The book: -10.3 points from 253.9%
	//   Swap rates +100 bp: -20.8 points from 201.3%
}

func ExampleHistory() {
	fmt.Println(run(standard.History, smallBook())) // with no history in the book, it is synthetic
	// Output:
	// 12 months
	//   window of 1: mean ratio 243.6%, volatility 19.0 points
	//   window of 6: mean ratio 242.6%, volatility 19.9 points
}
