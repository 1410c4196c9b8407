package input

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func must[T any](v T, err error) T {
	check(err)
	return v
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// everyTable returns two books that, between them, use every table.
func everyTable(t *testing.T) (mixed, rare study.Book) {
	mixed = must(sample.Mixed(8, 8))
	mixed.OtherAssets = []risk.Holding{{ID: "007", Class: risk.Debt, Value: 3250.5, Duration: 2, Spread: 0.01}}
	mixed.SCR.NonLife = []scr.Business{{Segment: risk.Fire, BestEstimate: 9125.25, Regions: []scr.RegionVolumes{{NextYear: 1500, Claims: 3}}}}
	mixed.ALM.Funds[0].OtherBusiness = []alm.OtherBusiness{{Cover: alm.Cover{ID: "loans", Ceded: 0.25}, Central: []alm.CashFlow{{}, {Benefits: 50}}}}
	mixed.SCR.NonLifeRunOff = []float64{9125.25, 3000}
	mixed.ICS.Buckets = []ics.Adjustment{{Modulation: new(0.5)}, {Bucket: ics.Middle, Matched: 9, Lifetime: 50}}
	mixed.Calibration = study.Calibration{
		Swaptions: []esg.SwaptionQuote{{Expiry: 5, Tenor: 5, Volatility: 0.007}, {Expiry: 10, Tenor: 5, Volatility: 0.0065}},
		Bounds:    []esg.Bound{{Parameter: "Reversion", Max: 0.5}},
		Options:   []esg.IndexQuote{{IndexOption: esg.IndexOption{Index: esg.Equity, Expiry: 3, Strike: 0.9, Put: true}, Volatility: 0.2}},
	}

	rare = twoFunds(t)
	rare.Name, rare.ALM.Funds[1].Cash = "2025", -0.25
	rare.ALM.Funds[1].Rules.PPBDeadline, rare.ALM.Funds[1].PPB = 20, append(make([]float64, 19), 7)
	rare.ALM.Funds[0].Bonds[0].Issuer, rare.ALM.Funds[0].Bonds[1].Issuer = " a_x0041_ <b> & 'c'", "'=1+1"
	rare.ALM.Mortality[0].Shifts = []alm.AgeShift{{From: 0, Years: -2}, {From: 60, Years: -1}}
	rare.ALM.LapseLaw = must(fuzzy.NewLapseLaw(must(fuzzy.Chen{MedianWealth: 20_000}.Engine())))
	flat := func(rate float64) []float64 { return slices.Repeat([]float64{rate}, 20) }
	rare.ICS.Model, rare.ICS.Stressed = nil, &ics.StressedRates{Central: flat(0.02), MeanReversion: flat(0.021), Up: flat(0.03), Down: flat(-0.001)}
	g := &rare.Generator
	g.Rates = esg.LMM{Shift: 0.2, B: 0.004, C: 0.3, D: 0.03, Beta: 0.05, Factors: 3, Scales: []float64{1.2, 0.9}}
	g.Inflation, g.Indices[0] = esg.InflationCurve{0.03, 0.025}, esg.Index{Name: esg.Equity, Volatilities: []float64{0.2, 0.18}}
	g.Credit = []esg.Credit{{Rating: risk.A, LossGivenDefault: 0.5}}
	for years := range 3 {
		rare.Calibration.Spreads = append(rare.Calibration.Spreads, study.Spread{Rating: risk.A, SpreadQuote: esg.SpreadQuote{Maturity: float64(years) + 0.5, Spread: 0.01}})
	}
	mixed.Studies = everyStudy(&mixed)
	return mixed, rare
}

func everyStudy(b *study.Book) study.Studies {
	shock := study.Sensitivity{Name: "=all", Swaps: 0.001, UFR: 0.002, VA: 0.003, Alpha: 0.04, Equity: -0.1, Property: -0.2,
		Spreads: 0.004, Lapses: 0.3, LapsesFrom: 8}
	terms := b.ALM.Funds[0].Savings[0]
	terms.ID, terms.Count, terms.Seniority, terms.Euro, terms.Units = "", 0, 0, 0, 0
	terms.GrossGuarantee, terms.Floor = false, alm.UnitFloor{}
	rules := b.ALM.Funds[0].Rules
	rules.Allocation, rules.PPBDeadline, rules.PPBLimit, rules.ClauseCarry = nil, 15, 0, false
	options := ringfence.Options{Key: ringfence.GivenKey, Share: 0.2, ExtraDuration: 1.5, Exact: true,
		Mix: ringfence.Mix{Bonds: 0.6, Equity: 0.2, Property: 0.1, BondFunds: 0.05}}
	return study.Studies{
		Sensitivities: []study.Sensitivity{shock},
		Situations:    []study.Situation{{Sensitivity: shock, Age: -3, Seniority: 2, Wealth: 2, PPB: new(0.0), NoGuarantees: true}},
		Reverse:       []study.Reverse{{Shock: shock, Limit: 2, Level: 1.2}},
		Plan: []study.PlanYear{{}, {Swaps: -0.005, Spreads: 0.01, Lapses: 0.2, MassLapse: 0.1,
			Equity: new(0.0), Property: new(-0.1), Inflation: new(0.03), Volume: new(0.0), Payout: new(0.5)}},
		NewBusiness: &study.NewBusiness{Fund: "general", UnitShare: 0.3, GrossShare: 0.5, ContractSize: 1000, Terms: terms},
		FixedRules:  true, TippingPoint: true, Floor: 1.3, Windows: []int{3, 12},
		Levers: []study.TriedLever{
			{Package: "mine", Lever: study.Lever{Decision: study.UnitShare, By: 0.2, PerYear: 0.05, First: 0.1}, Bound: 0.3},
			{Lever: study.Lever{Decision: study.PurchaseMaturity, Fund: "PER"}, Bound: -3},
		},
		Canton: &study.CantonStudy{Splits: []ringfence.Split{ringfence.Horizon, ringfence.Attractiveness}, AnnuityShare: new(0.0), Divisible: true,
			Canton: study.Canton{Name: "new", Policies: []string{"a", "b"}, SavingsUnder: 40, Options: options, Rules: &rules}},
		History: []study.MonthEnd{{Date: time.Date(2025, time.November, 30, 0, 0, 0, 0, time.UTC), VA: new(0.0), UFR: new(0.033),
			Quotes: []curve.Quote{{Maturity: 1, Rate: 0.02}, {Maturity: 20, Rate: 0.03, Weight: 1}}}},
	}
}

// saved writes a book under a name, and returns the path.
func saved(t *testing.T, name string, b study.Book) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := Write(path, b); err != nil {
		t.Fatal(err)
	}
	return path
}

