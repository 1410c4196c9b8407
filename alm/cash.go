package alm

import "github.com/solvency/solvency/risk"

// A BankAccount is a part of a fund's cash that has a bank or a currency of its own.
type BankAccount struct {
	ID     string
	Amount float64 // negative for an overdraft
	risk.Security

	_ struct{}
}
