// Steering takes an insurer along the standard plan with a crisis in its second year, ranks some
// levers, and searches for the cheapest package that holds the ratio above a floor.
//
// With no argument the insurer is a small synthetic one. Given a book, it runs that book's own plan and levers if it has any.
package main

import (
	"cmp"
	"context"
	"io"
	"log"
	"os"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/report"
	"github.com/solvency/solvency/study/sample"
	"github.com/solvency/solvency/study/standard"
)

func main() {
	// Few scenarios are enough, since every run shares them.
	settings := study.Settings{Sampling: esg.Sampling{Scenarios: 256}}
	if err := run(context.Background(), os.Stdout, os.Args[1:], settings); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, w io.Writer, args []string, settings study.Settings) error {
	book, err := sample.Savings(30, 100)
	if len(args) > 0 {
		book, err = input.Read(ctx, args[0])
	}
	if err != nil {
		return err
	}
	if len(book.Studies.Plan) == 0 { // what a year does not state is standard, and is listed in the result
		book.Studies.Plan = []study.PlanYear{{}, {Equity: new(-0.3), Spreads: 0.01, MassLapse: 0.05}, {}}
		book.Studies.Floor = cmp.Or(book.Studies.Floor, 1.8)
	}
	ranking, err := standard.Levers(ctx, book, settings)
	if err != nil {
		return err
	}
	for _, warning := range ranking.Warnings {
		log.Println("warning:", warning)
	}
	return report.Ranking(ranking).WriteText(w)
}
