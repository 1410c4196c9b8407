// Accuracy shows how far a simulated best estimate lies from the true one, because of the time step and of
// the number of scenarios. It measures both errors on a small sample book, or on the book that is its argument.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"math"
	"os"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

func main() {
	log.SetFlags(0)
	if err := run(context.Background(), os.Stdout, os.Args[1:], 1024); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, w io.Writer, args []string, scenarios int) error {
	book, err := sample.Savings(30, 30)
	if len(args) > 0 {
		book, err = input.Read(ctx, args[0])
	}
	if err != nil {
		return err
	}
	return bookStudy(ctx, w, book, study.Settings{Sampling: esg.Sampling{Scenarios: scenarios}})
}

// bookStudy gives errors in percent of the value of future profits, on which they weigh
// far more than on the best estimate.
func bookStudy(ctx context.Context, w io.Writer, book study.Book, s study.Settings) error {
	valuation, err := book.ValuationCurve(ctx, nil)
	if err != nil {
		return err
	}
	economy, err := book.Calibrate(ctx, valuation) // once, for all the runs
	if err != nil {
		return err
	}
	book.Generator, book.Calibration = economy.Generator, study.Calibration{}
	exact, err := study.Value(ctx, book, s)
	if err != nil {
		return err
	}
	if exact.PVFP.Value == 0 {
		return errors.New("the book has no future profits to measure errors against")
	}
	percent := 100 / math.Abs(exact.PVFP.Value)
	fmt.Fprintf(w, "%s: best estimate %v, future profits %v\nErrors are in percent of future profits.\n",
		cmp.Or(book.Name, "The book"), exact.BestEstimate, exact.PVFP)
	if err := stepStudy(ctx, w, book, s, exact, percent); err != nil {
		return err
	}
	return samplingStudy(ctx, w, book, s.Sampling.Scenarios, percent)
}

// stepStudy compares schemes on the same scenarios, where a difference is very precise.
func stepStudy(ctx context.Context, w io.Writer, book study.Book, s study.Settings, exact *study.Valuation, percent float64) error {
	model, ok := book.Generator.Rates.(esg.HullWhite)
	if !ok {
		_, err := fmt.Fprintln(w, "\nThe time step is studied under Hull-White only, which is not this book's model.")
		return err
	}
	fmt.Fprintln(w, "\nsteps a year   bias of the right-point rule")
	for _, steps := range []int{1, 2, 12, 52} {
		book.Generator.Rates = esg.Stepped{HullWhite: model, StepsPerYear: steps, Rule: esg.Right}
		v, err := study.Value(ctx, book, s)
		if err != nil {
			return err
		}
		bias := v.Direct.Sub(exact.Direct).Scale(percent)
		fmt.Fprintf(w, "%12d %22.2f ± %.2f\n", steps, bias.Value, bias.StdErr)
	}
	return nil
}

func samplingStudy(ctx context.Context, w io.Writer, book study.Book, usual int, percent float64) error {
	fmt.Fprintln(w, "\nmethod     scenarios   standard error   without the leak as control   scenarios for 1%")
	for _, method := range []esg.Method{esg.Plain, esg.Antithetic, esg.Sobol} {
		for _, scenarios := range []int{usual / 4, usual, 4 * usual} {
			v, err := study.Value(ctx, book, study.Settings{Sampling: esg.Sampling{Scenarios: scenarios, Method: method}})
			if err != nil {
				return err
			}
			needed, err := esg.ScenariosNeeded(v.BestEstimate.Scale(percent), scenarios, 1)
			if err != nil {
				return err
			}
			fmt.Fprintf(w, "%-10s %9d %16.2f %29.2f %18d\n", method, scenarios, v.BestEstimate.StdErr*percent, v.Direct.StdErr*percent, needed)
		}
	}
	return nil
}
