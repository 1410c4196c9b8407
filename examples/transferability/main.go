// Transferability measures what an insurer loses if savers may move their contracts to
// another (Chen, 2024), and how many more surrenders it could then bear. It runs a synthetic
// insurer at low and at high rates, or the book that its optional argument names.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"slices"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/report"
	"github.com/solvency/solvency/study/sample"
)

// The study takes some thirty closings, so the sample is kept small.
const points, scenarios = 60, 512

func main() {
	if err := run(context.Background(), os.Stdout, os.Args[1:], study.Settings{Sampling: esg.Sampling{Scenarios: scenarios}}); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, w io.Writer, args []string, s study.Settings) error {
	// The shifts of age and seniority are hers, rounded. She gives no figure for the wealth of active savers.
	situations := []study.Sensitivity{
		study.Profile("Passive savers", 3, -2, 1),
		study.Profile("Active savers", -3, 2, 2),
		study.PPBLevel(0), study.PPBLevel(0.02), study.PPBLevel(0.04), study.PPBLevel(0.08),
	}
	if len(args) > 0 {
		book, err := input.Read(ctx, args[0])
		if err != nil {
			return err
		}
		return measure(ctx, w, book, s, append(situations, study.Sensitivity{Name: "Swap rates +200 bp", Swaps: 0.02}))
	}
	low, err := sample.Chen(2020, points)
	if err != nil {
		return err
	}
	high, err := sample.Chen(2022, points)
	if err != nil {
		return err
	}
	if err := measure(ctx, w, low, s, nil); err != nil {
		return err
	}
	return measure(ctx, w, high, s, situations)
}

func measure(ctx context.Context, w io.Writer, book study.Book, s study.Settings, situations []study.Sensitivity) error {
	chen := study.Transferability{Situations: situations} // no law given: hers
	transfers, err := chen.Run(ctx, book, s)
	if err != nil {
		return err
	}
	tipping, err := chen.TippingPoint(ctx, book, s)
	if err != nil {
		return err
	}
	for _, warning := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(transfers.Warnings, tipping.Warnings)))) {
		log.Println("warning:", warning)
	}
	if err := report.Transfers(transfers).WriteText(w); err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "\nTIPPING POINT\n  %v\n\n", tipping)
	return err
}
