package alm

import "github.com/solvency/solvency/alm/internal/kernel"

// A LapseLaw gives the dynamic surrender rate (rachat conjoncturel), which is added
// to the structural one and may be negative. It must be safe for concurrent use.
type LapseLaw interface {
	// Rates is called once for a model point and a year, with its age and seniority
	// at the opening. For each scenario j it sets dst[j] from gap[j], the rate served
	// last year less the rate expected; rate10[j], the 10-year zero rate; and
	// savings[j], the euro savings per contract. It must not change or keep the inputs.
	Rates(dst []float64, age, seniority float64, gap, rate10, savings []float64) error
}

// LapseFunc adapts a function of one scenario to the LapseLaw interface.
type LapseFunc func(age, seniority, gap, rate10, savings float64) float64

// Rates calls f for each scenario.
func (f LapseFunc) Rates(dst []float64, age, seniority float64, gap, rate10, savings []float64) error {
	for j := range dst {
		dst[j] = f(age, seniority, gap[j], rate10[j], savings[j])
	}
	return nil
}

// A Corridor is the dynamic surrender law of the French supervisor's guidance (ACPR,
// orientations nationales complémentaires). As a function of the gap it is linear
// through (Alpha, Max), (Beta, 0), (Gamma, 0), (Delta, Min), and flat outside.
type Corridor struct {
	Alpha, Beta, Gamma, Delta float64 // Alpha < Beta <= Gamma < Delta
	Min, Max                  float64
}

// LowerCorridor returns the lower bound of the guidance, as Jonglez (2022) quotes it.
func LowerCorridor() Corridor { return Corridor{-0.06, -0.02, 0.01, 0.02, -0.06, 0.20} }

// MeanCorridor returns the law whose parameters are midway between the two bounds.
func MeanCorridor() Corridor { return Corridor{-0.05, -0.01, 0.01, 0.03, -0.05, 0.30} }

// UpperCorridor returns the upper bound of the guidance, as Jonglez (2022) quotes it.
func UpperCorridor() Corridor { return Corridor{-0.04, 0, 0.01, 0.04, -0.04, 0.40} }

// Rates implements [LapseLaw]. Only the gap matters.
func (c Corridor) Rates(dst []float64, _, _ float64, gap, _, _ []float64) error {
	if err := checkCorridor(c); err != nil {
		return err
	}
	r := c.ramps()
	for j := range dst {
		dst[j] = r.Rate(gap[j])
	}
	return nil
}

func (c Corridor) ramps() kernel.Corridor {
	return kernel.Corridor{Beta: c.Beta, Fall: 1 / (c.Alpha - c.Beta), Max: c.Max, Gamma: c.Gamma, Rise: 1 / (c.Delta - c.Gamma), Min: c.Min}
}
