package report

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/templates"
)

func TestEveryFormStatesItsBasis(t *testing.T) {
	c := &study.Closing{Basis: study.Basis{
		Book: "Vie", Currency: "CHF", Date: "2026-03-31", Scenarios: 512, Classes: 1200, Precision: 0.0025,
		Assumptions: []study.Assumption{
			{Name: "Corporate tax", Value: "25%"},
			{Fund: "general", Name: "Social levy", Value: "17.2%"}, {Fund: "general", Name: "PPB", Value: "8 years"},
			{Fund: "PER", Name: "Social levy", Value: "17.2%"}, {Fund: "PER", Name: "PPB", Value: "15 years"},
		},
	}}
	r := Filing(c, &templates.Set{Warnings: []string{"a doubt"}, Templates: []scr.Template{{
		Code: "S.22.01", Title: "Impact", Columns: map[string]string{"C0010": "with every measure"},
		Cells: []scr.Cell{{Row: "R0010", Column: "C0010", Label: "Technical provisions", Value: 7}},
	}}})
	var file bytes.Buffer
	if err := r.WriteXLSX(&file); err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(&file)
	if err != nil {
		t.Fatal(err)
	}
	var sheets string
	for _, name := range book.GetSheetList() {
		rows, _ := book.GetRows(name)
		sheets += fmt.Sprint(rows)
	}
	for form, text := range map[string]string{"text": r.String(), "page": r.HTML(), "workbook": sheets} {
		wanted := []string{
			"Currency CHF; valuation date 2026-03-31; made by solvency", "classes: 1,200", "0.25 point",
			"Corporate tax", "8 years", "15 years",
		}
		if form != "text" {
			wanted = append(wanted, "a doubt", "Entity: Vie", "taxonomy 2.4.0", "C0010 with every measure")
		}
		for _, want := range wanted {
			if !strings.Contains(text, want) {
				t.Errorf("the %s lacks %q", form, want)
			}
		}
		if n := strings.Count(text, "Social levy"); n != 1 {
			t.Errorf("the %s gives a rule of both funds %d times, want once", form, n)
		}
	}
}
