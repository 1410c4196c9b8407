package study

import (
	"context"
	"fmt"
	"slices"

	"github.com/solvency/solvency/esg"
)

// testImported warns if what the book reads of imported scenarios fails its martingale tests,
// before any matching of moments. A single batch has no standard error, so it cannot be tested.
func (r *run) testImported(ctx context.Context) error {
	s, request := r.settings, r.Model.Request()
	if s.Imported == nil || s.CertaintyEquivalent || r.Model.Batches() < 2 {
		return nil
	}
	report, err := esg.Validation{
		Curve: r.Curve, Years: request.Years, Maturities: request.Maturities,
		RealMaturities: request.RealMaturities, CreditMaturities: request.CreditMaturities,
	}.Run(ctx, narrowed{s.Imported, request})
	if err != nil {
		return err
	}
	if failed := report.Failures(); len(failed) > 0 {
		r.economy.Warnings = append(r.economy.Warnings, fmt.Sprintf(
			"the imported scenarios fail %d of their %d martingale tests, so the figures may be biased; the worst is %v",
			len(failed), len(report.Tests), failed[0]))
	}
	return nil
}

// narrowed is a source that describes only the indices and ratings of a request.
type narrowed struct {
	esg.Source
	request esg.Request
}

func (n narrowed) Describe() (esg.Description, error) {
	d, err := n.Source.Describe()
	d.Indices = n.request.Indices
	d.Credit = slices.DeleteFunc(slices.Clone(d.Credit), func(c esg.CreditTerms) bool {
		return !slices.Contains(n.request.Ratings, c.Rating)
	})
	return d, err
}
