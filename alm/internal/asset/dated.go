package asset

import (
	"math"

	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/internal/discount"
	"github.com/solvency/solvency/risk"
)

// A datedBond is any bond: its flows may fall between whole years, float, amortise or be called.
type datedBond struct{ *Bond }

// A timetable holds amounts due at first, first + step, ...
type timetable struct {
	first, step float64
	amounts     []float64
}

func (t *timetable) time(i int) float64 { return t.first + float64(i)*t.step }

func (t *timetable) end() float64 { return t.time(len(t.amounts) - 1) }

// sum returns Σ amount·exp(rate·time).
func (t *timetable) sum(rate float64) (v float64) {
	growth := math.Exp(rate * t.step)
	for i := len(t.amounts) - 1; i > 0; i-- {
		v = (v + t.amounts[i]) * growth
	}
	return (v + t.amounts[0]) * math.Exp(rate*t.first)
}

// payments returns the number of dates end, end - 1/f, ... that are above 0.
func (b datedBond) payments(end float64) int { return yearOf(end * float64(b.Frequency)) }

// outstanding returns the nominal left after some of the n payments to maturity. With r the coupon
// of one period, equal payments leave the share ((1+r)^n - (1+r)^paid)/((1+r)^n - 1).
func (b datedBond) outstanding(paid int) float64 {
	n := b.payments(b.Term)
	switch r := b.Coupon / float64(b.Frequency); {
	case paid >= n:
		return 0
	case b.Redemption == Bullet:
		return b.Nominal
	case b.Redemption == EqualPayments && r != 0:
		growth := math.Log1p(r)
		return b.Nominal * (1 - math.Expm1(float64(paid)*growth)/math.Expm1(float64(n)*growth))
	}
	return b.Nominal * float64(n-paid) / float64(n)
}

// flows returns those of the bond to its maturity or, if called, to the call. A floater pays its
// running coupon next, then P(τ - 1/f)/P(τ) - 1 + margin/f of its nominal.
func (b datedBond) flows(called bool, rates discount.Curve) timetable {
	end, price := b.Term, 1.0
	if called {
		end, price = b.Call, b.CallPrice
	}
	n, step := b.payments(end), 1/float64(b.Frequency)
	t := timetable{first: end - float64(n-1)*step, step: step, amounts: make([]float64, n)}
	before := b.Nominal
	for i := range t.amounts {
		coupon := b.Coupon * step
		if time := t.time(i); b.Floating && i > 0 {
			coupon = math.Expm1(rates.Log(time-step)-rates.Log(time)) + b.Margin*step
		}
		after := before
		if b.Redemption != Bullet || i == n-1 && !called {
			after = b.outstanding(i + 1)
		}
		t.amounts[i] = before*coupon + before - after
		before = after
	}
	t.amounts[n-1] += before * price
	return t
}

// priced holds the flows of a bond times their prices: to maturity, and to the call if it has one.
type priced struct{ whole, called timetable }

func (b datedBond) priced(on *quotes) (p priced) {
	weigh := func(called bool) timetable {
		t := b.flows(called, on.rates)
		for i := range t.amounts {
			t.amounts[i] *= on.price(t.time(i))
		}
		return t
	}
	p.whole = weigh(false)
	if b.Call > 0 {
		p.called = weigh(true)
	}
	return p
}

// value returns the lesser of the two bonds, and whether that is the called one.
func (p *priced) value(logSurvival float64) (value float64, called bool) {
	value = p.whole.sum(logSurvival)
	if p.called.amounts != nil {
		if early := p.called.sum(logSurvival); early < value {
			return early, true
		}
	}
	return value, false
}

func (b datedBond) value(d survival, on *quotes) float64 {
	p := b.priced(on)
	value, _ := p.value(d.log)
	return value
}

func (b datedBond) isCalled(d survival, on *quotes) bool {
	if b.Call == 0 {
		return false
	}
	p := b.priced(on)
	_, called := p.value(d.log)
	return called
}

