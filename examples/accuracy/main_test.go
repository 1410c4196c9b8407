package main

import (
	"strings"
	"testing"
)

// Ifergan prints a bias of -0.649% for annual steps, and about 70,000 scenarios for daily ones.
func TestRun(t *testing.T) {
	var out strings.Builder
	if err := run(t.Context(), &out, nil); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"-0.6500%", "69239", "sobol           4096"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in:\n%s", want, &out)
		}
	}
}

func TestRunOnABook(t *testing.T) {
	var out strings.Builder
	if err := run(t.Context(), &out, []string{"../../alm/testdata/book"}); err != nil || !strings.Contains(out.String(), "The book: best estimate 1034.") {
		t.Errorf("got %v and:\n%s", err, &out)
	}
}
