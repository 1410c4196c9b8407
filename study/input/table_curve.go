package input

import (
	"cmp"
	"errors"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/study"
)

const (
	curveName       = "curve"
	publishedColumn = "zero_rate_va"

	// publishedRows stands for a fund, to keep the lines of that column apart from those of the quotes.
	publishedRows = 0
)

// rateColumns are the rival columns of rates, and what each makes of the curve.
var rateColumns = [...]struct {
	name, meaning string
	kind          curve.Kind
}{
	{"zero_rate", "annually compounded rate of a finished basic curve, without VA", curve.Finished},
	{"swap_rate", "par swap quote, before the CRA", curve.Swaps},
	{"market_zero_rate", "annually compounded market quote, before the CRA", curve.Zeros},
}

func curveTable() bookTable {
	type row struct {
		maturity, weight float64
		rates            [len(rateColumns)]*float64
		withVA           *float64
	}
	t := layout[row]{name: curveName, optional: true,
		meaning: "The risk-free curve, with one of the three columns of rates. It is required unless `curve_workbook` is given. A finished curve must reach the horizon plus the longest maturity in use, unless `ufr` extends it.",
		columns: []field[row]{{"maturity", "years", at(terms, func(r *row) *float64 { return &r.maturity }), fromToday}}}
	for i, c := range rateColumns {
		t.columns = append(t.columns, field[row]{c.name, c.meaning, behind(marketRates, func(r *row) **float64 { return &r.rates[i] }), rarely("")})
	}
	t.columns = append(t.columns, field[row]{"llfr_weight", "weight in the last liquid forward rate of the alternative extrapolation", at(shares, func(r *row) *float64 { return &r.weight }), rarely("0")},
		field[row]{publishedColumn, "beside `zero_rate`, at 1, 2, ... years: the published curve with the VA of `curve_published_va`", behind(marketRates, func(r *row) **float64 { return &r.withVA }), rarely("worked out from `va`")})

	return t.table(func(l *loader) {
		var blank []int
		var published []step[float64]
		for line, r := range t.rows(l) {
			if r.withVA != nil {
				if r.maturity != math.Trunc(r.maturity) || math.Abs(r.maturity) > 1000 {
					l.fail(t.name, line, publishedColumn, "got a rate at %v years, want whole years only", r.maturity)
				}
				published = append(published, step[float64]{int(r.maturity), *r.withVA, line})
			}
			if r.rates == [len(rateColumns)]*float64{} {
				blank = append(blank, line)
			}
			for i, rate := range r.rates {
				if rate != nil && !l.addQuote(line, i, curve.Quote{Maturity: r.maturity, Rate: *rate, Weight: r.weight}) {
					return
				}
			}
		}
		if len(blank) > 0 && l.rateColumn == "" {
			l.fail(t.name, blank[0], "zero_rate", "no row has a rate: want a column zero_rate or swap_rate")
			return
		}
		for _, line := range blank {
			l.fail(t.name, line, l.rateColumn, "the cell is empty, want a rate")
		}
		l.book.Curve.Published.Rates = series(l, t.name, publishedColumn, publishedRows, 1, published)
	}, func(b *study.Book) iter.Seq[row] {
		rows := make([]row, len(b.Curve.Quotes))
		for k, q := range b.Curve.Quotes {
			rows[k] = row{maturity: q.Maturity, weight: q.Weight}
			if year, all := int(q.Maturity), b.Curve.Published.Rates; float64(year) == q.Maturity && year >= 1 && year <= len(all) {
				rows[k].withVA = &all[year-1]
			}
			for i, c := range rateColumns {
				if c.kind == b.Curve.Kind {
					rows[k].rates[i] = &q.Rate
				}
			}
		}
		return slices.Values(rows)
	})
}

func (l *loader) addQuote(line, column int, q curve.Quote) bool {
	c := rateColumns[column]
	if l.rateColumn != "" && l.rateColumn != c.name {
		l.fail(curveName, line, c.name, "the table also has rates under %s: want only one of the two", l.rateColumn)
		return false
	}
	l.rateColumn, l.book.Curve.Kind, l.book.Curve.Quotes = c.name, c.kind, append(l.book.Curve.Quotes, q)
	l.note(curveName, shared, line)
	return true
}

