package esg

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
	"gonum.org/v1/gonum/floats"
)

// A Validation tests any [Source], as EIOPA's guideline 58 on the valuation of technical
// provisions asks. It covers every index and rating that the source describes, and bonds of every term.
//
// A test passes if its estimate lies within a tolerance plus a band of its target. The
// band is a number of standard errors such that sound scenarios pass all the tests
// together with the stated confidence (Student's law over the batches, and Bonferroni's bound).
type Validation struct {
	Curve curve.Curve
	Years int // 0 means 50, or all the years of an [Import]

	// Maturities is the longest bond tested. 0 means 30 or, for an [Import], all its terms,
	// those of real and risky bonds included.
	Maturities int

	// The longest real and risky bonds tested at each date. With 0, only the price index and the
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
	mainPooled  []int // the tests behind Report.VisibleDrift
	beyond      int   // quotes that the request does not reach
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

// reserve adds a reservation to the verdict. It follows the words "passed, but".
func (v *trial) reserve(format string, args ...any) {
	v.report.Reservations = append(v.report.Reservations, fmt.Sprintf(format, args...))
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
	t.reserveOnMarket()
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
	}
	if t.description.matched {
		t.reserve("most martingale tests pass by construction")
		t.note("Moments are matched: validate the scenarios before matching.")
	}
	if t.description.RealWorld {
		t.reserve("the scenarios are real-world ones")
		t.note("These are real-world scenarios, which are not meant to pass martingale tests.")
	}
	t.planRequest()
	t.discounts, err = t.request.discounts()
	return t, err
}

// planRequest settles the years and terms to test, and what to read for them.
func (v *trial) planRequest() {
	imported := v.description.imported
	if imported != nil {
		v.defaultToWholeSet(imported)
	}
	v.Years, v.Maturities = cmp.Or(v.Years, 50), cmp.Or(v.Maturities, 30)
	v.request = Request{
		Curve: v.Curve, Years: v.Years, Indices: v.description.Indices,
		Maturities: v.Maturities, RealMaturities: v.RealMaturities, CreditMaturities: v.CreditMaturities,
	}
	for _, c := range v.description.Credit {
		v.request.Ratings = append(v.request.Ratings, c.Rating)
	}
	switch {
	case imported != nil:
		v.readMoreOf(imported)
	case v.generator != nil: // one-year bonds show the drift of the price index and of defaults
		v.request.RealMaturities = cmp.Or(v.RealMaturities, 1)
		v.request.CreditMaturities = cmp.Or(v.CreditMaturities, 1)
	}
}

func (v *trial) planExplosions() {
	long := min(rateTerm, v.Maturities)
	shortFloor, longFloor := 1/(1+v.ExplosionRate), math.Pow(1+v.ExplosionRate, -float64(long))
	v.add(1, func(dates []Date, dst []Lanes) {
		dst[0] = Lanes{}
		for t := range v.Years + 1 {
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
		if means[0].Value > mostExplosions {
			v.reserve("rates explode in %.2g%% of the scenarios", 100*means[0].Value)
		}
	})
}
