package grid

import (
	"context"
	"errors"
	"fmt"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/grid/internal/wire"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// Valuer returns what values a projection on the workers. It fits [study.Settings.Valuer].
// It fails if the book holds a law or scenarios that cannot travel.
//
// A valuation waits for as long as no worker runs. If its context ends, its jobs stay
// queued, and the same program finds their batches when it asks for the same valuation.
func (g *Grid) Valuer(p study.Projection) (risk.Valuer, error) {
	if p.Model == nil || p.Curve == nil || p.Scenarios == nil {
		return nil, errors.New("grid: the projection needs its Model, and the Book, Curve and Scenarios that it was built from")
	}
	contents := parcel{Book: p.Book, Curve: p.Curve, Scenarios: p.Scenarios, NoMerging: p.NoMerging}
	var err error
	// One block of scenarios is short enough to need no context.
	if contents.Witness, err = contents.witness(context.Background()); err != nil {
		return nil, err
	}
	book, err := contents.pack()
	if err != nil {
		return nil, fmt.Errorf("grid: %w", err)
	}
	if len(book) > maxBytes {
		return nil, fmt.Errorf("grid: the book and its scenarios take %d bytes, and PostgreSQL holds at most %d in one value", len(book), maxBytes)
	}
	return &valuer{g, p.Model, blob{digest(book), book}}, nil
}

// A blob is bytes, with the key that they are stored under.
type blob struct {
	hash string
	data []byte
}

type valuer struct {
	grid  *Grid
	model *alm.Model
	book  blob
}

// Run is [alm.Model.Run], on the workers.
func (v *valuer) Run(ctx context.Context, shocks []risk.Shock) ([]alm.Valuation, error) {
	if len(shocks) == 0 {
		return v.model.Run(ctx, shocks)
	}
	data, err := wire.Encode(wire.Codec{}, shocks)
	if err != nil {
		return nil, fmt.Errorf("grid: shocks: %w", err)
	}
	key := digest(fmt.Appendln(nil, v.grid.version, program(), v.book.hash, digest(data)))
	t := task{Grid: v.grid, book: v.book, shocks: blob{key, data}, total: v.model.Batches()}
	if err := t.wait(ctx); err != nil {
		return nil, fmt.Errorf("grid: %w", err)
	}
	return v.model.Merge(shocks, t.batches)
}

// Value implements [risk.Valuer].
func (v *valuer) Value(ctx context.Context, shocks []risk.Shock) ([]risk.Balance, error) {
	valuations, err := v.Run(ctx, shocks)
	if err != nil {
		return nil, err
	}
	balances := make([]risk.Balance, len(valuations))
	for i := range valuations {
		balances[i] = valuations[i].Balance()
	}
	return balances, nil
}
