package table

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const (
	headSize = 64 << 10 // bytes examined to learn the layout
	maxRow   = 1 << 20  // bytes

	endOfFile = "\x1a" // Ctrl-Z, with which DOS programs end a file
)

// CSV returns the rows of a delimited text file. It takes UTF-8, UTF-16 and Windows-1252,
// and any line ending. The separator is that of a first line "sep=;", or else the comma,
// semicolon, tab or bar that gives the header the most of the columns.
func CSV(name string, r io.Reader, columns []Column) (Source, error) {
	text, head, err := decode(r)
	if err != nil {
		return Source{}, &Error{File: name, Problem: err.Error()}
	}
	lines := strings.FieldsFunc(string(head), func(r rune) bool { return r == '\n' || r == '\r' })
	separator, declared := declaredSeparator(lines)
	if !declared {
		separator = bestSeparator(lines[:min(len(lines), 4*headerRows)], columns)
	}
	f := &csvFile{name: name, text: text, separator: byte(separator), mayQuote: true}
	f.rows, f.columns = newReader(f, separator), columns
	return Source{Name: name, Separator: separator, Next: f.next}, nil
}

// decode returns the text without its byte-order mark, converted if it is UTF-16, and its first bytes.
func decode(r io.Reader) (*bufio.Reader, []byte, error) {
	text := bufio.NewReaderSize(r, headSize)
	start, err := text.Peek(4)
	if err != nil && err != io.EOF {
		return nil, nil, err
	}
	if s := string(start); s == zipMark || s == binaryMark {
		return nil, nil, errors.New("this is a workbook or an archive, not text: save it as CSV")
	}
	if order, ok := utf16Order(start); ok {
		text = bufio.NewReaderSize(fromUTF16(text, order), headSize)
	}
	const mark = "\ufeff"
	for start, _ = text.Peek(len(mark)); string(start) == mark; start, _ = text.Peek(len(mark)) {
		text.Discard(len(mark)) // cannot fail after Peek
	}
	head, err := text.Peek(headSize)
	if err != nil && err != io.EOF {
		return nil, nil, err
	}
	if bytes.IndexByte(head, 0) >= 0 {
		return nil, nil, errors.New("this is not text in UTF-8, UTF-16 or Windows-1252: save it as CSV")
	}
	return text, head, nil
}

// utf16Order tells from its first four bytes whether text is in UTF-16.
func utf16Order(start []byte) (order unicode.Endianness, ok bool) {
	switch s := string(start); {
	case strings.HasPrefix(s, "\xff\xfe") || len(s) == 4 && s[0] != 0 && s[1] == 0:
		return unicode.LittleEndian, true
	case strings.HasPrefix(s, "\xfe\xff") || len(s) == 4 && s[0] == 0 && s[1] != 0:
		return unicode.BigEndian, true
	}
	return order, false
}

func fromUTF16(r io.Reader, order unicode.Endianness) io.Reader {
	return unicode.UTF16(order, unicode.UseBOM).NewDecoder().Reader(r)
}

// declaredSeparator reads Excel's first line "sep=;". That line then passes for a title.
func declaredSeparator(lines []string) (rune, bool) {
	if len(lines) == 0 {
		return 0, false
	}
	rest, ok := strings.CutPrefix(strings.ToLower(strings.TrimLeft(lines[0], `"`)), "sep=")
	if !ok || rest == "" || rest[0] == '"' || rest[0] >= utf8.RuneSelf {
		return 0, false
	}
	return rune(rest[0]), true
}

func bestSeparator(lines []string, columns []Column) rune {
	best, most := ',', 0
	for _, separator := range ",;\t|" {
		for _, line := range lines {
			if separator != ',' && !strings.ContainsRune(line, separator) { // as one cell, it was tried with commas
				continue
			}
			cells := strings.Split(strings.ReplaceAll(line, `"`, ""), string(separator))
			if n := matches(cells, columns); n > most {
				best, most = separator, n
			}
		}
	}
	if most > 0 {
		return best
	}
	text := strings.Join(lines, "\n") // a matrix may name no column: take the commonest
	for _, separator := range ";\t|" {
		if strings.Count(text, string(separator)) >= max(1, strings.Count(text, string(best))) {
			best = separator
		}
	}
	return best
}

