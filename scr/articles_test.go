package scr_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// The percentages are those of Annexes II, XIV and XIX. The deviation of premiums is
// lowered by a fifth in the three segments that non-proportional reinsurance covers.
func TestEverySegment(t *testing.T) {
	for segment, want := range map[risk.Segment]struct{ premium, reserve, alpha, beta float64 }{
		risk.MotorLiability:          {10 * 0.8, 9, 8.5, 9.4},
		risk.OtherMotor:              {8, 8, 7.5, 7.5},
		risk.Marine:                  {15, 11, 10.3, 14},
		risk.Fire:                    {8 * 0.8, 10, 9.4, 7.5},
		risk.GeneralLiability:        {14 * 0.8, 11, 10.3, 13.1},
		risk.Credit:                  {19, 17.2, 17.7, 11.3},
		risk.LegalExpenses:           {8.3, 5.5, 11.3, 6.6},
		risk.Assistance:              {6.4, 22, 18.6, 8.5},
		risk.Miscellaneous:           {13, 20, 18.6, 12.2},
		risk.NonProportionalCasualty: {17, 20, 18.6, 15.9},
		risk.NonProportionalMarine:   {17, 20, 18.6, 15.9},
		risk.NonProportionalProperty: {17, 20, 18.6, 15.9},
		risk.MedicalExpense:          {5, 5.7, 4.7, 4.7},
		risk.IncomeProtection:        {8.5, 14, 13.1, 8.5},
		risk.WorkersCompensation:     {9.6, 11, 10.7, 7.5},
		risk.NonProportionalHealth:   {17, 17, 18.6, 15.9},
	} {
		deviation := func(v scr.RegionVolumes) float64 {
			return must(scr.Current().PremiumReserve([]scr.Business{{Segment: segment, Regions: []scr.RegionVolumes{v}}}))[0].Gross / 3
		}
		near(t, string(segment)+", premiums", deviation(scr.RegionVolumes{NextYear: 100}), want.premium, 1e-12)
		near(t, string(segment)+", reserves", deviation(scr.RegionVolumes{Claims: 100}), want.reserve, 1e-12)
		near(t, string(segment)+", alpha", linear(scr.Current(), scr.Business{Segment: segment, BestEstimate: 100}), want.alpha, 1e-12)
		near(t, string(segment)+", beta", linear(scr.Current(), scr.Business{Segment: segment, WrittenPremiums: 100}), want.beta, 1e-12)
	}
}

// The percentages are those of Implementing Regulation (EU) 2015/2017.
func TestPeggedCurrencies(t *testing.T) {
	for code, want := range map[string]float64{"DKK": 0.39, "BGN": 1.81, "XOF": 2.18, "XAF": 1.96, "KMF": 2} {
		h := holding(risk.Cash, risk.Government, "", "", 100)
		h.Currency = code
		near(t, code, aggregate(scr.Current(), assetCharges(scr.Current(), h).Charges...).BSCR, want, 1e-12)
	}
}

// Art. 204: 3% of premiums and of their growth beyond 20%, or 3% of provisions.
func TestNonLifeOperationalRisk(t *testing.T) {
	charge := func(provisions float64) float64 {
		v := scr.Volumes{Premiums: &scr.Premiums{NonLife: 150, NonLifeBefore: 100}, NonLifeProvisions: provisions}
		return must(scr.Current().Aggregate(scr.Figures{Charges: []risk.Charge{gross("nonlife", 1000)}, Volumes: []scr.Volumes{v}})).Operational
	}
	near(t, "on premiums", charge(100), 0.03*(150+30), 1e-12)
	near(t, "on provisions", charge(500), 0.03*500, 1e-12)
}

