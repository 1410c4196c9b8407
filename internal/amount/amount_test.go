package amount

import (
	"math"
	"strings"
	"testing"
)

func TestCheckShares(t *testing.T) {
	type rules struct {
		Falls    []float64
		Multiple float64
	}
	if err := CheckShares(rules{[]float64{-1, 0.25, 1}, 3}, "Multiple"); err != nil {
		t.Error(err)
	}
	if err := CheckShares(rules{[]float64{0.25, -20}, 3}, "Multiple"); err == nil || !strings.Contains(err.Error(), "Falls[1] is -20") {
		t.Errorf("error %v, want one on the percentage", err)
	}
}

func TestCheck(t *testing.T) {
	type line struct{ Value, Gain float64 }
	type book struct {
		Lines []line
		Rate  *float64
		Pegs  map[string]float64
	}
	if err := Check(book{Lines: []line{{1, -1}}}, "Gain"); err != nil {
		t.Error(err)
	}
	for want, b := range map[string]book{
		"Lines[1].Value is -1": {Lines: []line{{}, {-1, 0}}},
		"Lines[0].Gain is NaN": {Lines: []line{{0, math.NaN()}}},
		"Rate is 1e+200":       {Rate: new(1e200)},
		"Pegs[DKK] is -Inf":    {Pegs: map[string]float64{"DKK": math.Inf(-1)}},
	} {
		if err := Check(b, "Gain"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}
