package esg

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/risk"
	"gonum.org/v1/gonum/stat/distuv"
)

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

	// Pool is set for a test of the mean growth over all the years up to Year. It names the kind of asset.
	Pool string `json:"pool,omitempty"`
}

// String returns the test on one line.
func (t Test) String() string {
	name := t.Name
	if t.Pool != "" {
		name = fmt.Sprintf("%s over %d years", name, t.Year)
	} else if t.Family == MartingaleTest {
		name = fmt.Sprintf("%s at year %d", name, t.Year)
	}
	return fmt.Sprintf("%s, %s: %v against %.6g, allowed gap %.2g", t.Family, name, t.Estimate, t.Target, t.Allowed)
}

// A Report is the outcome of a [Validation].
type Report struct {
	Passed    bool    `json:"passed"` // every test passed; see Reservations for what that leaves open
	Scenarios int     `json:"scenarios"`
	Band      float64 `json:"band"` // of the tests at one date, in standard errors
	Tests     []Test  `json:"tests"`

	// VisibleDrift is the smallest yearly drift that the tests can see in each of cash, the indices
	// and bonds of up to 10 years: the widest gap that their pooled tests allow. A drift of
	// just that size is caught one time in two.
	VisibleDrift float64 `json:"visible_drift"`

	// Exploding is the share of scenarios that pass [Validation.ExplosionRate] at some date.
	Exploding float64 `json:"exploding"`

	// Reservations are the reasons why a pass would not show that the scenarios are fit for a valuation.
	Reservations []string `json:"reservations,omitempty"`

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

// Verdict returns FAILED, PASSED, or "PASSED, but" and every reservation.
func (r Report) Verdict() string {
	if !r.Passed {
		return "FAILED"
	}
	return "PASSED" + r.but()
}

func (r Report) but() string {
	if len(r.Reservations) == 0 {
		return ""
	}
	return ", but " + strings.Join(r.Reservations, "; ")
}

// String returns the verdict, with the worst failure or the reservations.
func (r Report) String() string {
	if failed := r.Failures(); len(failed) > 0 {
		return fmt.Sprintf("failed %d of %d tests on %d scenarios; the worst is %v", len(failed), len(r.Tests), r.Scenarios, failed[0])
	}
	return fmt.Sprintf("passed %d tests on %d scenarios%s", len(r.Tests), r.Scenarios, r.but())
}

// The limits beyond which a pass has a reservation. All are model-chosen.
const (
	widestDrift    = 0.002 // a year: it compounds to 4% over 20 years
	fewestBatches  = 8
	mostExplosions = 0.05
)

// conclude gives each test its band and its verdict. Half the risk of a false alarm goes to the
// pooled tests, in equal parts by kind of asset, so that the many others do not blunt them.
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
	bands := v.bands()
	r.Band, r.Passed = bands[""], true
	for i := range r.Tests {
		t := &r.Tests[i]
		t.Allowed += bands[t.Pool] * t.Estimate.StdErr
		t.Passed = math.Abs(t.Estimate.Value-t.Target) <= t.Allowed
		r.Passed = r.Passed && t.Passed
	}
	var weakest string
	for _, i := range v.mainPooled {
		if t := r.Tests[i]; t.Allowed > r.VisibleDrift {
			r.VisibleDrift, weakest = t.Allowed, t.Pool
		}
	}
	if r.VisibleDrift > widestDrift {
		v.reserve("the martingale tests are inconclusive: a drift of %.2f%% a year (%s) could go unseen", 100*r.VisibleDrift, weakest)
		v.note("To see a smaller drift, take more scenarios, or Sobol ones.")
	}
	if len(batches) < fewestBatches {
		v.reserve("the tests are weak on %d batches", len(batches))
	}
	return *r
}

// bands returns the band of each pool's tests, in standard errors. That of all other tests is under "".
func (v *trial) bands() map[string]float64 {
	counts := make(map[string]int)
	for _, t := range v.report.Tests {
		counts[t.Pool]++
	}
	student := distuv.StudentsT{Sigma: 1, Nu: float64(len(v.description.Batches) - 1)}
	bands := make(map[string]float64)
	for pool, tests := range counts {
		share := (1 - v.Confidence) / 2
		if pool != "" {
			share /= float64(len(counts) - 1)
		}
		bands[pool] = -student.Quantile(share / float64(tests) / 2)
	}
	return bands
}
