package risk_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/solvency/solvency/risk"
)

func TestParseRating(t *testing.T) {
	for text, want := range map[string]risk.Rating{
		"": "", " aa- ": risk.AA, "Aaa": risk.AAA, "A1": risk.A, "Baa3": risk.BBB, "BBB+": risk.BBB, "Ba2": risk.BB,
		"B−": risk.B, "Caa1": risk.CCC, "CC": risk.CCC, "SD": risk.Defaulted, "nr": risk.Unrated, "non noté": risk.Unrated,
	} {
		if got, err := risk.ParseRating(text); got != want || err != nil {
			t.Errorf("%q gives %q, error %v; want %q", text, got, err, want)
		}
	}
	for _, text := range []string{"AAAA", "3", "+", "A++", "good"} {
		if got, err := risk.ParseRating(text); err == nil {
			t.Errorf("%q gives %q, want an error", text, got)
		}
	}
	for want, r := range []risk.Rating{risk.AAA, risk.AA, risk.A, risk.BBB, risk.BB, risk.B, risk.CCC} {
		if step, ok := r.Step(); step != want || !ok {
			t.Errorf("%s is step %d, want %d", r, step, want)
		}
	}
}

func TestParseKind(t *testing.T) {
	for _, c := range []struct {
		class risk.Class
		text  string
		want  risk.Kind
		ok    bool
	}{
		{risk.Equity, "type1", risk.ListedEquity, true},
		{risk.Equity, " Type 2", risk.OtherEquity, true},
		{risk.Equity, "Infrastructure-Corporate", risk.InfrastructureCorporate, true},
		{risk.Debt, "other government", risk.OtherGovernment, true},
		{risk.Property, " ", "", true},
		{risk.Debt, "type1", "", false},
		{risk.Equity, "covered", "", false},
		{"bond", "", "", false},
	} {
		if got, err := risk.ParseKind(c.class, c.text); got != c.want || (err == nil) != c.ok {
			t.Errorf("%q of %s gives %q, error %v", c.text, c.class, got, err)
		}
	}
	purpose, err1 := risk.ParsePurpose("Long term")
	standing, err2 := risk.ParseSupervision("BANK")
	if _, err := risk.ParsePurpose("Fun"); purpose != risk.LongTerm || standing != risk.SupervisedBank || err1 != nil || err2 != nil || err == nil {
		t.Errorf("got %q, %q and errors %v, %v, %v", purpose, standing, err1, err2, err)
	}
}

func insurer() risk.Insurer {
	return risk.Insurer{
		Currency: "EUR", TaxRate: 0.25,
		Funds:    []risk.Fund{{Name: "general", BookEquity: -1}},
		Holdings: []risk.Holding{{ID: "b", Class: risk.Debt, Value: 1}, {Class: risk.Cash, Value: -1}},
		Groups:   []risk.Group{{ID: "g", Line: risk.WithProfit, CapitalAtRisk: -1}},
	}
}

