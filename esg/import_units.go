package esg

import "math"

// checkUnits refuses figures that are sound one by one, but not in the units that they are taken in.
// Smaller faults are for a [Validation] to find.
func (s *set) checkUnits(im *Import) error {
	if im.formulas {
		return nil
	}
	if err := s.checkSteps(); err != nil {
		return err
	}
	for _, name := range s.description.Indices {
		if err := s.checkReturns(name); err != nil {
			return err
		}
	}
	return nil
}

// checkSteps refuses dates that are not a year apart. Over a step of h years the deflator
// loses, on average, about h times what a one-year bond earns:
//
//	1 - D(t+1)/D(t) = h·(1 - P(t, 1)) + noise
//
// h is fitted over all scenarios and steps, so that it shows even where today's rate is near 0.
func (s *set) checkSteps() error {
	const (
		fewestSteps = 4    // to measure the noise
		widestGap   = 0.4  // of h from 1: a half-year is beyond it
		errors      = 6    // standard errors of h, so that chance refuses nothing
		lowestRate  = 1e-4 // below which rounding in a file decides
	)
	deflator, bond := s.columns[Variable{Kind: KindDeflator}], s.ladder(KindPrice, "").blend(1)
	sum := func(f func(lost, earned float64) float64) (total float64) {
		for t := range s.years {
			for row := range s.count {
				total += f(1-deflator.at(t+1, row)/deflator.at(t, row), 1-bond.at(t, row))
			}
		}
		return total
	}
	steps := float64(s.years * s.count)
	squares := sum(func(_, earned float64) float64 { return earned * earned })
	if steps < fewestSteps || squares < steps*lowestRate*lowestRate {
		return nil
	}
	h := sum(func(lost, earned float64) float64 { return lost * earned }) / squares
	noise := math.Sqrt(sum(func(lost, earned float64) float64 {
		x := earned * (lost - h*earned)
		return x * x
	})) / squares
	if math.Abs(h+1) < widestGap && errors*noise < 1 {
		return errorf("the deflator grows as a cash account does, to %.6g at step 1 of the first scenario: "+
			"want its inverse, the value today of 1 paid at each date", deflator.at(1, s.rows[0]))
	}
	if math.Abs(h-1) > max(widestGap, errors*noise) {
		return errorf("the deflator does not follow the one-year prices: it is %.6g at step 1 of the first scenario, "+
			"where today's one-year price is %.6g, and it moves as if steps were %.2g years long: "+
			"want annual dates, so keep only the year ends and number them 0, 1, 2, ...",
			deflator.at(1, s.rows[0]), bond.at(0, 0), h)
	}
	return nil
}

// checkReturns refuses returns given as rates or in percent, of which none is within a factor of 2 of no change.
func (s *set) checkReturns(name string) error {
	v := Variable{Kind: KindReturn, Name: name}
	returns := s.columns[v]
	if returns == nil || s.years < 2 {
		return nil
	}
	for t := 1; t <= s.years; t++ {
		for row := range s.count {
			if x := returns.at(t, row); x >= 0.5 && x <= 2 {
				return nil
			}
		}
	}
	return errorf("the %v is %v at year 1 of the first scenario, and never between 0.5 and 2: "+
		"want the factor of each year, such as 1.05 for +5%%", v, returns.at(1, s.rows[0]))
}
