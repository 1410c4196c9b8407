package scr

import (
	"cmp"
	"slices"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// This file holds the templates S.26, which describe the insurer with no ring-fencing.

// A chargeRow is the row of an item of the formula.
type chargeRow struct {
	row         int
	item, label string
}

// A moduleTemplate is S.26.01 or S.26.03 in the making.
type moduleTemplate struct {
	Template
	a *assessment
	c *closing

	onAssets bool // a charge that is given, and not run, is a fall in assets
}

func (a *assessment) newModuleTemplate(c *closing, code, title string) *moduleTemplate {
	return &moduleTemplate{a: a, c: c, Template: newTemplate(code, title, map[int]string{
		20: "assets before", 30: "liabilities before", 40: "assets after",
		50: "liabilities after, net", 60: "net charge", 70: "liabilities after, gross", 80: "gross charge",
	})}
}

func (t *moduleTemplate) value(item string) capital.Value {
	return t.c.requirement.undivided.basic.Find(item)
}

func (t *moduleTemplate) addCharges(row int, label string, net, gross float64) {
	t.add(row, 60, label, net)
	t.add(row, 80, label, gross)
}

// charges adds items that are not one scenario.
func (t *moduleTemplate) charges(rows ...chargeRow) {
	for _, r := range rows {
		v := t.value(r.item)
		t.addCharges(r.row, r.label, v.Net, v.Gross)
	}
}

// scenarios adds items with the balance sheet around their shock. One that goes by currency adds up its parts.
func (t *moduleTemplate) scenarios(rows ...chargeRow) {
	for _, r := range rows {
		v := t.value(r.item)
		parts := v.Values
		if parts == nil && v.Module != nil {
			parts = []capital.Value{v}
		}
		t.addScenario(r.row, r.label, parts)
	}
}

// addScenario adds total assets and liabilities, risk margin and tax aside, before and after some shocks.
// A gain in one of them offsets no loss in another, so it shows only if none loses.
func (t *moduleTemplate) addScenario(row int, label string, parts []capital.Value) {
	var net, gross float64 // the charges
	for _, p := range parts {
		net += p.Net
		gross += p.Gross
	}
	var assetFall, netLoss, grossLoss float64
	for _, p := range parts {
		loss := t.c.whole.table[p.Item]
		netLoss += loss.Net
		grossLoss += loss.Gross
		if p.Net+p.Gross > 0 || net+gross == 0 {
			assetFall += t.assetFall(p.Item)
		}
	}
	if len(parts) > 1 && net+gross > 0 {
		netLoss, grossLoss = net, gross
	}
	c := t.c
	assets, liabilities := c.assets+c.recoverables, c.bestEstimate+c.nonLife+c.otherLiabilities
	t.add(row, 20, label, assets)
	t.add(row, 30, label, liabilities)
	t.add(row, 40, label, assets-assetFall)
	t.add(row, 50, label, liabilities+netLoss-assetFall)
	t.add(row, 70, label, liabilities+grossLoss-assetFall)
	t.addCharges(row, label, net, gross)
}

// assetFall returns what an item's shock takes off assets and recoverables.
func (t *moduleTemplate) assetFall(item string) (fall float64) {
	after, ran := t.a.runs[item]
	if !ran && t.onAssets {
		return t.c.whole.table[item].Gross
	}
	for i, f := range after.Funds {
		before := &t.a.runs[capital.Central].Funds[i]
		fall += before.Assets.Value - f.Assets.Value + before.Recoverables.Value - f.Recoverables.Value
	}
	return fall
}

// finish adds a module's diversification and, in the next hundred, its charge. It puts the rows in order.
func (t *moduleTemplate) finish(row int, item, label string) Template {
	v := t.value(item)
	net, gross := v.Net, v.Gross
	for _, p := range v.Values {
		net -= p.Net
		gross -= p.Gross
	}
	t.addCharges(row, "Diversification", net, gross)
	t.addCharges(row+100, label, v.Net, v.Gross)
	slices.SortFunc(t.Cells, func(a, b Cell) int { return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.Column, b.Column)) })
	return t.Template
}

func (a *assessment) marketTemplate(c *closing) Template {
	t := a.newModuleTemplate(c, "S.26.01", "Market risk")
	t.onAssets = true
	t.charges([]chargeRow{
		{100, "interest", "Interest rate risk"}, {200, "equity", "Equity risk"}, {400, "spread", "Spread risk"},
		{420, "spread_derivatives", "Credit derivatives"}, {500, "concentration", "Concentration risk"},
		{600, "currency", "Currency risk"},
	}...)
	t.scenarios([]chargeRow{
		{110, "interest_down", "Rates down"}, {120, "interest_up", "Rates up"},
		{210, "equity_type1", "Type 1 equity"}, {250, "equity_type2", "Type 2 equity"},
		{291, "equity_infrastructure_corporate", "Infrastructure companies"},
		{292, "equity_infrastructure", "Infrastructure projects"},
		{300, "property", "Property risk"}, {410, "spread_bonds", "Bonds and loans"},
		{430, spreadsDown, "Credit derivatives, spreads down"}, {440, spreadsUp, "Credit derivatives, spreads up"},
		{450, "spread_securitisations", "Securitisations"},
	}...)
	var up, down []capital.Value // each currency, in the direction that it retains
	for _, currency := range t.value("currency").Values {
		if currency.Values == nil {
			continue
		}
		if item, _ := capital.Unqualified(currency.Retained().Item); item == "currency_up" {
			up = append(up, currency.Retained())
		} else {
			down = append(down, currency.Retained())
		}
	}
	t.addScenario(610, "Foreign currencies that lose by a rise", up)
	t.addScenario(620, "Foreign currencies that lose by a fall", down)
	return t.finish(700, "market", "Market risk")
}

