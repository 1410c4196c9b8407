package accounts_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/accounts"
	"github.com/solvency/solvency/study/internal/studytest"
	"github.com/solvency/solvency/study/sample"
)

var few = study.Settings{Sampling: esg.Sampling{Scenarios: 32, Batches: 2}}

type failer interface {
	Helper()
	Fatalf(string, ...any)
}

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func near(t failer, what string, year int, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("%s, year %d: got %v, want %v", what, year, got, want)
	}
}

// series returns those of a struct, or of its structs.
func series(of any) (all [][]float64) {
	v := reflect.ValueOf(of)
	for i := range v.NumField() {
		switch f := v.Field(i); {
		case f.Kind() == reflect.Slice && !f.IsNil():
			all = append(all, f.Interface().([]float64))
		case f.Kind() == reflect.Struct && f.CanInterface():
			all = append(all, series(f.Interface())...)
		}
	}
	return all
}

func sumAt(of any, year int) (sum float64) {
	for _, s := range series(of) {
		sum += s[year]
	}
	return sum
}

func checkView(t failer, v *accounts.View, scale float64) {
	t.Helper()
	s := &v.ProfitSharing
	for y := range v.Assets.Cash {
		assets := sumAt(v.Assets, y)
		tolerance := 1e-11 * max(scale, assets)
		near(t, "liabilities", y, sumAt(v.Liabilities, y), assets, tolerance)
		near(t, "income", y, sumAt(v.Income, y), v.Indicators.NetResult[y], tolerance)
		near(t, "legal account", y, s.FinancialShare[y]+s.TechnicalShare[y]-s.DebitBrought[y], s.Account[y], tolerance)
		near(t, "unrealised gains", y, v.Indicators.MarketValue[y]-assets, v.Indicators.UnrealisedGains[y], tolerance)
		near(t, "PPB added", y, min(s.PPBAdded[y], s.PPBReleased[y], 0), 0, tolerance)
		if y > 0 {
			near(t, "PPB", y, v.Liabilities.PPB[y-1]+s.PPBAdded[y]-s.PPBReleased[y], v.Liabilities.PPB[y], tolerance)
		}
	}
	if slices.ContainsFunc(append(series(v.Income), series(*s)...), func(line []float64) bool { return line[0] != 0 }) {
		t.Fatalf("year 0 has income")
	}
}

func checkStatement(t failer, s *accounts.Statement, years int, scale float64) {
	t.Helper()
	var flows float64
	for y := range years {
		flows += sumAt(s.Flows.Discounted, y)
		var lines float64
		for _, l := range []*accounts.Flows{s.Lines.WithProfit, s.Lines.UnitLinked, s.Lines.OtherLife, s.Lines.Health} {
			if l != nil {
				lines += sumAt(l.Undiscounted, y)
			}
		}
		near(t, "lines", y, lines, sumAt(s.Flows.Undiscounted, y), 1e-12*scale)
	}
	near(t, "flows", 0, flows, s.Tie.Flows.Value, 1e-12*scale)
	near(t, "tie", 0, flows+s.NonLife.Value+s.Adjustment.Value-s.SurplusFunds.Value, s.BestEstimate.Value, 1e-12*scale)
	for _, v := range []*accounts.View{&s.Accounts.Mean, &s.Accounts.CertaintyEquivalent, &s.Accounts.Scenario.View} {
		checkView(t, v, scale)
		for _, line := range series(*v) {
			near(t, "length", 0, float64(len(line)), float64(years), 0)
		}
	}
}

func check(t failer, r *accounts.Result) {
	t.Helper()
	scale := r.Accounts.Mean.Indicators.MarketValue[0]
	checkStatement(t, &r.Statement, len(r.Years), scale)
	for _, f := range r.Funds {
		checkStatement(t, &f.Statement, len(r.Years), scale)
		for y, p := range f.Discount {
			near(t, "undiscounted", y, p*sumAt(f.Flows.Undiscounted, y), sumAt(f.Flows.Discounted, y), 1e-12*scale)
			near(t, "deflator of the certainty equivalent", y, f.Accounts.CertaintyEquivalent.Indicators.Deflator[y], p, 1e-10)
		}
	}
}

