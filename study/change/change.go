package change

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/internal/warning"
	"github.com/solvency/solvency/study"
)

// An Analysis leads from the closing of an old book, which is its Base, to that of a new one, which is its last
// variant. Its basis is that of the old closing, with the warnings of every other.
type Analysis struct {
	study.Comparison

	// Rolled is set if the books are a year apart. If not, the roll and its split are 0.
	Rolled    bool      `json:"rolled"`
	RollSplit RollSplit `json:"roll_split"`

	// New is the basis of the new book's closing.
	New study.Basis `json:"new_book"`
}

// A BookError is a fault that one of the two books has on its own.
type BookError struct {
	New bool  // it is in the new book, and not in the old one
	Err error // that of [study.Close]
}

func (e *BookError) Error() string {
	if e.New {
		return "new book: " + e.Err.Error()
	}
	return "old book: " + e.Err.Error()
}

func (e *BookError) Unwrap() error { return e.Err }

// Analyse closes two books of one insurer, and a book for each step between them that changes an input:
// at most ten closings. It changes neither book, and stops soon after ctx is cancelled.
//
// The books must have the same currency, and the new one must be at most a year after the old one. A book with no
// Date stands at the end of its Year, and two with neither share a date. Books less than a year apart have no roll.
// Every step takes the same scenarios, so the settings may have neither a Precision nor Imported ones.
func Analyse(ctx context.Context, oldBook, newBook study.Book, s study.Settings) (*Analysis, error) {
	if err := checkSettings(s); err != nil {
		return nil, err
	}
	p, err := newPath(oldBook, newBook)
	if err != nil {
		return nil, err
	}
	runs := closer{settings: s}
	first, err := runs.close(ctx, oldBook)
	if err != nil {
		return nil, blame(ctx, &BookError{Err: err})
	}
	final, err := runs.close(ctx, newBook) // before the steps, which would meet its faults out of place
	if err != nil {
		return nil, blame(ctx, &BookError{New: true, Err: err})
	}

	a := &Analysis{Rolled: p.rolls, New: final.Basis}
	a.Title, a.Cumulative = "Analysis of change", true
	a.Basis, a.Base = first.Basis, study.Variant{Name: "base", Outcome: first.Outcome()}
	doubts := slices.Clone(first.Warnings)
	for _, w := range final.Warnings { // the new book's own figures matter, unlike those of a step
		if !slices.Contains(first.Warnings, w) {
			doubts = append(doubts, "new book: "+w)
		}
	}

	last, reached, end := first, p.stage(oldBook), p.end()
	for step := range unexplained {
		book, err := p.take(ctx, step, last, final)
		if err != nil {
			return nil, blame(ctx, fmt.Errorf("step %s: %w", step, err))
		}
		closing, next := last, p.stage(book)
		switch {
		case next.equal(&reached):
			runs.skip()
		case next.equal(&end):
			runs.skip()
			closing = final
		default:
			if closing, err = runs.close(ctx, book); err != nil {
				return nil, blame(ctx, fmt.Errorf("step %s leads to a book that cannot be closed: %w", step, err))
			}
			if groups(&book) > 0 { // else the regime can only say so, as the path does
				doubts = warning.Merge(doubts, step.String()+": ", closing.Warnings)
			}
		}
		a.add(step, last, closing)
		if step == roll && p.rolls {
			a.RollSplit = splitRoll(last, closing, p.paid)
		}
		last, reached = closing, next
	}
	a.add(unexplained, last, final)
	a.Warnings = slices.Concat(first.Warnings, p.warnings, doubts[len(first.Warnings):])
	return a, nil
}

func (a *Analysis) add(s step, from, to *study.Closing) {
	reached := to.Outcome()
	a.Variants = append(a.Variants, study.Variant{Name: s.String(), Outcome: reached, Gap: reached.Sub(from.Outcome())})
}

// blame returns a fault, unless a cancellation is its cause.
func blame(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

func checkSettings(s study.Settings) error {
	switch {
	case s.Precision != 0:
		return errors.New("an analysis of change takes no Precision: its steps must share their scenarios, so give their number")
	case s.Imported != nil:
		return errors.New("an analysis of change takes no Imported scenarios: they fit one curve at one date, " +
			"so give each book a model of the economy")
	}
	return nil
}

// A closer runs the closings of an analysis, and joins their progress.
type closer struct {
	settings study.Settings
	done     int // closings, run or not needed
}

// The most closings of an analysis: the two books, and each step but the last. Each counts for so much progress.
const mostClosings, perClosing = 2 + int(unexplained), 1000

func (c *closer) close(ctx context.Context, b study.Book) (*study.Closing, error) {
	s := c.settings
	if s.Progress != nil {
		s.Progress = func(done, total int) { c.report(perClosing * done / total) }
	}
	closing, err := study.Close(ctx, b, s)
	c.done++
	return closing, err
}

func (c *closer) skip() {
	c.report(perClosing)
	c.done++
}

func (c *closer) report(part int) {
	if c.settings.Progress != nil {
		c.settings.Progress(c.done*perClosing+part, mostClosings*perClosing)
	}
}

// same reports whether two values are equal at any depth. No two functions are.
func same[T any](a, b T) bool {
	_, differ := deep.Diff(a, b)
	return !differ
}
