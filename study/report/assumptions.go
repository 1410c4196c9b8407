package report

import (
	"slices"

	"github.com/solvency/solvency/study"
)

const assumptionsTitle = "Assumptions and management rules"

// A factList is some facts under a title, which the first list does not have.
type factList struct {
	Title string
	Facts []fact
}

// assumptions returns those of the book, then the rules that all funds share, then each fund's own.
func (r *Report) assumptions() (lists []factList) {
	all := r.basis.Assumptions
	var funds []string
	for _, a := range all {
		if a.Fund != "" && !slices.Contains(funds, a.Fund) {
			funds = append(funds, a.Fund)
		}
	}
	shared := func(a study.Assumption) bool {
		return !slices.ContainsFunc(funds, func(fund string) bool {
			a.Fund = fund
			return !slices.Contains(all, a)
		})
	}
	add := func(title string, keep func(study.Assumption) bool) {
		list := factList{Title: printable(title)}
		for _, a := range all {
			if keep(a) {
				list.Facts = append(list.Facts, fact{printable(a.Name), printable(a.Value)})
			}
		}
		if list.Facts != nil {
			lists = append(lists, list)
		}
	}
	add("", func(a study.Assumption) bool { return a.Fund == "" })
	add("In every fund", func(a study.Assumption) bool { return a.Fund != "" && a.Fund == funds[0] && shared(a) })
	for _, fund := range funds {
		add("In fund "+fund, func(a study.Assumption) bool { return a.Fund == fund && !shared(a) })
	}
	return lists
}
