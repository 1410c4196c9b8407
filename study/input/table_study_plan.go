package input

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

const planName, newBusinessName = "plan", "new_business"

func studyParameters() []field[study.Studies] {
	type studies = study.Studies
	windows := access[studies]{kind: Text, read: func(s *studies, c table.Cell) error {
		for _, word := range listIn(c.Text()) {
			n, err := strconv.Atoi(word)
			if err != nil || n < 2 || n > 120 {
				return c.Want("numbers of months from 2 to 120, as in 6; 12")
			}
			s.Windows = append(s.Windows, n)
		}
		return nil
	}, write: func(s *studies) (string, bool) {
		return strings.ReplaceAll(strings.Trim(fmt.Sprint(s.Windows), "[]"), " ", "; "), len(s.Windows) == 0
	}}
	return []field[studies]{
		{"plan_fixed_rules", "a forecast keeps today's Solvency II past 29 January 2027, in place of the rules then in force",
			at(flags, func(s *studies) *bool { return &s.FixedRules }), rarely("0")},
		{"levers_floor", "the ratio that `solvency levers` seeks to hold at each year end",
			at(solvencyRatios, func(s *studies) *float64 { return &s.Floor }), rarely("150%")},
		{"transfers_tipping_point", "`solvency transfers` also seeks the multiple of surrenders that takes the ratio to 100%, which is slow",
			at(flags, func(s *studies) *bool { return &s.TippingPoint }), rarely("0")},
		{"history_windows", "months over which `solvency history` averages the curves; put a semicolon between several", windows, rarely("6")},
	}
}

