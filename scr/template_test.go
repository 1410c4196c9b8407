package scr_test

import (
	"fmt"
	"testing"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// The rows are those of S.02.01.02, as insurers publish it.
func TestBalanceSheetRows(t *testing.T) {
	_, in := savings()
	before := assess(scr.Current(), in).Templates[0]
	for _, c := range []struct {
		class risk.Class
		kind  risk.Kind
		row   string
	}{
		{risk.Debt, risk.PolicyLoan, "R0240"}, {risk.Debt, risk.Mortgage, "R0250"}, {risk.Debt, risk.RentalMortgage, "R0250"},
		{risk.Debt, risk.CommercialMortgage, "R0260"}, {risk.Debt, risk.IncomeMortgage, "R0260"},
		{risk.Debt, risk.Loan, "R0260"}, {risk.Debt, risk.Forborne, "R0260"}, {risk.Debt, risk.Deposit, "R0200"},
		{risk.Debt, risk.Regional, "R0140"}, {risk.Debt, risk.Covered, "R0150"}, {risk.Debt, risk.STSSenior, "R0170"},
		{risk.Receivable, risk.CedantDeposit, "R0350"}, {risk.Receivable, risk.Overdue, "R0360"},
		{risk.Receivable, risk.OtherReceivable, "R0380"}, {risk.Cash, risk.Government, "R0410"},
		{risk.Equity, risk.EmergingEquity, "R0110"}, {risk.Equity, risk.OtherEquity, "R0120"},
		{risk.Property, risk.OwnUse, "R0060"}, {risk.Derivative, risk.Cleared, "R0190"}, {risk.Intangible, "", "R0030"},
	} {
		m, in := savings()
		m.insurer.Holdings = append(m.insurer.Holdings, holding(c.class, c.kind, "X", risk.A, 7))
		in.Insurer = m.insurer
		was, _ := before.Value(c.row, "C0010")
		is, _ := assess(scr.Current(), in).Templates[0].Value(c.row, "C0010")
		near(t, fmt.Sprint(c), is-was, 7, 1e-9)
	}
}

func TestUnitLinkedRecoverablesRow(t *testing.T) {
	m, in := savings()
	treaty := holding(risk.Reinsurance, "", "Re", risk.A, 7)
	treaty.UnitLinked = true
	in.Insurer.Holdings = append(in.Insurer.Holdings, treaty)
	in.Valuer = altered(m, func(b *risk.Balance) { b.Funds[0].Recoverables.Value = 7 })
	sheet := assess(scr.Current(), in).Templates[0]
	for row, want := range map[string]float64{"R0270": 7, "R0330": 0, "R0340": 7} {
		got, _ := sheet.Value(row, "C0010")
		near(t, row, got, want, 1e-12)
	}
}

// R0440 of S.25.01 is what the notional SCRs have above the SCR, under Art. 304 of the Directive alone.
func TestDiversificationBetweenFundsRow(t *testing.T) {
	for _, mode := range []scr.RingFencing{scr.NotRingFenced, scr.Immaterial, scr.RingFenced, scr.Approved} {
		m, in := savings()
		withCanton(m, &in)
		in.RingFencing = mode
		res := assess(scr.Current(), in)
		var want float64
		if mode == scr.Approved {
			if want = res.Funds[0].NotionalSCR.Value + res.Funds[1].NotionalSCR.Value - res.Requirement.Value; want <= 0 {
				t.Fatalf("the funds diversify by %v", want)
			}
		}
		got, _ := res.Templates[2].Value("R0440", "C0100")
		near(t, string(mode), got, want, 1e-9)
	}
}
