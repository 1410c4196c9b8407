package input

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"
	"strconv"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

const (
	swaptionsName = "swaptions"
	optionsName   = "index_options"
	boundsName    = "calibration_bounds"
)

// tenors are the whole years of a quote. Market systems export them under a day count:
// five years from a spot date are 5.0027 in ACT/365 and 5.0722 in ACT/360.
var tenors = newCodec(Whole, func(c table.Cell) (int, error) {
	const (
		week         = 0.02 // years: a date moves to a business day
		longestCount = 30   // years, beyond which ACT/360 adds half a year
	)
	x, err := c.Years()
	years := math.Round(x)
	counted := years <= longestCount && math.Abs(x*360/365.25-years) <= week
	switch {
	case err != nil || x < 1-week || years > 100:
		return 0, c.Want("1 to 100 whole years: scenarios have annual dates, so remove a shorter quote")
	case math.Abs(x-years) > week && !counted:
		return 0, c.Want("whole years: round it if a day count gave it, or else remove this quote, since scenarios have annual dates")
	}
	return int(years), nil
}, strconv.Itoa)

// listTable is a table whose rows are the items of a slice of the book. No two may have
// the same key. accept, if not nil, reports a faulty row and returns false for it.
func listTable[T any, K comparable](t layout[T], list func(*study.Book) *[]T, key func(T) K, accept func(l *loader, line int, item *T) bool) bookTable {
	return t.table(func(l *loader) {
		lines := make(map[K]int)
		for line, item := range t.rows(l) {
			if earlier, again := lines[key(*item)]; again {
				l.fail(t.name, line, t.columns[0].name, "row %d is for the same thing: keep one of the two", earlier)
			} else if accept == nil || accept(l, line, item) {
				lines[key(*item)], *list(&l.book) = line, append(*list(&l.book), *item)
				l.note(t.name, shared, line)
			}
		}
	}, func(b *study.Book) iter.Seq[T] { return slices.Values(*list(b)) })
}

func swaptionsTable() bookTable {
	type quote = esg.SwaptionQuote
	conventions := keywords("normal or lognormal", map[string]string{"normal": "normal", "bachelier": "normal", "lognormal": "lognormal", "black": "lognormal"})
	convention := through(conventions, func(q *quote) (string, bool) {
		if q.Lognormal {
			return "lognormal", true
		}
		return "normal", true
	}, func(q *quote, word string) { q.Lognormal = word == "lognormal" })
	weights := amounts.where("more than 0: to leave a quote out, remove its row", func(x float64) bool { return x > 0 })
	t := layout[quote]{name: swaptionsName, optional: true, matrix: &table.Matrix{Down: "expiry", Across: "tenor", Value: "volatility"},
		meaning: "Implied volatilities of swaptions. The rate model is calibrated to them, on the valuation curve, before the book is valued. " +
			"They may also come as a matrix, with a row for each expiry under a header such as `expiry,5Y,10Y`.",
		columns: []field[quote]{
			{"expiry", "whole years, also written 10Y, or 10.1472 in ACT/360", at(tenors, func(q *quote) *int { return &q.Expiry }), required},
			{"tenor", "years of the swap", at(tenors, func(q *quote) *int { return &q.Tenor }), required},
			{"volatility", "a normal one is written 0.0068 or `68 bp`", at(bounded(0, 5).usually(0.0005, 2).quoted(), func(q *quote) *float64 { return &q.Volatility }), required},
			{"convention", "normal or lognormal", convention, defaultsTo("normal")},
			{"shift", "of a lognormal quote", at(bounded(-1, 1).usually(0, 0.1), func(q *quote) *float64 { return &q.Shift }), rarely("0")},
			{"offset", "strike less the forward swap rate", at(bounded(-0.2, 0.2).usually(-0.05, 0.05), func(q *quote) *float64 { return &q.Offset }), rarely("0: at the money")},
			{"weight", "of its squared error", at(weights, func(q *quote) *float64 { return &q.Weight }), rarely("1")},
		}}
	return listTable(t, func(b *study.Book) *[]quote { return &b.Calibration.Swaptions },
		func(q quote) quote { return quote{Expiry: q.Expiry, Tenor: q.Tenor, Offset: q.Offset} }, nil)
}