// The changes are those of Art. 137 to 143 and 152 to 159, whether or not a model reads them all.
func TestPolicyShocksAsSent(t *testing.T) {
	m, in := savings()
	m.insurer.Groups[0].Disability, m.insurer.Groups[2].Line = true, risk.HealthMedical
	in.Insurer = m.insurer
	sent := assess(scr.Current(), in).Shocks
	for item, want := range map[string]risk.PolicyChange{
		"mortality":           {Mortality: 0.15},
		"longevity":           {Mortality: -0.20},
		"disability":          {Inception: []float64{0.35, 0.25}, Recovery: -0.20},
		"expense":             {Expense: 0.10, Commission: 0.10, ExpenseInflation: []float64{0.01}},
		"lapse_up":            {Lapse: 0.5},
		"lapse_down":          {Lapse: -0.5, LapseFallLimit: 0.20},
		"lapse_mass":          {MassLapse: 0.40},
		"life_catastrophe":    {ExtraDeaths: 0.0015},
		"health_medical_up":   {MedicalCosts: 0.05, MedicalInflation: 0.01},
		"health_medical_down": {MedicalCosts: -0.05, MedicalInflation: -0.01},
	} {
		i := slices.Index(shockNames(sent), item)
		if i < 0 {
			t.Fatalf("no shock %s in %v", item, shockNames(sent))
		}
		got := sent[i].Policies[0]
		got.All, got.Groups = false, nil
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", item, diff)
		}
	}
}

// What non-life business cedes does not lower the life provisions of Art. 251.
func TestLifeMinimumOfAComposite(t *testing.T) {
	_, in := composite()
	const guaranteed = 0.8*500 + 1.05*300 + 0.85*150
	near(t, "on guaranteed benefits", find(t, assess(scr.Current(), in).ExplainMCR, "on_guaranteed").Value, 0.037*guaranteed, 1e-9)
}

// Twin funds bear the same risk margin and deferred tax, so each has half of the own funds.
func TestTwinFundsShareTheMarginAndTheTax(t *testing.T) {
	m, in := savings()
	twin := m.insurer.Funds[0]
	twin.Name = "canton"
	m.insurer.Funds, m.cost = append(m.insurer.Funds, twin), slices.Repeat(m.cost, 2)
	for _, h := range m.insurer.Holdings {
		h.Fund = 1
		m.insurer.Holdings = append(m.insurer.Holdings, h)
	}
	for _, g := range m.insurer.Groups {
		g.Fund = 1
		m.insurer.Groups = append(m.insurer.Groups, g)
	}
	in.Insurer, in.RingFencing = m.insurer, scr.Immaterial
	res := assess(scr.Current(), in)
	if min(res.RiskMargin.Value, res.DeferredTax.Value) <= 0 {
		t.Fatalf("risk margin %v and deferred tax %v, want some of each", res.RiskMargin, res.DeferredTax)
	}
	near(t, "deduction", res.RingFenceDeduction.Value, res.Excess.Value/2, 1e-9)
}

// The percentages are those of Annex XIX as amended for 2027.
func TestMinimumFactorsOfTheReview(t *testing.T) {
	for segment, want := range map[risk.Segment][2]float64{
		risk.MedicalExpense: {5.4, 4.7}, risk.IncomeProtection: {13.1, 8}, risk.WorkersCompensation: {10.3, 9},
		risk.Credit: {16, 17.7}, risk.LegalExpenses: {5.2, 7.8}, risk.Assistance: {20.3, 6}, risk.NonProportionalHealth: {15.9, 15.9},
	} {
		near(t, string(segment)+", alpha", linear(scr.Review2027(), scr.Business{Segment: segment, BestEstimate: 100}), want[0], 1e-12)
		near(t, string(segment)+", beta", linear(scr.Review2027(), scr.Business{Segment: segment, WrittenPremiums: 100}), want[1], 1e-12)
	}
}

// linear returns the linear MCR of one segment.
func linear(r scr.Rules, b scr.Business) float64 {
	return must(r.MCR(scr.Provisions{NonLife: []scr.Business{b}}, 0)).NonLife
}

// Art. 203.
func TestIntangibleAssets(t *testing.T) {
	a := assetCharges(scr.Current(), holding(risk.Intangible, "", "", "", 100))
	near(t, "basic SCR", aggregate(scr.Current(), a.Charges...).BSCR, 80, 1e-12)
}

