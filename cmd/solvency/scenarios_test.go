package main

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/solvency/solvency/esg"
)

// On the file of its scenarios, a book's best estimate is the direct one: BE less the leak.
func TestScenariosOutAndBack(t *testing.T) {
	path := filepath.Join(t.TempDir(), "set.csv")
	var verdict esg.Report
	text := succeed(t, "scenarios", "-json", "-scenarios", "128", "-out", path, referenceBook)
	if err := json.Unmarshal([]byte(text), &verdict); err != nil || !verdict.Passed || verdict.Scenarios != 128 || len(verdict.Tests) < 50 {
		t.Fatalf("got %v, %v", verdict, err)
	}
	own := figures(t, succeed(t, "value", "-json", "-scenarios", "128", referenceBook))
	for _, command := range []string{"value", "run"} {
		got := figures(t, succeed(t, command, "-json", "-import", path, referenceBook))["best_estimate"]
		if want := own["best_estimate"].Value - own["leak"].Value; math.Abs(got.Value/want-1) > 1e-12 {
			t.Errorf("%s: got %v, want %v", command, got, want)
		}
	}
	if text := succeed(t, "scenarios", "-import", path, referenceBook); !strings.Contains(text, "(imported)") || !strings.Contains(text, "Verdict: PASSED") {
		t.Errorf("got:\n%s", text)
	}

	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	mapping := "source,variable\nunused,ignore\n"
	text = succeed(t, "value", "-json", "-match-moments", "-import", path, "-mapping", fileOf(t, mapping), referenceBook)
	for _, want := range []string{fmt.Sprintf("%x", sha256.Sum256(data)), fmt.Sprintf("%x", sha256.Sum256([]byte(mapping))), `"match_moments": true`} {
		if !strings.Contains(text, want) {
			t.Errorf("the result does not record %s", want)
		}
	}
	rich := fileOf(t, regexp.MustCompile(`(,1,return:property,,).*`).ReplaceAllString(string(data), "${1}1.08"))
	status, stdout, stderr := solvency(t.Context(), "scenarios", "-import", rich, referenceBook)
	if status != 1 || !strings.Contains(stdout, "Verdict: FAILED") || !strings.Contains(stderr, "property") {
		t.Errorf("a sure return of 8%%: got status %d, %q and:\n%s", status, stderr, stdout)
	}
	if status, _, stderr := solvency(t.Context(), "scenarios", "-scenarios", "16", "-out", path, referenceBook); status != 1 || !strings.Contains(stderr, "already exists") {
		t.Errorf("got status %d and %q, want a refusal to overwrite", status, stderr)
	}
}

func TestTheFitIsReported(t *testing.T) {
	book := t.TempDir()
	quotes := "expiry,tenor,volatility\n1,5,0.004\n5,5,0.006\n10,10,0.008\n" // they rise, which Hull-White cannot follow
	if err := os.CopyFS(book, os.DirFS(referenceBook)); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(book, "swaptions.csv"), []byte(quotes), 0o600); err != nil {
		t.Fatal(err)
	}
	for args, want := range map[string]string{"value": "Reversion is at its bound", "run": "swaption 10 x 10", "run -json": `"at_bound"`, "scenarios": "CALIBRATION: HULL-WHITE"} {
		_, stdout, stderr := solvency(t.Context(), append(strings.Fields(args), "-scenarios", "32", book)...)
		if !strings.Contains(stdout, want) || !strings.Contains(stderr, "on the bound of Reversion") {
			t.Errorf("%s: got %q, and no %q in:\n%s", args, stderr, want, stdout)
		}
	}
}

func TestScenarioUsage(t *testing.T) {
	for _, args := range []string{"scenarios -scenarios 0", "scenarios -out a.pdf", "value -mapping m.csv", "value -import a.csv -seed 1", "run -import a.csv -scenarios 8"} {
		if status, _, stderr := solvency(t.Context(), append(strings.Fields(args), referenceBook)...); status != exitBadUsage {
			t.Errorf("%s: got status %d and %q", args, status, stderr)
		}
	}
}
