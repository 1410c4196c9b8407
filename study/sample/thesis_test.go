package sample_test

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

var certain = study.Settings{CertaintyEquivalent: true}

func on(scenarios int) study.Settings {
	return study.Settings{Sampling: esg.Sampling{Scenarios: scenarios}}
}

func must[T any](x T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return x
	}
}

func within(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.7g, want %.7g within %.2g", what, got, want, tolerance)
	}
}

// above wants a gap that is above 0 by two standard errors.
func above(t *testing.T, what string, gap risk.Estimate) {
	t.Helper()
	if !(gap.Value > 2*gap.StdErr) {
		t.Errorf("%s: got %v, want it above 0", what, gap)
	}
}

func TestEachThesisIsSavedAndReadWithTheSameFigures(t *testing.T) {
	for i, name := range sample.Theses() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var points int
			if strings.HasPrefix(name, "chen") {
				points = 8
			}
			book := must(sample.Thesis(name, points))(t)
			path := filepath.Join(t.TempDir(), []string{"book", "book.xlsx"}[i%2])
			if err := input.Write(path, book); err != nil {
				t.Fatal(err)
			}
			read := must(input.Read(t.Context(), path))(t)
			if len(read.Warnings) > 0 {
				t.Errorf("got the warnings %q", read.Warnings)
			}
			if path, differ := deep.Diff(read.Studies, book.Studies); differ {
				t.Errorf("the studies differ at %s", path)
			}
			want, got := must(study.Close(t.Context(), book, certain))(t), must(study.Close(t.Context(), read, certain))(t)
			within(t, "best estimate", got.BestEstimate.Value, want.BestEstimate.Value, 0)
			within(t, "ratio", got.Ratio.Value, want.Ratio.Value, 0)
		})
	}
}

func TestThesisRefusesANameOrASizeThatItLacks(t *testing.T) {
	for name, points := range map[string]int{"ifergan": 0, "": 0, "carrot": 6, "chen-2021": -1} {
		if _, err := sample.Thesis(name, points); err == nil {
			t.Errorf("no error for %q with %d model points", name, points)
		}
	}
}

// The expected figures are those of his tables 3.1 to 3.3, per 100 of savings.
func TestCarrotsPortfoliosFitHisDescription(t *testing.T) {
	for name, his := range map[string]struct{ savings, units, bondGain, duration, best float64 }{
		"carrot-2016": {90.3, 16.6, 0.17, 6.97, 47.0 / 101}, "carrot": {85.5, 25.7, 0.16, 6.94, 0.38},
	} {
		book := must(sample.Thesis(name, 0))(t)
		f := book.ALM.Funds[0]
		var units, nominal, market, best float64
		for _, p := range f.Savings {
			units += p.Units
		}
		for _, b := range f.Bonds {
			nominal, market = nominal+b.Book, market+b.Market
			if b.Rating == risk.AAA || b.Rating == risk.AA {
				best += b.Book
			}
		}
		within(t, name+": balance sheet", f.BookValue()+units, 1e4/his.savings, 1e-3)
		within(t, name+": units", units, his.units, 0.01)
		within(t, name+": gain on bonds", market/nominal-1, his.bondGain, 1e-4)
		within(t, name+": rated AA or better", best/nominal, his.best, 1e-5)
		within(t, name+": bond duration", must(study.Value(t.Context(), book, certain))(t).BondDuration.Value, his.duration, 0.2)
	}
}

// In his section 5.2, more property raises the ratio of year 10 under the reforms of his second baseline. Over seeds
// 0 to 7, his lever of 5 points gives +3.0 with a standard deviation of 0.7 on 256 scenarios, and -11.7 if equity
// and property pay an income. Each sign thus holds by four deviations or more, whatever the seed.
func TestCarrotsPropertyLeverHasHisSignOnHisIncomeYields(t *testing.T) {
	t.Parallel()
	book, regime := must(sample.Thesis("carrot", 0))(t), study.SolvencyII{Rules: scr.Current()}
	for _, reform := range study.Proposals2021()[:3] {
		if book = must(reform.Apply(t.Context(), book, certain))(t); reform.Rules != nil {
			reform.Rules(&regime)
		}
	}
	gain := func(s study.Settings) risk.Estimate {
		s.Regime = regime
		property := []study.Package{{Levers: []study.Lever{{Decision: study.PropertyWeight, By: 0.05}}}}
		return must(study.RankLevers(t.Context(), book, s, sample.CarrotPlan(), property))(t).Variants[0].Gap.Ratio
	}
	if his := gain(on(256)); !(his.Value > 0) {
		t.Errorf("with no income: got %v, want a gain", his)
	}
	for i, line := range sample.Carrot().ALM.Funds[0].IndexLines {
		book.ALM.Funds[0].IndexLines[i].IncomeYield = line.IncomeYield
	}
	above(t, "loss with an income of 2% and 3%", gain(on(64)).Scale(-1))
}

