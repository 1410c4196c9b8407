package study

import (
	"context"
	"fmt"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/risk"
)

// Grouped is a book whose policies are merged into model points, with the error that this makes.
// In each [Change], Before is the figure of the policies and After that of the model points.
type Grouped struct {
	Basis
	Book Book `json:"-"`

	Policies    int `json:"policies"` // rows before, of every product
	ModelPoints int `json:"model_points"`

	Assets       risk.Estimate `json:"assets"`
	BestEstimate Change        `json:"best_estimate"`
	Guaranteed   Change        `json:"guaranteed"`
	PVFP         Change        `json:"pvfp"`

	// Error is the gap in the best estimate, as a share of it.
	Error risk.Estimate `json:"error"`
}

// String gives the sizes and the error.
func (g *Grouped) String() string {
	return fmt.Sprintf("%d policies in %d model points; error in the best estimate %v", g.Policies, g.ModelPoints, g.Error)
}

// Group merges a book's policies, and values it before and after on the same random numbers.
// Their gap is so precise that 256 scenarios are usually enough, which matters on a large book.
//
// The error is that of the central case. A model point also hides that some of its policies
// gain where others lose, so coarse bands lower the lapse charge: compare two closings to see by how much.
func Group(ctx context.Context, b Book, s Settings, g alm.Grouping) (*Grouped, error) {
	if err := deep.Direct(&b); err != nil {
		return nil, err
	}
	out := &Grouped{Book: b}
	var err error
	if out.Book.ALM, err = g.Group(b.ALM); err != nil {
		return nil, err
	}
	r, err := prepare(ctx, &b, s, false)
	if err != nil {
		return nil, err
	}
	if err := r.onOneCurve(); err != nil {
		return nil, err
	}
	central := []risk.Shock{{TotalsOnly: true}}
	whole, err := r.Model.Run(ctx, central)
	if err != nil {
		return nil, err
	}
	r.Book = out.Book.ALM
	model, err := r.model(r.Scenarios, nil)
	if err != nil {
		return nil, err
	}
	merged, err := model.Run(ctx, central)
	if err != nil {
		return nil, err
	}
	r.meter.finish()
	before, after := whole[0], merged[0]
	out.Basis, out.Assets = r.basis(nil, slices.Concat(before.Warnings, r.valuationWarnings(&before))), before.Assets
	out.Policies, out.ModelPoints = b.modelPoints(), out.Book.modelPoints()
	out.BestEstimate, out.Guaranteed, out.PVFP = changeOf(before.BestEstimate, after.BestEstimate), changeOf(before.Guaranteed, after.Guaranteed), changeOf(before.PVFP, after.PVFP)
	out.Error = quotient(out.BestEstimate.Gap, before.BestEstimate)
	out.Book = out.Book.Clone()
	out.Book.Sources = nil // it is no longer what those files hold
	return out, nil
}
