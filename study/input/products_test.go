package input

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func mixed(t *testing.T) study.Book {
	t.Helper()
	b, err := sample.Mixed(150, 10)
	if err != nil {
		t.Fatal(err)
	}
	b.ALM.Funds[0].Savings = b.ALM.Funds[0].Savings[:6]
	return b
}

func saveAndLoad(t *testing.T, b study.Book) study.Book {
	t.Helper()
	folder := t.TempDir()
	if err := Write(folder, b); err != nil {
		t.Fatal(err)
	}
	got, err := Read(t.Context(), folder)
	if err != nil {
		t.Fatal(err)
	}
	return got
}

func bestEstimate(t *testing.T, b study.Book) float64 {
	t.Helper()
	v, err := study.Value(t.Context(), b, study.Settings{CertaintyEquivalent: true})
	if err != nil {
		t.Fatal(err)
	}
	return v.BestEstimate.Value
}

func TestEveryProductSurvivesWriting(t *testing.T) {
	for name, change := range map[string]func(b *alm.Book, general, canton *alm.Fund){
		"the sample": func(*alm.Book, *alm.Fund, *alm.Fund) {},
		"no savings": func(b *alm.Book, general, _ *alm.Fund) { general.Savings, b.Lapses = nil, nil },
		"rare columns": func(b *alm.Book, general, canton *alm.Fund) {
			p, c := &canton.Retirement[1], &general.Funeral[0]
			p.Glide, p.Annuity.Spouse.Table, p.Region = alm.GlidePath{Beyond2: 1.0 / 3, Last: 1}, "annuity pricing", risk.Japan
			c.OtherCosts, c.Ceded, c.Reinsurer = 5, 0.5, risk.Security{Supervised: risk.SupervisedInsurer, SolvencyRatio: 1.8, Collateral: 3, Currency: "CHF"}
			general.Annuities[0].Revisable = true
			b.Continuance = append(b.Continuance, alm.Continuance{EntryAge: 60, Remaining: []float64{100.125, 0, 0}})
		},
		"tables of its own": func(b *alm.Book, _, _ *alm.Fund) {
			b.Mortality[1].Survivors[100]++
			b.Mortality[2].Approximate = false
			b.Mortality[0].Shifts = []alm.AgeShift{{From: 16, Years: -11}, {From: 94}}
			b.Mortality = append(b.Mortality, alm.MortalityTable{Name: "population", Survivors: []float64{0, 10, 1, 0}})
		},
		"one table, by name": func(b *alm.Book, general, _ *alm.Fund) {
			b.Funds, b.Mortality = b.Funds[:1], []alm.MortalityTable{alm.TF0002()}
			general.Annuities, general.Savings[0].Table = nil, "TF00-02"
		},
		"disability alone": func(b *alm.Book, general, _ *alm.Fund) {
			general.Savings, general.Annuities, general.TermDeath, general.Funeral, general.PPB = nil, nil, nil, nil, nil
			b.Funds, b.Mortality, b.Lapses = b.Funds[:1], nil, nil
		},
	} {
		t.Run(name, func(t *testing.T) {
			want := mixed(t)
			change(&want.ALM, &want.ALM.Funds[0], &want.ALM.Funds[1])
			got := saveAndLoad(t, want)
			if path, differ := deep.Diff(got.ALM, want.ALM); differ || len(got.Warnings) > 0 {
				t.Errorf("the books differ at %q, with warnings %q", path, got.Warnings)
			}
		})
	}
}

func TestRolledBookIsSavedLoadedAndValued(t *testing.T) {
	runOff := savings(t, 2)
	for i := range runOff.ALM.Funds[0].Savings {
		runOff.ALM.Funds[0].Savings[i].Term = 1
	}
	unlabelled := mixed(t)
	unlabelled.ALM.Funds[0].Annuities[1].ID, unlabelled.ALM.Funds[0].Disability[0].ID, unlabelled.ALM.Funds[1].Rules.Allocation = "", "", nil
	for name, b := range map[string]study.Book{"mixed": mixed(t), "unlabelled": unlabelled, "run off": runOff} {
		t.Run(name, func(t *testing.T) {
			var loaded study.Book
			for _, equity := range []float64{0.1, -0.4, 0, 0.2, 0.05, -0.1} { // long enough for a plan to retire
				roll, err := alm.Advance(t.Context(), b.ALM, alm.Step{
					Opening: curve.Flat(0.03), Closing: curve.Flat(0.035), Inflation: 0.02, Payout: 0.5,
					Returns: []alm.IndexReturn{{Index: esg.Equity, Return: equity}, {Index: esg.Property, Return: 0.02}},
				})
				if err != nil {
					t.Fatal(err)
				}
				b.ALM = roll.Book
				loaded = saveAndLoad(t, b)
			}
			if got, want := bestEstimate(t, loaded), bestEstimate(t, b); got != want {
				t.Errorf("got a best estimate of %v, want %v", got, want)
			}
		})
	}
}

