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
}
