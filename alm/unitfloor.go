package alm

// A UnitFloor is a guaranteed minimum on the units of a model point (garantie plancher).
// Both amounts are totals for the group. They fall in proportion to exits, and a
// floor above 0 rises by the premiums invested in units. Its price is part of the unit loading.
type UnitFloor struct {
	AtDeath float64
	AtTerm  float64 // needs a Term within the horizon

	_ struct{}
}

// floorTerms locate a model point that has a floor.
type floorTerms struct {
	unitLoading               float64
	deathPremium, termPremium float64 // what a contract's yearly premium adds to each floor
	premiumYears              float64
	point, slot               int32 // position among the savings, and within its chunk
}

type floorState struct{ atDeath, atTerm lanes }

func newFloorTerms(i int, p *ModelPoint) floorTerms {
	invested := p.Premium * p.PremiumToUnits * (1 - p.PremiumLoading)
	return floorTerms{unitLoading: p.UnitLoading, premiumYears: float64(p.PremiumYears), point: int32(i), slot: int32(i % chunk),
		deathPremium: ifPositive(p.Floor.AtDeath, invested, 0), termPremium: ifPositive(p.Floor.AtTerm, invested, 0)}
}

// payFloors tops up the units of the contracts that die or mature, before accountExits pays them.
//
//alm:kernel
func payFloors(y *conditions, out *flows, terms []floorTerms, floors []floorState, rows []assumptionRows, state []accountState, deaths []deathRow) {
	for i := range floors {
		m, floor := &terms[i], &floors[i]
		s, row := &state[m.point], &rows[m.point]
		death := &deaths[row.death]
		for j := range width {
			units := float64(s.units[j] * y.unitGrowth[j] * (1 - m.unitLoading))
			cost := float64(death.die*greater(floor.atDeath[j]-units, 0)) + float64(death.mature*greater(floor.atTerm[j]-units, 0))
			out.unitBenefits[j] += cost
			out.unitIncome[j] -= cost
			s.value[j] += float64(y.deflator[j] * cost)
		}
	}
}

// carryFloors keeps the floors of the contracts that stay. rates are their chunk's surrender rates.
//
//alm:kernel
func carryFloors(y *conditions, out *flows, terms []floorTerms, floors []floorState, rows []assumptionRows, state []accountState, deaths []deathRow, rates []surrenders) {
	for i := range floors {
		m, floor := &terms[i], &floors[i]
		s, row, rate := &state[m.point], &rows[m.point], &rates[m.slot]
		death := &deaths[row.death]
		for j := range width {
			stay := death.remain * (1 - rate.onUnits[j])
			paying := ifPositive(m.premiumYears-y.elapsed, s.count[j], 0)
			atDeath := float64(floor.atDeath[j] * stay)
			out.atRisk[j] += greater(atDeath-s.units[j], 0)
			floor.atDeath[j] = atDeath + float64(m.deathPremium*paying)
			floor.atTerm[j] = float64(floor.atTerm[j]*stay) + float64(m.termPremium*paying)
		}
	}
}
