package study

import (
	"context"

	"github.com/solvency/solvency/alm"
)

// A Valuation is the worth of a book in the central case, with the time value of its
// options and guarantees and its durations.
type Valuation struct {
	Basis Basis // its Warnings include those of the Analysis
	alm.Analysis
}

// Value values a book on the regime's curve. It stops soon after ctx is cancelled.
func Value(ctx context.Context, b Book, s Settings) (*Valuation, error) {
	r, err := prepare(ctx, &b, s, false)
	if err != nil {
		return nil, err
	}
	analysis, err := r.Model.Analyse(ctx)
	if err != nil {
		return nil, err
	}
	r.meter.finish()
	return &Valuation{Basis: r.basis(nil, analysis.Warnings), Analysis: analysis}, nil
}
