package input

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// An ageBand is the whole ages from one to another, both included.
type ageBand struct{ from, to int }

// openEnded is the last age of a band that has none.
const openEnded = 1000

var (
	// bandSpelling reduces the words and signs of a band to those of bandSyntax.
	bandSpelling = strings.NewReplacer("d'un", "de 1", "d’un", "de 1", "≤", "<=", "≥", ">=", "–", "-", "—", "-")
	bandUnits    = regexp.MustCompile(`(\d) ?(?:ans?|years?)\b`)
	bandSyntax   = regexp.MustCompile(`^\[? ?(?:(<=?|>=?|de|from|moins de|under|less than|jusqu['’]a|up to|a partir de) ?)?` +
		`(\d{1,3}) ?(?:(?:[;,-]|a|to) ?(\d{1,3})` +
		`|(\+|(?:et|ou) (?:plus|\+)|(?:and|or) (?:over|older|more|above))` +
		`|((?:et|ou) moins|(?:and|or) (?:under|younger|less|below)))? ?([\[\])])?$`)
)

// parseBand reads an age or a band of ages as tables print them, in French or in English:
// "65 ans", "[16 ; 32]", "de 16 à 32 ans", "110+", "94 et plus", "30 ans ou moins", "< 20".
func parseBand(text string) (band ageBand, ok bool) {
	text = strings.Join(strings.Fields(bandSpelling.Replace(unaccented(text))), " ")
	parts := bandSyntax.FindStringSubmatch(bandUnits.ReplaceAllString(text, "$1"))
	if parts == nil {
		return band, false
	}
	age, _ := strconv.Atoi(parts[2]) // it is digits
	last, andOver, andUnder, bracket := parts[3], parts[4], parts[5], parts[6]
	band, alone := ageBand{age, age}, last+andOver+andUnder == ""
	switch {
	case last != "":
		if band.to, _ = strconv.Atoi(last); bracket == "[" || bracket == ")" { // [16 ; 33[ leaves out 33
			band.to--
		}
	case andOver != "":
		band.to = openEnded
	case andUnder != "":
		band.from = 0
	}
	switch parts[1] {
	case "":
		return band, band.from <= band.to
	case "de", "from":
		return band, band.from <= band.to && !alone
	case "<", "moins de", "under", "less than":
		band = ageBand{0, age - 1}
	case ">":
		band = ageBand{age + 1, openEnded}
	case ">=", "a partir de":
		band.to = openEnded
	default:
		band.from = 0
	}
	return band, band.from <= band.to && alone
}

// unaccented returns text in lower case, without its accents.
func unaccented(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(text))
}

var wordSyntax = regexp.MustCompile(`\pL+|\d+`)

// plainWords returns the words and the numbers of a heading, so that its spellings compare
// equal: "Âge (x)" gives "age x", and "TH00-02" gives "th 00 02".
func plainWords(text string) string {
	return strings.Join(wordSyntax.FindAllString(unaccented(text), -1), " ")
}
