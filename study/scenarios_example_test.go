package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func ExamplePrepareScenarios() {
	ctx := context.Background()
	book, err := sample.Savings(10, 10)
	if err != nil {
		log.Fatal(err)
	}
	book.Calibration.Swaptions = []esg.SwaptionQuote{
		{Expiry: 5, Tenor: 10, Volatility: 0.0068},
		{Expiry: 20, Tenor: 10, Volatility: 0.0057},
	}
	scenarios, err := study.PrepareScenarios(ctx, book, study.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	verdict, err := scenarios.Validate(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fit := scenarios.Basis.Fits[0]
	fmt.Printf("%s, error %.1f%%, passed: %v\n", fit.Model, 100*fit.RMS, verdict.Passed)
	// Output: Hull-White, error 0.0%, passed: true
}
