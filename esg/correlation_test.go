package esg

import (
	"math"
	"testing"

	"github.com/solvency/solvency/internal/reference"
	"pgregory.net/rapid"
)

func triple(ab, ac, bc float64, names ...string) Correlation {
	if names == nil {
		names = []string{Rate, Equity, Property}
	}
	return Correlation{names, [][]float64{{1, ab, ac}, {ab, 1, bc}, {ac, bc, 1}}}
}

// The matrices are the examples of Higham (2002) and of Rebonato and Jäckel (1999).
func TestRepairs(t *testing.T) {
	for _, c := range []struct {
		got  Repair
		want Correlation
	}{
		{must(triple(1, 0, 1).Nearest()), triple(0.76068985, 0.15729811, 0.76068985)},
		{must(triple(1, 0, 1).Clipped()), triple(0.73953915, 0.09383632, 0.73953915)},
		{must(triple(0.9, 0.7, 0.3).Nearest()), triple(0.89457529, 0.69662077, 0.30254360)},
		{must(triple(0.9, 0.7, 0.3).Clipped()), triple(0.89402441, 0.69631907, 0.30096904)},
	} {
		for i, row := range c.want.Matrix {
			for j, want := range row {
				near(t, "entry", c.got.Matrix[i][j], want, 1e-7)
			}
		}
	}
	near(t, "largest change", must(triple(1, 0, 1).Nearest()).Change, 1-0.76068985, 1e-7)
	near(t, "held entry", must(triple(-0.9, 0.5, 0.5, RateX, RateY, Equity).Nearest()).Matrix[0][1], -0.9, 0)
	for j, want := range []float64{-0.13, 0.34173829, -0.26986185, 0.89078029} {
		near(t, "Cholesky factor of Ifergan's matrix", cholesky(ifergan().Matrix)[3][j], want, 1e-8)
	}
}

func TestRepairedMatricesAreSimulated(t *testing.T) {
	reference.Check(t, func(rt *rapid.T) {
		x := rapid.SliceOfN(rapid.Float64Range(-1, 1), 3, 3).Draw(rt, "entries")
		g := usual()
		g.Rates = G2{0.5, 0.012, 0.04, 0.009, rapid.Float64Range(-1, 1).Draw(rt, "Rho")}
		g.Correlation = must(triple(x[0], x[1], x[2]).Nearest()).Correlation
		n := must(g.Open(Request{Curve: flat3, Maturities: 1})).(*generated).noise
		full := must(g.check())
		for i, a := range n.shocks {
			for j, b := range n.shocks {
				var covariance float64
				for k := range n.shocks {
					covariance += n.loading[i][k] * n.loading[j][k]
				}
				if want := full.Between(a.driver, b.driver) * a.overlap(b); !(math.Abs(covariance-want) < 1e-4) {
					rt.Fatalf("covariance of %s and %s is %v, want %v", a.driver, b.driver, covariance, want)
				}
			}
		}
	})
}

func TestBadMatrices(t *testing.T) {
	two := []string{Rate, Equity}
	for words, c := range map[string]Correlation{
		"negative eigenvalue":  triple(1, 0, 1),
		"the other way round":  {two, [][]float64{{1, 0.2}, {0.3, 1}}},
		"with itself is 0.9":   {two, [][]float64{{0.9, 0}, {0, 1}}},
		"is 25, want -1 to 1":  pair(Rate, Equity, 25),
		"is NaN":               pair(Rate, Equity, math.NaN()),
		"has 1 entries":        {two, [][]float64{{1}, {0, 1}}},
		"has 0 rows":           {two, nil},
		"twice":                pair(Rate, Rate, 0),
		`names "equities"`:     pair(Rate, "equities", 0),
		"want the model's Rho": pair(RateX, RateY, 0.1),
		"one or the other":     pair(Rate, RateX, 0),
		"contradict":           pair(RateX, Equity, 0.9), // sound, until Rho joins it
	} {
		g := usual()
		g.Rates, g.Correlation = models["G2"], c
		_, err := g.Describe()
		wantError(t, err, words)
	}
}
