// Scenarios calibrates each of the three rate models to the same swaptions, validates
// its scenarios and values a book on them. It then values the book again on a file of
// scenarios, as it would on a vendor's. Its optional argument is a book's folder.
package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

// swaptions serve for a book that has none. They are illustrative normal volatilities,
// model-chosen, and no market's.
var swaptions = []esg.SwaptionQuote{
	{Expiry: 1, Tenor: 5, Volatility: 0.0069}, {Expiry: 1, Tenor: 10, Volatility: 0.0067},
	{Expiry: 5, Tenor: 5, Volatility: 0.0071}, {Expiry: 5, Tenor: 10, Volatility: 0.0068},
	{Expiry: 10, Tenor: 5, Volatility: 0.0068}, {Expiry: 10, Tenor: 10, Volatility: 0.0065},
	{Expiry: 20, Tenor: 5, Volatility: 0.0060}, {Expiry: 20, Tenor: 10, Volatility: 0.0057},
}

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
	if len(book.Calibration.Swaptions) == 0 {
		book.Calibration.Swaptions = swaptions
	}
	for _, model := range []esg.RateModel{esg.HullWhite{}, esg.G2{}, esg.LMM{Shift: 0.3}} {
		other := book.Clone()
		other.Calibration.Model, other.Calibration.Bounds = model, nil
		if err := compare(ctx, w, other); err != nil {
			return err
		}
	}
	return throughAFile(ctx, w, book)
}

func compare(ctx context.Context, w io.Writer, book study.Book) error {
	scenarios, err := study.PrepareScenarios(ctx, book, study.Settings{})
	if err != nil {
		return err
	}
	verdict, err := scenarios.Validate(ctx)
	if err != nil {
		return err
	}
	v, err := study.Value(ctx, book, study.Settings{})
	if err != nil {
		return err
	}
	fit := v.Basis.Fits[0]
	fmt.Fprintf(w, "%s\n  error on swaptions  %.2f%%\n  validation          %v\n  best estimate       %v\n  leak                %v\n",
		fit.Model, 100*fit.RMS, verdict, v.BestEstimate, v.Leak)
	for _, warning := range v.Basis.Warnings {
		fmt.Fprintln(w, "  warning:", warning)
	}
	return nil
}

// throughAFile keeps its file in memory; input.WriteScenarios and ReadScenarios use the disk.
func throughAFile(ctx context.Context, w io.Writer, book study.Book) error {
	settings := study.Settings{Sampling: esg.Sampling{Scenarios: 256}}
	scenarios, err := study.PrepareScenarios(ctx, book, settings)
	if err != nil {
		return err
	}
	var csv bytes.Buffer
	if err := input.WriteScenariosTo(ctx, &csv, scenarios.Source, scenarios.Request); err != nil {
		return err
	}
	file, err := input.ReadScenariosFrom(ctx, "scenarios.csv", &csv, input.ScenarioOptions{})
	if err != nil {
		return err
	}
	generated, err := study.Value(ctx, book, settings)
	if err != nil {
		return err
	}
	imported, err := study.Value(ctx, book, study.Settings{Imported: file.Source})
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "Best estimate on 256 scenarios\n  generated           %v\n  generated, direct   %v\n  from their file     %v\n",
		generated.BestEstimate, generated.Direct, imported.BestEstimate)
	return err
}
