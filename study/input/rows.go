package input

import (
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
	columns       []field[T]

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
		if err == nil {
			rows, err = table.Open(source, columns)
		}
		switch {
		case errors.Is(err, fs.ErrNotExist) && t.optional:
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

func (t layout[T]) header() []table.Column {
	columns := make([]table.Column, len(t.columns))
	for k, c := range t.columns {
		columns[k] = table.Column{Name: c.name, Numeric: c.kind != Text}
	}
	return columns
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
		if !c.required {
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
		l.warn("%s: the unknown column %s is ignored%s", l.fileName(t.name), table.Quote(name), suggest(name, absent))
	}
	return !l.unread[t.name]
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
		if c.kind == Time && isDated(cells[k]) {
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

// isToday reports whether a cell is a maturity of 0.
func isToday(cell table.Cell) bool {
	years, err := cell.Years()
	return err == nil && years == 0 && !cell.Dash()
}

func (t layout[T]) scan(l *loader, rows *table.Table, yield func(int, *T) bool) {
	defaults, blanks := t.defaults(), make([]int, len(t.columns))
	var present []int
	for k := range t.columns {
		if rows.Has(k) {
			present = append(present, k)
		}
	}
	suspects := make([]suspectRows, len(t.columns))
	maturity := slices.IndexFunc(t.columns, func(c field[T]) bool { return c.skipsZero })
	sums := newSumWatch(t.columns)
	var item T
	count, most := 0, mostRows(t.name, t.ofFunds || t.template)
	for ; !l.full() && rows.Next(); count++ {
		if count == most {
			l.fail(t.name, rows.Line(), "", "the table has more than %d rows, its limit", most)
			return
		}
		if err := rows.Check(); err != nil {
			l.failWith(t.name, err)
			continue
		}
		if maturity >= 0 && isToday(rows.Cell(maturity)) {
			l.assume("%s: row %d is for maturity 0, which has no rate, and is skipped", t.name, rows.Line())
			continue
		}
		item = defaults
		before := len(l.faults)
		for _, k := range present {
			switch c, cell := &t.columns[k], rows.Cell(k); {
			case !cell.Blank():
				var err error
				if c.kind == Time {
					cell, err = l.inYears(cell, c.mayBePast)
				}
				if err == nil {
					err = c.read(&item, cell)
				}
				if s, ok := err.(suspicion); ok {
					suspects[k].add(rows.Line(), s)
				} else if err != nil {
					l.fail(t.name, rows.Line(), c.name, "%v", err)
					if errors.Is(err, table.ErrAmbiguous) || errors.Is(err, errNoDate) {
						return
					}
				}
			case c.required && !c.blankable:
				l.fail(t.name, rows.Line(), c.name, "the cell is empty, want a value")
			default:
				blanks[k]++
			}
		}
		if len(l.faults) > before {
			continue
		}
		if sums != nil {
			sums.add(rows.Line(), &item)
		}
		if !yield(rows.Line(), &item) {
			return
		}
	}
	for k, s := range suspects {
		l.warnOf(t.name, t.columns[k].name, s)
	}
	if sums != nil {
		l.warnOf(t.name, sums.columns[0].name, sums.finish())
	}
	switch err := rows.Err(); {
	case err != nil:
		l.failWith(t.name, err)
	case count > 0:
		t.listDefaults(l, present, blanks)
	case !t.mayBeEmpty && !t.optional:
		l.fail(t.name, rows.HeaderLine, "", "no row follows the header")
	case t.optional && t.name != modelPointsName: // which has a warning of its own
		l.warn("%s has a header and no row", l.fileName(t.name))
	}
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

func (t layout[T]) listDefaults(l *loader, present, blanks []int) {
	for k, c := range t.columns {
		switch {
		case slices.ContainsFunc(present, func(j int) bool { return t.columns[j].name == c.standIn }):
		case !slices.Contains(present, k) && !c.unlisted:
			l.assume("%s.%s: %s", t.name, c.name, c.taken())
		case blanks[k] > 0 && c.literal != "":
			l.assume("%s.%s: %s, where the cell is blank (%d)", t.name, c.name, c.literal, blanks[k])
		}
	}
}
