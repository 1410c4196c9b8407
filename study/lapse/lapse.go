// Package lapse studies a book's fuzzy lapse law, after Chen (2024). [Calibrate] moves its knots until it gives
// the best estimate of another law, such as the supervisor's corridor, and [CompareOperators] shows how much
// it owes to the choice of implication and of defuzzifier.
//
// A book's law is fuzzy if it is a [fuzzy.Chen] or a [*fuzzy.LapseLaw], as read from an FLL file.
package lapse

import (
	"context"
	"fmt"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// definitionOf returns a copy of the definition of a fuzzy law.
func definitionOf(law alm.LapseLaw) (fuzzy.Definition, error) {
	var engine *fuzzy.Engine
	switch l := law.(type) {
	case fuzzy.Chen:
		var err error
		if engine, err = l.Engine(); err != nil {
			return fuzzy.Definition{}, err
		}
	case *fuzzy.Chen:
		if l != nil {
			return definitionOf(*l)
		}
	case *fuzzy.LapseLaw:
		if l != nil {
			engine = l.Engine()
		}
	}
	if engine == nil {
		return fuzzy.Definition{}, fmt.Errorf("got the lapse law %T, want a fuzzy one: Chen's, or one from an FLL file", law)
	}
	return engine.Definition(), nil
}

// changed returns a fuzzy law with its definition edited.
func changed(law alm.LapseLaw, edit func(*fuzzy.Definition) error) (*fuzzy.LapseLaw, error) {
	d, err := definitionOf(law)
	if err != nil {
		return nil, err
	}
	if err := edit(&d); err != nil {
		return nil, err
	}
	engine, err := fuzzy.New(d)
	if err != nil {
		return nil, err
	}
	return fuzzy.NewLapseLaw(engine)
}

// value returns the best estimate of a book under a law, and what it rests on. It reports no progress.
func value(ctx context.Context, b study.Book, s study.Settings, law alm.LapseLaw) (risk.Estimate, study.Basis, error) {
	b.ALM.LapseLaw = law
	s.Progress = nil
	central, err := study.PrepareCentral(ctx, b, s)
	if err != nil {
		return risk.Estimate{}, study.Basis{}, err
	}
	v, err := central.Follow(ctx, func(int, int, int, *alm.Year) {}) // one run, where study.Value takes four
	if err != nil {
		return risk.Estimate{}, study.Basis{}, err
	}
	return v.Valuation.BestEstimate, v.Basis, nil
}
