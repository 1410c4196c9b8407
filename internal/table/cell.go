package table

import (
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A Cell is one value, without the spaces round it. Read it before its table moves on,
// or at least from the same goroutine.
type Cell struct {
	text     string
	kind     cellKind
	notation *notation
}

// Literal returns a cell that holds text written with a decimal point.
func Literal(text string) Cell { return Cell{text: text, notation: new(notation)} }

// Blank reports whether the cell is empty.
func (c Cell) Blank() bool { return c.text == "" }

// Dash reports whether the cell is the dash that accountants write for nil, which reads as 0.
func (c Cell) Dash() bool {
	if c.text == "" || c.text[0] >= '0' && c.text[0] <= '9' {
		return false
	}
	return strings.Trim(strings.Map(plainRune, c.text), " €%") == "-"
}

// Raw returns the cell as it is written, at no cost. Unlike [Cell.Text], the result keeps its row in memory.
func (c Cell) Raw() string { return c.text }

// Text returns the cell as text, without the apostrophe that [Protect] may have added.
// Names that look the same are the same: accents are composed, and no-break spaces are plain.
// The result does not keep the row in memory.
func (c Cell) Text() string {
	text := c.text
	if rest, ok := strings.CutPrefix(text, "'"); ok && needsProtection(rest) {
		text = rest
	}
	return strings.Clone(plainText(text))
}

func plainText(text string) string {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return norm.NFC.String(strings.ReplaceAll(strings.ReplaceAll(text, "\u00a0", " "), "\u202f", " "))
		}
	}
	return text
}

// Amount returns the cell as a finite number. It may bear a euro sign, and no percent sign.
func (c Cell) Amount() (float64, error) { return c.number("€") }

// InPercent reports whether the cell is a number that a workbook shows in percent.
func (c Cell) InPercent() bool { return c.kind == percentCell }

// Rate returns the cell as a finite number, where "2,5 %" and "250 bp" are 0.025.
func (c Cell) Rate() (float64, error) { return c.number("%", "bp") }

// Percent returns the cell as a number of percent, where "2.5" and "2,5 %" are both 2.5.
func (c Cell) Percent() (float64, error) {
	if text, signed := strings.CutSuffix(c.text, "%"); signed {
		c.text = strings.TrimSpace(text)
	}
	x, err := c.number()
	if c.InPercent() {
		x *= 100
	}
	return x, err
}

// Whole returns the cell as a whole number. It forgives the rounding of a formula, such as
// 9.999999999999998.
func (c Cell) Whole() (int, error) { return c.whole(c.number()) }

func (c Cell) whole(x float64, err error) (int, error) {
	const rounding = 1e-12 // relative; a spreadsheet shows 15 digits
	n := math.Round(x)
	switch {
	case math.Abs(x-n) > rounding*max(1, math.Abs(n)):
		return 0, c.Want("a whole number")
	case math.Abs(n) > math.MaxInt32:
		return 0, c.Want("a whole number of ordinary size")
	}
	return int(n), err
}

// Flag returns the cell as 1 or 0, also written in words, in English or French.
func (c Cell) Flag() (bool, error) {
	switch strings.ToLower(c.text) {
	case "1", "true", "yes", "y", "vrai", "oui":
		return true, nil
	case "0", "false", "no", "n", "faux", "non":
		return false, nil
	}
	if x, err := c.number(); err == nil && (x == 0 || x == 1) {
		return x == 1, nil
	}
	return false, c.Want("1 or 0")
}

// Want returns the error that quotes the cell and says what was expected.
func (c Cell) Want(expected string) error {
	found := Quote(c.text)
	switch c.kind {
	case dateCell, date1904Cell:
		if date, ok := c.serialDate(); ok {
			found = "the date " + Date(date)
		} else {
			found += " shown as a date or a time"
		}
	case booleanCell:
		found = "TRUE or FALSE"
	}
	return fmt.Errorf("got %s, want %s", found, expected)
}

// Quote returns a user's text as a message shows it: quoted, on one line, and short.
func Quote(text string) string {
	const longest = 60
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	return fmt.Sprintf("%q", text)
}
