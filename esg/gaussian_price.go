package esg

import (
	"cmp"
	"math"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/closedform"
	"github.com/solvency/solvency/internal/solve"
	"gonum.org/v1/gonum/integrate/quad"
)

// bond returns P(t, maturity) given the factors.
func (g gaussian) bond(c curve.Curve, t, maturity float64, x ...float64) (float64, error) {
	limits := []limit{{"the date", t, 0, maxYears}, {"the maturity", maturity, t, maxYears}}
	exponent := (g.variance(maturity-t) - g.variance(maturity) + g.variance(t)) / 2
	for i, f := range g.factors {
		limits = append(limits, limit{"a factor", x[i], -2, 2})
		exponent -= decay(f.speed, maturity-t) * x[i]
	}
	if err := within("bond", append(limits, limit{"the log of the price", exponent, math.Inf(-1), 600})...); err != nil {
		return 0, err
	}
	start, end, err := BondOption{Expiry: t, Maturity: maturity}.discounts(c)
	if err != nil {
		return 0, err
	}
	return end / start * math.Exp(exponent), nil
}

func (g gaussian) bondOption(c curve.Curve, o BondOption) (float64, error) {
	expiry, maturity, err := o.discounts(c)
	if err != nil {
		return 0, err
	}
	left := o.Maturity - o.Expiry
	variance := g.sum(func(k, l float64) float64 { return decay(k, left) * decay(l, left) * decay(k+l, o.Expiry) })
	return closedform.Black(side(o.Put), maturity, o.Strike*expiry, math.Sqrt(max(variance, 0))), nil
}

// hermite holds a Gauss-Hermite rule for the weight exp(-x²).
var hermite = func() (rule struct{ x, w [12]float64 }) {
	quad.Hermite{}.FixedLocations(rule.x[:], rule.w[:], math.Inf(-1), math.Inf(1))
	return rule
}()

// swaption prices an option on the swap's fixed leg with its notional. Under the
// forward measure of the expiry each payment is lognormal in two standard normals.
// They are turned so that the first carries the leg's whole sensitivity: that one is
// integrated exactly, as by Jamshidian (1989), which leaves a very smooth integral
// over the second, even when the factors are perfectly correlated.
func (g gaussian) swaption(w swap) float64 {
	leg, cross := g.fixedLeg(w)
	if len(g.factors) == 1 {
		return leg.option(side(w.Receiver), w.p[w.Expiry])
	}
	forwards := slices.Clone(leg.values)
	var price float64
	for n, x := range hermite.x {
		for i, b := range cross {
			leg.values[i] = forwards[i] * math.Exp(-b*(math.Sqrt2*x+b/2))
		}
		price += hermite.w[n] / math.SqrtPi * leg.option(side(w.Receiver), w.p[w.Expiry])
	}
	return price
}

// A leg is worth Σ value·exp(-loading·z - loading²/2), for a standard normal z.
type leg struct{ values, loadings []float64 }

// fixedLeg returns the leg along its main direction, and its loadings across it.
func (g gaussian) fixedLeg(w swap) (l leg, cross []float64) {
	covariance := square(2)
	for i, a := range g.factors {
		for j, b := range g.factors {
			covariance[i][j] = a.volatility * b.volatility * decay(a.speed+b.speed, float64(w.Expiry))
			if i != j {
				covariance[i][j] *= g.rho
			}
		}
	}
	root := cholesky(covariance)
	l, cross = leg{make([]float64, w.Tenor), make([]float64, w.Tenor)}, make([]float64, w.Tenor)
	var along, across float64
	for i := range l.values {
		l.values[i] = w.Strike * w.p[w.Expiry+i+1]
		if i == w.Tenor-1 {
			l.values[i] += w.p[w.Expiry+w.Tenor]
		}
		for k, f := range g.factors {
			b := decay(f.speed, float64(i+1))
			l.loadings[i] += b * root[k][0]
			cross[i] += b * root[k][1]
		}
		along, across = along+l.values[i]*l.loadings[i], across+l.values[i]*cross[i]
	}
	if len(g.factors) > 1 {
		sin, cos := math.Sincos(math.Atan2(across, along))
		for i, b := range l.loadings {
			l.loadings[i], cross[i] = cos*b+sin*cross[i], cos*cross[i]-sin*b
		}
	}
	return l, cross
}

// option returns the mean of max(side·(strike - leg), 0).
func (l leg) option(side, strike float64) (price float64) {
	gain := func(z float64) float64 { // has the sign of the payoff, and is nearly linear
		received, paid := strike, 0.0
		for i, b := range l.loadings {
			x := l.values[i] * math.Exp(-b*(z+b/2))
			received, paid = received-min(x, 0), paid+max(x, 0)
		}
		return side * math.Log(received/paid)
	}
	// The gain changes sign once, unless the loadings are out of order.
	lowest, highest, cells := slices.Min(l.loadings), slices.Max(l.loadings), 1
	if lowest < 0 || l.values[0] < 0 && highest > l.loadings[len(l.loadings)-1] {
		cells = 12
	}
	reach := 9 + max(highest, -lowest)
	from, exercised := math.Inf(-1), gain(-reach) > 0
	for cell := range cells {
		lo, hi := reach*(2*float64(cell)/float64(cells)-1), reach*(2*float64(cell+1)/float64(cells)-1)
		if gain(hi) > 0 == exercised {
			continue
		}
		z, err := solve.Root(gain, lo, hi, 1e-8) // the price is flat in z there
		if err != nil {
			return math.NaN()
		}
		if exercised {
			price += l.between(from, z, strike)
		}
		from, exercised = z, !exercised
	}
	if exercised {
		price += l.between(from, math.Inf(1), strike)
	}
	return max(side*price, 0)
}

// between returns the mean of strike - leg over lo < z < hi.
func (l leg) between(lo, hi, strike float64) float64 {
	mass := func(shift float64) float64 {
		if lo+shift > 0 {
			return closedform.NormalCDF(-lo-shift) - closedform.NormalCDF(-hi-shift)
		}
		return closedform.NormalCDF(hi+shift) - closedform.NormalCDF(lo+shift)
	}
	total := strike * mass(0)
	for i, b := range l.loadings {
		total -= l.values[i] * mass(b)
	}
	return total
}

// priceSwaption is the Swaption method of a Gaussian model whose check gave invalid.
func (g gaussian) priceSwaption(invalid error, c curve.Curve, s Swaption) (float64, error) {
	w, err := s.on(c)
	if err := cmp.Or(invalid, err); err != nil {
		return 0, err
	}
	price := g.swaption(w)
	if math.IsNaN(price) {
		return 0, errTooVolatile(s.Expiry+s.Tenor, g.variance(float64(s.Expiry+s.Tenor)))
	}
	return price, nil
}
