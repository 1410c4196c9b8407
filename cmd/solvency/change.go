package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"strings"

	"github.com/solvency/solvency/study/change"
	"github.com/solvency/solvency/study/report"
)

func changeCommand() command {
	return command{"change", "OLD NEW", "explain the move from one closing to another", func(flags *flag.FlagSet) action {
		var f bookFlags
		var out outputFlags
		f.declare(flags)
		out.declare(flags, "")
		refused := refuseForChange(flags)
		return func(ctx context.Context, c console, arguments []string) error {
			if err := refused(); err != nil {
				return err
			}
			if len(arguments) != 2 || arguments[0] == "" || arguments[1] == "" {
				return usagef("want two books: the OLD one, then the NEW one")
			}
			if err := out.check(arguments); err != nil {
				return err
			}
			oldFlags, newFlags := f, f // each remembers the files of its book
			oldBook, settings, err := oldFlags.load(ctx, c, arguments[:1], out)
			if err != nil {
				return inBook(arguments[0], err)
			}
			newBook, _, err := newFlags.load(ctx, c, arguments[1:], out)
			if err != nil {
				return inBook(arguments[1], err)
			}
			var erase func()
			settings.Progress, erase = progress(c.err, "running")
			analysis, err := change.Analyse(ctx, oldBook, newBook, settings)
			erase()
			if e, ok := errors.AsType[*change.BookError](err); ok {
				path, file := arguments[0], oldFlags.file
				if e.New {
					path, file = arguments[1], newFlags.file
				}
				c.warn(file.Book.Warnings) // one of them may be the cause
				return inBook(path, file.Place(e.Err))
			}
			if err != nil {
				return err
			}
			result := report.Change(analysis)
			return out.write(ctx, c, result, result)
		}
	}}
}

// refuseForChange marks the flags of run that mean nothing for two books, and returns their check.
func refuseForChange(flags *flag.FlagSet) func() error {
	const oneCurve = "a file of scenarios fits one curve at one date"
	flags.Float64("precision", 0, "")
	reasons := map[string]string{
		"import": oneCurve, "mapping": oneCurve, "extrapolate": oneCurve,
		"precision": "all steps share their scenarios, so give -scenarios",
		"sample":    "it compares two books; solvency init writes a sample as one",
	}
	for name, reason := range reasons {
		flags.Lookup(name).Usage = "refused: " + reason
	}
	return func() (err error) {
		flags.Visit(func(f *flag.Flag) {
			if reason, refused := reasons[f.Name]; refused {
				err = usagef("an analysis of change takes no -%s: %s", f.Name, reason)
			}
		})
		return err
	}
}

// inBook names the book that a fault is in, unless the message does.
func inBook(path string, err error) error {
	if _, usage := errors.AsType[usageError](err); usage || strings.HasPrefix(err.Error(), path) {
		return err
	}
	return fmt.Errorf("%s: %w", path, err)
}
