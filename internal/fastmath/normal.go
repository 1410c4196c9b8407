package fastmath

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/mathext"
)

// The lower half of the quantile function is cut into 32 octaves of 2^pieceBits
// pieces, so that a float's exponent and leading digits select a cubic.
const (
	pieceBits = 5
	pieces    = 32 << pieceBits
)

// cubics interpolate the quantile at Chebyshev nodes, in a variable that runs from 1 to 2.
var cubics = sync.OnceValue(func() *[pieces][4]float64 {
	var t [pieces][4]float64
	for p := range t {
		var x, y [4]float64
		for i := range x {
			x[i] = 1.5 + math.Cos(float64(2*i+1)*math.Pi/8)/2
			mantissa := 1 + (float64(p%(1<<pieceBits))+x[i]-1)/(1<<pieceBits)
			y[i] = mathext.NormalQuantile(math.Ldexp(mantissa, p>>pieceBits-33))
		}
		for order := 1; order < 4; order++ { // Newton's divided differences
			for i := 3; i >= order; i-- {
				y[i] = (y[i] - y[i-1]) / (x[i] - x[i-order])
			}
		}
		for i := 2; i >= 0; i-- { // from Newton's form to powers
			for j := i; j < 3; j++ {
				y[j] -= x[i] * y[j+1]
			}
		}
		t[p] = y
	}
	return &t
})

// Normals sets dst to the standard normal quantiles of (u + 1/2)/2^32, within 2e-9.
// The quantile of ^u is exactly the opposite of that of u.
func Normals(dst *Lanes, u *[16]uint32) {
	const one = 1023 << 52
	t := cubics()
	for j, word := range u {
		upper := uint32(int32(word) >> 31)
		b := math.Float64bits(float64(int64((word^upper)<<1|1))) - one
		c := &t[b>>(52-pieceBits)%pieces]
		x := math.Float64frombits(b<<(12+pieceBits)>>12 | one)
		z := c[0] + x*(c[1]+x*(c[2]+x*c[3]))
		dst[j] = math.Float64frombits(math.Float64bits(z) ^ uint64(upper)<<63)
	}
}
