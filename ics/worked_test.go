package ics_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
)

// The inputs of these cases are model-chosen. Their results were computed apart from this
// package, from the IAIS's formulas. They are no examples of the IAIS.

func TestMOCE(t *testing.T) {
	near(t, "life", must(adopted.RiskMargin(ics.Margin{Life: 1686278}))(t).Value, 678505.68, 0.01)
	near(t, "non-life", must(adopted.RiskMargin(ics.Margin{NonLife: 1}))(t).Value, 0.1495908389, 1e-10)
	base := must(fieldTest.CentralCurves(recipe()))(t).Basic
	near(t, "cost of capital", must(fieldTest.RiskMargin(ics.Margin{Projected: []float64{100, 51}, Basic: base}))(t).Value, 0.05*150, 1e-9)
}

func TestRateShifts(t *testing.T) {
	now, before := must(adopted.RateShifts(model, 20))(t), must(fieldTest.RateShifts(model, 20))(t)
	for _, c := range []struct {
		name   string
		shifts []float64
		sign   float64
		want   [4]float64
	}{
		{"mean reversion", now.MeanReversion, 1, [4]float64{9.5980, 23.6541, 22.4973, 18.8542}},
		{"level up", now.Up, 1, [4]float64{63.7851, 112.9453, 130.0329, 138.6860}},
		{"level down", now.Down, -1, [4]float64{63.7851, 112.9453, 130.0329, 138.6860}},
		{"level of 2019", before.Up, 1, [4]float64{68.5426, 125.3846, 136.9878, 138.7376}},
		{"twist 1", before.Twist1, 1, [4]float64{-4.6889, -20.7369, -1.0624, 21.6776}},
		{"twist 2", before.Twist2, -1, [4]float64{-4.6889, -20.7369, -1.0624, 21.6776}},
	} {
		for i, year := range []int{1, 5, 10, 20} {
			near(t, fmt.Sprint(c.name, " at ", year), 1e4*c.shifts[year-1], c.sign*c.want[i], 0.0001)
		}
	}
	near(t, "sum of a twist", floats.Sum(before.Twist1), 0, 1e-15)
	if now.Twist1 != nil {
		t.Error("the adopted standard has a twist")
	}
}

func TestRateQuantile(t *testing.T) {
	type losses = ics.RateLosses
	for _, c := range []struct {
		currencies      []losses
		want, tolerance float64
	}{
		{[]losses{{Up: 100, Down: -80}}, 100, 0},
		{[]losses{{Up: 100, Down: 100}}, 108.976, 0.001},
		{[]losses{{Up: 100, Down: 60}}, 100.024, 0.001},
		{[]losses{{Up: 100, Down: -100}, {Up: 50, Down: -50}}, 141.421, 0.006 * 141.421},
		{[]losses{{Up: 100, Down: -80}, {Up: -50, Down: 70}}, 71.675, 0.006 * 71.675},
		// Gains count: that of mean reversion, and those of both levels, where P(|X| < 0.00626662) = 0.005.
		{[]losses{{MeanReversion: -30, Up: 100, Down: -80}}, 70, 0},
		{[]losses{{MeanReversion: 10, Up: -100, Down: -100}}, 10 - 100*0.00626662/2.5758293, 1e-6},
		{[]losses{{MeanReversion: -130, Up: 100}}, 0, 0},
	} {
		got := must(adopted.InterestCharge(c.currencies...))(t)
		near(t, fmt.Sprint(c.currencies), got.Value, c.want, c.tolerance)
		if simulated := len(c.currencies) > 1; simulated != (got.StdErr > 0) || simulated && math.Abs(got.Value-c.want) > 3*got.StdErr {
			t.Errorf("%v: got %v, want %v within three standard errors", c.currencies, got, c.want)
		}
	}
}

