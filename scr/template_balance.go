package scr

import (
	"cmp"
	"slices"

	"github.com/solvency/solvency/risk"
)

// The rows of S.02.01 that everything adds up to.
const totalAssets, totalLiabilities, excessRow = 500, 900, 1000

// balanceLayout lists the rows of S.02.01, each with the total that it enters.
var balanceLayout = []struct {
	row, total int
	label      string
}{
	{30, 500, "Intangible assets"},
	{40, 500, "Deferred tax assets"},
	{50, 500, "Pension benefit surplus"},
	{60, 500, "Property held for own use"},
	{70, 500, "Investments, other than unit-linked"},
	{80, 70, "Property"},
	{90, 70, "Participations"},
	{100, 70, "Equities"},
	{110, 100, "Equities, listed"},
	{120, 100, "Equities, unlisted"},
	{130, 70, "Bonds"},
	{140, 130, "Government bonds"},
	{150, 130, "Corporate bonds"},
	{160, 130, "Structured notes"},
	{170, 130, "Collateralised securities"},
	{180, 70, "Collective investment undertakings"},
	{190, 70, "Derivatives"},
	{200, 70, "Deposits other than cash"},
	{210, 70, "Other investments"},
	{220, 500, "Assets held for unit-linked contracts"},
	{230, 500, "Loans and mortgages"},
	{240, 230, "Loans on policies"},
	{250, 230, "Loans and mortgages to individuals"},
	{260, 230, "Other loans and mortgages"},
	{270, 500, "Reinsurance recoverables"},
	{280, 270, "Recoverables, non-life and similar health"},
	{290, 280, "Recoverables, non-life"},
	{300, 280, "Recoverables, health similar to non-life"},
	{310, 270, "Recoverables, life and similar health"},
	{320, 310, "Recoverables, health similar to life"},
	{330, 310, "Recoverables, life"},
	{340, 270, "Recoverables, unit-linked"},
	{350, 500, "Deposits to cedants"},
	{360, 500, "Insurance and intermediaries receivables"},
	{370, 500, "Reinsurance receivables"},
	{380, 500, "Other receivables"},
	{390, 500, "Own shares"},
	{400, 500, "Own funds called up and not yet paid in"},
	{410, 500, "Cash"},
	{420, 500, "Other assets"},
	{totalAssets, 0, "Total assets"},
	{510, 900, "Technical provisions, non-life and similar health"},
	{520, 510, "Technical provisions, non-life"},
	{530, 520, "Calculated as a whole"},
	{540, 520, "Best estimate"},
	{550, 520, "Risk margin"},
	{560, 510, "Technical provisions, health similar to non-life"},
	{570, 560, "Calculated as a whole"},
	{580, 560, "Best estimate"},
	{590, 560, "Risk margin"},
	{600, 900, "Technical provisions, life and similar health"},
	{610, 600, "Technical provisions, health similar to life"},
	{620, 610, "Calculated as a whole"},
	{630, 610, "Best estimate"},
	{640, 610, "Risk margin"},
	{650, 600, "Technical provisions, life"},
	{660, 650, "Calculated as a whole"},
	{670, 650, "Best estimate"},
	{680, 650, "Risk margin"},
	{690, 900, "Technical provisions, unit-linked"},
	{700, 690, "Calculated as a whole"},
	{710, 690, "Best estimate"},
	{720, 690, "Risk margin"},
	{740, 900, "Contingent liabilities"},
	{750, 900, "Other provisions"},
	{760, 900, "Pension benefit obligations"},
	{770, 900, "Deposits from reinsurers"},
	{780, 900, "Deferred tax liabilities"},
	{790, 900, "Derivatives"},
	{800, 900, "Debts owed to credit institutions"},
	{810, 900, "Other financial liabilities"},
	{820, 900, "Insurance and intermediaries payables"},
	{830, 900, "Reinsurance payables"},
	{840, 900, "Other payables"},
	{850, 900, "Subordinated liabilities"},
	{860, 850, "Subordinated liabilities outside basic own funds"},
	{870, 850, "Subordinated liabilities in basic own funds"},
	{880, 900, "Other liabilities"},
	{totalLiabilities, 0, "Total liabilities"},
	{excessRow, 0, "Excess of assets over liabilities"},
}

// balanceTemplate adds up the rows that are not totals.
func balanceTemplate(rows map[int]float64) Template {
	var value func(row int) float64
	value = func(row int) float64 {
		if row == excessRow {
			return value(totalAssets) - value(totalLiabilities)
		}
		sum := rows[row]
		for _, r := range balanceLayout {
			if r.total == row {
				sum += value(r.row)
			}
		}
		return sum
	}
	t := newTemplate("S.02.01", "Balance sheet", map[int]string{10: "Solvency II value"})
	for _, r := range balanceLayout {
		t.add(r.row, 10, r.label, value(r.row))
	}
	return t
}

