// Solvency-grid runs a worker of a grid, or tidies its database.
//
//	solvency-grid work [-cores N]   value batches until interrupted
//	solvency-grid clean [-age 24h]  delete finished work of that age or more
//	solvency-grid cancel            cancel every waiting or running job
//
// The database's address is in the variable SOLVENCY_DATABASE. It is no flag, since
// other users of a machine can read a command line.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/solvency/solvency/grid"
)

const usage = `Usage:
  solvency-grid work [-cores N]   value batches until interrupted, on all cores by default
  solvency-grid clean [-age 24h]  delete finished work of that age or more
  solvency-grid cancel            cancel every waiting or running job

Set SOLVENCY_DATABASE to the database's address: postgres://user:password@host/name
`

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal kills
	os.Exit(run(ctx, os.Args[1:], os.Getenv("SOLVENCY_DATABASE"), os.Stdout, os.Stderr))
}

// run returns 1 on failure, 2 on bad usage and 130 if an interrupt cuts it short, which is a
// worker's normal end and gives 0. It repeats no argument, which could be an address.
func run(ctx context.Context, args []string, address string, stdout, stderr io.Writer) int {
	action, err := parse(args, stdout)
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Fprint(stdout, usage)
		return 0
	case err != nil:
		fmt.Fprintf(stderr, "solvency-grid: unknown command, or bad flag or argument\n\n%s", usage)
		return 2
	case strings.TrimSpace(address) == "":
		fmt.Fprintf(stderr, "solvency-grid: SOLVENCY_DATABASE is not set\n\n%s", usage)
		return 2
	}
	g, err := grid.Open(ctx, address, grid.Settings{Logger: slog.New(slog.NewTextHandler(stderr, nil))})
	if err == nil {
		defer g.Close()
		err = action(ctx, g)
	}
	if err != nil && ctx.Err() != nil && errors.Is(err, context.Canceled) {
		fmt.Fprintln(stderr, "solvency-grid: interrupted")
		return 130
	}
	if err != nil {
		fmt.Fprintln(stderr, err)
		return 1
	}
	return 0
}

var errUsage = errors.New("bad usage")

func parse(args []string, stdout io.Writer) (action func(context.Context, *grid.Grid) error, err error) {
	if len(args) == 0 {
		return nil, errUsage
	}
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	switch args[0] {
	case "work":
		cores := flags.Int("cores", 0, "")
		action = func(ctx context.Context, g *grid.Grid) error { return g.Work(ctx, grid.Worker{Cores: *cores}) }
	case "clean":
		age := flags.Duration("age", 24*time.Hour, "")
		action = func(ctx context.Context, g *grid.Grid) error {
			n, err := g.Clean(ctx, *age)
			if err == nil {
				_, err = fmt.Fprintln(stdout, "valuations deleted:", n)
			}
			return err
		}
	case "cancel":
		action = func(ctx context.Context, g *grid.Grid) error {
			c, err := g.CancelJobs(ctx)
			if err != nil {
				return err
			}
			text := fmt.Sprintln("jobs cancelled:", c.Cancelled)
			if c.Flagged > 0 {
				text += fmt.Sprintln("running jobs flagged, for their workers to stop:", c.Flagged)
			}
			if c.FlaggedBefore > 0 {
				text += fmt.Sprintln("jobs flagged before, whose workers seem lost:", c.FlaggedBefore)
			}
			_, err = io.WriteString(stdout, text)
			return err
		}
	case "help", "-h", "-help", "--help":
		return nil, flag.ErrHelp
	default:
		return nil, errUsage
	}
	if err := flags.Parse(args[1:]); err != nil {
		return nil, err
	}
	if flags.NArg() > 0 {
		return nil, errUsage
	}
	return action, nil
}
