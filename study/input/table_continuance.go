package input

import (
	"fmt"
	"io"
	"iter"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

const continuanceName = "continuance"

// A continuanceRow holds for a band of entry ages.
type continuanceRow struct {
	ages      ageBand
	remaining []float64
}

// oldestEntry is where a band such as "60 et plus" ends: the oldest age of a book.
const oldestEntry = 130

var entryAges = newCodec(Whole, func(c table.Cell) (ageBand, error) {
	age, err := c.Whole()
	if band, ok := parseBand(c.Text()); err != nil && ok && !decimalSyntax.MatchString(c.Text()) {
		return ageBand{band.from, max(band.from, min(band.to, oldestEntry))}, nil
	}
	return ageBand{age, age}, err
}, func(b ageBand) string { return strconv.Itoa(b.from) })

func continuanceTable() bookTable {
	type row = continuanceRow
	const mostYears = 150
	t := layout[row]{name: continuanceName, optional: true,
		meaning: "The continuance table (table de maintien) of `disability`, in this layout or [as it is legislated](#continuance-tables).",
		columns: []field[row]{
			{"entry_age", "age at the onset, or a band of ages", at(entryAges, func(r *row) *ageBand { return &r.ages }), required},
			{"y0", "number who become disabled", remaining(0), required},
		}}
	for year := 1; year <= mostYears; year++ {
		t.columns = append(t.columns, field[row]{fmt.Sprint("y", year),
			"those still disabled a year later; then `y2`, `y3` and so on", remaining(year), rarely("the row ends")})
	}
	described := t.table(func(l *loader) {
		open := l.open
		l.open = func(name string, columns []table.Column) (table.Source, io.Closer, error) {
			source, file, err := open(name, append(columns, table.Column{Name: "age"}, table.Column{Name: "âge"}))
			if err == nil {
				source, err = l.asLegislated(source)
			}
			return source, file, err
		}
		for line, r := range t.rows(l) {
			l.addContinuance(line, r)
		}
		l.open = open
		if !l.has(t.name) && slices.ContainsFunc(l.book.ALM.Funds, func(f alm.Fund) bool { return len(f.Disability) > 0 }) {
			l.failMissing(t.name, "the disability covers need this table")
		}
	}, func(b *study.Book) iter.Seq[row] {
		var rows []row
		for _, c := range b.ALM.Continuance {
			rows = append(rows, row{ageBand{c.EntryAge, c.EntryAge}, c.Remaining})
		}
		return slices.Values(rows)
	})
	described.Columns = described.Columns[:3]
	return described
}

// addContinuance gives the book a row for each age of a band.
func (l *loader) addContinuance(line int, r *continuanceRow) {
	if gap := slices.IndexFunc(r.remaining, math.IsNaN); gap >= 0 {
		l.fail(continuanceName, line, fmt.Sprint("y", gap), "no value, but a later year has one")
		return
	}
	for age := r.ages.from; age <= r.ages.to; age++ {
		l.book.ALM.Continuance = append(l.book.ALM.Continuance,
			alm.Continuance{EntryAge: age, Remaining: slices.Clone(r.remaining)})
		l.note(continuanceName, shared, line)
	}
}

var (
	decimalSyntax  = regexp.MustCompile(`^\d+[.,]\d+$`)
	durationSyntax = regexp.MustCompile(
		`^(?:(?:annee|an|year|mois|month|x) )?(\d{1,3})(?: (?:ans?|annees?|years?|mois|months?))?$`)
	monthsSyntax = regexp.MustCompile(`\b(mois|months?|mensuel\w*|monthly)\b`)
)

// asLegislated gives a header such as "Age;0;1;2" the names of the table's columns. The rows under
// it may stop at their last figure, and be followed by notes.
func (l *loader) asLegislated(source table.Source) (table.Source, error) {
	head, source, _ := source.Head() // a fault comes again with the rows
	var header []string
	at := slices.IndexFunc(head, func(line table.Line) bool { header = legislatedHeader(line.Cells); return header != nil })
	named := func(line table.Line) bool {
		return slices.ContainsFunc(line.Cells, func(c string) bool { return table.Key(c) == "y0" })
	}
	if at < 0 || slices.ContainsFunc(head, named) {
		return source, nil
	}
	for _, line := range head[max(0, at-1) : at+1] {
		if slices.ContainsFunc(line.Cells, func(c string) bool { return monthsSyntax.MatchString(plainWords(c)) }) {
			return source, &table.Error{File: source.Name, Row: line.Number,
				Problem: "the table counts in months, " + notIncapacity}
		}
	}
	last := len(header) - 2
	l.assume("%s: the columns 0 to %d are read as years since the onset", continuanceName, last)
	if incapacityMonths := 36; last == incapacityMonths && len(head) > at+2 && isFull(head[len(head)-1].Cells, len(header)) {
		l.warn("%s: the rows run to 36 whatever the age, as if in months, %s", source.Name, notIncapacity)
	}
	return source.Edit(func(line table.Line) []string {
		switch {
		case line.Number == head[at].Number:
			return header
		case isNote(line.Cells):
			return nil
		case source.Separator == 0: // the rows of a sheet may stop anywhere
			return line.Cells
		}
		return slices.Concat(line.Cells, make([]string, max(0, len(header)-len(line.Cells))))
	}), nil
}

const notIncapacity = "as that of temporary incapacity does: want that of disability (invalidité), in years"

func isFull(cells []string, width int) bool { return len(cells) >= width && isFigure(cells[width-1]) }

// legislatedHeader returns the names of a row's columns, if after its first cell it counts from 0.
func legislatedHeader(cells []string) (header []string) {
	for len(cells) > 0 && plainWords(cells[len(cells)-1]) == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) < 3 || isFigure(cells[0]) {
		return nil
	}
	header = []string{"entry_age"}
	for year, text := range cells[1:] {
		if parts := durationSyntax.FindStringSubmatch(plainWords(text)); parts == nil || parts[1] != strconv.Itoa(year) {
			return nil
		}
		header = append(header, fmt.Sprint("y", year))
	}
	return header
}

// remaining gives access to one year of a row. Years that were skipped hold NaN.
func remaining(year int) access[continuanceRow] {
	return through(amounts, func(r *continuanceRow) (float64, bool) {
		if year < len(r.remaining) {
			return r.remaining[year], true
		}
		return 0, false
	}, func(r *continuanceRow, n float64) {
		for len(r.remaining) <= year {
			r.remaining = append(r.remaining, math.NaN())
		}
		r.remaining[year] = n
	}).evenZero()
}
