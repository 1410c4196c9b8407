package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A numeral is a number taken apart.
type numeral struct {
	sign, whole, fraction, exponent string
	unit                            string // "%", "bp", "€" or nothing
	decimal, grouping               byte   // the marks; 0 if there is none
	doubtful                        bool   // the decimal mark could also mark thousands
}

// number reads a figure that may bear one of some units.
func (c Cell) number(units ...string) (float64, error) {
	switch c.kind {
	case dateCell, date1904Cell:
		return 0, c.Want("a number: type it again, in a cell with the format of a number")
	case booleanCell:
		return 0, c.Want("a number")
	}
	if x, ok := c.notation.plain(c.text); ok {
		return x, nil
	}
	n, ok := parseNumeral(c.text)
	switch {
	case !ok && c.Dash():
		return 0, nil
	case !ok && garbled(c.text):
		return 0, c.Want("a number: a space or a sign in it comes from another encoding, such as Mac Roman, so save the file as CSV UTF-8")
	case !ok:
		return 0, c.Want("a number")
	case n.unit != "" && !slices.Contains(units, n.unit):
		return 0, c.Want("a number with no " + n.unit + " sign")
	}
	c.notation.learn(n, c.text)
	if n.doubtful {
		decimal, known := c.notation.read(n.decimal, c.text)
		if !known {
			return 0, fmt.Errorf("got %s with a lone %q, and %w: write %s%s%s or %s%s%c%s0, and likewise below",
				Quote(c.text), n.decimal, ErrAmbiguous, n.sign, n.whole, n.fraction, n.sign, n.whole, n.decimal, n.fraction)
		}
		if !decimal {
			n.whole, n.fraction = n.whole+n.fraction, ""
		}
	}
	if zeros := unitZeros[n.unit]; zeros != "" { // moving the point gives the very number that the decimal would
		padded := zeros + n.whole
		n.whole, n.fraction = padded[:len(n.whole)], padded[len(n.whole):]+n.fraction
	}
	x, err := strconv.ParseFloat(n.sign+"0"+n.whole+"."+n.fraction+n.exponent, 64)
	if err != nil {
		return 0, c.Want("a finite number")
	}
	return x, nil
}

// unitZeros are the places by which a unit moves the decimal point.
var unitZeros = map[string]string{"%": "00", "bp": "0000"}

// garbled reports whether text is a number but for what a no-break space or a euro sign
// becomes when Mac Roman, code page 850 or UTF-8 is taken for Windows-1252.
func garbled(text string) bool {
	_, ok := parseNumeral(strings.TrimSpace(strings.Map(func(r rune) rune {
		if strings.ContainsRune("ÊÛÿÕÂâ‚¬¯†\ufffd", r) {
			return -1
		}
		return r
	}, strings.ReplaceAll(text, "â€¯", ""))))
	return ok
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
			nt.use(text[mark]).decimal = true
		} else if decimal, known := nt.read(text[mark], text); !decimal || !known {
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

// parseNumeral reads a sign or accountants' brackets, groups of thousands, a decimal
// mark, an exponent and a unit.
func parseNumeral(text string) (n numeral, ok bool) {
	text = strings.TrimSpace(strings.Map(plainRune, text))
	if inner, open := strings.CutPrefix(text, "("); open && strings.HasSuffix(inner, ")") {
		text = "-" + strings.TrimSuffix(inner, ")")
	}
	for _, unit := range []string{"%", "€"} {
		if rest, found := strings.CutSuffix(text, unit); found && n.unit == "" {
			text, n.unit = strings.TrimSpace(rest), unit
		}
	}
	if n.unit == "" && text != "" && text[len(text)-1] > '9' {
		for _, unit := range []string{"bp", "bps", "pb", "pbs", "pdb"} { // points de base
			if rest, found := strings.CutSuffix(strings.ToLower(text), unit); found {
				text, n.unit = strings.TrimSpace(rest), "bp"
				break
			}
		}
	}
	if text != "" && (text[0] == '-' || text[0] == '+') {
		n.sign, text = text[:1], strings.TrimLeft(text[1:], " ") // the accounting format sets the sign apart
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
	n.doubtful = n.grouping == 0 && n.exponent == "" && unitZeros[n.unit] == "" && doubtful(n.whole, n.fraction)
	digits := n.whole + n.fraction
	return n, digits != "" && strings.Trim(digits, "0123456789") == ""
}

// plainRune maps typographic spaces, minus signs and apostrophes to ASCII, and drops what is invisible.
func plainRune(r rune) rune {
	switch {
	case r <= unicode.MaxASCII:
		return r
	case unicode.Is(unicode.Zs, r):
		return ' '
	case unicode.Is(unicode.Cf, r):
		return -1
	case r == '\u2212' || unicode.Is(unicode.Pd, r):
		return '-'
	case r == '\u2019':
		return '\''
	}
	return r
}
