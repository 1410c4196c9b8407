package esg

import (
	"math"
	"testing"

	"github.com/solvency/solvency/curve"
)

// imported passes the figures of s that keep accepts through an Import.
func imported(t *testing.T, im Import, s Source, r Request, keep func(scenario, year int, v Variable) bool) (Source, error) {
	must(0, Export(t.Context(), s, r, func(scenario, year int, v Variable, x float64) error {
		if keep != nil && !keep(scenario, year, v) {
			return nil
		}
		return im.Add(scenario, year, v, x)
	}))
	return im.Source()
}

// Gaussian scenarios moved onto a curve are those generated on it.
func TestImportRoundTripAndShock(t *testing.T) {
	g, r := complete(t, models["G2"], inflations[2])
	g.Sampling, r.Years = Sampling{Scenarios: 37, Batches: 2}, 12
	d := must(g.Describe())
	s := must(imported(t, Import{Curve: r.Curve, Inflation: swaps, Credit: d.Credit, Batches: d.Batches}, g, r, nil))
	sameFigures(t, s, g, r, 1e-14)
	r.Curve = svensson(t, "NEG")
	sameFigures(t, s, g, r, 1e-13)
	if must(s.Describe()).Martingale {
		t.Error("imported scenarios claim to be martingales")
	}
}

func TestImportedScenariosAreValidated(t *testing.T) {
	g, r := usual(), usualRequest(t)
	r.Years, r.Maturities, r.RealMaturities = 15, 11, 0
	s := must(imported(t, Import{Curve: r.Curve}, g, r, nil))
	v := Validation{Curve: r.Curve, Years: 15, Maturities: 11, RealMaturities: 5, Correlation: triple(0.06, 0.1, -0.07),
		Swaptions: []SwaptionQuote{{Expiry: 5, Tenor: 5, Volatility: 0.007}}, IndexOptions: []IndexQuote{{IndexOption: IndexOption{Index: Equity, Expiry: 5}, Volatility: 0.2}}}
	if report := must(v.Run(t.Context(), s)); !report.Passed {
		t.Error(report)
	}
	r.EquityVolatility = []float64{0.1}
	put := IndexOption{Index: Equity, Expiry: 5, Put: true}
	_, implied, _ := g.IndexOption(r.Curve, put)
	o := must(put.on(r.Curve))
	agrees(t, "put at a higher volatility", average(s, r, func(d []Date, j int) float64 { return d[5].Deflator[j] * max(o.strike-level(d, 0, 5, j), 0) }), o.price(implied+0.1))
}

func TestImportFillsInWhatItCan(t *testing.T) {
	im := Import{Curve: curve.Flat(0.02), Extrapolate: true, Inflation: ConstantInflation(0.01)}
	for year, rates := range [][2]float64{{0.02, 0.02}, {0.03, 0.04}, {0.01, 0.01}} {
		must(0, im.Add(0, year, Variable{Kind: KindPrice, Term: 2}, math.Pow(1+rates[0], -2)))
		must(0, im.Add(0, year, Variable{Kind: KindPrice, Term: 6}, math.Pow(1+rates[1], -6)))
		must(0, im.Add(0, year, Variable{Kind: KindLevel, Name: Equity}, 5000+500*float64(year)))
	}
	r := Request{Curve: im.Curve, Years: 2, Maturities: 8, RealMaturities: 2, Indices: []string{Equity}}
	d := must(must(must(im.Source()).Open(r)).Read(0, 0)).Dates
	near(t, "deflator", d[2].Deflator[0], 1/1.02/1.03, 1e-15)
	near(t, "interpolated price", d[1].Prices[4][0], 1/1.03/math.Pow(1.04, 3), 1e-15)
	near(t, "extrapolated price", d[1].Prices[8][0], math.Pow(1.04, -6)/1.02/1.02, 1e-15)
	near(t, "real price", d[1].RealPrices[2][0], math.Pow(1.01/1.03, 2), 1e-15)
	near(t, "return", d[2].Returns[0][15], 6000.0/5500, 1e-15)
}

