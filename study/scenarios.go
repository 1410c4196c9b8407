package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
)

// ValuationCurve returns the curve on which a regime values the book: the basic curve with its
// volatility or spread adjustment. One that is the insurer's own takes a valuation to find.
// A nil regime is today's Solvency II.
func (b Book) ValuationCurve(ctx context.Context, regime Regime) (curve.Curve, error) {
	s := Settings{Regime: regime, CertaintyEquivalent: b.Generator.Rates == nil && len(b.Calibration.Swaptions) == 0}
	if err := s.resolve(); err != nil {
		return nil, err
	}
	b, _, err := s.Regime.settle(ctx, b, s)
	if err != nil {
		return nil, err
	}
	curves, err := s.Regime.curves(&b, false)
	return curves.BasicVA, err
}

// Scenarios are those on which [Value] and [Close] would run a book.
type Scenarios struct {
	Basis  Basis
	Source esg.Source

	// Request covers all that the book reads from Source and, for generated scenarios,
	// every index, rating and quote that the book has. It is the one to export.
	Request esg.Request

	unmatched  esg.Source
	validation esg.Validation
}

// PrepareScenarios calibrates the book's generator, or takes the imported scenarios of
// the settings. It draws no scenario from the generator yet.
func PrepareScenarios(ctx context.Context, b Book, s Settings) (*Scenarios, error) {
	r, err := prepare(ctx, &b, s, false)
	if err != nil {
		return nil, err
	}
	return r.scenarioSet()
}

func (r *run) scenarioSet() (*Scenarios, error) {
	b, s := r.book, r.settings
	facts, err := r.Scenarios.Describe()
	if err != nil {
		return nil, err
	}
	request := r.Model.Request()
	request.Indices, request.Unused = facts.Indices, nil
	quotes, unmatched := b.Calibration, r.scenarios(s.Sampling)
	v := esg.Validation{Curve: r.Curve, Swaptions: quotes.Swaptions, IndexOptions: quotes.Options}
	if s.Imported != nil {
		// A file may lack what the book does not read: a quoted index, or the terms of a rating.
		unmatched = narrowed{unmatched, request}
		v.IndexOptions = slices.DeleteFunc(slices.Clone(quotes.Options), func(q esg.IndexQuote) bool {
			return !slices.Contains(facts.Indices, q.Index)
		})
		if v.Correlation, err = b.statedCorrelation(); err != nil {
			return nil, err
		}
	} else {
		request.Ratings = nil
		for _, c := range facts.Credit {
			request.Ratings = append(request.Ratings, c.Rating)
		}
		for _, q := range quotes.Swaptions {
			request.Years, request.Maturities = max(request.Years, q.Expiry), max(request.Maturities, q.Tenor)
		}
		for _, q := range quotes.Options {
			request.Years = max(request.Years, q.Expiry)
		}
		if _, ok := r.economy.Generator.Inflation.(esg.RealRates); ok { // two real bonds reveal its drivers
			request.RealMaturities = max(request.RealMaturities, 2)
		}
	}
	v.Years, v.Maturities, v.RealMaturities, v.CreditMaturities = request.Years, request.Maturities, request.RealMaturities, request.CreditMaturities
	v.Years = min(v.Years, cmp.Or(facts.LastDate, v.Years)) // extrapolated years would only repeat the last one's tests
	return &Scenarios{Basis: r.basis(nil, r.valuationWarnings(nil)), Source: r.Scenarios, Request: request, unmatched: unmatched, validation: v}, nil
}

// statedCorrelation returns the book's matrix, after any repair that it asks for.
func (b *Book) statedCorrelation() (esg.Correlation, error) {
	c := b.calibrator(nil)
	c.Swaptions = nil
	err := c.correlations(context.Background())
	return c.Generator.Correlation, err
}

// Validate tests the scenarios over the Request, against the valuation curve and the
// book's quotes and correlations. It tests them before any matching of moments, which
// would hide their faults. Failed tests are no error.
func (s *Scenarios) Validate(ctx context.Context) (esg.Report, error) {
	return s.validation.Run(ctx, s.unmatched)
}

// Notes say how the scenarios were made, for the heading of their file.
func (s *Scenarios) Notes() (notes []string) {
	if s.Basis.Book != "" {
		notes = append(notes, "book: "+s.Basis.Book)
	}
	notes = append(notes, "rules: "+s.Basis.Rules)
	if g, ok := s.unmatched.(esg.Generator); ok && !s.Basis.Imported {
		notes = append(notes, fmt.Sprintf("sampling: %s, seed %d", s.Basis.Sampling, s.Basis.Seed),
			fmt.Sprintf("rates: %T %+[1]v", g.Rates), fmt.Sprintf("inflation: %T %+[1]v", g.Inflation),
			fmt.Sprintf("indices: %+v", g.Indices), fmt.Sprintf("credit: %+v", g.Credit), fmt.Sprintf("correlation: %+v", g.Correlation))
	}
	for _, w := range s.Basis.Warnings {
		notes = append(notes, "warning: "+w)
	}
	return notes
}
