package alm_test

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

func identical(t failer, what string, got, want []alm.Valuation) {
	t.Helper()
	if !cmp.Equal(got, want) {
		t.Errorf("%s: %s", what, cmp.Diff(want, got))
	}
}

func TestKernelsAgreeToTheBit(t *testing.T) {
	if alm.VectorForms() == 0 {
		t.Skip("this processor runs no vector form")
	}
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		book, c := d.book(), d.curve()
		for range d.whole(0, 4) { // sometimes more than one chunk
			f := &book.Funds[0]
			f.Savings, f.Retirement = append(f.Savings, f.Savings...), append(f.Retirement, f.Retirement...)
		}
		m, err := alm.New(book, c, d.scenarios(), alm.Settings{Portable: true})
		if err != nil {
			t.Fatal(err)
		}
		shock := d.shock(m, c)
		want := runAll(t, m, shock)
		for form := range alm.VectorForms() {
			m.UseVectorForm(form)
			identical(t, "vector form", runAll(t, m, shock), want)
		}
	})
}

func TestWorkersAndBatchesChangeNothing(t *testing.T) {
	book, c := referenceCase(t)
	scenarios := generator(esg.Sampling{Scenarios: 300, Batches: 8})
	shocks := []risk.Shock{{}, {MarketCurves: moved(c, 0.01)}, onAll(risk.PolicyChange{MassLapse: 0.4}), {}, {MarketCurves: moved(c, -0.01)}}
	m := newModel(t, book, c, scenarios)
	want := runAll(t, m, shocks...)
	identical(t, "central case asked twice", want[3:4], want[:1])
	identical(t, "shock valued alone", runAll(t, m, shocks[2]), want[2:3])

	for _, workers := range []int{1, 2, 7} {
		done, total := 0, -1
		other, err := alm.New(book, c, scenarios, alm.Settings{Workers: workers, Progress: func(d, t int) { done, total = d, t }})
		if err != nil {
			t.Fatal(err)
		}
		identical(t, "workers", runAll(t, other, shocks...), want)
		if done != total {
			t.Errorf("progress ended at %d of %d", done, total)
		}
	}

	// Shocks and batches both travel as JSON.
	var sent []risk.Shock
	throughJSON(t, shocks, &sent)
	batches := make([]alm.Batch, m.Batches())
	for i := range batches {
		b, err := m.RunBatch(context.Background(), sent, i)
		if err != nil {
			t.Fatal(err)
		}
		throughJSON(t, b, &batches[i])
	}
	slices.Reverse(batches)
	merged, err := m.Merge(shocks, batches)
	if err != nil {
		t.Fatal(err)
	}
	identical(t, "merged batches", merged, want)

	if _, err := m.Merge(shocks[:2], batches); err == nil {
		t.Error("batches of other shocks were merged")
	}
	batches[0] = batches[1]
	if _, err := m.Merge(shocks, batches); err == nil {
		t.Error("a batch was merged twice")
	}
}

func throughJSON[T any](t *testing.T, from T, to *T) {
	t.Helper()
	text, err := json.Marshal(from)
	if err == nil {
		err = json.Unmarshal(text, to)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestValuingLeavesTheBookAlone(t *testing.T) {
	book, c := referenceCase(t)
	m := newModel(t, book, c, forward())
	runAll(t, m, risk.Shock{}, cut(m, risk.Equity, -0.4), onAll(risk.PolicyChange{MassLapse: 0.4}))
	if fresh, _ := referenceCase(t); !cmp.Equal(book, fresh) {
		t.Error(cmp.Diff(fresh, book))
	}
}

func TestCancellingStopsTheRun(t *testing.T) {
	book, c := referenceCase(t)
	ctx, cancel := context.WithCancel(context.Background())
	done := 0
	m, err := alm.New(book, c, generator(esg.Sampling{Scenarios: 1 << 20}), alm.Settings{Workers: 2, Progress: func(d, _ int) { done = d; cancel() }})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := m.Run(ctx, []risk.Shock{{}}); !errors.Is(err, context.Canceled) || done > 2*esg.Width {
		t.Errorf("got error %v after %d scenarios, want a cancellation within a block of each worker", err, done)
	}
}
