package report

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"html"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func must[T any](v T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
}

// hostile is a name that would be markup in a page and a formula in a spreadsheet.
const hostile = "=1+1</text></title><script>alert('é')</script>\x00\"&"

var few = study.Settings{Sampling: esg.Sampling{Scenarios: 64, Batches: 8}}

func open(t *testing.T, r *Report) *excelize.File {
	var data bytes.Buffer
	if err := r.WriteXLSX(&data); err != nil {
		t.Fatal(err)
	}
	file := must(excelize.OpenReader(&data))(t)
	t.Cleanup(func() { file.Close() })
	return file
}

func TestEveryReportInEveryForm(t *testing.T) {
	t.Parallel()
	outside := regexp.MustCompile(`<script|<link rel="s|<img|src=|url\(|@import|href="[^d#]|NaN|Inf\b|ZgotmplZ|\x00`)
	charts := regexp.MustCompile(`(?s)<svg.*?</svg>`)
	timing := regexp.MustCompile(`"(elapsed|seconds|time|timing|started)"`)
	for name, r := range everyReport(t) {
		page := r.page
		var object bytes.Buffer
		if err := r.WriteJSON(&object); err != nil || !json.Valid(object.Bytes()) {
			t.Fatalf("%s: %v", name, err)
		}
		if found := outside.FindString(page); found != "" || !strings.Contains(page, "&lt;script&gt;alert(&#39;é&#39;)") || name == "scr" && !strings.Contains(page, r.HTML()) {
			t.Errorf("%s: the page holds %q, or lacks the name or the fragment", name, found)
		}
		if len(r.Charts()) == 0 || strings.ContainsRune(r.String(), 0) {
			t.Errorf("%s: no chart, or a control character in the text", name)
		}
		for _, svg := range charts.FindAllString(page, -1) {
			decoder, err := xml.NewDecoder(strings.NewReader(svg)), error(nil)
			for token := xml.Token(nil); err == nil; token, err = decoder.Token() {
				if e, ok := token.(xml.StartElement); ok && !slices.Contains([]string{"svg", "g", "path", "text"}, e.Name.Local) {
					t.Errorf("%s: a chart has the element %s", name, e.Name.Local)
				}
			}
			if err != io.EOF {
				t.Errorf("%s: a chart is no XML: %v", name, err)
			}
		}
		if found := timing.Find(object.Bytes()); found != nil {
			t.Errorf("%s: the JSON holds %s", name, found)
		}
		file := open(t, r.Report)
		run := fmt.Sprint(must(file.GetRows("Run"))(t))
		for _, choice := range r.basis.Defaults {
			quoted := must(json.Marshal(choice))(t)
			if !strings.Contains(r.String(), printable(choice)) || !strings.Contains(run, printable(choice)) ||
				choice != hostile && !strings.Contains(html.UnescapeString(page), choice) || !bytes.Contains(object.Bytes(), quoted) {
				t.Errorf("%s: a form lacks the default %q", name, choice)
			}
		}
		kind, formula := must(file.GetCellType("Summary", "A1"))(t), must(file.GetCellFormula("Summary", "A1"))(t)
		if title := must(file.GetCellValue("Summary", "A1"))(t); !strings.HasPrefix(title, printable(hostile)) || kind != excelize.CellTypeInlineString || formula != "" {
			t.Errorf("%s: the workbook's title is %q, of type %v", name, title, kind)
		}
	}
}

// A spreadsheet keeps 15 digits.
func TestTheWorkbookHoldsTheFigures(t *testing.T) {
	c := must(study.Close(t.Context(), must(sample.Savings(4, 12))(t), few))(t)
	file := open(t, Closing(c))
	// numbers returns those of the first row that has a cell with the given text.
	numbers := func(sheet, text string) (found []float64) {
		for _, row := range must(file.GetRows(sheet, excelize.Options{RawCellValue: true}))(t) {
			for _, cell := range row[min(1, len(row)):] {
				if x, err := strconv.ParseFloat(cell, 64); err == nil && slices.Contains(row, text) {
					found = append(found, x)
				}
			}
			if found != nil {
				break
			}
		}
		return found
	}
	same := func(x, y float64) bool { return math.Abs(x-y) <= 1e-14*y }
	flow := c.Central.Funds[0].RunOff[3].Flow
	for _, want := range []struct {
		sheet, text string
		numbers     []float64
	}{
		{"Summary", "Solvency ratio", []float64{c.Ratio.Value, c.Ratio.StdErr}},
		{"Summary", "Best estimate", []float64{c.BestEstimate.Value, c.BestEstimate.StdErr}},
		{"Explain", "risk_margin", []float64{c.RiskMargin.Value, c.RiskMargin.StdErr}},
		{"Flows", "3", []float64{flow.Value, flow.StdErr}},
		{"S.25.01", "R0220", []float64{c.Requirement.Value}},
		{"S.28.01", "R0400", []float64{c.SolvencyII.MCR.Value}},
	} {
		if got := numbers(want.sheet, want.text); len(got) < len(want.numbers) || !slices.EqualFunc(got[:len(want.numbers)], want.numbers, same) {
			t.Errorf("%s, %s: got %v, want %v", want.sheet, want.text, got, want.numbers)
		}
	}
}

// The bars of a waterfall end on the requirement.
func TestWaterfallAddsUp(t *testing.T) {
	book := must(sample.Mixed(4, 12))(t)
	for name, regime := range map[string]study.Regime{"sii": nil, "ics": study.ICS{Rules: ics.Adopted2024()}} {
		c := must(study.Close(t.Context(), book, study.Settings{CertaintyEquivalent: true, Regime: regime}))(t)
		tree, _ := c.Explain.Find("requirement")
		bars := Closing(c).waterfall(tree).bars
		if last, total := bars[len(bars)-2].to, bars[len(bars)-1].to; last < total*(1-1e-12) || last > total*(1+1e-12) || total != c.Requirement.Value/1e6 {
			t.Errorf("%s: the steps end at %v, the total is %v and the requirement %v", name, last, total, c.Requirement)
		}
	}
}

func TestSave(t *testing.T) {
	r := SCR("rules", must(scr.Current().Aggregate(scr.Figures{Charges: []risk.Charge{{Item: "life", Gross: 4}}}))(t))
	folder := t.TempDir()
	for name, start := range map[string]string{"a.HTML": "<!DOCTYPE", "a.xlsx": "PK", "a.json": "{", "a.txt": "rules", "a.pdf": "", "none/a.txt": ""} {
		err := r.Save(filepath.Join(folder, name))
		if data, _ := os.ReadFile(filepath.Join(folder, name)); (err != nil) != (start == "") || !bytes.HasPrefix(data, []byte(start)) {
			t.Errorf("%s: got %v and %.20q", name, err, data)
		}
	}
}
