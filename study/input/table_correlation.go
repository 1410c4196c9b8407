package input

import (
	"iter"
	"slices"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
)

const correlationName = "correlation"

type pair struct {
	first, second string
	correlation   float64
}

func correlationTable() bookTable {
	correlations := rates.where("-1 to 1", func(x float64) bool { return x >= -1 && x <= 1 }).bounded(-1, 1).usually(-1, 1)
	t := layout[pair]{name: correlationName, optional: true,
		meaning: "Correlations between the drivers of the economy, a pair a row. A pair that is not listed is independent.",
		columns: []field[pair]{
			{"driver_1", "rate, equity, property, or a name from `indices`; real_rate and inflation for `inflation_model` real_rates; rate_x and rate_y in place of rate for G2++", at(indexNames, func(p *pair) *string { return &p.first }), required},
			{"driver_2", "another", at(indexNames, func(p *pair) *string { return &p.second }), required},
			{"correlation", "-1 to 1", at(correlations, func(p *pair) *float64 { return &p.correlation }), required},
		}}
	return t.table(func(l *loader) {
		lines := make(map[[2]string]int)
		for line, p := range t.rows(l) {
			l.correlate(line, *p, lines)
		}
		if len(lines) == 0 && l.simulates() {
			l.assume("%s: the drivers are independent", t.name)
		}
		// The two factors of G2++ have the model's own correlation.
		c := &l.book.Generator.Correlation
		x, y := slices.Index(c.Drivers, esg.RateX), slices.Index(c.Drivers, esg.RateY)
		if m, ok := l.book.Generator.Rates.(esg.G2); ok && min(x, y) >= 0 && lines[[2]string{esg.RateX, esg.RateY}] == 0 {
			c.Matrix[x][y], c.Matrix[y][x] = m.Rho, m.Rho
		}
	}, func(b *study.Book) iter.Seq[pair] {
		var pairs []pair
		c := b.Generator.Correlation
		for i, row := range c.Matrix[:min(len(c.Matrix), len(c.Drivers))] {
			for j, x := range row[:min(i, len(row))] {
				pairs = append(pairs, pair{c.Drivers[j], c.Drivers[i], x})
			}
		}
		return slices.Values(pairs)
	})
}

// correlate enters one pair in the matrix. lines holds the pairs already entered.
func (l *loader) correlate(line int, p pair, lines map[[2]string]int) {
	known := append([]string{esg.Rate}, l.indexNames()...)
	known = append(known, esg.RealRate, esg.PriceIndex, esg.RateX, esg.RateY)
	for k, name := range []string{p.first, p.second} {
		if !slices.Contains(known, name) {
			l.fail(correlationName, line, []string{"driver_1", "driver_2"}[k], "%s", unknownName(name, known))
			return
		}
	}
	c := &l.book.Generator.Correlation
	i, j := driver(c, p.first), driver(c, p.second)
	key := [2]string{min(p.first, p.second), max(p.first, p.second)}
	switch earlier, again := lines[key]; {
	case i == j && p.correlation != 1:
		l.fail(correlationName, line, "correlation", "got %v for a driver with itself, want 1", p.correlation)
	case again && p.correlation != c.Matrix[i][j]:
		l.fail(correlationName, line, "correlation", "got %v, but row %d gives %v for the same pair", p.correlation, earlier, c.Matrix[i][j])
	default:
		c.Matrix[i][j], c.Matrix[j][i], lines[key] = p.correlation, p.correlation, line
	}
}

// driver returns the position of a driver in the matrix, adding it if it is new.
func driver(c *esg.Correlation, name string) int {
	if i := slices.Index(c.Drivers, name); i >= 0 {
		return i
	}
	n := len(c.Drivers)
	for i := range c.Matrix {
		c.Matrix[i] = append(c.Matrix[i], 0)
	}
	c.Drivers, c.Matrix = append(c.Drivers, name), append(c.Matrix, append(make([]float64, n), 1))
	return n
}

// validateCorrelation checks the matrix against the models, as far as that can be done
// before their calibration and its repair.
func (l *loader) validateCorrelation() {
	g, quotes := l.book.Generator, l.book.Calibration
	named := func(drivers ...string) bool {
		return slices.ContainsFunc(drivers, func(name string) bool { return slices.Contains(g.Correlation.Drivers, name) })
	}
	if l.unread[correlationName] || l.unread[parametersName] {
		return
	}
	if word, _ := inflationParts(g.Inflation); word != realWord && named(esg.RealRate, esg.PriceIndex) {
		l.warn("%s: the correlations of %s and %s have no effect unless inflation_model is %s", l.fileName(correlationName), esg.RealRate, esg.PriceIndex, realWord)
	}
	model, isG2 := (*chosenRates(&l.book)).(esg.G2)
	calibrated := len(quotes.Swaptions) > 0
	switch byFactor := named(esg.RateX, esg.RateY); {
	case byFactor && (!isG2 || named(esg.Rate)):
		l.report(correlationName, 0, "driver_1", "rate_x and rate_y go with rate_model g2, and take the place of rate")
	case named(esg.RateX) && named(esg.RateY) && !calibrated && g.Correlation.Between(esg.RateX, esg.RateY) != model.Rho:
		l.report(correlationName, 0, "correlation", "that of rate_x with rate_y differs from g2_rho: remove its row")
	case byFactor && calibrated, quotes.Repair != "":
	default:
		if err := g.Correlation.Check(); err != nil {
			l.report(correlationName, 0, "correlation", l.problem(err))
		}
	}
}
