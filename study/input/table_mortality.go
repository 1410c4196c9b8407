package input

import (
	"cmp"
	"iter"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/study"
)

const mortalityName = "mortality"

func mortalityTable() bookTable {
	type row = step[float64]
	t := layout[row]{name: mortalityName, meaning: "One period table, for both sexes. Nobody outlives its last age.",
		columns: []field[row]{
			stepColumn[float64]("age", "consecutive years"),
			{"lx", "survivors", at(amounts, func(r *row) *float64 { return &r.value }), required},
		}}
	return t.table(func(l *loader) {
		steps := collectSteps(t.rows(l))
		if len(steps) == 0 {
			return
		}
		youngest := slices.MinFunc(steps, func(a, b row) int { return cmp.Compare(a.at, b.at) }).at
		steps = append(steps, stepsOf(0, make([]float64, youngest))...) // the ages that the table does not cover
		l.book.ALM.Mortality = []alm.MortalityTable{{Survivors: series(l, t.name, "age", shared, 0, steps)}}
	}, func(b *study.Book) iter.Seq[row] {
		var survivors []float64
		if len(b.ALM.Mortality) > 0 {
			survivors = b.ALM.Mortality[0].Survivors
		}
		return slices.Values(stepsOf(0, survivors))
	})
}
