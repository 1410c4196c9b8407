package table

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// MaxCells bounds a workbook to be written, which is built in memory.
const MaxCells = 3_000_000

// WriteWorkbook writes an .xlsx file. Numbers keep all their digits, and text is never a formula.
// Drop-down lists that are too long to stand alone go in hidden columns of the first page.
func WriteWorkbook(w io.Writer, pages []Page) error {
	extents, left := make([][]extent, len(pages)), MaxCells
	for i, p := range pages {
		measured, cells, err := p.measure(left)
		if err != nil {
			return err
		}
		if left -= cells; left < 0 {
			return fmt.Errorf("the workbook would have more than %d cells: write a folder of CSV tables", MaxCells)
		}
		extents[i] = measured
	}
	b := &bookWriter{file: excelize.NewFile(), styles: make(map[look]int), lists: make(map[string]string)}
	defer b.file.Close()
	for i, p := range pages {
		if i == 0 {
			b.check(b.file.SetSheetName(b.file.GetSheetName(0), p.Name))
			b.listSheet, b.listColumn = p.Name, len(p.Formats)+1
		} else {
			_, err := b.file.NewSheet(p.Name)
			b.check(err)
		}
		b.page(p, extents[i])
	}
	if b.err != nil {
		return b.err
	}
	return b.file.Write(w)
}

// A bookWriter keeps its first error for the end.
type bookWriter struct {
	file   *excelize.File
	styles map[look]int
	err    error

	lists      map[string]string // the range of each long drop-down list
	listSheet  string
	listColumn int // the last in use
}

func (b *bookWriter) check(err error) { b.err = cmp.Or(b.err, err) }

// A look is the style of a cell.
type look struct {
	code           string // of its number format
	align          string
	wrap           bool
	header, shaded bool
}

func lookOf(show Show, e extent) look {
	switch show {
	case AsText:
		return look{code: "@", align: "left"}
	case AsProse:
		return look{align: "left", wrap: true}
	}
	code, _ := e.numberFormat(show)
	return look{code: code, align: "right"}
}

func (b *bookWriter) style(l look) int {
	if id, known := b.styles[l]; known {
		return id
	}
	s := excelize.Style{Alignment: &excelize.Alignment{Horizontal: l.align, Vertical: "top", Indent: 1, WrapText: l.wrap}}
	if l.code == "@" {
		s.NumFmt = 49 // the built-in format of text
	} else if l.code != "" {
		s.CustomNumFmt = &l.code
	}
	if l.header {
		s.Font = &excelize.Font{Family: "Calibri", Size: 11, Bold: true, Color: "FFFFFF"}
		s.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"1F3864"}}
	} else if l.shaded {
		s.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"E4EBF6"}}
	}
	id, err := b.file.NewStyle(&s)
	b.check(err)
	b.styles[l] = id
	return id
}

// Widths of columns, in characters.
const narrowest, widest, margin = 7, 80, 3

// A pageWriter fills one sheet. A cell takes the style of its column, as do those that a user adds.
type pageWriter struct {
	*bookWriter
	Page
	columns []string // their letters
	looks   []look
}

func (b *bookWriter) page(p Page, extents []extent) {
	w := pageWriter{bookWriter: b, Page: p}
	for k, f := range p.Formats {
		letter, _ := excelize.ColumnNumberToName(k + 1) // no table is wider than a sheet
		w.columns, w.looks = append(w.columns, letter), append(w.looks, lookOf(f.Show, extents[k]))
		_, width := extents[k].numberFormat(f.Show)
		if f.Show == AsItComes {
			width = 18
		}
		if k < len(p.Header) {
			width = max(width, utf8.RuneCountInString(p.Header[k]))
		}
		b.check(b.file.SetColStyle(p.Name, letter, b.style(w.looks[k])))
		b.check(b.file.SetColWidth(p.Name, letter, letter, float64(min(max(width, narrowest), widest)+margin)))
		b.offer(p.Name, fmt.Sprintf("%s2:%[1]s%d", letter, excelize.TotalRows), f.Choices)
	}
	line := 0
	if p.Header != nil {
		line++
		w.header()
	}
	for row := range p.Rows {
		line++
		w.row(row, line)
	}
	const paperA4, columnsOnPaper = 9, 16
	properties := excelize.SheetPropsOptions{FitToPage: new(true)}
	if p.Marked {
		properties.TabColorRGB = new("FF2A9D8F")
	}
	b.check(b.file.SetSheetProps(p.Name, &properties))
	b.check(b.file.SetPageLayout(p.Name, &excelize.PageLayoutOptions{Size: new(paperA4), Orientation: new("landscape"),
		FitToWidth: new(1 + len(p.Formats)/columnsOnPaper), FitToHeight: new(0)}))
}

