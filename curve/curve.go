package curve

import "math"

// A Curve gives discount factors (prix zéro-coupon). Implementations in this
// package are immutable and safe for concurrent use.
type Curve interface {
	// Discount returns the value today of 1 paid in t years. It is 1 at t = 0.
	Discount(t float64) float64
}

// Func adapts a function to the Curve interface.
type Func func(t float64) float64

// Discount returns f(t).
func (f Func) Discount(t float64) float64 { return f(t) }

// instant is the maturity, in years, that stands for 0 in a spot rate.
const instant = 1e-6

// Spot returns the annually compounded zero rate P(t)^(-1/t) - 1.
// At t = 0 it returns the limit of that rate.
func Spot(c Curve, t float64) float64 {
	t = max(t, instant)
	return math.Expm1(-math.Log(c.Discount(t)) / t)
}

// Flat returns the curve with the same annually compounded rate at every maturity.
func Flat(rate float64) Curve {
	return Func(func(t float64) float64 { return math.Pow(1+rate, -t) })
}
