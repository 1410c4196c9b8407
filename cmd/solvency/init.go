package main

import (
	"context"
	"flag"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

func initCommand() command {
	return command{"init", "PATH", "write the sample book, as a new folder", func(flags *flag.FlagSet) action {
		points := flags.Int("points", sample.Points, "number of model points")
		bonds := flags.Int("bonds", sample.Bonds, "number of bonds")
		return func(_ context.Context, c console, arguments []string) error {
			if len(arguments) != 1 || arguments[0] == "" {
				return usagef("want one PATH: the folder to write")
			}
			path := arguments[0]
			if strings.EqualFold(filepath.Ext(path), ".xlsx") {
				return usagef("%s names a workbook, and only a folder of CSV tables can be written", path)
			}
			book, err := sample.Savings(*points, *bonds)
			if err != nil {
				return usageError{err}
			}
			if err := input.Write(path, book); err != nil {
				return err
			}
			_, err = fmt.Fprintf(c.out, "Wrote a synthetic book of %d model points and %d bonds to %s\n", *points, *bonds, path)
			return err
		}
	}}
}
