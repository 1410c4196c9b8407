package input

import (
	"iter"
	"math"
	"slices"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

const (
	creditName  = "credit"
	spreadsName = "spreads"
)

func spreadsTable() bookTable {
	type quote = study.Spread
	maturities := terms.where("0.001 to 500 years", func(x float64) bool { return x >= 0.001 && x <= 500 })
	spreads := rates.where("a spread as a decimal, such as 0.008 for 80 basis points", func(x float64) bool { return x >= -0.05 && x <= 0.5 }).
		bounded(-0.05, 0.5).usually(-0.01, 0.25).quoted()
	t := layout[quote]{name: spreadsName, optional: true,
		meaning: "Spreads of zero-coupon bonds, at three maturities or more for each rating. They calibrate its row of `credit`.",
		columns: []field[quote]{
			{"rating", "AAA to CCC, or NR", at(ratings, func(q *quote) *risk.Rating { return &q.Rating }), required},
			{"maturity", "years", at(maturities, func(q *quote) *float64 { return &q.Maturity }), fromToday},
			{"spread", "the price is the risk-free one over (1 + spread)^maturity", at(spreads, func(q *quote) *float64 { return &q.Spread }), required},
		}}
	return listTable(t, func(b *study.Book) *[]quote { return &b.Calibration.Spreads }, func(q quote) quote { q.Spread = 0; return q }, nil)
}

func creditTable() bookTable {
	type row struct {
		esg.Credit
		fitted [3]*float64
	}
	fitted := func(c *esg.Credit) [3]*float64 { return [...]*float64{&c.Reversion, &c.Level, &c.Intensity} }
	shares := rates.where("0 to 1, as a decimal", func(x float64) bool { return math.Abs(x-0.5) <= 0.5 }).bounded(0, 1)
	speeds := rates.where("0 to 10", func(x float64) bool { return x >= 0 && x <= 10 }).bounded(0, 10).usually(0, 3)
	quoted := rarely("from `spreads`")
	t := layout[row]{name: creditName, optional: true,
		meaning: "Default intensities (Cox-Ingersoll-Ross), a rating a row. Bonds of any other rating, and those of EEA governments, lose a fixed share a year instead.",
		columns: []field[row]{
			{"rating", "AAA to CCC, or NR", at(ratings, func(r *row) *risk.Rating { return &r.Rating }), required},
			{"loss_given_default", "share of a flow that a default takes", at(shares.where("at least 0.001", func(x float64) bool { return x >= 0.001 }).bounded(0.001, 1).usually(0.05, 1), func(r *row) *float64 { return &r.LossGivenDefault }), required},
			{"volatility", "multiplies the square root of the intensity", at(shares.usually(0, 0.5), func(r *row) *float64 { return &r.Volatility }), required},
			{"reversion", "speed, a year", behind(speeds, func(r *row) **float64 { return &r.fitted[0] }), quoted},
			{"level", "long-run intensity", behind(shares.usually(0, 0.4), func(r *row) **float64 { return &r.fitted[1] }), quoted},
			{"intensity", "today's", behind(shares.usually(0, 0.4), func(r *row) **float64 { return &r.fitted[2] }), quoted},
		}}
	return t.table(func(l *loader) {
		g := &l.book.Generator
		for line, r := range t.rows(l) {
			count := l.spreadsOf(r.Rating)
			for k, x := range r.fitted {
				if x != nil {
					*fitted(&r.Credit)[k] = *x
				} else if count == 0 && !l.unread[spreadsName] {
					l.fail(t.name, line, t.columns[3+k].name, "the value is missing: state it, or give the table spreads rows for %s", r.Rating)
				}
			}
			if count > 0 && r.Reversion+r.Level+r.Intensity > 0 {
				l.warn("the intensity stated for %s is replaced by its calibration to %s", r.Rating, l.fileName(spreadsName))
			}
			if g.Credit = append(g.Credit, r.Credit); generatorFault(esg.Generator{Credit: g.Credit}) != nil {
				l.fail(t.name, line, "rating", "got %s, want each rating once: notches such as AA+ count as their letter", r.Rating)
				g.Credit = g.Credit[:len(g.Credit)-1]
			}
		}
		l.checkSpreads()
	}, func(b *study.Book) iter.Seq[row] {
		var rows []row
		for _, c := range b.Generator.Credit {
			rows = append(rows, row{c, fitted(&c)})
		}
		return slices.Values(rows)
	})
}

func (l *loader) spreadsOf(rating risk.Rating) (count int) {
	for _, q := range l.book.Calibration.Spreads {
		if q.Rating == rating {
			count++
		}
	}
	return count
}

// checkSpreads reports, at its first row, each rating whose spreads cannot be used.
func (l *loader) checkSpreads() {
	if l.unread[creditName] || l.unread[spreadsName] {
		return
	}
	seen := make(map[risk.Rating]bool)
	for i, q := range l.book.Calibration.Spreads {
		switch line := l.line(spreadsName, shared, i); {
		case seen[q.Rating]:
		case !slices.ContainsFunc(l.book.Generator.Credit, func(c esg.Credit) bool { return c.Rating == q.Rating }):
			l.fail(spreadsName, line, "rating", "%s has no row in %s, to give its loss given default and volatility", q.Rating, l.fileName(creditName))
		case l.spreadsOf(q.Rating) < 3:
			l.fail(spreadsName, line, "maturity", "%s has too few spreads: want three maturities or more", q.Rating)
		}
		seen[q.Rating] = true
	}
}
