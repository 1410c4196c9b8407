package scr

import (
	"cmp"
	"math"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// An itemLoss is what each holding contributes to the charge of an item.
type itemLoss struct {
	item     string
	holdings []int
	amounts  []float64
}

func (l *itemLoss) add(holding int, loss float64) {
	if loss != 0 {
		l.holdings, l.amounts = append(l.holdings, holding), append(l.amounts, loss)
	}
}

func (l itemLoss) total() (sum float64) {
	for _, x := range l.amounts {
		sum += x
	}
	return sum
}

// allocate spreads each item's share of the SCR over its holdings.
func allocate(shares []float64, allocation risk.Node, losses []itemLoss) {
	for _, l := range losses {
		node, _ := allocation.Find(l.item)
		total := l.total()
		for j, i := range l.holdings {
			shares[i] += node.Value * capital.Share(l.amounts[j], total)
		}
	}
}

// holdingShares carries the allocation of a closing on to the holdings.
func (a *assessment) holdingShares(res *Result) []float64 {
	shares := make([]float64, len(a.in.Insurer.Holdings))
	for n, s := range a.counted() {
		tree, table := res.Allocation, a.table(s, 0)
		if len(a.counted()) > 1 {
			tree = tree.Children[n]
		}
		allocate(shares, tree, s.losses())
		for _, shock := range a.shocks {
			item, _ := capital.Unqualified(shock.Name)
			node, _ := tree.Find(shock.Name)
			switch {
			case node.Value == 0 || item == res.Retained["interest"] || slices.Contains(absorbed[:], item):
			case shock.Values != nil || shock.Revaluations != nil:
				a.shareFall(shares, s, shock, node, table[shock.Name].Gross)
			}
		}
		for _, shock := range a.shocks {
			if item, _ := capital.Unqualified(shock.Name); item == res.Retained["interest"] {
				node, _ := tree.Find(shock.Name)
				a.shareInterest(shares, s, shock, capital.Share(node.Value, table[shock.Name].Gross))
			}
		}
	}
	return shares
}

// shareFall spreads the share of a scenario on values over the holdings of a scope, by their losses.
//
// Where hedges or liabilities offset those, their sum may be near 0 and is no key. Each holding then takes
// its loss at the scenario's marginal rate, share / gross. The rest, which the policies make, goes to
// those that lose.
func (a *assessment) shareFall(shares []float64, s *scope, shock risk.Shock, share risk.Node, gross float64) {
	holdings := a.in.Insurer.Holdings
	own := func(h *risk.Holding) bool { return !h.UnitLinked && slices.Contains(s.funds, h.Fund) }
	linear := fall{item: shock.Name, changes: shock.Values}.losses(holdings, own)

	l, offset := itemLoss{item: shock.Name}, false
	for j, i := range linear.holdings {
		if _, known := a.gains.Of(shock.Name, i); !known {
			l.add(i, linear.amounts[j])
		}
	}
	for _, i := range a.gains.Holdings() {
		if gain, _ := a.gains.Of(shock.Name, i); own(&holdings[i]) {
			l.add(i, -gain)
		}
	}
	var losing float64
	for j, i := range l.holdings {
		losing += max(0, l.amounts[j])
		offset = offset || l.amounts[j] < 0 && a.offsets(i)
	}
	if !offset {
		allocate(shares, share, []itemLoss{l})
		return
	}
	marginal := capital.Share(share.Value, gross)
	rest := share.Value - marginal*l.total()
	for j, i := range l.holdings {
		shares[i] += marginal*l.amounts[j] + rest*capital.Share(max(0, l.amounts[j]), losing)
	}
}

// offsets reports whether holding i may be there to gain when others lose.
func (a *assessment) offsets(i int) bool {
	holdings := a.in.Insurer.Holdings
	h := &holdings[i]
	return h.Class == risk.Liability || h.Notional || h.Within != "" || a.gains.Knows(i) ||
		len(capital.Underlyings(holdings, i)) > 0
}

// shareInterest gives each holding of a scope its loss under an interest scenario, at the marginal rate.
func (a *assessment) shareInterest(shares []float64, s *scope, shock risk.Shock, marginal float64) {
	for _, fund := range s.funds {
		l := a.interestLosses(shock, fund)
		for j, i := range l.holdings {
			if !a.in.Insurer.Holdings[i].UnitLinked {
				shares[i] += marginal * l.amounts[j]
			}
		}
	}
}

// interestLosses splits the fall in a fund's assets, net of its other liabilities, under an interest
// scenario. A holding that is priced or revalued has its own figure. Each other first moves like a
// zero-coupon bond of its duration. What the valuer finds beyond that is spread in proportion to those moves.
func (a *assessment) interestLosses(shock risk.Shock, fund int) itemLoss {
	holdings, listed := a.in.Insurer.Holdings, a.in.listed()
	code, before, after := a.movedRates(shock)
	onCurve := func(h *risk.Holding) bool {
		return after != nil && (h.Currency == code || code == "" && !slices.Contains(listed, h.Currency))
	}
	l := itemLoss{item: shock.Name}
	var size float64
	for i := range holdings {
		h := &holdings[i]
		term := min(cmp.Or(h.RateDuration, h.Duration), capital.Maturities)
		if h.Fund != fund || h.Class == risk.Reinsurance || h.Notional || term == 0 || !onCurve(h) {
			continue
		}
		if _, known := a.gains.Of(shock.Name, i); known {
			continue
		}
		year := max(1, int(math.Round(term))) - 1
		loss := h.Value * (1 - math.Pow((1+before[min(year, len(before)-1)])/(1+after[year]), term))
		l.add(i, loss)
		size += math.Abs(loss)
	}
	estimated := len(l.amounts)
	for _, i := range a.gains.Holdings() {
		if gain, _ := a.gains.Of(shock.Name, i); holdings[i].Fund == fund && holdings[i].Class != risk.Reinsurance {
			l.add(i, -gain)
		}
	}
	central, shocked := &a.runs[capital.Central].Funds[fund], &a.runs[shock.Name].Funds[fund]
	rest := central.Assets.Value - shocked.Assets.Value - l.total()
	rest += shocked.OtherLiabilities.Value - central.OtherLiabilities.Value
	for j, loss := range l.amounts[:estimated] {
		l.amounts[j] += rest * math.Abs(loss) / size
	}
	return l
}

// movedRates returns the foreign currency of an interest scenario, if any, and its zero rates before
// and after. There are none if the scenario has revaluations alone.
func (a *assessment) movedRates(shock risk.Shock) (code string, before, after []float64) {
	switch {
	case shock.MarketCurves != nil:
		return "", curve.Spots(a.in.Curves.Valuation, capital.Maturities), shock.MarketCurves[0].Rates
	case shock.ForeignCurves != nil:
		moved := shock.ForeignCurves[0]
		return moved.Currency, a.in.ForeignCurves[slices.Index(a.in.listed(), moved.Currency)].Rates, moved.Rates
	}
	return "", nil, nil
}
