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
	// Rate shocks: -19 points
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
