// Closing goes from swap quotes and a savings book to a Solvency II ratio, wiring the
// packages by hand as study.Close does. Its optional argument is a book's folder.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

func main() {
	if err := run(context.Background(), os.Stdout, os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, w io.Writer, args []string) error {
	book, err := sample.Savings(sample.Points, sample.Bonds)
	if len(args) > 0 {
		book, err = input.Read(ctx, args[0])
	}
	if err != nil {
		return err
	}
	// Quotes to curves: basic, with the volatility adjustment, and shocked.
	rules := scr.Current()
	book.Curve.Shocks = rules.RateShocks
	curves, err := book.Curve.Build()
	if err != nil {
		return err
	}
	// The models of the economy, fitted to the book's quotes if it has any.
	economy, err := book.Calibrate(ctx, curves.BasicVA)
	if err != nil {
		return err
	}
	// The projection, on 1,024 scenarios. A small copy of it, on scenarios of its own,
	// tells which policies lose under each life shock.
	model, err := alm.New(book.ALM, curves.BasicVA, economy.Generator, alm.Settings{})
	if err != nil {
		return err
	}
	few := economy.Generator
	few.Sampling = esg.Sampling{Scenarios: 128, Batches: 2, Seed: 1}
	chooser, err := alm.New(book.ALM, curves.BasicVA, few, alm.Settings{})
	if err != nil {
		return err
	}
	// The standard formula knows the model only as a risk.Valuer.
	in := book.SCR
	in.Insurer, in.Valuer, in.Chooser, in.Curves = model.Insurer(), model, chooser, scr.CurvesOf(curves)
	result, err := rules.Assess(ctx, in)
	if err != nil {
		return err
	}
	for _, warning := range slices.Concat(book.Warnings, economy.Warnings, result.Warnings) {
		log.Println("warning:", warning)
	}
	_, err = fmt.Fprintf(w, "own funds  %v\nSCR        %v\nratio      %.1f%% ± %.1f\n",
		result.OwnFunds, result.Requirement, 100*result.Ratio.Value, 100*result.Ratio.StdErr)
	return err
}
