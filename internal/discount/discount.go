// Package discount prices at any time on a curve that is known at whole years.
package discount

import (
	"math"

	"github.com/solvency/solvency/curve"
)

// A Curve holds ln P(t) at t = 0, 1, 2, ..., to 1 year at least. Prices are log-linear in between,
//
//	P(k + w) = P(k)^(1-w)·P(k+1)^w
//
// and keep their last forward rate beyond.
type Curve []float64

// FromPrices takes P(0), P(1), ...
func FromPrices(prices []float64) Curve {
	c := make(Curve, len(prices))
	for t, p := range prices {
		c[t] = math.Log(p)
	}
	return c
}

// From reads a curve at whole years, up to the last.
func From(source curve.Curve, last int) Curve {
	c := make(Curve, last+1)
	for t := range c {
		c[t] = math.Log(source.Discount(float64(t)))
	}
	return c
}

// FromRates takes the annually compounded zero rates at 1, 2, ... years. The last one holds for longer terms.
func FromRates(rates []float64) Curve {
	c := make(Curve, len(rates)+2)
	for t := 1; t < len(c); t++ {
		c[t] = -float64(t) * math.Log1p(rates[min(t, len(rates))-1])
	}
	return c
}

// Log returns ln P(t).
func (c Curve) Log(t float64) float64 {
	k := min(int(t), len(c)-2)
	return c[k] + (t-float64(k))*(c[k+1]-c[k])
}

// Price returns P(t).
func (c Curve) Price(t float64) float64 { return math.Exp(c.Log(t)) }

// Rate returns the annually compounded zero rate z(t), which is the same up to 1 year.
func (c Curve) Rate(t float64) float64 {
	t = max(t, 1)
	return math.Expm1(-c.Log(t) / t)
}

// Maturity returns that of the zero-coupon bond with a modified duration D: D·(1 + z(D)).
func (c Curve) Maturity(duration float64) float64 { return duration * (1 + c.Rate(duration)) }

// Repriced returns what a move to another curve leaves of 1 with a modified duration: P'(m)/P(m), at its [Curve.Maturity].
func (c Curve) Repriced(after Curve, duration float64) float64 {
	m := c.Maturity(duration)
	return math.Exp(after.Log(m) - c.Log(m))
}
