package main

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

func TestReport(t *testing.T) {
	var out strings.Builder
	if err := run(t.Context(), &out, nil, study.Settings{CertaintyEquivalent: true}); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"Conversion to PER terms", "SPLIT: ATTRACTIVENESS", "Swap rates +50 bp"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in:\n%s", want, &out)
		}
	}
}

func TestBookWithNoRetirement(t *testing.T) {
	folder := t.TempDir()
	if err := input.Write(folder, sample.Carrot()); err != nil {
		t.Fatal(err)
	}
	if err := run(t.Context(), io.Discard, []string{folder}, study.Settings{}); !errors.Is(err, ringfence.ErrNoRetirement) {
		t.Errorf("got %v", err)
	}
}
