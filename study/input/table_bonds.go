package input

import (
	"math"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
)

const bondsName = "bonds"

var frequencies = wholes.where("1, 2, 4 or 12", isFrequency).offering("1", "2", "4", "12")

func isFrequency(n int) bool { return n == 1 || n == 2 || n == 4 || n == 12 }

func bondsTable() bookTable {
	type bond = alm.Bond
	maturity := through(times, func(b *bond) (float64, bool) { return b.Years(), true }, setYears)
	columns := slices.Concat([]field[bond]{
		{"id", "a label", at(labels, func(b *bond) *string { return &b.ID }), rarely("none")},
		{"nominal", "outstanding; of an indexed bond, indexed up to today",
			at(amounts, func(b *bond) *float64 { return &b.Nominal }), required},
		{"coupon", "annual rate; of a floater, the running one, margin included",
			at(yearlyRates.usually(-0.01, 0.15), func(b *bond) *float64 { return &b.Coupon }), required},
		{"maturity", "above 0", maturity, required},
		{"indexed", "on inflation", at(flags, func(b *bond) *bool { return &b.Indexed }), defaultsTo("0")},
		{"book", "book value, as an amount", at(amounts, func(b *bond) *float64 { return &b.Book }), required},
		{"market", "market value, as an amount", at(amounts, func(b *bond) *float64 { return &b.Market }), required},
	}, scheduleColumns(),
		within(func(b *bond) *risk.Security { return &b.Security }, securityColumns(kinds(risk.Debt), debtKinds)))
	t := layout[bond]{name: bondsName, mayBeEmpty: true, columns: columns,
		meaning: "Bonds and loans. Their flows fall at maturity, and at each period of their coupon before it."}
	return unlessInventory(fundTable(t, func(f *alm.Fund) *[]bond { return &f.Bonds }, nil))
}

// scheduleColumns set the flows of a bond that is not plain.
func scheduleColumns() []field[alm.Bond] {
	type bond = alm.Bond
	redemptions := keywords("bullet, linear or annuity", map[string]alm.Redemption{
		"bullet": alm.Bullet, "linear": alm.EqualPrincipal, "annuity": alm.EqualPayments,
	})
	rateType := through(keywords("fixed or floating", map[string]string{"fixed": "fixed", "floating": "floating"}),
		func(b *bond) (string, bool) { return "floating", b.Floating },
		func(b *bond, word string) { b.Floating = word == "floating" })
	calls := times.where("a time above 0, or an empty cell", func(years float64) bool { return years > 0 })
	return []field[bond]{
		{"accrued", "interest (coupon couru), added to both `book` and `market`",
			at(amounts, func(b *bond) *float64 { return &b.Accrued }), rarely("0: they include it")},
		{"frequency", "coupons a year: 1, 2, 4 or 12",
			at(frequencies, func(b *bond) *int { return &b.Frequency }), rarely("1")},
		{"redemption", "bullet, linear for equal principal, or annuity for equal payments",
			at(redemptions, func(b *bond) *alm.Redemption { return &b.Redemption }), rarely("bullet")},
		{"rate_type", "fixed or floating", rateType, rarely("fixed")},
		{"margin", "over the floating rate",
			at(yearlyRates.usually(-0.02, 0.1), func(b *bond) *float64 { return &b.Margin }), rarely("0")},
		{"call_date", "the issuer's next call, before maturity",
			at(calls, func(b *bond) *float64 { return &b.Call }), rarely("none")},
		{"call_price", "as a share of the nominal",
			at(between(0.1, 3).usually(0.8, 1.25), func(b *bond) *float64 { return &b.CallPrice }), rarely("1")},
	}
}

// setYears sets the Maturity of a bond if the time is whole, but for the rounding of a formula, and else its Term.
func setYears(b *alm.Bond, years float64) {
	const rounding = 1e-12 // relative
	b.Maturity, b.Term = 0, years
	if whole := math.Round(years); math.Abs(years-whole) <= rounding*math.Abs(whole) && math.Abs(whole) < 1e9 {
		b.Maturity, b.Term = int(whole), 0
	}
}
