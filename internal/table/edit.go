package table

import "io"

// This file lets a caller read a published layout as one of its own tables.

// A Line is a raw row, with the number that an editor shows.
type Line struct {
	Cells  []string
	Number int
}

// Head returns the rows among which a header may be, blank ones aside, and a source that gives
// all the rows from the start. An error that cuts them short comes again from that source.
func (s Source) Head() (head []Line, all Source, err error) {
	var ahead []row
	var end error
	for size := 0; len(head) < headerRows && size < lookaheadSize && end == nil; {
		var r row
		if r, end = s.row(); end == nil && !blank(r.cells) {
			r = r.clone()
			ahead, head = append(ahead, r), append(head, Line{r.cells, r.line})
			for _, c := range r.cells {
				size += len(c) + cellOverhead
			}
		}
	}
	all = s
	all.kinds = new([]cellKind)
	all.Next = func() (cells []string, line int, err error) {
		var r row
		if len(ahead) > 0 {
			r, ahead = ahead[0], ahead[1:]
		} else if err = end; err == nil {
			r, err = s.row()
		}
		*all.kinds = r.kinds
		return r.cells, r.line, err
	}
	if end != io.EOF {
		err = end
	}
	return head, all, err
}

// Edit returns the source whose rows are those that edit returns. A row for which that is nil is skipped.
func (s Source) Edit(edit func(Line) []string) Source {
	next := s.Next
	s.Next = func() ([]string, int, error) {
		cells, line, err := next()
		if err != nil {
			return nil, 0, err
		}
		edited := edit(Line{cells, line})
		if edited == nil && s.sheet != nil {
			s.sheet.skipped = append(s.sheet.skipped, line)
		}
		return edited, line, nil
	}
	return s
}
