package alm

import (
	"math"

	"github.com/solvency/solvency/alm/internal/kernel"
)

// splitNodes is the number of policies with units that stand for a class. With two, a small book misses 1e-7.
const splitNodes = 4

// splitRow lets a few policies stand for those alive in a class, to split its cost between euro savings and units.
// They are the Gauss-Radau nodes of the share u in units today: one is at 0, and together they have the policies'
// means of u, u², ..., u⁸, weighted by cost. The split is a smooth function of u, so little else of them matters.
func splitRow(alive *cellSums) kernel.SplitRow {
	row := kernel.SplitRow{PerEuro: ratio(1, alive[ofEuro]), PerUnit: ratio(1, alive[ofUnits]), NoUnits: 1}
	moments := [2 * splitNodes]float64(alive[classAccounts:])
	if moments[1] <= 0 {
		return row
	}
	// The other nodes are those of Gauss for the weights cost·u, scaled to a mean of 1.
	total, mean := moments[0]/alive[ofCost], moments[1]/moments[0]
	scale := moments[0]
	for n := range moments {
		moments[n] /= scale
		scale *= mean
	}
	nodes := [...]*kernel.SplitNode{&row.A, &row.B, &row.C, &row.D}
	shares, weights, count := gaussNodes(&moments)
	for i := range count {
		share := min(shares[i]*mean, 1)
		*nodes[i] = kernel.SplitNode{Share: share, Weight: total * weights[i] / share}
		row.NoUnits -= nodes[i].Weight
	}
	return row
}

// A recurrence defines the monic orthogonal polynomials of a distribution: p(k+1) = (x - a(k))·p(k) - b(k)·p(k-1).
type recurrence struct{ a, b [splitNodes]float64 }

// gaussNodes returns Gauss's quadrature for a distribution of positive values, given its moments of order 0, 1, ...
// It has fewer nodes if those already give the next moments, to rounding.
func gaussNodes(moments *[2 * splitNodes]float64) (nodes, weights [splitNodes]float64, count int) {
	const rounding = 1e-9

	// Chebyshev's algorithm: at step k, current[l] is the mean of p(k)·x^l.
	r := recurrence{a: [splitNodes]float64{moments[1]}, b: [splitNodes]float64{1}}
	var before [2 * splitNodes]float64
	current := *moments
	for count = 1; count < splitNodes; count++ {
		k := count
		var next [2 * splitNodes]float64
		for l := k; l < len(next)-k; l++ {
			next[l] = current[l+1] - r.a[k-1]*current[l] - r.b[k-1]*before[l]
		}
		if !(next[k] > rounding*moments[2*k]) {
			break
		}
		r.a[k], r.b[k] = next[k+1]/next[k]-current[k]/current[k-1], next[k]/current[k-1]
		before, current = current, next
	}
	for ; count > 1; count-- {
		if r.solve(nodes[:count], weights[:count]); nodes[count-1] > 1e-6 { // else rounding has moved a node to 0
			return nodes, weights, count
		}
	}
	return [splitNodes]float64{r.a[0]}, [splitNodes]float64{1}, 1
}

// at returns p(n) and its derivative at x, with Σ p(k)²/‖p(k)‖² for k < n, whose inverse is the weight of a node.
func (r *recurrence) at(n int, x float64) (value, slope, squares float64) {
	var lastValue, lastSlope float64
	value, norm := 1.0, 1.0
	for k := range n {
		norm *= r.b[k]
		squares += value * value / norm
		slope, lastSlope = value+(x-r.a[k])*slope-r.b[k]*lastSlope, slope
		value, lastValue = (x-r.a[k])*value-r.b[k]*lastValue, value
	}
	return value, slope, squares
}

// solve finds the roots of p(n), the largest first. They are real, so Newton's method falls to each from
// Gershgorin's bound, once the earlier ones are divided out.
func (r *recurrence) solve(nodes, weights []float64) {
	n, bound := len(nodes), 0.0
	for k := range n {
		reach := r.a[k] + math.Sqrt(r.b[max(k, 1)])
		if k > 0 && k+1 < n {
			reach += math.Sqrt(r.b[k+1])
		}
		bound = max(bound, reach)
	}
	for i := range nodes {
		x := bound * (1 + 1e-6)
		for range 200 {
			value, slope, _ := r.at(n, x)
			for _, root := range nodes[:i] {
				slope -= value / (x - root)
			}
			step := value / slope
			if x -= step; !(math.Abs(step) > 1e-13*bound) {
				break
			}
		}
		_, _, squares := r.at(n, x)
		nodes[i], weights[i] = x, 1/squares
	}
}
