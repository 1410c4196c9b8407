package ringfence

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// relax sets the shares of the free lines to their best values in [0, 1], the other shares
// staying as they are, and returns a lower bound on the cost. It cuts no more lines than
// there are rows.
//
// The program has few rows and many columns, which gonum's dense simplex handles badly. This
// is the dual simplex method with the bound-flipping ratio test, whose basis has the size of
// the rows. The bound is the dual's value at the last prices, so it holds even if rounding
// stops the method short of the optimum.
func (g *program) relax(ctx context.Context, shares []float64, free []int) (float64, error) {
	for _, i := range free {
		shares[i] = 0
	}
	s := newSimplex(g, g.residuals(shares), free)
	for range 100 * len(g.origin) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		if !s.solveBasis() || !s.pivot() {
			break
		}
	}
	for j, i := range free {
		shares[i] = min(1, max(0, s.vars[j].value))
	}
	for k := range s.prices {
		below, above := g.slopes(k)
		s.prices[k] = min(above, max(below, s.prices[k]))
	}
	bound := floats.Dot(s.prices, s.origin)
	for _, i := range free {
		bound += min(0, floats.Dot(s.prices, g.columns[i]))
	}
	return max(0, bound), nil
}

// A simplex minimises Σ cost·value subject to origin + Σ value·column = 0.
type simplex struct {
	origin  []float64
	vars    []variable // the lines, then the negative and positive part of each residual
	basis   []int
	prices  []float64 // the dual variables, one a row
	inverse mat.Dense // of the basis
	kinks   []kink
}

// A variable lies between 0 and upper.
type variable struct {
	column             []float64
	cost, upper, value float64
	basic              bool
}

// A kink is the step of the prices at which a variable's reduced cost changes sign.
type kink struct {
	variable    int
	step, pivot float64
}

func newSimplex(g *program, origin []float64, free []int) *simplex {
	rows := len(origin)
	s := &simplex{origin: origin, prices: make([]float64, rows), vars: make([]variable, 0, len(free)+2*rows)}
	for k := range s.prices {
		s.prices[k], _ = g.slopes(k)
	}
	// Where the targets can be met every reduced cost is 0, and the method would stall.
	// Tiny unequal costs break the ties; together they are well below a negligible cost.
	jitter := rand.New(rand.NewPCG(1, 1))
	for _, i := range free {
		v := variable{column: g.columns[i], upper: 1, cost: (jitter.Float64() - 0.5) * negligible / float64(10*len(free))}
		if v.cost+floats.Dot(s.prices, v.column) < 0 {
			v.value = 1
		}
		s.vars = append(s.vars, v)
	}
	for k := range rows {
		below, above := g.slopes(k)
		negative, positive := make([]float64, rows), make([]float64, rows)
		negative[k], positive[k] = 1, -1
		s.basis = append(s.basis, len(s.vars))
		s.vars = append(s.vars,
			variable{column: negative, cost: -below, upper: math.Inf(1), basic: true},
			variable{column: positive, cost: above, upper: math.Inf(1)})
	}
	return s
}

// solveBasis computes the basic variables and the prices afresh, so that no error builds up.
// It reports false if the basis is singular.
func (s *simplex) solveBasis() bool {
	rows := len(s.basis)
	basis := mat.NewDense(rows, rows, nil)
	for k, j := range s.basis {
		basis.SetCol(k, s.vars[j].column)
	}
	if s.inverse.Inverse(basis) != nil {
		return false
	}
	r := slices.Clone(s.origin)
	for _, v := range s.vars {
		if !v.basic && v.value != 0 {
			floats.AddScaled(r, v.value, v.column)
		}
	}
	clear(s.prices)
	for k, j := range s.basis {
		s.vars[j].value = -floats.Dot(s.inverse.RawRowView(k), r)
		floats.AddScaled(s.prices, -s.vars[j].cost, s.inverse.RawRowView(k))
	}
	return true
}

// leaving returns the place in the basis of the variable most out of its bounds, and by how
// much: below if negative, 0 at the optimum.
func (s *simplex) leaving() (place int, excess float64) {
	var worst float64
	for k, j := range s.basis {
		v := s.vars[j]
		out := v.value - min(v.upper, max(0, v.value))
		if math.Abs(out)*floats.Norm(v.column, 1) < overdraftNoise/10 {
			continue
		}
		if steepness := math.Abs(out) / floats.Norm(s.inverse.RawRowView(k), 2); steepness > worst {
			place, excess, worst = k, out, steepness
		}
	}
	return place, excess
}

// pivot moves the prices as far as the dual improves, and reports false if it cannot.
func (s *simplex) pivot() bool {
	place, excess := s.leaving()
	if excess == 0 {
		return false
	}
	s.findKinks(s.inverse.RawRowView(place), math.Copysign(1, excess))
	left := math.Abs(excess)
	for n, k := range s.kinks {
		entering := &s.vars[k.variable]
		if left -= k.pivot * entering.upper; left > 0 {
			continue
		}
		for _, passed := range s.kinks[:n] {
			s.vars[passed.variable].value = 1 - s.vars[passed.variable].value
		}
		leaving := &s.vars[s.basis[place]]
		leaving.basic, leaving.value = false, min(leaving.upper, max(0, leaving.value))
		entering.basic, s.basis[place] = true, k.variable
		return true
	}
	return false
}

// findKinks lists, nearest first, the variables that can bring the leaving one to its bound.
// row is that variable's row of the inverse, and sign the side on which it is out.
func (s *simplex) findKinks(row []float64, sign float64) {
	s.kinks = s.kinks[:0]
	noise := 1e-10 * floats.Norm(row, math.Inf(1))
	for j, v := range s.vars {
		if v.basic {
			continue
		}
		way := 1 - 2*v.value // up from 0, down from 1
		if pivot := sign * way * floats.Dot(row, v.column); pivot > noise {
			reduced := way * (v.cost + floats.Dot(s.prices, v.column))
			s.kinks = append(s.kinks, kink{j, max(0, reduced) / pivot, pivot})
		}
	}
	slices.SortFunc(s.kinks, func(a, b kink) int {
		if a.step != b.step {
			return cmp.Compare(a.step, b.step)
		}
		return cmp.Or(cmp.Compare(b.pivot, a.pivot), a.variable-b.variable)
	})
}
