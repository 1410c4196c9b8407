package table

import "testing"

func TestTenorsAreYears(t *testing.T) {
	for text, want := range map[string]float64{
		"5": 5, "0.25": 0.25, "5Y": 5, "5y": 5, "5Yr": 5, "10 years": 10, "5\u00a0ans": 5, "1,5Y": 1.5,
		"6M": 0.5, "18 mois": 1.5, "3Mo": 0.25,
	} {
		if got, err := Literal(text).Years(); err != nil || got != want {
			t.Errorf("%q: got %v and %v, want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"Y", "5X", "5%", "5 €", "Y5", "-5Y", "5YY", "1.2.3Y"} {
		if got, err := Literal(text).Years(); err == nil {
			t.Errorf("%q reads as %v", text, got)
		}
	}
}

func TestWholeNumbersForgiveRoundingAlone(t *testing.T) {
	for text, want := range map[string]int{"24M": 2, "9.999999999999998": 10, "10.000000000000002": 10, "1e-16": 0} {
		if got, err := Literal(text).WholeYears(); err != nil || got != want {
			t.Errorf("%q: got %v and %v, want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"6M", "9.9999", "10.000001", "1e10"} {
		if got, err := Literal(text).WholeYears(); err == nil {
			t.Errorf("%q reads as %v", text, got)
		}
	}
}
