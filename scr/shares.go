package scr

import (
	"math"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// holdingShares carries the allocation of a closing on to the holdings.
func (a *assessment) holdingShares(res *Result) []float64 {
	holdings := a.in.Insurer.Holdings
	shares := make([]float64, len(holdings))
	for n, s := range a.counted() {
		losses := s.losses()
		for _, f := range a.market.falls {
			f.changes = slices.DeleteFunc(slices.Clone(f.changes), func(c risk.ValueChange) bool { return !slices.Contains(s.funds, holdings[c.Holding].Fund) })
			losses = append(losses, f.losses(holdings))
		}
		tree := res.Allocation
		if len(a.counted()) > 1 {
			tree = tree.Children[n]
		}
		allocate(shares, tree, losses)

		item := res.Retained["interest"]
		node, _ := tree.Find(item)
		marginal := capital.Share(node.Value, a.table(s, 0)[item].Gross)
		for _, fund := range s.funds {
			l := a.interestLosses(item, fund)
			for j, i := range l.holdings {
				if !holdings[i].UnitLinked {
					shares[i] += marginal * l.amounts[j]
				}
			}
		}
	}
	return shares
}

// interestLosses splits the fall in a fund's assets under an interest scenario. Each holding
// first moves like a zero-coupon bond of its duration. What the valuer finds beyond that
// is spread in proportion to those moves.
func (a *assessment) interestLosses(item string, fund int) itemLoss {
	shocked := a.in.Curves.Down
	if item == "interest_up" {
		shocked = a.in.Curves.Up
	}
	before, after := curve.Spots(a.in.Curves.Valuation, capital.Maturities), curve.Spots(shocked, capital.Maturities)
	l := itemLoss{item: item}
	var size float64
	for i := range a.in.Insurer.Holdings {
		if h := &a.in.Insurer.Holdings[i]; h.Fund == fund && h.Class != risk.Reinsurance && h.Duration > 0 {
			term := min(h.Duration, capital.Maturities)
			year := max(1, int(math.Round(term))) - 1
			loss := h.Value * (1 - math.Pow((1+before[year])/(1+after[year]), term))
			l.add(i, loss)
			size += math.Abs(loss)
		}
	}
	rest := a.runs[capital.Central].Funds[fund].Assets.Value - a.runs[item].Funds[fund].Assets.Value - l.total()
	for j, loss := range l.amounts {
		l.amounts[j] += rest * math.Abs(loss) / size
	}
	return l
}
