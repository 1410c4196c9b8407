package report

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/change"
	"github.com/solvency/solvency/study/sample"
	"github.com/solvency/solvency/study/templates"
)

// ofNothing returns a function's reports of a nil result and of a zero one.
func ofNothing[T any](report func(*T) *Report) []*Report {
	return []*Report{report(nil), report(new(T))}
}

func TestNoResultIsAnError(t *testing.T) {
	path := filepath.Join(t.TempDir(), "report.html")
	for i, r := range slices.Concat(
		[]*Report{nil, {}, Filing(&study.Closing{Assets: exactly(1)}, nil), Closing(nil).WithScenarios(&study.Diagnosis{Basis: named})},
		ofNothing(Closing), ofNothing(Valuation), ofNothing(Scenarios), ofNothing(Comparison), ofNothing(Regimes),
		ofNothing(History), ofNothing(Transfers), ofNothing(Cantons), ofNothing(Grouped), ofNothing(Accounts),
		ofNothing(Change), ofNothing(Aggregation), ofNothing(Forecast), ofNothing(Ranking), ofNothing(Steering),
		ofNothing(BreakingPoint), ofNothing(BreakingPoints),
		ofNothing(func(c *study.Closing) *Report { return Filing(c, new(templates.Set)) }),
		ofNothing(func(q *scr.Requirement) *Report { return SCR("rules", q) }),
		ofNothing(func(q *ics.Requirement) *Report { return ICS("rules", q) }),
	) {
		var out bytes.Buffer
		for _, err := range []error{r.WriteHTML(&out), r.WriteXLSX(&out), r.WriteJSON(&out), r.WriteText(&out), r.Save(path)} {
			if err == nil || !strings.Contains(err.Error(), "no result") || r.String() != err.Error() || r.HTML() != err.Error() {
				t.Errorf("report %d: got the error %v and the text %q", i, err, r)
			}
		}
		if _, err := os.Stat(path); err == nil || out.Len() > 0 || r.Warnings() != nil || r.Charts() != nil {
			t.Errorf("report %d: something was written", i)
		}
	}
}

// named is the least that makes a result other than zero.
var named = study.Basis{Rules: "rules"}

func TestResultsWithNoFigure(t *testing.T) {
	comparison := study.Comparison{Basis: named}
	for i, r := range []*Report{
		Closing(&study.Closing{Basis: named}), Valuation(&study.Valuation{Basis: named}), Scenarios(&study.Diagnosis{Basis: named}),
		Comparison(&comparison), Regimes(&study.RegimeComparison{Comparison: comparison}), History(&study.History{Basis: named}),
		Forecast(&study.Forecast{Basis: named}), Ranking(&study.Ranking{Comparison: comparison}), Steering(&study.Steering{Basis: named}),
		BreakingPoint(&study.BreakingPoint{Basis: named}), Transfers(&study.Transfers{Basis: named}),
		Cantons(&study.Cantons{Basis: named}), Grouped(&study.Grouped{Basis: named}), Change(&change.Analysis{Comparison: comparison}),
	} {
		err := errors.Join(r.WriteXLSX(io.Discard), r.WriteJSON(io.Discard), r.WriteText(io.Discard))
		if found := regexp.MustCompile(`NaN|Inf\b`).FindString(r.HTML()); err != nil || found != "" {
			t.Errorf("report %d: got %v and %q", i, err, found)
		}
	}
}

func TestACertaintyEquivalentHasNoDiagnosis(t *testing.T) {
	c := must(study.Close(t.Context(), must(sample.Savings(4, 12))(t), study.Settings{CertaintyEquivalent: true}))(t)
	d, err := c.Economy.Diagnose(t.Context())
	if r := Closing(c); err == nil || r.WithScenarios(d).String() != r.String() {
		t.Errorf("got the error %v, or another report", err)
	}
}

