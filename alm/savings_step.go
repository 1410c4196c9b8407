package alm

// corridorLapses sets the whole surrender rates under the supervisor's law: it is
// that law and addStructuralLapses in one pass.
//
//alm:kernel
func corridorLapses(y *conditions, law *ramps, rows []assumptionRows, state []accountState, rates []surrenders, lapses []lapseRow) {
	for i := range state {
		s, row, rate := &state[i], &rows[i], &rates[i]
		lapse := &lapses[row.lapse]
		for j := range width {
			gap := s.served[j] - y.expected[j]
			dynamic := ifPositive(s.euro[j], ramp(gap, law.beta, law.fall, law.max)+ramp(gap, law.gamma, law.rise, law.min), 0)
			onAmounts := clamp(lapse.whole+dynamic, 0, 1)
			rate.onAmounts[j], rate.onCounts[j] = onAmounts, clamp(lapse.total+dynamic, 0, onAmounts)
			rate.onUnits[j] = clamp(lapse.whole+float64(lapse.dynamicOnUnits*dynamic), 0, 1)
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
func premiumsPaid(y *conditions, out *flows, payers []premiumTerms, rows []assumptionRows, state []accountState, expenses []expenseRow) {
	for i := range payers {
		m := &payers[i]
		s, row := &state[m.point], &rows[m.point]
		expense := &expenses[row.expense]
		for j := range width {
			paying := ifPositive(m.years-y.elapsed, s.count[j], 0)
			euro, units := float64(m.euro*paying), float64(m.units*paying)
			euroLoading, unitLoading := float64(m.loading*euro), float64(m.loading*units)
			commission := float64(expense.commission * m.commission)
			euroCommission, unitCommission := float64(commission*euro), float64(commission*units)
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
