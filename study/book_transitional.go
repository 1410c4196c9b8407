package study

import (
	"fmt"

	"github.com/solvency/solvency/internal/transitional"
	"github.com/solvency/solvency/scr"
)

// transitional returns the book's deduction, with its year: the last that has ended at the valuation date.
func (b *Book) transitional() scr.Transitional {
	t := b.SCR.Transitional
	t.Year = transitional.Year(b.ALM.Date, b.ALM.Year)
	return t
}

// doubtTransitional warns of last year's share in a book dated after 31 December, the only day on which it may still be taken.
func (b *Book) doubtTransitional() {
	t := b.transitional()
	greatest := transitional.GreatestShare(t.Year)
	if date := b.ALM.Date; t.Base > 0 && t.Share != nil && *t.Share > greatest+1e-9 && !date.IsZero() && date.Year() > t.Year {
		b.warn(fmt.Sprintf("transitional_share is %v, above the %v that the law allows during %d (Directive, Art. 308d(2))",
			*t.Share, greatest, date.Year()))
	}
}

// ageTransitional keeps a stated share within the law, in a book whose policies have just advanced by a year.
func (b *Book) ageTransitional() {
	t := b.transitional()
	if t.Base == 0 || t.Year == 0 {
		return
	}
	t.Year--
	b.SCR.Transitional.Share = t.NextYear().Share
}
