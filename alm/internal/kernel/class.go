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

// A SplitRow stands for the policies of a class in one year. They count as five: one with no units, and four others.
type SplitRow struct {
	PerEuro, PerUnit float64 // 1 over today's savings of the policies still alive
	NoUnits          float64 // the weight of the first in the class's cost
	A, B, C, D       SplitNode
}

// A SplitNode is a policy with a Share of its savings in units today, and its Weight in the class's cost.
type SplitNode struct{ Share, Weight float64 }

// inEuros returns such a policy's share of savings in euros, times its weight. Its euro savings and
// all its savings are those of a policy with no units, plus its Share of the gap to one with units alone.
func inEuros(share, weight, euro, euroGap, all, allGap float64) float64 {
	return float64(weight * Ratio(euro+float64(share*euroGap), all+float64(share*allGap)))
}

// SplitCosts moves to the euro fund its part of the cost per contract, which [AccountExits] is about to book on units.
//
//kernel:kernel
func SplitCosts(y *Conditions, out *Flows, splits []SplitRow, rows []Rows, euros, units, costs []AccountState, expenses []ExpenseRow) {
	for i := range costs {
		m, row, e, u, c := &splits[i], &rows[i], &euros[i], &units[i], &costs[i]
		expense := &expenses[row.Expense]
		for j := range Width {
			euro, all := float64(e.Euro[j]*m.PerEuro), float64((e.Euro[j]+e.Units[j])*m.PerEuro)
			euroGap, allGap := float64(u.Euro[j]*m.PerUnit)-euro, float64((u.Euro[j]+u.Units[j])*m.PerUnit)-all
			share := float64(m.NoUnits * Ratio(euro, all))
			share += inEuros(m.A.Share, m.A.Weight, euro, euroGap, all, allGap)
			share += inEuros(m.B.Share, m.B.Weight, euro, euroGap, all, allGap)
			share += inEuros(m.C.Share, m.C.Weight, euro, euroGap, all, allGap)
			share += inEuros(m.D.Share, m.D.Weight, euro, euroGap, all, allGap)
			moved := float64(expense.Level * c.Count[j] * y.PriceIndex[j] * share)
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
