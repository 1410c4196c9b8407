package study_test

import (
	"bytes"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/report"
	"github.com/solvency/solvency/study/sample"
)

// everyStudy runs each study that reads a regime, on the certainty equivalent.
func everyStudy(t *testing.T, b study.Book) map[string]func(study.Regime) (any, error) {
	ctx, plan := t.Context(), shortPlan(2)
	under := func(r study.Regime) study.Settings { return study.Settings{Regime: r, CertaintyEquivalent: true} }
	rise := study.Sensitivity{Name: "rates", Swaps: 0.005}
	months := slices.Repeat([]study.Month{{Curve: b.Curve}}, 3)
	return map[string]func(study.Regime) (any, error){
		"close":   func(r study.Regime) (any, error) { return study.Close(ctx, b, under(r)) },
		"value":   func(r study.Regime) (any, error) { return study.Value(ctx, b, under(r)) },
		"project": func(r study.Regime) (any, error) { return study.Project(ctx, b, under(r), plan) },
		"rank":    func(r study.Regime) (any, error) { return study.RankLevers(ctx, b, under(r), plan, nil) },
		"bridge":  func(r study.Regime) (any, error) { return study.Bridge(ctx, b, under(r), study.Review2027(b)[:1]) },
		"regimes": func(r study.Regime) (any, error) { return study.CompareRegimes(ctx, b, certainty, r) },
		"apply":   func(r study.Regime) (any, error) { return rise.Apply(ctx, b, under(r)) },
		"history": func(r study.Regime) (any, error) { return study.CurveHistory(ctx, b, under(r), months) },
		"cantons": func(r study.Regime) (any, error) { return study.RingFencing{}.Run(ctx, b, under(r)) },
		"curve": func(r study.Regime) (any, error) {
			c, err := b.ValuationCurve(ctx, r)
			if err != nil {
				return nil, err
			}
			return c.Discount(30), nil
		},
		"aggregate": func(r study.Regime) (any, error) { return study.Aggregate(r, []risk.Charge{{Item: "life", Gross: 1}}) },
	}
}

func TestPointerToARegimeIsThatRegime(t *testing.T) {
	b := savings(t, 3, 5)
	b.ALM.Horizon = 10
	second := b.Clone().ALM.Funds[0]
	second.Name = "second"
	b.ALM.Funds, b.ICS.Buckets = append(b.ALM.Funds, second), []ics.Adjustment{{}, {Modulation: new(0.5)}}
	phased, standard := study.SolvencyII2027(), study.ICS2024()
	phased.PhaseInYear = 2027
	for name, run := range everyStudy(t, b) {
		for _, pair := range [][2]study.Regime{{phased, &phased}, {standard, &standard}} {
			want, wantErr := run(pair[0])
			got, err := run(pair[1])
			if fmt.Sprint(err) != fmt.Sprint(wantErr) || !reflect.DeepEqual(got, want) {
				t.Errorf("%s, %T: got %v and %v, want %v and %v", name, pair[1], got, err, want, wantErr)
			}
		}
		for _, none := range []study.Regime{(*study.SolvencyII)(nil), (*study.ICS)(nil)} {
			if _, err := run(none); err == nil || !strings.Contains(err.Error(), "Regime is a nil *study.") {
				t.Errorf("%s, nil %T: got the error %v", name, none, err)
			}
		}
	}
}

func TestPointerToAModelIsThatModel(t *testing.T) {
	model, law := esg.HullWhite{Reversion: 0.04, Volatility: 0.007}, fuzzy.Chen{MedianWealth: 33}
	byValue, byPointer := baseBook(t), baseBook(t)
	byValue.Calibration.Swaptions = []esg.SwaptionQuote{{Expiry: 5, Tenor: 5, Volatility: 0.008}, {Expiry: 10, Tenor: 10, Volatility: 0.006}}
	byPointer.Calibration = byValue.Calibration
	byValue.Generator.Rates, byValue.ALM.LapseLaw = model, law
	byPointer.Generator.Rates, byPointer.ALM.LapseLaw = &model, &law
	within(t, "ratio", closing(t, byPointer, fewest).Ratio.Value, closing(t, byValue, fewest).Ratio.Value, 0)
	if before, _, err := study.ChenLaws(&byPointer.ALM); err != nil || before != law {
		t.Errorf("got the law %v and the error %v, want the book's median kept", before, err)
	}
	if err := input.Write(t.TempDir(), byPointer); err != nil {
		t.Error(err)
	}
	byPointer.ALM.LapseLaw = (*fuzzy.Chen)(nil)
	_, err := study.Close(t.Context(), byPointer, fewest)
	fails(t, err, "Book.ALM.LapseLaw is a nil *fuzzy.Chen")
}

