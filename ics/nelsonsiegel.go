package ics

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/fault"
)

// NelsonSiegel is the dynamic model behind the rate scenarios (L2-204 to L2-215). With V
// the level, slope and curvature, the spot rate at t years is B(t)·V:
//
//	B(t) = (1, φ, φ - exp(-Lambda·t)),  φ = (1 - exp(-Lambda·t)) / (Lambda·t)
//	dV   = Reversion·(Mean - V) dt + Sigma dW
//
// The library holds no official parameters.
type NelsonSiegel struct {
	Lambda    float64
	Reversion [3]float64 // a year
	Mean      [3]float64
	Today     [3]float64
	Sigma     [3][3]float64 // by rows, lower triangular

	_ struct{}
}

// RateShifts are what each scenario adds to the spot rates at 1, 2, ... years, up to the last observed term.
type RateShifts struct {
	MeanReversion, Up, Down []float64
	Twist1, Twist2          []float64 // if the rules have twists
}

// StressedRates are spot rates at 1, 2, ... years, at least up to the last observed term, such
// as a supervisor supplies. Only their gaps to Central are used, so that assets and
// liabilities are stressed from the curve that values them.
type StressedRates struct {
	Central, MeanReversion, Up, Down []float64
	Twist1, Twist2                   []float64

	_ struct{}
}

// scenarios returns the shifts that a recipe states or implies.
func (r *Rules) scenarios(in *Recipe) (shifts RateShifts, err error) {
	s := in.Stressed
	switch {
	case s == nil && in.Model == nil:
		return shifts, errors.New("the rate scenarios are missing: give either the stressed curves or the parameters of the dynamic Nelson-Siegel model")
	case s != nil && in.Model != nil:
		return shifts, errors.New("got both stressed curves and a Nelson-Siegel model: want one of the two")
	case s == nil:
		return r.rateShifts(in.Model, in.LastObserved)
	}
	gaps := func(name string, rates []float64) []float64 {
		n := in.LastObserved
		if len(rates) < n && err == nil {
			err = fault.In("Stressed", "the %s curve has %d rates: want one for each year up to the last observed term, %d", name, len(rates), n)
		}
		if err != nil {
			return nil
		}
		gap := floats.SubTo(make([]float64, n), rates[:n], s.Central[:n])
		if size := floats.Norm(gap, math.Inf(1)); !(size < 0.2) || floats.HasNaN(gap) {
			err = fault.In("Stressed", "the %s curve is up to %v from the central one: want decimals", name, size)
		}
		return gap
	}
	gaps("central", s.Central)
	shifts = RateShifts{MeanReversion: gaps("mean reversion", s.MeanReversion), Up: gaps("level up", s.Up), Down: gaps("level down", s.Down)}
	if r.Interest.Twists {
		shifts.Twist1, shifts.Twist2 = gaps("twist 1", s.Twist1), gaps("twist 2", s.Twist2)
	}
	if err == nil && floats.Sum(shifts.Up) < floats.Sum(shifts.Down) {
		err = fault.In("Stressed", "the level up curve lies below the level down one: the two look swapped")
	}
	return shifts, err
}

// RateShifts returns the scenarios of a model: the expected move over a year, and the
// principal components of its one-year covariance, with the factors weighted by Σ B(t) up to the
// last observed term. With twists, the two components are rotated so that a twist adds up to 0.
func (r Rules) RateShifts(m NelsonSiegel, lastObserved int) (RateShifts, error) {
	if err := r.Check(); err != nil {
		return RateShifts{}, err
	}
	shifts, err := r.rateShifts(&m, lastObserved)
	if err != nil {
		return RateShifts{}, fmt.Errorf("ics: %w", err)
	}
	return shifts, nil
}

