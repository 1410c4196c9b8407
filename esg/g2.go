package esg

import (
	"math"

	"github.com/solvency/solvency/curve"
)

// G2 is the two-factor Gaussian model G2++ (Brigo and Mercurio, 2006):
//
//	r(t) = φ(t) + x(t) + y(t)
//	dx = -A·x dt + Sigma·dW,  dy = -B·y dt + Eta·dZ,  dW·dZ = Rho dt
//
// where φ fits the curve. Unlike [HullWhite] it lets the curve twist. Units are the same.
type G2 struct{ A, Sigma, B, Eta, Rho float64 }

// rateTerm is the maturity of the zero rate whose shock is the driver [Rate].
const rateTerm = 10

func (m G2) engine() gaussian {
	return gaussian{[]factor{{RateX, m.A, m.Sigma}, {RateY, m.B, m.Eta}}, m.Rho}
}

func (m G2) check() error {
	return within("G2",
		limit{"A", m.A, 0, maxSpeed}, limit{"Sigma", m.Sigma, 0, maxRateVolatility},
		limit{"B", m.B, 0, maxSpeed}, limit{"Eta", m.Eta, 0, maxRateVolatility},
		limit{"Rho", m.Rho, -1, 1})
}

func (m G2) drivers() Correlation {
	x, y := m.Sigma*decay(m.A, rateTerm), m.Eta*decay(m.B, rateTerm)
	withX, withY := 1.0, m.Rho // any choice will do if the rate does not move
	if norm := math.Hypot(x+m.Rho*y, y*complement(m.Rho)); norm > 1e-9 {
		withX, withY = (x+m.Rho*y)/norm, (y+m.Rho*x)/norm
	}
	return Correlation{[]string{Rate, RateX, RateY}, [][]float64{{1, withX, withY}, {withX, 1, m.Rho}, {withY, m.Rho, 1}}}
}

func (m G2) exposure(_ []float64, years int) (exposure, error) {
	return m.engine().exposure(years), nil
}
func (m G2) start(r *run) (process, error) { return m.engine().start(r) }

// Bond returns the price at date t of 1 paid at maturity, both in years from today,
// given the two factors.
func (m G2) Bond(c curve.Curve, t, maturity, x, y float64) (float64, error) {
	if err := m.check(); err != nil {
		return 0, err
	}
	return m.engine().bond(c, t, maturity, x, y)
}

// BondOption returns the option's price.
func (m G2) BondOption(c curve.Curve, o BondOption) (float64, error) {
	if err := m.check(); err != nil {
		return 0, err
	}
	return m.engine().bondOption(c, o)
}

// Cap returns the price of a cap or floor.
func (m G2) Cap(c curve.Curve, k Cap) (float64, error) { return k.price(m, c) }

// Swaption returns the swaption's price, by a one-dimensional integral.
func (m G2) Swaption(c curve.Curve, s Swaption) (float64, error) {
	return m.engine().priceSwaption(m.check(), c, s)
}
