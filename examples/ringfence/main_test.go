package main

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

func TestReport(t *testing.T) {
	var out strings.Builder
	if err := run(t.Context(), &out, nil, study.Settings{Sampling: esg.Sampling{Scenarios: 128, Batches: 8}}); err != nil {
		t.Fatal(err)
	}
	reference.Golden(t, "testdata/report.txt", out.String())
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
