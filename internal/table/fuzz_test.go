package table

import (
	"bytes"
	"errors"
	"maps"
	"math"
	"slices"
	"testing"
)

func FuzzCSV(f *testing.F) {
	for _, seed := range []string{
		"name,pm,last_rate\na,1234.5,0.025\n", "sep=;\r\nTitle\r\nNAME;PM;Last rate\r\n\"a;\"\"b\";1 234,5 €;(2,5 %)\r\n",
		"\xff\xfep\x00m\x00\n\x001\x00", "pm\tname\r1,234\t\xe9\r1e-3\t#N/A",
		"NUMLINES,1\r!,name,pm\r*,14/07/1960,66 bp\n##END##\x1a", "name;5Y;6M\n1Y;-;3,000\n",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(readsSafely)
}

// FuzzSheet packs its XML, since hardly any change to a zip file gets past its checksums.
func FuzzSheet(f *testing.F) {
	f.Add(headerXML+`<row r="3"><c r="A3" t="s"><v>0</v></c><c><f>1</f><v>1.5</v></c></row><mergeCell ref="A3:B4"/>`, `<si><r><t>_x0041_</t></r></si>`)
	f.Fuzz(func(t *testing.T, rows, shared string) { readsSafely(t, packed(rows, shared, "")) })
}

// FuzzWorkbook replaces one part of a workbook: its links, its list of sheets, its styles, its texts or its sheet.
func FuzzWorkbook(f *testing.F) {
	const rows = `<row><c t="s"><v>0</v></c><c s="1"><v>22111</v></c><c s="2"><f>1</f><v>0.5</v></c></row>`
	parts := partsOf(headerXML+rows, `<si><t>a</t></si>`, `<workbookPr date1904="1"/><calcPr calcCompleted="0"/>`)
	names := slices.Sorted(maps.Keys(parts))
	for i, name := range names {
		f.Add(uint8(i), parts[name])
	}
	f.Add(uint8(0), "\xff\xfe<\x00a\x00/\x00>\x00")
	f.Fuzz(func(t *testing.T, part uint8, text string) {
		changed := maps.Clone(parts)
		changed[names[int(part)%len(names)]] = text
		readsSafely(t, zipped(changed))
	})
}

// readsSafely checks that faults are placed, that lines rise, and that a number is finite
// and reads the same once written.
func readsSafely(t *testing.T, data []byte) {
	placed := func(err error) {
		if e, ok := errors.AsType[*Error](err); err != nil && (!ok || e.File == "" || e.Problem == "") {
			t.Fatalf("got %#v, want an error with its place", err)
		}
	}
	source, err := File("t", bytes.NewReader(data), "", testColumns)
	var rows *Table
	if err == nil {
		rows, err = Open(source, testColumns)
	}
	if placed(err); err != nil {
		return
	}
	for line := rows.HeaderLine; rows.Next(); line = rows.Line() {
		if placed(rows.Check()); rows.Line() <= line {
			t.Fatalf("row %d follows row %d", rows.Line(), line)
		}
		for k := range testColumns {
			c := rows.Cell(k)
			c.Whole()
			c.Flag()
			c.WholeYears()
			if date, err := c.Date(); err == nil {
				if again, err := Literal(Date(date)).Date(); again != date {
					t.Fatalf("%q reads as %v, then as %v, %v", c.Text(), date, again, err)
				}
			}
			for _, read := range []func(Cell) (float64, error){Cell.Amount, Cell.Rate} {
				x, err := read(c)
				if again, _ := read(Literal(Number(x))); err == nil && (again != x || math.IsInf(x, 0)) {
					t.Fatalf("%q reads as %v, then as %v", c.Text(), x, again)
				}
			}
		}
	}
	placed(rows.Err())
	rows.Doubts()

	source, _ = File("t", bytes.NewReader(data), "", testColumns)
	if rows, err = Open(Matrix{"name", "pm", "last_rate"}.Unfold(source), testColumns); err == nil {
		for rows.Next() {
			placed(rows.Check())
		}
		err = rows.Err()
	}
	placed(err)
}
