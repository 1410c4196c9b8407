package kernel

// AccountTerms are the constants of the savings of one group.
type AccountTerms struct {
	Guarantee, Bonus, Penalty, Levy float64 // the guarantee is net of loadings
	AtGuarantee, GuaranteeLevy      float64 // 1 + guarantee, and the levy on it
	UnitLoading                     float64 // with the fees inside the unit funds
	EuroExpense, UnitExpense        float64
	EuroCommission, UnitCommission  float64
	ContractCost                    float64
	Place
}

// AccountState is the savings of one group in each lane.
type AccountState struct {
	// Euro is the opening savings until AccountExits, those that stay until
	// CreditAccounts, and then the closing ones.
	Euro   Lanes
	Shadow Lanes // what Euro would be had it only ever earned its guarantee
	Units  Lanes
	Count  Lanes
	Served Lanes // net rate of the last year credited

	// Key is the allocation key (clé de répartition) of the fund's own flows: the
	// opening euro savings of the last year in which the fund had any.
	Key   Lanes
	Value Lanes // present value of the flows so far
}

// exitRate returns the net rate that leavers earn. It is known at the opening, so nothing is circular.
func exitRate(guarantee, share, served, target float64) float64 {
	return greater(guarantee, share*lesser(served, target))
}

// AccountExits takes accounts through a year's deaths, maturities, surrenders and expenses.
// Deaths and maturities come first, and only surrenders bear the penalty:
//
//	stay = remain·(1 - surrenders)    forfeited = penalty·remain·surrenders    paid = 1 - stay - forfeited
//
//kernel:kernel
func AccountExits(y *Conditions, out *Flows, terms []AccountTerms, rows []Rows, state []AccountState, rates []Surrenders,
	deaths []DeathRow, expenses []ExpenseRow, clauses []Clause, tiers []Tier) {
	for i := range state {
		m, s, row, rate := &terms[i], &state[i], &rows[i], &rates[i]
		death, expense := &deaths[row.Death], &expenses[row.Expense]
		clause, tier := &clauses[m.Clause], &tiers[m.Tier]
		for j := range Width {
			opening := s.Euro[j]
			s.Key[j] = IfPositive(y.OpeningReserves[j], opening, s.Key[j])
			clause.Opening[j] += opening

			stay := float64(death.Remain * (1 - rate.OnEuro[j]))
			forfeited := float64(m.Penalty * death.Remain * rate.OnEuro[j])
			gone := 1 - stay
			paid := gone - forfeited
			count := s.Count[j]
			s.Count[j] = IfPositive(stay, count*death.Remain*(1-rate.OnCounts[j]), 0)

			// Expenses, on opening amounts. The cost per contract is split in proportion to savings.
			units := s.Units[j]
			perContract := float64(m.ContractCost * count * y.PriceIndex[j])
			euroPart := float64(perContract * Ratio(opening, opening+units))
			euroExpenses := float64(expense.Level * (float64(m.EuroExpense*opening) + euroPart))
			unitExpenses := float64(expense.Level * (float64(m.UnitExpense*units) + perContract - euroPart))
			euroCommissionRate := float64(expense.Commission * m.EuroCommission)
			euroCommissions := float64(euroCommissionRate * opening)
			unitCommissions := float64(expense.Commission * m.UnitCommission * units)
			out.EuroExpenses[j] += euroExpenses
			out.UnitExpenses[j] += unitExpenses
			out.EuroCommissions[j] += euroCommissions
			out.UnitCommissions[j] += unitCommissions
			costs := euroExpenses + unitExpenses + euroCommissions + unitCommissions

			// Euro savings. What leavers earn above their guarantee is profit sharing.
			earned := exitRate(m.Guarantee, y.ExitShare, s.Served[j], y.TargetRate[j]+m.Bonus)
			withInterest := opening * (1 + earned)
			euroBenefits := float64(paid * withInterest)
			out.EuroBenefits[j] += euroBenefits
			out.EuroPenalties[j] += float64(forfeited * withInterest)
			out.ExitSharing[j] += float64(gone * opening * (earned - m.Guarantee))
			staying := float64(opening * stay)
			s.Euro[j] = staying
			tier.Staying[j] += staying

			// Units earn their return and bear their loading before they leave.
			grown := float64(units * y.UnitGrowth[j])
			loading := float64(grown * m.UnitLoading)
			charged := grown - loading
			unitsStay := float64(death.Remain * (1 - rate.OnUnits[j]))
			unitsForfeited := float64(m.Penalty * death.Remain * rate.OnUnits[j])
			unitBenefits := float64((1 - unitsStay - unitsForfeited) * charged)
			unitsLeft := float64(unitsStay * charged)
			out.UnitBenefits[j] += unitBenefits
			out.UnitIncome[j] += loading + float64(unitsForfeited*charged)
			out.ClosingUnits[j] += unitsLeft
			s.Units[j] = unitsLeft
			s.Value[j] += float64(y.Deflator[j]*(euroBenefits+unitBenefits+costs)) - float64(units*y.UnitDrift[j])

			// The guaranteed part: the same exits from the shadow reserve, with the costs that it would bear.
			shadow := s.Shadow[j]
			atGuarantee := shadow * m.AtGuarantee
			levy := float64(m.GuaranteeLevy * shadow * stay)
			costRate := float64(expense.Level*m.EuroExpense) + euroCommissionRate
			out.GuaranteedFlow[j] += float64(paid*atGuarantee) + levy + float64(costRate*(shadow-opening))
			s.Shadow[j] = float64(stay*atGuarantee) - levy
		}
	}
}

// SumCauses adds up what [AccountExits] is about to pay on deaths and on maturities.
//
//kernel:kernel
func SumCauses(y *Conditions, out *Flows, terms []AccountTerms, rows []Rows, state []AccountState, deaths []DeathRow) {
	for i := range state {
		m, s, row := &terms[i], &state[i], &rows[i]
		death := &deaths[row.Death]
		for j := range Width {
			euro := s.Euro[j] * (1 + exitRate(m.Guarantee, y.ExitShare, s.Served[j], y.TargetRate[j]+m.Bonus))
			units := s.Units[j] * y.UnitGrowth[j] * (1 - m.UnitLoading)
			out.EuroDeaths[j] += float64(death.Die * euro)
			out.UnitDeaths[j] += float64(death.Die * units)
			out.EuroMaturities[j] += float64(death.Mature * euro)
			out.UnitMaturities[j] += float64(death.Mature * units)
		}
	}
}

// CreditAccounts serves max(guarantee, common rate + bonus) on the savings that stay,
// and withholds the social levy.
//
//kernel:kernel
func CreditAccounts(y *Conditions, out *Flows, terms []AccountTerms, state []AccountState, rates []CommonRate) {
	for i := range state {
		m, s := &terms[i], &state[i]
		common := &rates[m.Common]
		for j := range Width {
			staying := s.Euro[j]
			rate := IfPositive(staying, greater(m.Guarantee, common.Rate[j]+m.Bonus), m.Guarantee)
			interest := float64(staying * rate)
			levy := float64(m.Levy * greater(interest, 0))
			closing := staying + interest - levy
			s.Euro[j] = closing
			s.Served[j] = rate
			s.Value[j] += float64(y.Deflator[j]*levy) + float64(s.Key[j]*y.PerKey[j])
			out.Interest[j] += interest
			out.Levies[j] += levy
			out.ClosingEuro[j] += closing
		}
	}
}
