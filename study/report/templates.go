package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// templates adds each template, in the order of their codes, as a grid of its rows and columns.
func (r *Report) templates(all []scr.Template) {
	r.section("Reporting templates").caption = []string{
		"The codes are those of " + scr.TemplateVersion + ": check them against the taxonomy in force before filing.",
	}
	for _, t := range slices.SortedFunc(slices.Values(all), func(a, b scr.Template) int { return cmp.Compare(a.Code, b.Code) }) {
		r.template(t)
	}
}

func (r *Report) template(t scr.Template) {
	var columns []string
	for _, c := range t.Cells {
		columns = append(columns, c.Column)
	}
	slices.Sort(columns)
	columns = slices.Compact(columns)
	headings := []string{"row"}
	for _, code := range columns {
		headings = append(headings, strings.TrimSpace(code+" "+t.Columns[code]))
	}
	s := r.section(t.Code+": "+t.Title, headings...)
	s.sheet, s.filed = t.Code, true

	cells := slices.Clone(t.Cells)
	slices.SortStableFunc(cells, func(a, b scr.Cell) int { return cmp.Compare(a.Row, b.Row) })
	for i, c := range cells {
		if i == 0 || c.Row != cells[i-1].Row {
			r.row(1, c.Label, append([]cell{{figure: c.Row}}, make([]cell, len(columns))...)...)
		}
		missing := r.noRatio && t.Code == "S.23.01" && c.Unit == risk.Rate && c.Value == 0
		s.rows[len(s.rows)-1].cells[1+slices.Index(columns, c.Column)] = r.inUnit(exactly(c.Value), c.Unit).unless(missing)
	}
}

// filing returns what heads a template that is printed alone, given how its amounts are shown.
func (r *Report) filing(amounts string) []string {
	b := r.basis
	return []string{
		"Entity: " + cmp.Or(printable(b.Book), "not named"),
		amounts + "; " + currencyAndDate(b) + "; codes of " + scr.TemplateVersion,
	}
}
