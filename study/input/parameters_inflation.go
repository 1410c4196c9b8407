package input

import (
	"iter"
	"math"
	"slices"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
)

const inflationName = "inflation_curve"

// The words of the parameter inflation_model.
const (
	certainWord = "deterministic"
	elasticWord = "elastic"
	realWord    = "real_rates"
)

var inflationRates = rates.where("a yearly rate as a decimal, such as 0.02 for 2%", func(x float64) bool { return math.Abs(x) <= 0.25 }).
	bounded(-0.25, 0.25).usually(-0.02, 0.1).quoted()

// inflationParts returns the word and the swap rates of a model. A constant rate has none.
func inflationParts(model esg.Inflation) (word string, swaps esg.InflationCurve) {
	switch m := model.(type) {
	case esg.ElasticInflation:
		return elasticWord, m.Curve
	case esg.RealRates:
		return realWord, m.Curve
	case esg.InflationCurve:
		return certainWord, m
	}
	return certainWord, nil
}

func setInflationSwaps(g *esg.Generator, swaps esg.InflationCurve) {
	switch m := g.Inflation.(type) {
	case esg.ElasticInflation:
		m.Curve = swaps
		g.Inflation = m
	case esg.RealRates:
		m.Curve = swaps
		g.Inflation = m
	default:
		g.Inflation = swaps
	}
}

func inflationModelParameters() []modelParameter {
	type book = study.Book
	slot, none := func(b *book) *esg.Inflation { return &b.Generator.Inflation }, rarely("required by that model")
	return []modelParameter{
		{elasticWord, "Elasticity", field[book]{"inflation_elasticity", "for elastic: share of a move in nominal rates that passes into prices",
			inModel(shares, slot, func(m *esg.ElasticInflation) *float64 { return &m.Elasticity }), none}},
		{realWord, "Rates.Reversion", field[book]{"real_rate_reversion", "for real_rates: Hull-White mean reversion, a year",
			inModel(reversions, slot, func(m *esg.RealRates) *float64 { return &m.Rates.Reversion }), none}},
		{realWord, "Rates.Volatility", field[book]{"real_rate_volatility", "for real_rates: Hull-White volatility, absolute",
			inModel(rateVolatilities, slot, func(m *esg.RealRates) *float64 { return &m.Rates.Volatility }), none}},
		{realWord, "IndexVolatility", field[book]{"inflation_volatility", "for real_rates: of the price index, lognormal",
			inModel(bounded(0, 0.2).usually(0, 0.05), slot, func(m *esg.RealRates) *float64 { return &m.IndexVolatility }), none}},
	}
}

func inflationParameters() []field[study.Book] {
	type book = study.Book
	models := map[string]esg.Inflation{elasticWord: esg.ElasticInflation{}, realWord: esg.RealRates{}}
	choices := keywords("deterministic, elastic or real_rates", map[string]string{certainWord: certainWord, elasticWord: elasticWord, realWord: realWord})
	return append([]field[book]{
		{"inflation_model", "deterministic, elastic (prices follow nominal rates) or real_rates (Jarrow-Yildirim)", through(choices, func(b *book) (string, bool) {
			word, _ := inflationParts(b.Generator.Inflation)
			return word, word != certainWord
		}, func(b *book, word string) { b.Generator.Inflation = models[word] }), rarely(certainWord)},
		{"inflation", "expected inflation, the same in every year", through(inflationRates, func(b *book) (float64, bool) {
			x, ok := b.Generator.Inflation.(esg.ConstantInflation)
			return float64(x), ok
		}, func(b *book, x float64) {
			if g := &b.Generator; g.Inflation == nil {
				g.Inflation = esg.ConstantInflation(x)
			} else {
				setInflationSwaps(g, esg.InflationCurve{x})
			}
		}).evenZero(), rarely("**required** without `inflation_curve`")},
	}, fieldsOf(inflationModelParameters())...)
}

func inflationTable() bookTable {
	type row = step[float64]
	t := layout[row]{name: inflationName, optional: true,
		meaning: "Zero-coupon inflation swaps, in place of the parameter `inflation`. Forward inflation is constant between two maturities, and the last forward holds for ever.",
		columns: []field[row]{
			maturityColumn[float64]("years, from 1"),
			{"rate", "annually compounded", at(inflationRates, func(r *row) *float64 { return &r.value }), required},
		}}
	return t.table(func(l *loader) {
		quotes := collectSteps(t.rows(l))
		if len(quotes) == 0 {
			return
		}
		slices.SortStableFunc(quotes, func(a, b row) int { return a.at - b.at })
		swaps := l.fillInflation(quotes)
		if err := generatorFault(esg.Generator{Inflation: swaps}); err != nil && !l.unread[t.name] {
			l.fail(t.name, 0, "rate", "%s", l.problem(err))
		}
		l.refuse("inflation", l.fileName(t.name)+" also gives inflation: keep one of the two")
		setInflationSwaps(&l.book.Generator, swaps)
	}, func(b *study.Book) iter.Seq[row] {
		_, swaps := inflationParts(b.Generator.Inflation)
		return slices.Values(stepsOf(1, swaps))
	})
}

// fillInflation returns the rates at 1, 2, ... years, linear in the logarithm of the
// index between sorted quotes.
func (l *loader) fillInflation(quotes []step[float64]) (swaps esg.InflationCurve) {
	logIndex := func(s step[float64]) float64 { return float64(s.at) * math.Log1p(s.value) }
	var before step[float64]
	for _, q := range quotes {
		if q.at == before.at {
			l.fail(inflationName, q.line, "maturity", "got %d, want 1 or more, and each maturity once", q.at)
			continue
		}
		forward := (logIndex(q) - logIndex(before)) / float64(q.at-before.at)
		for year := before.at + 1; year < q.at; year++ {
			swaps = append(swaps, math.Expm1((logIndex(before)+forward*float64(year-before.at))/float64(year)))
		}
		swaps, before = append(swaps, q.value), q
	}
	return swaps
}

func (l *loader) settleInflation() {
	model := l.book.Generator.Inflation
	word, swaps := inflationParts(model)
	if len(swaps) == 0 {
		l.require("inflation", "give the expected yearly rate, or the table "+inflationName)
	}
	own := l.ownParameters("inflation_model", word, inflationModelParameters())
	for _, p := range own {
		l.require(p.name, "it goes with inflation_model "+word)
	}
	if len(swaps) > 0 {
		l.placeModelFault(generatorFault(esg.Generator{Inflation: model}), "inflation_model", own)
	}
}
