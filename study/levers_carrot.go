package study

import "slices"

// The moves in this file are those that Carrot (2022) tests, from his baseline: 8% equity,
// 2% property and 15% bond funds; ten-year bonds rated A at a spread of 0.8%; and new
// business of 3% a year at age 60, 22% in units, half gross, with a loading of 0.8%.

func allocation(name string, equity, property, bondFunds float64) Package {
	levers := []Lever{{Decision: EquityWeight, By: equity}, {Decision: PropertyWeight, By: property}, {Decision: BondFundWeight, By: bondFunds}}
	return Package{Name: name, Levers: slices.DeleteFunc(levers, func(l Lever) bool { return l.By == 0 })}
}

// SingleLevers returns each lever that Carrot (2022) tests alone, on assets and on new business.
func SingleLevers() []Package {
	packages := []Package{
		allocation("", 0.05, 0, 0), allocation("", 0.02, 0.03, 0), allocation("", 0, 0.05, 0),
		allocation("", 0.01, 0.025, 0), allocation("", 0.02, 0.025, 0), allocation("", 0.01, 0.035, 0), allocation("", 0.01, 0.025, 0.05),
	}
	alone := func(s Decision, perYear float64, moves ...float64) {
		for _, by := range moves {
			packages = append(packages, Package{Levers: []Lever{{Decision: s, By: by, PerYear: perYear}}})
		}
	}
	alone(PurchaseMaturity, 0, -5, -2, 2, 5, 10)
	alone(PurchaseRating, 0, -1, 1)
	alone(PurchaseSpread, 0, -0.003, 0.002)
	alone(UnitShare, 0.03, 0.08, 0.18, 0.28)
	alone(UnitShare, 0.05, 0.5)
	for _, perYear := range []float64{0.05, 0.10, 0.15, 0} {
		alone(GrossShare, perYear, 0.5)
	}
	alone(Loading, 0, 0.001, 0.002, 0.003)
	packages = append(packages, Package{Levers: []Lever{risingLoading()}})
	alone(Penalty, 0, 0.01, 0.02, 0.03, 0.05)
	alone(EntryAge, 1, 2, 5, 10)
	alone(EntryAge, 0, 10)
	alone(Volume, 0.002, 0.02)
	alone(Volume, 0.001, -0.01)
	alone(Volume, 0.0025, -0.025)
	alone(Volume, 0, -0.03)
	return packages
}

func risingLoading() Lever { return Lever{Decision: Loading, By: 0.007, First: 0.003, PerYear: 0.001} }

// StandardPackage returns the moderate package of Carrot (2022), on assets and on new business.
func StandardPackage() Package {
	p := allocation("Standard package", 0.01, 0.025, 0)
	p.Levers = append(p.Levers, Lever{Decision: PurchaseRating, By: -1}, Lever{Decision: PurchaseMaturity, By: -2},
		Lever{Decision: UnitShare, By: 0.18, PerYear: 0.03}, Lever{Decision: GrossShare, By: 0.5, PerYear: 0.1},
		Lever{Decision: Loading, By: 0.002}, Lever{Decision: Penalty, By: 0.02},
		Lever{Decision: EntryAge, By: 5, PerYear: 1}, Lever{Decision: Volume, By: -0.01, PerYear: 0.001})
	return p
}

// ExtremePackage returns his strongest one.
func ExtremePackage() Package {
	p := allocation("Extreme package", 0.01, 0.035, 0)
	p.Levers = append(p.Levers, Lever{Decision: PurchaseRating, By: -1}, Lever{Decision: PurchaseMaturity, By: -5}, Lever{Decision: PurchaseSpread, By: -0.003},
		Lever{Decision: UnitShare, By: 0.5, PerYear: 0.05}, Lever{Decision: GrossShare, By: 0.5},
		risingLoading(), Lever{Decision: Penalty, By: 0.05},
		Lever{Decision: EntryAge, By: 10}, Lever{Decision: Volume, By: -0.025, PerYear: 0.0025})
	return p
}
