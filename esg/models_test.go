package esg

import (
	"fmt"
	"math"
	"reflect"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
)

var inflations = []Inflation{swaps, ElasticInflation{Curve: swaps, Elasticity: 0.8}, RealRates{Curve: swaps, Rates: HullWhite{0.05, 0.006}, IndexVolatility: 0.01}}

// sameFigures compares two sources figure by figure, in relative terms.
func sameFigures(t *testing.T, got, want Source, r Request, tolerance float64) {
	t.Helper()
	var figures []float64
	must(0, Export(t.Context(), want, r, func(_, _ int, _ Variable, x float64) error { figures = append(figures, x); return nil }))
	n := 0
	err := Export(t.Context(), got, r, func(scenario, year int, v Variable, x float64) error {
		want := figures[n%len(figures)]
		if n++; !(math.Abs(x/want-1) <= tolerance) {
			return fmt.Errorf("scenario %d, year %d: %v is %v, want %v", scenario, year, v, x, want)
		}
		return nil
	})
	if err != nil || n < len(figures) {
		t.Errorf("%d figures of %d: %v", n, len(figures), err)
	}
}

func TestNoVolatilityGivesTheForwardCurve(t *testing.T) {
	for _, m := range []RateModel{HullWhite{}, HullWhite{Reversion: 0.1}, G2{A: 0.5, Rho: -1}, LMM{Shift: 0.04}} {
		for _, inflation := range []Inflation{nil, ConstantInflation(0.02), swaps, ElasticInflation{Curve: swaps, Elasticity: 0.8}, RealRates{Curve: swaps}} {
			g, r := complete(t, m, inflation)
			g.Indices, g.Sampling.Scenarios, r.Curve = []Index{{Name: Equity}, {Name: Property}}, 3, svensson(t, "NEG")
			g.Credit[0].Volatility, g.Credit[1].Volatility, g.Credit[1].Reversion = 0, 0, 0
			sameFigures(t, g, CertaintyEquivalent(g), r, 1e-12)
		}
	}
}

func TestScenariosDoNotDependOnTheRequest(t *testing.T) {
	for name, m := range models {
		for _, inflation := range inflations {
			g, r := complete(t, m, inflation)
			reader := must(g.Open(r))
			must(reader.Read(0, 0))
			full := must(reader.Read(5, 16)).Dates[7]
			g.Sampling.Scenarios = 16 * 20
			small := must(must(g.Open(Request{Curve: r.Curve, Years: 7, Maturities: 1, Indices: r.Indices[1:], Ratings: r.Ratings[1:]})).Read(5, 16)).Dates[7]
			got := []Lanes{small.Deflator, small.Prices[1], small.Returns[0], small.PriceIndex, small.Credit[0].Survivors}
			if !reflect.DeepEqual(got, []Lanes{full.Deflator, full.Prices[1], full.Returns[1], full.PriceIndex, full.Credit[1].Survivors}) {
				t.Errorf("%s with %T: a smaller request changes the scenarios", name, inflation)
			}
			if n := testing.AllocsPerRun(2, func() { must(reader.Read(1, 0)) }); n > 0 {
				t.Errorf("%s with %T: Read allocates %v times", name, inflation, n)
			}
		}
	}
}

func TestMoreDriversThanSobolDimensions(t *testing.T) {
	g, r := Generator{Rates: HullWhite{}, Sampling: Sampling{Scenarios: 256}}, Request{Curve: flat3, Years: 64, Maturities: 1, Indices: []string{"69"}}
	for i := range 70 {
		g.Indices = append(g.Indices, Index{Name: fmt.Sprint(i), Volatility: 0.05})
	}
	agrees(t, "variance", average(g, r, func(d []Date, j int) float64 {
		return math.Pow(math.Log(d[64].Deflator[j]*level(d, 0, 64, j))+0.08, 2)
	}), 0.16)
}

// With the elasticity 0.8 and 2% swaps, I·D^0.8 is G(t) = Pr(0, t)/E[D^0.2].
func TestElasticInflation(t *testing.T) {
	g, r := complete(t, HullWhite{0.03, 0.008}, ElasticInflation{Curve: InflationCurve{0.02}, Elasticity: 0.8})
	dates := must(must(g.Open(r)).Read(0, 0)).Dates
	for year, want := range map[int]float64{10: 0.9844691961, 30: 0.8887002433} {
		near(t, "G", dates[year].PriceIndex[3]*math.Pow(dates[year].Deflator[3], 0.8), want, 1e-9)
	}
}