func (a *assessment) lifeTemplate(c *closing) Template {
	t := a.newModuleTemplate(c, "S.26.03", "Life underwriting risk")
	t.charges(chargeRow{400, "lapse", "Lapse risk"})
	t.scenarios([]chargeRow{
		{100, "mortality", "Mortality risk"}, {200, "longevity", "Longevity risk"}, {300, "disability", "Disability risk"},
		{410, "lapse_up", "Lapses up"}, {420, "lapse_down", "Lapses down"}, {430, "lapse_mass", "Mass lapse"},
		{500, "expense", "Expense risk"}, {600, "revision", "Revision risk"}, {700, "life_catastrophe", "Catastrophe risk"},
	}...)
	return t.finish(800, "life", "Life underwriting risk")
}

func (a *assessment) defaultTemplate(c *closing) Template {
	t := newTemplate("S.26.02", "Counterparty default risk", map[int]string{
		50: "loss given default", 60: "probability of default", 70: "net charge", 80: "gross charge",
	})
	r, holdings := a.rules, a.in.Insurer.Holdings
	basic, computed := c.requirement.undivided.basic, a.whole.counterparty
	type1 := computed.Type1 + basic.Find("default_type1").Gross
	type2 := computed.Type2 + basic.Find("default_type2").Gross

	t.add(100, 80, "Type 1 exposures", type1)
	names := r.singleNames(holdings, computed.exposed)
	slices.SortStableFunc(names, func(a, b singleName) int { return cmp.Compare(b.loss, a.loss) })
	const listed = 10
	for i, name := range names[:min(listed, len(names))] {
		label := cmp.Or(name.Issuer, "No issuer stated")
		t.add(110+10*i, 50, label, name.loss)
		t.addIn(risk.Rate, 110+10*i, 60, label, name.probability)
	}

	t.add(300, 80, "Type 2 exposures", type2)
	var overdue, others float64
	for i := range holdings {
		switch h := &holdings[i]; {
		case h.UnitLinked || r.defaultType(h) != 2:
		case isOverdue(h):
			overdue += r.lossGivenDefault(h)
		default:
			others += r.lossGivenDefault(h)
		}
	}
	t.add(310, 50, "Owed by intermediaries for over 3 months", overdue)
	t.add(320, 50, "Other type 2 exposures", others)
	t.add(330, 80, "Diversification", r.Correlations.Default.Aggregate(type1, type2)-type1-type2)
	module := basic.Find("default")
	t.add(400, 70, "Counterparty default risk", module.Net)
	t.add(400, 80, "Counterparty default risk", module.Gross)
	return t
}

func operationalTemplate(c *closing, rules OperationalRules) Template {
	t := newTemplate("S.26.06", "Operational risk", map[int]string{20: "amount"})
	v, whole := c.whole.volumes, c.requirement.undivided
	onProvisions, limit := rules.onProvisions(v), rules.Cap*whole.BSCR
	t.add(100, 20, "Life best estimate, gross, unit-linked aside", v.LifeProvisions)
	t.add(110, 20, "Unit-linked best estimate, gross", c.unitLinked)
	t.add(120, 20, "Non-life best estimate, gross", v.NonLifeProvisions)
	t.add(130, 20, "Charge on provisions", onProvisions)
	onPremiums, label := limit, "Charge on premiums: not stated, so taken at the cap"
	if p := v.Premiums; p != nil {
		onPremiums, label = rules.onPremiums(p), "Charge on premiums"
		t.add(200, 20, "Life premiums, last 12 months, unit-linked aside", p.Life)
		t.add(220, 20, "Non-life premiums, last 12 months", p.NonLife)
		t.add(230, 20, "Life premiums, 12 months before, unit-linked aside", p.LifeBefore)
		t.add(250, 20, "Non-life premiums, 12 months before", p.NonLifeBefore)
	}
	t.add(260, 20, label, onPremiums)
	t.add(300, 20, "The larger of the two charges", max(onPremiums, onProvisions))
	t.add(310, 20, "Cap, on the basic SCR", limit)
	t.add(320, 20, "Charge after the cap", min(limit, max(onPremiums, onProvisions)))
	t.add(330, 20, "Unit-linked expenses, last 12 months", v.UnitLinkedExpenses)
	t.add(340, 20, "Operational risk", whole.Operational)
	return t
}
