package alm

import (
	"errors"
	"fmt"
	"slices"

	"github.com/solvency/solvency/risk"
)

// Revalue returns the book as a shock on curves and values leaves it: market values,
// cash and units move, and book values stay. Valued on the shock's curve, it gives what
// this model gives under the shock, except that a loss on cash has already reached
// capital, and that pooled lines may change pools. A bond that has lost all its value is refused,
// as in any book, and so is a change in what a reinsurer owes.
//
// The new book has the shock's foreign curves, and shares with the old one what did not change.
func (m *Model) Revalue(s risk.Shock) (Book, error) {
	if len(s.Policies)+len(s.EquityVolatility) > 0 || s.ProRata {
		return Book{}, errors.New("alm: a book holds no shock on policies or volatility, and no pro rata: only curves and values can be applied to it")
	}
	if err := m.checkShock(&s); err != nil {
		return Book{}, fmt.Errorf("alm: %w", err)
	}
	book := m.book
	book.Funds = slices.Clone(book.Funds)
	for i, fund := range m.funds {
		p, err := fund.shockAssets(&s)
		if err != nil {
			return Book{}, err
		}
		if k := slices.IndexFunc(p.recoverables, func(left float64) bool { return left != 1 }); k >= 0 {
			return Book{}, fmt.Errorf("alm: a book holds no change in the value of %s: it follows from the treaty", fund.holdingName(fund.recoverables[k].ID))
		}
		fund.revalue(&book.Funds[i], p)
	}
	book.ForeignCurves = slices.Clone(book.ForeignCurves)
	for _, moved := range s.ForeignCurves {
		i := slices.IndexFunc(book.ForeignCurves, func(c risk.CurrencyCurve) bool { return c.Currency == moved.Currency })
		book.ForeignCurves[i] = moved
	}
	return book, book.Validate()
}

// revalue changes a copy of the fund.
func (f *fundModel) revalue(to *Fund, p *shockedAssets) {
	to.Rules.Allocation = f.allocation // targets do not follow the market
	for k, class := range f.classes {
		class.table.revalue(to, p.classes[k])
	}
	to.Cash, to.BankAccounts = p.cash, slices.Clone(f.BankAccounts)
	for k := range to.BankAccounts {
		to.BankAccounts[k].Amount = p.accounts[1+k]
	}
	to.KeepPolicies(func(PolicyRow) bool { return true }) // new slices
	for row := range to.PolicyRows() {
		if row.Account != nil {
			row.Account.Units *= p.units.factor
		}
	}
	if sum(p.units.values) > 0 {
		to.UnitSupports = slices.Clone(f.UnitSupports)
		for k, value := range p.units.values {
			to.UnitSupports[k].Value = value
		}
	}
}
