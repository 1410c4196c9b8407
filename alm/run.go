package alm

import (
	"context"
	"fmt"
	"slices"

	"github.com/solvency/solvency/risk"
)

// Run values the book under each shock, on the same scenarios.
func (m *Model) Run(ctx context.Context, shocks []risk.Shock) ([]Valuation, error) {
	w, err := m.newWork(shocks)
	if err != nil {
		return nil, err
	}
	return w.value(ctx)
}

// value runs every batch.
func (w *work) value(ctx context.Context) ([]Valuation, error) {
	numbers := make([]int, w.model.Batches())
	for i := range numbers {
		numbers[i] = i
	}
	batches, err := w.run(ctx, numbers)
	if err != nil {
		return nil, err
	}
	return w.merge(batches)
}

// Value implements [risk.Valuer].
func (m *Model) Value(ctx context.Context, shocks []risk.Shock) ([]risk.Balance, error) {
	valuations, err := m.Run(ctx, shocks)
	if err != nil {
		return nil, err
	}
	balances := make([]risk.Balance, len(valuations))
	for i := range valuations {
		balances[i] = valuations[i].Balance()
	}
	return balances, nil
}

// A Batch is the result of one batch of scenarios under a list of shocks. It survives
// JSON to the bit, and means something only to [Model.Merge] in the same version of the library.
type Batch struct {
	Number int         `json:"number"`
	Sums   [][]float64 `json:"sums"`
}

// Batches returns the number of independent batches of scenarios.
func (m *Model) Batches() int { return len(m.facts.Batches) }

// Scenarios returns the number of scenarios.
func (m *Model) Scenarios() (n int) {
	for _, size := range m.facts.Batches {
		n += size
	}
	return n
}

// Classes returns the number of classes in which savings policies are merged, before any shock splits them.
func (m *Model) Classes() (n int) {
	for _, f := range m.funds {
		n += len(f.merged.tariffs)
	}
	return n
}

// Accounts returns the number of accounts that each scenario projects, which its cost follows: one for
// each group of savings, plans or annuities, and three for each class.
func (m *Model) Accounts() (n int) {
	for _, f := range m.funds {
		n += len(f.projected)
	}
	return n + classAccounts*m.Classes()
}

// RunBatch values one batch alone, so that batches can run on different machines.
func (m *Model) RunBatch(ctx context.Context, shocks []risk.Shock, number int) (Batch, error) {
	if number < 0 || number >= m.Batches() {
		return Batch{}, fmt.Errorf("alm: no batch %d: want 0 to %d", number, m.Batches()-1)
	}
	w, err := m.newWork(shocks)
	if err != nil {
		return Batch{}, err
	}
	batches, err := w.run(ctx, []int{number})
	if err != nil {
		return Batch{}, err
	}
	return batches[0], nil
}

// Merge returns what [Model.Run] would, to the bit, from every batch of the same
// shocks, in any order.
func (m *Model) Merge(shocks []risk.Shock, batches []Batch) ([]Valuation, error) {
	w, err := m.newWork(shocks)
	if err != nil {
		return nil, err
	}
	if len(batches) != m.Batches() {
		return nil, fmt.Errorf("alm: got %d batches, want %d", len(batches), m.Batches())
	}
	batches = slices.SortedFunc(slices.Values(batches), func(a, b Batch) int { return a.Number - b.Number })
	for i, b := range batches {
		if b.Number != i {
			return nil, fmt.Errorf("alm: got batch %d where batch %d is due: each must come once", b.Number, i)
		}
		if !slices.EqualFunc(b.Sums, w.shocked, func(sums []float64, p *shockedFund) bool { return len(sums) == p.tallySize() }) {
			return nil, fmt.Errorf("alm: batch %d comes from another book or other shocks", i)
		}
	}
	return w.merge(batches)
}
