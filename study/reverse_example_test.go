package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// These examples run on the certainty equivalent, to be quick. Take study.Settings{} for real figures.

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
