// Reform shows what the 2027 review of Solvency II does to an insurer's ratio, step by
// step. Its optional argument is a book's folder. With none, it also runs the proposals
// of 2020 and 2021 on the insurer of Carrot (2022).
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/report"
	"github.com/solvency/solvency/study/sample"
)

func main() {
	if err := run(context.Background(), os.Stdout, os.Args[1:], study.Settings{}); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, w io.Writer, args []string, settings study.Settings) error {
	book, err := sample.Savings(sample.Points, sample.Bonds)
	if len(args) > 0 {
		book, err = input.Read(ctx, args[0])
	}
	if err != nil {
		return err
	}
	if err := bridge(ctx, w, book, settings, study.Review2027(book)); err != nil || len(args) > 0 {
		return err
	}
	fmt.Fprintln(w)
	return bridge(ctx, w, sample.Carrot(), settings, study.Proposals2021())
}

func bridge(ctx context.Context, w io.Writer, book study.Book, settings study.Settings, reforms []study.Reform) error {
	steps, err := study.Bridge(ctx, book, settings, reforms)
	if err != nil {
		return err
	}
	for _, warning := range steps.Warnings {
		log.Println("warning:", warning)
	}
	return report.Comparison(steps).WriteText(w)
}
