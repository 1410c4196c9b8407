package alm

// annuityTerms are the constants of an annuity, as the kernels read them.
type annuityTerms struct {
	rate, discount, bonus        float64 // technical rate i, and 1/(1+i)
	loaded                       float64 // 1 + loading
	reserveExpense               float64
	paymentExpense, contractCost float64
	clause, level                int32
}

func newAnnuityTerms(pool *poolLayout, a *Annuity) annuityTerms {
	return annuityTerms{rate: a.TechnicalRate, discount: 1 / (1 + a.TechnicalRate), bonus: a.Bonus, loaded: 1 + a.Loading,
		reserveExpense: a.EuroExpense, paymentExpense: a.PaymentExpense, contractCost: a.ContractCost,
		clause: pool.clause(a.ProfitShare, a.TechnicalRate, a.EuroLoading, false), level: pool.level(a.TechnicalRate - a.Bonus)}
}

// annuityState is one group of annuities in each lane. Survival does not depend on
// the scenario, so amounts and counts are those of the start, as if nobody had died.
type annuityState struct {
	amount     lanes // raised by profit sharing
	guaranteed lanes // never raised
	reserve    lanes // between payment and crediting: the closing reserve, discounted a year
	count      lanes
	served     lanes
	key, value lanes // as in accountState
}

// payAnnuities pays a year's annuities and sets the reserve before profit sharing.
// The gap between the pricing table and the deaths is a technical result.
//
//alm:kernel
func payAnnuities(y *conditions, out *flows, terms []annuityTerms, rows []assumptionRows, state []annuityState,
	annuities []annuityRow, expenses []expenseRow, clauses []clause, floors []floor) {
	for i := range state {
		m, s, row := &terms[i], &state[i], &rows[i]
		due, expense, byClause, byFloor := &annuities[row.annuity], &expenses[row.expense], &clauses[m.clause], &floors[m.level]
		for j := range width {
			opening, amount := s.reserve[j], s.amount[j]
			s.key[j] = ifPositive(y.reserves[j], opening, s.key[j])
			byClause.reserves[j] += opening

			paid := float64(amount * (due.payment + float64(due.advance*y.cashGrowth[j])))
			closing := float64(amount * m.loaded * due.reserve)
			variable := float64(expense.level * (float64(m.paymentExpense*paid) + float64(m.reserveExpense*opening)))
			costs := variable + float64(expense.level*m.contractCost*s.count[j]*due.alive*y.priceIndex[j])
			out.euroBenefits[j] += paid
			out.euroExpenses[j] += costs
			out.annuityResult[j] += float64(opening*(1+m.rate)) - paid - closing
			s.value[j] += float64(y.deflator[j] * (paid + costs))

			staying := float64(closing * m.discount)
			s.reserve[j] = staying
			byFloor.staying[j] += staying
			out.guaranteed[j] += float64(ratio(s.guaranteed[j], amount)*(paid+variable)) - variable
		}
	}
}

// creditAnnuities raises annuities and reserves by what the common rate adds to the technical one.
//
//alm:kernel
func creditAnnuities(y *conditions, out *flows, terms []annuityTerms, state []annuityState) {
	for i := range state {
		m, s := &terms[i], &state[i]
		for j := range width {
			stay := s.reserve[j]
			rate := ifPositive(stay, max(m.rate, y.commonRate[j]+m.bonus), m.rate)
			interest := float64(stay * rate)
			s.reserve[j], s.served[j] = stay+interest, rate
			s.amount[j] *= 1 + float64((rate-m.rate)*m.discount)
			s.value[j] += float64(s.key[j] * y.pooled[j])
			out.interest[j] += interest
			out.euro[j] += stay + interest
			out.annuityReserves[j] += stay + interest
		}
	}
}

// liquidate returns the group's value, summed over the scenarios. Nothing is left to
// pay, since the projection runs to the end of the table.
func (s *annuityState) liquidate(l *liquidation) (value float64) {
	for j := range l.count {
		value += s.value[j] + ifPositive(l.reserves[j], s.reserve[j], s.key[j])*l.pooled[j]
	}
	return value
}

func (s *annuityState) observe(lane int, row *annuityRow, p *PointYear) {
	*p = PointYear{ServedRate: s.served[lane], Count: s.count[lane] * row.left, Euro: s.reserve[lane], Annuity: s.amount[lane],
		Guaranteed: s.reserve[lane] * ratio(s.guaranteed[lane], s.amount[lane])}
}
