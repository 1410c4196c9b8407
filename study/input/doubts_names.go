package input

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/internal/table"
)

// issuers also suspect the label of a subtotal, and the 0 that a lookup makes of an empty cell.
var issuers = texts.suspecting(func(name string) error {
	if name == "0" {
		return missingName(name)
	}
	return cmp.Or(placeholder(name), subtotalIssuer(name))
})

// formulaRemains matches a formula's error in a spelling that may also be a name, such as #Ref!.
var formulaRemains = regexp.MustCompile(`^#[\pL/]{2,}0?[!?]?$`)

// placeholder suspects the words that programs and people write for a missing value.
func placeholder(text string) error {
	if len(text) > len("non disponible") {
		return nil
	}
	var buffer [16]byte
	word := buffer[:0]
	for _, b := range []byte(text) {
		switch lower := b | 0x20; {
		case lower >= 'a' && lower <= 'z':
			word = append(word, lower)
		case b >= '0' && b <= '9' || b >= utf8.RuneSelf:
			word = append(word, b)
		}
	}
	switch string(word) {
	case "", "null", "nan", "na", "nana", "nd", "nc", "nil", "none", "undefined", "unknown", "missing", "blank", "empty",
		"false", "vide", "faux", "inconnu", "néant", "nondisponible", "nonrenseigné":
		return missingName(text)
	}
	if text == `\N` || text[0] == '#' && formulaRemains.MatchString(text) {
		return missingName(text)
	}
	return nil
}

func missingName(text string) error {
	return fmt.Errorf("%s is taken for a name: empty the cell if the name is missing", table.Quote(text))
}

// doubtIssuers warns of names that differ only by accents, punctuation, legal form or encoding.
// They count as two issuers, which lowers the charges for concentration and default.
func (l *loader) doubtIssuers() {
	seed, first := maphash.MakeSeed(), make(map[uint64]*string) // by the hash of their letters
	accented := make(map[uint64]*string)                        // by that of their other letters
	var letters []byte
	var recent [1 << 12]string // spellings that need no second look
	check := func(rows *suspectRows, issuer *string, line func() int) {
		slot := &recent[maphash.String(seed, *issuer)%uint64(len(recent))]
		if *slot == *issuer {
			return
		}
		if letters = appendLetters(letters[:0], withoutLegalForm(*issuer)); len(letters) == 0 {
			return
		}
		hash := maphash.Bytes(seed, letters)
		other := first[hash]
		if other == nil && (!isASCII(*issuer) || strings.Contains(*issuer, "?")) {
			letters = appendLetters(letters[:0], asciiPart(*issuer))
			rest := maphash.Bytes(seed, letters)
			if like := accented[rest]; like == nil {
				accented[rest] = issuer
			} else if len(letters) > 0 && isGarbled(*issuer) != isGarbled(*like) {
				other = like
			}
		}
		switch {
		case other == nil:
			first[hash], *slot = issuer, *issuer
		case *other == *issuer || capital.IssuerKey(*other) == capital.IssuerKey(*issuer):
			*slot = *issuer
		default:
			rows.add(line(), fmt.Errorf("%s and %s count as two issuers: spell them alike if they are one", table.Quote(*issuer), table.Quote(*other)))
		}
	}
	inTable := func(name string, fund, count int, issuer func(i int) *string) {
		var rows suspectRows
		for i := range count {
			check(&rows, issuer(i), func() int { return l.line(name, fund, i) })
		}
		l.warnOf(name, "issuer", rows)
	}
	for k := range l.book.ALM.Funds {
		f := &l.book.ALM.Funds[k]
		var suspects suspectTables
		for r := range fundRows(withoutSavings(f)) {
			if r.security != nil {
				check(suspects.of(r.table), &r.security.Issuer, func() int { return l.line(r.table, k, r.row) })
			}
		}
		suspects.warn(l, "issuer")
		var bank suspectRows
		check(&bank, &f.Bank.Issuer, func() int { return cmp.Or(l.stated[parameterOf{"bank", k}], l.stated[parameterOf{"bank", shared}]) })
		l.warnOf(parametersName, "bank", bank)
	}
	others := l.book.OtherAssets
	inTable(otherAssetsName, shared, len(others), func(i int) *string { return &others[i].Issuer })
	loans := l.book.Lending
	inTable(lendingName, shared, len(loans), func(i int) *string { return &loans[i].Issuer })
}

// appendLetters appends the letters of a name, in lower case and without accents, and its
// numbers. It keeps "1.1" apart from "11".
func appendLetters(to []byte, name string) []byte {
	afterDigit, apart := false, false
	for i, r := range name {
		if r > unicode.MaxASCII {
			if parts := norm.NFD.PropertiesString(name[i:]).Decomposition(); parts != nil {
				r, _ = utf8.DecodeRune(parts) // the letter, before its accents
			}
			r = unicode.ToLower(r)
		}
		digit := r >= '0' && r <= '9'
		switch lower := r | 0x20; {
		case lower >= 'a' && lower <= 'z':
			to = append(to, byte(lower))
		case r > unicode.MaxASCII && ligatures[r] != "":
			to = append(to, ligatures[r]...)
		case digit && afterDigit && apart:
			to = append(to, ' ', byte(r))
		case digit || r > unicode.MaxASCII && unicode.In(r, unicode.Letter, unicode.Number):
			to = utf8.AppendRune(to, r)
		default:
			apart = true
			continue
		}
		afterDigit, apart = digit, false
	}
	return to
}

var ligatures = map[rune]string{'œ': "oe", 'æ': "ae", 'ß': "ss", 'ø': "o"}

// withoutLegalForm returns a company's name without a last word such as S.A. or plc.
func withoutLegalForm(name string) string {
	i := strings.LastIndexByte(name, ' ')
	if i <= 0 || len(name)-i > len(" S.p.A.") || len(name)-i < len(" SA") || name[i+1] < 'A' {
		return name
	}
	forms := []string{"sa", "se", "sas", "sca", "plc", "ltd", "inc", "corp", "nv", "bv", "ag", "gmbh", "spa"}
	if slices.Contains(forms, string(appendLetters(nil, name[i:]))) {
		return name[:i]
	}
	return name
}

// isGarbled reports whether a name bears what a wrong encoding makes of an accented letter: a
// mark of replacement, or é and è as UTF-8, Mac Roman or code page 850 taken for Windows-1252.
func isGarbled(name string) bool { return strings.ContainsAny(name, "?\ufffdÃŽ‚Š") }

// asciiPart returns a name without its accented letters, which is what any encoding leaves whole.
func asciiPart(name string) string {
	return strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII {
			return -1
		}
		return r
	}, name)
}
