package kernel

// PremiumTerms are the yearly premiums of one contract of a group.
type PremiumTerms struct {
	Euro, Units         float64
	Loading, Commission float64
	Years               float64
	Account             int32 // position of the group's state
}

// PayPremiums collects premiums from the contracts that stay, and buys the units.
//
//kernel:kernel
func PayPremiums(y *Conditions, out *Flows, payers []PremiumTerms, rows []Rows, state []AccountState, expenses []ExpenseRow) {
	for i := range payers {
		m := &payers[i]
		s, row := &state[m.Account], &rows[m.Account]
		expense := &expenses[row.Expense]
		for j := range Width {
			paying := IfPositive(m.Years-y.Elapsed, s.Count[j], 0)
			euro, units := float64(m.Euro*paying), float64(m.Units*paying)
			euroLoading, unitLoading := float64(m.Loading*euro), float64(m.Loading*units)
			commission := float64(expense.Commission * m.Commission)
			euroCommission, unitCommission := float64(commission*euro), float64(commission*units)
			out.EuroPremiums[j] += euro
			out.UnitPremiums[j] += units
			out.PremiumLoadings[j] += euroLoading
			out.UnitIncome[j] += unitLoading
			out.EuroCommissions[j] += euroCommission
			out.UnitCommissions[j] += unitCommission
			out.ClosingUnits[j] += units - unitLoading
			out.ClosingEuro[j] += euro - euroLoading
			s.Units[j] += units - unitLoading
			s.Value[j] += float64(y.Deflator[j] * (euroCommission + unitCommission - euro - units))
		}
	}
}

// InvestPremiums adds the euro premiums to the savings, once the year's interest is credited.
//
//kernel:kernel
func InvestPremiums(y *Conditions, payers []PremiumTerms, state []AccountState) {
	for i := range payers {
		m := &payers[i]
		s := &state[m.Account]
		for j := range Width {
			euro := float64(m.Euro * IfPositive(m.Years-y.Elapsed, s.Count[j], 0))
			invested := euro - float64(m.Loading*euro)
			s.Euro[j] += invested
			s.Shadow[j] += invested
		}
	}
}
