package main

import (
	"strings"
	"testing"

	"github.com/solvency/solvency/study"
)

func TestRun(t *testing.T) {
	var out strings.Builder
	if err := run(t.Context(), &out, study.Settings{CertaintyEquivalent: true}, 3, 3); err != nil {
		t.Fatal(err)
	}
	text := strings.Join(strings.Fields(out.String()), " ")
	for _, want := range []string{
		"End of 2021, tables 5.7 and 5.8", "Life -2.0", "calibrated knots 0.006%", "Larsen, mean of maxima",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%s", want, &out)
		}
	}
	if strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
		t.Errorf("got a figure that is no number in:\n%s", &out)
	}
}
