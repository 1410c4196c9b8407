package input

import (
	"iter"
	"slices"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
)

const (
	indicesName = "indices"
	yearlyName  = "index_volatilities"
)

func isStandardIndex(name string) bool { return name == esg.Equity || name == esg.Property }

func findIndex(g *esg.Generator, name string) *esg.Index {
	if i := slices.IndexFunc(g.Indices, func(x esg.Index) bool { return x.Name == name }); i >= 0 {
		return &g.Indices[i]
	}
	return nil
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

// knownIndex reports whether a row of a table names an index of the book.
func (l *loader) knownIndex(table string, line int, name string) bool {
	known := slices.Contains(l.indexNames(), name)
	if !known && !l.unread[indicesName] {
		l.fail(table, line, "index", "%s", unknownName(name, l.indexNames()))
	}
	return known
}

// volatilityOf is the key under which the loader keeps the line that states an index's
// constant volatility. For equity and property it is that of their parameter.
func volatilityOf(index string) parameterOf {
	if isStandardIndex(index) {
		return parameterOf{index + "_volatility", shared}
	}
	return parameterOf{indicesName + " " + index, shared}
}

func indicesTable() bookTable {
	type row struct {
		esg.Index
		volatility *float64
	}
	others := indexNames.where("another name: the parameters give equity and property", func(name string) bool { return !isStandardIndex(name) })
	t := layout[row]{name: indicesName, optional: true, meaning: "Total-return indices besides equity and property.",
		columns: []field[row]{
			{"name", "what the `index` column of `index_lines` says", at(others, func(x *row) *string { return &x.Name }), required},
			{"volatility", "lognormal, a year", behind(indexVolatilities, func(x *row) **float64 { return &x.volatility }), rarely("from `index_volatilities` or `index_options`; none if no line follows the index, or the book has no rate model")},
			{"real_estate", "the index is of property", at(flags, func(x *row) *bool { return &x.RealEstate }), rarely("0")},
		}}
	return t.table(func(l *loader) {
		g := &l.book.Generator
		for line, x := range t.rows(l) {
			if x.volatility != nil {
				x.Volatility, l.stated[volatilityOf(x.Name)] = *x.volatility, line
			}
			more := append(g.Indices, x.Index)
			if err := generatorFault(esg.Generator{Indices: more}); err != nil {
				l.fail(t.name, line, "name", "got %q, want a name that no other index or driver has", x.Name)
				continue
			}
			g.Indices = more
			l.note(t.name, shared, line)
		}
	}, func(b *study.Book) iter.Seq[row] {
		var rows []row
		for _, x := range b.Generator.Indices {
			r := row{Index: x}
			if len(x.Volatilities) == 0 {
				r.volatility = &x.Volatility
			}
			if !isStandardIndex(x.Name) {
				rows = append(rows, r)
			}
		}
		return slices.Values(rows)
	})
}

func yearlyTable() bookTable {
	type yearly struct {
		index      string
		volatility float64
	}
	type row = step[yearly]
	t := layout[row]{name: yearlyName, optional: true, meaning: "Volatilities that vary by year, in place of an index's constant one. The last year holds for later ones.",
		columns: []field[row]{
			{"index", "equity, property, or a name from `indices`", at(indexNames, func(r *row) *string { return &r.value.index }), required},
			stepColumn[yearly]("year", "from 1"),
			{"volatility", "lognormal, within that year", at(indexVolatilities, func(r *row) *float64 { return &r.value.volatility }), required},
		}}
	return t.table(func(l *loader) {
		byIndex := make(map[string][]step[float64])
		for line, r := range t.rows(l) {
			if name := r.value.index; l.knownIndex(t.name, line, name) {
				byIndex[name] = append(byIndex[name], step[float64]{r.at, r.value.volatility, line})
			}
		}
		g := &l.book.Generator
		for i, name := range l.indexNames() {
			steps := byIndex[name]
			if len(steps) == 0 {
				continue
			}
			if _, constant := l.stated[volatilityOf(name)]; constant {
				l.fail(t.name, steps[0].line, "index", "%s also has a constant volatility: keep one of the two", name)
				continue
			}
			if findIndex(g, name) == nil { // equity comes first, and property before the others
				if i == 1 && findIndex(g, esg.Equity) == nil {
					i = 0
				}
				g.Indices = slices.Insert(g.Indices, i, esg.Index{Name: name})
			}
			findIndex(g, name).Volatilities = series(l, t.name, "year", shared, 1, steps)
		}
	}, func(b *study.Book) iter.Seq[row] {
		var rows []row
		for _, x := range b.Generator.Indices {
			for i, v := range x.Volatilities {
				rows = append(rows, row{at: i + 1, value: yearly{x.Name, v}})
			}
		}
		return slices.Values(rows)
	})
}

// settleIndices sees that every index that is simulated has a volatility, or options to give it one.
// An index that has neither is left out if nothing follows it.
func (l *loader) settleIndices() {
	const advice = "state it, or give the index rows in index_volatilities or index_options"
	g, followed := &l.book.Generator, l.book.ALM.Indices()
	for i, name := range l.indexNames() {
		x := findIndex(g, name)
		_, constant := l.stated[volatilityOf(name)]
		stated := constant || x != nil && len(x.Volatilities) > 0
		quoted := slices.ContainsFunc(l.book.Calibration.Options, func(q esg.IndexQuote) bool { return q.Index == name })
		switch {
		case stated && quoted:
			l.warn("the volatility stated for %s is replaced by its calibration to %s", name, l.fileName(optionsName))
		case stated || quoted || !l.simulates():
		case !isStandardIndex(name) && !slices.Contains(followed, name) && !slices.Contains(g.Correlation.Drivers, name):
			g.Indices = slices.DeleteFunc(g.Indices, func(x esg.Index) bool { return x.Name == name })
			l.assume("%s: %s has no volatility and no line follows it, so it is not simulated", indicesName, name)
		case !isStandardIndex(name):
			l.fail(indicesName, l.line(indicesName, shared, i-2), "volatility", "%s has none: %s", name, advice)
		case slices.Contains(followed, name):
			l.require(volatilityOf(name).name, advice)
		}
	}
}