func curveParameters() []field[curve.Recipe] {
	type recipe = curve.Recipe
	methods := keywords("smith_wilson, alternative or market", map[string]curve.Method{
		"smith_wilson": curve.SmithWilson, "alternative": curve.Alternative, "market": curve.Market,
	})
	adjustments := bounded(-0.03, 0.05).usually(-0.005, 0.015)
	return []field[recipe]{
		{"ufr", "ultimate forward rate; quotes need it", at(bounded(-0.02, 0.15).usually(0.01, 0.07), func(r *recipe) *float64 { return &r.UFR }), rarely("none")},
		{"llp", "last liquid point, in years", at(terms, func(r *recipe) *float64 { return &r.LLP }), otherwise("the last maturity")},
		{"cra", "credit risk adjustment, taken off quotes", at(bounded(0, 0.02).usually(0, 0.005), func(r *recipe) *float64 { return &r.CRA }), defaultsTo("0")},
		{"va", "volatility adjustment", at(adjustments, func(r *recipe) *float64 { return &r.VA }), defaultsTo("0")},
		{"curve_workbook", "in place of the table `curve`: the name of EIOPA's monthly workbook or archive, in the book's folder", consumed[recipe](texts), rarely("none")},
		{"curve_code", "the curve to take from it: EUR, a country such as FR, or a currency", consumed[recipe](texts), rarely("the book's currency")},
		{"curve_published_va", "the VA inside the column `zero_rate_va`, which serves while `va` equals it", at(adjustments, func(r *recipe) *float64 { return &r.Published.VA }), rarely("none")},
		{"curve_method", "extrapolation: smith_wilson, alternative or market", at(methods, func(r *recipe) *curve.Method { return &r.Method }), rarely("the regime's")},
		{"curve_alpha", "speed of convergence to the UFR", at(amounts.in("number"), func(r *recipe) *float64 { return &r.Alpha }), rarely("the law's")},
		{"curve_convergence", "convergence point, in years from today", at(terms, func(r *recipe) *float64 { return &r.Convergence }), rarely("the law's")},
		{"curve_tolerance", "gap to the UFR allowed at the convergence point", at(bounded(0, 0.005).usually(0, 0.0005), func(r *recipe) *float64 { return &r.Tolerance }), rarely("the law's")},
		{"curve_coupons", "payments a year of the swaps", at(wholes, func(r *recipe) *int { return &r.Coupons }), rarely("1")},
		{"curve_shift", "added to every quote of the curve", at(bounded(-0.1, 0.1).usually(-0.04, 0.04), func(r *recipe) *float64 { return &r.Shift }), rarely("0")},
		{"curve_llfr", "last liquid forward rate, continuously compounded", at(marketRates, func(r *recipe) *float64 { return &r.LLFR }), rarely("from the weights")},
		{"curve_max_rate", "highest quote believed to be a decimal", at(shares, func(r *recipe) *float64 { return &r.MaxRate }), rarely("0.3")},
		{"curve_round", "round to five decimals where EIOPA does", at(flags, func(r *recipe) *bool { return &r.Round }), rarely("0")},
	}
}

// validateCurve builds the curve, and checks that it is long enough.
func (l *loader) validateCurve() {
	if l.unread[curveName] || l.unread[parametersName] {
		return
	}
	recipe := l.book.Curve
	recipe.Shocks = curve.CurrentShocks()
	set, err := recipe.Build()
	l.curve = set.Basic
	maturityFault := func(e *Error) bool { return e.Field == "horizon" || strings.HasSuffix(e.Field, "maturity") }
	if err == nil && !slices.ContainsFunc(l.faults, maturityFault) {
		err = set.Reaches(float64(l.book.ALM.CurveLength()))
	}
	if err != nil && !l.full() {
		l.faults = append(l.faults, cmp.Or(l.locate(err), l.curveFault(err)))
	}
}

// curveFault places in the curve's file an error of [curve.Recipe.Build].
func (l *loader) curveFault(err error) *Error {
	fault := &Error{File: cmp.Or(l.workbook, l.fileName(curveName)), Field: l.rateColumn, Problem: err.Error()}
	if e, ok := errors.AsType[*curve.QuoteError](err); ok {
		fault.Row, fault.Problem = l.line(curveName, shared, e.Index), e.Reason
		fault.Field = map[string]string{"Maturity": "maturity", "Rate": l.rateColumn, "Weight": "llfr_weight"}[e.Field]
	} else if e, ok := errors.AsType[*curve.SettingError](err); ok {
		fault.Problem = e.Reason
		fault.Field = map[string]string{"Published": publishedColumn, "LLFR": "llfr_weight"}[e.Field]
	}
	return fault
}
