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

// French life insurers mostly publish ratios of 150% to 300%. Articles 137 and 138 put
// mortality on the death covers and longevity on the annuities.
func TestClosingOfMixed(t *testing.T) {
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
	v, err := study.Value(t.Context(), b, study.Settings{CertaintyEquivalent: true})
	if err != nil {
		t.Fatal(err)
	}
	borne := make([]string, len(v.ModelPoints))
	for _, s := range c.SolvencyII.Shocks {
		if s.Name == "mortality" || s.Name == "longevity" {
			for _, g := range s.Policies[0].Groups {
				borne[g] += s.Name
			}
		}
	}
	for g, p := range v.ModelPoints {
		want, ok := map[string]string{"annuities": "longevity", "term_death": "mortality", "funeral": "mortality", "disability": ""}[p.Product]
		if ok && borne[g] != want {
			t.Errorf("%s bears %q, want %q", p.ID, borne[g], want)
		}
	}
}
