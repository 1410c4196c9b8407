package alm

import (
	"slices"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/lookthrough"
)

// Indices returns the names of the total-return indices that the book follows. Its scenarios need no other.
// An expected rate of your own may read equity.
func (b *Book) Indices() []string {
	contents, _ := b.contents() // Validate reports the fault
	return b.indices(contents)
}

func (b *Book) indices(contents map[string][]lookthrough.Part) (names []string) {
	standard := func(equity, property bool) {
		if equity {
			position(&names, esg.Equity)
		}
		if property {
			position(&names, esg.Property)
		}
	}
	_, blended := b.ExpectedRate.(BlendedRate)
	standard(b.ExpectedRate != nil && !blended, false)
	for i := range b.Funds {
		f := &b.Funds[i]
		for k := range f.IndexLines {
			if l := &f.IndexLines[k]; l.Contents != "" {
				standard(asset.Follows(contents[l.Contents]))
			} else if l.Class != BondFund {
				position(&names, l.index())
			}
		}
		for k := range f.Derivatives {
			if d := &f.Derivatives[k]; d.on(asset.OnEquity) {
				position(&names, d.index())
			}
		}
		if !f.hasUnits() {
			continue
		}
		for k := range f.UnitSupports {
			if s := &f.UnitSupports[k]; s.Contents != "" {
				standard(asset.Follows(contents[s.Contents]))
			} else {
				standard(s.Class == Equity, s.Class == Property)
			}
		}
		if mix := f.Rules.Units; len(f.UnitSupports) == 0 {
			standard(mix.Equity != 0, mix.Property != 0)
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
func (b *Book) unusedIndices(contents map[string][]lookthrough.Part) []string {
	used := b.indices(contents)
	return slices.DeleteFunc([]string{esg.Equity, esg.Property}, func(name string) bool { return slices.Contains(used, name) })
}

// LastAnnuity returns the row of a fund whose annuity is paid the longest, and the year in which it ends.
// That year is 0 if the fund has no annuity. The book and the fund must be valid.
func (b *Book) LastAnnuity(f *Fund) (last PolicyRow, year int) {
	seen := make(map[annuityCohort]bool)
	for _, t := range productTables() {
		t.annuities(f, func(row PolicyRow, c annuityCohort) {
			if seen[c] {
				return
			}
			seen[c] = true
			if basis := b.newAnnuityBasis(c); basis.end() > year {
				last, year = row, basis.end()
			}
		})
	}
	return last, year
}
