package sample

import (
	"math"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
)

func TestAnySizeIsSoundAndHasTheSameTotals(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {2, 3}, {37, 11}, {Points, Bonds}, {20000, 5000}} {
		b, err := Savings(size[0], size[1])
		if err == nil {
			err = b.ALM.Validate()
		}
		if err != nil {
			t.Fatalf("%v: %v", size, err)
		}
		f := b.ALM.Funds[0]
		points, bonds, euro := map[alm.ModelPoint]bool{}, map[alm.Bond]bool{}, 0.0
		for _, p := range f.Savings {
			p.ID = ""
			points[p], euro = true, euro+p.Euro
		}
		for _, b := range f.Bonds {
			b.ID = ""
			bonds[b] = true
		}
		if len(points) != size[0] || len(bonds) != size[1] {
			t.Errorf("%v: got %d different points and %d different bonds", size, len(points), len(bonds))
		}
		if math.Abs(euro/euroReserves-1) > 1e-7 || math.Abs(f.BookValue()/bookAssets-1) > 1e-7 {
			t.Errorf("%v: got reserves of %v and assets of %v", size, euro, f.BookValue())
		}
	}
	if _, err := Savings(0, 1); err == nil {
		t.Error("no error for a book with no model point")
	}
}

// EIOPA published both alphas, and 2.216% at one year with VA, for 31 December 2025.
func TestCurveIsEIOPAs(t *testing.T) {
	recipe := euroCurve()
	recipe.Shocks = curve.CurrentShocks()
	set, err := recipe.Build()
	if err != nil {
		t.Fatal(err)
	}
	if rate := curve.Spot(set.BasicVA, 1); math.Abs(set.Alpha-0.073632) > 5e-7 || math.Abs(set.AlphaVA-0.0873) > 5e-7 || math.Abs(rate-0.02216) > 5e-6 {
		t.Errorf("got alphas of %v and %v, and %v at one year", set.Alpha, set.AlphaVA, rate)
	}
}
