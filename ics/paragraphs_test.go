package ics_test

import (
	"context"
	"math"
	"testing"

	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
)

// Each case here follows from one paragraph of the Level 1 and Level 2 texts, which it names.

func TestWhatEachHoldingBears(t *testing.T) {
	type security = risk.Security
	loan := bond(risk.A, "", 100, 4)
	loan.Kind = risk.PolicyLoan
	short := equity(risk.ListedEquity, "a", -60)
	short.Purpose = risk.Short
	for name, c := range map[string]struct {
		item     string
		want     float64
		holdings []risk.Holding
	}{
		"L2-217, a policy loan":  {"spread", -100 * math.Expm1(-4*0.0075), []risk.Holding{loan}},
		"L2-130, a short sale":   {"equity", 35, []risk.Holding{equity(risk.ListedEquity, "a", 100), short}},
		"L2-232, an intangible":  {"currency", 0, []risk.Holding{{Class: risk.Intangible, Value: 100, Security: security{Currency: "USD"}}}},
		"L2-236, offshore yuans": {"currency", 30, []risk.Holding{{Class: risk.Cash, Value: 100, Security: security{Currency: "CNH"}}}},
		"L2-241, a reinsurer": {"concentration", 0.71656 * 100,
			[]risk.Holding{{Class: risk.Reinsurance, Value: 100, Security: security{Rating: risk.A, RiskMitigation: 900}}}},
		"L2-241, a clearing house": {"concentration", 0,
			[]risk.Holding{{Class: risk.Derivative, Value: 100, Security: security{Kind: risk.ClearingMember, Rating: risk.A}}}},
	} {
		near(t, name, charged(t, adopted, c.item, ics.Portfolio{Currency: "EUR", Holdings: c.holdings, Equity: ics.EquityMarket{Developed: 1.07}}), c.want, 1e-9)
	}
}

func TestMissingFactsAreReported(t *testing.T) {
	for want, h := range map[string]risk.Holding{
		"no credit equivalent amount (nominal) for \"swap\"": {ID: "swap", Class: risk.Derivative, Value: -5},
		"no risk-mitigating effect":                          {Class: risk.Reinsurance},
		"no value of the property":                           {Class: risk.Debt, Value: 5, Security: risk.Security{Kind: risk.Mortgage}},
		"a hybrid takes the largest fall":                    equity(risk.Hybrid, "a", 5),
	} {
		mentions(t, must(adopted.AssetCharges(ics.Portfolio{Holdings: []risk.Holding{h}}))(t).Warnings, want)
	}
	in := saver().input(t, adopted)
	in.Insurer.Funds = []risk.Fund{{}}
	in.NonLife, in.OwnFunds = []ics.Business{{Segment: risk.WorkersCompensation, LastYear: 10}}, ics.OwnFunds{Mutual: true, NonPaidUp: 5}
	warnings := must(adopted.Assess(t.Context(), in))(t).Warnings
	for _, want := range []string{"no fund has a BookEquity", "Premiums.NonLife is 0", "L2-252", "terrorism: non-life business counts 0"} {
		mentions(t, warnings, want)
	}
}

// L2-251. Policyholders bear the loss on their units, less the 5% that would have gone in fees.
func TestCreditOnUnitLinkedAssets(t *testing.T) {
	units := bond(risk.BBB, "fund", 1000, 4.5)
	units.UnitLinked = true
	m := &toy{insurer: risk.Insurer{Holdings: []risk.Holding{units}, Groups: []risk.Group{{Line: risk.UnitLinked}}}}
	in := m.input(t, adopted)
	in.Valuer = risk.ValuerFunc(func(_ context.Context, s risk.Shock) (risk.Balance, error) {
		value := units.Value
		for _, c := range s.Values {
			value *= 1 + c.Change
		}
		owed := risk.Estimate{Value: 0.95 * value}
		return risk.Balance{Funds: []risk.FundBalance{{Assets: risk.Estimate{Value: value}, BestEstimate: owed, UnitLinked: owed}}}, nil
	})
	got := must(adopted.Assess(t.Context(), in))(t)
	near(t, "credit", node(t, got.Explain, "credit").Net.Value, 0.05*0.045*1000, 1e-9)
	near(t, "concentration", node(t, got.Explain, "concentration").Value, 0, 0)
	near(t, "operational", got.Operational.Value, 0.004*950, 1e-9)
}

// L1-111. Only the fund that holds the concentrated assets shares their loss with its policyholders.
func TestProfitSharingAbsorbsConcentration(t *testing.T) {
	for _, rules := range []ics.Rules{adopted, fieldTest} {
		m := saver()
		m.insurer.Funds = append(m.insurer.Funds, risk.Fund{Name: "owing"})
		m.insurer.Groups, m.slopes = append(m.insurer.Groups, risk.Group{Line: risk.OtherLife, Fund: 1}), []float64{0, 0}
		m.insurer.Holdings = append(m.insurer.Holdings, risk.Holding{Class: risk.Property, Value: 40, Fund: 1, Security: risk.Security{Issuer: "tower"}})
		got := must(rules.Assess(t.Context(), m.input(t, rules)))(t)
		names, all := node(t, got.Explain, "concentration_names"), node(t, got.Explain, "concentration")
		near(t, "gross", all.Value, names.Value+0.25*(40-0.03*200), 1e-9)
		near(t, "absorbed", all.Value-all.Net.Value, 0.25*names.Value, 1e-9)
	}
}
