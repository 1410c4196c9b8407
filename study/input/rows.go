package input

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"iter"
	"slices"

	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

// A layout describes a table whose rows are values of type T.
type layout[T any] struct {
	name, meaning string
	optional      bool // the file may be absent
	mayBeEmpty    bool
	ofFunds       bool // its rows are the policies or assets of a fund
	ofPolicies    bool // they are policies, and may name a tariff
	columns       []field[T]

	// strict, if not empty, is why an unknown column is a fault and not a warning.
	strict string

	// ofStudy marks the settings of a study. An unknown column is then a fault. But their names are common ones,
	// so a sheet that has nothing like their columns is taken for the user's own, and ignored with a warning.
	ofStudy bool

	// matrix names the columns of a table that may also come as a matrix. It may be nil.
	matrix *table.Matrix

	// template is set if the numbered columns are those of the TPT. Its other columns are ignored without a warning.
	template bool

	// beside, if not nil, holds the rows in place of the book's own table. They come from a fund's manager.
	beside *table.Source

	// isRow tells a row from a title by the names that it holds, where the columns take any
	// text. It may be nil.
	isRow func(*T) bool
}

// table joins the layout to the book: read takes in the rows, and rows gives them back.
func (t layout[T]) table(read func(*loader), rows func(*study.Book) iter.Seq[T]) bookTable {
	return bookTable{
		Table: Table{Name: t.name, Meaning: t.meaning, Optional: t.optional, Columns: describe(t.columns)},
		read:  read,
		write: func(b *study.Book) sheet { return t.sheet(rows(b)) },
	}
}

// rows yields each row of the table with its line, and reports the faults of form.
// A faulty row is left out. The value is valid until the next one.
func (t layout[T]) rows(l *loader) iter.Seq2[int, *T] {
	return func(yield func(int, *T) bool) {
		columns := t.header()
		source, file, err := t.open(l, columns)
		if file != nil {
			defer file.Close()
		}
		var rows *table.Table
		if err == nil && t.matrix != nil {
			source = t.matrix.Unfold(source)
		}
		if err == nil && t.template {
			source = source.Template(columns, func(k int) bool {
				c := &t.columns[k]
				return c.required && !c.blankable || !isNumbered(c.name)
			})
		}
		opened := err == nil
		if opened {
			rows, err = table.Open(source, columns)
		}
		switch {
		case errors.Is(err, fs.ErrNotExist) && t.optional:
		case t.ofStudy && opened && t.isForeign(rows):
			l.warn("%s is ignored, since it cannot be read as the table %s, whose columns start with %s and %s: "+
				"rename it if it is your own", l.fileName(t.name), t.name, t.columns[0].name, t.columns[1].name)
		case errors.Is(err, fs.ErrNotExist):
			need := "a book needs this table"
			if t.mayBeEmpty {
				need += ", even if only its header"
			}
			l.failMissing(t.name, need)
		case err != nil:
			l.failWith(t.name, err)
		case t.checkHeader(l, rows):
			t.checkTitles(l, rows)
			t.scan(l, rows, yield)
			l.book.Warnings = append(l.book.Warnings, rows.Doubts()...)
		}
	}
}

// isForeign reports whether a sheet has no header of ours, or one in which most columns are not even slips for ours.
func (t layout[T]) isForeign(rows *table.Table) bool {
	if rows == nil {
		return true
	}
	ours := 0
	for k := range t.columns {
		if rows.Has(k) {
			ours++
		}
	}
	others := 0
	for _, name := range rows.Unknown {
		if _, slip := table.Nearest(name, names(describe(t.columns))); !slip {
			others++
		}
	}
	return others >= ours
}

func (t layout[T]) header() []table.Column {
	columns := make([]table.Column, len(t.columns))
	for k, c := range t.columns {
		columns[k] = table.Column{Name: c.name, Numeric: c.kind != Text}
	}
	return columns
}

// column returns the position of a column, or -1.
func (t layout[T]) column(name string) int {
	return slices.IndexFunc(t.columns, func(c field[T]) bool { return c.name == name })
}

func isNumbered(name string) bool { return name[0] >= '0' && name[0] <= '9' }

func (t layout[T]) open(l *loader, columns []table.Column) (table.Source, io.Closer, error) {
	if t.beside != nil {
		return *t.beside, nil, nil
	}
	if t.template {
		columns = table.ByNumber(columns)
	}
	return l.open(t.name, columns)
}

func (t layout[T]) checkHeader(l *loader, rows *table.Table) bool {
	var absent []string
	for k, c := range t.columns {
		if rows.Has(k) {
			continue
		}
		absent = append(absent, c.name)
		if !c.required || t.ofPolicies && t.givenOtherwise(l, rows, c) {
			continue
		}
		hint := ""
		if nearest, slip := table.Nearest(c.name, rows.Unknown); slip {
			hint = ": is it " + table.Quote(nearest) + "?"
		}
		l.fail(t.name, rows.HeaderLine, c.name, "the column is missing%s", hint)
	}
	for _, name := range rows.Unknown {
		if t.beside != nil || t.template && isNumbered(name) {
			continue
		}
		if t.strict != "" || t.ofStudy {
			l.fail(t.name, rows.HeaderLine, name, "%s%s", cmp.Or(t.strict, "the column is unknown, so the study would leave it out"), suggest(name, absent))
			continue
		}
		l.warn("%s: the unknown column %s is ignored%s", l.fileName(t.name), table.Quote(name), suggest(name, absent))
	}
	return !l.unread[t.name]
}

// givenOtherwise reports whether policies may have the value of a column that their table lacks.
func (t layout[T]) givenOtherwise(l *loader, rows *table.Table, c field[T]) bool {
	if standIn := t.column(c.standIn); standIn >= 0 && rows.Has(standIn) {
		return true
	}
	return rows.Has(t.column(tariffColumn)) && (l.tariffsMayGive(c.name) || l.tariffsMayGive(c.standIn))
}

// checkTitles refuses the first row above the header that would be a sound row below it.
func (t layout[T]) checkTitles(l *loader, rows *table.Table) {
	for line, cells := range rows.Above() {
		if t.fits(cells) {
			l.failWith(t.name, rows.Misplaced(line))
			return
		}
	}
}

// fits reports whether cells make a row, and do so by more than being text.
func (t layout[T]) fits(cells []table.Cell) bool {
	item, filled, telling := t.defaults(), 0, false
	for k, c := range t.columns {
		if cells[k].Blank() && !c.required {
			continue
		}
		if (c.kind == Time || c.elapsed) && isDated(cells[k]) {
			continue
		}
		if cells[k].Blank() || c.refuses(&item, cells[k]) {
			return false
		}
		filled++
		telling = telling || c.refuses(new(T), table.Literal("a title"))
	}
	if t.isRow != nil {
		return t.isRow(&item)
	}
	return telling && filled > 1
}

// defaults returns the row whose cells are all blank.
func (t layout[T]) defaults() (item T) {
	for i := range t.columns {
		t.columns[i].setDefault(&item)
	}
	return item
}

func (f *field[T]) setDefault(item *T) {
	if f.literal == "" {
		return
	}
	if f.refuses(item, table.Literal(f.literal)) {
		panic("input: bad default of " + f.name) // no file can cause this
	}
}
