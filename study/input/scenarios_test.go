package input

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// Read back, scenarios give the direct best estimate of their generator: an identity.
func TestScenarioFileValuesAsItsGenerator(t *testing.T) {
	book, path := savings(t, 5), filepath.Join(t.TempDir(), "scenarios.csv")
	book.ALM.Horizon, book.ALM.Funds[0].Bonds[0].Indexed = 12, true
	book.Generator.Inflation = esg.ElasticInflation{Curve: esg.InflationCurve{0.03, 0.02}, Elasticity: 0.8}
	book.Generator.Credit = []esg.Credit{{Rating: risk.A, LossGivenDefault: 0.6, Reversion: 0.2, Level: 0.02, Volatility: 0.1, Intensity: 0.01}}
	settings := study.Settings{Sampling: esg.Sampling{Scenarios: 43, Batches: 9}}
	want, err := study.Close(t.Context(), book, settings)
	own, err2 := study.PrepareScenarios(t.Context(), book, settings)
	if err := errors.Join(err, err2); err != nil {
		t.Fatal(err)
	}
	if err := WriteScenarios(t.Context(), path, own.Source, own.Request, "=a \"note\",\nand more"); err != nil {
		t.Fatal(err)
	}
	file, err := ReadScenarios(t.Context(), path, ScenarioOptions{})
	if err != nil || len(file.Warnings) > 0 || !slices.Equal(file.Notes, []string{`=a "note", and more`}) {
		t.Fatalf("got %+v, %v", file, err)
	}
	got, err := study.Close(t.Context(), book, study.Settings{Imported: file.Source})
	if err != nil {
		t.Fatal(err)
	}
	if a, b := got.BestEstimate, want.Central.Direct; math.Abs(a.Value/b.Value-1) > 1e-12 || math.Abs(a.StdErr/b.StdErr-1) > 1e-9 {
		t.Errorf("got %v, want %v", a, b)
	}
	moved, err := ReadScenarios(t.Context(), path, ScenarioOptions{Curve: curve.Shifted(own.Request.Curve, 0.005)})
	if err != nil || len(moved.Warnings) != 1 || !strings.Contains(moved.Warnings[0], "50.0 basis points") {
		t.Errorf("got %+v, %v, want a warning of another curve", moved, err)
	}
}

func smallSet(scenarios int) (esg.Source, esg.Request) {
	return esg.Generator{Rates: esg.HullWhite{Reversion: 0.05, Volatility: 0.01}, Indices: []esg.Index{{Name: esg.Equity, Volatility: 0.2}}, Sampling: esg.Sampling{Scenarios: scenarios}},
		esg.Request{Curve: curve.Flat(0.03), Years: 3, Maturities: 2, Indices: []string{esg.Equity}}
}

func TestScenarioFaults(t *testing.T) {
	var whole strings.Builder
	source, request := smallSet(3)
	if err := WriteScenariosTo(t.Context(), &whole, source, request); err != nil {
		t.Fatal(err)
	}
	text := whole.String()
	without := func(part string) string {
		return strings.Join(slices.DeleteFunc(strings.SplitAfter(text, "\n"), func(line string) bool { return strings.Contains("\n"+line, part) }), "")
	}
	const wide = "scenario,variable,term,0,1,2\n1,price,1,0.97,0.96,0.95\n"
	for want, text := range map[string]string{
		"s.csv: scenario 2 has no price at term 2 at year 3":   without("\n2,3,price,2,"),
		"s.csv: scenario 2 is missing":                         without("\n2,"),
		"s.csv: the batches hold [1 1 1] scenarios":            without("\n3,"),
		"should hold 60 figures, but has 48":                   without("return:equity"),
		"s.csv: the file is cut short":                         text[:strings.Index(text, ",,end")],
		"term: got 3, want 2: the rows of curve":               without(",,curve,2,"),
		"the rows of curve end at 4, want them up to 5":        without(",,curve,5,"),
		`1000 years (the unknown column "maturity" was`:        strings.Replace(wide, "term", "maturity", 1),
		`row 2, value: got "2", want 1: this release`:          strings.Replace(text, "format,,1", "format,,2", 1),
		"value: scenario 1, year 1, deflator: it is given twi": text + "1,1,deflator,,0.9\n",
		`time: got "0.5"`:                                      text + "1,0.5,deflator,,0.9\n",
		"scenario: the cell is empty":                          text + ",1,deflator,,0.9\n",
		"row 3, year 1: the cell is empty: scenario 2 has no":  wide + "2,price,1,0.97,,0.95\n",
		"row 3, 2: the row ends after 5 cells":                 wide + "2,price,1,0.97,0.9\n",
		"row 3, year 2: scenario 1, year 2, return":            wide + "1,return:equity,,,1.1,-0.05\n",
		`row 3, variable: got "ZCB"`:                           wide + "1,ZCB,2,0.9,0.9,0.9\n",
		"has survivors but no loss given default":              wide + "1,survivors:BB,,1,0.9,0.8\n",
		"scenario 1 has no price at term 1 at year 1":          "scenario,variable,term,0,2\n1,price,1,0.97,0.96\n",
		`row 1: got the column "0.5"`:                          "scenario,variable,term,0,0.5\n",
		"row 1: want the header":                               "scenario,variable,2025,2026\n",
		"there are no scenarios":                               "scenario,time,variable,term,value\n",
		"the file is empty":                                    "",
	} {
		_, err := ReadScenariosFrom(t.Context(), "s.csv", strings.NewReader(text), ScenarioOptions{})
		if _, typed := errors.AsType[*Error](err); !typed || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v\nwant %q", err, want)
		}
	}
}

