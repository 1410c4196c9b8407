package scr

import "github.com/solvency/solvency/risk"

// basicModules are those of rows R0010 to R0050 of S.25.01.
var basicModules = []chargeRow{
	{10, "market", "Market risk"}, {20, "default", "Counterparty default risk"}, {30, "life", "Life underwriting risk"},
	{40, "health", "Health underwriting risk"}, {50, "nonlife", "Non-life underwriting risk"},
}

// scrTemplate returns S.25.01: the cells of its public form, where ring-fenced funds add up, then the others.
func (a *assessment) scrTemplate(c *closing) Template {
	in, q := a.in, c.requirement
	t := newTemplate("S.25.01", "Solvency capital requirement, standard formula", map[int]string{
		30: "net, undivided", 40: "gross, undivided", 100: "amount", 109: "answer",
		110: "gross, or before the loss", 120: "after the loss", 130: "tax adjustment",
	})
	diversification := q.BSCR - q.modules["intangible"]
	for _, m := range basicModules {
		t.add(m.row, 110, m.label, q.modules[m.item])
		diversification -= q.modules[m.item]
	}
	t.add(60, 110, "Diversification", diversification)
	t.add(70, 110, "Intangible asset risk", q.modules["intangible"])
	t.add(100, 110, "Basic SCR", q.BSCR)
	t.add(130, 100, "Operational risk", q.Operational)
	t.add(140, 100, "Loss-absorbing capacity of technical provisions", q.ProvisionsAdjustment)
	t.add(150, 100, "Loss-absorbing capacity of deferred taxes", q.TaxAdjustment)
	t.add(160, 100, "Occupational pension business", 0)
	t.add(200, 100, "SCR before add-on", q.Total-q.AddOn)
	t.add(210, 100, "Capital add-on", q.AddOn)
	t.add(220, 100, "SCR", q.Total)
	var remaining, fenced float64
	for _, f := range q.Funds {
		if f.Fund == risk.GeneralFund {
			remaining += f.Total
		} else {
			fenced += f.Total
		}
	}
	t.add(410, 100, "Notional SCR of the remaining part", remaining)
	t.add(420, 100, "Notional SCR of ring-fenced funds", fenced)
	t.add(430, 100, "Notional SCR of matching adjustment portfolios", 0)
	if q.RingFencing == Approved { // under any other treatment the row does not apply
		t.add(440, 100, "Diversification between ring-fenced funds (Directive, Art. 304)", remaining+fenced-q.Total)
	}
	t.addIn(risk.Code, 590, 109, "Approach based on the average tax rate (1 is yes)", 1)
	reversed := max(q.TaxAdjustment, -max(0, c.deferredTax))
	t.add(640, 130, "Loss-absorbing capacity of deferred taxes", q.TaxAdjustment)
	t.add(650, 130, "From the reversal of deferred tax liabilities", reversed)
	t.add(660, 130, "From probable future profits", q.TaxAdjustment-reversed)
	t.add(670, 130, "From carry-back, current year", 0)
	t.add(680, 130, "From carry-back, future years", 0)
	t.add(690, 130, "Maximum", -in.Insurer.TaxRate*(q.BSCR+q.Operational+q.ProvisionsAdjustment))
	t.addUndivided(c)
	t.addDeferredTax(c, in.Insurer)
	return t
}

// addUndivided adds the net and gross charges of the insurer with no ring-fencing, and what that adds to them.
func (t *Template) addUndivided(c *closing) {
	q, whole := c.requirement, c.requirement.undivided
	add := func(row int, label string, net, gross float64) {
		t.add(row, 30, label, net)
		t.add(row, 40, label, gross)
	}
	var net, gross float64
	for _, m := range basicModules {
		v := whole.basic.Find(m.item)
		add(m.row, m.label, v.Net, v.Gross)
		net += v.Net
		gross += v.Gross
	}
	add(60, "Diversification", min(0, whole.basic.Net-net), min(0, whole.basic.Gross-gross))
	add(70, "Intangible asset risk", whole.intangible.Net, whole.intangible.Gross)
	add(100, "Basic SCR", whole.NetBSCR, whole.BSCR)
	t.add(120, 100, "Diversification lost to ring-fencing", q.BSCR-whole.BSCR)
	const recalculated, noAdjustment = 1, 4
	method := noAdjustment
	if q.RingFencing == RingFenced {
		method = recalculated
	}
	t.addIn(risk.Code, 450, 100, "Method for R0120 (1 is a full recalculation, 4 no adjustment)", float64(method))
	t.add(460, 100, "Future discretionary benefits, net of reinsurance", max(0, c.discretionary))
}

// addDeferredTax adds the net asset or liability, before and after the SCR's loss.
// An asset is put down first to the losses carried forward.
func (t *Template) addDeferredTax(c *closing, insurer risk.Insurer) {
	var losses float64
	for _, f := range insurer.Funds {
		losses += f.TaxLosses
	}
	for i, net := range []float64{c.deferredTax, c.deferredTax + c.requirement.TaxAdjustment} {
		column, asset := 110+10*i, max(0, -net)
		carried := min(asset, insurer.TaxRate*losses)
		t.add(600, column, "Deferred tax assets", asset)
		t.add(610, column, "From losses carried forward", carried)
		t.add(620, column, "From temporary differences", asset-carried)
		t.add(630, column, "Deferred tax liabilities", max(0, net))
	}
}
