package input

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/lookthrough"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

func tptCells(name string) [][]string {
	return must(csv.NewReader(bytes.NewReader(must(os.ReadFile("testdata/tpt/" + name)))).ReadAll())
}

// holderOf returns the files of a book whose only asset is 1e6 of a portfolio, which a file beside it gives.
func holderOf(portfolio, file string, data []byte, rolled bool) fstest.MapFS {
	rates := "maturity,zero_rate"
	for _, row := range tptCells("curve.csv")[1:] {
		rates += "\n" + row[0] + "," + row[1]
	}
	files := fstest.MapFS{file: {Data: data}}
	for name, text := range map[string]string{
		parametersName:  "name,value\ndate,2025-08-29\nhorizon,1\ninflation,0\nsymmetric_adjustment,0\ntax,0\ninvest_expense,0",
		curveName:       rates,
		modelPointsName: strings.Join(shortDraft()[modelPointsName][0], ","),
		bondsName:       "nominal,coupon,maturity,book,market",
		indexLinesName:  "class,cost,market,contents\nfund,1e6,1e6," + portfolio,
		lookThroughName: fmt.Sprintf("file,rolled\n%s,%v", file, rolled),
	} {
		files[name+".csv"] = &fstest.MapFile{Data: []byte(text)}
	}
	return files
}

// figuresOf returns the weights, the net duration and the losses of a book's one line, for 1 held.
func figuresOf(t *testing.T, b study.Book) func(name string) float64 {
	figures := make(map[string]float64)
	for _, p := range must(lookthrough.Contents(b.ALM.Portfolios, "EUR"))[b.ALM.Portfolios[0].ID] {
		figures["duration"] += p.Value * p.Sensitivity
		switch {
		case p.Notional:
		case p.Class == risk.Debt || p.Class == risk.Equity:
			figures["weight_"+string(p.Kind)] += p.Value
		default:
			figures["weight_"+string(p.Class)] += p.Value
		}
	}
	closing, err := study.Close(t.Context(), b, study.Settings{Regime: must(study.ParseRegime("sii")), CertaintyEquivalent: true})
	if err != nil {
		t.Fatal(err)
	}

	// A fall in rates is a gain, which the charges of a closing do not show.
	b.Curve.Shocks = curve.CurrentShocks()
	curves := must(b.Curve.Build())
	forward := esg.CertaintyEquivalent(esg.Generator{Rates: esg.HullWhite{}, Indices: []esg.Index{{Name: esg.Equity}, {Name: esg.Property}}})
	fall := risk.Shock{Name: "fall", ProRata: true, MarketCurves: []risk.FundCurve{{Rates: curve.Spots(curves.Down, 120)}}}
	balances := must(must(alm.New(b.ALM, curves.Basic, forward, alm.Settings{})).Value(t.Context(), []risk.Shock{fall}))
	figures["interest_down"] = 1 - balances[0].Total().Assets.Value/1e6
	return func(name string) float64 {
		if x, ok := figures[name]; ok {
			return x
		}
		node, ok := closing.Explain.Find(name)
		if !ok {
			t.Fatalf("the closing has no figure %s", name)
		}
		return node.Value / 1e6
	}
}

// The origin of the files and of the expected figures is in testdata/tpt/README.md.
func TestRealTPTFilesGiveTheirLosses(t *testing.T) {
	for _, rolled := range []bool{false, true} {
		figures := make(map[string]func(string) float64)
		for _, row := range tptCells("expected.csv")[1:] {
			file, name, want := row[0], row[2], must(strconv.ParseFloat(row[3], 64))
			if rolled {
				want = must(strconv.ParseFloat(row[4], 64))
			}
			if figures[file] == nil {
				b := must(ReadFS(t.Context(), holderOf(row[1], file, must(os.ReadFile("testdata/tpt/"+file)), rolled)))
				if !slices.ContainsFunc(b.Sources, func(s study.Source) bool { return s.Name == file }) {
					t.Errorf("%s is not among the sources", file)
				}
				warnings := slices.DeleteFunc(b.Warnings, func(w string) bool { return !strings.Contains(w, file) })
				if hasSwapWithNoCIC := file == "global_equity.csv"; (len(warnings) == 1) != hasSwapWithNoCIC || len(warnings) > 1 {
					t.Errorf("got the warnings %q", warnings)
				}
				figures[file] = figuresOf(t, b)
			}
			tolerance := 1e-7
			if name == "manager_duration" {
				name, tolerance = "duration", 0.06*want
			}
			if got := figures[file](name); math.Abs(got-want) > tolerance {
				t.Errorf("%s, rolled %v, %s: got %.10g, want %.10g", file, rolled, name, got, want)
			}
		}
	}
}

