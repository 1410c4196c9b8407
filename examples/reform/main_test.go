package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

var certain = study.Settings{CertaintyEquivalent: true}

func TestReport(t *testing.T) {
	var out strings.Builder
	if err := run(t.Context(), &out, nil, certain); err != nil {
		t.Fatal(err)
	}
	reference.Golden(t, "testdata/report.txt", out.String())
}

func TestBridgeOfABookEndsOnItsClosingOf2027(t *testing.T) {
	book, err := sample.Mixed(10, 20)
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	if err := input.Write(folder, book); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := run(t.Context(), &out, []string{folder}, certain); err != nil {
		t.Fatal(err)
	}
	c, err := study.Close(t.Context(), book, study.Settings{Regime: study.SolvencyII2027(), CertaintyEquivalent: true})
	if err != nil {
		t.Fatal(err)
	}
	_, last, _ := strings.Cut(out.String(), "In all")
	if want := fmt.Sprintf(" %.1f%%\n", 100*c.Ratio.Value); !strings.Contains(last, want) {
		t.Errorf("no %q at the end of:\n%s", want, &out)
	}
}
