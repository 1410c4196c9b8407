package capital

import (
	"fmt"

	"github.com/solvency/solvency/curve"
)

// Maturities is how far a curve must reach: that of EIOPA's tables. If it goes on, it is sent up to
// Longest, as far as package curve reads, for a long horizon with long bonds.
const Maturities, Longest = 150, 200

// Rates returns a curve as a Valuer reads it: its zero rates at 1, 2, ... years.
func Rates(name string, c curve.Curve) ([]float64, error) {
	if c == nil {
		return nil, fmt.Errorf("the %s curve is missing", name)
	}
	for t := 0; t <= Longest; t++ {
		switch factor := c.Discount(float64(t)); {
		case factor > 0 && factor < 1e30:
		case t > Maturities:
			return curve.Spots(c, Maturities), nil
		default:
			return nil, fmt.Errorf("the %s curve has a discount factor of %v at %d years: want a number above 0", name, factor, t)
		}
	}
	return curve.Spots(c, Longest), nil
}

// RunOffRise returns the relative rise of a best estimate when its curve moves. runOff holds
// its values at dates 0, 1, 2, ... on the curve before, and so implies its flows.
func RunOffRise(runOff []float64, before, after curve.Curve) float64 {
	if len(runOff) == 0 {
		return 0
	}
	var rise, earlier float64
	for t := range len(runOff) + 1 {
		var left float64
		if t < len(runOff) {
			left = runOff[t] * before.Discount(float64(t))
		}
		if t > 0 && earlier != left {
			rise += (earlier - left) * (after.Discount(float64(t))/before.Discount(float64(t)) - 1)
		}
		earlier = left
	}
	return Share(rise, runOff[0])
}
