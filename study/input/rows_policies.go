package input

import (
	"fmt"
	"slices"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
)

// policyTables are in the order of reading.
func policyTables() []bookTable {
	return []bookTable{modelPointsTable(), retirementTable(), annuitiesTable(), termDeathTable(), funeralTable(),
		disabilityTable(), otherBusinessTable()}
}

// policyLayout returns the layout of a table of policies, whose rows may name a tariff.
func policyLayout[T any](name, meaning string, columns []field[T]) layout[T] {
	named := field[T]{tariffColumn, "the row of `tariffs` that supplies what this one leaves out",
		readOnly(Text, func(*T, table.Cell) error { return nil }), rarely("none")}
	return layout[T]{name: name, meaning: meaning, optional: true, ofPolicies: true, columns: append(columns, named)}
}

func policyTable[T any](name, meaning string, columns []field[T], slice func(*alm.Fund) *[]T) bookTable {
	return fundTable(policyLayout(name, meaning, columns), slice, nil)
}

// A columnSet has a bit for each column of a table of policies.
type columnSet uint64

func (s columnSet) has(k int) bool { return k >= 0 && s&(1<<k) != 0 }

// A formKey is the tariff that a policy names, as it spells it, and the cells that it fills.
type formKey struct {
	tariff string
	own    columnSet
}

// A form is what the rows of one key share. It is worked out on the first of them.
type form[T any] struct {
	start   T         // the defaults, and what the tariff supplies
	own     []int     // the columns to read from each row
	empty   []int     // those that each row should have filled
	derived []int     // those that follow from another
	stated  columnSet // by the row or its tariff
	origins *cellOrigins
	faulty  bool // and reported
	rows    int
}

// A policyScanner reads the rows of a table of policies. These may leave columns to their tariff,
// and give a date for an age or a seniority.
type policyScanner[T any] struct {
	*scanner[T]
	tariffAt  int   // the column that names it
	otherForm []int // by column: the one that states the same thing, or -1
	forms     map[formKey]*form[T]
	origins   []*cellOrigins // by line

	suspectTariffs []suspectRows // by column
}

func newPolicyScanner[T any](s *scanner[T]) *policyScanner[T] {
	p := &policyScanner[T]{scanner: s, tariffAt: s.column(tariffColumn), forms: make(map[formKey]*form[T]),
		otherForm: slices.Repeat([]int{-1}, len(s.columns)), suspectTariffs: make([]suspectRows, len(s.columns))}
	for k, c := range s.columns {
		if j := s.column(c.standIn); j >= 0 {
			p.otherForm[k], p.otherForm[j] = j, k
		}
	}
	return p
}

// readRow reports whether the current row is sound.
func (p *policyScanner[T]) readRow(item *T) bool {
	key := formKey{tariff: p.cells[p.tariffAt].Raw()}
	for _, k := range p.present {
		if !p.cells[k].Blank() {
			key.own |= 1 << k
		}
	}
	f := p.forms[key]
	if f == nil {
		key.tariff = strings.Clone(key.tariff)
		f = p.newForm(key.own)
		p.forms[key] = f
	}
	f.rows++
	p.noteOrigins(f.origins)
	*item = f.start
	sound := !f.faulty && len(f.empty) == 0
	for _, k := range f.empty {
		p.fail(k, "%s", p.whyMissing(k))
	}
	for _, k := range f.own {
		sound = p.readCell(item, k) && sound
	}
	for _, k := range f.derived {
		p.columns[k].derive(item)
	}
	return sound
}

func (p *policyScanner[T]) noteOrigins(o *cellOrigins) {
	if o == nil {
		return
	}
	line := p.rows.Line()
	if line >= len(p.origins) {
		p.origins = append(p.origins, make([]*cellOrigins, max(2*line, p.l.length+1)-len(p.origins))...)
		p.l.origins[p.name] = p.origins
	}
	p.origins[line] = o
}

