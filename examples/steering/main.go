// Steering takes an insurer along a plan, ranks some levers, searches for the cheapest
// package that keeps its ratio up, and finds the fall in equity that would break it.
//
// With no argument the insurer is that of Carrot (2022), under the reforms that he
// studies. Given a book's folder, it runs that book under today's rules, on his plan.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"math"
	"os"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/report"
	"github.com/solvency/solvency/study/sample"
)

func main() {
	// Few scenarios are enough, since every run shares them.
	settings := study.Settings{Sampling: esg.Sampling{Scenarios: 256}}
	if err := run(context.Background(), os.Stdout, os.Args[1:], settings); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, w io.Writer, args []string, settings study.Settings) (err error) {
	var book study.Book
	if len(args) > 0 {
		book, err = input.Read(ctx, args[0])
	} else {
		book, settings.Regime, err = reformedCarrot(ctx)
	}
	if err != nil {
		return err
	}
	plan := sample.CarrotPlan()
	forecast, err := study.Project(ctx, book, settings, plan)
	if err != nil {
		return err
	}
	for _, warning := range forecast.Warnings {
		log.Println("warning:", warning)
	}
	if err := report.Forecast(forecast).WriteText(w); err != nil {
		return err
	}

	levers := []study.Lever{
		{Decision: study.EquityWeight, By: -0.04},
		{Decision: study.UnitShare, By: 0.28, PerYear: 0.07},
		{Decision: study.Loading, By: 0.003},
	}
	packages := []study.Package{study.StandardPackage(), study.ExtremePackage()} // study.SingleLevers has all of his
	for _, l := range levers {
		packages = append(packages, study.Package{Levers: []study.Lever{l}})
	}
	ranking, err := study.RankLevers(ctx, book, settings, plan, packages)
	if err != nil {
		return err
	}
	fmt.Fprintln(w)
	if err := report.Ranking(ranking).WriteText(w); err != nil {
		return err
	}

	// Which mix of those levers keeps today's ratio for five years?
	plan.Years = 5
	floor := max(1, math.Floor(100*forecast.Years[0].Ratio.Value)/100)
	steering, err := study.Search{Floor: floor, Bounds: levers}.Run(ctx, book, settings, plan)
	if err != nil {
		return err
	}
	fmt.Fprintln(w)
	if err := report.Steering(steering).WriteText(w); err != nil {
		return err
	}

	breaking, err := study.Reverse{Shock: study.Sensitivity{Name: "Fall in equity", Equity: -1}, Limit: 1}.Run(ctx, book, settings)
	if err != nil {
		return err
	}
	fmt.Fprintln(w)
	return report.BreakingPoint(breaking).WriteText(w)
}

// reformedCarrot returns his second baseline: swaps on €STR, the alternative
// extrapolation, and the Commission's rate shocks.
func reformedCarrot(ctx context.Context) (book study.Book, regime study.Regime, err error) {
	book = sample.Carrot()
	for _, reform := range study.Proposals2021()[:2] {
		if book, err = reform.Apply(ctx, book, study.Settings{}); err != nil {
			return book, nil, err
		}
	}
	rules := scr.Current()
	rules.Name, rules.RateShocks = "Solvency II as proposed in 2021", curve.Commission2021Shocks()
	return book, study.SolvencyII{Rules: rules}, nil
}
