package change

import (
	"cmp"
	"fmt"
	"time"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/calendar"
)

// dateOf returns the day of a valuation: the book's own, else the end of its year. It is zero with neither.
func dateOf(b *alm.Book) time.Time {
	switch {
	case !b.Date.IsZero():
		return calendar.Day(b.Date)
	case b.Year != 0:
		return time.Date(b.Year, time.December, 31, 0, 0, 0, 0, time.UTC)
	}
	return time.Time{}
}

func currencyOf(b *alm.Book) string { return cmp.Or(b.Currency, "EUR") }

// anniversarySlack is the days by which two dates of one month may miss being a year apart, as
// its last business days do. It is model-chosen.
const anniversarySlack = 4

// aYearApart reports whether the new book is a year after the old one. It refuses books that cannot be compared.
func aYearApart(oldBook, newBook *alm.Book) (bool, error) {
	refuse := func(format string, args ...any) (bool, error) {
		return false, fmt.Errorf("the books cannot be compared: "+format, args...)
	}
	if from, to := currencyOf(oldBook), currencyOf(newBook); from != to {
		return refuse("the old one is in %s and the new one in %s: want the same currency", from, to)
	}
	from, to := dateOf(oldBook), dateOf(newBook)
	if from.IsZero() != to.IsZero() {
		return refuse("only one has a year or a date: give one to both, or to neither")
	}
	months := 12*(to.Year()-from.Year()) + int(to.Month()-from.Month())
	days := to.Day() - from.Day()
	dates := fmt.Sprintf("the old one is at %s and the new one at %s", from.Format(time.DateOnly), to.Format(time.DateOnly))
	switch {
	case to.Before(from):
		return refuse("%s, which is earlier: give the older book first", dates)
	case months > 12 || months == 12 && days > anniversarySlack:
		return refuse("%s, more than a year later: compare them a year at a time", dates)
	}
	return months == 12 && days >= -anniversarySlack, nil
}
