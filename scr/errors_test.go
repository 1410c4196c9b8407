package scr_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

func TestChargeErrors(t *testing.T) {
	canton := func(c risk.Charge) risk.Charge { c.Fund = "canton"; return c }
	for _, c := range []struct {
		first, bad   risk.Charge
		field, words string
	}{
		{gross("life", 1), gross("equities", 1), "item", "did you mean equity"},
		{gross("life", 1), gross("", 1), "item", "unknown item"},
		{gross("life", 1), gross("bscr", 1), "item", "want one of market"},
		{gross("life", 1), gross("interest", 1), "item", "give interest_down or interest_up"},
		{gross("life", 1), gross("life", 1), "item", "twice"},
		{gross("life", 1), gross("lapse_mass", 1), "item", "life is given together with its part lapse_mass"},
		{gross("equity_type1", 1), gross("market", 1), "item", "market is given together with its part equity_type1"},
		{gross("market", 1), canton(gross("equity", 1)), "item", "together with its part"},
		{gross("fdb", 1), gross("adj_tp", -1), "item", "adj_tp is given together with its part fdb"},
		{gross("life", 1), gross("market", -1), "gross", "want 0 or more"},
		{gross("life", 1), both("default", 1, -1), "net", "want 0 or more"},
		{gross("life", 1), gross("equity", math.NaN()), "gross", "not a usable number"},
		{gross("life", 1), both("equity", 1, math.Inf(1)), "net", "not a usable number"},
		{gross("life", 1), gross("equity", 1e200), "gross", "not a usable number"},
		{gross("life", 1), gross("adj_dt", 0.5), "gross", "want 0 or less"},
		{gross("life", 1), gross("adj_tp", -2), "gross", "want no more than"},
		{gross("life", 1), both("operational", 2, 1), "net", "no net form"},
		{gross("life", 1), gross("currency_up", 1), "currency", "needs its currency"},
		{gross("life", 1), risk.Charge{Item: "equity", Currency: "USD"}, "currency", "only interest and currency"},
		{gross("life", 1), risk.Charge{Item: "currency_up", Currency: "usd"}, "currency", "three capital letters"},
	} {
		_, err := scr.Current().Aggregate(scr.Figures{Charges: []risk.Charge{c.first, c.bad}, RingFencing: scr.NotRingFenced})
		wantError(t, err, c.words)
		if e, ok := errors.AsType[*risk.ChargeError](err); !ok || e.Index != 1 || e.Field != c.field {
			t.Errorf("%s: error %#v, want a ChargeError at 1, field %s", c.words, err, c.field)
		}
	}
}

func second[T any](_ T, err error) error { return err }