func TestSpreadStress(t *testing.T) {
	for _, c := range [][3]float64{{20, 60, 5}, {100, 175, 25}, {300, 450, 75}, {-40, 0, -70}} {
		h := bond(risk.A, "a", 1, 1)
		h.Spread = c[0] / 1e4
		for _, charge := range must(adopted.AssetCharges(ics.Portfolio{Holdings: []risk.Holding{h}}))(t).Charges {
			if want, ok := map[string]float64{"spread_up": c[1], "spread_down": c[2]}[charge.Item]; ok {
				near(t, fmt.Sprint(charge.Item, c[0]), c[0]-1e4*math.Log1p(-charge.Gross), want, 1e-9)
				c[1+map[string]int{"spread_down": 1}[charge.Item]] = math.NaN()
			}
		}
		if !math.IsNaN(c[1]) || !math.IsNaN(c[2]) {
			t.Errorf("a scenario is missing at %v bp", c[0])
		}
	}
	state := bond(risk.AA, "state", 100, 10)
	state.Kind = risk.Government
	near(t, "government", charged(t, adopted, "requirement", ics.Portfolio{Holdings: []risk.Holding{state}}), 0, 0)
}

func TestEquity(t *testing.T) {
	hybrid := bond(risk.BBB, "h", 150, 5)
	hybrid.Kind = risk.Hybrid
	p := ics.Portfolio{Equity: ics.EquityMarket{Developed: 1.15, Other: 1.15, Emerging: 0.9}, Holdings: []risk.Holding{
		equity(risk.ListedEquity, "a", 1000), equity(risk.OtherEquity, "b", 400), equity(risk.EmergingEquity, "c", 300),
		equity(risk.Infrastructure, "d", 200), equity(risk.EmergingInfrastructure, "e", 100), hybrid,
	}}
	for item, want := range map[string]float64{
		"equity_developed": 444, "equity_emerging": 148.2835, "equity_hybrid": 16.5, "equity_other": 212, "equity": 758.2956, "credit": 0, "spread": 0,
	} {
		near(t, item, charged(t, adopted, item, p), want, 0.0001)
	}
	level := risk.Charge{Item: "equity_developed", Gross: 100}
	near(t, "a gain on volatility", aggregated(t, adopted, "equity", level, risk.Charge{Item: "equity_volatility", Gross: -30}), 70, 1e-12)
	near(t, "a larger one", aggregated(t, adopted, "equity", level, risk.Charge{Item: "equity_volatility", Gross: -130}), 0, 0)

	p.Equity, p.Holdings = ics.EquityMarket{}, p.Holdings[:1]
	near(t, "no index", charged(t, adopted, "equity", p), 450, 1e-9)
	mentions(t, must(adopted.AssetCharges(p))(t).Warnings, "developed equity index is not given")
}

func TestCurrency(t *testing.T) {
	charges := must(adopted.CurrencyCharges("EUR", []ics.Position{{Currency: "USD", Net: 1000}, {Currency: "GBP", Net: 400}, {Currency: "JPY", Net: -800}, {Currency: "CHF", Net: -200}}))(t)
	for item, want := range map[string]float64{"currency_long": 360.5551, "currency_short": 301.9934, "currency": 360.5551} {
		near(t, item, aggregated(t, adopted, item, charges...), want, 0.0001)
	}
	near(t, "summed in 2019", aggregated(t, fieldTest, "currency", charges...), 300+100+280+40, 1e-9)
	for _, c := range []struct {
		position ics.Position
		want     float64
	}{
		{ics.Position{Currency: "USD", Net: 1000, LocalRequirement: 500, Liabilities: 2000}, 0.3 * 800},
		{ics.Position{Currency: "USD", Net: 100, LocalRequirement: 150, Liabilities: 2000}, 0},
		{ics.Position{Currency: "USD", Net: -1000, LocalRequirement: 500, Liabilities: 2000}, 300},
		{ics.Position{Currency: "XOF", Net: 100}, 60},
	} {
		near(t, fmt.Sprint(c.position), must(adopted.CurrencyCharges("EUR", []ics.Position{c.position}))(t)[0].Gross, c.want, 1e-9)
	}
}

