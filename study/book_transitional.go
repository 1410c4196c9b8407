package study

import (
	"github.com/solvency/solvency/internal/transitional"
	"github.com/solvency/solvency/scr"
)

// transitional returns the book's deduction, with its year: the last that has ended at the valuation date.
func (b *Book) transitional() scr.Transitional {
	t := b.SCR.Transitional
	t.Year = transitional.Year(b.ALM.Date, b.ALM.Year)
	return t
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
