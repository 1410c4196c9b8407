package esg

import (
	"cmp"
	"math"

	"github.com/solvency/solvency/curve"
)

// HullWhite is the one-factor Gaussian model of the short rate (Hull and White, 1990):
//
//	r(t) = φ(t) + x(t),  dx = -Reversion·x dt + Volatility·dW,  x(0) = 0
//
// where φ fits the curve. Rates may be negative. Either parameter may be 0; with no
// volatility every scenario follows the forward curve.
type HullWhite struct {
	Reversion  float64 // per year
	Volatility float64 // absolute: 0.008 is 80 basis points a year
}

func (m HullWhite) engine() gaussian {
	return gaussian{factors: []factor{{Rate, m.Reversion, m.Volatility}}}
}

func (m HullWhite) check() error {
	return within("HullWhite",
		limit{"Reversion", m.Reversion, 0, maxSpeed},
		limit{"Volatility", m.Volatility, 0, maxRateVolatility})
}

func (m HullWhite) drivers() Correlation {
	return Correlation{[]string{Rate}, [][]float64{{1}}}
}

func (m HullWhite) exposure(_ []float64, years int) (exposure, error) {
	return m.engine().exposure(years), nil
}

func (m HullWhite) start(r *run) (process, error) { return m.engine().start(r) }

// Bond returns the price at date t of 1 paid at maturity, both in years from today,
// given the factor x. With f today's instantaneous forward rate, the short rate is
// f(t) + (Volatility·B)²/2 + x, where B = (1 - exp(-Reversion·t))/Reversion.
func (m HullWhite) Bond(c curve.Curve, t, maturity, x float64) (float64, error) {
	if err := m.check(); err != nil {
		return 0, err
	}
	return m.engine().bond(c, t, maturity, x)
}

// BondOption returns the option's price.
func (m HullWhite) BondOption(c curve.Curve, o BondOption) (float64, error) {
	if err := m.check(); err != nil {
		return 0, err
	}
	return m.engine().bondOption(c, o)
}

// Cap returns the price of a cap or floor.
func (m HullWhite) Cap(c curve.Curve, k Cap) (float64, error) { return k.price(m, c) }

// Swaption returns the swaption's price, by Jamshidian's decomposition.
func (m HullWhite) Swaption(c curve.Curve, s Swaption) (float64, error) {
	return m.engine().priceSwaption(m.check(), c, s)
}

// Vasicek returns the curve on which m is Vasicek's model (1977): the short rate starts
// at rate and reverts to a constant level, both continuously compounded. That curve is
// not the market's, so it serves for study and never for a best estimate.
func (m HullWhite) Vasicek(rate, level float64) (curve.Curve, error) {
	if err := cmp.Or(m.check(), within("Vasicek", limit{"the rate", rate, -1, 1}, limit{"the level", level, -1, 1})); err != nil {
		return nil, err
	}
	return curve.Func(func(t float64) float64 {
		return math.Exp(-level*t - (rate-level)*decay(m.Reversion, t) + m.engine().variance(t)/2)
	}), nil
}
