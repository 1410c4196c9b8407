package curve

import "github.com/solvency/solvency/internal/solve"

// CurrentShocks returns the rule in force until 29 January 2027.
func CurrentShocks() ShockRule {
	// Percent, at 1 to 20 years.
	rise := [...]float64{70, 70, 64, 59, 55, 52, 49, 47, 44, 42, 39, 37, 35, 34, 33, 31, 30, 29, 27, 26}
	fall := [...]float64{75, 65, 56, 50, 46, 42, 39, 36, 33, 31, 30, 29, 28, 28, 27, 28, 28, 28, 29, 29}
	s := ShockRule{
		Name:        "current",
		Source:      "Delegated Regulation (EU) 2015/35, articles 166 and 167, as in EIOPA's monthly workbooks; the use of the 1-year factors below one year is unchecked",
		Relative:    true,
		MinimumRise: 0.01,
	}
	for i := range rise {
		s.Factors = append(s.Factors, ShockFactor{Maturity: float64(i + 1), Up: rise[i] / 100, Down: fall[i] / 100})
	}
	s.Factors = append(s.Factors, ShockFactor{Maturity: 90, Up: 0.20, Down: 0.20})
	return s
}

// EIOPA2020Shocks returns the rule of EIOPA's opinion of December 2020, which never
// became law: a relative and an additive shock at every maturity, floored at -1.25%.
func EIOPA2020Shocks() ShockRule {
	return ShockRule{
		Name:    "EIOPA 2020",
		Source:  "EIOPA's opinion on the 2020 review, second-hand from Carrot (2022); the treatment of the VA is model-chosen",
		Factors: reviewFactors(20, func(float64) float64 { return -0.0125 }),
	}
}

// Commission2021Shocks returns the rule of the Commission's proposal of September 2021,
// which never became law: the 2020 shocks and floor on the liquid rates, extrapolated
// to a UFR moved by 15 bp. In a Smith-Wilson [Recipe] it gives Carrot's variant, where
// the shocked rates up to the last liquid point are fitted anew.
func Commission2021Shocks() ShockRule {
	s := EIOPA2020Shocks()
	s.Name = "Commission 2021"
	s.Source = "European Commission's proposal of 2021, second-hand from Carrot (2022); the treatment of the VA is model-chosen"
	s.Extrapolate, s.UFRShift = true, 0.0015
	return s
}

// Review2027Shocks returns the rule in force from 30 January 2027: the liquid rates are
// shocked and extrapolated to a UFR moved by 15 bp, then the down curves are floored
// at -1.25% up to 7 years, rising to -0.893% at 20.
func Review2027Shocks() ShockRule {
	return ShockRule{
		Name:   "2027",
		Source: "Delegated Regulation (EU) 2026/269, recitals 22 to 24, and EIOPA's example of 19 May 2026; that the floor comes last is second-hand",
		Factors: reviewFactors(50, func(t float64) float64 {
			return solve.Interpolate([]float64{7, 20}, []float64{-0.0125, -0.00893}, t)
		}),
		Extrapolate: true,
		UFRShift:    0.0015,
		FloorLast:   true,
	}
}

// reviewFactors returns the first years of the review's table. From there the
// relative shocks go linearly to 20% at 90 years, and the shifts to 0 at 60.
func reviewFactors(years int, floor func(t float64) float64) []ShockFactor {
	// Ten years a line. Relative shocks in percent, shifts in basis points.
	rise := [...]float64{
		61, 53, 49, 46, 45, 41, 37, 34, 32, 30,
		30, 30, 30, 29, 28, 28, 27, 26, 26, 25,
		25, 24, 24, 23, 22, 22, 21, 21, 20, 20,
		20, 20, 20, 20, 20, 20, 21, 21, 21, 21,
		21, 21, 21, 21, 21, 21, 21, 21, 21, 21,
	}
	riseShift := [...]float64{
		214, 186, 172, 161, 158, 144, 130, 119, 112, 105,
		105, 105, 105, 102, 98, 98, 95, 91, 91, 88,
		87, 85, 82, 80, 78, 76, 74, 72, 70, 69,
		70, 71, 71, 71, 71, 72, 72, 72, 73, 73,
		74, 74, 75, 75, 75, 75, 75, 74, 74, 73,
	}
	fall := [...]float64{
		58, 51, 44, 40, 40, 38, 37, 38, 39, 40,
		41, 42, 43, 44, 45, 47, 48, 49, 49, 50,
		49, 50, 51, 51, 52, 52, 53, 53, 53, 53,
		53, 53, 54, 54, 54, 54, 55, 55, 56, 57,
		57, 58, 59, 61, 62, 62, 63, 64, 64, 65,
	}
	fallShift := [...]float64{
		116, 99, 83, 74, 71, 67, 63, 62, 61, 61,
		60, 60, 59, 58, 57, 56, 55, 54, 52, 50,
		49, 49, 48, 48, 47, 46, 45, 44, 42, 41,
		40, 39, 37, 36, 35, 34, 33, 32, 31, 30,
		29, 28, 27, 26, 25, 23, 22, 21, 19, 18,
	}
	var factors []ShockFactor
	for i := range years {
		t := float64(i + 1)
		factors = append(factors, ShockFactor{t, rise[i] / 100, riseShift[i] / 1e4, fall[i] / 100, fallShift[i] / 1e4, floor(t)})
	}
	last := factors[years-1]
	at60 := func(from float64) float64 {
		return solve.Interpolate([]float64{last.Maturity, 90}, []float64{from, 0.20}, 60)
	}
	return append(factors,
		ShockFactor{Maturity: 60, Up: at60(last.Up), Down: at60(last.Down), Floor: floor(60)},
		ShockFactor{Maturity: 90, Up: 0.20, Down: 0.20, Floor: floor(90)})
}
