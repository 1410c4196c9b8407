// Accuracy shows how far a simulated best estimate lies from the true one, because of
// the time step and of the number of scenarios. It first redoes the study of Ifergan
// (2013) on a zero-coupon bond, then measures both errors on a small sample book,
// or on the book whose folder is its argument.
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
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

func main() {
	log.SetFlags(0)
	if err := run(context.Background(), os.Stdout, os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, w io.Writer, args []string) error {
	book, err := sample.Savings(30, 30)
	if len(args) > 0 {
		book, err = input.Read(ctx, args[0])
	}
	if err != nil {
		return err
	}
	if err := bondStudy(w); err != nil {
		return err
	}
	return bookStudy(ctx, w, book)
}

// curve2011 is Ifergan's Svensson fit to EIOPA's curve of 31 December 2011.
var curve2011 = curve.Func(func(t float64) float64 {
	slope := func(tau float64) float64 { return -tau * math.Expm1(-t/tau) }
	hump := func(tau float64) float64 { return slope(tau) - t*math.Exp(-t/tau) }
	return math.Exp(-0.02619842*t + 0.01767412*slope(0.7483335) + 3.598536*hump(0.7483335) - 3.571408*hump(0.7411634))
})

// bondStudy is all in closed form. Its volatility is about six times the market's.
func bondStudy(w io.Writer) error {
	model := esg.HullWhite{Reversion: 0.12, Volatility: 0.05}
	fmt.Fprintln(w, "A 10-year zero-coupon bond, on Ifergan's model\n\nrule       steps a year      bias   error on 1,000   scenarios for 0.5%")
	for _, s := range []struct {
		rule  esg.Rule
		steps int
	}{{esg.Euler, 1}, {esg.Right, 1}, {esg.Right, 12}, {esg.Right, 52}, {esg.Right, 365}, {esg.Left, 1}, {esg.Trapezoid, 1}, {esg.Exact, 1}} {
		a, err := esg.Stepped{HullWhite: model, StepsPerYear: s.steps, Rule: s.rule}.Accuracy(curve2011, 10, 10)
		if err != nil {
			return err
		}
		needed, err := a.Scenarios(0.005)
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "%-10s %12d %8.4f%% %15.2f%% %20d\n", s.rule, s.steps, 100*a.Bias, 100*a.Bound(1000), needed)
	}
	fmt.Fprintln(w, "\nbudget in steps   best steps a year   scenarios    error")
	for _, budget := range []float64{1e4, 1e5, 1e6, 1e7} {
		best, scenarios, err := esg.Stepped{HullWhite: model, Rule: esg.Right}.BestStep(curve2011, 10, budget, 0)
		if err != nil {
			return err
		}
		a, err := best.Accuracy(curve2011, 10, 10)
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "%15.0f %19d %11d %7.3f%%\n", budget, best.StepsPerYear, scenarios, 100*a.RMS(scenarios))
	}
	return nil
}
