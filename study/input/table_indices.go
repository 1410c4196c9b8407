package input

import (
	"iter"
	"slices"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
)

const indicesName = "indices"

func isStandardIndex(name string) bool { return name == esg.Equity || name == esg.Property }

func indicesTable() bookTable {
	type index = esg.Index
	others := indexNames.where("another name: the parameters give equity and property", func(name string) bool { return !isStandardIndex(name) })
	t := layout[index]{name: indicesName, optional: true, meaning: "Total-return indices besides equity and property.",
		columns: []field[index]{
			{"name", "what the `index` column of `index_lines` says", at(others, func(x *index) *string { return &x.Name }), required},
			{"volatility", "lognormal, a year", at(indexVolatilities, func(x *index) *float64 { return &x.Volatility }), required},
			{"real_estate", "the index is of property", at(flags, func(x *index) *bool { return &x.RealEstate }), rarely("0")},
		}}
	return t.table(func(l *loader) {
		g := &l.book.Generator
		for line, x := range t.rows(l) {
			more := append(g.Indices, *x)
			if err := generatorFault(esg.Generator{Indices: more}); err != nil {
				l.fail(t.name, line, "name", "got %q, want a name that no other index or driver has", x.Name)
				continue
			}
			g.Indices = more
		}
	}, func(b *study.Book) iter.Seq[index] {
		return slices.Values(slices.DeleteFunc(slices.Clone(b.Generator.Indices), func(x index) bool { return isStandardIndex(x.Name) }))
	})
}
