// Solvency values a life insurer's book and computes its capital requirement.
//
// Usage:
//
//	solvency COMMAND [flags] [BOOK]
//
// "solvency help" lists the commands by the question that each answers. "solvency init book.xlsx" writes a
// sample book, "solvency run book.xlsx" closes it, and "solvency bridge book.xlsx" leads to the rules of 2027.
//
// BOOK is a folder of CSV tables or an .xlsx workbook; with none, a synthetic sample runs. Results go to
// standard output, and warnings and progress to standard error. The exit status is 1 for
// bad input, 2 for bad usage and 130 after an interrupt. "solvency run -h" lists the flags.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
)

const (
	exitBadInput    = 1
	exitBadUsage    = 2
	exitInterrupted = 130
)

// A command is one subcommand.
type command struct {
	name, arguments, summary string

	// setup declares the flags, and returns what to do once they are parsed.
	setup func(*flag.FlagSet) action
}

type action func(ctx context.Context, c console, arguments []string) error

// A subject is a question, and the commands that answer it.
type subject struct {
	question string
	commands []command
}

func subjects() []subject {
	return []subject{
		{"How do I start?", []command{initCommand(), groupCommand(), versionCommand()}},
		{"Where do we stand?", []command{runCommand(), valueCommand(), accountsCommand(), aggregateCommand()}},
		{"Why has it moved, and what do other rules give?", []command{changeCommand(), bridgeCommand(), regimesCommand()}},
		{"What if markets or savers change?", []command{sensitivitiesCommand(), reverseCommand(), historyCommand(), transfersCommand()}},
		{"Where are we heading, and what can we do?", []command{forecastCommand(), leversCommand(), cantonCommand()}},
		{"What market do the figures rest on?", []command{curveCommand(), scenariosCommand()}},
	}
}

func commands() (all []command) {
	for _, s := range subjects() {
		all = append(all, s.commands...)
	}
	return all
}

// A console is where a command writes.
type console struct{ out, err io.Writer }

// A usageError is a fault in the command line, not in a file.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second interrupt ends the program at once
	os.Exit(execute(ctx, console{os.Stdout, os.Stderr}, os.Args[1:]))
}

// execute runs a command line and returns the exit status.
func execute(ctx context.Context, c console, args []string) int {
	if len(args) == 0 {
		overview(c.err)
		return exitBadUsage
	}
	if slices.Contains([]string{"help", "-h", "-help", "--help"}, args[0]) {
		if len(args) == 1 {
			overview(c.out)
			return 0
		}
		args = []string{args[1], "-h"}
	}
	if args[0] == "-version" || args[0] == "--version" {
		args = append([]string{"version"}, args[1:]...)
	}
	i := slices.IndexFunc(commands(), func(cmd command) bool { return cmd.name == args[0] })
	if i < 0 {
		fmt.Fprintf(c.err, "solvency: unknown command %q\n", args[0])
		overview(c.err)
		return exitBadUsage
	}
	c.out = silenced{ctx, c.out}
	err := untilInterrupt(ctx, func() error { return commands()[i].execute(ctx, c, args[1:]) })
	if _, bad := errors.AsType[usageError](err); bad {
		fmt.Fprintf(c.err, "solvency %s: %v\nSee solvency %[1]s -h.\n", args[0], err)
		return exitBadUsage
	}
	switch {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(c.err, "solvency: interrupted")
		return exitInterrupted
	}
	for line := range strings.SplitSeq(err.Error(), "\n") {
		fmt.Fprintln(c.err, "solvency:", line)
	}
	return exitBadInput
}

func overview(w io.Writer) {
	fmt.Fprintln(w, "Usage: solvency COMMAND [flags] [arguments]")
	for _, s := range subjects() {
		fmt.Fprintf(w, "\n%s\n", s.question)
		for _, cmd := range s.commands {
			fmt.Fprintf(w, "  solvency %-13s %-9s  %s\n", cmd.name, cmd.arguments, cmd.summary)
		}
	}
	fmt.Fprintln(w, "\nBOOK is a folder of CSV tables or an .xlsx workbook; with none, a synthetic sample runs. Add -h for the flags.")
	fmt.Fprintln(w, "A study reads its settings from optional sheets of the book. With none it makes standard choices, and lists them.")
}

func (cmd command) execute(ctx context.Context, c console, args []string) error {
	flags := flag.NewFlagSet(cmd.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	act := cmd.setup(flags)
	arguments, err := parse(flags, args)
	if errors.Is(err, flag.ErrHelp) {
		fmt.Fprintf(c.out, "solvency %s [flags] %s: %s\n\n", cmd.name, cmd.arguments, cmd.summary)
		flags.SetOutput(c.out)
		flags.PrintDefaults()
		return nil
	}
	if err != nil {
		return usageError{err}
	}
	return act(ctx, c, arguments)
}

// parse takes flags before and after the arguments, up to a "--".
func parse(flags *flag.FlagSet, args []string) (arguments []string, err error) {
	var verbatim []string
	if i := slices.Index(args, "--"); i >= 0 {
		args, verbatim = args[:i], args[i+1:]
	}
	for {
		if err := flags.Parse(args); err != nil {
			return nil, err
		}
		if flags.NArg() == 0 {
			return append(arguments, verbatim...), nil
		}
		arguments, args = append(arguments, flags.Arg(0)), flags.Args()[1:]
	}
}

func (c console) warn(warnings []string) {
	for _, w := range warnings {
		fmt.Fprintln(c.err, "warning:", w)
	}
}
