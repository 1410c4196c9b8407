package esg

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/solvency/solvency/curve"
)

func TestReferenceCurves(t *testing.T) {
	for _, r := range rows(t, "curve_points") {
		near(t, r.Text("curve"), svensson(t, r.Text("curve")).Discount(r.Float("t")), r.Float("discount"), 1e-11)
	}
}

func TestStepCovarianceMatchesQuadrature(t *testing.T) {
	for _, r := range rows(t, "step_covariance") {
		k, l, h := r.Float("k1"), r.Float("k2"), r.Float("h")
		what := fmt.Sprint(k, l, h)
		near(t, "cee "+what, overlap(kernel{k, false}, kernel{l, false}, h)/r.Float("cee"), 1, 1e-10)
		near(t, "ceg "+what, overlap(kernel{k, false}, kernel{l, true}, h)/r.Float("ceg"), 1, 1e-10)
		near(t, "cgg "+what, overlap(kernel{k, true}, kernel{l, true}, h)/r.Float("cgg"), 1, 1e-10)
	}
}

// The reference path takes its normals in the order: rate, its integral, equity.
func TestPathFromGivenNormals(t *testing.T) {
	g := Generator{Rates: HullWhite{0.03, 0.008}, Indices: []Index{{Name: Equity, Volatility: 0.2}}, Correlation: pair(Rate, Equity, 0.25)}
	reader := must(g.Open(Request{Curve: svensson(t, "POS"), Years: 3, Maturities: 10, Indices: []string{Equity}})).(*generated)
	order, l := []int{0, 2, 1}, reader.noise.loading
	covariance := square(3)
	for i, a := range order {
		for j, b := range order {
			covariance[i][j] = l[a][0]*l[b][0] + l[a][1]*l[b][1] + l[a][2]*l[b][2]
		}
	}
	path := rows(t, "hw_equity_path")
	for year, r := range path {
		for i, l := range cholesky(covariance) {
			reader.noise.shocks[order[i]].years[year] = same(l[0]*r.Float("z1") + l[1]*r.Float("z2") + l[2]*r.Float("z3"))
		}
	}
	for _, fill := range reader.processes {
		if err := fill(reader.block); err != nil {
			t.Fatal(err)
		}
	}
	for _, r := range path {
		dates, year := reader.block.Dates, r.Int("t")
		near(t, "deflator", dates[year].Deflator[0], r.Float("deflator"), 1e-11)
		near(t, "index", level(dates, 0, year, 0), r.Float("total_return_index"), 1e-11)
		near(t, "bond", dates[year].Prices[10][0], r.Float("bond_10y"), 1e-11)
	}
}

func TestEveryMethodIsAMartingale(t *testing.T) {
	r := usualRequest(t)
	r.Years = 90 // beyond the nodes that have a Sobol dimension
	for _, method := range []Method{Sobol, Antithetic, Plain} {
		g := usual()
		g.Sampling = Sampling{Method: method, Scenarios: 2048}
		for _, year := range []int{1, 10, 30} {
			agrees(t, "bond", average(g, r, func(d []Date, j int) float64 { return d[year].Deflator[j] * d[year].Prices[10][j] }), r.Curve.Discount(float64(year+10)))
			agrees(t, "equity", average(g, r, func(d []Date, j int) float64 { return d[year].Deflator[j] * level(d, 0, year, j) }), 1)
		}
		v := g.Rates.(HullWhite).engine().variance(90)
		agrees(t, "variance of ln D(90)", average(g, r, func(d []Date, j int) float64 {
			return math.Pow(math.Log(d[90].Deflator[j]/r.Curve.Discount(90))+v/2, 2)
		}), v)
	}
}

func TestBridgeIsOrthogonal(t *testing.T) {
	const years = 21
	b, gram := newBridge(), square(years)
	for n := range bridgeNodes(years) {
		nodes, z := make([]Lanes, bridgeNodes(years)), make([]Lanes, years)
		nodes[n][0] = 1
		b.increments(z, nodes)
		for s := range z {
			for u := range z {
				gram[s][u] += z[s][0] * z[u][0]
			}
		}
	}
	for s := range gram {
		gram[s][s]--
		near(t, "covariance less identity", max(slices.Max(gram[s]), -slices.Min(gram[s])), 0, 1e-14)
	}
}

func TestEveryCountIsHonoured(t *testing.T) {
	for _, n := range []int{1, 2, 3, 15, 17, 100, 1000} {
		g := usual()
		g.Sampling.Scenarios = n
		seen := map[float64]bool{}
		average(g, usualRequest(t), func(d []Date, j int) float64 { seen[d[5].Deflator[j]] = true; return 0 })
		sizes := must(g.Describe()).Batches
		if len(seen) != n || len(sizes) != min(n, 16) || slices.Max(sizes)-slices.Min(sizes) > 1 {
			t.Errorf("%d scenarios: %d distinct ones in batches %v", n, len(seen), sizes)
		}
	}
}

func TestNoStateSurvivesAChangeOfCurve(t *testing.T) {
	on := func(rate float64) *Block {
		r := usualRequest(t)
		r.Curve = curve.Flat(rate)
		return must(must(usual().Open(r)).Read(2, 16))
	}
	first, second, third := on(0.03), on(0.04), on(0.03)
	if !reflect.DeepEqual(first, third) {
		t.Error("the first and third runs differ")
	}
	near(t, "ratio of deflators", second.Dates[20].Deflator[3]/first.Dates[20].Deflator[3], math.Pow(1.03/1.04, 20), 1e-14)
}

func BenchmarkRead(b *testing.B) {
	run := func(name string, g Generator, r Request) {
		b.Run(name, func(b *testing.B) {
			reader := must(g.Open(r))
			b.ReportAllocs()
			for b.Loop() {
				must(reader.Read(1, 16))
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*Width), "µs/scenario")
		})
	}
	for name, m := range models {
		g := usual()
		g.Rates = m
		run(name, g, usualRequest(b))
	}
	g, r := complete(b, models["HullWhite"], inflations[2])
	run("RealRatesAndCredit", g, r)
}
