package input

import (
	"slices"
	"strings"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

// generatorFault checks a part of a generator, by giving it a rate model if it has none.
func generatorFault(g esg.Generator) error {
	if g.Rates == nil {
		g.Rates = esg.HullWhite{}
	}
	_, err := g.Describe()
	return err
}

var indexVolatilities = rates.where("a volatility as a decimal, such as 0.18 for 18%", func(x float64) bool {
	return generatorFault(esg.Generator{Indices: []esg.Index{{Name: esg.Equity, Volatility: x}}}) == nil
}).bounded(0, 2).usually(0.005, 0.7).quoted()

func economyParameters() []field[study.Book] {
	type book = study.Book
	quoted := rarely("from `index_volatilities` or `index_options`; none if the book does not follow that index")
	repairs := keywords("nearest, clipped or none", map[string]study.Repair{"nearest": study.Nearest, "clipped": study.Clipped, "none": ""})
	return slices.Concat(inflationParameters(), rateParameters(), []field[book]{
		{"equity_volatility", "yearly volatility of equity, lognormal", indexVolatility(esg.Equity), quoted},
		{"property_volatility", "yearly volatility of property, lognormal", indexVolatility(esg.Property), quoted},
		{"correlation_repair", "mend correlations that contradict each other: nearest or clipped", at(repairs, func(b *book) *study.Repair { return &b.Calibration.Repair }), rarely("none: they are refused")},
		{"lmm_basic_anchor", "the anchor in `lmm_forwards` is on the basic curve, and each run adds its own VA to it",
			at(flags, func(b *book) *bool { return &b.Calibration.BasicAnchor }), rarely("0")},
		{"swaptions_absolute", "the calibration to swaptions minimises errors on prices, and not relative ones", at(flags, func(b *book) *bool { return &b.Calibration.Absolute }), rarely("0")},
		{"options_by_expiry", "fit an index's volatility anew up to each expiry quoted", at(flags, func(b *book) *bool { return &b.Calibration.ByExpiry }), rarely("0")},
	})
}

// inModel gives access to a field of the model behind an interface, while that model is an M.
func inModel[M, I any, V comparable](c codec[V], slot func(*study.Book) *I, place func(*M) *V) access[study.Book] {
	return through(c, func(b *study.Book) (V, bool) {
		m, ok := any(*slot(b)).(M)
		return *place(&m), ok
	}, func(b *study.Book, v V) {
		if m, ok := any(*slot(b)).(M); ok {
			*place(&m) = v
			*slot(b) = any(m).(I)
		}
	}).evenZero()
}

// A modelParameter is a parameter that only one model has.
type modelParameter struct {
	model   string // the word that chooses it
	goField string // as package esg names it in errors and bounds
	field[study.Book]
}

func fieldsOf(parameters []modelParameter) (fields []field[study.Book]) {
	for _, p := range parameters {
		fields = append(fields, p.field)
	}
	return fields
}

// ownParameters returns those of the chosen model, and refuses the others.
func (l *loader) ownParameters(choice, model string, all []modelParameter) (own []modelParameter) {
	for _, p := range all {
		if p.model == model {
			own = append(own, p)
		} else {
			l.refuse(p.name, "it goes with "+choice+" "+p.model+", but the book's is "+model)
		}
	}
	return own
}

func (l *loader) require(name, reason string) {
	if !l.given(name) {
		l.fail(parametersName, 0, name, "the parameter is missing: %s", reason)
	}
}

// placeModelFault reports a fault of a model at the parameter that it concerns.
func (l *loader) placeModelFault(err error, choice string, own []modelParameter) {
	if err == nil {
		return
	}
	problem := l.problem(err)
	if e := fault.Find(err); e != nil {
		if i := slices.IndexFunc(own, func(p modelParameter) bool { return p.goField == string(e.Field) }); i >= 0 {
			choice, problem = own[i].name, l.problem(e)+", as a decimal"
		}
	}
	l.fail(parametersName, l.stated[parameterOf{choice, shared}], choice, "%s", problem)
}

func indexVolatility(name string) access[study.Book] {
	return through(indexVolatilities, func(b *study.Book) (float64, bool) {
		if x := findIndex(&b.Generator, name); x != nil && len(x.Volatilities) == 0 {
			return x.Volatility, true
		}
		return 0, false
	}, func(b *study.Book, x float64) {
		b.Generator.Indices = append(b.Generator.Indices, esg.Index{Name: name, Volatility: x})
	}).evenZero()
}

// validateEconomy checks what the parameters and the tables of the economy say together.
func (l *loader) validateEconomy() {
	tables := []string{parametersName, indicesName, yearlyName, inflationName, forwardsName, swaptionsName, optionsName}
	if !slices.ContainsFunc(tables, func(name string) bool { return l.unread[name] }) {
		l.settleInflation()
		l.settleRates()
		l.settleIndices()
		l.noteIdleSwitches()
	}
	l.validateCorrelation()
	l.validateQuotes()
	known := l.indexNames()
	for i, f := range l.book.ALM.Funds {
		checkIndex := func(name string, row int, index string) {
			if index != "" && !slices.Contains(known, index) && !l.unread[indicesName] {
				l.report(name, l.line(name, i, row), "index", unknownName(index, known))
			}
		}
		for k := range f.IndexLines {
			checkIndex(indexLinesName, k, f.IndexLines[k].Index)
		}
		for k := range f.Derivatives {
			checkIndex(derivativesName, k, f.Derivatives[k].Index)
		}
	}
}

// noteIdleSwitches warns of a switch that is set for a calibration which has no quotes.
func (l *loader) noteIdleSwitches() {
	const text = "%s: %s has no effect without the table %s"
	quotes := l.book.Calibration
	if quotes.Absolute && len(quotes.Swaptions) == 0 {
		l.warn(text, l.fileName(parametersName), "swaptions_absolute", swaptionsName)
	}
	if quotes.ByExpiry && len(quotes.Options) == 0 {
		l.warn(text, l.fileName(parametersName), "options_by_expiry", optionsName)
	}
}

func unknownName(name string, known []string) string {
	return "got " + table.Quote(name) + ", want one of " + strings.Join(known, ", ")
}
