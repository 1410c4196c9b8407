package main

import (
	"encoding/json"
	"path/filepath"
	"testing"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func TestFullSampleIsSavedAndClosed(t *testing.T) {
	book, err := sample.Full(10, 40)
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range []string{"book", "book.xlsx"} {
		path := filepath.Join(t.TempDir(), file)
		succeed(t, "init", "-sample", "full", "-points", "10", "-bonds", "40", path)
		for _, name := range []string{"sii", "sii-2027", "ics"} {
			regime, _ := study.ParseRegime(name)
			want, err := study.Close(t.Context(), book, study.Settings{Regime: regime, CertaintyEquivalent: true})
			if err != nil {
				t.Fatal(err)
			}
			var got struct {
				Ratio    risk.Estimate
				Owed     risk.Estimate `json:"other_liabilities"`
				Hedges   []json.RawMessage
				Warnings []string
			}
			if err := json.Unmarshal([]byte(succeed(t, "run", "-json", "-scenarios", "0", "-regime", name, path)), &got); err != nil {
				t.Fatal(err)
			}
			if got.Ratio.Value != want.Ratio.Value || got.Owed.Value != 324e6 || len(got.Hedges) < 12 {
				t.Errorf("%s, %s: got a ratio of %v for %v, other liabilities of %v and %d hedges",
					file, name, got.Ratio, want.Ratio, got.Owed, len(got.Hedges))
			}
			if len(got.Warnings) != len(want.Warnings) {
				t.Errorf("%s, %s: got the warnings %q, want %q", file, name, got.Warnings, want.Warnings)
			}
		}

		// In the certainty equivalent the gap is the time value of the options, most of which are bought.
		var v struct {
			Gap risk.Estimate `json:"hedge_gap"`
		}
		if err := json.Unmarshal([]byte(succeed(t, "value", "-json", "-scenarios", "0", path)), &v); err != nil || v.Gap.Value <= 0 {
			t.Errorf("%s: got a hedge gap of %v and the error %v", file, v.Gap, err)
		}
	}
}
