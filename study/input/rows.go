package input

import (
	"errors"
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
	columns       []field[T]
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
		columns := make([]table.Column, len(t.columns))
		for k, c := range t.columns {
			columns[k] = table.Column{Name: c.name, Numeric: c.kind != Text}
		}
		source, file, err := l.open(t.name, columns)
		if file != nil {
			defer file.Close()
		}
		var rows *table.Table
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
			t.scan(l, rows, yield)
			l.book.Warnings = append(l.book.Warnings, rows.Doubts()...)
		}
	}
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
		l.warn("%s: the unknown column %s is ignored%s", l.fileName(t.name), table.Quote(name), suggest(name, absent))
	}
	return !l.unread[t.name]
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
	defer func() {
		for k, s := range suspects {
			l.warnOf(t.name, t.columns[k].name, s)
		}
	}()
	var item T
	count, most := 0, mostRows(t.name)
	for ; !l.full() && rows.Next(); count++ {
		if count == most {
			l.fail(t.name, rows.Line(), "", "the table has more than %d rows, its limit", most)
			return
		}
		if err := rows.Check(); err != nil {
			l.failWith(t.name, err)
			continue
		}
		item = defaults
		before := len(l.faults)
		for _, k := range present {
			switch c, cell := &t.columns[k], rows.Cell(k); {
			case !cell.Blank():
				err := c.read(&item, cell)
				if s, ok := err.(suspicion); ok {
					suspects[k].add(rows.Line(), s)
				} else if err != nil {
					l.fail(t.name, rows.Line(), c.name, "%v", err)
					if errors.Is(err, table.ErrAmbiguous) {
						return
					}
				}
			case c.required && !c.blankable:
				l.fail(t.name, rows.Line(), c.name, "the cell is empty, want a value")
			default:
				blanks[k]++
			}
		}
		if len(l.faults) == before && !yield(rows.Line(), &item) {
			return
		}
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
	if err := f.read(item, table.Literal(f.literal)); err != nil {
		panic("input: bad default of " + f.name + ": " + err.Error()) // no file can cause this
	}
}

func (t layout[T]) listDefaults(l *loader, present, blanks []int) {
	for k, c := range t.columns {
		switch {
		case !slices.Contains(present, k) && !c.unlisted:
			l.assume("%s.%s: %s", t.name, c.name, c.taken())
		case blanks[k] > 0 && c.literal != "":
			l.assume("%s.%s: %s, where the cell is blank (%d)", t.name, c.name, c.literal, blanks[k])
		}
	}
}

// A sheet is a table ready to be written.
type sheet struct {
	header []string
	text   []bool             // by column
	rows   iter.Seq[[]string] // it reuses the slice
	empty  bool
	ascii  bool
}

// sheet leaves out the rare columns that no row uses.
func (t layout[T]) sheet(items iter.Seq[T]) sheet {
	s := sheet{empty: true, ascii: true}
	used := make([]bool, len(t.columns))
	for item := range items {
		s.empty = false
		for k := range t.columns {
			if c := &t.columns[k]; c.unlisted || c.kind == Text || c.kind == Varied {
				text := c.text(&item)
				used[k], s.ascii = used[k] || text != "", s.ascii && isASCII(text)
			}
		}
	}
	var kept []*field[T]
	for k := range t.columns {
		if c := &t.columns[k]; used[k] || !c.unlisted {
			kept, s.header, s.text = append(kept, c), append(s.header, c.name), append(s.text, c.kind == Text)
		}
	}
	s.rows = func(yield func([]string) bool) {
		cells := make([]string, len(kept))
		for item := range items {
			for k, c := range kept {
				cells[k] = c.text(&item)
			}
			if !yield(cells) {
				return
			}
		}
	}
	return s
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= 0x80 {
			return false
		}
	}
	return true
}
