package input

import (
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/risk"
)

const indexLinesName = "index_lines"

// indexNames are compared like column names, since they also name drivers.
var indexNames = words(func(name string) (string, error) { return table.Key(name), nil }).
	where(noTotals, func(name string) bool { return !isTotal(name) })

func indexLinesTable() bookTable {
	type line = alm.IndexLine
	classes := keywords("equity, property or fund", map[string]alm.IndexClass{"equity": alm.Equity, "property": alm.Property, "fund": alm.BondFund})
	columns := slices.Concat([]field[line]{
		{"id", "a label", at(labels, func(x *line) *string { return &x.ID }), rarely("none")},
		{"class", "equity, property, or fund for a bond fund (OPCVM obligataire)",
			at(classes, func(x *line) *alm.IndexClass { return &x.Class }), required},
		{"index", "a name from the table `indices`",
			at(indexNames, func(x *line) *string { return &x.Index }), rarely("that of its class")},
		{"cost", "purchase cost", at(amounts, func(x *line) *float64 { return &x.Cost }), required},
		{"pdd", "write-down (provision pour dépréciation durable)",
			at(amounts, func(x *line) *float64 { return &x.PDD }), defaultsTo("0")},
		{"market", "market value", at(amounts, func(x *line) *float64 { return &x.Market }), required},
		{"income_yield", "dividends or rents, taken out of the total return",
			at(charges.usually(0, 0.12), func(x *line) *float64 { return &x.IncomeYield }), defaultsTo("0")},
	}, within(func(x *line) *risk.Security { return &x.Security }, securityColumns(anyLineKind, lineKinds)),
		within(func(x *line) *alm.FundTerms { return &x.FundTerms }, fundTermsColumns()),
		[]field[line]{{"pooled", "projected together with similar lines, as one with `duration` or `contents` always is",
			at(flags, func(x *line) *bool { return &x.Pooled }), rarely("0")}})
	t := layout[line]{name: indexLinesName, meaning: "Equity, property and investment funds.", mayBeEmpty: true, columns: columns}
	return unlessInventory(fundTable(t, func(f *alm.Fund) *[]line { return &f.IndexLines }, func(x *line) (field string, err error) {
		x.Kind, err = risk.ParseKind(holdingClasses[x.Class], string(x.Kind))
		return "kind", err
	}))
}

const lineKinds = "of equity: listed (type1), unlisted (type2), emerging, qualifying, infrastructure; of a fund: as for bonds"

// holdingClasses tell which kinds fit a line.
var holdingClasses = map[alm.IndexClass]risk.Class{
	alm.Equity: risk.Equity, alm.Property: risk.Property, alm.BondFund: risk.Debt, alm.CashSupport: risk.Cash,
}

func fundTermsColumns() []field[alm.FundTerms] {
	type fund = alm.FundTerms
	return []field[fund]{
		{"duration", "modified, of class fund: 0 to 30, and about 0.1 for a money-market fund",
			behind(terms.quoted(), func(f *fund) **float64 { return &f.Duration }), rarely("from `fund_maturity`")},
		{"spread_duration", "that of its spread charge",
			behind(terms.quoted(), func(f *fund) **float64 { return &f.SpreadDuration }), rarely("`duration`")},
		{"contents", "the portfolio that it holds, as column 1 of `tpt` or of a file of `look_through` names it",
			at(texts, func(f *fund) *string { return &f.Contents }), rarely("none")},
	}
}
