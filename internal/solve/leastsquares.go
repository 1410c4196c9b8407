package solve

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A Problem is a sum of squares to be minimised within bounds.
type Problem struct {
	// Residuals fills dst, of length Size, for the parameters x. It is never called
	// outside the bounds. An error ends the search; a NaN only turns it back.
	Residuals func(dst, x []float64) error
	Size      int

	Lower, Upper []float64 // finite; equal bounds hold a parameter fixed
}

// A Minimum is where a search ended.
type Minimum struct {
	X           []float64
	Cost        float64 // sum of squared residuals
	Converged   bool    // false if the search ran out of iterations
	Evaluations int
}

const maxIterations = 300

// LeastSquares searches for a local minimum from start, by the method of Levenberg
// and Marquardt with forward differences. Steps are projected on the bounds, and a
// parameter that presses on a bound is left out of the step.
func LeastSquares(p Problem, start []float64) (Minimum, error) {
	s := search{Problem: p, residuals: make([]float64, p.Size), scale: make([]float64, len(start))}
	s.X = s.clamp(slices.Clone(start))
	var err error
	if s.Cost, err = s.cost(s.residuals, s.X); err != nil {
		return Minimum{}, err
	}
	if math.IsNaN(s.Cost) || math.IsInf(s.Cost, 0) {
		return Minimum{}, errors.New("the residuals are not finite at the starting point")
	}
	s.damping = 1e-2
	for i := 0; i < maxIterations && !s.Converged && err == nil; i++ {
		err = s.iterate()
	}
	return s.Minimum, err
}

type search struct {
	Problem
	Minimum
	residuals []float64 // at X
	scale     []float64 // largest squared slope seen for each parameter
	damping   float64
}

func (s *search) clamp(x []float64) []float64 {
	for i := range x {
		x[i] = min(max(x[i], s.Lower[i]), s.Upper[i])
	}
	return x
}

func (s *search) cost(dst, x []float64) (float64, error) {
	s.Evaluations++
	err := s.Residuals(dst, x)
	return floats.Dot(dst, dst), err
}

// slopes returns the parameters that are free to move, and the residuals' derivatives in each.
func (s *search) slopes() (free []int, columns [][]float64, err error) {
	for i, x := range s.X {
		lo, hi := s.Lower[i], s.Upper[i]
		if lo == hi {
			continue
		}
		step := min(1e-7*max(math.Abs(x), 1e-2*(hi-lo)), (hi-lo)/2)
		if x+step > hi {
			step = -step
		}
		moved, column := slices.Clone(s.X), make([]float64, s.Size)
		moved[i] += step
		if _, err := s.cost(column, moved); err != nil {
			return nil, nil, err
		}
		floats.Sub(column, s.residuals)
		floats.Scale(1/step, column)
		if rise := floats.Dot(column, s.residuals); rise > 0 && x > lo || rise < 0 && x < hi {
			free, columns = append(free, i), append(columns, column)
			s.scale[i] = max(s.scale[i], floats.Dot(column, column))
		}
	}
	return free, columns, nil
}

// iterate takes one step that lowers the cost, or finds that there is none.
func (s *search) iterate() error {
	free, columns, err := s.slopes()
	if err != nil {
		return err
	}
	residuals := make([]float64, s.Size)
	for ; len(free) > 0 && s.damping < 1e12; s.damping *= 4 {
		x, ok := s.trial(free, columns)
		if !ok {
			continue
		}
		cost, err := s.cost(residuals, x)
		if err != nil {
			return err
		}
		if cost < s.Cost {
			s.Converged = s.Cost-cost < 1e-10*s.Cost && s.damping < 1 || cost < 1e-24
			s.X, s.Cost, s.residuals, s.damping = x, cost, residuals, max(s.damping/5, 1e-14)
			return nil
		}
	}
	s.Converged = true
	return nil
}

// trial solves the damped normal equations and returns the point that they lead to.
func (s *search) trial(free []int, columns [][]float64) ([]float64, bool) {
	normal, gradient := mat.NewSymDense(len(free), nil), mat.NewVecDense(len(free), nil)
	for a, i := range free {
		gradient.SetVec(a, floats.Dot(columns[a], s.residuals)/math.Sqrt(s.scale[i]))
		for b, j := range free[:a+1] {
			normal.SetSym(a, b, floats.Dot(columns[a], columns[b])/math.Sqrt(s.scale[i]*s.scale[j]))
		}
		normal.SetSym(a, a, normal.At(a, a)+s.damping)
	}
	var factor mat.Cholesky
	var step mat.VecDense
	if !factor.Factorize(normal) || factor.SolveVecTo(&step, gradient) != nil {
		return nil, false
	}
	x := slices.Clone(s.X)
	for a, i := range free {
		x[i] -= step.AtVec(a) / math.Sqrt(s.scale[i])
	}
	return s.clamp(x), !floats.HasNaN(x)
}
