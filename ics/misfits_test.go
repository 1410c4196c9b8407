package ics_test

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/internal/capital/capitaltest"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

func says(texts []string, word string) bool { return strings.Contains(strings.Join(texts, "\n"), word) }

// The factors are those of Table 23 at 4 to 5 years, and of Tables 29 and 31.
func TestProtectionAndRatedMortgages(t *testing.T) {
	type security = risk.Security
	for _, c := range []struct {
		security
		charge  float64
		warning string
	}{
		{security{Kind: risk.IncomeMortgage, Rating: risk.A, Collateral: 120}, 2.1, ""}, // L2-247
		{security{Kind: risk.IncomeMortgage, Rating: risk.A}, 2.1, ""},
		{security{Kind: risk.IncomeMortgage, Rating: risk.CCC, Collateral: 200}, 35, ""},
		{security{Kind: risk.IncomeMortgage, Rating: risk.Unrated, Collateral: 120}, 7.8, ""},
		{security{Kind: risk.Mortgage, Collateral: 105, Guarantee: 100, Protector: risk.AA}, 3.3, "L2-302"},
		{security{Kind: risk.Loan, Rating: risk.CCC, Collateral: 100, Protector: risk.BB}, 35, "L2-292"},
		{security{Kind: risk.Loan, Rating: risk.CCC, Collateral: 100, Protector: risk.BB, StateProtector: true}, 9.4, ""},
		{security{Kind: risk.Loan, Rating: risk.CCC, Collateral: 100, Protector: risk.BBB}, 4.5, ""},
		{security{Kind: risk.Loan, Rating: risk.CCC, Guarantee: 100, Protector: risk.BB}, 9.4, ""}, // L2-307
		{security{Kind: risk.Loan, Rating: risk.CCC, Guarantee: 100, Protector: risk.Unrated}, 35, "L2-307"},
		{security{Kind: risk.Loan, Rating: risk.CCC, Guarantee: 50, Collateral: 50, Protector: risk.BB}, 22.2, "L2-292"},
	} {
		h := bond("", "", 100, 4.5)
		h.Security, h.Diversified = c.security, true
		p := ics.Portfolio{Holdings: []risk.Holding{h}}
		for _, r := range []ics.Rules{adopted, fieldTest} {
			near(t, fmt.Sprint(c), charged(t, r, "credit", p), c.charge, 1e-12)
			warnings := must(r.AssetCharges(p))(t).Warnings
			if len(warnings) != min(1, len(c.warning)) || !says(warnings, c.warning) {
				t.Errorf("%v: warnings %q", c, warnings)
			}
		}
	}
}

// L2-238 wants 10 to 100 groups above the threshold.
func TestConcentrationOutsideItsDomain(t *testing.T) {
	state := bond(risk.AA, "State", 10_000, 5)
	state.Kind = risk.Government
	for banks, want := range map[int]bool{0: false, 1: true, 9: true, 10: false, 100: false, 101: true} {
		p := ics.Portfolio{Holdings: []risk.Holding{state}}
		for i := range banks {
			bank := risk.Security{Issuer: fmt.Sprint("Bank ", i), Rating: risk.AA}
			p.Holdings = append(p.Holdings, risk.Holding{Class: risk.Cash, Value: 100, Security: bank})
		}
		if warnings := must(adopted.AssetCharges(p))(t).Warnings; says(warnings, "L2-238") != want {
			t.Errorf("%d equal banks: warnings %q", banks, warnings)
		}
		if warnings := must(fieldTest.AssetCharges(p))(t).Warnings; warnings != nil {
			t.Errorf("%d equal banks in 2019: warnings %q", banks, warnings)
		}
	}
}

