package curve

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
)

// Svensson is the Nelson-Siegel-Svensson curve. Its continuously compounded zero rate is
//
//	z(t) = Level + Slope phi(t/Tau1) + Hump1 psi(t/Tau1) + Hump2 psi(t/Tau2)
//	phi(x) = (1 - exp(-x))/x,  psi(x) = phi(x) - exp(-x)
//
// With Hump2 = 0 it is the Nelson-Siegel curve. The two Tau are in years; as one
// falls to 0 its terms vanish, and they are left out if it is not positive.
type Svensson struct {
	Level, Slope, Hump1, Hump2 float64
	Tau1, Tau2                 float64
}

// Discount implements [Curve].
func (c Svensson) Discount(t float64) float64 {
	phi, psi1 := loadings(t, c.Tau1)
	_, psi2 := loadings(t, c.Tau2)
	return math.Exp(-t * (c.Level + c.Slope*phi + c.Hump1*psi1 + c.Hump2*psi2))
}

// Intensity returns the instantaneous forward rate at t, continuously compounded.
func (c Svensson) Intensity(t float64) float64 {
	f := c.Level
	if c.Tau1 > 0 {
		f += (c.Slope + c.Hump1*t/c.Tau1) * math.Exp(-t/c.Tau1)
	}
	if c.Tau2 > 0 {
		f += c.Hump2 * t / c.Tau2 * math.Exp(-t/c.Tau2)
	}
	return f
}

func loadings(t, tau float64) (phi, psi float64) {
	switch {
	case tau <= 0:
		return 0, 0
	case t == 0:
		return 1, 0
	}
	x := t / tau
	phi = -math.Expm1(-x) / x
	return phi, phi - math.Exp(-x)
}

// A SvenssonFit is a fitted curve and its distance from the data. Very different
// parameters can give almost the same rates, so judge it by its residuals.
type SvenssonFit struct {
	Svensson
	Residuals []float64 // fitted less given annual zero rates, in the order given
	RMS       float64   // their root mean square
}

// FitSvensson fits all six parameters to annually compounded zero rates, by least
// squares on their continuous equivalents. The two Tau lie between 0.1 and 50 years.
func FitSvensson(maturities, rates []float64) (SvenssonFit, error) {
	return fitHumps(maturities, rates, 2)
}

// FitNelsonSiegel is [FitSvensson] with no second hump.
func FitNelsonSiegel(maturities, rates []float64) (SvenssonFit, error) {
	return fitHumps(maturities, rates, 1)
}

// fitHumps searches over the Tau alone, since the other parameters are linear. That
// search has several valleys, so it starts from every local minimum of a grid.
func fitHumps(maturities, rates []float64, humps int) (SvenssonFit, error) {
	quotes, err := zeroQuotes(maturities, rates)
	if err != nil {
		return SvenssonFit{}, err
	}
	if need := 2 + 2*humps; len(quotes) < need {
		return SvenssonFit{}, fmt.Errorf("%d rates for %d parameters, expected at least as many", len(quotes), need)
	}
	squares := func(x []float64) float64 {
		_, sum := regress(quotes, x)
		return sum
	}
	var fit SvenssonFit
	least := math.Inf(1)
	for _, start := range valleys(squares, humps) {
		settings := &optimize.Settings{FuncEvaluations: 600, Converger: &optimize.FunctionConverge{Relative: 1e-9, Iterations: 30}}
		found, err := optimize.Minimize(optimize.Problem{Func: squares}, start, settings, &optimize.NelderMead{})
		if err != nil {
			return SvenssonFit{}, fmt.Errorf("fitting a Svensson curve: %w", err)
		}
		if c, sum := regress(quotes, found.X); sum < least {
			fit.Svensson, least = c, sum
		}
	}
	for i, t := range maturities {
		fit.Residuals = append(fit.Residuals, Spot(fit.Svensson, t)-rates[i])
	}
	fit.RMS = floats.Norm(fit.Residuals, 2) / math.Sqrt(float64(len(rates)))
	return fit, nil
}

// valleys returns the local minima of f on a grid over [0, pi] in one or two dimensions.
func valleys(f func([]float64) float64, dimensions int) [][]float64 {
	const n = 30
	width := 1 + (dimensions-1)*(n-1)
	point := func(i, j int) []float64 {
		return []float64{(float64(i) + 0.3) * math.Pi / n, (float64(j) + 0.7) * math.Pi / n}[:dimensions]
	}
	values := make([][]float64, n)
	for i := range values {
		for j := range width {
			values[i] = append(values[i], f(point(i, j)))
		}
	}
	var starts [][]float64
	for i := range n {
		for j := range width {
			lowest := slices.Min(values[i][max(j-1, 0):min(j+2, width)])
			if values[i][j] <= min(lowest, values[max(i-1, 0)][j], values[min(i+1, n-1)][j]) {
				starts = append(starts, point(i, j))
			}
		}
	}
	return starts
}

// regress returns the best curve, and its sum of squared errors, for the Tau that x
// stands for. Any real x maps into the range allowed, so the search needs no bounds.
func regress(quotes []quote, x []float64) (Svensson, float64) {
	const minTau, maxTau = 0.1, 50
	var tau [2]float64
	for i := range x {
		tau[i] = minTau * math.Pow(maxTau/minTau, (1-math.Cos(x[i]))/2)
	}
	n := 2 + len(x)
	design, z := mat.NewDense(len(quotes), n, nil), mat.NewVecDense(len(quotes), nil)
	for i, q := range quotes {
		phi, psi1 := loadings(q.Maturity, tau[0])
		_, psi2 := loadings(q.Maturity, tau[1])
		design.SetRow(i, []float64{1, phi, psi1, psi2}[:n])
		z.SetVec(i, math.Log1p(q.Rate))
	}
	// The columns are nearly dependent when the Tau are close or tiny.
	var svd mat.SVD
	if !svd.Factorize(design, mat.SVDThin) {
		return Svensson{}, math.MaxFloat64
	}
	var mu [4]float64
	var errors mat.VecDense
	weights := mat.NewVecDense(n, mu[:n])
	svd.SolveVecTo(weights, z, svd.Rank(1e-6))
	errors.MulVec(design, weights)
	errors.SubVec(&errors, z)
	return Svensson{mu[0], mu[1], mu[2], mu[3], tau[0], tau[1]}, mat.Dot(&errors, &errors)
}
