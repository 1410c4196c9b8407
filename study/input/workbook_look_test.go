package input

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study/sample"
)

// offered returns the drop-down list of a cell, or of the column that starts with it.
func offered(f *excelize.File, sheet, cell string) []string {
	for _, v := range must(f.GetDataValidations(sheet)) {
		if first, _, _ := strings.Cut(v.Sqref, ":"); first != cell || v.Type != "list" {
			continue
		}
		if _, hidden, long := strings.Cut(v.Formula1, "!$"); long {
			column, _, _ := strings.Cut(hidden, "$")
			all := must(f.GetCols(guideName))[must(excelize.ColumnNameToNumber(column))-1]
			return slices.DeleteFunc(all, func(s string) bool { return s == "" })
		}
		return strings.Split(strings.Trim(v.Formula1, `"`), ",")
	}
	return nil
}

func TestWorkbookIsPleasantToEdit(t *testing.T) {
	t.Parallel()
	var data bytes.Buffer
	check(WriteWorkbookTo(&data, must(sample.Savings(3, 4))))
	f := must(excelize.OpenReader(bytes.NewReader(data.Bytes())))
	defer f.Close()

	rows := must(f.GetRows(parametersName))
	at := func(name string) int {
		return slices.IndexFunc(rows, func(row []string) bool { return row[0] == name })
	}
	for _, want := range [][]string{
		{"name", "value", "unit", "subject", "meaning"},
		{"tax", "25.00%", "percent", "General", "corporate tax rate"},
		{"horizon", "50", "years", "General", "years projected"},
		{"mcr_floor", "4,000,000", "amount", "Solvency II", "absolute floor of the MCR, in the book's unit"},
	} {
		if got := rows[at(want[0])]; !slices.Equal(got, want) {
			t.Errorf("got the row %q, want %q", got, want)
		}
	}
	var subjects []string
	for _, row := range rows[at("cash"):] {
		subjects = append(subjects, row[3])
	}
	if runs := slices.Compact(subjects); len(runs) != len(slices.Compact(slices.Sorted(slices.Values(runs)))) {
		t.Errorf("a subject comes twice: %q", runs)
	}

	column := func(sheet, name string) string {
		return must(excelize.ColumnNumberToName(1+slices.Index(must(f.GetRows(sheet))[0], name))) + "2"
	}
	for _, c := range []struct{ sheet, cell, want string }{
		{parametersName, fmt.Sprint("B", 1+at("invest_expense_base")), "policyholders"},
		{parametersName, fmt.Sprint("B", 1+at("cash_first")), "0"},
		{parametersName, "A2", "surplus_funds"},
		{indexLinesName, column(indexLinesName, "class"), "property"},
		{bondsName, column(bondsName, "kind"), "local_authority"},
		{bondsName, column(bondsName, "rating"), "BBB"},
	} {
		if got := offered(f, c.sheet, c.cell); !slices.Contains(got, c.want) {
			t.Errorf("%s, %s: got the list %q, want %s in it", c.sheet, c.cell, got, c.want)
		}
	}

	misled := changed(data.Bytes(), func(f *excelize.File) { check(f.SetCellStr(parametersName, fmt.Sprint("C", 1+at("cash")), "M€")) })
	if got := said(ReadWorkbookFrom(t.Context(), "b.xlsx", misled)); !strings.Contains(got, `unit: got "M€", which converts nothing`) {
		t.Errorf("got %q for a unit of the user's own", got)
	}
}

func choicesAreRead[T any](t *testing.T, fields []field[T]) {
	for _, f := range fields {
		for _, choice := range f.format().Choices {
			if f.refuses(new(T), table.Literal(choice)) {
				t.Errorf("%s offers %q, and refuses it", f.name, choice)
			}
		}
	}
}

func TestDropDownListsAgreeWithTheReader(t *testing.T) {
	choicesAreRead(t, bookParameters())
	choicesAreRead(t, fundParameters())
	choicesAreRead(t, modelPointsLayout().columns)
	choicesAreRead(t, scheduleColumns())
	if got := sexes.choices(); !slices.Equal(got, []string{"M", "F"}) {
		t.Errorf("got the sexes %q, want one word for each", got)
	}
	for _, class := range []risk.Class{
		risk.Debt, risk.Equity, risk.Property, risk.Cash, risk.Reinsurance, risk.Derivative, risk.Receivable, risk.Commitment, risk.Liability,
	} {
		choicesAreRead(t, securityColumns(kinds(class), ""))
		_, err := risk.ParseKind(class, "?") // it names every kind
		for word := range strings.FieldsSeq(strings.NewReplacer(",", "", `"`, "").Replace(err.Error())) {
			if risk.Kind(word).Fits(class) && word != "" && !slices.Contains(kinds(class).choices(), word) {
				t.Errorf("the list of %s lacks %s", class, word)
			}
		}
	}
	for name := range subjectFrom {
		if !slices.Contains(names(Parameters()), name) {
			t.Errorf("a subject starts at %s, which is no parameter", name)
		}
	}
}
