package table

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"github.com/solvency/solvency/internal/reference"
)

func TestOrdinaryFormsOfNumbers(t *testing.T) {
	for text, want := range map[string]float64{
		"-": 0, "–": 0, "-   €": 0, "€ -": 0, "1\u2007234,5": 1234.5, "\u200e12": 12, "-  1 234,5 €": -1234.5,
	} {
		if got, err := Literal(text).Amount(); err != nil || got != want {
			t.Errorf("%q: got %v and %v, want %v", text, got, err, want)
		}
	}
	for text, want := range map[string]float64{"66 bp": 0.0066, "66.125BPS": 0.0066125, "-5 pb": -0.0005, "- %": 0} {
		if got, err := Literal(text).Rate(); err != nil || got != want {
			t.Errorf("%q: got %v and %v, want %v", text, got, err, want)
		}
	}
	if x, err := Literal("66 bp").Amount(); err == nil {
		t.Errorf("basis points are an amount of %v", x)
	}
}

func TestErrorsLeadToTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"name;pm;last_rate\nA;11\xca363,91;0\n":                        "such as Mac Roman",
		"name;pm;last_rate\nA;11Â\u00a0363,91;0\n":                     "another encoding",
		"\"name,pm,last_rate\"\n\"A,1,0\"\n":                           "row 1: the names of the columns are all in one cell: take off the quotes",
		"name pm last_rate\nA 1 0\n":                                   "not by spaces",
		"\"name\",\"pm\",\"last_rate\"\n\"1\",\"A\",1,0\n":             "R's row names",
		"name,pm,last_rate\nx,A,1,0\ny,B,1,0\n":                        "row.names = FALSE",
		"NUMLINES,2\n!,name,pm,last_rate\n*,A,1,0\n":                   "row 1: NUMLINES is 2, but 1 rows start with *",
		"last_rate,pm\n0,5\nname,pm,last_rate\nA,1,0\n":                "between two headers",
		"name,pm,last_rate\n#N/A Field Not Applicable,1,0\n":           "a formula that failed",
		"name,pm,last_rate\n#BEZUG!,1,0\n":                             "a formula that failed",
		"name,pm,last_rate\n1,5,0,\n2,6,0,\n":                          "",
		"name,pm,last_rate\n#12,5,0\nErrard,6,0\n\"a\rb\",1,0\r\n\x1a": "",
	} {
		if _, err := readAll(strings.NewReader(text)); (err == nil) != (want == "") || !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestTheWholeFileSettlesALoneMark(t *testing.T) {
	const header = "name;pm;last_rate\n"
	filler := strings.Repeat("x;1;0\n", 3*lookahead)
	for _, c := range []struct{ first, last, want string }{
		{"3,000", "1,234,567", "A 3000 0;"},
		{"3,000", "0,5", "A 3 0;"},
		{"3.000", "1.234,5", "A 3000 0;"},
		{"3.000", "0.5", "A 3 0;"},
		{"3,000", "0.5", "decimals or thousands"},
	} {
		got, err := readAll(strings.NewReader(header + "A;" + c.first + ";0\n" + filler + "Z;" + c.last + ";0\n"))
		if !strings.Contains(fmt.Sprint(got, err), c.want) {
			t.Errorf("%s, then %s: got %.20q and %v, want %s", c.first, c.last, got, err, c.want)
		}
	}
	_, err := readAll(strings.NewReader(header + "A;3,000;0,5\n" + filler + "Z;1,234,567;0\n"))
	if !strings.Contains(fmt.Sprint(err), `row 2: got "3,000"`) {
		t.Errorf("got %v for a file of two notations", err)
	}
}

func TestLineEndsMayBeMixed(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		ends := rapid.SampledFrom([]string{"\n", "\r", "\r\n"})
		names := rapid.SampledFrom([][2]string{{"a", "a"}, {`"b,""c"`, `b,"c`}, {"\"d\re\"", "d\re"}, {` "f"`, "f"}})
		text, want := `A "title`+ends.Draw(t, "end")+"name,pm,last_rate", ""
		text = strings.Repeat("\n", rapid.IntRange(4050, 4100).Draw(t, "blank lines")) + text // across the parser's buffer
		for i := range rapid.IntRange(1, 8).Draw(t, "rows") {
			name := names.Draw(t, "name")
			text += fmt.Sprintf("%s%s,%d,0", ends.Draw(t, "end"), name[0], i)
			want += fmt.Sprintf("%s %d 0;", name[1], i)
		}
		if got, err := readAll(iotest.HalfReader(strings.NewReader(text))); got != want || err != nil {
			t.Fatalf("got %q and %v, want %q", got, err, want)
		}
	})
}

