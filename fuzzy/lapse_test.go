package fuzzy_test

import (
	"errors"
	"math"
	"slices"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/internal/reference"
)

var _, _ alm.LapseLaw = fuzzy.Chen{}, new(fuzzy.LapseLaw)

// Every form of the kernels gives the same bits, and the general engine's value for each scenario.
func TestLawEqualsItsEngine(t *testing.T) {
	tables := 0
	reference.Check(t, func(t *rapid.T) {
		d := tabularLaw(t)
		if pick(t, false, false, false, true) {
			d = anyDefinition(t, fuzzy.Discrete)
		}
		d.Output.Default = new(2.5)
		e := must(fuzzy.New(d))(t)
		law, n := must(fuzzy.NewLapseLaw(e))(t), pick(t, 0, 1, 16, 37)
		if law.HasTable() {
			tables++
		}
		age, seniority := between(t, -1, 11), between(t, -1, 11)
		gap, rate10, savings, want := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
		for j := range n {
			gap[j], rate10[j], savings[j] = between(t, -0.01, 0.11), between(t, -0.01, 0.11), between(t, -1, 11)
			var x []float64
			for _, v := range d.Inputs {
				x = append(x, min(max([]float64{100 * gap[j], 100 * rate10[j], savings[j], age, seniority}[slices.Index(lawInputs, v.Name)], 0), 10))
			}
			want[j] = must(e.General().Evaluate(x...))(t) / 100
		}
		var portable []float64
		for form := range fuzzy.Forms() {
			got := make([]float64, n)
			if err := law.RatesInForm(form, got, age, seniority, gap, rate10, savings); err != nil {
				t.Fatal(err)
			}
			if form == 0 {
				portable = got
			}
			for j := range n {
				within(t, "against the engine", got[j], want[j], 1e-13)
				within(t, "against the Go kernels", got[j], portable[j], 0)
			}
		}
	})
	if tables < 50 {
		t.Errorf("only %d laws ran on the kernels", tables)
	}
}

// spreadLaw is the small engine as a lapse law on the spread alone, which the file does not clamp.
func spreadLaw(t *testing.T, edits ...string) (*fuzzy.LapseLaw, error) {
	text := edited(t, small, ": x", ": Spread", "if x", "if Spread", "if x", "if Spread", "lock-range: true", "", "term: C Triangle 5 10 10", "")
	return fuzzy.NewLapseLaw(must(read(edited(t, text, edits...)))(t))
}

func TestLawClampsAndNamesWhatItCannotRate(t *testing.T) {
	law, unused := must(spreadLaw(t))(t), []float64{math.NaN(), 0, 0}
	for form := range fuzzy.Forms() {
		rates := make([]float64, 3)
		if err := law.RatesInForm(form, rates, 50, 9, []float64{0.01, 0.12, math.Inf(-1)}, unused, unused); err != nil {
			t.Fatal(err)
		}
		for j, want := range []float64{0.01, 0.065, 0.01} { // the centres of A and B
			within(t, "rate", rates[j], want, 1e-15)
		}
		err := law.RatesInForm(form, rates, 50, 9, []float64{0, 0, 0.05}, unused, unused)
		if fails(t, err, "Spread = 5"); !errors.Is(err, fuzzy.ErrNoRule) {
			t.Errorf("got %v, want ErrNoRule", err)
		}
		fails(t, law.RatesInForm(form, rates, 50, 9, []float64{0, math.NaN(), 0}, unused, unused), "Spread is NaN")
	}
}

func TestUnsuitableEnginesAreNoLaws(t *testing.T) {
	for want, edits := range map[string][]string{
		`no input "x"`:      {"OutputVariable", "InputVariable: x\nOutputVariable"},
		"the same quantity": {"OutputVariable", "InputVariable: gap\nOutputVariable"},
		"within ±0.06":      {"range: 0 10", "range: -0.06 0.04"},
		"within ±0.1:":      {"range: 0 10", "", "0 0 2 4", "0 0 0.02 0.04", "6 8 10 10", "0.06 0.08 0.1 0.1"},
		"from 0 to 0.4":     {"range: 0 10\n  agg", "range: 0 0.4\n  agg", "4 5 8 9", "0.1 0.2 0.3 0.4"},
		"from 0 to 4000":    {"range: 0 10\n  agg", "range: 0 4000\n  agg"},
		"a default of 999":  {"nan", "999"},
	} {
		_, err := spreadLaw(t, edits...)
		fails(t, err, want)
	}
	_, err := fuzzy.NewLapseLaw(nil)
	fails(t, err, "empty")
	fails(t, new(fuzzy.LapseLaw).Rates(nil, 0, 0, nil, nil, nil), "empty")
}

func TestLawAtAHeldRate(t *testing.T) {
	law := must(fuzzy.NewLapseLaw(chenFile(t, "after")))(t)
	held, x := must(law.AtRate10(0.031))(t), []float64{-4, 2.2, 12, 58, 3e5}
	within(t, "held at 3.1%", must(percentRate(held, x))(t), 23.175137, 1e-6) // both from TestChenWorkedValues
	within(t, "the original", must(percentRate(law, x))(t), 12.5, 1e-6)
	_, err := law.AtRate10(math.NaN())
	fails(t, err, "NaN")
}

func TestLawsAreSafeForConcurrentUse(t *testing.T) {
	rows := reference.CSV(t, "testdata/chen-reference.csv")
	var wg sync.WaitGroup
	for part := range slices.Chunk(rows, 50) {
		wg.Go(func() {
			for _, row := range part {
				if got, err := percentRate(chen(row.Text("law")), inputsOf(row)); err != nil || math.Abs(got-row.Float("exact")) > 1e-9 {
					t.Errorf("at %v: got %v, %v", inputsOf(row), got, err)
				}
			}
		})
	}
	wg.Wait()
}
