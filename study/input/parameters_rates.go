package input

import (
	"iter"
	"slices"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
)

// The words of the parameter rate_model.
const (
	hullWhiteWord = "hull_white"
	g2Word        = "g2"
	lmmWord       = "lmm"
)

// usualShift is that of an LMM which is calibrated and states none. It is model-chosen:
// at 0.1, rates still explode in some scenarios over the horizons of annuities.
const usualShift = 0.3

// The ranges of Gaussian models. The two factors of G2++ offset each other, so each may be large.
var (
	reversions         = bounded(0, 100).usually(0, 3)
	rateVolatilities   = bounded(0, 0.2).usually(0, 0.04)
	factorVolatilities = bounded(0, 0.2).usually(0, 0.1)
)

// statedRates is the model with its parameters. chosenRates may also be the one still to be calibrated.
func statedRates(b *study.Book) *esg.RateModel { return &b.Generator.Rates }

func chosenRates(b *study.Book) *esg.RateModel {
	if b.Calibration.Model != nil {
		return &b.Calibration.Model
	}
	return statedRates(b)
}

func rateWord(b *study.Book) string {
	switch (*chosenRates(b)).(type) {
	case esg.G2:
		return g2Word
	case esg.LMM:
		return lmmWord
	}
	return hullWhiteWord
}

// fittedParameters are those that a calibration to swaptions settles.
func fittedParameters() []modelParameter {
	type book = study.Book
	fitted := func(model, goField, name, meaning string, a access[book]) modelParameter {
		return modelParameter{model, goField, field[book]{name, meaning, a, rarely("from `swaptions`")}}
	}
	return []modelParameter{
		fitted(hullWhiteWord, "Reversion", "rate_reversion", "Hull-White mean reversion, a year", inModel(reversions, statedRates, func(m *esg.HullWhite) *float64 { return &m.Reversion })),
		fitted(hullWhiteWord, "Volatility", "rate_volatility", "Hull-White volatility, absolute", inModel(rateVolatilities, statedRates, func(m *esg.HullWhite) *float64 { return &m.Volatility })),
		fitted(g2Word, "A", "g2_a", "G2++: mean reversion of the factor rate_x", inModel(reversions, statedRates, func(m *esg.G2) *float64 { return &m.A })),
		fitted(g2Word, "Sigma", "g2_sigma", "G2++: volatility of rate_x, absolute", inModel(factorVolatilities, statedRates, func(m *esg.G2) *float64 { return &m.Sigma })),
		fitted(g2Word, "B", "g2_b", "G2++: mean reversion of the factor rate_y", inModel(reversions, statedRates, func(m *esg.G2) *float64 { return &m.B })),
		fitted(g2Word, "Eta", "g2_eta", "G2++: volatility of rate_y, absolute", inModel(factorVolatilities, statedRates, func(m *esg.G2) *float64 { return &m.Eta })),
		fitted(g2Word, "Rho", "g2_rho", "G2++: correlation of the two factors", inModel(bounded(-1, 1).usually(-1, 1), statedRates, func(m *esg.G2) *float64 { return &m.Rho })),
		fitted(lmmWord, "A", "lmm_a", "LMM: a forward that fixes in τ years has the volatility (a + b τ) exp(-c τ) + d", inModel(bounded(-2, 2).usually(-1, 1), statedRates, func(m *esg.LMM) *float64 { return &m.A })),
		fitted(lmmWord, "B", "lmm_b", "LMM: b in the formula of `lmm_a`", inModel(bounded(-2, 2).usually(-1, 1), statedRates, func(m *esg.LMM) *float64 { return &m.B })),
		fitted(lmmWord, "C", "lmm_c", "LMM: c in the formula of `lmm_a`", inModel(bounded(0, 10).usually(0, 5), statedRates, func(m *esg.LMM) *float64 { return &m.C })),
		fitted(lmmWord, "D", "lmm_d", "LMM: d in the formula of `lmm_a`", inModel(bounded(0, 2).usually(0, 1), statedRates, func(m *esg.LMM) *float64 { return &m.D })),
		fitted(lmmWord, "Beta", "lmm_beta", "forwards n years apart have the correlation exp(-beta n)", inModel(bounded(0, 10).usually(0, 2), statedRates, func(m *esg.LMM) *float64 { return &m.Beta })),
	}
}

// keptParameters are those that a calibration leaves as they are.
func keptParameters() []modelParameter {
	type book = study.Book
	return []modelParameter{
		{lmmWord, "Shift", field[book]{"lmm_shift", "a forward plus this shift is lognormal; take 0.1 or more, since a small one makes rates explode",
			inModel(bounded(0, 0.999).usually(0, 0.999), chosenRates, func(m *esg.LMM) *float64 { return &m.Shift }), rarely("0.3 if the model is calibrated")}},
		{lmmWord, "Factors", field[book]{"lmm_factors", "number of factors",
			inModel(wholes, chosenRates, func(m *esg.LMM) *int { return &m.Factors }), rarely("0: one for each forward")}},
	}
}

