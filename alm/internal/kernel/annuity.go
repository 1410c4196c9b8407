package kernel

// AnnuityTerms are the constants of a group of annuities.
type AnnuityTerms struct {
	Rate, Discount, Bonus        float64 // technical rate i, and 1/(1+i)
	Loaded                       float64 // 1 + loading, times the booked reserve over the computed one
	ReserveExpense               float64
	PaymentExpense, ContractCost float64
	Place
}

// AnnuityState is one group of annuities in each lane. Survival does not depend on
// the scenario, so amounts and counts are those of the start, as if nobody had died.
type AnnuityState struct {
	Amount Lanes // raised by profit sharing
	Shadow Lanes // never raised

	// Reserve is the opening reserve until PayAnnuities, the closing one discounted a
	// year until CreditAnnuities, and then the closing one.
	Reserve Lanes

	Count      Lanes
	Served     Lanes
	Key, Value Lanes // as in AccountState
}

// PayAnnuities pays a year's annuities and sets the reserve before profit sharing. The gap
// between the pricing table and the deaths is a technical result:
//
//	result = opening reserve·(1 + i) - paid - closing reserve
//
//kernel:kernel
func PayAnnuities(y *Conditions, out *Flows, terms []AnnuityTerms, rows []Rows, state []AnnuityState,
	annuities []AnnuityRow, expenses []ExpenseRow, clauses []Clause, tiers []Tier) {
	for i := range state {
		m, s, row := &terms[i], &state[i], &rows[i]
		due, expense := &annuities[row.Annuity], &expenses[row.Expense]
		clause, tier := &clauses[m.Clause], &tiers[m.Tier]
		for j := range Width {
			opening, amount := s.Reserve[j], s.Amount[j]
			s.Key[j] = IfPositive(y.OpeningReserves[j], opening, s.Key[j])
			clause.Opening[j] += opening

			paid := float64(amount * (due.Payment + float64(due.Advance*y.CashGrowth[j])))
			closing := float64(amount * m.Loaded * due.ClosingReserve)
			variable := float64(expense.Level * (float64(m.PaymentExpense*paid) + float64(m.ReserveExpense*opening)))
			costs := variable + float64(expense.Level*m.ContractCost*s.Count[j]*due.OpeningAlive*y.PriceIndex[j])
			out.EuroBenefits[j] += paid
			out.AnnuityPayments[j] += paid
			out.EuroExpenses[j] += costs
			out.AnnuityResult[j] += float64(opening*(1+m.Rate)) - paid - closing
			s.Value[j] += float64(y.Deflator[j] * (paid + costs))

			staying := float64(closing * m.Discount)
			s.Reserve[j] = staying
			tier.Staying[j] += staying
			out.GuaranteedFlow[j] += float64(Ratio(s.Shadow[j], amount)*(paid+variable)) - variable
		}
	}
}

// CreditAnnuities raises annuities and reserves by (1 + rate served)/(1 + i).
//
//kernel:kernel
func CreditAnnuities(y *Conditions, out *Flows, terms []AnnuityTerms, state []AnnuityState, rates []CommonRate) {
	for i := range state {
		m, s := &terms[i], &state[i]
		common := &rates[m.Common]
		for j := range Width {
			staying := s.Reserve[j]
			rate := IfPositive(staying, max(m.Rate, common.Rate[j]+m.Bonus), m.Rate)
			interest := float64(staying * rate)
			closing := staying + interest
			s.Reserve[j] = closing
			s.Served[j] = rate
			s.Amount[j] *= 1 + float64((rate-m.Rate)*m.Discount)
			s.Value[j] += float64(s.Key[j] * y.PerKey[j])
			out.Interest[j] += interest
			out.ClosingEuro[j] += closing
			out.ClosingAnnuities[j] += closing
		}
	}
}
