package study_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// These examples run on the certainty equivalent, to be quick. Take study.Settings{} for real figures.

func ExampleBridge() {
	book, err := sample.Savings(30, 100)
	if err != nil {
		log.Fatal(err)
	}
	bridge, err := study.Bridge(context.Background(), book, study.Settings{CertaintyEquivalent: true}, study.Review2027(book))
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range bridge.Variants {
		if points := 100 * step.Gap.Ratio.Value; math.Abs(points) > 10 {
			fmt.Printf("%s: %+.0f points\n", step.Name, points)
		}
	}
	// Output:
	// Rate shocks: -20 points
	// Risk margin: +16 points
}

func ExampleEachReform() {
	each, err := study.EachReform(context.Background(), sample.Carrot(), study.Settings{CertaintyEquivalent: true}, study.Proposals2021())
	if err != nil {
		log.Fatal(err)
	}
	for _, v := range each.Variants[1:3] {
		fmt.Printf("%s: best estimate %+.1f\n", v.Name, v.Gap.BestEstimate.Value)
	}
	// Output:
	// Alternative extrapolation: best estimate +0.2
	// The Commission's shocks of 2021: best estimate +0.0
}

// A sensitivity is a plain value: several changes can go in one, and Edit makes any other.
func ExampleSensitivities() {
	changes := []study.Sensitivity{
		{Name: "Crisis", Swaps: -0.005, Equity: -0.25, Spreads: 0.01},
		{Name: "Expenses +10%", Edit: func(b *study.Book, size float64) error {
			b.ALM.Funds[0].Rules.ExpenseLevel *= 1 + 0.1*size
			return nil
		}},
	}
	c, err := study.Sensitivities(context.Background(), sample.Carrot(), study.Settings{CertaintyEquivalent: true}, changes)
	if err != nil {
		log.Fatal(err)
	}
	for _, v := range c.Variants {
		fmt.Printf("%s: own funds %+.1f\n", v.Name, v.Gap.OwnFunds.Value)
	}
	// Output:
	// Crisis: own funds -4.7
	// Expenses +10%: own funds -0.4
}

// The months are made up here; input.ReadCurve reads real ones. Bonds stay at market value,
// so a smoothed curve need not steady the ratio.
func ExampleCurveHistory() {
	book := sample.Carrot()
	var months []study.Month
	for i, shift := range []float64{0, 0.002, -0.001, 0.003, 0.001, 0.004, 0.002} {
		m := study.Month{Name: fmt.Sprint("month ", i+1), Curve: book.Curve}
		m.Curve.Shift = shift
		months = append(months, m)
	}
	h, err := study.CurveHistory(context.Background(), book, study.Settings{CertaintyEquivalent: true}, months, 3)
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range h.Series {
		fmt.Printf("window of %d: monthly swings of %.0f points\n", s.Window, 100*s.Volatility.Value)
	}
	// Output:
	// window of 1: monthly swings of 55 points
	// window of 3: monthly swings of 65 points
}

// Ten years of a plan, with a crash in the seventh.
func ExampleProject() {
	plan := sample.CarrotPlan()
	path, err := plan.Path.Shocked(study.MarketShock{Year: 7, Equity: -0.3})
	if err != nil {
		log.Fatal(err)
	}
	plan.Path = path
	f, err := study.Project(context.Background(), sample.Carrot(), study.Settings{CertaintyEquivalent: true}, plan)
	if err != nil {
		log.Fatal(err)
	}
	for _, y := range f.Years[6:8] {
		fmt.Printf("year %d: own funds %.1f\n", y.Year, y.OwnFunds.Value)
	}
	fmt.Println("fails:", f.Failure != nil)
	// Output:
	// year 6: own funds 15.0
	// year 7: own funds 13.2
	// fails: false
}

func ExampleRankLevers() {
	packages := []study.Package{
		{Levers: []study.Lever{{Decision: study.EquityWeight, By: 0.05}}},
		{Levers: []study.Lever{{Decision: study.UnitShare, By: 0.18, PerYear: 0.03}}},
		study.StandardPackage(),
	}
	r, err := study.RankLevers(context.Background(), sample.Carrot(), study.Settings{CertaintyEquivalent: true}, sample.CarrotPlan(), packages)
	if err != nil {
		log.Fatal(err)
	}
	for _, v := range r.Variants {
		fmt.Println(v.Name)
	}
	// Output:
	// Standard package
	// unit-linked share +18% by 3% a year
	// equity weight +5%
}

// How much equity must go for the ratio to stay above 285% for three years?
func ExampleSearch() {
	plan := sample.CarrotPlan()
	plan.Years = 3
	search := study.Search{Floor: 2.85, Bounds: []study.Lever{{Decision: study.EquityWeight, By: -0.08}}}
	s, err := search.Run(context.Background(), sample.Carrot(), study.Settings{CertaintyEquivalent: true}, plan)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("found: %v, %+.0f points of equity\n", s.Found, 100*s.Package.Levers[0].By)
	// Output:
	// found: true, -5 points of equity
}

// What fall in equity takes the ratio down to 200%? And in property?
func ExampleReverse() {
	for _, shock := range []study.Sensitivity{{Name: "equity", Equity: -1}, {Name: "property", Property: -1}} {
		p, err := study.Reverse{Shock: shock, Limit: 0.5, Level: 2}.Run(context.Background(), sample.Carrot(), study.Settings{CertaintyEquivalent: true})
		if err != nil {
			log.Fatal(err)
		}
		if p.Found {
			fmt.Printf("%s: %.0f%%\n", p.Name, 100*p.Size.Value)
		} else {
			fmt.Printf("%s: none\n", p.Name)
		}
	}
	// Output:
	// equity: 42%
	// property: none
}
