package study

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// A Regime is a set of valuation and capital rules: [SolvencyII] or [ICS], or a pointer to one.
type Regime interface {
	// title names the rules in a result.
	title() string
	// settle returns the book with what the regime computes before it builds any curve,
	// and the steps to its volatility or spread adjustment if that is part of it.
	settle(ctx context.Context, b Book, s Settings) (Book, *risk.Node, error)
	// curves builds the book's curves. The shocked ones are needed only for a closing.
	curves(b *Book, shocked bool) (curve.Set, error)
	// assess fills the regime's part of a closing.
	assess(ctx context.Context, r *run, c *Closing) error
	// beside returns what the regime's best estimate has beside the projection: the gross
	// non-life provisions and, if the PPB counts as surplus funds, the rules that value it.
	beside(b *Book) (nonLife float64, surplus *scr.Rules)
	// fundCurves returns the valuation curves of the funds that have their own.
	fundCurves(b *Book) (map[string]curve.Curve, error)
	// aggregate fills the regime's part of an aggregation.
	aggregate(charges []risk.Charge, a *Aggregation) error

	// family returns the name by which a [Revaluation] asks for the regime.
	family() string
	// hasScenario reports whether the rules have a market scenario of that name.
	hasScenario(name string) bool
	// unverified lists the parameters of the rules that are second-hand.
	unverified() []string
	// standardFormula returns the regime as Solvency II, for the studies that exist under no other.
	standardFormula() (SolvencyII, bool)
	// compared returns the regime for a study that sets it beside others, whatever the book's date.
	compared() Regime
	// overTime returns the regime of a forecast, after handing to the book what must advance with the years.
	overTime(b *Book) Regime
	// ownCurve reports whether a fund is valued on another curve than the first.
	ownCurve(b *Book, fund int) bool
	// nonLifeRise returns what a move of the curve adds to the net best estimate of the non-life business.
	nonLifeRise(b *Book, before, after curve.Curve) float64
	// unreadChanges returns a warning for each part of a sensitivity that the regime does not read.
	unreadChanges(x Sensitivity, b *Book) []string
}

// Curves returns the curves on which a closing would value the book: basic, adjusted and shocked. Of the settings it reads
// the regime, and the scenarios if the adjustment is measured on the book. Under the ICS they are those of the first fund.
func (b Book) Curves(ctx context.Context, s Settings) (curve.Set, error) {
	if err := cmp.Or(s.resolve(), b.check()); err != nil {
		return curve.Set{}, err
	}
	settled, _, err := s.Regime.settle(ctx, b, s)
	if err != nil {
		return curve.Set{}, err
	}
	set, err := s.Regime.curves(&settled, true)
	set.Warnings = slices.Concat(settled.Warnings, set.Warnings)
	return set, err
}

func regimes() map[string]Regime {
	return map[string]Regime{"sii": currentRegime(), "sii-2027": SolvencyII2027(), "ics": ICS2024(), "ics-2019": ICS{Rules: ics.FieldTest2019()}}
}

// RegimeNames returns the names that [ParseRegime] knows, in order.
func RegimeNames() []string { return slices.Sorted(maps.Keys(regimes())) }

// ParseRegime returns the regime of a short name: "sii" is today's Solvency II, "sii-2027" that of
// 30 January 2027, "ics" the adopted Insurance Capital Standard and "ics-2019" its field test.
func ParseRegime(name string) (Regime, error) {
	if r, ok := regimes()[strings.ToLower(name)]; ok {
		return r, nil
	}
	return nil, fmt.Errorf("unknown regime %q: want %s", name, strings.Join(RegimeNames(), ", "))
}
