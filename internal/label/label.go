// Package label names holdings for a reader.
package label

import (
	"slices"
	"strings"
)

// kinds are the words that a projection puts before the name that a user gave to a line.
var kinds = []string{
	"bond", "equity", "property", "fund", "cash", "unit-linked",
	"payer", "receiver", "cap", "floor", "put", "call", "future",
}

// Holding returns a holding's ID without its kind, where the user's own name says the same:
// "euro equity" for "equity euro equity". The name of its fund may come first.
func Holding(id string) string {
	words := strings.Split(strings.Replace(id, "fx_forward", "FX forward", 1), " ")
	for i, kind := range words {
		name := words[i+1:]
		// "fund of funds" is a whole name, with no kind before it.
		if slices.Contains(kinds, kind) && says(name, kind) && name[0] != "of" {
			words = slices.Delete(words, i, i+1)
			break
		}
	}
	return strings.Join(words, " ")
}

// says reports whether a name holds a word, in the singular or the plural.
func says(name []string, word string) bool {
	plural := word + "s"
	if stem, ok := strings.CutSuffix(word, "y"); ok {
		plural = stem + "ies"
	}
	return slices.ContainsFunc(name, func(w string) bool {
		w = strings.Trim(w, ",.;:()")
		return strings.EqualFold(w, word) || strings.EqualFold(w, plural)
	})
}
