package table

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A frame is the state of a table in the layout of Prophet's model points and tables:
//
//	NUMLINES,2
//	!,id,count
//	*,P1,10
//	*,P2,10
//	##END##
type frame struct {
	announced, announcedOn int // the count of NUMLINES and its line, or 0
	rows                   int
	ended                  bool
}

var frameMark = regexp.MustCompile(`^(!\d*|&)$`)

func firstCell(r row) string { return strings.TrimSpace(r.cells[0]) }

// openFrame returns the frame of a table whose header bears Prophet's mark, or else nil.
func openFrame(above []row, header row, below []row) *frame {
	marked := slices.ContainsFunc(below, func(r row) bool { return firstCell(r) == "*" || firstCell(r) == "##END##" })
	if !marked || !frameMark.MatchString(firstCell(header)) {
		return nil
	}
	f := new(frame)
	for _, r := range above {
		if strings.EqualFold(firstCell(r), "NUMLINES") && len(r.cells) > 1 {
			if n, err := strconv.Atoi(strings.TrimSpace(r.cells[1])); err == nil {
				f.announced, f.announcedOn = n, r.line
			}
		}
	}
	return f
}

// inFrame reports whether the current row is data, and warns of one that might have been.
func (t *Table) inFrame() bool {
	switch f, mark := t.frame, strings.ToUpper(firstCell(t.current)); {
	case mark == "*" && !f.ended:
		f.rows++
		return true
	case mark == "*":
		t.doubt("row %d comes after ##END## and is ignored", t.Line())
	case mark == "##END##":
		f.ended = true
	case !f.ended && mark != "VARIABLE_TYPES":
		t.doubt("row %d does not start with * and is ignored", t.Line())
	}
	return false
}

// check is for the end of the table.
func (f *frame) check(file string) error {
	if f == nil || f.announcedOn == 0 || f.announced == f.rows {
		return nil
	}
	return &Error{file, f.announcedOn, "", fmt.Sprintf("NUMLINES is %d, but %d rows start with *: is the file whole?", f.announced, f.rows)}
}
