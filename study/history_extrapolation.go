package study

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/solvency/solvency/curve"
)

// An ExtrapolationGap is how far Smith-Wilson lies above the alternative extrapolation at one month end.
// Rates are basic zero rates, as decimals.
type ExtrapolationGap struct {
	Month string    `json:"month"`
	Gaps  []float64 `json:"gaps"` // at 1 to 150 years

	Peak   float64 `json:"peak"`    // the largest in size
	PeakAt int     `json:"peak_at"` // its maturity, in years

	// The means over 30 to 50 years of the gap, and of Smith-Wilson's rate.
	LongGap  float64 `json:"long_gap"`
	LongRate float64 `json:"long_rate"`

	// Unweighted is set if no quote has a weight in the last liquid forward rate. The last liquid point
	// then takes it all, so the gap owes nothing to the market beyond that point.
	Unweighted bool `json:"unweighted,omitempty"`
}

// ExtrapolationGaps builds each month's curve by both methods, from the same quotes and UFR, as Carrot (2022) does
// from 2014 to 2021. alpha is the speed of the alternative method: [curve.EIOPA2020Alpha] in the proposal that
// he studies, and [curve.Review2027Alpha] in the law. That of Smith-Wilson is searched, as EIOPA does.
func ExtrapolationGaps(months []Month, alpha float64) ([]ExtrapolationGap, error) {
	if len(months) == 0 {
		return nil, errors.New("extrapolation gaps: got no month")
	}
	if !(alpha > 0 && alpha <= 1) {
		return nil, fmt.Errorf("extrapolation gaps: got a speed of %v, want a decimal above 0 and up to 1, such as 0.1", alpha)
	}
	all := make([]ExtrapolationGap, len(months))
	for i, m := range months {
		if err := all[i].measure(m, alpha); err != nil {
			return nil, fmt.Errorf("extrapolation gaps: %s: %w", m.Name, err)
		}
	}
	return all, nil
}

func (g *ExtrapolationGap) measure(m Month, alpha float64) error {
	const lastPublished, longFrom, longTo = 150, 30, 50
	r := m.Curve
	if err := reopen(&r); err != nil {
		return err
	}
	r.Method, r.Alpha = curve.SmithWilson, 0
	wilson, err := r.Curve()
	if err != nil {
		return err
	}
	if r.LLP == 0 {
		for _, q := range r.Quotes {
			r.LLP = max(r.LLP, q.Maturity)
		}
	}
	g.Month = m.Name
	g.Unweighted = r.LLFR == 0 && !slices.ContainsFunc(r.Quotes, func(q curve.Quote) bool { return q.Weight != 0 })
	if g.Unweighted {
		r.Quotes = slices.DeleteFunc(slices.Clone(r.Quotes), func(q curve.Quote) bool { return q.Maturity > r.LLP })
		for i, q := range r.Quotes {
			if q.Maturity == r.LLP {
				r.Quotes[i].Weight = 1
			}
		}
	}
	r.Method, r.Alpha = curve.Alternative, alpha
	alternative, err := r.Curve()
	if err != nil {
		return err
	}
	rates := curve.Spots(wilson, lastPublished)
	g.Gaps = floats.SubTo(make([]float64, lastPublished), rates, curve.Spots(alternative, lastPublished))
	peak := floats.MaxIdx(g.Gaps)
	if trough := floats.MinIdx(g.Gaps); -g.Gaps[trough] > g.Gaps[peak] {
		peak = trough
	}
	g.Peak, g.PeakAt = g.Gaps[peak], peak+1
	g.LongGap = stat.Mean(g.Gaps[longFrom-1:longTo], nil)
	g.LongRate = stat.Mean(rates[longFrom-1:longTo], nil)
	return nil
}
