package study_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// withOtherAssets returns a book on a flat curve of 2%, with 100 each of equity, property, debt and cash outside the projection.
func withOtherAssets() study.Book {
	b := sample.Carrot()
	b.Curve = curve.Recipe{Kind: curve.Finished, Quotes: curve.AnnualQuotes(slices.Repeat([]float64{0.02}, 150))}
	b.OtherAssets = []risk.Holding{
		{Class: risk.Equity, Value: 100},
		{Class: risk.Property, Value: 100},
		{Class: risk.Debt, Value: 100, Duration: 4, Spread: 0.01, Security: risk.Security{Kind: risk.Corporate, Rating: risk.BBB}},
		{Class: risk.Cash, Value: 100},
	}
	return b
}

// Expected values are closed forms: the shock itself, or exp(-duration·move) for debt.
func TestSensitivitiesMoveOtherAssets(t *testing.T) {
	book, fallen := withOtherAssets(), 100*math.Exp(-0.02)
	for _, c := range []struct {
		change study.Sensitivity
		want   [4]float64
	}{
		{study.Sensitivity{Name: "equity", Equity: -0.25}, [4]float64{75, 100, 100, 100}},
		{study.Sensitivity{Name: "property", Property: -0.25}, [4]float64{100, 75, 100, 100}},
		{study.Sensitivity{Name: "spreads", Spreads: 0.005}, [4]float64{100, 100, fallen, 100}},
		{study.Sensitivity{Name: "swaps", Swaps: 0.005}, [4]float64{100, 100, fallen, 100}},
		{study.Sensitivity{Name: "VA", VA: 0.005}, [4]float64{100, 100, 100, 100}},
	} {
		for i, h := range must(c.change.Apply(t.Context(), book, certain))(t).OtherAssets {
			within(t, c.change.Name+" on "+string(h.Class), h.Value, c.want[i], 1e-9)
			within(t, "the book itself", book.OtherAssets[i].Value, 100, 0)
		}
	}
}

// A gain is taxed at 25%, and a loss is not relieved.
func TestOtherAssetsFollowThePath(t *testing.T) {
	book := withOtherAssets()
	plan := study.Plan{Years: 1, Path: study.Path{{Equity: -0.3, Property: 0.08, Swaps: 0.01}}}
	want := []float64{70, 106, 103 * math.Exp(-0.04), 101.5}
	for i, h := range must(study.Project(t.Context(), book, certain, plan))(t).Book.OtherAssets {
		within(t, string(h.Class), h.Value, want[i], 1e-9)
		within(t, "the book itself", book.OtherAssets[i].Value, 100, 0)
	}
}

func TestThePhaseInMovesOnWithTheYears(t *testing.T) {
	book, plan := savings(t, 5, 5), study.Plan{Years: 2, Path: study.SteadyPath(2, 0.05, 0.02)}
	regime, s := study.SolvencyII2027(), certain
	regime.PhaseInYear = 2027
	s.Regime = regime
	byRegime := must(study.Project(t.Context(), book, s, plan))(t)
	book.Review.PhaseInYear = 2027
	byBook := must(study.Project(t.Context(), book, under2027(certain), plan))(t)
	regime.PhaseInYear = 2029
	s.Regime = regime
	want := closing(t, byBook.Book, s).Ratio.Value
	within(t, "ratio, the book giving the year", byBook.Years[2].Ratio.Value, want, 0)
	within(t, "ratio, the regime giving it", byRegime.Years[2].Ratio.Value, want, 0)
}

func TestLeversSteerTheFundThatTheyName(t *testing.T) {
	book := must(sample.Mixed(5, 5))(t)
	plan := study.Plan{Years: 1, Path: study.SteadyPath(1, 0.05, 0.02), Levers: []study.Lever{
		{Decision: study.EquityWeight, By: -0.05, Fund: "PER"}, {Decision: study.PurchaseMaturity, By: 3, Fund: "PER"}, {Decision: study.PropertyWeight, By: 0.01}}}
	funds := must(study.Project(t.Context(), book, certain, plan))(t).Book.ALM.Funds
	for i, want := range []alm.Weights{{Equity: 0.105, Property: 0.035}, {Equity: 0.055, Property: 0.025}} {
		within(t, "equity", funds[i].Rules.Allocation[0].Equity, want.Equity, 1e-12)
		within(t, "property", funds[i].Rules.Allocation[0].Property, want.Property, 1e-12)
	}
	if funds[0].Reinvestment[0].Maturity != 12 || funds[1].Reinvestment[0].Maturity != 23 {
		t.Errorf("the funds buy %+v and %+v", funds[0].Reinvestment, funds[1].Reinvestment)
	}
	plan.NewBusiness = sample.CarrotPlan().NewBusiness
	plan.NewBusiness.Fund = "PER"
	_, err := study.Project(t.Context(), book, certain, plan)
	fails(t, err, "share of the fund's savings, and it has none")
}

// crash returns four years in which own funds run out in the second, and come back.
func crash() study.Plan {
	p := shortPlan(4)
	p.Path[1] = study.PathYear{Swaps: -0.02, Equity: -0.5, Property: -0.5}
	return p
}