func sameBook(t *testing.T, got, want study.Book) {
	t.Helper()
	if len(got.Warnings) != len(want.Warnings) {
		t.Errorf("got the warnings %q, want those of %q", got.Warnings, want.Warnings)
	}
	got.Sources, want.Sources, got.Warnings, want.Warnings = nil, nil, nil, nil
	if path, differ := deep.Diff(got, want); differ {
		t.Errorf("the books differ at %s", path)
	}
}

func TestWorkbookAndFolderGiveTheSameBook(t *testing.T) {
	t.Parallel()
	mixed, rare := everyTable(t)
	rare.ALM.Funds[0].Cash = 0.1 + math.Nextafter(0.2, 1) // 17 digits
	var sheets []string
	sheets = append(sheets, lookThroughName, inventoryName) // a saved book has their rows in other tables
	for _, b := range []study.Book{mixed, rare, loaded(t, realDraft())} {
		path := saved(t, "Book.XLSX", b)
		data, got := must(os.ReadFile(path)), must(Read(t.Context(), path))
		sameBook(t, got, must(Read(t.Context(), saved(t, "book", b))))
		if want := []study.Source{{Name: "Book.XLSX", SHA256: fmt.Sprintf("%x", sha256.Sum256(data))}}; !slices.Equal(got.Sources, want) {
			t.Errorf("got the sources %v, want %v", got.Sources, want)
		}
		sheets = append(sheets, must(excelize.OpenReader(bytes.NewReader(data))).GetSheetList()...)
	}
	for _, name := range tableNames() {
		if !slices.Contains(sheets, name) && name != tariffsName { // only WriteByTariff writes that one
			t.Errorf("neither book has the table %s", name)
		}
	}
}

