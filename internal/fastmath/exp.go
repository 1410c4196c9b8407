// Package fastmath holds the two functions that dominate scenario generation, the
// exponential and the normal quantile, in branch-free form over 16 values at once.
package fastmath

import "math"

// Lanes is the unit of work.
type Lanes = [16]float64

const (
	expBits  = 10
	expSteps = 1 << expBits
	expStep  = math.Ln2 / expSteps
	rounder  = 3 << 51 // adding it rounds to a whole number, found in the low bits
)

// powers[j] holds the bits of 2^(j/expSteps), less what j adds when shifted into the exponent.
var powers = func() (t [expSteps]uint64) {
	for j := range t {
		t[j] = math.Float64bits(math.Exp2(float64(j)/expSteps)) - uint64(j)<<(52-expBits)
	}
	return t
}()

// exp returns e^(u·expStep): a power of 2 from the table times a cubic.
func exp(u float64) float64 {
	k := u + rounder
	n, r := math.Float64bits(k), u-(k-rounder)
	power := math.Float64frombits(powers[n%expSteps] + n<<(52-expBits))
	return power * (1 + r*(expStep+r*(expStep*expStep/2+r*(expStep*expStep*expStep/6))))
}

// Exp sets dst to scale·e^(a·x), with a relative error below 1e-15·(2 + |a·x|).
// The caller must keep |a·x| below 700. dst may be x.
func Exp(dst *Lanes, scale, a float64, x *Lanes) {
	a /= expStep
	for j := 0; j < len(dst); j += 4 {
		dst[j] = scale * exp(a*x[j])
		dst[j+1] = scale * exp(a*x[j+1])
		dst[j+2] = scale * exp(a*x[j+2])
		dst[j+3] = scale * exp(a*x[j+3])
	}
}

// Exp2 sets dst to scale·e^(a·x + b·y), on the terms of [Exp].
func Exp2(dst *Lanes, scale, a float64, x *Lanes, b float64, y *Lanes) {
	a, b = a/expStep, b/expStep
	for j := 0; j < len(dst); j += 2 {
		dst[j] = scale * exp(a*x[j]+b*y[j])
		dst[j+1] = scale * exp(a*x[j+1]+b*y[j+1])
	}
}