// Directive (EU) 2025/2 applies from 30 January 2027.
func TestRulesThatHaveEnded(t *testing.T) {
	const ended = "end on 29 January 2027"
	ctx, b := t.Context(), savings(t, 3, 5)
	forecast := must(study.Project(ctx, b, certainty, shortPlan(3)))(t)
	late := slices.DeleteFunc(slices.Clone(forecast.Warnings), func(w string) bool { return !strings.Contains(w, ended) })
	if len(late) != 1 || !strings.HasPrefix(late[0], "year 2: ") {
		t.Errorf("a forecast from 2025 got %q, want one warning, in year 2", late)
	}
	for year, want := range map[int]bool{0: false, 2026: false, 2027: true, 2030: true} {
		b.ALM.Year = year
		if got := closing(t, b, certainty).Basis; warns(got, ended) != want {
			t.Errorf("year %d: got the warnings %q", year, got.Warnings)
		}
	}
	b.ALM.Year = 2027
	for name, basis := range map[string]study.Basis{
		"2027":    closing(t, b, under2027(certainty)).Basis,
		"ICS":     closing(t, b, underICS(certainty)).Basis,
		"bridge":  must(study.Bridge(ctx, b, certainty, study.Review2027(b)))(t).Basis,
		"regimes": must(study.CompareRegimes(ctx, b, certainty))(t).Basis,
	} {
		if warns(basis, ended) {
			t.Errorf("%s: got the warnings %q", name, basis.Warnings)
		}
	}
}

func TestResultsNameSecondHandParameters(t *testing.T) {
	b := must(sample.Savings(3, 5))(t)
	c := closing(t, b, under2027(certainty))
	if want := scr.Review2027().Unverified; !slices.Equal(c.Unverified, want) || !slices.Equal(c.SolvencyII.Unverified, want) || warns(c.Basis, "Margin.Decay") {
		t.Errorf("got %q, and the warnings %q", c.Unverified, c.Warnings)
	}
	charges := []risk.Charge{{Item: "life", Gross: 1}}
	for name, x := range map[string]struct {
		report *report.Report
		want   string
	}{
		"closing":   {report.Closing(c), "Margin.Decay"},
		"bridge":    {report.Comparison(must(study.Bridge(t.Context(), b, certainty, study.Review2027(b)))(t)), "Margin.Decay"},
		"aggregate": {report.Aggregation(must(study.Aggregate(nil, charges))(t)), "Health.Injured"},
		"ICS":       {report.Aggregation(must(study.Aggregate(study.ICS{Rules: ics.FieldTest2019()}, charges))(t)), "reconstructed"},
	} {
		for i, write := range []func(io.Writer) error{x.report.WriteText, x.report.WriteJSON, x.report.WriteHTML} {
			var out bytes.Buffer
			if err := write(&out); err != nil || !strings.Contains(out.String(), x.want) {
				t.Errorf("%s, format %d: %q is missing (error %v)", name, i, x.want, err)
			}
		}
	}
}

func ExampleAggregate() {
	// Market and life risk have a correlation of 0.25: sqrt(100² + 50² + 2 × 0.25 × 100 × 50) + 5.
	charges := []risk.Charge{{Item: "market", Gross: 100}, {Item: "life", Gross: 50}, {Item: "operational", Gross: 5}}
	a, err := study.Aggregate(study.SolvencyII2027(), charges)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%s: %.2f\n", a.Rules, a.SolvencyII.Total)
	// Output: Solvency II, 2027 review: 127.47
}
