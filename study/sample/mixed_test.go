package sample

import (
	"math"
	"testing"

	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/study"
)

func TestMixedIsSoundAndRepeatableAtAnySize(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {137, 11}, {5000, 1000}} {
		b, err := Mixed(size[0], size[1])
		if err == nil {
			err = b.ALM.Validate()
		}
		if err != nil {
			t.Fatalf("%v: %v", size, err)
		}
		again, _ := Mixed(size[0], size[1])
		if path, differ := deep.Diff(b, again); differ {
			t.Errorf("%v: two calls differ at %s", size, path)
		}
		if got := b.ALM.Funds[1].BookValue(); math.Abs(got/cantonAssets-1) > 1e-7 {
			t.Errorf("%v: the canton has assets of %v", size, got)
		}
	}
}

// French life insurers mostly publish ratios of 150% to 300%.
func TestMixedHasAPlausibleRatio(t *testing.T) {
	b, err := Mixed(Points, Bonds)
	if err != nil {
		t.Fatal(err)
	}
	c, err := study.Close(t.Context(), b, study.Settings{CertaintyEquivalent: true})
	if err != nil {
		t.Fatal(err)
	}
	if r := c.Ratio.Value; r < 1.5 || r > 3 || c.Recoverables.Value <= 0 {
		t.Errorf("got a ratio of %v, with recoverables of %v", r, c.Recoverables)
	}
}
