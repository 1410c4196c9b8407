package input

import (
	"fmt"
	"math"

	"github.com/solvency/solvency/internal/table"
)

// A Range is the decimals from Min to Max, both included.
type Range struct{ Min, Max float64 }

// String returns the range in percent, as in "-1% to 6%". That of the zero Range is empty.
func (r Range) String() string {
	if r == (Range{}) {
		return ""
	}
	return percent(r.Min) + " to " + percent(r.Max)
}

func (r Range) holds(x float64) bool { return x >= r.Min && x <= r.Max }

func percent(x float64) string { return table.Number(math.Round(x*1e10)/1e8) + "%" }

// ranges describe the values of a field. A rate has two. Beyond its hard bounds it is refused. Within them, 0.25 may
// still be a slip for 0.25%, so a value that is neither usual nor 0 draws a warning.
// All the usual ranges are model-chosen, and wide enough for any real French book.
type ranges struct {
	bounds, usual Range

	choices func() []string // what a workbook offers in a drop-down list; it may be nil
	unit    string          // where the kind does not tell it
}

// offering returns the codec whose drop-down list has these choices.
func (c codec[V]) offering(choices ...string) codec[V] {
	c.choices = func() []string { return choices }
	return c
}

// in returns the codec whose values are in a unit.
func (c codec[V]) in(unit string) codec[V] {
	c.unit = unit
	return c
}

// The families of rates that package alm checks. A column narrows the usual range with
// [codec.usually].
var (
	shares      = bounded(0, 1).usually(0, 1)
	charges     = bounded(0, 0.25).usually(0, 0.03) // yearly, on savings or reserves
	yearlyRates = bounded(-0.25, 0.25).usually(-0.02, 0.1)

	technicalRates = bounded(-0.05, 0.1).usually(-0.01, 0.06)
	revaluations   = bounded(-0.05, 0.1).usually(0, 0.06)
	bonuses        = yearlyRates.usually(-0.03, 0.03)
	claimsExpenses = shares.usually(0, 0.4)
	profitShares   = shares.usually(0.1, 1)

	// marketRates are the points of a risk-free curve.
	marketRates = bounded(-0.05, 0.3).usually(-0.03, 0.15).quoted()
)

// bounded returns the codec of a rate whose hard bounds a calculation package enforces.
func bounded(lo, hi float64) codec[float64] { return rates.bounded(lo, hi) }

// between returns the codec of a rate whose hard bounds the reader enforces.
func between(lo, hi float64) codec[float64] {
	return bounded(lo, hi).where(fmt.Sprintf("a decimal from %v to %v", lo, hi), Range{lo, hi}.holds)
}

// bounded states the hard bounds of a rate, which a check of its own enforces.
func (c codec[V]) bounded(lo, hi float64) codec[V] {
	c.bounds = Range{lo, hi}
	return c
}

// usually states the usual range of a rate. Every rate must have one.
func (c codec[V]) usually(lo, hi float64) codec[V] {
	usual := Range{lo, hi}
	c.usual = usual
	return c.suspecting(func(v V) error {
		if x := any(v).(float64); x != 0 && !usual.holds(x) {
			return unusualRate{x, usual}
		}
		return nil
	})
}

// An unusualRate is put in words only for the first row of its column.
type unusualRate struct {
	rate  float64
	usual Range
}

func (u unusualRate) Error() string {
	text := fmt.Sprintf("got %s, outside the usual %v", percent(u.rate), u.usual)
	if u.usual.holds(u.rate / 100) {
		text += fmt.Sprintf(": if %s is meant, write it with its sign", percent(u.rate/100))
	}
	return text
}
