package curve_test

import (
	"fmt"
	"log"

	"github.com/solvency/solvency/curve"
)

func ExampleRecipe_Build() {
	today := curve.Recipe{
		Kind: curve.Swaps,
		Quotes: []curve.Quote{
			{Maturity: 1, Rate: 0.02176}, {Maturity: 5, Rate: 0.02569}, {Maturity: 10, Rate: 0.02927}, {Maturity: 15, Rate: 0.03143},
			{Maturity: 20, Rate: 0.03233, Weight: 0.4}, {Maturity: 30, Rate: 0.032431, Weight: 0.6},
		},
		CRA: 0.0010, UFR: 0.033, LLP: 20, VA: 0.0014, Shocks: curve.CurrentShocks(),
	}
	review := today
	review.Method, review.Shocks = curve.Alternative, curve.Review2027Shocks()

	for _, recipe := range []curve.Recipe{today, review} {
		set, err := recipe.Build()
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: 1-year rate %.5f, up %.5f, down %.5f\n", recipe.Shocks.Name, curve.Spot(set.Basic, 1), curve.Spot(set.Up, 1), curve.Spot(set.Down, 1))
	}
	// Output:
	// current: 1-year rate 0.02076, up 0.03529, down 0.00519
	// 2027: 1-year rate 0.02076, up 0.05482, down -0.00288
}

// A finished curve is extended to its UFR and given a volatility adjustment.
func ExampleRecipe_Curve() {
	c, err := curve.Recipe{
		Kind: curve.Finished, Quotes: curve.AnnualQuotes([]float64{0.020, 0.022, 0.023}),
		UFR: 0.033, LLP: 3, VA: 0.0014,
	}.Curve()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f %.4f\n", curve.Spot(c, 2), curve.Forward(c, 100, 101))
	// Output: 0.0234 0.0330
}

func ExampleNewTable() {
	c, err := curve.NewTable([]float64{1, 2}, []float64{0.02, 0.03})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f %.4f\n", c.Discount(2), curve.Forward(c, 1, 2))
	// Output: 0.9426 0.0401
}

// The ICS asks for a tolerance of 0.1 bp.
func ExampleFitBonds() {
	c, err := curve.FitBonds([]curve.Bond{
		{Dates: []float64{0.5}, Flows: []float64{100}, Price: 99},
		{Dates: []float64{0.5, 1.5, 2.5}, Flows: []float64{3, 3, 103}, Price: 102.8},
	}, curve.Convergence{UFR: 0.038, Point: 60, Tolerance: 0.00001})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f %.4f\n", c.Discount(0.5), curve.Forward(c, 60, 61))
	// Output: 0.9900 0.0380
}

func ExampleFitSvensson() {
	fit, err := curve.FitSvensson(
		[]float64{1, 2, 3, 5, 7, 10, 15, 20},
		[]float64{0.0208, 0.0216, 0.0228, 0.0248, 0.0265, 0.0286, 0.0311, 0.0321})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f, within 1 bp: %t\n", curve.Spot(fit, 12), fit.RMS < 0.0001)
	// Output: 0.030, within 1 bp: true
}

// The figures are those of EIOPA's example of 19 May 2026.
func ExampleVolatilityAdjustment() {
	v := curve.VolatilityAdjustment{Spread: 0.01, Specific: 0.8}
	// With the notional VA, the assets fall by 10,000 and the best estimate by 20,000.
	cssr, err := v.Sensitivity(10_000, 20_000)
	if err != nil {
		log.Fatal(err)
	}
	size, err := v.Size(cssr)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(cssr, size.VA)
	// Output: 0.5 0.0034
}

func ExampleSpot() {
	c := curve.Shifted(curve.Flat(0.02), 0.005)
	par, err := curve.ParRate(c, 10, 1)
	fmt.Printf("zero %.4f, forward %.4f, par %.4f %v\n", curve.Spot(c, 10), curve.Forward(c, 5, 10), par, err)
	// Output: zero 0.0250, forward 0.0250, par 0.0250 <nil>
}

// A calibration vector rebuilds its curve at any maturity.
func ExampleFromQb() {
	fitted, err := curve.FitBonds([]curve.Bond{{Dates: []float64{10}, Flows: []float64{100}, Price: 75}}, curve.Convergence{UFR: 0.033})
	if err != nil {
		log.Fatal(err)
	}
	dates, qb := fitted.Qb()
	c, err := curve.FromQb(0.033, fitted.Alpha(), dates, qb)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", c.Discount(10))
	// Output: 0.7500
}

func ExampleMovingAverage() {
	smoothed, err := curve.MovingAverage([]curve.Curve{curve.Flat(0.01), curve.Flat(0.02), curve.Flat(0.04)}, 2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f %.3f\n", curve.Spot(smoothed[0], 10), curve.Spot(smoothed[1], 10))
	// Output: 0.015 0.030
}

func ExampleUFR() {
	fmt.Println(curve.UFR("EUR", 2025))
	// Output: 0.033 <nil>
}

func ExamplePhaseInAlpha() {
	for _, year := range []int{2027, 2029, 2032} {
		alpha, err := curve.PhaseInAlpha("EUR", year)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%d: %.3f\n", year, alpha)
	}
	// Output:
	// 2027: 0.200
	// 2029: 0.164
	// 2032: 0.110
}

func ExampleFitNelsonSiegel() {
	fit, err := curve.FitNelsonSiegel([]float64{1, 2, 5, 10, 20}, []float64{0.0208, 0.0216, 0.0248, 0.0286, 0.0321})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f%% at 7 years\n", 100*curve.Spot(fit, 7))
	// Output: 2.66% at 7 years
}
