package esg

import (
	"math"
	"slices"
)

// A Repair is a sound correlation matrix, and how far it lies from the one it replaces.
type Repair struct {
	Correlation
	Change  float64   // the largest, in absolute value
	Changed [2]string // the drivers between which it lies; empty if the matrix was sound
}

// Nearest returns the correlation matrix closest to c in the sum of squared changes
// (Higham, 2002). The entry between [RateX] and [RateY], which is calibrated, is held.
// Only negative eigenvalues are repaired: any other fault is an error.
func (c Correlation) Nearest() (Repair, error) {
	x, y := slices.Index(c.Drivers, RateX), slices.Index(c.Drivers, RateY)
	return c.repair(func(m [][]float64) error {
		correction := square(len(m)) // Dykstra's
		for range 20000 {
			for i := range m {
				for j := range m {
					m[i][j] -= correction[i][j]
				}
			}
			var moved float64
			for i, row := range positivePart(m) {
				for j, clipped := range row {
					correction[i][j], m[i][j] = clipped-m[i][j], clipped
					if i == j || i == x && j == y || i == y && j == x {
						m[i][j] = c.Matrix[i][j]
						moved = max(moved, math.Abs(m[i][j]-clipped))
					}
				}
			}
			if moved < 1e-13 {
				return nil
			}
		}
		return errorf("the search for the nearest correlation matrix did not settle: try clipping")
	})
}

// Clipped sets the negative eigenvalues of c to 0 and scales the result to a unit
// diagonal (Rebonato and Jäckel, 1999). It is cruder than [Correlation.Nearest].
func (c Correlation) Clipped() (Repair, error) {
	return c.repair(func(m [][]float64) error {
		clipped := positivePart(m)
		for i := range m {
			for j := range m {
				m[i][j] = clipped[i][j] / math.Sqrt(clipped[i][i]*clipped[j][j])
			}
		}
		return nil
	})
}

// repair applies mend to a copy of the matrix, if it needs it.
func (c Correlation) repair(mend func([][]float64) error) (Repair, error) {
	if err := c.checkEntries(); err != nil {
		return Repair{}, err
	}
	r := Repair{Correlation: Correlation{Drivers: slices.Clone(c.Drivers)}}
	for _, row := range c.Matrix {
		r.Matrix = append(r.Matrix, slices.Clone(row))
	}
	if c.Check() == nil {
		return r, nil
	}
	if err := mend(r.Matrix); err != nil {
		return Repair{}, err
	}
	for i, row := range r.Matrix {
		for j, x := range row[:i] {
			if change := math.Abs(x - c.Matrix[i][j]); change > r.Change {
				r.Change, r.Changed = change, [2]string{c.Drivers[j], c.Drivers[i]}
			}
		}
	}
	return r, nil
}

// positivePart returns m with its negative eigenvalues set to 0.
func positivePart(m [][]float64) [][]float64 {
	values, vectors := eigen(m)
	part := square(len(m))
	for i := range m {
		for j := range i + 1 {
			for k, value := range values {
				part[i][j] += max(value, 0) * vectors.At(i, k) * vectors.At(j, k)
			}
			part[j][i] = part[i][j]
		}
	}
	return part
}