// newForm works out the form of the current row, and reports its faults.
func (p *policyScanner[T]) newForm(own columnSet) *form[T] {
	f := &form[T]{start: p.blank, stated: own}
	var t *tariff
	if own.has(p.tariffAt) {
		if t = p.l.tariffNamed(p.name, p.rows.Line(), p.cells[p.tariffAt].Text()); t == nil {
			p.stopped, f.faulty = !p.l.has(tariffsName), true
			return f
		}
	}
	for k, c := range p.columns {
		if own.has(k) && k != p.tariffAt {
			f.own = append(f.own, k)
		}
		if t.gives(c.name) && !own.has(p.otherForm[k]) {
			f.stated |= 1 << k
		}
	}
	f.origins = p.originsOf(t, own, f.stated)
	p.noteOrigins(f.origins)
	for k, c := range p.columns {
		switch other := f.stated.has(p.otherForm[k]); {
		case f.stated.has(k) && other && c.elapsed:
			p.fail(k, "the row also gives %s: keep one of the two", p.columns[p.otherForm[k]].name)
			f.faulty = true
		case f.stated.has(k) && !own.has(k):
			f.faulty = !p.supply(&f.start, k, t) || f.faulty
		case f.stated.has(k) || other:
		case c.required && t == nil:
			f.empty = append(f.empty, k)
		case c.required:
			p.fail(k, "neither the row nor its tariff %s gives a value", table.Quote(t.name))
			f.faulty = true
		case f.stated.has(p.column(c.follows)):
			f.derived = append(f.derived, k)
		}
	}
	if t != nil {
		t.namedIn(p.name)
	}
	return f
}

// supply reads column k from a tariff, and reports whether it is sound.
func (p *policyScanner[T]) supply(item *T, k int, t *tariff) bool {
	name := p.columns[k].name
	err := p.parse(item, k, t.cells[name])
	reason, suspect := err.(suspicion)
	if suspect && !slices.Contains(t.suspected, name) {
		t.suspected = append(t.suspected, name)
		p.suspectTariffs[k].add(t.line, reason)
	} else if !suspect && err != nil {
		p.refuse(k, err)
	}
	p.given[k] = true
	return err == nil || suspect
}

// originsOf returns nil for a row whose values are all in their own columns.
func (p *policyScanner[T]) originsOf(t *tariff, own, stated columnSet) *cellOrigins {
	o := &cellOrigins{tariff: t}
	for k, c := range p.columns {
		if stated.has(k) && !own.has(k) {
			o.supplied = append(o.supplied, c.name)
		}
		if j := p.otherForm[k]; c.elapsed && stated.has(k) && !stated.has(j) {
			o.dates = append(o.dates, [2]string{p.columns[j].name, c.name})
		}
	}
	if len(o.supplied)+len(o.dates) == 0 {
		return nil
	}
	return o
}

// whyMissing is for a required column of a row that names no tariff.
func (p *policyScanner[T]) whyMissing(k int) string {
	switch j := p.otherForm[k]; {
	case j >= 0 && p.rows.Has(j):
		return fmt.Sprintf("the row has no value, here or in %s", p.columns[j].name)
	case !p.rows.Has(k):
		return "the table has no such column, and the row names no tariff"
	}
	return emptyCell
}

func (p *policyScanner[T]) finish() {
	derived := make([]int, len(p.columns))
	for _, f := range p.forms {
		for k := range p.columns {
			if !f.stated.has(k) {
				p.blanks[k] += f.rows
			}
		}
		for _, k := range f.derived {
			derived[k] += f.rows
		}
	}
	p.listDefaults()
	for k, c := range p.columns {
		p.l.warnOf(tariffsName, c.name, p.suspectTariffs[k])
		if derived[k] > 0 {
			p.l.assume("%s.%s: equal to %s, where it is not stated (%d)", p.name, c.name, c.follows, derived[k])
		}
	}
}

// cellOrigins tell where a policy's values were read, if not in their own cells.
type cellOrigins struct {
	tariff   *tariff
	supplied []string    // the columns that it supplied
	dates    [][2]string // a column in years, and that of the date which gave it
}

// trace moves a fault from the column of a policy to the cell that gave its value.
func (l *loader) trace(name string, e *Error) {
	byLine := l.origins[name]
	if e.Row >= len(byLine) || byLine[e.Row] == nil {
		return
	}
	o := byLine[e.Row]
	for _, pair := range o.dates {
		if e.Field == pair[0] {
			e.Field, e.Problem = pair[1], "as "+pair[0]+", "+e.Problem
		}
	}
	if slices.Contains(o.supplied, e.Field) {
		e.Problem += fmt.Sprintf(" (for %s, row %d)", e.File, e.Row)
		e.File, e.Row = l.fileName(tariffsName), o.tariff.line
	}
}
