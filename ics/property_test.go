package ics_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

var holdings = rapid.SliceOfN(rapid.Custom(func(t *rapid.T) risk.Holding {
	issuer, value := fmt.Sprint("name ", rapid.IntRange(0, 20).Draw(t, "issuer")), rapid.Float64Range(1, 1000).Draw(t, "value")
	h := rapid.SampledFrom([]risk.Holding{
		bond(rapid.SampledFrom([]risk.Rating{risk.AA, risk.BBB, risk.B, risk.Unrated}).Draw(t, "rating"), issuer, value, float64(rapid.IntRange(1, 20).Draw(t, "term"))),
		equity(risk.ListedEquity, issuer, value), equity(risk.OtherEquity, issuer, value),
		{Class: risk.Property, Value: value, Security: risk.Security{Issuer: issuer}},
	}).Draw(t, "holding")
	h.Currency = rapid.SampledFrom([]string{"", "USD", "GBP"}).Draw(t, "currency")
	return h
}), 1, 40)

func TestOrderSplittingAndScale(t *testing.T) {
	reference.Check(t, func(rt *rapid.T) {
		rules, all := rapid.SampledFrom([]ics.Rules{adopted, fieldTest}).Draw(rt, "rules"), holdings.Draw(rt, "holdings")
		total := func(h []risk.Holding) float64 {
			return charged(t, rules, "requirement", ics.Portfolio{Currency: "EUR", Holdings: h})
		}
		halves := slices.Clone(all)
		for i := range halves {
			halves[i].Value /= 2
		}
		want := total(all)
		for name, got := range map[string]float64{"halved": 2 * total(halves), "split and reordered": total(slices.Concat(rapid.Permutation(halves).Draw(rt, "order"), halves))} {
			if math.Abs(got-want) > 1e-9*want {
				rt.Fatalf("%s: got %v, want %v", name, got, want)
			}
		}
	})
}

// Diversification lies between none and the largest charge, and each sum in the tree adds up.
func TestAggregationBounds(t *testing.T) {
	reference.Check(t, func(rt *rapid.T) {
		var charges []risk.Charge
		var sum, largest float64
		for _, item := range []string{"mortality", "lapse_mass", "lapse_level_japan", "expense", "nonlife", "natural", "interest_up", "spread_down", "equity_other", "property", "credit_debt"} {
			gross := rapid.Float64Range(0, 1000).Draw(rt, item)
			charges, sum, largest = append(charges, risk.Charge{Item: item, Gross: gross}), sum+gross, max(largest, gross)
		}
		q := must(adopted.Aggregate(ics.Figures{Charges: charges}))(t)
		if q.Diversified > sum+1e-9 || q.Diversified < largest-1e-9 {
			rt.Fatalf("got %v, want %v to %v", q.Diversified, largest, sum)
		}
		checkSums(t, q.Explain)
	})
	checkSums(t, must(adopted.Assess(t.Context(), saver().input(t, adopted)))(t).Explain)
}

func checkSums(t *testing.T, n risk.Node) {
	var sum float64
	for _, child := range n.Children {
		sum += child.Value
		checkSums(t, child)
	}
	switch n.Formula {
	case "sum":
		near(t, n.Name, n.Value, sum, 1e-9)
	case "max(0, sum)":
		near(t, n.Name, n.Value, max(0, sum), 1e-9)
	}
}
