package alm_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
)

func annuityFactor(rates []float64, interest float64) (a float64) {
	for _, q := range slices.Backward(rates) {
		a = (1 - q) * (1 + a) / (1 + interest)
	}
	return a
}

// Expected values were computed apart from this code: on the regulatory table, and from the Makeham parameters.
func TestEmbeddedTables(t *testing.T) {
	for name, want := range map[string][3]float64{
		"":        {0.00697160, 20.923511, 16.498181},
		"TH00-02": {0.01718373, 16.231172, 13.238452}, "TF00-02": {0.00713339, 20.675655, 16.318079},
		"TD88-90": {0.02170037, 14.700970, 12.152244}, "TV88-90": {0.00878285, 19.049879, 15.255043},
		"TGH05": {0.00362508, 25.605869, 19.383323}, "TGF05": {0.00255641, 29.198962, 21.471985},
	} {
		table := alm.TF0002()
		if name != "" {
			table, _ = alm.Makeham(name)
		}
		rates, err := table.DeathRates(1965, 65)
		if err != nil {
			t.Fatal(err)
		}
		near(t, name+" q(65)", rates[0], want[0], 1e-8)
		near(t, name+" a(65, 0)", annuityFactor(rates, 0), want[1], 1e-6)
		near(t, name+" a(65, 2%)", annuityFactor(rates, 0.02), want[2], 1e-6)
	}
	if _, err := alm.Makeham("TPRV93"); err == nil {
		t.Error("an unknown table was approximated")
	}
}

func TestAgeShiftsFollowTheAttainedAge(t *testing.T) {
	table := alm.TF0002()
	plain, _ := table.DeathRates(0, 0)
	table.Shifts = []alm.AgeShift{{From: 16, Years: -11}, {From: 33, Years: -10}, {From: 94, Years: 0}}
	rates, err := table.DeathRates(0, 32)
	if err != nil || rates[0] != plain[21] || rates[1] != plain[23] || rates[62] != plain[94] {
		t.Errorf("got %v, error %v", rates, err)
	}
}

func TestTablesAreChosenBySexAndBirth(t *testing.T) {
	women, _ := alm.Makeham("TGF05")
	men, _ := alm.Makeham("TGH05")
	women.Name, women.Sex, men.Name, men.Sex = "annuitants", alm.Female, "annuitants", alm.Male
	book, f := unshared(2030, women, men)
	f.Annuities = []alm.Annuity{{Life: alm.Life{Age: 65, Sex: alm.Male}, Amount: 1}, {Life: alm.Life{Age: 65, Sex: alm.Female}, Amount: 1}}
	v := run(t, newModel(t, book, curve.Flat(0.02), forward()), risk.Shock{})
	near(t, "man", v.Groups[0].BestEstimate.Value, 19.383323, 1e-6)
	near(t, "woman", v.Groups[1].BestEstimate.Value, 21.471985, 1e-6)
	if got := strings.Join(v.Warnings, "\n"); strings.Count(got, `table "annuitants", an approximation`) != 1 {
		t.Errorf("warnings: %q", got)
	}

	for want, change := range map[string]func(){
		"Annuities[0].Table: mortality table \"annuitants\" is by sex": func() { f.Annuities[0].Sex = "" },
		"Annuities[0].Age: year of birth 1890 is outside table":        func() { book.Year, f.Annuities[0].Age = 2000, 110 },
		"needs its year":            func() { book.Year = 0 },
		"Annuities[0].Spouse.Age":   func() { f.Annuities[0].Reversion = 0.6 },
		"Annuities[0].PricingTable": func() { f.Annuities[0].PricingTable = "TGF05" },
		"Retirement[0].RetirementAge": func() {
			f.Retirement = []alm.RetirementPlan{{Life: alm.Life{Age: 65, Sex: alm.Male}, RetirementAge: 65}}
		},
		"Disability[0].EntryAge": func() { f.Disability = []alm.Disability{{EntryAge: 50, Term: 5}} },
		"Disability[0].Term: got 10, but the continuance table stops": func() {
			book.Continuance, f.Disability = continuance(), []alm.Disability{{EntryAge: 35, Term: 10}}
		},
	} {
		book, f = unshared(2030, women, men)
		f.Annuities = []alm.Annuity{{Life: alm.Life{Age: 65, Sex: alm.Male}, Amount: 1}}
		change()
		if err := book.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}
