package ics_test

import (
	"math"
	"testing"

	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
)

// A bond that is called whichever way spreads go moves like one that matures at the call.
func TestSpreadsMoveACallableToItsCall(t *testing.T) {
	short, callable := bond(risk.A, "X", 100, 1), bond(risk.A, "X", 100, 10)
	callable.Call = risk.Call{ToMaturity: 1.5, Called: 1, Duration: 1}
	charges := func(h risk.Holding) []risk.Charge {
		return must(adopted.AssetCharges(ics.Portfolio{Currency: "EUR", Holdings: []risk.Holding{h}}))(t).Charges
	}
	var compared int
	for _, want := range charges(short) {
		for _, got := range charges(callable) {
			if got.Item == want.Item && (got.Item == "spread_up" || got.Item == "spread_down") {
				near(t, got.Item, got.Gross, want.Gross, 1e-12)
				compared++
			}
		}
	}
	callable.Call.Called = math.NaN()
	if compared != 2 || callable.Check() == nil {
		t.Errorf("compared %d scenarios, and a faulty call gives %v", compared, callable.Check())
	}
}
