package input

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/xuri/excelize/v2"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/reference"
)

// lines turns the " / " of a test into line ends.
func lines(text string) string { return strings.ReplaceAll(text, " / ", "\n") + "\n" }

// readLives returns the whole tables of a text file, as "name sex born: survivors", and its warnings.
func readLives(text string) (tables string, warnings []string, err error) {
	var m mortalityFile
	if err := m.read("t.csv", strings.NewReader(lines(text))); err != nil {
		return "", nil, err
	}
	var all []string
	for _, t := range whole(m.tables) {
		figures := fmt.Sprintf("%.6g", t.Survivors)
		if t.Generations != nil {
			figures = fmt.Sprintf("%d %.6g", t.FirstGeneration, t.Generations)
		}
		all = append(all, joinWords(t.Name, string(t.Sex))+" "+figures)
		m.warnings = append(m.warnings, t.warnings...)
	}
	return strings.Join(all, "; "), m.warnings, nil
}

func TestLifeTablesAsPublished(t *testing.T) {
	const (
		one     = "t [1000 600 10]"
		rates   = "t [100000 60000 3000]"
		sexes   = "t F [1000 700 20]; t M [1000 600 10]"
		columns = " / 0;1000;1000 / 1;700;600 / 2;20;10"
		born    = "t 1950 [[1000 700 20] [1000 600 10]]"
	)
	for text, want := range map[string]string{
		"Age,Lx / 0,1000 / 1,600 / 2,10 / 3, / 4,0 / 5,":                                                                            one,
		"age,lx,qx / 0,1000,0.4 / 1,600,0.9833 / 2,10,1 / 3,,#DIV/0!":                                                               one,
		`age,lx,qx / 0,"1,000",0.4 / 1,600,0.9833 / 2,10,1`:                                                                         one,
		"age,lx / 0,1000 / 1,600 / 2+,10":                                                                                           one,
		"Âge (x);l(x) / 0 an;1000 / 1 an;600 / 2 ans ou plus;10":                                                                    one,
		"x;lx / Moins d'un an;1000 / 1–2;600 / 2 and over;10":                                                                       one,
		"Titre / age;Survivants / (ans);(pour mille) / 0;1000 / 1;600 / 2;10 / Source : X":                                          one,
		"Age,qx,Lx,lx,dx,ex / 0,0.4,800,1000,400,1.1 / 1,0.98333,305,600,590,0.5 / 2,1,5,10,10,0.5":                                 one,
		"France, period 1x1 /  / Year Age mx qx lx Lx / 2019 0 0.5 0.4 1000 800 / 2019 1 1.9 0.9833 600 305 / 2019 2+ 2.0 1.0 10 5": one,

		"age;qx / 0;0,4 / 1;0,95 / 2;1 / 3; / 4;-":         rates,
		"age;Quotient de mortalité / 0;40 % / 1;95 % / 2;": rates,
		"age;Hommes / 0;0,4 / 1;0,95 / 2;1":                rates,
		"age,lx / 0, / 1, / 2,1000 / 3,10":                 "t [0 0 1000 10]",

		";Femmes;Hommes / Age;Lx;Lx" + columns:          sexes,
		"Age;Femmes;Hommes / ;lx;lx" + columns:          sexes,
		"Age;Survivants; / ;F;H" + columns:              sexes,
		"Age;Femmes;Hommes" + columns:                   sexes,
		"age;lx_F;lx_H" + columns:                       sexes,
		"age;Female survivors;Male survivors" + columns: sexes,
		"age;TF 00-02;TH 00-02" + columns:               "TF 00-02 [1000 700 20]; TH 00-02 [1000 600 10]",
		"Table;A;B / age;lx;lx" + columns:               "A [1000 700 20]; B [1000 600 10]",
		"Femmes;;;Hommes; / Age;lx;;Age;lx / 0;1000;;0;1000 / 1;700;;1;600 / 2;20;;2;10 / 3;;;;":      sexes,
		";Femmes;;Hommes; / age;lx;Lx;lx;Lx / 0;1000;850;1000;800 / 1;700;360;600;305 / 2;20;10;10;5": sexes,
		"Âge x;Sexe féminin;;;Sexe masculin;; / ;Survivants S(x);Quotient de mortalité Q(x, x+1);Espérance de vie E(x);" +
			"Survivants S(x);Quotient de mortalité Q(x, x+1);Espérance de vie E(x) / " +
			"0;1000;300;1,2;1000;400;1,1 / 1;700;971;0,5;600;983;0,5 / 2;20;;0,5;10;;0,5": sexes,
		";A;;B; / ;F;H;F;H / age;lx;lx;lx;lx / 0;10;10;10;10 / 1;1;0;0;1": "A F [10 1]; A M [10 0]; B F [10 0]; B M [10 1]",

		";1950;1951" + columns:                                   born,
		"Âge \\ Génération;1950;1951" + columns:                  born,
		"age;X1950;X1951" + columns:                              born,
		"age;lx1950;lx1951" + columns:                            born,
		";1950;1951 / Age;lx;lx" + columns:                       born,
		"Génération;0;1;2 / 1950;1000;700;20 / 1951;1000;600;10": born,
	} {
		if got, warnings, err := readLives(text); got != want || len(warnings) > 0 || err != nil {
			t.Errorf("%s:\ngot %s, %q, %v\nwant %s", text, got, warnings, err, want)
		}
	}
}

