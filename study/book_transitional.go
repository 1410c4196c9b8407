package study

import "github.com/solvency/solvency/scr"

// transitional returns the book's deduction, with its year: the book's own or, if it has only
// a date, the last that has ended by then.
func (b *Book) transitional() scr.Transitional {
	t := b.SCR.Transitional
	switch t.Year = 0; {
	case b.ALM.Year != 0:
		t.Year = b.ALM.Year
	case !b.ALM.Date.IsZero():
		t.Year = b.ALM.Date.AddDate(0, 0, 1).Year() - 1
	}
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
