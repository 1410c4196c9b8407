package table

import (
	"bytes"
	"testing"

	"github.com/xuri/excelize/v2"
)

func workbookOf(t *testing.T, fill func(f *excelize.File)) *bytes.Buffer {
	t.Helper()
	f := excelize.NewFile()
	fill(f)
	data, err := f.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestSheetGivesStoredNumbersOnTheirRows(t *testing.T) {
	book, err := OpenWorkbook("b.xlsx", workbookOf(t, func(f *excelize.File) {
		f.SetSheetRow("Sheet1", "B3", &[]string{"rate", "amount"})
		f.SetCellFloat("Sheet1", "B7", 0.02345, -1, 64)
		percent, _ := f.NewStyle(&excelize.Style{NumFmt: 9}) // shows 2%
		f.SetCellStyle("Sheet1", "B7", "B7", percent)
	}))
	if err != nil {
		t.Fatal(err)
	}
	source, err := book.Sheet("Sheet1")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := Open(source, []Column{{"rate", true}, {"amount", true}})
	if err != nil || !rows.Next() {
		t.Fatal(err)
	}
	if rate, _ := rows.Cell(0).Rate(); rate != 0.02345 || rows.Line() != 7 || rows.Check() != nil || !rows.Cell(1).Blank() {
		t.Errorf("got %v on row %d, and %v", rate, rows.Line(), rows.Check())
	}
	if _, err := book.Sheet("other"); err == nil {
		t.Error("no error for an absent sheet")
	}
}
