package alm

import (
	"iter"
	"slices"
)

// productTables is the one list of products, in the order of a fund's groups. Those that are
// projected by scenario come before protection.
func productTables() []productTable {
	return []productTable{savingsTable(), retirementTable(), annuityTable(), termDeathTable(), funeralTable(), disabilityTable(),
		otherBusinessTable()}
}

// A PolicyRow is one group of policies, of any product. Its pointers lead into the row itself,
// and are nil where the product has no such part.
type PolicyRow struct {
	Product string // savings, retirement, annuities, term_death, funeral, disability or other_business
	Table   string // as in a [FieldError]: the product, or model_points for savings
	Row     int    // position in that table's slice
	ID      string

	Life    *Life
	Account *Account
	Cover   *Cover

	CoverPremium float64 // that of the coming year, for protection

	inPayment bool // it has euro reserves that no Account shows
	buysUnits bool // with premiums to come
}

// Groups returns the number of the fund's rows of policies.
func (f *Fund) Groups() (n int) {
	for _, t := range productTables() {
		n += t.size(f)
	}
	return n
}

// PolicyRows yields the fund's policies, in the order in which results list its groups.
func (f *Fund) PolicyRows() iter.Seq[PolicyRow] {
	return func(yield func(PolicyRow) bool) {
		for _, t := range productTables() {
			if !t.each(f, yield) {
				return
			}
		}
	}
}

// KeepPolicies leaves the fund the rows that keep accepts, which it asks in the order of
// [Fund.PolicyRows]. It makes new slices, so a copy of the fund does not change.
// The UnitSupports shrink with the units.
func (f *Fund) KeepPolicies(keep func(PolicyRow) bool) {
	if len(f.UnitSupports) > 0 {
		defer func(before float64) { f.scaleSupports(ratio(f.unitSavings(), before)) }(f.unitSavings())
	}
	for _, t := range productTables() {
		t.copyRows(f, f, keep, false)
	}
}

// Policies returns a fund that holds the rows that keep accepts and nothing else, under [DefaultRules].
// It shares with f any table that it keeps whole.
func (f *Fund) Policies(keep func(PolicyRow) bool) Fund {
	only := Fund{Rules: DefaultRules()}
	for _, t := range productTables() {
		t.copyRows(&only, f, keep, true)
	}
	return only
}

func (f *Fund) hasEuroReserves() bool {
	for row := range f.PolicyRows() {
		if row.inPayment || row.Account != nil && row.Account.Euro > 0 {
			return true
		}
	}
	return false
}

// isProtection reports whether a table holds covers.
func isProtection(table string) bool {
	return slices.ContainsFunc(productTables(), func(t productTable) bool { return t.holdsCovers(table) })
}

// productOf describes the product whose rows are of type T.
type productOf[T any] struct {
	name, table string
	rows        func(*Fund) *[]T
	describe    func(*T) PolicyRow // its ID and its parts
	checkRow    func(*T, *lifeChecker)

	// A product has one of these: it is projected by scenario, or it is protection.
	project func(*fundModel, []T) product
	cover   func(*T) protection

	// These may be left out.
	merge   func(*Grouping, []T) (merged []T, places []int)
	annuity func(*T) (annuityCohort, bool) // what a row pays for life, if anything
}

// A productTable is a productOf, whatever its rows.
type productTable interface {
	size(f *Fund) int
	holdsCovers(table string) bool // whether it is that table, and protection
	each(f *Fund, yield func(PolicyRow) bool) bool
	copyRows(to, from *Fund, keep func(PolicyRow) bool, mayShare bool)
	check(c *lifeChecker, f *Fund)
	group(g *Grouping, f *Fund) (places []int) // by row: that of its model point
	prepare(f *fundModel) product              // nil if there is nothing to project
	appendCovers(covers []protection, f *Fund) []protection
	annuities(f *Fund, visit func(PolicyRow, annuityCohort))
}

func (t productOf[T]) size(f *Fund) int { return len(*t.rows(f)) }

func (t productOf[T]) holdsCovers(table string) bool { return t.table == table && t.cover != nil }

func (t *productOf[T]) row(rows []T, i int) PolicyRow {
	row := t.describe(&rows[i])
	row.Product, row.Table, row.Row = t.name, t.table, i
	if t.cover != nil {
		row.CoverPremium = t.cover(&rows[i]).premium()
	}
	return row
}

func (t productOf[T]) each(f *Fund, yield func(PolicyRow) bool) bool {
	rows := *t.rows(f)
	for i := range rows {
		if !yield(t.row(rows, i)) {
			return false
		}
	}
	return true
}

func (t productOf[T]) copyRows(to, from *Fund, keep func(PolicyRow) bool, mayShare bool) {
	rows := *t.rows(from)
	first := 0 // the first row that goes
	for first < len(rows) && keep(t.row(rows, first)) {
		first++
	}
	if first == len(rows) && mayShare {
		*t.rows(to) = slices.Clip(rows)
		return
	}
	kept := append([]T(nil), rows[:first]...)
	for i := first + 1; i < len(rows); i++ {
		if keep(t.row(rows, i)) {
			kept = append(kept, rows[i])
		}
	}
	*t.rows(to) = kept
}

func (t productOf[T]) check(c *lifeChecker, f *Fund) {
	rows := *t.rows(f)
	for i := range rows {
		c.goTo(t.table, i)
		t.checkRow(&rows[i], c)
	}
}

func (t productOf[T]) group(g *Grouping, f *Fund) (places []int) {
	if t.merge != nil {
		*t.rows(f), places = t.merge(g, *t.rows(f))
		return places
	}
	for row := range t.size(f) {
		places = append(places, row)
	}
	return places
}

func (t productOf[T]) prepare(f *fundModel) product {
	if t.project == nil || t.size(f.Fund) == 0 {
		return nil
	}
	return t.project(f, *t.rows(f.Fund))
}

func (t productOf[T]) appendCovers(covers []protection, f *Fund) []protection {
	if rows := *t.rows(f); t.cover != nil {
		covers = slices.Grow(covers, len(rows))
		for i := range rows {
			covers = append(covers, t.cover(&rows[i]))
		}
	}
	return covers
}

func (t productOf[T]) annuities(f *Fund, visit func(PolicyRow, annuityCohort)) {
	if rows := *t.rows(f); t.annuity != nil {
		for i := range rows {
			if cohort, pays := t.annuity(&rows[i]); pays {
				visit(t.row(rows, i), cohort)
			}
		}
	}
}
