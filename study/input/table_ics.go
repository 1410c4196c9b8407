package input

import (
	"iter"
	"math"
	"slices"

	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

const icsFactorsName, icsCurvesName, icsSpreadsName, icsBucketsName = "ics_factors", "ics_curves", "ics_spreads", "ics_buckets"

func icsParameters() []field[study.ICSInput] {
	type in = study.ICSInput
	terms := wholeTerms.where("1 to 100", func(n int) bool { return n >= 1 && n <= 100 })
	index := func(segment string, place func(*ics.EquityMarket) *float64) field[in] {
		return field[in]{"ics_index_" + segment, "ICS: the index of " + segment + " equity over its three-year average, such as 1.15",
			at(between(0.3, 3).usually(0.5, 2), func(i *in) *float64 { return place(&i.Closing.Equity) }), rarely("the top of the dampener's corridor, with a warning")}
	}
	return []field[in]{
		{"ics_ltfr", "ICS: long-term forward rate, before its spread", at(between(0.001, 0.15).usually(0.01, 0.07), func(i *in) *float64 { return &i.LTFR }), rarely("no ICS run")},
		{"ics_lot", "ICS: last observed term, in years", at(terms, func(i *in) *int { return &i.LastObserved }), rarely("`llp`")},
		{"ics_lambda", "ICS: decay of the Nelson-Siegel model of `ics_factors`", inside(between(0.001, 100).usually(0.01, 5), func(i *in) **ics.NelsonSiegel { return &i.Model }, func(m *ics.NelsonSiegel) *float64 { return &m.Lambda }), rarely("none")},
		index("developed", func(m *ics.EquityMarket) *float64 { return &m.Developed }),
		index("emerging", func(m *ics.EquityMarket) *float64 { return &m.Emerging }),
		index("other", func(m *ics.EquityMarket) *float64 { return &m.Other }),
		{"ics_threshold", "ICS: concentration threshold, which 10 to 100 groups must exceed", behind(sizes, func(i *in) **float64 { return &i.Closing.ConcentrationThreshold }), rarely("the highest that ten exceed")},
		{"ics_past_earnings", "ICS: earnings before tax of the past five years; if given, the tax effect is limited to what they and deferred tax can absorb",
			inside(signedSizes, func(i *in) **ics.TaxLimit { return &i.Closing.TaxLimit }, func(t *ics.TaxLimit) *float64 { return &t.Earnings }), rarely("no limit")},
		{"ics_mutual", "ICS: the limits on own funds are a mutual's", at(flags, func(i *in) *bool { return &i.Closing.OwnFunds.Mutual }), rarely("0")},
		{"ics_loss_absorbing", "ICS: the part of `restricted_tier1` that can be written down or converted", at(sizes, func(i *in) *float64 { return &i.Closing.OwnFunds.LossAbsorbing }), rarely("0")},
	}
}

// icsFactorsTable comes after the parameters, which hold the model's lambda.
func icsFactorsTable() bookTable {
	type row struct {
		factor                 string
		reversion, mean, today float64
		sigma                  [3]float64
	}
	factors := []string{"level", "slope", "curvature"}
	known := make(map[string]string)
	columns := []field[row]{
		{"factor", "level, slope or curvature", at(keywords("level, slope or curvature", known), func(r *row) *string { return &r.factor }), required},
		{"reversion", "speed, a year", at(between(0, 100).usually(0, 10), func(r *row) *float64 { return &r.reversion }), required},
		{"mean", "long-term value", at(between(-0.5, 0.5).usually(-0.15, 0.15), func(r *row) *float64 { return &r.mean }), required},
		{"today", "value at the valuation date", at(between(-0.5, 0.5).usually(-0.15, 0.15), func(r *row) *float64 { return &r.today }), required},
	}
	for j, name := range factors {
		known[name] = name
		columns = append(columns, field[row]{"sigma_" + name, "its row of the lower triangular volatility matrix", at(between(-0.1, 0.1).usually(-0.05, 0.05), func(r *row) *float64 { return &r.sigma[j] }), required})
	}
	t := layout[row]{name: icsFactorsName, optional: true, columns: columns,
		meaning: "The dynamic Nelson-Siegel model behind the rate scenarios of the ICS: one row for each of its three factors. Give this table or `ics_curves`."}
	return t.table(func(l *loader) {
		var m ics.NelsonSiegel
		var lines [3]int
		for line, r := range t.rows(l) {
			i := slices.Index(factors, r.factor)
			if lines[i] != 0 {
				l.fail(t.name, line, "factor", "%s is also on row %d", r.factor, lines[i])
			}
			for j := i + 1; j < len(factors); j++ {
				if r.sigma[j] != 0 {
					l.fail(t.name, line, "sigma_"+factors[j], "got %v, want 0: the matrix is lower triangular", r.sigma[j])
				}
			}
			lines[i], m.Reversion[i], m.Mean[i], m.Today[i], m.Sigma[i] = line, r.reversion, r.mean, r.today, r.sigma
		}
		switch model, missing := l.book.ICS.Model, slices.Index(lines[:], 0); {
		case l.unread[t.name] || l.unread[parametersName] || model == nil && lines == [3]int{}:
		case missing >= 0:
			l.fail(t.name, 0, "factor", "no row for the %s: the model that ics_lambda starts needs its three factors", factors[missing])
		case model == nil:
			l.fail(parametersName, 0, "ics_lambda", "the parameter is missing: it goes with %s", l.fileName(t.name))
		default:
			m.Lambda = model.Lambda
			*model = m
		}
	}, func(b *study.Book) iter.Seq[row] {
		var rows []row
		for i, name := range factors {
			if m := b.ICS.Model; m != nil {
				rows = append(rows, row{name, m.Reversion[i], m.Mean[i], m.Today[i], m.Sigma[i]})
			}
		}
		return slices.Values(rows)
	})
}

func icsCurvesTable() bookTable {
	type spots [6]*float64
	type row = step[spots]
	curves := func(s *ics.StressedRates) []*[]float64 {
		return []*[]float64{&s.Central, &s.MeanReversion, &s.Up, &s.Down, &s.Twist1, &s.Twist2}
	}
	columns := []field[row]{maturityColumn[spots]("1, 2 and so on, up to the last observed term at least")}
	for j, name := range []string{"central", "mean_reversion", "level_up", "level_down", "twist_1", "twist_2"} {
		columns = append(columns, field[row]{name, "zero rate", behind(between(-0.1, 0.3).usually(-0.05, 0.15).quoted(), func(r *row) **float64 { return &r.value[j] }), required})
		if j >= 4 {
			columns[j+1].presence = rarely("none: only the rules of 2019 have twists")
		}
	}
	t := layout[row]{name: icsCurvesName, optional: true, columns: columns,
		meaning: "The stressed curves of the ICS, as a supervisor supplies them. Their gaps to `central` are added to the book's own curve, which is then extrapolated again."}
	return t.table(func(l *loader) {
		var s ics.StressedRates
		for i, year := range series(l, t.name, "maturity", shared, 1, collectSteps(t.rows(l))) {
			for j, rates := range curves(&s) {
				if year[j] != nil && len(*rates) == i {
					*rates = append(*rates, *year[j])
				} else if year[j] != nil {
					l.fail(t.name, l.line(t.name, shared, i), columns[j+1].name, "an earlier maturity has no rate")
				}
			}
		}
		if s.Central != nil && l.book.ICS.Model != nil {
			l.fail(t.name, 0, "", "%s also gives the rate scenarios: keep one of the two", l.fileName(icsFactorsName))
		} else if s.Central != nil {
			l.book.ICS.Stressed = &s
		}
	}, func(b *study.Book) iter.Seq[row] {
		var years []spots
		if s := b.ICS.Stressed; s != nil {
			years = make([]spots, len(s.Central))
			for j, rates := range curves(s) {
				for i := range min(len(*rates), len(years)) {
					years[i][j] = &(*rates)[i]
				}
			}
		}
		return slices.Values(stepsOf(1, years))
	})
}

func icsBucketsTable() bookTable {
	type row = ics.Adjustment
	buckets := keywords("general, middle or top", map[string]ics.Bucket{"general": ics.General, "middle": ics.Middle, "top": ics.Top})
	t := withFund(layout[row]{name: icsBucketsName, optional: true, meaning: "The ICS bucket of each fund. One that is not listed is in the General Bucket.",
		columns: []field[row]{
			{"bucket", "general, middle or top; `ics.Rules.Bucket` runs the tests", at(buckets, func(a *row) *ics.Bucket { return &a.Bucket }), otherwise("general")},
			{"modulation", "factor on the General Bucket's spread", behind(between(0, 1).usually(0, 1), func(a *row) **float64 { return &a.Modulation }), rarely("measured on the book")},
			{"middle_modulation", "factor on the Middle Bucket's", behind(between(0, 1).usually(0, 1), func(a *row) **float64 { return &a.MiddleModulation }), rarely("measured on the book")},
			{"matched_years", "Middle Bucket: last year in which the cash test holds", at(stepYears, func(a *row) *int { return &a.Matched }), rarely("0")},
			{"lifetime", "Middle Bucket: year of the last liability flow", at(stepYears, func(a *row) *int { return &a.Lifetime }), rarely("none")},
		}})
	return t.table(func(l *loader) {
		lines := make(map[int]int)
		for line, r := range t.rows(l) {
			i, known := l.fund(t.name, line, r.fund)
			switch {
			case !known:
			case lines[i] != 0:
				l.fail(t.name, line, "fund", "the fund is also on row %d", lines[i])
			case r.item.Bucket == ics.Middle && r.item.Lifetime == 0:
				l.fail(t.name, line, "lifetime", "the Middle Bucket needs it")
			case r.item.Bucket != ics.Middle && (r.item.Lifetime != 0 || r.item.Matched != 0 || r.item.MiddleModulation != nil):
				l.fail(t.name, line, "bucket", "matched_years, lifetime and middle_modulation are for the Middle Bucket alone")
			default:
				lines[i], *l.bucket(i) = line, r.item
			}
		}
	}, func(b *study.Book) iter.Seq[inFund[row]] {
		var rows []inFund[row]
		for i, a := range b.ICS.Buckets[:min(len(b.ICS.Buckets), len(b.ALM.Funds))] {
			rows = append(rows, inFund[row]{b.ALM.Funds[i].Name, a})
		}
		return slices.Values(rows)
	})
}

func (l *loader) bucket(fund int) *ics.Adjustment {
	all := &l.book.ICS.Buckets
	*all = append(*all, make([]ics.Adjustment, max(0, fund+1-len(*all)))...)
	return &(*all)[fund]
}

func icsSpreadsTable() bookTable {
	type row struct {
		fund           string
		government     bool
		rating         risk.Rating
		maturity       int
		weight, spread float64
	}
	t := layout[row]{name: icsSpreadsName, optional: true,
		meaning: "The spreads behind the ICS adjustment, net of the risk correction: one row for each class of assets, or one for each class and maturity.",
		columns: []field[row]{
			{"government", "a class of government bonds, whose spread is never stressed", at(flags, func(r *row) *bool { return &r.government }), otherwise("0")},
			{"rating", "of any other class", at(ratings, func(r *row) *risk.Rating { return &r.rating }), otherwise("unrated")},
			{"weight", "share of the portfolio's assets, cash aside; the same on all the rows of a class", at(between(0, 1).usually(0, 1), func(r *row) *float64 { return &r.weight }), required},
			{"spread", "the last holds for longer maturities", at(between(-0.05, 0.15).usually(-0.01, 0.08), func(r *row) *float64 { return &r.spread }), required},
			{"maturity", "1, 2 and so on", at(stepYears, func(r *row) *int { return &r.maturity }), rarely("1")},
			{"fund", "a fund of the Middle or Top Bucket, whose own assets these are", at(texts, func(r *row) *string { return &r.fund }), rarely("the currency's representative portfolio")},
		}}
	return t.table(func(l *loader) {
		type class struct {
			fund       int
			government bool
			rating     risk.Rating
		}
		var order []class
		steps, weights, totals := make(map[class][]step[float64]), make(map[class]float64), make(map[int]float64)
		for line, r := range t.rows(l) {
			c, known := class{shared, r.government, r.rating}, true
			if r.fund != "" {
				if c.fund, known = l.fund(t.name, line, r.fund); !known {
					continue
				}
				if l.bucket(c.fund).Bucket == ics.General && !l.unread[icsBucketsName] {
					l.fail(t.name, line, "fund", "only a fund that %s puts in the Middle or Top Bucket has spreads of its own", l.fileName(icsBucketsName))
				}
			}
			if steps[c] == nil {
				order, weights[c] = append(order, c), r.weight
				if totals[c.fund] += r.weight; math.Round(totals[c.fund]*1e9) > 1e9 {
					l.fail(t.name, line, "weight", "the weights of this portfolio add up to %.6g, want 1 at most", totals[c.fund])
				}
			} else if r.weight != weights[c] {
				l.fail(t.name, line, "weight", "got %v, and %v on row %d for the same class", r.weight, weights[c], steps[c][0].line)
			}
			steps[c] = append(steps[c], step[float64]{max(1, r.maturity), r.spread, line})
		}
		for _, c := range order {
			into := &l.book.ICS.Representative
			if c.fund != shared {
				into = &l.bucket(c.fund).Own
			}
			*into = append(*into, ics.Spreads{Government: c.government, Rating: c.rating, Weight: weights[c], Rates: series(l, t.name, "maturity", shared, 1, steps[c])})
		}
	}, func(b *study.Book) iter.Seq[row] {
		var rows []row
		add := func(fund string, classes []ics.Spreads) {
			for _, s := range classes {
				for i, spread := range s.Rates {
					rows = append(rows, row{fund, s.Government, s.Rating, (i + 1) * min(1, len(s.Rates)-1), s.Weight, spread})
				}
			}
		}
		add("", b.ICS.Representative)
		for i, a := range b.ICS.Buckets[:min(len(b.ICS.Buckets), len(b.ALM.Funds))] {
			add(b.ALM.Funds[i].Name, a.Own)
		}
		return slices.Values(rows)
	})
}

func icsChargesTable() bookTable {
	t := chargesLayout()
	t.name, t.meaning = "ics_charges", "ICS charges computed elsewhere: `terrorism`, `natural`, `credit_surety`, `non_insurance`, or the rate scenarios of another currency."
	t.columns = slices.DeleteFunc(t.columns, func(c field[risk.Charge]) bool { return c.name == "fund" })
	t.columns[0].meaning = "such as terrorism; `go doc ./ics` lists them"
	return t.table(func(l *loader) {
		charges := &l.book.ICS.Closing.Charges
		for line, c := range t.rows(l) {
			*charges = append(*charges, *c)
			l.note(t.name, shared, line)
		}
		_, err := ics.FieldTest2019().Aggregate(ics.Figures{Charges: *charges}) // it knows every item
		if placed, ok := l.placeCharge(t.name, err).(*Error); ok {
			l.failIn(t.name, placed)
		}
	}, func(b *study.Book) iter.Seq[risk.Charge] { return slices.Values(b.ICS.Closing.Charges) })
}
