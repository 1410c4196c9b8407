package table

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// ErrAmbiguous marks a number with two readings. The rest of its table is likely to have more.
var ErrAmbiguous = errors.New("the file does not show whether that marks decimals or thousands")

// A notation is what a table has shown of the way it writes numbers. It settles the one
// form that has two readings: a lone mark before three digits, as in 1,234 or 1.234.
type notation struct {
	separator         rune
	decimal, grouping marks // seen in that role, in numbers with one reading
}

type marks struct{ point, comma bool }

func (m *marks) of(mark byte) *bool {
	if mark == '.' {
		return &m.point
	}
	return &m.comma
}

// A numeral is a number taken apart.
type numeral struct {
	sign, whole, fraction, exponent string
	unit                            string // "%", "€" or nothing
	decimal, grouping               byte   // the marks; 0 if there is none
	doubtful                        bool   // the decimal mark could also mark thousands
}

func (c Cell) number(unit string) (float64, error) {
	if x, ok := c.notation.plain(c.text); ok {
		return x, nil
	}
	n, ok := parseNumeral(c.text)
	switch {
	case !ok:
		return 0, c.Want("a number")
	case n.unit != "" && n.unit != unit:
		return 0, c.Want("a number with no " + n.unit + " sign")
	}
	c.notation.learn(n)
	if n.doubtful {
		decimal, known := c.notation.settle(n.decimal)
		if !known {
			return 0, fmt.Errorf("got %s with a lone %q, and %w: write %s%s%s or %s%s%c%s0, and likewise below",
				Quote(c.text), n.decimal, ErrAmbiguous, n.sign, n.whole, n.fraction, n.sign, n.whole, n.decimal, n.fraction)
		}
		if !decimal {
			n.whole, n.fraction = n.whole+n.fraction, ""
		}
	}
	if n.unit == "%" { // moving the point gives the very number that the decimal would
		padded := "00" + n.whole
		n.whole, n.fraction = padded[:len(padded)-2], padded[len(padded)-2:]+n.fraction
	}
	x, err := strconv.ParseFloat(n.sign+"0"+n.whole+"."+n.fraction+n.exponent, 64)
	if err != nil {
		return 0, c.Want("a finite number")
	}
	return x, nil
}

// plain is the fast path: digits, with at most a minus and one mark of certain meaning.
func (nt *notation) plain(text string) (float64, bool) {
	mark, digits, mantissa := -1, 0, uint64(0)
	for i := range len(text) {
		switch b := text[i]; {
		case b >= '0' && b <= '9':
			digits, mantissa = digits+1, 10*mantissa+uint64(b-'0')
		case b == '-' && i == 0:
		case (b == '.' || b == ',') && mark < 0:
			mark = i
		default:
			return 0, false
		}
	}
	if digits == 0 {
		return 0, false
	}
	decimals := 0
	if mark >= 0 {
		if !doubtful(strings.TrimPrefix(text[:mark], "-"), text[mark+1:]) {
			*nt.decimal.of(text[mark]) = true
		} else if decimal, known := nt.settle(text[mark]); !decimal || !known {
			return 0, false
		}
		decimals = len(text) - mark - 1
	}
	if digits > 15 {
		x, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		return x, err == nil
	}
	x := float64(mantissa) / math.Pow10(decimals) // both are exact, so the quotient is correctly rounded
	if text[0] == '-' {
		x = -x
	}
	return x, true
}

func doubtful(whole, fraction string) bool {
	return len(fraction) == 3 && len(whole) >= 1 && len(whole) <= 3 && whole[0] != '0'
}

func (nt *notation) observe(text string) {
	if strings.ContainsAny(text, ".,") {
		if n, ok := parseNumeral(text); ok {
			nt.learn(n)
		}
	}
}

func (nt *notation) learn(n numeral) {
	if n.decimal != 0 && !n.doubtful {
		*nt.decimal.of(n.decimal) = true
	}
	if n.grouping == '.' || n.grouping == ',' {
		*nt.grouping.of(n.grouping) = true
	}
}

// settle says whether a doubtful mark is the decimal one, if the table shows it.
func (nt *notation) settle(mark byte) (decimal, known bool) {
	other := '.' + ',' - mark
	asDecimal, asGrouping, otherDecimal := *nt.decimal.of(mark), *nt.grouping.of(mark), *nt.decimal.of(other)
	switch {
	case mark == '.' && nt.separator == 0:
		return true, !asGrouping
	case asDecimal:
		return true, !asGrouping
	case asGrouping:
		return false, true
	case otherDecimal: // in a file of commas and points, a quoted "1,234" is a thousand
		return false, mark == ',' && nt.separator == ','
	}
	// With nothing to go by, semicolons come with decimal commas, and the rest with points.
	return true, (mark == ',') == (nt.separator == ';')
}

// parseNumeral reads a sign or accountants' brackets, groups of thousands, a decimal
// mark, an exponent and a unit.
func parseNumeral(text string) (n numeral, ok bool) {
	text = strings.Map(plainRune, text)
	if inner, open := strings.CutPrefix(text, "("); open && strings.HasSuffix(inner, ")") {
		text = "-" + strings.TrimSuffix(inner, ")")
	}
	for _, unit := range []string{"%", "€"} {
		if rest, found := strings.CutSuffix(text, unit); found && n.unit == "" {
			text, n.unit = strings.TrimSpace(rest), unit
		}
	}
	if text != "" && (text[0] == '-' || text[0] == '+') {
		n.sign, text = text[:1], text[1:]
	}
	if rest, found := strings.CutPrefix(text, "€"); found && n.unit == "" {
		text, n.unit = strings.TrimSpace(rest), "€"
	}
	if i := strings.IndexAny(text, "eE"); i >= 0 {
		if _, err := strconv.Atoi(text[i+1:]); err != nil {
			return n, false
		}
		text, n.exponent = text[:i], text[i:]
	}
	n.whole = text
	if i := strings.LastIndexAny(text, ".,"); i >= 0 && strings.IndexByte(text, text[i]) == i {
		n.whole, n.decimal, n.fraction = text[:i], text[i], text[i+1:]
	}
	if i := strings.IndexAny(n.whole, "., '"); i >= 0 {
		n.grouping = n.whole[i]
		groups := strings.Split(n.whole, n.whole[i:i+1])
		for _, g := range groups[1:] {
			if !doubtful(groups[0], g) {
				return n, false
			}
		}
		n.whole = strings.Join(groups, "")
	}
	n.doubtful = n.grouping == 0 && n.exponent == "" && n.unit != "%" && doubtful(n.whole, n.fraction)
	digits := n.whole + n.fraction
	return n, digits != "" && strings.Trim(digits, "0123456789") == ""
}

// plainRune maps typographic spaces, minus signs and apostrophes to ASCII.
func plainRune(r rune) rune {
	switch r {
	case '\u00a0', '\u202f', '\u2009':
		return ' '
	case '\u2212', '\u2013':
		return '-'
	case '\u2019':
		return '\''
	}
	return r
}
