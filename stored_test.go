package solvency

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/report"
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
			var text bytes.Buffer
			check(result.WriteJSON(&text))
			stored, err := os.ReadFile(folder + c.result)
			check(err)
			var got, want any
			check(json.Unmarshal(text.Bytes(), &got))
			check(json.Unmarshal(stored, &want))
			holds(t, "", got, want)
		})
	}
}

// holds checks that got has every key, name and figure of want. It may have more, and its
// sentences may change. The tolerance allows for another architecture's rounding.
func holds(t *testing.T, path string, got, want any) {
	switch want := want.(type) {
	case map[string]any:
		object, _ := got.(map[string]any)
		for key, value := range want {
			if !slices.Contains([]string{"label", "title", "formula", "source", "warnings", "defaults", "sources"}, key) {
				holds(t, path+"."+key, object[key], value)
			}
		}
	case []any:
		list, _ := got.([]any)
		for i, item := range want {
			if name := nameOf(item); name != nil {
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
