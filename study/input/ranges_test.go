package input

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func TestEveryRateStatesItsRanges(t *testing.T) {
	fields := map[string][]Field{parametersName: Parameters()}
	for _, table := range Tables() {
		fields[table.Name] = append(fields[table.Name], table.Columns...)
	}
	for name, all := range fields {
		for _, f := range all {
			sound := f.Usual.Min < f.Usual.Max && f.Bounds.holds(f.Usual.Min) && f.Bounds.holds(f.Usual.Max)
			if f.Kind == Rate && !sound {
				t.Errorf("%s.%s: the usual range is %q, within bounds of %q: take a codec of ranges.go, or bounded(lo, hi).usually(lo, hi)",
					name, f.Name, f.Usual, f.Bounds)
			}
		}
	}
}

// Most bounds are enforced by a calculation package, and only quoted by the column.
func TestRatesBeyondTheirBoundsAreRefused(t *testing.T) {
	t.Parallel()
	mixed, _ := everyTable(t)
	folder := saved(t, "book", mixed)
	files := editedFrom(t, folder)
	refused := func(name string, rows [][]string, row, column int, f Field) {
		const margin = 0.001
		kept := rows[row][column]
		for _, x := range []float64{f.Bounds.Min - margin, f.Bounds.Max + margin} {
			rows[row][column] = fmt.Sprint(x)
			var text bytes.Buffer
			check(csv.NewWriter(&text).WriteAll(rows))
			changed := maps.Clone(files)
			changed[name+".csv"] = &fstest.MapFile{Data: text.Bytes()}
			if _, err := ReadFS(t.Context(), changed); err == nil {
				t.Errorf("%s.%s takes %v, beyond its bounds of %v", name, f.Name, x, f.Bounds)
			}
		}
		rows[row][column] = kept
	}
	for _, table := range Tables() {
		data, err := os.ReadFile(folder + "/" + table.Name + ".csv")
		if err != nil {
			continue // the book has no such table
		}
		rows := must(csv.NewReader(bytes.NewReader(bytes.TrimPrefix(data, []byte("\ufeff")))).ReadAll())
		for _, f := range table.Columns {
			if column := slices.Index(rows[0], f.Name); f.Kind == Rate && column >= 0 && len(rows) > 1 {
				refused(table.Name, rows, 1, column, f)
			}
		}
		for _, f := range Parameters() {
			row := slices.IndexFunc(rows, func(r []string) bool { return r[0] == f.Name })
			if table.Name == parametersName && f.Kind == Rate && row >= 0 {
				refused(table.Name, rows, row, 1, f)
			}
		}
	}
}

func TestUnusualRatesGetOneWarningAColumn(t *testing.T) {
	b := load(t, edited(t, edit{"bonds", "", "8,1,0.2,5,0,1,1.7\n9,1,0.21,5,0,1,1.7\n"}))
	const want = "bonds.csv, row 7, coupon: got 20%, outside the usual -1% to 15%: if 0.2% is meant, write it with its sign (2 rows in all)"
	if got := strings.Join(b.Warnings, "\n"); got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}
