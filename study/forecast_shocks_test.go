package study_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// plainBook has savings of 100 that earn 2% and nothing more, with no death, cost or tax, and surrenders of 10%.
func plainBook() study.Book {
	rules := alm.DefaultRules()
	rules.FinancialShare, rules.TechnicalShare, rules.Levy, rules.InvestmentExpense = 0, 0, 0, 0
	rules.PPBLimit, rules.GainLimit, rules.MarginLimit, rules.ExitShare = 0, 0, 0, 0
	point := alm.ModelPoint{ID: "A", Count: 100, Life: alm.Life{Age: 40}, Account: alm.Account{Euro: 100, Guarantee: 0.02, LastRate: 0.02}}
	table := alm.MortalityTable{Name: "none", Survivors: slices.Repeat([]float64{1}, 120)}
	flat := slices.Repeat([]float64{0.03}, 60)
	return study.Book{
		ALM: alm.Book{Horizon: 10, Mortality: []alm.MortalityTable{table}, Lapses: []alm.LapseRates{{Total: 0.06, Partial: 0.04}},
			LapseLaw: alm.Corridor{Alpha: -0.05, Beta: -0.01, Gamma: 0.01, Delta: 0.03},
			Funds:    []alm.Fund{{Savings: []alm.ModelPoint{point}, Cash: 110, Rules: rules}}},
		Curve: curve.Recipe{Kind: curve.Finished, Quotes: curve.AnnualQuotes(flat)},
	}
}

var onForwards = study.Settings{CertaintyEquivalent: true}

// Each year the savings become (1 - w)·1.02 of what they were, with w the year's surrenders.
func TestAPathShocksSurrenders(t *testing.T) {
	t.Parallel()
	path := must(study.SteadyPath(4, 0, 0).Shocked(study.MarketShock{Year: 2, MassLapse: 0.3}))(t)
	path = must(path.Shocked(study.MarketShock{Year: 3, Lapses: 0.5}))(t)
	f := must(study.Project(t.Context(), plainBook(), onForwards, study.Plan{Years: 4, Path: path}))(t)
	want := 100.0
	for i, stay := range []float64{0.9, 0.9 * 0.7, 0.85, 0.85} {
		y := f.Years[i+1]
		if want *= stay * 1.02; math.Abs(y.Savings-want) > 1e-9 || math.Abs(*y.RateServed-0.02) > 1e-12 {
			t.Errorf("year %d: savings of %v at a rate of %v, want %v at 0.02", y.Year, y.Savings, *y.RateServed, want)
		}
	}
	if got := f.Book.ALM.Lapses[0]; math.Abs(got.Total-0.09) > 1e-12 || math.Abs(got.Partial-0.06) > 1e-12 {
		t.Errorf("the last closing has the rates %+v, want half as much again as today's, and no mass lapse", got)
	}
}

// Premiums must replace 1 - 0.9·1.02 of the savings, after their loading.
func TestSteadyVolumesReplaceWhatLeaves(t *testing.T) {
	t.Parallel()
	b := plainBook()
	p := study.Plan{Years: 3, Path: study.SteadyPath(3, 0, 0), Payouts: []float64{0, 1, 0.5}}
	p.NewBusiness.Terms = b.ALM.Funds[0].Savings[0]
	p.NewBusiness.Terms.PremiumLoading, p.NewBusiness.Terms.LastRate = 0.18, 0.1
	p.NewBusiness.Volumes = must(p.SteadyVolumes(t.Context(), b, onForwards))(t)
	if got := p.NewBusiness.Volumes; len(got) != 3 || got[0] != 0.1 {
		t.Fatalf("got the volumes %v, want three, the first being 0.082/0.82", got)
	}
	for i, y := range must(study.Project(t.Context(), b, onForwards, p))(t).Years[1:] {
		if math.Abs(y.Savings-100) > 0.005 || y.NetResult <= 0 || y.Dividend != p.Payouts[i]*y.NetResult {
			t.Errorf("year %d: savings of %v, and a dividend of %v out of %v", y.Year, y.Savings, y.Dividend, y.NetResult)
		}
		if i == 0 && math.Abs(*y.RateServed-0.02) > 1e-12 {
			t.Errorf("the rate served is %v, want 0.02: the new contracts were served nothing", *y.RateServed)
		}
	}
}

