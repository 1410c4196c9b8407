// Package currency knows the codes of ISO 4217.
package currency

import (
	"slices"
	"strings"

	iso "golang.org/x/text/currency"
)

// recent are the codes issued since the list of golang.org/x/text, which dates from 2017.
var recent = []string{"MRU", "SLE", "UYW", "VED", "VES", "XAD", "XCG", "ZWG"}

// Known reports whether a code, in capitals, is that of a currency. One that was withdrawn
// counts, since it serves earlier closings, and so does CNH, the offshore yuan.
// XXX (no currency) and XTS (for tests) do not.
func Known(code string) bool {
	if code == "XXX" || code == "XTS" || code != strings.ToUpper(code) {
		return false
	}
	_, err := iso.ParseISO(code)
	return err == nil || slices.Contains(recent, code)
}
