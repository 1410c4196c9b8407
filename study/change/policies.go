package change

import (
	"cmp"
	"fmt"
	"math"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/study"
)

// This file holds the three steps on policies: experience, new business and assumptions.

// A product is a table of policies whose rows are of type T.
type product[T any] struct {
	table string
	rows  func(*alm.Fund) *[]T
	id    func(*T) string
	state func(to, from *T)

	// mortality, if set, gives the names of a row's tables, the insured's own first.
	mortality func(*T) []*string
}

// A policyTable is a product, whatever its rows.
type policyTable interface {
	name() string
	// doubt says why the rows of a fund cannot be matched, or is empty.
	doubt(f *alm.Fund) string

	takeState(f match)
	takeNewRows(f match)
	takeTerms(f match)

	moveMisfits(b *alm.Book, f, whole *alm.Fund, l *loan)
}

func (t product[T]) name() string { return t.table }

func (t product[T]) doubt(f *alm.Fund) string {
	rows := *t.rows(f)
	seen := make(map[string]bool, len(rows))
	for i := range rows {
		id := t.id(&rows[i])
		if id == "" {
			return "a row with no id"
		}
		if seen[id] {
			return fmt.Sprintf("several rows with the id %q", id)
		}
		seen[id] = true
	}
	return ""
}

// byID returns a fund's rows. Of those with one ID it keeps the last: a
// plan that the roll turned into an annuity comes before the annuities.
func (t product[T]) byID(f *alm.Fund) map[string]*T {
	rows := *t.rows(f)
	index := make(map[string]*T, len(rows))
	for i := range rows {
		index[t.id(&rows[i])] = &rows[i]
	}
	return index
}

// takeState keeps the rows that both books have, in the new order. Those that the roll created leave,
// and one that it ended too soon comes back.
func (t product[T]) takeState(f match) {
	old, rolled, to := t.byID(f.old), t.byID(f.at), *t.rows(f.new)
	rows := make([]T, 0, min(len(old), len(to)))
	for i := range to {
		if id := t.id(&to[i]); old[id] != nil {
			rows = append(rows, *cmp.Or(rolled[id], old[id]))
			t.state(&rows[len(rows)-1], &to[i])
		}
	}
	*t.rows(f.at) = rows
}

func (t product[T]) takeNewRows(f match) {
	kept, to := t.byID(f.at), *t.rows(f.new)
	if len(kept) == len(to) {
		return
	}
	rows := make([]T, len(to))
	for i := range to {
		rows[i] = *cmp.Or(kept[t.id(&to[i])], &to[i])
	}
	*t.rows(f.at) = rows
}

func (t product[T]) takeTerms(f match) { *t.rows(f.at) = *t.rows(f.new) }

func (p *path) matchPolicies() {
	for f := range p.funds() {
		for _, t := range products() {
			book, doubt := "old", t.doubt(f.old)
			if doubt == "" {
				book, doubt = "new", t.doubt(f.new)
			}
			if doubt != "" {
				p.unmatched[fundTable{f.position, t.name()}] = true
				p.warn("fund %q: the table %s of the %s book has %s, so its rows match nothing and their change is unexplained",
					nameOf(f.old), t.name(), book, doubt)
			}
		}
	}
}

// editPolicies edits each table that is matched.
func (p *path) editPolicies(edit func(policyTable, match)) {
	for f := range p.funds() {
		for _, t := range products() {
			if !p.unmatched[fundTable{f.position, t.name()}] {
				edit(t, f)
			}
		}
	}
}

// takeExperience takes the date too, since it makes years of birth of the ages.
func (p *path) takeExperience() {
	p.at.ALM.Year, p.at.ALM.Date = p.new.ALM.Year, p.new.ALM.Date
	p.editPolicies(policyTable.takeState)
	for f := range p.funds() {
		f.at.PPB, f.at.TargetRate = f.new.PPB, f.new.TargetRate
		f.at.Debit, f.at.ClauseDebit = f.new.Debit, f.new.ClauseDebit
	}
	if groups(&p.at) == 0 && min(groups(p.old), groups(p.new)) > 0 {
		p.warn("no policy has the same id in both books: all those of the old one leave in experience, " +
			"and all those of the new one are new business")
	}
}

func groups(b *study.Book) (n int) {
	for i := range b.ALM.Funds {
		n += b.ALM.Funds[i].Groups()
	}
	return n
}

func (p *path) takeNewBusiness() { p.editPolicies(policyTable.takeNewRows) }

func (p *path) takeAssumptions() {
	b, to := &p.at.ALM, &p.new.ALM
	b.Mortality, b.Continuance = to.Mortality, to.Continuance
	b.Lapses, b.LapseBands = to.Lapses, to.LapseBands
	b.LapseLaw, b.ExpectedRate = to.LapseLaw, to.ExpectedRate
	b.Tax = to.Tax
	p.at.ICS.Closing.Covers = p.new.ICS.Closing.Covers
	p.editPolicies(policyTable.takeTerms)
	for f := range p.funds() {
		f.at.FixedExpenses = f.new.FixedExpenses
		copyCostsAndClauses(&f.at.Rules, &f.new.Rules)
	}
}

// copyCostsAndClauses copies those of a fund's rules that management does not choose.
func copyCostsAndClauses(to, from *alm.Rules) {
	to.ExpectedSpread, to.StructuralUnitLapses = from.ExpectedSpread, from.StructuralUnitLapses
	to.InvestmentExpense, to.Levy = from.InvestmentExpense, from.Levy
	to.ExpenseLevel, to.ExpenseDrift = from.ExpenseLevel, from.ExpenseDrift
	to.ClauseCarry, to.ClauseAtOnce = from.ClauseCarry, from.ClauseAtOnce
	to.FinancialShare, to.TechnicalShare = from.FinancialShare, from.TechnicalShare
	to.PremiumRetention = from.PremiumRetention
}

// rounding is the relative gap between two sums of the same amounts in another order.
const rounding = 1e-12

func near(a, b, size float64) bool { return math.Abs(a-b) <= rounding*math.Abs(size) }

// keepingCapital makes an edit, and moves each fund's cash by as much as its statutory reserves and its PPB.
func (p *path) keepingCapital(edit func()) error {
	before, err := p.provisions()
	if err != nil {
		return err
	}
	edit()
	after, err := p.provisions()
	if err != nil {
		return err
	}
	for f := range p.funds() {
		from, to := before[f.position], after[f.position]
		if near(from, to, to) {
			continue
		}
		if f.at.Cash += to - from; near(f.at.Cash, f.new.Cash, to) {
			f.at.Cash = f.new.Cash
		}
	}
	return nil
}

// provisions returns each fund's statutory reserves, units aside, and its PPB.
func (p *path) provisions() ([]float64, error) {
	b := p.book().ALM
	totals := make([]float64, len(b.Funds))
	for i := range b.Funds {
		computed, err := b.ComputedReserves(&b.Funds[i])
		if err != nil {
			return nil, err
		}
		euro, _ := savings(&b.Funds[i])
		totals[i] = computed + euro + sum(p.at.ALM.Funds[i].PPB)
	}
	return totals, nil
}

// savings returns those of a fund's contracts and plans.
func savings(f *alm.Fund) (euro, units float64) {
	for row := range f.PolicyRows() {
		if row.Account != nil {
			euro += row.Account.Euro
			units += row.Account.Units
		}
	}
	return euro, units
}

func sum(amounts []float64) (total float64) {
	for _, x := range amounts {
		total += x
	}
	return total
}
