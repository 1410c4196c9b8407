package input

import (
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

const modelPointsName = "model_points"

func modelPointsLayout() layout[alm.ModelPoint] {
	type point = alm.ModelPoint
	switches := shares.usually(0, 0.2)
	columns := slices.Concat([]field[point]{
		idColumn(func(p *point) *string { return &p.ID }),
		{"count", "number of contracts", at(amounts, func(p *point) *float64 { return &p.Count }), required},
	}, lifeColumns(func(p *point) *alm.Life { return &p.Life }),
		seniorityColumns(func(p *point) *int { return &p.Seniority }), []field[point]{
			{"term", "year at whose end the contracts mature; 0 for none", at(wholeTerms, func(p *point) *int { return &p.Term }), defaultsTo("0")},
		}, within(func(p *point) *alm.Account { return &p.Account }, accountColumns()), []field[point]{
			{"penalty", "share of a surrender that the insurer keeps", at(shares.usually(0, 0.05), func(p *point) *float64 { return &p.Penalty }), defaultsTo("0")},
			{"lapse_table", "name of its table in `lapse`",
				at(texts, func(p *point) *string { return &p.LapseTable }), rarely("the first")},
			{"switch_uc", "yearly share of euro savings moved to units (arbitrages)",
				at(switches, func(p *point) *float64 { return &p.SwitchToUnits }), rarely("0")},
			{"switch_euro", "yearly share of units moved to euro savings",
				at(switches, func(p *point) *float64 { return &p.SwitchToEuro }), rarely("0")},
			{"switch_dynamic", "share of the dynamic surrender rate that is added to `switch_uc`",
				at(shares, func(p *point) *float64 { return &p.DynamicSwitch }), rarely("0")},
		}, premiumColumns(func(p *point) premiumFields {
			return premiumFields{&p.Premium, &p.PremiumYears, &p.PremiumToUnits, &p.PremiumLoading, &p.PremiumCommission}
		}, defaultsTo("0")), []field[point]{
			{"floor_death", "least value of the units on death (garantie plancher)", at(amounts, func(p *point) *float64 { return &p.Floor.AtDeath }), rarely("none")},
			{"floor_term", "least value of the units at `term`", at(amounts, func(p *point) *float64 { return &p.Floor.AtTerm }), rarely("none")},
		}, holderColumns(func(p *point) *bool { return &p.NonRetail }, func(p *point) *bool { return &p.GroupPension },
			func(p *point) *risk.Region { return &p.Region }))
	return policyLayout(modelPointsName, "Savings contracts, one by one or in groups of similar ones. Amounts are totals "+
		"for the group unless said otherwise. A book with other policies may leave it out.", columns)
}

func modelPointsTable() bookTable {
	t := fundTable(modelPointsLayout(), func(f *alm.Fund) *[]alm.ModelPoint { return &f.Savings }, nil)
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
