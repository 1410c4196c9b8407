package main

import (
	"strings"
	"testing"
)

// The rates at 1 year are EIOPA's: with VA in the 2025 workbook, and down in its 2027 example.
func TestRun(t *testing.T) {
	var out strings.Builder
	if err := run(&out, nil); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"basic_va   2.216%", "down      -0.288%"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in:\n%s", want, &out)
		}
	}
	if strings.Contains(out.String(), "cannot") {
		t.Errorf("a curve is missing from:\n%s", &out)
	}
}

// The reference book has a finished curve, with no UFR.
func TestRunOnABook(t *testing.T) {
	var out strings.Builder
	err := run(&out, []string{"../../alm/testdata/book"})
	if got := out.String(); err != nil || !strings.HasPrefix(got, "Today\n  years") || !strings.Contains(got, "same VA\n  cannot be built") {
		t.Errorf("got %v and:\n%s", err, got)
	}
}
