package alm

// surrenders are the surrender rates of one account in a year.
type surrenders struct {
	onAmounts lanes // on euro savings; at first, the dynamic rate
	onUnits   lanes
	onCounts  lanes
}

// addStructuralLapses turns dynamic surrender rates into whole ones. Contracts
// without euro savings have no dynamic rate.
//
//alm:kernel
func addStructuralLapses(rows []assumptionRows, state []accountState, rates []surrenders, lapses []lapseRow) {
	for i := range state {
		s, row, rate := &state[i], &rows[i], &rates[i]
		lapse := &lapses[row.lapse]
		for j := range width {
			dynamic := ifPositive(s.euro[j], rate.onAmounts[j], 0)
			onAmounts := clamp(lapse.whole+dynamic, 0, 1)
			rate.onAmounts[j], rate.onCounts[j] = onAmounts, clamp(lapse.total+dynamic, 0, onAmounts)
			rate.onUnits[j] = clamp(lapse.whole+float64(lapse.dynamicOnUnits*dynamic), 0, 1)
		}
	}
}

// shocked applies a lapse shock to a rate.
func shocked(rate, factor, fallLimit float64) float64 { return greater(rate*factor, rate-fallLimit) }

// shockLapses applies the shock on whole surrender rates.
//
//alm:kernel
func shockLapses(rows []assumptionRows, rates []surrenders, lapses []lapseRow) {
	for i := range rates {
		row, rate := &rows[i], &rates[i]
		lapse := &lapses[row.lapse]
		for j := range width {
			onAmounts := lesser(shocked(rate.onAmounts[j], lapse.factor, lapse.fallLimit), 1)
			rate.onAmounts[j], rate.onCounts[j] = onAmounts, lesser(shocked(rate.onCounts[j], lapse.factor, lapse.fallLimit), onAmounts)
			rate.onUnits[j] = lesser(shocked(rate.onUnits[j], lapse.factor, lapse.fallLimit), 1)
		}
	}
}

// exitRate returns the net rate that leavers earn. It is known at the opening, so nothing is circular.
func exitRate(floor, share, served, target float64) float64 {
	return greater(floor, share*lesser(served, target))
}

// accountExits takes accounts through a year's deaths, surrenders, maturities
// and expenses.
//
//alm:kernel
func accountExits(y *conditions, out *flows, terms []accountTerms, rows []assumptionRows, state []accountState, rates []surrenders,
	deaths []deathRow, expenses []expenseRow, clauses []clause, floors []floor) {
	for i := range state {
		m, s, row, rate := &terms[i], &state[i], &rows[i], &rates[i]
		death, expense := &deaths[row.death], &expenses[row.expense]
		byClause, byFloor := &clauses[m.clause], &floors[m.level]
		for j := range width {
			euro := s.euro[j]
			s.key[j] = ifPositive(y.reserves[j], euro, s.key[j])
			byClause.reserves[j] += euro

			// The shares of savings that stay, and that are paid out after penalties.
			stay := float64(death.remain * (1 - rate.onAmounts[j]))
			forfeited := float64(m.penalty * death.remain * rate.onAmounts[j])
			gone := 1 - stay
			paid := gone - forfeited
			count := s.count[j]
			s.count[j] = ifPositive(stay, count*death.remain*(1-rate.onCounts[j]), 0)

			// Expenses. The cost per contract is split in proportion to savings.
			units := s.units[j]
			perContract := float64(m.contractCost * count * y.priceIndex[j])
			euroPart := float64(perContract * ratio(euro, euro+units))
			euroExpenses := float64(expense.level * (float64(m.euroExpense*euro) + euroPart))
			unitExpenses := float64(expense.level * (float64(m.unitExpense*units) + perContract - euroPart))
			euroCommissionRate := float64(expense.commission * m.euroCommission)
			euroCommissions := float64(euroCommissionRate * euro)
			unitCommissions := float64(expense.commission * m.unitCommission * units)
			out.euroExpenses[j] += euroExpenses
			out.unitExpenses[j] += unitExpenses
			out.euroCommissions[j] += euroCommissions
			out.unitCommissions[j] += unitCommissions
			costs := euroExpenses + unitExpenses + euroCommissions + unitCommissions

			// Euro savings.
			earned := exitRate(m.floor, y.exitShare, s.served[j], y.target[j]+m.bonus)
			withInterest := euro * (1 + earned)
			euroBenefits := float64(paid * withInterest)
			out.euroBenefits[j] += euroBenefits
			out.euroPenalties[j] += float64(forfeited * withInterest)
			out.exitSharing[j] += float64(gone * euro * (earned - m.floor))
			staying := float64(euro * stay)
			s.euro[j] = staying
			byFloor.staying[j] += staying

			// Units.
			grown := float64(units * y.unitGrowth[j])
			loading := float64(grown * m.unitLoading)
			charged := grown - loading
			unitsStay := float64(death.remain * (1 - rate.onUnits[j]))
			unitsForfeited := float64(m.penalty * death.remain * rate.onUnits[j])
			unitBenefits, unitsLeft := float64((1-unitsStay-unitsForfeited)*charged), float64(unitsStay*charged)
			out.unitBenefits[j] += unitBenefits
			out.unitIncome[j] += loading + float64(unitsForfeited*charged)
			out.units[j] += unitsLeft
			s.units[j] = unitsLeft
			s.value[j] += float64(y.deflator[j]*(euroBenefits+unitBenefits+costs)) - float64(units*y.unitDrift[j])

			// The guaranteed part: the same exits from a reserve that earns only the floor.
			shadow := s.guaranteed[j]
			atFloor := shadow * m.atFloor
			levy := float64(m.floorLevy * shadow * stay)
			costRate := float64(expense.level*m.euroExpense) + euroCommissionRate
			out.guaranteed[j] += float64(paid*atFloor) + levy + float64(costRate*(shadow-euro))
			s.guaranteed[j] = float64(stay*atFloor) - levy
		}
	}
}

// creditAccounts serves the fund's common rate, or the floor if that is higher, on
// the savings that stay, and withholds the social levy.
//
//alm:kernel
func creditAccounts(y *conditions, out *flows, terms []accountTerms, state []accountState) {
	for i := range state {
		m, s := &terms[i], &state[i]
		for j := range width {
			stay := s.euro[j]
			rate := ifPositive(stay, greater(m.floor, y.commonRate[j]+m.bonus), m.floor)
			interest := float64(stay * rate)
			levy := float64(m.levy * greater(interest, 0))
			euro := stay + interest - levy
			s.euro[j], s.served[j] = euro, rate
			s.value[j] += float64(y.deflator[j]*levy) + float64(s.key[j]*y.pooled[j])
			out.interest[j] += interest
			out.levies[j] += levy
			out.euro[j] += euro
		}
	}
}

// accountExits takes a chunk of accounts, the first of which is at position first, through
// their exits. p.surrenders holds their surrender rates, before any shock on the whole rate.
func (p *projection) accountExits(terms []accountTerms, first int, state []accountState) {
	k, year, rows, rates := p.kernels, &p.plan.years[p.now-1], p.plan.rows[first:], p.surrenders[:len(state)]
	if p.plan.shocksLapses {
		k.shockLapses(rows, rates, year.lapses)
	}
	k.accountExits(&p.conditions, &p.flows, terms, rows, state, rates, year.deaths, year.expenses, p.pool.clauses, p.pool.floors)
	if p.trace != nil {
		for i := range rates {
			p.trace.points[p.fund.groupAt(first+i)].LapseRate = rates[i].onAmounts[p.trace.lane]
		}
	}
}
