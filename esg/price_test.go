package esg

import (
	"fmt"
	"math"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
	"pgregory.net/rapid"
)

func hullWhiteOf(r reference.Row) HullWhite { return HullWhite{r.Float("a"), r.Float("sigma")} }

func g2Of(r reference.Row) G2 {
	return G2{r.Float("a"), r.Float("sigma"), r.Float("b"), r.Float("eta"), r.Float("rho")}
}

var flat3 = curve.Flat(math.Expm1(0.03))

func TestPricesMatchQuantLib(t *testing.T) {
	check := func(file string, tolerance float64, price func(reference.Row, curve.Curve) (float64, error)) {
		for i, r := range rows(t, file) {
			near(t, fmt.Sprint(file, " row ", i+2), must(price(r, svensson(t, r.Text("curve")))), r.Float("price"), tolerance)
		}
	}
	check("hw_bond", 1e-11, func(r reference.Row, c curve.Curve) (float64, error) {
		return hullWhiteOf(r).Bond(c, r.Float("t"), r.Float("T"), r.Float("x"))
	})
	check("g2_bond", 1e-11, func(r reference.Row, c curve.Curve) (float64, error) {
		return g2Of(r).Bond(c, r.Float("t"), r.Float("T"), r.Float("x"), r.Float("y"))
	})
	for prefix, tolerance := range map[string]float64{"hw": 1e-7, "g2": 1e-9} {
		model := func(r reference.Row) RateModel {
			if prefix == "g2" {
				return g2Of(r)
			}
			return hullWhiteOf(r)
		}
		check(prefix+"_bond_option", 1e-11, func(r reference.Row, c curve.Curve) (float64, error) {
			return model(r).BondOption(c, BondOption{Expiry: r.Float("expiry"), Maturity: r.Float("maturity"), Strike: r.Float("strike"), Put: r.Text("type") == "put"})
		})
		check(prefix+"_cap", 1e-11, func(r reference.Row, c curve.Curve) (float64, error) {
			return model(r).Cap(c, Cap{Start: r.Float("start"), End: r.Float("end"), Period: r.Float("period"), Strike: r.Float("strike"), Floor: r.Text("type") == "floor"})
		})
		check(prefix+"_swaption", tolerance, func(r reference.Row, c curve.Curve) (float64, error) {
			return model(r).Swaption(c, Swaption{r.Int("expiry"), r.Int("tenor"), r.Float("strike"), r.Text("type") == "receiver"})
		})
	}
	check("equity_hw_option", 1e-11, func(r reference.Row, c curve.Curve) (float64, error) {
		g := Generator{Rates: hullWhiteOf(r), Indices: []Index{{Name: Equity, Volatility: r.Float("vol")}}, Correlation: pair(Rate, Equity, r.Float("rho"))}
		price, volatility, err := g.IndexOption(c, IndexOption{Index: Equity, Expiry: r.Int("expiry"), Strike: r.Float("strike"), Yield: r.Float("yield"), Put: r.Text("type") == "put"})
		near(t, "implied volatility", volatility, r.Float("implied_vol"), 1e-11)
		return price, err
	})
	check("lmm_swaption", 1e-9, func(r reference.Row, c curve.Curve) (float64, error) {
		m := LMM{Shift: r.Float("shift"), A: r.Float("a"), B: r.Float("b"), C: r.Float("c"), D: r.Float("d"), Beta: r.Float("beta")}
		s := Swaption{Expiry: r.Int("expiry"), Tenor: r.Int("tenor"), Strike: r.Float("forward_swap")}
		near(t, "shifted volatility", must(s.ImpliedVolatility(c, must(m.Swaption(c, s)), Convention{Lognormal: true, Shift: m.Shift})), r.Float("shifted_vol"), 1e-9)
		m.Factors = factorWindow // every eigenvector is kept, so nothing changes within the window
		if s.Expiry+s.Tenor <= factorWindow {
			near(t, "price on all factors", must(m.Swaption(c, s)), r.Float("price"), 1e-9)
		}
		m.Factors = 0
		return m.Swaption(c, s)
	})
	for _, r := range rows(t, "quote_formulas") {
		o := option{Convention{Lognormal: r.Text("formula") != "normal", Shift: r.Float("shift")}, side(r.Text("type") == "put"), r.Float("forward"), r.Float("strike"), r.Float("expiry"), 1}
		near(t, "quote", o.price(r.Float("vol")), r.Float("value"), 1e-12)
	}
	for _, r := range rows(t, "vasicek_bond") {
		c := must(HullWhite{r.Float("kappa"), r.Float("sigma")}.Vasicek(r.Float("r0"), r.Float("mu")))
		near(t, "Vasicek bond", c.Discount(r.Float("T")), r.Float("price"), 1e-11)
	}
	for _, r := range rows(t, "cir_credit") {
		c := Credit{Rating: risk.A, LossGivenDefault: r.Float("lgd"), Reversion: r.Float("kappa"), Level: r.Float("mu"), Volatility: r.Float("sigma"), Intensity: r.Float("lambda0")}
		near(t, "survival", c.survival(r.Float("T")), r.Float("survival"), 1e-11)
		near(t, "spread", must(c.Spread(r.Float("T"))), r.Float("spread"), 1e-11)
	}
}

