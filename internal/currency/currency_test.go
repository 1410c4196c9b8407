package currency

import "testing"

// The codes are those of ISO 4217's lists one (in use) and three (withdrawn).
func TestKnown(t *testing.T) {
	for _, code := range []string{"EUR", "USD", "XOF", "CNH", "VES", "ZWG", "HRK"} {
		if !Known(code) {
			t.Errorf("%s is not known", code)
		}
	}
	for _, code := range []string{"", "NAN", "EUE", "UDS", "usd", "EURO", "XXX", "N/A", "€"} {
		if Known(code) {
			t.Errorf("%q is known", code)
		}
	}
}
