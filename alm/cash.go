package alm

import (
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/risk"
)

// A BankAccount is a part of a fund's cash that has a bank or a currency of its own.
type BankAccount struct {
	ID     string
	Amount float64 // negative for an overdraft
	risk.Security

	_ struct{}
}

func (c *checker) bankAccounts(f *Fund) {
	for row := range f.BankAccounts {
		c.goTo("bank_accounts", row)
		c.signed("amount", f.BankAccounts[row].Amount)
		c.security(risk.Cash, f.BankAccounts[row].Security)
	}
}

// cashHoldings returns the cash that is at the fund's own bank, then each of the other accounts.
func (f *Fund) cashHoldings() []risk.Holding {
	holdings := []risk.Holding{{ID: "cash", Class: risk.Cash, Security: f.Bank, Value: f.Cash}}
	var size float64
	for _, a := range f.BankAccounts {
		holdings = append(holdings, risk.Holding{ID: strings.TrimSpace("cash " + a.ID), Class: risk.Cash, Security: a.Security, Value: a.Amount})
		holdings[0].Value -= a.Amount
		size += math.Abs(a.Amount)
	}
	if math.Abs(holdings[0].Value) < 1e-12*size { // rounding
		holdings[0].Value = 0
	}
	return holdings
}

// setCash gives the fund another amount of cash, of which each account keeps its share. Beside
// an overdraft those shares mean nothing, so no account then grows.
func (f *Fund) setCash(cash float64) {
	share := 1.0
	if f.Cash > 0 {
		share = max(cash, 0) / f.Cash
	}
	if slices.ContainsFunc(f.cashHoldings(), func(h risk.Holding) bool { return h.Value < 0 }) {
		share = min(share, 1)
	}
	f.Cash, f.BankAccounts = cash, slices.Clone(f.BankAccounts)
	for i := range f.BankAccounts {
		a := &f.BankAccounts[i]
		a.Amount, a.Security = share*a.Amount, a.Security.Part(share)
	}
}
