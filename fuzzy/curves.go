package fuzzy

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// This file handles the bent pieces of an outline: those with a curved term, and the
// curves that an algebraic sum or Einstein's operators make of lines.

// height returns g(y), before the bound of a bounded sum.
func (o *outline) height(y float64) (g float64) {
	for _, s := range o.sets {
		g = o.unbounded().apply(g, s.by.apply(s.strength, s.term.at(y)))
	}
	return g
}

// The Gauss-Legendre rule on [0, 1]. It is exact for the moment of an algebraic sum of 22 lines.
var nodes, weights = func() (x, w [12]float64) {
	quad.Legendre{}.FixedLocations(x[:], w[:], 0, 1)
	return x, w
}()

func (o *outline) gaussLegendre(l, r, peak float64) (area, moment float64) {
	for i, node := range nodes {
		y := l + float64((r-l)*node)
		mass := float64(weights[i] * (r - l) * (o.bound(o.height(y)) / peak))
		area, moment = area+mass, moment+float64(mass*y)
	}
	return area, moment
}

// quadrature returns the area and moment of g/peak from l to r. It halves the interval
// where that changes the area, as it does where two curves cross.
func (o *outline) quadrature(l, r, peak float64) (area, moment float64) {
	area, _ = o.gaussLegendre(l, r, peak)
	budget := 200 // halvings: rounding alone may keep the area from settling
	return o.refine(l, r, peak, area, tie*(r-l), &budget)
}

func (o *outline) refine(l, r, peak, estimate, tolerance float64, budget *int) (area, moment float64) {
	middle := (l + r) / 2
	left, leftMoment := o.gaussLegendre(l, middle, peak)
	right, rightMoment := o.gaussLegendre(middle, r, peak)
	if *budget--; *budget > 0 && math.Abs(left+right-estimate) > tolerance {
		left, leftMoment = o.refine(l, middle, peak, left, tolerance, budget)
		right, rightMoment = o.refine(middle, r, peak, right, tolerance, budget)
	}
	return left + right, leftMoment + rightMoment
}

// appendTurns appends the points between cuts where a sum of curves peaks, or passes its bound.
// It looks for them around a few samples of each interval.
func (o *outline) appendTurns(cuts []float64) []float64 {
	const steps = 16
	for i := range len(cuts) - 1 {
		var x, g [steps + 1]float64
		for k := range x {
			x[k] = line{cuts[i], cuts[i+1]}.at(clamp(float64(k)/steps, 1e-9, 1-1e-9)) // off any vertical edge
			g[k] = o.height(x[k])
		}
		for k := range x {
			before, after := max(k-1, 0), min(k+1, steps)
			if g[k] >= max(g[before], g[after]) && g[k] > min(g[before], g[after]) {
				if y := climb(x[before], x[after], o.height); o.height(y) >= g[k] && (before < k && k < after || o.height(y) > g[k]*(1+tie)) {
					x[k], g[k], cuts = y, o.height(y), append(cuts, y)
				}
			}
		}
		for k := range steps {
			if above := g[k] > 1; o.aggregation == BoundedSum && above != (g[k+1] > 1) {
				inside, outside := x[k], x[k+1]
				if !above {
					inside, outside = outside, inside
				}
				cuts = append(cuts, boundary(inside, outside, func(y float64) bool { return o.height(y) > 1 }))
			}
		}
	}
	return cuts
}

// climb finds the peak of g between l and r by ternary search.
func climb(l, r float64, g func(float64) float64) float64 {
	for range 50 {
		if third := (r - l) / 3; g(l+third) < g(r-third) {
			l += third
		} else {
			r -= third
		}
	}
	return (l + r) / 2
}

// boundary returns the last point, going from inside to outside, at which holds is true.
func boundary(inside, outside float64, holds func(float64) bool) float64 {
	for range 256 {
		middle := (inside + outside) / 2
		if middle == inside || middle == outside {
			break
		}
		if holds(middle) {
			inside = middle
		} else {
			outside = middle
		}
	}
	return inside
}
