package accounts_test

import (
	"context"
	"fmt"
	"log"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/accounts"
)

// Savings of 100 earn a guaranteed 2% for three years, and a tenth leaves each year. Cash earns 3%.
func ExampleProject() {
	r, err := accounts.Project(context.Background(), handBook(), study.Settings{CertaintyEquivalent: true}, accounts.Options{})
	if err != nil {
		log.Fatal(err)
	}
	flows, mean := r.Flows.Undiscounted, r.Accounts.Mean
	for t := 1; t <= 3; t++ {
		fmt.Printf("year %d: paid %.2f, result %.2f\n", t, flows.Surrenders[t]+flows.Maturities[t], mean.Indicators.NetResult[t])
	}
	fmt.Printf("best estimate %.2f\n", r.BestEstimate.Value)
	// Output:
	// year 1: paid 10.20, result 1.30
	// year 2: paid 9.36, result 1.22
	// year 3: paid 85.96, result 1.14
	// best estimate 97.39
}
