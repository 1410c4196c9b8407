package capital

import (
	"fmt"
	"strings"

	"github.com/solvency/solvency/risk"
)

// A Name is a single name: the holdings of one issuer, within one category.
type Name struct {
	Issuer   string // as first written; empty for the holdings that state none
	Category int
	Holdings []int
}

// ByIssuer groups the holdings at the given positions, in order of first appearance.
// Letter case and outer spaces do not tell issuers apart. Holdings that state no
// issuer form one name, which is the prudent case. category may be nil.
func ByIssuer(holdings []risk.Holding, positions []int, category func(*risk.Holding) int) []Name {
	type key struct {
		issuer   string
		category int
	}
	var names []Name
	index, folded := make(map[key]int), make(map[key]int)
	for _, i := range positions {
		h := &holdings[i]
		k := key{issuer: h.Issuer}
		if category != nil {
			k.category = category(h)
		}
		n, ok := index[k]
		if !ok {
			issuer := strings.TrimSpace(h.Issuer)
			same := key{strings.ToLower(issuer), k.category}
			if n, ok = folded[same]; !ok {
				n, folded[same] = len(names), len(names)
				names = append(names, Name{Issuer: issuer, Category: k.category})
			}
			index[k] = n
		}
		names[n].Holdings = append(names[n].Holdings, i)
	}
	return names
}

// A Gap counts the holdings that lack one fact, to warn of them once.
type Gap struct {
	count int
	first string
}

// Add counts the holding at position i.
func (g *Gap) Add(i int, h *risk.Holding) {
	if g.count++; g.count == 1 {
		g.first = fmt.Sprintf("%q", h.ID)
		if h.ID == "" {
			g.first = fmt.Sprintf("holding %d", i)
		}
	}
}

// Warn appends one warning if any holding was counted.
func (g Gap) Warn(warnings []string, fact, taken string) []string {
	switch g.count {
	case 0:
		return warnings
	case 1:
		return append(warnings, fmt.Sprintf("no %s for %s: %s", fact, g.first, taken))
	}
	return append(warnings, fmt.Sprintf("no %s for %s and %d more: %s", fact, g.first, g.count-1, taken))
}