func TestRealRatesCarryTheirDrift(t *testing.T) {
	g := Generator{Rates: HullWhite{}, Inflation: RealRates{Curve: swaps, Rates: HullWhite{0.05, 0.01}, IndexVolatility: 0.05}, Correlation: pair(RealRate, PriceIndex, 0.9), Sampling: Sampling{Scenarios: 8192}}
	got := average(g, Request{Curve: flat3, Years: 10, Maturities: 10, RealMaturities: 10}, func(d []Date, j int) float64 {
		return d[10].Deflator[j] * d[10].PriceIndex[j] * d[10].RealPrices[10][j]
	})
	agrees(t, "real bond", got, flat3.Discount(20)*swaps.forward(20))
}

func TestCreditLaw(t *testing.T) {
	for _, c := range []Credit{{Rating: risk.BB, LossGivenDefault: 0.6, Reversion: 0.5, Level: 0.06, Volatility: 0.2, Intensity: 0.09}, {Rating: risk.B, LossGivenDefault: 1, Reversion: 0.1, Level: 0.02, Volatility: 0.3, Intensity: 0.05}, {Rating: risk.A, LossGivenDefault: 1, Reversion: 0, Level: 0, Volatility: 0.1, Intensity: 0.01}} {
		g := Generator{Rates: HullWhite{}, Credit: []Credit{c}, Sampling: Sampling{Scenarios: 1 << 15}}
		r := Request{Curve: flat3, Years: 5, Maturities: 7, CreditMaturities: 7, Ratings: []risk.Rating{c.Rating}}
		agrees(t, "survivors", average(g, r, func(d []Date, j int) float64 {
			if d[5].Credit[0].Survivors[j] > d[4].Credit[0].Survivors[j] {
				t.Fatal("defaulted issuers came back")
			}
			return d[5].Credit[0].Survivors[j] * d[5].Credit[0].Survival[7][j]
		}), c.survival(12))
		a, b := c.affine(1)
		agrees(t, "mean intensity", average(g, r, func(d []Date, j int) float64 { return -(math.Log(d[5].Credit[0].Survival[1][j]) + a) / b }),
			c.Level+(c.Intensity-c.Level)*math.Exp(-5*c.Reversion))
	}
}

func TestEquityVolatilityShock(t *testing.T) {
	g, r := usual(), usualRequest(t)
	g.Sampling.Scenarios, r.Years, r.Maturities = 4096, 10, 10
	central := must(must(g.Open(r)).Read(0, 0)).Dates[4].Returns[1]
	r.EquityVolatility = []float64{0.2, 0.17, 0.16, 0.15, 0.14}
	if must(must(g.Open(r)).Read(0, 0)).Dates[4].Returns[1] != central {
		t.Error("property moved")
	}
	for _, expiry := range []int{1, 3, 10} {
		put := IndexOption{Index: Equity, Expiry: expiry, Put: true}
		_, implied, _ := g.IndexOption(r.Curve, put)
		o := must(put.on(r.Curve))
		agrees(t, "put", average(g, r, func(d []Date, j int) float64 { return d[expiry].Deflator[j] * max(o.strike-level(d, 0, expiry, j), 0) }),
			o.price(implied+held(r.EquityVolatility, expiry-1)))
	}
	r.EquityVolatility = []float64{0.4, 0} // year 2 would need a negative variance
	d := must(must(g.Open(r)).Read(0, 0)).Dates
	near(t, "deflated return of year 2", d[2].Returns[0][0]*d[2].Deflator[0]/d[1].Deflator[0], 1, 1e-14)
}

func TestRealWorld(t *testing.T) {
	g, r := usual(), usualRequest(t)
	neutral := must(must(g.Open(r)).Read(0, 0)).Dates
	g.Indices[0].Premium, g.RatePremium = 0.04, -0.1
	if d := must(g.Describe()); !d.RealWorld || d.Martingale {
		t.Errorf("described as %+v", d)
	}
	d := must(must(g.Open(r)).Read(0, 0)).Dates
	near(t, "excess return", math.Log(d[10].Deflator[0]*level(d, 0, 10, 0)/(neutral[10].Deflator[0]*level(neutral, 0, 10, 0))), 0.4, 1e-12)
	near(t, "drift of the factor", -math.Log(d[10].Prices[1][0]/neutral[10].Prices[1][0])/decay(0.03, 1), -0.1*0.008*decay(0.03, 10), 1e-12)
	_, err := MatchMoments(g).Describe()
	wantError(t, err, "real-world")
}

