package scr_test

import (
	"math"
	"slices"
	"testing"

	ct "github.com/solvency/solvency/internal/capital/capitaltest"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

func wantRows(t *testing.T, res *scr.Result, rows map[string]float64) {
	t.Helper()
	for row, want := range rows {
		got, _ := res.Templates[0].Value(row, "C0010")
		near(t, row, got, want, 1e-9)
	}
	excess, _ := res.Templates[0].Value("R1000", "C0010")
	near(t, "excess of assets", excess, res.Excess.Value, 1e-9)
}

// A debt of 80 dollars, of duration 5, is 70 in the accounts. No profit sharing absorbs its changes.
func TestOtherLiabilities(t *testing.T) {
	for _, r := range bothRules() {
		debt := ct.Liability(risk.FinancialDebt, 80)
		debt.Duration, debt.Currency = 5, "USD"
		m := ct.NewModel(debt)
		m.Sharing, m.Insurer.TaxRate, m.Insurer.Funds[0].BookEquity = 0.6, 0.25, 200-70
		res := assess(r, inputOf(m))
		soleWarning(t, "liability", res.Warnings, "")
		near(t, "other liabilities", res.OtherLiabilities.Value, 80, 0)
		near(t, "their node", find(t, res.Explain, "excess_of_assets", "other_liabilities").Value, 80, 0)
		near(t, "assets", res.Assets.Value, 1000, 0)
		net := 1000 - 700 - 80 - res.RiskMargin.Value
		near(t, "deferred tax", res.DeferredTax.Value, 0.25*(net-130), 1e-9)
		near(t, "own funds", res.OwnFunds.Value, net-res.DeferredTax.Value, 1e-9)
		near(t, "currency", charge(t, res, "currency_up_USD", "other_liabilities_rise").Value, 20, 1e-9)
		near(t, "currency, net", charge(t, res, "currency").Net.Value, 20, 1e-9)
		near(t, "rates down", charge(t, res, "interest").Net.Value, 80*(math.Pow(1.02/1.01, 5)-1), 1e-9)
		near(t, "its share", res.HoldingShares[1], res.BSCR.Value, 1e-9)
		wantRows(t, res, map[string]float64{"R0500": 1000, "R0810": 80, "R0880": 0, "R0420": 0})
	}
	plain := assess(scr.Current(), inputOf(ct.NewModel(ct.Shares(100, ""))))
	for _, name := range []string{"other_liabilities", "other_liabilities_rise"} {
		if _, ok := plain.Explain.Find(name); ok {
			t.Errorf("an insurer with none has the node %s", name)
		}
	}
}

func TestLiabilitiesThatTheValuerLeavesOut(t *testing.T) {
	in := inputOf(ct.NewModel(ct.Shares(100, "")))
	in.Insurer.Holdings = append(in.Insurer.Holdings, ct.Liability(risk.Payable, 30))
	res := assess(scr.Current(), in)
	soleWarning(t, "left out", res.Warnings, "other liabilities")
	wantRows(t, res, map[string]float64{"R0840": 30})
}

// Art. 81: what a canton owes is not among its restricted own funds.
func TestLiabilityOfACanton(t *testing.T) {
	deduction := func(owed float64) float64 {
		m := ct.NewModel(state(900), ct.Liability(risk.Payable, owed))
		m.Insurer.Funds = append(m.Insurer.Funds, risk.Fund{Name: "canton"})
		m.Insurer.Holdings[1].Fund, m.Insurer.Holdings[2].Fund = 1, 1
		return assess(scr.Current(), inputOf(m)).RingFenceDeduction.Value
	}
	near(t, "with none", deduction(0), 200, 1e-9)
	near(t, "with 30", deduction(30), 170, 1e-9)
}

// The rows are those of S.02.01.02.
func TestRowsOfTheBalanceSheet(t *testing.T) {
	kinds := []risk.Kind{
		risk.Contingent, risk.Provision, risk.Pension, risk.ReinsurerDeposit, risk.BankDebt, risk.Repo, risk.FinancialDebt,
		risk.InsurancePayable, risk.ReinsurancePayable, risk.Payable, risk.Subordinated, risk.OtherLiability, "",
	}
	holdings := []risk.Holding{ct.Derivative("put", 5), ct.Exposure(risk.Equity, -100, ""), ct.Derivative("swap", -8)}
	for i, kind := range kinds {
		holdings = append(holdings, ct.Liability(kind, float64(i+1)))
	}
	for _, linked := range []bool{false, true} {
		overdraft := holding(risk.Cash, "", "", "", -4)
		for _, h := range []risk.Holding{state(50), overdraft, ct.Derivative("", -2), ct.Exposure(risk.Cash, 70, "USD")} {
			h.Within, h.UnitLinked = "fund", linked
			holdings = append(holdings, h)
		}
	}
	wantRows(t, assess(scr.Current(), inputOf(ct.NewModel(holdings...))), map[string]float64{
		"R0140": 1000, "R0110": 0, "R0180": 44, "R0190": 5, "R0220": 44, "R0410": 0, "R0420": 0, "R0790": 8,
		"R0740": 1, "R0750": 2, "R0760": 3, "R0770": 4, "R0800": 5 + 6, "R0810": 7, "R0820": 8, "R0830": 9, "R0840": 10,
		"R0860": 11, "R0880": 12 + 13,
	})
}

// Art. 68, 168(5), 184(2)(c) and 188(6).
func TestDeductedParticipation(t *testing.T) {
	bank := holding(risk.Equity, risk.ListedEquity, "Bank", "", 60)
	bank.Purpose, bank.Currency = risk.Deducted, "USD"
	for _, r := range bothRules() {
		near(t, "concentration base", assetCharges(r, state(1000), bank).Concentration.Assets, 1000, 0)
		in := inputOf(ct.NewModel(bank))
		for stated, deducted := range map[float64]float64{0: 60, 60: 60, 75: 75} {
			in.OwnFunds.Participations = stated
			res := assess(r, in)
			near(t, "basic SCR", res.BSCR.Value, 0, 0)
			near(t, "own funds", res.OwnFunds.Value, res.Excess.Value-deducted, 1e-9)
			wantRows(t, res, map[string]float64{"R0090": 60, "R0110": 0})
			shown, _ := res.Templates[1].Value("R0230", "C0010")
			near(t, "S.23.01", shown, deducted, 0)
		}
		in.OwnFunds.Participations = 59
		wantFault(t, r, in, "OwnFunds.Participations")
	}
}

func TestLentSecurities(t *testing.T) {
	lent := holding(risk.Commitment, risk.Lent, "Bank", risk.A, 0)
	for _, r := range bothRules() {
		for _, lent.Nominal = range []float64{0, 20} {
			res := assess(r, inputOf(ct.NewModel(lent, ct.Shares(100, ""))))
			soleWarning(t, "lent", res.Warnings, "")
			near(t, "type 1", charge(t, res, "default").Value, oneName(lent.Nominal), 1e-9)
			wantRows(t, res, map[string]float64{"R0740": 0, "R0500": 1100})
		}
	}
	soleWarning(t, "repo", assetCharges(scr.Current(), bond(risk.Repo, risk.A, 1)).Warnings, "lending")
}

// Art. 180(2) and 187(3) spare it as they do a state.
func TestLocalAuthority(t *testing.T) {
	city := risk.Holding{Class: risk.Debt, Value: 500, Duration: 10, Security: risk.Security{Kind: risk.LocalAuthority}}
	for _, r := range bothRules() {
		res := assess(r, inputOf(ct.NewModel(city)))
		soleWarning(t, "city", res.Warnings, "")
		near(t, "basic SCR", res.BSCR.Value, charge(t, res, "interest").Value, 1e-9)
		wantRows(t, res, map[string]float64{"R0140": 1500})
	}
	city.Currency = "USD"
	soleWarning(t, "in dollars", assetCharges(scr.Current(), city).Warnings, "local_authority")
}

// Art. 84(3) and (3a): 20% of the assets, unit-linked ones aside.
func TestGroupingLimit(t *testing.T) {
	for value, word := range map[float64]string{200: "", 201: "Art. 84"} {
		grouped, linked := ct.Shares(value, ""), ct.Shares(5000, "")
		grouped.Grouped, linked.Grouped, linked.UnitLinked = true, true, true
		got := assetCharges(scr.Current(), state(800), grouped, linked,
			ct.Liability(risk.Payable, 300), ct.Exposure(risk.Equity, 900, ""))
		soleWarning(t, "grouping", got.Warnings, word)
	}
}

func dollarBook() (*ct.Model, scr.Input) {
	euros, dollars := state(100), holding(risk.Debt, risk.OtherGovernment, "USA", risk.AA, 200)
	euros.Duration, dollars.Duration, dollars.Currency = 5, 5, "USD"
	m := ct.NewModel(euros, dollars)
	m.Listed = "USD"
	in := inputOf(m)
	in.ForeignCurves = []risk.CurrencyCurve{
		{Currency: "USD", Rates: []float64{ct.ForeignRate}}, {Currency: "JPY", Rates: []float64{-0.001}},
	}
	return m, in
}

// Art. 165(1) adds up the currencies' charges in each direction. Art. 166 and 167 move 4% by +70% and -75% at
// one year, and by +26% and -29% at twenty. From 2027 it is +61% and 214 bp, then -58% and 116 bp, at one year.
func TestRatesByCurrency(t *testing.T) {
	for i, r := range bothRules() {
		m, in := dollarBook()
		res := assess(r, in)
		soleWarning(t, "listed", res.Warnings, "")
		rates := func(name string) []float64 {
			return res.Shocks[slices.Index(shockNames(res.Shocks), name)].ForeignCurves[0].Rates
		}
		up := []float64{0.04 * 1.7, 0.04*1.61 + 0.0214}[i]
		near(t, "up", rates("interest_up_USD")[0], up, 1e-12)
		near(t, "down", rates("interest_down_USD")[0], []float64{0.04 * 0.25, 0.04*0.42 - 0.0116}[i], 1e-12)
		if i == 0 {
			near(t, "up at 20 years", rates("interest_up_USD")[19], 0.04*1.26, 1e-12)
			near(t, "down at 20 years", rates("interest_down_USD")[19], 0.04*0.71, 1e-12)
		}
		home, foreign := 100*(1-math.Pow(1.02/1.03, 5)), 200*(1-math.Pow(1.04/(1+up), 5))
		near(t, "euros", charge(t, res, "interest_up_EUR").Value, home, 1e-9)
		near(t, "dollars", charge(t, res, "interest_up_USD").Value, foreign, 1e-9)
		near(t, "interest", charge(t, res, "interest").Value, home+foreign, 1e-9)
		near(t, "share of the euros", res.HoldingShares[1], find(t, res.Allocation, "interest_up_EUR").Value, 1e-9)
		near(t, "all shares", res.HoldingShares[1]+res.HoldingShares[2], res.BSCR.Value, 1e-9)
		if slices.Contains(shockNames(res.Shocks), "interest_up_JPY") {
			t.Error("the yen is run, and nothing is in yen")
		}

		// A gain in one currency does not offset a loss in another.
		m.Insurer.Holdings[2] = ct.Liability(risk.FinancialDebt, 200)
		m.Insurer.Holdings[2].Duration, m.Insurer.Holdings[2].Currency = 5, "USD"
		near(t, "up, with a debt", charge(t, assess(r, in), "interest_up").Value, home, 1e-9)
	}
}

func TestRatesByCurrencyWithOtherCharges(t *testing.T) {
	_, in := dollarBook()
	base := charge(t, assess(scr.Current(), in), "interest").Value
	in.Charges = []risk.Charge{{Item: "interest_up", Currency: "GBP", Gross: 7}}
	in.NonLife = []scr.Business{{Segment: risk.OtherMotor, BestEstimate: 50, Regions: []scr.RegionVolumes{{NextYear: 10}}}}
	in.NonLifeRunOff = []float64{50}
	res, rise := assess(scr.Current(), in), 50*(1.02/1.03-1)
	near(t, "non-life", charge(t, res, "interest_up_EUR", "nonlife_rise").Value, rise, 1e-9)
	near(t, "interest", charge(t, res, "interest").Value, base+7+rise, 1e-9)

	for _, code := range []string{"", "EUR", "USD"} {
		in.Charges[0].Currency = code
		_, err := scr.Current().Assess(t.Context(), in)
		wantError(t, err, "charge 0")
	}
}

func TestDebtWithNoCurve(t *testing.T) {
	m, in := dollarBook()
	m.Listed, in.ForeignCurves = "", nil
	soleWarning(t, "200 of 1300", assess(scr.Current(), in).Warnings, "15.4% of debt is in USD")
	m.Insurer.Holdings[2].Value = 57
	soleWarning(t, "57 of 1157", assess(scr.Current(), in).Warnings, "")

	m, in = dollarBook()
	m.Listed = ""
	soleWarning(t, "a valuer that ignores the curve", assess(scr.Current(), in).Warnings, "interest_up_USD")
}

func TestBadForeignCurves(t *testing.T) {
	for _, code := range []string{"", "EUR", "USD", "usd"} {
		_, in := dollarBook()
		in.ForeignCurves[1].Currency = code
		wantFault(t, scr.Current(), in, "ForeignCurves[].Currency", 1)
	}
	for _, rates := range [][]float64{nil, {4.2}, {0.01, math.NaN()}} {
		_, in := dollarBook()
		in.ForeignCurves[1].Rates = rates
		wantFault(t, scr.Current(), in, "ForeignCurves[].Rates", 1)
	}
}
