package scr

import (
	"math"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/internal/reference"
)

// From the rows of a published balance sheet that are no totals, all the others follow.
func TestPublishedBalanceSheet(t *testing.T) {
	published := reference.CSV(t, "testdata/sfcr_balance_sheet.csv")
	rows := make(map[int]float64)
	for _, row := range published {
		code, err := strconv.Atoi(row.Text("row")[1:])
		if err != nil {
			t.Fatal(err)
		}
		rows[code] = row.Float("value")
	}
	for _, r := range balanceLayout {
		delete(rows, r.total)
	}
	delete(rows, excessRow)
	sheet := balanceTemplate(rows)
	if len(sheet.Cells) != len(published) {
		t.Errorf("%d rows, want %d", len(sheet.Cells), len(published))
	}
	for _, row := range published {
		if got, ok := sheet.Value(row.Text("row"), "C0010"); !ok || math.Abs(got-row.Float("value")) > 2 {
			t.Errorf("%s = %v, want %s", row.Text("row"), got, row.Text("value"))
		}
	}
}

// plainVariance is Art. 201 as written: a sum over all ordered pairs.
func plainVariance(loss, p []float64) []float64 {
	shares := make([]float64, len(p))
	for i := range p {
		for k := range p {
			if p[i]+p[k] > 0 {
				shares[i] += p[i] * (1 - p[i]) * p[k] * (1 - p[k]) / (1.25*(p[i]+p[k]) - p[i]*p[k]) * loss[i] * loss[k]
			}
		}
		shares[i] += 1.5 * p[i] * (1 - p[i]) / (2.5 - p[i]) * loss[i] * loss[i]
	}
	return shares
}

func TestVarianceIsTheDoubleSum(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		var loss, p []float64
		for range rapid.IntRange(1, 40).Draw(t, "names") {
			loss = append(loss, math.Pow(10, rapid.Float64Range(-2, 9).Draw(t, "log loss")))
			p = append(p, 0.042*float64(min(1, rapid.IntRange(0, 5).Draw(t, "risky")))*math.Pow(10, rapid.Float64Range(-9, 0).Draw(t, "log p")))
		}
		got := varianceShares(loss, p, 0.25)
		for i, want := range plainVariance(loss, p) {
			if !(math.Abs(got[i]-want) <= 1e-13*want) {
				t.Fatalf("name %d: %v, want %v", i, got[i], want)
			}
		}
	})
}

// BenchmarkVariance sets the linear form against the double sum, on 10,000 names whose
// probabilities all differ.
func BenchmarkVariance(b *testing.B) {
	loss, p := make([]float64, 10_000), make([]float64, 10_000)
	for i := range p {
		loss[i], p[i] = 1, 0.00002+0.042*float64(i)/float64(len(p))
	}
	b.Run("linear", func(b *testing.B) {
		for b.Loop() {
			varianceShares(loss, p, 0.25)
		}
	})
	b.Run("double_sum", func(b *testing.B) {
		for b.Loop() {
			plainVariance(loss, p)
		}
	})
}
