package accounts

import (
	"math"
	"testing"

	"github.com/solvency/solvency/alm"
)

// Amounts add up over funds. Rates are weighted by euro savings, here three to one.
func TestTwoFundsAddUpAndTheirRatesAverage(t *testing.T) {
	p := newPaths(1, []int{3, 3})
	var large, small alm.Year
	large.Euro, large.Units, large.ServedRate, large.TargetRate = 300, 10, 0.02, 0.03
	small.Euro, small.Units, small.ServedRate, small.TargetRate = 100, 90, 0.06, 0.07
	large.GuaranteedInterest, large.CoverInterest, large.Contractual, large.Budget = 2, 0.5, 4, 7
	small.GuaranteedInterest, small.Contractual, small.Budget = 1, 1, 2
	for fund, y := range []alm.Year{large, small} {
		for year := range 3 {
			p.record(fund, 0, year, &y)
		}
		p[fund].discount = []float64{1, 1, 1}
	}
	var y year
	p.at(0, 1, &y)
	got := []float64{y[rateServed], y[targetRate], y[guaranteedInterest], y[contractual]}
	for i, want := range []float64{0.03, 0.04, 3.5, 5} {
		if math.Abs(got[i]-want) > 1e-12 {
			t.Errorf("line %d: got %v, want %v", i, got[i], want)
		}
	}
}
