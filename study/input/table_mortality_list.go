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

	"github.com/solvency/solvency/alm"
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
			{"part", "the table or the sheet to take, if the file has several", at(texts, func(r *row) *string { return &r.part }), rarely("the one called `name`")},
			{"shifts", "a CSV or .xlsx file of age bands and their shifts", at(texts, func(r *row) *string { return &r.shifts }), rarely("none")},
			{"approximate", "no regulatory or experience table, so results carry a warning", at(flags, func(r *row) *bool { return &r.approximate }), rarely("0; always 1 for Makeham")},
		}}
	t.isRow = func(r *row) bool { return namesSource(r.source) }
	return t.table(func(l *loader) {
		r := listReader{loader: l, own: l.book.ALM.Mortality, files: make(map[string][]alm.MortalityTable)}
		r.unlisted = slices.Clone(r.own)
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
	for _, name := range []string{"TH00-02", "TF00-02", "TD88-90", "TV88-90", "TGH05", "TGF05"} {
		if !yield("Makeham "+name, func() alm.MortalityTable { m, _ := alm.Makeham(name); return m }) { // it knows these names
			return
		}
	}
}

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
	own, unlisted []alm.MortalityTable            // those of the table mortality, and those of them that no row took
	files         map[string][]alm.MortalityTable // nil for a faulty file
	listed        []alm.MortalityTable
	listedOn      []int
}

func (r *listReader) enter(line int, row *listing) {
	row.source, row.shifts = slashed(row.source), slashed(row.shifts)
	all, own := r.own, r.isOwn(row.source)
	if !own {
		all = r.source(line, row.source)
	} else if len(all) == 0 && !r.unread[mortalityName] {
		r.fail(mortalityListName, line, "source", "got %s, but the book has no such table", table.Quote(row.source))
	}
	if len(all) == 0 {
		return
	}
	chosen, field := row.choose(all, own)
	if len(chosen) == 0 {
		r.fail(mortalityListName, line, field, "want one of the tables of %s: %s", row.source, tableLabels(all))
	}
	var shifts []alm.AgeShift
	if row.shifts != "" {
		r.readBeside(line, "shifts", row.shifts, "", func(file io.Reader) (err error) {
			shifts, err = readBands(row.shifts, file)
			return err
		})
	}
	for _, m := range chosen {
		if i := findTable(r.unlisted, m.Name, m.Sex); own && i >= 0 {
			r.unlisted = slices.Delete(r.unlisted, i, i+1)
		}
		m.Name, m.Sex, m.Shifts, m.Approximate = cmp.Or(row.name, m.Name), cmp.Or(row.sex, m.Sex), shifts, m.Approximate || row.approximate
		r.listed, r.listedOn = append(r.listed, m), append(r.listedOn, line)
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

// choose returns the tables of a source that the row means or, if none, the field at fault.
func (row *listing) choose(all []alm.MortalityTable, own bool) ([]alm.MortalityTable, string) {
	part := cmp.Or(row.part, row.name)
	if i := findTable(all, part, row.sex); i >= 0 && (own || row.sex != "") {
		return all[i : i+1], ""
	}
	chosen := slices.Clone(all)
	if row.part != "" || part != "" && slices.ContainsFunc(all, func(m alm.MortalityTable) bool { return m.Name != all[0].Name }) {
		chosen = slices.DeleteFunc(chosen, func(m alm.MortalityTable) bool { return table.Key(m.Name) != table.Key(part) })
	}
	if len(chosen) == 0 || row.sex == "" {
		return chosen, "part"
	}
	sex := row.sex
	if !slices.ContainsFunc(chosen, func(m alm.MortalityTable) bool { return m.Sex == sex }) {
		sex = ""
	}
	return slices.DeleteFunc(chosen, func(m alm.MortalityTable) bool { return m.Sex != sex }), "sex"
}

// source returns the tables under a built-in name or in a file. It reports a faulty file once.
func (r *listReader) source(line int, name string) []alm.MortalityTable {
	var known []string
	for builtIn, build := range builtIns {
		if strings.ReplaceAll(table.Key(builtIn), "_", "") == strings.ReplaceAll(table.Key(name), "_", "") {
			return []alm.MortalityTable{build()}
		}
		known = append(known, builtIn)
	}
	if _, seen := r.files[name]; !seen {
		r.files[name] = nil
		r.readBeside(line, "source", name, ", or one of "+strings.Join(known, ", "), func(file io.Reader) error {
			var m mortalityFile
			err := m.read(name, file)
			if err == nil {
				r.files[name], r.book.Warnings = m.tables, append(r.book.Warnings, m.warnings...)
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
	all := r.unlisted
	for i, m := range r.listed {
		if findTable(all, m.Name, m.Sex) >= 0 {
			r.fail(mortalityListName, r.listedOn[i], "name", "the book already has a table %s", tableLabel(m.Name, m.Sex))
		} else {
			all = append(all, m)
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
