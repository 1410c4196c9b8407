package input

import (
	"iter"
	"slices"
	"strings"
	"sync"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

const parametersName = "parameters"

// A parameterOf is a parameter as stated for one fund, or with no fund: shared.
type parameterOf struct {
	name string
	fund int
}

// A setting is one row of the table.
type setting struct {
	name, fund string
	unit       string     // when read
	value      table.Cell // when read
	text       string     // to write
}

// bookParameters and fundParameters return lists that callers share, and must not change.
var bookParameters = sync.OnceValue(func() []field[study.Book] {
	type book = study.Book
	return slices.Concat(
		generalParameters(),
		within(func(b *book) *curve.Recipe { return &b.Curve }, curveParameters()),
		economyParameters(),
		within(func(b *book) *alm.Book { return &b.ALM }, lapseParameters()),
		within(func(b *book) *scr.Input { return &b.SCR }, solvencyParameters()),
		within(func(b *book) *study.Review { return &b.Review }, reviewParameters()),
		within(func(b *book) *study.ICSInput { return &b.ICS }, icsParameters()),
		within(func(b *book) *study.Studies { return &b.Studies }, studyParameters()),
	)
})

// fundParameters come in the order of reading: today's market weights need the cash.
var fundParameters = sync.OnceValue(func() []field[alm.Fund] {
	return slices.Concat(balanceParameters(), weightParameters(), fundSettings(),
		within(func(f *alm.Fund) *alm.Rules { return &f.Rules }, ruleParameters()), managementParameters())
})

func parametersLayout() layout[setting] {
	value := access[setting]{
		kind:  Varied,
		read:  func(s *setting, c table.Cell) error { s.value = c; return nil },
		write: func(s *setting) (string, bool) { return s.text, false },
	}
	t := layout[setting]{name: parametersName, meaning: "Single values, one a row.", columns: []field[setting]{
		{"name", "the parameter", at(texts, func(s *setting) *string { return &s.name }), required},
		{"value", "its value", value, presence{required: true, blankable: true}},
		{"fund", "the fund that it is for", at(texts, func(s *setting) *string { return &s.fund }), rarely("the first for an amount, and all for a rule")},
	}}
	t.columns = append(t.columns, noteColumns()...)
	t.isRow = isParameter
	return t
}

func parametersTable() bookTable {
	t := parametersLayout()
	return t.table(func(l *loader) {
		r := parameterReader{loader: l, values: make(map[parameterOf]table.Cell), known: Parameters()}
		for line, s := range t.rows(l) {
			r.enter(line, s)
		}
		r.applyAll()
	}, settingsOf)
}

// isParameter reports whether a row above the header states a parameter, and is not one of the
// usual lines of a heading. A year there draws a warning, as does any lone number.
func isParameter(s *setting) bool {
	name := table.Key(s.name)
	heading := name == "title" || name == "year" || name == "date" || name == "currency" && strings.EqualFold(s.value.Text(), "EUR")
	return !heading && slices.Contains(names(Parameters()), name)
}

func settingsOf(b *study.Book) iter.Seq[setting] {
	var rows []setting
	for _, p := range bookParameters() {
		rows = append(rows, setting{name: p.name, text: p.text(b)})
	}
	for i := range b.ALM.Funds {
		f := &b.ALM.Funds[i]
		for _, p := range fundParameters() {
			_, needless := replacement(p.name, &b.ALM, f)
			if !needless && (!replacedBySupports(p.name, f) || f.Rules.Units != alm.DefaultRules().Units) {
				rows = append(rows, setting{name: p.name, fund: fundLabel(b, i), text: p.text(f)})
			}
		}
	}
	return slices.Values(slices.DeleteFunc(rows, func(s setting) bool { return s.text == "" }))
}

// A parameterReader gathers the rows, then applies them in the order of their description.
type parameterReader struct {
	*loader
	known  []Field
	values map[parameterOf]table.Cell

	// incomplete is set if a row was lost, so that a parameter may only seem to be missing.
	incomplete bool
}

func (r *parameterReader) enter(line int, s *setting) {
	key := parameterOf{table.Key(s.name), shared}
	i := slices.IndexFunc(r.known, func(f Field) bool { return f.Name == key.name })
	if i < 0 {
		hint := "docs/inputs.md lists them"
		if nearest, slip := table.Nearest(s.name, names(r.known)); slip || len(key.name) > 3 && strings.Contains(nearest, key.name) {
			hint = "the nearest is " + nearest
		}
		r.fail(parametersName, line, "name", "unknown parameter %s: %s", table.Quote(s.name), hint)
		return
	}
	if s.value.Blank() {
		r.fail(parametersName, line, key.name, "the value is empty: give one, or remove the row")
		return
	}
	if s.fund != "" {
		if !r.known[i].ByFund {
			r.fail(parametersName, line, key.name, "got the fund %s, but this parameter is for the whole book", table.Quote(s.fund))
			return
		}
		var ok bool
		if key.fund, ok = r.fund(parametersName, line, s.fund); !ok {
			return
		}
	}
	if earlier, again := r.stated[key]; again {
		r.fail(parametersName, line, key.name, "it is also on row %d", earlier)
		return
	}
	r.checkUnit(line, key.name, s.unit)
	r.stated[key], r.values[key] = line, s.value
}

func (r *parameterReader) applyAll() {
	r.incomplete = r.unread[parametersName]
	for _, p := range bookParameters() {
		if !apply(r, &p, &r.book, parameterOf{p.name, shared}) && r.applies(p.name) {
			r.listDefault(p.name, p.presence, shared)
		}
	}
	r.settleYear()
	r.settleCurve()
	r.settleLapseLaw()
	r.settleExpectedRate()
	r.together("premiums_last_year", "premiums_year_before")

	own := names(describe(balanceParameters()))
	for i := range r.book.ALM.Funds {
		f := &r.book.ALM.Funds[i]
		var unstated []field[alm.Fund]
		for _, p := range fundParameters() {
			key := r.keyFor(p.name, i, i == 0 || !slices.Contains(own, p.name))
			if line, stated := r.stated[key]; r.byYear(p.name, i) {
				if stated && key.fund == i {
					r.failOnWeights(p.name, line)
				}
			} else if p.name == "cash" {
				r.settleCash(i, apply(r, &p, f, key), p.presence)
			} else if !apply(r, &p, f, key) && !replacedBySupports(p.name, f) {
				unstated = append(unstated, p)
			}
		}
		for _, p := range unstated {
			if choice, _ := replacement(p.name, &r.book.ALM, f); choice == "" {
				r.listDefault(p.name, p.presence, i)
			}
		}
		f.PPB = vintages(f)
	}
	r.refuseOverridden(own)
	r.settleRules()
	r.doubtReplaced()
	r.doubtUnitMix()
}

// refuseOverridden reports a row with no fund that holds for none, since each fund that
// would take it has a row of its own. amounts are those that only the first would take.
func (r *parameterReader) refuseOverridden(amounts []string) {
	for _, p := range fundParameters() {
		takers := len(r.book.ALM.Funds)
		if slices.Contains(amounts, p.name) {
			takers = 1
		}
		line, overridden := r.stated[parameterOf{p.name, shared}]
		first := r.stated[parameterOf{p.name, 0}]
		for i := range takers {
			_, stated := r.stated[parameterOf{p.name, i}]
			overridden = overridden && (stated || r.byYear(p.name, i))
		}
		switch {
		case !overridden:
		case r.byYear(p.name, 0):
			r.failOnWeights(p.name, line)
		case takers > 1:
			r.fail(parametersName, line, p.name, "it would have no effect, since every fund has its own: change those, or remove this row")
		case first > 0:
			r.fail(parametersName, max(line, first), p.name, "it is also on row %d", min(line, first))
		}
	}
}

func (r *parameterReader) failOnWeights(name string, line int) {
	r.fail(parametersName, line, name, "%s also gives this fund's weights: keep one of the two", r.fileName(allocationName))
}

// keyFor returns the row that holds for a fund: its own or, if it inherits, the one with no fund.
func (r *parameterReader) keyFor(name string, fund int, inherits bool) parameterOf {
	own := parameterOf{name, fund}
	if _, stated := r.stated[own]; stated || !inherits {
		return own
	}
	return parameterOf{name, shared}
}

// apply sets a parameter or its default, and reports whether it was stated.
func apply[T any](r *parameterReader, p *field[T], item *T, key parameterOf) bool {
	p.setDefault(item)
	line, stated := r.stated[key]
	switch {
	case stated && line > 0:
		err := p.read(item, r.values[key])
		if s, ok := err.(suspicion); ok {
			r.warnOf(parametersName, p.name, suspectRows{1, line, s})
		} else if err != nil {
			r.fail(parametersName, line, p.name, "%v", err)
			r.stated[key] = 0 // reported once, whatever the funds and the later checks
		}
	case !stated && p.required && !r.incomplete:
		r.fail(parametersName, 0, p.name, "the parameter is missing: %s", p.meaning)
	}
	return stated
}

// applies reports whether the default of a parameter has any effect on this book.
func (r *parameterReader) applies(name string) bool {
	c := r.book.Curve
	switch name {
	case "cra":
		return c.Kind == curve.Swaps || c.Kind == curve.Zeros
	case "llp":
		return c.UFR != 0 && c.Kind != ""
	}
	_, lawChosen := r.stated[parameterOf{"lapse_law", shared}]
	return !lawChosen || !slices.Contains(corridorKnots, name)
}

func (r *parameterReader) listDefault(name string, p presence, fund int) {
	if funds := r.book.ALM.Funds; fund != shared && len(funds) > 1 {
		name += " of " + funds[fund].Name
	}
	if !p.unlisted && !p.required {
		r.assume("%s: %s", name, p.taken())
	}
}

// together asks for all of some parameters, or none.
func (r *parameterReader) together(group ...string) {
	first := slices.IndexFunc(group, r.given)
	for _, name := range group {
		if first >= 0 && !r.given(name) && !r.incomplete {
			r.fail(parametersName, 0, name, "the parameter is missing: it goes with %s", group[first])
		}
	}
}

// byYear reports whether a parameter is a weight that the table allocation gives for the fund.
func (l *loader) byYear(name string, fund int) bool {
	return strings.HasPrefix(name, "w_") && l.lines[tableOf{allocationName, fund}] != nil
}

// parameterPlace returns the table and the line that a faulty parameter came from.
func (l *loader) parameterPlace(e *alm.FieldError) (name string, line int) {
	if l.byYear(e.Field, e.Fund) { // alm names the table only if it has several years
		return allocationName, l.line(allocationName, e.Fund, 0)
	}
	if line, ok := l.stated[parameterOf{e.Field, e.Fund}]; ok {
		return parametersName, line
	}
	return parametersName, l.stated[parameterOf{e.Field, shared}]
}
