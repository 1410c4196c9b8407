package input

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// A Mapping says what a vendor's variables mean. The zero value knows only this package's names.
type Mapping struct {
	rules   map[string]rule
	sources []study.Source
}

// A rule turns the figures of one variable of a file into prices or factors.
type rule struct {
	esg.Variable
	ignored bool
	unit    string  // empty for a price or a factor
	income  float64 // continuous yield that the figures leave out
}

const (
	annualRate     = "annual_rate"
	continuousRate = "continuous_rate"
)

func isPrice(k esg.Kind) bool { return k == esg.KindPrice || k == esg.KindRealPrice }

// parseVariable reads a kind, and its name after a colon, as in "return:equity".
func parseVariable(text string) (v esg.Variable, err error) {
	kind, name, _ := strings.Cut(text, ":")
	v = esg.Variable{Kind: esg.Kind(table.Key(kind)), Name: table.Key(name)}
	switch v.Kind {
	case esg.KindSurvivors, esg.KindSurvival:
		rating, err := risk.ParseRating(name)
		v.Name = string(rating)
		return v, err
	case esg.KindDeflator, esg.KindPrice, esg.KindReturn, esg.KindLevel, esg.KindPriceIndex, esg.KindRealPrice:
		return v, nil
	}
	return v, fmt.Errorf("got %s, want deflator, price, return:INDEX, level:INDEX, price_index, real_price, survivors:RATING or survival:RATING", table.Quote(text))
}

// convert returns a figure of some year as a price or a total-return factor.
func (r rule) convert(x float64, year int) (float64, error) {
	if r.unit != "" {
		if isPrice(r.Kind) && (x < -0.5 || x > 1 || year == 0 && x > 0.3) {
			return 0, fmt.Errorf("got a rate of %v, want a decimal such as 0.025", x)
		}
		if r.unit == annualRate {
			if x <= -1 {
				return 0, fmt.Errorf("got a rate of %v, want a decimal above -1", x)
			}
			x = math.Log1p(x)
		}
		if isPrice(r.Kind) {
			x *= -r.Term
		}
		x = math.Exp(x)
	}
	switch {
	case r.income == 0:
	case r.Kind == esg.KindLevel:
		x *= math.Exp(r.income * float64(year))
	case year > 0:
		x *= math.Exp(r.income)
	}
	return x, nil
}

func (r rule) check() (field string, err error) {
	switch {
	case r.unit != "" && !isPrice(r.Kind) && r.Kind != esg.KindReturn:
		return "unit", errors.New("only a price, a real_price or a return can be given as a rate")
	case r.income != 0 && !slices.Contains([]esg.Kind{esg.KindReturn, esg.KindLevel}, r.Kind):
		return "income_yield", errors.New("only a return or a level has an income")
	}
	return "", nil
}

// ReadMapping reads a CSV file with a row for each of a vendor's variables:
//
//	source        its name in the scenario file
//	variable      what it is, such as price or level:equity, or ignore
//	term          optional: its term, if the scenario file gives none
//	unit          optional: annual_rate or continuous_rate, for a price or a return given as a rate
//	income_yield  optional: the continuous yield of the dividends or rents that an index leaves out
//	comment       optional: any text
func ReadMapping(path string) (Mapping, error) {
	file, err := openFile(path)
	if err != nil {
		return Mapping{}, err
	}
	defer file.Close()
	return readMappingFrom(path, file)
}

func readMappingFrom(path string, r io.Reader) (_ Mapping, err error) {
	type row struct {
		source, variable, comment string
		rule
	}
	units := keywords("value, annual_rate or continuous_rate", map[string]string{"value": "", annualRate: annualRate, continuousRate: continuousRate})
	yields := rates.where("a yield as a decimal, such as 0.02", func(x float64) bool { return math.Abs(x) <= 0.5 })
	t := layout[row]{name: "mapping", columns: []field[row]{
		{"source", "", at(texts, func(r *row) *string { return &r.source }), required},
		{"variable", "", at(texts, func(r *row) *string { return &r.variable }), required},
		{"term", "", at(terms.where("0 to 1000 years", func(x float64) bool { return x >= 0 && x <= lastYear }), func(r *row) *float64 { return &r.Term }), rarely("")},
		{"unit", "", at(units, func(r *row) *string { return &r.unit }), rarely("")},
		{"income_yield", "", at(yields, func(r *row) *float64 { return &r.income }), rarely("")},
		{"comment", "", at(texts, func(r *row) *string { return &r.comment }), rarely("")},
	}}
	content, sources := hashed(path, r)
	l, m := loaderOf(path, content), Mapping{rules: make(map[string]rule)}
	for line, r := range t.rows(l) {
		if r.ignored = table.Key(r.variable) == "ignore"; !r.ignored {
			v, err := parseVariable(r.variable)
			field := "variable"
			if r.Kind, r.Name = v.Kind, v.Name; err == nil {
				field, err = r.check()
			}
			if err != nil {
				l.fail(t.name, line, field, "%v", err)
			}
		}
		if _, again := m.rules[table.Key(r.source)]; again {
			l.fail(t.name, line, "source", "%s is also on an earlier row", table.Quote(r.source))
		}
		m.rules[table.Key(r.source)] = r.rule
	}
	if len(l.book.Warnings) > 0 { // a misspelt column would change every figure
		l.fail(t.name, 0, "", "a column is unknown: want only source, variable, term, unit, income_yield and comment")
	}
	if err := l.err(); err != nil {
		return Mapping{}, err
	}
	if m.sources, err = sources(); err != nil {
		return Mapping{}, err
	}
	return m, nil
}
