package scr

import (
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/risk"
)

// TemplateVersion names the version of the templates' codes. It has since been replaced:
// check them against the taxonomy in force before filing.
const TemplateVersion = "EIOPA's taxonomy 2.4.0"

// A Template holds the figures of a quantitative reporting template (QRT), in the
// unit of the input and not in thousands. Its codes are those of [TemplateVersion].
type Template struct {
	Code  string `json:"code"` // such as "S.25.01"
	Title string `json:"title"`
	Cells []Cell `json:"cells"`

	Columns map[string]string `json:"columns,omitempty"` // the heading of each column, by its code
}

// A Cell is one figure of a template.
type Cell struct {
	Row    string    `json:"row"`    // such as "R0220"
	Column string    `json:"column"` // such as "C0100"
	Label  string    `json:"label"`
	Value  float64   `json:"value"`
	Unit   risk.Unit `json:"unit,omitempty"`
}

// Value returns a figure by its codes, and false if the template has no such cell.
func (t Template) Value(row, column string) (float64, bool) {
	i := slices.IndexFunc(t.Cells, func(c Cell) bool { return c.Row == row && c.Column == column })
	if i < 0 {
		return 0, false
	}
	return t.Cells[i].Value, true
}

func newTemplate(code, title string, columns map[int]string) Template {
	t := Template{Code: code, Title: title, Columns: make(map[string]string)}
	for column, heading := range columns {
		t.Columns[fmt.Sprintf("C%04d", column)] = heading
	}
	return t
}

// add appends an amount. A new cell goes after those of its template, since programs may read them by position.
func (t *Template) add(row, column int, label string, value float64) {
	t.addIn(risk.Amount, row, column, label, value)
}

func (t *Template) addIn(unit risk.Unit, row, column int, label string, value float64) {
	if value == 0 {
		value = math.Abs(value) // no "-0" in a report
	}
	t.Cells = append(t.Cells, Cell{
		Row: fmt.Sprintf("R%04d", row), Column: fmt.Sprintf("C%04d", column), Label: label, Value: value, Unit: unit,
	})
}

func (a *assessment) templates(c *closing) []Template {
	all := []Template{
		balanceTemplate(a.balanceRows(c)), a.ownFundsTemplate(c), a.scrTemplate(c), mcrTemplate(c, a.rules.Minimum),
		a.provisionsTemplate(c),
		a.marketTemplate(c), a.defaultTemplate(c), a.lifeTemplate(c), operationalTemplate(c, a.rules.Operational),
	}
	if len(a.in.NonLife) > 0 {
		all = append(all, compositeTemplate(c, a.rules.Minimum))
	}
	return all
}

func (a *assessment) ownFundsTemplate(c *closing) Template {
	own := a.in.OwnFunds
	t := newTemplate("S.23.01", "Own funds", map[int]string{
		10: "total", 20: "unrestricted tier 1", 30: "restricted tier 1", 40: "tier 2", 50: "tier 3", 60: "amount",
	})
	tiers := func(row int, label string, x Tiers) {
		t.add(row, 10, label, x.Total())
		t.add(row, 20, label+": unrestricted tier 1", x.Unrestricted)
		t.add(row, 30, label+": restricted tier 1", x.Restricted)
		t.add(row, 40, label+": tier 2", x.Tier2+x.Ancillary)
		t.add(row, 50, label+": tier 3", x.Tier3)
	}
	tier1 := func(row int, label string, x float64) {
		t.add(row, 10, label, x)
		t.add(row, 20, label+": unrestricted tier 1", x)
	}
	taxAsset := max(0, -c.deferredTax)
	others := own.ShareCapital + own.SharePremium + own.InitialFunds + c.surplus + taxAsset
	reserve := c.excess - own.OwnShares - own.Dividends - others - c.deduction()
	basic := c.available
	basic.Ancillary = 0
	forMCR := basic
	forMCR.Tier3 = 0

	tier1(10, "Ordinary share capital", own.ShareCapital)
	tier1(30, "Share premium", own.SharePremium)
	tier1(40, "Initial funds", own.InitialFunds)
	tier1(70, "Surplus funds", c.surplus)
	tier1(130, "Reconciliation reserve", reserve)
	tiers(140, "Subordinated liabilities", Tiers{Restricted: own.Restricted, Tier2: own.Tier2, Tier3: own.Tier3})
	t.add(160, 10, "Net deferred tax assets", taxAsset)
	t.add(160, 50, "Net deferred tax assets: tier 3", taxAsset)
	tier1(230, "Deductions for participations", own.Participations)
	tiers(290, "Basic own funds after deductions", basic)
	t.add(400, 10, "Ancillary own funds", own.Ancillary)
	t.add(400, 40, "Ancillary own funds: tier 2", own.Ancillary)
	tiers(500, "Available for the SCR", c.available)
	tiers(510, "Available for the MCR", forMCR)
	tiers(540, "Eligible for the SCR", c.forSCR)
	tiers(550, "Eligible for the MCR", c.forMCR)
	t.add(580, 10, "SCR", c.requirement.Total)
	t.add(600, 10, "MCR", c.minimum.MCR)
	t.addIn(risk.Rate, 620, 10, "Eligible own funds to SCR", c.ratio())
	t.addIn(risk.Rate, 640, 10, "Eligible own funds to MCR", c.mcrRatio())
	t.add(700, 60, "Excess of assets over liabilities", c.excess)
	t.add(710, 60, "Own shares", own.OwnShares)
	t.add(720, 60, "Foreseeable dividends", own.Dividends)
	t.add(730, 60, "Other basic own fund items", others)
	t.add(740, 60, "Restricted own funds of ring-fenced funds", c.deduction())
	t.add(760, 60, "Reconciliation reserve", reserve)
	if a.census.hasProducts {
		profit := a.expectedProfit(0)
		t.add(770, 60, "Expected profit in future premiums, life", profit)
		t.add(790, 60, "Expected profit in future premiums", profit)
	}
	return t
}
