package study_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

var certain = study.Settings{CertaintyEquivalent: true}

func fails(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want %q", err, want)
	}
}

// The signs are those that Carrot (2022) finds on his 2020 insurer.
func TestStandardSensitivities(t *testing.T) {
	book := sample.Carrot()
	c := must(study.Sensitivities(t.Context(), book, few, study.StandardSensitivities()))(t)
	if !c.Base.Ratio.Equal(closing(t, book, few).Ratio) {
		t.Error("the base is not the closing")
	}
	gaps := map[string]study.Outcome{}
	for i, sign := range []float64{1, -1, -1, 1, -1, -1, -1, -1, 1} {
		v := c.Variants[i]
		if gaps[v.Name] = v.Gap; sign*v.Gap.Ratio.Value < 3*v.Gap.Ratio.StdErr {
			t.Errorf("%s moves the ratio by %v, want the sign %v", v.Name, v.Gap.Ratio, sign)
		}
	}
	for _, name := range []string{"UFR -15 bp", "Alpha +0.05", "VA -10 bp", "Surrenders +25%"} {
		within(t, name+": change in assets", gaps[name].Assets.Value, 0, 1e-12)
	}
	f := &book.ALM.Funds[0]
	within(t, "fall in equity", gaps["Equity -25%"].Assets.Value, -0.25*(f.IndexLines[0].Market+0.6*2197/85.5), 1e-4)
	within(t, "fall in property", gaps["Property -25%"].Assets.Value, -0.25*f.IndexLines[1].Market, 1e-9)
	if path, differ := deep.Diff(book, sample.Carrot()); differ {
		t.Errorf("the study changed Book%s", path)
	}
}

// On a flat curve, a zero-coupon bond of n years moves by ((1+r)/(1+r'))^n.
func TestMarketMovesRepriceBonds(t *testing.T) {
	book := sample.Carrot()
	book.Curve = curve.Recipe{Kind: curve.Finished, Quotes: curve.AnnualQuotes(slices.Repeat([]float64{0.02}, 150))}
	bonds := book.ALM.Funds[0].Bonds[:2] // a sovereign and a corporate bond
	for i := range bonds {
		bonds[i].Coupon, bonds[i].Maturity, bonds[i].Market = 0, 10, bonds[i].Nominal/math.Pow(1.02, 10)
	}
	for _, test := range []struct {
		change study.Sensitivity
		want   [2]float64
	}{
		{study.Sensitivity{Swaps: 0.01}, [2]float64{math.Pow(1.02/1.03, 10), math.Pow(1.02/1.03, 10)}},
		{study.Sensitivity{Spreads: 0.01}, [2]float64{1, math.Exp(-0.1 / 1.02)}},
	} {
		moved := must(test.change.Apply(t.Context(), book, certain))(t)
		for i, want := range test.want {
			within(t, "price", moved.ALM.Funds[0].Bonds[i].Market/bonds[i].Market, want, 1e-10)
			within(t, "book value", moved.ALM.Funds[0].Bonds[i].Book, bonds[i].Book, 0)
		}
	}
	_, err := study.Sensitivity{Name: "UFR", UFR: 0.001}.Apply(t.Context(), book, certain)
	fails(t, err, `sensitivity "UFR": field Curve.UFR: it is missing`)
	_, err = study.Sensitivity{Swaps: 0.5}.Apply(t.Context(), book, certain)
	fails(t, err, "want decimals")
	_, err = study.Sensitivity{Equity: -25}.Apply(t.Context(), book, certain)
	fails(t, err, "change in value of -25")
}

func TestLapsesChangeFromASeniority(t *testing.T) {
	got := must(study.Sensitivity{Lapses: 1, LapsesFrom: 2}.Apply(t.Context(), sample.Carrot(), certain))(t).ALM.Lapses
	usual := alm.LapseRates{Total: 0.006, Partial: 0.054}
	if !slices.Equal(got, []alm.LapseRates{usual, usual, {Total: 0.012, Partial: 0.108}}) {
		t.Errorf("got %v", got)
	}
}

