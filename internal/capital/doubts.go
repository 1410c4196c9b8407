package capital

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
)

// Negligible reports whether an amount is 0, or only the rounding of a balance sheet with these totals.
func Negligible(x, assets, bestEstimate float64) bool {
	const noise = 1e-12
	return math.Abs(x) <= noise*max(math.Abs(assets), math.Abs(bestEstimate))
}

// Doubts returns a warning wherever the balances disagree with the insurer or ignore a
// shock. Each such slip in a model gives a figure that looks right. ceded is the
// reinsurers' share of the business that the valuer does not project.
func (r Runs) Doubts(in risk.Insurer, shocks []risk.Shock, valuation curve.Curve, ceded float64) (warnings []string) {
	warn := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	var invested, linked, reinsured float64
	for _, h := range in.Holdings {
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
	const tolerance = 0.001
	differ := func(x, y float64) bool { return math.Abs(x-y) > tolerance*max(math.Abs(x), math.Abs(y)) }
	central := r[Central].Total()
	assets, recoverables := central.Assets.Value, central.Recoverables.Value
	negligible := func(x float64) bool { return Negligible(x, assets, central.BestEstimate.Value) }
	if differ(invested, assets) {
		warn("the holdings are worth %.7g and the valuer's assets %.7g: only holdings bear asset charges", invested, assets)
	}
	if differ(reinsured, recoverables) && !negligible(reinsured-recoverables) {
		warn("the reinsurance holdings are worth %.7g and the valuer's recoverables %.7g: only holdings bear the default charge", reinsured, recoverables)
	}
	if ceded > 0 && ceded > recoverables {
		warn("non-life business cedes %.7g and the valuer's recoverables are %.7g: they should include it", ceded, recoverables)
	}
	if linked > 0 && central.UnitLinked.Value == 0 {
		warn("some holdings are unit-linked and the valuer leaves FundBalance.UnitLinked at 0: all policies are taken as guaranteed")
	}
	taxBase := slices.ContainsFunc(in.Funds, func(f risk.Fund) bool { return f.BookEquity+f.TaxLosses != 0 })
	if in.TaxRate > 0 && !taxBase && central.NetAssets().Value > 0 {
		warn("no fund has a BookEquity: all the net assets bear deferred tax")
	}

	bonds := slices.ContainsFunc(in.Holdings, func(h risk.Holding) bool { return h.Class == risk.Debt && h.Value*h.Duration > 0 })
	unmoved := func(x, y risk.FundBalance) bool {
		return x.Assets.Value == y.Assets.Value && x.Recoverables.Value == y.Recoverables.Value && x.BestEstimate.Value == y.BestEstimate.Value
	}
	var ignored []string
	for _, s := range shocks {
		var change float64
		for _, v := range s.Values {
			change += v.Change * in.Holdings[v.Holding].Value
		}
		hits := !negligible(change)
		if len(s.MarketCurves) > 0 {
			hits = bonds && math.Abs((1+s.MarketCurves[0].Rates[0])*valuation.Discount(1)-1) > 1e-9
		}
		if hits && slices.EqualFunc(r[s.Name].Funds, r[Central].Funds, unmoved) {
			ignored = append(ignored, s.Name)
		}
	}
	if ignored != nil {
		warn("the valuer's balance does not move under %s: it should read Shock.Values and Shock.MarketCurves", strings.Join(ignored, ", "))
	}
	return warnings
}
