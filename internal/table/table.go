// Package table reads tables as people and spreadsheets save them, and writes them back.
//
// A [Source] hands out raw rows: [CSV] makes one from a text file, [Workbook.Sheet] from a
// sheet, and [File] from either. [Open] finds the header and the columns, and the [Table] then streams
// the rows as cells that know how to read a number. What can be read two ways is an error.
package table

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

const (
	// headerRows is how far down the header may be.
	headerRows = 50
	// lookahead is the number of rows read ahead to learn the decimal mark. More are read if
	// a number needs it.
	lookahead = 1000
	// lookaheadSize bounds the memory of them all, in bytes, of which each cell takes cellOverhead.
	lookaheadSize, cellOverhead = 32 << 20, 16

	maxColumns = 16384 // as in a spreadsheet
)

// An Error locates a fault in a table.
type Error struct {
	File    string
	Row     int    // the line that an editor shows, from 1; 0 for the file as a whole
	Field   string // may be empty
	Problem string
}

func (e *Error) Error() string {
	place := e.File
	if e.Row > 0 {
		place += fmt.Sprint(", row ", e.Row)
	}
	if e.Field != "" {
		place += ", " + e.Field
	}
	return place + ": " + e.Problem
}

// A Source is the raw rows of a file or a sheet.
type Source struct {
	Name string

	// Separator is the one between the cells of a text file, which hints at its decimal
	// mark. It is 0 for a sheet, whose numbers come with a point.
	Separator rune

	// Next returns a row and its line, then io.EOF. It may reuse the slice.
	Next func() (cells []string, line int, err error)

	kinds *[]cellKind  // of the cells of the last row; nil for a text file
	sheet *sheetReader // nil for a text file
	doubt string       // about the choice of a sheet
}

func (s *Source) row() (r row, err error) {
	if r.cells, r.line, err = s.Next(); s.kinds != nil && len(*s.kinds) == len(r.cells) {
		r.kinds = *s.kinds
	}
	return r, err
}

// A Column is one that the caller knows.
type Column struct {
	Name    string // in the form that [Key] gives
	Numeric bool   // it may hold numbers
}

type row struct {
	cells []string
	kinds []cellKind // one for each cell, or none
	line  int
}

func (r row) clone() row { return row{slices.Clone(r.cells), slices.Clone(r.kinds), r.line} }

// text returns cell i without the spaces round it. It is empty if there is no such cell.
func (r *row) text(i int) string {
	if i < 0 || i >= len(r.cells) {
		return ""
	}
	return strings.TrimSpace(r.cells[i])
}

func (r *row) kind(i int) cellKind {
	if i < 0 || i >= len(r.kinds) {
		return typedCell
	}
	return r.kinds[i]
}

// A Table is a cursor over the rows below a header. Blank rows are skipped.
type Table struct {
	HeaderLine int
	Unknown    []string // the header's other columns, as written

	source   Source
	columns  []Column
	place    []int    // of each column in a row; -1 if it is absent
	width    int      // of the header, without its trailing blanks
	notation notation // of what was typed
	stored   notation // of a workbook's numbers
	frame    *frame   // nil unless the layout is Prophet's
	telltale int      // the place where a second header would show first

	unnamed []int // places with a blank header, and only blank cells so far
	doubts  []string

	above     []row // the header
	ahead     []row
	aheadSize int // of all the rows ever read ahead
	current   row
	end       error // what the source ended on
}

// Open reads down to the header: the first row that names the most columns.
// Its errors, like those of the table, are [*Error] values.
func Open(source Source, columns []Column) (*Table, error) {
	t := &Table{source: source, columns: columns, notation: notation{separator: source.Separator}}
	for len(t.ahead) < lookahead && t.readAhead() {
	}
	header, most := 0, 0
	for i, r := range t.ahead[:min(len(t.ahead), headerRows)] {
		if n := matches(r.cells, columns); n > most {
			header, most = i, n
		}
	}
	if most == 0 {
		return nil, t.noHeader()
	}
	names := t.ahead[header]
	t.above, t.ahead = t.ahead[:header], t.ahead[header+1:]
	if t.frame = openFrame(t.above, names, t.ahead); t.frame != nil {
		t.above = slices.DeleteFunc(t.above, func(r row) bool { return firstCell(r) != "*" })
	}
	if err := t.setHeader(names); err != nil {
		return nil, err
	}
	if err := cmp.Or(t.checkLineEnds(names), t.checkTitles(), t.checkRowNames(names)); err != nil {
		return nil, err
	}
	if source.doubt != "" {
		t.doubts = append(t.doubts, source.doubt)
	}
	for _, r := range t.ahead {
		t.observe(r)
	}
	t.notation.readOn = t.readOn
	return t, nil
}

// readAhead keeps one more row for later, unless there is none or no room for it.
func (t *Table) readAhead() bool {
	if t.aheadSize >= lookaheadSize {
		return false
	}
	r, ok := t.read()
	if ok {
		t.ahead = append(t.ahead, r.clone())
	}
	for _, c := range r.cells {
		t.aheadSize += len(c) + cellOverhead
	}
	return ok
}

// readOn learns the notation from later rows, until it is shown.
func (t *Table) readOn(shown func() bool) {
	t.current = t.current.clone() // the source reuses it
	for !shown() && t.readAhead() {
		t.observe(t.ahead[len(t.ahead)-1])
	}
	if t.notation.row = t.current.line; !shown() {
		t.notation.readOn = nil
	}
}

func (t *Table) observe(r row) {
	t.notation.row = r.line
	for k, i := range t.place {
		if t.columns[k].Numeric && r.kind(i) == typedCell {
			t.notation.observe(r.text(i))
		}
	}
}

