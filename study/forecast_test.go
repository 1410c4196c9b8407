package study_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func shortPlan(years int, levers ...study.Lever) study.Plan {
	p := sample.CarrotPlan()
	p.Years, p.Levers = years, levers
	p.NewBusiness.Terms.Sex = alm.Female // for the books whose mortality is by sex
	return p
}

func project(t *testing.T, s study.Settings, p study.Plan) *study.Forecast {
	t.Helper()
	return must(study.Project(t.Context(), sample.Carrot(), s, p))(t)
}

func TestForecastStartsAndEndsOnClosings(t *testing.T) {
	book, plan := sample.Carrot(), shortPlan(2)
	plan.Payout = 0.4
	f := must(study.Project(t.Context(), book, fewest, plan))(t)
	for year, b := range map[int]study.Book{0: book, 2: f.Book} {
		if path, differ := deep.Diff(f.Years[year].Outcome, closing(t, b, fewest).Outcome()); differ {
			t.Errorf("year %d differs from the closing of its book at %s", year, path)
		}
	}
	within(t, "premiums", f.Years[2].Premiums, 3, 1e-5)
	within(t, "dividend", f.Years[1].Dividend, 0.4*f.Years[1].NetResult, 1e-12)
	within(t, "earned premiums", f.Book.SCR.Premiums.Life, 3*0.78, 1e-5)
	if path, differ := deep.Diff(book, sample.Carrot()); differ || f.Book.ALM.Year != 2022 || f.Breach != nil || f.Failure != nil {
		t.Errorf("got %v; the book changed at %q", f, path)
	}
}

func TestForecastOfAMixedInsurer(t *testing.T) {
	book := must(sample.Mixed(6, 10))(t)
	f := must(study.Project(t.Context(), book, certain, study.Plan{Years: 3, Path: study.SteadyPath(3, 0.05, 0.02)}))(t)
	today, later := f.Years[0], f.Years[3]
	if later.BestEstimate.Value >= today.BestEstimate.Value || later.OwnFunds.Value <= today.OwnFunds.Value || len(f.Book.ALM.Funds) != 2 {
		t.Errorf("in run-off with no dividend, liabilities should fall and own funds rise: got %+v, then %+v", today, later)
	}
}

// Each lever lands where it says, in the book of the last year.
func TestLeversMoveTheirSettings(t *testing.T) {
	before := sample.Carrot().ALM.Funds[0]
	weights := before.MarketWeights()
	f := project(t, certain, shortPlan(3, study.ExtremePackage().Levers...)).Book.ALM.Funds[0]
	within(t, "equity", f.Rules.Allocation[0].Equity, weights.Equity+0.01, 1e-12)
	within(t, "bonds", f.Rules.Allocation[0].Bonds, weights.Bonds-0.045, 1e-12)
	bought := f.Bonds[len(f.Bonds)-1]
	if r := f.Reinvestment[1]; r.Maturity != 5 || r.Rating != risk.AA || bought.Rating != risk.AA || bought.Maturity > 5 {
		t.Errorf("reinvests in %+v, and last bought %+v", r, bought)
	}
	within(t, "spread", f.Reinvestment[0].Spread, 0.005, 1e-12)

	newest := f.Savings[len(f.Savings)-1]
	if len(f.Savings) != len(before.Savings)+3 || !newest.GrossGuarantee || newest.Age != 70 || f.Savings[0].Penalty != 0 {
		t.Errorf("got %d model points, the newest being %+v", len(f.Savings), newest)
	}
	within(t, "volume", newest.Euro+newest.Units, 3-3*0.25, 1e-5)
	within(t, "units", newest.Units/(newest.Euro+newest.Units), 0.22+3*0.05, 1e-12)
	within(t, "loading: 1.1%, then 0.1 more a year", newest.EuroLoading, 0.013, 1e-12)
	within(t, "penalty", newest.Penalty, 0.05, 0)
	within(t, "count", newest.Count, 2.25, 1e-5)
}

// The signs are those of Carrot (2022).
func TestRankLevers(t *testing.T) {
	signs := map[study.Lever]float64{
		{Decision: study.UnitShare, By: 0.28, PerYear: 0.03}: 1, {Decision: study.GrossShare, By: 0.5}: 1, {Decision: study.Loading, By: 0.003}: 1,
		{Decision: study.Penalty, By: 0.02}: 1, {Decision: study.EntryAge, By: 10}: 1, {Decision: study.PurchaseRating, By: -1}: 1,
		{Decision: study.Volume, By: 0.02}: -1, {Decision: study.EquityWeight, By: 0.05}: -1,
	}
	var packages []study.Package
	want := map[string]float64{}
	for lever, sign := range signs {
		packages, want[lever.String()] = append(packages, study.Package{Levers: []study.Lever{lever}}), sign
	}
	s := study.Settings{Sampling: esg.Sampling{Scenarios: 64, Batches: 4}}
	r := must(study.RankLevers(t.Context(), sample.Carrot(), s, shortPlan(5), packages))(t)
	for i, v := range r.Variants {
		if want[v.Name]*v.Gap.Ratio.Value < 2*v.Gap.Ratio.StdErr {
			t.Errorf("%s moves the ratio by %v, want the sign %v", v.Name, v.Gap.Ratio, want[v.Name])
		}
		if i > 0 && (v.Gap.Ratio.Value > r.Variants[i-1].Gap.Ratio.Value || r.Variants[r.ByPVFP[i]].Gap.PVFP.Value > r.Variants[r.ByPVFP[i-1]].Gap.PVFP.Value) {
			t.Errorf("rank %d is out of order", i)
		}
	}
}

