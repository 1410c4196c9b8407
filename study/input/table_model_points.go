package input

import (
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

const modelPointsName = "model_points"

var (
	sexes = keywords("M, F or nothing", map[string]alm.Sex{
		"m": alm.Male, "male": alm.Male, "h": alm.Male, "homme": alm.Male, "f": alm.Female, "female": alm.Female, "femme": alm.Female,
	})
	regions = keywords("europe, north_america, china, japan, other_developed or other_emerging", map[string]risk.Region{
		"europe": risk.Europe, "north_america": risk.NorthAmerica, "china": risk.China, "japan": risk.Japan,
		"other_developed": risk.OtherDeveloped, "other_emerging": risk.OtherEmerging,
	})
)

func modelPointsTable() bookTable {
	type point = alm.ModelPoint
	columns := slices.Concat([]field[point]{
		idColumn(func(p *point) *string { return &p.ID }),
		{"count", "number of contracts", at(amounts, func(p *point) *float64 { return &p.Count }), required},
	}, lifeColumns(func(p *point) *alm.Life { return &p.Life }), []field[point]{
		{"seniority", "years since subscription", at(wholeTerms, func(p *point) *int { return &p.Seniority }), required},
		{"term", "year at whose end the contracts mature; 0 for none", at(wholeTerms, func(p *point) *int { return &p.Term }), defaultsTo("0")},
	}, within(func(p *point) *alm.Account { return &p.Account }, accountColumns()), []field[point]{
		{"penalty", "share of a surrender that the insurer keeps", at(shares.usually(0, 0.05), func(p *point) *float64 { return &p.Penalty }), defaultsTo("0")},
		{"premium", "yearly premium per contract, if within the contract boundary", at(amounts, func(p *point) *float64 { return &p.Premium }), defaultsTo("0")},
		{"premium_years", "years for which it is paid", at(wholeTerms, func(p *point) *int { return &p.PremiumYears }), defaultsTo("0")},
		{"premium_uc", "share of it invested in units", at(shares, func(p *point) *float64 { return &p.PremiumToUnits }), defaultsTo("0")},
		{"load_premium", "charge on premiums", at(shares.usually(0, 0.1), func(p *point) *float64 { return &p.PremiumLoading }), defaultsTo("0")},
		{"comm_premium", "commission on premiums", at(shares.usually(0, 0.1), func(p *point) *float64 { return &p.PremiumCommission }), defaultsTo("0")},
		{"floor_death", "least value of the units on death (garantie plancher)", at(amounts, func(p *point) *float64 { return &p.Floor.AtDeath }), rarely("none")},
		{"floor_term", "least value of the units at `term`", at(amounts, func(p *point) *float64 { return &p.Floor.AtTerm }), rarely("none")},
	}, holderColumns(func(p *point) *bool { return &p.NonRetail }, func(p *point) *bool { return &p.GroupPension },
		func(p *point) *risk.Region { return &p.Region }))
	t := fundTable(layout[point]{name: modelPointsName, optional: true, columns: columns,
		meaning: "Groups of similar savings contracts. Amounts are totals for the group unless said otherwise. A book with other policies may leave it out.",
	}, func(f *alm.Fund) *[]point { return &f.Savings }, nil)
	write := t.write
	t.write = func(b *study.Book) sheet {
		s := write(b)
		s.empty = s.empty && slices.ContainsFunc(b.ALM.Funds, hasPolicies) // else its header says that the book has none
		return s
	}
	return t
}

func hasPolicies(f alm.Fund) bool { return f.Groups() > 0 }

// checkPolicies tells a book that has run off from one whose policies were forgotten.
func (l *loader) checkPolicies() {
	switch {
	case len(l.faults) > 0:
	case slices.ContainsFunc(l.book.ALM.Funds, hasPolicies):
		if l.has(modelPointsName) && !slices.ContainsFunc(l.book.ALM.Funds, func(f alm.Fund) bool { return len(f.Savings) > 0 }) {
			l.warn("%s has a header and no row", l.fileName(modelPointsName))
		}
	case l.has(modelPointsName):
		l.warn("%s has no row, and the book has no other policy", l.fileName(modelPointsName))
	default:
		l.failMissing(modelPointsName, "a book needs this table or another of policies")
		l.unread[parametersName] = true // a PPB with no reserves would only be its echo
	}
}

func idColumn[T any](id func(*T) *string) field[T] {
	return field[T]{"id", "a label", at(labels, id), rarely("none")}
}

func lifeColumns[T any](life func(*T) *alm.Life) []field[T] {
	return within(life, []field[alm.Life]{
		{"age", "years", at(wholes.quoted(), func(l *alm.Life) *int { return &l.Age }), required},
		{"sex", "M or F", at(sexes, func(l *alm.Life) *alm.Sex { return &l.Sex }), rarely("either")},
		{"table", "name of the mortality table", at(texts, func(l *alm.Life) *string { return &l.Table }), rarely("the book's first")},
	})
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
	return []field[account]{
		{"pm", "euro savings (provision mathématique)", at(amounts, func(a *account) *float64 { return &a.Euro }), required},
		{"uc", "unit-linked savings (unités de compte)", at(amounts, func(a *account) *float64 { return &a.Units }), defaultsTo("0")},
		{"tmg", "guaranteed rate (taux minimum garanti)", at(yearlyRates.usually(-0.02, 0.06), func(a *account) *float64 { return &a.Guarantee }), required},
		{"tmg_gross", "the guarantee is before `load_euro`", at(flags, func(a *account) *bool { return &a.GrossGuarantee }), defaultsTo("0")},
		{"pb_rate", "contractual share of the financial yield", at(profitShares, func(a *account) *float64 { return &a.ProfitShare }), required},
		{"bonus", "offset from the fund's common rate", at(bonuses, func(a *account) *float64 { return &a.Bonus }), defaultsTo("0")},
		{"last_rate", "net rate served last year", at(yearlyRates, func(a *account) *float64 { return &a.LastRate }), required},
		{"load_euro", "yearly charge on euro savings (chargement sur encours)", at(charges, func(a *account) *float64 { return &a.EuroLoading }), required},
		{"load_uc", "yearly charge on units", at(charges, func(a *account) *float64 { return &a.UnitLoading }), defaultsTo("0")},
		{"exp_euro", "expenses (frais), as a share of euro savings", at(charges, func(a *account) *float64 { return &a.EuroExpense }), defaultsTo("0")},
		{"exp_uc", "expenses, as a share of units", at(charges, func(a *account) *float64 { return &a.UnitExpense }), defaultsTo("0")},
		{"unit_cost", "yearly expenses per contract, at today's prices", at(amounts, func(a *account) *float64 { return &a.ContractCost }), defaultsTo("0")},
		{"comm_euro", "commissions, as a share of euro savings", at(charges, func(a *account) *float64 { return &a.EuroCommission }), defaultsTo("0")},
		{"comm_uc", "commissions, as a share of units", at(charges, func(a *account) *float64 { return &a.UnitCommission }), defaultsTo("0")},
	}
}
