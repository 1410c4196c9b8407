// Package warning gathers the warnings of a study, whose closings mostly repeat each other's.
package warning

import (
	"regexp"
	"slices"
	"strings"
)

// Merge returns a list with those of another closing's warnings that are new, each after a prefix. A warning is
// not new if one of the list ends in the same words, whatever the percentages, basis points and decimals that measure it.
func Merge(list []string, prefix string, warnings []string) []string {
	var known []string
	for _, w := range list {
		known = append(known, ": "+withoutFigures(w))
	}
	for _, w := range warnings {
		words := ": " + withoutFigures(w)
		if !slices.ContainsFunc(known, func(k string) bool { return strings.HasSuffix(k, words) }) && !slices.Contains(list, prefix+w) {
			list = append(slices.Clip(list), prefix+w)
		}
	}
	return list
}

// figures also matches quoted names, which stay.
var figures = regexp.MustCompile(`"[^"]*"|-?\d+ bp\b|-?\d+(\.\d+)?(e[-+]\d+)?%|-?\d+\.\d+(e[-+]\d+)?`)

func withoutFigures(text string) string {
	return figures.ReplaceAllStringFunc(text, func(match string) string {
		if match[0] == '"' {
			return match
		}
		return "#"
	})
}