func TestWhatAReaderMustSee(t *testing.T) {
	rich := &study.Closing{OwnFunds: exactly(50)}
	small := must(scr.Current().Aggregate(scr.Figures{Charges: []risk.Charge{{Item: "life", Gross: 0.00123}}}))(t)
	huge := risk.Estimate{Value: 1e16, StdErr: 1e13}
	wide := &study.Comparison{Base: study.Variant{Outcome: study.Outcome{Assets: huge, BestEstimate: huge, OwnFunds: huge}}}
	failures := []study.Failure{{Package: "A", Year: 2}}
	forecast := Forecast(&study.Forecast{Years: []study.ForecastYear{{}, {Year: 1, Dividend: 12.5}}, Failure: new(1)})
	for _, c := range []struct{ got, want string }{
		{Closing(rich).HTML(), "Solvency ratio<br><b>none</b>"},
		{rich.String(), "ratio none"},
		{SCR("", small).String(), "0.00123"},
		{Comparison(wide).String(), "± 10,000,000.0 10,000,000,000.0"},
		{Grouped(&study.Grouped{Basis: named}).String(), " 0.0000%"},
		{Closing(&study.Closing{Basis: study.Basis{Scenarios: 1}}).String(), "on one scenario "},
		{forecast.HTML(), "FAILS in year<br><b>1</b>"},
		{forecast.HTML(), "12.5000"},
		{Steering(&study.Steering{Floor: 1.3}).HTML(), "130%<br><b>NOT held</b>"},
		{Ranking(&study.Ranking{Failures: failures}).HTML(), "FAILS<br><b>1</b>"},
		{BreakingPoint(&study.BreakingPoint{Found: true, Size: exactly(0.25)}).HTML(), "<b>0.250</b>"},
		{(&study.Ranking{Failures: failures}).String(), "A: the insurer fails in year 2"},
		{(&study.Steering{Failures: failures}).String(), "A: the insurer fails in year 2"},
		{(&study.Scenarios{Basis: study.Basis{Scenarios: 64}}).String(), "64 scenarios"},
	} {
		if !strings.Contains(c.got, c.want) {
			t.Errorf("no %q in:\n%.2000s", c.want, c.got)
		}
	}
}

func TestChartsDoNotMagnifyRounding(t *testing.T) {
	draw := func(noise float64) (lines, bars string) {
		var a, b line
		for x := range 3 {
			a.add(float64(x), exactly(181.5))
			b.add(float64(x), exactly(181.5+noise))
		}
		var c barChart
		c.gap("gap", noise, cell{figure: "0.0"})
		return lineChart{lines: []line{a, b}}.chart().SVG(), c.chart().SVG()
	}
	if lines, bars := draw(1e-13); !strings.Contains(lines, ">182.0<") || !strings.Contains(bars, ">0.10<") {
		t.Errorf("the axes follow the noise:\n%s\n%s", lines, bars)
	}
}

func TestTheWorkbookHoldsWhatChartsShow(t *testing.T) {
	fans := open(t, Scenarios(&study.Diagnosis{Fans: []study.Fan{{Rate: true, Years: [][5]float64{{0.01, 0.02, 0.03, 0.04, 0.05}}}}}))
	laws := open(t, Transfers(&study.Transfers{Laws: []study.LawSection{{Gaps: []float64{-0.02}, Before: []float64{0.05}, After: []float64{0.125}}}}))
	curves := open(t, Closing(&study.Closing{Curves: []study.NamedCurve{{Rates: []float64{0.02}}}}))
	raw := excelize.Options{RawCellValue: true}
	if median, after := must(fans.GetCellValue("Fans", "E2", raw))(t), must(laws.GetCellValue("Lapse laws", "D2", raw))(t); median != "0.03" || after != "0.125" {
		t.Errorf("got a median of %s and lapses of %s", median, after)
	}
	if kind := must(curves.GetCellType("Curves", "A2"))(t); kind == excelize.CellTypeInlineString || must(curves.GetCellValue("Curves", "A2"))(t) != "1" {
		t.Errorf("a maturity is no number, but of type %v", kind)
	}
}

func TestAFullSheetGoesOnUnderItsHeader(t *testing.T) {
	b := &workbook{file: excelize.NewFile(), styles: make(map[style]int)}
	defer b.file.Close()
	b.start("Long")
	b.header("id")
	b.rows = excelize.TotalRows
	b.add(b.text("last", style{}))
	if b.flush(); b.err != nil {
		t.Fatal(b.err)
	}
	file := must(excelize.OpenReader(must(b.file.WriteToBuffer())(t)))(t)
	defer file.Close()
	if rows := must(file.GetRows("Long 2"))(t); len(rows) != 2 || rows[0][0] != "id" || rows[1][0] != "last" {
		t.Errorf("got %q", rows)
	}
}
