package curve

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/internal/fault"
)

// A Quote is a rate at one maturity.
type Quote struct {
	Maturity float64 `json:"maturity"` // years
	Rate     float64 `json:"rate"`     // decimal, before the credit risk adjustment

	// Weight is the share of this maturity in the last liquid forward rate.
	// Only the alternative extrapolation reads it.
	Weight float64 `json:"weight,omitempty"`
}

// AnnualQuotes returns rates as quotes at 1, 2, ... years.
func AnnualQuotes(rates []float64) []Quote {
	quotes := make([]Quote, len(rates))
	for i, rate := range rates {
		quotes[i] = Quote{Maturity: float64(i + 1), Rate: rate}
	}
	return quotes
}

// A QuoteError is a fault in one quote. A file reader finds the row from Index.
type QuoteError struct {
	Index  int    // position in the caller's slice, from 0
	Field  string // "Maturity", "Rate" or "Weight"
	Reason string // the value found and what was expected
}

func (e *QuoteError) Error() string {
	return fmt.Sprintf("quote %d: %s: %s", e.Index+1, e.Field, e.Reason)
}

// A SettingError is a fault in one field of a [Recipe] or of other settings.
type SettingError struct {
	Field  string // the name of the Go field, such as "UFR"
	Reason string // the value found and what was expected
}

func (e *SettingError) Error() string { return e.Field + ": " + e.Reason }

func settingError(field, format string, args ...any) error {
	return &SettingError{field, fmt.Sprintf(format, args...)}
}

// unfit returns the error of quotes that are sound one by one, and give no curve together.
func unfit(format string, args ...any) error { return fault.In("Quotes", format, args...).After("") }

// Limits on inputs. Those on rates catch figures typed in percent.
const (
	maxMaturity    = 200
	maxCoupons     = 13 // the Mexican peso
	minQuote       = -0.05
	defaultMaxRate = 0.30
	minTableRate   = -0.20
	maxTableRate   = 1.0
	published      = 150 // the last maturity that EIOPA publishes
	inDecimals     = "as a decimal (0.025 for 2.5%), not in percent"
)

// A bound is the range allowed for a setting.
type bound struct {
	field         string
	value, lo, hi float64
	unit          string
}

func checkBounds(bounds ...bound) error {
	for _, b := range bounds {
		if !(b.value >= b.lo && b.value <= b.hi) {
			return settingError(b.field, "got %g, expected from %g to %g, %s", b.value, b.lo, b.hi, b.unit)
		}
	}
	return nil
}

// A quote is a checked Quote that remembers its place in the caller's slice.
type quote struct {
	Quote
	index int
}

func (q quote) fault(field, format string, args ...any) error {
	return &QuoteError{q.index, field, fmt.Sprintf(format, args...)}
}

// sortQuotes checks quotes and returns a copy in order of maturity.
func sortQuotes(given []Quote, minRate, maxRate float64) ([]quote, error) {
	if len(given) == 0 {
		return nil, settingError("Quotes", "there is none, expected at least one rate")
	}
	quotes := make([]quote, len(given))
	for i := range given {
		q := quote{given[i], i}
		switch {
		case !(q.Maturity > 0 && q.Maturity <= maxMaturity):
			return nil, q.fault("Maturity", "got %g, expected a number of years above 0 and at most %d", q.Maturity, maxMaturity)
		case math.IsNaN(q.Rate) || math.IsInf(q.Rate, 0):
			return nil, q.fault("Rate", "got %g at %g years, expected a finite number", q.Rate, q.Maturity)
		case q.Rate < minRate || q.Rate > maxRate:
			return nil, q.fault("Rate", "got %g at %g years, expected from %g to %g, %s", q.Rate, q.Maturity, minRate, maxRate, inDecimals)
		case !(q.Weight >= 0 && q.Weight <= 1):
			return nil, q.fault("Weight", "got %g at %g years, expected from 0 to 1, %s", q.Weight, q.Maturity, inDecimals)
		}
		quotes[i] = q
	}
	slices.SortStableFunc(quotes, func(a, b quote) int { return cmp.Compare(a.Maturity, b.Maturity) })
	return quotes, checkDistinct(quotes)
}

func checkDistinct(sorted []quote) error {
	for i, q := range sorted[1:] {
		if q.Maturity-sorted[i].Maturity < instant {
			return q.fault("Maturity", "duplicate maturity of %g years, expected each once", q.Maturity)
		}
	}
	return nil
}

// columns splits quotes into maturities and rates.
func columns(quotes []quote) (maturities, rates []float64) {
	for _, q := range quotes {
		maturities, rates = append(maturities, q.Maturity), append(rates, q.Rate)
	}
	return maturities, rates
}

// resample returns c's zero rates, changed by move, at the given maturities, in
// order, and at every whole year before the last of them.
func resample(c Curve, move rateMove, maturities ...float64) []quote {
	dates := slices.Clone(maturities)
	for year := 1.0; year < maturities[len(maturities)-1]; year++ {
		dates = append(dates, year)
	}
	slices.Sort(dates)
	var quotes []quote
	for i, t := range slices.Compact(dates) {
		quotes = append(quotes, quote{Quote{Maturity: t, Rate: move(t, Spot(c, t))}, i})
	}
	return quotes
}

// A rateMove gives the new annual zero rate at maturity t from the old one.
type rateMove func(t, rate float64) float64

// moved returns c with move applied at every maturity.
func moved(c Curve, move rateMove) Curve {
	return spotFunc(func(t float64) float64 { return move(t, Spot(c, t)) })
}
