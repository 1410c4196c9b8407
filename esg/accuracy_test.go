package esg

import (
	"math"
	"testing"

	"github.com/solvency/solvency/risk"
)

func iferganScheme(steps int, rule Rule) Stepped {
	return Stepped{HullWhite: HullWhite{0.12, 0.05}, StepsPerYear: steps, Rule: rule}
}

// The figures in the test are those of Ifergan's tables I.2 to I.4, or follow from his formulas.
func TestIferganZeroCoupon(t *testing.T) {
	c := svensson(t, "IFERGAN")
	accuracy := func(year, steps int, rule Rule) Accuracy {
		return must(iferganScheme(steps, rule).Accuracy(c, year, year))
	}
	for _, r := range rows(t, "ifergan_zero_coupon") {
		year, steps := r.Int("T"), r.Int("steps_per_year")
		near(t, "variation", accuracy(year, steps, Right).Variation, r.Float("cv_right"), 1e-9)
		for _, rule := range []Rule{Right, Left, Trapezoid} {
			near(t, string(rule), accuracy(year, steps, rule).Bias, r.Float("bias_"+string(rule)), 1e-9)
		}
	}
	for steps, printed := range map[int][6]float64{
		1: {-0.649, -0.578, -0.484, 0.718, 2.029, 4.858}, 12: {-0.071, -0.071, -0.070, 0.675, 1.944, 4.661},
		52: {-0.017, -0.017, -0.017, 0.672, 1.939, 4.648}, 365: {-0.0024, -0.0024, -0.0024, 0.671, 1.937, 4.645},
	} {
		for i := range 3 {
			a := accuracy(10*(i+1), steps, Right)
			near(t, "printed bias", 100*a.Bias, printed[i], 1e-3)
			near(t, "printed variation", a.Variation, printed[3+i], 1e-3)
		}
	}
	near(t, "Euler", accuracy(10, 1, Euler).Bias, -0.029994, 1e-6)
	near(t, "exact", accuracy(30, 1, Exact).Variation, 4.64458, 1e-5)
	near(t, "scenarios", float64(must(accuracy(10, 365, Right).Scenarios(0.005))), 69239, 0)
	near(t, "total error", 100*accuracy(20, 365, Right).Bound(10000), 3.799, 1e-3)
	for budget, want := range map[float64][3]float64{1e4: {1, 1000, 2.347}, 1e5: {1, 10000, 0.965}, 1e6: {3, 33333, 0.457}, 1e7: {7, 142857, 0.216}} {
		best, n, err := iferganScheme(0, Right).BestStep(c, 10, budget, 0)
		if err != nil || best.StepsPerYear != int(want[0]) || n != int(want[1]) {
			t.Fatalf("budget %v: %+v and %d scenarios, error %v; want %v", budget, best, n, err, want)
		}
		near(t, "least error", 100*must(best.Accuracy(c, 10, 10)).RMS(n), want[2], 1e-3)
	}
	near(t, "scenarios for a tenth of the error", float64(must(ScenariosNeeded(risk.Estimate{StdErr: 1}, 100, z95/10))), 10000, 1)
}

func TestExactStepsHaveNoBias(t *testing.T) {
	m, r := HullWhite{0.05, 0.01}, Request{Curve: flat3, Years: 30, Maturities: 1}
	for _, model := range []RateModel{m, Stepped{HullWhite: m, StepsPerYear: 1, Rule: Exact}, Stepped{HullWhite: m, StepsPerYear: 12, Rule: Exact}} {
		g := Generator{Rates: model, Sampling: Sampling{Scenarios: 8192}}
		agrees(t, "mean deflator", average(g, r, func(d []Date, j int) float64 { return d[30].Deflator[j] }), 0.406570)
		agrees(t, "variance of its log", average(g, r, func(d []Date, j int) float64 {
			return math.Pow(math.Log(d[30].Deflator[j])+0.9+0.337093/2, 2)
		}), 0.337093)
	}
	a := must(Stepped{HullWhite: m, StepsPerYear: 12, Rule: Exact}.Accuracy(flat3, 30, 30))
	near(t, "monthly bias", a.Bias, 0, 1e-13)
	near(t, "monthly variance", math.Log1p(a.Variation*a.Variation), 0.337093, 1e-6)
}

// Ifergan's unit-linked contract: 20% in equity and 80% in the 10-year bond, with 2% of
// surrenders a year, or 7% below a unit price of 0.8. Its true value is 1.
func TestIferganUnitLinked(t *testing.T) {
	c := svensson(t, "IFERGAN")
	for _, r := range rows(t, "ifergan_unit_linked_static") { // surrenders stay at 2%
		var value float64
		for year := 1; year <= 10; year++ {
			share := math.Pow(0.98, float64(year-1))
			if year < 10 {
				share *= 0.02
			}
			value += share * (1 + 0.8*must(iferganScheme(r.Int("steps_per_year"), Right).Accuracy(c, year, 10)).Bias)
		}
		near(t, "static surrenders", value, r.Float("expected_best_estimate"), 1e-9)
	}
	bond := c.Discount(10)
	simulate := func(rule Rule) risk.Estimate {
		g := Generator{Rates: iferganScheme(1, rule), Indices: []Index{{Name: Equity, Volatility: 0.16}}, Sampling: Sampling{Scenarios: 1 << 17}}
		if must(g.Describe()).Martingale != (rule == Exact) {
			t.Errorf("rule %s is wrongly described", rule)
		}
		return average(g, Request{Curve: c, Years: 10, Maturities: 9, Indices: []string{Equity}}, func(d []Date, j int) (value float64) {
			units := 1.0
			for year := 1; year <= 10; year++ {
				price, leaving := 0.2*level(d, 0, year, j)+0.8*d[year].Prices[10-year][j]/bond, 0.02
				if year == 10 {
					leaving = 1
				} else if price < 0.8 {
					leaving = 0.07
				}
				value, units = value+d[year].Deflator[j]*units*leaving*price, units*(1-leaving)
			}
			return value
		})
	}
	exact := simulate(Exact)
	agrees(t, "exact steps", exact, 1)
	near(t, "bias of annual steps", simulate(Right).Sub(exact).Value, -0.0036, 0.0003)
}
