package main

import (
	"context"
	"flag"
	"fmt"
	"strconv"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/report"
)

func groupCommand() command {
	return command{"group", "BOOK PATH", "merge policies into model points, and measure the error", func(flags *flag.FlagSet) action {
		var f bookFlags
		var out outputFlags
		var g alm.Grouping
		f.declare(flags)
		out.declare(flags, "")
		f.scenarios, flags.Lookup("scenarios").DefValue = 256, "256"
		for name, edges := range map[string]*[]float64{"ages": &g.Ages, "seniorities": &g.Seniorities, "guarantees": &g.Guarantees, "sizes": &g.Sizes} {
			flags.Func(name, "rising `values` at which a new band starts, between commas; rates are decimals", func(text string) (err error) {
				*edges, err = parseEdges(text)
				return err
			})
		}
		return func(ctx context.Context, c console, arguments []string) error {
			if len(arguments) != 2 || arguments[1] == "" {
				return usagef("want the BOOK, then the PATH of the new one")
			}
			if err := out.check(arguments); err != nil {
				return err
			}
			if err := input.CanWrite(arguments[1], 0, 0); err != nil {
				return err
			}
			book, settings, err := f.load(ctx, c, arguments[:1], out)
			if err != nil {
				return err
			}
			var erase func()
			settings.Progress, erase = progress(c.err, "running")
			grouped, err := study.Group(ctx, book, settings, g)
			erase()
			if err != nil {
				return f.file.Place(err)
			}
			if err := input.WriteContext(ctx, arguments[1], grouped.Book); err != nil {
				return err
			}
			result := report.Grouped(grouped)
			return out.write(ctx, c, result, result)
		}
	}}
}

// parseEdges reads "30,50,70". An empty text makes one band.
func parseEdges(text string) ([]float64, error) {
	edges := []float64{}
	for _, word := range strings.Fields(strings.ReplaceAll(text, ",", " ")) {
		edge, err := strconv.ParseFloat(word, 64)
		if err != nil || len(edges) > 0 && !(edge > edges[len(edges)-1]) {
			return nil, fmt.Errorf("got %q, want rising numbers with a decimal point", word)
		}
		edges = append(edges, edge)
	}
	return edges, nil
}
