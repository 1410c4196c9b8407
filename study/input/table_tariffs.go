package input

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

const tariffsName, tariffColumn = "tariffs", "tariff"

// A tariff is the cells that some policies share. Each table of policies reads them as its own columns.
type tariff struct {
	name  string
	line  int
	cells map[string]table.Cell // by column, if not blank

	tables    []string // those whose policies name it
	suspected []string // the columns that have had their warning
}

// gives reports whether the tariff, which may be nil, has a value for a column.
func (t *tariff) gives(column string) bool { return t != nil && !t.cells[column].Blank() }

func (t *tariff) namedIn(table string) {
	if !slices.Contains(t.tables, table) {
		t.tables = append(t.tables, table)
	}
}

// tariffHeadings may each head the names of the tariffs.
var tariffHeadings = []string{tariffColumn, "name", "id"}

func tariffsTable() bookTable {
	return bookTable{
		Table: Table{Name: tariffsName, Optional: true,
			Meaning: "What many policies share. Add any column of the tables of policies: a policy that names a tariff " +
				"takes from it each column that its own table lacks, and each cell that it leaves blank.",
			Columns: []Field{{Name: tariffColumn, Kind: Text, Required: true,
				Meaning: "what the column `tariff` of a policy says; it may also be headed `name` or `id`"}}},
		read:  (*loader).readTariffs,
		write: func(*study.Book) sheet { return sheet{empty: true} }, // a book keeps none: see [WriteByTariff]
	}
}

func tariffsLayout() layout[tariff] {
	t := layout[tariff]{name: tariffsName, optional: true, strict: "no table of policies has this column"}
	add := func(name string, kind Kind) {
		if t.column(name) >= 0 {
			return
		}
		t.columns = append(t.columns, field[tariff]{name, "", readOnly(kind, func(t *tariff, c table.Cell) error {
			if t.cells == nil {
				t.cells = make(map[string]table.Cell)
			}
			if t.cells[name] = c; kind != Text {
				c.Rate() // the file learns its decimal mark; a fault counts only once a policy takes the value
			}
			return nil
		}), rarely("")})
	}
	for _, name := range tariffHeadings {
		add(name, Text)
	}
	for _, policies := range policyTables() {
		for _, c := range policies.Columns {
			add(c.Name, c.Kind)
		}
	}
	return t
}

func (l *loader) readTariffs() {
	if !l.has(tariffsName) {
		return
	}
	for line, row := range tariffsLayout().rows(l) {
		t := &tariff{line: line, cells: row.cells}
		headings := slices.DeleteFunc(slices.Clone(tariffHeadings), func(name string) bool { return !t.gives(name) })
		if len(headings) == 0 {
			l.fail(tariffsName, line, tariffColumn, "the row has no name, want one in this column")
			continue
		}
		t.name = t.cells[headings[0]].Text()
		delete(t.cells, headings[0])
		switch earlier := l.tariffs[strings.ToLower(t.name)]; {
		case len(headings) > 1:
			l.fail(tariffsName, line, headings[1], "the row has its name in %s, and cannot give this column to a policy", headings[0])
		case earlier != nil:
			l.fail(tariffsName, line, headings[0], "%s is also on row %d", table.Quote(t.name), earlier.line)
		default:
			l.tariffs[strings.ToLower(t.name)] = t
		}
	}
}

// tariffsInOrder returns the tariffs by row.
func (l *loader) tariffsInOrder() []*tariff {
	return slices.SortedFunc(maps.Values(l.tariffs), func(a, b *tariff) int { return cmp.Compare(a.line, b.line) })
}

// tariffNamed returns the tariff that a line of a table names. If there is none, it records the fault.
func (l *loader) tariffNamed(tableName string, line int, name string) *tariff {
	t := l.tariffs[strings.ToLower(name)]
	switch {
	case t != nil:
	case l.unread[tariffsName]:
		l.unread[tableName] = true
	case !l.has(tariffsName):
		l.fail(tableName, line, tariffColumn, "got %s, but the book has no table %s: add it or, if this column is only "+
			"a label, rename the column", table.Quote(name), tariffsName)
	default:
		var known []string
		for _, t := range l.tariffsInOrder() {
			known = append(known, t.name)
		}
		l.fail(tableName, line, tariffColumn, "got %s, want a tariff of %s%s",
			table.Quote(name), l.fileName(tariffsName), nearestOf(name, known))
	}
	return t
}

// tariffsMayGive reports whether a column that a table of policies lacks may come from a tariff.
func (l *loader) tariffsMayGive(column string) bool {
	for _, t := range l.tariffs {
		if t.gives(column) {
			return true
		}
	}
	return l.unread[tariffsName] || !l.has(tariffsName) // that is the fault to report
}

// doubtTariffs warns of the values that the policies of a tariff have no column for.
func (l *loader) doubtTariffs() {
	if len(l.tariffs) == 0 {
		return
	}
	columns := make(map[string][]string)
	for _, t := range policyTables() {
		columns[t.Name] = names(t.Columns)
	}
	tariffs := l.tariffsInOrder()
	for _, c := range tariffsLayout().columns {
		takes := func(name string) bool { return slices.Contains(columns[name], c.name) }
		var idle suspectRows
		for _, t := range tariffs {
			if !t.gives(c.name) || len(t.tables) == 0 || slices.ContainsFunc(t.tables, takes) {
				continue
			}
			if x, err := t.cells[c.name].Rate(); err != nil || x != 0 {
				idle.add(t.line, noEffect("the policies of this tariff are in "+strings.Join(t.tables, " and ")+
					", with no such column"))
			}
		}
		l.warnOf(tariffsName, c.name, idle)
	}
}
