package study

import (
	"context"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// A CentralCase is a book with no shock, on the curves and scenarios of its closing. It serves
// a study that reads the years of the scenarios, as package accounts does.
type CentralCase struct {
	Scenarios int           // 1 for the certainty equivalent
	Curves    []curve.Curve // of valuation, by fund

	run *run
}

// A Followed is the value of a [CentralCase].
type Followed struct {
	Basis     Basis
	Valuation alm.Valuation
	Tie       Tie
	FundTies  []Tie
}

// PrepareCentral builds the curves, the scenarios and the model of a book.
func PrepareCentral(ctx context.Context, b Book, s Settings) (*CentralCase, error) {
	r, err := prepare(ctx, &b, s, false)
	if err != nil {
		return nil, err
	}
	own, err := r.settings.Regime.fundCurves(r.book)
	if err != nil {
		return nil, err
	}
	c := &CentralCase{Scenarios: r.Model.Scenarios(), run: r}
	for _, f := range r.Book.Funds {
		valuation, apart := own[f.Name]
		if apart {
			rates := curve.Spots(valuation, r.Book.CurveLength())
			r.unshocked.ValuationCurves = append(r.unshocked.ValuationCurves, risk.FundCurve{Fund: f.Name, Rates: rates})
		} else {
			valuation = r.Curve
		}
		c.Curves = append(c.Curves, valuation)
	}
	return c, nil
}

// Follow values the book, and gives record every year of every scenario.
func (c *CentralCase) Follow(ctx context.Context, record alm.Recorder) (*Followed, error) {
	r := c.run
	v, err := r.Model.Follow(ctx, r.unshocked.ValuationCurves, record)
	if err != nil {
		return nil, err
	}
	f := &Followed{Valuation: v, Basis: r.basis(nil, append(v.Warnings, r.valuationWarnings(&v)...))}
	if f.Tie, f.FundTies, err = r.tie(&v); err != nil {
		return nil, err
	}
	r.meter.finish()
	return f, nil
}

// FollowCertain gives record the years of the certainty equivalent.
func (c *CentralCase) FollowCertain(ctx context.Context, record alm.Recorder) error {
	forward, err := c.run.Model.On(esg.CertaintyEquivalent(c.run.Scenarios), nil)
	if err == nil {
		_, err = forward.Follow(ctx, c.run.unshocked.ValuationCurves, record)
	}
	return err
}

func (SolvencyII) fundCurves(*Book) (map[string]curve.Curve, error) { return nil, nil }

func (s ICS) fundCurves(b *Book) (map[string]curve.Curve, error) {
	own := make(map[string]curve.Curve)
	for i, f := range b.ALM.Funds {
		if !b.ICS.apart(i) {
			continue
		}
		recipe, err := s.recipe(b, i)
		if err != nil {
			return nil, err
		}
		c, err := s.Rules.Curves(recipe)
		if err != nil {
			return nil, err
		}
		own[f.Name] = c.Valuation
	}
	return own, nil
}
