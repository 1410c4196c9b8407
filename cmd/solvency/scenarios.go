package main

import (
	"context"
	"errors"
	"flag"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/report"
)

// sourceFlags say where the scenarios of a run come from.
type sourceFlags struct {
	set                *flag.FlagSet
	file, mapping      string
	extrapolate, match bool
}

func (f *sourceFlags) declare(flags *flag.FlagSet) {
	f.set = flags
	flags.StringVar(&f.file, "import", "", "CSV `file` of scenarios to use in place of the book's generator")
	flags.StringVar(&f.mapping, "mapping", "", "CSV `file` that says what the imported variables mean")
	flags.BoolVar(&f.extrapolate, "extrapolate", false,
		"prolong imported prices beyond their longest term, and the paths for annuities that outlast them")
	flags.BoolVar(&f.match, "match-moments", false, "scale the scenarios so that their deflated means are exact")
}

// apply completes the settings, and adds the doubts about an imported file to the book's.
func (f *sourceFlags) apply(ctx context.Context, book *study.Book, s *study.Settings) (err error) {
	f.set.Visit(func(given *flag.Flag) {
		switch name := given.Name; {
		case f.file == "" && (name == "mapping" || name == "extrapolate" || name == "import"):
			err = usagef("-%s needs a file of scenarios, as in -import FILE", name)
		case f.file != "" && (name == "seed" || name == "scenarios" && !s.CertaintyEquivalent):
			err = usagef("-%s has no effect with -import: every scenario of the file is used", name)
		case s.CertaintyEquivalent && (name == "seed" || name == "match-moments" && f.match):
			book.Warnings = append(book.Warnings, "-"+name+" has no effect with -scenarios 0: the certainty equivalent is one exact path")
		}
	})
	if s.MatchMoments = f.match; err != nil || f.file == "" {
		return err
	}
	options, err := input.ScenarioOptionsFor(ctx, *book, s.Regime)
	if options.Extrapolate = f.extrapolate; err == nil && f.mapping != "" {
		options.Mapping, err = input.ReadMapping(f.mapping)
	}
	if err != nil {
		return err
	}
	file, err := input.ReadScenarios(ctx, f.file, options)
	if err != nil {
		return err
	}
	s.Imported, book.Warnings = file.Source, append(book.Warnings, file.Warnings...)
	book.Sources = append(book.Sources, file.Sources...)
	return nil
}

func scenariosCommand() command {
	return command{"scenarios", "[BOOK]", "generate, validate, export", func(flags *flag.FlagSet) action {
		var f bookFlags
		f.declare(flags)
		flags.Lookup("scenarios").Usage = "number of scenarios, best a power of 2"
		var out outputFlags
		out.declare(flags, ", or the scenarios to this new .csv one")
		return func(ctx context.Context, c console, arguments []string) error {
			if f.scenarios < 2 {
				return usagef("-scenarios is %d, want at least 2 to validate them", f.scenarios)
			}
			if err := out.check(arguments, ".csv"); err != nil {
				return err
			}
			book, settings, err := f.load(ctx, c, arguments, out)
			if err != nil {
				return err
			}
			scenarios, err := study.PrepareScenarios(ctx, book, settings)
			if err != nil {
				return f.file.Place(err)
			}
			return f.file.Place(judge(ctx, c, scenarios, out))
		}
	}}
}

// judge validates scenarios, and exports them whatever the verdict, which goes into the file.
func judge(ctx context.Context, c console, s *study.Scenarios, out outputFlags) error {
	d, err := s.Diagnose(ctx)
	if err != nil {
		return err
	}
	if out.extension() == ".csv" {
		if err := input.WriteScenarios(ctx, out.file, s.Source, s.Request, append(s.Notes(), "validation: "+d.Validation.String())...); err != nil {
			return err
		}
		out.file = ""
	}
	result := report.Scenarios(d)
	if err := out.write(ctx, c, result, result); err != nil || d.Validation.Passed {
		return err
	}
	return errors.New(d.String())
}