func (r *Rules) rateShifts(m *NelsonSiegel, years int) (RateShifts, error) {
	if err := m.check(years); err != nil {
		return RateShifts{}, fmt.Errorf("Nelson-Siegel model: %w", err)
	}
	basis, weights, reversion := loadings(m.Lambda, years), make([]float64, 3), make([]float64, 3)
	for i := range 3 {
		weights[i] = mat.Sum(basis.ColView(i))
		reversion[i] = -math.Expm1(-m.Reversion[i]) * (m.Mean[i] - m.Today[i])
	}
	first, second := m.components(weights)
	if r.Interest.Twists {
		sin, cos := math.Sincos(math.Atan2(floats.Dot(weights, second), floats.Dot(weights, first)))
		for i := range 3 {
			first[i], second[i] = cos*first[i]+sin*second[i], cos*second[i]-sin*first[i]
		}
	}
	shift := func(factors []float64, size float64) []float64 {
		rates := mat.NewVecDense(years, nil)
		rates.MulVec(basis, mat.NewVecDense(3, factors))
		rates.ScaleVec(size, rates)
		return rates.RawVector().Data
	}
	// pair returns a component both ways, first the way that raises the last observed rate.
	pair := func(factors []float64) (up, down []float64) {
		size := math.Copysign(r.normalQuantile(), floats.Dot(basis.RawRowView(years-1), factors))
		return shift(factors, size), shift(factors, -size)
	}
	s := RateShifts{MeanReversion: shift(reversion, 1)}
	if s.Up, s.Down = pair(first); r.Interest.Twists {
		s.Twist1, s.Twist2 = pair(second)
	}
	return s, nil
}

func (r *Rules) normalQuantile() float64 { return distuv.UnitNormal.Quantile(r.Confidence) }

func (m *NelsonSiegel) check(years int) error {
	if err := amount.Check(*m, "Mean", "Today", "Sigma"); err != nil {
		return err
	}
	if err := checkLoadings(m.Lambda, years); err != nil {
		return err
	}
	for i := range 3 {
		if math.Abs(m.Mean[i]) > 0.5 || math.Abs(m.Today[i]) > 0.5 || floats.Norm(m.Sigma[i][:], 2) > 0.2 {
			return fmt.Errorf("factor %d has the mean %v, the value %v and the volatilities %v: want decimals", i+1, m.Mean[i], m.Today[i], m.Sigma[i])
		}
		if floats.Norm(m.Sigma[i][i+1:], 1) != 0 {
			return errors.New("field Sigma has an entry above its diagonal: want it lower triangular, by rows")
		}
	}
	if m.Sigma == [3][3]float64{} {
		return fault.In("Model.Sigma", "the volatilities are all zeros, which would leave no rate risk")
	}
	return nil
}

func checkLoadings(lambda float64, years int) error {
	if !(lambda >= 1e-3 && lambda <= 100) || years < 1 || years > longestObserved {
		return fmt.Errorf("got a lambda of %v and a last observed term of %d: want 0.001 to 100, and 1 to %d years", lambda, years, longestObserved)
	}
	return nil
}

// loadings returns B(t), one row for each year.
func loadings(lambda float64, years int) *mat.Dense {
	b := mat.NewDense(years, 3, nil)
	for i := range years {
		x := lambda * float64(i+1)
		b.SetRow(i, []float64{1, decayed(x), decayed(x) - math.Exp(-x)})
	}
	return b
}

// decayed returns (1 - exp(-x)) / x.
func decayed(x float64) float64 {
	if x == 0 {
		return 1
	}
	return -math.Expm1(-x) / x
}

// components returns M·e1 and M·e2, where M·M' is the one-year covariance C and e1, e2 lead
// the eigenvectors of N'N, N = diag(w)·M. N·N' = diag(w)·C·diag(w) has the same eigenvalues λ,
// so with its eigenvectors u, M·e = sqrt(λ)·u/w, and no root of C is needed.
func (m *NelsonSiegel) components(w []float64) (first, second []float64) {
	weighted := mat.NewSymDense(3, nil)
	for i := range 3 {
		for j := i; j < 3; j++ {
			weighted.SetSym(i, j, w[i]*w[j]*floats.Dot(m.Sigma[i][:], m.Sigma[j][:])*decayed(m.Reversion[i]+m.Reversion[j]))
		}
	}
	var eigen mat.EigenSym
	var vectors mat.Dense
	eigen.Factorize(weighted, true) // it cannot fail on a finite 3 by 3 matrix
	eigen.VectorsTo(&vectors)
	component := func(k int) []float64 {
		u := mat.Col(nil, k, &vectors)
		floats.Scale(math.Sqrt(max(0, eigen.RawValues()[k])), u)
		floats.Div(u, w)
		return u
	}
	return component(2), component(1)
}

