package table

import (
	"bytes"
	"errors"
	"math"
	"testing"
)

func FuzzCSV(f *testing.F) {
	for _, seed := range []string{
		"name,pm,last_rate\na,1234.5,0.025\n", "sep=;\r\nTitle\r\nNAME;PM;Last rate\r\n\"a;\"\"b\";1 234,5 €;(2,5 %)\r\n",
		"\xff\xfep\x00m\x00\n\x001\x00", "pm\tname\r1,234\t\xe9\r1e-3\t#N/A",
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
			for _, read := range []func(Cell) (float64, error){Cell.Amount, Cell.Rate} {
				x, err := read(c)
				if again, _ := read(Literal(Number(x))); err == nil && (again != x || math.IsInf(x, 0)) {
					t.Fatalf("%q reads as %v, then as %v", c.Text(), x, again)
				}
			}
		}
	}
	placed(rows.Err())
}
