package main

import (
	"strings"
	"testing"
)

func TestRunOnABook(t *testing.T) {
	var out strings.Builder
	err := run(t.Context(), &out, []string{"../../alm/testdata/book"}, 128)
	text := strings.Join(strings.Fields(out.String()), " ")
	if err != nil || !strings.Contains(text, "The book: best estimate 103") || !strings.Contains(text, "sobol 512") || strings.Contains(text, "NaN") {
		t.Errorf("got %v and:\n%s", err, &out)
	}
}