// The best estimate comes from the closing, and the rest are accounting identities.
func TestEverySampleTiesToItsClosing(t *testing.T) {
	apart := must(sample.Mixed(8, 10))
	apart.ICS.Buckets = []ics.Adjustment{{Modulation: new(1.0)}, {Modulation: new(0.2)}}
	for name, b := range map[string]study.Book{
		"savings": must(sample.Savings(8, 10)), "mixed": must(sample.Mixed(8, 10)), "full": must(sample.Full(12, 40)),
		"policies": must(sample.Policies(200)), "own ICS curves": apart,
	} {
		for _, regime := range []string{"sii", "sii-2027", "ics"} {
			if name == "policies" && regime != "sii" || name == "own ICS curves" && regime != "ics" {
				continue
			}
			t.Run(name+" "+regime, func(t *testing.T) {
				t.Parallel()
				s := few
				s.Regime = studytest.Regime(regime)
				r, c := must(accounts.Project(t.Context(), b, s, accounts.Options{Scenario: 32})), must(study.Close(t.Context(), b, s))
				check(t, r)
				for _, tie := range []study.Tie{r.Tie, c.Tie} {
					near(t, "best estimate", 0, tie.BestEstimate.Value, c.BestEstimate.Value, 1e-12*c.Assets.Value)
					near(t, "its error", 0, tie.BestEstimate.StdErr, c.BestEstimate.StdErr, 1e-11*c.Assets.Value)
				}
				near(t, "assets", 0, r.Accounts.Mean.Indicators.MarketValue[0], c.Central.Assets.Value, 1e-12*c.Assets.Value)
				for y := range r.Years {
					near(t, "flows of the closing", y, sumAt(accounts.Discounted(c), y), sumAt(r.Flows.Discounted, y), 1e-12*c.Assets.Value)
				}
				if name == "full" && regime != "ics" && r.SurplusFunds.Value <= 0 {
					t.Error("the sample has no surplus funds")
				}
			})
		}
	}
}

func TestIdentitiesHoldUnderAnyRules(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		b := must(rapid.SampledFrom([]func(int, int) (study.Book, error){sample.Savings, sample.Mixed}).Draw(t, "sample")(3, 4))
		b.ALM.Horizon = rapid.IntRange(1, 30).Draw(t, "horizon")
		b.SCR.SurplusFunds = rapid.Bool().Draw(t, "surplus funds")
		for i := range b.ALM.Funds {
			f := &b.ALM.Funds[i]
			for k := range f.Savings {
				f.Savings[k].Term = min(f.Savings[k].Term, b.ALM.Horizon)
			}
			share := func(name string) float64 { return rapid.Float64Range(0, 0.02).Draw(t, name) * f.MarketValue() }
			f.Debit, f.PRE, f.OtherProvisions, f.TaxLosses = share("debit"), share("PRE"), share("PGG"), share("tax losses")
			f.Rules.ClauseAtOnce, f.Rules.PPBLoading = rapid.Bool().Draw(t, "at once"), rapid.Bool().Draw(t, "PPB loading")
		}
		s := study.Settings{Sampling: esg.Sampling{Scenarios: 8, Batches: 2, Seed: rapid.Uint64().Draw(t, "seed")}}
		check(t, must(accounts.Project(context.Background(), b, s, accounts.Options{Scenario: rapid.IntRange(1, 8).Draw(t, "scenario")})))
	})
}

// With 32 scenarios, ceil(level·32) is 1, 2, 8, 16, 24, 31 and 32.
func TestQuantilesAreRanksOfTheScenarios(t *testing.T) {
	b := studytest.Brief(must(sample.Mixed(3, 4)))
	var r *accounts.Result
	var all [][][]float64
	for k := range 32 {
		s := few
		s.Workers = 1 + k%3
		r = must(accounts.Project(t.Context(), b, s, accounts.Options{Scenario: k + 1}))
		all = append(all, series(r.Accounts.Scenario.View))
	}
	for line, means := range series(r.Accounts.Mean) {
		for _, y := range []int{0, 1, 7, len(r.Years) - 1} {
			var values []float64
			var mean, size float64
			for _, path := range all {
				values, mean, size = append(values, path[line][y]), mean+path[line][y]/32, size+math.Abs(path[line][y])
			}
			slices.Sort(values)
			near(t, "mean", y, means[y], mean, 1e-14*size)
			for i, rank := range []int{1, 2, 8, 16, 24, 31, 32} {
				near(t, "quantile", y, series(r.Accounts.Quantiles[i].View)[line][y], values[rank-1], 0)
			}
		}
	}
}

// By hand: cash of 110 earns 3%. Savings of 100 earn their 2%, then a tenth leaves. Nothing is shared or taxed.
func TestOneYearByHand(t *testing.T) {
	r := must(accounts.Project(t.Context(), handBook(), study.Settings{CertaintyEquivalent: true}, accounts.Options{Scenario: 1}))
	check(t, r)
	v := r.Accounts.Mean
	got := []float64{v.Income.FinancialIncome[1], v.Income.Benefits[1], v.Income.ReserveChange[1], v.Indicators.NetResult[1], v.Assets.Cash[1],
		v.Liabilities.EuroReserves[1], v.Liabilities.Capital[1], v.Indicators.RateServed[1], r.Flows.Undiscounted.Surrenders[1], r.Flows.Discounted.Surrenders[1]}
	for i, want := range []float64{3.3, -10.2, 8.2, 1.3, 101.8, 91.8, 10, 0.02, 10.2, 10.2 / 1.03} {
		near(t, "line", 1, got[i], want, 1e-9)
	}
	near(t, "best estimate", 0, r.BestEstimate.Value, 97.392611, 1e-6) // wx + w(1 - w)x² + (1 - w)²x³, x = 1.02/1.03
}

