package input

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/xuri/excelize/v2"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/reference"
)

func published(t *testing.T, file string) []alm.MortalityTable {
	t.Helper()
	tables, warnings, err := ReadMortality(reference.External(t, "mortality/"+file))
	if err != nil || len(warnings) > 0 && filepath.Ext(file) == ".csv" {
		t.Fatal(err, warnings)
	}
	return tables
}

// inArrears returns the value of 1 a year for life.
func inArrears(t *testing.T, m alm.MortalityTable, born, age int, rate float64) (value float64) {
	t.Helper()
	rates, err := m.DeathRates(born, age)
	if err != nil {
		t.Fatal(err)
	}
	weight := 1.0
	for _, q := range rates {
		weight *= (1 - q) / (1 + rate)
		value += weight
	}
	return value
}

// A lifeCheck holds figures at age 65, computed outside this library.
type lifeCheck struct {
	name                 string
	born                 int
	alive, q, a0, a2     float64
	atBirth, lastSurvive float64 // of a period table
}

func (c lifeCheck) compare(t *testing.T, m alm.MortalityTable, onRate, onAnnuity float64) {
	t.Helper()
	rates, err := m.DeathRates(c.born, 65)
	if err != nil {
		t.Fatal(err)
	}
	a0, a2 := inArrears(t, m, c.born, 65, 0), inArrears(t, m, c.born, 65, 0.02)
	if math.Abs(rates[0]-c.q) > onRate || math.Abs(a0-c.a0) > onAnnuity || math.Abs(a2-c.a2) > onAnnuity {
		t.Errorf("%s in %s: got q = %v and annuities of %v and %v, want %+v", c.name, m.Name, rates[0], a0, a2, c)
	}
	if c.atBirth == 0 {
		return
	}
	if life := inArrears(t, m, 0, 0, 0); math.Abs(life-c.atBirth) > onAnnuity || float64(64+len(rates)) != c.lastSurvive {
		t.Errorf("%s in %s: got an expectancy of %v and a last age of %d, want %+v", c.name, m.Name, life, 64+len(rates), c)
	}
}

// Expected values were computed directly on the tables annexed to the Code des assurances.
func TestRegulatoryTablesInEveryLayout(t *testing.T) {
	period, generational := published(t, "hyp_mort.csv"), published(t, "hyp_mort_gen.csv")
	fromRates := map[string]alm.MortalityTable{
		"TH00_02": period[findTable(period, "THTF0002", alm.Male)], "TF00_02": period[findTable(period, "THTF0002", alm.Female)],
		"TGH05": generational[findTable(generational, "TGHTGF05", alm.Male)], "TGF05": generational[findTable(generational, "TGHTGF05", alm.Female)],
	}
	workbook := published(t, "TableMortaliteTGF05.xlsx")[0]
	for _, c := range []lifeCheck{
		{"TH00_02", 0, 79926, 0.01719090, 16.400458, 13.363604, 75.007520, 110},
		{"TF00_02", 0, 90797, 0.00697160, 20.923511, 16.498181, 82.488370, 112},
		{"TD88-90", 0, 74720, 0.02201552, 14.891970, 12.296681, 72.015180, 106},
		{"TV88-90", 0, 88978, 0.00845153, 19.261773, 15.411906, 80.192350, 110},
		{"TGH05", 1950, 94306, 0.00552457, 23.557398, 18.114576, 0, 0},
		{"TGH05", 1965, 95042, 0.00390354, 25.637466, 19.388984, 0, 0},
		{"TGH05", 2005, 97144, 0.00156469, 30.925389, 22.409883, 0, 0},
		{"TGF05", 1950, 95696, 0.00366786, 27.031318, 20.208980, 0, 0},
		{"TGF05", 1965, 95556, 0.00295115, 29.231875, 21.470973, 0, 0},
		{"TGF05", 2005, 96454, 0.00139963, 34.690526, 24.421944, 0, 0},
	} {
		m := published(t, c.name+".csv")[0]
		alive := m.Survivors
		if c.born > 0 {
			alive = m.Generations[c.born-m.FirstGeneration]
		}
		if m.Name != c.name || alive[65] != c.alive {
			t.Errorf("got %v survivors in %s, want %+v", alive[65], m.Name, c)
		}
		c.compare(t, m, 1e-8, 1e-6)
		if m, ok := fromRates[c.name]; ok {
			c.compare(t, m, 5e-8, 1e-5) // these files round the rates
		}
		if c.name == "TGF05" {
			c.compare(t, workbook, 1e-8, 1e-6)
		}
	}
}

