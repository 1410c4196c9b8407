package main

import (
	"context"
	"flag"
	"slices"
	"strings"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/report"
)

func aggregateCommand() command {
	return command{"aggregate", "FILE", "capital from charges computed elsewhere", func(flags *flag.FlagSet) action {
		name := flags.String("regime", "sii", "rules to apply: "+strings.Join(study.RegimeNames(), ", "))
		var out outputFlags
		out.declare(flags, "")
		return func(ctx context.Context, c console, arguments []string) error {
			regime, err := study.ParseRegime(*name)
			if err != nil {
				return usageError{err}
			}
			if len(arguments) != 1 {
				return usagef("want one FILE: a CSV or .xlsx file with the columns item, gross and, if it differs, net")
			}
			if err := out.check(arguments); err != nil {
				return err
			}
			file, err := input.ReadCharges(arguments[0])
			if err != nil {
				return err
			}
			a, err := study.Aggregate(regime, file.Charges)
			if err != nil {
				return file.Place(err)
			}
			a.Warnings, a.Sources = slices.Concat(file.Warnings, a.Warnings), file.Sources
			result := report.Aggregation(a)
			return out.write(ctx, c, result, result)
		}
	}}
}
