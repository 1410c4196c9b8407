// Package closedform holds the prices of European options. side is +1 for a call, a cap or a
// payer swaption, and -1 for a put, a floor or a receiver.
package closedform

import "math"

// NormalCDF is the standard normal distribution function.
func NormalCDF(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }

// Black returns the mean payoff of an option on a lognormal forward whose log has the
// given standard deviation.
func Black(side, forward, strike, deviation float64) float64 {
	if deviation == 0 || strike <= 0 {
		return max(side*(forward-strike), 0)
	}
	d := math.Log(forward/strike)/deviation + deviation/2
	return max(side*(forward*NormalCDF(side*d)-strike*NormalCDF(side*(d-deviation))), 0)
}

// Bachelier does the same for a normal forward.
func Bachelier(side, forward, strike, deviation float64) float64 {
	gain := side * (forward - strike)
	if deviation == 0 {
		return max(gain, 0)
	}
	d := gain / deviation
	return max(gain*NormalCDF(d)+deviation*math.Exp(-d*d/2)/math.Sqrt(2*math.Pi), 0)
}