func TestDatesAsTheyAreTyped(t *testing.T) {
	for _, text := range []string{"14/07/1960", "14/7/1960", "14-07-1960", "14.07.1960", "1960-07-14", "1960/07/14", "19600714",
		"1960-07-14 00:00:00", "1960-07-14T00:00:00.000Z", "14/07/1960 00:00"} {
		if got, err := Literal(text).Date(); err != nil || got != time.Date(1960, time.July, 14, 0, 0, 0, 0, time.UTC) {
			t.Errorf("%q: got %v and %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"14/07/60": "a year of four digits", "60-07-14": "a year of four digits", "14/07/0060": "a year of four digits",
		"07/14/1960": "a date of the calendar", "29/02/1900": "a date of the calendar", "2025-04-31": "a date of the calendar",
		"22111": "such as 14/07/1960", "1960": "such as 14/07/1960", "": "such as 14/07/1960",
	} {
		if _, err := Literal(text).Date(); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
	if !Literal("31/02/26").IsDate() || Literal("7.25").IsDate() {
		t.Error("the form of a date is not told from that of a number")
	}
}

// cellsOf returns the cells of the column pm, on the first sheet of a workbook.
func cellsOf(t rapid.TB, data *bytes.Buffer) (cells []Cell) {
	source, err := File("t", data, "", testColumns)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := Open(source, testColumns)
	if err != nil {
		t.Fatal(err)
	}
	for rows.Next() {
		cells = append(cells, rows.Cell(1))
	}
	return cells
}

// Microsoft's note on the two date systems gives 5 July 2011 as day 40729 of 1900, and day 39267 of 1904.
func TestDatesOfAWorkbook(t *testing.T) {
	for serial, since1904 := range map[float64]bool{40729: false, 40729.75: false, 39267: true} {
		cells := cellsOf(t, workbookOf(t, func(f *excelize.File) {
			f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &since1904})
			f.SetCellStr("Sheet1", "A1", "pm")
			for i, style := range []excelize.Style{{NumFmt: 14}, {CustomNumFmt: new(`[$-40C]d\ mmmm\ yyyy;@`)}, {CustomNumFmt: new(`#,##0\ "days";[Red]-0`)}} {
				id, _ := f.NewStyle(&style)
				cell := fmt.Sprint("A", i+2)
				f.SetCellFloat("Sheet1", cell, serial, -1, 64)
				f.SetCellStyle("Sheet1", cell, cell, id)
			}
			f.SetCellBool("Sheet1", "A5", true)
		}))
		for _, c := range cells[:2] {
			date, err := c.Date()
			if _, asNumber := c.Amount(); err != nil || Date(date) != "2011-07-05" || asNumber == nil {
				t.Errorf("%v: got %v and %v, and as a number %v", serial, date, err, asNumber)
			}
		}
		if x, err := cells[2].Amount(); x != serial || err != nil || cells[2].IsDate() {
			t.Errorf("got %v and %v, want the number %v", x, err, serial)
		}
		flag, _ := cells[3].Flag()
		if _, err := cells[3].Amount(); err == nil || !flag {
			t.Errorf("TRUE is the flag %v, and as an amount gives %v", flag, err)
		}
	}
}

func TestDatesReadBack(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		want := time.Date(1890, 1, rapid.IntRange(1, 80_000).Draw(t, "day"), 0, 0, 0, 0, time.UTC)
		var data bytes.Buffer
		page := Page{Name: "s", Header: []string{"pm"}, Formats: []Format{{}}, Rows: slices.Values([][]string{{Date(want)}})}
		if err := WriteWorkbook(&data, []Page{page}); err != nil {
			t.Fatal(err)
		}
		for _, c := range []Cell{Literal(Date(want)), Literal(want.Format("02/01/2006")), cellsOf(t, &data)[0]} {
			if got, err := c.Date(); got != want || err != nil {
				t.Fatalf("got %v and %v, want %v", got, err, want)
			}
		}
	})
}

func TestOnlyAMergedValueIsAFault(t *testing.T) {
	const row = `<c><v>1</v></c><c><v>2</v></c><c><v>0</v></c>`
	for merged, faulty := range map[string]bool{"B2:C2": true, "A2:A3": true, "A3:C3": false, "C4:D4": false, "A9:C12": false} {
		_, err := readAll(bytes.NewReader(packed(headerXML+`<row>`+row+`</row><row r="4">`+row+`</row><mergeCell ref="`+merged+`"/>`, "", "")))
		if (err != nil) != faulty {
			t.Errorf("%s: got %v", merged, err)
		}
	}
}
