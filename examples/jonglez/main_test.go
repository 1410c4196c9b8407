package main

import (
	"strings"
	"testing"

	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/study"
)

func TestRun(t *testing.T) {
	var out strings.Builder
	if err := run(t.Context(), &out, study.Settings{CertaintyEquivalent: true}, ringfence.Search{Rounds: 20}); err != nil {
		t.Fatal(err)
	}
	text := strings.Join(strings.Fields(out.String()), " ")
	for _, want := range []string{
		"Property 19.3", "savings, in units 149.9", "Table 3.25", "His value of future profits -0.37 -",
		"Guarantees at 0%: rate served to the plans about +0.15",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%s", want, &out)
		}
	}
	if strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
		t.Errorf("got a figure that is no number in:\n%s", &out)
	}
}
