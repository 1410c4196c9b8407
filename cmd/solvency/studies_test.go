package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

func smallWorkbook(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "book.xlsx")
	succeed(t, "init", "-points", "6", "-bonds", "40", path)
	return path
}

func TestEveryStudyRunsOnTheWorkbookOfInit(t *testing.T) {
	t.Parallel()
	book := smallWorkbook(t)
	_, _, own := solvency(t.Context(), "run", "-scenarios", "0", book)
	for i, name := range strings.Fields("bridge sensitivities forecast levers reverse regimes canton transfers history") {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			out := filepath.Join(t.TempDir(), "report"+[]string{".html", ".xlsx"}[i%2])
			status, stdout, stderr := solvency(t.Context(), name, book, "-scenarios", "0", "-json", "-out", out)
			var basis study.Basis
			if err := json.Unmarshal([]byte(stdout), &basis); status != 0 || err != nil || basis.Rules == "" || len(basis.Sources) != 1 {
				t.Fatalf("status %d, %v: %s", status, err, stderr)
			}
			if info, err := os.Stat(out); stderr != own || err != nil || info.Size() < 1000 {
				t.Errorf("got the warnings %q for %q, and for the report: %v", stderr, own, err)
			}
			if help := succeed(t, "help"); !strings.Contains(help, "solvency "+name+" ") {
				t.Errorf("the help lacks the command: %s", help)
			}
		})
	}
}

func TestTheBridgeEndsAtTheTwoClosings(t *testing.T) {
	t.Parallel()
	flags := []string{smallWorkbook(t), "-scenarios", "16", "-seed", "3", "-json"}
	var bridge study.Comparison
	if err := json.Unmarshal([]byte(succeed(t, append([]string{"bridge"}, flags...)...)), &bridge); err != nil {
		t.Fatal(err)
	}
	for regime, end := range map[string]study.Variant{"sii": bridge.Base, "sii-2027": bridge.Variants[len(bridge.Variants)-1]} {
		want := figures(t, succeed(t, append([]string{"run", "-regime", regime}, flags...)...), "ratio", "own_funds")
		if !end.Ratio.Equal(want["ratio"]) || !end.OwnFunds.Equal(want["own_funds"]) || !end.BestEstimate.Equal(want["best_estimate"]) {
			t.Errorf("%s: the bridge has a ratio of %v, and the closing %v", regime, end.Ratio, want["ratio"])
		}
	}
}

func TestAStudyRefusesARegimeThatItHasNoUseFor(t *testing.T) {
	for _, args := range [][]string{{"bridge", "-regime", "ics"}, {"bridge", "-regime", "sii-2027"}, {"canton", "-regime", "ics"}, {"version", "x"}} {
		if status, stdout, _ := solvency(t.Context(), args...); status != exitBadUsage || stdout != "" {
			t.Errorf("%q: status %d: %s", args, status, stdout)
		}
	}
	if got := succeed(t, "version"); !strings.HasPrefix(got, "solvency ") || got != succeed(t, "--version") {
		t.Errorf("got the version %q", got)
	}
}

// The sample has EIOPA's parameters of 31 December 2025.
func TestTheCurveOfABookTakesItsParameters(t *testing.T) {
	t.Parallel()
	folder := filepath.Join(t.TempDir(), "book")
	succeed(t, "init", "-points", "6", "-bonds", "40", folder)
	quotes := func(more ...string) string {
		args := []string{"curve", filepath.Join(folder, "curve.csv"), "-ufr", "0.033", "-llp", "20", "-cra", "0.001", "-va", "0.0014"}
		return succeed(t, append(args, more...)...)
	}
	if want := quotes(); succeed(t, "curve", folder) != want || succeed(t, "curve", smallWorkbook(t)) != want {
		t.Error("the book's curve is not that of its quotes and parameters")
	}
	for _, flags := range [][]string{{"-ufr", "0.03"}, {"-regime", "sii-2027", "-va", "0.002"}} {
		if succeed(t, append([]string{"curve", folder}, flags...)...) != quotes(flags...) {
			t.Errorf("%q does not replace the book's parameter", flags)
		}
	}
}

// Each study must start from the closing of run, on the sample that has every kind of input, once grouped and saved again.
func TestEveryStudyOfTheFullSampleStartsFromItsClosing(t *testing.T) {
	t.Parallel()
	whole, book := filepath.Join(t.TempDir(), "whole"), filepath.Join(t.TempDir(), "grouped")
	succeed(t, "init", "-sample", "full", "-points", "4", "-bonds", "12", whole)
	for name, text := range map[string]string{ // short studies
		"plan": "year,spreads,mass_lapse\n1,0.5%,5%\n2,0,0", "levers": "decision,by\nequity weight,-1%",
		"sensitivities": "name,swaps,equity,spreads\nall,0.1%,-5%,0.1%", "reverse": "name,equity,limit,level\nfall,-1%,10,500%",
	} {
		if err := os.WriteFile(filepath.Join(whole, name+".csv"), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	succeed(t, "group", "-scenarios", "0", whole, book)
	type start struct{ Ratio risk.Estimate }
	type years struct{ Years []start }
	for _, regime := range []string{"sii-2027", "ics"} { // the stored results hold today's rules
		t.Run(regime, func(t *testing.T) {
			t.Parallel()
			flags := []string{"-json", "-scenarios", "0", "-regime", regime, book}
			want := figures(t, succeed(t, append([]string{"run"}, flags...)...), "ratio")["ratio"]
			for _, name := range strings.Fields("sensitivities regimes forecast levers reverse") {
				var got struct {
					years
					Base  *start
					Paths []years
					Tests []struct{ Base start }
				}
				if err := json.Unmarshal([]byte(succeed(t, append([]string{name}, flags...)...)), &got); err != nil {
					t.Fatal(err)
				}
				switch name {
				case "forecast":
					got.Base = &got.Years[0]
				case "levers":
					got.Base = &got.Paths[1].Years[0]
				case "reverse":
					got.Base = &got.Tests[0].Base
				}
				if !got.Base.Ratio.Equal(want) || name == "forecast" && len(got.Years) != 3 {
					t.Errorf("%s starts from a ratio of %v, want %v, and has %d year ends", name, got.Base.Ratio, want, len(got.Years))
				}
			}
		})
	}
}