func TestBadImports(t *testing.T) {
	g, r := complete(t, models["HullWhite"], inflations[1])
	g.Sampling.Scenarios, r.Years = 20, 5
	sound := Import{Curve: r.Curve, Credit: must(g.Describe()).Credit}
	type filter = func(int, int, Variable) bool
	for words, c := range map[string]struct {
		im   Import
		keep filter
	}{
		"scenario 7 has no price at term 4 at year 3":   {sound, func(s, y int, v Variable) bool { return s != 7 || y != 3 || v != Variable{KindPrice, "", 4} }},
		"scenario 20 has no deflator at year 5":         {sound, func(s, y int, _ Variable) bool { return s != 20 || y != 5 }},
		"scenario 9 is missing":                         {sound, func(s, _ int, _ Variable) bool { return s != 9 }},
		"no scenarios":                                  {sound, func(int, int, Variable) bool { return false }},
		"end at year 4":                                 {sound, func(_, y int, _ Variable) bool { return y < 5 }},
		"no price at term 30: their longest term is 20": {sound, func(_, _ int, v Variable) bool { return v.Term <= 20 }},
		"no real_price":                                 {sound, func(_, _ int, v Variable) bool { return v.Kind != KindRealPrice }},
		`no index "equity"`:                             {sound, func(_, _ int, v Variable) bool { return v.Name != Equity }},
		"made on another curve":                         {Import{Curve: flat3}, nil},
		"no loss given default":                         {Import{Curve: r.Curve}, nil},
		"give the curve":                                {Import{Credit: sound.Credit}, nil},
		"20 in all":                                     {Import{Batches: []int{3}}, nil},
	} {
		s, err := imported(t, c.im, g, r, c.keep)
		if err == nil {
			_, err = s.Open(r)
		}
		wantError(t, err, words)
	}
	deflator := Variable{Kind: KindDeflator}
	must(0, sound.Add(1, 1, deflator, 0.9))
	wantError(t, sound.Add(1, 1, deflator, 0.9), "scenario 1, year 1, deflator: it is given twice")
	wantError(t, sound.Add(1, 2, deflator, math.NaN()), "want a positive")
	wantError(t, sound.Add(1, 0, deflator, 0.9), "want 1 at year 0")
	wantError(t, sound.Add(1, 2, Variable{Kind: KindPrice}, 0.9), "needs a term")
	wantError(t, sound.Add(1, 2, Variable{Kind: "rate"}, 0.9), "unknown kind")
}

func TestPathOnTheForwardCurve(t *testing.T) {
	c, r := svensson(t, "NEG"), usualRequest(t)
	price := func(t, m int) float64 { return c.Discount(float64(t+m)) / c.Discount(float64(t)) }
	cash := func(t int) float64 { return 1 / price(t-1, 1) }
	p := Path{Price: price, Returns: map[string]func(int) float64{Equity: cash, Property: cash}, PriceIndex: ConstantInflation(0.02).forward}
	sameFigures(t, p, CertaintyEquivalent(usual()), r, 1e-13)
	sameFigures(t, CertaintyEquivalent(p), p, r, 1e-13)
}

// Today's one-year rate is 0, so step 1 shows nothing. Later rates do.
func TestQuartersAreFoundAtAnyLevelOfRates(t *testing.T) {
	g, r := Generator{Rates: HullWhite{0.03, 0.008}, Sampling: Sampling{Scenarios: 64}}, Request{Curve: curve.Flat(0), Years: 20, Maturities: 1}
	for _, step := range []float64{1, 0.25} {
		var file Import
		err := Export(t.Context(), g, r, func(scenario, year int, v Variable, x float64) error {
			if v.Kind == KindDeflator {
				x = math.Pow(x, step)
			}
			return file.Add(scenario, year, v, x)
		})
		if _, refused := file.Source(); err != nil || (refused != nil) != (step != 1) {
			t.Errorf("steps of %v: got %v, %v", step, err, refused)
		}
	}
}
