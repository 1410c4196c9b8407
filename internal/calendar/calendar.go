// Package calendar turns dates into times in years, with no day-count convention.
package calendar

import "time"

// Perpetual is the time to a date in the year 9999, which stands for no date. It is model-chosen.
const Perpetual = 50

// Years returns the whole anniversaries of from that come by to, plus the days left over the days of
// the next year. It is negative if to comes first. Only the day of each is read.
func Years(from, to time.Time) float64 {
	if to.Year() == 9999 {
		return Perpetual
	}
	year, month, day := from.Date()
	anniversary := func(n int) int64 {
		date := time.Date(year+n, month, day, 0, 0, 0, 0, time.UTC)
		if date.Month() != month { // 29 February
			date = date.AddDate(0, 0, -1)
		}
		return date.Unix()
	}
	n, end := to.Year()-year, Day(to).Unix()
	if anniversary(n) > end {
		n--
	}
	last := anniversary(n)
	return float64(n) + float64(end-last)/float64(anniversary(n+1)-last)
}

// Day returns midnight UTC of the day that t shows.
func Day(t time.Time) time.Time {
	year, month, day := t.Date()
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

// ClosingYear returns the year of the 31 December that is nearest to a day.
func ClosingYear(day time.Time) int {
	last := time.Date(day.Year(), time.December, 31, 0, 0, 0, 0, time.UTC)
	if 2*day.YearDay() < last.YearDay() {
		return day.Year() - 1
	}
	return day.Year()
}
