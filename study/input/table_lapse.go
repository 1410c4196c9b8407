package input

import (
	"iter"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/study"
)

func lapseTable() bookTable {
	type row = step[alm.LapseRates]
	t := layout[row]{name: "lapse", optional: true, meaning: "Structural surrender rates (rachats structurels), which `model_points` needs. The last row holds for later years.",
		columns: []field[row]{
			stepColumn[alm.LapseRates]("seniority", "0, 1, 2 and so on"),
			{"total", "share of contracts that end", at(shares.usually(0, 0.4), func(r *row) *float64 { return &r.value.Total }), required},
			{"partial", "share of savings withdrawn", at(shares.usually(0, 0.25), func(r *row) *float64 { return &r.value.Partial }), required},
		}}
	return t.table(func(l *loader) {
		t := t
		t.optional = !slices.ContainsFunc(l.book.ALM.Funds, func(f alm.Fund) bool { return len(f.Savings) > 0 })
		l.book.ALM.Lapses = series(l, t.name, "seniority", shared, 0, collectSteps(t.rows(l)))
	}, func(b *study.Book) iter.Seq[row] { return slices.Values(stepsOf(0, b.ALM.Lapses)) })
}
