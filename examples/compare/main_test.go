package main

import (
	"strings"
	"testing"

	"github.com/solvency/solvency/study"
)

func TestRun(t *testing.T) {
	var out strings.Builder
	if err := run(t.Context(), &out, nil, study.Settings{CertaintyEquivalent: true}); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"ICS 2024, NET CHARGES", "Bonds: spread and credit", "Longevity"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in:\n%s", want, &out)
		}
	}
}
