package input

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

const mortalityListName = "mortality_tables"

// A listing is a row that names a mortality table and says where it is.
type listing struct {
	name                 string
	sex                  alm.Sex
	source, part, shifts string
	approximate          bool
}

func mortalityListTable() bookTable {
	type row = listing
	t := layout[row]{name: mortalityListName, optional: true,
		meaning: "Mortality tables that are built in or lie in files of their own. Those of `mortality` that no row names come before them, and the book's first table is the default.",
		columns: []field[row]{
			{"name", "what the `table` column of the policies says; two rows of different sexes may share it", at(texts, func(r *row) *string { return &r.name }), rarely("the source's")},
			{"sex", "M or F", at(sexes, func(r *row) *alm.Sex { return &r.sex }), rarely("as in the source, else either")},
			{"source", "`mortality`, a CSV or .xlsx file in the book's folder, or a [built-in table](#mortality-tables)", at(texts, func(r *row) *string { return &r.source }), required},
			{"part", "what to take, if the file has several tables: a sheet, a name, the label over a column, or a calendar year", at(texts, func(r *row) *string { return &r.part }), rarely("the one called `name`")},
			{"shifts", "a CSV or .xlsx file of age bands and their shifts", at(texts, func(r *row) *string { return &r.shifts }), rarely("none")},
			{"approximate", "no regulatory or experience table, so results carry a warning", at(flags, func(r *row) *bool { return &r.approximate }), rarely("0; always 1 for Makeham")},
		}}
	t.isRow = func(r *row) bool { return namesSource(r.source) }
	return t.table(func(l *loader) {
		r := listReader{loader: l, files: make(map[string]mortalityFile), unlisted: whole(l.lives.tables)}
		for line, row := range t.rows(l) {
			r.enter(line, row)
		}
		r.finish()
	}, listingsOf)
}

// namesSource reports whether text is a built-in table or a file.
func namesSource(text string) bool {
	for name := range builtIns {
		if table.Key(name) == table.Key(text) {
			return true
		}
	}
	file := strings.ToLower(text)
	return file != mortalityListName+".csv" && (strings.HasSuffix(file, ".csv") || strings.HasSuffix(file, ".xlsx"))
}

// listingsOf returns no row if the table mortality can say everything.
func listingsOf(b *study.Book) iter.Seq[listing] {
	var rows []listing
	needed := false
	for _, m := range b.ALM.Mortality {
		builtIn := builtInName(m)
		rows = append(rows, listing{name: m.Name, sex: m.Sex, source: cmp.Or(builtIn, mortalityName), approximate: m.Approximate})
		needed = needed || builtIn != "" || m.Approximate
	}
	if !needed {
		rows = nil
	}
	return slices.Values(rows)
}

// builtIns yields the name of each table that needs no file, and what makes it.
func builtIns(yield func(string, func() alm.MortalityTable) bool) {
	if !yield(alm.TF0002().Name, alm.TF0002) {
		return
	}
	for i, name := range makehamNames {
		if !yield("Makeham "+name, func() alm.MortalityTable { return deep.Copy(makehamTables()[i]) }) {
			return
		}
	}
}

var makehamNames = []string{"TH00-02", "TF00-02", "TD88-90", "TV88-90", "TGH05", "TGF05"}

// makehamTables are worked out once: that takes longer than reading a small book.
var makehamTables = sync.OnceValue(func() (all []alm.MortalityTable) {
	for _, name := range makehamNames {
		m, _ := alm.Makeham(name) // it knows these names
		all = append(all, m)
	}
	return all
})

// builtInName returns that of the built-in table whose figures a named table has, or nothing.
func builtInName(m alm.MortalityTable) string {
	if m.Name == "" {
		return ""
	}
	for name, build := range builtIns {
		b := build()
		if b.Approximate == m.Approximate && b.FirstGeneration == m.FirstGeneration &&
			slices.Equal(b.Survivors, m.Survivors) && slices.EqualFunc(b.Generations, m.Generations, slices.Equal) {
			return name
		}
	}
	return ""
}

// A listReader gathers the tables that the rows name.
type listReader struct {
	*loader
	unlisted []lifeTable              // those of the table mortality that no row took
	files    map[string]mortalityFile // with no table if it is faulty
	listed   []lifeTable
	listedOn []int
}

func (r *listReader) enter(line int, row *listing) {
	row.source, row.shifts = slashed(row.source), slashed(row.shifts)
	file, own := r.lives, r.isOwn(row.source)
	if !own {
		file = r.source(line, row.source)
	} else if len(file.tables) == 0 && !r.unread[mortalityName] {
		r.fail(mortalityListName, line, "source", "got %s, but the book has no such table", table.Quote(row.source))
	}
	if len(file.tables) == 0 {
		return
	}
	chosen := r.choose(line, row, file, own)
	var shifts []alm.AgeShift
	if row.shifts != "" {
		r.readBeside(line, "shifts", row.shifts, "", func(file io.Reader) (err error) {
			shifts, err = readBands(row.shifts, file)
			return err
		})
	}
	for _, m := range chosen {
		if i := findTable(plainTables(r.unlisted), m.Name, m.Sex); own && i >= 0 {
			r.unlisted = slices.Delete(r.unlisted, i, i+1)
		}
		m.Name, m.Sex, m.Shifts, m.Approximate = cmp.Or(row.name, m.Name), cmp.Or(row.sex, m.Sex), shifts, m.Approximate || row.approximate
		r.listed, r.listedOn = append(r.listed, m), append(r.listedOn, line)
	}
}

