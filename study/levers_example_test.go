package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// These examples run on the certainty equivalent, to be quick. Take study.Settings{} for real figures.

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
