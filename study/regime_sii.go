package study

import (
	"cmp"
	"context"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/scr"
)

// SolvencyII is the standard formula under a rule set, such as [scr.Current].
type SolvencyII struct{ Rules scr.Rules }

func currentRegime() Regime { return SolvencyII{scr.Current()} }

func (s SolvencyII) title() string { return s.Rules.Name }

func (s SolvencyII) curves(b *Book, shocked bool) (curve.Set, error) {
	if err := s.Rules.Check(); err != nil {
		return curve.Set{}, err
	}
	recipe := b.Curve
	recipe.Method, recipe.Shocks = cmp.Or(recipe.Method, s.Rules.Extrapolation), s.Rules.RateShocks
	if !shocked {
		recipe.Shocks = curve.CurrentShocks() // these ask nothing more of the quotes
	}
	return recipe.Build()
}

func (s SolvencyII) assess(ctx context.Context, r *run, c *Closing) (err error) {
	in := r.book.SCR
	in.Insurer, in.Curves = r.Model.Insurer(), scr.CurvesOf(r.curves)
	if in.Valuer, in.Chooser, err = r.valuers(); err != nil {
		return err
	}
	result, err := s.Rules.Assess(ctx, in)
	if err != nil {
		return err
	}
	c.SolvencyII, c.Explain = result, result.Explain
	c.BestEstimate, c.Guaranteed, c.Discretionary = result.BestEstimate, result.Guaranteed, result.Discretionary
	c.Assets, c.Recoverables, c.RiskMargin = result.Assets, result.Recoverables, result.RiskMargin
	c.DeferredTax, c.OwnFunds, c.Requirement, c.Ratio = result.DeferredTax, result.OwnFunds, result.SCR, result.Ratio
	c.Defaults, c.Warnings = result.Defaults, result.Warnings
	return nil
}
