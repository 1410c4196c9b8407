package esg

import "testing"

func TestSurvivalStaysAtZeroOnceNoIssuerIsLeft(t *testing.T) {
	f := forwards{prices: make([]Lanes, 4), today: []float64{1, 0.5, 0, 0}}
	var known Lanes
	for j := range known {
		known[j] = 1
	}
	f.load([]Lanes{known}, nil)
	after := make([]Lanes, 2)
	if f.roll(after, 1); after[0] != known || after[1] != (Lanes{}) {
		t.Errorf("after a year: got %v and %v, want 1 and 0", after[0][0], after[1][0])
	}
	if f.roll(after, 2); after[0] != (Lanes{}) || after[1] != (Lanes{}) {
		t.Errorf("after two: got %v and %v, want 0 and 0", after[0][0], after[1][0])
	}
}
