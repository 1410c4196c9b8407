package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// failure matches what a text file keeps of a formula that failed: Excel's errors in any
// language, such as #REF! and #¿NOMBRE?, those of market data add-ins, such as "#N/A N/A",
// LibreOffice's Err:502, and the hashes of a column too narrow. A label such as #12 is none.
var failure = regexp.MustCompile(
	`^(#[¡¿]?\p{Lu}[\p{Lu}/0_. ]*[!?]|#N/[AD]\b.*|#(NV|N/B|N/V|I/T|SAKNAS|GETTING_DATA|ERROR|Error|Erreur)|#{3,}|Err ?:\d{3})$`)

// Failure returns an error if the cell is a formula that failed. A workbook says so itself.
func (c Cell) Failure() error {
	suspect := c.text != "" && (c.text[0] == '#' || strings.HasPrefix(c.text, "Err"))
	if c.kind == failedCell || suspect && failure.MatchString(c.text) {
		return fmt.Errorf("got %s, which is a formula that failed: want a value, or an empty cell", Quote(c.text))
	}
	return nil
}

// checkFormulas keeps a failed formula from passing for a name. In a number it is refused anyway.
func (t *Table) checkFormulas() error {
	for i, text := range t.current.cells {
		if text == "" || text[0] != '#' && text[0] != 'E' && t.current.kind(i) != failedCell {
			continue
		}
		switch k := slices.Index(t.place, i); {
		case k < 0:
		case text == noResult:
			return &Error{t.source.Name, t.current.line, t.columns[k].Name, "the formula was saved without its result: recalculate the workbook in a spreadsheet, and save it"}
		case !t.columns[k].Numeric:
			if err := t.Cell(k).Failure(); err != nil {
				return &Error{t.source.Name, t.current.line, t.columns[k].Name, err.Error()}
			}
		}
	}
	return nil
}

// checkMerges refuses a value that is merged over other cells of the table, which are then empty.
func (t *Table) checkMerges() error {
	if t.source.sheet == nil {
		return nil
	}
	for _, m := range t.source.sheet.merges {
		first := m.left // the first column that has an empty cell
		if m.bottom == m.top {
			first++
		}
		k := slices.IndexFunc(t.place, func(i int) bool { return i >= 0 && i+1 >= first && i+1 <= m.right })
		_, skipped := slices.BinarySearch(t.source.sheet.skipped, m.top)
		if k >= 0 && m.top > t.HeaderLine && !skipped {
			return &Error{t.source.Name, m.top, t.columns[k].Name, "the cells " + Quote(m.name) + " are merged: unmerge them, and give the value in each"}
		}
	}
	return nil
}
