package alm

import (
	"math"
	"testing"

	"github.com/solvency/solvency/esg"
)

// Expected values are Chen's formula, worked out: a quarter of the rate served a
// year earlier (2%, 2%, 1%) and three quarters of the 10-year rate (3%, 4%, -1%).
func TestChenExpectedRate(t *testing.T) {
	block := &esg.Block{Dates: make([]esg.Date, 3)}
	for date, rate := range []float64{0.03, 0.04, -0.01} {
		block.Dates[date].Prices = make([]esg.Lanes, benchmarkMaturity+1)
		block.Dates[date].Prices[benchmarkMaturity][1] = math.Pow(1+rate, -benchmarkMaturity)
	}
	p := &projection{economy: &economy{Block: block}, served: []lanes{{1: 0.02}, {1: 0.01}, {1: 0.5}}}
	for date, want := range []float64{0.0275, 0.035, -0.005} {
		p.now = date
		if got := ChenExpectedRate().Expected(Past{p, 1}); !(math.Abs(got-want) < 1e-14) {
			t.Errorf("date %d: got %v, want %v", date, got, want)
		}
	}
}
