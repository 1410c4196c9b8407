package scr

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// noteValuer warns where the valuer's balances disagree with the insurer, or with
// themselves. Each such slip in a model gives a figure that looks right.
func (a *assessment) noteValuer() {
	a.noteHoldings()
	a.noteRunOff()
	a.noteIgnoredShocks()
	groups := a.in.Insurer.Groups
	if len(groups) > 1 && len(a.runs[capital.Central].Groups) == 0 && slices.ContainsFunc(groups, isOtherLife) {
		a.warn("the valuer leaves Balance.Groups empty: the MCR and the templates take all policies as sharing in profits")
	}
}

// noteHoldings compares the holdings with the central balance.
func (a *assessment) noteHoldings() {
	var invested, linked, reinsured float64
	for _, h := range a.in.Insurer.Holdings {
		switch {
		case h.Class == risk.Reinsurance:
			reinsured += h.Value
		case h.UnitLinked:
			linked += h.Value
			fallthrough
		default:
			invested += h.Value
		}
	}
	_, ceded := a.in.nonLifeProvisions()
	const tolerance = 0.001
	differ := func(x, y float64) bool { return math.Abs(x-y) > tolerance*max(math.Abs(x), math.Abs(y)) }
	s := a.sheet(a.whole, 0)
	if differ(invested, s.assets) {
		a.warn(fmt.Sprintf("the holdings are worth %.7g and the valuer's assets %.7g: only holdings bear asset charges", invested, s.assets))
	}
	if differ(reinsured, s.recoverables) && !s.negligible(reinsured-s.recoverables) {
		a.warn(fmt.Sprintf("the reinsurance holdings are worth %.7g and the valuer's recoverables %.7g: only holdings bear the default charge", reinsured, s.recoverables))
	}
	if ceded > 0 && ceded > s.recoverables {
		a.warn(fmt.Sprintf("non-life business cedes %.7g and the valuer's recoverables are %.7g: they should include it", ceded, s.recoverables))
	}
	if linked > 0 && s.unitLinked == 0 {
		a.warn("some holdings are unit-linked and the valuer leaves FundBalance.UnitLinked at 0: operational risk and the MCR take all policies as guaranteed")
	}
}

// noteRunOff checks that the flows add up to the best estimate. They do not if they are
// undiscounted or stop early.
func (a *assessment) noteRunOff() {
	central := a.runs[capital.Central].Total()
	var sum risk.Estimate
	var size float64
	for _, y := range central.RunOff {
		sum, size = sum.Add(y.Flow), size+math.Abs(y.Flow.Value)
	}
	net := central.BestEstimate.Sub(central.Recoverables)
	_, ceded := a.in.nonLifeProvisions()
	net = net.Add(risk.Estimate{Value: ceded})
	const tolerance, deviations = 0.05, 3 // a best estimate may be corrected for the leak
	if gap := sum.Sub(net); size > 0 && math.Abs(gap.Value) > tolerance*size+deviations*gap.StdErr {
		a.warn(fmt.Sprintf("the run-off's flows add up to %.7g and the net best estimate is %.7g: the risk margin wants every flow, at its present value", sum.Value, net.Value))
	}
}

// noteIgnoredShocks names the market scenarios that hit some holding and move nothing.
func (a *assessment) noteIgnoredShocks() {
	holdings := a.in.Insurer.Holdings
	bonds := slices.ContainsFunc(holdings, func(h risk.Holding) bool { return h.Class == risk.Debt && h.Value*h.Duration > 0 })
	unmoved := func(x, y risk.FundBalance) bool {
		return x.Assets.Value == y.Assets.Value && x.Recoverables.Value == y.Recoverables.Value && x.BestEstimate.Value == y.BestEstimate.Value
	}
	var ignored []string
	for _, s := range a.shocks {
		var change float64
		for _, v := range s.Values {
			change += v.Change * holdings[v.Holding].Value
		}
		hits := !a.sheet(a.whole, 0).negligible(change)
		for _, c := range s.MarketCurves {
			hits = bonds && math.Abs((1+c.Rates[0])*a.valuation[1]-1) > 1e-9
		}
		if hits && slices.EqualFunc(a.runs[s.Name].Funds, a.runs[capital.Central].Funds, unmoved) {
			ignored = append(ignored, s.Name)
		}
	}
	if ignored != nil {
		a.warn("the valuer's balance does not move under " + strings.Join(ignored, ", ") + ": it should read Shock.Values and Shock.MarketCurves")
	}
}
