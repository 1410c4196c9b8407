package table

import (
	"bytes"
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"
)

// A format shows three digits at least, and the cell keeps them all.
func TestNumberFormatsHideNothing(t *testing.T) {
	for _, c := range []struct {
		show   Show
		stored string
		code   string
	}{
		{AsPercent, "0.025", "0.00##%"},
		{AsPercent, "0.002154", "0.0000##%"},
		{AsPercent, "0.00000000123456", "0.0000#####%"},
		{AsAmount, "-84570000", "#,##0"},
		{AsAmount, "25300.4", "#,##0.00##"},
		{AsAmount, "0.0000123", "#,##0.00#####"},
		{AsAmount, "12", ""},
		{Plain, "5.104109589041096", "0.0000"},
		{Plain, "2025", ""},
		{AsItComes, "0.5", ""},
		{AsItComes, "007", ""},
	} {
		var data bytes.Buffer
		page := Page{Name: "s", Formats: []Format{{Show: c.show}}, Rows: slices.Values([][]string{{c.stored}})}
		if err := WriteWorkbook(&data, []Page{page}); err != nil {
			t.Fatal(err)
		}
		f, err := excelize.OpenReader(&data)
		if err != nil {
			t.Fatal(err)
		}
		stored, _ := f.GetCellValue("s", "A1", excelize.Options{RawCellValue: true})
		id, _ := f.GetCellStyle("s", "A1")
		style, _ := f.GetStyle(id)
		var code string
		if style.CustomNumFmt != nil {
			code = *style.CustomNumFmt
		}
		if stored != c.stored || code != c.code {
			t.Errorf("%s: got %s in the format %q, want %q", c.stored, stored, code, c.code)
		}
	}
}
