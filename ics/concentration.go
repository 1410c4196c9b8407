package ics

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// A counterparty is a connected group, or one building.
type counterparty struct {
	holdings []int
	exposure float64
	charge   float64 // its equity and credit charges, weighted
	rating   int     // the worst row among its holdings
}

// concentration sets the two concentration charges. Governments, clearing houses and
// unit-linked assets take none (L2-240 to L2-242). Notional holdings count nowhere in them.
func (r *Rules) concentration(e *exposures, p *Portfolio, equityLosses []float64) error {
	rules := &r.Concentration
	var investments, charges float64
	var claims, buildings []int
	var issuer capital.Gap
	charge := func(i int) float64 { return rules.EquityWeight*equityLosses[i] + e.credit.losses[i] }
	for i := range p.Holdings {
		h := &p.Holdings[i]
		if h.UnitLinked || h.Notional {
			continue
		}
		if charges += charge(i); h.Class != risk.Reinsurance && h.Class != risk.Receivable && h.Class != risk.Intangible {
			investments += max(0, h.Value)
		}
		switch {
		case h.Diversified || h.Kind == risk.ClearingMember || concentrated(h) == 0:
			continue
		case h.Class == risk.Property:
			buildings = append(buildings, i)
		default:
			claims = append(claims, i)
		}
		if strings.TrimSpace(h.Issuer) == "" && capital.Described(h) {
			issuer.Add(i, h)
		}
	}
	e.warnings = issuer.Warn(e.warnings, "issuer", "taken as one single name")

	groups := func(positions []int) (list []counterparty) {
		for _, name := range capital.ByIssuer(p.Holdings, positions, nil) {
			c := counterparty{holdings: name.Holdings}
			for _, i := range name.Holdings {
				h := &p.Holdings[i]
				c.exposure, c.charge = c.exposure+concentrated(h), c.charge+charge(i)
				c.rating = max(c.rating, worseness(h.Rating))
			}
			list = append(list, c)
		}
		slices.SortFunc(list, func(a, b counterparty) int { return cmp.Compare(b.exposure, a.exposure) })
		return list
	}
	losses := make([]float64, len(p.Holdings))
	bear := func(c counterparty, loss float64) {
		for _, i := range c.holdings {
			losses[i] = loss * concentrated(&p.Holdings[i]) / c.exposure
		}
	}
	excesses := func(item string, list []counterparty, rule func(counterparty) Excess) risk.Node {
		n := capital.Figure(item, "", 0, capital.Figure("investments", "All investments", investments))
		for _, c := range list {
			loss := rule(c).Factor * max(0, c.exposure-rule(c).Threshold*investments)
			bear(c, loss)
			n.Value += loss
		}
		return capital.Cite(n, "sum of factor x max(0, exposure - threshold x investments)", "")
	}

	var names risk.Node
	var err error
	if len(rules.ByRating) > 0 {
		names = excesses("concentration_names", groups(claims), func(c counterparty) Excess { return rules.ByRating[c.rating] })
	} else if names, err = rules.granularity(groups(claims), charges, p.ConcentrationThreshold, bear, &e.notes); err != nil {
		return err
	}
	property := excesses("concentration_property", groups(buildings), func(counterparty) Excess { return rules.Property })
	e.concentration = factorCharge{"concentration", []risk.Node{names, property}, losses}
	return nil
}

// concentrated returns a holding's exposure. That to a reinsurer is taken before any stress,
// and so without the charges that its cover saves (L2-241).
func concentrated(h *risk.Holding) float64 {
	if h.Class == risk.Equity || h.Class == risk.Property || h.Class == risk.Reinsurance || h.Kind == risk.Hybrid {
		return max(0, h.Value)
	}
	return creditExposure(h)
}

// worseness is the row of [ConcentrationRules.ByRating], where default counts as category 7.
func worseness(r risk.Rating) int {
	if step, rated := r.Step(); rated {
		return step
	}
	return unrated
}

// granularity returns Scale · (Σ (exposure - T)·charge / charges + T), over the groups above
// the threshold T, which come largest first. charges is the insurer's total. Those groups bear
// the result in proportion to their own charges.
func (c *ConcentrationRules) granularity(groups []counterparty, charges float64, chosen *float64,
	bear func(counterparty, float64), notes *notes) (risk.Node, error) {
	above := func(t float64) int {
		n, _ := slices.BinarySearchFunc(groups, t, func(g counterparty, t float64) int { return cmp.Compare(t, g.exposure) })
		return n
	}
	var threshold float64
	if chosen != nil {
		if threshold = *chosen; !(threshold >= 0) || above(threshold) > c.Most || above(threshold) < c.Fewest && threshold > 0 {
			return risk.Node{}, fault.In("ConcentrationThreshold", "%d groups exceed the concentration threshold of %v: want %d to %d", above(threshold), threshold, c.Fewest, c.Most)
		}
	} else if i := slices.IndexFunc(groups, func(g counterparty) bool { return above(g.exposure) >= c.Fewest }); i >= 0 {
		threshold = groups[i].exposure
	}
	large := groups[:above(threshold)]
	var excess, theirs float64
	for _, g := range large {
		excess, theirs = excess+(g.exposure-threshold)*capital.Share(g.charge, charges), theirs+g.charge
	}
	if !(charges > 0) {
		threshold = 0
	}
	n := capital.Figure("concentration_names", "", c.Scale*(excess+threshold),
		capital.Figure("threshold", "Threshold", threshold),
		capital.Figure("excess", "Exposures above it, weighted by their share of the equity and credit charges", excess))
	if n.Value > 0 && (len(large) < c.Fewest || len(large) > c.Most) {
		notes.warn("the concentration formula supposes that %d to %d groups exceed its threshold (L2-238), and the count is %d: "+
			"its charge of %.6g may be far too high", c.Fewest, c.Most, len(large), n.Value)
	}
	for _, g := range large {
		bear(g, n.Value*capital.Share(g.charge, theirs))
	}
	return capital.Cite(n, fmt.Sprintf("%g x (threshold + excess)", c.Scale), ""), nil
}
