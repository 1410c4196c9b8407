package asset

import (
	"fmt"
	"math"

	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/internal/solve"
	"github.com/solvency/solvency/risk"
)

// A Bond is one line of bonds. Its values include accrued interest.
type Bond struct {
	ID              string
	Nominal, Coupon float64
	Term            float64 // years left
	Frequency       int     // coupons a year
	Redemption      Redemption
	Indexed         bool
	Floating        bool
	Margin          float64
	Call, CallPrice float64 // a Call of 0 is none
	Book, Market    float64
	Security        *risk.Security
}

// A Redemption says how the nominal is repaid.
type Redemption int

// The redemptions.
const (
	Bullet Redemption = iota
	EqualPrincipal
	EqualPayments
)

// sameDay is the gap, in years, under which two times are the same.
const sameDay = 1e-9

// yearOf returns the year in which a time falls, from 1.
func yearOf(time float64) int { return max(int(math.Ceil(time-sameDay)), 1) }

// isAnnual reports whether the bond pays a fixed coupon at each whole year, and its nominal with the last.
func (b *Bond) isAnnual() bool {
	return b.Term == math.Trunc(b.Term) && b.Frequency == 1 && b.Redemption == Bullet && !b.Floating && b.Call == 0
}

// A survival is the factor d of a bond. Its log is kept too, since d itself leaves the
// range of numbers when a bond that is far from par has only days left.
type survival struct{ factor, log float64 }

// A bondModel prices one bond.
type bondModel interface {
	// value returns Σ F·d^τ·P(τ), over the flows F at times τ.
	value(d survival, on *quotes) float64

	// fit returns the d that gives a value.
	fit(value float64, on *quotes) (survival, error)

	// measure returns the modified duration and the mean date of the flows. With y the yield that gives the market value V,
	//
	//	duration = Σ τ·F·(1+y)^(-τ-1) / V
	measure(on *quotes) (duration, meanTerm float64, err error)

	// fold adds the flows and the book values to those of a run.
	fold(into *folded, s split, d survival, on *quotes) error
}

// solve returns the x at which a value that rises with x is the target.
func (b *Bond) solve(target float64, value func(x float64) float64) (float64, error) {
	if target == 0 {
		return 0, nil
	}
	gap := func(x float64) float64 { return value(x)/target - 1 }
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

// An annualBond has all its flows on the ladders' own dates.
type annualBond struct {
	*Bond
	maturity int
	discount float64 // 1/(1 + actuarial yield)
}

func newAnnualBond(b *Bond) (a *annualBond, err error) {
	a = &annualBond{Bond: b, maturity: int(b.Term)}
	a.discount, err = a.solveOn(b.Book, nil)
	return a, err
}

// flow returns the contractual flow of year k.
func (b *annualBond) flow(k int) float64 {
	if k == b.maturity {
		return b.Nominal * (1 + b.Coupon)
	}
	return b.Nominal * b.Coupon
}

// sum returns Σ flow(k)·x^k·prices[k]. Nil prices count as 1.
func (b *annualBond) sum(x float64, prices []float64) (v float64) {
	for k := b.maturity; k >= 1; k-- {
		flow := b.flow(k)
		if prices != nil {
			flow *= prices[k]
		}
		v = (v + flow) * x
	}
	return v
}

// solveOn returns the x at which sum is the target. The flows change sign at most once, so there is one positive root.
func (b *annualBond) solveOn(target float64, prices []float64) (float64, error) {
	return b.solve(target, func(x float64) float64 { return b.sum(x, prices) })
}

func (b *annualBond) value(d survival, on *quotes) float64 { return b.sum(d.factor, on.prices) }

func (b *annualBond) fit(value float64, on *quotes) (survival, error) {
	d, err := b.solveOn(value, on.prices)
	return survival{d, math.Log(d)}, err
}

func (b *annualBond) measure(*quotes) (duration, meanTerm float64, err error) {
	discount, err := b.solveOn(b.Market, nil)
	var flows float64
	for k := 1; k <= b.maturity; k++ {
		duration += float64(k) * b.flow(k) * math.Pow(discount, float64(k+1)) / b.Market
		meanTerm += float64(k) * b.flow(k)
		flows += b.flow(k)
	}
	return duration, kernel.Ratio(meanTerm, flows), err
}

// fold takes as the book value at t that of the remaining flows at the actuarial yield, so premium
// and discount (surcote, décote) amortise by themselves.
func (b *annualBond) fold(into *folded, s split, d survival, _ *quotes) error {
	for _, part := range s.parts() {
		if part.share == 0 {
			continue
		}
		to := into.ladders[part.ladder].reach(b.maturity)
		book := 0.0
		for t := b.maturity; t >= 1; t-- {
			left := part.share * math.Pow(d.factor, float64(t))
			to.flows[t] += left * b.flow(t)
			to.books[t] += left * book
			book = (book + b.flow(t)) * b.discount
		}
		to.books[0] += part.share * b.Book
	}
	return nil
}

// A schedule is a ladder at date 0: by date, the flow due and the book value after it.
type schedule struct{ flows, books []float64 }

// reach makes room up to a date.
func (s *schedule) reach(date int) *schedule {
	for len(s.flows) <= date {
		s.flows, s.books = append(s.flows, 0), append(s.books, 0)
	}
	return s
}

// folded are all the bonds of a fund in one run.
type folded struct {
	ladders  []schedule // by kind
	floaters schedule
	strip    []float64 // by year k: the nominal n(k) on which floaters earn the scenario's one-year rate
}