func TestInsurerCheck(t *testing.T) {
	if err := insurer().Check(); err != nil {
		t.Fatal(err)
	}
	type in = risk.Insurer
	for want, change := range map[string]func(*in){
		`currency "euro"`:                          func(in *in) { in.Currency = "euro" },
		"TaxRate is NaN":                           func(in *in) { in.TaxRate = math.NaN() },
		"no fund":                                  func(in *in) { in.Funds = nil },
		"another fund has the name":                func(in *in) { in.Funds = append(in.Funds, in.Funds[0]) },
		"TaxLosses is -1":                          func(in *in) { in.Funds[0].TaxLosses = -1 },
		`holding 0 ("b"): field Fund is 1`:         func(in *in) { in.Holdings[0].Fund = 1 },
		`unknown class ""`:                         func(in *in) { in.Holdings[0].Class = "" },
		`unknown kind "listed" of debt`:            func(in *in) { in.Holdings[0].Kind = risk.ListedEquity },
		`unknown rating "AA+"`:                     func(in *in) { in.Holdings[0].Rating = "AA+" },
		"Value is -1: want 0 or more for debt":     func(in *in) { in.Holdings[0].Value = -1 },
		"Value is +Inf":                            func(in *in) { in.Holdings[1].Value = math.Inf(1) },
		"Duration is -2":                           func(in *in) { in.Holdings[0].Duration = -2 },
		"Collateral is -2":                         func(in *in) { in.Holdings[0].Collateral = -2 },
		"is for equity":                            func(in *in) { in.Holdings[0].Purpose = risk.Strategic },
		"want 0 or less for a short position":      func(in *in) { in.Holdings[0].Class, in.Holdings[0].Purpose = risk.Equity, risk.Short },
		`want a ratio for "insurer"`:               func(in *in) { in.Holdings[0].Supervised = risk.SupervisedInsurer },
		"SolvencyRatio is 180: want a decimal":     func(in *in) { in.Holdings[0].Supervised, in.Holdings[0].SolvencyRatio = risk.SupervisedInsurer, 180 },
		"Nominal is 0":                             func(in *in) { in.Holdings[1].Class = risk.Commitment },
		`group 0 ("g"): unknown line ""`:           func(in *in) { in.Groups[0].Line = "" },
		`unknown region "mars"`:                    func(in *in) { in.Groups[0].Region = "mars" },
		`group 0 ("g"): field Fund is -1`:          func(in *in) { in.Groups[0].Fund = -1 },
		"field SurrenderValue is -1: want 0 or mo": func(in *in) { in.Groups[0].SurrenderValue = -1 },
	} {
		bad := insurer()
		change(&bad)
		if err := bad.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}

func TestCheckBalance(t *testing.T) {
	one, nan := make([]risk.FundBalance, 1), risk.Estimate{Value: math.NaN()}
	for want, b := range map[string]risk.Balance{
		"0 funds":                    {},
		"2 groups":                   {Funds: one, Groups: make([]risk.GroupBalance, 2)},
		"Assets has a standard erro": {Funds: []risk.FundBalance{{Assets: risk.Estimate{StdErr: math.Inf(1)}}}},
		"date 1: field Flow is NaN":  {Funds: []risk.FundBalance{{RunOff: []risk.RunOffYear{{}, {Flow: nan}}}}},
		`("g"): field BestEstimate`:  {Funds: one, Groups: []risk.GroupBalance{{BestEstimate: nan}}},
	} {
		if err := insurer().CheckBalance(b); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}

func TestBalanceTotal(t *testing.T) {
	x := func(v float64) risk.Estimate { return risk.Estimate{Value: v} }
	total := risk.Balance{Funds: []risk.FundBalance{
		{Assets: x(100), BestEstimate: x(80), Discretionary: x(10), RunOff: []risk.RunOffYear{{Flow: x(1)}}},
		{Assets: x(50), Recoverables: x(5), BestEstimate: x(45), RunOff: []risk.RunOffYear{{Flow: x(2)}, {Flow: x(4)}}},
	}}.Total()
	got := []float64{total.NetAssets().Value, total.Guaranteed().Value, total.RunOff[0].Flow.Value, total.RunOff[1].Flow.Value}
	if diff := cmp.Diff([]float64{30, 115, 3, 4}, got); diff != "" {
		t.Error(diff)
	}
}

func TestValuerFuncStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	calls := 0
	_, err := risk.ValuerFunc(func(context.Context, risk.Shock) (risk.Balance, error) {
		calls++
		cancel()
		return risk.Balance{}, nil
	}).Value(ctx, make([]risk.Shock, 3))
	if !errors.Is(err, context.Canceled) || calls != 1 {
		t.Errorf("error %v after %d calls", err, calls)
	}
}

func TestShockSurvivesJSON(t *testing.T) {
	want := []risk.Shock{{}, {
		Name: "all", ValuationCurves: []risk.FundCurve{{Fund: "canton", Rates: []float64{0.1 / 3}}}, MarketCurves: []risk.FundCurve{{Rates: []float64{-0.01}}},
		Values: []risk.ValueChange{{Holding: 0, Change: -1}}, EquityVolatility: []float64{0.2},
		Policies: []risk.PolicyChange{{All: true, Mortality: 0.15, MedicalCosts: 0.05}, {Groups: []int{0}, ExpenseInflation: []float64{0.01}}},
	}}
	text, err := json.Marshal(want)
	var got []risk.Shock
	if err := errors.Join(err, json.Unmarshal(text, &got)); err != nil || !strings.HasPrefix(string(text), "[{},") {
		t.Fatalf("JSON %s, error %v", text, err)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