// eachCell returns rows with a change to each cell below the header, by the number of its column.
func eachCell(rows [][]string, change func(number, text string) string) [][]string {
	rows = deep.Copy(rows)
	for _, row := range rows[1:] {
		for k := range row {
			number, _, _ := strings.Cut(rows[0][k], "_")
			row[k] = change(number, row[k])
		}
	}
	return rows
}

func withHeader(rows [][]string, change func(place int, name string) string) []string {
	header := slices.Clone(rows[0])
	for k := range header {
		header[k] = change(k, header[k])
	}
	return header
}

func csvOf(rows [][]string, separator rune) []byte {
	var text bytes.Buffer
	w := csv.NewWriter(&text)
	w.Comma, w.UseCRLF = separator, true
	check(w.WriteAll(rows))
	return text.Bytes()
}

// workbookOf stores numbers and dates as such, with a sheet of notes first.
func workbookOf(sheets ...[][]string) []byte {
	f := excelize.NewFile()
	check(f.SetSheetRow("Sheet1", "A1", &[]any{"Disclaimer", 1, 12}))
	for i, rows := range sheets {
		name := fmt.Sprint("class ", i)
		must(f.NewSheet(name))
		for line, row := range rows {
			for k, text := range row {
				cell := must(excelize.CoordinatesToCellName(k+1, line+1))
				if x, err := strconv.ParseFloat(text, 64); err == nil {
					check(f.SetCellFloat(name, cell, x, 40, 64))
				} else if day, err := time.Parse(time.DateOnly, text); err == nil {
					check(f.SetCellValue(name, cell, day))
				} else if text != "" {
					check(f.SetCellStr(name, cell, text))
				}
			}
		}
	}
	return must(f.WriteToBuffer()).Bytes()
}

func TestTPTAsManagersExportIt(t *testing.T) {
	const id = "SE0017832330"
	rows := tptCells("credit_overlay.csv")
	dated := func(format func(time.Time) string) []byte {
		return csvOf(eachCell(rows, func(_, text string) string {
			if day, err := time.Parse(time.DateOnly, text); err == nil {
				return format(day)
			}
			return text
		}), ',')
	}
	french := eachCell(rows, func(_, text string) string {
		if _, err := strconv.ParseFloat(text, 64); err == nil {
			return strings.Replace(text, ".", ",", 1)
		}
		return text
	})
	bare := withHeader(rows, func(_ int, name string) string { number, _, _ := strings.Cut(name, "_"); return number })
	places := withHeader(rows, func(k int, _ string) string { return strconv.Itoa(k + 1) })
	spaced := withHeader(rows, func(_ int, name string) string { return strings.ToUpper(strings.ReplaceAll(name, "_", " ")) })
	otherClass := eachCell(rows, func(number, text string) string { return cmp.Or(map[string]string{"1": "other"}[number], text) })
	under := func(above ...[]string) []byte { return csvOf(slices.Concat(above, rows[1:]), ',') }
	want := must(ReadFS(t.Context(), holderOf(id, "fund.csv", csvOf(rows, ','), false)))
	for name, data := range map[string][]byte{
		"French":            must(charmap.Windows1252.NewEncoder().Bytes(csvOf(french, ';'))),
		"marked, with bars": append([]byte("\ufeff"), csvOf(rows, '|')...),
		"day first":         dated(func(day time.Time) string { return day.Format("02/01/2006") }),
		"compact dates":     dated(func(day time.Time) string { return day.Format("20060102") }),
		"named months":      dated(func(day time.Time) string { return strings.ToUpper(day.Format("02-Jan-2006")) }),
		"serial dates":      dated(func(day time.Time) string { return fmt.Sprint(day.Unix()/86400 + 25569) }),
		"titles":            under([]string{"TPT V7", "2025-08-29"}, []string{""}, rows[0]),
		"disclaimer":        csvOf(append(slices.Clone(rows), []string{"For professional investors only, and not for sale."}), ','),
		"numbers alone":     under(bare),
		"places above":      under(places, spaced),
		"numbers below":     under(rows[0], bare),
		"two files in one":  csvOf(slices.Concat(rows, otherClass), ','),
		"workbook":          workbookOf(rows, otherClass),
		"N/A": csvOf(eachCell(rows, func(number, text string) string {
			return cmp.Or(text, map[string]string{"39": "#N/A", "90": "n.a.", "59": "-"}[number], "N/A")
		}), ','),
		"loose codes": csvOf(eachCell(rows, func(number, text string) string {
			switch {
			case number == "12":
				return strings.ToLower(text[:2] + " " + text[2:])
			case number == "21" && text == "GBP":
				return "GBX"
			case number == "59" && text != "":
				return text + ".0"
			case number == "33" && text != "":
				return text + " %"
			case number == "21" || number == "32" || number == "52" || number == "55":
				return strings.ToLower(text)
			}
			return text
		}), ','),
	} {
		got, err := ReadFS(t.Context(), holderOf(id, "files/fund.dat", data, false))
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		if path, differ := deep.Diff(got.ALM.Portfolios[0], want.ALM.Portfolios[0]); differ || !slices.Equal(got.Warnings, want.Warnings) {
			t.Errorf("%s: the portfolios differ at %q, with the warnings %q", name, path, got.Warnings)
		}
		if several := name == "workbook" || name == "two files in one"; several != (len(got.ALM.Portfolios) == 2) {
			t.Errorf("%s: got %d portfolios", name, len(got.ALM.Portfolios))
		}
	}
}

