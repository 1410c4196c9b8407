//go:build linux

package main

import (
	"context"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/solvency/solvency/grid"
	"github.com/solvency/solvency/grid/internal/pgtest"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

func TestItPrintsTheSameWithAndWithoutADatabase(t *testing.T) {
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	book, err := sample.Savings(10, 10)
	check(err)
	args := []string{filepath.Join(t.TempDir(), "book")}
	check(input.Write(args[0], book))
	var alone, spread strings.Builder
	check(run(t.Context(), &alone, "", args))

	address := pgtest.New(t).Address()
	g, err := grid.Open(t.Context(), address, grid.Settings{})
	check(err)
	defer g.Close()
	ctx, stop := context.WithCancel(t.Context())
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return g.Work(ctx, grid.Worker{}) })
	group.Go(func() error {
		defer stop()
		return run(ctx, &spread, address, args)
	})
	check(group.Wait())
	if !strings.Contains(alone.String(), "ratio") || spread.String() != alone.String() {
		t.Errorf("got %q on the grid and %q in-process", &spread, &alone)
	}
}