func TestConcentration(t *testing.T) {
	p := ics.Portfolio{Equity: ics.EquityMarket{Developed: 1.07}}
	for _, value := range []float64{120, 110, 100} {
		p.Holdings = append(p.Holdings, equity(risk.ListedEquity, fmt.Sprint("share", value), value))
	}
	for i, value := range []float64{90, 80, 70, 60, 50, 40, 30, 20, 20} {
		p.Holdings = append(p.Holdings, bond(risk.AA, fmt.Sprint("bond", i), value, 8.5)) // a factor of 2%
	}
	near(t, "T = 20", charged(t, adopted, "concentration", p), 76.5952, 0.0001)
	p.ConcentrationThreshold = new(25.0)
	near(t, "T = 25", charged(t, adopted, "concentration", p), 76.6193, 0.0001)

	// With ten groups or fewer T is 0. A building counts above 3% of the 1,000 invested.
	state := bond(risk.AA, "state", 800, 5)
	state.Kind = risk.Government
	p = ics.Portfolio{Holdings: []risk.Holding{state, bond(risk.A, "a", 100, 5), {Class: risk.Property, Value: 100, Security: risk.Security{Issuer: "tower"}}}}
	near(t, "few groups", charged(t, adopted, "concentration", p), 0.71656*100+0.25*70, 1e-9)
}

func TestNonLife(t *testing.T) {
	business := []ics.Business{
		{Segment: risk.MedicalExpense, LastYear: 1000, NextYear: 900, Claims: 400}, {Segment: risk.IncomeProtection, NextYear: 500, Claims: 800},
		{Segment: risk.MotorLiability, LastYear: 600, Claims: 900}, {Segment: risk.Credit, LastYear: 100, Claims: 10},
	}
	charges := must(adopted.PremiumReserve(business))(t)
	near(t, "non-life", aggregated(t, adopted, "nonlife", charges...), 537.6682, 0.0001)
	near(t, "credit insurance", aggregated(t, adopted, "credit", charges...), 35+5, 1e-9)

	rules := ics.Adopted2024()
	rules.NonLife.Segments[risk.Japan] = map[risk.Segment]ics.SegmentFactors{risk.Fire: {Category: ics.PropertyLike, Premium: 0.2}, "home_loans": {Category: ics.MortgageLike, Premium: 0.1}}
	charges = must(rules.PremiumReserve([]ics.Business{{Segment: risk.Assistance, LastYear: 200}, {Segment: risk.Fire, Region: risk.Japan, LastYear: 200}, {Segment: "home_loans", Region: risk.Japan, LastYear: 70}}))(t)
	near(t, "two regions", aggregated(t, rules, "nonlife", charges...), math.Sqrt(30*30+40*40+2*0.25*30*40), 1e-9)
	near(t, "mortgage insurance", aggregated(t, rules, "property", charges...), 7, 1e-9)
}

func TestCatastrophe(t *testing.T) {
	blast := must(adopted.Terrorism(ics.Blast{Property: [3]float64{10, 20, 50}, Death: [2]float64{100, 1000}, Disability: [2]float64{25, 50}}))(t)
	near(t, "terrorism", blast.Gross, 10+5+5+15+15+5+5, 1e-9)
	near(t, "independent parts", aggregated(t, adopted, "catastrophe", blast, risk.Charge{Item: "natural", Gross: 80}), 100, 1e-9)
}

func modules() ics.Figures {
	return ics.Figures{
		Charges: []risk.Charge{{Item: "life", Gross: 400}, {Item: "nonlife", Gross: 100}, {Item: "catastrophe", Gross: 50},
			{Item: "market", Gross: 900}, {Item: "credit", Gross: 200}, {Item: "tax_rate", Gross: 0.25}},
		Volumes: &ics.Volumes{Premiums: ics.Premiums{Life: 1500, LifeBefore: 1000}, LifeProvisions: 20000, UnitLinkedProvisions: 5000},
	}
}