// choose returns the tables that a row takes from its source, and reports why if there is none.
func (r *listReader) choose(line int, row *listing, file mortalityFile, own bool) []lifeTable {
	chosen, field := row.choose(file.tables, own)
	switch {
	case len(chosen) > 0:
		for _, t := range file.tables {
			taken := slices.ContainsFunc(chosen, func(c lifeTable) bool { return c.sheet == t.sheet })
			if row.part == "" && t.unusual && chosen[0].isUsual() && !taken {
				addOnce(&r.book.Warnings, fmt.Sprintf(
					"%s: the sheet %s is left unread: to take it, give it as the part", row.source, table.Quote(t.sheet)))
			}
		}
	case len(whole(file.tables)) == 0 && yearOf(row.part[max(0, len(row.part)-4):]) == 0:
		r.failIn(mortalityListName, file.needsYear)
	default:
		want := slices.Concat([]string{choices(file.tables)}, file.unread)
		r.fail(mortalityListName, line, field, "want one of the tables of %s: %s", row.source, strings.Join(want, ". "))
	}
	return chosen
}

func addOnce(list *[]string, texts ...string) {
	for _, text := range texts {
		if !slices.Contains(*list, text) {
			*list = append(*list, text)
		}
	}
}

// isOwn reports whether a source is the book's table mortality, whether a file or a sheet.
func (r *listReader) isOwn(source string) bool {
	return strings.EqualFold(source, mortalityName) || strings.EqualFold(source, mortalityName+".csv") && r.has(mortalityName)
}

// slashed returns a path as [fs.FS] wants it, however it was typed.
func slashed(file string) string {
	if file == "" {
		return ""
	}
	return path.Clean(strings.ReplaceAll(file, `\`, "/"))
}

// source returns the tables under a built-in name or in a file. It reports a faulty file once.
func (r *listReader) source(line int, name string) mortalityFile {
	var known []string
	for builtIn, build := range builtIns {
		if strings.ReplaceAll(table.Key(builtIn), "_", "") == strings.ReplaceAll(table.Key(name), "_", "") {
			return mortalityFile{tables: []lifeTable{{MortalityTable: build()}}}
		}
		known = append(known, builtIn)
	}
	if _, seen := r.files[name]; !seen {
		r.files[name] = mortalityFile{}
		r.readBeside(line, "source", name, ", or one of "+strings.Join(known, ", "), func(file io.Reader) error {
			var m mortalityFile
			err := m.read(name, file)
			if err == nil {
				r.files[name], r.book.Warnings = m, append(r.book.Warnings, m.warnings...)
			}
			return err
		})
	}
	return r.files[name]
}

// readBeside reads the file that a cell names. orElse ends the message if there is none.
func (r *listReader) readBeside(line int, field, name, orElse string, read func(io.Reader) error) {
	file, err := r.openBeside(name)
	if err == nil {
		defer file.Close()
		err = read(file)
	}
	switch {
	case errors.Is(err, errAlone):
		r.fail(mortalityListName, line, field, "got %s, but %v: use the sheets mortality and age_shifts%s", table.Quote(name), err, orElse)
	case errors.Is(err, fs.ErrNotExist):
		r.fail(mortalityListName, line, field, "got %s, want a file in the book's folder%s", table.Quote(name), orElse)
	case err != nil:
		r.failIn(mortalityListName, located(name, err))
	}
}

func (r *listReader) finish() {
	for _, t := range slices.Concat(r.unlisted, r.listed) {
		addOnce(&r.book.Warnings, t.warnings...)
		addOnce(&r.book.Defaults, t.notes...)
	}
	if r.lives.needsYear != nil && len(r.listed) == 0 && !r.unread[mortalityListName] {
		r.failIn(mortalityName, r.lives.needsYear)
	}
	all := plainTables(r.unlisted)
	for i, m := range r.listed {
		if findTable(all, m.Name, m.Sex) >= 0 {
			r.fail(mortalityListName, r.listedOn[i], "name", "the book already has a table %s", tableLabel(m.Name, m.Sex))
		} else {
			all = append(all, m.MortalityTable)
		}
	}
	r.book.ALM.Mortality = all
	if r.unread[mortalityListName] {
		r.unread[mortalityName] = true
	}
}

func findTable(tables []alm.MortalityTable, name string, sex alm.Sex) int {
	return slices.IndexFunc(tables, func(m alm.MortalityTable) bool { return m.Name == name && m.Sex == sex })
}

func tableLabel(name string, sex alm.Sex) string {
	return fmt.Sprintf("%s (%s)", table.Quote(name), cmp.Or(sex, "either sex"))
}

func tableLabels(tables []alm.MortalityTable) string {
	const most = 8
	var labels []string
	for _, m := range tables[:min(len(tables), most)] {
		labels = append(labels, tableLabel(m.Name, m.Sex))
	}
	if len(tables) > most {
		labels = append(labels, "and others")
	}
	return cmp.Or(strings.Join(labels, ", "), "none")
}
