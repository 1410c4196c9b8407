package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// The groups that take each life shock are chosen on these scenarios, whatever the
// sampling of the closing: the choice then holds for every seed and jackknife sample.
const (
	choiceScenarios = 128
	choiceBatches   = 2
	choiceSeed      = 0x63686f696365 // "choice"
)

// A run is a book made ready under some settings.
type run struct {
	Projection
	book     *Book
	settings Settings
	curves   curve.Set
	meter    *meter
	central  *alm.Valuation // once it has been run
}

// prepare builds the curves and the model of a valuation or, if closing is set, of a closing.
func prepare(b *Book, s Settings, closing bool) (*run, error) {
	if s.Regime == nil {
		s.Regime = currentRegime()
	}
	if err := b.ALM.Validate(); err != nil {
		return nil, err
	}
	curves, err := s.Regime.curves(b, closing)
	if err == nil {
		err = curves.Reaches(float64(b.ALM.CurveLength()))
	}
	if err != nil {
		return nil, err
	}
	r := &run{book: b, settings: s, curves: curves, meter: &meter{report: s.Progress}}
	if closing && !s.CertaintyEquivalent {
		r.meter.split = choiceShare(cmp.Or(s.Sampling.Scenarios, esg.DefaultScenarios))
	}
	r.Book, r.Curve = b.ALM, curves.BasicVA
	if r.Scenarios, err = b.scenarios(s.Sampling, s.CertaintyEquivalent); err != nil {
		return nil, err
	}
	r.Model, err = r.model(r.Scenarios, r.meter.second)
	return r, err
}

func (b *Book) scenarios(sampling esg.Sampling, certain bool) (esg.Source, error) {
	g := b.Generator
	g.Sampling = sampling
	switch {
	case g.Rates == nil && certain:
		g.Rates = esg.HullWhite{}
		g.Indices = append([]esg.Index{{Name: esg.Equity}, {Name: esg.Property}}, slices.DeleteFunc(slices.Clone(g.Indices),
			func(x esg.Index) bool { return x.Name == esg.Equity || x.Name == esg.Property })...)
	case g.Rates == nil:
		return nil, errors.New("the book has no model of the economy: give the parameters rate_reversion, rate_volatility, " +
			"equity_volatility and property_volatility, or ask for the certainty equivalent")
	}
	if certain {
		return esg.CertaintyEquivalent(g), nil
	}
	return g, nil
}

func (r *run) model(scenarios esg.Source, progress func(done, total int)) (*alm.Model, error) {
	return alm.New(r.Book, r.Curve, scenarios, alm.Settings{Workers: r.settings.Workers, Progress: progress})
}

// valuers returns what values the shocks, and what chooses the groups that take them.
func (r *run) valuers() (valuer, chooser risk.Valuer, err error) {
	sampling := esg.Sampling{Scenarios: choiceScenarios, Batches: choiceBatches, Seed: choiceSeed}
	scenarios, err := r.book.scenarios(sampling, r.settings.CertaintyEquivalent)
	if err != nil {
		return nil, nil, err
	}
	if chooser, err = r.model(scenarios, r.meter.first); err != nil {
		return nil, nil, err
	}
	if r.settings.Valuer == nil {
		return r, chooser, nil
	}
	valuer, err = r.settings.Valuer(r.Projection)
	return valuer, chooser, err
}

// Value is the model's, but it keeps the whole central valuation as it passes.
func (r *run) Value(ctx context.Context, shocks []risk.Shock) ([]risk.Balance, error) {
	valuations, err := r.Model.Run(ctx, shocks)
	if err != nil {
		return nil, err
	}
	balances := make([]risk.Balance, len(shocks))
	for i, s := range shocks {
		if reflect.DeepEqual(s, risk.Shock{Name: s.Name}) {
			r.central = new(valuations[i])
		}
		balances[i] = valuations[i].Balance()
	}
	return balances, nil
}

// basis describes the run, with the defaults and warnings of its result after the book's own.
func (r *run) basis(defaults, warnings []string) Basis {
	s := r.settings
	b := Basis{Book: r.book.Name, Rules: s.Regime.title(), Defaults: slices.Concat(r.book.Defaults, defaults)}
	b.Warnings = slices.Concat(r.book.Warnings, r.curves.Notes, warnings)
	if s.CertaintyEquivalent {
		return b
	}
	b.Scenarios, b.Sampling, b.Seed = r.Model.Scenarios(), cmp.Or(s.Sampling.Method, esg.Sobol), s.Sampling.Seed
	const fewest = 8
	if n := r.Model.Batches(); n < fewest {
		b.Warnings = append(b.Warnings, fmt.Sprintf("standard errors need at least %d batches of scenarios, and the run has %d: do not rely on them", fewest, n))
	}
	return b
}
