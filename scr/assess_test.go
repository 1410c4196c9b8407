package scr_test

import (
	"context"
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// The expected figures are worked out here from the toy's closed forms.
func TestAssessSavings(t *testing.T) {
	_, in := savings()
	res := assess(scr.Current(), in)
	if len(res.Warnings) > 0 {
		t.Errorf("warnings %q for an insurer that states everything", res.Warnings)
	}
	guaranteed := 500*0.8 + 300*1.05 + 150*0.85
	fdb := 0.7 * (1120 - guaranteed - 60)
	near(t, "best estimate", res.BestEstimate.Value, guaranteed+fdb+95, 1e-9)

	concentration := 0.21 * (200 - 0.03*1080)
	for item, loss := range map[string]float64{
		"property":         0.25 * 60,
		"spread":           200 * 0.014 * 4,
		"concentration":    concentration,
		"default":          40 * 3 * math.Sqrt(0.0005*0.9995), // one name: the variance is p(1-p)L²
		"lapse_mass":       0.4 * (100 + 22.5),
		"lapse_down":       0.5 * 0.2 * 15,
		"mortality":        0.15 * 0.05 * 300,
		"longevity":        0.20 * 0.05 * 200,
		"life_catastrophe": 0.0015 * 300,
		"expense":          0.1 * 0.02 * 950,
	} {
		n := find(t, res.Explain, "requirement", item)
		near(t, item+" gross", n.Value, loss, 1e-9)
		near(t, item+" net", n.Net.Value, 0.3*loss, 1e-9)
	}
	equity, charges := find(t, res.Explain, "requirement", "equity"), 0.39*100*0.05 // on unit-linked assets
	near(t, "equity gross", equity.Value, 0.39*120+charges, 1e-9)
	near(t, "equity net", equity.Net.Value, 0.3*0.39*120+charges, 1e-9)
	near(t, "operational", res.Operational.Value, 0.0045*(guaranteed+fdb)+0.25, 1e-9)

	// Equal present values: BE(t)/BE(0) = (1 - t/20)·1.02^t.
	reference := find(t, res.Explain, "reference_scr")
	near(t, "risk margin", res.RiskMargin.Value, 0.06*reference.Value*10.5/1.02, 1e-9)
	life := find(t, res.Explain, "requirement", "life")
	near(t, "reference SCR", reference.Value, life.Net.Value+res.Operational.Value, 1e-9)

	net := 1220 - res.BestEstimate.Value - res.RiskMargin.Value
	near(t, "deferred tax", res.DeferredTax.Value, 0.25*(net-60), 1e-9)
	near(t, "own funds", res.OwnFunds.Value, net-res.DeferredTax.Value, 1e-9)
	loss := res.NetBSCR.Value + res.Operational.Value
	near(t, "SCR", res.Requirement.Value, loss-min(0.25*loss, res.DeferredTax.Value), 1e-9)
	near(t, "ratio", res.Ratio.Value, res.OwnFunds.Value/res.Requirement.Value, 1e-12)
	near(t, "linear MCR", find(t, res.ExplainMCR, "linear_life").Value, 0.037*guaranteed-0.052*fdb+0.007*95+0.0007*300, 1e-9)
	if diff := cmp.Diff(map[string]string{"interest": "interest_down", "lapse": "lapse_mass"}, res.Retained); diff != "" {
		t.Error(diff)
	}
	must(json.Marshal(res))
}

func TestShocksSent(t *testing.T) {
	trials := []string{"central", "mortality", "longevity", "lapse_up", "lapse_down", "lapse_mass", "life_catastrophe"}
	m, in := savings()
	chooser, _ := savings()
	in.Chooser = chooser
	with := assess(scr.Current(), in)
	want := []string{
		"central", "interest_up", "interest_down", "equity_type1", "property", "spread_bonds", "concentration", "default",
		"mortality", "longevity", "lapse_up", "lapse_down", "lapse_mass", "expense", "life_catastrophe",
	}
	if len(m.calls) != 1 || len(chooser.calls) != 1 {
		t.Fatalf("%d calls to the valuer and %d to the chooser, want 1 and 1", len(m.calls), len(chooser.calls))
	}
	if diff := cmp.Diff(want, shockNames(m.calls[0])) + cmp.Diff(trials, shockNames(chooser.calls[0])); diff != "" {
		t.Error(diff)
	}
	for name, groups := range map[string][]int{"mortality": {0}, "longevity": {1}, "lapse_mass": {0, 2}, "lapse_down": {1}} {
		if got := m.calls[0][slices.Index(want, name)].Policies[0].Groups; !slices.Equal(got, groups) {
			t.Errorf("%s hits groups %v, want %v", name, got, groups)
		}
	}

	// With no chooser, the central case and a shock that all groups take are run once.
	m, in = savings()
	if without := assess(scr.Current(), in); without.Ratio.Value != with.Ratio.Value {
		t.Errorf("ratio %v without a chooser, %v with one", without.Ratio, with.Ratio)
	}
	m.cost[1], m.calls = 0.9, nil
	assess(scr.Current(), in)
	for _, name := range []string{"central", "lapse_up", "lapse_mass", "lapse_down"} {
		if len(m.calls) != 2 || slices.Contains(shockNames(m.calls[1]), name) {
			t.Errorf("%s is run again, in %d calls", name, len(m.calls))
		}
	}
}

func TestStandardErrorsAreHonest(t *testing.T) {
	var ratios, errors []float64
	for seed := range uint64(60) {
		m, in := savings()
		m.seed = seed + 1
		res := assess(scr.Current(), in)
		ratios, errors = append(ratios, res.Ratio.Value), append(errors, res.Ratio.StdErr)
		if !res.Explain.Estimate.Equal(res.Ratio) || res.Ratio.Batches() != toyBatches {
			t.Fatalf("the tree has %v and the ratio %v on %d batches", res.Explain.Estimate, res.Ratio, res.Ratio.Batches())
		}
	}
	// The deviation of 60 draws is itself known to 9%; three times that is allowed.
	near(t, "mean error / spread over seeds", stat.Mean(errors, nil)/stat.StdDev(ratios, nil), 1, 0.28)
}

func TestGapBetweenClosings(t *testing.T) {
	m, in := savings()
	m.seed = 1
	now, later := assess(scr.Current(), in), assess(scr.Review2027(), in)
	gap := later.Ratio.Sub(now.Ratio)
	if !(gap.Value > 0 && gap.StdErr > 0 && gap.StdErr < now.Ratio.StdErr/2) {
		t.Errorf("gap %v for a ratio of %v: want a gain, known far better than the ratio", gap, now.Ratio)
	}
	for k := range toyBatches + 1 {
		near(t, "sample of the ratio", now.Ratio.Sample(k), now.OwnFunds.Sample(k)/now.Requirement.Sample(k), 1e-12)
	}
}

func TestAssessRingFencing(t *testing.T) {
	results := make(map[scr.RingFencing]*scr.Result)
	for _, mode := range []scr.RingFencing{scr.NotRingFenced, scr.Immaterial, scr.RingFenced, scr.Approved, ""} {
		m, in := savings()
		withCanton(m, &in)
		m.seed, in.RingFencing = 1, mode
		results[mode] = assess(scr.Current(), in)
		if warned := len(results[mode].Warnings) > 0; warned != (mode == "") {
			t.Errorf("mode %q: warnings %q", mode, results[mode].Warnings)
		}
	}
	pooled, immaterial, full, approved := results[scr.NotRingFenced], results[scr.Immaterial], results[scr.RingFenced], results[scr.Approved]
	near(t, "default mode", results[""].Ratio.Value, full.Ratio.Value, 0)
	near(t, "immaterial SCR", immaterial.Requirement.Value, pooled.Requirement.Value, 1e-9)
	near(t, "approved SCR", approved.Requirement.Value, pooled.Requirement.Value, 1e-9)
	near(t, "diversified SCR", full.DiversifiedSCR.Value, pooled.Requirement.Value, 1e-9)
	near(t, "sum of notional SCRs", full.Requirement.Value, full.Funds[0].NotionalSCR.Value+full.Funds[1].NotionalSCR.Value, 1e-9)
	restricted := immaterial.RingFenceDeduction.Value
	near(t, "immaterial own funds", immaterial.OwnFunds.Value, pooled.OwnFunds.Value-restricted, 1e-9)
	near(t, "deduction", full.RingFenceDeduction.Value, restricted-full.Funds[1].NotionalSCR.Value, 1e-9)
	if !(full.Requirement.Value > pooled.Requirement.Value && full.RingFenceDeduction.Value > 0 && pooled.RingFenceDeduction.Value == 0) {
		t.Errorf("SCR %v against %v pooled, deduction %v", full.Requirement, pooled.Requirement, full.RingFenceDeduction)
	}
	// The canton's one issuer is measured against the canton's own assets.
	near(t, "canton concentration", find(t, full.Explain, "fund_canton", "concentration").Value, 0.12*(300-0.03*300), 1e-9)

	m, in := savings()
	withCanton(m, &in)
	m.seed, in.Unrestricted = 1, []string{"canton"}
	near(t, "unrestricted canton", assess(scr.Current(), in).Ratio.Value, pooled.Ratio.Value, 1e-12)
}

func TestSurplusFundsBothWays(t *testing.T) {
	_, in := savings()
	off := assess(scr.Current(), in)
	in.SurplusFunds = true
	on := assess(scr.Current(), in)

	var benefits float64 // of years 9 to 20, each worth 1 today
	for year := 9.0; year <= toyYears; year++ {
		benefits += math.Pow(1.02, year)
	}
	surplus := 35 * 12 / benefits
	for what, gap := range map[string][2]risk.Estimate{
		"own funds":     {on.OwnFunds, off.OwnFunds},
		"best estimate": {off.BestEstimate, on.BestEstimate},
		"discretionary": {off.Discretionary, on.Discretionary},
		"surplus funds": {off.SurplusFunds, {}},
	} {
		near(t, what, gap[0].Value-gap[1].Value, surplus, 1e-9)
	}
	for what, same := range map[string][2]risk.Estimate{
		"deferred tax": {on.DeferredTax, off.DeferredTax}, "BSCR": {on.BSCR, off.BSCR},
		"ratio with": {on.Ratio, off.RatioWithSurplusFunds}, "ratio without": {off.Ratio, on.RatioWithoutSurplusFunds},
	} {
		near(t, what, same[0].Value, same[1].Value, 0)
	}
}

func TestHealthAndOtherLives(t *testing.T) {
	m, in := savings()
	m.insurer.Groups = []risk.Group{
		{Line: risk.OtherLife, SurrenderValue: 100, GroupPension: true, Disability: true},
		{Line: risk.OtherLife, SurrenderValue: 200, Revisable: true},
		{Line: risk.HealthIncome, SurrenderValue: 300, CapitalAtRisk: 1000, Revisable: true},
		{Line: risk.HealthMedical, SurrenderValue: 50},
	}
	m.cost, m.sharing, in.Insurer = []float64{0.9, 0.9, 0.9, 1}, 0, m.insurer
	res := assess(scr.Current(), in)
	for item, want := range map[string]float64{
		"lapse_mass": 0.7*10 + 0.4*20, "health_lapse_mass": 0.4 * 30,
		"mortality": 0, "life_catastrophe": 0, "health_mortality": 0.15 * 0.05 * 1000,
		"disability": 0.02 * 100, "health_disability": 0.02*300 + 0.05*50,
		"revision": 0.03 * 200, "health_revision": 0.04 * 300,
		"expense": 0.002 * 300, "health_expense": 0.002 * 350,
	} {
		near(t, item, find(t, res.Explain, "requirement", item).Value, want, 1e-9)
	}
	if sent := shockNames(res.Shocks); slices.Contains(sent, "default") || slices.Contains(sent, "mortality") {
		t.Errorf("shocks %v: with no profit sharing default needs no run, nor does a shock that no group takes", sent)
	}
	if len(res.Warnings) != 1 || !strings.Contains(res.Warnings[0], "health_catastrophe") {
		t.Errorf("warnings %q, want one on the health catastrophe", res.Warnings)
	}
	near(t, "other life in the MCR", find(t, res.ExplainMCR, "on_other_life").Value, 0.021*590, 1e-9)
}

func TestAssessMarginMethods(t *testing.T) {
	m, in := savings()
	base := assess(scr.Current(), in)
	reference := find(t, base.Explain, "reference_scr").Value

	in.Margin = scr.Margin{Method: scr.ByDuration} // equal present values at 1 to 20 years
	near(t, "method 3", assess(scr.Current(), in).RiskMargin.Value, 0.06*reference*10.5/1.02/1.02, 1e-9)
	in.Margin = scr.Margin{Method: scr.ByPercentage, Percentage: 0.01}
	near(t, "method 4", assess(scr.Current(), in).RiskMargin.Value, 0.01*base.BestEstimate.Value, 1e-9)

	// Late premiums turn the best estimate negative. The toy's drivers all run off alike,
	// so method 1 gives what method 2 did.
	in.Margin, in.Valuer = scr.Margin{}, altered(m, func(b *risk.Balance) {
		years := b.Funds[0].RunOff
		years[1].Flow.Value, years[toyYears].Flow.Value = 2*years[1].Flow.Value+50, -50
	})
	res := assess(scr.Current(), in)
	near(t, "method 1", res.RiskMargin.Value, base.RiskMargin.Value, 1e-9)
	if res.MarginMethod != scr.ByDrivers || len(res.Warnings) != 1 || base.MarginMethod != scr.ByBestEstimate {
		t.Errorf("method %d, warnings %q", res.MarginMethod, res.Warnings)
	}
	in.Margin.Method = scr.ByBestEstimate
	wantError(t, second(scr.Current().Assess(t.Context(), in)), "at date 19: method 2")
}

func TestDeferredTaxAsset(t *testing.T) {
	_, in := savings()
	in.Insurer.Funds[0].TaxLosses = 1000
	none := assess(scr.Current(), in)
	in.TaxAsset, in.FutureProfitsTax = 50, 2
	some := assess(scr.Current(), in)
	near(t, "unjustified asset", none.DeferredTax.Value+none.TaxAdjustment.Value, 0, 0)
	near(t, "justified asset", some.DeferredTax.Value, -50, 0)
	near(t, "future profits", some.TaxAdjustment.Value, -2, 0)
	near(t, "tier 3 at its limit", some.OwnFunds.Value-none.OwnFunds.Value, 0.15*some.Requirement.Value, 1e-9)
}

func TestAssessHoldingShares(t *testing.T) {
	m, in := savings()
	withCanton(m, &in)
	in.RingFencing = scr.RingFenced
	res := assess(scr.Current(), in)
	var want float64
	for _, fund := range res.Allocation.Children {
		interest, loss := find(t, fund, "interest").Value, find(t, res.Explain, fund.Name, res.Retained["interest"])
		want += find(t, fund, "market").Value - interest + find(t, fund, "default").Value
		if loss.Value > 0 {
			want += interest * find(t, loss, "asset_fall").Value / loss.Value
		}
	}
	near(t, "sum of shares", floats.Sum(res.HoldingShares), want, 1e-9)
	near(t, "property", res.HoldingShares[3], find(t, res.Allocation, "fund_general", "property").Value, 1e-12)
}

func TestValuerWarnings(t *testing.T) {
	m, in := savings()
	in.Valuer = risk.ValuerFunc(func(_ context.Context, s risk.Shock) (risk.Balance, error) {
		b := m.value(s)
		b.Funds[0].BestEstimate.StdErr = 1
		if s.MarketCurves != nil {
			b.Warnings = []string{"it leaks"}
		}
		return b, nil
	})
	got := assess(scr.Current(), in).Warnings
	if len(got) != 2 || got[0] != "shock interest_up: it leaks (2 shocks have warnings)" || !strings.Contains(got[1], "without their batches") {
		t.Errorf("warnings %q", got)
	}
}

func TestRuleSetsAreCopies(t *testing.T) {
	changed := scr.Current()
	changed.Correlations.Life[0][0], changed.Spread.Bond[0][0].Slope, changed.EuroPegs["DKK"] = 0, 0, 0
	fresh := scr.Current()
	if fresh.Correlations.Life[0][0] != -0.25 || changed.Correlations.HealthSLT[0][0] != -0.25 || fresh.Spread.Bond[0][0].Slope != 0.009 || fresh.EuroPegs["DKK"] == 0 {
		t.Error("a change to one rule set shows in another, or in another of its tables")
	}
}

// Art. 142(6): 70% for the management of group pension funds, and 40% for any other policy, whoever holds it.
func TestMassLapseOfInstitutions(t *testing.T) {
	for _, c := range []struct {
		nonRetail, groupPension bool
		rate                    float64
		warnings                int
	}{{false, false, 0.4, 0}, {true, false, 0.4, 1}, {false, true, 0.7, 0}, {true, true, 0.7, 0}} {
		for _, rules := range []scr.Rules{scr.Current(), scr.Review2027()} {
			m, in := savings()
			m.insurer.Groups = []risk.Group{{Line: risk.OtherLife, SurrenderValue: 100, NonRetail: c.nonRetail, GroupPension: c.groupPension}}
			m.cost, m.sharing, in.Insurer = []float64{0.9}, 0, m.insurer
			res := assess(rules, in)
			near(t, "mass lapse", find(t, res.Explain, "requirement", "lapse_mass").Value, c.rate*10, 1e-9)
			if got := strings.Count(strings.Join(res.Warnings, "\n"), "group_pension"); got != c.warnings {
				t.Errorf("%+v: warnings %q", c, res.Warnings)
			}
		}
	}
}
