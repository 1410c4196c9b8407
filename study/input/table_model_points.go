package input

import (
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
)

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
		{"id", "a label", at(labels, func(p *point) *string { return &p.ID }), rarely("none")},
		{"count", "number of contracts", at(amounts, func(p *point) *float64 { return &p.Count }), required},
		{"age", "years", at(wholes, func(p *point) *int { return &p.Age }), required},
		{"sex", "M or F", at(sexes, func(p *point) *alm.Sex { return &p.Sex }), rarely("either")},
		{"seniority", "years since subscription", at(wholes, func(p *point) *int { return &p.Seniority }), required},
		{"term", "year at whose end the contracts mature; 0 for none", at(wholes, func(p *point) *int { return &p.Term }), defaultsTo("0")},
	}, within(func(p *point) *alm.Account { return &p.Account }, accountColumns()), []field[point]{
		{"penalty", "share of a surrender that the insurer keeps", at(rates, func(p *point) *float64 { return &p.Penalty }), defaultsTo("0")},
		{"premium", "yearly premium per contract, if within the contract boundary", at(amounts, func(p *point) *float64 { return &p.Premium }), defaultsTo("0")},
		{"premium_years", "years for which it is paid", at(wholes, func(p *point) *int { return &p.PremiumYears }), defaultsTo("0")},
		{"premium_uc", "share of it invested in units", at(rates, func(p *point) *float64 { return &p.PremiumToUnits }), defaultsTo("0")},
		{"load_premium", "charge on premiums", at(rates, func(p *point) *float64 { return &p.PremiumLoading }), defaultsTo("0")},
		{"comm_premium", "commission on premiums", at(rates, func(p *point) *float64 { return &p.PremiumCommission }), defaultsTo("0")},
		{"non_retail", "held by an institution, so the larger mass lapse applies", at(flags, func(p *point) *bool { return &p.NonRetail }), defaultsTo("0")},
		{"region", "europe, north_america, china, japan, other_developed or other_emerging", at(regions, func(p *point) *risk.Region { return &p.Region }), rarely("europe")},
	})
	t := layout[point]{name: "model_points", meaning: "Groups of similar savings contracts. Amounts are totals for the group unless said otherwise.", columns: columns}
	return fundTable(t, func(f *alm.Fund) *[]point { return &f.Savings }, nil)
}

// accountColumns are those of any product that holds savings.
func accountColumns() []field[alm.Account] {
	type account = alm.Account
	return []field[account]{
		{"pm", "euro savings (provision mathématique)", at(amounts, func(a *account) *float64 { return &a.Euro }), required},
		{"uc", "unit-linked savings (unités de compte)", at(amounts, func(a *account) *float64 { return &a.Units }), defaultsTo("0")},
		{"tmg", "guaranteed rate (taux minimum garanti)", at(rates, func(a *account) *float64 { return &a.Guarantee }), required},
		{"tmg_gross", "the guarantee is before `load_euro`", at(flags, func(a *account) *bool { return &a.GrossGuarantee }), defaultsTo("0")},
		{"pb_rate", "contractual share of the financial yield", at(rates, func(a *account) *float64 { return &a.ProfitShare }), required},
		{"bonus", "offset from the fund's common rate", at(rates, func(a *account) *float64 { return &a.Bonus }), defaultsTo("0")},
		{"last_rate", "net rate served last year", at(rates, func(a *account) *float64 { return &a.LastRate }), required},
		{"load_euro", "yearly charge on euro savings (chargement sur encours)", at(rates, func(a *account) *float64 { return &a.EuroLoading }), required},
		{"load_uc", "yearly charge on units", at(rates, func(a *account) *float64 { return &a.UnitLoading }), defaultsTo("0")},
		{"exp_euro", "expenses (frais), as a share of euro savings", at(rates, func(a *account) *float64 { return &a.EuroExpense }), defaultsTo("0")},
		{"exp_uc", "expenses, as a share of units", at(rates, func(a *account) *float64 { return &a.UnitExpense }), defaultsTo("0")},
		{"unit_cost", "yearly expenses per contract, at today's prices", at(amounts, func(a *account) *float64 { return &a.ContractCost }), defaultsTo("0")},
		{"comm_euro", "commissions, as a share of euro savings", at(rates, func(a *account) *float64 { return &a.EuroCommission }), defaultsTo("0")},
		{"comm_uc", "commissions, as a share of units", at(rates, func(a *account) *float64 { return &a.UnitCommission }), defaultsTo("0")},
	}
}
