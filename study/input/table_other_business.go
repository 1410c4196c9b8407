package input

import (
	"cmp"
	"iter"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

const otherBusinessName, otherFlowsName = "other_business", "other_flows"

func otherBusinessTable() bookTable {
	type row = alm.OtherBusiness
	common := coverColumns()
	for k := range common {
		if common[k].name == "outstanding" { // its flows may hold them
			common[k].presence = rarely("0")
		}
	}
	columns := append([]field[row]{
		{"id", "what `other_flows` calls it", at(labels, func(r *row) *string { return &r.ID }), required},
		{"reserve", "statutory, gross of reinsurance", at(amounts, func(r *row) *float64 { return &r.Reserve }), required},
	}, within(func(r *row) *alm.Cover { return &r.Cover }, common)...)
	return policyTable(otherBusinessName, "Groups of policies known only by their cash flows, which `other_flows` gives.",
		columns, func(f *alm.Fund) *[]row { return &f.OtherBusiness })
}

// flowShocks name the versions of the flows, in the order of [flowVersions]. The first is the central one.
var flowShocks = [...]string{"", "mortality", "longevity", "life_catastrophe", "lapse_up", "lapse_down", "lapse_mass"}

func flowVersions(o *alm.OtherBusiness) [len(flowShocks)]*[]alm.CashFlow {
	return [...]*[]alm.CashFlow{&o.Central, &o.Mortality, &o.Longevity, &o.Catastrophe, &o.LapseUp, &o.LapseDown, &o.MassLapse}
}

type flowRow struct {
	id, fund string
	year     int
	shock    string
	alm.CashFlow
}

func otherFlowsTable() bookTable {
	type row = flowRow
	const shockWords = "mortality, longevity, life_catastrophe, lapse_up, lapse_down or lapse_mass"
	shocks := map[string]string{"central": ""}
	for _, name := range flowShocks[1:] {
		shocks[name] = name
	}
	years := wholeTerms.where("0 to 150, in years from the valuation date", func(n int) bool { return n >= 0 && n <= 150 })
	t := layout[row]{name: otherFlowsName, optional: true,
		meaning: "The flows of `other_business`, gross of reinsurance and in the money of their year. A missing year is 0. " +
			"A shock has a whole version of the flows, and one with no row changes nothing.",
		columns: []field[row]{
			{"id", "a row of `other_business`", at(texts, func(r *row) *string { return &r.id }), required},
			{"year", "from 1; 0 for what is due today", at(years, func(r *row) *int { return &r.year }), required},
			{"shock", "Solvency II's " + shockWords + " (40%)",
				at(keywords("nothing for the central flows, "+shockWords, shocks), func(r *row) *string { return &r.shock }),
				rarely("central")},
			{"benefits", "paid to policyholders", at(sizes, func(r *row) *float64 { return &r.Benefits }), defaultsTo("0")},
			{"premiums", "received", at(sizes, func(r *row) *float64 { return &r.Premiums }), defaultsTo("0")},
			{"expenses", "commissions included", at(sizes, func(r *row) *float64 { return &r.Expenses }), defaultsTo("0")},
			{"fund", "needed only if several funds have that `id`",
				at(texts, func(r *row) *string { return &r.fund }), rarely("the one that has it")},
		}}
	return t.table(func(l *loader) {
		t := t
		t.optional = !slices.ContainsFunc(l.book.ALM.Funds, func(f alm.Fund) bool { return len(f.OtherBusiness) > 0 })
		l.readFlows(t.rows(l))
	}, flowRowsOf)
}

// A businessAt is the position of a row of other business.
type businessAt struct{ fund, row int }

// businessByID also returns the rows whose id is that of an earlier one in their fund.
func businessByID(b *alm.Book) (byID map[string][]businessAt, repeated [][2]businessAt) {
	byID = make(map[string][]businessAt)
	for fund, f := range b.Funds {
		for row := range f.OtherBusiness {
			id, at := f.OtherBusiness[row].ID, businessAt{fund, row}
			if n := len(byID[id]); n > 0 && byID[id][n-1].fund == fund {
				repeated = append(repeated, [2]businessAt{byID[id][n-1], at})
			} else {
				byID[id] = append(byID[id], at)
			}
		}
	}
	return byID, repeated
}

func (l *loader) readFlows(rows iter.Seq2[int, *flowRow]) {
	byID, repeated := businessByID(&l.book.ALM)
	line := func(at businessAt) int { return l.line(otherBusinessName, at.fund, at.row) }
	for _, pair := range repeated {
		id := l.book.ALM.Funds[pair[0].fund].OtherBusiness[pair[0].row].ID
		l.fail(otherBusinessName, line(pair[1]), "id", "%s is also on row %d, and its flows need a name of their own",
			table.Quote(id), line(pair[0]))
	}
	lines := make(map[*[]alm.CashFlow][]int) // by version, then year
	for line, r := range rows {
		o := l.businessOf(line, r, byID[r.id])
		if o == nil {
			continue
		}
		flows := flowVersions(o)[slices.Index(flowShocks[:], r.shock)]
		if more := r.year + 1 - len(*flows); more > 0 {
			*flows = append(*flows, make([]alm.CashFlow, more)...)
			lines[flows] = append(lines[flows], make([]int, more)...)
		}
		if earlier := lines[flows][r.year]; earlier > 0 {
			l.fail(otherFlowsName, line, "year", "year %d of the %s flows of %s is also on row %d",
				r.year, cmp.Or(r.shock, "central"), table.Quote(r.id), earlier)
			continue
		}
		(*flows)[r.year], lines[flows][r.year] = r.CashFlow, line
	}
}

// businessOf returns the business of a flow, among those that have its id. If there is none, it records the fault.
func (l *loader) businessOf(line int, r *flowRow, holders []businessAt) *alm.OtherBusiness {
	funds := l.book.ALM.Funds
	i := len(holders) - 1
	if r.fund != "" {
		fund, known := l.fund(otherFlowsName, line, r.fund)
		if !known {
			return nil
		}
		i = slices.IndexFunc(holders, func(at businessAt) bool { return at.fund == fund })
	}
	switch {
	case r.fund == "" && len(holders) > 1:
		l.fail(otherFlowsName, line, "fund", "several funds have %s: name one", table.Quote(r.id))
	case i >= 0:
		return &funds[holders[i].fund].OtherBusiness[holders[i].row]
	case l.unread[otherBusinessName]:
	case len(holders) > 0:
		l.fail(otherFlowsName, line, "fund", "got %s, but %s is in the fund %s",
			table.Quote(r.fund), table.Quote(r.id), funds[holders[0].fund].Name)
	default:
		var known []string
		for _, f := range funds {
			for k := range f.OtherBusiness {
				known = append(known, f.OtherBusiness[k].ID)
			}
		}
		l.fail(otherFlowsName, line, "id", "got %s, want an id of %s%s",
			table.Quote(r.id), l.fileName(otherBusinessName), nearestOf(r.id, known))
	}
	return nil
}

func flowRowsOf(b *study.Book) iter.Seq[flowRow] {
	byID, _ := businessByID(&b.ALM)
	var rows []flowRow
	for i, o := range ofFunds(func(f *alm.Fund) *[]alm.OtherBusiness { return &f.OtherBusiness })(b) {
		fund := ""
		if len(byID[o.ID]) > 1 {
			fund = fundLabel(b, i)
		}
		for k, flows := range flowVersions(&o) {
			for year, flow := range *flows {
				if flow != (alm.CashFlow{}) || year == len(*flows)-1 {
					rows = append(rows, flowRow{o.ID, fund, year, flowShocks[k], flow})
				}
			}
		}
	}
	return slices.Values(rows)
}