// A zero-coupon bond with n years left loses about n·Δ/(1 + yield) of its value. A state's loses nothing.
func TestAPathShocksSpreads(t *testing.T) {
	t.Parallel()
	b := plainBook()
	f := &b.ALM.Funds[0]
	price := 50 * math.Pow(1.03, -6)
	f.Cash -= 2 * price
	for _, kind := range []risk.Kind{risk.Corporate, risk.Government} {
		s := risk.Security{Kind: kind, Rating: risk.A, Diversified: true}
		f.Bonds = append(f.Bonds, alm.Bond{Nominal: 50, Book: price, Market: price, Maturity: 6, Security: s})
		f.Reinvestment = append(f.Reinvestment, alm.Reinvestment{Weight: 0.5, Maturity: 5, Security: s})
	}
	b.OtherAssets = []risk.Holding{{Class: risk.Debt, Value: 10, Duration: 2, Spread: 0.01, Security: f.Bonds[0].Security}}
	after := func(years int, spreads float64) *study.Forecast {
		path := must(study.SteadyPath(years, 0, 0).Shocked(study.MarketShock{Year: 1, Spreads: spreads}))(t)
		return must(study.Project(t.Context(), b, onForwards, study.Plan{Years: years, Path: path}))(t)
	}
	calm, shocked := after(1, 0), after(1, 0.001)
	before, now := calm.Book.ALM.Funds[0].Bonds, shocked.Book.ALM.Funds[0].Bonds
	if loss := 1 - now[0].Market/before[0].Market; math.Abs(loss-0.005/1.03) > 2e-4 || math.Abs(now[1].Market-before[1].Market) > 1e-9 {
		t.Errorf("the company's bond loses %v of its value, and the state's goes from %v to %v", loss, before[1].Market, now[1].Market)
	}
	if gap := shocked.Years[1].UnrealisedGains - calm.Years[1].UnrealisedGains; math.Abs(gap-(now[0].Market-before[0].Market)) > 1e-9 {
		t.Errorf("unrealised gains move by %v, want the bond's loss", gap)
	}
	if got := shocked.Book.OtherAssets[0]; math.Abs(got.Spread-0.011) > 1e-12 || math.Abs(got.Value/10.4-(1-0.002)) > 1e-4 {
		t.Errorf("the other asset is worth %v at a spread of %v, want 10.4 less 0.2%%, at 0.011", got.Value, got.Spread)
	}
	later := after(3, 0.001).Book.ALM.Funds[0]
	if r := later.Reinvestment; r[0].Spread != 0.001 || r[1].Spread != 0 {
		t.Errorf("later purchases earn %v and %v, want the new spread on the company's alone", r[0].Spread, r[1].Spread)
	}
	// The shock strikes once: after two more years the bond yields 3.1% for its last three.
	if got := later.Bonds[0].Market / later.Bonds[0].Nominal; math.Abs(got-math.Pow(1.031, -3)) > 2e-4 {
		t.Errorf("the bond is worth %v of its nominal in year 3", got)
	}
}

func TestAPlanFollowsTheRulesInForce(t *testing.T) {
	t.Parallel()
	b := must(sample.Savings(5, 10))(t)
	b.Review.PhaseInYear = 2027
	plan := study.Plan{Years: 3, Path: study.SteadyPath(3, 0.04, 0.02), RulesInForce: true}
	f := must(study.Project(t.Context(), b, onForwards, plan))(t)
	if y := f.Years[0]; y.PPB != 450e6 || math.Abs(y.Savings-8550e6) > 1 { // as the sample states them
		t.Errorf("today's PPB is %v, and the savings are %v", y.PPB, y.Savings)
	}
	today, next := scr.Current().Name, scr.Review2027().Name
	for i, want := range []string{today, today, next, next} { // the ends of 2025 to 2028
		if f.Years[i].Rules != want {
			t.Errorf("year %d is closed under %q, want %q", i, f.Years[i].Rules, want)
		}
	}
	last := must(study.Close(t.Context(), f.Book, study.Settings{Regime: study.SolvencyII2027(), CertaintyEquivalent: true}))(t)
	if f.Book.Review.PhaseInYear != 2028 || last.Ratio.Value != f.Years[3].Ratio.Value {
		t.Errorf("the phase-in is in %d, and the ratio is %v for %v", f.Book.Review.PhaseInYear, f.Years[3].Ratio, last.Ratio)
	}
	if all := strings.Join(f.Warnings, "\n"); strings.Contains(all, "these rules end") {
		t.Errorf("got the warnings %s", all)
	}
}

// Art. 103 of the directive: SCR = basic SCR + operational risk + the adjustments. The ICS has the same shape.
func TestModulesAddUpToTheRequirement(t *testing.T) {
	t.Parallel()
	b := must(sample.Mixed(5, 10))(t)
	for _, name := range study.RegimeNames() {
		c := must(study.Close(t.Context(), b, study.Settings{Regime: must(study.ParseRegime(name))(t), CertaintyEquivalent: true}))(t)
		var sum float64
		counting, parts := false, 0
		for _, m := range c.Modules() {
			if counting = counting || m.Name == "bscr" || m.Name == "diversified"; counting {
				sum += m.Gross.Value
			}
			parts += len(m.Parts)
		}
		if math.Abs(sum/c.Requirement.Value-1) > 1e-12 || parts < 10 {
			t.Errorf("%s: the terms add up to %v, with %d sub-modules, want %v", name, sum, parts, c.Requirement)
		}
	}
}

func TestFollowingLeversGivesEachOnesForecast(t *testing.T) {
	t.Parallel()
	b, plan := sample.Carrot(), sample.CarrotPlan()
	plan.Years = 2
	k := study.Package{Levers: []study.Lever{{Decision: study.Loading, By: 0.002}}}
	r := must(study.FollowLevers(t.Context(), b, onForwards, plan, []study.Package{k}))(t)
	quick := must(study.RankLevers(t.Context(), b, onForwards, plan, []study.Package{k}))(t)
	plan.Levers = k.Levers
	for i, want := range must(study.Project(t.Context(), b, onForwards, plan))(t).Years {
		if got := r.Paths[1].Years[i]; !got.Ratio.Equal(want.Ratio) || got.PPB != want.PPB || got.Year != i {
			t.Errorf("year %d: got a ratio of %v, want %v", i, got.Ratio, want.Ratio)
		}
	}
	if got, want := r.Variants[0].Gap.Ratio, quick.Variants[0].Gap.Ratio; !got.Equal(want) || got.Value <= 0 {
		t.Errorf("the lever gives %v, and %v when only the last year is closed", got, want)
	}
}
