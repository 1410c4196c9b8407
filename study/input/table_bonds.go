package input

import (
	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
)

func bondsTable() bookTable {
	type bond = alm.Bond
	columns := append([]field[bond]{
		{"id", "a label", at(labels, func(b *bond) *string { return &b.ID }), rarely("none")},
		{"nominal", "of an indexed bond: indexed up to today", at(amounts, func(b *bond) *float64 { return &b.Nominal }), required},
		{"coupon", "annual rate", at(yearlyRates.usually(-0.01, 0.15), func(b *bond) *float64 { return &b.Coupon }), required},
		{"maturity", "years left, at least 1", at(wholeTerms, func(b *bond) *int { return &b.Maturity }), required},
		{"indexed", "on inflation", at(flags, func(b *bond) *bool { return &b.Indexed }), defaultsTo("0")},
		{"book", "book value, as an amount", at(amounts, func(b *bond) *float64 { return &b.Book }), required},
		{"market", "market value, as an amount", at(amounts, func(b *bond) *float64 { return &b.Market }), required},
	}, within(func(b *bond) *risk.Security { return &b.Security }, securityColumns(kinds(risk.Debt), debtKinds))...)
	t := layout[bond]{name: "bonds", meaning: "Fixed-rate bonds, just after their annual coupon.", mayBeEmpty: true, columns: columns}
	return fundTable(t, func(f *alm.Fund) *[]bond { return &f.Bonds }, nil)
}
