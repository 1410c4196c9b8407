package lapse_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/lapse"
	"github.com/solvency/solvency/study/sample"
)

var certain = study.Settings{CertaintyEquivalent: true}

func must[T any](x T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return x
	}
}

func chenBook(t *testing.T) study.Book {
	b := must(sample.Thesis("chen-2022", 10))(t)
	b.ALM.LapseLaw = fuzzy.Chen{MedianWealth: 300_000}
	return b
}

func rate(t *testing.T, law alm.LapseLaw, gap float64) float64 {
	dst := []float64{0}
	if err := law.Rates(dst, 50, 12, []float64{gap}, []float64{0.025}, []float64{1e6}); err != nil {
		t.Fatal(err)
	}
	return dst[0]
}

func TestCalibrationFindsAKnotThatWasMoved(t *testing.T) {
	t.Parallel()
	b, knots := chenBook(t), []lapse.Knot{{Variable: "lapse", At: 5, Least: 2, Most: 10}}
	target := must((&lapse.Calibration{Knots: knots, Moved: []float64{8}}).Apply(b.ALM.LapseLaw))(t)
	c := must(lapse.Calibrate(t.Context(), certain, target, knots, b))(t)
	a := c.Books[0]
	if !c.Converged || math.Abs(c.Moved[0]-8) > 0.05 || math.Abs(a.After.Value/a.Target.Value-1) > 1e-5 {
		t.Errorf("got the knot %v, and %v for %v", c.Moved, a.After, a.Target)
	}
	if own := must(study.Value(t.Context(), b, certain))(t).BestEstimate; math.Abs(a.Before.Value/own.Value-1) > 1e-12 {
		t.Errorf("got %v before, and the book is worth %v", a.Before, own)
	}
}

// One rule fires in her first example: before transferability, the term pos; after it, very_pos. The centroid of the
// trapezoid 1 2 8 10 is 79/15, and that of 8 10 15 20 is 227/17.
func TestACalibratedLawIsSavedAndKeepsItsKnotsAfterTransferability(t *testing.T) {
	t.Parallel()
	b := chenBook(t)
	c := lapse.Calibration{Knots: []lapse.Knot{{Variable: "lapse", At: 5}}, Moved: []float64{8}}
	b.ALM.LapseLaw = must(c.Apply(b.ALM.LapseLaw))(t)
	folder := t.TempDir()
	if err := input.Write(folder, b); err != nil {
		t.Fatal(err)
	}
	b = must(input.Read(t.Context(), folder))(t)
	before, after, err := study.ChenLaws(&b.ALM)
	if err != nil {
		t.Fatal(err)
	}
	if got := [2]float64{rate(t, before, -0.02), rate(t, after, -0.02)}; math.Abs(got[0]-0.79/15)+math.Abs(got[1]-2.27/17) > 1e-12 {
		t.Errorf("got the rates %v", got)
	}
}

func TestCalibrationRefusesWhatItCannotMove(t *testing.T) {
	t.Parallel()
	b, knot := chenBook(t), lapse.ChenKnots()[0]
	for want, knots := range map[string][]lapse.Knot{
		"at least one knot": nil,
		"given twice":       {knot, knot},
		"the bounds":        {{Variable: "lapse", At: 5, Least: 6, Most: 7}},
		"knot at 6":         {{Variable: "lapse", At: 6, Least: 5, Most: 7}},
		`"rate"`:            {{Variable: "rate", At: 5, Least: 4, Most: 7}},
	} {
		if _, err := lapse.Calibrate(t.Context(), certain, alm.MeanCorridor(), knots, b); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := lapse.Calibrate(t.Context(), certain, alm.MeanCorridor(), lapse.ChenKnots(), sample.Carrot()); err == nil {
		t.Error("no error for a corridor")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := lapse.Calibrate(ctx, certain, alm.MeanCorridor(), lapse.ChenKnots(), b); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// The rates are those of her second example, worked in rational arithmetic. With the mean of maxima under
// Larsen, the strongest term is pos, whose top runs from 2 to 5.
func TestOperatorsOnChensSecondExample(t *testing.T) {
	t.Parallel()
	b := chenBook(t)
	b.ALM.LapseLaw = fuzzy.Chen{MedianWealth: 300_000, Transferable: true}
	o := must(lapse.CompareOperators(t.Context(), b, certain, lapse.Saver{Age: 65, Seniority: 12, Rate10: 0.025, Savings: 1e6}))(t)
	at := slices.IndexFunc(o.Gaps, func(gap float64) bool { return math.Abs(gap+0.011) < 1e-9 })
	for i, want := range []float64{7.564841, 7.074575, 4.071429, 3.5} {
		if c := o.Choices[i]; math.Abs(100*c.Rates[at]-want) > 1e-6 || (c.Gap.Value == 0) != (i == 0) {
			t.Errorf("%s: got a rate of %v, want %v%%, and a gap of %v", c.Name, c.Rates[at], want, c.Gap)
		}
	}
	if _, err := lapse.CompareOperators(t.Context(), b, certain, lapse.Saver{Rate10: 2.5}); err == nil {
		t.Error("no error for a rate in percent")
	}
}
