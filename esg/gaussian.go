package esg

import (
	"math"
	"slices"

	"github.com/solvency/solvency/internal/fastmath"
	"github.com/solvency/solvency/internal/fault"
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

func errTooVolatile(years int, variance float64) error {
	return fault.In("Rates", "rates are too volatile: the log of the %d-year deflator has variance %.0f, want at most %d; lower the volatility or raise the mean reversion", years, variance, maxLogVariance).After("esg: ")
}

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
	move, area       *shock    // of the factor and of its integral
	persist, carried float64   // what a factor of 1 leaves after a year, and adds to the integral
	loadings         []float64 // B(speed, m)
	x                Lanes
}

// paths prepares a simulation on the discount factors p, with bonds of up to so many
// years. Its factors have no shocks yet.
func (g gaussian) paths(p []float64, years, maturities int) (*gaussianPaths, error) {
	v := g.variances(years + maturities)
	if last := len(v) - 1; v[last] > maxLogVariance {
		return nil, errTooVolatile(last, v[last])
	}
	s := &gaussianPaths{}
	for t := range years + 1 {
		s.deflator = append(s.deflator, p[t]*math.Exp(-v[t]/2))
		prices := make([]float64, maturities+1)
		for m := range prices {
			prices[m] = p[t+m] / p[t] * math.Exp((v[m]-v[t+m]+v[t])/2)
		}
		s.prices = append(s.prices, prices)
	}
	for _, f := range g.factors {
		paths := factorPaths{factor: f, persist: math.Exp(-f.speed), carried: decay(f.speed, 1)}
		for m := range maturities + 1 {
			paths.loadings = append(paths.loadings, decay(f.speed, float64(m)))
		}
		s.factors = append(s.factors, paths)
	}
	return s, nil
}

// addShocks gives the factors shocks of their own.
func (s *gaussianPaths) addShocks(n *noise, weight float64) {
	for i := range s.factors {
		f, w := &s.factors[i], weight
		if f.speed > s.factors[len(s.factors)-1-i].speed {
			w /= 4 // the faster of two factors moves long rates less
		}
		f.move = n.add(f.driver, kernel{speed: f.speed}, w)
		f.area = n.add(f.driver, kernel{f.speed, true}, w/1000)
	}
}

// advance moves to year t, from year t-1 unless t is 0, and sets the deflator and the prices.
func (s *gaussianPaths) advance(t int, deflator *Lanes, prices []Lanes) {
	for i := range s.factors {
		f := &s.factors[i]
		if t == 0 {
			f.x, s.integral = Lanes{}, Lanes{}
			continue
		}
		move, area, carried := &f.move.years[t-1], &f.area.years[t-1], f.carried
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

func (s *gaussianPaths) fillNominal(b *Block) error {
	for t := range b.Dates {
		s.advance(t, &b.Dates[t].Deflator, b.Dates[t].Prices)
	}
	return nil
}

// fillReal takes the rates as real ones, whose deflator is D·I.
func (s *gaussianPaths) fillReal(b *Block) {
	for t := range b.Dates {
		d := &b.Dates[t]
		s.advance(t, &d.PriceIndex, d.RealPrices)
		divide(&d.PriceIndex, &d.PriceIndex, &d.Deflator)
	}
}

// nominal prepares the simulation of a run's nominal rates.
func (g gaussian) nominal(r *run) (*gaussianPaths, error) {
	s, err := g.paths(r.discounts, r.Years, r.Maturities)
	if err != nil {
		return nil, err
	}
	s.addShocks(r.noise, 1)
	r.damped = func(share float64, p []float64) (process, error) {
		damped := gaussian{slices.Clone(g.factors), g.rho}
		for i := range damped.factors {
			damped.factors[i].volatility *= share
		}
		paths, err := damped.paths(p, r.Years, r.RealMaturities)
		if err != nil {
			return nil, err
		}
		for i, f := range s.factors {
			paths.factors[i].move, paths.factors[i].area = f.move, f.area
		}
		return func(b *Block) error { paths.fillReal(b); return nil }, nil
	}
	return s, nil
}

func (g gaussian) start(r *run) (process, error) {
	s, err := g.nominal(r)
	if err != nil {
		return nil, err
	}
	return s.fillNominal, nil
}
