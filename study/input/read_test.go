package input

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

const referenceBook = "../../alm/testdata/book"

// An edit replaces text in a table. With no old text it adds to the table, and with none at all removes it.
type edit struct{ table, old, new string }

func edited(t *testing.T, edits ...edit) fstest.MapFS {
	t.Helper()
	return editedFrom(t, referenceBook, edits...)
}

func editedFrom(t testing.TB, folder string, edits ...edit) fstest.MapFS {
	t.Helper()
	files := make(fstest.MapFS)
	paths, _ := filepath.Glob(folder + "/*.csv")
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files[filepath.Base(path)] = &fstest.MapFile{Data: data}
	}
	for _, e := range edits {
		name, text := e.table+".csv", ""
		if f, ok := files[name]; ok {
			text = string(f.Data)
		}
		switch {
		case e.old == "" && e.new == "":
			delete(files, name)
		case e.old == "":
			files[name] = &fstest.MapFile{Data: []byte(text + e.new)}
		case !strings.Contains(text, e.old):
			t.Fatalf("no %q in %s", e.old, name)
		default:
			files[name].Data = []byte(strings.Replace(text, e.old, e.new, 1))
		}
	}
	return files
}

func load(t *testing.T, files fstest.MapFS) study.Book {
	t.Helper()
	b, err := ReadFS(t.Context(), files)
	if err != nil {
		t.Fatal(err)
	}
	b.Sources = nil // books are compared whatever their files
	return b
}

func TestEachFaultGivesOneLine(t *testing.T) {
	const years = "year,w_bond,w_equity,w_property,w_fund\n"
	noWeights := edit{"parameters", "w_bond,0.77\nw_equity,0.1\nw_property,0.07\nw_fund,0.04\n", ""}
	for want, edits := range map[string][]edit{
		"bonds.csv: the file is missing":                                  {{"bonds", "", ""}},
		"mortality.csv: the file is missing":                              {{"mortality", "", ""}},
		"parameters.csv: the file is missing":                             {{"parameters", "", ""}},
		"model_points.csv, row 1, pm: the column is missing":              {{"model_points", ",pm,", ",reserve,"}},
		`bonds.csv, row 1, coupon: the column is missing: is it "cupon"?`: {{"bonds", "coupon", "cupon"}},
		`model_points.csv, row 3, pm: got "abc", want a number`:           {{"model_points", ",300,", ",abc,"}},
		"model_points.csv, row 3, pm: the cell is empty":                  {{"model_points", ",300,", ",,"}},
		"model_points.csv, row 5, pm: got -300, want 0 or more":           {{"model_points", "\n2,6,70,12,0,300", "\n\n\n2,6,70,12,0,-300"}},
		"model_points.csv, row 4, tmg: got 3, want":                       {{"model_points", "100,0,0.03", "100,0,3"}},
		`model_points.csv, row 2, age: got "55.5", want a whole number`:   {{"model_points", ",55,", ",55.5,"}},
		"parameters.csv, row 5, rc: got -6, want 0 or more":               {{"parameters", "rc,6", "rc,-6"}},
		"parameters.csv, row 16, w_bond: the weights":                     {{"parameters", "w_bond,0.77", "w_bond,0.97"}},
		`parameters.csv, row 2, horizon: got "long", want a number`:       {{"parameters", "horizon,20", "horizon,long"}},
		`row 2, name: unknown parameter "horizn": the nearest is horizon`: {{"parameters", "horizon", "horizn"}},
		"parameters.csv, horizon: the parameter is missing":               {{"parameters", "horizon,20\n", ""}},
		"parameters.csv, row 3, horizon: it is also on row 2":             {{"parameters", "inflation", "Horizon,30\ninflation"}},
		"parameters.csv, rate_reversion: the parameter is missing":        {{"parameters", "rate_reversion,0.05\n", ""}},
		`equity_volatility: got "18", want a volatility as a decimal`:     {{"parameters", "0.18", "18"}},
		`symmetric_adjustment: got "7", want a decimal`:                   {{"parameters", "", "symmetric_adjustment,7\n"}},
		`format: got "2"`:                                            {{"parameters", "", "format,2\n"}},
		"parameters.csv, row 2, ufr: got 3.3":                        {{"parameters", "horizon", "ufr,3.3\nhorizon"}},
		"parameters.csv, ufr: missing":                               {{"curve", "zero_rate", "swap_rate"}},
		"curve.csv, row 61, maturity: ":                              {{"parameters", "horizon,20", "horizon,50"}},
		"curve.csv, row 3, zero_rate: ":                              {{"curve", "0.02340", "2.340"}},
		"curve.csv, row 2, zero_rate: no row has a rate":             {{"curve", "zero_rate", "rate"}},
		"reinvestment.csv, row 3, weight: the weights add up to 1.2": {{"reinvestment", "0.4,", "0.6,"}},
		`reinvestment.csv, row 2, weight: got "x"`:                   {{"reinvestment", "0.6,", "x,"}},
		"parameters.csv, row 2, horizon: the value is empty":         {{"parameters", "horizon,20", "horizon,"}},
		`bonds.csv, row 7, id: got "Total"`:                          {{"bonds", "", "Total,760,0.105,45,1,758,699\n"}},
		`mortality.csv, row 2, lx: got "100,000" with a lone ','`:    {{"mortality", "100000\n1,99616", "\"100,000\"\n1,\"99,616\""}},
		"lapse.csv, row 3, seniority: got 2, want a row for 1":       {{"lapse", "1,0.01,0.01\n2", "2"}},
		"mortality.csv, row 4, lx: survivors rise":                   {{"mortality", "99583", "99999"}},
		`index_lines.csv, row 4, class: got "land"`:                  {{"index_lines", "property", "land"}},
		`bonds.csv, row 2, fund: got "1", want one of the funds`:     {{"bonds", "id,", "fund,"}, {"bonds", "\n2,", "\n,"}, {"bonds", "\n3,", "\n,"}, {"bonds", "\n4,", "\n,"}, {"bonds", "\n5,", "\n,"}},
		"allocation.csv, row 3, w_bond: the weights":                 {noWeights, {"allocation", "", years + "1,0.7,0.1,0,0\n2,0.9,0.2,0,0\n"}},
		`correlation.csv, row 2, driver_2: got "gold"`:               {{"correlation", "", "driver_1,driver_2,correlation\nrate,gold,0.1\n"}},
		"correlation.csv, correlation: the correlations of":          {{"correlation", "", "driver_1,driver_2,correlation\nrate,equity,0.9\nrate,property,0.9\nequity,property,-0.9\n"}},
	} {
		_, err := ReadFS(t.Context(), edited(t, edits...))
		if _, typed := errors.AsType[*Error](err); !typed || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v\nwant one line with %q", err, want)
		}
	}
}

