package kernel

// PlanTerms are what a retirement plan adds to its account.
type PlanTerms struct {
	TransferShare float64 // of the exits
	Fee, FeeYears float64 // the transfer fee is due in the years before FeeYears
	Cut           float64 // the most that a transfer loses for unrealised losses
	Retires       float64 // the year at whose end the members retire

	// The glide path: the least share in euros, by years to retirement.
	Beyond10, Beyond5, Beyond2, Last float64
}

// TransferPenalty returns the share of euro savings that a transfer forfeits: the
// fee, and the assets' unrealised loss up to the cut.
func TransferPenalty(fee, cut, marketToBook float64) float64 {
	return 1 - float64((1-fee)*(1-Clamp(1-marketToBook, 0, cut)))
}

// ChargeTransfers takes fees and cuts off the transfers that [AccountExits] is about to pay in full.
//
//kernel:kernel
func ChargeTransfers(y *Conditions, out *Flows, terms []AccountTerms, plans []PlanTerms, rows []Rows, state []AccountState,
	deaths []DeathRow, lapses []LapseRow) {
	for i := range state {
		m, plan, s, row := &terms[i], &plans[i], &state[i], &rows[i]
		death, lapse := &deaths[row.Death], &lapses[row.Lapse]
		for j := range Width {
			leaving := ShockedLapse(min(lapse.OnAmounts, 1), lapse.Factor, lapse.FallLimit)
			transferred := death.Remain * leaving * plan.TransferShare
			fee := IfPositive(plan.FeeYears-y.Elapsed-1, plan.Fee, 0)
			forfeited := transferred * TransferPenalty(fee, plan.Cut, y.MarketToBook[j])

			earned := exitRate(m.Guarantee, y.ExitShare, s.Served[j], y.TargetRate[j]+m.Bonus)
			euro := float64(forfeited * s.Euro[j] * (1 + earned))
			units := float64(transferred * fee * s.Units[j] * y.UnitGrowth[j] * (1 - m.UnitLoading))
			out.EuroBenefits[j] -= euro
			out.EuroPenalties[j] += euro
			out.UnitBenefits[j] -= units
			out.UnitIncome[j] += units
			out.GuaranteedFlow[j] -= float64(forfeited * s.Shadow[j] * m.AtGuarantee)
			s.Value[j] -= float64(y.Deflator[j] * (euro + units))
		}
	}
}

// leastEuroShare reads a glide path with n years to go. At retirement it is 0: all units are sold anyway.
func leastEuroShare(n, beyond10, beyond5, beyond2, last float64) float64 {
	return IfPositive(n-10, beyond10, IfPositive(n-5, beyond5, IfPositive(n-2, beyond2, IfPositive(n, last, 0))))
}

// switchable returns the units to sell for the euro savings to make up a given share.
func switchable(share, euro, units float64) float64 {
	return Clamp(float64(share*(euro+units))-euro, 0, units)
}

// ForeseeGlide estimates the cash that the glide path will bring, so that it is invested this year.
//
//kernel:kernel
func ForeseeGlide(y *Conditions, out *Flows, plans []PlanTerms, state []AccountState) {
	for i := range state {
		m, s := &plans[i], &state[i]
		for j := range Width {
			share := leastEuroShare(m.Retires-y.Elapsed-1, m.Beyond10, m.Beyond5, m.Beyond2, m.Last)
			out.DueAtClose[j] -= switchable(share, s.Euro[j], s.Units[j])
		}
	}
}

// Glide moves units to the euro fund.
//
//kernel:kernel
func Glide(y *Conditions, out *Flows, plans []PlanTerms, state []AccountState) {
	for i := range state {
		m, s := &plans[i], &state[i]
		for j := range Width {
			share := leastEuroShare(m.Retires-y.Elapsed-1, m.Beyond10, m.Beyond5, m.Beyond2, m.Last)
			moved := switchable(share, s.Euro[j], s.Units[j])
			s.Euro[j] += moved
			s.Shadow[j] += moved
			s.Units[j] -= moved
			out.Switched[j] += moved
			out.ClosingEuro[j] += moved
			out.ClosingUnits[j] -= moved
		}
	}
}
