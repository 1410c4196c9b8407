package alm

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/solvency/solvency/curve"
)

// A Step is one year of a real-world path, and what management does in it.
type Step struct {
	// Opening and Closing are the valuation curves at the two ends of the year, each
	// seen from its own date. Cash earns the opening one-year rate.
	Opening, Closing curve.Curve

	// Returns are the total returns of the indices that the book follows, [esg.Equity]
	// and [esg.Property] among them: 0.05 is +5%.
	Returns []IndexReturn

	// Inflation is that of the year, and the one that indexed bonds are priced on.
	Inflation float64

	NewBusiness []NewBusiness

	// Payout is the share of a fund's profit that is paid as a dividend. The rest, or a
	// loss, goes to its capital.
	Payout float64

	_ struct{}
}

// An IndexReturn is the total return of one index over a year.
type IndexReturn struct {
	Index  string
	Return float64
}

// NewBusiness is savings contracts written at the end of the year (affaires nouvelles).
// Euro and Units are the premiums paid, before PremiumLoading and PremiumCommission.
type NewBusiness struct {
	Fund string // empty for the first
	ModelPoint

	_ struct{}
}

// A Roll is a book one year later, and the year that led to it.
type Roll struct {
	Book  Book
	Funds []RolledYear
}

// A RolledYear is the year of one fund. Its state is that of the new book: the totals
// include the new business, which has no entry in Points.
type RolledYear struct {
	Fund string
	Year
	Dividend float64
}

// Advance takes a book through one year of a real-world path, as Carrot (2022) does,
// and returns a new book with the whole state reached. The year is that of a valuation,
// except that no bond defaults, so spreads are earned; new business comes in; and only
// part of the profit is paid out. One-year protection covers are renewed as they were.
// Derivatives expire and are not renewed, foreign curves do not move, and the funds looked through keep their contents.
//
// The new book shares the tables and laws of the old one, which does not change.
func Advance(ctx context.Context, book Book, step Step) (Roll, error) {
	if err := step.check(&book); err != nil {
		return Roll{}, err
	}
	m, err := newModel(book, step.Opening, stepSource{&step}, Settings{NoMerging: true}, slices.Repeat([]int{1}, len(book.Funds)))
	if err != nil {
		return Roll{}, err
	}
	roll := Roll{Book: book}
	roll.Book.Funds = nil
	roll.Book.aYearLater()
	for _, f := range m.funds {
		if err := ctx.Err(); err != nil {
			return Roll{}, err
		}
		r := rolling{from: f, step: &step}
		year, err := r.run()
		if err != nil {
			return Roll{}, err
		}
		roll.Book.Funds, roll.Funds = append(roll.Book.Funds, r.Fund), append(roll.Funds, year)
	}
	if err := roll.Book.Validate(); err != nil {
		return Roll{}, fmt.Errorf("alm: the year leads to a book that cannot be valued: %w", err)
	}
	return roll, nil
}

func (s *Step) check(b *Book) error {
	if s.Opening == nil || s.Closing == nil {
		return errors.New("alm: a step needs its opening and closing curves")
	}
	if err := b.Validate(); err != nil {
		return err
	}
	c := &checker{at: FieldError{Fund: -1}}
	c.goTo("step", -1)
	c.rate("inflation", s.Inflation)
	c.share("payout", s.Payout)
	for row, r := range s.Returns {
		c.goTo("returns", row)
		c.between(r.Index, r.Return, -1, 3)
		if slices.ContainsFunc(s.Returns[:row], func(o IndexReturn) bool { return o.Index == r.Index }) {
			c.fail(r.Index, "the index has two returns")
		}
	}
	lives := &lifeChecker{checker: c, book: b, tablesSound: true, lapseTables: b.lapseTables()}
	for row, n := range s.NewBusiness {
		c.goTo("new_business", row)
		if n.Fund != "" && !slices.ContainsFunc(b.Funds, func(f Fund) bool { return f.Name == n.Fund }) {
			c.fail("fund", "the book has no fund %q", n.Fund)
		}
		n.check(lives)
	}
	return c.err()
}
