package solve

import "slices"

// Interpolate is linear between the points, which are in order, and flat outside them.
// Unlike gonum's interp.PiecewiseLinear, it takes a single point and copies nothing.
func Interpolate(xs, ys []float64, x float64) float64 {
	i, _ := slices.BinarySearch(xs, x)
	switch i {
	case 0:
		return ys[0]
	case len(xs):
		return ys[i-1]
	}
	return ys[i] + (ys[i-1]-ys[i])*(xs[i]-x)/(xs[i]-xs[i-1])
}
