package capital

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/currency"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// Unqualified undoes [Qualified] for a currency. The code is empty if the name ends in none.
func Unqualified(name string) (item, code string) {
	if i := strings.LastIndex(name, "_"); i >= 0 && currency.Known(name[i+1:]) {
		return name[:i], name[i+1:]
	}
	return name, ""
}

// CheckForeign returns the fault of the first currency of a list that is unknown, repeated or the reporting one.
// field names the list.
func CheckForeign(field fault.Field, codes []string, reporting string) error {
	for i, code := range codes {
		var want string
		switch {
		case !currency.Known(code):
			want = "want the three capital letters of an ISO 4217 code, such as USD"
		case reporting == "":
			want = "state the reporting currency too"
		case code == reporting:
			want = "want another currency than the reporting one"
		case slices.Contains(codes[:i], code):
			want = "want each currency once"
		default:
			continue
		}
		return fault.Is(field+"[].Currency", fmt.Sprintf("%q", code), "%s", want).At(i)
	}
	return nil
}

// CheckRates returns a fault, in entry i of a list, unless the zero rates are there and look like decimals.
func CheckRates(field fault.Field, i int, rates []float64) error {
	if len(rates) == 0 {
		return fault.In(field, "it is empty: want the zero rates at 1, 2, ... years").At(i)
	}
	for t, rate := range rates {
		if !(math.Abs(rate) < 1) {
			return fault.Is(field, rate, "want a decimal at %d years, 0.04 for 4%%", t+1).At(i)
		}
	}
	return nil
}

// Held reports whether some holding is in a foreign currency.
func Held(holdings []risk.Holding, code string) bool {
	for i := range holdings {
		if holdings[i].Currency == code {
			return true
		}
	}
	return false
}

// CurveWarnings warns if much of the insurer's own debt is in foreign currencies other than those
// listed, and so takes the rate scenarios of the reporting one.
func CurveWarnings(in risk.Insurer, listed []string) []string {
	const limit = 0.05 // model-chosen
	var debt, stray float64
	var codes []string
	for i := range in.Holdings {
		h := &in.Holdings[i]
		if h.Class != risk.Debt || h.Notional || h.UnitLinked {
			continue
		}
		debt += h.Value
		if h.Currency == "" || h.Currency == in.Currency || slices.Contains(listed, h.Currency) {
			continue
		}
		stray += h.Value
		if !slices.Contains(codes, h.Currency) {
			codes = append(codes, h.Currency)
		}
	}
	if stray <= limit*debt {
		return nil
	}
	slices.Sort(codes)
	return []string{fmt.Sprintf("%.1f%% of debt is in %s, with no curve of its own, and takes the rate scenarios of %s: "+
		"give foreign_curves", 100*stray/debt, strings.Join(codes, ", "), in.Currency)}
}
