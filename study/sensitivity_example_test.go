package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// These examples run on the certainty equivalent, to be quick. Take study.Settings{} for real figures.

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
