// Package solve holds the numerical solvers that gonum lacks.
package solve

import (
	"errors"
	"fmt"
	"math"
)

// ErrNoBracket is returned by [Root] when f has the same sign at both ends.
var ErrNoBracket = errors.New("no change of sign")

// Root returns a point within tol of a root of f between lo and hi, where f
// must change sign. A tol of 0 asks for machine precision. f may be infinite,
// but a NaN is an error.
//
// The method is Brent's (1973): interpolation while it makes progress,
// bisection otherwise.
func Root(f func(float64) float64, lo, hi, tol float64) (float64, error) {
	if width := hi - lo; math.IsNaN(width) || math.IsInf(width, 0) || !(tol >= 0) {
		return 0, fmt.Errorf("root between %g and %g to within %g: expected finite bounds and a tolerance of 0 or more", lo, hi, tol)
	}
	last, best := point{lo, f(lo)}, point{hi, f(hi)}
	if (last.y > 0 && best.y > 0) || (last.y < 0 && best.y < 0) {
		return 0, fmt.Errorf("%w between %g and %g", ErrNoBracket, lo, hi)
	}
	far := last // the root lies between best and far
	step, older := hi-lo, hi-lo
	const epsilon, maxSteps = 0x1p-52, 5000
	for range maxSteps {
		if math.IsNaN(last.y) || math.IsNaN(best.y) {
			return 0, fmt.Errorf("the function is not a number at %g or %g", last.x, best.x)
		}
		if (best.y > 0) == (far.y > 0) {
			far = last
			step, older = best.x-last.x, best.x-last.x
		}
		if math.Abs(far.y) < math.Abs(best.y) {
			last, best, far = best, far, best
		}
		least := max(2*epsilon*math.Abs(best.x)+tol/2, math.SmallestNonzeroFloat64)
		half := (far.x - best.x) / 2
		if best.y == 0 || math.Abs(half) <= least {
			return best.x, nil
		}
		guess := interpolate(last, best, far)
		progress := math.Abs(older) >= least && math.Abs(best.y) < math.Abs(last.y)
		if progress && guess/half > 0 && math.Abs(guess) < min(1.5*math.Abs(half)-least/2, math.Abs(older)/2) {
			step, older = guess, step
		} else {
			step, older = half, half
		}
		last = best
		best.x += math.Copysign(max(math.Abs(step), least), half)
		best.y = f(best.x)
	}
	return 0, fmt.Errorf("no root found between %g and %g in %d steps", lo, hi, maxSteps)
}

type point struct{ x, y float64 }

// interpolate returns the step from b to where x, as a polynomial in y through
// the points, has y = 0.
func interpolate(a, b, c point) float64 {
	slope := (a.x - b.x) / (a.y - b.y)
	if a == c {
		return -b.y * slope
	}
	bend := ((c.x-a.x)/(c.y-a.y) - slope) / (c.y - b.y)
	return -b.y*slope + b.y*a.y*bend
}
