package input

import (
	"strings"
	"testing"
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

func TestUnusualRatesGetOneWarningAColumn(t *testing.T) {
	b := load(t, edited(t, edit{"bonds", "", "8,1,0.2,5,0,1,1.7\n9,1,0.21,5,0,1,1.7\n"}))
	const want = "bonds.csv, row 7, coupon: got 20%, outside the usual -1% to 15%: if 0.2% is meant, write it with its sign (2 rows in all)"
	if got := strings.Join(b.Warnings, "\n"); got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}
