package main

import (
	"os"
	"strings"
	"testing"
)

func TestRunWritesTheTemplates(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "init", "-points", "3", "-bonds", "3", "book")
	usual := succeed(t, "run", "-scenarios", "0", "-json", "book")
	figures(t, usual, "epifp", "transitional_deduction", "ratio_without_transitional")
	if !strings.Contains(usual, `"S.13.01"`) || strings.Contains(usual, `"S.22.01"`) {
		t.Error("want S.13.01 in the JSON, and not S.22.01, which takes a further closing")
	}
	for _, file := range []string{"templates.csv", "templates.csv", "report.html"} { // the second replaces the first
		if printed := succeed(t, "run", "-scenarios", "0", "-json", "-out", file, "book"); printed != usual {
			t.Errorf("-out %s changes what is printed", file)
		}
		if text, err := os.ReadFile(file); err != nil || !strings.Contains(string(text), "S.22.01") {
			t.Errorf("%s has no S.22.01 (error %v)", file, err)
		}
	}
	for args, want := range map[string]string{
		"run -out book/bonds.csv book":    "already exists",
		"run -regime ics -out a.csv book": "the ICS has no templates",
	} {
		if status, _, stderr := solvency(t.Context(), strings.Fields(args)...); status == 0 || !strings.Contains(stderr, want) {
			t.Errorf("%s: got the status %d and %q, want %q", args, status, stderr, want)
		}
	}
}