// P(5, 15) on a flat 3%, given a short rate of 4%.
func TestZeroMeanReversion(t *testing.T) {
	for a, want := range map[float64]float64{0.05: 0.67646328, 0: 0.65376979, 1e-12: 0.65376979} {
		x := 0.04 - 0.03 - math.Pow(0.01*decay(a, 5), 2)/2
		near(t, "bond", must(HullWhite{a, 0.01}.Bond(flat3, 5, 15, x)), want, 1e-8)
	}
}

func TestSwaptionIdentities(t *testing.T) {
	c := svensson(t, "NEG")
	reference.Check(t, func(rt *rapid.T) {
		draw := func(name string, lo, hi float64) float64 { return rapid.Float64Range(lo, hi).Draw(rt, name) }
		m := G2{draw("A", 0, 3), draw("Sigma", 0, 0.02), draw("B", 0, 0.3), draw("Eta", 0, 0.02), draw("Rho", -1, 1)}
		s := Swaption{Expiry: rapid.IntRange(0, 20).Draw(rt, "expiry"), Tenor: rapid.IntRange(1, 20).Draw(rt, "tenor"), Strike: draw("strike", -0.03, 0.06)}
		rate, annuity, _ := s.Forward(c)
		payer := must(m.Swaption(c, s))
		s.Receiver = true
		near(t, fmt.Sprint("payer less receiver ", m, s), payer-must(m.Swaption(c, s)), annuity*(rate-s.Strike), 1e-10)
		near(t, fmt.Sprint("factors swapped ", m, s), must(G2{m.B, m.Eta, m.A, m.Sigma, m.Rho}.Swaption(c, s)), must(m.Swaption(c, s)), 1e-8)
		m.B = m.A // two factors of one speed are one factor
		one := HullWhite{m.A, math.Hypot(m.Sigma+m.Rho*m.Eta, m.Eta*complement(m.Rho))}
		near(t, fmt.Sprint("one speed ", m, s), must(m.Swaption(c, s)), must(one.Swaption(c, s)), 1e-9)
	})
}

func TestLMMCapsAndBondOptions(t *testing.T) {
	m, r := models["LMM"], usualRequest(t)
	near(t, "caplet", must(m.Cap(r.Curve, Cap{Start: 5, End: 6, Period: 1, Strike: 0.03, Floor: false})), must(m.Swaption(r.Curve, Swaption{5, 1, 0.03, false})), 1e-14)
	r.Years, r.Maturities, r.Indices = 5, 10, nil
	r.RealMaturities = 0
	got := average(Generator{Rates: m, Sampling: Sampling{Scenarios: 8192}}, r, func(d []Date, j int) float64 {
		return d[5].Deflator[j] * max(0.72-d[5].Prices[10][j], 0)
	})
	near(t, "bond put over its approximation", got.Value/must(m.BondOption(r.Curve, BondOption{Expiry: 5, Maturity: 15, Strike: 0.72, Put: true})), 1, 0.015)
}

func TestBadInstruments(t *testing.T) {
	m, neg := HullWhite{0.03, 0.008}, svensson(t, "NEG")
	fails := func(_ float64, err error) error { return err }
	for words, err := range map[string]error{
		"probably a lognormal quote": fails(Swaption{5, 5, 0.03, false}.Price(flat3, 0.30, Convention{})),
		"probably a normal quote":    fails(Swaption{5, 5, 0.03, false}.Price(flat3, 0.007, Convention{Lognormal: true})),
		"needs a shift above":        fails(Swaption{1, 1, 0.01, false}.Price(neg, 0.3, Convention{Lognormal: true})),
		"no volatility gives":        fails(Swaption{5, 5, 0, false}.ImpliedVolatility(flat3, 0.001, Convention{})),
		"Tenor is 0":                 fails(m.Swaption(flat3, Swaption{Expiry: 1})),
		"Strike is NaN":              fails(m.Swaption(flat3, Swaption{1, 1, math.NaN(), false})),
		"no curve":                   fails(m.Swaption(nil, Swaption{Tenor: 1})),
		"Rho is 2":                   fails(G2{Rho: 2}.Swaption(flat3, Swaption{Tenor: 1})),
		"Maturity is 1":              fails(m.BondOption(flat3, BondOption{Expiry: 2, Maturity: 1, Strike: 1, Put: false})),
		"whole number of periods":    fails(m.Cap(flat3, Cap{Start: 1, End: 2.5, Period: 1, Strike: 0, Floor: false})),
		"want whole years":           fails(models["LMM"].Cap(flat3, Cap{Start: 1, End: 2, Period: 0.5, Strike: 0, Floor: false})),
		"too small for the forward":  fails(LMM{Shift: 0.002, D: 0.1}.Swaption(neg, Swaption{Tenor: 5})),
	} {
		wantError(t, err, words)
	}
}