func TestGenerationalTablesAreWhole(t *testing.T) {
	for file, want := range map[string][2]float64{"TGF05.csv": {529349390, 8092}, "TableMortaliteTGF05.xlsx": {529349390, 8092}, "TGH05.csv": {494956152, 7921}} {
		var got [2]float64
		for _, alive := range slices.Concat(published(t, file)[0].Generations...) {
			got[0], got[1] = got[0]+alive, got[1]+min(alive, 1)
		}
		if got != want {
			t.Errorf("%s: got a sum and a count of %v, want %v", file, got, want)
		}
	}
}

// Expected values come from the formula and its parameters, evaluated outside this library.
func TestApproximationsByName(t *testing.T) {
	for _, c := range []lifeCheck{
		{name: "TH00-02", q: 0.01718373, a0: 16.231172, a2: 13.238452},
		{name: "tf 00-02", q: 0.00713339, a0: 20.675655, a2: 16.318079},
		{name: "TD88-90", q: 0.02170037, a0: 14.700970, a2: 12.152244},
		{name: "TV88-90", q: 0.00878285, a0: 19.049879, a2: 15.255043},
		{name: "TGH05", born: 1965, q: 0.00362508, a0: 25.605869, a2: 19.383323},
		{name: "TGF05", born: 1965, q: 0.00255641, a0: 29.198962, a2: 21.471985},
	} {
		m := load(t, edited(t, edit{"mortality_tables", "", "source\nMakeham " + c.name})).ALM.Mortality[1]
		if c.compare(t, m, 1e-8, 1e-6); !m.Approximate {
			t.Errorf("%s is not marked as approximate", m.Name)
		}
	}
}

func TestWorkbookSheetsAndOldFormat(t *testing.T) {
	tables, warnings, err := ReadMortality(reference.External(t, "mortality/TableMortaliteTGF05.xlsx"))
	if err != nil || len(tables) != 1 || len(warnings) != 1 || !strings.Contains(warnings[0], `"ProbaDC" is left unread: it holds death rates`) {
		t.Errorf("got %d tables, %q, %v", len(tables), warnings, err)
	}
	_, _, err = ReadMortality(reference.External(t, "mortality/TGF05-TGH05.xls"))
	if _, typed := errors.AsType[*Error](err); !typed || !strings.Contains(err.Error(), "save it as .xlsx") {
		t.Errorf("got %v", err)
	}
}

// The bands are those of article A132-18.
func TestPublishedAgeShifts(t *testing.T) {
	for file, want := range map[string][][2]int{
		"decalageTH00_02.csv": {{16, -13}, {39, -7}, {63, -6}, {65, -4}, {75, -3}},
		"decalageTF00_02.csv": {{16, -11}, {33, -8}, {35, -6}, {51, -5}, {61, -4}, {68, -3}, {78, -2}, {91, -1}, {94, 0}},
	} {
		got, err := ReadAgeShifts(reference.External(t, "mortality/"+file))
		if err != nil || !slices.EqualFunc(got, want, func(s alm.AgeShift, w [2]int) bool { return s.From == w[0] && s.Years == w[1] }) {
			t.Errorf("%s: got %v, %v", file, got, err)
		}
	}
}

