package table

import (
	"fmt"
	"iter"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// A Page is a sheet to write.
type Page struct {
	Name    string
	Header  []string // may be nil
	Formats []Format // by column

	// Rows hold text as [Protect] returns it, and numbers and dates as [Number] and [Date] write them.
	Rows iter.Seq[[]string]

	// FormatOf, if set, gives the format of a row's cell in a column that is shown [AsItComes].
	FormatOf func(row []string) Format

	// Marked gives its tab a colour.
	Marked bool

	// Shaded, if set, tells the rows to set off. It is called once for each row, in order.
	Shaded func(row []string) bool
}

// A Format says how a column or a cell is shown, and what it offers.
type Format struct {
	Show    Show
	Choices []string // of its drop-down list; other values may still be typed
	Help    string   // appears when its header is selected
}

// A Show is a way to show values. None changes what is stored.
type Show uint8

// The ways to show values.
const (
	Plain     Show = iota // in the spreadsheet's general format, so that a date may be typed too
	AsAmount              // with a mark between thousands
	AsPercent             // 0.025 as 2.50%
	AsText                // what is typed stays text
	AsProse               // text that wraps
	AsItComes             // a number or text, cell by cell
)

// An extent is what the values of a column need in order to be read.
type extent struct {
	length   int // of the longest text, in characters
	whole    int // most digits before the point
	decimals int // most digits after it
	zeros    int // most zeros after it, in a number below 1
}

func (e *extent) add(text string, show Show) {
	if len(text) > e.length {
		e.length = max(e.length, utf8.RuneCountInString(text))
	}
	if show != AsAmount && show != AsPercent {
		return
	}
	whole, decimals, _ := strings.Cut(strings.TrimPrefix(text, "-"), ".")
	e.whole, e.decimals = max(e.whole, len(whole)), max(e.decimals, len(decimals))
	if whole == "0" {
		e.zeros = max(e.zeros, len(decimals)-len(strings.TrimLeft(decimals, "0")))
	}
}

// numberFormat returns a spreadsheet's code for the values, empty for its general one, and their width in characters.
// Every value shows three digits at least. Decimals marked # appear only where they are needed, as in a later edit.
func (e extent) numberFormat(show Show) (code string, width int) {
	const aligned, spare, significant = 2, 2, 3
	decimals := func(needed, zeros, most int) (string, int) {
		fixed := min(max(needed, aligned), most)
		all := max(fixed+spare, min(needed, zeros+significant))
		return "." + strings.Repeat("0", fixed) + strings.Repeat("#", all-fixed), 1 + min(all, max(fixed, needed))
	}
	grouped := 1 + e.whole + e.whole/3 // with a sign
	switch {
	case show == AsText || show == AsProse:
		return "", e.length
	case show == AsPercent:
		code, width = decimals(e.decimals-2, e.zeros-2, 4)
		return "0" + code + "%", width + e.whole + 4
	case show == AsAmount && e.whole > 3 && e.decimals == 0:
		return "#,##0", grouped
	case show == AsAmount && e.decimals > 0:
		code, width = decimals(e.decimals, e.zeros, 2)
		return "#,##0" + code, width + grouped
	}
	return "", min(e.length, longestPlain)
}

// measure returns the extent of each column, and counts the cells. It stops once they are more than most.
func (p Page) measure(most int) (extents []extent, cells int, err error) {
	extents = make([]extent, len(p.Formats))
	line := min(1, len(p.Header))
	for row := range p.Rows {
		line++
		if err := p.checkLengths(row, line); err != nil {
			return nil, 0, err
		}
		if cells += len(row); cells > most {
			break
		}
		for k, text := range row {
			extents[k].add(text, p.Formats[k].Show)
		}
	}
	return extents, cells, nil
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
