package alm

import (
	"cmp"
	"slices"
)

// MedianSavings returns the median euro savings of the book's savings contracts that
// have any, or 0 if none has. A lapse law that tells small savers from large ones can
// take it as its scale, and then does not depend on the book's unit.
func (b *Book) MedianSavings() float64 {
	type group struct{ savings, count float64 }
	var groups []group
	var half float64
	for i := range b.Funds {
		for k := range b.Funds[i].Savings {
			if p := &b.Funds[i].Savings[k]; p.Euro > 0 && p.Count > 0 {
				groups, half = append(groups, group{p.Euro / p.Count, p.Count}), half+p.Count/2
			}
		}
	}
	slices.SortFunc(groups, func(a, b group) int { return cmp.Compare(a.savings, b.savings) })
	for _, g := range groups {
		if half -= g.count; half <= 0 {
			return g.savings
		}
	}
	return 0
}