func TestLifeTablesInDoubt(t *testing.T) {
	for text, want := range map[string]string{
		"age,lx / 0,1000 / 1,400 / 2, / 3,10":                  "row 4, lx: the cell is empty",
		"age,qx / 0,0.9 / 1, / 2,0.5":                          "row 3, qx: the cell is empty",
		"age,lx / 0,1000 / 1,400 / 2,":                         "ends at age 1 with 40% still alive",
		"age,1950,1951 / 0,1000,1000 / 1,400,800 / 2,10,":      "row 4, 1951: the cells are empty after age 1 with 80% still alive",
		"Génération;0;1;2 / 1950;1000;700; / 1951;1000;600;10": "empty after age 1 with 70% still alive",
		"age,lx / 0,1000 / 1-4,600 / 5-9,10":                   `row 3, age: got "1-4", want a single age`,
		"age;lx / 0;1000 / 1,2;600":                            `row 3, age: got "1,2"`,
		"age,lx / 0,1000 / 1,10 / #REF!,#REF!":                 "row 4",
		"age,lx / 0,1000 / Total,1000":                         `row 3, age: got "Total"`,
		"0,1000 / age,lx / 1,600 / 2,10":                       "row 1: this looks like a row of the table",
		`"age,lx" / "0,1000"`:                                  "row 1: the names of the columns are all in one cell",
		"age,lx,lx / 0,1000,1000":                              "row 1, lx: columns 2 and 3 have the same name",
		";;Femmes;;Hommes / age;lx;ex;lx;ex / 0;10;1;10;1":     "row 2, lx: columns 2 and 4 have the same name",
		"T;;Femmes;;Hommes / age;lx;ex;lx;ex / 0;10;1;10;1":    "row 2, lx: columns 2 and 4 have the same name",
		";F;H / age;lx;lx / 0;10;10 / 1;1;11":                  "row 4, lx H: survivors rise",
		"age;Femmes;Hommes / 0;85,6;79,7 / 1;84,9;79":          "row 2, Femmes: the figures start from 85.6",
		";1950;1951 / age;qx;qx / 0;0,1;0,1":                   "it holds death rates",
		"age,lx,qx / 0,1000,0.46 / 1,600,0.9833 / 2,10,1":      "row 2: the death rate is 0.46, but the survivors give 0.400000",
		"age,lx,lx_F,note / 0,1000,1000,a / 1,10,20,b":         `the column "lx_F" is ignored`,
		"Survivors in 2019 / 1946,100000,1950 / 1947,100000,3": "t.csv: no row is a header: want the columns age and lx",
	} {
		if _, warnings, err := readLives(text); !strings.Contains(fmt.Sprint(err, warnings), want) {
			t.Errorf("%s:\ngot %v, %q\nwant %s", text, err, warnings, want)
		}
	}
}

// listed returns the reference book with a file, and a row of mortality_tables that names it.
func listed(t *testing.T, name string, data []byte, sex, part string) fstest.MapFS {
	files := edited(t, edit{"mortality_tables", "", fmt.Sprintf("name,sex,source,part\nT,%s,%s,%s\n", sex, name, part)})
	files[name] = &fstest.MapFile{Data: data}
	return files
}

