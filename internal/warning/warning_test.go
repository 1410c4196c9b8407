package warning

import (
	"slices"
	"testing"
)

func TestAWarningComesOnceWhateverItsFigures(t *testing.T) {
	first := []string{"30% is paid at the horizon of 12 years", `the lever "loading +0.1%" is idle`, "year 1: a leak of 1.5"}
	got := Merge(first, "year 2: ", []string{
		"27.5% is paid at the horizon of 12 years", "a leak of -2.25e+06",
		`the lever "loading +0.2%" is idle`, "row 4 has 1.5 contracts", "row 4 has 1.5 contracts", "row 5 has 1.5 contracts",
	})
	want := append(first, `year 2: the lever "loading +0.2%" is idle`, "year 2: row 4 has 1.5 contracts", "year 2: row 5 has 1.5 contracts")
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