func TestWorkbookSavedAgainByLibreOffice(t *testing.T) {
	t.Parallel()
	soffice, err := exec.LookPath("soffice")
	if err != nil || testing.Short() {
		t.Skip("it needs LibreOffice, and some seconds")
	}
	mixed, rare := everyTable(t)
	rare.ALM.Funds[0].Cash = 2.0 / 3
	paths, out := []string{saved(t, "mixed.xlsx", mixed), saved(t, "rare.xlsx", rare)}, t.TempDir()
	arguments := []string{"-env:UserInstallation=file:///" + strings.TrimPrefix(filepath.ToSlash(t.TempDir()), "/"), "--headless", "--convert-to", "xlsx", "--outdir", out}
	if text, err := exec.CommandContext(t.Context(), soffice, append(arguments, paths...)...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, text)
	}
	sameBook(t, must(Read(t.Context(), filepath.Join(out, "mixed.xlsx"))), must(Read(t.Context(), paths[0])))
	want := must(Read(t.Context(), paths[1]))
	want.ALM.Funds[0].Cash = 0.666666666666667 // it keeps 15 digits
	sameBook(t, must(Read(t.Context(), filepath.Join(out, "rare.xlsx"))), want)
}

func TestWorkbookIsFitForASpreadsheet(t *testing.T) {
	_, rare := everyTable(t)
	f := must(excelize.OpenFile(saved(t, "book.xlsx", rare)))
	defer f.Close()
	for _, c := range []struct {
		sheet, text string
		kind        excelize.CellType
	}{
		{"model_points", "@SUM(A1)", excelize.CellTypeSharedString}, {"funds", "=Retraite, été", excelize.CellTypeSharedString},
		{"parameters", "-0.25", excelize.CellTypeUnset}, {"allocation", "90.00%", excelize.CellTypeUnset},
	} {
		cell := must(f.SearchSheet(c.sheet, c.text))[0]
		if kind := must(f.GetCellType(c.sheet, cell)); kind != c.kind || must(f.GetCellFormula(c.sheet, cell)) != "" {
			t.Errorf("%s is of type %v, want %v and no formula", c.text, kind, c.kind)
		}
		if panes := must(f.GetPanes(c.sheet)); !panes.Freeze || panes.YSplit != 1 || !must(f.GetStyle(must(f.GetCellStyle(c.sheet, "A1")))).Font.Bold {
			t.Errorf("the header of %s is not frozen and bold", c.sheet)
		}
	}
	explained := must(f.GetCols(guideName))
	if got := explained[3][slices.Index(explained[1], "tmg")]; !strings.HasSuffix(got, "-2% to 6%, and refused outside -25% to 25%") {
		t.Errorf("the guide says of tmg: %s", got)
	}
	for _, table := range append(Tables(), Table{Name: parametersName, Columns: Parameters()}) {
		for _, c := range table.Columns {
			if !slices.Contains(explained[0], table.Name) || !slices.Contains(explained[1], c.Name) {
				t.Errorf("the guide leaves out %s.%s", table.Name, c.Name)
			}
		}
	}
}

func TestWorkbookOverwritesNothingAndLeavesNoHalf(t *testing.T) {
	book := savings(t, 3)
	path := filepath.Join(t.TempDir(), "mine.xlsx")
	check(os.WriteFile(path, []byte("mine"), 0o600))
	if err := Write(path, book); err == nil || !strings.Contains(err.Error(), "already exists") || string(must(os.ReadFile(path))) != "mine" {
		t.Error("a file was overwritten")
	}
	book.ALM.LapseLaw = alm.LapseFunc(func(_, _, _, _, _ float64) float64 { return 0 })
	err := Write(filepath.Join(filepath.Dir(path), "new.xlsx"), book)
	if left := must(os.ReadDir(filepath.Dir(path))); err == nil || len(left) != 1 {
		t.Errorf("got %v, and the folder holds %v", err, left)
	}
}

// changed returns a workbook after a user's changes.
func changed(data []byte, change func(f *excelize.File)) *bytes.Buffer {
	f := must(excelize.OpenReader(bytes.NewReader(data)))
	change(f)
	return must(f.WriteToBuffer())
}

func addSheet(f *excelize.File, name string, rows ...[]any) {
	must(f.NewSheet(name))
	for i, row := range rows {
		check(f.SetSheetRow(name, fmt.Sprint("A", i+1), &row))
	}
}

