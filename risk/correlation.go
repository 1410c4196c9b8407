package risk

import (
	"fmt"
	"math"
)

// A Correlation is a symmetric matrix with a unit diagonal, written as the rules
// print it: the triangle below the diagonal. For three risks a, b, c it is
// {{ba}, {ca, cb}}.
type Correlation [][]float64

// At returns the correlation of risks i and j.
func (c Correlation) At(i, j int) float64 {
	if i == j {
		return 1
	}
	return c[max(i, j)-1][min(i, j)]
}

// Check returns an error unless c is the triangle of n risks, with entries from -1 to 1.
// It does not ask for a positive matrix: not all published ones are.
func (c Correlation) Check(n int) error {
	if len(c) != n-1 {
		return fmt.Errorf("%d rows: want %d for %d risks", len(c), n-1, n)
	}
	for i, row := range c {
		if len(row) != i+1 {
			return fmt.Errorf("row %d has %d entries: want %d", i, len(row), i+1)
		}
		for _, x := range row {
			if !(math.Abs(x) <= 1) {
				return fmt.Errorf("row %d holds %v: want -1 to 1", i, x)
			}
		}
	}
	return nil
}

// Aggregate returns sqrt(Σ c(i,j)·x[i]·x[j]), or 0 if that sum is negative.
// There must be no more charges than c has risks. A nil c stands for any number
// of independent risks.
func (c Correlation) Aggregate(x ...float64) float64 {
	var sum float64
	for i := range x {
		sum += x[i] * c.row(i, x)
	}
	return math.Sqrt(max(0, sum))
}

// Allocate returns the Euler share of each charge in [Correlation.Aggregate]:
// x[i]·Σ c(i,j)·x[j] / aggregate. The shares add up to the aggregate; one may be negative.
func (c Correlation) Allocate(x ...float64) []float64 {
	shares := make([]float64, len(x))
	if total := c.Aggregate(x...); total > 0 {
		for i := range x {
			shares[i] = x[i] * c.row(i, x) / total
		}
	}
	return shares
}

func (c Correlation) row(i int, x []float64) float64 {
	if c == nil {
		return x[i]
	}
	var sum float64
	for j := range x {
		sum += c.At(i, j) * x[j]
	}
	return sum
}
