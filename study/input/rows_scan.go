package input

import (
	"errors"
	"slices"

	"github.com/solvency/solvency/internal/table"
)

// A scanner reads the rows of one table, once its header is checked.
type scanner[T any] struct {
	layout[T]
	l    *loader
	rows *table.Table

	present []int        // the columns of the header
	cells   []table.Cell // of the current row, by column
	blank   T            // the row whose cells are all blank

	// By column.
	given    []bool // by the header, or by a tariff
	blanks   []int  // rows that take the default
	suspects []suspectRows

	stopped bool // on a fault that every other row would repeat
}

func (t layout[T]) scan(l *loader, rows *table.Table, yield func(int, *T) bool) {
	n := len(t.columns)
	s := &scanner[T]{layout: t, l: l, rows: rows, blank: t.defaults(), cells: make([]table.Cell, n),
		given: make([]bool, n), blanks: make([]int, n), suspects: make([]suspectRows, n)}
	for k := range t.columns {
		if s.given[k] = rows.Has(k); s.given[k] {
			s.present = append(s.present, k)
		}
	}
	read, finish := s.readRow, s.listDefaults
	if t.ofPolicies {
		p := newPolicyScanner(s)
		read, finish = p.readRow, p.finish
	}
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
		rows.Cells(s.present, s.cells)
		if maturity >= 0 && isToday(s.cells[maturity]) {
			l.assume("%s: row %d is for maturity 0, which has no rate, and is skipped", t.name, rows.Line())
			continue
		}
		if !read(&item) {
			if s.stopped {
				return
			}
			continue
		}
		if sums != nil {
			sums.add(rows.Line(), &item)
		}
		if !yield(rows.Line(), &item) {
			return
		}
	}
	for k, rows := range s.suspects {
		l.warnOf(t.name, t.columns[k].name, rows)
	}
	if sums != nil {
		l.warnOf(t.name, sums.columns[0].name, sums.finish())
	}
	switch err := rows.Err(); {
	case err != nil:
		l.failWith(t.name, err)
	case count > 0:
		finish()
	case !t.mayBeEmpty && !t.optional:
		l.fail(t.name, rows.HeaderLine, "", "no row follows the header")
	case t.optional && t.name != modelPointsName: // which has a warning of its own
		l.warn("%s has a header and no row", l.fileName(t.name))
	}
}

// isToday reports whether a cell is a maturity of 0.
func isToday(cell table.Cell) bool {
	years, err := cell.Years()
	return err == nil && years == 0 && !cell.Dash()
}

const emptyCell = "the cell is empty, want a value"

// readRow reports whether the current row is sound.
func (s *scanner[T]) readRow(item *T) bool {
	*item = s.blank
	sound := true
	for _, k := range s.present {
		switch c := &s.columns[k]; {
		case !s.cells[k].Blank():
			sound = s.readCell(item, k) && sound
		case c.required && !c.blankable:
			s.fail(k, emptyCell)
			sound = false
		default:
			s.blanks[k]++
		}
	}
	return sound
}

// readCell reports whether column k of the current row is sound.
func (s *scanner[T]) readCell(item *T, k int) bool {
	err := s.parse(item, k, s.cells[k])
	if err == nil {
		return true
	}
	if reason, ok := err.(suspicion); ok {
		s.suspects[k].add(s.rows.Line(), reason)
		return true
	}
	s.refuse(k, err)
	return false
}

// parse reads a cell of column k, where a date may stand for years.
func (s *scanner[T]) parse(item *T, k int, cell table.Cell) (err error) {
	c := &s.columns[k]
	if c.elapsed {
		cell, err = s.l.yearsSince(cell)
	} else if c.kind == Time {
		cell, err = s.l.inYears(cell, c.mayBePast)
	}
	if err != nil {
		return err
	}
	return c.read(item, cell)
}

func (s *scanner[T]) refuse(k int, err error) {
	s.fail(k, "%v", err)
	s.stopped = s.stopped || errors.Is(err, table.ErrAmbiguous) || errors.Is(err, errNoDate)
}

func (s *scanner[T]) fail(k int, format string, args ...any) {
	if !s.stopped {
		s.l.fail(s.name, s.rows.Line(), s.columns[k].name, format, args...)
	}
}

func (s *scanner[T]) listDefaults() {
	for k, c := range s.columns {
		switch standIn := s.column(c.standIn); {
		case standIn >= 0 && s.given[standIn]:
		case !s.given[k] && !c.unlisted:
			s.l.assume("%s.%s: %s", s.name, c.name, c.taken())
		case s.blanks[k] > 0 && c.literal != "":
			s.l.assume("%s.%s: %s, where the cell is blank (%d)", s.name, c.name, c.literal, s.blanks[k])
		}
	}
}
