package input

import (
	"iter"
	"slices"

	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

const foreignCurvesName = "foreign_curves"

// A foreignPoint holds the zero rates of a currency at one maturity.
type foreignPoint struct {
	currency string
	rate     float64
	stressed [len(stressColumns)]*float64
}

var stressColumns = [...]string{"mean_reversion", "level_up", "level_down"}

func stressedCurves(r *ics.ForeignRates) [len(stressColumns)]*[]float64 {
	return [...]*[]float64{&r.MeanReversion, &r.Up, &r.Down}
}

func foreignCurvesTable() bookTable {
	type row = step[foreignPoint]
	zeros := between(-0.1, 1).usually(-0.05, 0.2).quoted()
	columns := []field[row]{
		{"currency", "ISO 4217 code", at(currencies, func(r *row) *string { return &r.value.currency }), required},
		maturityColumn[foreignPoint]("1, 2 and so on; the last rate holds beyond"),
		{"zero_rate", "annually compounded; Solvency II shocks it by its own factors",
			at(zeros, func(r *row) *float64 { return &r.value.rate }), required},
	}
	for j, name := range stressColumns {
		columns = append(columns, field[row]{name, "zero rate in that scenario of the ICS",
			behind(zeros, func(r *row) **float64 { return &r.value.stressed[j] }), rarely("no ICS run")})
	}
	t := layout[row]{name: foreignCurvesName, optional: true, columns: columns,
		meaning: "The risk-free curves of the currencies that take rate scenarios of their own. Any other follows the book's curve."}
	return t.table(func(l *loader) {
		var order []string
		steps := make(map[string][]row)
		for line, r := range t.rows(l) {
			code := r.value.currency
			if steps[code] == nil {
				order = append(order, code)
			}
			steps[code] = append(steps[code], row{r.at, r.value, line})
		}
		for _, code := range order {
			l.addForeignCurve(code, steps[code])
		}
	}, foreignPointsOf)
}

func (l *loader) addForeignCurve(code string, steps []step[foreignPoint]) {
	sortSteps(steps)
	basic, stressed := risk.CurrencyCurve{Currency: code}, ics.ForeignRates{Currency: code}
	forICS := slices.ContainsFunc(steps, func(s step[foreignPoint]) bool { return s.value.stressed != [len(stressColumns)]*float64{} })
	for i, s := range steps {
		if problem := breach(steps, i, 1); problem != "" && !l.unread[foreignCurvesName] {
			l.fail(foreignCurvesName, s.line, "maturity", "%s", problem)
		}
		basic.Rates = append(basic.Rates, s.value.rate)
		for j, rates := range stressedCurves(&stressed) {
			if rate := s.value.stressed[j]; rate != nil {
				*rates = append(*rates, *rate)
			} else if forICS && !l.unread[foreignCurvesName] {
				l.fail(foreignCurvesName, s.line, stressColumns[j],
					"it is missing: the ICS needs its three rates on every row of %s", code)
			}
		}
	}
	l.book.ALM.ForeignCurves = append(l.book.ALM.ForeignCurves, basic)
	l.note(foreignCurvesName, shared, steps[0].line)
	if forICS {
		l.book.ICS.Closing.ForeignRates = append(l.book.ICS.Closing.ForeignRates, stressed)
	}
}

func foreignPointsOf(b *study.Book) iter.Seq[step[foreignPoint]] {
	var rows []step[foreignPoint]
	all := b.ICS.Closing.ForeignRates
	for _, c := range b.ALM.ForeignCurves {
		var stressed ics.ForeignRates
		if i := slices.IndexFunc(all, func(r ics.ForeignRates) bool { return r.Currency == c.Currency }); i >= 0 {
			stressed = all[i]
		}
		for year, rate := range c.Rates {
			p := foreignPoint{currency: c.Currency, rate: rate}
			for j, rates := range stressedCurves(&stressed) {
				if year < len(*rates) {
					p.stressed[j] = &(*rates)[year]
				}
			}
			rows = append(rows, step[foreignPoint]{at: year + 1, value: p})
		}
	}
	return slices.Values(rows)
}