func TestTotal(t *testing.T) {
	q := must(adopted.Aggregate(modules()))(t)
	near(t, "diversified", q.Diversified, 1194.7803, 0.0001)
	near(t, "operational", q.Operational, 122, 1e-9)
	near(t, "requirement", q.Total.Value, 1053.4243, 0.0001)
	for _, c := range []struct {
		mutual                bool
		limited, tier2, ratio float64
	}{{false, 135.3424, 514.6576, 2.040963}, {true, 200, 432.0546, 2.023928}} {
		tiers := must(adopted.Eligible(1500, ics.OwnFunds{Mutual: c.mutual, Limited: 200, LossAbsorbing: 30, Tier2: 450}, q.Total.Value))(t)
		near(t, "tier 1 limited", tiers.Limited, c.limited, 0.0001)
		near(t, "tier 2", tiers.Tier2, c.tier2, 0.0001)
		near(t, "ratio", tiers.Total()/q.Total.Value, c.ratio, 1e-6)
	}
	near(t, "no tax effect in 2019", must(fieldTest.Aggregate(modules()))(t).Total.Value, 1194.7803+80+12+22.5, 0.0001)

	nonLife := ics.Figures{Charges: []risk.Charge{{Item: "non_insurance", Gross: 7}}, Volumes: &ics.Volumes{Premiums: ics.Premiums{NonLife: 1000, NonLifeBefore: 500}, NonLifeProvisions: 2000}}
	near(t, "non-life operational", must(adopted.Aggregate(nonLife))(t).Total.Value, 55+11+7, 1e-9)
}

func TestDeductionsAndBasket(t *testing.T) {
	o := ics.OwnFunds{Intangibles: 100, Software: 50, Pension: 40, TaxAssets: 60, Encumbered: 10, Deductions: 5, Tier2Deductions: 3, NonPaidUp: 500,
		Minorities: []ics.Minority{{Interest: 70, Share: 0.25, Liabilities: 0.2}}}
	tiers := must(adopted.Eligible(2000, o, 1000))(t)
	near(t, "tier 1", tiers.Unlimited, 2000-215-20, 1e-9)
	near(t, "tier 2", tiers.Tier2, 10+(20+60+5)-3, 1e-9)
	o.Mutual = true
	near(t, "capped basket and non-paid-up items", must(adopted.Eligible(2000, o, 400))(t).Tier2, 10+60-3+40, 1e-9)
}

func TestDiscretionaryBenefitsCapManagementActions(t *testing.T) {
	market := risk.Charge{Item: "market", Gross: 100, Net: new(40.0)}
	for fdb, want := range map[float64]float64{0: 100, 25: 75, 80: 40} {
		near(t, fmt.Sprint("fdb ", fdb), aggregated(t, adopted, "requirement", market, risk.Charge{Item: "fdb", Gross: fdb}), want, 1e-12)
	}
	mentions(t, must(adopted.Aggregate(ics.Figures{Charges: []risk.Charge{market}}))(t).Warnings, "without fdb")
}

func TestTaxLimit(t *testing.T) {
	entities := []ics.Entity{{TaxRate: 0.3, Earnings: 100, CarryBack: 20, Liabilities: 1}, {TaxRate: 0.2, Earnings: 100, CarryBack: 500, Liabilities: 1}, {TaxRate: 0.9, Earnings: -50}}
	near(t, "effective rate", must(ics.EffectiveTaxRate(entities))(t), 0.25, 1e-15)
	for want, limit := range map[float64]ics.TaxLimit{
		0:                 {NetLiability: -10},
		0.85 * (20 + 125): {Entities: entities, Earnings: 400, LossProjected: true},
		50 + 30:           {Earnings: 400, NetLiability: 30},
		200 - 150:         {Earnings: 1600, NetLiability: -900},
		200:               {NetLiability: 900},
	} {
		q := must(adopted.Aggregate(ics.Figures{Charges: []risk.Charge{{Item: "life", Gross: 1000}, {Item: "tax_rate", Gross: 0.25}}, TaxLimit: &limit}))(t)
		near(t, fmt.Sprint(limit), -q.TaxEffect, want, 1e-9)
	}
}

// Only the direction that loses more enters the matrix, with its own row.
func TestMarketMatrix(t *testing.T) {
	for _, c := range []struct{ up, down, correlation float64 }{{40, 30, 0.75}, {30, 40, 0}, {40, 40, 0.75}, {-5, 40, 0}} {
		got := aggregated(t, adopted, "market", risk.Charge{Item: "equity", Gross: 30}, risk.Charge{Item: "spread_up", Gross: c.up}, risk.Charge{Item: "spread_down", Gross: c.down})
		near(t, fmt.Sprint(c), got, math.Sqrt(900+1600+2*c.correlation*1200), 1e-12)
	}
}

