// Compare closes one book under today's Solvency II, that of 2027 and the ICS, on the same
// random numbers, and sets each module beside its match. It runs the mixed sample, whose
// ICS and 2027 inputs are illustrative, or the book that is its argument.
package main

import (
	"context"
	"errors"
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
	log.SetFlags(0)
	if err := run(context.Background(), os.Stdout, os.Args[1:], study.Settings{}); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, w io.Writer, args []string, s study.Settings) error {
	book, err := load(ctx, args)
	if err != nil {
		return err
	}
	c, err := study.CompareRegimes(ctx, book, s)
	if err != nil {
		return err
	}
	for _, warning := range c.Warnings {
		fmt.Fprintln(w, "warning:", warning)
	}
	return report.Regimes(c).WriteText(w)
}

func load(ctx context.Context, args []string) (study.Book, error) {
	switch len(args) {
	case 0:
		return sample.Mixed(sample.Points, sample.Bonds)
	case 1:
		return input.Read(ctx, args[0])
	}
	return study.Book{}, errors.New("usage: compare [BOOK]")
}