func TestPartPicksALabelOrACalendarYear(t *testing.T) {
	const (
		labelled = ";Femmes;Hommes / Age;Lx;Lx / 0;1000;1000 / 1;20;10"
		wide     = "age;2018;2019 / 0;1000;1000 / 1;20;10"
		across   = "Année;0 an;1 an / 2018;1000;20 / 2019 (p);1000;10 / Champ : France"
		long     = "Year,Age,lx / 2018,0,1000 / 2018,1+,20 / 2019,0,1000 / 2019,1+,10"
	)
	for _, c := range []struct{ text, sex, part, want string }{
		{labelled, "", "hommes", `"T" (either sex) [1000 10]`},
		{labelled, "F", "Femmes", `"T" (F) [1000 20]`},
		{labelled, "M", "", `"T" (M) [1000 10]`},
		{labelled, "", "", `"T" (F), "T" (M) [1000 20]`},
		{labelled, "", "Tous", `part: want one of the tables of t.csv: "t" (F), "t" (M); or a label over its columns, such as "Hommes"`},
		{wide, "", "2019", `"T" (either sex) [1000 10]`},
		{across, "", "2018", `"T" (either sex) [1000 20]`},
		{across, "", "2020", `part: want one of the tables of t.csv: a calendar year, such as "2019"`},
		{across, "", "", `t.csv: no row is a header of a single table: want the columns age and lx`},
		{long, "", "2019", `"T" (either sex) [1000 10]`},
		{long, "", "", `t.csv: it has a table for each calendar year: give one as the part in mortality_tables, such as "2019"`},
	} {
		b, err := ReadFS(t.Context(), listed(t, "t.csv", []byte(lines(c.text)), c.sex, c.part))
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(tableLabels(b.ALM.Mortality[1:]), " ", b.ALM.Mortality[1].Survivors)
		}
		if !strings.Contains(got, c.want) || len(b.Warnings) > 0 || strings.Contains(fmt.Sprint(b.Defaults), "years of birth") {
			t.Errorf("%v: got %s and %q", c, got, b.Warnings)
		}
	}
	b := load(t, listed(t, "t.csv", []byte(lines(wide)), "", ""))
	if want := "t.csv: the columns 2018 to 2019 are read as years of birth"; !strings.Contains(fmt.Sprint(b.Defaults), want) || len(b.Warnings) > 0 {
		t.Errorf("got %q and %q, want %s", b.Defaults, b.Warnings, want)
	}
}

// A sheet that only looks like a life table keeps no workbook from giving its real one.
func TestSheetsBesideALifeTable(t *testing.T) {
	workbook := excelize.NewFile() // its first sheet stays empty, as under a chart
	for sheet, rows := range map[string][][]any{
		"shifts": {{"age", "Hommes", "Femmes"}, {16, -13, -11}},
		"other":  {{"age", "Survivants"}, {0, 1000}, {1, 20}},
		"table":  {{"age", "lx"}, {0, 1000}, {1, 10}, {"Source: a note in merged cells"}},
	} {
		workbook.NewSheet(sheet)
		for i, row := range rows {
			workbook.SetSheetRow(sheet, fmt.Sprint("A", i+1), &row)
		}
	}
	workbook.MergeCell("table", "A4", "F4")
	data, err := workbook.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	b := load(t, listed(t, "t.xlsx", data.Bytes(), "", ""))
	if got := b.ALM.Mortality[1].Survivors; len(b.ALM.Mortality) != 2 || got[1] != 10 || len(b.Warnings) != 2 {
		t.Errorf("got %v and %q, want the sheet table, and a warning for each of two others", got, b.Warnings)
	}
	if _, err := ReadFS(t.Context(), listed(t, "t.xlsx", data.Bytes(), "", "shifts")); !strings.Contains(fmt.Sprint(err), `got "-13"`) {
		t.Errorf("got %v, want the fault of that sheet", err)
	}
}

