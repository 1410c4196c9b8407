package eiopa

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/reference"
)

const (
	ratesFile = "eiopa/EIOPA_RFR_20251231_Term_Structures.xlsx"
	qbFile    = "eiopa/EIOPA_RFR_20251231_Qb_SW.xlsx"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(err error) { must(0, err) }

// Expected values were extracted from the same workbook by another program.
func TestWorkbookOf2025(t *testing.T) {
	p := must(Open(reference.External(t, ratesFile)))
	for _, row := range reference.CSV(t, reference.External(t, "eiopa/parameters.csv")) {
		if row.Text("date") != "2025-12-31" {
			continue
		}
		got := must(p.Find(row.Text("code")))
		got.Rates, got.RatesVA = nil, nil
		want := TermStructure{
			Code: row.Text("code"), Name: row.Text("name"), Date: time.Date(2025, 12, 31, 0, 0, 0, 0, time.UTC),
			Instrument: row.Text("instrument"), Coupons: row.Int("coupon_freq"),
			LLP: row.Float("llp"), Convergence: row.Float("llp") + row.Float("convergence_period"),
			UFR: math.Round(row.Float("ufr_pct")*100) / 1e4, CRA: row.Float("cra_bp") / 1e4, VA: row.Float("va_bp") / 1e4,
			Alpha: row.Float("alpha_no_va"), AlphaVA: row.Float("alpha_with_va"),
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Error(diff)
		}
	}
	sets := make(map[string]curve.Set)
	for _, code := range p.Codes() {
		sets[code] = must(must(p.Find(code)).Recipe().Build())
		if notes := sets[code].Warnings; len(notes) > 0 {
			t.Errorf("%s: got notes %q", code, notes)
		}
	}
	for _, row := range reference.CSV(t, reference.External(t, "eiopa/curves.csv")) {
		if row.Text("date") != "2025-12-31" {
			continue
		}
		s, maturity := sets[row.Text("code")], row.Float("maturity")
		for column, c := range map[string]curve.Curve{"no_va": s.Basic, "with_va": s.BasicVA} {
			if got := curve.Spot(c, maturity); math.Abs(got-row.Float(column)) > 1e-14 {
				t.Fatalf("%s %s at %g: got %v, want %v", row.Text("code"), column, maturity, got, row.Float(column))
			}
		}
	}
	// Articles 166 and 167 on the 1-year rate of 2.076%; the workbook stores 0.01 and 0.
	if up, down := curve.Spot(sets["EUR"].Up, 1), curve.Spot(sets["EUR"].Down, 1); math.Abs(up-0.02076*1.7)+math.Abs(down-0.02076*0.25) > 1e-14 {
		t.Errorf("shocked 1-year rates: got %v and %v", up, down)
	}
}

// Fitting the unrounded liquid rates with the VA must give EIOPA's own alpha again.
func TestArchiveOf2025(t *testing.T) {
	p := must(Read(File{"month.zip", archive(map[string][]byte{
		"EIOPA_RFR_20251231/EIOPA_RFR_20251231_Term_Structures.xlsx": must(os.ReadFile(reference.External(t, ratesFile))),
		"EIOPA_RFR_20251231/EIOPA_RFR_20251231_Qb_SW.xlsx":           must(os.ReadFile(reference.External(t, qbFile))),
		"EIOPA_RFR_20251231/EIOPA_RFR_20251231_PD_Cod.xlsx":          []byte("not opened"),
		"__MACOSX/._EIOPA_RFR_20251231_Term_Structures.xlsx":         []byte("not opened"),
	})}))
	if len(p.Codes()) != 41 {
		t.Fatalf("got %d curves, want 41", len(p.Codes()))
	}
	for _, code := range p.Codes() {
		c := must(p.Find(code))
		if s := must(c.Recipe().Build()); c.Exact == nil || (c.VA != 0 && s.AlphaVA != c.AlphaVA) {
			t.Errorf("%s: alpha with VA: got %v, want %v", code, s.AlphaVA, c.AlphaVA)
		}
	}
	for code, want := range map[string]string{"eur": "EUR", "USD": "US", "GBP": "UK", "GB": "UK", "CHF": "CH", " united states": "US", "Czech Republic": "CZ"} {
		if got := must(p.Find(code)).Code; got != want {
			t.Errorf("%q: got %s, want %s", code, got, want)
		}
	}
	for _, code := range []string{"", "AUT", "CHN", "MX"} { // Austria is not Australia, nor China Switzerland
		if c, err := p.Find(code); err == nil {
			t.Errorf("%q: got %s, want an error", code, c.Code)
		}
	}
}

func archive(members map[string][]byte) io.Reader {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for name, content := range members {
		must(must(w.Create(name)).Write(content))
	}
	check(w.Close())
	return &data
}

// oldWorkbook is a synthetic workbook in the style of the older ones. Its basic
// curves are flat at the UFR, so their Qb is 0.
func oldWorkbook(spell func(string) string, edit func(*excelize.File)) []byte {
	f := excelize.NewFile()
	for i, name := range []string{spell("RFR_spot_no_VA"), spell("RFR_spot_with_VA")} {
		must(f.NewSheet(name))
		labels := []any{nil, nil, spell("Coupon_freq"), spell("LLP"), spell("Convergence"), spell("UFR"), spell("alpha"), spell("CRA"), spell("VA")}
		euro := []any{"Euro", spell("EUR_30_6_2019_SWP_LLP_20_EXT_40_UFR_3.9"), 1, 20, 40, 3.9, 0.05, 10, float64(i) * 5.999999999999999}
		pound := []any{"United Kingdom", spell("GB_30_6_2019_GVT_LLP_50_EXT_40_UFR_3.9"), 0, 50, 40, 3.9, 0.05, 11, "N/A"}
		for year := 1; year <= 150; year++ {
			labels, euro, pound = append(labels, year), append(euro, 0.039+float64(i)*0.0006), append(pound, 0.039)
		}
		for cell, values := range map[string][]any{"B2": labels, "C2": euro, "D2": pound} {
			check(f.SetSheetCol(name, cell, &values))
		}
	}
	if edit != nil {
		edit(f)
	}
	return must(f.WriteToBuffer()).Bytes()
}

func qbWorkbook(qb any) []byte {
	f := excelize.NewFile()
	for _, name := range []string{"SW_Qb_no_VA", "SW_Qb_with_VA"} {
		must(f.NewSheet(name))
		check(f.SetSheetRow(name, "C10", &[]any{nil, "EUR", nil, nil, "another code"}))
		check(f.SetSheetRow(name, "C11", &[]any{1, 5, nil, 1, qb}))
	}
	return must(f.WriteToBuffer()).Bytes()
}

func asIs(s string) string { return s }

func file(name string, data []byte) File { return File{name, bytes.NewReader(data)} }

func TestOlderLayoutInAnyCase(t *testing.T) {
	for _, spell := range []func(string) string{asIs, strings.ToUpper, strings.ToLower} {
		p := must(Read(file("old.xlsx", oldWorkbook(spell, nil))))
		for code, want := range map[string]string{
			"EUR": "EUR 2019-06-30 SWP 60 0.039 0.001 0.0006 0.039 0.0396",
			"UK":  "GB 2019-06-30 GOV 90 0.039 0.0011 0 0.039 0.0390",
		} {
			c := must(p.Find(code))
			got := fmt.Sprintf("%s %s %s %v %v %v %v %v %.4f", c.Code, c.Date.Format(time.DateOnly), c.Instrument, c.Convergence, c.UFR, c.CRA, c.VA, c.Rates[149], c.RatesVA[0])
			if got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		}
	}
}

func TestVectorFoundByPosition(t *testing.T) {
	p := must(Read(file("qb.xlsx", qbWorkbook(0)), file("old.xlsx", oldWorkbook(asIs, nil))))
	if got := curve.Spot(must(p.Find("GB")).Exact, 7.5); math.Abs(got-0.039) > 1e-15 {
		t.Errorf("got %v, want the UFR", got)
	}
}

func TestFaults(t *testing.T) {
	good := oldWorkbook(asIs, nil)
	with := func(sheet, cell string, value any) []File {
		return []File{file("a.xlsx", oldWorkbook(asIs, func(f *excelize.File) { check(f.SetCellValue("RFR_spot_"+sheet, cell, value)) }))}
	}
	var huge bytes.Buffer
	w := zip.NewWriter(&huge)
	must(w.CreateRaw(&zip.FileHeader{Name: "[Content_Types].xml", UncompressedSize64: 1 << 40}))
	check(w.Close())
	for want, files := range map[string][]File{
		`a.xlsx: sheet RFR_spot_no_VA, cell D20: rate as a decimal: got "#N/A"`: with("no_VA", "D20", "#N/A"),
		`cell D11: rate as a decimal: got "3.9"`:                                with("with_VA", "D11", 3.9),
		`cell D12: rate as a decimal: got "NaN"`:                                with("no_VA", "D12", "NaN"),
		`cell D160: rate as a decimal: got ""`:                                  with("no_VA", "D160", nil),
		`cell D7: UFR in percent: got "0.039"`:                                  with("no_VA", "D7", 0.039),
		`cell B5: label: got "FSP", expected LLP`:                               with("no_VA", "B5", "FSP"),
		`cell B12: maturity: got "3", expected 2`:                               with("no_VA", "B12", 3),
		`cell D3: identifier`:                                                   with("no_VA", "D3", "GB_31_6_2019_GVT"),
		`cell B8: label: got "CRA (bp)", expected alpha`:                        with("no_VA", "B8", "CRA (bp)"),
		`a.xlsx: sheet Main_Menu, cell A1: valuation date: got ""`:              with("no_VA", "D3", "GB_GVT_LLP_50"),
		`GB is dated 2019-05-31`:                                                with("with_VA", "D3", "GB_31_5_2019_GVT"),
		`GB has no VA, yet`:                                                     with("with_VA", "D11", 0.04),
		`0 curves for "GB", expected one; the codes are EUR`:                    with("no_VA", "D3", nil),
		`2 curves for "GB"`:                                                     with("no_VA", "C3", "UK_30_6_2019_GVT"),
		`a.xlsx: no sheet RFR_spot_with_VA`:                                     {file("a.xlsx", oldWorkbook(asIs, func(f *excelize.File) { check(f.DeleteSheet("RFR_spot_with_VA")) }))},
		`a.csv: expected an .xlsx workbook`:                                     {file("a.csv", []byte("maturity,rate"))},
		`cut.xlsx: expected an .xlsx`:                                           {file("cut.xlsx", good[:len(good)/2])},
		`a.zip: the archive holds no workbook`:                                  {{"a.zip", archive(map[string][]byte{"notes.txt": nil})}},
		`one month at a time`:                                                   {{"a.zip", archive(map[string][]byte{"1_Term_Structures.xlsx": good, "2_Term_Structures.xlsx": good})}},
		`huge.xlsx: unpacks to more than 256 MB`:                                {{"huge.xlsx", &huge}},
		`qb.xlsx: a Qb workbook holds neither`:                                  {file("qb.xlsx", qbWorkbook(0))},
		`Qb workbook of the same month`:                                         {file("a.xlsx", good), file("qb.xlsx", qbWorkbook(0.5))},
		`qb.xlsx: sheet SW_Qb_no_VA, cell G11: Qb of GB: got ""`:                {file("a.xlsx", good), file("qb.xlsx", qbWorkbook(nil))},
		`no file given`:                                                         nil,
	} {
		p, err := Read(files...)
		if err == nil {
			_, err = p.Find("GB")
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func BenchmarkLoad(b *testing.B) {
	path := reference.External(b, ratesFile)
	b.ReportAllocs()
	for b.Loop() {
		must(Load(path, "EUR"))
	}
}

// BenchmarkUnzip is the floor: unpacking the workbook and parsing none of it.
func BenchmarkUnzip(b *testing.B) {
	path := reference.External(b, ratesFile)
	for b.Loop() {
		r := must(zip.OpenReader(path))
		for _, part := range r.File {
			must(io.Copy(io.Discard, must(part.Open())))
		}
		check(r.Close())
	}
}
