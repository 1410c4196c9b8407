package alm

// corridorLapses sets the dynamic surrender rates under the supervisor's law.
//
//alm:kernel
func corridorLapses(y *conditions, law *ramps, state []accountState, rates []lanes) {
	for i := range state {
		s, rate := &state[i], &rates[i]
		for j := range width {
			gap := s.served[j] - y.expected[j]
			rate[j] = ramp(gap, law.beta, law.fall, law.max) + ramp(gap, law.gamma, law.rise, law.min)
		}
	}
}

// shocked applies a lapse shock to a rate.
func shocked(rate, factor, fallLimit float64) float64 { return max(rate*factor, rate-fallLimit) }

// savingsExits takes savings contracts through a year's deaths, surrenders, maturities
// and expenses. rates holds the dynamic surrender rates and receives the whole ones.
//
//alm:kernel
func savingsExits(y *conditions, out *flows, terms []accountTerms, rows []assumptionRows, state []accountState, rates []lanes,
	deaths []deathRow, lapses []lapseRow, expenses []expenseRow, clauses []clause, floors []floor) {
	for i := range state {
		m, s, row, rate := &terms[i], &state[i], &rows[i], &rates[i]
		death, lapse, expense := &deaths[row.death], &lapses[row.lapse], &expenses[row.expense]
		byClause, byFloor := &clauses[m.clause], &floors[m.level]
		for j := range width {
			euro := s.euro[j]
			s.key[j] = ifPositive(y.reserves[j], euro, s.key[j])
			byClause.reserves[j] += euro

			// Surrender rates on amounts and on counts; then the shares of savings that
			// stay, and that are paid out after penalties.
			dynamic := ifPositive(euro, rate[j], 0)
			onAmounts := clamp(lapse.whole+dynamic, 0, 1)
			onCounts := clamp(lapse.total+dynamic, 0, onAmounts)
			onAmounts = min(shocked(onAmounts, lapse.factor, lapse.fallLimit), 1)
			onCounts = min(shocked(onCounts, lapse.factor, lapse.fallLimit), onAmounts)
			rate[j] = onAmounts
			stay := float64(death.remain * (1 - onAmounts))
			forfeited := float64(m.penalty * death.remain * onAmounts)
			paid := 1 - stay - forfeited
			count := s.count[j]
			s.count[j] = ifPositive(stay, count*death.remain*(1-onCounts), 0)

			// Expenses. The cost per contract is split in proportion to savings.
			units := s.units[j]
			perContract := float64(m.contractCost * count * y.priceIndex[j])
			euroPart := float64(perContract * ratio(euro, euro+units))
			euroExpenses := float64(expense.level * (float64(m.euroExpense*euro) + euroPart))
			unitExpenses := float64(expense.level * (float64(m.unitExpense*units) + perContract - euroPart))
			euroCommissions, unitCommissions := float64(m.euroCommission*euro), float64(m.unitCommission*units)
			out.euroExpenses[j] += euroExpenses
			out.unitExpenses[j] += unitExpenses
			out.euroCommissions[j] += euroCommissions
			out.unitCommissions[j] += unitCommissions
			costs := euroExpenses + unitExpenses + euroCommissions + unitCommissions

			// Euro savings. Leavers earn a rate known at the opening, so nothing is circular.
			exitRate := max(m.floor, y.exitShare*min(s.served[j], y.target[j]+m.bonus))
			withInterest := euro * (1 + exitRate)
			euroBenefits := float64(paid * withInterest)
			out.euroBenefits[j] += euroBenefits
			out.euroPenalties[j] += float64(forfeited * withInterest)
			out.exitSharing[j] += float64((1 - stay) * euro * (exitRate - m.floor))
			out.euroLoadings[j] += float64(m.euroLoading * euro)
			staying := float64(euro * stay)
			s.euro[j] = staying
			byFloor.staying[j] += staying

			// Units.
			grown := float64(units * y.unitGrowth[j])
			loading := float64(grown * m.unitLoading)
			charged := grown - loading
			unitBenefits, unitsLeft := float64(paid*charged), float64(stay*charged)
			out.unitBenefits[j] += unitBenefits
			out.unitIncome[j] += loading + float64(forfeited*charged)
			out.units[j] += unitsLeft
			s.units[j] = unitsLeft
			s.value[j] += float64(y.deflator[j]*(euroBenefits+unitBenefits+costs)) - float64(units*y.unitDrift[j])

			// The guaranteed part: the same exits from a reserve that earns only the floor.
			shadow := s.guaranteed[j]
			atFloor := shadow * (1 + m.floor)
			levy := float64(y.levy * shadow * stay * max(m.floor, 0))
			costRate := float64(expense.level*m.euroExpense) + m.euroCommission
			out.guaranteed[j] += float64(paid*atFloor) + levy + float64(costRate*(shadow-euro))
			s.guaranteed[j] = float64(stay*atFloor) - levy
		}
	}
}

// premiumTerms are the yearly premiums of one contract of a model point.
type premiumTerms struct {
	euro, units         float64
	loading, commission float64
	years               float64
	point               int32
}

// premiumsPaid collects premiums from the contracts that stay, and buys the units.
//
//alm:kernel
func premiumsPaid(y *conditions, out *flows, payers []premiumTerms, state []accountState) {
	for i := range payers {
		m := &payers[i]
		s := &state[m.point]
		for j := range width {
			paying := ifPositive(m.years-y.elapsed, s.count[j], 0)
			euro, units := float64(m.euro*paying), float64(m.units*paying)
			euroLoading, unitLoading := float64(m.loading*euro), float64(m.loading*units)
			euroCommission, unitCommission := float64(m.commission*euro), float64(m.commission*units)
			out.euroPremiums[j] += euro
			out.unitPremiums[j] += units
			out.premiumLoadings[j] += euroLoading
			out.unitIncome[j] += unitLoading
			out.euroCommissions[j] += euroCommission
			out.unitCommissions[j] += unitCommission
			out.units[j] += units - unitLoading
			out.euro[j] += euro - euroLoading
			s.units[j] += units - unitLoading
			s.value[j] += float64(y.deflator[j] * (euroCommission + unitCommission - euro - units))
		}
	}
}

// premiumsInvested adds the euro premiums to the savings, once the year's interest is credited.
//
//alm:kernel
func premiumsInvested(y *conditions, payers []premiumTerms, state []accountState) {
	for i := range payers {
		m := &payers[i]
		s := &state[m.point]
		for j := range width {
			euro := float64(m.euro * ifPositive(m.years-y.elapsed, s.count[j], 0))
			invested := euro - float64(m.loading*euro)
			s.euro[j] += invested
			s.guaranteed[j] += invested
		}
	}
}
