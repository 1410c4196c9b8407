package main

import (
	"strings"
	"testing"

	"github.com/solvency/solvency/alm/almtest"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

var few = esg.Sampling{Scenarios: 32}

func TestBoardsRulesAreSound(t *testing.T) {
	book, err := sample.Savings(10, 10)
	if err != nil {
		t.Fatal(err)
	}
	book.ALM.Funds[0].Management, book.Generator.Sampling = board(), few
	if err := almtest.CheckRules(t.Context(), book.ALM, curve.Flat(0.03), book.Generator); err != nil {
		t.Error(err)
	}
}

func TestRun(t *testing.T) {
	var out strings.Builder
	if err := run(t.Context(), &out, study.Settings{Sampling: few}); err != nil {
		t.Fatal(err)
	}
	if text := out.String(); !strings.Contains(text, "board's rules: best estimate 8") || strings.Contains(text, "(+0.0 ") {
		t.Errorf("the rules change nothing, or the report is amiss:\n%s", text)
	}
}