// balanceRows sorts a closing into the rows of S.02.01. Provisions are after the transitional deduction.
func (a *assessment) balanceRows(c *closing) map[int]float64 {
	rows, undescribed, owed := make(map[int]float64), c.assets, c.otherLiabilities
	for i := range a.in.Insurer.Holdings {
		h := &a.in.Insurer.Holdings[i]
		switch {
		case h.Notional, h.Class == risk.Reinsurance:
			continue
		case h.Class == risk.Liability:
			owed += h.Value
		default:
			undescribed -= h.Value
		}
		if row := balanceRow(h); row < totalAssets {
			rows[row] += h.Value
		} else {
			rows[row] -= h.Value
		}
	}
	if !c.negligible(undescribed) {
		rows[420] = undescribed
	}
	if !c.negligible(owed) {
		rows[880] += owed
	}
	for _, b := range a.in.NonLife {
		ceded, provisions := 290, 540
		if slices.Contains(healthSegments, b.Segment) {
			ceded, provisions = 300, 580
		}
		rows[ceded] += b.Ceded
		rows[provisions] += b.BestEstimate + b.Ceded
	}
	rows[590], rows[550] = c.margin.nonLife*c.margin.nonLifeHealth, c.margin.nonLife*(1-c.margin.nonLifeHealth)

	life, linked, health := c.lines.withProfit.plus(c.lines.otherLife), c.lines.unitLinked, c.lines.health
	offMargin, offEstimate := c.transitionalParts()
	rows[320], rows[630], rows[640] = health.recoverables, health.bestEstimate, health.margin
	rows[330], rows[670], rows[680] = life.recoverables, life.bestEstimate-offEstimate, life.margin-offMargin
	rows[340], rows[710], rows[720] = linked.recoverables, linked.bestEstimate, linked.margin

	rows[40], rows[780] = max(0, -c.deferredTax), max(0, c.deferredTax)
	rows[870] = a.in.OwnFunds.subordinated()
	return rows
}

// liabilityRows gives the row of each kind of liability. Any other is in R0880.
var liabilityRows = map[risk.Kind]int{
	risk.Contingent: 740, risk.Provision: 750, risk.Pension: 760, risk.ReinsurerDeposit: 770,
	risk.BankDebt: 800, risk.Repo: 800, risk.FinancialDebt: 810,
	risk.InsurancePayable: 820, risk.ReinsurancePayable: 830, risk.Payable: 840, risk.Subordinated: 860,
}

// balanceRow returns the row of a holding. A fund stays whole, whatever it holds or owes. A diversified line
// of equity, property or bonds is shown as a fund, and a residential mortgage as a loan to an individual.
func balanceRow(h *risk.Holding) int {
	switch {
	case h.Class == risk.Liability:
		return cmp.Or(liabilityRows[h.Kind], 880)
	case h.UnitLinked:
		return 220
	case h.Within != "":
		return 180
	case h.Class == risk.Commitment:
		return 740
	case h.Value < 0:
		return map[risk.Class]int{risk.Derivative: 790, risk.Cash: 800, risk.Equity: 880}[h.Class]
	}
	switch h.Kind {
	case risk.OwnUse:
		return 60
	case risk.PolicyLoan:
		return 240
	case risk.Mortgage, risk.RentalMortgage:
		return 250
	case risk.Loan, risk.Forborne, risk.Repo, risk.CommercialMortgage, risk.IncomeMortgage:
		return 260
	case risk.Deposit, risk.GuaranteedDeposit:
		return 200
	case risk.CedantDeposit:
		return 350
	case risk.OtherReceivable:
		return 380
	}
	switch {
	case h.Class == risk.Intangible:
		return 30
	case h.Class == risk.Derivative:
		return 190
	case h.Class == risk.Receivable:
		return 360
	case h.Class == risk.Cash:
		return 410
	case h.Purpose == risk.Strategic, h.Purpose == risk.Deducted:
		return 90
	case h.Diversified:
		return 180
	case h.Class == risk.Property:
		return 80
	case h.Kind == risk.ListedEquity, h.Kind == risk.EmergingEquity:
		return 110
	case h.Class == risk.Equity:
		return 120
	case isSecuritisation(h.Kind):
		return 170
	case isGovernment(h.Kind), h.Kind == risk.OtherGovernment, h.Kind == risk.ForeignGovernment, h.Kind == risk.Regional:
		return 140
	}
	return 150
}
