package main

import (
	"context"
	"flag"
	"fmt"

	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
	"github.com/solvency/solvency/study/standard"
)

func initCommand() command {
	return command{"init", "PATH", "write a sample book, as a new folder or .xlsx workbook", func(flags *flag.FlagSet) action {
		name := flags.String("sample", "", "synthetic insurer to write: "+sampleNames)
		points := flags.Int("points", sample.Points, "number of savings model points; other products grow with it")
		bonds := flags.Int("bonds", sample.Bonds, "number of bonds in the general fund")
		policies := flags.Int("policies", 0, "write the savings insurer as this `number` of single policies, on 40 tariffs")
		return func(ctx context.Context, c console, arguments []string) error {
			if len(arguments) != 1 || arguments[0] == "" {
				return usagef("want one PATH: the folder or the .xlsx workbook to write")
			}
			path := arguments[0]
			if given(flags, "policies") {
				if given(flags, "points") || given(flags, "bonds") || *name != "" && *name != "savings" {
					return usagef("-policies sizes the savings insurer by itself: leave out -points, -bonds and -sample")
				}
				return writePolicies(ctx, c, path, *policies)
			}
			if err := input.CanWrite(path, *points, *bonds); err != nil {
				return err
			}
			book, err := sizedSample(flags, *name, *points, *bonds)
			if err != nil {
				return err
			}
			if book, err = standard.Fill(ctx, book); err != nil {
				return err
			}
			if err := input.WriteContext(ctx, path, book); err != nil {
				return err
			}
			groups, lines := 0, 0
			for _, f := range book.ALM.Funds {
				groups += f.Groups()
				lines += len(f.Bonds)
			}
			_, err = fmt.Fprintf(c.out, "Wrote a synthetic book of %d model points and %d bonds to %s\n", groups, lines, path)
			return err
		}
	}}
}

// writePolicies writes a book of single policies, whose rates are in its table of tariffs.
func writePolicies(ctx context.Context, c console, path string, n int) error {
	if err := input.CanWrite(path, 0, 0); err != nil {
		return err
	}
	book, err := sample.Policies(n)
	if err != nil {
		return usageError{err}
	}
	if book, err = standard.Fill(ctx, book); err != nil {
		return err
	}
	if err := input.WriteByTariff(ctx, path, book); err != nil {
		return err
	}
	_, err = fmt.Fprintf(c.out, "Wrote a synthetic book of %d policies and %d bonds to %s\n", n, sample.Bonds, path)
	return err
}
