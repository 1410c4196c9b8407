package ics

import (
	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// hedgeDraws caps the draws of the interest charge when it is simulated again without each hedge.
// Both sides of a difference take the same ones. The number is model-chosen.
const hedgeDraws = 40_000

// hedges returns what each derivative takes off the requirement of a closing, and what all do together.
func (a *assessment) hedges(c *closing) ([]risk.Hedge, float64) {
	rules, unhedged := *a.rules, a.gains.Unhedged(a.runs)
	if float64(hedgeDraws)*(1-rules.Confidence) >= 10 { // as Check asks
		rules.Interest.Draws = min(rules.Interest.Draws, hedgeDraws)
	}
	return a.gains.Hedges(func(removed []int) float64 {
		t := unhedged(c.table, removed)
		e := t["credit_counterparty"]
		left := e.Gross
		for _, i := range removed {
			left -= a.assets.credit.losses[i]
		}
		share := capital.Share(max(0, left), e.Gross)
		t["credit_counterparty"] = capital.Entry{Gross: share * e.Gross, Net: share * e.Net}
		q, _ := rules.aggregate(a.formula, t, c.volumes, c.limit)
		return q.Total.Value
	})
}
