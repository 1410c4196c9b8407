package study_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// With a precision that the first block reaches, nothing is added, so the figures are those of 256 scenarios.
func TestALoosePrecisionIsAPlainClosing(t *testing.T) {
	for _, points := range []int{10, 500} { // the second has a coarse book
		b := savings(t, points, 30)
		b.ALM.Horizon = 6
		got := closing(t, b, study.Settings{Precision: 0.1})
		want := closing(t, b, study.Settings{Sampling: esg.Sampling{Scenarios: 256}})
		if got.Scenarios != 256 || math.Abs(got.Ratio.Value-want.Ratio.Value) > 1e-9 || math.Abs(got.Ratio.StdErr-want.Ratio.StdErr) > 1e-9 {
			t.Errorf("%d points: got %v on %d scenarios, want %v", points, got.Ratio, got.Scenarios, want.Ratio)
		}
	}
}

func TestTheLeastNumberOfScenariosChangesNoWarning(t *testing.T) {
	b := savings(t, 3, 5)
	want := closing(t, b, study.Settings{Precision: 0.1}).Warnings
	if got := closing(t, b, study.Settings{Precision: 0.1, Sampling: esg.Sampling{Scenarios: 1}}).Warnings; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// The reference is a plain closing on as many scenarios.
func TestPrecisionIsReached(t *testing.T) {
	for name, regime := range map[string]study.Regime{"sii": nil, "sii-2027": study.SolvencyII2027(), "ics": study.ICS2024()} {
		b := savings(t, map[string]int{"sii": 500, "sii-2027": 10, "ics": 10}[name], 30)
		b.ALM.Horizon = 6
		s := study.Settings{Regime: regime}
		s.Precision = closing(t, b, study.Settings{Regime: regime, Sampling: esg.Sampling{Scenarios: 256}}).Ratio.StdErr / 2
		got := closing(t, b, s)
		want := closing(t, b, study.Settings{Regime: regime, Sampling: esg.Sampling{Scenarios: got.Scenarios}})
		if got.Ratio.StdErr > s.Precision || got.Scenarios <= 256 || math.Abs(got.Ratio.Value-want.Ratio.Value) > 3*s.Precision {
			t.Errorf("%s: got %v on %d scenarios for a precision of %v, want about %v", name, got.Ratio, got.Scenarios, s.Precision, want.Ratio)
		}
		var groups risk.Estimate
		for _, g := range got.Central.Groups {
			groups = groups.Add(g.BestEstimate)
		}
		if all := got.Central.BestEstimate.Value; math.Abs(groups.Value/all-1) > 1e-12 {
			t.Errorf("%s: the groups add up to %v, want %v", name, groups.Value, all)
		}
		s.Workers, s.Valuer = 1, func(p study.Projection) (risk.Valuer, error) { return p.Model, nil }
		if again := closing(t, b, s); again.Ratio.Value != got.Ratio.Value {
			t.Errorf("%s: got %v from one worker behind a valuer, want %v", name, again.Ratio.Value, got.Ratio.Value)
		}
	}
}

func TestPrecisionStopsAtItsLimit(t *testing.T) {
	b := savings(t, 4, 30)
	b.ALM.Horizon = 1
	c := closing(t, b, study.Settings{Precision: 1e-9})
	if c.Scenarios != 65536 || !strings.Contains(strings.Join(c.Warnings, ""), "at the limit of 65536 scenarios") {
		t.Errorf("got %d scenarios and the warnings %q", c.Scenarios, c.Warnings)
	}
	if c = closing(t, b, study.Settings{Precision: 0.1, Sampling: esg.Sampling{Scenarios: 700}}); c.Scenarios != 768 {
		t.Errorf("got %d scenarios for 700 at least", c.Scenarios)
	}
}

func TestFaultyPrecisions(t *testing.T) {
	b := savings(t, 4, 30)
	for want, s := range map[string]study.Settings{
		"25 points":            {Precision: 0.25},
		"-1 points":            {Precision: -0.01},
		"certainty equivalent": {Precision: 0.01, CertaintyEquivalent: true},
		"8 batches":            {Precision: 0.01, Sampling: esg.Sampling{Batches: 2}},
	} {
		if _, err := study.Close(t.Context(), b, s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
	if _, err := study.Value(t.Context(), b, study.Settings{Precision: 0.01}); err == nil {
		t.Error("a valuation took a precision")
	}
}