// The factors are those of the Level 2 text.
func TestCreditFactors(t *testing.T) {
	type security = risk.Security
	for _, c := range []struct {
		class risk.Class
		security
		term, percent float64
	}{
		{risk.Debt, security{Rating: risk.A}, 1, 0.6}, {risk.Debt, security{Rating: risk.A}, 1.01, 1.3},
		{risk.Debt, security{Rating: risk.AAA}, 40, 2.5}, {risk.Debt, security{Rating: risk.BBB}, 0, 6},
		{risk.Debt, security{Rating: risk.B}, 0.5, 8.9}, {risk.Debt, security{Rating: risk.Defaulted}, 3, 35}, {risk.Debt, security{}, 2.5, 11.8},
		{risk.Debt, security{Kind: risk.Regional, Rating: risk.CCC}, 1.5, 24.7}, {risk.Debt, security{Kind: risk.Regional, Rating: risk.Unrated}, 1.5, 5.1},
		{risk.Debt, security{Kind: risk.Infrastructure, Rating: risk.Unrated}, 1.5, 8}, {risk.Debt, security{Kind: risk.Infrastructure, Rating: risk.BB}, 1.5, 7.1},
		{risk.Debt, security{Kind: risk.STSSenior, Rating: risk.BB}, 1.5, 21.3}, {risk.Debt, security{Kind: risk.STSJunior, Rating: risk.B}, 1.5, 100},
		{risk.Debt, security{Kind: risk.Resecuritisation, Rating: risk.BBB}, 1.5, 6}, {risk.Debt, security{Kind: risk.Resecuritisation}, 1.5, 100},
		{risk.Debt, security{Kind: risk.PolicyLoan}, 5, 0}, {risk.Debt, security{Kind: risk.Forborne}, 5, 35},
		{risk.Debt, security{Kind: risk.Deposit, Rating: risk.A}, 0.2, 0.4}, {risk.Debt, security{Kind: risk.Deposit, Rating: risk.A}, 0.5, 0.6},
		{risk.Cash, security{}, 0, 0.4}, {risk.Cash, security{Kind: risk.Government}, 0, 0},
		{risk.Receivable, security{Kind: risk.Overdue}, 0, 35}, {risk.Cash, security{Rating: risk.Defaulted}, 0, 35}, {risk.Receivable, security{}, 0, 8},
		{risk.Reinsurance, security{Rating: risk.A, RiskMitigation: 100}, 1, 1.2}, {risk.Derivative, security{Rating: risk.A, Nominal: 300}, 1, 1.8},
		{risk.Debt, security{Rating: risk.BB, Guarantee: 50, Protector: risk.AA}, 1, 1.9}, {risk.Debt, security{Rating: risk.BB, Collateral: 50}, 1, 3.6},
		{risk.Debt, security{Kind: risk.Mortgage, Collateral: 125}, 9, 2.1}, {risk.Debt, security{Kind: risk.Mortgage}, 9, 4.5},
		{risk.Debt, security{Kind: risk.RentalMortgage, Collateral: 140}, 9, 5.4},
		{risk.Debt, security{Kind: risk.CommercialMortgage, Collateral: 200, Rating: risk.BB}, 9, 3.6}, {risk.Debt, security{Kind: risk.CommercialMortgage, Collateral: 150, Rating: risk.BB}, 9, 9.8},
		{risk.Debt, security{Kind: risk.IncomeMortgage}, 9, 8}, {risk.Debt, security{Kind: risk.IncomeMortgage, Collateral: 125}, 9, 7.8},
		{risk.Debt, security{Kind: risk.IncomeMortgage, Collateral: 90, DebtCover: 0.9}, 9, 23.5}, {risk.Debt, security{Kind: risk.IncomeMortgage, Collateral: 125, DebtCover: 1.6}, 9, 6},
	} {
		p := ics.Portfolio{Holdings: []risk.Holding{{Class: c.class, Security: c.security, Value: 100, MeanTerm: c.term}}}
		near(t, fmt.Sprint(c), charged(t, adopted, "credit", p), c.percent, 1e-12)
	}
	p := ics.Portfolio{Holdings: []risk.Holding{bond(risk.A, "Same", 100, 0.5), bond(risk.A, "same", 100, 8.5)}}
	near(t, "maturity by group", charged(t, adopted, "credit", p), 2*2.1, 1e-12)
}
