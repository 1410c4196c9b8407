package table

import (
	"fmt"
	"slices"
	"strings"
)

const mostDoubts = 10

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
	for t.isSheet() && t.width < len(t.current.cells) { // no cell of a sheet can slip into another column
		t.unnamed, t.width = append(t.unnamed, t.width), t.width+1
	}
	t.unnamed = slices.DeleteFunc(t.unnamed, func(i int) bool {
		filled := i < len(t.current.cells) && !blank(t.current.cells[i:i+1])
		if filled && len(t.doubts) < mostDoubts {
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

// failures are what spreadsheets show for a formula that failed, in English and French.
var failures = []string{"#N/A", "#REF!", "#VALUE!", "#VALEUR!", "#NAME?", "#NOM?", "#DIV/0!", "#NUM!", "#NOMBRE!", "#NULL!", "#NUL!"}

// checkFormulas keeps a failed formula from passing for a name. In a number it is refused anyway.
func (t *Table) checkFormulas() error {
	for i, text := range t.current.cells {
		if text == "" || text[0] != '#' {
			continue
		}
		switch k := slices.Index(t.place, i); {
		case k < 0:
		case text == noResult:
			return &Error{t.source.Name, t.current.line, t.columns[k].Name, "the formula was saved without its result: recalculate the workbook in a spreadsheet, and save it"}
		case !t.columns[k].Numeric && slices.Contains(failures, text):
			return &Error{t.source.Name, t.current.line, t.columns[k].Name, fmt.Sprintf("got %s, which is a formula that failed: want a value, or an empty cell", Quote(text))}
		}
	}
	return nil
}

// checkMerges refuses cells merged over several rows, of which only the first has the value.
func (t *Table) checkMerges() error {
	if t.source.merges == nil || t.place == nil {
		return nil
	}
	for _, m := range *t.source.merges {
		k := slices.IndexFunc(t.place, func(i int) bool { return i >= 0 && i+1 >= m.left && i+1 <= m.right })
		if k >= 0 && m.top > t.HeaderLine {
			return &Error{t.source.Name, m.top, t.columns[k].Name, "the cells " + Quote(m.name) + " are merged: unmerge them, and give the value on each row"}
		}
	}
	return nil
}
