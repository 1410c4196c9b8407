package table

import (
	"math"
	"strconv"
	"strings"
)

// Number returns the shortest digits that read back as exactly x.
func Number(x float64) string {
	if math.Float64bits(x) == 0 { // as in most cells
		return "0"
	}
	if size := math.Abs(x); size != 0 && (size < 1e-9 || size >= 1e21) {
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// Protect returns a user's text for a CSV file, behind an apostrophe if a spreadsheet
// would run it as a formula. [Cell.Text] takes the apostrophe off again.
func Protect(text string) string {
	if needsProtection(text) {
		return "'" + text
	}
	return text
}

func needsProtection(text string) bool {
	text = strings.TrimLeft(text, "'")
	return text != "" && strings.IndexByte("=+-@\t\r\n ", text[0]) >= 0
}
