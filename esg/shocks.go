package esg

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// decay returns B(k, h) = ∫ exp(-k·u) du over [0, h].
func decay(k, h float64) float64 {
	if math.Abs(k*h) < 1e-17 {
		return h
	}
	return -math.Expm1(-k*h) / k
}

// A kernel says how a Brownian motion W adds up over a step of length h:
// ∫ f(h-u) dW(u), with f(u) = exp(-speed·u) for the move of a factor that reverts at
// that speed, and f(u) = B(speed, u) for the move of its integral.
type kernel struct {
	speed    float64
	integral bool
}

func (k kernel) at(u float64) float64 {
	if k.integral {
		return decay(k.speed, u)
	}
	return math.Exp(-k.speed * u)
}

// legendre holds a Gauss-Legendre rule on [0, 1].
var legendre = func() (rule struct{ x, w [12]float64 }) {
	quad.Legendre{}.FixedLocations(rule.x[:], rule.w[:], 0, 1)
	return rule
}()

// overlap returns ∫ f·g over [0, h]: the covariance of two shocks on one Brownian motion.
func overlap(f, g kernel, h float64) float64 {
	k, l := f.speed, g.speed
	switch {
	case !f.integral && !g.integral:
		return decay(k+l, h)
	case f.integral && !g.integral:
		return overlap(g, f, h)
	case (k+l)*h < 1: // the closed forms cancel, and the integrand is nearly a polynomial
		var sum float64
		for i, x := range legendre.x {
			sum += legendre.w[i] * f.at(x*h) * g.at(x*h)
		}
		return sum * h
	case !f.integral: // by parts, which avoids dividing by a speed near 0
		return (decay(k, h) - math.Exp(-k*h)*decay(l, h)) / (k + l)
	}
	return (overlap(kernel{}, f, h) + overlap(kernel{}, g, h) - decay(k, h)*decay(l, h)) / (k + l)
}

// A shock is a Gaussian variable that a model needs each year.
type shock struct {
	driver string
	kernel
	weight float64 // how much it matters to a valuation; the main rate factor has 1
	years  []Lanes // its values in years 1, 2, ... for the current block

	scheme *Stepped // if set, it replaces the kernel
	mean   float64  // 0 under the risk-neutral measure
}

// overlap returns the covariance of two shocks, were they on the same driver.
func (s *shock) overlap(o *shock) float64 {
	switch {
	case s.scheme != nil && o.scheme != nil:
		return s.scheme.overlap(s.scheme.at, o.scheme.at)
	case s.scheme != nil:
		return s.scheme.overlap(s.scheme.at, o.at)
	case o.scheme != nil:
		return o.overlap(s)
	}
	return overlap(s.kernel, o.kernel, 1)
}

// noise gathers the shocks of all the models and draws them jointly.
type noise struct {
	years   int
	shocks  []*shock
	loading [][]float64 // lower-triangular factor of their covariance
	sampler *sampler
}

// add asks for a shock.
func (n *noise) add(driver string, k kernel, weight float64) *shock {
	s := &shock{driver: driver, kernel: k, weight: weight, years: make([]Lanes, n.years)}
	at := len(n.shocks)
	n.shocks = append(n.shocks, s)
	for ; at > 0 && n.shocks[at-1].weight < weight; at-- { // the weightiest get a stream to themselves
		n.shocks[at-1], n.shocks[at] = s, n.shocks[at-1]
	}
	return s
}

// prepare factors the covariance, once every shock has been added.
func (n *noise) prepare(c Correlation, s Sampling) {
	weights := make([]float64, len(n.shocks))
	covariance := square(len(n.shocks))
	for i, a := range n.shocks {
		weights[i] = a.weight
		for j, b := range n.shocks {
			covariance[i][j] = c.Between(a.driver, b.driver) * a.overlap(b)
		}
	}
	n.loading = cholesky(covariance)
	n.sampler = newSampler(s, weights, n.years)
}

// draw sets every shock for a block.
func (n *noise) draw(batch, first int) {
	n.sampler.seek(batch, first)
	for stream, s := range n.shocks {
		n.sampler.draw(s.years, stream)
	}
	for i := len(n.shocks) - 1; i >= 0; i-- { // last first, so as to work in place
		dst := n.shocks[i].years
		for t := range dst {
			scale(&dst[t], n.loading[i][i], &dst[t])
		}
		if mean := same(n.shocks[i].mean); mean[0] != 0 {
			for t := range dst {
				addScaled(&dst[t], 1, &mean)
			}
		}
		for j, l := range n.loading[i][:i] {
			if l == 0 {
				continue
			}
			for t := range dst {
				addScaled(&dst[t], l, &n.shocks[j].years[t])
			}
		}
	}
}

// cholesky returns the lower-triangular L with L·L' = m. Unlike gonum's, it accepts
// a singular matrix, as perfect or repaired correlations give.
func cholesky(m [][]float64) [][]float64 {
	l := square(len(m))
	for i := range m {
		for j := range i + 1 {
			rest := m[i][j]
			for k := range j {
				rest -= l[i][k] * l[j][k]
			}
			switch {
			case i == j && rest > 1e-12*m[i][i]:
				l[i][i] = math.Sqrt(rest)
			case i > j && l[j][j] > 0:
				l[i][j] = rest / l[j][j]
			}
		}
		// Rounding near a zero pivot must not change a variance, on which martingales rest.
		var variance float64
		for _, x := range l[i] {
			variance += x * x
		}
		for j := 0; j <= i && variance > 0; j++ {
			l[i][j] *= math.Sqrt(m[i][i] / variance)
		}
	}
	return l
}

func square(n int) [][]float64 {
	m := make([][]float64, n)
	for i := range m {
		m[i] = make([]float64, n)
	}
	return m
}

// complement returns the loading that tops up rho to a variance of 1.
func complement(rho float64) float64 { return math.Sqrt(1 - rho*rho) }
