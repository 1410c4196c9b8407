package study

import (
	"context"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// A Valuation is the worth of a book in the central case, with the time value of its
// options and guarantees and its durations.
type Valuation struct {
	Basis Basis // its Warnings include those of the Analysis
	alm.Analysis

	// ModelPoints are the Groups of the Analysis with their names. They add up to their fund.
	ModelPoints []ModelPointValue

	// Economy holds the scenarios, to diagnose or export. It is nil for the certainty equivalent.
	Economy *Scenarios
}

// A ModelPointValue is the share of one group of policies, of any product.
type ModelPointValue struct {
	ID      string `json:"id"` // as in the book, where it may be empty or repeated
	Fund    string `json:"fund"`
	Product string `json:"product"` // savings, retirement, annuities, term_death, funeral, disability or other_business
	risk.GroupBalance
}

// Value values a book on the regime's curve. It stops soon after ctx is cancelled.
func Value(ctx context.Context, b Book, s Settings) (*Valuation, error) {
	r, err := prepare(ctx, &b, s, false)
	if err != nil {
		return nil, err
	}
	if err := r.onOneCurve(); err != nil {
		return nil, err
	}
	analysis, err := r.Model.Analyse(ctx)
	if err != nil {
		return nil, err
	}
	r.meter.finish()
	points := modelPointValues(b.ALM.Funds, &analysis.Valuation)
	warnings := slices.Concat(analysis.Warnings, r.valuationWarnings(&analysis.Valuation))
	v := &Valuation{Basis: r.basis(nil, warnings), Analysis: analysis, ModelPoints: points}
	if !s.CertaintyEquivalent {
		if v.Economy, err = r.scenarioSet(); err != nil {
			return nil, err
		}
	}
	return v, nil
}

// onOneCurve refuses a book that a single valuation cannot value.
func (r *run) onOneCurve() error {
	for i, f := range r.book.ALM.Funds {
		if r.settings.Regime.ownCurve(r.book, i) {
			return fault.In("ICS.Buckets", "fund %q has an ICS curve of its own, and a single valuation takes one curve for all: run a closing", f.Name)
		}
	}
	return nil
}

// modelPointValues relies on groups coming fund by fund, in the order of [alm.Fund].
func modelPointValues(funds []alm.Fund, v *alm.Valuation) []ModelPointValue {
	points := make([]ModelPointValue, 0, len(v.Groups))
	for i, f := range funds {
		for row := range f.PolicyRows() {
			points = append(points, ModelPointValue{row.ID, v.Funds[i].Name, row.Product, v.Groups[len(points)]})
		}
	}
	return points
}
