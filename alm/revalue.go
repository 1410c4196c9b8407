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
// capital. A bond that has lost all its value is refused, as in any book, and so is
// a change in what a reinsurer owes.
//
// The new book shares with the old one what did not change.
func (m *Model) Revalue(s risk.Shock) (Book, error) {
	if len(s.Policies)+len(s.EquityVolatility) > 0 {
		return Book{}, errors.New("alm: a book holds no shock on policies or volatility: only curves and values can be applied to it")
	}
	if err := m.checkShock(&s); err != nil {
		return Book{}, fmt.Errorf("alm: %w", err)
	}
	for _, v := range s.Values {
		if h := &m.insurer.Holdings[v.Holding]; h.Class == risk.Reinsurance && v.Change != 0 {
			return Book{}, fmt.Errorf("alm: a book holds no change in the value of %s: it follows from the treaty", h.ID)
		}
	}
	book := m.book
	book.Funds = slices.Clone(book.Funds)
	for i, fund := range m.funds {
		p, err := fund.shock(&s)
		if err != nil {
			return Book{}, err
		}
		f := &book.Funds[i]
		f.Cash = p.cash
		f.Rules.Allocation = fund.allocation // targets do not follow the market
		for k, t := range assetTables() {
			t.revalue(f, p.classes[k].Values())
		}
		f.KeepPolicies(func(PolicyRow) bool { return true }) // new slices
		for row := range f.PolicyRows() {
			if row.Account != nil {
				row.Account.Units *= p.unitFactor
			}
		}
	}
	return book, book.Validate()
}
