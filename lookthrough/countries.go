package lookthrough

import (
	iso "golang.org/x/text/currency"
	"golang.org/x/text/language"
)

// eeaCurrency returns the currency of a member of the European Economic Area in 2026, and nothing for
// any other country. The Union itself, which the TPT codes EU, counts as one.
func eeaCurrency(country string) string {
	switch country {
	case "AT", "BE", "BG", "CY", "DE", "EE", "ES", "EU", "FI", "FR", "GR",
		"HR", "IE", "IT", "LT", "LU", "LV", "MT", "NL", "PT", "SI", "SK":
		return "EUR"
	case "CZ":
		return "CZK"
	case "DK":
		return "DKK"
	case "HU":
		return "HUF"
	case "IS":
		return "ISK"
	case "LI":
		return "CHF"
	case "NO":
		return "NOK"
	case "PL":
		return "PLN"
	case "RO":
		return "RON"
	case "SE":
		return "SEK"
	}
	return ""
}

// inOECD reports whether a country outside the EEA is a member of the OECD.
func inOECD(country string) bool {
	switch country {
	case "AU", "CA", "CH", "CL", "CO", "CR", "GB", "IL", "JP", "KR", "MX", "NZ", "TR", "US":
		return true
	}
	return false
}

// isDomestic reports whether a currency is a country's own. The one that the euro replaced
// counts too, for earlier closings, and so does the offshore yuan.
func isDomestic(country, currency string) bool {
	if currency == eeaCurrency(country) || country == "CN" && currency == "CNH" {
		return true
	}
	region, err := language.ParseRegion(country)
	if err != nil {
		return false
	}
	own, ok := iso.FromRegion(region)
	return ok && own.String() == currency
}