// listIn returns the items of a cell that has semicolons between them.
func listIn(text string) (items []string) {
	for item := range strings.SplitSeq(text, ";") {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

func planTable() bookTable {
	type year = study.PlanYear
	type row = step[year]
	none, standard := rarely("0"), func(choice string) presence { return rarely("the standard plan's: " + choice) }
	move := func(c codec[float64], place func(*year) *float64) access[year] { return at(c, place).evenZero() }
	t := layout[row]{name: planName, optional: true, ofStudy: true,
		meaning: "For `solvency forecast` and `solvency levers`: one row for each year. " +
			"A shock is a figure in the row of its year. Moves of rates, spreads and surrender rates stay in place afterwards.",
		columns: append([]field[row]{stepColumn[year]("year", "1, 2, and so on, up to 100")}, within(func(r *row) *year { return &r.value }, []field[year]{
			{"swaps", "the year's move of every quote of the curve", move(rateMoves, func(y *year) *float64 { return &y.Swaps }), none},
			{"spreads", "the year's move of credit spreads, as in `sensitivities`", move(rateMoves, func(y *year) *float64 { return &y.Spreads }), none},
			{"equity", "total return", behind(valueMoves, func(y *year) **float64 { return &y.Equity }), standard("the one-year rate plus 4%")},
			{"property", "total return", behind(valueMoves, func(y *year) **float64 { return &y.Property }), standard("the one-year rate plus 2.5%")},
			{"inflation", "of the year", behind(between(-0.25, 0.25).usually(-0.02, 0.12), func(y *year) **float64 { return &y.Inflation }),
				standard("as the book expects")},
			{"lapses", "the year's move of the structural surrender rates, as a share of today's",
				move(lapseMoves, func(y *year) *float64 { return &y.Lapses }), none},
			{"mass_lapse", "a further share of the savings contracts that surrender in that year alone",
				move(between(0, 1).usually(0, 0.7), func(y *year) *float64 { return &y.MassLapse }), none},
			{"volume", "premiums of new business, as a share of today's savings in its fund",
				behind(between(0, 1).usually(0, 1), func(y *year) **float64 { return &y.Volume }), standard("what keeps those savings level")},
			{"payout", "share of the year's profit that is paid as a dividend",
				behind(between(0, 1).usually(0, 1), func(y *year) **float64 { return &y.Payout }), standard("100%")},
		})...)}
	return t.table(func(l *loader) {
		l.book.Studies.Plan = series(l, t.name, "year", shared, 1, collectSteps(t.rows(l)))
	}, func(b *study.Book) iter.Seq[row] {
		var rows []row
		for i, y := range b.Studies.Plan {
			rows = append(rows, row{at: i + 1, value: y})
		}
		return slices.Values(rows)
	})
}

// oneRow reads a table that has a single row.
func oneRow[T any](l *loader, t layout[T]) (row *T) {
	for line, r := range t.rows(l) {
		if row != nil {
			l.fail(t.name, line, "", "got a second row, want one only")
			break
		}
		row = new(*r)
		l.note(t.name, shared, line)
	}
	return row
}

func rowIfAny[T any](row *T) iter.Seq[T] {
	return func(yield func(T) bool) { _ = row != nil && yield(*row) }
}

func newBusinessTable() bookTable {
	type row = study.NewBusiness
	parts := between(0, 1).usually(0, 1)
	columns := []field[row]{
		{"fund", "the fund that writes it", at(texts, func(r *row) *string { return &r.Fund }), rarely("the first")},
		{"uc_share", "share of the premiums that goes to units", at(parts, func(r *row) *float64 { return &r.UnitShare }).evenZero(), rarely("0")},
		{"gross_share", "share of the contracts whose guarantee is before `load_euro`",
			at(parts, func(r *row) *float64 { return &r.GrossShare }).evenZero(), rarely("0")},
		{"contract_size", "premium of one contract", at(sizes, func(r *row) *float64 { return &r.ContractSize }), rarely("the fund's mean today")},
	}
	setByPlan := []string{"id", "count", "birth_date", "seniority", "subscription_date", "pm", "uc", "tmg_gross",
		"floor_death", "floor_term", tariffColumn}
	for _, c := range within(func(r *row) *alm.ModelPoint { return &r.Terms }, modelPointsLayout().columns) {
		if slices.Contains(setByPlan, c.name) {
			continue
		}
		if c.meaning, c.standIn = "as in `model_points`", ""; !c.required {
			c.presence = rarely(c.taken()) // no closing assumes it
		}
		columns = append(columns, c)
	}
	t := layout[row]{name: newBusinessName, optional: true, ofStudy: true, columns: columns,
		meaning: "One row: the savings contracts that a plan writes at each year end (affaires nouvelles). " +
			"Without it they take the mean terms of the book's recent savings, and a guarantee of 0%."}
	return t.table(func(l *loader) {
		n := oneRow(l, t)
		if l.book.Studies.NewBusiness = n; n != nil {
			n.Fund = l.fundName(t.name, l.line(t.name, shared, 0), n.Fund)
			if n.Terms.UnitFee == 0 {
				n.Terms.UnitFee = n.Terms.UnitRebate
			}
		}
	}, func(b *study.Book) iter.Seq[row] { return rowIfAny(b.Studies.NewBusiness) })
}

// fundName returns the name of a fund as the book spells it. A blank stays.
func (l *loader) fundName(tableName string, line int, name string) string {
	if i, ok := l.fund(tableName, line, name); ok && name != "" {
		return l.book.ALM.Funds[i].Name
	}
	return name
}

// validateStudies has package alm check the new contracts and a canton's rules, on a fund that holds nothing else.
// What depends on the plan is checked when a study starts, so that it stops no closing.
func (l *loader) validateStudies() {
	if len(l.faults) > 0 {
		return
	}
	try := func(name string, f alm.Fund) {
		b := l.book.ALM
		b.Funds = []alm.Fund{f}
		for _, e := range fieldErrors(b.Validate()) {
			l.report(name, l.line(name, shared, 0), e.Field, e.Problem)
		}
	}
	if n := l.book.Studies.NewBusiness; n != nil {
		point := n.Terms
		point.Count, point.Euro = 1, 1
		try(newBusinessName, alm.Fund{Savings: []alm.ModelPoint{point}, Rules: alm.DefaultRules()})
		if point.Age == 0 {
			l.report(newBusinessName, l.line(newBusinessName, shared, 0), "age", "got 0, want the savers' age at entry")
		}
	}
	if c := l.book.Studies.Canton; c != nil && c.Canton.Rules != nil {
		try(cantonName, alm.Fund{Rules: *c.Canton.Rules})
	}
}
