package esg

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

func (m HullWhite) exposure(_ []float64, years int) exposure { return m.engine().exposure(years) }
func (m HullWhite) start(r *run) (process, error)            { return m.engine().start(r) }
