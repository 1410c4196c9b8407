package input

import (
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
)

func termDeathTable() bookTable {
	type cover = alm.TermDeath
	columns := append(lifeColumns(func(c *cover) *alm.Life { return &c.Life }), []field[cover]{
		{"sum_insured", "due on death", at(amounts, func(c *cover) *float64 { return &c.SumInsured }), required},
		{"premium", "of the coming year", at(amounts, func(c *cover) *float64 { return &c.Premium }), required},
		{"exp_claims", "all expenses, as a share of benefits", at(claimsExpenses, func(c *cover) *float64 { return &c.ClaimsExpense }), defaultsTo("0")},
	}...)
	return coverTable("term_death", "Groups of one-year death covers (temporaire décès).", columns,
		func(c *cover) *alm.Cover { return &c.Cover }, func(f *alm.Fund) *[]cover { return &f.TermDeath })
}

func funeralTable() bookTable {
	type cover = alm.Funeral
	columns := append(lifeColumns(func(c *cover) *alm.Life { return &c.Life }), []field[cover]{
		{"sum_insured", "due on death, today", at(amounts, func(c *cover) *float64 { return &c.SumInsured }), required},
		{"revaluation", "its yearly growth", at(revaluations, func(c *cover) *float64 { return &c.Revaluation }), defaultsTo("0")},
		{"premium", "yearly, for life; 0 if paid up", at(amounts, func(c *cover) *float64 { return &c.Premium }), required},
		{"technical_rate", "of the statutory reserve, which a surrender pays", at(technicalRates, func(c *cover) *float64 { return &c.TechnicalRate }), defaultsTo("0")},
		{"lapse", "yearly surrender rate", at(shares.usually(0, 0.25), func(c *cover) *float64 { return &c.LapseRate }), defaultsTo("0")},
		{"exp_claims", "expenses, as a share of death benefits", at(claimsExpenses, func(c *cover) *float64 { return &c.ClaimsExpense }), defaultsTo("0")},
	}...)
	return coverTable("funeral", "Groups of whole-life funeral covers (obsèques).", columns,
		func(c *cover) *alm.Cover { return &c.Cover }, func(f *alm.Fund) *[]cover { return &f.Funeral })
}

func disabilityTable() bookTable {
	type cover = alm.Disability
	columns := []field[cover]{
		{"entry_age", "age at the onset: selects the row of `continuance`", at(wholes, func(c *cover) *int { return &c.EntryAge }), required},
		{"term", "most years of payment, from the onset", at(wholeTerms, func(c *cover) *int { return &c.Term }), required},
		{"annuity", "yearly amount of the claims in payment", at(amounts, func(c *cover) *float64 { return &c.Annuity }), required},
		{"elapsed", "years since their onset", at(wholeTerms, func(c *cover) *int { return &c.Elapsed }), defaultsTo("0")},
		{"revaluation", "their yearly growth", at(revaluations, func(c *cover) *float64 { return &c.Revaluation }), defaultsTo("0")},
		{"technical_rate", "of their statutory reserve", at(technicalRates, func(c *cover) *float64 { return &c.TechnicalRate }), defaultsTo("0")},
		{"premium", "of the coming year", at(amounts, func(c *cover) *float64 { return &c.Premium }), defaultsTo("0")},
		{"loss_ratio", "undiscounted cost of that year's claims, as a share of it", at(bounded(0, 5).usually(0.05, 2), func(c *cover) *float64 { return &c.LossRatio }), defaultsTo("0")},
		{"exp_premium", "administration and acquisition, as a share of it", at(shares.usually(0, 0.6), func(c *cover) *float64 { return &c.PremiumExpense }), defaultsTo("0")},
		{"capital_at_risk", "due if all the active lives became disabled", at(amounts, func(c *cover) *float64 { return &c.CapitalAtRisk }), defaultsTo("0")},
		{"exp_claims", "expenses, as a share of benefits", at(claimsExpenses, func(c *cover) *float64 { return &c.ClaimsExpense }), defaultsTo("0")},
	}
	return coverTable("disability", "Groups of disability covers (invalidité): claims in payment, next year's claims, or both.", columns,
		func(c *cover) *alm.Cover { return &c.Cover }, func(f *alm.Fund) *[]cover { return &f.Disability })
}

// coverTable puts the columns of every protection product round those of one.
func coverTable[T any](name, meaning string, own []field[T], part func(*T) *alm.Cover, slice func(*alm.Fund) *[]T) bookTable {
	columns := slices.Concat([]field[T]{idColumn(func(t *T) *string { return &part(t).ID })}, own, within(part, coverColumns()))
	return policyTable(name, meaning+" Amounts are totals for the group.", columns, slice)
}

func coverColumns() []field[alm.Cover] {
	type cover = alm.Cover
	return slices.Concat([]field[cover]{
		{"outstanding", "claims incurred and not yet paid (PSAP)", at(amounts, func(c *cover) *float64 { return &c.Outstanding }), defaultsTo("0")},
		{"other_costs", "other technical costs, paid in year 1", at(amounts, func(c *cover) *float64 { return &c.OtherCosts }), rarely("0")},
		{"ceded", "share of premiums and benefits that a quota share passes to the reinsurer", at(shares, func(c *cover) *float64 { return &c.Ceded }), defaultsTo("0")},
	}, within(func(c *cover) *risk.Security { return &c.Reinsurer }, reinsurerColumns()),
		holderColumns(func(c *cover) *bool { return &c.NonRetail }, func(c *cover) *bool { return &c.GroupPension },
			func(c *cover) *risk.Region { return &c.Region }))
}

// reinsurerColumns are those of any security that bear on a reinsurer. None is listed among
// the defaults, since a cover that is not ceded has no use for them.
func reinsurerColumns() []field[risk.Security] {
	meanings := map[string]string{
		"issuer": "the reinsurer", "rating": "its rating", "currency": "currency of what it owes", "supervised": "if it is unrated: as in `bonds`",
		"solvency_ratio": "its own, if it is unrated", "collateral": "amount that it has pledged, after haircuts", "collateral_apart": "as in `bonds`",
		"protector": "rating of that collateral, for the ICS", "state_protector": "a state issued that collateral", "cqs": "",
	}
	columns := counterpartyColumns(risk.Reinsurance, meanings)
	return append(columns, field[risk.Security]{"risk_mitigation", "what the treaty takes off the underwriting charge of this row",
		at(sizes, func(s *risk.Security) *float64 { return &s.RiskMitigation }), rarely("0, with a warning")})
}
