package main

import (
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

func TestOwnBook(t *testing.T) {
	book, err := sample.Savings(5, 10)
	if err != nil {
		t.Fatal(err)
	}
	book.Studies.Plan, book.Studies.Floor = make([]study.PlanYear, 1), 0.1
	folder := t.TempDir()
	if err := input.Write(folder, book); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := run(t.Context(), &out, []string{folder}, certain); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(out.String(), "levers in year 1") {
		t.Errorf("the book's own plan of one year was not run:\n%s", &out)
	}
}
