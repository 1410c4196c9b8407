package table

import (
	"fmt"
	"slices"
	"strings"
)

// checkTitles looks for data among the rows above the header, where a sort leaves it.
// One number alone may also be part of a title, so it is only a doubt.
func (t *Table) checkTitles(titles []row) error {
	for _, r := range titles {
		switch numbers, places := t.countNumbers(r); {
		case 2*numbers <= places:
		case numbers > 1:
			return &Error{t.source.Name, r.line, "", fmt.Sprintf("this looks like a row of the table, above its header on row %d: move it below, or remove it", t.HeaderLine)}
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
		if places++; i < len(r.cells) {
			if _, ok := parseNumeral(strings.TrimSpace(r.cells[i])); ok {
				numbers++
			}
		}
	}
	return numbers, places
}

// noteUnnamed notes the first cell of each column that has no name.
func (t *Table) noteUnnamed() {
	t.unnamed = slices.DeleteFunc(t.unnamed, func(i int) bool {
		filled := i < len(t.current.cells) && !blank(t.current.cells[i:i+1])
		if filled {
			t.doubts = append(t.doubts, fmt.Sprintf("column %d has no name and is ignored, though row %d holds %s", i+1, t.current.line, Quote(t.current.cells[i])))
		}
		return filled
	})
}

// Doubts returns a warning for what the rows so far hold outside the named columns or
// above the header, and may be data.
func (t *Table) Doubts() []string {
	all := make([]string, len(t.doubts))
	for i, doubt := range t.doubts {
		all[i] = t.source.Name + ": " + doubt
	}
	return all
}
