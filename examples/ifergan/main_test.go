package main

import (
	"strings"
	"testing"

	"github.com/solvency/solvency/study"
)

func TestRun(t *testing.T) {
	var out strings.Builder
	if err := run(t.Context(), &out, on(128), study.Settings{CertaintyEquivalent: true}); err != nil {
		t.Fatal(err)
	}
	text := strings.Join(strings.Fields(out.String()), " ")
	for _, want := range []string{
		"1: bias -0.649% -0.6500%", "0.718 0.718", "70000 69239", "Required margin 4% of 3000 120",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%s", want, &out)
		}
	}
	if strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
		t.Errorf("got a figure that is no number in:\n%s", &out)
	}
}
