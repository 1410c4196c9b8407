package input

import (
	"iter"
	"slices"

	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

const sensitivitiesName, situationsName, reverseName = "sensitivities", "situations", "reverse"

// The moves of a market or an assumption.
var (
	rateMoves  = between(-0.1, 0.1).usually(-0.04, 0.04)
	curveMoves = between(-0.03, 0.03).usually(-0.015, 0.015)
	valueMoves = between(-1, 3).usually(-0.9, 1)
	lapseMoves = between(-1, 100).usually(-1, 5)
)

func sensitivityColumns() []field[study.Sensitivity] {
	type row = study.Sensitivity
	none := rarely("0")
	return []field[row]{
		{"name", "heads its figures", at(labels, func(r *row) *string { return &r.Name }), required},
		{"swaps", "added to every quote of the curve; assets are repriced", at(rateMoves, func(r *row) *float64 { return &r.Swaps }), none},
		{"spreads", "added to the yield of all debt but that of EEA governments and local authorities",
			at(rateMoves, func(r *row) *float64 { return &r.Spreads }), none},
		{"equity", "relative change in the value of equity: -25% is a fall", at(valueMoves, func(r *row) *float64 { return &r.Equity }), none},
		{"property", "relative change in the value of property", at(valueMoves, func(r *row) *float64 { return &r.Property }), none},
		{"ufr", "added to the ultimate forward rate", at(curveMoves, func(r *row) *float64 { return &r.UFR }), none},
		{"va", "added to the volatility adjustment", at(curveMoves, func(r *row) *float64 { return &r.VA }), none},
		{"alpha", "added to the speed of convergence",
			at(amounts.where("-1 to 1", Range{-1, 1}.holds), func(r *row) *float64 { return &r.Alpha }), none},
		{"lapses", "relative change of the structural surrender rates", at(lapseMoves, func(r *row) *float64 { return &r.Lapses }), none},
		{"lapses_from", "the seniority from which `lapses` applies",
			at(wholeTerms.where("0 to 130", func(n int) bool { return n >= 0 && n <= 130 }), func(r *row) *int { return &r.LapsesFrom }), none},
	}
}

// shockTable returns a table whose rows each hold one change to the book.
func shockTable[T any](t layout[T], list func(*study.Studies) *[]T, shock func(*T) *study.Sensitivity) bookTable {
	t.optional, t.ofStudy = true, true
	return t.table(func(l *loader) {
		all := list(&l.book.Studies)
		for line, r := range t.rows(l) {
			x := shock(r)
			switch again := slices.IndexFunc(*all, func(o T) bool { return shock(&o).Name == x.Name }); {
			case again >= 0:
				l.fail(t.name, line, "name", "%s is also on row %d", table.Quote(x.Name), l.line(t.name, shared, again))
			case x.LapsesFrom != 0 && x.Lapses == 0:
				l.fail(t.name, line, "lapses_from", "it goes with lapses, which is 0 or empty")
			case [...]float64{x.Swaps, x.Spreads, x.Equity, x.Property, x.UFR, x.VA, x.Alpha, x.Lapses} == [8]float64{} && !changesPolicies(r):
				l.fail(t.name, line, "name", "%s changes nothing: give it a move, or remove the row", table.Quote(x.Name))
			}
			*all = append(*all, *r)
			l.note(t.name, shared, line)
		}
	}, func(b *study.Book) iter.Seq[T] { return slices.Values(*list(&b.Studies)) })
}

// changesPolicies reports whether a row is a situation that changes the savers, the PPB or the guarantees.
func changesPolicies(row any) bool {
	x, ok := row.(*study.Situation)
	return ok && (x.Age != 0 || x.Seniority != 0 || x.Wealth != 0 && x.Wealth != 1 || x.PPB != nil || x.NoGuarantees)
}

func sensitivitiesTable() bookTable {
	type row = study.Sensitivity
	t := layout[row]{name: sensitivitiesName, columns: sensitivityColumns(),
		meaning: "For `solvency sensitivities`: each row is closed beside the book as it is. A row may hold several moves. " +
			"A name is only a label: change it when you change its moves."}
	return shockTable(t, func(s *study.Studies) *[]row { return &s.Sensitivities }, func(r *row) *row { return r })
}

func situationsTable() bookTable {
	type row = study.Situation
	shock := func(r *row) *study.Sensitivity { return &r.Sensitivity }
	years := wholeTerms.where("-50 to 50", func(n int) bool { return n >= -50 && n <= 50 })
	t := layout[row]{name: situationsName,
		columns: append(within(shock, sensitivityColumns()), []field[row]{
			{"age", "years added to the age of all savers", at(years, func(r *row) *int { return &r.Age }), rarely("0")},
			{"seniority", "years added to the seniority of their contracts", at(years, func(r *row) *int { return &r.Seniority }), rarely("0")},
			{"wealth", "multiplies the size of each contract, for the same total savings",
				at(amounts.where("0.01 to 100", Range{0.01, 100}.holds), func(r *row) *float64 { return &r.Wealth }), rarely("1")},
			{"ppb", "the first fund's PPB, as a share of it and the euro savings together; its assets are scaled to match",
				behind(between(0, 0.5).usually(0, 0.15), func(r *row) **float64 { return &r.PPB }), rarely("the book's")},
			{"no_guarantees", "all guaranteed rates on euro savings become 0%", at(flags, func(r *row) *bool { return &r.NoGuarantees }), rarely("0")},
		}...),
		meaning: "For `solvency canton` and `solvency transfers`: variants of the book in which each study runs again."}
	return shockTable(t, func(s *study.Studies) *[]row { return &s.Situations }, shock)
}

func reverseTable() bookTable {
	type row = study.Reverse
	shock := func(r *row) *study.Sensitivity { return &r.Shock }
	t := layout[row]{name: reverseName,
		meaning: "For `solvency reverse`: each row is a shock of size 1. " +
			"The study finds how many times that shock brings the ratio down to a level.",
		columns: append(within(shock, sensitivityColumns()), []field[row]{
			{"limit", "the largest size to try",
				at(amounts.where("above 0", func(x float64) bool { return x > 0 && x <= 1e6 }), func(r *row) *float64 { return &r.Limit }), required},
			{"level", "the ratio to reach", at(solvencyRatios, func(r *row) *float64 { return &r.Level }), rarely("100%")},
		}...)}
	return shockTable(t, func(s *study.Studies) *[]row { return &s.Reverse }, shock)
}

var solvencyRatios = between(0.01, 20).usually(0.5, 5)
