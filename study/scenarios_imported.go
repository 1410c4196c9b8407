package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// testImported extrapolates imported scenarios if need be. It warns if what the book reads of their own dates fails
// its martingale tests, before any matching of moments. A single batch has no standard error, so it cannot be tested.
func (r *run) testImported(ctx context.Context) error {
	s, request := r.settings, r.Model.Request()
	if s.Imported == nil || s.CertaintyEquivalent {
		return nil
	}
	if err := r.extrapolate(ctx); err != nil {
		return err
	}
	if _, err := r.settings.Imported.Open(request); err != nil || r.Model.Batches() < 2 {
		return r.book.explainShortage(err)
	}
	request.Indices = r.Book.Indices()
	report, err := esg.Validation{
		Curve: r.Curve, Years: r.lastDate(), Maturities: request.Maturities,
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

// explainShortage adds, to the error of scenarios that hold too little, what in the book needs more.
func (b *Book) explainShortage(err error) error {
	short, ok := errors.AsType[*esg.ShortError](err)
	if !ok {
		return err
	}
	if short.Prices.Kind == "" {
		const remedy = "supply scenarios that long, or use the book's own generator"
		if short.Held >= b.ALM.Horizon {
			return fmt.Errorf("%w: %s; continue each path with -extrapolate (in Go, Extrapolate), %s",
				err, b.annuitiesAfter(short.Held), remedy)
		}
		return fmt.Errorf("%w: the book's horizon is %d; shorten it, %s", err, b.ALM.Horizon, remedy)
	}
	for i, f := range b.ALM.Funds {
		for k, bond := range f.Bonds {
			switch kind := short.Prices.Kind; {
			case lastYear(&bond) != short.Wanted:
			case kind == esg.KindRealPrice && bond.Indexed:
				return fmt.Errorf("%w; in %s, %q is indexed", err, b.rowName(i, "bonds", k), bond.ID)
			case kind == esg.KindPrice:
				return fmt.Errorf("%w; in %s, %q has that maturity", err, b.rowName(i, "bonds", k), bond.ID)
			}
		}
	}
	for i, f := range b.ALM.Funds {
		for k, d := range f.Derivatives {
			if short.Prices.Kind == esg.KindPrice && d.Tenor == short.Wanted {
				return fmt.Errorf("%w; in %s, %q has that tenor", err, b.rowName(i, "derivatives", k), d.ID)
			}
		}
		if short.Prices.Kind == esg.KindPrice && f.Management.Reach() == short.Wanted {
			return fmt.Errorf("%w; the rules of fund %q may read that rate: lower Management.LongestRate if they do not",
				err, cmp.Or(f.Name, risk.GeneralFund))
		}
	}
	return err
}

// rowName places an item of one of a fund's tables.
func (b *Book) rowName(fund int, table string, item int) string {
	if len(b.ALM.Funds) > 1 {
		return fmt.Sprintf("%s, row %d of those of fund %q", table, item+1, cmp.Or(b.ALM.Funds[fund].Name, risk.GeneralFund))
	}
	return fmt.Sprintf("%s, row %d below the header", table, item+1)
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
