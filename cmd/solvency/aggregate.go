package main

import (
	"context"
	"flag"
	"slices"
	"strings"

	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/report"
)

func aggregateCommand() command {
	return command{"aggregate", "FILE", "capital from charges computed elsewhere", func(flags *flag.FlagSet) action {
		name := flags.String("regime", "sii", "rules to apply: "+strings.Join(study.RegimeNames(), ", "))
		asJSON := flags.Bool("json", false, "print one JSON object")
		return func(_ context.Context, c console, arguments []string) error {
			regime, err := study.ParseRegime(*name)
			if err != nil {
				return usageError{err}
			}
			if len(arguments) != 1 {
				return usagef("want one FILE: a CSV file with the columns item, gross and, if it differs, net")
			}
			file, err := input.ReadCharges(arguments[0])
			if err != nil {
				return err
			}
			if regime, ok := regime.(study.ICS); ok {
				return aggregateICS(c, regime.Rules, file, *asJSON)
			}
			return aggregateSolvencyII(c, regime.(study.SolvencyII).Rules, file, *asJSON)
		}
	}}
}

func aggregateSolvencyII(c console, rules scr.Rules, file *input.ChargesFile, asJSON bool) error {
	q, err := rules.Aggregate(scr.Figures{Charges: file.Charges})
	if err != nil {
		return file.Place(err)
	}
	q.Warnings = slices.Concat(file.Warnings, q.Warnings)
	c.warn(q.Warnings)
	if asJSON {
		return report.RequirementJSON(c.out, rules.Name, q)
	}
	return report.RequirementText(c.out, rules.Name, q)
}

func aggregateICS(c console, rules ics.Rules, file *input.ChargesFile, asJSON bool) error {
	q, err := rules.Aggregate(ics.Figures{Charges: file.Charges})
	if err != nil {
		return file.Place(err)
	}
	q.Warnings = slices.Concat(file.Warnings, q.Warnings)
	c.warn(q.Warnings)
	if asJSON {
		return report.ICSRequirementJSON(c.out, rules.Name, q)
	}
	return report.ICSRequirementText(c.out, rules.Name, q)
}
