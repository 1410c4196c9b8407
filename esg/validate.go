package esg

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// A Validation tests any [Source], as EIOPA's guideline 58 on the valuation of technical
// provisions asks. It covers every index and rating that the source describes.
//
// A test passes if its estimate lies within a tolerance plus a band of its target. The
// band is a number of standard errors such that sound scenarios pass all the tests
// together with the stated confidence (Student's law over the batches, and Bonferroni's bound).
type Validation struct {
	Curve      curve.Curve
	Years      int // 0 means 50
	Maturities int // longest bond tested; 0 means 30

	// The longest real and risky bonds tested. With 0, only the price index and the
	// survivors are.
	RealMaturities, CreditMaturities int

	// Swaptions and IndexOptions are the market's quotes, repriced from the scenarios.
	// A quote with no Volatility is only compared with the closed form of a [Generator].
	// A Generator given no quotes is tested on a few options at the money.
	Swaptions    []SwaptionQuote
	IndexOptions []IndexQuote

	// Correlation is the target of the correlation tests. A Generator's own is the default.
	Correlation Correlation

	Confidence float64 // 0 means 0.99

	// MarketTolerance is the relative error allowed on a quoted volatility, since no model
	// fits every quote. 0 means 0.1.
	MarketTolerance float64

	// ExplosionRate is the zero rate, at 1 or 10 years, above which a scenario counts
	// as exploding. 0 means 0.3.
	ExplosionRate float64

	_ struct{}
}

// A Family is a group of tests.
type Family string

// The families of tests.
const (
	MartingaleTest  Family = "martingale"  // mean deflated value over today's price, against 1
	ModelTest       Family = "closed form" // simulated implied volatility against the model's: sampling error
	MarketTest      Family = "market"      // the same against the quote: sampling and calibration errors
	CorrelationTest Family = "correlation" // between yearly shocks
)

// A Test is one comparison.
type Test struct {
	Family   Family        `json:"family"`
	Name     string        `json:"name"`
	Year     int           `json:"year"` // date or expiry; 0 for a correlation
	Estimate risk.Estimate `json:"estimate"`
	Target   float64       `json:"target"`
	Allowed  float64       `json:"allowed"` // the largest gap that passes
	Passed   bool          `json:"passed"`
}

// String returns the test on one line.
func (t Test) String() string {
	name := t.Name
	if t.Family == MartingaleTest {
		name = fmt.Sprintf("%s at year %d", name, t.Year)
	}
	return fmt.Sprintf("%s, %s: %v against %.6g, allowed gap %.2g", t.Family, name, t.Estimate, t.Target, t.Allowed)
}

// A Report is the outcome of a [Validation].
type Report struct {
	Passed    bool    `json:"passed"` // the verdict: every test passed
	Scenarios int     `json:"scenarios"`
	Band      float64 `json:"band"` // in standard errors
	Tests     []Test  `json:"tests"`

	// Exploding is the share of scenarios that pass [Validation.ExplosionRate] at some date.
	Exploding float64 `json:"exploding"`

	// Notes say what could not be tested, and what calls for care.
	Notes []string `json:"notes"`
}

// Failures returns the tests that failed, worst first.
func (r Report) Failures() []Test {
	failed := slices.DeleteFunc(slices.Clone(r.Tests), func(t Test) bool { return t.Passed })
	excess := func(t Test) float64 { return math.Abs(t.Estimate.Value-t.Target) / t.Allowed }
	slices.SortStableFunc(failed, func(a, b Test) int { return cmp.Compare(excess(b), excess(a)) })
	return failed
}

// String returns the verdict, with the worst failure.
func (r Report) String() string {
	if failed := r.Failures(); len(failed) > 0 {
		return fmt.Sprintf("failed %d of %d tests on %d scenarios; the worst is %v", len(failed), len(r.Tests), r.Scenarios, failed[0])
	}
	return fmt.Sprintf("passed %d tests on %d scenarios", len(r.Tests), r.Scenarios)
}

// A probe measures some figures in each scenario of a block.
type probe struct {
	measure func(dates []Date, dst []Lanes)
	values  []Lanes
	sums    [][]float64 // by figure and batch

	// judge turns the figures' means into tests, whose Allowed holds only the tolerance.
	judge func(means []risk.Estimate)
}

// A trial is a validation under way.
type trial struct {
	Validation
	description Description
	request     Request
	generator   *Generator // nil for any other source
	discounts   []float64
	probes      []*probe
	report      Report
}

func (v *trial) add(figures int, measure func([]Date, []Lanes), judge func([]risk.Estimate)) {
	p := &probe{measure: measure, judge: judge, values: make([]Lanes, figures)}
	for range figures {
		p.sums = append(p.sums, make([]float64, len(v.description.Batches)))
	}
	v.probes = append(v.probes, p)
}

