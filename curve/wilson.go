package curve

import (
	"fmt"
	"math"
	"slices"
)

// A SmithWilsonCurve is
//
//	P(t) = exp(-w t) (1 + sum over j of H(t, u_j) Qb_j)
//	H(t, u) = alpha min(t,u) - exp(-alpha max(t,u)) sinh(alpha min(t,u))
//
// where w = ln(1 + UFR) and the u_j are the payment dates of the instruments fitted
// (EIOPA, technical documentation of the risk-free rate term structures).
// [FitBonds] and [FromQb] make one, and so does a [Recipe].
type SmithWilsonCurve struct {
	omega float64
	qb    []float64
	sum   *wilsonSum
}

// FromQb returns the curve that a calibration vector defines, such as those EIOPA
// publishes each month: its unrounded curve, at any maturity. The dates, in years, must increase.
func FromQb(ufr, alpha float64, dates, qb []float64) (*SmithWilsonCurve, error) {
	if err := (Convergence{UFR: ufr, Alpha: alpha}).check(); err != nil {
		return nil, err
	}
	if alpha == 0 {
		return nil, settingError("Alpha", "got 0, expected the value published with the vector")
	}
	if len(dates) != len(qb) || len(qb) == 0 {
		return nil, fmt.Errorf("%d dates and %d values of Qb, expected as many of each and at least one", len(dates), len(qb))
	}
	previous := 0.0
	for j, u := range dates {
		if !(u > previous && u <= maxMaturity) || math.IsNaN(qb[j]) || math.IsInf(qb[j], 0) {
			return nil, fmt.Errorf("entry %d of Qb: got %g at %g years, expected a finite number at a date above %g and at most %d",
				j+1, qb[j], u, previous, maxMaturity)
		}
		previous = u
	}
	c := &SmithWilsonCurve{math.Log1p(ufr), slices.Clone(qb), newWilsonSum(slices.Clone(dates))}
	c.sum.setAlpha(alpha)
	c.sum.setWeights(qb)
	if err := c.checkPositive(); err != nil {
		return nil, err
	}
	return c, nil
}

// Discount implements [Curve].
func (c *SmithWilsonCurve) Discount(t float64) float64 {
	value, _ := c.sum.at(t)
	return math.Exp(-c.omega*t) * (1 + value)
}

// Intensity returns the instantaneous forward rate at t, continuously compounded.
func (c *SmithWilsonCurve) Intensity(t float64) float64 {
	value, slope := c.sum.at(t)
	return c.omega - slope/(1+value)
}

// Alpha returns the speed of convergence (vitesse de convergence).
func (c *SmithWilsonCurve) Alpha() float64 { return c.sum.alpha }

// Qb returns the payment dates and the calibration vector.
func (c *SmithWilsonCurve) Qb() (dates, qb []float64) {
	return slices.Clone(c.sum.dates), slices.Clone(c.qb)
}

// checkPositive looks at every quarter up to the last payment date. After it
// P(t) exp(w t) is monotonic, so its limit settles the matter.
func (c *SmithWilsonCurve) checkPositive() error {
	n := len(c.qb)
	end, limit := c.sum.dates[n-1], 1+c.sum.alpha*c.sum.parts[n].dated
	if !(limit > 0) {
		end = maxMaturity
	}
	const cause = "the forward rates of the quotes are too far above the UFR for an alpha of"
	for t := 0.25; t < end+0.25; t += 0.25 {
		if !(c.Discount(t) > 0) {
			return unfit("the Smith-Wilson discount factor turns non-positive at %g years: %s %g", t, cause, c.Alpha())
		}
	}
	if !(limit > 0) {
		return unfit("the Smith-Wilson discount factor turns non-positive after %d years: %s %g", maxMaturity, cause, c.Alpha())
	}
	return nil
}

// A wilsonSum is the function of t: sum over j of H(t, u_j) x_j. On each side of
// t, H is a sum of two products of a function of t and one of u, so running sums
// give it without a loop over the dates.
type wilsonSum struct {
	alpha       float64
	dates       []float64
	decay, sinh []float64    // exp(-alpha u) and sinh(alpha u)
	parts       []wilsonPart // parts[k] serves a t that has k dates before it
}

type wilsonPart struct {
	dated, sinh  float64 // sums of x u and x sinh(alpha u) over the dates before t
	plain, decay float64 // sums of x and x exp(-alpha u) over the others
}

func newWilsonSum(dates []float64) *wilsonSum {
	n := len(dates)
	return &wilsonSum{dates: dates, decay: make([]float64, n), sinh: make([]float64, n), parts: make([]wilsonPart, n+1)}
}

func (s *wilsonSum) setAlpha(alpha float64) {
	s.alpha = alpha
	for j, u := range s.dates {
		s.decay[j], s.sinh[j] = math.Exp(-alpha*u), math.Sinh(alpha*u)
	}
}

func (s *wilsonSum) setWeights(x []float64) {
	var dated, sinh, plain, decay float64
	for j := range x {
		dated, sinh = dated+x[j]*s.dates[j], sinh+x[j]*s.sinh[j]
		s.parts[j+1].dated, s.parts[j+1].sinh = dated, sinh
		k := len(x) - 1 - j
		plain, decay = plain+x[k], decay+x[k]*s.decay[k]
		s.parts[k].plain, s.parts[k].decay = plain, decay
	}
}

// atDate returns the sum at the date u_j.
func (s *wilsonSum) atDate(j int) float64 {
	p := &s.parts[j]
	return s.alpha*(p.dated+s.dates[j]*p.plain) - s.decay[j]*p.sinh - s.sinh[j]*p.decay
}

// at returns the sum and its derivative.
func (s *wilsonSum) at(t float64) (value, slope float64) {
	k, _ := slices.BinarySearch(s.dates, t)
	p, decay := &s.parts[k], math.Exp(-s.alpha*t)
	value, slope = s.alpha*p.dated-decay*p.sinh, decay*p.sinh
	if k < len(s.dates) {
		sinh := math.Sinh(s.alpha * t)
		value += s.alpha*t*p.plain - sinh*p.decay
		slope += p.plain - (sinh+decay)*p.decay
	}
	return value, s.alpha * slope
}
