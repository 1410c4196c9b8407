package esg

import (
	"fmt"
	"math"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
)

// One path, worked by hand. At its last date, year 1, it holds three nominal terms, two real ones and one of survival.
// Today's forwards are 2% of interest, 1% of inflation and 1% of defaults.
func TestExtrapolateFollowsThePathThenTodaysForwards(t *testing.T) {
	survival := func(t int) float64 { return math.Pow(0.99, float64(t)) }
	im := Import{Curve: curve.Flat(0.02), Inflation: ConstantInflation(0.01),
		Credit: []CreditTerms{{Rating: risk.A, LossGivenDefault: 0.6, Survival: survival}}}
	for v, values := range map[Variable][2]float64{
		{Kind: KindPrice, Term: 1}:               {1 / 1.02, 0.95},
		{Kind: KindPrice, Term: 2}:               {1 / 1.02 / 1.02, 0.89},
		{Kind: KindPrice, Term: 3}:               {1 / 1.02 / 1.02 / 1.02, 0.82},
		{Kind: KindPriceIndex}:                   {1, 1.04},
		{Kind: KindRealPrice, Term: 1}:           {1.01 / 1.02, 0.98},
		{Kind: KindRealPrice, Term: 2}:           {1.01 * 1.01 / 1.02 / 1.02, 0.96},
		{Kind: KindReturn, Name: Equity}:         {1, 1.2},
		{Kind: KindSurvivors, Name: "A"}:         {1, 0.97},
		{Kind: KindSurvival, Name: "A", Term: 1}: {0.99, 0.9},
	} {
		for year, x := range values {
			must(0, im.Add(1, year, v, x))
		}
	}
	s := must(im.Source())
	r := Request{Curve: im.Curve, Years: 5, Maturities: 2, RealMaturities: 1, Indices: []string{Equity},
		Ratings: []risk.Rating{risk.A}, CreditMaturities: 1}
	_, err := s.Open(r)
	wantError(t, err, "end at year 1")

	d := must(must(Extrapolate(s).Open(r)).Read(0, 0)).Dates
	for what, c := range map[string][2]float64{
		"return of year 1":    {d[1].Returns[0][0], 1.2},
		"terms at year 1":     {float64(len(d[1].Prices) + len(d[1].RealPrices)), 3 + 2},
		"deflator at 4":       {d[4].Deflator[0], 0.82 / 1.02},
		"deflator at 5":       {d[5].Deflator[0], 0.82 / 1.02 / 1.02},
		"price at 2":          {d[2].Prices[2][0], 0.82 / 0.95},
		"price at 3":          {d[3].Prices[2][0], 0.82 / 1.02 / 0.89},
		"return of year 3":    {d[3].Returns[0][0], 0.95 / 0.89},
		"return of year 5":    {d[5].Returns[0][0], 1.02},
		"price index at 3":    {d[3].PriceIndex[0], 1.04 * 0.96 / 0.89},
		"price index at 5":    {d[5].PriceIndex[0], 1.04 * 0.96 / 0.89 * 1.01 * 1.01},
		"real price at 2":     {d[2].RealPrices[1][0], 0.96 / 0.98},
		"real price at 3":     {d[3].RealPrices[1][0], 1.01 * 0.82 / 0.89},
		"survivors at 3":      {d[3].Credit[0].Survivors[0], 0.97 * 0.9 * 0.99},
		"survival from 2 on ": {d[2].Credit[0].Survival[1][0], 0.99},
	} {
		near(t, what, c[0], c[1], 1e-14)
	}
}

// A path on its forwards stays on them, whatever the curve.
func TestExtrapolatedForwardsAreTheCertaintyEquivalent(t *testing.T) {
	g, r := complete(t, models["G2"], swaps)
	short := r
	short.Years = 3
	s := must(imported(t, Import{Curve: r.Curve, Inflation: swaps, Credit: must(g.Describe()).Credit}, CertaintyEquivalent(g), short, nil))
	r.Years = 60
	for _, r.Curve = range []curve.Curve{r.Curve, svensson(t, "NEG")} {
		for _, source := range []Source{Extrapolate(s), Extrapolate(Extrapolate(s)), MatchMoments(Extrapolate(s)), CertaintyEquivalent(Extrapolate(s))} {
			sameFigures(t, source, CertaintyEquivalent(g), r, 1e-12)
		}
	}
	g.Sampling.Scenarios = 3
	sameFigures(t, Extrapolate(g), g, r, 0)
}

// No strategy gains after the last date, in any path; and deflated prices keep their mean, on a shocked curve too.
func TestExtrapolatedScenariosAreFreeOfArbitrage(t *testing.T) {
	g, r := complete(t, models["G2"], inflations[2])
	g.Sampling, r.Years = Sampling{Scenarios: 512}, 8
	facts := must(g.Describe())
	s := Extrapolate(must(imported(t, Import{Curve: r.Curve, Inflation: swaps, Credit: facts.Credit, Batches: facts.Batches}, g, r, nil)))
	r.Curve, r.Years = svensson(t, "NEG"), 70
	d := must(must(s.Open(r)).Read(1, Width)).Dates
	for year := 9; year <= r.Years; year++ {
		before, now := &d[year-1], &d[year]
		for j := range Width {
			discount := now.Deflator[j] / before.Deflator[j]
			near(t, "equity", discount*now.Returns[0][j], 1, 1e-13)
			near(t, "bond", discount*now.Prices[r.Maturities-1][j], before.Prices[r.Maturities][j], 1e-13)
			near(t, "indexed bond", discount*now.PriceIndex[j]/before.PriceIndex[j]*now.RealPrices[1][j], before.RealPrices[2][j], 1e-13)
			was, is := &before.Credit[1], &now.Credit[1]
			near(t, "survivors", is.Survivors[j]*is.Survival[9][j], was.Survivors[j]*was.Survival[10][j], 1e-13)
		}
	}
	for _, year := range []int{12, 70} {
		agrees(t, fmt.Sprint("deflator at ", year), average(s, r, func(d []Date, j int) float64 { return d[year].Deflator[j] }),
			r.Curve.Discount(float64(year)))
	}
}
