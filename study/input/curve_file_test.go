package input

import (
	"math"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/reference"
)

// The rates at 1 year are those that EIOPA published for 31 December 2025.
func TestBookTakesItsCurveFromAWorkbook(t *testing.T) {
	data, err := os.ReadFile(reference.External(t, "eiopa/EIOPA_RFR_20251231_Term_Structures.xlsx"))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		parameters, warning string
		rate                float64
	}{
		{"va,0.0014\nyear,2025\n", "", 0.02216},
		{"", "publishes 0.0014", 0.02076},
		{"va,0.0014\nyear,2024\n", "is dated 2025-12-31", 0.02216},
		{"va,0\nufr,0.03\ncurve_code,FR\n", "extrapolated anew", 0.02076},
	} {
		files := edited(t, edit{"curve", "", ""}, edit{"parameters", "", "curve_workbook,rates.xlsx\n" + c.parameters})
		files["rates.xlsx"] = &fstest.MapFile{Data: data}
		book := load(t, files)
		valuation, err := book.Curve.Curve()
		if err != nil || math.Abs(curve.Spot(valuation, 1)-c.rate) > 1e-10 {
			t.Fatalf("%q: got %v, %v, want %v at 1 year", c.parameters, valuation, err, c.rate)
		}
		if got := strings.Join(book.Warnings, "\n"); !strings.Contains(got, c.warning) || (got == "") != (c.warning == "") {
			t.Errorf("%q: got the warnings %q, want %q", c.parameters, got, c.warning)
		}
		if err := Write(t.TempDir(), book); err != nil { // which reads it back and compares
			t.Error(err)
		}
	}
}

func TestWorkbookFaults(t *testing.T) {
	noCurve := edit{"curve", "", ""}
	for want, edits := range map[string][]edit{
		"curve.csv: the file is missing":         {noCurve},
		`curve_workbook: cannot open "a.zip"`:    {noCurve, {"parameters", "", "curve_workbook,a.zip\n"}},
		"a file inside the book's folder":        {noCurve, {"parameters", "", "curve_workbook,../a.zip\n"}},
		"expected an .xlsx workbook":             {noCurve, {"parameters", "", "curve_workbook,bonds.csv\n"}},
		"curve.csv also gives the curve":         {{"parameters", "", "curve_workbook,a.zip\n"}},
		"curve_code: it goes with curve_workboo": {{"parameters", "", "curve_code,EUR\n"}},
	} {
		expectFault(t, want, edits...)
	}
}

func expectFault(t *testing.T, want string, edits ...edit) {
	t.Helper()
	if _, err := ReadFS(t.Context(), edited(t, edits...)); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
		t.Errorf("got %v\nwant one line with %q", err, want)
	}
}
