package change

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// A step is one cause of change.
type step int

// The steps, in their order.
const (
	model step = iota
	roll
	experience
	newBusiness
	assumptions
	economy
	assets
	capital
	unexplained
)

func (s step) String() string {
	return [...]string{"model", "roll", "experience", "new_business", "assumptions",
		"economy", "assets", "capital", "unexplained"}[s]
}

// A path edits the old book into the new one. Its steps replace slices, and never write into them.
type path struct {
	old, new *study.Book
	rolls    bool  // the books are a year apart
	partners []int // by fund of the old book: its position in the new one, or none

	// unmatched holds the tables of policies that wait for the last step.
	unmatched map[fundTable]bool
	warnings  []string

	// Whether the books may differ in their own management rules, and in their laws of surrenders.
	otherRules, otherLaws bool

	// at holds the inputs reached, in the old book's funds. They may not fit together: see [path.book].
	at    study.Book
	taken step    // the first step that has not been
	paid  float64 // in the year rolled, on the policies that share in profits and on units
}

// none is the position of what a book lacks.
const none = -1

// A fundTable is a table of policies, in a fund of the old book.
type fundTable struct {
	fund  int
	table string
}

// newPath refuses books that are faulty, or that cannot be compared.
func newPath(oldBook, newBook study.Book) (*path, error) {
	for i, b := range []*study.Book{&oldBook, &newBook} {
		if err := cmp.Or(deep.Direct(b), b.Validate()); err != nil {
			return nil, &BookError{New: i == 1, Err: err}
		}
	}
	rolls, err := aYearApart(&oldBook.ALM, &newBook.ALM)
	if err != nil {
		return nil, err
	}
	return between(&oldBook, &newBook, rolls), nil
}

// between matches two books, and returns the start of the path.
func between(oldBook, newBook *study.Book, rolls bool) *path {
	p := &path{old: oldBook, new: newBook, rolls: rolls, at: *oldBook, unmatched: make(map[fundTable]bool)}
	p.at.Defaults, p.at.Warnings = nil, nil
	if len(oldBook.Sources) == 0 { // a book that was read leaves some warnings to its reader
		p.at.Sources = newBook.Sources
	}
	p.matchFunds()
	p.matchPolicies()
	for f := range p.funds() {
		p.otherRules = p.otherRules || !same(f.old.Management, f.new.Management)
	}
	from, to := &oldBook.ALM, &newBook.ALM
	p.otherLaws = !same(from.LapseLaw, to.LapseLaw) || !same(from.ExpectedRate, to.ExpectedRate)
	return p
}

func (p *path) warn(format string, args ...any) {
	p.warnings = append(p.warnings, fmt.Sprintf(format, args...))
}

func nameOf(f *alm.Fund) string { return cmp.Or(f.Name, risk.GeneralFund) }

// fundNamed returns the position of a fund, or none. No name means the first.
func fundNamed(b *study.Book, name string) int {
	return slices.IndexFunc(b.ALM.Funds, func(f alm.Fund) bool { return name == "" || nameOf(&f) == name })
}

func (p *path) matchFunds() {
	const alone = "fund %q is in the %s book only, so its change is unexplained: funds are matched by name"
	for i := range p.old.ALM.Funds {
		name := nameOf(&p.old.ALM.Funds[i])
		p.partners = append(p.partners, fundNamed(p.new, name))
		if p.partners[i] == none {
			p.warn(alone, name, "old")
		}
	}
	for i := range p.new.ALM.Funds {
		if !slices.Contains(p.partners, i) {
			p.warn(alone, nameOf(&p.new.ALM.Funds[i]), "new")
		}
	}
	if p.partners[0] > 0 {
		p.warn("fund %q is the first of the old book and not of the new one, so the change of general fund is unexplained",
			nameOf(&p.old.ALM.Funds[0]))
	}
}

// A match is a fund that both books have, and what it has become on the way.
type match struct {
	position     int // in the old book
	at, old, new *alm.Fund
}

func (p *path) funds() iter.Seq[match] {
	return func(yield func(match) bool) {
		for i, k := range p.partners {
			if k != none && !yield(match{i, &p.at.ALM.Funds[i], &p.old.ALM.Funds[i], &p.new.ALM.Funds[k]}) {
				return
			}
		}
	}
}

// source returns the book whose inputs of a step are in force, then the other.
func (p *path) source(s step) (own, other *study.Book) {
	if p.taken > s {
		return p.new, p.old
	}
	return p.old, p.new
}

// take makes a step, and returns the book to close. last and final are the closings of the step before and of the new book.
func (p *path) take(ctx context.Context, s step, last, final *study.Closing) (_ study.Book, err error) {
	p.at.ALM.Funds = slices.Clone(p.at.ALM.Funds)
	switch s {
	case model:
		p.takeModel()
	case roll:
		err = p.roll(ctx, last)
	case experience:
		err = p.keepingCapital(p.takeExperience)
	case newBusiness:
		err = p.keepingCapital(p.takeNewBusiness)
	case assumptions:
		p.takeAssumptions()
	case economy:
		err = p.takeEconomy(last, final)
	case assets:
		p.takeAssets()
	case capital:
		p.takeCapital()
	}
	p.taken = s + 1
	return p.book(), err
}

// A stage is a book without what changes no figure, to tell whether it needs a closing.
type stage struct {
	book study.Book

	// Rules and laws may be functions, which cannot be compared. These say that they have changed.
	otherRules, otherLaws bool
}

// stage returns that of a book which the steps taken lead to.
func (p *path) stage(b study.Book) stage {
	b.Name, b.Defaults, b.Warnings, b.Sources = "", nil, nil, nil
	b.ALM.Currency, b.ALM.LapseLaw, b.ALM.ExpectedRate = "", nil, nil
	b.ICS.Buckets = bucketsOf(&b)
	b.ALM.Funds = slices.Clone(b.ALM.Funds)
	for i := range b.ALM.Funds {
		b.ALM.Funds[i].Management = alm.Management{}
	}
	return stage{b, p.otherRules && p.taken > model, p.otherLaws && p.taken > assumptions}
}

// end returns the stage of the new book.
func (p *path) end() stage { return stage{p.stage(*p.new).book, p.otherRules, p.otherLaws} }

func (s *stage) equal(o *stage) bool {
	return s.otherRules == o.otherRules && s.otherLaws == o.otherLaws && same(&s.book, &o.book)
}
