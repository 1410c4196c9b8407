package change

import (
	"slices"

	"github.com/solvency/solvency/alm"
)

// This file finds tables for the policies of one book under the assumptions of the other.

// lendTables adds the tables that only the other book has, if policies need any. A life that the tables
// in force still do not cover, by its sex, age or year of birth, is valued as in its own book.
func (p *path) lendTables(b *alm.Book) {
	if b.Validate() == nil {
		return
	}
	_, other := p.source(assumptions)
	lendMortality(b, &other.ALM)
	lendLapses(b, &other.ALM)
	lendContinuance(b, &other.ALM)
	l := &loan{from: &other.ALM}
	for i, k := range p.partners {
		for _, t := range products() {
			var whole *alm.Fund // the rows of the new book
			if k != none && p.taken <= assumptions && !p.unmatched[fundTable{i, t.name()}] {
				whole = &p.new.ALM.Funds[k]
			}
			t.moveMisfits(b, &b.Funds[i], whole, l)
		}
	}
	b.Mortality = slices.Concat(b.Mortality, l.tables)
}

func lendMortality(b, from *alm.Book) {
	b.Mortality = slices.Concat(b.Mortality, kept(from.Mortality, func(m alm.MortalityTable) bool {
		return !slices.ContainsFunc(b.Mortality, func(own alm.MortalityTable) bool { return own.Name == m.Name })
	}))
}

func lendLapses(b, from *alm.Book) {
	if len(b.Lapses)+len(b.LapseBands) == 0 {
		b.Lapses, b.LapseBands = from.Lapses, from.LapseBands
	}
	b.LapseBands = slices.Concat(b.LapseBands, kept(from.LapseBands, func(band alm.LapseBand) bool {
		sameTable := func(own alm.LapseBand) bool { return own.Table == band.Table }
		return band.Table != "" && !slices.ContainsFunc(b.LapseBands, sameTable)
	}))
}

// lendContinuance adds entry ages, and continues a shorter row at the other's rates.
func lendContinuance(b, from *alm.Book) {
	b.Continuance = slices.Clone(b.Continuance)
	for _, row := range from.Continuance {
		i := slices.IndexFunc(b.Continuance, func(own alm.Continuance) bool { return own.EntryAge == row.EntryAge })
		if i == none {
			b.Continuance = append(b.Continuance, row)
			continue
		}
		own := slices.Clip(b.Continuance[i].Remaining)
		for k := len(own); k < len(row.Remaining) && row.Remaining[k-1] > 0; k++ {
			own = append(own, own[k-1]*(row.Remaining[k]/row.Remaining[k-1]))
		}
		b.Continuance[i].Remaining = own
	}
}

// A loan is the mortality tables of another book, under names of their own.
type loan struct {
	from   *alm.Book
	tables []alm.MortalityTable // once a row needs them
}

// rename makes a row's tables the lent ones. The first name is the insured's, to which the others default.
func (l *loan) rename(names []*string) {
	const suffix = " (of the other book)"
	if len(l.from.Mortality) == 0 {
		return
	}
	if l.tables == nil {
		for _, m := range l.from.Mortality {
			m.Name, m.Approximate = m.Name+suffix, false // its own closing warns of it
			l.tables = append(l.tables, m)
		}
	}
	for i, name := range names {
		if *name != "" {
			*name += suffix
		} else if i == 0 {
			*name = l.from.Mortality[0].Name + suffix
		}
	}
}

// moveMisfits puts on lent tables the rows of a fund that the book refuses. It first replaces them by those of whole, if any.
func (t product[T]) moveMisfits(b *alm.Book, f, whole *alm.Fund, l *loan) {
	misfits := t.misfits(*b, *t.rows(f), 0)
	if len(misfits) == 0 {
		return
	}
	var replacements map[string]*T
	if whole != nil {
		replacements = t.byID(whole)
	}
	rows := slices.Clone(*t.rows(f))
	for _, i := range misfits {
		if row := replacements[t.id(&rows[i])]; row != nil {
			rows[i] = *row
		}
		if t.mortality != nil {
			l.rename(t.mortality(&rows[i]))
		}
	}
	*t.rows(f) = rows
}

// misfits returns the positions, counted from first, of the rows that a book refuses. It finds them by halves.
func (t product[T]) misfits(b alm.Book, rows []T, first int) []int {
	b.Funds, b.Portfolios = []alm.Fund{{Rules: alm.DefaultRules()}}, nil
	*t.rows(&b.Funds[0]) = rows
	switch {
	case len(rows) == 0 || b.Validate() == nil:
		return nil
	case len(rows) == 1:
		return []int{first}
	}
	half := len(rows) / 2
	return append(t.misfits(b, rows[:half], first), t.misfits(b, rows[half:], first+half)...)
}
