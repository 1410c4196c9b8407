package input

import (
	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/study"
)

// formatVersion is the version of the book's format that this package reads and writes.
const formatVersion = 1

func generalParameters() []field[study.Book] {
	type book = study.Book
	versions := wholes.where("1: this release reads no other format", func(n int) bool { return n == formatVersion })
	return []field[book]{
		{"format", "version of the book's format", through(versions, func(*book) (int, bool) { return formatVersion, true }, func(*book, int) {}), rarely("1")},
		{"title", "heads the reports", at(texts, func(b *book) *string { return &b.Name }), rarely("none")},
		{"year", "calendar year that ends at the valuation date", at(wholes, func(b *book) *int { return &b.ALM.Year }), rarely("none")},
		{"currency", "reporting currency", at(currencies, func(b *book) *string { return &b.ALM.Currency }), defaultsTo("EUR")},
		{"horizon", "years projected", at(wholes, func(b *book) *int { return &b.ALM.Horizon }), required},
		{"tax", "corporate tax rate", at(rates, func(b *book) *float64 { return &b.ALM.Tax }), defaultsTo("0.25")},
	}
}

// lapseParameters give the supervisor's corridor. Those not stated are the mean law's.
func lapseParameters() []field[alm.Book] {
	type law = alm.Corridor
	knot := func(name, meaning string, place func(*law) *float64) field[alm.Book] {
		return field[alm.Book]{name, meaning, through(rates, func(b *alm.Book) (float64, bool) {
			c, ok := b.LapseLaw.(law)
			return *place(&c), ok
		}, func(b *alm.Book, x float64) {
			c, ok := b.LapseLaw.(law)
			if !ok {
				c = alm.MeanCorridor()
			}
			*place(&c) = x
			b.LapseLaw = c
		}), otherwise(rates.format(*place(new(alm.MeanCorridor()))))}
	}
	return []field[alm.Book]{
		knot("alpha", "gap between the served and the expected rate at which dynamic surrenders peak", func(c *law) *float64 { return &c.Alpha }),
		knot("beta", "gap below which they start", func(c *law) *float64 { return &c.Beta }),
		knot("gamma", "gap above which surrenders fall", func(c *law) *float64 { return &c.Gamma }),
		knot("delta", "gap at which they are lowest", func(c *law) *float64 { return &c.Delta }),
		knot("dyn_min", "lowest dynamic surrender rate", func(c *law) *float64 { return &c.Min }),
		knot("dyn_max", "highest dynamic surrender rate", func(c *law) *float64 { return &c.Max }),
	}
}
