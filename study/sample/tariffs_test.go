package sample

import (
	"math"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/study"
)

func TestPoliciesAreSoundAndRepeatableAtAnySize(t *testing.T) {
	for _, n := range []int{1, 2, 39, 3000} {
		b, err := Policies(n)
		if err == nil {
			err = b.Validate()
		}
		if err != nil {
			t.Fatalf("%d: %v", n, err)
		}
		again, _ := Policies(n)
		if path, differ := deep.Diff(b, again); differ {
			t.Errorf("%d: two calls differ at %s", n, path)
		}
		f, rates, euro := b.ALM.Funds[0], map[alm.Account]bool{}, 0.0
		for _, p := range f.Savings {
			euro += p.Euro
			p.Euro, p.Units, p.ContractCost = 0, 0, 0
			rates[p.Account] = true
		}
		if len(f.Savings) != n || n == 3000 && len(rates) != 40 || math.Abs(f.BookValue()/euro-bookAssets/euroReserves) > 1e-4 {
			t.Errorf("%d: got %d policies on %d tariffs, and assets of %v for %v", n, len(f.Savings), len(rates), f.BookValue(), euro)
		}
	}
	for _, n := range []int{0, maxLines + 1} {
		if _, err := Policies(n); err == nil {
			t.Errorf("%d policies: got no error", n)
		}
	}
}

// The two books are draws from the same generations, so their ratios are of one size: within a tenth.
func TestPoliciesCloseNearTheSavingsSample(t *testing.T) {
	points, _ := Savings(Points, Bonds)
	single, _ := Policies(5000)
	var closings []*study.Closing
	for _, b := range []study.Book{points, single} {
		c, err := study.Close(t.Context(), b, study.Settings{Sampling: esg.Sampling{Scenarios: 128}})
		if err != nil {
			t.Fatal(err)
		}
		closings = append(closings, c)
	}
	want, got := closings[0], closings[1]
	t.Log(got.Ratio, want.Ratio, got.Classes, got.Warnings)
	if math.Abs(got.Ratio.Value/want.Ratio.Value-1) > 0.1 || len(got.Warnings) > len(want.Warnings) {
		t.Errorf("got a ratio of %v against %v, and the warnings %q", got.Ratio, want.Ratio, got.Warnings)
	}
}
