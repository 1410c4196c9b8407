package alm

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/solvency/solvency/internal/currency"
	"github.com/solvency/solvency/risk"
)

// A FieldError is a fault in one field of a book. Its message names the Go field. Table and
// Field are named as in the book's files, so that a reader can point to the cell.
type FieldError struct {
	Fund    int    // position in Book.Funds; -1 for what the funds share
	Table   string // such as "model_points"; "parameters" for a single value
	Row     int    // position in that table's slice, from 0; -1 for the table as a whole
	Column  int    // in a mortality table: position in Book.Mortality; the row is then the age. In a lapse band: the seniority. In a cash flow: the year
	Field   string
	Problem string // the value found and what was expected

	// OutOfRange is set if the value is at fault whatever the other rows hold.
	OutOfRange bool

	cause error
}

// Error gives the Go field, then the problem.
func (e *FieldError) Error() string { return "alm: " + cmp.Or(e.goPath(), "Book") + ": " + e.Problem }

// Unwrap returns the error of another package that Problem repeats, if any.
func (e *FieldError) Unwrap() error { return e.cause }

// Limits, far beyond real use, that keep a typing error from exhausting memory or range.
const (
	maxYears  = 150
	maxAge    = 130
	maxAmount = 1e18
	maxFaults = 50

	// maxRate bounds yearly rates, so that a rate typed in percent is refused.
	maxRate = 0.25
)

// A checker collects the faults of a book. It stands at one row of one table.
type checker struct {
	at     FieldError
	faults []error
}

func (c *checker) goTo(table string, row int) { c.at.Table, c.at.Row, c.at.Column = table, row, 0 }

func (c *checker) err() error { return errors.Join(c.faults...) }

// fail records a fault of a field in the current row.
func (c *checker) fail(field, format string, args ...any) {
	if len(c.faults) < maxFaults {
		e := c.at
		e.Field, e.Problem = field, fmt.Sprintf(format, args...)
		c.faults = append(c.faults, &e)
	}
}

func (c *checker) outOfRange(field, format string, args ...any) {
	c.at.OutOfRange = true
	c.fail(field, format, args...)
	c.at.OutOfRange = false
}

// failWith records a fault that another package found in the current row.
func (c *checker) failWith(err error) {
	c.at.cause = err
	c.fail("", "%v", err)
	c.at.cause = nil
}

func (c *checker) between(field string, x, lo, hi float64) {
	if x >= lo && x <= hi {
		return
	}
	hint := ""
	if hi <= 1 && x/100 >= lo && x/100 <= hi {
		hint = fmt.Sprintf(" (a decimal: %v%% is %.6g)", x, x/100)
	}
	c.outOfRange(field, "got %v, want %v to %v%s", x, lo, hi, hint)
}

func (c *checker) share(field string, x float64)  { c.between(field, x, 0, 1) }
func (c *checker) charge(field string, x float64) { c.between(field, x, 0, maxRate) }
func (c *checker) rate(field string, x float64)   { c.between(field, x, -maxRate, maxRate) }

func (c *checker) whole(field string, n, lo, hi int) {
	if n < lo || n > hi {
		c.outOfRange(field, "got %d, want %d to %d", n, lo, hi)
	}
}

// leastTime is under a minute, in years: a time below it is today.
const leastTime = 1e-6

// time checks a number of years to come.
func (c *checker) time(field string, years float64) {
	if !(years >= leastTime && years <= maxYears) {
		c.outOfRange(field, "got %.6g years, want more than 0 and at most %d", years, maxYears)
	}
}

// signed checks an amount that may be negative, and reports whether it is a number.
func (c *checker) signed(field string, x float64) bool {
	ok := math.Abs(x) <= maxAmount
	if !ok {
		c.outOfRange(field, "got %v, want an amount within ±%g", x, float64(maxAmount))
	}
	return ok
}

func (c *checker) amount(field string, x float64) {
	if c.signed(field, x) && x < 0 {
		c.outOfRange(field, "got %v, want 0 or more", x)
	}
}

func (c *checker) positive(field string, x float64) {
	if c.signed(field, x) && x <= 0 {
		c.outOfRange(field, "got %v, want more than 0", x)
	}
}

// price catches an amount in another unit than the nominal, or a price in percent.
func (c *checker) price(field string, amount, nominal float64) {
	if amount > 20*nominal || amount < nominal/1e4 {
		c.outOfRange(field, "got %v for a nominal of %v, want an amount in the same unit", amount, nominal)
	}
}

func (c *checker) security(class risk.Class, s risk.Security) {
	before := len(c.faults)
	c.rating("rating", s.Rating)
	c.currency("currency", s.Currency)
	c.kind("kind", class, s.Kind)
	if err := s.Check(class); err != nil && len(c.faults) == before {
		c.failWith(err)
	}
}

func (c *checker) kind(field string, class risk.Class, k risk.Kind) {
	if !k.Fits(class) {
		c.fail(field, "%q is no kind of %s", k, class)
	}
}

func (c *checker) rating(field string, r risk.Rating) {
	if _, ok := r.Step(); !ok && r != "" && r != risk.Unrated {
		c.outOfRange(field, "got %q, want AAA to CCC, D or NR", r)
	}
}

func (c *checker) currency(field, code string) {
	if code != "" && !currency.Known(code) {
		c.outOfRange(field, "got %q, want an ISO 4217 code, such as USD", code)
	}
}
