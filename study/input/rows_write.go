package input

import (
	"iter"

	"github.com/solvency/solvency/internal/table"
)

// A sheet is a table ready to be written.
type sheet struct {
	header  []string
	formats []table.Format     // by column, in a workbook
	rows    iter.Seq[[]string] // it reuses the slice
	empty   bool
	ofStudy bool
	ascii   bool
}

// sheet leaves out the rare columns that no row uses. A study's sheet keeps them, for its user to fill.
func (t layout[T]) sheet(items iter.Seq[T]) sheet {
	s := sheet{empty: true, ascii: true, ofStudy: t.ofStudy}
	used := make([]bool, len(t.columns))
	var item T // one for all the rows, since it escapes
	for item = range items {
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
		if c := &t.columns[k]; used[k] || !c.unlisted || t.ofStudy {
			kept, s.header, s.formats = append(kept, c), append(s.header, c.name), append(s.formats, c.format())
		}
	}
	s.rows = func(yield func([]string) bool) {
		cells := make([]string, len(kept))
		for item = range items {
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