func rateParameters() []field[study.Book] {
	models := map[string]esg.RateModel{hullWhiteWord: esg.HullWhite{}, g2Word: esg.G2{}, lmmWord: esg.LMM{}}
	choices := keywords("hull_white, g2 or lmm", map[string]string{hullWhiteWord: hullWhiteWord, g2Word: g2Word, "g2++": g2Word, lmmWord: lmmWord})
	choice := field[study.Book]{"rate_model", "model of interest rates: hull_white, g2 (G2++) or lmm (shifted LIBOR market model)", through(choices,
		func(b *study.Book) (string, bool) { return rateWord(b), rateWord(b) != hullWhiteWord },
		func(b *study.Book, word string) { b.Generator.Rates = models[word] },
	), presence{literal: hullWhiteWord, unlisted: true}}
	return slices.Concat([]field[study.Book]{choice}, fieldsOf(fittedParameters()), fieldsOf(keptParameters()))
}

// simulates reports whether the book says anything of rates or indices. It must then say all.
func (l *loader) simulates() bool {
	stated := func(f field[study.Book]) bool { return l.given(f.name) }
	quotes := l.book.Calibration
	return slices.ContainsFunc(rateParameters(), stated) || len(quotes.Swaptions)+len(quotes.Options) > 0 ||
		slices.ContainsFunc(l.book.Generator.Indices, func(x esg.Index) bool { return isStandardIndex(x.Name) })
}

// settleRates leaves the generator with no rate model unless its parameters are stated,
// so that a model which was never calibrated cannot run.
func (l *loader) settleRates() {
	g, quotes, word := &l.book.Generator, &l.book.Calibration, rateWord(&l.book)
	if !l.simulates() {
		g.Rates = nil
		return
	}
	fitted, kept := l.ownParameters("rate_model", word, fittedParameters()), l.ownParameters("rate_model", word, keptParameters())
	if l.unread[parametersName] {
		return
	}
	stated := len(quotes.Swaptions) == 0 || slices.ContainsFunc(fitted, func(p modelParameter) bool { return l.given(p.name) })
	if m, ok := g.Rates.(esg.LMM); ok && stated {
		l.require("lmm_shift", "the LMM's volatilities mean nothing without it")
		if len(m.Anchor)+len(quotes.Swaptions) == 0 {
			l.assume("%s: the LMM is anchored on the valuation curve", forwardsName)
		}
	} else if ok && !l.given("lmm_shift") {
		m.Shift = usualShift
		g.Rates = m
		l.assume("lmm_shift: %v", usualShift)
	}
	if m, ok := g.Rates.(esg.LMM); ok && len(m.Anchor) > 0 && len(quotes.Swaptions) > 0 {
		l.warn("%s: the column anchor is replaced by the calibration to %s", l.fileName(forwardsName), l.fileName(swaptionsName))
	}
	l.placeModelFault(generatorFault(esg.Generator{Rates: g.Rates}), "rate_model", slices.Concat(fitted, kept))
	if !stated {
		quotes.Model, g.Rates = g.Rates, nil
		if !l.given("rate_model") {
			l.assume("rate_model: %s", word)
		}
		return
	}
	for _, p := range fitted {
		l.require(p.name, "state every parameter of rate_model "+word+", or none and give the table swaptions")
	}
	if len(quotes.Swaptions) > 0 {
		l.warn("the parameters stated for rate_model %s are replaced by its calibration to %s", word, l.fileName(swaptionsName))
	}
}

const forwardsName = "lmm_forwards"

func forwardsTable() bookTable {
	type row = step[[2]*float64]
	t := layout[row]{name: forwardsName, optional: true, meaning: "For the LMM, figures by one-year forward rate. Later forwards take the last scale, and move under a shock as the last one anchored.",
		columns: []field[row]{
			stepColumn[[2]*float64]("year", "at which the forward fixes, from 0"),
			{"scale", "multiplies its volatility", behind(amounts, func(r *row) **float64 { return &r.value[0] }), rarely("1")},
			{"anchor", "its value on the curve of the calibration, so that a rate shock keeps normal volatilities; a calibration sets it", behind(bounded(-1, 1).usually(-0.03, 0.15), func(r *row) **float64 { return &r.value[1] }), rarely("on the valuation curve")},
		}}
	return t.table(func(l *loader) {
		var columns [2][]step[float64]
		for line, r := range t.rows(l) {
			for k, x := range r.value {
				if x != nil {
					columns[k] = append(columns[k], step[float64]{r.at, *x, line})
				}
			}
		}
		if m, ok := l.book.Generator.Rates.(esg.LMM); ok {
			m.Scales, m.Anchor = series(l, t.name, "year", 0, 0, columns[0]), series(l, t.name, "year", 1, 0, columns[1])
			l.book.Generator.Rates = m
		} else if len(columns[0])+len(columns[1]) > 0 && !l.unread[parametersName] {
			l.fail(t.name, 0, "", "the table goes with rate_model lmm, but the book's is %s", rateWord(&l.book))
		}
	}, func(b *study.Book) iter.Seq[row] {
		m, _ := (*chosenRates(b)).(esg.LMM)
		values := make([][2]*float64, max(len(m.Scales), len(m.Anchor)))
		for k, column := range [][]float64{m.Scales, m.Anchor} {
			for i := range column {
				values[i][k] = &column[i]
			}
		}
		return slices.Values(stepsOf(0, values))
	})
}