func TestMarketShocks(t *testing.T) {
	ratios := func(s study.MarketShock) (ratios []float64) {
		plan := shortPlan(3)
		plan.Path = must(plan.Path.Shocked(s))(t)
		for _, y := range project(t, certain, plan).Years {
			ratios = append(ratios, y.Ratio.Value)
		}
		return ratios
	}
	calm, equity, property := ratios(study.MarketShock{Year: 2}), ratios(study.MarketShock{Year: 2, Equity: -0.3}), ratios(study.MarketShock{Year: 2, Property: -0.3})
	lower, higher := ratios(study.MarketShock{Year: 2, Swaps: -0.005}), ratios(study.MarketShock{Year: 2, Swaps: 0.005})
	if equity[1] != calm[1] || lower[1] != calm[1] || !slices.IsSorted([]float64{equity[2], property[2], calm[2], higher[2]}) || !slices.IsSorted([]float64{lower[3], calm[3], higher[3]}) {
		t.Errorf("calm %v, equity %v, property %v, lower %v, higher %v", calm, equity, property, lower, higher)
	}
}

func TestAFailingInsurerIsAResult(t *testing.T) {
	plan := sample.CarrotPlan()
	plan.Path = must(plan.Path.Shocked(study.MarketShock{Year: 4, Equity: -0.95, Property: -0.95, Swaps: -0.03}))(t)
	f := project(t, certain, plan)
	if f.Failure == nil || *f.Failure != 4 || *f.Breach != 4 || len(f.Years) != 5 || !strings.Contains(f.String(), "fails in year 4") {
		t.Errorf("got %v", f)
	}
}

func TestFaultyPlans(t *testing.T) {
	for want, plan := range map[string]study.Plan{
		"the path has 10 years, fewer than the 11": shortPlan(11),
		"got 0 years": shortPlan(0),
		"year 4: the levers leave no room for bonds": shortPlan(5, study.Lever{Decision: study.EquityWeight, By: 0.9, PerYear: 0.2}),
		"want 0 or more": shortPlan(1, study.Lever{Decision: study.PropertyWeight, By: -0.1}),
		"year 1: new business gets a unit-linked share of 18.22, want": shortPlan(1, study.Lever{Decision: study.UnitShare, By: 18}),
		`unknown setting "hedging"`:                                    shortPlan(1, study.Lever{Decision: "hedging"}),
		"plan, year 1: alm: Funds[0].Reinvestment[0].Maturity: got 0":  shortPlan(1, study.Lever{Decision: study.PurchaseMaturity, By: -10}),
	} {
		_, err := study.Project(t.Context(), sample.Carrot(), certain, plan)
		fails(t, err, want)
	}
	_, err := sample.CarrotPlan().Path.Shocked(study.MarketShock{Year: 11})
	fails(t, err, "want 1 to 10")
}

func TestFloorOutOfReach(t *testing.T) {
	bounds := []study.Lever{{Decision: study.Volume, By: -0.03}, {Decision: study.Volume, By: 0.03}}
	got := must(study.Search{Floor: 9, Bounds: bounds}.Run(t.Context(), sample.Carrot(), certain, shortPlan(2)))(t)
	if got.Found || got.Confirmed || !slices.Equal(got.Package.Levers, bounds[:1]) {
		t.Errorf("got %v, found: %v; want the lever that comes closest", got.Package, got.Found)
	}
}

func TestSearchIsConfirmedOnOtherNumbers(t *testing.T) {
	search := study.Search{Floor: 1.85, Bounds: []study.Lever{{Decision: study.EquityWeight, By: -0.04}, {Decision: study.EntryAge, By: 10}}, Rounds: 3}
	got := must(search.Run(t.Context(), sample.Carrot(), few, shortPlan(1)))(t)
	with, fresh := got.With[0].Ratio, got.Confirmation[0].Ratio
	if !got.Found || with.Value-2*with.StdErr < 1.85 || with.Value == fresh.Value || got.Confirmed != (fresh.Value >= 1.85) || got.Cost.StdErr == 0 {
		t.Errorf("got %v with a ratio of %v, and %v on fresh numbers", got.Package, with, fresh)
	}
}

func BenchmarkProject(b *testing.B) {
	for b.Loop() {
		must(study.Project(b.Context(), sample.Carrot(), study.Settings{}, sample.CarrotPlan()))(b)
	}
}
