package table

import (
	"bufio"
	"io"
	"slices"
	"strings"
)

// This file reads the exports of a template whose columns are numbered, such as FinDatEx's TPT.

// number returns what precedes the first underscore of a name, without leading zeros.
func number(key string) string {
	key, _, _ = strings.Cut(key, "_")
	return strings.TrimLeft(key, "0")
}

// anyEnd ends the name of a column that is known by its number alone.
const anyEnd = "_*"

// ByNumber returns columns such that those whose name starts with a number, as 17b_asset_liability does, are known
// by it alone. They serve to find the header in [CSV] and [Sheets], which [Source.Template] then spells as they were.
func ByNumber(columns []Column) []Column {
	columns = slices.Clone(columns)
	for k, c := range columns {
		if c.Name[0] >= '0' && c.Name[0] <= '9' {
			columns[k].Name = number(c.Name) + anyEnd
		}
	}
	return columns
}

// isAmong reports whether one of the cells of a header, as [Key] gives them, names the column.
func (c Column) isAmong(keys []string) bool {
	if own, numbered := strings.CutSuffix(c.Name, anyEnd); numbered {
		return slices.ContainsFunc(keys, func(key string) bool { return number(key) == own })
	}
	return slices.Contains(keys, c.Name)
}

// Sheets returns the rows of a CSV file, or those of each sheet of a workbook whose header has all but one of
// some columns. If none has, it returns the first sheet, for [Open] to say what is missing.
func Sheets(name string, r io.Reader, columns, telling []Column) ([]Source, error) {
	data := bufio.NewReader(r)
	if !IsWorkbook(data) {
		source, err := CSV(name, data, columns)
		return []Source{source}, err
	}
	w, err := OpenWorkbook(name, data)
	if err != nil {
		return nil, err
	}
	sheets := slices.DeleteFunc(w.Sheets(), func(s string) bool { return w.headerMatches(s, telling) < len(telling)-1 })
	if len(sheets) == 0 {
		sheets = w.sheets[:1]
	}
	sources := make([]Source, len(sheets))
	for i := 0; i < len(sheets) && err == nil; i++ {
		sources[i], err = w.Sheet(sheets[i])
	}
	return sources, err
}

// Template returns the source without what such exports add to a table: a row of bare column numbers beside
// the names, the same header again, notes, and words for a missing value, such as N/A. Those stay in the columns
// for which keeps is true, to be refused as they are. The header takes the names of the columns.
func (s Source) Template(columns []Column, keeps func(k int) bool) Source {
	head, all, _ := s.Head() // an error comes again with the rows
	numbered := ByNumber(columns)
	var header Line
	most := 0
	for _, line := range head {
		n := matches(line.Cells, numbered)
		if isNumbering(line.Cells) { // it may only count the places, so names prevail
			n = min(n, 2)
		}
		if n > most {
			header, most = line, n
		}
	}
	var optional, numberings []int
	names := slices.Clone(header.Cells)
	for i, text := range header.Cells {
		key := Key(text)
		if k := slices.IndexFunc(numbered, func(c Column) bool { return c.isAmong([]string{key}) }); k >= 0 {
			if names[i] = columns[k].Name; !keeps(k) {
				optional = append(optional, i)
			}
		}
	}
	for _, line := range head {
		if isNumbering(line.Cells) {
			numberings = append(numberings, line.Number)
		}
	}
	return all.Edit(func(line Line) []string {
		switch {
		case line.Number == header.Number:
			return names
		case slices.Contains(numberings, line.Number) || slices.Equal(line.Cells, header.Cells):
			return nil
		case line.Number > header.Number && isNote(line.Cells, len(header.Cells)):
			return nil
		case line.Number > header.Number:
			for _, i := range optional {
				if i < len(line.Cells) && isMissing(line.Cells[i]) {
					line.Cells[i] = ""
				}
			}
		}
		return line.Cells
	})
}

// isNumbering reports whether a row holds several column numbers, such as 17 and 17b, and nothing else.
func isNumbering(cells []string) bool {
	count := 0
	for _, text := range cells {
		if text = strings.TrimSpace(text); text == "" {
			continue
		}
		digits := strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(text), "a"), "b")
		if digits == "" || strings.Trim(digits, "0123456789") != "" {
			return false
		}
		count++
	}
	return count >= 4
}

// isNote reports whether a row is one cell of prose, such as a disclaimer, and not a row of some width left unsplit.
func isNote(cells []string, width int) bool {
	note := ""
	for _, text := range cells {
		if text != "" && note != "" {
			return false
		}
		note += text
	}
	separators := 0
	for _, mark := range []string{",", ";", "\t", "|"} {
		separators = max(separators, strings.Count(note, mark))
	}
	return len(strings.Fields(note)) > 2 && 2*separators < width-1
}

// isMissing knows what programs write for a value that they do not have.
func isMissing(text string) bool {
	text = strings.TrimSpace(text)
	if text == "" || !strings.Contains("Nn#-", text[:1]) {
		return false
	}
	for _, word := range [...]string{"-", "--", "n/a", "na", "n.a.", "n.a", "n/d", "nd", "n.d.", "nan", "nat", "null", "none"} {
		if strings.EqualFold(text, word) {
			return true
		}
	}
	return strings.HasPrefix(text, "#N/A")
}
