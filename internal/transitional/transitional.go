// Package transitional holds the timetable of the deduction from technical provisions. Its share falls in equal
// steps, one at the end of each year from 2016 to LastYear (Directive 2009/138/EC, Art. 308d(2)).
package transitional

import "time"

// LastYear is the one at whose end the deduction runs out.
const LastYear = 2031

const steps = 16

// GreatestShare returns the share that may be deducted at the end of a year.
func GreatestShare(year int) float64 { return float64(min(max(0, LastYear-year), steps)) / steps }

// Year returns the one that sets a book's share: the last that has ended at its date or, with no date, its year.
func Year(date time.Time, year int) int {
	if date.IsZero() {
		return year
	}
	return date.AddDate(0, 0, 1).Year() - 1
}