func optionsTable() bookTable {
	type quote = esg.IndexQuote
	strikes := rates.where("a share of today's price, such as 0.9 or 90%", func(x float64) bool { return x > 0 && x <= 10 }).
		bounded(0, 10).usually(0.2, 3)
	yields := rates.where("a yield as a decimal, such as 0.02", func(x float64) bool { return x >= -0.5 && x <= 0.5 }).
		bounded(-0.5, 0.5).usually(-0.02, 0.1)
	volatilities := indexVolatilities.where("at least 0.001", func(x float64) bool { return x >= 0.001 }).bounded(0.001, 2)
	t := layout[quote]{name: optionsName, optional: true,
		meaning: "Black-Scholes implied volatilities of options. Each index named is calibrated to them, net of what rates add.",
		columns: []field[quote]{
			{"index", "equity, property, or a name from `indices`", at(indexNames, func(q *quote) *string { return &q.Index }), required},
			{"expiry", "years, also written 10Y", at(tenors, func(q *quote) *int { return &q.Expiry }), required},
			{"volatility", "implied", at(volatilities, func(q *quote) *float64 { return &q.Volatility }), required},
			{"strike", "as a share of today's price", at(strikes, func(q *quote) *float64 { return &q.Strike }), rarely("the forward price")},
			{"yield", "continuous yield of the income that the price leaves out", at(yields, func(q *quote) *float64 { return &q.Yield }), rarely("0")},
			{"put", "a put and not a call", at(flags, func(q *quote) *bool { return &q.Put }), rarely("0")},
		}}
	return listTable(t, func(b *study.Book) *[]quote { return &b.Calibration.Options }, func(q quote) esg.IndexOption { return q.IndexOption },
		func(l *loader, line int, q *quote) bool { return l.knownIndex(t.name, line, q.Index) })
}

// boundNames returns the parameters that a bound can hold, as the files and as package esg name them.
func boundNames(b *study.Book) (inFiles, inGo []string) {
	for _, p := range fittedParameters() {
		if p.name == "lmm_a" { // the search is on the volatility at the fixing
			p.name, p.goField = "lmm_a_plus_d", "A + D"
		}
		if p.model == rateWord(b) {
			inFiles, inGo = append(inFiles, p.name), append(inGo, p.goField)
		}
	}
	return inFiles, inGo
}

func boundsTable() bookTable {
	type bound = esg.Bound
	searched := between(-2, 100).usually(-2, 100) // each parameter has its own, within these
	t := layout[bound]{name: boundsName, optional: true, meaning: "Ranges that replace the usual ones in the calibration to swaptions. Equal ends fix a parameter.",
		columns: []field[bound]{
			{"parameter", "one of the rate model's, with lmm_a_plus_d in place of lmm_a", at(indexNames, func(x *bound) *string { return &x.Parameter }), required},
			{"min", "lowest value", at(searched, func(x *bound) *float64 { return &x.Min }), required},
			{"max", "highest value", at(searched, func(x *bound) *float64 { return &x.Max }), required},
		}}
	return t.table(func(l *loader) {
		quotes := &l.book.Calibration
		inFiles, inGo := boundNames(&l.book)
		for line, x := range t.rows(l) {
			switch i := slices.Index(inFiles, x.Parameter); {
			case l.unread[parametersName] || l.unread[swaptionsName]:
			case len(quotes.Swaptions) == 0:
				l.fail(t.name, line, "parameter", "a bound goes with the table swaptions, which is missing")
			case i < 0:
				l.fail(t.name, line, "parameter", "%s", unknownName(x.Parameter, inFiles))
			case slices.ContainsFunc(quotes.Bounds, func(b bound) bool { return b.Parameter == inGo[i] }):
				l.fail(t.name, line, "parameter", "%s is also on an earlier row", x.Parameter)
			case x.Max < x.Min:
				l.fail(t.name, line, "max", "got %v, want at least the min of %v", x.Max, x.Min)
			default:
				quotes.Bounds = append(quotes.Bounds, bound{Parameter: inGo[i], Min: x.Min, Max: x.Max})
			}
		}
	}, func(b *study.Book) iter.Seq[bound] {
		inFiles, inGo := boundNames(b)
		rows := slices.Clone(b.Calibration.Bounds)
		for k := range rows {
			if i := slices.Index(inGo, rows[k].Parameter); i >= 0 {
				rows[k].Parameter = inFiles[i]
			}
		}
		return slices.Values(rows)
	})
}

// validateQuotes tries each swaption on the book's curve, to name the row of one that cannot be used.
func (l *loader) validateQuotes() {
	quotes := l.book.Calibration.Swaptions
	if len(quotes) == 0 || l.unread[curveName] {
		return
	}
	recipe := l.book.Curve
	recipe.Shocks = curve.CurrentShocks()
	set, err := recipe.Build()
	if err != nil {
		return // it is reported with the curve
	}
	fixed := []esg.Bound{{Parameter: "Reversion"}, {Parameter: "Volatility", Min: 0.01, Max: 0.01}}
	for i, q := range quotes {
		line := l.line(swaptionsName, shared, i)
		if set.Reaches(float64(q.Expiry+q.Tenor)) != nil {
			l.report(swaptionsName, line, "tenor", "the swap ends after the curve: remove the quote, or extend the curve")
		} else if _, _, err := (esg.Calibration{Curve: set.BasicVA, Quotes: quotes[i : i+1], Bounds: fixed}).HullWhite(context.Background()); err != nil {
			column, problem := l.rowFault(swaptionsName, err)
			l.report(swaptionsName, line, cmp.Or(column, "volatility"), problem)
		}
	}
}
