package esg

import (
	"slices"

	"github.com/solvency/solvency/internal/fastmath"
	"github.com/solvency/solvency/internal/fault"
)

// lmmPaths simulates an LMM under the spot measure, in annual predictor-corrector steps
// (Hunter, Jäckel and Joshi, 2001).
type lmmPaths struct {
	*market
	noise *noise
	rate  *shock

	forwards []Lanes // F + Shift, by k
	shocks   []Lanes // this year's standard normals, by place
	factors  []Lanes // scratch
	sums     [2]driftSum

	// For the elasticity model: real[T] is the deflated price of the real bond of
	// maturity T. It takes the given share of the shocks to the nominal one.
	realToday []float64
	real      []Lanes
	share     float64
}

func (m LMM) start(r *run) (process, error) {
	k, err := m.on(r.discounts)
	if err != nil {
		return nil, err
	}
	highest := slices.Max(k.scales) * slices.Max(k.yearly)
	if highest > maxLMMVolatility || highest*highest*float64(len(k.shifted)) > maxLogVariance {
		return nil, fault.In("LMM.Shift", "LMM: volatilities reach %.3g on this curve, too high to simulate: calibrate with a Shift above %v", highest, m.Shift).After("esg: ")
	}
	s := &lmmPaths{
		market: k, noise: r.noise, rate: r.noise.add(Rate, kernel{}, 1),
		forwards: make([]Lanes, len(k.shifted)), shocks: make([]Lanes, len(k.yearly)), factors: make([]Lanes, m.Factors),
	}
	for i := range s.sums {
		s.sums[i] = driftSum{market: k, factors: make([]Lanes, m.Factors)}
	}
	r.damped = func(share float64, p []float64) (process, error) {
		s.share, s.realToday, s.real = share, p, make([]Lanes, r.Years+r.RealMaturities+1)
		return func(*Block) error { return nil }, nil // fill does the work
	}
	return s.fill, nil
}

func (s *lmmPaths) fill(b *Block) error {
	for k, x := range s.shifted {
		s.forwards[k] = same(x)
	}
	for k := range s.real {
		s.real[k] = same(s.realToday[k])
	}
	for t := range b.Dates {
		d := &b.Dates[t]
		if t > 0 {
			s.drawShocks(t - 1)
			s.step(t - 1)
			multiply(&d.Deflator, &b.Dates[t-1].Deflator, &b.Dates[t-1].Prices[1])
		}
		for m := 1; m < len(d.Prices); m++ {
			price, shorter, forward := &d.Prices[m], &d.Prices[m-1], &s.forwards[t+m-1]
			for j := range Width {
				price[j] = shorter[j] / (1 - s.shift + forward[j])
			}
		}
		for j, p := range &d.Prices[len(d.Prices)-1] {
			if !(p*d.Deflator[j] > 1e-280) {
				return fault.In("LMM.Shift", "LMM: rates explode beyond the range of numbers by year %d: calibrate with a Shift above %v", t, s.shift).After("esg: ")
			}
		}
		if s.real != nil {
			divide(&d.PriceIndex, &s.real[t], &d.Deflator)
			for m := 1; m < len(d.RealPrices); m++ {
				divide(&d.RealPrices[m], &s.real[t+m], &s.real[t])
			}
		}
	}
	return nil
}

// drawShocks draws correlated normals for the forwards alive in year t+1, then swaps
// their part along the driver Rate for that driver's own shock. Their law is unchanged,
// and most of their variance now comes from the best Sobol dimensions.
func (s *lmmPaths) drawShocks(t int) {
	z := s.shocks[:max(len(s.forwards)-t-1, rateTerm)]
	if s.loadings == nil {
		s.noise.sampler.drawMinor(z, t)
		own := complement(s.neighbor)
		for place := 1; place < len(z); place++ {
			scale(&z[place], own, &z[place])
			addScaled(&z[place], s.neighbor, &z[place-1])
		}
	} else {
		s.noise.sampler.drawMinor(s.factors, t)
		for place := range z {
			z[place] = Lanes{}
			for f, l := range s.loading(place) {
				addScaled(&z[place], l, &s.factors[f])
			}
		}
	}
	gap := s.rate.years[t]
	for place := range rateTerm {
		addScaled(&gap, -1/s.rateNorm, &z[place])
	}
	for place := range z {
		addScaled(&z[place], s.withRate[place], &gap)
	}
}

// step moves the forwards from year t to t+1. With v a forward's volatility over the
// year, the log of F + Shift gains v·(z + drift - v/2), where drift is the mean of its
// values before the step and after a trial step.
func (s *lmmPaths) step(t int) {
	before, after := &s.sums[0], &s.sums[1]
	before.reset()
	after.reset()
	var exponent, trial, bondShock Lanes
	for k := t + 1; k < len(s.forwards); k++ {
		place := k - t - 1
		forward, z, v := &s.forwards[k], &s.shocks[place], s.scales[k]*s.yearly[place]
		before.add(place, v, forward)
		for j := range Width {
			exponent[j] = z[j] + before.drift[j] - v/2
		}
		fastmath.Exp(&trial, 1, v, &exponent)
		multiply(&trial, &trial, forward)
		after.add(place, v, &trial)
		for j := range Width {
			exponent[j] += (after.drift[j] - before.drift[j]) / 2
		}
		fastmath.Exp(&trial, 1, v, &exponent)
		multiply(forward, forward, &trial)

		if k+1 < len(s.real) { // a lognormal step whose mean is exactly 1
			for j, w := range &before.weight {
				bondShock[j] += w * (z[j] + s.share*(before.drift[j]-w/2))
			}
			fastmath.Exp(&trial, 1, -s.share, &bondShock)
			multiply(&s.real[k+1], &s.real[k+1], &trial)
		}
	}
}

// A driftSum runs along the forwards, and holds Σ correlation·weight over those so far.
type driftSum struct {
	*market
	weight  Lanes // of the latest forward: v·(F + Shift)/(1 + F)
	drift   Lanes
	factors []Lanes
}

func (d *driftSum) reset() {
	d.drift = Lanes{}
	clear(d.factors)
}

func (d *driftSum) add(place int, v float64, shifted *Lanes) {
	rest, neighbor := 1-d.shift, d.neighbor
	for j, x := range shifted {
		d.weight[j] = v * x / (rest + x)
		d.drift[j] = neighbor*d.drift[j] + d.weight[j]
	}
	if d.loadings != nil {
		d.drift = Lanes{}
		for f, l := range d.loading(place) {
			addScaled(&d.factors[f], l, &d.weight)
			addScaled(&d.drift, l, &d.factors[f])
		}
	}
}
