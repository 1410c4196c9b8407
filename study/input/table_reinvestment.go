package input

import (
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
)

const reinvestmentName = "reinvestment"

func reinvestmentTable() bookTable {
	type entry = alm.Reinvestment
	columns := []field[entry]{
		{"weight", "share of each purchase; a fund's weights add up to 1", at(shares, func(e *entry) *float64 { return &e.Weight }), required},
		{"maturity", "years", at(wholeTerms, func(e *entry) *int { return &e.Maturity }), required},
		{"spread", "over the valuation curve", at(yearlyRates.usually(-0.02, 0.06), func(e *entry) *float64 { return &e.Spread }), defaultsTo("0")},
	}
	for _, c := range within(func(e *entry) *risk.Security { return &e.Security }, securityColumns(kinds(risk.Debt), debtKinds)) {
		c.unlisted = true // no charge falls on a bond that is not yet bought
		columns = append(columns, c)
	}
	t := layout[entry]{name: reinvestmentName, mayBeEmpty: true, columns: columns,
		meaning: "The par bonds that each fund buys. A book that holds and buys none may leave it out."}
	whole := fundTable(t, func(f *alm.Fund) *[]entry { return &f.Reinvestment }, nil)
	read := whole.read
	whole.read = func(l *loader) {
		if l.has(t.name) || slices.ContainsFunc(l.book.ALM.Funds, func(f alm.Fund) bool { return len(f.Bonds) > 0 }) {
			read(l)
		}
	}
	return whole
}
