package kernel

// A class of merged policies is three accounts: one opens with its euro savings, one with its units, and one counts
// its yearly cost. The kernels of this file are all that it needs beside those of any account.

// Lead gives each class the euro savings and the last rate from which its surrenders follow.
// An account with no euro savings was served only its guarantee, so the class's rate is the greater.
//
//kernel:kernel
func Lead(leaders, euro, units []AccountState) {
	for i := range leaders {
		l, e, u := &leaders[i], &euro[i], &units[i]
		for j := range Width {
			served := greater(e.Served[j], u.Served[j])
			l.Euro[j] = e.Euro[j] + u.Euro[j]
			l.Served[j] = served
			e.Served[j] = served
			u.Served[j] = served
		}
	}
}

// A SplitRow stands for the policies of a class in one year. They count as three: with a share in
// units today of 0, of Share1 and of Share2, and with these weights in the class's cost.
type SplitRow struct {
	PerEuro, PerUnit          float64 // 1 over today's savings of the policies still alive
	Weight0, Weight1, Weight2 float64
	Share1, Share2            float64
}

// between returns the point at a share of the way from a to b.
func between(a, b, share float64) float64 { return a + float64(share*(b-a)) }

// SplitCosts moves to the euro fund its part of the cost per contract, which [AccountExits] is about to book on units.
//
//kernel:kernel
func SplitCosts(y *Conditions, out *Flows, splits []SplitRow, rows []Rows, euro, units, costs []AccountState, expenses []ExpenseRow) {
	for i := range costs {
		m, row, e, u, c := &splits[i], &rows[i], &euro[i], &units[i], &costs[i]
		expense := &expenses[row.Expense]
		for j := range Width {
			// What 1 held today in euros, and 1 held in units, have become: in euros, and in all.
			euroOfEuro, allOfEuro := float64(e.Euro[j]*m.PerEuro), float64((e.Euro[j]+e.Units[j])*m.PerEuro)
			euroOfUnit, allOfUnit := float64(u.Euro[j]*m.PerUnit), float64((u.Euro[j]+u.Units[j])*m.PerUnit)
			share0 := float64(m.Weight0 * Ratio(euroOfEuro, allOfEuro))
			share1 := float64(m.Weight1 * Ratio(between(euroOfEuro, euroOfUnit, m.Share1), between(allOfEuro, allOfUnit, m.Share1)))
			share2 := float64(m.Weight2 * Ratio(between(euroOfEuro, euroOfUnit, m.Share2), between(allOfEuro, allOfUnit, m.Share2)))
			moved := float64(expense.Level * c.Count[j] * y.PriceIndex[j] * (share0 + share1 + share2))
			out.EuroExpenses[j] += moved
			out.UnitExpenses[j] -= moved
		}
	}
}

// ValueIfAllDie sets dead to the Value that [AccountExits] would leave to accounts with no count, if all their savers died.
//
//kernel:kernel
func ValueIfAllDie(y *Conditions, dead []Lanes, terms []AccountTerms, rows []Rows, state []AccountState, expenses []ExpenseRow) {
	for i := range state {
		m, s, row, value := &terms[i], &state[i], &rows[i], &dead[i]
		expense := &expenses[row.Expense]
		for j := range Width {
			earned := exitRate(m.Guarantee, y.ExitShare, s.Served[j], y.TargetRate[j]+m.Bonus)
			onEuro := 1 + earned + float64(expense.Level*m.EuroExpense) + float64(expense.Commission*m.EuroCommission)
			onUnits := float64(y.UnitGrowth[j]*(1-m.UnitLoading)) + float64(expense.Level*m.UnitExpense) + float64(expense.Commission*m.UnitCommission)
			paid := float64(s.Euro[j]*onEuro) + float64(s.Units[j]*onUnits)
			value[j] = s.Value[j] + float64(y.Deflator[j]*paid) - float64(s.Units[j]*y.UnitDrift[j])
		}
	}
}