func TestLowerFloorErrors(t *testing.T) {
	now, later, flat := scr.Current(), scr.Review2027(), curve.Flat(0.02)
	life := []risk.Charge{gross("life", 1)}
	assets := func(h risk.Holding) error {
		return second(now.AssetCharges(scr.Portfolio{Holdings: []risk.Holding{h}}))
	}
	margin := func(r scr.Rules, m scr.Margin, be ...float64) error {
		return second(r.RiskMargin(scr.Reference{Margin: m, Charges: life, BestEstimate: be}, flat))
	}
	changed := func(change func(*scr.Rules)) error { r := scr.Current(); change(&r); return r.Check() }
	_, _, tiers := now.Eligible(scr.Tiers{Tier2: -1}, 1, 1)
	for words, err := range map[string]error{
		`holding 0 ("X"): unknown rating "AAAA"`:        assets(holding(risk.Debt, risk.Corporate, "X", "AAAA", 1)),
		"Value is -1: want 0 or more":                   assets(holding(risk.Debt, risk.Corporate, "X", risk.A, -1)),
		`unknown kind "covered" of equity`:              assets(holding(risk.Equity, risk.Covered, "X", "", 1)),
		"state the reporting currency":                  assets(risk.Holding{Class: risk.Cash, Value: 1, Security: risk.Security{Currency: "USD"}}),
		"SymmetricAdjustment is 2.5":                    second(now.AssetCharges(scr.Portfolio{SymmetricAdjustment: new(2.5)})),
		"is equity: want debt":                          second(now.SpreadStress(risk.Holding{Class: risk.Equity})),
		"want levels above 0":                           second(now.SymmetricAdjustment(100, 0)),
		"method 3 is not allowed under":                 margin(later, scr.Margin{Method: scr.ByDuration, Duration: 8}),
		"method 4 is not allowed under":                 margin(later, scr.Margin{Method: scr.ByPercentage, Percentage: 0.01}, 1),
		"unknown method 7":                              margin(now, scr.Margin{Method: 7}),
		"-1 at date 1: method 2":                        margin(now, scr.Margin{Method: scr.ByBestEstimate}, 5, -1),
		"-5 at date 0: method 4":                        margin(now, scr.Margin{Method: scr.ByPercentage, Percentage: 0.01}, -5),
		"Duration is 0":                                 margin(now, scr.Margin{Method: scr.ByDuration}),
		"method 1 has no driver for life":               margin(now, scr.Margin{Method: scr.ByDrivers}, -5, -1),
		"the basic curve is missing":                    second(now.RiskMargin(scr.Reference{}, nil)),
		"no interest risk":                              second(now.RiskMargin(scr.Reference{Charges: []risk.Charge{gross("interest_up", 1)}}, flat)),
		`unknown item "lapses"`:                         second(now.RiskMargin(scr.Reference{Drivers: map[string][]float64{"lapses": {1}}}, flat)),
		"no charge to aggregate":                        second(now.Aggregate(scr.Figures{})),
		`unknown ring-fencing "yes"`:                    second(now.Aggregate(scr.Figures{Charges: life, RingFencing: "yes"})),
		"Rate is 25":                                    second(now.Aggregate(scr.Figures{Charges: life, Tax: &scr.Tax{Rate: 25}})),
		"Premiums.Life is -1":                           second(now.Aggregate(scr.Figures{Charges: life, Volumes: []scr.Volumes{{Premiums: &scr.Premiums{Life: -1}}}})),
		"already has an operational charge":             second(now.Aggregate(scr.Figures{Charges: []risk.Charge{gross("operational", 1)}, Volumes: []scr.Volumes{{}}})),
		`no ring-fenced fund is named "canton"`:         second(aggregate(now, life...).Deduction("canton", 1, 0)),
		`business 0 ("boats"): unknown segment`:         second(now.PremiumReserve([]scr.Business{{Segment: "boats"}})),
		"no region":                                     second(now.PremiumReserve([]scr.Business{{Segment: risk.Fire}})),
		"Regions[0].NextYear is -1":                     second(now.PremiumReserve([]scr.Business{{Segment: risk.Fire, Regions: []scr.RegionVolumes{{NextYear: -1}}}})),
		"the segment is given twice":                    second(now.MCR(scr.Provisions{NonLife: []scr.Business{{Segment: risk.Fire}, {Segment: risk.Fire}}}, 1)),
		"Struck is 0":                                   second(now.HealthCatastrophe([]scr.HealthExposure{{Benefits: scr.Injuries{Death: 1}}})),
		"Tier2 is -1":                                   tiers,
		"start from Current or Review2027":              second(scr.Rules{}.Aggregate(scr.Figures{Charges: life})),
		"Correlations.Life: 2 rows: want 6":             changed(func(r *scr.Rules) { r.Correlations.Life = r.Correlations.Health }),
		"Equity.Type1.Base is NaN":                      changed(func(r *scr.Rules) { r.Equity.Type1.Base = math.NaN() }),
		"Spread.Bond has no row 3":                      changed(func(r *scr.Rules) { r.Spread.Bond[3] = nil }),
		"want increasing ratios and values of at most ": changed(func(r *scr.Rules) { r.Spread.InsurerSteps[0].Value = 9 }),
	} {
		wantError(t, err, words)
	}
}

// altered returns the toy with each balance changed.
func altered(m *toy, change func(*risk.Balance)) risk.Valuer {
	return risk.ValuerFunc(func(_ context.Context, s risk.Shock) (risk.Balance, error) {
		b := m.value(s)
		change(&b)
		return b, nil
	})
}

func TestAssessErrors(t *testing.T) {
	type input = scr.Input
	m, _ := savings()
	for words, change := range map[string]func(*input){
		"Valuer is nil":                      func(in *input) { in.Valuer = nil },
		"the down curve is missing":          func(in *input) { in.Curves.Down = nil },
		"the up curve has a discount factor": func(in *input) { in.Curves.Up = curve.Flat(-2) },
		"look swapped":                       func(in *input) { in.Curves.Up, in.Curves.Down = in.Curves.Down, in.Curves.Up },
		"TaxRate is 25":                      func(in *input) { in.Insurer.TaxRate = 25 },
		"Premiums.LifeBefore is -1":          func(in *input) { in.Premiums.LifeBefore = -1 },
		`Unrestricted names "x"`:             func(in *input) { in.Unrestricted = []string{"x"} },
		"property is computed here":          func(in *input) { in.Charges = []risk.Charge{gross("property", 1)} },
		"market is given together with":      func(in *input) { in.Charges = []risk.Charge{gross("market", 1)} },
		`no fund is named "x"`:               func(in *input) { in.Charges = []risk.Charge{{Item: "add_on", Fund: "x"}} },
		"NonLifeRunOff: it is empty":         func(in *input) { in.Charges = []risk.Charge{gross("nonlife", 1)} },
		"0 funds: want the insurer's 1":      func(in *input) { in.Valuer = altered(m, func(b *risk.Balance) { b.Funds = nil }) },
		"leaves Balance.Groups empty":        func(in *input) { in.Valuer = altered(m, func(b *risk.Balance) { b.Groups = nil }) },
		"leaves FundBalance.RunOff empty":    func(in *input) { in.Valuer = altered(m, func(b *risk.Balance) { b.Funds[0].RunOff = nil }) },
		`"central": fund 0 ("general"): field Assets is NaN`: func(in *input) {
			in.Valuer = altered(m, func(b *risk.Balance) { b.Funds[0].Assets.Value = math.NaN() })
		},
	} {
		_, in := savings()
		change(&in)
		wantError(t, second(scr.Current().Assess(t.Context(), in)), words)
	}

	m, in := savings()
	in.Margin.Method = scr.ByDuration
	wantError(t, second(scr.Review2027().Assess(t.Context(), in)), "method 3 is not allowed")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := scr.Current().Assess(ctx, in); !errors.Is(err, context.Canceled) || len(m.calls) > 0 {
		t.Errorf("error %v after %d calls, want a cancellation and no call", err, len(m.calls))
	}
}

