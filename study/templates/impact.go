package templates

import (
	"context"

	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

// closeWithoutMeasures closes the book with no volatility adjustment and no transitional deduction.
// Assets keep their market values, and the risk margin is computed again.
func closeWithoutMeasures(ctx context.Context, b study.Book, s study.Settings, c *study.Closing) (*study.Closing, error) {
	b.SCR.Transitional = scr.Transitional{}
	b.Curve.VA = 0
	b.Review.VA, b.Review.CSSR, b.Review.Settled = nil, nil, false
	if s.Precision > 0 {
		s.Sampling.Scenarios = c.Scenarios
	}
	return study.Close(ctx, b, s)
}

// addProvisionsWithoutMeasures adds row R0340 of S.12.01, from a closing with no volatility adjustment.
func (s *Set) addProvisionsWithoutMeasures(basic *Set) {
	const code = "S.12.01"
	for _, column := range []int{20, 30, 60, lifeTotal, 160, healthTotal} {
		at := func(row int) float64 { return basic.Value(code, rowCode(row), columnCode(column)) }
		add(s.find(code), 340, column, "Provisions without volatility adjustment or transitional", at(200)-at(120)-at(130))
	}
}

// impactRows gives each row of S.22.01 as a sum of cells in one row or column of another template.
var impactRows = []struct {
	row           int
	label, source string
	rows, columns []int
}{
	{10, "Technical provisions", "S.02.01", []int{510, 600, 690}, []int{10}},
	{20, "Basic own funds", "S.23.01", []int{290}, []int{10}},
	{30, "Excess of assets over liabilities", "S.02.01", []int{1000}, []int{10}},
	{40, "Restricted own funds of ring-fenced funds", "S.23.01", []int{740}, []int{60}},
	{50, "Eligible own funds for the SCR", "S.23.01", []int{540}, []int{10}},
	{60, "Of which tier 1", "S.23.01", []int{540}, []int{20, 30}},
	{70, "Of which tier 2", "S.23.01", []int{540}, []int{40}},
	{80, "Of which tier 3", "S.23.01", []int{540}, []int{50}},
	{90, "SCR", "S.23.01", []int{580}, []int{10}},
	{100, "Eligible own funds for the MCR", "S.23.01", []int{550}, []int{10}},
	{110, "MCR", "S.23.01", []int{600}, []int{10}},
}

// impact returns S.22.01, which takes the measures off one after the other (Art. 296(2)). A book has no
// transitional curve and no matching adjustment, so their columns repeat the one before.
func impact(with, withoutTransitional, withoutVA *Set) scr.Template {
	t := scr.Template{Code: "S.22.01", Title: "Impact of long-term guarantee and transitional measures"}
	t.Columns = map[string]string{
		"C0010": "with every measure",
		"C0020": "less the deduction", "C0030": "its effect",
		"C0040": "less the transitional curve", "C0050": "its effect",
		"C0060": "with the VA at 0", "C0070": "its effect",
		"C0080": "less the matching adjustment", "C0090": "its effect",
		"C0100": "effect of all",
	}
	for _, r := range impactRows {
		figure := func(s *Set) (sum float64) {
			for _, row := range r.rows {
				for _, column := range r.columns {
					sum += s.Value(r.source, rowCode(row), columnCode(column))
				}
			}
			return sum
		}
		before := figure(with)
		add(&t, r.row, 10, r.label, before)
		for step, s := range []*Set{withoutTransitional, withoutTransitional, withoutVA, withoutVA} {
			after := figure(s)
			add(&t, r.row, 20+20*step, r.label, after)
			add(&t, r.row, 30+20*step, r.label, after-before)
			before = after
		}
		add(&t, r.row, 100, r.label, before-figure(with))
	}
	return t
}