func mappingOf(t *testing.T, text string) (Mapping, error) {
	path := filepath.Join(t.TempDir(), "mapping.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return ReadMapping(path)
}

// The expected figures follow from the definitions of the rates.
func TestWideVendorFile(t *testing.T) {
	mapping, err := mappingOf(t, "source,variable,term,unit,income_yield\nSpot(1),price,1,annual_rate,\nSpot(3),price,3,continuous_rate,\n"+
		"CAC,level:Equity,,,2%\nIPD,return:property,,annual_rate,\nGDP,ignore,,,\n")
	if err != nil {
		t.Fatal(err)
	}
	const text = "Scenario;Variable;0;1\r\n1;spot(1);3 %;4 %\r\n1;Spot(3);0,03;0,05\r\n1;CAC;8 000;8 800\r\n1;IPD;;-0,05\r\n1;GDP;n/a;n/a\r\n"
	file, err := ReadScenariosFrom(t.Context(), "s.csv", strings.NewReader(text), ScenarioOptions{Mapping: mapping, Inflation: esg.ConstantInflation(0.02)})
	if err != nil {
		t.Fatal(err)
	}
	today, _ := curve.NewTable([]float64{1, 3}, []float64{0.03, math.Expm1(0.03)})
	reader, err := file.Source.Open(esg.Request{Curve: today, Years: 1, Maturities: 2, Indices: []string{esg.Equity, esg.Property}})
	if err != nil {
		t.Fatal(err)
	}
	block, _ := reader.Read(0, 0)
	d := block.Dates[1]
	got := []float64{d.Deflator[0], d.Prices[1][0], d.Prices[2][0], d.Returns[0][0], d.Returns[1][0], d.PriceIndex[0]}
	want := []float64{1 / 1.03, 1 / 1.04, math.Sqrt(math.Exp(-0.15) / 1.04), 1.1 * math.Exp(0.02), 0.95, 1.02}
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) || len(file.Warnings) != 1 {
		t.Errorf("got %v with the warnings %q, want %v", got, file.Warnings, want)
	}
	for want, text := range map[string]string{
		"row 2, unit: only a price": "source,variable,unit\nD,deflator,annual_rate\n",
		"a column is unknown":       "source,variable,units\nR,price,annual_rate\n",
		"row 3, source":             "source,variable\nD,deflator\nd,price\n",
	} {
		if _, err := mappingOf(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestScenarioDoubts(t *testing.T) {
	mapping, err := mappingOf(t, "source,variable,income_yield,comment\nlevel:equities,level:equity,0.02,price index\nGDP,ignore,,\n")
	if err != nil {
		t.Fatal(err)
	}
	const text = "scenario,variable,term,0,1,2\n1,price,1,0.97,0.96,0.95\n1,level:equity,,1,1,1\n1,price_index,,100,105,110.25\n"
	for inflation, want := range map[esg.ConstantInflation][]string{
		0.05: {`the mapping names "level:equities"`},
		0.02: {"the mapping names", "inflation is 5.00% a year over 2 years, which prevails over the 2.00%"},
	} {
		file, err := ReadScenariosFrom(t.Context(), "s.csv", strings.NewReader(text), ScenarioOptions{Mapping: mapping, Inflation: inflation})
		if err != nil || !slices.EqualFunc(file.Warnings, want, strings.Contains) {
			t.Errorf("got %+v, %v, want the warnings %q", file, err, want)
		}
	}
}

// From 2027 scenarios are made on the curve with the insurer's own VA, not the book's va.
func TestScenariosOnTheInsurersOwnVA(t *testing.T) {
	book, regime := savings(t, 5), study.SolvencyII2027()
	own, err := study.PrepareScenarios(t.Context(), book, study.Settings{Regime: regime})
	if err != nil || own.Basis.VA == book.Curve.VA {
		t.Fatalf("got %+v, %v, want another VA than %v", own, err, book.Curve.VA)
	}
	for _, rates := range []esg.RateModel{book.Generator.Rates, nil} {
		book.Generator.Rates = rates
		options, err := ScenarioOptionsFor(t.Context(), book, regime)
		if err != nil {
			t.Fatal(err)
		}
		if got, want := curve.Spot(options.Curve, 10), curve.Spot(own.Request.Curve, 10); got != want {
			t.Errorf("got a 10-year rate of %v, want %v", got, want)
		}
	}
}

func TestScenariosAreSavedWholeOrNotAtAll(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "s.csv")
	source, request := smallSet(64)
	stopped, stop := context.WithCancel(t.Context())
	stop()
	err := WriteScenarios(stopped, path, source, request)
	if left, _ := os.ReadDir(folder); !errors.Is(err, context.Canceled) || len(left) > 0 {
		t.Errorf("got %v, and %v is left", err, left)
	}
	if err := os.WriteFile(path, []byte("mine"), 0o600); err != nil {
		t.Fatal(err)
	}
	err = WriteScenarios(t.Context(), path, source, request)
	if data, _ := os.ReadFile(path); err == nil || string(data) != "mine" {
		t.Errorf("got %v, and the file now holds %.20q", err, data)
	}
}

// BenchmarkWriteScenarios shows that memory does not grow with the count. The floor draws
// the same figures and writes none.
func BenchmarkWriteScenarios(b *testing.B) {
	for _, scenarios := range []int{100, 10_000} {
		source, request := smallSet(scenarios)
		request.Years, request.Maturities = 50, 30
		for name, write := range map[string]func() error{
			"file": func() error { return WriteScenariosTo(b.Context(), io.Discard, source, request) },
			"floor": func() error {
				return esg.Export(b.Context(), source, request, func(int, int, esg.Variable, float64) error { return nil })
			},
		} {
			b.Run(fmt.Sprint(name, "/", scenarios), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if err := write(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
