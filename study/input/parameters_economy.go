package input

import (
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/esg"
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
})

func economyParameters() []field[esg.Generator] {
	type generator = esg.Generator
	none := rarely("none: only the certainty equivalent can run")
	inflations := rates.where("a yearly rate as a decimal, such as 0.02 for 2%", func(x float64) bool { return math.Abs(x) <= 0.25 })
	return []field[generator]{
		{"inflation", "constant yearly rate", through(inflations, func(g *generator) (float64, bool) {
			x, ok := g.Inflation.(esg.ConstantInflation)
			return float64(x), ok
		}, func(g *generator, x float64) { g.Inflation = esg.ConstantInflation(x) }), required},
		{"rate_reversion", "Hull-White mean reversion, a year", hullWhite("a speed as a decimal, such as 0.05", func(m *esg.HullWhite) *float64 { return &m.Reversion }), none},
		{"rate_volatility", "Hull-White volatility, absolute", hullWhite("a volatility as a decimal, such as 0.008 for 80 basis points", func(m *esg.HullWhite) *float64 { return &m.Volatility }), none},
		{"equity_volatility", "lognormal, a year", indexVolatility(esg.Equity), none},
		{"property_volatility", "lognormal, a year", indexVolatility(esg.Property), none},
	}
}

func hullWhite(expected string, place func(*esg.HullWhite) *float64) access[esg.Generator] {
	with := func(model esg.RateModel, x float64) esg.HullWhite {
		m, _ := model.(esg.HullWhite)
		*place(&m) = x
		return m
	}
	sound := rates.where(expected, func(x float64) bool { return generatorFault(esg.Generator{Rates: with(nil, x)}) == nil })
	return through(sound, func(g *esg.Generator) (float64, bool) {
		m, ok := g.Rates.(esg.HullWhite)
		return *place(&m), ok
	}, func(g *esg.Generator, x float64) { g.Rates = with(g.Rates, x) }).evenZero()
}

func indexVolatility(name string) access[esg.Generator] {
	return through(indexVolatilities, func(g *esg.Generator) (float64, bool) {
		if i := slices.IndexFunc(g.Indices, func(x esg.Index) bool { return x.Name == name }); i >= 0 {
			return g.Indices[i].Volatility, true
		}
		return 0, false
	}, func(g *esg.Generator, x float64) { g.Indices = append(g.Indices, esg.Index{Name: name, Volatility: x}) }).evenZero()
}

// indexNames returns the indices that the book's scenarios will have.
func (l *loader) indexNames() []string {
	all := []string{esg.Equity, esg.Property}
	for _, x := range l.book.Generator.Indices {
		if !isStandardIndex(x.Name) {
			all = append(all, x.Name)
		}
	}
	return all
}

func (l *loader) validateEconomy() {
	if c := l.book.Generator.Correlation; !l.unread[correlationName] && len(c.Drivers) > 0 {
		if err := c.Check(); err != nil {
			l.report(correlationName, 0, "correlation", strings.TrimSuffix(strings.TrimPrefix(err.Error(), "esg: "), ", or ask for its repair"))
		}
	}
	known := l.indexNames()
	for i, f := range l.book.ALM.Funds {
		for k, x := range f.IndexLines {
			if x.Index != "" && !slices.Contains(known, x.Index) && !l.unread[indicesName] {
				l.report(indexLinesName, l.line(indexLinesName, i, k), "index", "got "+x.Index+", want one of "+strings.Join(known, ", "))
			}
		}
	}
}
