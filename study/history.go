package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
)

// A Month is the curve of one month end.
type Month struct {
	Name  string
	Curve curve.Recipe

	_ struct{}
}

// A History is one book closed month after month, on the market's curves and on smoothed ones.
type History struct {
	Basis
	Months []string   `json:"months"` // those that every window covers
	Series []Smoothed `json:"series"` // the first has a window of 1: the market's curves

	// Extrapolation holds, for every month given, Smith-Wilson less the alternative method at its speed of 2027.
	// It is empty, and Defaults says why, if the curves cannot be built both ways.
	Extrapolation []ExtrapolationGap `json:"extrapolation,omitempty"`
}

// Smoothed holds the closings on curves averaged over one window.
type Smoothed struct {
	Window   int       `json:"window"` // in months
	Outcomes []Outcome `json:"outcomes"`

	MeanRatio risk.Estimate `json:"mean_ratio"`
	// Volatility is the standard deviation of the ratio's change from month to month,
	// and VolatilityGap that less the market's.
	Volatility    risk.Estimate `json:"volatility"`
	VolatilityGap risk.Estimate `json:"volatility_gap"`
}

// CurveHistory is the study of Ifergan (2013): how much of the ratio's swings would a
// smoothed curve remove? The book does not age. Each month its bonds are repriced on that
// month's curve, and it is closed on that curve and on the mean of the last months'
// basic zero rates, for each window. Months go from the oldest.
//
// A smoothed curve is not the market's, so those closings are no regulatory figures.
func CurveHistory(ctx context.Context, b Book, s Settings, months []Month, windows ...int) (*History, error) {
	windows = slices.Compact(slices.Sorted(slices.Values(append([]int{1}, windows...))))
	first := slices.Max(windows) - 1
	if windows[0] < 1 || len(months) < first+3 {
		return nil, fmt.Errorf("curve history: got %d months for windows of %v, want windows of 1 or more and at least %d months", len(months), windows, first+3)
	}
	if err := s.resolve(); err != nil {
		return nil, err
	}
	runs := newSeries(s, len(windows)*(len(months)-first))
	var basics []curve.Curve
	for _, m := range months {
		dated := b
		dated.Curve = m.Curve
		curves, err := s.Regime.curves(&dated, false)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", m.Name, err)
		}
		basics = append(basics, curves.Basic)
	}

	h := &History{Series: make([]Smoothed, len(windows))}
	for i := first; i < len(months); i++ {
		h.Months = append(h.Months, months[i].Name)
		dated, err := Sensitivity{Name: months[i].Name, Curve: &months[i].Curve}.Apply(ctx, b, s)
		if err != nil {
			return nil, err
		}
		for k, window := range windows {
			if dated.Curve, err = smoothed(months[i].Curve, basics[i+1-window:i+1]); err != nil {
				return nil, err
			}
			c, err := runs.close(ctx, fmt.Sprintf("%s over %d months", months[i].Name, window), dated, nil)
			if err != nil {
				return nil, err
			}
			if !c.HasRatio() {
				return nil, fmt.Errorf("curve history: %s over %d months has no capital requirement, so no ratio", months[i].Name, window)
			}
			h.Series[k].Window, h.Series[k].Outcomes = window, append(h.Series[k].Outcomes, c.Outcome())
		}
	}
	for k := range h.Series {
		h.Series[k].summarise()
		h.Series[k].VolatilityGap = h.Series[k].Volatility.Sub(h.Series[0].Volatility)
	}
	h.Basis = runs.finish()
	var err error
	if h.Extrapolation, err = ExtrapolationGaps(months, curve.Review2027Alpha(cmp.Or(b.ALM.Currency, "EUR"))); err != nil {
		h.Defaults = append(slices.Clip(h.Defaults), "left out: "+err.Error())
	}
	return h, nil
}

// smoothed returns a month's recipe with the mean of some curves as its finished basic curve.
func smoothed(r curve.Recipe, basics []curve.Curve) (curve.Recipe, error) {
	if len(basics) == 1 {
		return r, nil
	}
	means, err := curve.MovingAverage(basics, len(basics))
	if err != nil {
		return r, err
	}
	const lastPublished = 150
	quotes := curve.AnnualQuotes(curve.Spots(means[0], lastPublished))
	var liquid float64
	for _, q := range r.Quotes {
		if year := int(q.Maturity); float64(year) == q.Maturity && year >= 1 && year <= lastPublished {
			quotes[year-1].Weight, liquid = q.Weight, max(liquid, q.Maturity)
		}
	}
	if r.LLP == 0 && r.Kind != curve.Finished {
		r.LLP = liquid
	}
	r.Kind, r.Quotes, r.Coupons, r.CRA, r.Shift, r.Published = curve.Finished, quotes, 0, 0, 0, curve.PublishedVA{}
	return r, nil
}

func (s *Smoothed) summarise() {
	ratios := func(k int) []float64 {
		values := make([]float64, len(s.Outcomes))
		for i, o := range s.Outcomes {
			values[i] = o.Ratio.Sample(k)
		}
		return values
	}
	batches := s.Outcomes[0].Ratio.Batches()
	s.MeanRatio = risk.Jackknife(batches, func(k int) float64 { return stat.Mean(ratios(k), nil) })
	s.Volatility = risk.Jackknife(batches, func(k int) float64 {
		changes := ratios(k)
		for i := range changes[1:] {
			changes[i] = changes[i+1] - changes[i]
		}
		return stat.StdDev(changes[:len(changes)-1], nil)
	})
}
