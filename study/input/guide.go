package input

import (
	"regexp"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/table"
)

// guideName is the sheet that explains the others. It is not read.
const guideName = "guide"

var markdownLink = regexp.MustCompile(`\[([^\]]+)\]\([^)]+\)`)

// withoutMarkdown takes the Markdown out of a meaning.
func withoutMarkdown(meaning string) string {
	if strings.Contains(meaning, "](") {
		meaning = markdownLink.ReplaceAllString(meaning, "$1")
	}
	return strings.ReplaceAll(meaning, "`", "")
}

// guide describes every table, column and parameter, used by the book or not.
func guide() table.Page {
	var rows [][]string
	add := func(sheet, name string, kind Kind, meaning, otherwise string) {
		rows = append(rows, []string{sheet, name, string(kind), withoutMarkdown(meaning), withoutMarkdown(otherwise)})
	}
	list := func(sheet string, fields []Field) {
		for _, f := range fields {
			if f.Required {
				f.Default = "required"
			}
			if f.Kind == Rate {
				f.Meaning += "; usually " + f.Usual.String() + ", and refused outside " + f.Bounds.String()
			}
			add(sheet, f.Name, f.Kind, f.Meaning, f.Default)
		}
	}
	add("How to use", "", "", "Each sheet is a table. Edit the rows, save as .xlsx, and run: solvency run book.xlsx", "")
	for _, rule := range [][2]string{
		{"amounts", "Use one unit in every sheet."},
		{"rates", "Type the sign, as in 2.5%. A cell that is not shown in percent also takes 0.025, and a bare 2.5 is refused there."},
		{"times", "Type a number of years, a date, or perpetual. A date needs the parameter date."},
		{"columns", "They may come in any order. Add any that is listed below. Select a header to see what it means."},
		{"parameters", "To state one that the sheet lacks, add a row: its name is in the drop-down list, and its meaning below."},
		{"sheets", "To use an optional table, add a sheet of its name with its columns in the first row. This guide is not read."},
		{"studies", "The sheets with a green tab drive the studies. Without its sheet, a study makes standard choices and lists them."},
		{"formulas", "Their last result is read. Hidden and filtered rows count."},
	} {
		add("", rule[0], "", rule[1], "")
	}
	for _, t := range Tables() {
		need := "required"
		if t.Optional {
			need = "optional"
		}
		add(t.Name, "", "", t.Meaning, need)
		list(t.Name, t.Columns)
	}
	add(parametersName, "", "", "Rows for the whole book.", "")
	list(parametersName, slices.DeleteFunc(Parameters(), func(f Field) bool { return f.ByFund }))
	add(parametersName, "", "", "Rows for each fund.", "")
	list(parametersName, slices.DeleteFunc(Parameters(), func(f Field) bool { return !f.ByFund }))
	header := []string{"Sheet", "Column or parameter", "Type", "Meaning", "If not stated"}
	formats := slices.Repeat([]table.Format{{Show: table.AsProse}}, len(header))
	isHeading := func(row []string) bool { return row[1] == "" }
	return table.Page{Name: guideName, Header: header, Formats: formats, Rows: slices.Values(rows), Shaded: isHeading}
}
