package sample

import (
	"math"
	"strings"
	"testing"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/study"
)

func TestFullIsSoundAndRepeatableAtAnySize(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {137, 11}, {Points, Bonds}, {100, 5000}} {
		b, err := Full(size[0], size[1])
		if err == nil {
			err = b.ALM.Validate()
		}
		if err != nil {
			t.Fatalf("%v: %v", size, err)
		}
		again, _ := Full(size[0], size[1])
		if path, differ := deep.Diff(b, again); differ {
			t.Errorf("%v: two calls differ at %s", size, path)
		}
		general, owed := b.ALM.Funds[0], 324e6
		if got := general.BookValue(); math.Abs(got/(bookAssets+addedAssets+owed)-1) > 1e-7 || len(general.Bonds) != max(size[1], 5) {
			t.Errorf("%v: the general fund has assets of %v, and %d bonds", size, got, len(general.Bonds))
		}
	}
}

// French life insurers mostly publish Solvency II ratios of 150% to 300%. Hedges that are priced
// as the scenarios price them draw no warning on their gap.
func TestFullClosesUnderEachRegimeWithNoWarningOfItsOwn(t *testing.T) {
	b, err := Full(50, Bonds)
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"sii", "sii-2027", "ics"} {
		regime, _ := study.ParseRegime(name)
		c, err := study.Close(t.Context(), b, study.Settings{Regime: regime, Sampling: esg.Sampling{Scenarios: 256}})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if r := c.Ratio.Value; r < 1.5 || r > 3 && c.SolvencyII != nil {
			t.Errorf("%s: got a ratio of %v", name, r)
		}
		for _, w := range c.Warnings {
			if !strings.Contains(w, "an approximation that is fit for no filing") && !strings.Contains(w, "mass lapse is over half") {
				t.Errorf("%s: %s", name, w)
			}
		}
	}
}
