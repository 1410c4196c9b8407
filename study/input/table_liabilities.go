package input

import (
	"iter"
	"slices"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

const otherLiabilitiesName, subordinatedName, lendingName = "other_liabilities", "subordinated", "lending"

func otherLiabilitiesTable() bookTable {
	type row = study.OtherLiability
	t := layout[row]{name: otherLiabilitiesName, optional: true,
		meaning: "Liabilities that are neither technical provisions nor own funds. " +
			"They are not projected, and their assets stay invested.",
		columns: []field[row]{
			idColumn(func(r *row) *string { return &r.ID }),
			{"kind", "contingent, provision, pension, reinsurer_deposit, bank_debt, repo, financial, insurance_payable, " +
				"reinsurance_payable, payable, subordinated (outside own funds) or other",
				at(kinds(risk.Liability), func(r *row) *risk.Kind { return &r.Kind }), required},
			{"value", "on the economic balance sheet, 0 or more",
				at(sizes, func(r *row) *float64 { return &r.Value }), required},
			{"book", "in the statutory accounts",
				behind(sizes, func(r *row) **float64 { return &r.Book }), rarely("`value`")},
			{"duration", "modified, in years: the liability moves with rates by it",
				at(terms, func(r *row) *float64 { return &r.Duration }), defaultsTo("0")},
			{"currency", "ISO 4217 code",
				at(currencies, func(r *row) *string { return &r.Currency }), rarely("the book's")},
		}}
	return byFund(t, func(l *loader, line, fund int, r *row) {
		r.Fund = fund
		l.book.OtherLiabilities = append(l.book.OtherLiabilities, *r)
		l.note(t.name, shared, line)
	}, func(b *study.Book) iter.Seq2[int, row] {
		return withFunds(b.OtherLiabilities, func(r *row) int { return r.Fund })
	})
}

func subordinatedTable() bookTable {
	type row = study.SubordinatedDebt
	tiers := wholes.where("1, 2 or 3", func(n int) bool { return n >= 1 && n <= 3 }).offering("1", "2", "3")
	t := layout[row]{name: subordinatedName, optional: true,
		meaning: "Subordinated debt in own funds (titres subordonnés), as part of the book's capital. " +
			"Its value replaces the parameter `restricted_tier1`, `tier2` or `tier3`.",
		columns: []field[row]{
			idColumn(func(r *row) *string { return &r.ID }),
			{"tier", "1, 2 or 3", at(tiers, func(r *row) *int { return &r.Tier }), required},
			{"nominal", "outstanding", at(sizes, func(r *row) *float64 { return &r.Nominal }), required},
			{"coupon", "annual rate",
				at(between(0, 0.25).usually(0, 0.15), func(r *row) *float64 { return &r.Coupon }), required},
			{"maturity", "the first call", at(times, func(r *row) *float64 { return &r.Maturity }), required},
			{"issue_spread", "over the basic curve, as it was at issue",
				at(between(-0.25, 0.25).usually(0, 0.1), func(r *row) *float64 { return &r.IssueSpread }), required},
			{"frequency", "coupons a year: 1, 2, 4 or 12",
				at(frequencies, func(r *row) *int { return &r.Frequency }), rarely("1")},
			{"book", "in the statutory accounts",
				behind(sizes, func(r *row) **float64 { return &r.Book }), rarely("`nominal`")},
		}}
	return t.table(func(l *loader) {
		for line, r := range t.rows(l) {
			l.book.Subordinated = append(l.book.Subordinated, *r)
			l.note(t.name, shared, line)
		}
	}, func(b *study.Book) iter.Seq[row] { return slices.Values(b.Subordinated) })
}

func lendingTable() bookTable {
	type row struct {
		risk.Security
		value float64
		fund  int
	}
	borrower := counterpartyColumns(risk.Cash, map[string]string{
		"issuer": "the borrower", "rating": "its rating", "cqs": "", "collateral": "received for them, after haircuts",
	})
	t := layout[row]{name: lendingName, optional: true,
		meaning: "Securities lent or put in repo. They stay in their own tables, and the borrower is a counterparty " +
			"for their value less the collateral. The cash of a repo is its collateral, and a row of `other_liabilities`.",
		columns: append([]field[row]{
			{"value", "market value of the securities", at(sizes, func(r *row) *float64 { return &r.value }), required},
		}, within(func(r *row) *risk.Security { return &r.Security }, borrower)...)}
	return byFund(t, func(l *loader, line, fund int, r *row) {
		loan := study.SecuritiesLoan{Fund: fund, Issuer: r.Issuer, Rating: r.Rating, Value: r.value, Collateral: r.Collateral}
		l.book.Lending = append(l.book.Lending, loan)
		l.note(t.name, shared, line)
	}, func(b *study.Book) iter.Seq2[int, row] {
		var rows []row
		for _, x := range b.Lending {
			rows = append(rows, row{risk.Security{Issuer: x.Issuer, Rating: x.Rating, Collateral: x.Collateral}, x.Value, x.Fund})
		}
		return withFunds(rows, func(r *row) int { return r.fund })
	})
}
