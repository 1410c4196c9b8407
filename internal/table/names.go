package table

import (
	"slices"
	"strings"
	"unicode"
)

// Key returns a name as it is compared: in lower case, with an underscore for each run
// of spaces, hyphens and underscores inside it.
func Key(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r <= ' ' || r == '-' || r == '_' || r > 'z' }) {
		return strings.ToLower(name) // one plain word, as in most cells
	}
	words := strings.FieldsFunc(strings.ToLower(strings.Map(plainRune, plainText(name))), func(r rune) bool { return unicode.IsSpace(r) || r == '-' || r == '_' })
	return strings.Join(words, "_")
}

// Nearest returns the known name that is fewest edits away from a name, and whether it
// is near enough to be a slip of the keyboard.
func Nearest(name string, known []string) (nearest string, slip bool) {
	if slices.Contains(known, name) {
		return name, true
	}
	const longest = 100
	key := []rune(Key(name))
	key = key[:min(len(key), longest)]
	fewest := 0
	for _, k := range known {
		if n := edits(key, []rune(Key(k))); nearest == "" || n < fewest {
			nearest, fewest = k, n
		}
	}
	return nearest, nearest != "" && fewest <= max(1, len(key)/3)
}

// edits counts the insertions, deletions, substitutions and swaps of neighbours that turn a into b.
func edits(a, b []rune) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			if i == 0 || j == 0 {
				d[i][j] = i + j
				continue
			}
			d[i][j] = min(d[i-1][j], d[i][j-1], d[i-1][j-1]) + 1
			if a[i-1] == b[j-1] {
				d[i][j] = min(d[i][j], d[i-1][j-1])
			}
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				d[i][j] = min(d[i][j], d[i-2][j-2]+1)
			}
		}
	}
	return d[len(a)][len(b)]
}