// EstimateNelsonSiegel fits the model to a history of curves, oldest first and step years
// apart, for a given lambda. Each date's factors come from least squares on its spot rates up
// to the last observed term; each factor then follows its own first-order autoregression. One
// that does not revert in the sample is taken as a random walk, with a Reversion of 0.
//
// The history must cover eight years or more. A shorter one overstates the speed of reversion,
// which shrinks the shocks: four years of euro curves give a third of the level shock of eleven.
//
// The method is model-chosen, and its result is not the IAIS's calibration.
func EstimateNelsonSiegel(history []curve.Curve, step, lambda float64, lastObserved int) (NelsonSiegel, error) {
	m, err := estimate(history, step, lambda, lastObserved)
	if err != nil {
		return NelsonSiegel{}, fmt.Errorf("ics: estimation of the Nelson-Siegel model: %w", err)
	}
	return m, nil
}

func estimate(history []curve.Curve, step, lambda float64, years int) (m NelsonSiegel, err error) {
	const fewest = 12
	if len(history) < fewest || years < 3 || !(step > 0 && step <= 1) {
		return m, fmt.Errorf("got %d curves %v years apart, up to %d years: want %d or more, at most a year apart, up to 3 years or more", len(history), step, years, fewest)
	}
	const shortest, rounding = 8, 1e-9 // years
	if covered := float64(len(history)) * step; covered < shortest-rounding {
		return m, fmt.Errorf("the history covers %.3g years: want %d or more, since a short one overstates mean reversion and so shrinks the shocks", covered, shortest)
	}
	if err := checkLoadings(lambda, years); err != nil {
		return m, err
	}
	rates := mat.NewDense(years, len(history), nil)
	for date, c := range history {
		if c == nil {
			return m, fmt.Errorf("curve %d is nil", date)
		}
		spots := curve.Spots(c, years)
		if !(floats.Norm(spots, 1) < float64(years)) {
			return m, fmt.Errorf("curve %d has a rate that is no usable decimal", date)
		}
		rates.SetCol(date, spots)
	}
	var factors mat.Dense
	if err := factors.Solve(loadings(lambda, years), rates); err != nil {
		return m, err
	}

	n := len(history) - 1
	residuals := mat.NewDense(n, 3, nil)
	m.Lambda = lambda
	for i := range 3 {
		path := factors.RawRowView(i)
		intercept, slope := stat.LinearRegression(path[:n], path[1:], nil, false)
		switch m.Today[i] = path[n]; {
		case !(slope > 0):
			return m, fmt.Errorf("factor %d shows no persistence from one date to the next: want a longer history, in order of date", i+1)
		case slope >= 1:
			intercept, slope, m.Mean[i] = 0, 1, path[n]
		default:
			m.Reversion[i], m.Mean[i] = -math.Log(slope)/step, intercept/(1-slope)
		}
		for t := range n {
			residuals.Set(t, i, path[t+1]-intercept-slope*path[t])
		}
	}
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, residuals, nil)
	for i := range 3 {
		for j := i; j < 3; j++ {
			covariance.SetSym(i, j, covariance.At(i, j)/(step*decayed((m.Reversion[i]+m.Reversion[j])*step)))
		}
	}
	var root mat.Cholesky
	if !root.Factorize(&covariance) {
		return m, errors.New("the three factors do not move independently in this history")
	}
	for i := range 3 {
		for j := range i + 1 {
			m.Sigma[i][j] = root.RawU().At(j, i)
		}
	}
	return m, nil
}
