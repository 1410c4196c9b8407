package scr

import (
	"slices"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// A line holds the technical provisions of a line of business, before any transitional deduction.
type line struct{ bestEstimate, recoverables, margin float64 }

func (l line) plus(o line) line {
	return line{l.bestEstimate + o.bestEstimate, l.recoverables + o.recoverables, l.margin + o.margin}
}

func (l line) times(x float64) line {
	return line{x * l.bestEstimate, x * l.recoverables, x * l.margin}
}

func (l line) minus(o line) line { return l.plus(o.times(-1)) }

// lines are those of the projected business. A contract's units are unit-linked, and its euro savings with-profit.
type lines struct{ withProfit, unitLinked, otherLife, health line }

// groupSums add up the central figures of some groups, in one jackknife sample. They have no margin.
type groupSums struct {
	unshared      line // other life and health
	health        line
	surrenderable line // other life that has a surrender value

	// discretionary is that of the funds that hold only protection. It is in unshared, so not in the with-profit line.
	discretionary float64
}

// sumGroups sets the sums of every sample, in one pass over the groups.
func (a *assessment) sumGroups(batches int) {
	central, groups := a.runs[capital.Central], a.in.Insurer.Groups
	a.sums = make([]groupSums, batches+1)
	if len(central.Groups) == 0 && len(groups) != 1 {
		return
	}
	for i, f := range central.Funds {
		for k := 0; len(a.census.unshared) > 0 && !slices.Contains(a.census.sharedFunds, i) && k < len(a.sums); k++ {
			a.sums[k].discretionary += f.Discretionary.Sample(k)
		}
	}
	for _, i := range a.census.unshared {
		g := &groups[i]
		health := isHealth(g)
		for k := range a.sums {
			var own line
			if len(central.Groups) > 0 {
				own.bestEstimate = central.Groups[i].BestEstimate.Sample(k)
				own.recoverables = central.Groups[i].Recoverables.Sample(k)
			} else {
				all := a.sheet(a.whole, k)
				own.bestEstimate, own.recoverables = all.bestEstimate-all.unitLinked, all.recoverables
			}
			sums := &a.sums[k]
			sums.unshared = sums.unshared.plus(own)
			switch {
			case health:
				sums.health = sums.health.plus(own)
			case g.SurrenderValue > 0:
				sums.surrenderable = sums.surrenderable.plus(own)
			}
		}
	}
}

// lines sorts the provisions of sample k. The life risk margin goes to health by its Euler share. Life and
// unit-linked share the rest by their best estimates, and so do with-profit and other life within the first.
func (a *assessment) lines(c *closing, k int) lines {
	sums := a.sums[k]
	l := lines{health: sums.health, otherLife: sums.unshared.minus(sums.health)}
	l.unitLinked = line{bestEstimate: c.unitLinked, recoverables: a.linkedRecoverables}
	_, notLife := a.in.nonLifeProvisions()
	all := line{bestEstimate: c.bestEstimate, recoverables: c.recoverables - notLife}
	life := all.minus(l.unitLinked).minus(l.health)
	l.withProfit = life.minus(l.otherLife)

	l.health.margin = c.margin.life * c.margin.lifeHealth
	keys := capital.Keys([]float64{life.bestEstimate, l.unitLinked.bestEstimate})
	rest := c.margin.life - l.health.margin
	life.margin, l.unitLinked.margin = keys[0]*rest, keys[1]*rest
	keys = capital.Keys([]float64{l.withProfit.bestEstimate, l.otherLife.bestEstimate})
	if !a.census.withProfit && l.otherLife.bestEstimate != 0 { // even if it is negative
		keys = []float64{0, 1}
	}
	l.withProfit.margin, l.otherLife.margin = keys[0]*life.margin, keys[1]*life.margin
	return l
}

// unitLinkedRecoverables returns what reinsurers owe on unit-linked business.
func unitLinkedRecoverables(holdings []risk.Holding) (sum float64) {
	for i := range holdings {
		if h := &holdings[i]; h.Class == risk.Reinsurance && h.UnitLinked && !h.Notional {
			sum += h.Value
		}
	}
	return sum
}
