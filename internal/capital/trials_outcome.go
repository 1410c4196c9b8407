package capital

import (
	"fmt"
	"math"

	"github.com/solvency/solvency/risk"
)

// noise is the relative rise below which a best estimate has moved only by rounding.
const noise = 1e-11

// A Trial tells what one shock of [Try] does to each group.
type Trial struct {
	groups        []risk.Group
	before, after []float64 // each group's best estimate; nil if the valuer does not give it
	blocks        map[block]outcome
}

// An outcome is what a trial does to the best estimate that decides for a group.
type outcome struct {
	before, after float64
	absorbed      bool
}

// Of returns the named trial.
func (t *Trials) Of(name string) *Trial {
	trial := &Trial{groups: t.groups, blocks: make(map[block]outcome)}
	for _, b := range t.blocks {
		if alone, ok := t.Runs[b.trial(name)]; ok {
			before, after := &t.Runs[Central].Funds[b.fund], &alone.Funds[b.fund]
			trial.blocks[b] = outcome{before.BestEstimate.Value, after.BestEstimate.Value, absorbed(before, after)}
		}
	}
	if _, apart := t.Runs[outsideBlocks(name)]; apart {
		name = outsideBlocks(name)
	}
	trial.before, trial.after = t.values[Central], t.values[name]
	if len(t.groups) == 1 && !trial.byGroup() {
		trial.before = []float64{t.Runs[Central].Total().BestEstimate.Value}
		trial.after = []float64{t.Runs[name].Total().BestEstimate.Value}
	}
	return trial
}

func (t *Trial) byGroup() bool { return t.before != nil && t.after != nil }

// absorbed reports whether a block raises the guaranteed benefits of its fund in a trial, and
// lower profit sharing takes it all back. That loss belongs in the gross charge (Art. 83(1)(c)).
// The best estimate may even fall a little, as when rates are negative and the profit sharing is paid later.
func absorbed(before, after *risk.FundBalance) bool {
	const largestGain = 0.1 // as a share of the gross loss; model-chosen
	net := after.BestEstimate.Value - before.BestEstimate.Value
	gross := net - (after.Discretionary.Value - before.Discretionary.Value)
	return gross > noise*math.Abs(before.BestEstimate.Value) && net > -largestGain*gross
}

// Losers returns those of the groups that lose, so that policies
// which gain never offset those which lose. A group loses if its best estimate rises when
// all those outside the blocks are shocked. A block loses, as a whole, if its fund does when it
// alone is shocked, or would but for the profit sharing.
func (t *Trial) Losers(groups []int) ([]int, error) {
	losers := make([]int, 0, len(groups))
	for _, g := range groups {
		o, known := t.outcome(g)
		if !known {
			return nil, fmt.Errorf("the valuer leaves Balance.Groups empty: want the best estimate of each of the %d groups, "+
				"to tell those that lose from those that gain", len(t.groups))
		}
		if o.after-o.before > noise*math.Abs(o.before) || o.absorbed {
			losers = append(losers, g)
		}
	}
	if len(losers) < len(groups)/2 { // results keep the list
		losers = append([]int(nil), losers...)
	}
	return losers, nil
}

// Rise returns what the trial adds to the best estimate that decides for a group, or 0 where [Trial.Losers] fails.
func (t *Trial) Rise(group int) float64 {
	o, _ := t.outcome(group)
	return o.after - o.before
}

func (t *Trial) outcome(group int) (o outcome, known bool) {
	if len(t.blocks) > 0 {
		if g := &t.groups[group]; g.Block != "" {
			if o, known = t.blocks[block{g.Fund, g.Block}]; known {
				return o, true
			}
		}
	}
	if !t.byGroup() {
		return o, false
	}
	return outcome{before: t.before[group], after: t.after[group]}, true
}
