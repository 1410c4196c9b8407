package alm

import "github.com/solvency/solvency/alm/internal/kernel"

// A UnitFloor is a guaranteed minimum on the units of a model point (garantie plancher).
// Both amounts are totals for the group. They fall in proportion to exits, and a
// floor above 0 rises by the premiums and the switches that go into units. Its price is part of the unit loading.
type UnitFloor struct {
	AtDeath float64
	AtTerm  float64 // needs a Term within the horizon

	_ struct{}
}

// newFloorTerms takes the model point that is projected at position i.
func newFloorTerms(i int, p *ModelPoint) kernel.FloorTerms {
	invested := p.Premium * p.PremiumToUnits * (1 - p.PremiumLoading)
	return kernel.FloorTerms{
		UnitLoading: p.unitCharge(), Unswitched: 1 - p.SwitchToEuro, PremiumYears: float64(p.PremiumYears),
		DeathPremium: ifPositive(p.Floor.AtDeath, invested, 0), TermPremium: ifPositive(p.Floor.AtTerm, invested, 0),
		Account: int32(i), InChunk: int32(i % kernel.Chunk),
	}
}

// A raisedFloor is one that rises by the sums switched into units. It holds positions in the lists of floors and of switches.
type raisedFloor struct {
	floor, switches int
	atDeath, atTerm bool
}

func (r raisedFloor) raise(floor *kernel.FloorState, moved *kernel.SwitchState) {
	for j, bought := range &moved.ToUnits {
		if r.atDeath {
			floor.AtDeath[j] += bought
		}
		if r.atTerm {
			floor.AtTerm[j] += bought
		}
	}
}
