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
		p, err := fund.newPlan(&s)
		if err != nil {
			return Book{}, err
		}
		f := &book.Funds[i]
		f.Bonds, f.IndexLines, f.Savings, f.Retirement = slices.Clone(f.Bonds), slices.Clone(f.IndexLines), slices.Clone(f.Savings), slices.Clone(f.Retirement)
		f.Cash, f.Rules.Allocation = p.cash, fund.allocation // targets do not follow the market
		for k := range f.Bonds {
			f.Bonds[k].Market = p.bondValues[k]
		}
		for k := range f.IndexLines {
			f.IndexLines[k].Market = p.lines[k].market
		}
		for k := range f.Savings {
			f.Savings[k].Units *= p.unitFactor
		}
		for k := range f.Retirement {
			f.Retirement[k].Units *= p.unitFactor
		}
	}
	return book, book.Validate()
}
