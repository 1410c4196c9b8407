package main

import (
	"context"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/solvency/solvency/risk"
)

const referenceBook = "../../alm/testdata/book"

func solvency(ctx context.Context, args ...string) (status int, stdout, stderr string) {
	var out, errs strings.Builder
	status = execute(ctx, console{&out, &errs}, args)
	return status, out.String(), errs.String()
}

func succeed(t *testing.T, args ...string) string {
	t.Helper()
	status, stdout, stderr := solvency(t.Context(), args...)
	if status != 0 {
		t.Fatalf("%q: status %d: %s", args, status, stderr)
	}
	return stdout
}

func figures(t *testing.T, text string, keys ...string) map[string]risk.Estimate {
	t.Helper()
	var object map[string]json.RawMessage
	if err := json.Unmarshal([]byte(text), &object); err != nil {
		t.Fatal(err)
	}
	all := make(map[string]risk.Estimate)
	for _, key := range append(keys, "assets", "best_estimate", "guaranteed", "discretionary", "pvfp", "leak") {
		var e struct{ Value, Stderr *float64 }
		if err := json.Unmarshal(object[key], &e); err != nil || e.Value == nil || e.Stderr == nil {
			t.Fatalf("%s is %s, want a value and its stderr", key, object[key])
		}
		all[key] = risk.Estimate{Value: *e.Value, StdErr: *e.Stderr}
	}
	return all
}

// The figures are those of the projection's reference case: see alm/testdata/README.md.
func TestValueOfTheReferenceBook(t *testing.T) {
	if text := succeed(t, "value", "-scenarios", "0", referenceBook); !strings.Contains(text, " 1,028.61\n") {
		t.Errorf("no best estimate of 1,028.61 in:\n%s", text)
	}
	got := figures(t, succeed(t, "value", referenceBook, "-json", "-scenarios=0"))
	for key, want := range map[string]float64{"assets": 1115, "best_estimate": 1028.6091999, "guaranteed": 854.3943948, "pvfp": 40.7942832, "leak": 0} {
		if math.Abs(got[key].Value-want) > 1e-7 || got[key].StdErr != 0 {
			t.Errorf("%s: got %v, want %v", key, got[key], want)
		}
	}
	be := figures(t, succeed(t, "value", "-json", referenceBook))["best_estimate"]
	if math.Abs(be.Value-1034.39) > 4*math.Hypot(be.StdErr, 0.03) {
		t.Errorf("got a stochastic best estimate of %v, want 1034.39 ± 0.03", be)
	}
}

func TestRunWarnsOnStandardError(t *testing.T) {
	status, stdout, stderr := solvency(t.Context(), "run", "-json", "-scenarios", "64", referenceBook)
	if status != 0 || !strings.Contains(stderr, "warning: no rating") || strings.Contains(stderr, "\r") {
		t.Fatalf("got status %d and %q, want warnings and no progress bar", status, stderr)
	}
	got := figures(t, stdout, "risk_margin", "own_funds", "requirement", "ratio", "explain")
	if got["ratio"].Value != got["own_funds"].Value/got["requirement"].Value || !got["ratio"].Equal(got["explain"]) {
		t.Errorf("the figures disagree: %v", got)
	}
}

func TestOutputDependsOnTheSeedAndNotOnWorkers(t *testing.T) {
	book := filepath.Join(t.TempDir(), "book")
	succeed(t, "init", book, "-points", "25", "-bonds", "30")
	for _, command := range []string{"run", "value"} {
		want := succeed(t, command, "-json", "-scenarios", "300", "-workers", "1", book)
		for _, workers := range []string{"2", "7"} {
			if succeed(t, command, "-json", "-scenarios", "300", "-workers", workers, book) != want {
				t.Errorf("%s: %s workers give another output than one", command, workers)
			}
		}
		other := succeed(t, command, "-json", "-scenarios", "300", "-seed", "1", book)
		if figures(t, other)["pvfp"].Equal(figures(t, want)["pvfp"]) {
			t.Errorf("%s: the seed changes nothing", command)
		}
	}
}

func TestInitThenRunEqualsRun(t *testing.T) {
	book := t.TempDir()
	succeed(t, "init", book)
	if withoutSources(t, succeed(t, "run", "-json", "-scenarios", "16", book)) != succeed(t, "run", "-json", "-scenarios", "16") {
		t.Error("the written sample gives another result than the embedded one")
	}
}

func TestExitStatus(t *testing.T) {
	broken := t.TempDir()
	if err := os.CopyFS(broken, os.DirFS(referenceBook)); err != nil {
		t.Fatal(err)
	}
	if err := os.Remove(filepath.Join(broken, "bonds.csv")); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args   []string
		status int
		stderr string
	}{
		{nil, 2, "Usage"},
		{[]string{"close"}, 2, "unknown command"},
		{[]string{"run", "-fast"}, 2, "-fast"},
		{[]string{"run", "-regime", "basel"}, 2, "unknown regime"},
		{[]string{"run", "-scenarios", "-1"}, 2, "-scenarios"},
		{[]string{"value", "-workers", "-1"}, 2, "-workers"},
		{[]string{"value", "a", "b"}, 2, "one book"},
		{[]string{"init"}, 2, "PATH"},
		{[]string{"init", "-points", "0", filepath.Join(broken, "new")}, 2, "0 model points"},
		{[]string{"init", broken}, 1, "already exists"},
		{[]string{"run", "--", "-nowhere"}, 1, "-nowhere: no such folder"},
		{[]string{"run", broken}, 1, "solvency: bonds.csv: the file is missing"},
	} {
		if status, stdout, stderr := solvency(t.Context(), c.args...); status != c.status || stdout != "" || !strings.Contains(stderr, c.stderr) {
			t.Errorf("%q: got status %d, %q and %q", c.args, status, stdout, stderr)
		}
	}
	if help := succeed(t, "help", "run"); !strings.Contains(help, "-scenarios") {
		t.Errorf("got the help %q", help)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if status, stdout, _ := solvency(ctx, "run"); status != exitInterrupted || stdout != "" {
		t.Errorf("after an interrupt, got status %d and %q", status, stdout)
	}
}

func TestOutWritesAReportBesideTheUsualOutput(t *testing.T) {
	folder := t.TempDir()
	book, charges := filepath.Join(folder, "book"), chargesFile(t, "item,gross\nlife,4\n")
	succeed(t, "init", "-points", "3", "-bonds", "3", book)
	for name, args := range map[string][]string{
		"Martingale test: equity": {"run", "-scenarios", "32", book},
		"SHA-256 of bonds.csv":    {"value", "-json", "-scenarios", "0", book},
		"10-year rate: median":    {"scenarios", "-scenarios", "256", book},
		"SHA-256 of charges.csv":  {"aggregate", "-regime", "ics", charges},
	} {
		page := filepath.Join(folder, "report.html")
		if with, without := succeed(t, append(args, "-out", page)...), succeed(t, args...); with != without {
			t.Errorf("%v: -out changes the output", args)
		}
		if data, err := os.ReadFile(page); err != nil || !strings.Contains(string(data), name) {
			t.Errorf("%v: no %q in the page (%v)", args, name, err)
		}
	}
	taken := filepath.Join(folder, "folder.html")
	if err := os.Mkdir(taken, 0o755); err != nil {
		t.Fatal(err)
	}
	for _, out := range []string{"report.pdf", taken, filepath.Join(folder, "none", "report.xlsx")} {
		if status, _, stderr := solvency(t.Context(), "run", "-out", out); status != exitBadUsage {
			t.Errorf("-out %s: got status %d and %s", out, status, stderr)
		}
	}
}
