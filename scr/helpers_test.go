package scr_test

import (
	"math"
	"strings"
	"testing"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// tester is what testing.T and rapid.T share.
type tester interface {
	Helper()
	Errorf(format string, args ...any)
	Fatalf(format string, args ...any)
}

func near(t tester, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.10g, want %.10g within %g", what, got, want, tolerance)
	}
}

// must panics on an error, which fails the test with its stack.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func wantError(t *testing.T, err error, words ...string) {
	t.Helper()
	for _, w := range words {
		if err == nil || !strings.Contains(err.Error(), w) {
			t.Errorf("error %v, want one with %q", err, w)
		}
	}
}

func find(t tester, tree risk.Node, names ...string) risk.Node {
	t.Helper()
	n, ok := tree.Find(names...)
	if !ok {
		t.Fatalf("no node %v under %s", names, tree.Name)
	}
	return n
}

func gross(item string, x float64) risk.Charge { return risk.Charge{Item: item, Gross: x} }

func both(item string, gross, net float64) risk.Charge {
	return risk.Charge{Item: item, Gross: gross, Net: &net}
}

func aggregate(r scr.Rules, charges ...risk.Charge) *scr.Requirement {
	return must(r.Aggregate(scr.Figures{Charges: charges}))
}

// assetCharges takes a symmetric adjustment of 0.
func assetCharges(r scr.Rules, holdings ...risk.Holding) *scr.AssetCharges {
	return must(r.AssetCharges(scr.Portfolio{Currency: "EUR", Holdings: holdings, SymmetricAdjustment: new(0.0)}))
}

func holding(class risk.Class, kind risk.Kind, issuer string, rating risk.Rating, value float64) risk.Holding {
	return risk.Holding{ID: issuer, Class: class, Security: risk.Security{Kind: kind, Issuer: issuer, Rating: rating}, Value: value}
}

func bond(kind risk.Kind, rating risk.Rating, duration float64) risk.Holding {
	h := holding(risk.Debt, kind, "issuer", rating, 1)
	h.Duration = duration
	return h
}

func state(value float64) risk.Holding {
	return holding(risk.Debt, risk.Government, "France", risk.AA, value)
}

var ratings = []risk.Rating{risk.AAA, risk.AA, risk.A, risk.BBB, risk.BB, risk.B, risk.CCC, risk.Unrated}

// rating reads a credit quality step, or U.
func rating(step string) risk.Rating {
	if len(step) == 1 && step[0] >= '0' && step[0] <= '6' {
		return ratings[step[0]-'0']
	}
	return risk.Unrated
}
