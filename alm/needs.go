package alm

import (
	"fmt"
	"slices"

	"github.com/solvency/solvency/esg"
)

// Indices returns the names of the total-return indices that the book follows. Its scenarios need no other.
// An expected rate of your own may read equity.
func (b *Book) Indices() (names []string) {
	if _, blended := b.ExpectedRate.(BlendedRate); b.ExpectedRate != nil && !blended {
		position(&names, esg.Equity)
	}
	for i := range b.Funds {
		f := &b.Funds[i]
		for k := range f.IndexLines {
			if l := &f.IndexLines[k]; l.Class != BondFund {
				position(&names, l.index())
			}
		}
		if mix := f.Rules.Units; f.hasUnits() {
			if mix.Equity != 0 {
				position(&names, esg.Equity)
			}
			if mix.Property != 0 {
				position(&names, esg.Property)
			}
		}
	}
	return names
}

// hasUnits reports whether a policy of the fund holds units, or may come to.
func (f *Fund) hasUnits() bool {
	for row := range f.PolicyRows() {
		if row.buysUnits || row.Account != nil && row.Account.Units != 0 {
			return true
		}
	}
	return false
}

// unusedIndices returns those of the two standard indices that only keep their place in a request.
func (b *Book) unusedIndices() []string {
	used := b.Indices()
	return slices.DeleteFunc([]string{esg.Equity, esg.Property}, func(name string) bool { return slices.Contains(used, name) })
}

// LastAnnuity returns the row of a valid book whose annuity is paid the longest, and says until when.
// It is nil if none outlasts the horizon.
func (b *Book) LastAnnuity() (last *FieldError) {
	longest, seen := b.Horizon, make(map[annuityCohort]bool)
	consider := func(c annuityCohort, fund int, table string, row int, id string) {
		if seen[c] {
			return
		}
		seen[c] = true
		basis := b.newAnnuityBasis(c)
		if end := basis.end(); end > longest {
			longest = end
			last = &FieldError{Fund: fund, Table: table, Row: row, Problem: fmt.Sprintf("the annuity is paid until year %d", end)}
			if id != "" {
				last.Problem = fmt.Sprintf("the annuity of %q is paid until year %d", id, end)
			}
		}
	}
	for i := range b.Funds {
		for _, t := range productTables() {
			t.annuities(&b.Funds[i], func(row PolicyRow, c annuityCohort) { consider(c, i, row.Table, row.Row, row.ID) })
		}
	}
	return last
}
