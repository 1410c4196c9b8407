package change

import (
	"cmp"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/internal/transitional"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

// This file fits what a regime reads of one book to the policies and assets of the other.

// dropLifeVolumes leaves a book whose policies have all gone no life premiums, expenses or charges of life
// business alone. They would bear a risk margin, with no run-off to spread it over.
func (p *path) dropLifeVolumes(b *study.Book) {
	if own, _ := p.source(capital); groups(b) > 0 || groups(own) == 0 {
		return
	}
	premiums := *cmp.Or(b.SCR.Premiums, new(scr.Premiums))
	premiums.Life, premiums.LifeBefore = 0, 0
	b.SCR.Premiums, b.SCR.UnitLinkedExpenses = &premiums, new(0.0)
	if !hasNonLife(b) {
		b.SCR.Charges, b.SCR.NonLifeRunOff = nil, nil
	}
}

// holdTransitional keeps the share of the transitional deduction that its book has, while the year moves on.
// A fund whose policies have left cannot bear the deduction, which then waits.
func (p *path) holdTransitional(b *study.Book) {
	own, _ := p.source(capital)
	t := &b.SCR.Transitional
	if t.Base == 0 {
		return
	}
	ownYear := transitional.Year(own.ALM.Date, own.ALM.Year)
	share := *cmp.Or(t.Share, new(transitional.GreatestShare(ownYear)))
	if year := transitional.Year(b.ALM.Date, b.ALM.Year); year != ownYear {
		t.Share = new(min(share, transitional.GreatestShare(year-1))) // the law allows one step of delay
	}
	if share*t.Base > sharingReserves(&b.ALM) && share*t.Base <= sharingReserves(&own.ALM) {
		t.Base, t.Share, t.Cap = 0, nil, nil
	}
}

// sharingReserves returns the first fund's euro savings and the reserves of its annuities.
func sharingReserves(b *alm.Book) float64 {
	euro, _ := savings(&b.Funds[0])
	annuities, _ := b.ComputedReserves(&alm.Fund{Annuities: b.Funds[0].Annuities}) // a closing reports any fault
	return euro + annuities
}

// followParticipations moves a stated deduction for participations with the holdings that it is for.
func (p *path) followParticipations(b *study.Book) {
	own, _ := p.source(capital)
	stated := &b.SCR.OwnFunds.Participations
	if before, after := own.Deducted(), b.Deducted(); *stated != 0 && !near(before, after, before) {
		*stated = after + (*stated - before)
	}
}

// A group identifies a row of policies: it is the nth of its table with its ID.
type group struct {
	fund, table, id string
	nth             int
}

// groupsOf returns those of a book, in the order of [risk.Insurer.Groups].
func groupsOf(b *alm.Book) (all []group) {
	seen := make(map[group]int)
	for i := range b.Funds {
		for row := range b.Funds[i].PolicyRows() {
			first := group{fund: nameOf(&b.Funds[i]), table: row.Table, id: row.ID}
			g := first
			g.nth = seen[first]
			seen[first]++
			all = append(all, g)
		}
	}
	return all
}

// covers returns the morbidity categories of the ICS, which are assumptions and are given by position.
// A row that their book lacks has its category in the other.
func (p *path) covers(b *alm.Book) (covers []ics.Cover) {
	own, other := p.source(assumptions)
	if len(own.ICS.Closing.Covers)+len(other.ICS.Closing.Covers) == 0 {
		return nil
	}
	rows := groupsOf(b)
	left := make(map[group]int, len(rows)) // the positions of the rows with no category yet
	for i, g := range rows {
		left[g] = i
	}
	for _, from := range []*study.Book{own, other} {
		known := groupsOf(&from.ALM)
		for _, c := range from.ICS.Closing.Covers {
			stated := c.Groups
			c.Groups = nil
			for _, k := range stated {
				if k < 0 || k >= len(known) { // only the ICS refuses it
					continue
				}
				if i, found := left[known[k]]; found {
					c.Groups = append(c.Groups, i)
				}
			}
			if len(c.Groups) > 0 {
				covers = append(covers, c)
			}
		}
		for _, g := range known {
			delete(left, g)
		}
	}
	return covers
}
