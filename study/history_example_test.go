package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// These examples run on the certainty equivalent, to be quick. Take study.Settings{} for real figures.

// The months are made up here; input.ReadCurve reads real ones. Bonds stay at market value,
// so a smoothed curve need not steady the ratio.
func ExampleCurveHistory() {
	book := sample.Carrot()
	var months []study.Month
	for i, shift := range []float64{0, 0.002, -0.001, 0.003, 0.001, 0.004, 0.002} {
		m := study.Month{Name: fmt.Sprint("month ", i+1), Curve: book.Curve}
		m.Curve.Shift = shift
		months = append(months, m)
	}
	h, err := study.CurveHistory(context.Background(), book, study.Settings{CertaintyEquivalent: true}, months, 3)
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range h.Series {
		fmt.Printf("window of %d: monthly swings of %.0f points\n", s.Window, 100*s.Volatility.Value)
	}
	// Output:
	// window of 1: monthly swings of 55 points
	// window of 3: monthly swings of 65 points
}