// solveRate returns the rate at which a value, such as [timetable.sum], is the target. The search is on
// the factor over the first year, or up to end if that is sooner, which stays near 1 however short the bond.
func (b datedBond) solveRate(target, end float64, value func(rate float64) float64) (float64, error) {
	span := min(end, 1)
	factor, err := b.solve(target, func(x float64) float64 { return value(math.Log(x) / span) })
	return math.Log(factor) / span, err
}

func (b datedBond) fit(value float64, on *quotes) (survival, error) {
	p, end := b.priced(on), b.Term
	if b.Call > 0 {
		end = b.Call
	}
	log, err := b.solveRate(value, end, func(rate float64) float64 {
		v, _ := p.value(rate)
		return v
	})
	return survival{math.Exp(log), log}, err
}

// leastYield bounds the yield that turns a Macaulay duration into a modified one. Only the
// rounding of a price, on a bond with days left, goes below it. It is model-chosen.
const leastYield = -0.25

// measure runs to maturity, since a weakened issuer may not call (EIOPA's guideline 2 on market risk).
// A floater's flows count as fixed ones (Art. 176(2)).
func (b datedBond) measure(on *quotes) (duration, meanTerm float64, err error) {
	return b.durations(b.flows(false, on.rates), b.Market, b.Term)
}

// call describes the two bonds that a callable one is the lesser of.
func (b datedBond) call(d survival, on *quotes) (c risk.Call, err error) {
	p := b.priced(on)
	whole, called := p.whole.sum(d.log), p.called.sum(d.log)
	c.ToMaturity, c.Called = whole/min(whole, called), called/min(whole, called)
	c.Duration, _, err = b.durations(b.flows(true, on.rates), called, b.Call)
	return c, err
}

// durations returns the modified duration of flows that have a value, and their undiscounted mean term.
func (b datedBond) durations(t timetable, value, end float64) (duration, meanTerm float64, err error) {
	rate, err := b.solveRate(value, end, t.sum)
	var flows float64
	for i, flow := range t.amounts {
		flows += flow
		t.amounts[i] *= t.time(i)
		meanTerm += t.amounts[i]
	}
	duration = t.sum(rate) / value * min(math.Exp(rate), 1/(1+leastYield))
	return max(duration, 0), max(kernel.Ratio(meanTerm, flows), 0), err
}

// rateDuration is that of a floater's next coupon and nominal, since it is back near par once its rate is reset.
func (b datedBond) rateDuration(rates discount.Curve) float64 {
	next := b.Term - float64(b.payments(b.Term)-1)/float64(b.Frequency)
	return next / (1 + rates.Rate(next))
}

// macaulay returns the mean date of the priced flows, or that of a floater's next coupon.
func (b datedBond) macaulay(d survival, on *quotes) float64 {
	p := b.priced(on)
	t := &p.whole
	value, called := p.value(d.log)
	if called {
		t = &p.called
	}
	if b.Floating {
		return t.first
	}
	for i := range t.amounts {
		t.amounts[i] *= t.time(i)
	}
	return t.sum(d.log) / value
}

// placed moves each amount X, times exp(rate·τ), from its time τ = k + w to the whole years on either side:
//
//	(1-w)·X·P(τ)/P(k) at k, and w·X·P(τ)/P(k+1) at k+1;  all X·P(τ)/P(1) at 1, if τ < 1
//
// This keeps its value on the curve, and its duration from year 1 on. The result is by date.
func (t *timetable) placed(rate float64, prices discount.Curve) []float64 {
	byDate := make([]float64, yearOf(t.end())+1)
	for i, amount := range t.amounts {
		time := t.time(i)
		next := yearOf(time)
		fall := prices[next-1] - prices[next] // ln P(k)/P(k+1)
		early := float64(next) - time         // 1 - w
		amount *= math.Exp(rate*time + early*fall)
		if next > 1 && early > sameDay {
			byDate[next-1] += early * amount * math.Exp(-fall)
			amount *= 1 - early
		}
		byDate[next] += amount
	}
	return byDate
}

