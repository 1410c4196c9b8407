package capital

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/risk"
)

// noise is the relative rise below which a best estimate has moved only by rounding.
const noise = 1e-11

// Try runs the trials from which [Runs.Losers] chooses: the central case, and shocks on
// all the groups concerned. A shock on mortality is also run on each block of groups alone,
// and on the other groups alone, since profit sharing would pass them the blocks' results.
func (r Runs) Try(ctx context.Context, in risk.Insurer, v risk.Valuer, trials []risk.Shock) error {
	blocks := map[block][]int{}
	var order []block
	var others []int
	for i, g := range in.Groups {
		if b := (block{g.Fund, g.Block}); g.Block != "" {
			if blocks[b] = append(blocks[b], i); len(blocks[b]) == 1 {
				order = append(order, b)
			}
		} else {
			others = append(others, i)
		}
	}
	all := slices.Clone(trials)
	for _, trial := range trials {
		before := len(all)
		for _, b := range order {
			if changes := deathsOf(trial.Policies, blocks[b]); len(changes) > 0 {
				all = append(all, risk.Shock{Name: b.trial(trial.Name), TotalsOnly: true, Policies: changes})
			}
		}
		if changes := deathsOf(trial.Policies, others); len(all) > before && len(changes) > 0 {
			all = append(all, risk.Shock{Name: outsideBlocks(trial.Name), Policies: changes})
		}
	}
	return r.Run(ctx, in, v, all)
}

// A block is the groups of a fund that have the same [risk.Group.Block].
type block struct {
	fund int
	name string
}

func (b block) trial(shock string) string {
	return fmt.Sprintf("%s on %s of fund %d", shock, b.name, b.fund)
}

func outsideBlocks(shock string) string { return shock + " outside the blocks" }

// deathsOf returns the changes to mortality, limited to some groups, which are in order.
func deathsOf(changes []risk.PolicyChange, groups []int) (limited []risk.PolicyChange) {
	for _, c := range changes {
		if c.All {
			c.All, c.Groups = false, groups
		} else {
			c.Groups = slices.DeleteFunc(slices.Clone(c.Groups), func(g int) bool {
				_, found := slices.BinarySearch(groups, g)
				return !found
			})
		}
		if len(c.Groups) > 0 && (c.Mortality != 0 || c.ExtraDeaths != 0) {
			limited = append(limited, c)
		}
	}
	return limited
}

// Losers returns those of the groups that lose under the named trial, so that policies
// which gain never offset those which lose. A group loses if its best estimate rises when
// all those outside the blocks are shocked. A block loses, as a whole, if its fund does when it
// alone is shocked, or would but for the profit sharing.
func (r Runs) Losers(in risk.Insurer, name string, groups []int) ([]int, error) {
	var losers []int
	for _, g := range groups {
		before, after, err := r.estimates(in, name, g)
		if err != nil {
			return nil, err
		}
		if after-before > noise*math.Abs(before) || r.absorbed(&in.Groups[g], name) {
			losers = append(losers, g)
		}
	}
	return losers, nil
}

// absorbed reports whether a group's block raises the guaranteed benefits of its fund in a trial, and
// lower profit sharing takes it all back. That loss belongs in the gross charge (Art. 83(1)(c)).
// The best estimate may even fall a little, as when rates are negative and the profit sharing is paid later.
func (r Runs) absorbed(g *risk.Group, name string) bool {
	const largestGain = 0.1 // as a share of the gross loss; model-chosen
	alone, ok := r[block{g.Fund, g.Block}.trial(name)]
	if !ok {
		return false
	}
	before, after := &r[Central].Funds[g.Fund], &alone.Funds[g.Fund]
	net := after.BestEstimate.Value - before.BestEstimate.Value
	gross := net - (after.Discretionary.Value - before.Discretionary.Value)
	return gross > noise*math.Abs(before.BestEstimate.Value) && net > -largestGain*gross
}

// Rise returns what the named trial adds to the best estimate that decides for a group.
func (r Runs) Rise(in risk.Insurer, name string, group int) (float64, error) {
	before, after, err := r.estimates(in, name, group)
	return after - before, err
}

// estimates returns the best estimates that decide whether a group loses.
func (r Runs) estimates(in risk.Insurer, name string, group int) (before, after float64, err error) {
	g, central, shocked := &in.Groups[group], r[Central], r[name]
	if g.Block != "" {
		if alone, ok := r[block{g.Fund, g.Block}.trial(name)]; ok {
			return central.Funds[g.Fund].BestEstimate.Value, alone.Funds[g.Fund].BestEstimate.Value, nil
		}
	} else if apart, ok := r[outsideBlocks(name)]; ok {
		shocked = apart
	}
	switch {
	case len(central.Groups) > 0 && len(shocked.Groups) > 0:
		return central.Groups[group].BestEstimate.Value, shocked.Groups[group].BestEstimate.Value, nil
	case len(in.Groups) == 1:
		return central.Total().BestEstimate.Value, shocked.Total().BestEstimate.Value, nil
	}
	return 0, 0, fmt.Errorf("the valuer leaves Balance.Groups empty: want the best estimate of each of the %d groups, to tell those that lose from those that gain", len(in.Groups))
}
