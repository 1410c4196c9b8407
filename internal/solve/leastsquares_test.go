package solve

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// Rosenbrock's function has its minimum at (1, 1), and at (x, x²) if x is bounded away from 1.
func TestLeastSquaresOnRosenbrock(t *testing.T) {
	for _, c := range []struct{ lo, hi, want float64 }{{-2, 2, 1}, {-2, 0.5, 0.5}, {1.5, 2, 1.5}, {0.3, 0.3, 0.3}} {
		p := Problem{Size: 2, Lower: []float64{c.lo, -5}, Upper: []float64{c.hi, 5}, Residuals: func(dst, x []float64) error {
			if x[0] < c.lo || x[0] > c.hi {
				t.Errorf("evaluated at %v, out of bounds", x)
			}
			dst[0], dst[1] = 10*(x[1]-x[0]*x[0]), 1-x[0]
			return nil
		}}
		m, err := LeastSquares(p, []float64{-1.2, 1})
		if err != nil || !m.Converged || !floats.EqualApprox(m.X, []float64{c.want, c.want * c.want}, 1e-6) {
			t.Errorf("%+v: %+v, %v", c, m, err)
		}
	}
}

func TestLeastSquaresReportsFailures(t *testing.T) {
	stop := errors.New("stop")
	p := Problem{Size: 1, Lower: []float64{0}, Upper: []float64{1}, Residuals: func(_, _ []float64) error { return stop }}
	if _, err := LeastSquares(p, []float64{0}); !errors.Is(err, stop) {
		t.Errorf("error is %v, want that of the residuals", err)
	}
	p.Residuals = func(dst, _ []float64) error { dst[0] = math.NaN(); return nil }
	if _, err := LeastSquares(p, []float64{0}); err == nil {
		t.Error("no error for NaN at the start")
	}
}
