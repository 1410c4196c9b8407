package ics_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
)

func TestLTFR(t *testing.T) {
	for _, c := range []struct {
		currency               string
		target, previous, want float64
	}{
		{"EUR", 0.02, 0, 0.038}, {"CHF", 0.01, 0, 0.028}, {"HKD", 0, 0, 0.044}, {"CNY", 0.03, 0, 0.06}, {"INR", 0.04, 0, 0.07},
		{"EUR", 0.02, 0.042, 0.0405}, {"EUR", 0.02, 0.03, 0.0315},
	} {
		near(t, fmt.Sprint(c), must(adopted.LTFR(c.currency, c.target, c.previous))(t), c.want, 1e-15)
	}
}

func TestThreeSegments(t *testing.T) {
	in := recipe()
	in.Market, in.RiskFree = curve.Recipe{Kind: curve.Swaps, Quotes: []curve.Quote{{Maturity: 1, Rate: 0.02}, {Maturity: 5, Rate: 0.025}, {Maturity: 20, Rate: 0.03}, {Maturity: 30, Rate: 0.1}}}, false
	base := must(adopted.CentralCurves(in))(t).Basic
	for _, q := range in.Market.Quotes[:3] {
		near(t, "swap", must(curve.ParRate(base, q.Maturity, 1))(t), q.Rate-0.001, 1e-12)
	}
	// The smallest alpha leaves the forward rate at 60 years just 0.1 bp short.
	near(t, "end of segment 2", math.Log(1.038)-math.Log1p(curve.Forward(base, 59.9999, 60)), 0.00001, 1e-8)
	near(t, "segment 3", curve.Forward(base, 60, 61), 0.038, 1e-13)

	in = recipe()
	in.Market.Quotes, in.LastObserved = curve.AnnualQuotes(curve.Spots(curve.Flat(0.02), 50)), 50
	base = must(adopted.CentralCurves(in))(t).Basic
	if before := curve.Forward(base, 75, 76); before > 0.038-0.00001 {
		t.Errorf("with 50 observed years the curve converges before 80: %v at 75", before)
	}
	near(t, "convergence at 80", curve.Forward(base, 80, 81), 0.038, 1e-13)
}

func TestStressedCurves(t *testing.T) {
	in := recipe()
	in.Adjustment.Modulation = new(0.5)
	c, shifts := must(adopted.Curves(in))(t), must(adopted.RateShifts(model, 20))(t)
	const central = 0.02 + 0.8*0.5*0.0033
	for _, s := range []struct {
		name        string
		curve       curve.Curve
		at10, limit float64
	}{
		{"valuation", c.Valuation, central, 0.04},
		{"mean reversion", c.MeanReversion, central + shifts.MeanReversion[9], 0.04},
		{"up", c.Up, central + shifts.Up[9], 0.0415}, {"down", c.Down, central + shifts.Down[9], 0.0385},
		{"spread up", c.SpreadUp, 0.02 + 0.4*(0.0003+0.5*0.0105), 0.04}, {"spread down", c.SpreadDown, 0.02 + 0.4*(0.0003+0.5*0.0015), 0.04},
	} {
		near(t, s.name, curve.Spot(s.curve, 10), s.at10, 1e-12)
		near(t, s.name+", long term", curve.Forward(s.curve, 100, 101), s.limit, 1e-12)
	}
}

func TestMiddleAndTopBuckets(t *testing.T) {
	in := recipe()
	general := must(adopted.CentralCurves(in))(t).Valuation
	own := []ics.Spreads{{Rating: risk.A, Weight: 0.6, Rates: []float64{0.008}}, {Rating: risk.BB, Weight: 0.2, Rates: []float64{0.03}}}
	in.Adjustment = ics.Adjustment{Bucket: ics.Middle, Own: own, Matched: 8, Lifetime: 16, Modulation: new(1.0), MiddleModulation: new(0.9)}
	middle := must(adopted.CentralCurves(in))(t).Valuation
	const excess = 0.9*(0.8*0.0033*0.5+0.9*(0.6*0.008+0.2*0.006)*0.5) - 0.8*0.0033 // BB counts as the representative BBB
	for year, share := range map[float64]float64{1: 1, 8: 1, 34: 0.5, 60: 0, 90: 0} {
		near(t, fmt.Sprint("middle at ", year), curve.Spot(middle, year)-curve.Spot(general, year), share*excess, 1e-12)
	}
	in.Adjustment.MiddleModulation = new(0.1)
	near(t, "never below the General Bucket", curve.Spot(must(adopted.CentralCurves(in))(t).Valuation, 5), curve.Spot(general, 5), 1e-12)

	in.Adjustment = ics.Adjustment{Bucket: ics.Top, Own: own}
	c := must(adopted.CentralCurves(in))(t)
	for _, year := range []float64{1, 20, 100} {
		near(t, "top", curve.Spot(c.Valuation, year)-curve.Spot(c.Basic, year), (0.6*0.008+0.2*0.006)/0.8, 1e-9)
	}
}

