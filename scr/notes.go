package scr

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/risk"
)

// noteDefaults lists what stands in for the inputs that are not stated.
func (a *assessment) noteDefaults() {
	in, all := a.in, a.sheet(a.whole, 0)
	if in.Premiums == nil {
		a.warn(noPremiums)
	}
	earns := func(b Business) bool {
		return slices.ContainsFunc(b.Regions, func(v RegionVolumes) bool { return v.LastYear > 0 })
	}
	if in.Premiums != nil && in.Premiums.NonLife == 0 && slices.ContainsFunc(in.NonLife, earns) {
		a.warn("non-life business earns premiums and Premiums.NonLife is 0: operational risk leaves them out")
	}
	if in.UnitLinkedExpenses == nil && all.unitLinked > 0 {
		if estimate := a.unitLinkedExpenses(0); estimate > 0 {
			a.assume(fmt.Sprintf("unit-linked expenses: %.6g, their share of the first projected year's", estimate))
		} else {
			a.warn("unit-linked expenses are neither stated nor projected: operational risk leaves them out")
		}
	}
	if in.MinimumFloor == nil {
		a.assume("absolute floor of the MCR: none")
	}
	if in.FutureProfitsTax == 0 && in.Insurer.TaxRate > 0 {
		a.assume("deferred tax: no future profit absorbs the SCR's loss")
	}
	a.noteUngiven()
	a.noteUnread()
	a.noteNonRetail()
}

// noteUnread warns of the inputs that the others leave without effect.
func (a *assessment) noteUnread() {
	m := a.in.Margin
	if m.Duration > 0 && m.Method != ByDuration {
		a.warn(fmt.Sprintf("the risk margin's duration is not used: it is for method 3, and the method is %d", m.Method))
	}
	if m.Percentage > 0 && m.Method != ByPercentage {
		a.warn(fmt.Sprintf("the risk margin's percentage is not used: it is for method 4, and the method is %d", m.Method))
	}
}

// noteUngiven warns of the risks that the business bears and that only the caller can measure.
func (a *assessment) noteUngiven() {
	given := func(item string) bool { return a.whole.given.Covers(a.formula.module(item)) }
	var missing []string
	need := func(exposed bool, item string) {
		if exposed && !given(item) {
			missing = append(missing, item)
		}
	}
	nonLife, health := given("nonlife_premium_reserve"), given("health_premium_reserve")
	need(nonLife, "nonlife_catastrophe")
	need(nonLife, "nonlife_lapse")
	need(health || len(a.census.health) > 0, "health_catastrophe")
	need(health, "health_nslt_lapse")
	if missing != nil {
		a.warn("no charge is given for " + strings.Join(missing, ", ") + ": the SCR counts 0")
	}
}

// review warns of what only the finished closing shows.
func (a *assessment) review(res *Result, s sheet) {
	if s.negligible(res.Requirement.Value) {
		a.warn("the SCR is 0, so there is no ratio")
	}
	var reserve, programmes float64
	for _, f := range a.in.Insurer.Funds {
		reserve += max(0, f.ProfitReserve-f.ProfitReserveDue)
	}
	for i := range a.in.Insurer.Holdings {
		if h := &a.in.Insurer.Holdings[i]; h.Purpose == risk.Programme && !h.Notional {
			programmes += h.Value
		}
	}
	if a.in.SurplusFunds && reserve > 0 && res.SurplusFunds.Value == 0 {
		a.warn(fmt.Sprintf("no discretionary benefit is projected beyond year %d: the profit-sharing reserve gives no surplus funds", a.rules.Tiers.ReserveYears))
	}
	if e := a.rules.Equity; e.Programmes && e.ProgrammeShock > 0 && programmes > max(0, e.ProgrammeLimit*res.OwnFunds.Value) {
		a.warn(fmt.Sprintf("equity under legislative programmes is %.7g, above %g of own funds: the excess should be held as ordinary equity", programmes, e.ProgrammeLimit))
	}
}

// reviewRateChoice warns when jackknife samples disagree on the shock on rates. That choice sets the correlations
// of market risk (Art. 164), so the ratio jumps with it.
func (a *assessment) reviewRateChoice(samples []sample) {
	const noticed = 0.01
	var sum, count float64
	for _, s := range samples[1:] {
		if s.requirement.Retained["interest"] != samples[0].requirement.Retained["interest"] {
			sum += s.ratio()
			count++
		}
	}
	if count > 0 && math.Abs(sum/count-samples[0].ratio()) > noticed {
		a.warn(fmt.Sprintf("the net charges of the rise and of the fall in rates are within sampling error of each other, "+
			"and the other one gives a ratio of about %.0f%%: use more scenarios", 100*sum/count))
	}
}
