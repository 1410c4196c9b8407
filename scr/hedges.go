package scr

import (
	"slices"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// mitigate gives each derivative that states no risk-mitigating effect its largest gain in a market
// scenario, which stands in for the fall in capital of Art. 196. The caller's holdings stay as they are.
func (a *assessment) mitigate() {
	holdings, copied := &a.in.Insurer.Holdings, false
	for _, i := range a.gains.Holdings() {
		gain := a.gains.Largest(i)
		if h := &(*holdings)[i]; h.Class != risk.Derivative || h.RiskMitigation != 0 || gain == 0 {
			continue
		}
		if !copied {
			*holdings, copied = slices.Clone(*holdings), true
			a.assume("risk_mitigation of a derivative: its largest gain in a market scenario")
		}
		(*holdings)[i].RiskMitigation = gain
	}
}

// hedges returns what each derivative takes off the SCR of a closing, and what all do together.
func (a *assessment) hedges(c *closing) ([]risk.Hedge, float64) {
	holdings, unhedged := a.in.Insurer.Holdings, a.gains.Unhedged(a.runs)
	without := func(p part, s *scope, removed []int) part {
		removed = slices.DeleteFunc(slices.Clone(removed), func(i int) bool { return !slices.Contains(s.funds, holdings[i].Fund) })
		p.table = unhedged(p.table, removed)
		if e := p.table["default"]; s.counterparty.Charge > 0 {
			left := a.rules.defaultWithout(s.counterparty, holdings, removed) / s.counterparty.Charge
			p.table["default"] = capital.Entry{Gross: left * e.Gross, Net: left * e.Net}
		}
		return p
	}
	return a.gains.Hedges(func(removed []int) (scr float64) {
		parts := slices.Clone(c.counted)
		for i, s := range a.counted() {
			parts[i] = without(parts[i], s, removed)
		}
		_, notional := a.rules.standalones(a.formula, parts, c.tax)
		for _, n := range notional {
			scr += n.Total
		}
		return scr
	})
}
