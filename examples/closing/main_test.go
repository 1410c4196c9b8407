package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

func TestWiringByHandAgreesWithClose(t *testing.T) {
	book, err := sample.Savings(10, 50)
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	if err := input.Write(folder, book); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := run(t.Context(), &out, []string{folder}); err != nil {
		t.Fatal(err)
	}
	c, err := study.Close(t.Context(), book, study.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	if want := fmt.Sprintf("ratio      %.1f%%", 100*c.Ratio.Value); !strings.Contains(out.String(), want) {
		t.Errorf("no %q in:\n%s", want, &out)
	}
}
