package main

import (
	"context"
	"flag"
	"strings"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/report"
	"github.com/solvency/solvency/study/sample"
)

// maxScenarios keeps a typing error from starting a run of days.
const maxScenarios = 1 << 24

// bookFlags are those of the commands that run a book.
type bookFlags struct {
	regime, sample     string
	scenarios, workers int
	seed               uint64
	precision          float64 // in points of ratio
	noMerging          bool
	source             sourceFlags

	givesRatio bool // so a precision can be asked

	file input.BookFile // once it is loaded; it places the errors of a run
}

func (f *bookFlags) declare(flags *flag.FlagSet) {
	f.source.declare(flags)
	flags.StringVar(&f.regime, "regime", "sii", "rules to apply: "+strings.Join(study.RegimeNames(), ", "))
	flags.StringVar(&f.sample, "sample", "", "synthetic insurer to run if no BOOK is given: "+sampleNames)
	flags.IntVar(&f.scenarios, "scenarios", esg.DefaultScenarios, "number of scenarios, best a power of 2; 0 is the certainty equivalent")
	flags.Uint64Var(&f.seed, "seed", 0, "seed of the random numbers")
	flags.IntVar(&f.workers, "workers", 0, "cores to use, 0 for all; it changes no result")
	if flags.Name() != "scenarios" { // it projects no policy
		flags.BoolVar(&f.noMerging, "no-merging", false, "project each savings policy on its own, to check those merged by tariff")
	}
	if f.givesRatio {
		flags.Float64Var(&f.precision, "precision", 0,
			"add scenarios until the ratio's standard error is at most these `points`, such as 0.25; -scenarios is then the least number")
	}
}

// given reports whether a flag is on the command line.
func given(flags *flag.FlagSet, name string) (found bool) {
	flags.Visit(func(f *flag.Flag) { found = found || f.Name == name })
	return found
}

func (f *bookFlags) settings() (study.Settings, error) {
	regime, err := study.ParseRegime(f.regime)
	switch {
	case err != nil:
		return study.Settings{}, usageError{err}
	case f.scenarios < 0 || f.scenarios > maxScenarios:
		return study.Settings{}, usagef("-scenarios is %d, want 0 to %d", f.scenarios, maxScenarios)
	case f.workers < 0:
		return study.Settings{}, usagef("-workers is %d, want 0 or more", f.workers)
	}
	s := study.Settings{
		Regime: regime, Workers: f.workers, NoMerging: f.noMerging,
		Sampling: esg.Sampling{Scenarios: f.scenarios, Seed: f.seed}, CertaintyEquivalent: f.scenarios == 0,
	}
	return s, f.setPrecision(&s)
}

func (f *bookFlags) setPrecision(s *study.Settings) error {
	switch {
	case !given(f.source.set, "precision"):
		return nil
	case !(f.precision/100 > 0 && f.precision <= 10):
		return usagef("-precision is %v, want points of ratio above 0 and up to 10, such as 0.25", f.precision)
	case s.CertaintyEquivalent:
		return usagef("-precision has no effect with -scenarios 0: the certainty equivalent is one exact path")
	case f.source.file != "":
		return usagef("-precision cannot add scenarios to those of -import")
	case !given(f.source.set, "scenarios"):
		s.Sampling.Scenarios = 0
	}
	s.Precision = f.precision / 100
	return nil
}

// load returns the book of a command line, and how to run it. It refuses an output that is one of the files read.
func (f *bookFlags) load(ctx context.Context, c console, arguments []string, out outputFlags) (study.Book, study.Settings, error) {
	settings, err := f.settings()
	if err == nil {
		err = out.spare([]string{f.source.file, f.source.mapping})
	}
	if err != nil {
		return study.Book{}, settings, err
	}
	book, err := f.loadBook(ctx, c, arguments)
	if err == nil && len(arguments) > 0 {
		err = out.spare(sourcePaths(arguments[0], book.Sources))
	}
	if err == nil {
		err = f.source.apply(ctx, &book, &settings)
	}
	return book, settings, f.file.Place(err)
}

// loadBook reads the book that the arguments name, or makes the sample.
func (f *bookFlags) loadBook(ctx context.Context, c console, arguments []string) (study.Book, error) {
	switch {
	case len(arguments) == 0:
		return makeSample(f.sample, sample.Points, sample.Bonds)
	case f.sample != "":
		return study.Book{}, usagef("got both -sample %s and the book %q, want one of the two", f.sample, arguments[0])
	case len(arguments) > 1:
		return study.Book{}, usagef("got %q, want one book at most", arguments)
	}
	reading, erase := progress(c.err, "reading")
	file, err := input.ReadBook(ctx, arguments[0], reading)
	erase()
	if err != nil {
		return study.Book{}, err
	}
	f.file = *file
	return file.Book, nil
}

// A bookStudy is a calculation on a book. It returns its report and its scenarios, if it has any.
type bookStudy func(context.Context, study.Book, study.Settings) (*report.Report, *study.Scenarios, error)

func (compute bookStudy) setup(flags *flag.FlagSet) action {
	return compute.setupWith(flags, new(bookFlags))
}

func (compute bookStudy) setupWith(flags *flag.FlagSet, f *bookFlags) action {
	var out outputFlags
	f.declare(flags)
	out.declare(flags, "")
	return func(ctx context.Context, c console, arguments []string) error {
		if err := out.check(arguments); err != nil {
			return err
		}
		book, settings, err := f.load(ctx, c, arguments, out)
		if err != nil {
			return err
		}
		var erase func()
		settings.Progress, erase = progress(c.err, "running")
		result, scenarios, err := compute(ctx, book, settings)
		erase()
		if err != nil {
			if ctx.Err() == nil {
				c.warn(book.Warnings) // one of them may be the cause
			}
			return f.file.Place(err)
		}
		saved := result
		if out.file != "" && scenarios != nil && scenarios.Basis.Scenarios > 1 {
			diagnosis, err := scenarios.Diagnose(ctx)
			if err != nil {
				return f.file.Place(err)
			}
			saved = result.WithScenarios(diagnosis)
		}
		return out.write(ctx, c, result, saved)
	}
}
