package input

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/lookthrough"
)

// tptFields gives the column behind each field that a [lookthrough.Error] can name in a file.
var tptFields = map[string]string{
	"ID": portfolioColumn, "Date": dateColumn, "Lines": weightColumn, "CIC": cicColumn, "Code": codeColumn,
	"Currency": currencyColumn, "Weight": weightColumn, "Exposure": exposureColumn, "CouponPercent": couponColumn,
	"Frequency": frequencyColumn, "Maturity": maturityDate, "Duration": durationColumn,
}

// causeColumns gives the column of each warning that is not about the CIC.
var causeColumns = map[lookthrough.Cause]string{
	lookthrough.UnknownFund: codeColumn, lookthrough.NoCountry: countryColumn, lookthrough.WeightGap: weightColumn,
	lookthrough.EstimatedDuration: durationColumn, lookthrough.NoMaturity: maturityDate, lookthrough.UndatedHedge: maturityDate,
}

// checkPortfolios places the faults of the portfolios in their files.
func (l *loader) checkPortfolios() {
	joined, faulty := lookthrough.Check(l.book.ALM.Portfolios).(interface{ Unwrap() []error })
	if !faulty {
		return
	}
	for _, err := range joined.Unwrap() {
		e, _ := errors.AsType[*lookthrough.Error](err)
		// Weights do not add up once a row is lost.
		if source := l.portfolios[e.Portfolio]; e.Line >= 0 || !l.unread[source.table] {
			l.report(source.table, source.line(e.Line), tptFields[e.Field], e.Problem)
		}
	}
}

// line returns the line of one of a portfolio's, or its first for -1.
func (s portfolioSource) line(i int) int { return s.lines[max(i, 0)] }

// doubtPortfolios gives one warning for each file and cause.
func (l *loader) doubtPortfolios() {
	type subject struct {
		file  string
		cause lookthrough.Cause
	}
	type finding struct {
		table, column string
		rows          suspectRows
	}
	var order []*finding
	found := make(map[subject]*finding)
	add := func(w lookthrough.Warning, column string, reason func() error) {
		source := l.portfolios[w.Portfolio]
		key := subject{source.file, w.Cause}
		if found[key] == nil {
			found[key] = &finding{source.table, column, suspectRows{line: source.line(w.Line), reason: reason()}}
			order = append(order, found[key])
		}
		found[key].rows.count++
	}
	portfolios, today := l.book.ALM.Portfolios, l.book.ALM.Date
	for w := range lookthrough.Warnings(portfolios) {
		add(w, cmp.Or(causeColumns[w.Cause], cicColumn), func() error {
			if p := &portfolios[w.Portfolio]; w.Cause == lookthrough.WeightGap {
				return fmt.Errorf("portfolio %s adds up to %.6g: %s", table.Quote(p.ID), 1-p.Gap(), w.Cause)
			}
			return errors.New(string(w.Cause))
		})
	}
	const quarter = 92 // days, in the longest three months
	for i, p := range portfolios {
		if !today.IsZero() && !p.Date.IsZero() && p.Date.Sub(today).Abs().Hours() > 24*quarter {
			add(lookthrough.Warning{Portfolio: i, Cause: "stale"}, dateColumn, func() error {
				return fmt.Errorf("portfolio %s is dated %s, over three months from the book's date, %s",
					table.Quote(p.ID), table.Date(p.Date), table.Date(today))
			})
		}
	}
	for _, f := range order {
		l.warnOf(f.table, f.column, f.rows)
	}
	l.doubtUnheld()
}

// doubtUnheld warns of a file of which the book holds no portfolio. One that has several
// share classes is often held through a single one.
func (l *loader) doubtUnheld() {
	if len(l.portfolios) == 0 {
		return
	}
	held := make(map[string]bool)
	for _, f := range l.book.ALM.Funds {
		for i := range f.IndexLines {
			held[f.IndexLines[i].Contents] = true
		}
		for i := range f.UnitSupports {
			held[f.UnitSupports[i].Contents] = true
		}
	}
	for _, p := range l.book.ALM.Portfolios {
		for k := range p.Lines {
			if p.Lines[k].IsFund() {
				held[p.Lines[k].Code] = true
			}
		}
	}
	settled := make(map[string]bool) // by file
	for i, p := range l.book.ALM.Portfolios {
		settled[l.portfolios[i].file] = settled[l.portfolios[i].file] || held[p.ID]
	}
	for i, p := range l.book.ALM.Portfolios {
		if source := l.portfolios[i]; !settled[source.file] {
			settled[source.file] = true
			reason := fmt.Errorf("no line of the book has %s, or any portfolio beside it, as its contents", table.Quote(p.ID))
			l.warnOf(source.table, portfolioColumn, suspectRows{1, source.line(0), reason})
		}
	}
}