// matches counts the columns that a row names.
func matches(cells []string, columns []Column) (n int) {
	keys := make([]string, len(cells))
	for i, c := range cells {
		keys[i] = Key(c)
	}
	for _, c := range columns {
		if c.isAmong(keys) {
			n++
		}
	}
	return n
}

func (t *Table) noHeader() error {
	if err := t.Err(); err != nil {
		return err
	}
	if err := t.checkJoined(); err != nil {
		return err
	}
	var names []string
	for _, c := range t.columns[:min(len(t.columns), 5)] {
		names = append(names, c.Name)
	}
	found := "the file is empty"
	if len(t.ahead) > 0 {
		found = "no row is a header"
	} else if t.isSheet() {
		found = "the sheet is empty"
	}
	return &Error{File: t.source.Name, Problem: found + ": want a row of column names, such as " + strings.Join(names, ", ")}
}

func (t *Table) setHeader(header row) error {
	t.HeaderLine, t.place = header.line, slices.Repeat([]int{-1}, len(t.columns))
	for i, text := range header.cells {
		key := Key(text)
		if key == "" {
			continue
		}
		for ; t.width < i; t.width++ {
			t.unnamed = append(t.unnamed, t.width)
		}
		t.width = i + 1
		switch k := slices.IndexFunc(t.columns, func(c Column) bool { return c.Name == key }); {
		case i == 0 && t.frame != nil:
		case k < 0:
			t.Unknown = append(t.Unknown, strings.TrimSpace(text))
		case t.place[k] >= 0:
			return &Error{t.source.Name, header.line, key, fmt.Sprintf("columns %d and %d have the same name", t.place[k]+1, i+1)}
		default:
			t.place[k] = i
		}
	}
	t.telltale = slices.Max(t.place)
	for k, i := range slices.Backward(t.place) {
		if i >= 0 && t.columns[k].Numeric {
			t.telltale = i
		}
	}
	return nil
}

// read returns the source's next row that is not blank.
func (t *Table) read() (row, bool) {
	for t.end == nil {
		var r row
		if r, t.end = t.source.row(); t.end == nil && !blank(r.cells) {
			return r, true
		}
	}
	return row{}, false
}

func blank(cells []string) bool {
	return !slices.ContainsFunc(cells, func(c string) bool { return strings.TrimSpace(c) != "" })
}

// Next moves to the next row. When it returns false, see [Table.Err].
func (t *Table) Next() (ok bool) {
	for {
		if len(t.ahead) == 0 {
			t.current, ok = t.read()
		} else {
			t.current, t.ahead, ok = t.ahead[0], t.ahead[1:], true
		}
		if !ok || t.frame == nil || t.inFrame() {
			t.notation.row = t.current.line
			t.noteUnnamed()
			t.noteSwallowed()
			return ok
		}
	}
}

// Err returns the fault that ended the table early, if any.
func (t *Table) Err() error {
	switch t.end {
	case nil:
		return nil
	case io.EOF:
		return cmp.Or(t.checkMerges(), t.frame.check(t.source.Name), t.notation.check(t.source.Name))
	}
	if located, ok := errors.AsType[*Error](t.end); ok {
		return located
	}
	return &Error{File: t.source.Name, Problem: t.end.Error()}
}

// Has reports whether the header names column k of those given to [Open].
func (t *Table) Has(k int) bool { return t.place[k] >= 0 }

// Line returns the line of the current row.
func (t *Table) Line() int { return t.current.line }

func (t *Table) isSheet() bool { return t.source.Separator == 0 }

// Check returns an error if the current row is a second header, if its cells do not line up with
// the header, or if one is a formula that failed. A line may stop early only where the cells left out are text.
func (t *Table) Check() error {
	cells := t.current.cells
	if t.isHeader() {
		return &Error{t.source.Name, t.current.line, "", fmt.Sprintf("this is a second header, after that of row %d: keep one, above all the rows", t.HeaderLine)}
	}
	if !t.isSheet() && len(cells) > t.width && !blank(cells[t.width:]) {
		problem := fmt.Sprintf("got %d cells under a header of %d", len(cells), t.width)
		if t.source.Separator == ',' {
			problem += ": write decimals with a point, and put quotes round text that holds a comma"
		}
		if len(cells) == t.width+1 && !slices.ContainsFunc(t.ahead, func(r row) bool { return len(r.cells) != len(cells) }) {
			problem += " (if R wrote the file, " + rowNamesAdvice + ")"
		}
		return &Error{t.source.Name, t.current.line, "", problem}
	}
	if !t.isSheet() && len(cells) < t.width {
		for k, i := range t.place {
			if i >= len(cells) && t.columns[k].Numeric {
				return &Error{t.source.Name, t.current.line, t.columns[k].Name, fmt.Sprintf("the row ends after %d cells, under a header of %d", len(cells), t.width)}
			}
		}
	}
	return t.checkFormulas()
}

// Cell returns column k of the current row. It is blank if the column is absent.
func (t *Table) Cell(k int) Cell { return t.cell(&t.current, k, &t.notation) }

// Cells sets cells[k] to column k of the current row, for each k of columns.
func (t *Table) Cells(columns []int, cells []Cell) {
	for _, k := range columns {
		cells[k] = t.cell(&t.current, k, &t.notation)
	}
}

func (t *Table) cell(r *row, k int, typed *notation) Cell {
	c := Cell{r.text(t.place[k]), r.kind(t.place[k]), typed}
	if c.kind != typedCell {
		c.notation = &t.stored
	}
	return c
}