func TestTPTFileMayBearTheNameOfTheTable(t *testing.T) {
	const text = "1,12,17b,21,26\nfund,FR31,A,EUR,110%\nfund,XT72,L,EUR,0.1"
	p := must(ReadFS(t.Context(), holderOf("fund", "tpt.csv", []byte(text), true))).ALM.Portfolios
	if len(p) != 1 || !p[0].Rolled || p[0].Lines[1].Weight != -0.1 {
		t.Errorf("got %+v", p)
	}
}

func TestTPTFileBesideAWorkbook(t *testing.T) {
	const file = "global_equity.csv"
	data := must(os.ReadFile("testdata/tpt/" + file))
	want := must(ReadFS(t.Context(), holderOf("SE0011670843", file, data, true)))
	path := saved(t, "book.xlsx", want)
	f := must(excelize.OpenFile(path))
	check(f.DeleteSheet(tptName))
	must(f.NewSheet(lookThroughName))
	check(f.SetSheetRow(lookThroughName, "A1", &[]string{"file", "rolled"}))
	check(f.SetSheetRow(lookThroughName, "A2", &[]string{file, "1"}))
	check(f.Save())
	check(os.WriteFile(filepath.Join(filepath.Dir(path), file), data, 0o600))
	if path, differ := deep.Diff(must(Read(t.Context(), path)).ALM, want.ALM); differ {
		t.Errorf("the books differ at %s", path)
	}
	_, err := ReadWorkbookFrom(t.Context(), "book.xlsx", bytes.NewReader(must(os.ReadFile(path))))
	if err == nil || !strings.HasSuffix(err.Error(), "put its rows in the sheet tpt") {
		t.Errorf("given alone, got %v", err)
	}
}

// BenchmarkReadTPT loads 100,000 rows of the whole template, against the floor of splitting them into cells.
func BenchmarkReadTPT(b *testing.B) {
	fund := tptCells("credit_overlay.csv")
	rows := fund[:1:1]
	for i := 0; len(rows) < 100_000; i++ {
		for _, row := range fund[1:] {
			rows = append(rows, append([]string{strconv.Itoa(i)}, row[1:]...))
		}
	}
	data := csvOf(rows, ',')
	files := holderOf("0", "all.csv", data, false)
	b.Run("book", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			must(ReadFS(b.Context(), files))
		}
	})
	b.Run("split", func(b *testing.B) {
		for b.Loop() {
			r := csv.NewReader(bytes.NewReader(data))
			r.ReuseRecord = true
			for err := error(nil); err == nil; {
				_, err = r.Read()
			}
		}
	})
}
