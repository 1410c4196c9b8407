package input

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
)

// flatFile returns the wide file of one scenario at a constant 3%, in steps of h years.
func flatFile(steps int, h float64, terms ...string) string {
	var text strings.Builder
	row := func(start string, figure func(t float64) float64) {
		text.WriteString(start)
		for step := range steps + 1 {
			fmt.Fprint(&text, ",", figure(float64(step)))
		}
		text.WriteString("\n")
	}
	row("scenario,variable,term", func(step float64) float64 { return step })
	row("1,deflator,", func(step float64) float64 { return math.Pow(1.03, -h*step) })
	for _, term := range terms {
		years := map[string]float64{"1": 1, "12M": 1, "6M": 0.5, "5Y": 5}[term]
		row("1,price,"+term, func(float64) float64 { return math.Pow(1.03, -years) })
	}
	return text.String()
}

func readText(t *testing.T, text string) (*ScenarioFile, error) {
	return ReadScenariosFrom(t.Context(), "s.csv", strings.NewReader(text), ScenarioOptions{Curve: curve.Flat(0.03)})
}

func TestSlipsInScenarioFiles(t *testing.T) {
	annual := flatFile(4, 1, "1")
	const long = "scenario,time,variable,term,value\n"
	for want, text := range map[string]string{
		"as if steps were 0.25 years":                        flatFile(80, 0.25, "1"),
		"as if steps were 0.5 years":                         flatFile(8, 0.5, "1"),
		"as if steps were 0.084 years":                       flatFile(24, 1.0/12, "1"),
		"grows as a cash account does":                       flatFile(10, -1, "1"),
		"as if steps were 2 years":                           flatFile(10, 2, "1"),
		"want the factor of each year":                       annual + "1,return:equity,,,0.03,0.03,0.03,0.03\n",
		"is 103 at year 1":                                   annual + "1,return:equity,,,103,103,103,103\n",
		`got the column "2025"`:                              "scenario,variable,term,2025,2026\n",
		`got the column "0.5"`:                               "scenario,variable,term,0.0,0.5\n",
		`row 1 starts with "Trial", "Parameter"`:             "Trial,Parameter,0,1\n1,price,1,1\n",
		`scenario is missing (unknown: "Trial")`:             "Trial,variable,0,1\n",
		`no column is a year (unknown: "Y0", "Y1")`:          "scenario,variable,Y0,Y1\n",
		"s.csv: no row is a header: want the header":         "set,path,tenor,step,rate\nA,1,1,0,0.03\n",
		`row 2, time: got "2025", want years counted from 0`: long + "1,2025,price,1,0.97\n",
		`row 2, time: got "6M"`:                              long + "1,6M,price,1,0.97\n",
		`row 2, value: got "60", want a share`:               long + ",,loss_given_default:A,,60\n",
		`row 2, value: got "102", want an index that is 1`:   long + ",,forward_index,1,102\n",
	} {
		if _, err := readText(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v\nwant %q", err, want)
		}
	}
	file, err := readText(t, long+",,loss_given_default:A,,0.6\n1,0,price,1,0.970873786\n")
	if err != nil || !strings.Contains(fmt.Sprint(file.Warnings), "loss_given_default:A has no effect") {
		t.Errorf("got %+v, %v", file, err)
	}
}

func TestTenorsInScenarioFiles(t *testing.T) {
	if _, err := readText(t, flatFile(4, 1, "6M", "12M", "5Y")); err != nil { // each price is checked against the curve
		t.Error(err)
	}
	if _, err := readText(t, strings.Replace(flatFile(2, 1, "1"), "term,0,1,2", "term,0.0,1.0,2.0", 1)); err != nil {
		t.Error(err)
	}
	mapping, err := mappingOf(t, "source,variable,term\nZC,price,18M\n")
	if err != nil || mapping.rules["zc"].Term != 1.5 {
		t.Errorf("got %+v, %v", mapping, err)
	}
}

