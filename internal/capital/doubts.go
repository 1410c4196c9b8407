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
	var invested, linked, reinsured, owed float64
	for i := range in.Holdings {
		switch h := &in.Holdings[i]; {
		case h.Notional:
		case h.Class == risk.Liability:
			owed -= h.Value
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
	if stated := central.OtherLiabilities.Value; differ(owed, stated) && !negligible(owed-stated) {
		warn("the holdings of class liability come to %.7g and the valuer's other liabilities to %.7g: "+
			"only the valuer's lower own funds", owed, stated)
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
	if ignored := r.ignored(in.Holdings, shocks, valuation, negligible); ignored != nil {
		warn("the valuer's balance does not move under %s: it should read Shock.Values, Shock.MarketCurves, "+
			"Shock.ForeignCurves and Shock.Revaluations", strings.Join(ignored, ", "))
	}
	return warnings
}

// ignored names the shocks that should move the balance and do not.
func (r Runs) ignored(holdings []risk.Holding, shocks []risk.Shock, valuation curve.Curve,
	negligible func(float64) bool) (names []string) {
	bonds := bondCurves(holdings, shocks)
	unmoved := func(x, y risk.FundBalance) bool {
		return x.Assets.Value == y.Assets.Value && x.Recoverables.Value == y.Recoverables.Value &&
			x.OtherLiabilities.Value == y.OtherLiabilities.Value && x.BestEstimate.Value == y.BestEstimate.Value
	}
	for _, s := range shocks {
		if !slices.EqualFunc(r[s.Name].Funds, r[Central].Funds, unmoved) {
			continue
		}
		held, exposed := revaluedChange(&s, holdings)
		hits := !negligible(held) && !negligible(exposed)
		switch {
		case len(s.MarketCurves) > 0:
			hits = hits || bonds[""] && math.Abs((1+s.MarketCurves[0].Rates[0])*valuation.Discount(1)-1) > 1e-9
		case len(s.ForeignCurves) > 0: // its central curve is not known here, but a rise cannot be nothing
			hits = hits || bonds[s.ForeignCurves[0].Currency] && strings.HasPrefix(s.Name, "interest_up")
		}
		if hits {
			names = append(names, s.Name)
		}
	}
	return names
}

// bondCurves tells which curves have debt on them, by currency. The reporting one is empty.
func bondCurves(holdings []risk.Holding, shocks []risk.Shock) map[string]bool {
	bonds := make(map[string]bool)
	for _, s := range shocks {
		for _, c := range s.ForeignCurves {
			bonds[c.Currency] = false
		}
	}
	for i := range holdings {
		if h := &holdings[i]; h.Class == risk.Debt && !h.Notional && h.Value*h.Duration > 0 {
			code := h.Currency
			if _, listed := bonds[code]; !listed {
				code = ""
			}
			bonds[code] = true
		}
	}
	return bonds
}
