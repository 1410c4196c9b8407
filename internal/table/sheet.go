package table

import (
	"encoding/xml"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// noResult is the text of a formula that was saved without its result.
const noResult = "#NO RESULT!"

// A sheetReader streams the rows of a worksheet.
type sheetReader struct {
	name   string
	book   *Workbook
	part   *xmlPart
	cells  []string
	kinds  []cellKind
	line   int
	inRow  bool
	column int // of the last cell, from 1
	size   int // of the rows so far, with their shared text spelt out

	merges  []merge
	skipped []int    // the lines that a caller left out, in order
	filled  []uint64 // by line, a bit for each column that holds something; the last bit is for all beyond
	formula int      // line of the first
}

// A merge is a range of merged cells. Rows and columns count from 1.
type merge struct {
	name                     string
	left, top, right, bottom int
}

func (s *sheetReader) next() ([]string, int, error) {
	s.cells, s.kinds = s.cells[:0], s.kinds[:0]
	for {
		token, err := s.part.next()
		switch e := token.(type) {
		case xml.StartElement:
			err = s.start(e)
		case xml.EndElement:
			s.inRow = s.inRow && e.Name.Local != "row"
			if !s.inRow && len(s.cells) > 0 {
				return s.cells, s.line, nil
			}
		}
		if err == io.EOF {
			return nil, 0, err
		} else if err != nil {
			return nil, 0, &Error{File: s.name, Row: max(1, s.line), Problem: err.Error()}
		}
	}
}

func (s *sheetReader) start(e xml.StartElement) (err error) {
	switch e.Name.Local {
	case "row":
		line := s.line + 1
		if r := attribute(e, "r"); r != "" {
			line, err = strconv.Atoi(r)
		}
		if err != nil || s.inRow || line <= s.line || line > excelize.TotalRows {
			return errDamaged
		}
		s.line, s.column, s.inRow = line, 0, true
	case "c":
		return s.cell(e)
	case "mergeCell":
		const most = 1 << 16
		m := merge{name: attribute(e, "ref")}
		from, to, _ := strings.Cut(m.name, ":")
		m.left, m.top, _ = excelize.CellNameToCoordinates(from) // a faulty range covers nothing
		m.right, m.bottom, _ = excelize.CellNameToCoordinates(to)
		if s.holds(m.left, m.top) && len(s.merges) < most {
			s.merges = append(s.merges, m)
		}
	}
	return nil
}

func columnBit(column int) uint64 { return 1 << min(column-1, 63) }

// holds reports whether a cell that was read holds something.
func (s *sheetReader) holds(column, line int) bool {
	return column > 0 && line > 0 && line < len(s.filled) && s.filled[line]&columnBit(column) != 0
}

// kind returns that of a cell, from its type and its style (ECMA-376, part 1, 18.18.11).
func (s *sheetReader) kind(e xml.StartElement) cellKind {
	switch attribute(e, "t") {
	case "", "n":
		return s.book.numberKind(attribute(e, "s"))
	case "b":
		return booleanCell
	case "e":
		return failedCell
	}
	return typedCell
}

func (s *sheetReader) cell(e xml.StartElement) (err error) {
	column := s.column + 1
	if r := attribute(e, "r"); r != "" {
		column, err = excelize.ColumnNameToNumber(strings.TrimRight(r, "0123456789"))
	}
	if err != nil || !s.inRow || column <= s.column || column > maxColumns {
		return errDamaged
	}
	s.column = column
	c, err := s.part.content()
	switch kind := attribute(e, "t"); {
	case err != nil:
		return err
	case c.formula && (!c.stored || c.text == "" && kind != "str" || c.text == "0" && s.book.stale):
		c.text = noResult
	case c.text == "":
		return nil
	case kind == "s":
		i, err := strconv.Atoi(strings.TrimSpace(c.text))
		if err != nil || i < 0 || i >= len(s.book.strings) {
			return errDamaged
		}
		c.text = s.book.strings[i]
	}
	if s.size += len(c.text) + column - len(s.cells); s.size > maxUnpacked {
		return errUnpacked
	}
	skipped := max(0, column-1-len(s.cells))
	s.cells = append(append(s.cells, make([]string, skipped)...), c.text)
	s.kinds = append(append(s.kinds, make([]cellKind, skipped)...), s.kind(e))
	s.filled = append(s.filled, make([]uint64, max(0, s.line+1-len(s.filled)))...)
	if strings.TrimSpace(c.text) != "" {
		s.filled[s.line] |= columnBit(column)
	}
	if c.formula && s.formula == 0 {
		s.formula = s.line
	}
	return nil
}

// A content is what a cell or a shared string holds.
type content struct {
	text            string
	formula, stored bool
}

// content reads to the end of the element just started. Its text is that of the value,
// or of its runs without their phonetic guides.
func (p *xmlPart) content() (c content, err error) {
	var text []byte
	inText, phonetic := false, false
	for depth := p.depth; p.depth >= depth; {
		token, err := p.next()
		if err != nil || len(text) > maxRow {
			return c, errDamaged
		}
		switch e := token.(type) {
		case xml.StartElement:
			name := e.Name.Local
			phonetic = phonetic || name == "rPh"
			inText = !phonetic && (name == "v" || name == "t")
			c.formula, c.stored = c.formula || name == "f", c.stored || inText
		case xml.EndElement:
			inText, phonetic = false, phonetic && e.Name.Local != "rPh"
		case xml.CharData:
			if inText {
				text = append(text, e...)
			}
		}
	}
	c.text = unescape(string(text))
	return c, nil
}

var escape = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescape restores the characters that XML cannot hold, such as _x000D_.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escape.ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16) // four hexadecimal digits
		return string(rune(r))
	})
}
