package ics_test

import (
	"math"
	"strings"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
)

var adopted, fieldTest = ics.Adopted2024(), ics.FieldTest2019()

func must[T any](v T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
}

func second[T any](_ T, err error) error { return err }

func near(t testing.TB, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: got %.10g, want %.10g within %g", name, got, want, tolerance)
	}
}

func mentions(t testing.TB, texts []string, want string) {
	t.Helper()
	if all := strings.Join(texts, "\n"); !strings.Contains(all, want) {
		t.Errorf("no %q in:\n%s", want, all)
	}
}

func node(t testing.TB, tree risk.Node, names ...string) risk.Node {
	t.Helper()
	n, ok := tree.Find(names...)
	if !ok {
		t.Fatalf("no node %v", names)
	}
	return n
}

// aggregated returns the gross charge of one item.
func aggregated(t testing.TB, r ics.Rules, item string, charges ...risk.Charge) float64 {
	t.Helper()
	return node(t, must(r.Aggregate(ics.Figures{Charges: charges}))(t).Explain, item).Value
}

// charged returns the charge of one item on a portfolio.
func charged(t testing.TB, r ics.Rules, item string, p ics.Portfolio) float64 {
	t.Helper()
	return aggregated(t, r, item, must(r.AssetCharges(p))(t).Charges...)
}

func equity(kind risk.Kind, issuer string, value float64) risk.Holding {
	return risk.Holding{Class: risk.Equity, Value: value, Security: risk.Security{Kind: kind, Issuer: issuer}}
}

func bond(rating risk.Rating, issuer string, value, term float64) risk.Holding {
	return risk.Holding{Class: risk.Debt, Value: value, MeanTerm: term, Duration: term, Spread: 0.01,
		Security: risk.Security{Kind: risk.Corporate, Issuer: issuer, Rating: rating}}
}

// model is model-chosen, and no calibration of the IAIS.
var model = ics.NelsonSiegel{
	Lambda: 0.42, Reversion: [3]float64{0.1, 0.4, 0.8}, Mean: [3]float64{0.035, -0.02, -0.01}, Today: [3]float64{0.02, -0.015, -0.02},
	Sigma: [3][3]float64{{0.006}, {-0.005, 0.004}, {0.002, -0.001, 0.012}},
}

// recipe has zero rates of 2% up to 20 years, and a General Bucket spread of 0.3·0.1% + 0.5·0.6% = 0.33%.
func recipe() ics.Recipe {
	return ics.Recipe{
		Currency: "EUR", LastObserved: 20, LTFR: 0.038, RiskFree: true, Model: new(model),
		Market: curve.Recipe{Kind: curve.Zeros, Quotes: curve.AnnualQuotes(curve.Spots(curve.Flat(0.02), 20))},
		Representative: []ics.Spreads{
			{Government: true, Weight: 0.3, Rates: []float64{0.001}}, {Rating: risk.BBB, Weight: 0.5, Rates: []float64{0.006}},
		},
		Adjustment: ics.Adjustment{Modulation: new(1.0)},
	}
}