func TestABookNeedsNoIndexThatItDoesNotFollow(t *testing.T) {
	full := savings(t, 5)
	full.ALM.Horizon = 5
	fund := &full.ALM.Funds[0]
	fund.IndexLines = slices.DeleteFunc(fund.IndexLines, func(l alm.IndexLine) bool { return l.Class == alm.Property })
	fund.Rules.Units, fund.Rules.Allocation = alm.UnitMix{Equity: 1}, nil
	bare := full.Clone()
	bare.Generator.Indices = bare.Generator.Indices[:1]
	folder, path := filepath.Join(t.TempDir(), "book"), filepath.Join(t.TempDir(), "s.csv")
	if err := Write(folder, bare); err != nil { // it reads the book back
		t.Fatal(err)
	}

	s := study.Settings{Sampling: esg.Sampling{Scenarios: 64}}
	want, err := study.Close(t.Context(), full, s)
	if err != nil {
		t.Fatal(err)
	}
	got, err := study.Close(t.Context(), bare, s) // on other random numbers
	if err != nil || math.Abs(got.Ratio.Value-want.Ratio.Value) > 4*math.Hypot(got.Ratio.StdErr, want.Ratio.StdErr) {
		t.Fatalf("got %v, %v, want %v", got, err, want.Ratio)
	}
	if indices := got.Economy.Request.Indices; !slices.Equal(indices, []string{esg.Equity}) {
		t.Errorf("the export has the indices %q", indices)
	}
	request := want.Economy.Request
	request.Indices = []string{esg.Equity}
	if err := WriteScenarios(t.Context(), path, want.Economy.Source, request); err != nil {
		t.Fatal(err)
	}
	file, err := ReadScenarios(t.Context(), path, ScenarioOptions{})
	if err != nil {
		t.Fatal(err)
	}
	full.Calibration.Options = []esg.IndexQuote{{IndexOption: esg.IndexOption{Index: esg.Property, Expiry: 1}, Volatility: 0.1}}
	imported, err := study.Value(t.Context(), full, study.Settings{Imported: file.Source})
	if err != nil || math.Abs(imported.BestEstimate.Value/want.Central.Direct.Value-1) > 1e-12 {
		t.Fatalf("got %v, %v, want %v", imported, err, want.Central.Direct)
	}
	if _, err := imported.Economy.Diagnose(t.Context()); err != nil {
		t.Error(err)
	}

	bare.ALM.Funds[0].Rules.Units.Equity, bare.ALM.Funds[0].Rules.Units.Property = 0.5, 0.5
	if _, err := study.Value(t.Context(), bare, s); err == nil || !strings.Contains(err.Error(), `no index "property"`) {
		t.Errorf("units in property: got %v", err)
	}
	if err := Write(folder+"2", bare); err == nil || !strings.Contains(err.Error(), "property_volatility") {
		t.Errorf("units in property: got %v", err)
	}
}

func TestAShortFileNamesWhatNeedsMore(t *testing.T) {
	book := savings(t, 5)
	book.ALM.Horizon = 3
	book.Generator.Inflation = esg.ElasticInflation{Curve: esg.InflationCurve{0.02}, Elasticity: 0.8}
	own, err := study.PrepareScenarios(t.Context(), book, study.Settings{Sampling: esg.Sampling{Scenarios: 2}})
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	own.Request.RealMaturities = 0
	if err := WriteScenariosTo(t.Context(), &text, own.Source, own.Request); err != nil {
		t.Fatal(err)
	}
	file, err := ReadScenariosFrom(t.Context(), "s.csv", strings.NewReader(text.String()), ScenarioOptions{Extrapolate: true})
	if err != nil {
		t.Fatal(err)
	}
	for want, change := range map[string]func(*alm.Book){
		"s.csv|end at year 3|horizon is 4|shorten": func(b *alm.Book) { b.Horizon = 4 },
		"s.csv|bonds, row 2 below the header|is indexed|supply real_price|map it to ignore": func(b *alm.Book) {
			for i := range b.Funds[0].Bonds {
				b.Funds[0].Bonds[i].Indexed = i == 1
			}
		},
	} {
		changed := book.Clone()
		change(&changed.ALM)
		_, err := study.Value(t.Context(), changed, study.Settings{Imported: file.Source})
		for part := range strings.SplitSeq(want, "|") {
			if err == nil || !strings.Contains(err.Error(), part) || strings.Contains(err.Error(), "extrapolation") {
				t.Errorf("got %v, want %q", err, part)
			}
		}
	}
}

func TestScenariosTooShortForARuleSaySo(t *testing.T) {
	book := savings(t, 5)
	f := &book.ALM.Funds[0]
	book.ALM.Horizon = 3
	for i := range f.Bonds {
		f.Bonds[i].Maturity, f.Bonds[i].Indexed = min(f.Bonds[i].Maturity, 12), false
	}
	own, err := study.PrepareScenarios(t.Context(), book, study.Settings{Sampling: esg.Sampling{Scenarios: 2}})
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := WriteScenariosTo(t.Context(), &text, own.Source, own.Request); err != nil {
		t.Fatal(err)
	}
	file, err := ReadScenariosFrom(t.Context(), "s.csv", strings.NewReader(text.String()), ScenarioOptions{})
	if err != nil {
		t.Fatal(err)
	}
	f.Management.Target = alm.TargetFunc(alm.Position.UsualTarget)
	_, err = study.Value(t.Context(), book, study.Settings{Imported: file.Source})
	if err == nil || !strings.Contains(err.Error(), "lower Management.LongestRate") {
		t.Errorf("got error %v", err)
	}
	f.Management.LongestRate = 10
	if _, err := study.Value(t.Context(), book, study.Settings{Imported: file.Source}); err != nil {
		t.Error(err)
	}
}

func TestAnIndexNeedsNoVolatilityWithoutAGenerator(t *testing.T) {
	book, folder := savings(t, 5), filepath.Join(t.TempDir(), "book")
	book.Generator = esg.Generator{Inflation: book.Generator.Inflation}
	err := errors.Join(Write(folder, book), os.WriteFile(filepath.Join(folder, "indices.csv"), []byte("name\nother\n"), 0o600))
	if err == nil {
		book, err = Read(t.Context(), folder)
	}
	if err == nil {
		_, err = study.Value(t.Context(), book, study.Settings{CertaintyEquivalent: true})
	}
	if err != nil {
		t.Error(err)
	}
}
