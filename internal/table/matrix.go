package table

import (
	"fmt"
	"slices"
	"strings"
)

// A Matrix names the columns of a table that markets also quote as a matrix, with one
// term down its first column and another across its header:
//
//	expiry,5Y,10Y
//	5Y,0.0066,0.0061
type Matrix struct{ Down, Across, Value string }

// Unfold returns a source that gives one row for each figure of a matrix, on that figure's line.
// An empty cell or a dash is no figure. Any other column is repeated on each row.
// A source that is no matrix comes back with its rows as they are.
func (m Matrix) Unfold(source Source) Source {
	u := &unfolder{Matrix: m, source: source}
	for len(u.head) < headerRows {
		r, err := source.row()
		if u.end = err; err != nil {
			break
		}
		u.head = append(u.head, r.clone())
	}
	u.findHeader()
	source.Next, source.kinds = u.next, &u.kinds
	return source
}

type unfolder struct {
	Matrix
	source Source
	head   []row // read to find the header, and not yet handed out
	end    error // what the source ended on, while they were read

	header       row   // it has no line if the source is no matrix
	down         int   // place of the first term
	terms, other []int // places of the figures, and of the other columns

	pending []row
	kinds   []cellKind // of the last row handed out
}

func isTerm(text string) bool {
	const longest = 100 // years: a larger number belongs to a title
	years, err := Literal(strings.TrimSpace(text)).Years()
	return err == nil && years > 0 && years <= longest
}

// findHeader takes the first row that has the most terms, and no term before them.
func (u *unfolder) findHeader() {
	for _, r := range u.head {
		if matches(r.cells, []Column{{Name: u.Across}, {Name: u.Value}}) == 2 {
			return
		}
	}
	for i, r := range u.head {
		var terms []int
		for k, text := range r.cells {
			if isTerm(text) {
				terms = append(terms, k)
			}
		}
		if len(terms) <= len(u.terms) || terms[0] == 0 || !u.headsTerms(i, terms[0]) {
			continue
		}
		u.header, u.terms = r, terms
		if matches(r.cells, []Column{{Name: u.Down}}) > 0 {
			break
		}
	}
	if u.terms == nil {
		return
	}
	if u.down = slices.IndexFunc(u.header.cells, func(c string) bool { return Key(c) == u.Down }); u.down < 0 {
		u.down = u.terms[0] - 1
	}
	for k := range u.header.cells {
		if k != u.down && !slices.Contains(u.terms, k) {
			u.other = append(u.other, k)
		}
	}
}

// headsTerms reports whether the next row that is not blank has a term before a place.
func (u *unfolder) headsTerms(i, place int) bool {
	for _, r := range u.head[i+1:] {
		if !blank(r.cells) {
			return slices.ContainsFunc(r.cells[:min(place, len(r.cells))], isTerm)
		}
	}
	return false
}

func (u *unfolder) next() (cells []string, line int, err error) {
	for len(u.pending) == 0 && err == nil {
		var r row
		if len(u.head) > 0 {
			r, u.head = u.head[0], u.head[1:]
		} else if err = u.end; err == nil {
			r, err = u.source.row()
		}
		if err == nil {
			err = u.unfold(r)
		}
	}
	if err != nil {
		return nil, 0, err
	}
	r := u.pending[0]
	u.pending, u.kinds = u.pending[1:], r.kinds
	return r.cells, r.line, nil
}

// unfold queues the rows that one row of the source stands for.
func (u *unfolder) unfold(r row) error {
	switch width := len(u.header.cells); {
	case u.terms == nil || r.line < u.header.line:
		u.pending = append(u.pending, r)
	case r.line == u.header.line:
		u.queue(r, row{cells: []string{u.Down, u.Across, u.Value}, kinds: make([]cellKind, 3)})
	case len(r.cells) > width && !blank(r.cells[width:]):
		return &Error{u.source.Name, r.line, "", fmt.Sprintf("got %d cells under a header of %d", len(r.cells), width)}
	default:
		for _, k := range u.terms {
			if figure := (Cell{text: r.text(k)}); !figure.Blank() && !figure.Dash() {
				u.queue(r, row{
					cells: []string{r.text(u.down), u.header.text(k), figure.text},
					kinds: []cellKind{r.kind(u.down), u.header.kind(k), r.kind(k)},
				})
			}
		}
	}
	return nil
}

// queue completes three cells with the other columns of their row.
func (u *unfolder) queue(from, r row) {
	for _, k := range u.other {
		r.cells, r.kinds = append(r.cells, from.text(k)), append(r.kinds, from.kind(k))
	}
	r.line = from.line
	u.pending = append(u.pending, r)
}
