package input

import (
	"errors"
	"iter"
	"slices"
	"strings"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/study"
)

const curveName = "curve"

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
	}
	t := layout[row]{name: curveName,
		meaning: "The risk-free curve, with one of the three columns of rates. A finished curve must reach the horizon plus the longest maturity in use, unless `ufr` extends it.",
		columns: []field[row]{{"maturity", "years", at(amounts, func(r *row) *float64 { return &r.maturity }), required}}}
	for i, c := range rateColumns {
		t.columns = append(t.columns, field[row]{c.name, c.meaning, behind(rates, func(r *row) **float64 { return &r.rates[i] }), rarely("")})
	}
	t.columns = append(t.columns, field[row]{"llfr_weight", "weight in the last liquid forward rate of the alternative extrapolation", at(rates, func(r *row) *float64 { return &r.weight }), rarely("0")})

	return t.table(func(l *loader) {
		var blank []int
		for line, r := range t.rows(l) {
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
	}, func(b *study.Book) iter.Seq[row] {
		rows := make([]row, len(b.Curve.Quotes))
		for k, q := range b.Curve.Quotes {
			rows[k] = row{maturity: q.Maturity, weight: q.Weight}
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
	return []field[recipe]{
		{"ufr", "ultimate forward rate; quotes need it", at(rates, func(r *recipe) *float64 { return &r.UFR }), rarely("none")},
		{"llp", "last liquid point, in years", at(amounts, func(r *recipe) *float64 { return &r.LLP }), otherwise("the last maturity")},
		{"cra", "credit risk adjustment, taken off quotes", at(rates, func(r *recipe) *float64 { return &r.CRA }), defaultsTo("0")},
		{"va", "volatility adjustment", at(rates, func(r *recipe) *float64 { return &r.VA }), defaultsTo("0")},
		{"curve_method", "smith_wilson, alternative or market", at(methods, func(r *recipe) *curve.Method { return &r.Method }), rarely("the regime's")},
		{"curve_alpha", "speed of convergence to the UFR", at(amounts, func(r *recipe) *float64 { return &r.Alpha }), rarely("the law's")},
		{"curve_convergence", "convergence point, in years from today", at(amounts, func(r *recipe) *float64 { return &r.Convergence }), rarely("the law's")},
		{"curve_tolerance", "gap to the UFR allowed at that point", at(rates, func(r *recipe) *float64 { return &r.Tolerance }), rarely("the law's")},
		{"curve_coupons", "payments a year of the swaps", at(wholes, func(r *recipe) *int { return &r.Coupons }), rarely("1")},
		{"curve_shift", "added to every quote", at(rates, func(r *recipe) *float64 { return &r.Shift }), rarely("0")},
		{"curve_llfr", "last liquid forward rate, continuously compounded", at(rates, func(r *recipe) *float64 { return &r.LLFR }), rarely("from the weights")},
		{"curve_max_rate", "highest quote believed to be a decimal", at(rates, func(r *recipe) *float64 { return &r.MaxRate }), rarely("0.3")},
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
	maturityFault := func(e *Error) bool { return e.Field == "horizon" || strings.HasSuffix(e.Field, "maturity") }
	if err == nil && !slices.ContainsFunc(l.faults, maturityFault) {
		err = set.Reaches(float64(l.book.ALM.CurveLength()))
	}
	if e, ok := errors.AsType[*curve.QuoteError](err); ok {
		column := map[string]string{"Maturity": "maturity", "Rate": l.rateColumn, "Weight": "llfr_weight"}[e.Field]
		l.report(curveName, l.line(curveName, shared, e.Index), column, e.Reason)
	} else if e, ok := errors.AsType[*curve.SettingError](err); ok && e.Field != "Quotes" {
		name := strings.Replace(strings.ToLower(e.Field), "maxrate", "max_rate", 1)
		if !slices.Contains(names(describe(curveParameters())), name) {
			name = "curve_" + name
		}
		l.report(parametersName, l.stated[parameterOf{name, shared}], name, e.Reason)
	} else if err != nil {
		l.report(curveName, 0, l.rateColumn, err.Error())
	}
}
