package main

import (
	"strings"
	"testing"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func TestRun(t *testing.T) {
	var out strings.Builder
	plan := sample.CarrotPlan()
	plan.Years = 1
	if err := run(t.Context(), &out, study.Settings{CertaintyEquivalent: true}, plan); err != nil {
		t.Fatal(err)
	}
	text := strings.Join(strings.Fields(out.String()), " ")
	for _, want := range []string{"0.248 at 40 0.24", "points -18.3 -", "Extreme package +61", "unrealised gains 0 +0.00", "Equity -30% -36 -"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%s", want, &out)
		}
	}
}
