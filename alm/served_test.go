package alm_test

import (
	"testing"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// The expected values are plain means over the traces of every scenario.
func TestRatesServedAndInjectionsAreTheMeansOfTheTraces(t *testing.T) {
	const scenarios, years = 20, 5
	book, c := referenceCase(t)
	m := newModel(t, book, c, generator(esg.Sampling{Scenarios: scenarios, Batches: 2}))
	var alone, pair [years]float64
	var injections float64
	for s := range scenarios {
		fund := trace(t, m, risk.Shock{}, s)[0]
		for i, y := range fund.Years {
			injections += y.Deflator * max(-y.NetResult, 0) / scenarios
			if a, b := y.Points[0], y.Points[1]; i < years {
				alone[i] += b.ServedRate / scenarios
				pair[i] += (a.Euro*a.ServedRate + b.Euro*b.ServedRate) / (a.Euro + b.Euro) / scenarios
			}
		}
		injections += fund.Years[len(fund.Years)-1].Deflator * max(-fund.Final.Shareholders, 0) / scenarios
	}
	rates, err := m.RatesServed(t.Context(), years, []int{1}, []int{0, 1}, nil)
	if err != nil || len(rates[2]) > 0 {
		t.Fatal(rates, err)
	}
	for i := range years {
		near(t, "rate of one group", rates[0][i].Value, alone[i], 1e-14)
		near(t, "rate of two", rates[1][i].Value, pair[i], 1e-14)
	}
	if near(t, "injections", run(t, m, risk.Shock{}).Funds[0].Injections.Value, injections, 1e-12*injections); injections == 0 {
		t.Error("the case has no loss to make good")
	}
	if _, err := m.RatesServed(t.Context(), years, []int{-1}); err == nil {
		t.Error("no error for a group that does not exist")
	}
}
