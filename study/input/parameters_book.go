package input

import (
	"time"

	"github.com/solvency/solvency/study"
)

// formatVersion is the version of the book's format that this package reads and writes.
const formatVersion = 1

func generalParameters() []field[study.Book] {
	type book = study.Book
	versions := wholes.where("1: this release reads no other format", func(n int) bool { return n == formatVersion })
	return []field[book]{
		{"format", "version of the book's format", through(versions, func(*book) (int, bool) { return formatVersion, true }, func(*book, int) {}), rarely("1")},
		{"title", "the title of the reports", at(texts, func(b *book) *string { return &b.Name }), rarely("none")},
		{"date", "valuation date, from which the years of the projection and every time run",
			at(dates, func(b *book) *time.Time { return &b.ALM.Date }), rarely("none: times are in years")},
		{"year", "calendar year that ends at the valuation date", at(wholes.in("calendar year"), func(b *book) *int { return &b.ALM.Year }),
			rarely("that of the 31 December nearest to `date`, or none")},
		{"currency", "reporting currency", at(currencies, func(b *book) *string { return &b.ALM.Currency }), defaultsTo("EUR")},
		{"horizon", "years projected", at(wholeTerms, func(b *book) *int { return &b.ALM.Horizon }), required},
		{"tax", "corporate tax rate", at(bounded(0, 0.9).usually(0.05, 0.5), func(b *book) *float64 { return &b.ALM.Tax }), defaultsTo("0.25")},
	}
}