func TestNonLifeTiesGrossOfReinsurance(t *testing.T) {
	b := handBook()
	b.SCR.NonLife = []scr.Business{{Segment: risk.Fire, BestEstimate: 10, Ceded: 3}}
	r := must(accounts.Project(t.Context(), b, study.Settings{CertaintyEquivalent: true}, accounts.Options{}))
	near(t, "non-life", 0, r.NonLife.Value, 13, 0)
}

func TestTheDirectEstimatorAdjustsNothing(t *testing.T) {
	s := few
	s.MatchMoments = true
	r := must(accounts.Project(t.Context(), must(sample.Savings(3, 4)), s, accounts.Options{Scenario: 1}))
	if check(t, r); r.Basis.Direct != (r.Adjustment.Value == 0) {
		t.Errorf("direct is %v, and the adjustment %v", r.Basis.Direct, r.Adjustment)
	}
}

func TestAClosingToAPrecisionTies(t *testing.T) {
	b := studytest.Brief(must(sample.Mixed(3, 4)))
	b.ALM.Horizon = 10
	coarse := must(study.Close(t.Context(), b, study.Settings{Precision: 0.1}))
	c := must(study.Close(t.Context(), b, study.Settings{Precision: coarse.Ratio.StdErr * 0.8}))
	flows := accounts.Discounted(c)
	var total float64
	for y := range flows.Deaths {
		total += sumAt(flows, y)
	}
	near(t, "tie", 0, total+c.Tie.NonLife.Value+c.Tie.Adjustment.Value, c.BestEstimate.Value, 1e-12*c.Assets.Value)
	for i, l := range c.Central.Funds[0].Flows {
		if want := coarse.Central.Funds[0].Flows[i].Line; l.Line != want || c.Scenarios <= coarse.Scenarios {
			t.Errorf("got line %v on %d scenarios, want %v", l.Line, c.Scenarios, want)
		}
	}
}

func TestWhatCannotBeDoneIsRefused(t *testing.T) {
	b := must(sample.Savings(3, 4))
	for want, c := range map[string]struct{ scenarios, scenario int }{
		"no scenario 33: want 1 to 32": {32, 33}, "no scenario -1": {32, -1}, "too much memory": {1 << 22, 0},
	} {
		_, err := accounts.Project(t.Context(), b, study.Settings{Sampling: esg.Sampling{Scenarios: c.scenarios}}, accounts.Options{Scenario: c.scenario})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := accounts.Project(ctx, b, few, accounts.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after a cancellation", err)
	}
}

func BenchmarkAgainstValuation(b *testing.B) {
	for name, book := range map[string]study.Book{"savings": must(sample.Savings(sample.Points, sample.Bonds)),
		"full": must(sample.Full(sample.Points, sample.Bonds)), "30 points": must(sample.Savings(30, sample.Bonds))} {
		b.Run(name, func(b *testing.B) {
			var ours, valuation time.Duration
			for b.Loop() {
				start := time.Now()
				must(study.Value(b.Context(), book, study.Settings{}))
				valuation += time.Since(start)
				start = time.Now()
				must(accounts.Project(b.Context(), book, study.Settings{}, accounts.Options{}))
				ours += time.Since(start)
			}
			b.ReportMetric(float64(ours)/float64(valuation), "valuations")
		})
	}
}

func handBook() study.Book {
	rules := alm.DefaultRules()
	rules.FinancialShare, rules.TechnicalShare, rules.Levy, rules.InvestmentExpense = 0, 0, 0, 0
	rules.PPBLimit, rules.GainLimit, rules.MarginLimit, rules.ExitShare = 0, 0, 0, 0
	law := alm.MeanCorridor()
	law.Min, law.Max = 0, 0
	savings := []alm.ModelPoint{{Count: 1, Life: alm.Life{Age: 40}, Term: 3, Account: alm.Account{Euro: 100, Guarantee: 0.02, LastRate: 0.02}}}
	return study.Book{
		ALM: alm.Book{Horizon: 5, LapseLaw: law, Lapses: []alm.LapseRates{{Total: 0.1}},
			Mortality: []alm.MortalityTable{{Name: "none", Survivors: slices.Repeat([]float64{1}, 100)}},
			Funds:     []alm.Fund{{Savings: savings, Cash: 110, Rules: rules}}},
		Curve: curve.Recipe{Kind: curve.Finished, Quotes: curve.AnnualQuotes(slices.Repeat([]float64{0.03}, 150))},
	}
}