// The expected figures are those of her table 5.2. Her table 5.3 has the two laws within 0.01%.
func TestChensInsurerHasHerAssetsAndHerLawGivesTheCorridor(t *testing.T) {
	for name, assets := range map[string]float64{"chen-2020": 1_037_074_540, "chen-2021": 981_292_757, "chen-2022": 748_074_462} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			book := must(sample.Thesis(name, 0))(t) // the law was calibrated on another seed
			f := book.ALM.Funds[0]
			within(t, "market value", f.MarketValue()/assets, 1, 1e-5)
			within(t, "book value", f.BookValue()/938_100_000, 1, 1e-6)
			recipe := book.Curve
			recipe.VA = 0
			basic := must(recipe.Curve())(t)
			for _, b := range f.Bonds {
				if b.Rating == risk.AAA && b.Maturity == 2 { // at the swap rate, so 10 bp at most over the basic curve
					price := b.Coupon*basic.Discount(1) + (1+b.Coupon)*basic.Discount(2)
					within(t, "spread of "+b.ID, math.Sqrt(price*b.Nominal/b.Market)-1, 0.0005, 0.0006)
				}
			}
			value := func() risk.Estimate {
				central := must(study.PrepareCentral(t.Context(), book, on(128)))(t)
				return must(central.Follow(t.Context(), func(int, int, int, *alm.Year) {}))(t).Valuation.BestEstimate
			}
			hers := value()
			book.ALM.LapseLaw = alm.MeanCorridor()
			corridor, tolerance := value(), 0.001
			gap := hers.Sub(corridor).Scale(1 / corridor.Value)
			if name == "chen-2022" { // the standard error of its gap is near 0.1% on so few scenarios
				tolerance += 2 * gap.StdErr
			}
			within(t, "her first law over the corridor, less 1", gap.Value, 0, tolerance)
		})
	}
}

func TestChensInsurerOf2020IsSolventOnlyIfItKeepsItsTechnicalProfit(t *testing.T) {
	t.Parallel()
	book := must(sample.Thesis("chen-2020", 49))(t)
	surplus := func(scenarios int) risk.Estimate {
		return must(study.Close(t.Context(), book, on(scenarios)))(t).Ratio.Sub(risk.Estimate{Value: 1})
	}
	above(t, "ratio less 100%", surplus(128))
	book.ALM.Funds[0].Rules.TechnicalShare = 0.9
	above(t, "shortfall under the legal share", surplus(64).Scale(-1))
}

// His signs, in tables 3.21 and 3.25, on his own measure of future profits. The certainty equivalent has them all.
// With the time value of options, which his figures hardly hold, only the third split's transfer to the plans does.
func TestJonglezsCantonHasSomeOfHisSigns(t *testing.T) {
	t.Parallel()
	book := must(sample.Thesis("jonglez", 0))(t)
	hisProfits := func(v *study.Valuation) float64 { // section 3.1.2; the SCR plays no part
		be := v.BestEstimate.Value
		p := ringfence.Position{NetAssets: v.Assets.Value - be, RiskMargin: 0.0115 * be, Capital: 62.6e6, TaxRate: 0.3, NetBSCR: 1}
		return must(p.Indicators())(t).PVFP
	}
	for _, s := range []study.Settings{certain, on(256)} {
		pool := must(study.Value(t.Context(), book, s))(t)
		pooledPlans := pool.Groups[2].BestEstimate.Add(pool.Groups[3].BestEstimate)
		var gains []risk.Estimate
		for _, kind := range []ringfence.Split{ringfence.FairShare, ringfence.Attractiveness} {
			split, _, err := study.Canton{Options: ringfence.Options{Split: kind}}.Split(t.Context(), book, s)
			v := must(study.Value(t.Context(), must(split, err)(t), s))(t)
			total, plans := v.BestEstimate.Sub(pool.BestEstimate), v.Funds[1].BestEstimate.Sub(pooledPlans)
			gains = append(gains, plans)
			held := func(v *study.Valuation) risk.Estimate { return v.Shareholders.Sub(v.PVFP) }
			above(t, string(kind)+": rise in the capital at the horizon, which our PVFP omits", held(v).Sub(held(pool)))
			if s.CertaintyEquivalent {
				above(t, string(kind)+": loss of his future profits", risk.Estimate{Value: hisProfits(pool) - hisProfits(v)})
				above(t, string(kind)+": rise in the best estimate", total)
			}
			if s.CertaintyEquivalent || kind == ringfence.Attractiveness {
				above(t, string(kind)+": gain of the plans", plans)
				above(t, string(kind)+": loss of the savers", plans.Sub(total))
			}
		}
		above(t, "third split over the fair one", gains[1].Sub(gains[0]))
	}
}

// The sizes come from his ICS charges, and the expected figures are his Solvency II ones where he applies the law.
func TestCordasInsurerGivesHisSolvencyIICharges(t *testing.T) {
	t.Parallel()
	book := must(sample.Thesis("corda", 0))(t)
	f := book.ALM.Funds[0]
	within(t, "assets", f.MarketValue(), 108_684_393, 10)
	funeral := f.Policies(func(row alm.PolicyRow) bool { return row.Product == "funeral" })
	within(t, "funeral reserves", must(book.ALM.ComputedReserves(&funeral))(t), 18_493_357, 10)

	c := must(study.CompareRegimes(t.Context(), book, certain, study.SolvencyII{Rules: scr.Current()}, study.ICS{Rules: ics.FieldTest2019()}))(t)
	charges := map[string][]study.ModuleCharge{}
	for _, m := range c.Modules {
		charges[m.Name] = m.Charges
	}
	for name, his := range map[string]float64{"property": 2_102_394, "operational": 56_105} {
		within(t, name, charges[name][0].Net.Value, his, 2)
	}
	for _, name := range []string{"mortality", "expense", "lapse", "disability", "equity"} {
		above(t, name+": Solvency II over the ICS", charges[name][1].NetGap.Scale(-1))
	}
	above(t, "currency: the ICS over Solvency II", charges["currency"][1].NetGap)
	above(t, "requirement: Solvency II over the ICS", c.Variants[0].Gap.Requirement.Scale(-1))
}
