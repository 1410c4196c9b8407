package input

import (
	"cmp"
	"iter"
	"slices"
	"time"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

const historyName = "history"

func historyTable() bookTable {
	type row struct {
		date    time.Time
		quote   curve.Quote
		va, ufr *float64
		line    int
	}
	t := layout[row]{name: historyName, optional: true, ofStudy: true,
		meaning: "For `solvency history`: the curve's quotes at successive month ends, one a row, in any order. " +
			"Those that `solvency init` writes are synthetic.",
		columns: []field[row]{
			{"date", "of the month end", at(dates, func(r *row) *time.Time { return &r.date }), required},
			{"maturity", "years", at(terms, func(r *row) *float64 { return &r.quote.Maturity }), fromToday},
			{"rate", "of the same kind as those of `curve`",
				at(between(-0.05, 0.3).usually(-0.03, 0.15).quoted(), func(r *row) *float64 { return &r.quote.Rate }), required},
			{"llfr_weight", "as in `curve`", at(between(0, 1).usually(0, 1), func(r *row) *float64 { return &r.quote.Weight }), rarely("the book's")},
			{"va", "that month's volatility adjustment, on any of its rows",
				behind(between(-0.03, 0.05).usually(-0.005, 0.015), func(r *row) **float64 { return &r.va }), rarely("the book's")},
			{"ufr", "that month's ultimate forward rate, likewise",
				behind(between(-0.02, 0.15).usually(0.01, 0.07), func(r *row) **float64 { return &r.ufr }), rarely("the book's")},
		}}
	return t.table(func(l *loader) {
		var rows []row
		for line, r := range t.rows(l) {
			r.line = line
			rows = append(rows, *r)
		}
		slices.SortStableFunc(rows, func(a, b row) int {
			return cmp.Or(a.date.Compare(b.date), cmp.Compare(a.quote.Maturity, b.quote.Maturity))
		})
		var months []study.MonthEnd
		for i, r := range rows {
			if i == 0 || !r.date.Equal(rows[i-1].date) {
				months = append(months, study.MonthEnd{Date: r.date})
			} else if r.quote.Maturity == rows[i-1].quote.Maturity {
				l.fail(t.name, r.line, "maturity", "%v years on %s is also on row %d", r.quote.Maturity, table.Date(r.date), rows[i-1].line)
			}
			m := &months[len(months)-1]
			m.Quotes = append(m.Quotes, r.quote)
			l.note(t.name, len(months)-1, r.line)
			take := func(column string, month **float64, stated *float64) {
				if *month != nil && stated != nil && **month != *stated {
					l.fail(t.name, r.line, column, "got %v, and another row of that month has %v", *stated, **month)
				}
				*month = cmp.Or(*month, stated)
			}
			take("va", &m.VA, r.va)
			take("ufr", &m.UFR, r.ufr)
		}
		l.book.Studies.History = months
	}, func(b *study.Book) iter.Seq[row] {
		var rows []row
		for _, m := range b.Studies.History {
			for _, q := range m.Quotes {
				rows = append(rows, row{date: m.Date, quote: q, va: m.VA, ufr: m.UFR})
			}
		}
		return slices.Values(rows)
	})
}
