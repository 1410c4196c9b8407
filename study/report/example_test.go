package report_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/accounts"
	"github.com/solvency/solvency/study/report"
	"github.com/solvency/solvency/study/sample"
)

func ExampleClosing() {
	ctx := context.Background()
	book, err := sample.Savings(10, 20)
	if err != nil {
		log.Fatal(err)
	}
	closing, err := study.Close(ctx, book, study.Settings{CertaintyEquivalent: true})
	if err != nil {
		log.Fatal(err)
	}
	r := report.Closing(closing)
	for _, chart := range r.Charts() {
		fmt.Println(chart.Title)
	}
	folder, err := os.MkdirTemp("", "")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	fmt.Println(r.Save(filepath.Join(folder, "closing.html")), r.Save(filepath.Join(folder, "closing.xlsx")))
	// Output:
	// From the gross charges to the requirement
	// Zero rates
	// Present value of each year's flows
	// Present value of the flows still to come
	// <nil> <nil>
}

func ExampleAccounts() {
	book, err := sample.Savings(10, 20)
	if err != nil {
		log.Fatal(err)
	}
	result, err := accounts.Project(context.Background(), book, study.Settings{CertaintyEquivalent: true}, accounts.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, chart := range report.Accounts(result).Charts() {
		fmt.Println(chart.Title)
	}
	// Output:
	// Rate served, risk-neutral
	// PPB, risk-neutral
	// Unrealised gains, risk-neutral
}

func ExampleSCR() {
	rules := scr.Current()
	q, err := rules.Aggregate(scr.Figures{Charges: []risk.Charge{{Item: "market", Gross: 100}, {Item: "life", Gross: 40}}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.SCR(rules.Name, q))
	// Output:
	// Solvency II: aggregation, in the unit of the file
	// Made by solvency (devel)
	//
	// SOLVENCY CAPITAL REQUIREMENT                            gross                    net
	//   Basic SCR                                            116.62                 116.62
	//     Market                                             100.00                 100.00
	//     Life                                                40.00                  40.00
	//   Operational risk                                       0.00
	//   Adjustment for technical provisions                    0.00
	//   Adjustment for deferred taxes                          0.00
	//   SCR                                                  116.62
	//   Net: once future profit sharing has absorbed part of the loss. *: the scenario retained.
	//
	// CONTRIBUTIONS TO THE SCR, AFTER DIVERSIFICATION
	//   Basic SCR                                            116.62
	//     Market                                              94.32
	//     Life                                                22.29
	//
	// SECOND-HAND PARAMETERS, NOT READ IN THE LEGAL TEXT
	//   Spread.RegionalStep; Spread.Infrastructure (unrated)
	//   Spread.InfrastructureCorporate (unrated); Concentration.BankStep
	//   Concentration.RegionalFactor; Default.PledgedReinsurance; Default.Cleared
	//   Default.ClearedWeakly; Default.Margined; Default.Bilateral; Default.MortgageCollateral
	//   Default.Reinsurance (F); Health.Injured; NonLife.LongTermShare
	//   NonLife.Segments (deviations amended in 2019)
}
