package main

import (
	"regexp"
	"strings"
	"testing"
)

func TestRun(t *testing.T) {
	var out strings.Builder
	if err := run(t.Context(), &out, nil); err != nil {
		t.Fatal(err)
	}
	same := regexp.MustCompile(`direct +(.*)\n  from their file +(.*)`).FindStringSubmatch(out.String())
	if strings.Count(out.String(), " passed ") != 3 || same == nil || same[1] != same[2] {
		t.Errorf("want three verdicts passed, and the direct estimate from the file, in:\n%s", &out)
	}
}
