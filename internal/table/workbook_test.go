package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/solvency/solvency/internal/reference"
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

// packed returns a workbook of one sheet, from the XML of its rows and of its shared strings.
func packed(rows, shared, settings string) []byte { return zipped(partsOf(rows, shared, settings)) }

func partsOf(rows, shared, settings string) map[string]string {
	return map[string]string{
		"_rels/.rels":                `<Relationships><Relationship Id="a" Type="x/officeDocument" Target="/xl/workbook.xml"/></Relationships>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Type="x/worksheet" Target="s.xml"/><Relationship Id="b" Type="x/sharedStrings" Target="t.xml"/><Relationship Id="c" Type="x/styles" Target="u.xml"/></Relationships>`,
		"xl/u.xml":                   `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd/mm/yyyy"/></numFmts><cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="9"/></cellXfs></styleSheet>`,
		"xl/workbook.xml":            `<workbook><sheets><sheet name="s" r:id="a"/></sheets>` + settings + `</workbook>`,
		"xl/s.xml":                   `<x:worksheet><x:sheetData>` + rows + `</x:sheetData></x:worksheet>`,
		"xl/t.xml":                   `<sst>` + shared + `</sst>`,
	}
}

func zipped(parts map[string]string) []byte {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for name, text := range parts {
		part, _ := w.CreateHeader(&zip.FileHeader{Name: name}) // stored, so that a test can alter a digit
		io.WriteString(part, text)
	}
	w.Close()
	return data.Bytes()
}

func inline(text string) string { return `<c t="inlineStr"><is><t>` + text + `</t></is></c>` }

var headerXML = `<row>` + inline("name") + inline("pm") + inline("last_rate") + `</row>`

// The forms are those of ECMA-376, part 1, sections 18.3.1.4 and 18.4.
func TestCellsAsProgramsWriteThem(t *testing.T) {
	const shared = `<si><r><t>a_x000D_</t></r><r><rPr><b/></rPr><t>_x005F_x0041_</t></r><rPh><t>guide</t></rPh></si>`
	rows := headerXML + `<row r="5"><c r="A5" t="s"><v>0</v></c><c r="B5"><f>1+1</f><v>1.234</v></c><c r="C5"><v>2.5000000000000001E-2</v></c><c r="XFD5" s="1"/></row>` +
		`<row><c t="str"><f>""</f><v></v></c><c><f>0</f><v>0</v></c>` + inline("2,5 %") + `</row>`
	if got, err := readAll(bytes.NewReader(packed(rows, shared, ""))); got != "a\r_x0041_ 1.234 0.025; 0 0.025;" || err != nil {
		t.Errorf("got %q and %v", got, err)
	}
}

func TestFaultsOfASheet(t *testing.T) {
	row := func(pm string) string { return `<row>` + inline("a") + pm + `<c><v>0</v></c></row>` }
	sound := headerXML + row(`<c><v>777</v></c>`)
	var huge bytes.Buffer
	w := zip.NewWriter(&huge)
	w.CreateRaw(&zip.FileHeader{Name: "xl/s.xml", UncompressedSize64: maxUnpacked + 1})
	w.Close()
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"broken XML":           {packed(sound+`<row><c><v>1</v`, "", ""), "damaged"},
		"altered digit":        {bytes.Replace(packed(sound, "", ""), []byte("777"), []byte("778"), 1), "damaged"},
		"broken strings":       {packed(sound, "<si><t>a", ""), "t: the workbook is damaged"},
		"lost string":          {packed(headerXML+row(`<c t="s"><v>3</v></c>`), "", ""), "row 2: the workbook is damaged"},
		"cell outside a row":   {packed(sound+`<c><v>1</v></c></row><row>`, "", ""), "damaged"},
		"rows out of order":    {packed(sound+`<row r="1"/>`, "", ""), "damaged"},
		"no value":             {packed(headerXML+row(`<c><f>A1</f><v/></c>`), "", ""), "row 2, pm: the formula was saved without its result"},
		"placeholder value":    {packed(headerXML+row(`<c><f>A1</f><v>0</v></c>`), "", `<calcPr fullCalcOnLoad="1"/>`), "without its result"},
		"failed formula":       {packed(headerXML+row(`<c t="e"><f>1/0</f><v>#DIV/0!</v></c>`), "", ""), `got "#DIV/0!", want a number`},
		"text of two readings": {packed(headerXML+row(inline("1.234,5"))+row(inline("1.234")), "", ""), "with a lone '.'"},
		"cut short":            {packed(sound, "", "")[:300], "cut short"},
		"too large":            {append([]byte(zipMark), make([]byte, maxPacked)...), "larger than 64 MB"},
		"unpacks too far":      {huge.Bytes(), "unpacks to more than 256 MB"},
		"long text, shared":    {packed(headerXML+strings.Repeat(`<row><c r="D1" t="s"><v>0</v></c></row>`, 600), "<si><t>"+strings.Repeat("a", 500_000)+"</t></si>", ""), "unpacks to more"},
	} {
		source, err := File("t", bytes.NewReader(c.data), "", testColumns)
		for name == "long text, shared" && err == nil {
			_, _, err = source.Next()
		}
		if err == nil {
			_, err = readAll(bytes.NewReader(c.data))
		}
		if !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s: got %v, want %s", name, err, c.want)
		}
	}
}

func TestFileChoosesItsSheet(t *testing.T) {
	for sheets, want := range map[string]string{"notes data": "data 1 0;", "data Table": "Table 1 0;", "data more": "could both be the table"} {
		got, err := readAll(workbookOf(t, func(f *excelize.File) {
			for name := range strings.FieldsSeq(sheets) {
				if f.NewSheet(name); name != "notes" {
					f.SetSheetRow(name, "A1", &[]string{"name", "pm", "last_rate"})
					f.SetSheetRow(name, "A2", &[]any{name, 1, 0})
				}
			}
		}))
		if !strings.Contains(fmt.Sprint(got, err), want) {
			t.Errorf("%s: got %q and %v, want %s", sheets, got, err, want)
		}
	}
}

// EIOPA's workbook was saved by Excel.
func TestSheetAgreesWithExcelize(t *testing.T) {
	const sheet = "RFR_spot_no_VA"
	path := reference.External(t, "eiopa/EIOPA_RFR_20251231_Term_Structures.xlsx")
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	peer, err := excelize.OpenReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	want, _ := peer.GetRows(sheet, excelize.Options{RawCellValue: true})
	source, err := File(path, bytes.NewReader(data), Key(sheet), nil)
	rows := 0
	for ; err == nil; rows++ {
		var got []string
		var line int
		if got, line, err = source.Next(); err == nil && (!slices.Equal(got, want[line-1][:len(got)]) || !blank(want[line-1][len(got):])) {
			t.Errorf("row %d: got %q, want %q", line, got, want[line-1])
		}
	}
	if err != io.EOF || rows < 150 {
		t.Errorf("got %v after %d rows", err, rows)
	}
}
