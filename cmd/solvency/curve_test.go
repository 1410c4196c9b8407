package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/solvency/solvency/internal/reference"
)

// printedPrecision is half the last digit of EIOPA's rates, and a little.
const printedPrecision = 0.051e-4

func fileOf(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "quotes.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func curveRows(t *testing.T, args ...string) []reference.Row {
	t.Helper()
	text := succeed(t, append([]string{"curve"}, args...)...)
	rows := reference.CSV(t, fileOf(t, text))
	if !strings.HasPrefix(text, "maturity,basic,up,down,basic_va,up_va,down_va\n1,") || len(rows) != 150 {
		t.Fatalf("got %d rows under %.50q", len(rows), text)
	}
	return rows
}

func expectRate(t *testing.T, rows []reference.Row, year int, column string, want, tolerance float64) {
	t.Helper()
	if got := rows[year-1].Float(column); !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("%s at %d years: got %v, want %v", column, year, got, want)
	}
}

// The expected rates come from a separate implementation of Smith-Wilson, as in package curve's tests.
func TestCurveFromAFrenchFile(t *testing.T) {
	quotes := fileOf(t, "Maturity;Swap rate\r\n20;2,0 %\r\n1;1,0 %\r\n2;1,2 %\r\n5;1,5 %\r\n10;1,8 %\r\n")
	rows := curveRows(t, quotes, "-ufr", "0.033", "-alpha", "0.1")
	expectRate(t, rows, 10, "basic", 0.01818726, 1e-8)
	expectRate(t, rows, 60, "basic_va", 0.02751723, 1e-8)
	expectRate(t, rows, 10, "up", 0.02818726, 1e-8) // the rise of at least one point
	expectRate(t, curveRows(t, quotes, "-ufr", "0.033", "-shift", "-0.001", "-cra", "0.001"), 1, "basic", 0.008, 1e-12)
}

func TestCurveRebuildsEIOPA(t *testing.T) {
	quotes, curves := reference.CSV(t, reference.External(t, "eiopa/quotes.csv")), reference.CSV(t, reference.External(t, "eiopa/curves.csv"))
	for _, p := range reference.CSV(t, reference.External(t, "eiopa/parameters.csv")) {
		same := func(r reference.Row) bool {
			return r.Text("date") == p.Text("date") && r.Text("code") == p.Text("code")
		}
		t.Run(p.Text("date")+p.Text("code"), func(t *testing.T) {
			text := "maturity,swap_rate\n"
			if p.Int("coupon_freq") == 0 {
				text = "maturity,zero_rate\n"
			}
			for _, q := range quotes {
				if same(q) {
					text += q.Text("tenor") + "," + q.Text("quote") + "\n"
				}
			}
			args := []string{fileOf(t, text), "-ufr", p.Text("ufr_pct") + "e-2", "-llp", p.Text("llp"), "-coupons", p.Text("coupon_freq"),
				"-convergence", fmt.Sprint(p.Int("llp") + p.Int("convergence_period")), "-cra", p.Text("cra_bp") + "e-4"}
			if va := p.Text("va_bp"); va != "" {
				args = append(args, "-va", va+"e-4")
			}
			rows := curveRows(t, args...)
			for _, c := range curves {
				if same(c) {
					expectRate(t, rows, c.Int("maturity"), "basic", c.Float("no_va"), printedPrecision)
					expectRate(t, rows, c.Int("maturity"), "basic_va", c.Float("with_va"), printedPrecision)
				}
			}
		})
	}
}

func TestCurveOf2027(t *testing.T) {
	data, err := os.ReadFile(reference.External(t, "eiopa/review2027_example_inputs.csv"))
	if err != nil {
		t.Fatal(err)
	}
	quotes := fileOf(t, strings.Replace(string(data), "tenor", "maturity", 1))
	rows := curveRows(t, quotes, "-regime", "sii-2027", "-ufr", "0.033", "-llp", "20", "-cra", "0.001")
	for _, want := range reference.CSV(t, reference.External(t, "eiopa/review2027_example_curves.csv")) {
		expectRate(t, rows, want.Int("maturity"), "basic", want.Float("basic"), printedPrecision)
		for _, column := range []string{"up", "down"} { // EIOPA shocks rounded rates, then rounds again
			expectRate(t, rows, want.Int("maturity"), column, want.Float(column), 3*printedPrecision)
		}
	}
}

func TestCurveFromTheWorkbook(t *testing.T) {
	workbook := reference.External(t, "eiopa/EIOPA_RFR_20251231_Term_Structures.xlsx")
	rows := curveRows(t, workbook, "-code", "EUR")
	expectRate(t, rows, 1, "basic", 0.02076, 1e-12)
	expectRate(t, rows, 1, "basic_va", 0.02216, 1e-12)
	if _, _, stderr := solvency(t.Context(), "curve", workbook, "-code", "EUR", "-llp", "30"); !strings.Contains(stderr, "beyond 20 years are extrapolated ones") {
		t.Errorf("a later last liquid point: got %q", stderr)
	}
	lower := curveRows(t, workbook, "-code", "EUR", "-ufr", "0.023", "-va", "0")
	expectRate(t, lower, 20, "basic_va", rows[19].Float("basic"), 1e-10)
	if fall := rows[149].Float("basic") - lower[149].Float("basic"); fall < 0.007 || fall > 0.01 {
		t.Errorf("a UFR one point lower takes %v off the 150-year rate", fall)
	}
}

func TestCurveFaults(t *testing.T) {
	const swaps = "maturity,swap_rate\n1,0.01\n20,0.02\n"
	for _, c := range []struct {
		text, flags string
		status      int
		want        string
	}{
		{swaps + "20,0.021\n", "-ufr 0.033", 1, "quotes.csv, row 4, maturity: "},
		{swaps + "5,NaN\n", "-ufr 0.033", 1, "quotes.csv, row 4, swap_rate: "},
		{swaps + "5,1.5\n", "-ufr 0.033", 1, "quotes.csv, row 4, swap_rate: "},
		{"maturity,swap_rate\n", "-ufr 0.033", 1, "quotes.csv: no row follows"},
		{"maturity,zero_rate\n1,0.01\n", "", 1, "row 2, maturity: the curve is too short"},
		{swaps, "-ufr 0.033 -llp 20 -regime sii-2027", 1, "quotes.csv"},
		{swaps, "-code EUR", 1, "only EIOPA's"},
		{swaps, "", 2, "-ufr: missing"},
		{swaps, "-ufr 3.3", 2, "-ufr: got 3.3"},
		{swaps, "-ufr 0.033 -va NaN", 2, "-va: got NaN"},
		{swaps, "-regime swiss", 2, "want sii or sii-2027"},
		{swaps, "-ufr 0.033 -alpha 0.1 -convergence 70", 0, "-convergence is ignored"},
		{swaps + "30,0.02\n", "-ufr 0.033 -llp 20", 0, "warning: "},
	} {
		status, stdout, stderr := solvency(t.Context(), append([]string{"curve", fileOf(t, c.text)}, strings.Fields(c.flags)...)...)
		if status != c.status || !strings.Contains(stderr, c.want) || (stdout == "") != (status != 0) {
			t.Errorf("%q with %s: got status %d and %q, want %d and %q", c.text, c.flags, status, stderr, c.status, c.want)
		}
	}
}
