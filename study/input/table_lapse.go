package input

import (
	"errors"
	"iter"
	"slices"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

const lapseName = "lapse"

type lapseRow struct {
	table string
	age   int
	step[alm.LapseRates]
}

func lapseTable() bookTable {
	type row = lapseRow
	ages := wholes.quoted().where("0 to 130", func(n int) bool { return n >= 0 && n <= 130 })
	t := layout[row]{name: lapseName, optional: true,
		meaning: "Structural surrender rates (rachats structurels), which `model_points` needs. Each table and band of ages " +
			"runs from seniority 0, and its last row holds for later years.",
		columns: []field[row]{
			{"table", "name of the table, for `lapse_table`; the first is the default",
				at(texts, func(r *row) *string { return &r.table }), rarely("no name")},
			{"age", "first attained age of the band; younger savers take the first band",
				at(ages, func(r *row) *int { return &r.age }), rarely("0")},
			{"seniority", "0, 1, 2 and so on", at(stepYears, func(r *row) *int { return &r.at }), required},
			{"total", "share of contracts that end",
				at(shares.usually(0, 0.4), func(r *row) *float64 { return &r.value.Total }), required},
			{"partial", "share of savings withdrawn",
				at(shares.usually(0, 0.25), func(r *row) *float64 { return &r.value.Partial }), required},
		}}
	return t.table(func(l *loader) {
		t := t
		t.optional = !slices.ContainsFunc(l.book.ALM.Funds, func(f alm.Fund) bool { return len(f.Savings) > 0 })
		l.readLapses(t.rows(l))
	}, func(b *study.Book) iter.Seq[row] {
		var rows []row
		for _, band := range lapseBands(&b.ALM) {
			for _, s := range stepsOf(0, band.Rates) {
				rows = append(rows, row{band.Table, band.Age, s})
			}
		}
		return slices.Values(rows)
	})
}

// readLapses keeps the bands in the order in which they first come. It notes the lines of each by its position.
func (l *loader) readLapses(rows iter.Seq2[int, *lapseRow]) {
	type bandKey struct {
		table string
		age   int
	}
	var bands []alm.LapseBand
	var steps [][]step[alm.LapseRates]
	positions, spellings := make(map[bandKey]int), make(map[string]string)
	var unnamed suspectRows
	for line, r := range rows {
		key := bandKey{strings.ToLower(r.table), r.age}
		if spellings[key.table] == "" {
			spellings[key.table] = r.table
		}
		i, known := positions[key]
		if !known {
			i, positions[key] = len(bands), len(bands)
			bands, steps = append(bands, alm.LapseBand{Table: spellings[key.table], Age: r.age}), append(steps, nil)
		}
		r.line = line
		steps[i] = append(steps[i], r.step)
		if r.table == "" && bands[0].Table != "" {
			unnamed.add(line, errors.New("no policy can take a table that has no name and is not the first: name it"))
		}
	}
	l.warnOf(lapseName, "table", unnamed)
	for i := range bands {
		bands[i].Rates = series(l, lapseName, "seniority", i, 0, steps[i])
	}
	setLapses(&l.book.ALM, bands)
	if n := l.respellLapseTables(spellings); n > 0 && len(spellings) > 1 {
		l.assume("%s.lapse_table: the first, %s, where none is named (%d)", modelPointsName, table.Quote(bands[0].Table), n)
	}
}

// respellLapseTables gives the names in the policies the letter case of the tables, which are listed in lower case.
// It counts the policies that name none.
func (l *loader) respellLapseTables(spellings map[string]string) (unnamed int) {
	respelt := make(map[string]string)
	for _, f := range l.book.ALM.Funds {
		for i := range f.Savings {
			name := &f.Savings[i].LapseTable
			if *name == "" {
				unnamed++
				continue
			}
			spelling, seen := respelt[*name]
			if !seen {
				spelling = spellings[strings.ToLower(*name)]
				respelt[*name] = spelling
			}
			if spelling != "" {
				*name = spelling
			}
		}
	}
	return unnamed
}

// lapseBands returns all the rates of a book as bands.
func lapseBands(b *alm.Book) []alm.LapseBand {
	if len(b.Lapses) == 0 {
		return b.LapseBands
	}
	return append([]alm.LapseBand{{Rates: b.Lapses}}, b.LapseBands...)
}

// setLapses keeps a lone table with no name and no ages as the book's Lapses.
func setLapses(b *alm.Book, bands []alm.LapseBand) {
	b.Lapses, b.LapseBands = nil, bands
	if len(bands) == 1 && bands[0].Table == "" && bands[0].Age == 0 {
		b.Lapses, b.LapseBands = bands[0].Rates, nil
	}
}

// nearestLapseTable returns the end of the message about a policy's unknown table.
func (l *loader) nearestLapseTable(fund, row int) string {
	b := &l.book.ALM
	if fund < 0 || fund >= len(b.Funds) || row < 0 || row >= len(b.Funds[fund].Savings) {
		return ""
	}
	var known []string
	for _, band := range b.LapseBands {
		if band.Table != "" {
			known = append(known, band.Table)
		}
	}
	return nearestOf(b.Funds[fund].Savings[row].LapseTable, known)
}
