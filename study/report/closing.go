package report

import (
	"cmp"
	"io"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// ClosingText writes the economic balance sheet, the capital requirement module by
// module, and the ratio.
func ClosingText(w io.Writer, c *study.Closing) error {
	p := newPage(c.Basis, "closing", c.Assets.Value)
	p.section("Economic balance sheet")
	p.row(1, "Assets at market value", p.amount(c.Assets))
	if c.Recoverables.Value != 0 {
		p.row(1, "Reinsurance recoverables", p.amount(c.Recoverables))
	}
	p.row(1, "Best estimate", p.amount(c.BestEstimate))
	p.row(2, "Guaranteed benefits", p.amount(c.Guaranteed))
	p.row(2, "Future discretionary benefits", p.amount(c.Discretionary))
	margin, _ := c.Explain.Find("risk_margin")
	p.row(1, cmp.Or(margin.Label, "Risk margin"), p.amount(c.RiskMargin))
	p.row(1, "Net deferred tax liability", p.amount(c.DeferredTax))
	if c.SolvencyII != nil {
		p.solvencyII(c.SolvencyII)
		p.allocation(c.SolvencyII.Allocation)
		p.holdings(largestHoldings(c))
	}
	if c.ICS != nil {
		p.ics(c.ICS)
	}

	p.section("Projection")
	p.row(1, "Present value of future profits", p.amount(c.Central.PVFP))
	if c.Scenarios > 0 {
		p.row(1, "Time value of options and guarantees", p.amount(c.TVFOG))
	}
	p.row(1, "Leak", p.amount(c.Central.Leak))

	p.section("Solvency")
	p.row(1, "Eligible own funds", p.amount(c.OwnFunds))
	p.row(1, "Capital requirement", p.amount(c.Requirement))
	p.row(1, "Solvency ratio", percent(c.Ratio))
	if c.SolvencyII != nil {
		p.solvencyIIRatios(c.SolvencyII)
	}
	return p.finish(w, c.Basis)
}

// ClosingJSON writes the closing as one object. To the main keys of [ValuationJSON] it
// adds risk_margin, own_funds, requirement, ratio and the tree explain.
func ClosingJSON(w io.Writer, c *study.Closing) error {
	return writeJSON(w, struct {
		Assets        risk.Estimate     `json:"assets"`
		Recoverables  risk.Estimate     `json:"recoverables"`
		BestEstimate  risk.Estimate     `json:"best_estimate"`
		Guaranteed    risk.Estimate     `json:"guaranteed"`
		Discretionary risk.Estimate     `json:"discretionary"`
		PVFP          risk.Estimate     `json:"pvfp"`
		TVFOG         risk.Estimate     `json:"tvfog"`
		Leak          risk.Estimate     `json:"leak"`
		RiskMargin    risk.Estimate     `json:"risk_margin"`
		DeferredTax   risk.Estimate     `json:"deferred_tax"`
		OwnFunds      risk.Estimate     `json:"own_funds"`
		Requirement   risk.Estimate     `json:"requirement"`
		Ratio         risk.Estimate     `json:"ratio"`
		Retained      map[string]string `json:"retained"`
		*solvencyIIKeys
		study.Basis
		Explain risk.Node `json:"explain"`
	}{
		c.Assets, c.Recoverables, c.BestEstimate, c.Guaranteed, c.Discretionary, c.Central.PVFP, c.TVFOG, c.Central.Leak,
		c.RiskMargin, c.DeferredTax, c.OwnFunds, c.Requirement, c.Ratio, retained(c), solvencyIIJSON(c), c.Basis, c.Explain,
	})
}

// retained returns the scenario that the closing's regime keeps in each module that has rivals.
func retained(c *study.Closing) map[string]string {
	switch {
	case c.ICS != nil:
		return c.ICS.Retained
	case c.SolvencyII != nil:
		return c.SolvencyII.Retained
	}
	return nil
}
