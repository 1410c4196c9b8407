package scr_test

import (
	"math"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// The inputs here are model-chosen. Results with four decimals were computed from the
// law apart from this code; the others are worked out in place.
const worked = 1e-4

func wholeChain(fdb, taxLiability float64) scr.Figures {
	return scr.Figures{
		Charges: []risk.Charge{
			both("interest_up", 300, 70), both("interest_down", 220, 110), both("equity", 400, 130), both("property", 120, 40),
			both("spread", 350, 120), both("concentration", 20, 8), both("currency", 40, 15),
			both("mortality", 30, 12), both("longevity", 50, 35), both("expense", 80, 60), both("life_catastrophe", 10, 6),
			both("lapse_up", 90, 30), both("lapse_down", 60, 45), both("lapse_mass", 260, 100),
			gross("default", 25), gross("fdb", fdb),
		},
		Volumes: []scr.Volumes{{Premiums: &scr.Premiums{Life: 800, LifeBefore: 600}, LifeProvisions: 10000, UnitLinkedExpenses: 12}},
		Tax:     &scr.Tax{Rate: 0.2583, NetLiability: taxLiability},
	}
}

func TestWholeChain(t *testing.T) {
	for _, c := range []struct {
		rules                                    scr.Rules
		market, netMarket, bscr, net, adjTP, scr float64
	}{
		{scr.Current(), 940.4786, 340.8651, 1079.5514, 417.3276, -662.2238, 405.3276},
		{scr.Review2027(), 919.7826, 331.0423, 1059.8370, 408.2539, -651.5831, 396.2539},
	} {
		q := must(c.rules.Aggregate(wholeChain(900, 60)))
		market, life := find(t, q.Explain, "market"), find(t, q.Explain, "life")
		for what, pair := range map[string][2]float64{
			"market": {market.Value, c.market}, "net market": {market.Net.Value, c.netMarket},
			"life": {life.Value, 330.3029}, "net life": {life.Net.Value, 156.4321},
			"BSCR": {q.BSCR, c.bscr}, "net BSCR": {q.NetBSCR, c.net}, "operational": {q.Operational, 48},
			"AdjTP": {q.ProvisionsAdjustment, c.adjTP}, "AdjDT": {q.TaxAdjustment, -60}, "SCR": {q.Total, c.scr},
		} {
			near(t, c.rules.Name+": "+what, pair[0], pair[1], worked)
		}
		if q.Retained["interest"] != "interest_down" || q.Retained["lapse"] != "lapse_mass" || len(q.Warnings) > 0 {
			t.Errorf("retained %v, warnings %q", q.Retained, q.Warnings)
		}
	}
	q := must(scr.Current().Aggregate(wholeChain(500, 1000)))
	near(t, "capped AdjTP", q.ProvisionsAdjustment, -500, worked)
	near(t, "full AdjDT", q.TaxAdjustment, -162.0965, worked)
	near(t, "SCR", q.Total, 465.4549, worked)
	for item, share := range map[string]float64{
		"market": 896.7046, "default": 7.9361, "life": 174.9107, "interest": 148.3187, "interest_up": 0, "equity": 353.8156,
		"property": 86.9839, "spread": 294.5084, "concentration": 0.4055, "currency": 12.6725,
	} {
		near(t, "Euler share of "+item, find(t, q.Allocation, item).Value, share, worked)
	}
}

func TestTies(t *testing.T) {
	q := aggregate(scr.Current(), gross("interest_up", -1), gross("interest_down", -5), both("lapse_up", 9, 3), both("lapse_mass", 4, 3))
	if q.Retained["interest"] != "interest_down" || q.Retained["lapse"] != "lapse_up" {
		t.Errorf("retained %v: want down between two gains, and the larger gross between equal net charges", q.Retained)
	}
}

func TestEquity(t *testing.T) {
	equity := func(kind risk.Kind, purpose risk.Purpose, value float64) risk.Holding {
		return risk.Holding{Class: risk.Equity, Value: value, Security: risk.Security{Kind: kind, Purpose: purpose, Diversified: true}}
	}
	charge := func(r scr.Rules, holdings ...risk.Holding) float64 {
		return aggregate(r, must(r.AssetCharges(scr.Portfolio{Holdings: holdings, SymmetricAdjustment: new(0.02)})).Charges...).BSCR
	}
	now, later := scr.Current(), scr.Review2027()
	near(t, "all buckets", charge(now, equity(risk.ListedEquity, "", 1000), equity(risk.ListedEquity, risk.Strategic, 200),
		equity(risk.OtherEquity, "", 300), equity(risk.Infrastructure, "", 100), equity(risk.InfrastructureCorporate, "", 50)), 621.3439, worked)
	near(t, "long-term", charge(now, equity(risk.EmergingEquity, risk.LongTerm, 100)), 22, 1e-12)
	near(t, "short position", charge(now, equity(risk.QualifyingEquity, "", 100), equity(risk.ListedEquity, risk.Short, -60)), 41, 1e-12)
	programme := equity(risk.OtherEquity, risk.Programme, 100)
	near(t, "programme with no approval", charge(later, programme), 51, 1e-12)
	now.Equity.ProgrammeShock, later.Equity.ProgrammeShock = 0.3, 0.3
	near(t, "programme today", charge(now, programme), 51, 1e-12)
	near(t, "programme in 2027", charge(later, programme), 30, 1e-12)

	near(t, "symmetric adjustment", must(now.SymmetricAdjustment(112, 100)), 0.02, 1e-15)
	near(t, "its ceiling", must(now.SymmetricAdjustment(150, 100)), 0.10, 0)
	near(t, "its floor in 2027", must(later.SymmetricAdjustment(50, 100)), -0.13, 0)
}

func TestCurrencies(t *testing.T) {
	in := func(code string, value float64) risk.Holding {
		h := holding(risk.Cash, risk.Government, "", "", value)
		h.Currency = code
		return h
	}
	a := assetCharges(scr.Current(), in("USD", 100), in("USD", -20), in("GBP", -40), in("DKK", 1000), in("EUR", 500))
	q := aggregate(scr.Current(), a.Charges...)
	near(t, "currency", q.BSCR, 0.25*80+0.25*40+0.0039*1000, 1e-12)
	if q.Retained["currency_USD"] != "currency_down_USD" || q.Retained["currency_GBP"] != "currency_up_GBP" {
		t.Errorf("retained %v", q.Retained)
	}
	// A gain in one currency does not offset a loss in another.
	rates := func(item, code string, x float64) risk.Charge {
		return risk.Charge{Item: item, Currency: code, Gross: x}
	}
	q = aggregate(scr.Current(), rates("interest_up", "EUR", 10), rates("interest_up", "USD", -8), rates("interest_down", "EUR", -9), rates("interest_down", "USD", 7))
	near(t, "interest", q.BSCR, 10, 0)
}

func TestLossGivenDefault(t *testing.T) {
	const value, mitigation, collateral = 100, 40, 50
	for _, c := range []struct {
		class      risk.Class
		kind       risk.Kind
		apart      bool
		now, later float64
	}{
		{risk.Reinsurance, "", false, 60 - 25, 60 - 25},
		{risk.Reinsurance, "", true, 60 - 50, 60 - 50},
		{risk.Reinsurance, risk.Pledged, false, 108 - 9, 108 - 45},
		{risk.Derivative, risk.Cleared, false, 21.6 - 4.5, 21.6 - 4.5},
		{risk.Derivative, risk.ClearedWeakly, false, 19.2 - 4, 19.2 - 4},
		{risk.Derivative, risk.Margined, false, 108 - 22.5, 108 - 22.5},
		{risk.Derivative, risk.Bilateral, false, 126 - 45, 126 - 45},
		{risk.Derivative, risk.ClearingMember, false, 126 - 45, 21.6 - 4.5},
		{risk.Receivable, risk.CedantDeposit, false, 100, 100},
		{risk.Debt, risk.Repo, false, 0, 50},
	} {
		h := holding(c.class, c.kind, "X", risk.A, value)
		h.RiskMitigation, h.Collateral, h.CollateralApart = mitigation, collateral, c.apart
		near(t, string(c.kind), assetCharges(scr.Current(), h).Default.LossGivenDefault, c.now, 1e-12)
		near(t, string(c.kind)+" in 2027", assetCharges(scr.Review2027(), h).Default.LossGivenDefault, c.later, 1e-12)
	}
	guarantee := holding(risk.Commitment, "", "X", risk.A, -5)
	guarantee.Nominal = 100
	near(t, "guarantee given", assetCharges(scr.Current(), guarantee).Default.LossGivenDefault, 95, 0)
}

func TestLoans(t *testing.T) {
	for _, c := range []struct {
		kind                  risk.Kind
		collateral, guarantee float64
		now, later            float64
	}{
		{risk.Mortgage, 100, 5, 0.15 * 15, 0.15 * 15},
		{risk.Mortgage, 200, 20, 0, 0.15 * 0.05 * 80},
		{risk.Forborne, 30, 0, 0, 70},
		{risk.Forborne, 90, 0, 0, 36},
		{risk.Repo, 90, 0, 0.15 * 100, 0},
	} {
		h := holding(risk.Debt, c.kind, "X", risk.Unrated, 100)
		h.Collateral, h.Guarantee, h.StateProtector = c.collateral, c.guarantee, true
		near(t, string(c.kind), assetCharges(scr.Current(), h).Default.Type2, c.now, 1e-12)
		near(t, string(c.kind)+" in 2027", assetCharges(scr.Review2027(), h).Default.Type2, c.later, 1e-12)
	}
	forborne := bond(risk.Forborne, risk.Unrated, 4)
	near(t, "spread on a forborne loan", must(scr.Current().SpreadStress(forborne)), 0.12, 1e-12)
	near(t, "the same in 2027", must(scr.Review2027().SpreadStress(forborne)), 0, 0)
}

func TestPublicConcentration(t *testing.T) {
	short := holding(risk.Equity, risk.ListedEquity, "S", "", -200)
	short.Purpose = risk.Short
	for _, c := range []struct {
		holding    risk.Holding
		now, later float64
	}{
		{holding(risk.Debt, risk.OtherGovernment, "X", risk.BBB, 100), 0.21 * (100 - 12), 0.21 * (100 - 30)},
		{holding(risk.Debt, risk.OtherGovernment, "X", risk.AA, 100), 0, 0},
		{holding(risk.Debt, risk.Regional, "X", risk.Unrated, 100), 0.12 * (100 - 12), 0.12 * (100 - 30)},
		{holding(risk.Debt, risk.GuaranteedDeposit, "X", risk.BB, 100), 0, 0},
	} {
		near(t, string(c.holding.Kind), assetCharges(scr.Current(), c.holding, state(900), short).Concentration.Charge, c.now, 1e-12)
		near(t, string(c.holding.Kind)+" in 2027", assetCharges(scr.Review2027(), c.holding, state(900), short).Concentration.Charge, c.later, 1e-12)
	}
}

func TestPremiumReserve(t *testing.T) {
	business := []scr.Business{
		{Segment: risk.MotorLiability, Regions: []scr.RegionVolumes{{NextYear: 70, LastYear: 80, Existing: 10, FutureShort: 4, FutureLong: 20, Claims: 200}}},
		{Segment: risk.Fire, Regions: []scr.RegionVolumes{{NextYear: 90, Claims: 30}, {NextYear: 60, Claims: 20}}}, // 0.6² + 0.4² = 0.52
		{Segment: risk.MedicalExpense, Regions: []scr.RegionVolumes{{NextYear: 200, Claims: 40}}},
		{Segment: risk.IncomeProtection, Regions: []scr.RegionVolumes{{NextYear: 60, Claims: 90}}},
	}
	now := must(scr.Current().PremiumReserve(business))
	near(t, now[0].Item, now[0].Gross, 84.3382, worked)
	near(t, now[1].Item, now[1].Gross, 70.7113, worked)
	near(t, "2027", must(scr.Review2027().PremiumReserve(business))[0].Gross, 92.2215, worked)
	business[0].NonProportionalCover, business[1].NonProportionalCover = true, true
	near(t, "2027 with cover", must(scr.Review2027().PremiumReserve(business))[0].Gross, 84.3382, worked)

	halves := []scr.Business{{Segment: risk.NonProportionalProperty, AdverseDevelopment: 0.5, Regions: []scr.RegionVolumes{{Claims: 50}, {Claims: 50}}}}
	near(t, "no relief today", must(scr.Current().PremiumReserve(halves))[0].Gross, 3*20, 1e-12)
	near(t, "both in 2027", must(scr.Review2027().PremiumReserve(halves))[0].Gross, 3*20*0.5*0.875, 1e-12)
}

func TestCatastrophes(t *testing.T) {
	benefits := scr.Injuries{Death: 1000, PermanentDisability: 2000, YearDisability: 200, Treatment: 100} // 100 + 70 + 33 + 30
	country := scr.HealthExposure{
		Struck: 0.0005, Benefits: benefits, Crowd: 3, MeanBenefits: benefits,
		IncomeInsured: 40000, Persons: 10, CareCosts: scr.Care{Hospital: 500, Consultation: 10, Informal: 1},
	}
	health := must(scr.Current().HealthCatastrophe([]scr.HealthExposure{country, country}))
	for i, want := range []float64{math.Sqrt2 * 0.0005 * 233, math.Sqrt2 * 3 * 233, 2 * (3 + 0.4*10*7.79)} {
		near(t, health[i].Item, health[i].Gross, want, 1e-10)
	}
	q := aggregate(scr.Current(), gross("natural_windstorm", 3), gross("natural_flood", 4), gross("nonproportional_property", 7),
		gross("manmade_fire", 4), gross("other_catastrophe", 3))
	near(t, "non-life catastrophe", q.BSCR, 13, 1e-12)
	q = aggregate(scr.Current(), gross("health_medical_up", 2), gross("health_medical_down", 1), gross("health_income", 3), gross("intangible", 8))
	near(t, "disability and intangibles add up", q.BSCR, 13, 1e-12)
}

func TestRiskMargin(t *testing.T) {
	linear := make([]float64, 30)
	for year := range linear {
		linear[year] = 1000 * (1 - float64(year)/30)
	}
	margin := func(r scr.Rules, ref scr.Reference) float64 {
		if ref.Charges == nil {
			ref.Charges = []risk.Charge{gross("life", 100)}
		}
		return must(r.RiskMargin(ref, curve.Flat(0.02))).Value
	}
	now := scr.Current()
	for _, method := range []scr.MarginMethod{0, scr.ByDrivers, scr.ByBestEstimate} {
		ref := scr.Reference{Margin: scr.Margin{Method: method}, BestEstimate: linear}
		near(t, "today", margin(now, ref), 76.0354, worked)
		near(t, "in 2027", margin(scr.Review2027(), ref), 44.4380, worked)
	}
	near(t, "method 3", margin(now, scr.Reference{Margin: scr.Margin{Method: scr.ByDuration, Duration: 12}}), 0.06*12*100/1.02, 1e-12)
	near(t, "method 4", margin(now, scr.Reference{Margin: scr.Margin{Method: scr.ByPercentage, Percentage: 0.015}, BestEstimate: linear}), 15, 1e-12)

	// Mortality and lapse are independent: 3, 4 give 5 today, and 3, 0 give 3 in a year.
	near(t, "own drivers, for a negative best estimate", margin(now, scr.Reference{
		Charges: []risk.Charge{gross("mortality", 3), gross("lapse_mass", 4)}, BestEstimate: []float64{-10, -5},
		Drivers: map[string][]float64{"life": {7, 7}, "lapse": {9}},
	}), 0.06*(5/1.02+3/1.02/1.02), 1e-12)
}

func TestOwnFunds(t *testing.T) {
	forSCR, forMCR, err := scr.Current().Eligible(scr.Tiers{Unrestricted: 400, Restricted: 150, Tier2: 180, Tier3: 90}, 500, 200)
	if want := (scr.Tiers{Unrestricted: 400, Restricted: 100, Tier2: 230, Tier3: 20}); err != nil || forSCR != want || forMCR.Total() != 540 {
		t.Errorf("eligible %+v and %+v, error %v; want %+v and 540", forSCR, forMCR, err, want)
	}
	benefits := make([]float64, 19)
	for year := range benefits {
		benefits[year] = 7
	}
	near(t, "surplus funds", must(scr.Current().SurplusFunds(35, benefits, curve.Flat(0.02))), 26.8329, worked)
}

func TestCompositeMCR(t *testing.T) {
	p := scr.Provisions{Guaranteed: 1000, NonLife: []scr.Business{{Segment: risk.Credit, BestEstimate: 100, WrittenPremiums: 50}}, Floor: scr.Floor{Life: 4, NonLife: 20}}
	m := must(scr.Current().MCR(p, 100))
	near(t, "non-life", m.NonLife, 17.7+5.65, 1e-12)
	near(t, "MCR at its cap", m.MCR, 45, 1e-12)
	near(t, "notional life", m.NotionalLife, 45*37/(37+23.35), 1e-12)
	near(t, "notional non-life at its floor", m.NotionalNonLife, 20, 0)
	near(t, "non-life in 2027", must(scr.Review2027().MCR(p, 100)).NonLife, 16+8.85, 1e-12)
}

func twoFunds(mode scr.RingFencing, cantonDown, cantonDownNet float64) *scr.Requirement {
	items := []string{"interest_up", "interest_down", "equity", "property", "spread", "mortality", "longevity", "expense",
		"lapse_up", "lapse_down", "lapse_mass", "fdb", "operational", "adj_dt"}
	var charges []risk.Charge
	for fund, losses := range map[string][][2]float64{
		"general": {{30, 12}, {-10, -4}, {34, 14}, {26, 11}, {48, 22}, {2, 1}, {4, 3}, {6, 4.5}, {5, 2}, {3, 1.5}, {16, 9}, {90, 90}, {3, 3}, {-8, -8}},
		"canton":  {{-6, -1.5}, {cantonDown, cantonDownNet}, {4, 1.6}, {3.5, 1.5}, {7, 3}, {-0.4, -0.2}, {8, 6}, {1, 0.8}, {-0.5, -0.2}, {1.5, 1}, {-2, -1}, {6, 6}, {0.4, 0.4}, {0, 0}},
	} {
		for i, l := range losses {
			charges = append(charges, risk.Charge{Item: items[i], Fund: fund, Gross: l[0], Net: &l[1]})
		}
	}
	return must(scr.Current().Aggregate(scr.Figures{Charges: charges, RingFencing: mode}))
}

func TestRingFencedFunds(t *testing.T) {
	// The general fund has own funds of 105; 3 of the canton's go to shareholders.
	ratio := func(q *scr.Requirement, canton float64) float64 {
		return 100 * (105 + canton - must(q.Deduction("canton", canton, 3))) / q.Total
	}
	full, pooled, flipped := twoFunds("", 12, 7), twoFunds(scr.NotRingFenced, 12, 7), twoFunds(scr.RingFenced, 30, 18)
	for _, c := range []struct {
		tree                                   risk.Node
		figures                                scr.Components
		market, life, bscr, net, absorbed, scr float64
	}{
		{find(t, full.Explain, "fund_general"), full.Funds[0].Components, 100.2896, 21.3073, 107.6125, 48.3497, 59.2628, 43.3497},
		{find(t, full.Explain, "fund_canton"), full.Funds[1].Components, 12.8355, 8.3066, 16.9428, 9.2199, 6, 11.3428},
		{pooled.Explain, pooled.Components, 111.1497, 24.7297, 119.7504, 54.7612, 64.9892, 50.1612},
	} {
		got := []float64{find(t, c.tree, "market").Value, find(t, c.tree, "life").Value, c.figures.BSCR, c.figures.NetBSCR, -c.figures.ProvisionsAdjustment, c.figures.Total}
		for i, want := range []float64{c.market, c.life, c.bscr, c.net, c.absorbed, c.scr} {
			near(t, c.tree.Name, got[i], want, worked)
		}
	}
	near(t, "SCR", full.Total, 54.6925, worked)
	near(t, "diversified", full.Diversified.Total, 50.1612, worked)
	near(t, "simplification 1", full.Diversified.BySubModule, 52.0538, worked)
	near(t, "simplification 2", full.Diversified.ByModule, 54.0295, worked)
	near(t, "deduction", must(full.Deduction("canton", 18, 3)), 3.6572, worked)
	near(t, "flipped general", flipped.Funds[0].Total, 41.7179, worked)
	near(t, "flipped canton", flipped.Funds[1].Total, 35.9884, worked)
	for what, pair := range map[string][2]float64{
		"ring-fenced": {ratio(full, 18), 218.21}, "not ring-fenced": {ratio(pooled, 18), 245.21},
		"immaterial": {ratio(twoFunds(scr.Immaterial, 12, 7), 18), 215.31}, "small canton": {ratio(full, 10), 210.27},
		"flipped": {ratio(flipped, 18), 158.29}, "approved": {ratio(twoFunds(scr.Approved, 12, 7), 18), 100 * 119.3428 / 50.1612},
	} {
		near(t, what, pair[0], pair[1], 0.005)
	}
}
