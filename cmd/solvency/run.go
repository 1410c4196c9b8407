package main

import (
	"bufio"
	"context"
	"flag"
	"os"
	"strings"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/report"
	"github.com/solvency/solvency/study/templates"
)

func runCommand() command {
	return command{"run", "[BOOK]", "balance sheet, capital requirement, ratio", func(flags *flag.FlagSet) action {
		f := bookFlags{givesRatio: true}
		out := outputFlags{ownCSV: isTemplates}
		f.declare(flags)
		out.declare(flags, ", or its templates to this .csv one")
		return func(ctx context.Context, c console, arguments []string) error {
			if err := out.check(arguments, ".csv"); err != nil {
				return err
			}
			book, settings, err := f.load(ctx, c, arguments, out)
			if err != nil {
				return err
			}
			if _, isICS := settings.Regime.(study.ICS); isICS && out.extension() == ".csv" {
				return usagef("-out is %s, and the ICS has no templates: want .html or .xlsx", out.file)
			}
			closing, set, err := closeBook(ctx, c, book, settings, out.file != "")
			if err != nil {
				if ctx.Err() == nil {
					c.warn(book.Warnings) // one of them may be the cause
				}
				return f.file.Place(err)
			}
			return f.file.Place(writeClosing(ctx, c, closing, set, out))
		}
	}}
}

// closeBook returns a closing and its templates. Only a file is worth the further closing that completes them.
func closeBook(ctx context.Context, c console, b study.Book, s study.Settings, toFile bool) (*study.Closing, *templates.Set, error) {
	var erase func()
	s.Progress, erase = progress(c.err, "running")
	closing, err := study.Close(ctx, b, s)
	erase()
	if err != nil {
		return nil, nil, err
	}
	if !toFile || closing.SolvencyII == nil {
		return closing, templates.Of(closing), nil
	}
	s.Progress, erase = progress(c.err, "templates")
	defer erase()
	set, err := templates.Complete(ctx, b, s, closing)
	return closing, set, err
}

// writeClosing prints the same report whatever file it writes.
func writeClosing(ctx context.Context, c console, closing *study.Closing, set *templates.Set, out outputFlags) error {
	printed, saved := report.Closing(closing), report.Filing(closing, set)
	switch {
	case out.extension() == ".csv":
		if err := out.spareCSV(); err != nil { // one may have come during the run
			return err
		}
		if err := set.Save(ctx, out.file); err != nil {
			return err
		}
		out.file = ""
	case out.file != "" && closing.Economy != nil && closing.Economy.Basis.Scenarios > 1:
		diagnosis, err := closing.Economy.Diagnose(ctx)
		if err != nil {
			return err
		}
		saved = saved.WithScenarios(diagnosis)
	}
	return out.write(ctx, c, printed, saved)
}

// isTemplates reports whether a file starts like the flat file of the templates.
func isTemplates(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	lines := bufio.NewScanner(file)
	return lines.Scan() && strings.TrimSpace(lines.Text()) == templates.Header
}
