package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

var certain = study.Settings{CertaintyEquivalent: true}

func prints(t *testing.T, args []string, parts ...string) {
	t.Helper()
	var out strings.Builder
	if err := run(t.Context(), &out, args, certain); err != nil {
		t.Fatal(err)
	}
	rest := out.String()
	for _, part := range parts {
		var found bool
		if _, rest, found = strings.Cut(rest, part); !found {
			t.Fatalf("no %q in its place in:\n%s", part, &out)
		}
	}
}

func TestRunOnABook(t *testing.T) {
	book, err := sample.Savings(3, 10)
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	if err := input.Write(folder, book); err != nil {
		t.Fatal(err)
	}
	transfers, err := study.Transferability{}.Run(t.Context(), book, certain)
	if err != nil {
		t.Fatal(err)
	}
	c := transfers.Cases[0]
	prints(t, []string{folder}, "BEFORE", fmt.Sprintf("%.1f%%", 100*c.Before.Ratio.Value), "AFTER", fmt.Sprintf("%.1f%%", 100*c.After.Ratio.Value),
		"Swap rates +200 bp", "Chen's in place of the book's", "TIPPING POINT")
}