func newReader(r io.Reader, separator rune) *csv.Reader {
	rows := csv.NewReader(r)
	rows.Comma, rows.FieldsPerRecord, rows.ReuseRecord = separator, -1, true
	rows.TrimLeadingSpace = separator != '\t' && separator != ' '
	return rows
}

type csvFile struct {
	name      string
	text      *bufio.Reader
	rows      *csv.Reader
	columns   []Column
	separator byte
	inTable   bool // a row has named a column
	line      int
	pending   int // bytes read since the last row

	// Where the bytes read so far end: inside quotes, or where a quote would open them.
	quoted, mayQuote bool
}

// Read feeds the CSV parser, and keeps one endless row from filling the memory.
func (f *csvFile) Read(p []byte) (int, error) {
	if f.pending > maxRow {
		return 0, &Error{File: f.name, Row: f.line + 1, Problem: fmt.Sprintf("the row is longer than %d bytes: is a quote left open?", maxRow)}
	}
	n, err := f.text.Read(p)
	f.pending += n
	following, _ := f.text.Peek(1) // a fault comes back at the next read
	if len(following) == 0 {
		end := len(bytes.TrimRight(p[:n], endOfFile+"\r\n"))
		if i := bytes.Index(p[end:n], []byte(endOfFile)); i >= 0 {
			n = end + i
		}
	}
	f.endLines(p[:n], bytes.Equal(following, []byte("\n")))
	return n, err
}

// endLines turns into a line feed each carriage return that is outside quotes and has none
// after it. feedNext says whether one comes after the last byte.
func (f *csvFile) endLines(p []byte, feedNext bool) {
	if !f.quoted && bytes.IndexByte(p, '"') < 0 && bytes.Count(p, []byte("\r")) == bytes.Count(p, []byte("\r\n")) {
		p = p[max(0, len(bytes.TrimRight(p, " "))-1):] // only the end has any bearing
	}
	for i, b := range p {
		switch {
		case b == '"' && (f.quoted || f.mayQuote):
			f.quoted, f.mayQuote = !f.quoted, true // "" closes them and opens them again
		case f.quoted:
		case b == '\r':
			if last := i+1 == len(p); last && !feedNext || !last && p[i+1] != '\n' {
				p[i] = '\n'
			}
			f.mayQuote = true
		case b == '\n' || b == f.separator:
			f.mayQuote = true
		case b != ' ':
			f.mayQuote = false
		}
	}
}

func (f *csvFile) next() ([]string, int, error) {
	cells, err := f.rows.Read()
	if fault, ok := errors.AsType[*csv.ParseError](err); ok {
		if f.pending = 0; !f.inTable && fault.StartLine == fault.Line {
			return nil, fault.Line, nil // a title may hold quotes
		}
		err = &Error{File: f.name, Row: fault.StartLine, Problem: `a quote is misplaced or left open: put quotes round the whole cell, and write "" for one inside it`}
	}
	if err != nil {
		return nil, 0, err
	}
	f.pending = 0
	f.line, _ = f.rows.FieldPos(0)
	if len(cells) > maxColumns {
		return nil, 0, &Error{File: f.name, Row: f.line, Problem: fmt.Sprintf("the row has more than %d cells, the limit", maxColumns)}
	}
	for i, c := range cells {
		if !utf8.ValidString(c) {
			cells[i], _ = charmap.Windows1252.NewDecoder().String(c) // it decodes any byte
		}
	}
	f.inTable = f.inTable || matches(cells, f.columns) > 0
	return cells, f.line, nil
}
