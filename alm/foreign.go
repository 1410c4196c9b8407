package alm

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/solvency/solvency/risk"
)

// currency returns the reporting one.
func (b *Book) currency() string { return cmp.Or(b.Currency, "EUR") }

func hasCurrency(curves []risk.CurrencyCurve, code string) bool {
	return slices.ContainsFunc(curves, func(c risk.CurrencyCurve) bool { return c.Currency == code })
}

// The bounds of a foreign zero rate, which may be that of a country with high inflation.
const leastForeignRate, mostForeignRate = -maxRate, 1

func (c *checker) foreignCurves(b *Book) {
	for row, foreign := range b.ForeignCurves {
		c.goTo("foreign_curves", row)
		c.currency("currency", foreign.Currency)
		switch {
		case foreign.Currency == "" || foreign.Currency == b.currency():
			c.fail("currency", "got %q, want another currency than the book's", foreign.Currency)
		case hasCurrency(b.ForeignCurves[:row], foreign.Currency):
			c.fail("currency", "two curves are for %s", foreign.Currency)
		}
		if len(foreign.Rates) == 0 {
			c.fail("zero_rate", "the curve has no rate")
		}
		for _, rate := range foreign.Rates {
			c.between("zero_rate", rate, leastForeignRate, mostForeignRate)
		}
	}
}

func (m *Model) checkForeignMoves(curves []risk.CurrencyCurve) error {
	for i, c := range curves {
		switch {
		case !hasCurrency(m.book.ForeignCurves, c.Currency):
			return fmt.Errorf("it moves the rates of %q, for which the book has no curve", c.Currency)
		case hasCurrency(curves[:i], c.Currency):
			return fmt.Errorf("two curves are for %s", c.Currency)
		case len(c.Rates) == 0 || slices.ContainsFunc(c.Rates, func(r float64) bool { return !(r > -0.5 && r < 5) }):
			return fmt.Errorf("the curve of %s must have rates, as decimals", c.Currency)
		}
	}
	return nil
}
