package input

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
)

// Annex 1.1 to article A331-22 of the Code des assurances: of 10,000 who enter at 40, 8,201 are left after 10 years.
func TestContinuanceTableAsLegislated(t *testing.T) {
	b := load(t, edited(t, edit{"continuance", "", string(external(t, "maintien_invalidite_A331-22.csv"))},
		edit{"disability", "", "id,entry_age,term,annuity\nD,22,38,0.1\n"}))
	rows := b.ALM.Continuance
	if len(rows) != 60 || rows[40].EntryAge != 40 || rows[40].Remaining[10] != 8201 || len(rows[59].Remaining) != 2 ||
		len(rows[30].Remaining) != 41 || !slices.Equal(rows[18].Remaining, rows[30].Remaining) || len(b.Warnings) > 0 {
		t.Errorf("got %v and %q", rows, b.Warnings)
	}
	saveAndLoad(t, b)
}

func TestContinuanceLayouts(t *testing.T) {
	want := []alm.Continuance{
		{EntryAge: 0, Remaining: []float64{100, 90, 80}},
		{EntryAge: 1, Remaining: []float64{100, 90, 80}},
		{EntryAge: 2, Remaining: []float64{100, 70}},
	}
	for _, text := range []string{
		"entry_age,y0,y1,y2 / 0-1,100,90,80 / 2,100,70,",
		"Age;0;1;2 / 1 an ou moins;100;90;80 / 2;100;70;",
		"Loi de maintien / Âge à l'entrée;0 an;1 an;2 ans / < 2;100;90;80 / 2 ans;100;70 / Source : BCAC",
		",Année 0,Année 1,Année 2, / ≤ 1,100,90,80, / 2,100,70,,",
	} {
		b := load(t, edited(t, edit{"continuance", "", lines(text)}))
		if got := b.ALM.Continuance; fmt.Sprint(got) != fmt.Sprint(want) || len(b.Warnings) > 0 {
			t.Errorf("%s: got %v and %q", text, got, b.Warnings)
		}
	}
}

func TestContinuanceInDoubt(t *testing.T) {
	var months, full strings.Builder
	for k := range 37 {
		fmt.Fprint(&months, ";", k)
		fmt.Fprint(&full, ";", 100-k)
	}
	for text, want := range map[string]string{
		"Age;0;1 / 30 ou moins;100;110":                       "continuance.csv, row 2, y1: the number still disabled rises",
		"Age;0;1 / 30 ou moins;100;90 / 30;100;90":            "row 3, entry_age: two rows are for entry age 30",
		"Age;0;1;2 / 30;100;;80":                              "row 2, y1: no value",
		"Age;0;1 / 30,50;100;90":                              `row 2, entry_age: got "30,50"`,
		";Mois; / Age;0;1 / 30;100;40":                        "row 1: the table counts in months",
		"Age;0 mois;1 mois / 30;100;40":                       "row 1: the table counts in months",
		fmt.Sprintf("Age%s / 64%s / 65%[2]s", &months, &full): "as if in months",
	} {
		b, err := ReadFS(t.Context(), edited(t, edit{"continuance", "", lines(text)}))
		if got := fmt.Sprint(err, b.Warnings); strings.Count(got, want) != 1 {
			t.Errorf("%s: got %s, want once %s", text, got, want)
		}
	}
}
