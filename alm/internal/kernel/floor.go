package kernel

// FloorTerms are the constants of a floor on a group's units (garantie plancher).
type FloorTerms struct {
	UnitLoading               float64
	DeathPremium, TermPremium float64 // what a contract's yearly premium adds to each floor
	PremiumYears              float64
	Unswitched                float64 // share of the units that savers leave there
	Account, InChunk          int32   // position of the group's state, and its position within its chunk
}

// FloorState is the amounts guaranteed in each lane.
type FloorState struct{ AtDeath, AtTerm Lanes }

// PayFloors pays (floor - units)⁺ on the contracts that die or mature. It comes before [AccountExits].
//
//kernel:kernel
func PayFloors(y *Conditions, out *Flows, terms []FloorTerms, floors []FloorState, rows []Rows, state []AccountState,
	deaths []DeathRow) {
	for i := range floors {
		m, floor := &terms[i], &floors[i]
		s, row := &state[m.Account], &rows[m.Account]
		death := &deaths[row.Death]
		for j := range Width {
			units := float64(s.Units[j] * y.UnitGrowth[j] * (1 - m.UnitLoading))
			atDeath := float64(death.Die * greater(floor.AtDeath[j]-units, 0))
			atTerm := float64(death.Mature * greater(floor.AtTerm[j]-units, 0))
			cost := atDeath + atTerm
			out.UnitDeaths[j] += atDeath
			out.UnitMaturities[j] += atTerm
			out.UnitBenefits[j] += cost
			out.UnitIncome[j] -= cost
			s.Value[j] += float64(y.Deflator[j] * cost)
		}
	}
}

// CarryFloors keeps the floors of the units that stay. rates are their chunk's surrender rates. It comes before [Switch].
//
//kernel:kernel
func CarryFloors(y *Conditions, out *Flows, terms []FloorTerms, floors []FloorState, rows []Rows, state []AccountState,
	deaths []DeathRow, rates []Surrenders) {
	for i := range floors {
		m, floor := &terms[i], &floors[i]
		s, row, rate := &state[m.Account], &rows[m.Account], &rates[m.InChunk]
		death := &deaths[row.Death]
		for j := range Width {
			stay := death.Remain * (1 - rate.OnUnits[j])
			paying := IfPositive(m.PremiumYears-y.Elapsed, s.Count[j], 0)
			atDeath := float64(floor.AtDeath[j] * stay)
			out.ClosingAtRisk[j] += float64(greater(atDeath-s.Units[j], 0) * m.Unswitched)
			floor.AtDeath[j] = float64(atDeath*m.Unswitched) + float64(m.DeathPremium*paying)
			floor.AtTerm[j] = float64(floor.AtTerm[j]*stay*m.Unswitched) + float64(m.TermPremium*paying)
		}
	}
}
