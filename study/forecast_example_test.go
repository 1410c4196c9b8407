package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// These examples run on the certainty equivalent, to be quick. Take study.Settings{} for real figures.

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
