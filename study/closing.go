package study

import (
	"context"
	"math"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// A Closing (arrêté) is the economic balance sheet of a book, its capital requirement
// and its ratio. Its figures are those that every regime has.
type Closing struct {
	Basis

	Assets       risk.Estimate
	Recoverables risk.Estimate

	// OtherLiabilities are those that are neither technical provisions, deferred tax nor own funds.
	OtherLiabilities risk.Estimate

	BestEstimate  risk.Estimate // gross of reinsurance
	Guaranteed    risk.Estimate
	Discretionary risk.Estimate
	RiskMargin    risk.Estimate // the MOCE under the ICS
	DeferredTax   risk.Estimate // net liability

	OwnFunds    risk.Estimate // eligible for the requirement
	Requirement risk.Estimate
	Ratio       risk.Estimate // 1.8 is 180%
	Explain     risk.Node     // unfolds Ratio

	// Central is the projection with no shock, which holds the PVFP and the leak.
	// TVFOG is its best estimate less that of the certainty equivalent.
	Central alm.Valuation
	TVFOG   risk.Estimate

	// Tie leads from the flows of Central to BestEstimate.
	Tie Tie

	// Holdings are the assets, after look-through, and the other liabilities, as the regime saw them.
	Holdings []risk.Holding

	// Curves are the basic curve, that of valuation, and the latter's rate scenarios.
	Curves []NamedCurve
	// Economy holds the scenarios, to diagnose or export. It is nil for the certainty equivalent.
	Economy *Scenarios

	// One of these is the whole result under its regime, and the other is nil.
	SolvencyII *scr.Result
	ICS        *ics.Result
}

// A NamedCurve is one term structure of a closing.
type NamedCurve struct {
	Name  string
	Rates []float64 // annually compounded zero rates at 1, 2, ... 150 years
}

func named(name string, c curve.Curve) NamedCurve { return NamedCurve{name, curve.Spots(c, 150)} }

// isNear reports whether two curves are within a basis point of each other.
func (c NamedCurve) isNear(o NamedCurve) bool {
	return slices.EqualFunc(c.Rates, o.Rates, func(x, y float64) bool { return !(math.Abs(x-y) > 1e-4) })
}

// Close runs a whole closing. It builds the curves; chooses which groups of policies
// take each life shock, on 128 scenarios of their own; values the central case and every
// shock on the same random numbers; and aggregates, once more for each batch left out
// to get the standard errors. It stops soon after ctx is cancelled.
func Close(ctx context.Context, b Book, s Settings) (*Closing, error) {
	r, err := prepare(ctx, &b, s, true)
	if err != nil {
		return nil, err
	}
	c := new(Closing)
	for _, l := range b.OtherLiabilities {
		c.OtherLiabilities.Value += l.Value
	}
	if s.Precision > 0 {
		err = r.refine(ctx, c)
	} else {
		err = r.settings.Regime.assess(ctx, r, c)
	}
	if err != nil {
		return nil, r.placeRevaluation(err)
	}
	if r.adjustment != nil { // no term of the ratio, but every valuation rests on it
		c.Explain.Children = append(slices.Clip(c.Explain.Children), *r.adjustment)
	}
	if r.central == nil {
		if _, err := r.Value(ctx, []risk.Shock{r.unshocked}); err != nil {
			return nil, err
		}
	}
	forward, err := r.Model.On(esg.CertaintyEquivalent(r.Scenarios), nil)
	if err != nil {
		return nil, err
	}
	r.unshocked.TotalsOnly = true
	certain, err := forward.Run(ctx, []risk.Shock{r.unshocked})
	if err != nil {
		return nil, err
	}
	c.Central, c.TVFOG = *r.central, r.central.BestEstimate.Sub(certain[0].BestEstimate)
	if c.Tie, _, err = r.tie(r.central); err != nil {
		return nil, err
	}
	c.Basis = r.basis(c.Defaults, slices.Concat(c.Warnings, r.valuationWarnings(r.central)))
	if !s.CertaintyEquivalent {
		if c.Economy, err = r.scenarioSet(); err != nil {
			return nil, err
		}
	}
	r.meter.finish()
	return c, nil
}
