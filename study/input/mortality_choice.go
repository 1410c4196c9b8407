package input

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
)

// This file finds which tables of a file a row of mortality_tables means.

func joinWords(first, second string) string { return strings.TrimSpace(first + " " + second) }

// sameWords reports whether two labels differ only by case, accents, spaces and punctuation.
func sameWords(a, b string) bool {
	return strings.ReplaceAll(plainWords(a), " ", "") == strings.ReplaceAll(plainWords(b), " ", "")
}

func plainTables(tables []lifeTable) (plain []alm.MortalityTable) {
	for _, t := range tables {
		plain = append(plain, t.MortalityTable)
	}
	return plain
}

func only(tables []lifeTable, keep func(lifeTable) bool) []lifeTable {
	return slices.DeleteFunc(slices.Clone(tables), func(t lifeTable) bool { return !keep(t) })
}

// whole leaves out the tables of single calendar years.
func whole(tables []lifeTable) []lifeTable {
	return only(tables, func(t lifeTable) bool { return !t.ofYear })
}

// choose returns the tables of a source that the row means or, if none, the field at fault.
func (row *listing) choose(all []lifeTable, own bool) ([]lifeTable, string) {
	if chosen, field := row.byName(whole(all), own); len(chosen) > 0 || field == "sex" {
		return chosen, field
	}
	if row.part == "" { // a workbook's only sheet in a usual layout needs no part
		return row.byName(only(whole(all), lifeTable.isUsual), own)
	}
	chosen := only(all, func(t lifeTable) bool {
		return t.label != "" && (sameWords(t.label, row.part) || sameWords(t.sheet+t.label, row.part))
	})
	if row.sex != "" && len(chosen) > 1 {
		chosen = only(chosen, func(t lifeTable) bool { return t.Sex == row.sex })
	}
	if slices.ContainsFunc(chosen, func(t lifeTable) bool { return t.sheet != chosen[0].sheet }) {
		return nil, "part"
	}
	if len(chosen) == 1 {
		chosen[0].Sex = "" // a column that is asked for serves whom the row says
	}
	return chosen, "part"
}

// byName is choose by the names of the tables, which are those of their sheets unless they have their own.
func (row *listing) byName(all []lifeTable, own bool) ([]lifeTable, string) {
	part := cmp.Or(row.part, row.name)
	if i := findTable(plainTables(all), part, row.sex); i >= 0 && (own || row.sex != "") {
		return all[i : i+1], ""
	}
	chosen := all
	if row.part != "" || part != "" && slices.ContainsFunc(all, func(t lifeTable) bool { return t.Name != all[0].Name }) {
		chosen = only(all, func(t lifeTable) bool { return table.Key(t.Name) == table.Key(part) })
	}
	if len(chosen) == 0 || row.sex == "" {
		return chosen, "part"
	}
	sex := row.sex
	if !slices.ContainsFunc(chosen, func(t lifeTable) bool { return t.Sex == sex }) {
		sex = ""
	}
	return only(chosen, func(t lifeTable) bool { return t.Sex == sex }), "sex"
}

// choices lists what the part of a row may be.
func choices(all []lifeTable) string {
	var parts []string
	if tables := whole(all); len(tables) > 0 {
		parts = append(parts, tableLabels(plainTables(tables)))
	}
	for _, kind := range []struct {
		ofYear bool
		name   string
	}{{false, "a label over its columns"}, {true, "a calendar year"}} {
		if tables := only(all, func(t lifeTable) bool { return t.label != "" && t.ofYear == kind.ofYear }); len(tables) > 0 {
			parts = append(parts, fmt.Sprintf("%s, such as %s", kind.name, table.Quote(tables[len(tables)-1].part(all))))
		}
	}
	return strings.Join(parts, "; or ")
}

// part returns what tells a labelled table from the others of its file.
func (t lifeTable) part(all []lifeTable) string {
	if slices.ContainsFunc(all, func(o lifeTable) bool { return o.sheet != t.sheet }) {
		return joinWords(t.sheet, t.label)
	}
	return t.label
}
