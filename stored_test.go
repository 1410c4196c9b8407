package solvency

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/report"
	"github.com/solvency/solvency/study/standard"
)

// What users stored in format 1 must load for ever, and give the same figures. See testdata/v1/README.md.
func TestStoredFilesOfFormat1(t *testing.T) {
	for _, c := range []struct{ book, regime, scenarios, result string }{
		{"book", "sii", "", "run-sii.json"},
		{"book.xlsx", "sii", "", "run-sii.json"},
		{"book", "sii-2027", "", "run-sii-2027.json"},
		{"book.xlsx", "ics", "", "run-ics.json"},
		{"short", "sii", "scenarios.csv", "value-imported.json"},
	} {
		t.Run(c.book+" "+c.result, func(t *testing.T) {
			const folder = "testdata/v1/"
			check := func(err error) {
				t.Helper()
				if err != nil {
					t.Fatal(err)
				}
			}
			ctx := t.Context()
			book, err := input.Read(ctx, folder+c.book)
			check(err)
			regime, err := study.ParseRegime(c.regime)
			check(err)
			settings := study.Settings{Regime: regime, Sampling: esg.Sampling{Scenarios: 32}}
			var result *report.Report
			if c.scenarios == "" {
				closing, err := study.Close(ctx, book, settings)
				check(err)
				result = report.Closing(closing)
			} else {
				options, err := input.ScenarioOptionsFor(ctx, book, regime)
				check(err)
				file, err := input.ReadScenarios(ctx, folder+c.scenarios, options)
				check(err)
				settings.Imported = file.Source
				valuation, err := study.Value(ctx, book, settings)
				check(err)
				result = report.Valuation(valuation)
			}
			holdsFile(t, result, folder+c.result)
		})
	}
}

// The same holds for the tables and the studies of the second release. See testdata/v2/README.md.
func TestStoredFilesOfTheSecondRelease(t *testing.T) {
	t.Parallel()
	const folder = "testdata/v2/"
	closing := reported(study.Close, report.Closing)
	for result, run := range map[string]func(context.Context, study.Book, study.Settings) (*report.Report, error){
		"run-sii": closing, "run-sii-2027": closing, "run-ics": closing,
		"bridge":            reported(standard.Bridge, report.Comparison),
		"regimes":           reported(standard.Regimes, report.Regimes),
		"sensitivities":     reported(standard.Sensitivities, report.Comparison),
		"reverse":           reported(standard.Reverse, report.BreakingPoints),
		"forecast":          reported(standard.Forecast, report.Forecast),
		"forecast-workbook": reported(standard.Forecast, report.Forecast),
		"levers":            reported(standard.Levers, report.Ranking),
		"canton":            reported(standard.Canton, report.Cantons),
		"transfers":         reported(standard.Transfers, report.Transfers),
		"history":           reported(standard.History, report.History),
	} {
		t.Run(result, func(t *testing.T) {
			t.Parallel()
			path, settings := folder+"book", study.Settings{CertaintyEquivalent: true}
			if strings.HasSuffix(result, "-workbook") {
				path += ".xlsx"
			}
			book, err := input.Read(t.Context(), path)
			if regime, closes := strings.CutPrefix(result, "run-"); closes && err == nil {
				settings = study.Settings{Sampling: esg.Sampling{Scenarios: 32}}
				settings.Regime, err = study.ParseRegime(regime)
			}
			if err != nil || len(book.Warnings) > 0 {
				t.Fatal(err, book.Warnings)
			}
			r, err := run(t.Context(), book, settings)
			if err != nil {
				t.Fatal(err)
			}
			holdsFile(t, r, folder+result+".json")
		})
	}
}

func reported[T any](run func(context.Context, study.Book, study.Settings) (*T, error),
	layOut func(*T) *report.Report) func(context.Context, study.Book, study.Settings) (*report.Report, error) {
	return func(ctx context.Context, b study.Book, s study.Settings) (*report.Report, error) {
		result, err := run(ctx, b, s)
		return layOut(result), err
	}
}

func holdsFile(t *testing.T, result *report.Report, path string) {
	var text bytes.Buffer
	var got, want any
	stored, err := os.ReadFile(path)
	if err := errors.Join(err, result.WriteJSON(&text), json.Unmarshal(text.Bytes(), &got), json.Unmarshal(stored, &want)); err != nil {
		t.Fatal(err)
	}
	holds(t, "", got, want)
}

// holds checks that got has every key, name and figure of want. It may have more, and its
// sentences may change. The tolerance allows for another architecture's rounding.
func holds(t *testing.T, path string, got, want any) {
	switch want := want.(type) {
	case map[string]any:
		object, _ := got.(map[string]any)
		for key, value := range want {
			if !slices.Contains([]string{"label", "title", "formula", "source", "warnings", "defaults", "sources", "assumptions"}, key) {
				holds(t, path+"."+key, object[key], value)
			}
		}
	case []any:
		list, _ := got.([]any)
		for i, item := range want {
			if name := nameOf(item); name != nil && (i >= len(list) || nameOf(list[i]) != name) {
				i = slices.IndexFunc(list, func(other any) bool { return nameOf(other) == name })
			}
			if i < 0 || i >= len(list) {
				t.Errorf("%s lacks %.80v", path, item)
				return
			}
			holds(t, fmt.Sprintf("%s[%d]", path, i), list[i], item)
		}
	case float64:
		if x, ok := got.(float64); !ok || math.Abs(x-want) > 1e-8*math.Abs(want)+1e-5 {
			t.Errorf("%s: got %v, want %v", path, got, want)
		}
	default:
		if got != want {
			t.Errorf("%s: got %v, want %v", path, got, want)
		}
	}
}

// nameOf returns the name of a node of a tree, or nil.
func nameOf(item any) any {
	object, _ := item.(map[string]any)
	return object["name"]
}
