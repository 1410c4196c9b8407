package main

import (
	"context"
	"flag"
	"fmt"

	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

func initCommand() command {
	return command{"init", "PATH", "write a sample book, as a new folder or .xlsx workbook", func(flags *flag.FlagSet) action {
		name := flags.String("sample", "", "synthetic insurer to write: "+sampleNames)
		points := flags.Int("points", sample.Points, "number of savings model points; other products grow with it")
		bonds := flags.Int("bonds", sample.Bonds, "number of bonds in the general fund")
		return func(ctx context.Context, c console, arguments []string) error {
			if len(arguments) != 1 || arguments[0] == "" {
				return usagef("want one PATH: the folder or the .xlsx workbook to write")
			}
			path := arguments[0]
			if err := input.CanWrite(path, *points, *bonds); err != nil {
				return err
			}
			book, err := makeSample(*name, *points, *bonds)
			if err != nil {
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
