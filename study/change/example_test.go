package change_test

import (
	"context"
	"fmt"
	"log"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/change"
	"github.com/solvency/solvency/study/sample"
)

// Between two closings of one date, the insurer has raised its costs and means to pay a dividend of 30 million.
func ExampleAnalyse() {
	before, err := sample.Savings(20, 20)
	if err != nil {
		log.Fatal(err)
	}
	after := before.Clone()
	after.ALM.Funds[0].Rules.ExpenseLevel = 1.1
	after.SCR.OwnFunds.Dividends = 30e6

	a, err := change.Analyse(context.Background(), before, after, study.Settings{CertaintyEquivalent: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range a.Variants {
		fmt.Printf("%-12s %3.0f million of own funds\n", step.Name, step.Gap.OwnFunds.Value/1e6)
	}
	// Output:
	// model          0 million of own funds
	// roll           0 million of own funds
	// experience     0 million of own funds
	// new_business   0 million of own funds
	// assumptions  -11 million of own funds
	// economy        0 million of own funds
	// assets         0 million of own funds
	// capital      -30 million of own funds
	// unexplained    0 million of own funds
}
