package curve

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/internal/reference"
)

// checkLaws holds any curve to the contract of Curve.
func checkLaws(t failer, name string, c Curve) {
	t.Helper()
	near(t, name+": P(0)", c.Discount(0), 1, 0)
	near(t, name+": the spot rate at 0 is its limit", Spot(c, 0), Spot(c, 1e-4), 0.2*bp)
	for _, maturity := range []float64{1e-7, 0.37, 1, math.Pi, 10, 19.999, 20, 20.5, 50, 60, 150, 333.3, 1000} {
		p, what := c.Discount(maturity), fmt.Sprint(name, " at ", maturity)
		if !(p > 0) || math.IsInf(p, 0) {
			t.Fatalf("%s: discount factor of %v", what, p)
		}
		near(t, what+": continuity", c.Discount(maturity+1e-9)/p, 1, 1e-8)
		near(t, what+": spot rate", math.Pow(1+Spot(c, maturity), -maturity)/p, 1, 1e-10)
		near(t, what+": forward rate", p/(1+Forward(c, maturity, maturity+1))/c.Discount(maturity+1), 1, 1e-12)
	}
}

// checkReprices checks that c gives back the liquid quotes of r.
func checkReprices(t failer, r Recipe, c Curve) {
	t.Helper()
	for _, q := range r.Quotes {
		if r.LLP > 0 && q.Maturity > r.LLP && r.Kind != Finished && r.Method != Market {
			continue
		}
		got := Spot(c, q.Maturity)
		if r.Kind == Swaps {
			got = must(ParRate(c, q.Maturity, r.coupons()))
		}
		near(t, fmt.Sprint("quote at ", q.Maturity), got, q.Rate-r.CRA+r.Shift, 1e-11)
	}
}

func everyCurve() map[string]Curve {
	table := must(NewTable([]float64{10, 0.5, 3}, []float64{0.03, -0.004, 0.01}))
	curves := map[string]Curve{
		"flat": Flat(0.02), "table": table, "annual": must(Annual([]float64{0.01})),
		"Svensson": ifergan, "Nelson-Siegel": Svensson{Level: 0.03, Slope: -0.01, Tau1: 2},
		"Qb":      must(FromQb(0.033, 0.1, []float64{1, 5}, []float64{0.2, 0.1})),
		"shifted": Shifted(table, 0.01), "average": must(MovingAverage([]Curve{table, ifergan}, 2))[0],
	}
	today := euro2020().with(func(r *Recipe) { r.VA = 7 * bp })
	finished := Recipe{Kind: Finished, Quotes: AnnualQuotes(Spots(today.set().Basic, 40)), LLP: 20, VA: 7 * bp, Shocks: CurrentShocks()}
	for name, r := range map[string]Recipe{
		"today": today, "rounded": today.with(func(r *Recipe) { r.Round = true }), "market": today.Macroeconomic(),
		"2027": today.alternative(0, Review2027Shocks()), "phase-in": today.alternative(0.1, Commission2021Shocks().PhaseIn(2)),
		"finished": finished, "extended": finished.with(func(r *Recipe) { r.UFR, r.Shocks = 0.0375, Commission2021Shocks() }),
	} {
		for part, c := range r.set().All() {
			curves[name+" "+part] = c
		}
	}
	return curves
}

func TestEveryCurveKeepsTheLaws(t *testing.T) {
	for name, c := range everyCurve() {
		checkLaws(t, name, c)
		if n := testing.AllocsPerRun(5, func() { c.Discount(12.3); c.Discount(77) }); n != 0 {
			t.Errorf("%s: Discount allocates %v times", name, n)
		}
	}
}

func drawRecipe(t *rapid.T) Recipe {
	r := euro2025()
	r.Kind = rapid.SampledFrom([]Kind{Swaps, Zeros, Finished}).Draw(t, "kind")
	r.Method = rapid.SampledFrom([]Method{SmithWilson, Alternative, Market}).Draw(t, "method")
	r.Shocks = rapid.SampledFrom([]ShockRule{CurrentShocks(), EIOPA2020Shocks(), Commission2021Shocks(), Review2027Shocks()}).Draw(t, "shocks")
	r.VA = float64(rapid.IntRange(-10, 80).Draw(t, "va")) * bp
	switch r.Kind {
	case Swaps:
		r.Coupons = rapid.SampledFrom([]int{1, 2, 4, 13}).Draw(t, "coupons")
	case Finished:
		r.CRA = 0
	}
	shape := Svensson{Level: rapid.Float64Range(0, 0.05).Draw(t, "level"), Slope: rapid.Float64Range(-0.008, 0.02).Draw(t, "slope"), Tau1: 3}
	for i, q := range r.Quotes {
		r.Quotes[i].Rate = Spot(shape, q.Maturity)
	}
	return r
}

func TestAnyRecipe(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		r := drawRecipe(t)
		s := r.set()
		checkReprices(t, r, s.Basic)
		for name, c := range s.All() {
			checkLaws(t, name, c)
		}
		for maturity := 1.0; maturity <= 20; maturity++ {
			basic := Spot(s.Basic, maturity)
			if Spot(s.Up, maturity) <= basic || Spot(s.Down, maturity) > basic+1e-12 {
				t.Fatalf("at %g years the shocks do not bracket %v", maturity, basic)
			}
			want, tolerance := basic+r.VA, 1e-11
			if r.Method == Alternative {
				want, tolerance = want+basic*r.VA, 0.051*bp
			}
			near(t, "rate with VA", Spot(s.BasicVA, maturity), want, tolerance)
		}

		// Neither the order of the quotes nor a trip through JSON changes anything.
		var again Recipe
		if err := json.Unmarshal(must(json.Marshal(r)), &again); err != nil {
			t.Fatal(err)
		}
		again.Quotes = rapid.Permutation(again.Quotes).Draw(t, "order")
		given, other := slices.Clone(again.Quotes), again.set()
		if !slices.Equal(given, again.Quotes) {
			t.Fatal("Build changed the caller's quotes")
		}
		clear(again.Quotes)
		clear(again.Shocks.Factors)
		if !slices.Equal(Spots(s.DownVA, 150), Spots(other.DownVA, 150)) {
			t.Fatal("the same recipe gives another curve")
		}
	})
}