func TestUnreadInputsOfAClosing(t *testing.T) {
	hold := func(class risk.Class, kind risk.Kind) func(*ics.Input) {
		return func(in *ics.Input) {
			h := bond(risk.A, "Bank", 10, 1)
			h.Class, h.Kind = class, kind
			in.Insurer.Holdings = append(in.Insurer.Holdings, h)
		}
	}
	for _, c := range []struct {
		rules  ics.Rules
		word   string
		change func(*ics.Input)
	}{
		{adopted, "underlies the derivative", hold(risk.Derivative, risk.Margined)},
		{adopted, "behind the repo", hold(risk.Debt, risk.Repo)},
		{adopted, "demand deposit", hold(risk.Cash, "")},
		{adopted, "for a mutual only", func(in *ics.Input) { in.OwnFunds.NonPaidUp = 1 }},
		{adopted, "loss-absorbing", func(in *ics.Input) { in.OwnFunds = ics.OwnFunds{Mutual: true, Limited: 2, LossAbsorbing: 1} }},
		{fieldTest, "loss-absorbing", func(in *ics.Input) { in.OwnFunds = ics.OwnFunds{Limited: 2, LossAbsorbing: 1} }},
		{fieldTest, "no tax effect", func(in *ics.Input) { in.TaxLimit = &ics.TaxLimit{Earnings: 10} }},
		{fieldTest, "thresholds by rating", func(in *ics.Input) { in.ConcentrationThreshold = new(10.0) }},
	} {
		in := saver().input(t, c.rules)
		if says(must(c.rules.Assess(t.Context(), in))(t).Warnings, c.word) {
			t.Errorf("sound input draws the warning %q", c.word)
		}
		c.change(&in)
		mentions(t, must(c.rules.Assess(t.Context(), in))(t).Warnings, c.word)
	}
}

// On every class, kind and rating, a fact either moves a charge or is named in a warning or among the defaults.
func TestEveryFactCountsOrIsSaid(t *testing.T) {
	for _, r := range []ics.Rules{adopted, fieldTest} {
		capitaltest.EachFact(func(fact string, without, with risk.Holding) {
			mortgage := strings.HasSuffix(string(with.Kind), "mortgage")
			switch {
			case fact == "state_protector": // it needs a protector below BBB
				return
			case fact == "collateral" && mortgage: // a mortgage states its property in any case
				return
			case with.Kind == risk.PolicyLoan && (fact == "collateral" || fact == "guarantee" || fact == "protector"): // its factor is 0
				return
			}
			charges := func(h risk.Holding) *ics.AssetCharges {
				return must(r.AssetCharges(ics.Portfolio{Holdings: []risk.Holding{h}}))(t)
			}
			before, after := charges(without), charges(with)
			known := slices.Concat(before.Warnings, before.Defaults)
			said := slices.ContainsFunc(slices.Concat(after.Warnings, after.Defaults), func(w string) bool {
				return !slices.Contains(known, w) || fact == "protector" && strings.Contains(w, "has no effect")
			})
			if reflect.DeepEqual(before.Charges, after.Charges) && !said {
				t.Errorf("%s: %s on %s %q rated %q is lost", r.Name, fact, with.Class, with.Kind, with.Rating)
			}
		})
	}
}

func TestEstimationNeedsEightYears(t *testing.T) {
	for months, refused := range map[int]bool{49: true, 95: true, 96: false} {
		_, err := ics.EstimateNelsonSiegel(history(model, months), 1.0/12, model.Lambda, 20)
		if (err != nil) != refused || refused && !strings.Contains(err.Error(), "want 8 or more") {
			t.Errorf("%d months: error %v", months, err)
		}
	}
}

// On EIOPA's euro curves, the 49 months to December 2018 would give a level shock of 45 bp at 10 years.
// The 133 months to December 2025 give 146 bp.
func TestEstimationOnEuroHistory(t *testing.T) {
	var curves []curve.Curve
	for _, row := range reference.CSV(t, reference.External(t, "eiopa/euro_history.csv")) {
		rates := make([]float64, 20)
		for i := range rates {
			rates[i] = row.Float(strconv.Itoa(i + 1))
		}
		curves = append(curves, curve.Func(func(t float64) float64 { return curve.Flat(rates[int(t)-1]).Discount(t) }))
	}
	if _, err := ics.EstimateNelsonSiegel(curves[:49], 1.0/12, 0.424, 20); err == nil {
		t.Error("49 months are accepted")
	}
	m := must(ics.EstimateNelsonSiegel(curves[:133], 1.0/12, 0.424, 20))(t)
	near(t, "level reversion", m.Reversion[0], 0.18, 0.005)
	near(t, "level up at 10 years", must(adopted.RateShifts(m, 20))(t).Up[9], 0.0146, 0.00005)
}

// The mass lapse is 30% for retail policies and 50% for any other, group pension funds included.
func TestGroupPensionIsNonRetail(t *testing.T) {
	m := &toy{slopes: []float64{10}, insurer: risk.Insurer{Groups: []risk.Group{{Line: risk.OtherLife, GroupPension: true}}}}
	got := must(adopted.Assess(t.Context(), m.input(t, adopted)))(t)
	near(t, "mass lapse", node(t, got.Explain, "lapse").Value, 5, 1e-9)
}
