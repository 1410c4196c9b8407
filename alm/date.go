package alm

import (
	"time"

	"github.com/solvency/solvency/internal/calendar"
)

// calendarYear returns the book's Year or, failing that, the year of the 31 December nearest to its Date. It may be 0.
func (b *Book) calendarYear() int {
	if b.Year != 0 || b.Date.IsZero() {
		return b.Year
	}
	return calendar.ClosingYear(b.Date)
}

// aYearLater moves the book's Year and Date on. The anniversary of a 29 February is the 28th.
func (b *Book) aYearLater() {
	if b.Year != 0 {
		b.Year++
	}
	if year, month, day := b.Date.Date(); !b.Date.IsZero() {
		if month == time.February {
			day = min(day, 28)
		}
		b.Date = time.Date(year+1, month, day, 0, 0, 0, 0, time.UTC)
	}
}

func (c *checker) dates(b *Book) {
	if b.Year != 0 {
		c.whole("year", b.Year, 1900, 2300)
	}
	switch year := b.Date.Year(); {
	case b.Date.IsZero():
	case year < 1900 || year > 2300:
		c.outOfRange("date", "got %s, want a day from 1900 to 2300", b.Date.Format(time.DateOnly))
	case b.Year != 0 && b.Year != year && b.Year != year-1:
		c.fail("year", "got %d for a valuation on %s, want %d or %d", b.Year, b.Date.Format(time.DateOnly), year-1, year)
	}
}
