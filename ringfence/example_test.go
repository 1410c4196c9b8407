package ringfence_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/risk"
)

// pool returns a small synthetic insurer.
func pool() (ringfence.Sheet, ringfence.Liabilities) {
	sheet := ringfence.Sheet{
		Lines: []ringfence.Line{
			{ID: "2029", Class: risk.Debt, Market: 200, Book: 196, Duration: 3, Rating: risk.A, Divisible: true},
			{ID: "2033", Class: risk.Debt, Market: 250, Book: 235, Duration: 6, Rating: risk.A, Divisible: true},
			{ID: "2040", Class: risk.Debt, Market: 200, Book: 190, Duration: 11, Rating: risk.A, Divisible: true},
			{ID: "2045", Class: risk.Debt, Market: 50, Book: 44, Duration: 15, Rating: risk.A},
			{ID: "shares", Class: risk.Equity, Market: 200, Book: 160},
		},
		Cash: 100, PolicyReserves: 810, PPB: 30, CapitalisationReserve: 15, Capital: 70,
	}
	return sheet, ringfence.Liabilities{RetirementReserves: 180, RetirementBestEstimate: 200}
}

func ExampleDivide() {
	sheet, liabilities := pool()
	r, err := ringfence.Divide(context.Background(), sheet, liabilities, ringfence.Options{Split: ringfence.Horizon})
	if err != nil {
		log.Fatal(err)
	}
	for _, line := range r.Lines {
		fmt.Printf("%-6s %3.0f%% in the canton\n", line.ID, 100*line.Canton)
	}
	fmt.Printf("book value %.1f and %.1f\n", r.Canton.BookValue(), r.General.BookValue())
	fmt.Printf("duration %.2f and %.2f\n", r.Canton.Criteria[1].Reached, r.General.Criteria[1].Reached)
	// Output:
	// 2029     6% in the canton
	// 2033    13% in the canton
	// 2040    49% in the canton
	// 2045     0% in the canton
	// shares  20% in the canton
	// book value 189.0 and 736.0
	// duration 9.21 and 6.70
}

func ExampleNewTargets() {
	sheet, liabilities := pool()
	t, err := ringfence.NewTargets(sheet, liabilities, ringfence.Options{Exact: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("key %.2f, PPB %.1f, gains %.1f, cash %.1f\n", t.Key, t.PPB, t.Gain(), t.Cash)
	// Output: key 0.20, PPB 6.0, gains 15.0, cash 24.0
}

func ExampleProblem() {
	p := ringfence.Problem{
		Lines: []ringfence.Line{
			{Class: risk.Debt, Market: 10, Book: 9, Duration: 4, Rating: risk.AA},
			{Class: risk.Debt, Market: 10, Book: 10, Duration: 8, Rating: risk.A},
			{Class: risk.Debt, Market: 10, Book: 9, Duration: 12, Rating: risk.BBB},
		},
		Target: ringfence.Profile{Market: 20, Duration: 8.1, Score: 2, GainRate: 0.1},
	}
	shares, err := ringfence.Search{}.Allocate(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	fit, err := p.Fit(shares)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v J = %.1f\n", shares, fit.Distance)
	// Output: [1 0 1] J = 2.0
}

// No choice among these bonds, even cut, gives a duration of 14 years.
func ExampleProblem_Bound() {
	sheet, _ := pool()
	p := ringfence.Problem{Lines: sheet.Lines[:4], Target: ringfence.Profile{Market: 100, Duration: 14, Score: 2, GainRate: 0.085}}
	bound, err := p.Bound(context.Background())
	fmt.Println("out of reach:", bound > 0, err)
	// Output: out of reach: true <nil>
}

// The thesis's allocator cuts no line.
func ExampleGenetic() {
	sheet, _ := pool()
	p := ringfence.Problem{Lines: sheet.Lines[:4], Target: ringfence.Profile{Market: 250, Duration: 11.8, Score: 2, GainRate: 0.064}}
	shares, err := ringfence.Genetic{Generations: 20}.Allocate(context.Background(), p)
	fmt.Println(shares, err)
	// Output: [0 0 1 1] <nil>
}

func ExampleDuration() {
	flat := curve.Func(func(t float64) float64 { return math.Pow(1.04, -t) })
	d, err := ringfence.Duration(flat, []float64{4, 4, 4, 4, 104})
	fmt.Printf("%.2f %v\n", d, err)
	// Output: 4.63 <nil>
}

func ExamplePosition_Indicators() {
	p := ringfence.Position{NetAssets: 114.6, RiskMargin: 10.3, Capital: 62.6, TaxRate: 0.3, NetBSCR: 53.256}
	i, err := p.Indicators()
	fmt.Printf("PVFP %.1f, ratio %.0f%% %v\n", i.PVFP, 100*i.Ratio, err)
	// Output: PVFP 29.2, ratio 172% <nil>
}
