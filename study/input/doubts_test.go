package input

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func TestLikelySlipsGetAWarning(t *testing.T) {
	for want, e := range map[string]edit{
		`bonds.csv, row 3, id: "1" is also on row 2`:                 {"bonds", "\n2,", "\n1,"},
		"bonds.csv, row 3, market: it is outside 5% to 300%":         {"bonds", ",217", ",2170"},
		"correlation.csv has a header and no row":                    {"correlation", "", "driver_1,driver_2,correlation\n"},
		"so its capital is negative":                                 {"model_points", ",300,", ",300000,"},
		"so its capital is most of its balance sheet":                {"parameters", "cash,22", "cash,22000"},
		"model_points.csv, row 3, seniority: it is above the age":    {"model_points", ",70,12,", ",12,70,"},
		"model_points.csv, row 3, unit_cost: it takes over a tenth":  {"model_points", "\n2,6,", "\n2,600000,"},
		"parameters.csv: row 1 holds a number, but is above the hea": {"parameters", "name,value\n", "curve_shfit,0.01\nname,value\n"},
		"bonds.csv: column 1 has no name and is ignored":             {"bonds", "id,", ","},
	} {
		if w := load(t, edited(t, e)).Warnings; !strings.Contains(strings.Join(w, "\n"), want) {
			t.Errorf("got %q, want %s", w, want)
		}
	}
	files := edited(t)
	files["correlation.csv.txt"] = &fstest.MapFile{}
	if w := load(t, files).Warnings; len(w) != 1 || !strings.HasSuffix(w[0], "save it as correlation.csv") {
		t.Errorf("got %q for a table under another extension", w)
	}
}

func TestSoundBooksGetNoWarning(t *testing.T) {
	for _, b := range []study.Book{load(t, edited(t)), savings(t, sample.Points), must(sample.Mixed(40, 20))} {
		if w := must(Read(t.Context(), saved(t, "book", b))).Warnings; len(w) > 0 {
			t.Errorf("%s: got %q", b.Name, w)
		}
	}
}

func TestRowsThatWouldBeLostOrMisreadAreRefused(t *testing.T) {
	byFund := edit{"parameters", "name,value", "name,value,fund"}
	failsOnce(t, map[string][]edit{
		"bonds.csv, row 1: this looks like a row of the table":   {{"bonds", "id,", "0,100,0.01,5,0,100,100\nid,"}},
		`bonds.csv, row 7, id: got "Total général"`:              {{"bonds", "", "Total général,760,0.105,45,1,758,699\n"}},
		`indices.csv, row 2, name: got "Total"`:                  {{"indices", "", "name,volatility\nTotal,0.3\n"}},
		`bonds.csv, row 3, id: got "#REF!", which is a formula`:  {{"bonds", "\n2,", "\n#REF!,"}},
		`funds.csv, row 3, name: got "general" after another`:    {{"funds", "", "name\nPER\ngeneral\n"}, {"allocation", "", "fund,year,w_bond,w_equity,w_property,w_fund\ngeneral,1,0,0,0,0\n"}},
		"parameters.csv, row 3, levy: it would have no effect":   {byFund, {"parameters", "levy,0.172\n", "levy,0,a\nlevy,0,b\n"}, {"parameters", "horizon,20\n", "horizon,20\nlevy,0.1\n"}, {"funds", "", "name\na\nb\n"}, {"allocation", "", "fund,year,w_bond,w_equity,w_property,w_fund\nb,1,0,0,0,0\n"}},
		"parameters.csv, row 2, horizon: got 151, want 1 to 150": {{"parameters", "horizon,20", "horizon,151"}},
		"curve.csv, row 2002: the table has more than 2000 rows": {{"curve", "", strings.Repeat("99,0.03\n", 2000)}},
		"bonds.csv: the file has more than 10000000 lines":       {{"bonds", "", strings.Repeat("\n", maxLines)}},
		"bonds.csv, row 7: the row has more than 16384 cells":    {{"bonds", "", strings.Repeat(",", 20_000) + "\n"}},
	})
}

func TestAFileTooLargeIsNotRead(t *testing.T) {
	folder := saved(t, "book", savings(t, 3))
	path := filepath.Join(folder, "model_points.csv")
	if err := os.Truncate(path, maxFileSize+1); err != nil { // sparse, on most file systems
		t.Skip(err)
	}
	_, inBook := Read(t.Context(), folder)
	_, alone := ReadCharges(path)
	for _, err := range []error{inBook, alone} {
		if !strings.Contains(fmt.Sprint(err), "model_points.csv: the file is larger than 4 GB") {
			t.Errorf("got %v", err)
		}
	}
}

func TestFundsASlipApartGetAWarning(t *testing.T) {
	for funds, want := range map[string]string{
		"Retraite,Retriate":                   `row 3, fund: "Retriate" is taken as a ring-fenced fund of its own: did you mean "Retraite"?`,
		"Général":                             `did you mean "general"?`,
		"PER 1,PER-1":                         `did you mean "PER 1"?`,
		"PER 1,PER 2,Canton A,Canton B,per 1": "",
	} {
		path := filepath.Join(t.TempDir(), "charges.csv")
		check(os.WriteFile(path, []byte("item,gross,fund\nmarket,1,"+strings.ReplaceAll(funds, ",", "\nmarket,1,")), 0o600))
		if got := strings.Join(must(ReadCharges(path)).Warnings, "\n"); !strings.HasSuffix(got, want) || (got == "") != (want == "") {
			t.Errorf("%s: got %q, want %q", funds, got, want)
		}
	}
}

func TestNamesThatLookTheSameAreTheSame(t *testing.T) {
	const bonds = "nominal,coupon,maturity,book,market,issuer,rating\n400,0,5,400,350,Société Générale,AA-\n350,0,5,350,300,Socie\u0301te\u0301\u00a0Générale,Aa3\n"
	b := load(t, edited(t, edit{"bonds", "", ""}, edit{"bonds", "", bonds}, edit{"mortality_tables", "", "name,source\nRentiers,TF00-02\n"},
		edit{"age_shifts", "", "table,age,shift\nrentiers,0,-1\n"}, edit{"model_points", "", ""},
		edit{"model_points", "", "count,age,seniority,pm,tmg,pb_rate,last_rate,load_euro,table\n1,50,5,700,0,0.9,0.02,0.006,RENTIERS\n"}))
	if f := b.ALM.Funds[0]; f.Bonds[0].Security != f.Bonds[1].Security || f.Savings[0].Table != "Rentiers" {
		t.Errorf("got %+v and %+v, and the table %q", f.Bonds[0].Security, f.Bonds[1].Security, f.Savings[0].Table)
	}
}
