package input

import (
	"errors"
	"io/fs"
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/lookthrough"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

const lookThroughName, tptName = "look_through", "tpt"

// A tptRow is one line of a portfolio, with what it says of the whole.
type tptRow struct {
	tptLine
	portfolioFlags
	portfolio string
	date      time.Time
}

type portfolioFlags struct{ rolled, grouped bool }

func flagColumns() []field[portfolioFlags] {
	return []field[portfolioFlags]{
		{"rolled", "the hedges of the portfolio are all renewed as Art. 209(3) asks",
			at(flags, func(f *portfolioFlags) *bool { return &f.rolled }), rarely("0")},
		{"grouped", "it holds groupings (Art. 84(3)), and not securities",
			at(flags, func(f *portfolioFlags) *bool { return &f.grouped }), rarely("0")},
	}
}

func tptLayout() layout[tptRow] {
	type row = tptRow
	weights := bounded(-1000, 1000).usually(-1000, 1000)
	columns := slices.Concat([]field[row]{
		{portfolioColumn, "the code of the portfolio",
			at(plainTexts, func(r *row) *string { return &r.portfolio }), required},
		{dateColumn, "from which its maturities run",
			at(tptDates, func(r *row) *time.Time { return &r.date }), rarely("`date`")},
		{weightColumn, "signed share of the net assets: 1 is 100%",
			at(weights, func(r *row) *float64 { return &r.Weight }), required},
		{exposureColumn, "signed exposure, in the same unit",
			behind(weights, func(r *row) **float64 { return &r.Exposure }), rarely("the weight")},
		{"65_hedging_rolling", "Y for a hedge that is rolled",
			yesOrNo(func(r *row) *bool { return &r.Rolled }), rarely("N")},
		{"89_credit_quality_step_of_the_underlying", "for credit protection sold",
			creditStep(func(r *row) *risk.Rating { return &r.UnderlyingRating }), rarely("unrated")},
		{durationColumn, "to maturity",
			behind(amounts, func(r *row) **float64 { return &r.Duration }), rarely("estimated, with a warning")},
	}, within(func(r *row) *tptLine { return &r.tptLine }, lineColumns()),
		within(func(r *row) *portfolioFlags { return &r.portfolioFlags }, flagColumns()))
	return layout[row]{name: tptName, optional: true, template: true, columns: byNumber(columns),
		meaning: "The contents of investment funds, as rows of the TPT inside the book. " +
			"A column is known by its number, and the template's others are ignored."}
}

func tptTable() bookTable {
	t := tptLayout()
	return t.table(func(l *loader) {
		if !l.tptIsListed {
			l.readPortfolios(t, tptName, portfolioFlags{})
		}
	}, tptRowsOf)
}

func tptRowsOf(b *study.Book) iter.Seq[tptRow] {
	return func(yield func(tptRow) bool) {
		for _, p := range b.ALM.Portfolios {
			for _, line := range p.Lines {
				if !yield(tptRow{tptLine{Line: line}, portfolioFlags{p.Rolled, p.Grouped}, p.ID, p.Date}) {
					return
				}
			}
		}
	}
}

func lookThroughTable() bookTable {
	type row struct {
		file string
		portfolioFlags
	}
	t := layout[row]{name: lookThroughName, optional: true,
		meaning: "The TPT files that hold the contents of investment funds (transparisation). A saved book has their rows in `tpt`.",
		columns: append([]field[row]{
			{"file", "CSV or .xlsx, in the book's folder or beside its workbook",
				at(texts, func(r *row) *string { return &r.file }), required},
		}, within(func(r *row) *portfolioFlags { return &r.portfolioFlags }, flagColumns())...)}
	return t.table(func(l *loader) {
		own := l.fileName
		l.fileName = func(name string) string {
			if place, ok := strings.CutPrefix(name, besideMark); ok {
				return place
			}
			return own(name)
		}
		listedOn := make(map[string]int)
		for line, r := range t.rows(l) {
			name := slashed(r.file)
			if earlier, again := listedOn[name]; again {
				l.fail(t.name, line, "file", "%s is also on row %d", table.Quote(name), earlier)
				continue
			}
			listedOn[name] = line
			l.readTPTFile(line, name, r.portfolioFlags)
		}
	}, func(*study.Book) iter.Seq[row] { return slices.Values([]row(nil)) })
}

// besideMark starts the name under which a file beside the book, or a sheet of it, is read as a table.
const besideMark = "beside:"

// readTPTFile reads the file that a line of look_through names.
func (l *loader) readTPTFile(line int, name string, flags portfolioFlags) {
	l.tptIsListed = l.tptIsListed || l.has(tptName) && name == l.fileName(tptName)
	t := tptLayout()
	t.optional = false
	var telling []table.Column
	for k, c := range t.header() {
		if t.columns[k].required {
			telling = append(telling, c)
		}
	}
	var sheets []table.Source
	file, err := l.openBeside(name)
	if err == nil {
		defer file.Close()
		sheets, err = table.Sheets(name, file, table.ByNumber(t.header()), table.ByNumber(telling))
	}
	switch {
	case errors.Is(err, errAlone):
		l.fail(lookThroughName, line, "file", "got %s, but %v: put its rows in the sheet %s", table.Quote(name), err, tptName)
	case errors.Is(err, fs.ErrNotExist):
		l.fail(lookThroughName, line, "file", "got %s, want a file in the book's folder", table.Quote(name))
	case err != nil:
		l.failIn(lookThroughName, located(name, err))
	default:
		for _, sheet := range sheets {
			t.name, t.beside = besideMark+sheet.Name, &sheet
			l.readPortfolios(t, name, flags)
		}
	}
}

// A portfolioSource tells where a portfolio was read.
type portfolioSource struct {
	table string // for [loader.fileName]
	file  string // as look_through lists it; or the table tpt
	lines []int
}

// readPortfolios adds those of one table to the book. The rows of each may come in any order.
func (l *loader) readPortfolios(t layout[tptRow], file string, flags portfolioFlags) {
	all, first := &l.book.ALM.Portfolios, len(l.portfolios)
	positions := make(map[string]int, first)
	for i := range *all {
		positions[(*all)[i].ID] = i
	}
	refused := make(map[string]bool)
	refuse := func(line int, id, column, format string, args ...any) {
		l.fail(t.name, line, column, "portfolio %s "+format, append([]any{table.Quote(id)}, args...)...)
		refused[id] = true
	}
	for line, r := range t.rows(l) {
		rolled, grouped := r.rolled || flags.rolled, r.grouped || flags.grouped
		i, known := positions[r.portfolio]
		if !known {
			i, positions[r.portfolio] = len(*all), len(*all)
			*all = append(*all, lookthrough.Portfolio{ID: r.portfolio, Rolled: rolled, Grouped: grouped})
			l.portfolios = append(l.portfolios, portfolioSource{table: t.name, file: file})
		}
		p, source := &(*all)[i], &l.portfolios[i]
		switch {
		case refused[p.ID]:
		case i < first:
			refuse(line, p.ID, portfolioColumn, "is also in %s: keep one", l.fileName(source.table))
		case !r.date.IsZero() && !p.Date.IsZero() && !r.date.Equal(p.Date):
			refuse(line, p.ID, dateColumn, "is dated %s here, and %s above: want one date", table.Date(r.date), table.Date(p.Date))
		case rolled != p.Rolled:
			refuse(line, p.ID, "rolled", "has another value on row %d: want the same on all its rows", source.lines[0])
		case grouped != p.Grouped:
			refuse(line, p.ID, "grouped", "has another value on row %d: want the same on all its rows", source.lines[0])
		default:
			if p.Date.IsZero() {
				p.Date = r.date
			}
			if r.Weight > 0 && r.Exposure != nil { // a file that leaves the sign to column 17b does so for both
				*r.Exposure = r.signed(*r.Exposure)
			}
			r.Weight = r.signed(r.Weight)
			p.Lines, source.lines = append(p.Lines, r.Line), append(source.lines, line)
		}
	}
	l.settlePortfolios(t.name, (*all)[first:])
}

// settlePortfolios gives the book's date to those that need one and state none.
func (l *loader) settlePortfolios(name string, portfolios []lookthrough.Portfolio) {
	undated := 0
	for i := range portfolios {
		p := &portfolios[i]
		p.Lines = slices.Clone(p.Lines) // without the room that append left
		if p.Date.IsZero() && slices.ContainsFunc(p.Lines, func(x lookthrough.Line) bool { return !x.Maturity.IsZero() }) {
			p.Date = l.earlyParameters().date
			undated++
		}
	}
	if undated > 0 {
		l.assume("%s, %s: the book's date, for the portfolios that state none (%d)", l.fileName(name), dateColumn, undated)
	}
	if l.unread[name] {
		l.unread[tptName] = true
	}
}