// header writes the first row, and freezes it with the first column, if that names the rows.
func (w pageWriter) header() {
	for k, name := range w.Header {
		cell := w.columns[k] + "1"
		w.check(w.file.SetCellStr(w.Name, cell, name))
		w.check(w.file.SetCellStyle(w.Name, cell, cell, w.style(look{align: w.looks[k].align, header: true})))
		w.explain(w.Name, cell, w.Formats[k].Help)
	}
	panes := excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	if len(w.Formats) > 1 && w.Formats[0].Show == AsText {
		panes.XSplit, panes.TopLeftCell, panes.ActivePane = 1, "B2", "bottomRight"
	}
	w.check(w.file.SetPanes(w.Name, &panes))
}

func (w pageWriter) row(row []string, line int) {
	shaded, number := w.Shaded != nil && w.Shaded(row), strconv.Itoa(line)
	lines := 1 // that its wrapped text takes
	for k, text := range row {
		if text == "" && !shaded {
			continue
		}
		cell, show, l := w.columns[k]+number, w.Formats[k].Show, w.looks[k]
		if show == AsItComes {
			f := w.formatOf(row, text)
			var e extent
			e.add(text, f.Show)
			show, l = f.Show, lookOf(f.Show, e)
			if l.align = "right"; show == AsText && e.length > 18 {
				l.wrap, lines = true, max(lines, 1+e.length/16)
			}
			w.offer(w.Name, cell, f.Choices)
		}
		switch {
		case text == "":
		case show == AsText || show == AsProse:
			w.check(w.file.SetCellStr(w.Name, cell, escaped(unprotect(text))))
		case isDate(text):
			w.day(w.Name, cell, text)
			l.code = "yyyy-mm-dd"
		default:
			if x := w.number(w.Name, cell, text); l.code == "" && len(text) > longestPlain && math.Abs(x) >= 0.01 {
				l.code = "0.0000"
			}
		}
		if show == AsProse {
			lines = max(lines, 1+utf8.RuneCountInString(text)/widest)
		}
		if l.shaded = shaded; l != w.looks[k] {
			w.check(w.file.SetCellStyle(w.Name, cell, cell, w.style(l)))
		}
	}
	if lines > 1 { // not every spreadsheet fits the row to wrapped text by itself
		const lineHeight = 15 // points
		w.check(w.file.SetRowHeight(w.Name, line, min(float64(lineHeight*lines), excelize.MaxRowHeight)))
	}
}

// formatOf returns that of a cell shown as it comes. Unless the page knows better, what [Number] could not have written is text.
func (w pageWriter) formatOf(row []string, text string) Format {
	if w.FormatOf != nil {
		return w.FormatOf(row)
	}
	if x, err := strconv.ParseFloat(text, 64); err == nil && Number(x) == text || isDate(text) {
		return Format{}
	}
	return Format{Show: AsText}
}

// longestPlain is the length past which a plain number, such as a term worked out from a date, is shown rounded.
const longestPlain = 12

func isDate(text string) bool { return len(text) == len(time.DateOnly) && isoDate.MatchString(text) }

// day stores a date, or its text if it is older than a workbook's calendar.
func (b *bookWriter) day(sheet, cell, text string) {
	if days, ok := serial(text); ok {
		b.check(b.file.SetCellInt(sheet, cell, int64(days)))
	} else {
		b.check(b.file.SetCellStr(sheet, cell, text))
	}
}

// number stores a number, and returns it. It states the count of decimals: left to choose, excelize cuts a number to 15 digits.
func (b *bookWriter) number(sheet, cell, text string) float64 {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		b.check(fmt.Errorf("sheet %s, cell %s: got %s, want a finite number", sheet, cell, Quote(text)))
		return 0
	}
	_, decimals, _ := strings.Cut(strconv.FormatFloat(x, 'f', -1, 64), ".")
	b.check(b.file.SetCellFloat(sheet, cell, x, len(decimals), 64))
	return x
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
