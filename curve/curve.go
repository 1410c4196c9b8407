package curve

import (
	"fmt"
	"math"
	"slices"
)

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

// Spots returns the annually compounded zero rates at 1, 2, ..., n years.
// [Annual] turns them back into a curve.
func Spots(c Curve, n int) []float64 {
	rates := make([]float64, max(n, 0))
	for i := range rates {
		rates[i] = Spot(c, float64(i+1))
	}
	return rates
}

// Forward returns the annually compounded forward rate between two dates,
// (P(from)/P(to))^(1/(to-from)) - 1. For equal dates it returns the limit from the right.
func Forward(c Curve, from, to float64) float64 {
	if math.Abs(to-from) < instant {
		to = from + instant
	}
	return math.Expm1(continuousForward(c, from, to))
}

func continuousForward(c Curve, from, to float64) float64 {
	return math.Log(c.Discount(from)/c.Discount(to)) / (to - from)
}

// ParRate returns the fixed rate at which a swap is worth nothing (taux de swap):
// coupons x (1 - P(maturity)) / the sum of P over the coupon dates. coupons is the
// number of payments a year, and maturity must be one of their dates.
func ParRate(c Curve, maturity float64, coupons int) (float64, error) {
	n, ok := periods(maturity, coupons)
	if !ok {
		return 0, fmt.Errorf("par rate at %g years with %d coupons a year: expected 1 to %d coupons and a whole number of periods, up to %d years",
			maturity, coupons, maxCoupons, maxMaturity)
	}
	annuity := 0.0
	for k := 1; k <= n; k++ {
		annuity += c.Discount(float64(k) / float64(coupons))
	}
	return float64(coupons) * (1 - c.Discount(float64(n)/float64(coupons))) / annuity, nil
}

// periods returns the number of coupons up to maturity, and whether it is whole.
func periods(maturity float64, coupons int) (int, bool) {
	n := maturity * float64(coupons)
	whole := math.Round(n)
	return int(whole), coupons >= 1 && coupons <= maxCoupons && whole >= 1 && maturity <= maxMaturity && math.Abs(n-whole) < 1e-4
}

// Shifted returns c with spread added to its annual zero rate at every maturity,
// as a matching adjustment is. To move the market and keep the UFR, use [Recipe.Shift].
func Shifted(c Curve, spread float64) Curve {
	return spotFunc(func(t float64) float64 { return Spot(c, t) + spread })
}

// MovingAverage smooths a history of curves given oldest first (Ifergan, 2013).
// Curve i of the result has, at each maturity, the mean zero rate of history[i] to
// history[i+window-1]: the last one is the smoothed curve of the latest date.
func MovingAverage(history []Curve, window int) ([]Curve, error) {
	if window < 1 || window > len(history) {
		return nil, fmt.Errorf("moving average over %d curves: expected from 1 to the %d of the history", window, len(history))
	}
	if i := slices.Index(history, nil); i >= 0 {
		return nil, fmt.Errorf("moving average: curve %d of the history is nil", i+1)
	}
	history = slices.Clone(history)
	means := make([]Curve, len(history)-window+1)
	for i := range means {
		means[i] = spotFunc(func(t float64) float64 {
			sum := 0.0
			for _, c := range history[i : i+window] {
				sum += Spot(c, t)
			}
			return sum / float64(window)
		})
	}
	return means, nil
}

// spotFunc is a curve given by its annually compounded zero rate.
type spotFunc func(t float64) float64

func (f spotFunc) Discount(t float64) float64 { return math.Exp(-t * math.Log1p(f(t))) }

// roundAway rounds to a multiple of 1/scale, ties away from zero. The first
// rounding removes the binary noise that would otherwise decide a tie.
func roundAway(x, scale float64) float64 {
	return math.Round(math.Round(x*scale*1e6)/1e6) / scale
}

// roundRate rounds to the five decimals that EIOPA publishes.
func roundRate(rate float64) float64 { return roundAway(rate, 1e5) }
