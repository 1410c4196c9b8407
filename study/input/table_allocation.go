package input

import (
	"iter"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/study"
)

const allocationName = "allocation"

// weightFields serve both as the columns of this table and as parameters.
func weightFields(p presence) []field[alm.Weights] {
	type weights = alm.Weights
	return []field[weights]{
		{"w_bond", "target share of market value in bonds; cash is the rest", at(shares, func(w *weights) *float64 { return &w.Bonds }), p},
		{"w_equity", "target share of market value in equity", at(shares, func(w *weights) *float64 { return &w.Equity }), p},
		{"w_property", "target share of market value in property", at(shares, func(w *weights) *float64 { return &w.Property }), p},
		{"w_fund", "target share of market value in bond funds", at(shares, func(w *weights) *float64 { return &w.BondFunds }), p},
	}
}

func allocationTable() bookTable {
	type year = step[alm.Weights]
	t := withFund(layout[year]{name: allocationName, optional: true,
		meaning: "Target allocations that vary by year, in place of the `w_` parameters. The last year holds for later ones.",
		columns: append([]field[year]{stepColumn[alm.Weights]("year", "1, 2, 3 and so on")},
			within(func(y *year) *alm.Weights { return &y.value }, weightFields(required))...),
	})
	return t.table(func(l *loader) {
		funds := l.book.ALM.Funds
		years := make([][]year, len(funds))
		for line, r := range t.rows(l) {
			if i, ok := l.fund(t.name, line, r.fund); ok {
				years[i] = append(years[i], year{r.item.at, r.item.value, line})
			}
		}
		for i := range funds {
			if years[i] != nil {
				funds[i].Rules.Allocation = series(l, t.name, "year", i, 1, years[i])
			}
		}
	}, func(b *study.Book) iter.Seq[inFund[year]] {
		var rows []inFund[year]
		for i, f := range b.ALM.Funds {
			if len(f.Rules.Allocation) < 2 {
				continue // the parameters hold it
			}
			for _, y := range stepsOf(1, f.Rules.Allocation) {
				rows = append(rows, inFund[year]{fundLabel(b, i), y})
			}
		}
		return slices.Values(rows)
	})
}

// weightParameters give one allocation for all years. Those not stated are today's.
func weightParameters() []field[alm.Fund] {
	parameters := within(func(f *alm.Fund) *alm.Weights {
		if len(f.Rules.Allocation) == 0 {
			f.Rules.Allocation = []alm.Weights{f.MarketWeights()}
		}
		return &f.Rules.Allocation[0]
	}, weightFields(otherwise("today's market weight")))
	for i, p := range parameters {
		parameters[i].write = func(f *alm.Fund) (string, bool) {
			if len(f.Rules.Allocation) != 1 {
				return "", true
			}
			return p.write(f)
		}
	}
	return parameters
}