func TestModulation(t *testing.T) {
	in := recipe()
	before, after, err := adopted.BasisPoint(in)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "unmodulated", curve.Spot(before, 7), 0.02+0.8*0.0033, 1e-12)
	near(t, "1 bp", curve.Spot(after, 7)-curve.Spot(before, 7), 0.0001, 1e-12)

	in.Adjustment = ics.Adjustment{Bucket: ics.Middle, Matched: 5, Lifetime: 40, Own: []ics.Spreads{{Rating: risk.A, Weight: 0.9, Rates: []float64{0.01}}}}
	a := must(adopted.Modulation(in, 4, 10))(t)
	near(t, "general", *a.Modulation, 4/(10*0.8*0.8), 1e-15)
	near(t, "middle", *a.MiddleModulation, 4/(10*(0.9*0.25*0.9+0.8*0.75*0.8)), 1e-15)
	near(t, "capped", *must(adopted.Modulation(in, 40, 10))(t).Modulation, 1, 0)
	near(t, "no fall", *must(adopted.Modulation(in, 4, 0))(t).Modulation, 1, 0)
	near(t, "a rise, which L2-106 floors", *must(adopted.Modulation(in, 4, -1))(t).Modulation, 0, 0)
}

func TestBucket(t *testing.T) {
	due := []float64{100, 100, 100, 100}
	for want, flows := range [][]float64{{90, 500}, {110, 80}, {150, 70, 80, 100}, {130, 90, 90, 80}, {130, 90, 90, 90}} {
		if got := must(adopted.CashTest(flows, due, 20))(t); got != want {
			t.Errorf("cash test of %v: got %d years, want %d", flows, got, want)
		}
	}
	type facts = ics.Eligibility
	for i, c := range []struct {
		change func(*facts)
		want   ics.Bucket
	}{
		{func(*facts) {}, ics.Top},
		{func(e *facts) { e.AssetFlows = due[:3] }, ics.Middle},
		{func(e *facts) { e.AnnuitiesInPayment = false }, ics.Middle},
		{func(e *facts) { e.LaterSurrender = true }, ics.Middle},
		{func(e *facts) { e.FuturePremiums, e.OptionalPremiums = true, true }, ics.General},
		{func(e *facts) { e.FuturePremiums, e.LapseCharge = true, 20 }, ics.General},
		{func(e *facts) { e.FuturePremiums, e.GeneralEstimate = true, 401 }, ics.General},
		{func(e *facts) { e.SurrenderValue = 401 }, ics.General},
		{func(e *facts) { e.ManagedSeparately = false }, ics.General},
		{func(e *facts) { e.SurrenderValue, e.Established = 401, true }, ics.Middle},
	} {
		e := facts{AnnuitiesInPayment: true, ManagedSeparately: true, Assets: 400, BaseEstimate: 380, GeneralEstimate: 375, AssetFlows: due, LiabilityFlows: due}
		c.change(&e)
		if got := must(adopted.Bucket(e, 20))(t); got != c.want {
			t.Errorf("case %d: got %q, want %q", i, got, c.want)
		}
	}
}

// history simulates a model month by month, in fine Euler steps.
func history(m ics.NelsonSiegel, months int) (curves []curve.Curve) {
	const steps, dt = 10, 1.0 / 120
	random, v := rand.New(rand.NewPCG(1, 2)), m.Today
	for range months {
		for range steps {
			z := [3]float64{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}
			for i := range v {
				v[i] += m.Reversion[i]*(m.Mean[i]-v[i])*dt + math.Sqrt(dt)*(m.Sigma[i][0]*z[0]+m.Sigma[i][1]*z[1]+m.Sigma[i][2]*z[2])
			}
		}
		level, slope, hump := v[0], v[1], v[2]
		curves = append(curves, curve.Func(func(t float64) float64 {
			phi := -math.Expm1(-m.Lambda*t) / (m.Lambda * t)
			return math.Pow(1+level+slope*phi+hump*(phi-math.Exp(-m.Lambda*t)), -t)
		}))
	}
	return curves
}

// Over T years a reversion K has the standard error sqrt(2K/T) and a mean σ/(K·sqrt(T)); a
// volatility has σ/sqrt(months) at most. Each tolerance is four of them.
func TestEstimationRecoversTheModel(t *testing.T) {
	const years = 1000
	got := must(ics.EstimateNelsonSiegel(history(model, 12*years), 1.0/12, model.Lambda, 20))(t)
	for i, row := range model.Sigma {
		sigma := math.Sqrt(row[0]*row[0] + row[1]*row[1] + row[2]*row[2])
		near(t, "reversion", got.Reversion[i], model.Reversion[i], 4*math.Sqrt(2*model.Reversion[i]/years))
		near(t, "mean", got.Mean[i], model.Mean[i], 4*sigma/model.Reversion[i]/math.Sqrt(years))
		for j := range row {
			near(t, "sigma", got.Sigma[i][j], row[j], 4*sigma/math.Sqrt(12*years))
		}
	}
}
