package capital

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/solvency/solvency/risk"
)

// A Name is a single name: the holdings of one issuer, within one category.
type Name struct {
	Issuer   string // as first written; empty for the holdings that state none
	Category int
	Holdings []int
}

// IssuerKey returns a name as it is compared. Letter case, the number and the kind of spaces,
// invisible characters and the encoding of an accent do not tell issuers apart.
func IssuerKey(name string) string {
	name = strings.TrimSpace(name)
	if strings.Contains(name, "  ") || strings.ContainsFunc(name, func(r rune) bool { return r < ' ' || r > '~' }) {
		visible := strings.Map(func(r rune) rune {
			if unicode.In(r, unicode.Cf, unicode.Cc, unicode.Variation_Selector) && !unicode.IsSpace(r) {
				return -1
			}
			return r
		}, name)
		name = norm.NFC.String(strings.Join(strings.Fields(visible), " "))
	}
	return strings.ToLower(name)
}

// ByIssuer groups the holdings at the given positions, in order of first appearance.
// Names with the same [IssuerKey] are one issuer. Holdings that state no
// issuer form one name, which is the prudent case. category may be nil.
func ByIssuer(holdings []risk.Holding, positions []int, category func(*risk.Holding) int) []Name {
	type key struct {
		issuer   string
		category int
	}
	var keys []key // by name, as first written
	var sizes []int
	nameOf, index := make([]int, len(positions)), make(map[key]int, len(positions)/4)
	for j, i := range positions {
		k := key{issuer: holdings[i].Issuer}
		if category != nil {
			k.category = category(&holdings[i])
		}
		n, ok := index[k]
		if !ok { // a new spelling, of a name that may be known
			folded := key{IssuerKey(k.issuer), k.category}
			if n, ok = index[folded]; !ok {
				n, index[folded] = len(keys), len(keys)
				keys, sizes = append(keys, k), append(sizes, 0)
			}
			index[k] = n
		}
		nameOf[j] = n
		sizes[n]++
	}
	names, free := make([]Name, len(keys)), make([]int, len(positions))
	for n, k := range keys {
		names[n], free = Name{strings.TrimSpace(k.issuer), k.category, free[:0:sizes[n]]}, free[sizes[n]:]
	}
	for j, n := range nameOf {
		names[n].Holdings = append(names[n].Holdings, positions[j])
	}
	return names
}
