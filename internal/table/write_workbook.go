package table

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// MaxCells bounds a workbook to be written, which is built in memory.
const MaxCells = 3_000_000

// A Page is a sheet to write.
type Page struct {
	Name   string
	Header []string // may be nil
	Rows   iter.Seq[[]string]

	// Text tells the columns of text from those of numbers and dates, as [Number] and [Date] write them.
	// IsText, if set, tells the cells of text in the other columns.
	Text   []bool
	IsText func(row []string) bool

	// Prose wraps long text, and stresses the rows whose second cell is empty.
	Prose bool
}

// WriteWorkbook writes an .xlsx file. Numbers keep all their digits, and text, given as
// [Protect] returns it, is never a formula.
func WriteWorkbook(w io.Writer, pages []Page) error {
	cells := 0
	for _, p := range pages {
		line := min(1, len(p.Header))
		for row := range p.Rows {
			line++
			if err := p.checkLengths(row, line); err != nil {
				return err
			}
			if cells += len(row); cells > MaxCells {
				return fmt.Errorf("the workbook would have more than %d cells: write a folder of CSV tables", MaxCells)
			}
		}
	}
	b := &bookWriter{file: excelize.NewFile()}
	defer b.file.Close()
	const textFormat = 49 // "@": what is typed in the cell stays text
	wrapped := &excelize.Alignment{WrapText: true, Vertical: "top"}
	fill := func(colour string) excelize.Fill {
		return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
	}
	bold := func(colour string) *excelize.Font {
		return &excelize.Font{Family: "Calibri", Size: 11, Bold: true, Color: colour}
	}
	b.header = b.style(excelize.Style{Font: bold("FFFFFF"), Fill: fill("1F3864")})
	b.numberHeader = b.style(excelize.Style{Font: bold("FFFFFF"), Fill: fill("1F3864"), Alignment: &excelize.Alignment{Horizontal: "right", Indent: 1}})
	b.text = b.style(excelize.Style{NumFmt: textFormat, Alignment: &excelize.Alignment{Horizontal: "left", Indent: 1}})
	b.prose = b.style(excelize.Style{Alignment: wrapped})
	b.heading = b.style(excelize.Style{Alignment: wrapped, Font: bold("000000"), Fill: fill("DDE5F3")})
	for i, p := range pages {
		if i == 0 {
			b.check(b.file.SetSheetName(b.file.GetSheetName(0), p.Name))
		} else {
			_, err := b.file.NewSheet(p.Name)
			b.check(err)
		}
		b.page(p)
	}
	if b.err != nil {
		return b.err
	}
	return b.file.Write(w)
}

// checkLengths refuses text that a cell would cut short.
func (p Page) checkLengths(row []string, line int) error {
	for k, text := range row {
		if len(text) <= excelize.TotalCellChars {
			continue
		}
		if length := len(utf16.Encode([]rune(escaped(unprotect(text))))); length > excelize.TotalCellChars {
			e := &Error{File: "sheet " + Quote(p.Name), Row: line, Problem: fmt.Sprintf(
				"got %s, of %d characters, but a cell holds at most %d: shorten it, or write a folder of CSV tables", Quote(text), length, excelize.TotalCellChars)}
			if k < len(p.Header) {
				e.Field = p.Header[k]
			}
			return e
		}
	}
	return nil
}

// A bookWriter keeps its first error for the end.
type bookWriter struct {
	file                                       *excelize.File
	date                                       int // a style, made when it is first needed
	header, numberHeader, text, prose, heading int // styles
	err                                        error
}

func (b *bookWriter) check(err error) { b.err = cmp.Or(b.err, err) }

func (b *bookWriter) style(s excelize.Style) int {
	id, err := b.file.NewStyle(&s)
	b.check(err)
	return id
}

func (b *bookWriter) page(p Page) {
	const narrowest, widest, margin = 7, 80, 3 // characters
	columns, widths := make([]string, len(p.Text)), make([]int, len(p.Text))
	for k, isText := range p.Text {
		columns[k], _ = excelize.ColumnNumberToName(k + 1) // no table is wider than a sheet
		if isText && !p.Prose {
			b.check(b.file.SetColStyle(p.Name, columns[k], b.text))
		}
	}
	line := 0
	put := func(row []string, isText bool, style int) {
		line++
		for k, text := range row {
			cell := columns[k] + strconv.Itoa(line)
			widths[k] = max(widths[k], utf8.RuneCountInString(text))
			switch {
			case text == "":
			case isText || p.Text[k]:
				b.check(b.file.SetCellStr(p.Name, cell, escaped(unprotect(text))))
				b.check(b.file.SetCellStyle(p.Name, cell, cell, b.text))
			case len(text) == len(time.DateOnly) && isoDate.MatchString(text):
				b.day(p.Name, cell, text)
			default:
				b.number(p.Name, cell, text)
			}
			if style != 0 {
				b.check(b.file.SetCellStyle(p.Name, cell, cell, style))
			}
		}
	}
	if p.Header != nil {
		put(p.Header, true, b.header)
		for k, isText := range p.Text {
			if cell := columns[k] + "1"; !isText {
				b.check(b.file.SetCellStyle(p.Name, cell, cell, b.numberHeader))
			}
		}
		b.check(b.file.SetPanes(p.Name, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	}
	for row := range p.Rows {
		style := 0
		if p.Prose && row[1] == "" {
			style = b.heading
		} else if p.Prose {
			style = b.prose
		}
		put(row, p.IsText != nil && p.IsText(row), style)
		if p.Prose { // not every spreadsheet fits the row to wrapped text by itself
			const lineHeight = 15 // points
			longest := slices.MaxFunc(row, func(a, b string) int { return len(a) - len(b) })
			b.check(b.file.SetRowHeight(p.Name, line, float64(lineHeight*(1+len(longest)/widest))))
		}
	}
	for k, name := range columns {
		b.check(b.file.SetColWidth(p.Name, name, name, float64(min(max(widths[k], narrowest), widest)+margin)))
	}
}

// day stores a date, or its text if it is older than a workbook's calendar.
func (b *bookWriter) day(sheet, cell, text string) {
	days, ok := serial(text)
	if !ok {
		b.check(b.file.SetCellStr(sheet, cell, text))
		return
	}
	if b.date == 0 {
		b.date = b.style(excelize.Style{CustomNumFmt: new("yyyy-mm-dd")})
	}
	b.check(b.file.SetCellInt(sheet, cell, int64(days)))
	b.check(b.file.SetCellStyle(sheet, cell, cell, b.date))
}

// number states the count of decimals: left to choose, excelize cuts a number to 15 digits.
func (b *bookWriter) number(sheet, cell, text string) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		b.check(fmt.Errorf("sheet %s, cell %s: got %s, want a finite number", sheet, cell, Quote(text)))
		return
	}
	_, decimals, _ := strings.Cut(strconv.FormatFloat(x, 'f', -1, 64), ".")
	b.check(b.file.SetCellFloat(sheet, cell, x, len(decimals), 64))
}

// unprotect takes off the apostrophe, which a cell of text does not need, unless the reader
// would then take off a space or another apostrophe.
func unprotect(text string) string {
	rest, ok := strings.CutPrefix(text, "'")
	if ok && needsProtection(rest) && rest[0] != '\'' && !unicode.IsSpace(rune(rest[0])) {
		return rest
	}
	return text
}

// escaped keeps text such as _x0041_ from being read as the code of a character.
func escaped(text string) string { return escape.ReplaceAllString(text, "_x005F$0") }
