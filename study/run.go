package study

import (
	"cmp"
	"context"
	"fmt"
	"reflect"
	"slices"
	"sync"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// The groups that take each life shock are chosen on these scenarios, whatever the
// sampling of the closing: the choice then holds for every seed and jackknife sample.
const (
	choiceScenarios = 128
	choiceBatches   = 2
	choiceSeed      = 0x63686f696365 // "choice"
)

// fewestBatches is the least number that gives a standard error to rely on.
const fewestBatches = 8

func choiceSampling() esg.Sampling {
	return esg.Sampling{Scenarios: choiceScenarios, Batches: choiceBatches, Seed: choiceSeed}
}

// A run is a book made ready under some settings.
type run struct {
	Projection
	book       *Book
	settings   Settings
	curves     curve.Set
	adjustment *risk.Node
	economy    Calibrated // only warnings, if the scenarios are imported
	meter      *meter
	outside    outside        // once the insurer is described
	runner     runner         // the model, unless the settings' valuer can stand for it
	unshocked  risk.Shock     // the central case as the regimes name it, with any curve that a fund has to itself
	central    *alm.Valuation // once it has been run

	refinement *refinement          // nil without a precision
	refined    *windows             // the run's part in it
	basic      func() (*run, error) // see onBasicCurve
}

// prepare builds the curves, the scenarios and the model of a valuation or, if closing
// is set, of a closing.
func prepare(ctx context.Context, b *Book, s Settings, closing bool) (*run, error) {
	if err := s.resolve(); err != nil {
		return nil, err
	}
	if err := cmp.Or(s.checkPrecision(closing), b.check()); err != nil {
		return nil, err
	}
	if closing {
		if err := b.checkReach(); err != nil {
			return nil, err
		}
	}
	settled, adjustment, err := s.Regime.settle(ctx, *b, s)
	if err != nil {
		return nil, err
	}
	b = &settled
	curves, err := s.Regime.curves(b, closing)
	if err == nil {
		err = curves.Reaches(float64(max(b.ALM.CurveLength(), b.Calibration.reach())))
	}
	if err != nil {
		return nil, err
	}
	r := &run{book: b, settings: s, curves: curves, adjustment: adjustment, meter: &meter{report: s.Progress}, unshocked: risk.Shock{Name: "central"}}
	r.Book, r.Curve, r.NoMerging = b.ALM, curves.BasicVA, s.NoMerging
	if err := r.prepareScenarios(ctx); err != nil {
		return nil, err
	}
	if r.Model, err = r.model(r.Scenarios, r.meter.second); err != nil {
		return nil, err
	}
	if err := r.testImported(ctx); err != nil {
		return nil, err
	}
	r.runner = r.remembered(r.Model)
	switch {
	case !closing || s.CertaintyEquivalent:
	case s.Imported != nil: // both stages run on the same number of scenarios
		r.meter.split = choiceShare(choiceScenarios)
	default:
		r.meter.split = choiceShare(r.Model.Scenarios())
	}
	return r, nil
}

func (r *run) prepareScenarios(ctx context.Context) (err error) {
	s, g := r.settings, &r.economy.Generator
	if s.Imported == nil {
		b := r.book.withAdjustedAnchor(r.curves.Basic, r.Curve)
		if r.economy, err = s.memory.calibrate(ctx, b, r.Curve); err != nil {
			return err
		}
		switch {
		case g.Rates == nil && s.CertaintyEquivalent:
			g.Rates = esg.HullWhite{}
			g.Indices = append([]esg.Index{{Name: esg.Equity}, {Name: esg.Property}}, slices.DeleteFunc(g.Indices,
				func(x esg.Index) bool { return x.Name == esg.Equity || x.Name == esg.Property })...)
		case g.Rates == nil:
			return fault.In("Generator.Rates", "the book has no model of the economy: give it and %s, or quotes to calibrate "+
				"them on; import scenarios; or ask for the certainty equivalent", fault.Field("Generator.Indices"))
		}
	}
	r.Scenarios = r.scenarios(s.Sampling)
	if s.MatchMoments && !s.CertaintyEquivalent {
		r.Scenarios = esg.MatchMoments(r.Scenarios)
	}
	return nil
}

// scenarios returns the run's scenarios before any matching of moments. Imported ones
// are the same whatever the sampling: a part of them could be too few, or no fair draw.
func (r *run) scenarios(sampling esg.Sampling) esg.Source {
	source := r.settings.Imported
	if source == nil {
		g := r.economy.Generator
		g.Sampling = sampling
		source = g
	}
	if r.settings.CertaintyEquivalent {
		return esg.CertaintyEquivalent(source)
	}
	return source
}

func (r *run) model(scenarios esg.Source, progress func(done, total int)) (*alm.Model, error) {
	return alm.New(r.Book, r.Curve, scenarios, alm.Settings{Workers: r.settings.Workers, NoMerging: r.NoMerging, Progress: progress})
}

// valuers returns what values the shocks, and what chooses the groups that take them.
// ceded is the reinsurers' share of the non-life provisions.
func (r *run) valuers(ceded float64) (valuer, chooser risk.Valuer, err error) {
	if r.refinement != nil {
		w, err := r.windows()
		r.runner = w
		return r.withOthers(r, ceded), w, err
	}
	choice := r.scenarios(choiceSampling())
	if chooser, err = r.Model.On(choice, r.meter.first); err != nil {
		return nil, nil, err
	}
	chooser = r.rememberedValuer(chooser, choice)
	if r.settings.Valuer == nil {
		return r.withOthers(r, ceded), chooser, nil
	}
	valuer, err = r.settings.Valuer(r.Projection)
	if whole, ok := valuer.(runner); ok {
		r.runner, valuer = r.remembered(whole), r
	} else if valuer != nil {
		valuer = r.rememberedValuer(valuer, r.Scenarios)
	}
	return r.withOthers(valuer, ceded), chooser, err
}

// onBasicCurve returns the run without volatility adjustment, or nil if only its curve would
// differ. More does when the generator is fitted to the valuation curve.
func (r *run) onBasicCurve(ctx context.Context) (*run, error) {
	if r.basic == nil {
		r.basic = sync.OnceValues(func() (*run, error) { return r.newBasicRun(ctx) })
	}
	return r.basic()
}

func (r *run) newBasicRun(ctx context.Context) (*run, error) {
	if r.book.Curve.VA == 0 || r.settings.Imported != nil {
		return nil, nil
	}
	basic := *r
	basic.Curve, basic.refined = r.curves.Basic, nil
	err := basic.prepareScenarios(ctx)
	if err != nil || reflect.DeepEqual(basic.economy.Generator, r.economy.Generator) {
		return nil, err
	}
	basic.Model, err = basic.model(basic.Scenarios, r.meter.second)
	basic.runner = basic.remembered(basic.Model)
	return &basic, err
}

// A runner gives whole valuations, as [alm.Model] does.
type runner interface {
	Run(ctx context.Context, shocks []risk.Shock) ([]alm.Valuation, error)
}

// Value is the runner's, but it keeps the whole central valuation as it passes.
func (r *run) Value(ctx context.Context, shocks []risk.Shock) ([]risk.Balance, error) {
	shocks = slices.Clone(shocks)
	for i := range shocks {
		shocks[i].ByCause = shocks[i].Name == r.unshocked.Name
	}
	valuations, err := r.runner.Run(ctx, shocks)
	if err != nil {
		return nil, err
	}
	balances := make([]risk.Balance, len(valuations))
	for i, s := range shocks[:min(len(shocks), len(valuations))] {
		if r.central == nil && s.Name == r.unshocked.Name {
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
	b.Warnings = slices.Concat(r.book.Warnings, r.curves.Warnings, r.economy.Warnings, r.unread(), warnings)
	b.Currency, b.Date, b.Assumptions = cmp.Or(r.Book.Currency, "EUR"), r.book.valuationDate(), r.book.assumptions()
	b.Unverified = s.Regime.unverified()
	b.VA, b.Adjustment, b.Sources = r.book.Curve.VA, r.adjustment, slices.Clone(r.book.Sources)
	b.Fits, b.Imported, b.Classes = r.economy.Fits, s.Imported != nil, r.Model.Classes()
	if c := r.book.Calibration; b.Imported && len(c.Swaptions)+len(c.Options)+len(c.Spreads) > 0 {
		b.Warnings = append(b.Warnings, "the scenarios are imported, so the book's quotes calibrate nothing: only a validation compares them with its swaptions and options")
	}
	if s.CertaintyEquivalent {
		return b
	}
	facts, _ := r.Scenarios.Describe() // the model has checked them
	b.Scenarios, b.Direct, b.MatchMoments = r.Model.Scenarios(), !facts.Martingale, s.MatchMoments
	if !b.Imported {
		b.Sampling, b.Seed, b.Batches = cmp.Or(s.Sampling.Method, esg.Sobol), s.Sampling.Seed, s.Sampling.Batches
		b.Precision = s.Precision
	}
	if s.MatchMoments {
		b.Warnings = append(b.Warnings, "moments are matched: the leak no longer tests the scenarios, and standard errors take no account of the adjustment")
	}
	if n := r.Model.Batches(); n < fewestBatches {
		b.Warnings = append(b.Warnings, fmt.Sprintf("standard errors need at least %d batches of scenarios, and the run has %d: do not rely on them", fewestBatches, n))
	}
	return b
}
