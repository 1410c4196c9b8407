package curve

import (
	"math"
	"testing"

	"github.com/solvency/solvency/internal/reference"
)

const bp = 1e-4

// A failer is a test or a property test.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func near(t failer, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("%s: got %.12g, want %.12g within %g", what, got, want, tolerance)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// byCase groups the rows of one of EIOPA's tables by date and code.
func byCase(t *testing.T, name string) map[string][]reference.Row {
	cases := make(map[string][]reference.Row)
	for _, row := range reference.CSV(t, reference.External(t, "eiopa/"+name)) {
		key := row.Text("date") + " " + row.Text("code")
		cases[key] = append(cases[key], row)
	}
	return cases
}

func publishedRecipe(p reference.Row, quotes []reference.Row) Recipe {
	r := Recipe{
		Kind: Swaps, Coupons: p.Int("coupon_freq"), CRA: p.Float("cra_bp") * bp, UFR: p.Float("ufr_pct") / 100,
		LLP: p.Float("llp"), Convergence: p.Float("llp") + p.Float("convergence_period"), Shocks: CurrentShocks(),
	}
	if r.Coupons == 0 {
		r.Kind = Zeros
	}
	if p.Text("va_bp") != "" {
		r.VA = p.Float("va_bp") * bp
	}
	for _, q := range quotes {
		r.Quotes = append(r.Quotes, Quote{Maturity: q.Float("tenor"), Rate: q.Float("quote")})
	}
	return r
}

// All expected values are those of EIOPA's monthly workbooks.
func TestPublishedCurves(t *testing.T) {
	parameters, quotes := byCase(t, "parameters.csv"), byCase(t, "quotes.csv")
	curves, vectors := byCase(t, "curves.csv"), byCase(t, "qb.csv")
	if len(parameters) != 22 {
		t.Fatalf("%d cases, want 22", len(parameters))
	}
	for name, rows := range parameters {
		t.Run(name, func(t *testing.T) {
			p := rows[0]
			r := publishedRecipe(p, quotes[name])
			s := must(r.Build())
			near(t, "alpha", s.Alpha, p.Float("alpha_no_va"), 0)
			near(t, "alpha with VA", s.AlphaVA, p.Float("alpha_with_va"), 0)
			for column, c := range map[string]Curve{"no_va": s.Basic, "with_va": s.BasicVA} {
				matchColumn(t, c, curves[name], column, 0.051*bp)
				matchQb(t, c.(*SmithWilsonCurve), r.UFR, vectors[name], column)
			}
			r.Round = true
			s = must(r.Build())
			if name == "2025-12-31 UK" {
				// The 1-year rates are exact ties, such as 0.035405, that binary noise decided for EIOPA.
				curves[name] = curves[name][1:]
			}
			for column, c := range map[string]Curve{
				"no_va": s.Basic, "no_va_up": s.Up, "no_va_down": s.Down,
				"with_va": s.BasicVA, "with_va_up": s.UpVA, "with_va_down": s.DownVA,
			} {
				if curves[name][0].Text(column) != "" { // the 2025 workbook has no usable shocks
					matchColumn(t, c, curves[name], column, 1e-14)
				}
			}
		})
	}
}

func matchColumn(t *testing.T, c Curve, rows []reference.Row, column string, tolerance float64) {
	t.Helper()
	if len(rows) < 149 {
		t.Fatalf("%d rows, want the whole curve", len(rows))
	}
	for _, row := range rows {
		near(t, column+" at "+row.Text("maturity"), Spot(c, row.Float("maturity")), row.Float(column), tolerance)
	}
}

func matchQb(t *testing.T, m *SmithWilsonCurve, ufr float64, rows []reference.Row, column string) {
	t.Helper()
	fitted := make(map[int]float64) // by day
	dates, qb := m.Qb()
	for j, u := range dates {
		fitted[int(math.Round(u*364))] = qb[j]
	}
	dates, qb = nil, nil
	for _, row := range rows {
		if row.Text("curve") == column {
			u := row.Float("u")
			dates, qb = append(dates, u), append(qb, row.Float("qb"))
			near(t, column+" Qb at "+row.Text("u"), fitted[int(math.Round(u*364))], row.Float("qb"), 1e-7)
		}
	}
	c := must(FromQb(ufr, m.Alpha(), dates, qb))
	for _, maturity := range []float64{0.3, 1, 10.5, 33.3, 150} {
		near(t, column+" from Qb", Spot(c, maturity), Spot(m, maturity), 1e-9)
	}
}

// Expected values are those of EIOPA's example of 19 May 2026.
func TestReview2027Example(t *testing.T) {
	r := Recipe{Kind: Swaps, CRA: 10 * bp, Method: Alternative, UFR: 0.033, LLP: 20, VA: 34 * bp, Shocks: Review2027Shocks()}
	for _, q := range reference.CSV(t, reference.External(t, "eiopa/review2027_example_inputs.csv")) {
		r.Quotes = append(r.Quotes, Quote{q.Float("tenor"), q.Float("swap_rate"), q.Float("llfr_weight")})
	}
	rows := reference.CSV(t, reference.External(t, "eiopa/review2027_example_curves.csv"))
	for round, tolerance := range map[bool]float64{true: 1e-14, false: 0.051 * bp} {
		r.Round = round
		s, notional := must(r.Build()), r
		notional.VA = 85 * bp
		for column, c := range map[string]Curve{
			"basic": s.Basic, "va": s.BasicVA, "cssr": must(notional.Curve()),
			"up": s.Up, "up_va": s.UpVA, "down": s.Down, "down_va": s.DownVA,
		} {
			matchColumn(t, c, rows, column, tolerance)
		}
	}
	for _, row := range reference.CSV(t, reference.External(t, "eiopa/review2027_shock_table.csv")) {
		f := r.Shocks.at(row.Float("maturity"))
		for column, got := range map[string]float64{"s_up": f.Up, "b_up": f.UpShift, "s_down": f.Down, "b_down": f.DownShift, "floor": f.Floor} {
			near(t, column+" at "+row.Text("maturity"), got, row.Float(column), 1e-9)
		}
	}
}