func TestRankingFindsAnEarlierFailure(t *testing.T) {
	packages := []study.Package{{Name: "older", Levers: []study.Lever{{Decision: study.EntryAge, By: 5}}}}
	for _, s := range []study.Settings{certain, fewest} {
		r := must(study.RankLevers(t.Context(), sample.Carrot(), s, crash(), packages))(t)
		if want := []study.Failure{{Package: "No lever", Year: 2}, {Package: "older", Year: 2}}; !slices.Equal(r.Failures, want) || r.Base.OwnFunds.Value <= 0 {
			t.Errorf("got failures %v, and own funds of %v in the end", r.Failures, r.Base.OwnFunds)
		}
	}
	if r := must(study.RankLevers(t.Context(), sample.Carrot(), certain, shortPlan(2), packages))(t); r.Failures != nil {
		t.Errorf("got failures %v on a steady path", r.Failures)
	}
}

func TestSearchComparesTheSameYearPastAFailure(t *testing.T) {
	ruin := shortPlan(4)
	ruin.Path = must(ruin.Path.Shocked(study.MarketShock{Year: 2, Equity: -0.95, Property: -0.95, Swaps: -0.03}))(t)
	search := study.Search{Floor: 1, Bounds: []study.Lever{{Decision: study.EquityWeight, By: -0.07}}}
	for _, plan := range []study.Plan{crash(), ruin} {
		got := must(search.Run(t.Context(), sample.Carrot(), certain, plan))(t)
		if got.Found || len(got.Without) != 4 || len(got.With) != 4 || got.Failures[0] != (study.Failure{Package: "No lever", Year: 2}) {
			t.Fatalf("got %+v", got)
		}
		within(t, "cost", got.Cost.Value, got.Without[3].PVFP.Value-got.With[3].PVFP.Value, 0)
		if !strings.Contains(strings.Join(got.Warnings, "\n"), "no random numbers") {
			t.Errorf("got warnings %q", got.Warnings)
		}
	}
}

// The two equity bounds offset each other in full, but a search may take the falling ones alone.
func TestSearchChecksItsFurthestPackage(t *testing.T) {
	bounds := []study.Lever{{Decision: study.EquityWeight, By: -0.05}, {Decision: study.EquityWeight, By: -0.05}, {Decision: study.EquityWeight, By: 0.1}}
	_, err := study.Search{Floor: 1, Bounds: bounds}.Run(t.Context(), sample.Carrot(), certain, shortPlan(1))
	fails(t, err, "at the bounds")
}

func TestWhatWouldChangeNothingIsRefused(t *testing.T) {
	with := func(change func(*study.Book, *study.Plan), levers ...study.Lever) error {
		b, p, s := sample.Carrot(), shortPlan(3, levers...), certain
		s.Progress = func(int, int) { t.Error("a closing ran before the plan was refused") }
		if change != nil {
			change(&b, &p)
		}
		_, err := study.Project(t.Context(), b, s, p)
		return err
	}
	for want, err := range map[string]error{
		"the plan has no new business":     with(func(_ *study.Book, p *study.Plan) { p.NewBusiness.Volume = 0 }, study.Lever{Decision: study.Penalty, By: 0.01}),
		"new business has no Terms":        with(func(_ *study.Book, p *study.Plan) { p.NewBusiness.Terms = alm.ModelPoint{} }),
		"year 3 of the path is {Swaps:-50": with(func(_ *study.Book, p *study.Plan) { p.Path[2].Swaps = -50 }),
		"year 2 of the path":               with(func(_ *study.Book, p *study.Plan) { p.Path[1].Equity = math.NaN() }),
		"payout of 40":                     with(func(_ *study.Book, p *study.Plan) { p.Payout = 40 }),
		"buys no rated bonds": with(func(b *study.Book, _ *study.Plan) {
			b.ALM.Funds[0].Reinvestment = []alm.Reinvestment{{Weight: 1, Maturity: 5}}
		}, study.Lever{Decision: study.PurchaseRating, By: -1}),
		`no fund "PER"`:                      with(nil, study.Lever{Decision: study.EquityWeight, By: 0.01, Fund: "PER"}),
		"new business goes to that of":       with(nil, study.Lever{Decision: study.Volume, By: 0.01, Fund: "general"}),
		"got a move of 0.4, want a whole":    with(nil, study.Lever{Decision: study.EntryAge, By: 0.4}),
		"year 3: new business gets a euro l": with(nil, study.Lever{Decision: study.Loading, By: -0.02, PerYear: 0.004}),
		"plan, year 1: new business: alm":    with(nil, study.Lever{Decision: study.EntryAge, By: 100}),
	} {
		fails(t, err, want)
	}

	pensions := sample.Jonglez()
	pensions.ALM.Funds[0].Savings = nil
	for _, pensions.ALM.Lapses = range [][]alm.LapseRates{nil, {{Total: 0.1}}} {
		_, err := study.Sensitivity{Lapses: 0.25}.Apply(t.Context(), pensions, certain)
		fails(t, err, "no savings with surrender rates")
	}
	_, err := study.Reverse{Limit: 1}.Run(t.Context(), pensions, certain)
	fails(t, err, "the shock changes nothing")
}

func TestLeverString(t *testing.T) {
	for want, l := range map[string]study.Lever{
		"euro loading +0.7%, 0.3% at once, the rest a year later": {Decision: study.Loading, By: 0.007, First: 0.003},
		"euro loading +0.7%, 0.3% at once, then by 0.1% a year":   {Decision: study.Loading, By: 0.007, First: 0.003, PerYear: 0.001},
		"entry age +5 by 1 a year":                                {Decision: study.EntryAge, By: 5, PerYear: 1},
		"equity weight -2% in PER":                                {Decision: study.EquityWeight, By: -0.02, Fund: "PER"},
	} {
		if got := l.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
