package esg

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/solvency/solvency/internal/fault"
)

// The drivers that a [Correlation] may name, besides the indices.
const (
	// Rate drives nominal rates under every model: it is the one Brownian motion of
	// [HullWhite], and the shock to the 10-year zero rate under the others.
	Rate = "rate"

	// RateX and RateY drive the two factors of G2++. Name them instead of Rate to
	// correlate each factor in its own way.
	RateX = "rate_x"
	RateY = "rate_y"

	RealRate   = "real_rate" // drives real rates, where they have a model of their own
	PriceIndex = "inflation" // drives the price index in that model
)

var reservedDrivers = []string{Rate, RateX, RateY, RealRate, PriceIndex}

// A Correlation is the matrix of correlations between Brownian drivers, which is not
// quite that of annual returns. A driver that it does not name is independent of the others.
type Correlation struct {
	Drivers []string
	Matrix  [][]float64 // full and symmetric, in the order of Drivers
}

// Between returns the correlation of two drivers. The matrix must be square.
func (c Correlation) Between(a, b string) float64 {
	i, j := slices.Index(c.Drivers, a), slices.Index(c.Drivers, b)
	switch {
	case a == b:
		return 1
	case i < 0 || j < 0:
		return 0
	}
	return c.Matrix[i][j]
}

// roundoff is how far from exact a matrix may be in its symmetry, diagonal and eigenvalues.
const roundoff = 1e-10

// Check returns an error unless the matrix is symmetric, with ones on its diagonal
// and no negative eigenvalue. It may be singular.
func (c Correlation) Check() error {
	if err := c.checkEntries(); err != nil || len(c.Drivers) == 0 {
		return err
	}
	if values, _ := eigen(c.Matrix); values[0] < -roundoff {
		return errorf("the correlations of %q contradict each other: the matrix has the negative eigenvalue %.4g; correct it, or ask for its repair with %s",
			c.Drivers, values[0], fault.Field("Correlation.Nearest"))
	}
	return nil
}

func (c Correlation) checkEntries() error {
	if len(c.Matrix) != len(c.Drivers) {
		return errorf("the correlation matrix has %d rows, want one for each of %d drivers", len(c.Matrix), len(c.Drivers))
	}
	for i, a := range c.Drivers {
		if slices.Index(c.Drivers, a) != i {
			return errorf("the correlation matrix names %q twice", a)
		}
		if len(c.Matrix[i]) != len(c.Drivers) {
			return errorf("row %q of the correlation matrix has %d entries, want %d", a, len(c.Matrix[i]), len(c.Drivers))
		}
		for j, x := range c.Matrix[i] {
			b := c.Drivers[j]
			switch {
			case i == j && !(math.Abs(x-1) <= roundoff):
				return errorf("the correlation of %q with itself is %v, want 1", a, x)
			case !(math.Abs(x) <= 1+roundoff):
				return errorf("the correlation of %q with %q is %v, want -1 to 1", a, b, x)
			case j < i && math.Abs(x-c.Matrix[j][i]) > roundoff:
				return errorf("the correlation of %q with %q is %v, but %v the other way round", a, b, x, c.Matrix[j][i])
			}
		}
	}
	return nil
}

// eigen returns the eigenvalues of a finite symmetric matrix in rising order, and
// its eigenvectors in columns.
func eigen(m [][]float64) ([]float64, *mat.Dense) {
	var e mat.EigenSym
	e.Factorize(mat.NewSymDense(len(m), slices.Concat(m...)), true)
	var vectors mat.Dense
	e.VectorsTo(&vectors)
	return e.Values(nil), &vectors
}

// complete returns the correlations between a rate model's own drivers and all others.
// A driver tied to Rate is tied to each factor through Rate alone, which keeps a sound
// matrix sound whatever the model.
func (c Correlation) complete(rates Correlation, others []string) (Correlation, error) {
	if err := c.Check(); err != nil {
		return Correlation{}, err
	}
	all := slices.Concat(rates.Drivers, others)
	for _, name := range c.Drivers {
		if !slices.Contains(all, name) {
			return Correlation{}, errorf("the correlation matrix names %q, want drivers among %q", name, all)
		}
	}
	byFactor := slices.Contains(c.Drivers, RateX) || slices.Contains(c.Drivers, RateY)
	if byFactor {
		if slices.Contains(c.Drivers, Rate) {
			return Correlation{}, errorf("the correlation matrix names both %q and its factors, want one or the other", Rate)
		}
		given, want := c.Between(RateX, RateY), rates.Between(RateX, RateY)
		if slices.Contains(c.Drivers, RateX) && slices.Contains(c.Drivers, RateY) && math.Abs(given-want) > roundoff {
			return Correlation{}, errorf("the correlation of %q with %q is %v, want the model's Rho, %v", RateX, RateY, given, want)
		}
		all = all[1:]
	}
	full := Correlation{all, square(len(all))}
	for i, a := range all {
		for j, b := range all[:i+1] {
			x := c.Between(a, b)
			switch {
			case slices.Contains(rates.Drivers, a):
				x = rates.Between(a, b)
			case slices.Contains(rates.Drivers, b) && !byFactor:
				x = c.Between(a, Rate) * rates.Between(Rate, b)
			}
			full.Matrix[i][j], full.Matrix[j][i] = x, x
		}
	}
	return full, full.Check()
}
