package table

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
)

const mostDoubts = 10

func (t *Table) doubt(format string, args ...any) {
	if len(t.doubts) < mostDoubts {
		t.doubts = append(t.doubts, fmt.Sprintf(format, args...))
	}
}

// Above yields the line of each row above the header, and its cells, one for each column given to [Open].
// It is for a caller that knows more of a row of data than that it holds numbers.
func (t *Table) Above() iter.Seq2[int, []Cell] {
	return func(yield func(int, []Cell) bool) {
		for _, r := range t.above {
			apart := t.notation // a title shows nothing of the table's numbers
			apart.readOn = nil
			cells := make([]Cell, len(t.columns))
			for k := range cells {
				cells[k] = t.cell(&r, k, &apart)
			}
			if !yield(r.line, cells) {
				return
			}
		}
	}
}

// Misplaced returns the error of a row of data that is above the header.
func (t *Table) Misplaced(line int) error {
	problem := fmt.Sprintf("this looks like a row of the table, above its header on row %d: move it below, or remove it", t.HeaderLine)
	if i := slices.IndexFunc(t.above, func(r row) bool { return r.line < line && matches(r.cells, t.columns) > 1 }); i >= 0 {
		problem = fmt.Sprintf("this row is between two headers, on rows %d and %d: keep one, above all the rows", t.above[i].line, t.HeaderLine)
	}
	return &Error{t.source.Name, line, "", problem}
}

// checkTitles looks for data among the rows above the header, where a sort leaves it.
// One number alone may also be part of a title, so it is only a doubt.
func (t *Table) checkTitles() error {
	for i, r := range t.above {
		switch numbers, places := t.countNumbers(r); {
		case i > 0 && matches(t.above[i-1].cells, t.columns) > 1 && slices.ContainsFunc(r.cells, isNumber):
			return t.Misplaced(r.line) // its own header may order the columns otherwise
		case 2*numbers <= places:
		case numbers > 1:
			return t.Misplaced(r.line)
		case t.doubts == nil:
			t.doubts = []string{fmt.Sprintf("row %d holds a number, but is above the header and is ignored", r.line)}
		}
	}
	return nil
}

// countNumbers counts the numbers that a row has in the numeric columns, and those columns.
func (t *Table) countNumbers(r row) (numbers, places int) {
	for k, i := range t.place {
		if i < 0 || !t.columns[k].Numeric {
			continue
		}
		if places++; isNumber(r.text(i)) {
			numbers++
		}
	}
	return numbers, places
}

func isNumber(text string) bool {
	_, ok := parseNumeral(text)
	return ok
}

// isHeader reports whether the current row names most of the columns that the header does.
func (t *Table) isHeader() bool {
	if text := t.current.text(t.telltale); text == "" || text[0] < 'A' {
		return false
	}
	named := 0
	for _, i := range t.place {
		if i >= 0 {
			named++
		}
	}
	n := matches(t.current.cells, t.columns)
	return n >= min(2, named) && 2*n > named
}

// checkJoined looks for a header whose names are all in one cell.
func (t *Table) checkJoined() error {
	apart := func(r rune) bool { return strings.ContainsRune(",;\t|\"", r) }
	for _, r := range t.ahead[:min(len(t.ahead), headerRows)] {
		problem := "the names of the columns are all in one cell: "
		switch text := firstCell(r); {
		case matches(strings.Fields(text), t.columns) > 1 && !strings.ContainsFunc(text, apart):
			problem += "separate them by commas, semicolons or tabs, and not by spaces"
		case matches(strings.FieldsFunc(text, apart), t.columns) < 2:
			continue
		case t.isSheet():
			problem += "split the text into columns"
		default:
			problem += "take off the quotes round each whole line, which a spreadsheet adds when it has not split the text into columns"
		}
		return &Error{t.source.Name, r.line, "", problem}
	}
	return nil
}

const rowNamesAdvice = "write it with row.names = FALSE"

// checkRowNames knows the file of R's write.table, whose rows start with a number that has no column in the header.
// Rows that only end on a needless separator look the same, but have their numbers in place.
func (t *Table) checkRowNames(header row) error {
	shifted := false
	for i, r := range t.ahead {
		if t.isSheet() || len(r.cells) != len(header.cells)+1 || firstCell(r) != strconv.Itoa(i+1) {
			return nil
		}
		asIs, _ := t.countNumbers(r)
		moved, _ := t.countNumbers(row{cells: r.cells[1:]})
		shifted = shifted || moved > asIs || len(t.ahead) > 1 && moved == asIs && r.text(len(header.cells)) != ""
	}
	if !shifted {
		return nil
	}
	return &Error{t.source.Name, t.ahead[0].line, "", "each row has one cell more than the header, and starts with its own number, as do R's row names: " + rowNamesAdvice}
}

// noteUnnamed notes the first cell of each column that has no name.
func (t *Table) noteUnnamed() {
	for t.isSheet() && t.width < len(t.current.cells) { // no cell of a sheet can slip into another column
		t.unnamed, t.width = append(t.unnamed, t.width), t.width+1
	}
	t.unnamed = slices.DeleteFunc(t.unnamed, func(i int) bool {
		filled := i < len(t.current.cells) && !blank(t.current.cells[i:i+1])
		if filled {
			t.doubt("column %d has no name and is ignored, though row %d holds %s", i+1, t.current.line, Quote(t.current.cells[i]))
		}
		return filled
	})
}

// noteSwallowed notes a cell that holds a row, as when one stray quote is closed by another on a later line.
func (t *Table) noteSwallowed() {
	for i, text := range t.current.cells {
		if len(text) < t.width || t.isSheet() || !strings.Contains(text, "\n") {
			continue
		}
		if t.width > 2 && strings.Count(text, string(t.source.Separator)) >= t.width-1 {
			t.doubt("row %d has quotes in column %d that run over several lines, which are read as one cell: "+
				"remove them if those lines are rows", t.current.line, i+1)
		}
	}
}

// checkLineEnds refuses a file that is all header, because its lines end in a mark other than CR or LF.
func (t *Table) checkLineEnds(header row) error {
	const marks = "\v\f\x1e\u0085\u2028\u2029"
	for _, name := range t.Unknown {
		if i := strings.IndexAny(name, marks); i >= 0 && len(t.ahead) == 0 && !t.isSheet() {
			problem := fmt.Sprintf("the lines end in the character %U: save the file with ordinary line ends", []rune(name[i:])[0])
			return &Error{t.source.Name, header.line, "", problem}
		}
	}
	return nil
}

// Doubts returns a warning for what the rows so far hold outside the named columns or
// above the header and may be data, and for figures that may not be what they seem.
func (t *Table) Doubts() []string {
	all := slices.Concat(t.doubts, t.notation.guesses())
	if s := t.source.sheet; s != nil && s.book.unfinished && s.formula > 0 {
		all = append(all, fmt.Sprintf(
			"the workbook was saved before its calculation was complete, so formulas such as that of row %d may be stale: recalculate it, and save it", s.formula))
	}
	for i, doubt := range all {
		all[i] = t.source.Name + ": " + doubt
	}
	return all
}
