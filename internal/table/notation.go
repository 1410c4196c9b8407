package table

import (
	"errors"
	"fmt"
	"strings"
)

// ErrAmbiguous marks a number with two readings. The rest of its table is likely to have more.
var ErrAmbiguous = errors.New("the file does not show whether that marks decimals or thousands")

// A notation is what a table has shown of the way it writes numbers. It settles the one
// form that has two readings: a lone mark before three digits, as in 1,234 or 1.234.
type notation struct {
	separator    rune
	point, comma markUse
	spaced       bool // thousands were seen behind a space or an apostrophe
	row          int  // the line being read

	// readOn, if not nil, looks through later rows until shown is true or memory runs short.
	readOn func(shown func() bool)
}

// A markUse is what a table does with the point, or with the comma.
type markUse struct {
	decimal, grouping bool // seen in that role, in numbers with one reading

	// The first number with two readings, and the readings given to such numbers.
	lone                    string
	loneLine                int
	asDecimals, asThousands bool
}

func (nt *notation) use(mark byte) *markUse {
	if mark == '.' {
		return &nt.point
	}
	return &nt.comma
}

func otherMark(mark byte) byte { return '.' + ',' - mark }

func (nt *notation) observe(text string) {
	if strings.ContainsAny(text, "., '\u00a0\u202f") {
		if n, ok := parseNumeral(text); ok {
			nt.learn(n, text)
		}
	}
}

func (nt *notation) learn(n numeral, text string) {
	switch use := nt.use(n.decimal); {
	case n.decimal == 0:
	case !n.doubtful:
		use.decimal = true
	case use.lone == "":
		use.lone, use.loneLine = strings.Clone(text), nt.row
	}
	if n.grouping == '.' || n.grouping == ',' {
		nt.use(n.grouping).grouping = true
	} else if n.grouping != 0 {
		nt.spaced = true
	}
}

// read settles the lone mark of a number, and remembers how, for [notation.check].
func (nt *notation) read(mark byte, text string) (decimal, known bool) {
	use := nt.use(mark)
	if use.lone == "" {
		use.lone, use.loneLine = strings.Clone(text), nt.row
	}
	if !use.decimal && !use.grouping && nt.readOn != nil {
		nt.readOn(func() bool { return use.decimal || use.grouping })
	}
	if decimal, known = nt.settle(mark); known {
		use.asDecimals = use.asDecimals || decimal
		use.asThousands = use.asThousands || !decimal
	}
	return decimal, known
}

// settle says whether a lone mark is the decimal one, if the table shows it.
func (nt *notation) settle(mark byte) (decimal, known bool) {
	switch use := nt.use(mark); {
	case mark == '.' && nt.separator == 0, use.decimal:
		return true, !use.grouping
	case use.grouping:
		return false, true
	case nt.use(otherMark(mark)).decimal: // in a file of commas and points, a quoted "1,234" is a thousand
		return false, mark == ',' && nt.separator == ','
	}
	// With nothing to go by, semicolons come with decimal commas, and the rest with points.
	return true, (mark == ',') == (nt.separator == ';')
}

// check is for the end of a table. It returns an error if later rows contradict the reading of an earlier number.
func (nt *notation) check(file string) error {
	for _, mark := range []byte(".,") {
		use := nt.use(mark)
		decimal, known := nt.settle(mark)
		if use.asDecimals && !(known && decimal) || use.asThousands && !(known && !decimal) {
			return &Error{file, use.loneLine, "", fmt.Sprintf(
				"got %s with a lone %q, and %v, since later rows differ: write all its numbers one way", Quote(use.lone), mark, ErrAmbiguous)}
		}
	}
	return nil
}

// guesses warns of a mark that was taken for the decimal one on weak evidence. A point in a
// file of commas needs none.
func (nt *notation) guesses() (doubts []string) {
	for _, mark := range []byte(".,") {
		use, other := nt.use(mark), nt.use(otherMark(mark))
		supported := (use.decimal || other.grouping || nt.spaced) && !other.decimal
		if decimal, known := nt.settle(mark); use.lone == "" || !decimal || !known || supported || nt.separator == ',' {
			continue
		}
		doubts = append(doubts, fmt.Sprintf(
			"row %d holds %s, read with %q as its decimal mark, though the other numbers do not show it: if it marks thousands, remove it",
			use.loneLine, Quote(use.lone), mark))
	}
	return doubts
}
