package scr_test

import (
	"slices"
	"testing"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

func wantCells(t *testing.T, res *scr.Result, want map[string]float64) {
	t.Helper()
	for name, x := range want {
		near(t, name, cell(t, res.Templates, name), x, 1e-9)
	}
}

// The toy holds 1,220 and a treaty of 30. It owes 400 + 315 + 127.5 in euros, 95 in units, 130 in non-life and 9 to
// others. Art. 169 takes 36% off infrastructure companies and 30% off projects.
func TestMarketRiskCells(t *testing.T) {
	m, in := composite()
	m.insurer.Holdings = append(m.insurer.Holdings,
		holding(risk.Equity, risk.InfrastructureCorporate, "Grid", risk.A, 10),
		holding(risk.Equity, risk.Infrastructure, "Bridge", risk.A, 20))
	in.Insurer = m.insurer
	in.Valuer = altered(m, func(b *risk.Balance) { b.Funds[0].OtherLiabilities.Value = 9 })
	wantCells(t, assess(scr.Current(), in), map[string]float64{
		"S.26.01:R0300:C0020": 1220 + 30 + 30, "S.26.01:R0300:C0030": 842.5 + 95 + 130 + 9,
		"S.26.01:R0291:C0080": 3.6, "S.26.01:R0292:C0080": 6,
	})
}

// Dollars of 200 lose 25% by a fall (Art. 188), and nothing by a rise.
func TestCurrencyCells(t *testing.T) {
	_, in := dollarBook()
	wantCells(t, assess(scr.Current(), in), map[string]float64{"S.26.01:R0610:C0080": 0, "S.26.01:R0620:C0080": 50})
}

// Cash and receivables lose their whole value on default (Art. 192). The largest name comes first.
func TestDefaultRiskCells(t *testing.T) {
	m, in := savings()
	m.insurer.Holdings = append(m.insurer.Holdings, holding(risk.Cash, "", "Bank C", risk.A, 70),
		holding(risk.Receivable, risk.Overdue, "Broker", risk.Unrated, 3),
		holding(risk.Receivable, risk.OtherReceivable, "Tenant", risk.Unrated, 8))
	in.Insurer = m.insurer
	wantCells(t, assess(scr.Current(), in), map[string]float64{
		"S.26.02:R0110:C0050": 70, "S.26.02:R0120:C0050": 40, "S.26.02:R0310:C0050": 3, "S.26.02:R0320:C0050": 8,
	})
}

func TestPremiumCells(t *testing.T) {
	_, in := savings()
	in.Premiums.LifeBefore = 55
	wantCells(t, assess(scr.Current(), in), map[string]float64{"S.26.06:R0200:C0020": 80, "S.26.06:R0230:C0020": 55})
}

// Units are worth 95, and 30 of their 100 have a floor. Other life with a surrender value costs 0.85 of its 150.
func TestProvisionCells(t *testing.T) {
	m, in := savings()
	groups := m.insurer.Groups
	groups[0].UnitSurrenderValue, groups[0].Floored, groups[1].UnitSurrenderValue = 30, true, 70
	groups[2].Line = risk.OtherLife
	m.insurer.Holdings = append(m.insurer.Holdings, holding(risk.Reinsurance, "", "Re", risk.AA, 30))
	in.Insurer = m.insurer
	res := assess(scr.Current(), in)
	wantCells(t, res, map[string]float64{
		"S.12.01:R0030:C0040": 66.5, "S.12.01:R0030:C0050": 28.5, "S.12.01:R0030:C0070": 0, "S.12.01:R0030:C0080": 127.5,
		"S.12.01:R0210:C0150": res.BestEstimate.Value + res.RiskMargin.Value - 30,
	})
}

func TestHealthAloneBearsTheWholeMargin(t *testing.T) {
	m, in := savings()
	m.sharing = 0
	for i := range m.insurer.Groups {
		m.insurer.Groups[i].Line = risk.HealthIncome
	}
	res := assess(scr.Current(), in)
	if res.RiskMargin.Value <= 0 {
		t.Fatal("the case needs a risk margin")
	}
	wantCells(t, res, map[string]float64{"S.12.01:R0100:C0210": res.RiskMargin.Value, "S.12.01:R0100:C0150": 0})
}

// Art. 252(6) shares the SCR by the linear formulas. That of fire is 9.4% of its provisions (Annex XIX).
func TestNotionalSCRCells(t *testing.T) {
	_, in := composite()
	res := assess(scr.Current(), in)
	nonLife := res.Requirement.Value * 9.4 / cell(t, res.Templates, "S.28.02:R0300:C0130")
	wantCells(t, res, map[string]float64{
		"S.28.02:R0510:C0140": nonLife, "S.28.02:R0510:C0150": res.Requirement.Value - nonLife,
	})
}

func TestDiversificationLostCell(t *testing.T) {
	m, in := savings()
	withCanton(m, &in)
	in.RingFencing = scr.NotRingFenced
	whole := assess(scr.Current(), in)
	in.RingFencing = scr.RingFenced
	res := assess(scr.Current(), in)
	if res.BSCR.Value <= whole.BSCR.Value {
		t.Fatal("the case needs funds that diversify")
	}
	wantCells(t, res, map[string]float64{"S.25.01:R0120:C0100": res.BSCR.Value - whole.BSCR.Value})
}

// Future profits justify the whole tax on the SCR's loss. It uses up the liability, then leaves an asset, of which
// 25% of 2 comes from the losses carried forward.
func TestDeferredTaxCells(t *testing.T) {
	m, in := savings()
	m.insurer.Funds[0].TaxLosses = 2
	in.FutureProfitsTax, in.Charges = 1000, []risk.Charge{gross("intangible", 300)}
	res := assess(scr.Current(), in)
	owed, tax := res.DeferredTax.Value, res.Requirement.Value/3 // 25% before tax is a third after it
	if owed <= 0 || tax < owed+1 {
		t.Fatalf("the case needs a liability, here %v, below the tax on the loss, %v", owed, tax)
	}
	wantCells(t, res, map[string]float64{
		"S.25.01:R0650:C0130": -owed, "S.25.01:R0660:C0130": owed - tax, "S.25.01:R0690:C0130": -tax,
		"S.25.01:R0630:C0110": owed, "S.25.01:R0630:C0120": 0,
		"S.25.01:R0600:C0120": tax - owed, "S.25.01:R0610:C0120": 0.5,
	})
}

// Benefits shared in a fund of protection alone are in its line, "other life", and not discretionary for the MCR.
func TestProtectionAloneHasNoDiscretionaryVolume(t *testing.T) {
	m, in := savings()
	for i := range m.insurer.Groups {
		m.insurer.Groups[i].Line = risk.OtherLife
	}
	res := assess(scr.Current(), in)
	if res.Discretionary.Value <= 0 {
		t.Fatal("the case needs discretionary benefits")
	}
	wantCells(t, res, map[string]float64{"S.28.01:R0220:C0050": 0})
}

// Art. 156: rates of persistency of 50% or less rise by 20%.
func TestIncomeShockOnPersistency(t *testing.T) {
	m, in := savings()
	m.insurer.Groups[2].Line = risk.HealthIncome
	res := assess(scr.Current(), in)
	c := res.Shocks[slices.Index(shockNames(res.Shocks), "health_income")].Policies[0]
	near(t, "rise", c.Persistency, 0.2, 0)
	near(t, "limit", c.PersistencyLimit, 0.5, 0)
}

// An insurer that steps on 1 January holds 7/16 at the end of 2025, and 6/16 a year later.
func TestALateTransitionalStaysAStepAbove(t *testing.T) {
	next := scr.Transitional{Base: 160, Year: 2025, Share: new(7.0 / 16)}.NextYear()
	near(t, "share", *next.Share, 6.0/16, 0)
}

// Operational risk is 0.45% of provisions (Art. 204), those of the first fund being after the deduction.
func TestTransitionalLowersTheFirstFundsOperationalRisk(t *testing.T) {
	m, in := savings()
	withCanton(m, &in)
	in.RingFencing, in.Premiums = scr.RingFenced, &scr.Premiums{}
	before := assess(scr.Current(), in)
	in.Transitional = scr.Transitional{Base: cell(t, before.Templates, "S.12.01:R0100:C0020") + 100, Year: 2015}
	near(t, "fall", before.Operational.Value-assess(scr.Current(), in).Operational.Value, 0.45, 1e-9)
}

// The deduction is a gain of the first fund, so the canton is still taxed at 25% on its own gain alone.
func TestTheFirstFundBearsTheTaxOnTheTransitional(t *testing.T) {
	m, in := savings()
	withCanton(m, &in)
	in.RingFencing = scr.Immaterial
	before := assess(scr.Current(), in)
	in.Transitional = scr.Transitional{Base: 160, Year: 2025}
	after := assess(scr.Current(), in)
	near(t, "restricted own funds", after.RingFenceDeduction.Value, before.RingFenceDeduction.Value, 1e-9)
}

// A foreign curve has no ultimate rate, so its longest rates take the rise of 20% (Art. 166), and no other.
func TestForeignRatesAreNotExtrapolated(t *testing.T) {
	_, in := dollarBook()
	res := assess(scr.Review2027(), in)
	rates := res.Shocks[slices.Index(shockNames(res.Shocks), "interest_up_USD")].ForeignCurves[0].Rates
	near(t, "at 100 years", rates[99], 0.04*1.2, 1e-12)
}