// wantCorrelations checks each pair of risks, from their charges alone and together, against
// a triangle written in quarters.
func wantCorrelations[T any](t *testing.T, risks []T, quarters [][]float64, charge func(...T) float64) {
	t.Helper()
	for i, a := range risks[1:] {
		for j, b := range risks[:i+1] {
			x, y, both := charge(a), charge(b), charge(a, b)
			near(t, fmt.Sprint(a, " with ", b), (both*both-x*x-y*y)/(2*x*y), quarters[i][j]/4, 1e-12)
		}
	}
}

// The matrices are those of Annex IV of the Directive, and of Art. 114, 119, 136, 144, 151 and 164.
func TestEveryPairOfModules(t *testing.T) {
	life := [][]float64{{-1}, {1, 0}, {1, 1, 2}, {0, 1, 0, 2}, {0, 1, 0, 2, 0}, {1, 0, 1, 1, 0, 1}}
	for items, quarters := range map[string][][]float64{
		"market default life health nonlife":                                     {{1}, {1, 1}, {1, 1, 1}, {1, 2, 0, 0}},
		"interest_up equity property spread concentration currency":              {{0}, {0, 3}, {0, 3, 2}, {0, 0, 0, 0}, {1, 1, 1, 1, 0}},
		"interest_down equity":                                                   {{2}},
		"interest_down property":                                                 {{2}},
		"interest_down spread":                                                   {{2}},
		"mortality longevity disability expense revision lapse life_catastrophe": life,
		"health_mortality health_longevity health_disability health_expense health_revision health_lapse": life,
		"health_nslt health_slt health_catastrophe":                                                       {{2}, {1, 1}},
		"nonlife_premium_reserve nonlife_catastrophe nonlife_lapse":                                       {{1}, {0, 0}},
		"natural nonproportional_property manmade other_catastrophe":                                      {{4}, {0, 0}, {0, 0, 0}},
	} {
		wantCorrelations(t, strings.Fields(items), quarters, func(items ...string) float64 {
			var charges []risk.Charge
			for _, item := range items {
				charges = append(charges, gross(item, 100))
			}
			return aggregate(scr.Current(), charges...).BSCR
		})
	}
}

// The matrices are those of Annexes IV and XV.
func TestEveryPairOfSegments(t *testing.T) {
	charge := func(segments ...risk.Segment) float64 {
		var business []scr.Business
		for _, s := range segments {
			business = append(business, scr.Business{Segment: s, Regions: []scr.RegionVolumes{{Claims: 100}}})
		}
		return must(scr.Current().PremiumReserve(business))[0].Gross
	}
	wantCorrelations(t, []risk.Segment{
		risk.MotorLiability, risk.OtherMotor, risk.Marine, risk.Fire, risk.GeneralLiability, risk.Credit, risk.LegalExpenses, risk.Assistance,
		risk.Miscellaneous, risk.NonProportionalCasualty, risk.NonProportionalMarine, risk.NonProportionalProperty,
	}, [][]float64{
		{2},
		{2, 1},
		{1, 1, 1},
		{2, 1, 1, 1},
		{1, 1, 1, 1, 2},
		{2, 2, 1, 1, 2, 2},
		{1, 2, 2, 2, 1, 1, 1},
		{2, 2, 2, 2, 2, 2, 2, 2},
		{1, 1, 1, 1, 2, 2, 2, 1, 1},
		{1, 1, 2, 2, 1, 1, 1, 1, 2, 1},
		{1, 1, 1, 2, 1, 1, 1, 2, 1, 1, 1},
	}, charge)
	wantCorrelations(t, []risk.Segment{risk.MedicalExpense, risk.IncomeProtection, risk.WorkersCompensation, risk.NonProportionalHealth},
		[][]float64{{2}, {2, 2}, {2, 2, 2}}, charge)
}
