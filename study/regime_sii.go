package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// SolvencyII is the standard formula under a rule set, such as [scr.Current].
type SolvencyII struct {
	Rules scr.Rules

	// OwnVA replaces the VA of the book's curve by the insurer's own, from its [Review].
	OwnVA bool

	// PhaseInYear, unless it is 0, replaces that of the book's [Review]. From 2032 on,
	// nothing is left of the phase-in.
	PhaseInYear int

	_ struct{}
}

func currentRegime() Regime { return SolvencyII{Rules: scr.Current()} }

// SolvencyII2027 returns the regime in force from 30 January 2027.
func SolvencyII2027() SolvencyII { return SolvencyII{Rules: scr.Review2027(), OwnVA: true} }

func (s SolvencyII) title() string { return s.Rules.Name }

// family goes by the rate shocks, which are what most changes a market scenario. With those
// of neither rule set, it goes by the extrapolation.
func (s SolvencyII) family() string {
	switch shocks := s.Rules.RateShocks.Name; {
	case shocks == curve.CurrentShocks().Name:
	case shocks == curve.Review2027Shocks().Name, s.Rules.Extrapolation == curve.Alternative:
		return "sii-2027"
	}
	return "sii"
}

func (s SolvencyII) hasScenario(name string) bool { return s.Rules.HasScenario(name) }

func (s SolvencyII) unverified() []string { return slices.Clone(s.Rules.Unverified) }

func (s SolvencyII) standardFormula() (SolvencyII, bool) { return s, true }

func (s SolvencyII) compared() Regime {
	s.Rules.Until = time.Time{}
	return s
}

func (s SolvencyII) overTime(b *Book) Regime {
	if s.PhaseInYear != 0 && s.Rules.Extrapolation == curve.Alternative {
		b.Review.PhaseInYear, s.PhaseInYear = s.PhaseInYear, 0
	}
	return s
}

func (SolvencyII) ownCurve(*Book, int) bool { return false }

func (SolvencyII) nonLifeRise(b *Book, before, after curve.Curve) float64 {
	return b.SCR.NonLifeRise(before, after)
}

func (s SolvencyII) aggregate(charges []risk.Charge, a *Aggregation) (err error) {
	if a.SolvencyII, err = s.Rules.Aggregate(scr.Figures{Charges: charges}); err == nil {
		a.Warnings = a.SolvencyII.Warnings
	}
	return err
}

func (s SolvencyII) settle(ctx context.Context, b Book, settings Settings) (Book, *risk.Node, error) {
	if until := s.Rules.Until; !until.IsZero() && b.date().After(until) {
		b.warn(fmt.Sprintf("these rules end on %s, before the valuation date: the regime sii-2027 has those that follow",
			until.Format("2 January 2006")))
	}
	s.noteUnread(&b)
	b.doubtTransitional()
	switch {
	case s.OwnVA && b.Review.VA != nil:
		return s.withOwnVA(ctx, b, settings)
	case s.OwnVA && b.Curve.VA != 0 && !b.Review.Settled:
		b.Warnings = append(b.Warnings[:len(b.Warnings):len(b.Warnings)],
			fmt.Sprintf("the VA of %v is kept as it is: give va_spread, the risk-corrected spread, to compute the insurer's own", b.Curve.VA))
	}
	return b, nil, nil
}

