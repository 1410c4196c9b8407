package esg

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/curve"
)

// A Rule is a way of summing the short rate over a step.
type Rule string

// The rules. All but Euler draw the rate itself from its exact law.
const (
	Exact     Rule = "exact"     // the integral, drawn jointly with the rate
	Right     Rule = "right"     // the rate at the end of the step, as Ifergan (2013) does
	Left      Rule = "left"      // the rate at its start
	Trapezoid Rule = "trapezoid" // the mean of the two
	Euler     Rule = "euler"     // Right, with Ifergan's Euler shocks, whose variance is too low
)

// Stepped is a Hull-White model whose deflator is summed over time steps, as many
// generators do. It is a [RateModel], so that the bias of a scheme can be measured on
// any book: its scenarios pair off with those of the plain model. It is for study only.
type Stepped struct {
	HullWhite
	StepsPerYear int // 1 to 365
	Rule         Rule

	_ struct{}
}

func (m Stepped) check() error {
	if rules := []Rule{Exact, Right, Left, Trapezoid, Euler}; !slices.Contains(rules, m.Rule) {
		return fmt.Errorf("esg: Stepped: Rule is %q, want one of %q", m.Rule, rules)
	}
	return cmp.Or(m.HullWhite.check(), within("Stepped", limit{"StepsPerYear", float64(m.StepsPerYear), 1, 365}))
}

func (m Stepped) biased() bool { return m.Rule != Exact }

// weights returns what the factor at the start and at the end of a step adds to its sum.
func (m Stepped) weights() (start, end float64) {
	switch h := 1 / float64(m.StepsPerYear); m.Rule {
	case Exact:
		return decay(m.Reversion, h), 0
	case Left:
		return h, 0
	case Trapezoid:
		return h / 2, h / 2
	default:
		return 0, h
	}
}

// carried returns what a factor of 1 adds to the sum over the next n steps.
func (m Stepped) carried(n float64) float64 {
	h := 1 / float64(m.StepsPerYear)
	start, end := m.weights()
	return (start + end*math.Exp(-m.Reversion*h)) * decay(m.Reversion, n*h) / decay(m.Reversion, h)
}

// at returns what a shock u years before the year end adds to the year's sum. Being
// Gaussian, that sum can then be drawn at once, whatever the number of steps.
func (m Stepped) at(u float64) float64 {
	later := math.Floor(u * float64(m.StepsPerYear))
	u -= later / float64(m.StepsPerYear)
	_, end := m.weights()
	sum := math.Exp(-m.Reversion*u) * (end + m.carried(later))
	if m.Rule == Exact {
		sum += decay(m.Reversion, u)
	}
	return sum
}

// overlap integrates f·g over a year, in pieces on which both are smooth.
func (m Stepped) overlap(f, g func(float64) float64) (sum float64) {
	pieces := m.StepsPerYear * (1 + int(m.Reversion)/m.StepsPerYear)
	for piece := range pieces {
		for n, x := range legendre.x {
			u := (float64(piece) + x) / float64(pieces)
			sum += legendre.w[n] * f(u) * g(u)
		}
	}
	return sum / float64(pieces)
}

// volatility returns that of the simulated factor.
func (m Stepped) volatility() float64 {
	if h := 1 / float64(m.StepsPerYear); m.Rule == Euler {
		return m.Volatility * math.Sqrt(h/decay(-2*m.Reversion, h))
	}
	return m.Volatility
}

// drifts returns the sum of φ, the certain part of the short rate, up to 0, 1, ..., years.
func (m Stepped) drifts(c curve.Curve, years int) ([]float64, error) {
	p, err := discounts(c, years)
	if err != nil {
		return nil, err
	}
	phi := func(t float64) float64 {
		return instantForward(c, t) + math.Pow(m.Volatility*decay(m.Reversion, t), 2)/2
	}
	start, end := m.weights()
	sums, before := make([]float64, years+1), phi(0)
	for t := 1; t <= years; t++ {
		if m.Rule == Exact {
			sums[t] = m.engine().variance(float64(t))/2 - math.Log(p[t])
			continue
		}
		sums[t] = sums[t-1]
		for step := range m.StepsPerYear {
			after := phi(float64(t-1) + float64(step+1)/float64(m.StepsPerYear))
			sums[t], before = sums[t]+start*before+end*after, after
		}
		if !(math.Abs(sums[t]) < maxLogVariance) {
			return nil, fmt.Errorf("esg: Stepped: the short rate sums to %v by year %d: the curve must reach beyond that date, and the volatility be moderate", sums[t], t)
		}
	}
	return sums, nil
}

// instantForward returns -d ln P/dt by differences of the fourth order.
func instantForward(c curve.Curve, t float64) float64 {
	const h = 1e-3
	f := func(steps float64) float64 { return -math.Log(c.Discount(t + steps*h)) }
	if t < 2*h {
		return (-25*f(0) + 48*f(1) - 36*f(2) + 16*f(3) - 3*f(4)) / (12 * h)
	}
	return (f(-2) - 8*f(-1) + 8*f(1) - f(2)) / (12 * h)
}

func (m Stepped) start(r *run) (process, error) {
	s, err := m.engine().nominal(r)
	if err != nil {
		return nil, err
	}
	drifts, err := m.drifts(r.Curve, r.Years)
	if err != nil {
		return nil, err
	}
	for t, drift := range drifts {
		s.deflator[t] = math.Exp(-drift)
	}
	f := &s.factors[0]
	f.volatility, f.carried, f.area.scheme = m.volatility(), m.carried(float64(m.StepsPerYear)), &m
	return s.fillNominal, nil
}