func TestMissingDataTakesThePrudentCase(t *testing.T) {
	for words, c := range map[string]struct{ forget, prudent func(*scr.Input) }{
		"symmetric adjustment": {
			func(in *scr.Input) { in.SymmetricAdjustment = nil },
			func(in *scr.Input) { in.SymmetricAdjustment = new(0.1) }},
		"earned premiums": {
			func(in *scr.Input) { in.Premiums = nil },
			func(in *scr.Input) { in.Premiums.Life = 1e9 }},
		`no rating for "Bank A" and 1 more`: {
			func(in *scr.Input) { in.Insurer.Holdings[1].Rating, in.Insurer.Holdings[4].Rating = "", "" },
			func(in *scr.Input) {
				in.Insurer.Holdings[1].Rating, in.Insurer.Holdings[4].Rating = risk.Unrated, risk.Unrated
			}},
		"no kind for": {
			func(in *scr.Input) { in.Insurer.Holdings[0].Kind, in.Insurer.Holdings[2].Kind = "", "" },
			func(in *scr.Input) {
				in.Insurer.Holdings[0].Kind, in.Insurer.Holdings[2].Kind = risk.Corporate, risk.OtherEquity
			}},
		"no issuer for": {
			func(in *scr.Input) { in.Insurer.Holdings[1].Issuer, in.Insurer.Holdings[2].Diversified = "", false },
			func(in *scr.Input) {
				in.Insurer.Holdings[2].Issuer, in.Insurer.Holdings[2].Diversified = "bank a ", false
			}},
	} {
		_, stated := savings()
		_, missing := savings()
		_, prudent := savings()
		c.forget(&missing)
		c.prudent(&prudent)
		got, want := assess(scr.Current(), missing), assess(scr.Current(), prudent)
		near(t, words, got.Ratio.Value, want.Ratio.Value, 1e-12)
		if len(got.Warnings) != 1 || !strings.Contains(got.Warnings[0], words) || len(want.Warnings) > 0 {
			t.Errorf("warnings %q, then %q once stated: want one with %q, then none", got.Warnings, want.Warnings, words)
		}
		if all := assess(scr.Current(), stated); got.Requirement.Value <= all.Requirement.Value {
			t.Errorf("%s: SCR %v, want more than the %v with all stated", words, got.Requirement, all.Requirement)
		}
	}
}

func TestFactsWithNoPrudentCaseAreNamed(t *testing.T) {
	got := assetCharges(scr.Current(), state(1), holding(risk.Debt, risk.Corporate, "bond", risk.A, 1), holding(risk.Reinsurance, "", "treaty", risk.A, 1)).Warnings
	if len(got) != 2 || !strings.HasPrefix(got[0], `no duration for "bond":`) || !strings.HasPrefix(got[1], `no risk-mitigating effect for "treaty":`) {
		t.Errorf("warnings %q", got)
	}
}

// The second duration leaves an SCR the size of a rounding error.
func TestZeroSCRHasNoRatio(t *testing.T) {
	for _, duration := range []float64{0, 1e-12} {
		m := &toy{insurer: risk.Insurer{Funds: []risk.Fund{{}}, Holdings: []risk.Holding{state(100)}}}
		m.insurer.Holdings[0].Duration = duration
		res := assess(scr.Current(), scr.Input{Insurer: m.insurer, Valuer: m, Curves: toyCurves()})
		if (res.Requirement.Value == 0) != (duration == 0) || res.Ratio.Value != 0 || res.MCRRatio.Value != 0 || res.OwnFunds.Value != 100 {
			t.Errorf("SCR %v, ratios %v and %v, own funds %v", res.Requirement, res.Ratio, res.MCRRatio, res.OwnFunds)
		}
		if all := strings.Join(res.Warnings, "\n"); !strings.Contains(all, "there is no ratio") {
			t.Errorf("warnings %q", res.Warnings)
		}
	}
}