func TestEachFaultOfAProductGivesOneLine(t *testing.T) {
	const (
		annuities   = "count,age,amount,pb_rate,last_rate,table,pricing_table\n"
		disability  = "entry_age,term,annuity\n40,2,5\n"
		continuance = "entry_age,y0,y1,y2\n"
		list        = "name,sex,source,part,shifts\n"
	)
	year, wide := edit{"parameters", "", "year,2025\n"}, edit{"tg", "", "age;1959;1960\n65;100;100\n66;90;90\n67;1;1\n"}
	listed := edit{"mortality_tables", "", list + "TG,,tg.csv,,\n"}
	for want, edits := range map[string][]edit{
		`annuities.csv, row 3, age: year of birth 1955 is outside table "TG", which covers 1959 to 1960`: {year, wide, listed, {"annuities", "", annuities + "1,65,1,0,0,TG,\n1,70,1,0,0,TG,\n"}},
		"tg.csv, row 3, 1960: survivors rise from 100 at age 65 to 190 at age 66":                        {year, wide, listed, {"tg", "90;90", "90;190"}, {"annuities", "", annuities + "1,80,1,0,0,,TG\n"}},
		`funeral.csv, row 2, fund: got "PER", want one of the funds listed in funds.csv: general`:        {{"funeral", "", "age,sum_insured,premium,fund\n60,10,0,PER\n"}},
		`annuities.csv, row 2, pricing_table: no mortality table is named "TG"`:                          {{"annuities", "", annuities + "1,80,1,0,0,,TG\n"}},

		`term_death.csv, row 2, ceded: got 40, want 0 to 1`:                    {{"term_death", "", "age,sum_insured,premium,ceded\n60,10,1,40\n"}},
		`retirement.csv, row 2, glide: got "bold", want none, prudent`:         {{"retirement", "", "count,age,seniority,retirement_age,pm,tmg,pb_rate,last_rate,load_euro,annuity_share,glide\n1,50,1,64,9,0,0,0,0,0,bold\n"}},
		"continuance.csv: the file is missing":                                 {{"disability", "", disability}},
		"continuance.csv, row 2, y1: no value":                                 {{"disability", "", disability}, {"continuance", "", continuance + "40,100,,80\n"}},
		"continuance.csv, row 2, y2: the number still disabled rises":          {{"disability", "", disability}, {"continuance", "", continuance + "40,100,70,80\n"}},
		"disability.csv, row 2, entry_age: the continuance table has no row":   {{"disability", "", disability}, {"continuance", "", continuance + "41,100,90,80\n"}},
		"model_points.csv: the file is missing":                                {{"model_points", "", ""}},
		`mortality_tables.csv, row 2, source: got "TGF05", want a file`:        {{"mortality", "", ""}, {"mortality_tables", "", list + "TG,,TGF05,,\n"}},
		`mortality_tables.csv, row 2, source: got "../tg.csv", want a file`:    {{"mortality_tables", "", list + "TG,,../tg.csv,,\n"}},
		`mortality_tables.csv, row 2, part: want one of the tables of tg.csv`:  {wide, {"mortality_tables", "", list + "TG,,tg.csv,men,\n"}},
		`mortality_tables.csv, row 3, name: the book already has a table "TG"`: {wide, listed, {"mortality_tables", "", "TG,,TF00-02,,\n"}},
		`bands.csv, row 3, age: got "35 et plus", want a band that starts`:     {{"bands", "", "age,shift\n16-32,-1\n35 et plus,0\n"}, {"mortality_tables", "", list + ",,TF00-02,,bands.csv\n"}},
		`age_shifts.csv, row 2, table: the book has no table "TG"`:             {{"age_shifts", "", "table,age,shift\nTG,16,-1\n"}},
		"age_shifts.csv, row 3, age: got 16, want more than 30":                {{"age_shifts", "", "age,shift\n30,-1\n16,-2\n"}},
	} {
		if _, err := ReadFS(t.Context(), edited(t, edits...)); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v\nwant one line with %q", err, want)
		}
	}
}

func TestBookWithNoSavingsNeedsNeitherOfTheirTables(t *testing.T) {
	b, folder := mixed(t), t.TempDir()
	if err := Write(folder, b); err != nil {
		t.Fatal(err)
	}
	for _, file := range []string{"model_points.csv", "lapse.csv"} {
		if err := os.Remove(filepath.Join(folder, file)); err != nil {
			t.Fatal(err)
		}
	}
	got, err := Read(t.Context(), folder)
	if err != nil {
		t.Fatal(err)
	}
	if b.ALM.Funds[0].Savings = nil; bestEstimate(t, got) != bestEstimate(t, b) {
		t.Error("the book is not worth that of its other policies")
	}
}