func TestMomentMatching(t *testing.T) {
	g, r := complete(t, models["G2"], inflations[2])
	g.Sampling = Sampling{Scenarios: 100, Method: Plain}
	s, p := MatchMoments(g), r.Curve.Discount
	near(t, "bond", average(s, r, func(d []Date, j int) float64 { return d[40].Deflator[j] * d[40].Prices[7][j] }).Value, p(47), 1e-13)
	near(t, "equity", average(s, r, func(d []Date, j int) float64 { return d[40].Deflator[j] * level(d, 0, 40, j) }).Value, 1, 1e-12)
	near(t, "real bond", average(s, r, func(d []Date, j int) float64 { return d[9].Deflator[j] * d[9].PriceIndex[j] * d[9].RealPrices[3][j] }).Value, p(12)*swaps.forward(12), 1e-13)
	if must(s.Describe()).Martingale {
		t.Error("matched scenarios claim to be martingales")
	}
}

func TestWrappedSourcesAreChecked(t *testing.T) {
	for _, wrap := range []func(Source) Source{CertaintyEquivalent, MatchMoments} {
		_, err := wrap(nil).Open(usualRequest(t))
		wantError(t, err, "the source is nil")
		for words, spoil := range map[string]func(*Request){
			"Years is -2":     func(r *Request) { r.Years = -2 },
			"no curve":        func(r *Request) { r.Curve = nil },
			"discount factor": func(r *Request) { r.Curve = curve.Func(func(t float64) float64 { return 1 - t/10 }) },
		} {
			r := usualRequest(t)
			spoil(&r)
			_, err := wrap(usual()).Open(r)
			wantError(t, err, words)
		}
	}
}

func TestBadGenerators(t *testing.T) {
	short := curve.Func(func(t float64) float64 { return math.Sqrt(1 - t/60) })
	for words, spoil := range map[string]func(*Generator, *Request){
		"no rate model":             func(g *Generator, _ *Request) { g.Rates = nil },
		"Volatility is 0.8":         func(g *Generator, _ *Request) { g.Rates = HullWhite{0.03, 0.8} },
		"too volatile":              func(g *Generator, _ *Request) { g.Rates = HullWhite{0, 0.1} },
		"Shift is 0.002, too small": func(g *Generator, r *Request) { g.Rates, r.Curve = LMM{Shift: 0.002, D: 0.1}, svensson(t, "NEG") },
		"rates explode":             func(g *Generator, _ *Request) { g.Rates = LMM{Shift: 0.001, D: 0.6} },
		"Volatility is 20":          func(g *Generator, _ *Request) { g.Indices[0].Volatility = 20 },
		"a name of its own":         func(g *Generator, _ *Request) { g.Indices[1].Name = Equity },
		"the rate is 2":             func(g *Generator, _ *Request) { g.Inflation = ConstantInflation(2) },
		"InflationCurve is empty":   func(g *Generator, _ *Request) { g.Inflation = ElasticInflation{} },
		"LossGivenDefault is 0":     func(g *Generator, _ *Request) { g.Credit = []Credit{{Rating: risk.A}} },
		"Scenarios is -1":           func(g *Generator, _ *Request) { g.Sampling.Scenarios = -1 },
		`Method is "halton"`:        func(g *Generator, _ *Request) { g.Sampling.Method = "halton" },
		"no defaults for rating A":  func(_ *Generator, r *Request) { r.Ratings = []risk.Rating{risk.A} },
		"factor at 60 years is 0":   func(_ *Generator, r *Request) { r.Curve = short },
		"Years is -1":               func(_ *Generator, r *Request) { r.Years = -1 },
	} {
		g, r := usual(), usualRequest(t)
		spoil(&g, &r)
		_, err := Mean(t.Context(), g, r, func([]Date, int) float64 { return 0 })
		wantError(t, err, words)
	}
	_, err := must(usual().Open(usualRequest(t))).Read(0, 64)
	wantError(t, err, "no block starts at scenario 64")
}
