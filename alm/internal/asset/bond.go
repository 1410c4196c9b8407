package asset

import (
	"fmt"
	"math"

	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/internal/solve"
	"github.com/solvency/solvency/risk"
)

// A Bond is one line of fixed-rate bonds with annual coupons, just after a coupon.
type Bond struct {
	ID              string
	Nominal, Coupon float64
	Maturity        int
	Indexed         bool
	Book, Market    float64
	Security        *risk.Security
}

// flow returns the contractual flow of year k.
func (b *Bond) flow(k int) float64 {
	if k == b.Maturity {
		return b.Nominal * (1 + b.Coupon)
	}
	return b.Nominal * b.Coupon
}

// value returns Σ flow(k)·x^k·prices[k]. Nil prices count as 1.
func (b *Bond) value(x float64, prices []float64) (v float64) {
	for k := b.Maturity; k >= 1; k-- {
		flow := b.flow(k)
		if prices != nil {
			flow *= prices[k]
		}
		v = (v + flow) * x
	}
	return v
}

// solve returns the x at which value is target. The flows change sign at most once,
// so there is one positive root.
func (b *Bond) solve(target float64, prices []float64) (float64, error) {
	if target == 0 {
		return 0, nil
	}
	gap := func(x float64) float64 { return b.value(x, prices)/target - 1 }
	lo, hi := 0.9, 1.1
	for lo > 1e-300 && gap(lo) > 0 {
		lo, hi = lo/4, lo
	}
	for hi < 1e6 && gap(hi) < 0 {
		lo, hi = hi, hi*2
	}
	x, err := solve.Root(gap, lo, hi, 0)
	if err != nil {
		return 0, fmt.Errorf("alm: bond %q: no yield gives the value %v: %w", b.ID, target, err)
	}
	return x, nil
}

// holding describes the bond, given the prices of flows that are sure to be paid. With y its
// market yield, real if it is indexed,
//
//	modified duration = Σ k·flow(k)/(1+y)^(k+1) / market value
func (b *Bond) holding(riskFree []float64) (risk.Holding, error) {
	discount, err := b.solve(b.Market, nil)
	if err != nil {
		return risk.Holding{}, err
	}
	survival, err := b.solve(b.Market, riskFree)
	h := risk.Holding{ID: "bond " + b.ID, Class: risk.Debt, Security: *b.Security, Value: b.Market, Spread: 1/survival - 1}
	var flows float64
	for k := 1; k <= b.Maturity; k++ {
		h.Duration += float64(k) * b.flow(k) * math.Pow(discount, float64(k+1)) / b.Market
		h.MeanTerm += float64(k) * b.flow(k)
		flows += b.flow(k)
	}
	h.MeanTerm = kernel.Ratio(h.MeanTerm, flows)
	return h, err
}

// A schedule is a ladder at date 0: by date, the flow due and the book value after it.
type schedule struct{ flows, books []float64 }

// addTo folds a bond with survival factor d into the schedules of its ladders. The
// book value at t is that of the remaining flows at the actuarial yield, so premium
// and discount (surcote, décote) amortise by themselves.
func (b *bondLine) addTo(schedules []schedule, d float64) {
	for _, part := range [...]struct {
		ladder int
		share  float64
	}{{b.safe, 1 - b.loss}, {b.risky, b.loss}} {
		if part.share == 0 {
			continue
		}
		s := &schedules[part.ladder]
		for len(s.flows) <= b.Maturity {
			s.flows, s.books = append(s.flows, 0), append(s.books, 0)
		}
		book := 0.0
		for t := b.Maturity; t >= 1; t-- {
			left := part.share * math.Pow(d, float64(t))
			s.flows[t] += left * b.flow(t)
			s.books[t] += left * book
			book = (book + b.flow(t)) * b.discount
		}
		s.books[0] += part.share * b.Book
	}
}
