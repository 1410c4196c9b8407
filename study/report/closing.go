package report

import (
	"cmp"
	"slices"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/accounts"
	"github.com/solvency/solvency/study/templates"
)

// Closing lays out the economic balance sheet, the capital requirement module by
// module, and the ratio. Its page and workbook add the explain tree, the curves, the yearly
// flows and, under Solvency II, the templates of [templates.Of]. A book with funds seen by look-through or with derivatives
// also shows its assets by kind, and what each hedge takes off the requirement.
//
// To the main keys of a [Valuation], its JSON adds risk_margin, other_liabilities, own_funds, requirement, ratio,
// any hedges, and the tree explain. Solvency II adds epifp, transitional_deduction, ratio_without_transitional and templates.
// With no requirement there is no ratio: no_ratio is then true, and the 0 under ratio is no figure.
func Closing(c *study.Closing) *Report {
	if absent(c) {
		return refused("Closing")
	}
	return Filing(c, templates.Of(c))
}

// Filing is [Closing] with the given templates, such as those of [templates.Complete], and their warnings.
func Filing(c *study.Closing, set *templates.Set) *Report {
	if absent(c) || set == nil {
		return refused("Filing")
	}
	basis := c.Basis
	basis.Warnings = slices.Concat(c.Warnings, set.Warnings)
	r := newReport(closingObject(c, set), basis, "closing", c.Assets.Value)
	r.noRatio = !c.HasRatio()
	r.headline("Solvency ratio", r.cover(c.Ratio))
	r.headline("Eligible own funds", r.amount(c.OwnFunds))
	r.headline("Capital requirement", r.amount(c.Requirement))
	r.headline("Best estimate", r.amount(c.BestEstimate))
	r.section("Economic balance sheet")
	r.row(1, "Assets at market value", r.amount(c.Assets))
	if c.Recoverables.Value != 0 {
		r.row(1, "Reinsurance recoverables", r.amount(c.Recoverables))
	}
	r.row(1, "Best estimate", r.amount(c.BestEstimate))
	r.row(2, "Guaranteed benefits", r.amount(c.Guaranteed))
	r.row(2, "Future discretionary benefits", r.amount(c.Discretionary))
	margin, _ := c.Explain.Find("risk_margin")
	r.row(1, cmp.Or(margin.Label, "Risk margin"), r.amount(c.RiskMargin))
	r.otherLiabilities(c.OtherLiabilities, c.Holdings)
	r.row(1, "Net deferred tax liability", r.amount(c.DeferredTax))
	if r.negative(c.DeferredTax) {
		r.note("A negative deferred tax liability is a deferred tax asset.")
	}
	if c.SolvencyII != nil {
		r.solvencyII(c.SolvencyII)
		r.allocation(c.SolvencyII.Allocation)
		r.holdings(largestHoldings(c))
	}
	if c.ICS != nil {
		tree, _ := c.ICS.Explain.Find("requirement")
		r.excess(c.ICS.Explain, c.ICS.Excess)
		r.requirement(icsTitle, "Requirement", tree, c.ICS.Retained)
	}
	r.lookThrough(c.Holdings)
	r.hedges(hedgesOf(c))

	r.section("Projection")
	r.row(1, "Present value of future profits", r.amount(c.Central.PVFP))
	if c.SolvencyII != nil && c.SolvencyII.EPIFP.Value != 0 {
		r.row(1, "Expected profit in future premiums", r.amount(c.SolvencyII.EPIFP))
	}
	if c.Scenarios > 0 {
		r.row(1, "Time value of options and guarantees", r.amount(c.TVFOG))
	}
	r.row(1, "Leak", r.amount(c.Central.Leak))
	r.explainLeak(c.Central.Leak, c.Central.Assets.Value)
	r.explainTimeValue(c.TVFOG)

	flows := accounts.Discounted(c)
	if flows.Deaths != nil {
		r.tie(&flows, &c.Tie)
		r.note("solvency accounts gives the yearly accounts; with -scenario K, those of one scenario.")
	}

	r.section("Solvency")
	r.row(1, "Eligible own funds", r.amount(c.OwnFunds))
	r.row(1, "Capital requirement", r.amount(c.Requirement))
	r.total("Solvency ratio", r.cover(c.Ratio))
	if c.SolvencyII != nil {
		r.solvencyIIRatios(c.SolvencyII)
	}
	r.explainRatio(c)
	r.section("The ratio, unfolded").tree = &c.Explain
	r.curves(c.Curves)
	r.runOff(&c.Central)
	if flows.Deaths != nil {
		r.tiedFlows("Flows by cause", "Flows by cause", &flows, &c.Tie)
	}
	if len(set.Templates) > 0 {
		r.templates(set.Templates)
	}
	return r.finish()
}

type closingJSON struct {
	Assets           risk.Estimate     `json:"assets"`
	Recoverables     risk.Estimate     `json:"recoverables"`
	BestEstimate     risk.Estimate     `json:"best_estimate"`
	Guaranteed       risk.Estimate     `json:"guaranteed"`
	Discretionary    risk.Estimate     `json:"discretionary"`
	PVFP             risk.Estimate     `json:"pvfp"`
	TVFOG            risk.Estimate     `json:"tvfog"`
	Leak             risk.Estimate     `json:"leak"`
	RiskMargin       risk.Estimate     `json:"risk_margin"`
	DeferredTax      risk.Estimate     `json:"deferred_tax"`
	OtherLiabilities risk.Estimate     `json:"other_liabilities"`
	OwnFunds         risk.Estimate     `json:"own_funds"`
	Requirement      risk.Estimate     `json:"requirement"`
	Ratio            risk.Estimate     `json:"ratio"`
	NoRatio          bool              `json:"no_ratio,omitempty"`
	Tie              study.Tie         `json:"tie"`
	Retained         map[string]string `json:"retained"`
	Hedges           []risk.Hedge      `json:"hedges,omitempty"`
	HedgeRelief      float64           `json:"hedge_relief,omitempty"`
	*solvencyIIKeys
	study.Basis
	Explain risk.Node `json:"explain"`
}

func closingObject(c *study.Closing, set *templates.Set) closingJSON {
	hedges, relief := hedgesOf(c)
	return closingJSON{
		c.Assets, c.Recoverables, c.BestEstimate, c.Guaranteed, c.Discretionary, c.Central.PVFP, c.TVFOG, c.Central.Leak,
		c.RiskMargin, c.DeferredTax, c.OtherLiabilities, c.OwnFunds, c.Requirement, c.Ratio, !c.HasRatio(), c.Tie, retained(c), hedges, relief,
		solvencyIIJSON(c, set.Templates), c.Basis, c.Explain,
	}
}

// retained returns the scenario that the closing's regime keeps in each module that has several.
func retained(c *study.Closing) map[string]string {
	switch {
	case c.ICS != nil:
		return c.ICS.Retained
	case c.SolvencyII != nil:
		return c.SolvencyII.Retained
	}
	return nil
}
