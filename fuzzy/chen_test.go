package fuzzy_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"strconv"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/fuzzy"
)

// Expected values were computed apart from this code, in rational arithmetic.
func TestChenReference(t *testing.T) {
	f, err := os.Open("testdata/chen.csv")
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	rows, err := csv.NewReader(f).ReadAll()
	if err != nil || len(rows) != 401 {
		t.Fatal(len(rows), err)
	}
	for _, row := range rows[1:] {
		var x, got [6]float64
		for i := range x {
			if x[i], err = strconv.ParseFloat(row[i+1], 64); err != nil {
				t.Fatal(err)
			}
		}
		law := fuzzy.Chen{Transferable: row[0] == "after", MedianWealth: 3e5}
		err := law.Rates(got[:1], x[3], x[2], []float64{x[0] / 100}, []float64{x[1] / 100}, x[4:5])
		if err != nil || !(math.Abs(100*got[0]-x[5]) < 1e-9) {
			t.Errorf("%v: got %v, %v", row, 100*got[0], err)
		}
	}
}

func TestChenRefusesBadInput(t *testing.T) {
	law, one := fuzzy.Chen{MedianWealth: 1}, []float64{0}
	for name, err := range map[string]error{
		"no median": fuzzy.Chen{}.Rates(one, 50, 9, one, one, one),
		"lengths":   law.Rates(one, 50, 9, nil, one, one),
		"NaN age":   law.Rates(one, math.NaN(), 9, one, one, one),
		"NaN rate":  law.Rates(one, 50, 9, one, []float64{math.NaN()}, one),
	} {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func ExampleChen() {
	var law alm.LapseLaw = fuzzy.Chen{Transferable: true, MedianWealth: 300_000}
	rate := make([]float64, 1)
	err := law.Rates(rate, 50, 12, []float64{-0.02}, []float64{0.025}, []float64{1e6})
	fmt.Printf("%.4f %v\n", rate[0], err)
	// Output: 0.1250 <nil>
}
