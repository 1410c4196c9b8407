package esg

import (
	"fmt"
	"math"

	"github.com/solvency/solvency/internal/fastmath"
)

// gaussian is the engine of the Hull-White and G2++ models: the short rate is a
// function of time that fits the curve, plus one or two factors
//
//	dx = -speed·x dt + volatility·dW,  x(0) = 0
//
// With V(h) the variance of the factors' integral over h years, and Y their integral so far,
//
//	D(t)    = P0(t) · exp(-V(t)/2 - Y)
//	P(t, T) = P0(T)/P0(t) · exp((V(T-t) - V(T) + V(t))/2 - Σ B(speed, T-t)·x)
type gaussian struct {
	factors []factor
	rho     float64 // between two factors
}

type factor struct {
	driver            string
	speed, volatility float64
}

// The bounds on a factor's parameters. A volatility above them is a percentage or a
// lognormal figure.
const (
	maxSpeed          = 100
	maxRateVolatility = 0.2
)

// maxLogVariance keeps every exponential well inside the range of a float64.
const maxLogVariance = 600

// sum returns Σ ρ·σ·σ'·f(speed, speed') over all pairs of factors.
func (g gaussian) sum(f func(k, l float64) float64) (total float64) {
	for i, a := range g.factors {
		total += a.volatility * a.volatility * f(a.speed, a.speed)
		for _, b := range g.factors[:i] {
			total += g.rho * a.volatility * b.volatility * (f(a.speed, b.speed) + f(b.speed, a.speed))
		}
	}
	return total
}

// variance returns V(h).
func (g gaussian) variance(h float64) float64 {
	return max(0, g.sum(func(k, l float64) float64 { return overlap(kernel{k, true}, kernel{l, true}, h) }))
}

// variances returns V at 0, 1, ..., last.
func (g gaussian) variances(last int) []float64 {
	v := make([]float64, last+1)
	for t := range v {
		v[t] = g.variance(float64(t))
	}
	return v
}

// An exposure describes the risk in the integral of the short rate up to some year.
type exposure struct {
	variance   float64
	covariance map[string][]float64 // with each driver's move in years 1, 2, ..., were they independent
}

func (g gaussian) exposure(years int) exposure {
	e := exposure{g.variance(float64(years)), map[string][]float64{}}
	for _, f := range g.factors {
		c := make([]float64, years)
		firstYear := overlap(kernel{}, kernel{f.speed, true}, 1)
		for t := range c {
			left := float64(years - 1 - t)
			c[t] = f.volatility * (decay(f.speed, left) + math.Exp(-f.speed*left)*firstYear)
		}
		e.covariance[f.driver] = c
	}
	return e
}

// gaussianPaths simulates a gaussian model. The factors and their integral are drawn
// from their exact joint law, so that annual steps carry no bias.
type gaussianPaths struct {
	factors  []factorPaths
	integral Lanes
	deflator []float64   // D(t) where the integral is 0
	prices   [][]float64 // P(t, t+m) where the factors are 0
}

type factorPaths struct {
	factor
	move, area *shock // of the factor and of its integral
	persist    float64
	loadings   []float64 // B(speed, m)
	x          Lanes
}

// paths prepares a simulation on the discount factors p, with bonds of up to so many years.
func (g gaussian) paths(n *noise, p []float64, maturities int, weight float64) (*gaussianPaths, error) {
	v := g.variances(n.years + maturities)
	if last := len(v) - 1; v[last] > maxLogVariance {
		return nil, fmt.Errorf("esg: rates are too volatile to simulate: the log of the %d-year deflator has variance %.0f, want at most %d; lower the volatility or raise the mean reversion", last, v[last], maxLogVariance)
	}
	s := &gaussianPaths{}
	for t := range n.years + 1 {
		s.deflator = append(s.deflator, p[t]*math.Exp(-v[t]/2))
		prices := make([]float64, maturities+1)
		for m := range prices {
			prices[m] = p[t+m] / p[t] * math.Exp((v[m]-v[t+m]+v[t])/2)
		}
		s.prices = append(s.prices, prices)
	}
	for _, f := range g.factors {
		w := weight
		if f.speed > g.factors[0].speed || f.speed > g.factors[len(g.factors)-1].speed {
			w /= 4 // the faster of two factors moves long rates less
		}
		paths := factorPaths{factor: f, persist: math.Exp(-f.speed), loadings: make([]float64, max(maturities, 1)+1)}
		paths.move = n.add(f.driver, kernel{speed: f.speed}, w)
		paths.area = n.add(f.driver, kernel{f.speed, true}, w/1000)
		for m := range paths.loadings {
			paths.loadings[m] = decay(f.speed, float64(m))
		}
		s.factors = append(s.factors, paths)
	}
	return s, nil
}

// advance moves to year t, from year t-1 unless t is 0, and sets the deflator and the prices.
func (s *gaussianPaths) advance(t int, deflator *Lanes, prices []Lanes) {
	for i := range s.factors {
		f := &s.factors[i]
		if t == 0 {
			f.x, s.integral = Lanes{}, Lanes{}
			continue
		}
		move, area, carried := &f.move.years[t-1], &f.area.years[t-1], f.loadings[1]
		for j := range Width {
			s.integral[j] += carried*f.x[j] + f.volatility*area[j]
			f.x[j] = f.persist*f.x[j] + f.volatility*move[j]
		}
	}
	fastmath.Exp(deflator, s.deflator[t], -1, &s.integral)
	x, y := &s.factors[0], &s.factors[len(s.factors)-1]
	for m := 1; m < len(prices); m++ {
		if x == y {
			fastmath.Exp(&prices[m], s.prices[t][m], -x.loadings[m], &x.x)
		} else {
			fastmath.Exp2(&prices[m], s.prices[t][m], -x.loadings[m], &x.x, -y.loadings[m], &y.x)
		}
	}
}

func (g gaussian) start(r *run) (process, error) {
	s, err := g.paths(r.noise, r.discounts, r.Maturities, 1)
	return func(b *Block) error {
		for t := range b.Dates {
			s.advance(t, &b.Dates[t].Deflator, b.Dates[t].Prices)
		}
		return nil
	}, err
}