func external(t *testing.T, name string) []byte {
	data, err := os.ReadFile(reference.External(t, "mortality/"+name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// Expected values were computed directly on TH 00-02, as annexed to the Code des assurances.
func TestPublishedWorkbookWithBlanksAndCharts(t *testing.T) {
	tables, warnings, err := ReadMortality(reference.External(t, "mortality/TH00-02_D.xlsx"))
	if err != nil || len(tables) != 1 || len(warnings) > 0 {
		t.Fatalf("got %d tables, %q, %v", len(tables), warnings, err)
	}
	lifeCheck{"TH00_02", 0, 79926, 0.01719090, 16.400458, 13.363604, 75.007520, 110}.compare(t, tables[0], 1e-8, 1e-6)
}

// INSEE's table 69 gives 80,566 women alive at 65 for 1960 and 92,477 for 2019, who then live 22.8 more whole years.
func TestPublishedTablesByCalendarYear(t *testing.T) {
	_, _, err := ReadMortality(reference.External(t, "mortality/fm_t69sur.xlsx"))
	e, ok := errors.AsType[*Error](err)
	if !ok || e.Row != 0 || !strings.Contains(e.Problem, "no row is a header") || !strings.Contains(e.Problem, `"T69surf 2019"`) {
		t.Errorf("got %v", err)
	}
	data := external(t, "fm_t69sur.xlsx")
	for part, want := range map[string]float64{"T69surf 1960": 80566, "T69surf 2019": 92477} {
		b := load(t, listed(t, "t.xlsx", data, "", part))
		m := b.ALM.Mortality[1]
		if m.Survivors[65] != want || len(b.Warnings) > 0 || want == 92477 && math.Abs(inArrears(t, m, 0, 65, 0)-22.8) > 0.05 {
			t.Errorf("%s: got %v alive at 65 and %q, want %v", part, m.Survivors[65], b.Warnings, want)
		}
	}
	if _, err := ReadFS(t.Context(), listed(t, "t.xlsx", data, "", "2019")); !strings.Contains(fmt.Sprint(err), `"T69surh 2019"`) {
		t.Errorf("got %v, want to be asked for the sheet too", err)
	}
}

func TestAgeBands(t *testing.T) {
	for want, texts := range map[ageBand][]string{
		{16, 32}:        {"[16 ; 32]", "16-32", "de 16 à 32 ans", "16 ans à 32 ans", "[16;33[", "16 to 32"},
		{94, openEnded}: {"[94 et plus ]", "94+", "94 ans ou plus", "94 et +", "≥ 94", "> 93", "À partir de 94 ans", "94 and over"},
		{0, 30}:         {"30 ans ou moins", "30\u00a0ans et moins", "<= 30", "Moins de 31 ans", "Jusqu’à 30 ans", "30 or less"},
		{65, 65}:        {"65", "65 ans"},
	} {
		for _, text := range texts {
			if got, ok := parseBand(text); got != want || !ok {
				t.Errorf("%q: got %v, want %v", text, got, want)
			}
		}
	}
	for _, text := range []string{"", "32-16", "< 0", "< 20-30", "de 16", "30 mois", "plus de 60", "1946"} {
		if got, ok := parseBand(text); ok {
			t.Errorf("%q: got %v, want no band", text, got)
		}
	}
	got, err := readBands("s.csv", strings.NewReader(lines("Tranche d'âge;Décalage / de 16 à 32 ans;- 11 ans / 33 ans et plus;0")))
	if want := []alm.AgeShift{{From: 16, Years: -11}, {From: 33}}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

// A file is refused with its name, or gives tables whose survivors never rise.
func FuzzMortality(f *testing.F) {
	f.Add(lines(";Femmes;;Hommes; / Age;lx;qx;lx;Lx / 0 an;1000;0,3;1000;800 / 1+;700;1;600;5 / Source"))
	f.Add(lines("table,sex,generation,age,qx / A,H,1950,0,0.5 / A,H,1950,1,1 / A,H,1951,0,"))
	f.Add(lines("Age;1950;1951 / 0; - ;100 / 1;100;"))
	f.Add(lines("Année;0 an;1 an / 2018;1000;20 / 2019;1000;10"))
	f.Add(lines("Year Age qx lx / 2018 0 1 9 / 2019 0 1 9"))
	f.Add(lines("Age;lx;;x;qx / ;H;F / 0;1;1;0;1"))
	f.Fuzz(func(t *testing.T, text string) {
		var m mortalityFile
		if err := m.read("t.csv", strings.NewReader(text)); err != nil {
			if !strings.HasPrefix(located("", err).File, "t.csv") {
				t.Fatalf("no file in %q", err)
			}
			return
		}
		if len(whole(m.tables)) == 0 && m.needsYear == nil {
			t.Fatal("no table and no fault")
		}
		for _, life := range m.tables {
			for _, alive := range append(life.Generations, life.Survivors) {
				first := slices.IndexFunc(alive, func(l float64) bool { return l != 0 })
				for x := max(first, 0); x < len(alive); x++ {
					if first < 0 || !(alive[x] >= 0 && alive[x] <= 1e18) || x > first && alive[x] > alive[x-1] {
						t.Fatalf("got the survivors %v", alive)
					}
				}
			}
		}
	})
}

// A file of age shifts is refused with its name, or gives bands that rise.
func FuzzAgeBands(f *testing.F) {
	f.Add(lines(`age;décalage / "[16 ; 32]";-11 / [33 et plus];0`))
	f.Add(lines("age,shift / 30 ans ou moins,- 3 ans / de 31 à 40,2 / > 40,1"))
	f.Fuzz(func(t *testing.T, text string) {
		if band, ok := parseBand(text); ok && (band.from < 0 || band.from > band.to || band.to > openEnded) {
			t.Fatalf("got the band %v", band)
		}
		shifts, err := readBands("s.csv", strings.NewReader(text))
		if err != nil && !strings.HasPrefix(located("", err).File, "s.csv") {
			t.Fatalf("no file in %q", err)
		}
		for i, s := range shifts {
			if s.From < 0 || i > 0 && s.From <= shifts[i-1].From || s.Years < -30 || s.Years > 30 {
				t.Fatalf("got the shifts %v", shifts)
			}
		}
	})
}
