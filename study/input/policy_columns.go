package input

import (
	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
)

var (
	sexes = keywords("M, F or nothing", map[string]alm.Sex{
		"m": alm.Male, "male": alm.Male, "h": alm.Male, "homme": alm.Male, "f": alm.Female, "female": alm.Female, "femme": alm.Female,
		"M": alm.Male, "F": alm.Female, // as they are written
	})
	regions = keywords("europe, north_america, china, japan, other_developed or other_emerging", map[string]risk.Region{
		"europe": risk.Europe, "north_america": risk.NorthAmerica, "china": risk.China, "japan": risk.Japan,
		"other_developed": risk.OtherDeveloped, "other_emerging": risk.OtherEmerging,
	})
)

func idColumn[T any](id func(*T) *string) field[T] {
	return field[T]{"id", "a label", at(labels, id), rarely("none")}
}

func lifeColumns[T any](life func(*T) *alm.Life) []field[T] {
	age, birth := orDate("birth_date",
		field[alm.Life]{"age", "years", at(wholes.quoted(), func(l *alm.Life) *int { return &l.Age }), required})
	return within(life, []field[alm.Life]{
		age, birth,
		{"sex", "M or F", at(sexes, func(l *alm.Life) *alm.Sex { return &l.Sex }), rarely("either")},
		{"table", "name of the mortality table", at(texts, func(l *alm.Life) *string { return &l.Table }), rarely("the book's first")},
	})
}

func seniorityColumns[T any](seniority func(*T) *int) []field[T] {
	years, date := orDate("subscription_date",
		field[T]{"seniority", "years since subscription", at(wholeTerms, seniority), required})
	return []field[T]{years, date}
}

// orDate returns a column of whole years, and the column of dates that may replace it.
func orDate[T any](name string, years field[T]) (_, date field[T]) {
	date = field[T]{name, "gives `" + years.name + "`, in years completed at the valuation date",
		readOnly(Date, years.read), rarely("none")}
	date.elapsed = true
	years.standIn, years.meaning = name, years.meaning+"; or give `"+name+"`"
	return years, date
}

// premiumFields lead to the premiums of a product that holds savings.
type premiumFields struct {
	amount                       *float64
	years                        *int
	toUnits, loading, commission *float64
}

// premiumColumns are each 0 if not stated, as unstated says.
func premiumColumns[T any](of func(*T) premiumFields, unstated presence) []field[T] {
	costs := shares.usually(0, 0.1)
	return []field[T]{
		{"premium", "yearly premium per contract, if within the contract boundary",
			at(amounts, func(t *T) *float64 { return of(t).amount }), unstated},
		{"premium_years", "years for which it is paid", at(wholeTerms, func(t *T) *int { return of(t).years }), unstated},
		{"premium_uc", "share of it invested in units", at(shares, func(t *T) *float64 { return of(t).toUnits }), unstated},
		{"load_premium", "charge on premiums", at(costs, func(t *T) *float64 { return of(t).loading }), unstated},
		{"comm_premium", "commission on premiums", at(costs, func(t *T) *float64 { return of(t).commission }), unstated},
	}
}

// holderColumns say who holds a group of policies, and where.
func holderColumns[T any](nonRetail, groupPension func(*T) *bool, region func(*T) *risk.Region) []field[T] {
	return []field[T]{
		{"non_retail", "held by an institution, so the larger mass lapse of the ICS applies", at(flags, nonRetail), defaultsTo("0")},
		{"group_pension", "the management of a group pension fund, so the larger mass lapse of either regime applies",
			at(flags, groupPension), rarely("0")},
		{"region", "europe, north_america, china, japan, other_developed or other_emerging", at(regions, region), rarely("europe")},
	}
}

// accountColumns are those of any product that holds savings.
func accountColumns() []field[alm.Account] {
	type account = alm.Account
	guarantees := yearlyRates.usually(-0.02, 0.06)
	fee := field[account]{"fee_uc", "yearly fees inside the unit funds",
		at(shares.usually(0, 0.04), func(a *account) *float64 { return &a.UnitFee }), rarely("`rebate_uc`")}
	fee.follows = "rebate_uc"
	fee.derive = func(a *account) { a.UnitFee = min(max(a.UnitRebate, 0), 1) } // a rebate out of range is one fault
	return []field[account]{
		{"pm", "euro savings (provision mathématique)", at(amounts, func(a *account) *float64 { return &a.Euro }), required},
		{"uc", "unit-linked savings (unités de compte)", at(amounts, func(a *account) *float64 { return &a.Units }), defaultsTo("0")},
		{"tmg", "guaranteed rate (taux minimum garanti)", at(guarantees, func(a *account) *float64 { return &a.Guarantee }), required},
		{"tmg_gross", "the guarantee is before `load_euro`", at(flags, func(a *account) *bool { return &a.GrossGuarantee }), defaultsTo("0")},
		{"tmg_years", "years for which `tmg` holds; 0 for ever",
			at(wholeTerms, func(a *account) *int { return &a.GuaranteeYears }), rarely("0")},
		{"tmg_after", "the guarantee after those years",
			at(guarantees, func(a *account) *float64 { return &a.GuaranteeAfter }), rarely("0")},
		{"pb_rate", "contractual share of the financial yield", at(profitShares, func(a *account) *float64 { return &a.ProfitShare }), required},
		{"bonus", "offset from the fund's common rate", at(bonuses, func(a *account) *float64 { return &a.Bonus }), defaultsTo("0")},
		{"last_rate", "net rate served last year", at(yearlyRates, func(a *account) *float64 { return &a.LastRate }), required},
		{"load_euro", "yearly charge on euro savings (chargement sur encours)", at(charges, func(a *account) *float64 { return &a.EuroLoading }), required},
		{"load_uc", "yearly charge on units", at(charges, func(a *account) *float64 { return &a.UnitLoading }), defaultsTo("0")},
		fee,
		{"rebate_uc", "share of the units that the funds pass to the insurer each year, out of those fees (rétrocessions)",
			at(shares.usually(0, 0.03), func(a *account) *float64 { return &a.UnitRebate }), rarely("0")},
		{"exp_euro", "expenses (frais), as a share of euro savings", at(charges, func(a *account) *float64 { return &a.EuroExpense }), defaultsTo("0")},
		{"exp_uc", "expenses, as a share of units", at(charges, func(a *account) *float64 { return &a.UnitExpense }), defaultsTo("0")},
		{"unit_cost", "yearly expenses per contract, at today's prices", at(amounts, func(a *account) *float64 { return &a.ContractCost }), defaultsTo("0")},
		{"comm_euro", "commissions, as a share of euro savings", at(charges, func(a *account) *float64 { return &a.EuroCommission }), defaultsTo("0")},
		{"comm_uc", "commissions, as a share of units", at(charges, func(a *account) *float64 { return &a.UnitCommission }), defaultsTo("0")},
	}
}
