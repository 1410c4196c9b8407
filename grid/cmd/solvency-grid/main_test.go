//go:build linux

package main

import (
	"context"
	"strings"
	"testing"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/grid"
	"github.com/solvency/solvency/grid/internal/pgtest"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func want(ctx context.Context, t *testing.T, address, args string, code int, text string) {
	t.Helper()
	var out strings.Builder
	got := run(ctx, strings.Fields(args), address, &out, &out)
	if got != code || !strings.Contains(out.String(), text) || strings.Contains(out.String(), "secret") {
		t.Errorf("%q: got status %d and %q, want %d and %q, with no password", args, got, &out, code, text)
	}
}

func TestUsage(t *testing.T) {
	for _, args := range []string{"", "password=secret", "work password=secret", "work -cores secret", "clean -age 3", "cancel -cores 1"} {
		want(t.Context(), t, "", args, 2, "bad flag")
	}
	want(t.Context(), t, "", "work", 2, "SOLVENCY_DATABASE is not set")
	want(t.Context(), t, "", "work -h", 0, "Usage")
	want(t.Context(), t, "password='secret", "work", 1, "cannot be read")
}

func TestWorkThenClean(t *testing.T) {
	address := pgtest.New(t).Address()
	working, stop := context.WithCancel(t.Context())
	defer stop()
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		defer stop()
		want(working, t, address, "work -cores 1", 0, "batch valued")
	}()
	g, err := grid.Open(t.Context(), address, grid.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	defer g.Close()
	book, err := sample.Savings(5, 5)
	if err == nil {
		_, err = study.Close(working, book, study.Settings{Sampling: esg.Sampling{Scenarios: 32, Batches: 2}, Valuer: g.Valuer})
	}
	stop()
	if <-stopped; err != nil {
		t.Fatal(err)
	}
	want(t.Context(), t, address, "cancel", 0, "jobs cancelled: 0")
	want(t.Context(), t, address, "clean", 0, "valuations deleted: 0")
	want(t.Context(), t, address, "clean -age 0", 0, "valuations deleted: 2") // the closing's, and its risk margin's
	want(t.Context(), t, address, "work -cores -1", 1, "want 0 or more")
}