// fold takes as the book value at t the later placed flows, at the yield that gives the opening book value, times d^t.
func (b datedBond) fold(into *folded, s split, d survival, on *quotes) error {
	called := b.isCalled(d, on)
	t := b.flows(called, on.rates)
	if b.Floating {
		b.foldFloater(into, &t, d, on.rates)
		return nil
	}
	for i, part := range s.parts() {
		if part.share == 0 {
			continue
		}
		promised := timetable{first: 1, step: 1, amounts: t.placed(0, on.ladders[i])[1:]}
		rate, err := b.solveRate(b.Book, 1, promised.sum)
		if err != nil {
			return err
		}
		flows := t.placed(d.log, on.ladders[i])
		to := into.ladders[part.ladder].reach(len(flows) - 1)
		book, discount := 0.0, math.Exp(rate)
		for k := len(flows) - 1; k >= 1; k-- {
			to.flows[k] += part.share * flows[k]
			if book != 0 {
				to.books[k] += part.share * book * math.Exp(d.log*float64(k))
			}
			book = (book + promised.amounts[k-1]) * discount
		}
		to.books[0] += part.share * b.Book
	}
	return nil
}

// foldFloater adds the flows on the run's curve, and the nominal that earns what a scenario adds to that curve:
//
//	n(k) = d^k × the mean nominal outstanding in year k ≥ 2
//	book(t) = d^t × the placed principal to come × (1 + (book/N - 1)·(1 - t/T))
func (b datedBond) foldFloater(into *folded, t *timetable, d survival, rates discount.Curve) {
	flows := t.placed(d.log, rates)
	last := len(flows) - 1
	to := into.floaters.reach(last)
	for len(into.strip) <= last {
		into.strip = append(into.strip, 0)
	}
	principal := timetable{first: t.first, step: t.step, amounts: make([]float64, len(t.amounts))}
	for i := range principal.amounts {
		before, time := b.outstanding(i), t.time(i)
		principal.amounts[i] = before
		if i < len(t.amounts)-1 {
			principal.amounts[i] -= b.outstanding(i + 1)
		}
		for k := max(yearOf(time)-1, 2); k <= yearOf(time); k++ {
			into.strip[k] += before * overlap(k, time-t.step, time) * math.Exp(d.log*float64(k))
		}
	}
	toCome, repaid := 0.0, principal.placed(0, rates)
	for k := last; k >= 1; k-- {
		to.flows[k] += flows[k]
		if toCome != 0 {
			premium := (b.Book/b.Nominal - 1) * max(1-float64(k)/t.end(), 0)
			to.books[k] += toCome * (1 + premium) * math.Exp(d.log*float64(k))
		}
		toCome += repaid[k]
	}
	to.books[0] += b.Book
}

// overlap returns the part of year k that lies between two times.
func overlap(k int, from, to float64) float64 {
	return max(min(float64(k), to)-max(float64(k-1), from), 0)
}

// age takes the bond through a real year, in which it does not default. It returns what it has paid, with interest
// to the year's end, and what is left of it, whose Nominal may be 0. Amounts are per unit of any price index.
func (b datedBond) age(d survival, opening, closing *quotes) (received float64, next Bond, err error) {
	called := b.isCalled(d, opening)
	redeemed := called && b.Call <= 1+sameDay
	t, paid := b.flows(redeemed, opening.rates), 0
	for ; paid < len(t.amounts) && t.time(paid) <= 1+sameDay; paid++ {
		received += t.amounts[paid] * opening.price(t.time(paid)) / opening.price(1)
	}
	if paid == len(t.amounts) {
		return received, Bond{}, nil
	}
	next = *b.Bond
	next.Term, next.Nominal = b.Term-1, b.outstanding(paid)
	if next.Call--; next.Call <= sameDay {
		next.Call, next.CallPrice = 0, 0
	}
	if b.Floating {
		frequency := float64(b.Frequency)
		next.Coupon = b.Margin + frequency*math.Expm1(-closing.rates.Log(1/frequency))
		next.Book = next.Nominal * (1 + (b.Book/b.Nominal-1)*(1-1/b.Term))
	} else {
		projected := b.flows(called, nil)
		rate, err := b.solveRate(b.Book, 1, projected.sum)
		if err != nil {
			return 0, next, err
		}
		left := datedBond{&next}.flows(called, nil)
		next.Book = left.sum(rate)
	}
	next.Market = datedBond{&next}.value(d, closing)
	return received, next, nil
}