func TestFaultsOfAMortalityFile(t *testing.T) {
	for text, want := range map[string]string{
		"age;lx\n0;100\n1;90\n2;95\n":                 "t.csv, row 4, lx: survivors rise from 90 at age 1 to 95 at age 2",
		"Age;1950;1951\n0; - ;100\n1;100;\n2;90;80\n": "t.csv, row 4, 1951: survivors rise from 0 at age 1",
		"age;1950;1952\n0;100;100\n":                  "t.csv, row 1, 1951: the column is missing",
		"age;1950\n0;0,01\n1;0,02\n":                  "t.csv, row 3, 1950: it holds death rates",
		"age,qx\n0,0.1\n1,4.5\n":                      `t.csv, row 3, qx: got "4.5", want a death rate`,
		"age,qx\n0,0.1\n2,1\n":                        "t.csv, row 3, age: got 2, want a row for 1",
		"age,lx\n0,100\n0,90\n":                       "t.csv, row 3, age: 0 is also on row 2",
		"age,lx\n0,100\n1,\n":                         "t.csv, row 3, lx: the cell is empty",
		"age,lx\n0,0\n":                               "t.csv, row 2, lx: the table has no survivors",
		"age,lx,sexe\n0,100,2\n":                      `t.csv, row 2, sexe: got "2", want M, F`,
		"age,lx,generation\n0,9,1950\n0,9,1952\n":     "t.csv, row 3, generation: got 1952, want rows for 1951",
		"age,lx,generation\n0,9,1950\n0,9,\n":         "t.csv, row 3, generation: the cell is empty",
		"age,alive\n0,100\n":                          "t.csv, row 1, lx: the column is missing",
		"age,lx\n":                                    "t.csv, row 1: no row follows the header",
		"PK\x03\x04 cut short":                        "t.csv: expected an .xlsx workbook",
	} {
		path := filepath.Join(t.TempDir(), "t.csv")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		_, _, err := ReadMortality(path)
		if _, typed := errors.AsType[*Error](err); !typed || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v\nwant %q", err, want)
		}
	}
}

func TestBookTakesTablesFromFilesBesideIt(t *testing.T) {
	workbook := excelize.NewFile()
	for sheet, rows := range map[string][][]any{
		"Sheet1": {{"Notes"}},
		"men":    {{"A title"}, {"Age", 1960, 1961}, {64, nil, 100}, {65, 100, 50.5}, {66, 1}},
		"women":  {{"age", "qx"}, {65, 0.95}, {66, 1}, {67, 0}},
	} {
		workbook.NewSheet(sheet)
		for i, row := range rows {
			cell, _ := excelize.CoordinatesToCellName(1, i+1)
			workbook.SetSheetRow(sheet, cell, &row)
		}
	}
	data, err := workbook.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	files := edited(t, edit{"bands", "", "age;décalage\n\"[16 ; 32]\";-11\n33-40;-8\n"}, edit{"mortality_tables", "",
		"name,sex,source,part,shifts\nTG,H,tables/tg.xlsx,men,\nTG,F,tables\\tg.xlsx,Women,\n,,TF 00-02,,bands.csv\n"})
	files["tables/tg.xlsx"] = &fstest.MapFile{Data: data.Bytes()}
	b := load(t, files)
	m := b.ALM.Mortality
	if got, want := tableLabels(m), `"" (either sex), "TG" (M), "TG" (F), "TF00-02" (either sex)`; got != want {
		t.Fatalf("got %s, want %s", got, want)
	}
	if got := slices.Concat(m[1].Generations[0][64:], m[1].Generations[1][64:], m[2].Survivors[64:66]); !slices.Equal(got, []float64{0, 100, 1, 100, 50.5, 0, 0, radix}) {
		t.Errorf("got survivors %v", got)
	}
	if want := []alm.AgeShift{{From: 16, Years: -11}, {From: 33, Years: -8}, {From: 41}}; !slices.Equal(m[3].Shifts, want) {
		t.Errorf("got shifts %v", m[3].Shifts)
	}
	if len(b.Warnings) != 2 || !strings.Contains(b.Warnings[0], `"Sheet1" is left unread`) ||
		!strings.Contains(b.Warnings[1], "1961: the cells are empty after age 65") {
		t.Errorf("got warnings %q", b.Warnings)
	}
	saveAndLoad(t, b)
}

func TestTableCutShortWarns(t *testing.T) {
	b := load(t, edited(t, edit{"short", "", "age,lx\n60,100\n61,80\n"}, edit{"mortality_tables", "", "source\nshort.csv\n"}))
	if len(b.Warnings) != 1 || !strings.Contains(b.Warnings[0], "ends at age 61 with 80% still alive") {
		t.Errorf("got warnings %q", b.Warnings)
	}
}
