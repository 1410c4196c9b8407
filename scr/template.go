package scr

import (
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/risk"
)

// A Template holds the figures of a public quantitative reporting template (QRT), in the
// unit of the input and not in thousands. Its codes are those in force before 2027.
type Template struct {
	Code  string `json:"code"` // such as "S.25.01"
	Title string `json:"title"`
	Cells []Cell `json:"cells"`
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

func (t *Template) add(row, column int, label string, value float64) {
	if value == 0 {
		value = math.Abs(value) // no "-0" in a report
	}
	t.Cells = append(t.Cells, Cell{Row: fmt.Sprintf("R%04d", row), Column: fmt.Sprintf("C%04d", column), Label: label, Value: value})
}

func (a *assessment) templates(c *closing) []Template {
	return []Template{balanceTemplate(a.balanceRows(c)), ownFundsTemplate(c, a.in.OwnFunds), scrTemplate(c, a.in), mcrTemplate(c, a.rules.Minimum)}
}

func ownFundsTemplate(c *closing, own OwnFunds) Template {
	t := Template{Code: "S.23.01", Title: "Own funds"}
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
	t.add(620, 10, "Eligible own funds to SCR", c.ratio())
	t.add(640, 10, "Eligible own funds to MCR", c.mcrRatio())
	t.Cells[len(t.Cells)-2].Unit, t.Cells[len(t.Cells)-1].Unit = risk.Rate, risk.Rate
	t.add(700, 60, "Excess of assets over liabilities", c.excess)
	t.add(710, 60, "Own shares", own.OwnShares)
	t.add(720, 60, "Foreseeable dividends", own.Dividends)
	t.add(730, 60, "Other basic own fund items", others)
	t.add(740, 60, "Restricted own funds of ring-fenced funds", c.deduction())
	t.add(760, 60, "Reconciliation reserve", reserve)
	return t
}

func scrTemplate(c *closing, in *Input) Template {
	t, q := Template{Code: "S.25.01", Title: "Solvency capital requirement, standard formula"}, c.requirement
	diversification := q.BSCR - q.modules["intangible"]
	for i, m := range [][2]string{
		{"market", "Market risk"}, {"default", "Counterparty default risk"}, {"life", "Life underwriting risk"},
		{"health", "Health underwriting risk"}, {"nonlife", "Non-life underwriting risk"},
	} {
		t.add(10*(i+1), 110, m[1], q.modules[m[0]])
		diversification -= q.modules[m[0]]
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
	t.add(590, 109, "Approach based on the average tax rate (1 is yes)", 1)
	reversed := max(q.TaxAdjustment, -max(0, c.deferredTax))
	t.add(640, 130, "Loss-absorbing capacity of deferred taxes", q.TaxAdjustment)
	t.add(650, 130, "From the reversal of deferred tax liabilities", reversed)
	t.add(660, 130, "From probable future profits", q.TaxAdjustment-reversed)
	t.add(670, 130, "From carry-back, current year", 0)
	t.add(680, 130, "From carry-back, future years", 0)
	t.add(690, 130, "Maximum", -in.Insurer.TaxRate*(q.BSCR+q.Operational+q.ProvisionsAdjustment))
	return t
}

func mcrTemplate(c *closing, rules MinimumRules) Template {
	t, m, p := Template{Code: "S.28.01", Title: "Minimum capital requirement"}, c.minimum, c.provisions
	t.add(10, 10, "Linear formula, non-life", m.NonLife)
	// Non-proportional health comes before the other non-proportional lines.
	for i, segment := range slices.Concat(healthSegments[:3], nonLifeSegments[:9], healthSegments[3:], nonLifeSegments[9:]) {
		var b Business
		if j := slices.IndexFunc(p.NonLife, func(b Business) bool { return b.Segment == segment }); j >= 0 {
			b = p.NonLife[j]
		}
		t.add(10*(i+2), 20, "Net best estimate: "+string(segment), max(0, b.BestEstimate))
		t.add(10*(i+2), 30, "Net written premiums: "+string(segment), max(0, b.WrittenPremiums))
	}
	t.add(200, 40, "Linear formula, life", m.Life)
	t.add(210, 50, "With profit sharing: guaranteed benefits", max(0, p.Guaranteed))
	t.add(220, 50, "With profit sharing: future discretionary benefits", max(0, p.Discretionary))
	t.add(230, 50, "Index-linked and unit-linked", max(0, p.UnitLinked))
	t.add(240, 50, "Other life and health", max(0, p.OtherLife))
	t.add(250, 60, "Capital at risk", p.CapitalAtRisk)
	t.add(300, 70, "Linear MCR", m.Life+m.NonLife)
	t.add(310, 70, "SCR", c.requirement.Total)
	t.add(320, 70, "MCR cap", rules.Cap*c.requirement.Total)
	t.add(330, 70, "MCR floor", rules.Floor*c.requirement.Total)
	t.add(340, 70, "Combined MCR", m.Combined)
	t.add(350, 70, "Absolute floor", p.Floor.Life+p.Floor.NonLife)
	t.add(400, 70, "MCR", m.MCR)
	return t
}
