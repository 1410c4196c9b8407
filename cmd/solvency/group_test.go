package main

import (
	"encoding/json"
	"math"
	"path/filepath"
	"testing"

	"github.com/solvency/solvency/study"
)

// The error reported is the gap between the valuations of the two books as written.
func TestGroupWritesTheBookThatItMeasures(t *testing.T) {
	policies, points := filepath.Join(t.TempDir(), "policies"), filepath.Join(t.TempDir(), "points")
	succeed(t, "init", "-sample", "mixed", "-points", "400", "-bonds", "10", policies)
	var got study.Grouped
	if err := json.Unmarshal([]byte(succeed(t, "group", "-json", "-scenarios", "16", "-ages", "50,70", "-seniorities", "8", policies, points)), &got); err != nil {
		t.Fatal(err)
	}
	value := func(book string) float64 {
		return figures(t, succeed(t, "value", "-json", "-scenarios", "16", book), "best_estimate")["best_estimate"].Value
	}
	if want := value(points)/value(policies) - 1; math.Abs(got.Error.Value-want) > 1e-12 || want == 0 || got.ModelPoints >= got.Policies {
		t.Errorf("got %v, want an error of %v", &got, want)
	}
	for status, args := range map[int][]string{exitBadInput: {policies, points}, exitBadUsage: {"-ages", "70,50", policies, points}} {
		if got, _, stderr := solvency(t.Context(), append([]string{"group"}, args...)...); got != status {
			t.Errorf("%v: got status %d and %s", args, got, stderr)
		}
	}
}