func TestFaultsOfAWorkbook(t *testing.T) {
	type file = *excelize.File
	data := must(os.ReadFile(saved(t, "book.xlsx", load(t, noKnots(t, "lapse_law,chen\n")))))
	parameter := func(f file, name, value string) {
		check(f.InsertRows("parameters", 2, 1))
		check(f.SetSheetRow("parameters", "A2", &[]string{name, value}))
	}
	law := func(f file) {
		check(f.SetCellStr("parameters", must(f.SearchSheet("parameters", "chen"))[0], "law.fll"))
		check(f.SetCellStr("parameters", must(f.SearchSheet("parameters", "median_savings"))[0], "premiums_last_year"))
		parameter(f, "premiums_year_before", "1")
	}
	for want, change := range map[string]func(file){
		`b.xlsx, sheet "bonds", row 3, coupon: got 2.5, want`:                                        func(f file) { f.SetCellValue("bonds", "C3", 2.5) },
		`sheet "bonds", row 3, indexed: the formula was saved without its result`:                    func(f file) { f.SetCellValue("bonds", "E3", nil); f.SetCellFormula("bonds", "E3", "1+0") },
		`sheet "bonds", row 2, id: got "#N/A", which is a formula that failed`:                       func(f file) { f.SetCellStr("bonds", "A2", "#N/A") },
		`sheet "bonds", row 2, indexed: the cells "E2:E4" are merged`:                                func(f file) { f.MergeCell("bonds", "E2", "E4") },
		`the sheet is missing: a book needs this table, even if only its header ("bond" is not read`: func(f file) { f.SetSheetName("bonds", "bond") },
		`the sheets "bonds" and "Bonds.csv" are the same table`:                                      func(f file) { addSheet(f, "Bonds.csv") },
		`sheet "funds": the sheet is empty`:                                                          func(f file) { addSheet(f, "funds") },
		`lapse_law: got "law.fll", but the workbook was given alone`:                                 law,
		`law.fll: line 3`: func(f file) { law(f); addSheet(f, "Law.fll", []any{"Engine: x"}, nil, []any{"nonsense"}) },
		`source: got "tgh.csv", but the workbook was given alone`:              func(f file) { addSheet(f, "mortality_tables", []any{"source"}, []any{"tgh.csv"}) },
		`curve_workbook: cannot open "rfr.xlsx": the workbook was given alone`: func(f file) { f.DeleteSheet("curve"); parameter(f, "curve_workbook", "rfr.xlsx") },
	} {
		_, err := ReadWorkbookFrom(t.Context(), "b.xlsx", changed(data, change))
		if _, typed := errors.AsType[*Error](err); !typed || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v\nwant one line with %s", err, want)
		}
	}

	_, err := ReadWorkbookFrom(t.Context(), "b.xlsx", changed(data, func(f file) { f.SetCellValue("bonds", "C3", "x"); f.SetCellValue("lapse", "B2", -1) }))
	if text := fmt.Sprint(err); !strings.Contains(text, `"bonds", row 3, coupon`) || !strings.Contains(text, `"lapse", row 2, total`) {
		t.Errorf("got %v, want the faults of both sheets", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := ReadWorkbookFrom(ctx, "b.xlsx", bytes.NewReader(data)); err != context.Canceled {
		t.Errorf("got %v after a cancellation", err)
	}
}

func TestWorkbookAsUsersKeepIt(t *testing.T) {
	path := saved(t, "book.xlsx", load(t, edited(t)))
	want := must(Read(t.Context(), path))
	data := changed(must(os.ReadFile(path)), func(f *excelize.File) {
		check(f.SetCellStr("bonds", "C2", "3,5 %"))
		check(f.SetCellStr("bonds", "Z3", "to check"))
		check(f.SetRowVisible("bonds", 4, false))
		check(f.InsertRows("bonds", 1, 2))
		check(f.SetCellStr("bonds", "A1", "Obligations"))
		check(f.MergeCell("bonds", "A1", "D2"))
		check(f.SetSheetName("model_points", "Model Points"))
		addSheet(f, "Notes", []any{"x"})
		addSheet(f, "mortality_tables", []any{"name", "source"}, []any{"other", "other.csv"})
	})
	check(os.WriteFile(path, data.Bytes(), 0o600))
	check(os.WriteFile(filepath.Join(filepath.Dir(path), "other.csv"), edited(t)["mortality.csv"].Data, 0o600))
	got := must(Read(t.Context(), path))
	if at, differ := deep.Diff(got.ALM.Funds, want.ALM.Funds); differ || len(got.ALM.Mortality) != 2 || len(got.Sources) != 2 {
		t.Errorf("the funds differ at %q, or other.csv is not among %v", at, got.Sources)
	}
	if w := got.Warnings; len(w) != 2 || !strings.Contains(w[0], `the sheet "Notes"`) || !strings.Contains(w[1], `column 26 has no name and is ignored, though row 5 holds "to check"`) {
		t.Errorf("got the warnings %q", w)
	}
}
