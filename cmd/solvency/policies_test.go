package main

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestABookOfPoliciesIsWrittenByTariffAndMerged(t *testing.T) {
	book := filepath.Join(t.TempDir(), "book")
	succeed(t, "init", "-policies", "1000", book)
	for file, rows := range map[string]int{"tariffs.csv": 40, "model_points.csv": 1000} {
		if data, err := os.ReadFile(filepath.Join(book, file)); err != nil || strings.Count(string(data), "\n") != 1+rows {
			t.Errorf("%s: got %d lines and %v, want a header and %d rows", file, strings.Count(string(data), "\n"), err, rows)
		}
	}
	merged := succeed(t, "value", "-json", "-scenarios", "0", book)
	direct := succeed(t, "value", "-json", "-scenarios", "0", "-no-merging", book)
	if !strings.Contains(merged, `"classes"`) || strings.Contains(direct, `"classes"`) {
		t.Error("want classes by default, and none under -no-merging")
	}
	if got, want := figures(t, merged)["best_estimate"].Value, figures(t, direct)["best_estimate"].Value; math.Abs(got/want-1) > 1e-7 {
		t.Errorf("got %v merged and %v direct", got, want)
	}
}

func TestPrecisionIsInPointsOfRatio(t *testing.T) {
	var result struct {
		Precision float64
		Ratio     struct{ Stderr float64 }
	}
	if err := json.Unmarshal([]byte(succeed(t, "run", "-json", "-precision", "1", referenceBook)), &result); err != nil {
		t.Fatal(err)
	}
	if result.Precision != 0.01 || result.Ratio.Stderr > 0.01 {
		t.Errorf("got %+v, want a precision of 0.01, and an error within it", result)
	}
}

func TestUsageOfPoliciesAndPrecision(t *testing.T) {
	for _, args := range []string{
		"init -policies 0", "init -policies 5 -points 5", "init -policies 5 -bonds 5", "init -policies 5 -sample full",
		"run -precision 0", "run -precision -1", "run -precision NaN", "run -precision 1 -scenarios 0",
		"run -precision 1 -import a.csv", "value -precision 1", "scenarios -no-merging",
	} {
		status, _, stderr := solvency(t.Context(), append(strings.Fields(args), filepath.Join(t.TempDir(), "book"))...)
		if status != exitBadUsage {
			t.Errorf("%s: got status %d and %q", args, status, stderr)
		}
	}
}