func TestReverseStress(t *testing.T) {
	book, equity := sample.Carrot(), study.Sensitivity{Name: "Equity", Equity: -1}
	p := must(study.Reverse{Shock: equity, Limit: 1, Level: 1.5}.Run(t.Context(), book, few))(t)
	shocked := must(study.Sensitivity{Equity: -p.Size.Value}.Apply(t.Context(), book, few))(t)
	within(t, "ratio at that size", closing(t, shocked, few).Ratio.Value, 1.5, 0.001)
	slope := (p.Base.Ratio.Value - 1.5) / p.Size.Value
	if !p.Found || math.Abs(p.Size.StdErr*slope/p.At.Ratio.StdErr-1) > 0.2 {
		t.Errorf("got %v, with a ratio of %v", p, p.At.Ratio)
	}

	none := must(study.Reverse{Shock: equity, Limit: 0.1}.Run(t.Context(), book, certain))(t)
	if none.Found || none.Size.Value != 0.1 || !strings.Contains(none.String(), "none") {
		t.Errorf("a small limit: got %v", none)
	}
	already := must(study.Reverse{Shock: equity, Limit: 1, Level: 9}.Run(t.Context(), book, certain))(t)
	if !already.Found || already.Size.Value != 0 {
		t.Errorf("a level above today's ratio: got %v", already)
	}

	cause := errors.New("too large")
	own := study.Sensitivity{Edit: func(*study.Book, float64) error { return cause }}
	if _, err := (study.Reverse{Shock: own, Limit: 1}).Run(t.Context(), book, certain); !errors.Is(err, cause) {
		t.Errorf("got error %v", err)
	}
	_, err := study.Reverse{Shock: equity}.Run(t.Context(), book, certain)
	fails(t, err, "limit of 0")
}

// Rates that swing between two levels are smoothed to their mean by a window of two months.
func TestSmoothingSteadiesTheCurve(t *testing.T) {
	book := sample.Carrot()
	book.ALM.Funds[0].Bonds, book.ALM.Funds[0].IndexLines[2].Market = nil, 0 // so that only the liabilities follow rates
	book.ALM.Funds[0].Cash, book.ALM.Funds[0].Rules.Units.BondFunds = 100, 0
	var months []study.Month
	for i := range 6 {
		m := study.Month{Name: fmt.Sprint("month ", i+1), Curve: book.Curve}
		m.Curve.Shift = 0.004 * float64(i%2)
		months = append(months, m)
	}
	h := must(study.CurveHistory(t.Context(), book, certain, months, 2))(t)
	market, smooth := h.Series[0], h.Series[1]
	if !slices.Equal(h.Months, []string{"month 2", "month 3", "month 4", "month 5", "month 6"}) || market.Window != 1 || smooth.Window != 2 {
		t.Fatalf("got months %v", h.Months)
	}
	low, high := market.Outcomes[1].Ratio.Value, market.Outcomes[0].Ratio.Value
	within(t, "ratio on the book's own curve", low, closing(t, book, certain).Ratio.Value, 1e-9)
	within(t, "market volatility", market.Volatility.Value, (high-low)*math.Sqrt(4.0/3), 1e-9)
	within(t, "smoothed volatility", smooth.Volatility.Value, 0, 1e-9)
	within(t, "smoothed ratio", smooth.MeanRatio.Value, (low+high)/2, (high-low)/10)

	_, err := study.CurveHistory(t.Context(), book, certain, months, 12)
	fails(t, err, "at least 14 months")
}

func TestStudiesReportProgressAndStop(t *testing.T) {
	var seen []float64
	s := certain
	s.Progress = func(done, total int) { seen = append(seen, float64(done)/float64(total)) }
	must(study.Reverse{Shock: study.Sensitivity{Equity: -1}, Limit: 1, Level: 2}.Run(t.Context(), sample.Carrot(), s))(t)
	if len(seen) < 4 || !slices.IsSorted(seen) || seen[len(seen)-1] != 1 {
		t.Errorf("got progress %v, want it to rise to 1", seen)
	}

	ctx, cancel := context.WithCancel(t.Context())
	s.Progress = func(done, total int) {
		if 3*done > total {
			cancel()
		}
	}
	if _, err := study.Project(ctx, sample.Carrot(), s, sample.CarrotPlan()); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v, want the cancellation", err)
	}
}

// Spreads fall by 2 points. To maturity the loan would gain exp(0.16) - 1, but it is called in a year: exp(0.02) - 1.
func TestACallCapsTheGainFromSpreads(t *testing.T) {
	book := savings(t, 1, 1)
	book.OtherAssets = []risk.Holding{{Class: risk.Debt, Value: 100, Duration: 8, Call: risk.Call{ToMaturity: 1, Called: 1, Duration: 1},
		Security: risk.Security{Kind: risk.Corporate, Rating: risk.A}}}
	moved := must(study.Sensitivity{Spreads: -0.02}.Apply(t.Context(), book, certain))(t)
	within(t, "value", moved.OtherAssets[0].Value, 100*math.Exp(0.02), 1e-12)
}