func TestFaultsComeAtOnceUpToACap(t *testing.T) {
	_, err := ReadFS(t.Context(), edited(t, edit{"bonds", "0.035", "x"}, edit{"bonds", ",217", ",-217"}, edit{"parameters", "rc,6", "rc,-6"}, edit{"lapse", "", ""}))
	for _, want := range []string{"bonds.csv, row 2, coupon", "bonds.csv, row 3, market", "row 5, rc", "lapse.csv: the file is missing"} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("no %q in:\n%v", want, err)
		}
	}
	_, err = ReadFS(t.Context(), edited(t, edit{"bonds", "", strings.Repeat("9,x,0,1,0,1,1\n", 500)}))
	if n := strings.Count(fmt.Sprint(err), "\n"); n != maxFaults {
		t.Errorf("got %d lines before the last, want %d", n, maxFaults)
	}
}

func TestFrenchFilesGiveTheSameBook(t *testing.T) {
	french := make(fstest.MapFS)
	for name, f := range edited(t) {
		text := strings.NewReplacer(",", ";", ".", ",", "\n", "\r\n").Replace(strings.ToUpper(string(f.Data)))
		french[strings.ToUpper(name)] = &fstest.MapFile{Data: []byte("\ufeffArrêté annuel\r\n\r\n" + text)}
	}
	if path, differ := deep.Diff(load(t, french), load(t, edited(t))); differ {
		t.Errorf("the books differ at %s", path)
	}
}

func TestDefaultsAndWarnings(t *testing.T) {
	b := load(t, edited(t, edit{"parameters", "levy,0.172\n", ""}, edit{"parameters", "w_fund,0.04\n", ""},
		edit{"model_points", "penalty", "penality"}, edit{"bonds", "3,0,153", "3,,153"}, edit{"corelation", "", "x\n"}))
	for _, want := range []string{"levy: 0.172", "w_fund: today's market weight", "model_points.penalty: 0", "bonds.indexed: 0, where the cell is blank (1)"} {
		if !slices.Contains(b.Defaults, want) {
			t.Errorf("no %q in %q", want, b.Defaults)
		}
	}
	if w := b.Warnings; len(w) != 2 || !strings.HasSuffix(w[0], "did you mean correlation?") || !strings.HasSuffix(w[1], "did you mean penalty?") {
		t.Errorf("got warnings %q", w)
	}
	// Bond funds are 39 of the 915 held outside units.
	if got, want := b.ALM.Funds[0].Rules.Allocation[0], (alm.Weights{Bonds: 0.77, Equity: 0.1, Property: 0.07, BondFunds: 39.0 / 915}); got != want {
		t.Errorf("got weights %v, want %v", got, want)
	}
}

func TestParametersByFund(t *testing.T) {
	files := edited(t, edit{"funds", "", "name\ngeneral\nPER\n"}, edit{"parameters", "name,value", "name,value,fund"},
		edit{"parameters", "", "levy,0,per\nrc,2,PER\n"}, edit{"allocation", "", "fund,year,w_bond,w_equity,w_property,w_fund\nPER,1,0,0,0,0\n"},
		edit{"parameters", "ppb_cap,0.08", "ppb_cap,0.07"})
	funds := load(t, files).ALM.Funds
	got := []float64{funds[0].Cash, funds[1].Cash, funds[1].CapitalisationReserve, funds[0].Rules.Levy, funds[1].Rules.Levy, funds[1].Rules.PPBCap}
	if want := []float64{22, 0, 2, 0.172, 0, 0.07}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v: rules are inherited, and amounts are not", got, want)
	}
}

func TestDescriptionIsSound(t *testing.T) {
	all := Parameters()
	for _, table := range Tables() {
		all = append(all, table.Columns...)
	}
	if known := names(Parameters()); len(slices.Compact(slices.Sorted(slices.Values(known)))) != len(known) {
		t.Errorf("a parameter is described twice in %q", known)
	}
	for _, f := range all {
		if f.Name != table.Key(f.Name) || f.Meaning == "" {
			t.Errorf("%+v needs a name in lower case and a meaning", f)
		}
	}
}
