package scr

import (
	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// listWithoutPremiums lists the runs that measure the expected profit in future premiums.
// Funds are independent, so one run for a product serves them all.
func (a *assessment) listWithoutPremiums() {
	for _, p := range a.census.payers {
		stop := policyShock{groups: p.groups, change: risk.PolicyChange{NoPremiums: true}}
		shock := risk.Shock{Name: "no premiums: " + p.name, Policies: stop.changes(a.in.Insurer.Groups)}
		a.withoutPremiums = append(a.withoutPremiums, shock)
	}
	if a.census.hasProducts {
		a.defaults = a.census.unmeasured.Say(a.defaults, "expected profit in future premiums: not measured on %s")
	}
}

// expectedProfit returns the EPIFP in jackknife sample k. A homogeneous group is one product in one fund,
// and one that loses offsets no other (Art. 260(2) to (4)):
//
//	EPIFP = Σ max(0, gross best estimate without the group's premiums - gross best estimate)
func (a *assessment) expectedProfit(k int) (profit float64) {
	central := a.runs[capital.Central].Funds
	for _, s := range a.withoutPremiums {
		for i, f := range a.runs[s.Name].Funds {
			profit += max(0, f.BestEstimate.Sample(k)-central[i].BestEstimate.Sample(k))
		}
	}
	return profit
}
