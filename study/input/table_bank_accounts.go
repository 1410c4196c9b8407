package input

import (
	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
)

const bankAccountsName = "bank_accounts"

func bankAccountsTable() bookTable {
	type account = alm.BankAccount
	bank := counterpartyColumns(risk.Cash, map[string]string{
		"kind": "government for a central bank, or corporate", "issuer": "the bank's group", "rating": "its rating",
		"cqs": "", "currency": "", "diversified": "", "supervised": "", "solvency_ratio": "",
		"collateral": "", "guarantee": "", "protector": "", "state_protector": "",
	})
	columns := append([]field[account]{
		idColumn(func(a *account) *string { return &a.ID }),
		{"amount", "negative for an overdraft", at(amounts, func(a *account) *float64 { return &a.Amount }), required},
	}, within(func(a *account) *risk.Security { return &a.Security }, bank)...)
	t := layout[account]{name: bankAccountsName, optional: true, columns: columns,
		meaning: "The parts of the parameter `cash` that have a bank or a currency of their own. " +
			"The rest is at `bank`. If `cash` is not stated, it is their sum."}
	return fundTable(t, func(f *alm.Fund) *[]account { return &f.BankAccounts }, nil)
}

// settleCash completes a fund's cash, once the parameter is applied, with its accounts.
func (r *parameterReader) settleCash(fund int, stated bool, p presence) {
	f := &r.book.ALM.Funds[fund]
	switch {
	case stated:
		f.Cash += r.inventoryCash[fund]
	case len(f.BankAccounts) == 0:
		r.listDefault("cash", p, fund)
	default:
		for i := range f.BankAccounts {
			f.Cash += f.BankAccounts[i].Amount
		}
	}
}
