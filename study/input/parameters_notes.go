package input

import (
	"cmp"
	"slices"
	"sync"

	"github.com/solvency/solvency/internal/table"
)

// subjectFrom gives the subject of a parameter, and of those that follow it in [Parameters].
var subjectFrom = map[string]string{
	"plan_fixed_rules": "Studies",
	"format":           "General", "ufr": "Risk-free curve", "inflation_model": "Economic scenarios", "lapse_law": "Surrenders",
	"symmetric_adjustment": "Solvency II", "restricted_tier1": "Own funds", "transitional_base": "Transitional deduction",
	"va_spread": "2027 review", "ics_ltfr": "ICS",

	"cash": "Balance sheet", "fixed_expenses": "Expenses and levy", "ppb_1": "Balance sheet", "w_bond": "Investment",
	"target_0": "Rate served", "bank": "Cash at bank", "uc_equity": "Unit-linked assets", "fund_maturity": "Investment",
	"expected_spread": "Rate served", "ppb_release": "Profit sharing", "auto_gain": "Investment",
	"clause_at_once": "Profit sharing", "dynamic_uc": "Surrenders", "invest_expense": "Expenses and levy",
	"share_fin": "Profit sharing", "pdd_threshold": "Investment", "levy": "Expenses and levy",
	"target_rule": "Rate served", "allocation_rule": "Investment",
}

// A parameterNote is what a workbook says beside a parameter.
type parameterNote struct {
	subject, unit string
	table.Format
	rank int // of its subject, among those of the book or of a fund
}

// parameterNotes returns the note of each parameter, by name.
var parameterNotes = sync.OnceValue(func() map[string]parameterNote {
	notes := make(map[string]parameterNote)
	addNotes(notes, bookParameters())
	addNotes(notes, fundParameters())
	return notes
})

func addNotes[T any](notes map[string]parameterNote, parameters []field[T]) {
	units := map[Kind]string{Amount: "amount", Rate: "percent", Whole: "number", Flag: "1 or 0", Text: "text", Date: "date", Time: "years"}
	var subject string
	ranks := make(map[string]int)
	for _, p := range parameters {
		subject = cmp.Or(subjectFrom[p.name], subject)
		if _, seen := ranks[subject]; !seen {
			ranks[subject] = len(notes)
		}
		note := parameterNote{subject: subject, unit: cmp.Or(p.unit, units[p.kind]), Format: p.format(), rank: ranks[subject]}
		if p.kind == Text && note.Choices != nil {
			note.unit = "keyword"
		}
		notes[p.name] = note
	}
}

// noteColumns are those that a workbook adds to the parameters, for its reader.
func noteColumns() []field[setting] {
	unread := readOnly(Text, func(*setting, table.Cell) error { return nil })
	unit := readOnly(Text, func(s *setting, c table.Cell) error { s.unit = c.Text(); return nil })
	return []field[setting]{
		{"unit", "a reminder of the parameter's unit; another unit converts nothing, and draws a warning", unit, rarely("none")},
		{"subject", "a heading, which is not read", unread, rarely("none")},
		{"meaning", "a note, which is not read", unread, rarely("none")},
	}
}

// checkUnit warns of a unit that a user may take to convert the value.
func (r *parameterReader) checkUnit(line int, name, unit string) {
	if unit == "" {
		return
	}
	if own := parameterNotes()[name].unit; table.Key(unit) != table.Key(own) {
		r.warn("%s, row %d, unit: got %s, which converts nothing: the unit of %s is %q",
			r.fileName(parametersName), line, table.Quote(unit), name, own)
	}
}

// annotated returns the page of the parameters by fund and by subject, with their notes beside them.
func annotated(p table.Page) table.Page {
	notes, fundColumn := parameterNotes(), slices.Index(p.Header, "fund")
	var rows [][]string
	funds := []string{""}
	for row := range p.Rows {
		note := notes[row[0]]
		rows = append(rows, slices.Concat(row, []string{note.unit, note.subject, note.Help}))
		if fundColumn >= 0 && !slices.Contains(funds, row[fundColumn]) {
			funds = append(funds, row[fundColumn])
		}
	}
	group := func(row []string) [2]int {
		if fundColumn < 0 {
			return [2]int{0, notes[row[0]].rank}
		}
		return [2]int{slices.Index(funds, row[fundColumn]), notes[row[0]].rank}
	}
	slices.SortStableFunc(rows, func(a, b []string) int {
		x, y := group(a), group(b)
		return slices.Compare(x[:], y[:])
	})
	p.Rows = slices.Values(rows)
	p.Formats[0].Choices = names(Parameters())
	for _, c := range noteColumns() {
		p.Header, p.Formats = append(p.Header, c.name), append(p.Formats, c.format())
	}
	p.Formats[len(p.Formats)-1].Show = table.AsProse
	p.FormatOf = func(row []string) table.Format { return notes[row[0]].Format }
	var last [2]int
	var shaded bool // every other subject is
	p.Shaded = func(row []string) bool {
		if g := group(row); g != last {
			last, shaded = g, !shaded
		}
		return shaded
	}
	return p
}