func (v *trial) record(f Family, name string, year int, e risk.Estimate, target, tolerance float64) {
	v.report.Tests = append(v.report.Tests, Test{Family: f, Name: name, Year: year, Estimate: e, Target: target, Allowed: tolerance})
}

func (v *trial) note(format string, args ...any) {
	v.report.Notes = append(v.report.Notes, fmt.Sprintf(format, args...))
}

// Run reads the scenarios once and judges them. Failed tests are no error.
func (v Validation) Run(ctx context.Context, s Source) (Report, error) {
	t, err := v.prepare(s)
	if err != nil {
		return Report{}, err
	}
	t.planMartingales()
	t.planExplosions()
	if err := cmp.Or(t.planSwaptions(), t.planIndexOptions(), t.planCorrelations()); err != nil {
		return Report{}, err
	}
	err = each(ctx, s, t.request, func(batch int, b *Block) error {
		for _, p := range t.probes {
			p.measure(b.Dates, p.values)
			for i := range p.values {
				if p.sums[i][batch] += floats.Sum(p.values[i][:b.Count]); !(math.Abs(p.sums[i][batch]) < 1e150) {
					return fmt.Errorf("esg: validation: batch %d holds a figure that is not a positive finite number", batch)
				}
			}
		}
		return nil
	})
	if err != nil {
		return Report{}, err
	}
	return t.conclude(), nil
}

func (v Validation) prepare(s Source) (t *trial, err error) {
	if s == nil {
		return nil, errors.New("esg: validation: there are no scenarios")
	}
	v.Years, v.Maturities = cmp.Or(v.Years, 50), cmp.Or(v.Maturities, 30)
	v.Confidence, v.MarketTolerance, v.ExplosionRate = cmp.Or(v.Confidence, 0.99), cmp.Or(v.MarketTolerance, 0.1), cmp.Or(v.ExplosionRate, 0.3)
	if err := within("Validation", limit{"Confidence", v.Confidence, 0.5, 0.999999},
		limit{"MarketTolerance", v.MarketTolerance, 0, 1}, limit{"ExplosionRate", v.ExplosionRate, 0, 10}); err != nil {
		return nil, err
	}
	t = &trial{Validation: v}
	if t.description, err = s.Describe(); err != nil {
		return nil, err
	}
	if batches := len(t.description.Batches); batches < 2 {
		return nil, fmt.Errorf("esg: validation: the scenarios come in %d batch, want at least 2 to measure their error", batches)
	}
	switch s := s.(type) {
	case Generator:
		t.generator = &s
	case *Generator:
		t.generator = s
	case matched:
		t.note("Moments are matched, so most martingale tests pass by construction: validate the scenarios before matching.")
	}
	if t.description.RealWorld {
		t.note("These are real-world scenarios, which are not meant to pass martingale tests.")
	}
	t.request = Request{Curve: v.Curve, Years: v.Years, Maturities: v.Maturities, RealMaturities: v.RealMaturities, Indices: t.description.Indices, CreditMaturities: v.CreditMaturities}
	for _, c := range t.description.Credit {
		t.request.Ratings = append(t.request.Ratings, c.Rating)
	}
	t.discounts, err = t.request.discounts()
	return t, err
}

func (v *trial) conclude() Report {
	r, batches := &v.report, v.description.Batches
	for _, p := range v.probes {
		means := make([]risk.Estimate, len(p.sums))
		for i, sums := range p.sums {
			means[i] = risk.Mean(sums, batches)
		}
		p.judge(means)
	}
	for _, size := range batches {
		r.Scenarios += size
	}
	student := distuv.StudentsT{Sigma: 1, Nu: float64(len(batches) - 1)}
	r.Band, r.Passed = -student.Quantile((1-v.Confidence)/2/float64(len(r.Tests))), true
	if len(batches) < 8 {
		v.note("With %d batches the band is %.3g standard errors wide, and the tests are weak.", len(batches), r.Band)
	}
	for i := range r.Tests {
		t := &r.Tests[i]
		t.Allowed += r.Band * t.Estimate.StdErr
		t.Passed = math.Abs(t.Estimate.Value-t.Target) <= t.Allowed
		r.Passed = r.Passed && t.Passed
	}
	return *r
}

func (v *trial) planExplosions() {
	long := min(rateTerm, v.Maturities)
	shortFloor, longFloor := 1/(1+v.ExplosionRate), math.Pow(1+v.ExplosionRate, -float64(long))
	v.add(1, func(dates []Date, dst []Lanes) {
		dst[0] = Lanes{}
		for t := range dates {
			for j := range Width {
				if dates[t].Prices[1][j] < shortFloor || dates[t].Prices[long][j] < longFloor {
					dst[0][j] = 1
				}
			}
		}
	}, func(means []risk.Estimate) {
		if v.report.Exploding = means[0].Value; means[0].Value > 0 {
			v.note("Rates pass %.4g%% in %.2g%% of the scenarios. None was capped.", 100*v.ExplosionRate, 100*means[0].Value)
		}
	})
}
