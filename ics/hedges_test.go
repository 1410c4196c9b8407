package ics_test

import (
	"math"
	"slices"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ics"
	ct "github.com/solvency/solvency/internal/capital/capitaltest"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// inputOf has a spread adjustment of 20 bp, and no dampener. The model's rates move by one point.
func inputOf(m *ct.Model) ics.Input {
	flat := curve.Flat(ct.HomeRate)
	return ics.Input{
		Insurer: m.Insurer, Valuer: m, Pricer: m, Premiums: &ics.Premiums{}, Equity: ics.EquityMarket{Developed: 1.07},
		Curves: ics.Curves{
			Basic: curve.Flat(ct.HomeRate - 0.002), Valuation: flat, MeanReversion: flat,
			Up: curve.Flat(0.03), Down: curve.Flat(0.01),
			Twist1: flat, Twist2: flat, SpreadUp: flat, SpreadDown: flat,
		},
	}
}

// unconcentrated leaves out the granularity charge, which means nothing on so few names.
func unconcentrated() ics.Rules {
	r := ics.Adopted2024()
	r.Concentration.Scale = 0
	return r
}

func closed(t *testing.T, in ics.Input) *ics.Result {
	t.Helper()
	res := must(unconcentrated().Assess(t.Context(), in))(t)
	if len(res.Warnings) > 0 {
		t.Errorf("got the warnings %q", res.Warnings)
	}
	return res
}

func ran(res *ics.Result, name string) bool {
	return slices.ContainsFunc(res.Shocks, func(s risk.Shock) bool { return s.Name == name })
}

// Shares fall by 35% (L2-226), and a put struck at 90 gains 25. Its credit equivalent is 5 + 8% · 100, at
// the 1.3% of two years and a rating of A. Profit sharing is linear, so the relief is that of a second closing.
func TestPut(t *testing.T) {
	m := ct.NewModel(ct.Shares(100, ""), ct.Derivative("put", 5), ct.Exposure(risk.Equity, -100, ""))
	without := ct.NewModel(ct.Shares(100, ""))
	m.Sharing, without.Sharing, m.Contracts[2] = 0.6, 0.6, ct.Contract{Strike: 0.9}
	res := closed(t, inputOf(m))
	near(t, "gross", node(t, res.Explain, "equity").Value, 10, 1e-9)
	near(t, "net", node(t, res.Explain, "equity").Net.Value, 4, 1e-9)
	near(t, "credit", node(t, res.Explain, "credit").Value, 0.013*13, 1e-12)
	near(t, "gain", res.Hedges[0].Gains[0].Amount, 25, 1e-9)

	other := closed(t, inputOf(without))
	relief := other.Requirement.Value - other.Operational.Value - res.Requirement.Value + res.Operational.Value
	near(t, "relief", res.Hedges[0].Relief, relief, 1e-9)
	near(t, "together", res.HedgeRelief, relief, 1e-9)
	if other.Hedges != nil || slices.ContainsFunc(other.Shocks, func(s risk.Shock) bool { return s.ProRata }) {
		t.Error("an insurer with no derivative has hedges, or a shock pro rata")
	}

	m.Insurer.Groups[0].Line, without.Insurer.Groups[0].Line = risk.OtherLife, risk.OtherLife
	if !ran(closed(t, inputOf(m)), "equity_volatility") || ran(closed(t, inputOf(without)), "equity_volatility") {
		t.Error("with no savings, volatility must run if there is an option, and only then")
	}
}

// The add-ons are those of Basel II's current exposure method, and the factors those of a rating of A.
func TestCreditEquivalent(t *testing.T) {
	for _, c := range []struct {
		class                     risk.Class
		value, term, amount, rate float64
	}{
		{risk.Derivative, -3, 1, 0, 0.006}, {risk.Derivative, 3, 5, 3 + 5, 0.021}, {risk.Derivative, -3, 10, 15, 0.032},
		{risk.Cash, 0, 0.25, 10, 0.006}, {risk.Cash, 2, 3, 52, 0.016}, {risk.Cash, 0, 6, 75, 0.023},
		{risk.Equity, 0, 1, 60, 0.006}, {risk.Equity, 0, 5.5, 100, 0.023},
	} {
		contract := ct.Derivative("contract", c.value)
		contract.MeanTerm = c.term
		p := ics.Portfolio{Currency: "EUR", Equity: ics.EquityMarket{Developed: 1.07}}
		p.Holdings = []risk.Holding{contract, ct.Exposure(c.class, -1000, "USD")}
		near(t, string(c.class), charged(t, adopted, "credit", p), c.amount*c.rate, 1e-12)
		if w := must(unconcentrated().AssetCharges(p))(t).Warnings; len(w) > 0 || p.Holdings[0].Nominal != 0 {
			t.Errorf("got the warnings %q, and the caller's nominal is %v", w, p.Holdings[0].Nominal)
		}
		p.Holdings[0].Nominal = 40
		near(t, "stated", charged(t, adopted, "credit", p), 40*c.rate, 1e-12)
	}
}

// L2-230 to L2-236: the dollar moves by 30% against assets less liabilities, with forwards.
func TestPositionInACurrency(t *testing.T) {
	debt := ct.Liability(risk.Payable, 30)
	debt.Currency = "USD"
	book := func(forward float64) *ct.Model {
		return ct.NewModel(ct.Shares(100, "USD"), debt, ct.Derivative("forward", 0), ct.Exposure(risk.Cash, forward, "USD"),
			ct.Derivative("future", 0), ct.Exposure(risk.Equity, -500, "USD"))
	}
	for forward, item := range map[float64]string{-20: "currency_long", -120: "currency_short"} {
		m := book(forward)
		res := closed(t, inputOf(m))
		near(t, item, node(t, res.Explain, item).Value, 15, 1e-9)
		near(t, "currency", node(t, res.Explain, "currency").Value, 15, 1e-9)
		near(t, "assets alone", charged(t, adopted, item, ics.Portfolio{Currency: "EUR", Holdings: m.Insurer.Holdings}), 15, 1e-9)
	}
	// Short by 1, but the forward counts for a quarter when the dollar falls.
	m := book(-71)
	m.Contracts[3] = ct.Contract{Counted: 0.25}
	near(t, "pro rata", node(t, closed(t, inputOf(m)).Explain, "currency").Value, 0.3*(70-71.0/4), 1e-9)
}

// Protection sold on a BBB name for 5 years is its debt: 4.5% of credit, and a spread of 1% that rises by 75%.
func TestCreditProtectionSold(t *testing.T) {
	sold := ct.Exposure(risk.Debt, 100, "USD")
	sold.Rating, sold.Duration, sold.Spread = risk.BBB, 5, 0.01
	p := ics.Portfolio{Currency: "EUR", Holdings: []risk.Holding{sold}}
	near(t, "credit", charged(t, adopted, "credit", p), 4.5, 1e-12)
	near(t, "market", charged(t, adopted, "market", p), 100*(1-math.Exp(-5*0.0075)), 1e-12)
	if w := must(adopted.AssetCharges(p))(t).Warnings; len(w) > 0 {
		t.Errorf("got the warnings %q", w)
	}
}

func TestOtherLiabilities(t *testing.T) {
	debt := ct.Liability(risk.FinancialDebt, 80)
	debt.Duration = 5
	m := ct.NewModel(debt)
	m.Sharing, m.Insurer.TaxRate, m.Insurer.Funds[0].BookEquity = 0.6, 0.25, 130
	res := closed(t, inputOf(m))
	near(t, "other liabilities", res.OtherLiabilities.Value, 80, 0)
	near(t, "deferred tax", res.DeferredTax.Value, 0.25*(1000-700-80-130), 1e-9)
	near(t, "own funds", res.OwnFunds.Value, 220-22.5, 1e-9)
	near(t, "interest", node(t, res.Explain, "interest").Net.Value, 80*(math.Pow(1.02/1.01, 5)-1), 1e-9)
	if _, ok := closed(t, inputOf(ct.NewModel())).Explain.Find("other_liabilities"); ok {
		t.Error("an insurer with none has a node of other liabilities")
	}
}

// The factors are those of a rating of A: public sector at 5 years, and corporate within one.
func TestLocalAuthorityLendingAndParticipation(t *testing.T) {
	city := bond(risk.A, "City", 100, 5)
	city.Kind = risk.LocalAuthority
	lent := risk.Holding{Class: risk.Commitment,
		Security: risk.Security{Kind: risk.Lent, Issuer: "Bank", Rating: risk.A, Nominal: 20}}
	bank := ct.Shares(60, "USD")
	bank.Purpose = risk.Deducted
	res := closed(t, inputOf(ct.NewModel(city, lent, bank)))
	for item, want := range map[string]float64{
		"credit_debt": 1.8, "spread": 100 * (1 - math.Exp(-5*0.75*0.012)),
		"credit_counterparty": 0.006 * 20, "equity": 21, "currency": 18,
	} {
		near(t, item, node(t, res.Explain, item).Value, want, 1e-9)
	}
	near(t, "nothing is deducted", res.OwnFunds.Value, res.Excess.Value, 0)
}

func dollarBook() ics.Input {
	dollars := bond(risk.A, "Firm", 200, 5)
	dollars.Currency = "USD"
	m := ct.NewModel(dollars, ct.Derivative("future", 0), ct.Exposure(risk.Equity, 10, ""))
	m.Listed, m.Insurer.Holdings[0].Duration = "USD", 1
	in := inputOf(m)
	rates := ics.ForeignRates{Currency: "USD", MeanReversion: []float64{0.041}, Up: []float64{0.05}, Down: []float64{0.03}}
	in.ForeignRates = []ics.ForeignRates{rates, rates}
	in.ForeignRates[1].Currency = "JPY"
	return in
}

// L2-204 to L2-215. Both currencies lose when rates rise, so the quantile is nearly that of two
// normal laws correlated at 0.75. The simulation errs by about 0.2%.
func TestRatesByCurrency(t *testing.T) {
	in := dollarBook()
	res := closed(t, in)
	fall := func(rate float64) float64 { return 200 * (1 - math.Pow(1.04/(1+rate), 5)) }
	home, foreign := 1000*(1-1.02/1.03), fall(0.05)
	near(t, "euros", node(t, res.Explain, "interest_up").Value, home, 1e-9)
	near(t, "dollars", node(t, res.Explain, "interest_up_USD").Value, foreign, 1e-9)
	near(t, "dollars down", node(t, res.Explain, "interest_down_USD").Value, fall(0.03), 1e-9)
	quantile := math.Sqrt(home*home + 1.5*home*foreign + foreign*foreign)
	near(t, "interest", node(t, res.Explain, "interest").Value, fall(0.041)+quantile, 0.006*quantile)
	near(t, "spread, with no adjustment added", node(t, res.Explain, "spread").Value, 200*(1-math.Exp(-5*0.0075)), 1e-9)
	if ran(res, "interest_up_JPY") || res.HedgeRelief >= 0 {
		t.Errorf("the yen is run, or a future bought takes %v off the requirement", res.HedgeRelief)
	}

	mentions(t, must(fieldTest.Assess(t.Context(), in))(t).Warnings, "twists of USD")
	in.Charges = []risk.Charge{{Item: "interest_up", Currency: "USD", Gross: 1}}
	mentions(t, []string{second(adopted.Assess(t.Context(), in)).Error()}, "computed here")
	in.Charges, in.ForeignRates = nil, nil
	mentions(t, must(adopted.Assess(t.Context(), in))(t).Warnings, "16.7% of debt is in USD")
}

func TestRevaluations(t *testing.T) {
	structured := ct.Derivative("structured", 10)
	structured.Nominal = 12
	m := ct.NewModel(ct.Shares(100, "USD"), structured)
	m.Sharing, m.Insurer.Groups[0].Line = 0.6, risk.OtherLife
	in := inputOf(m)
	mentions(t, must(adopted.Assess(t.Context(), in))(t).Warnings, "revaluations")
	in.Revaluations = []risk.Revaluation{
		{Holding: 2, Scenario: "equity_volatility", Change: -2}, {Holding: 2, Scenario: "property_assets", Change: -7},
		{Holding: 2, Scenario: "currency_short_USD", Change: -70}, {Holding: 2, Scenario: "interest_up_GBP", Change: -4},
	}
	res := closed(t, in)
	for item, want := range map[string][2]float64{ // profit sharing takes no part of a revaluation
		"equity": {35 + 2, 14 + 2}, "property": {7, 7}, "currency": {70 - 30, 70 - 12}, "interest": {4, 4},
	} {
		near(t, item, node(t, res.Explain, item).Value, want[0], 1e-9)
		near(t, item+", net", node(t, res.Explain, item).Net.Value, want[1], 1e-9)
	}
	near(t, "gains", float64(len(res.Hedges[0].Gains)), 4, 0)
}

func TestBadMarketInputs(t *testing.T) {
	for field, edits := range map[fault.Field][]func(*ics.Input){
		"ForeignRates[].Currency": {
			func(in *ics.Input) { in.ForeignRates[1].Currency = "USD" },
			func(in *ics.Input) { in.ForeignRates[1].Currency = "EUR" },
		},
		"ForeignRates[].MeanReversion": {func(in *ics.Input) { in.ForeignRates[1].MeanReversion = nil }},
		"ForeignRates[].Down":          {func(in *ics.Input) { in.ForeignRates[1].Down = []float64{3} }},
		"Revaluations[].Scenario": {
			func(in *ics.Input) { in.Revaluations[1].Scenario = "equity_type1" },
			func(in *ics.Input) { in.Revaluations[1].Scenario = "interest_twist_1" },
			func(in *ics.Input) { in.Revaluations[1].Scenario = "interest_up_EUR" },
		},
	} {
		for _, edit := range edits {
			in := dollarBook()
			in.Revaluations = []risk.Revaluation{{Holding: 2, Scenario: "interest_up"}, {Holding: 2, Scenario: "spread_up"}}
			edit(&in)
			err := second(adopted.Assess(t.Context(), in))
			if f := fault.Find(err); f == nil || f.Field != field || !slices.Equal(f.Index, []int{1}) {
				t.Errorf("got the error %v, want a fault of %s at 1", err, field)
			}
		}
	}
	for name, want := range map[string][2]bool{
		"equity_volatility": {true, false}, "interest_twist_2_USD": {false, true}, "currency_long_USD": {true, true},
		"currency_long": {}, "credit_unit_linked": {}, "mortgage_insurance": {}, "equity": {},
	} {
		if got := [2]bool{adopted.HasScenario(name), fieldTest.HasScenario(name)}; got != want {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}
