package study

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
)

// A Regime is a set of valuation and capital rules: [SolvencyII] or [ICS].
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