func (s SolvencyII) curves(b *Book, shocked bool) (set curve.Set, err error) {
	if err := s.Rules.Check(); err != nil {
		return set, err
	}
	recipe, notes := b.Curve, []string(nil)
	reformed := recipe.Method == curve.SmithWilson && s.Rules.Extrapolation == curve.Alternative
	if reformed {
		if recipe.Alpha != 0 {
			notes = append(notes, "curve_alpha is for Smith-Wilson, and is not used: set curve_method to alternative if it is meant for that method")
		}
		if err := reform(&recipe, cmp.Or(b.ALM.Currency, "EUR"), cmp.Or(s.PhaseInYear, b.Review.PhaseInYear)); err != nil {
			return set, err
		}
	}
	recipe.Shocks = s.Rules.RateShocks
	if !shocked {
		recipe.Shocks = curve.CurrentShocks() // these ask nothing more of the quotes
	}
	if set, err = recipe.Build(); err != nil {
		return set, err
	}
	if up, down := curve.Spot(set.Up, 1), curve.Spot(set.Down, 1); up < down {
		return set, fault.In("Curve.Quotes", "the one-year rate of %.4g is under the down shock's floor, which raises it to %.4g, "+
			"above the %.4g of the up shock: these rules give no interest rate charge", curve.Spot(set.Basic, 1), down, up)
	}
	set.Warnings = append(notes, set.Warnings...)
	return set, nil
}

// reform makes a recipe extrapolate by the method of 2027.
func reform(r *curve.Recipe, currency string, phaseInYear int) (err error) {
	if err := reopen(r); err != nil {
		return err
	}
	r.Method, r.Alpha = curve.Alternative, curve.Review2027Alpha(currency)
	if phaseInYear != 0 {
		r.Alpha, err = curve.PhaseInAlpha(currency, phaseInYear)
	}
	return err
}

// reopen makes a finished curve one that is extrapolated again from its liquid rates.
func reopen(r *curve.Recipe) error {
	const needed = "it is missing, and the curve must be extrapolated again from its liquid rates"
	switch {
	case r.UFR == 0:
		return fault.In("Curve.UFR", needed)
	case r.Kind == curve.Finished && r.LLP == 0:
		return fault.In("Curve.LLP", needed)
	}
	if r.Kind == curve.Finished {
		r.Kind, r.CRA, r.Published = curve.Zeros, 0, curve.PublishedVA{}
	}
	return nil
}

func (s SolvencyII) assess(ctx context.Context, r *run, c *Closing) (err error) {
	in := r.book.SCR
	in.Transitional = r.book.transitional()
	var nonLife, ceded float64
	for _, b := range in.NonLife {
		nonLife, ceded = nonLife+b.BestEstimate, ceded+b.Ceded
	}
	in.Insurer, in.Curves = r.insurer(nonLife+ceded), scr.CurvesOf(r.curves)
	in.ForeignCurves, in.Pricer, in.Revaluations = r.book.ALM.ForeignCurves, r.pricer(), r.revaluations()
	r.addSubordinated(&in.Insurer, &in.OwnFunds.Restricted, &in.OwnFunds.Tier2, &in.OwnFunds.Tier3)
	if in.Valuer, in.Chooser, err = r.valuers(ceded); err != nil {
		return err
	}
	in.BasicValuer, in.BasicChooser = nil, nil
	r.meter.twice = r.book.Curve.VA != 0
	basic, err := r.onBasicCurve(ctx)
	if err == nil && basic != nil {
		in.BasicValuer, in.BasicChooser, err = basic.valuers(ceded)
	}
	if err != nil {
		return fmt.Errorf("risk margin, on the basic curve: %w", err)
	}
	result, err := s.Rules.Assess(ctx, in)
	if err != nil {
		return err
	}
	c.SolvencyII, c.Explain, c.Holdings = result, result.Explain, in.Insurer.Holdings
	c.Curves = []NamedCurve{named("basic", in.Curves.Basic), named("valuation", in.Curves.Valuation), named("rates up", in.Curves.Up), named("rates down", in.Curves.Down)}
	c.BestEstimate, c.Guaranteed, c.Discretionary = result.BestEstimate, result.Guaranteed, result.Discretionary
	c.Assets, c.Recoverables, c.RiskMargin = result.Assets, result.Recoverables, result.RiskMargin
	c.DeferredTax, c.OwnFunds, c.Requirement, c.Ratio = result.DeferredTax, result.OwnFunds, result.Requirement, result.Ratio
	c.Defaults, c.Warnings = result.Defaults, result.Warnings
	return nil
}
