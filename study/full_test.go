package study_test

import (
	"math"
	"slices"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/internal/studytest"
	"github.com/solvency/solvency/study/sample"
)

// These tests take a real balance sheet through the studies.

// fullPool returns a small full sample with a copy of its canton's plans in the general fund.
func fullPool(t *testing.T) study.Book {
	b := must(sample.Full(5, 30))(t)
	f, plans := &b.ALM.Funds[0], b.ALM.Funds[1].Retirement
	f.Retirement, f.Cash = slices.Clone(plans), f.Cash+800e6
	for i := range f.Retirement {
		f.Retirement[i].Units, f.Retirement[i].PremiumToUnits = 0, 0
	}
	return b
}

func TestEveryStudyTakesAFullBalanceSheet(t *testing.T) {
	book := studytest.Brief(fullPool(t))
	before, ctx := book.Clone(), t.Context()
	forEachRegime(t, func(t *testing.T, name string, s study.Settings) {
		for title, run := range everyStudy(t, book) {
			if title == "cantons" && name != "sii" || title == "bridge" && name == "ics" {
				continue
			}
			if _, err := run(s.Regime); err != nil {
				t.Errorf("%s: %v", title, err)
			}
		}
		moves := must(study.Sensitivities(ctx, book, s, study.StandardSensitivities()))(t)
		for _, v := range moves.Variants[5:8] { // equity, property and spreads
			if !(v.Gap.Assets.Value < 0 && v.Gap.OwnFunds.Value < 0) {
				t.Errorf("%s moves the assets by %v and the own funds by %v, want losses", v.Name, v.Gap.Assets, v.Gap.OwnFunds)
			}
		}
	})

	bridge := must(study.Bridge(ctx, book, certain, study.Review2027(book)))(t)
	within(t, "end of the bridge", bridge.Variants[len(bridge.Variants)-1].Ratio.Value,
		closing(t, book, under2027(certain)).Ratio.Value, 1e-12)
	level := 0.9 * bridge.Base.Ratio.Value
	point := must(study.Reverse{Shock: study.Sensitivity{Spreads: 0.01}, Limit: 4, Level: level}.Run(ctx, book, certain))(t)
	within(t, "ratio at the breaking point", point.At.Ratio.Value, level, 0.01)
	grouped := must(study.Group(ctx, book, certain, alm.Grouping{}))(t)
	within(t, "ratio once grouped", closing(t, grouped.Book, certain).Ratio.Value, bridge.Base.Ratio.Value, 0.02)
	must(study.Transferability{Situations: []study.Sensitivity{study.PPBLevel(0.01)}}.Run(ctx, book, certain))(t)
	search := study.Search{Floor: 1, Bounds: []study.Lever{{Decision: study.EquityWeight, By: -0.02}}, Rounds: 1}
	must(search.Run(ctx, book, certain, shortPlan(1)))(t)
	if path, differ := deep.Diff(book, before); differ {
		t.Errorf("the studies changed Book%s", path)
	}
}

// Exported scenarios must hold all that the book reads, such as an index that only a hedge follows.
func TestAFullBalanceSheetRunsOnItsExportedScenarios(t *testing.T) {
	book := must(sample.Full(5, 10))(t)
	book.Generator.Indices = append(book.Generator.Indices, esg.Index{Name: "world", Volatility: 0.18})
	put := slices.IndexFunc(book.ALM.Funds[0].Derivatives, func(d alm.Derivative) bool { return d.Type == alm.Put })
	book.ALM.Funds[0].Derivatives[put].Index = "world"
	s := fewest
	s.MatchMoments = true // the best estimate is then the direct one, as on imported scenarios
	set := must(study.PrepareScenarios(t.Context(), book, s))(t)
	file := esg.Import{Curve: set.Request.Curve, Batches: []int{16, 16}}
	if err := esg.Export(t.Context(), set.Source, set.Request, file.Add); err != nil {
		t.Fatal(err)
	}
	want := must(study.Value(t.Context(), book, s))(t)
	got := must(study.Value(t.Context(), book, study.Settings{Imported: must(file.Source())(t)}))(t)
	within(t, "best estimate", got.BestEstimate.Value/want.BestEstimate.Value, 1, 1e-9)
	must(study.Project(t.Context(), book, certain, shortPlan(1)))(t) // its path gives that index a return
}

// worth returns the value of the holdings of a class, after look-through.
func worth(c *study.Closing, class risk.Class) (value float64) {
	for _, h := range c.Holdings {
		if h.Class == class && !h.Notional {
			value += h.Value
		}
	}
	return value
}

// A fall of 25% takes that share of all equity, in funds too. A sold future gains 25% of its
// underlying's forward value, with no pro rata, since this is a move of the market and no capital charge.
func TestASensitivityReachesFundsAndHedges(t *testing.T) {
	book := must(sample.Full(5, 10))(t)
	book.ALM.Funds[0].Derivatives = []alm.Derivative{{Type: alm.Future, Nominal: -100e6, Maturity: 0.5}}
	book.SCR.OwnFunds.Participations = 26e6
	moved := must(study.Sensitivity{Equity: -0.25}.Apply(t.Context(), book, certain))(t)
	before, after := closing(t, book, certain), closing(t, moved, certain)
	within(t, "change in assets", after.Assets.Value-before.Assets.Value, 25e6-0.25*worth(before, risk.Equity), 1)
	within(t, "deduction for participations", moved.SCR.OwnFunds.Participations, 1e6+0.75*25e6, 1e-6)
	if !warned(after.Warnings, "revaluations stay") {
		t.Errorf("got warnings %q, want one on the revaluations", after.Warnings)
	}
	_, err := study.Sensitivity{Equity: -1}.Apply(t.Context(), book, certain)
	fails(t, err, "want a fall of at most 90%")
}

func TestARevaluationLosesNoMoreThanASensitivityLeaves(t *testing.T) {
	book := savings(t, 3, 5)
	book.OtherAssets = []risk.Holding{{ID: "warrant", Class: risk.Equity, Value: 100, Security: risk.Security{Kind: risk.ListedEquity}}}
	book.Revaluations = []study.Revaluation{{ID: "warrant", Scenario: "equity_type1", Change: -80}}
	moved := must(study.Sensitivity{Equity: -0.5}.Apply(t.Context(), book, certain))(t)
	within(t, "loss", moved.Revaluations[0].Change, -50, 0)
	within(t, "that of the book itself", book.Revaluations[0].Change, -80, 0)
	closing(t, moved, certain)
}

func onFlatCurve(t *testing.T, rate float64) study.Book {
	b := savings(t, 3, 5)
	b.Curve = curve.Recipe{Kind: curve.Finished, Quotes: curve.AnnualQuotes(slices.Repeat([]float64{rate}, 150))}
	return b
}

// A modified duration of 10 at 2% is that of a zero-coupon bond of 10.2 years.
func TestOtherLiabilitiesFollowRatesAndKeepTheirBookValue(t *testing.T) {
	book := onFlatCurve(t, 0.02)
	book.OtherLiabilities = []study.OtherLiability{{Kind: risk.Pension, Value: 100, Duration: 10}}
	plan := study.Plan{Years: 1, Path: study.Path{{Swaps: 0.01}}}
	for name, moved := range map[string]study.Book{
		"sensitivity": must(study.Sensitivity{Swaps: 0.01}.Apply(t.Context(), book, certain))(t),
		"forecast":    must(study.Project(t.Context(), book, certain, plan))(t).Book,
	} {
		within(t, name, moved.OtherLiabilities[0].Value, 100*math.Pow(1.02/1.03, 10.2), 1e-9)
		within(t, name+", in the accounts", *moved.OtherLiabilities[0].Book, 100, 0)
	}
	within(t, "the book itself", book.OtherLiabilities[0].Value, 100, 0)
}

// At 2%, an issue called after six months costs 105 then, and one that stays its coupon of 4 at the year's end. Tax is 25%.
func TestSubordinatedDebtIsServedAndRedeemed(t *testing.T) {
	book, plan := onFlatCurve(t, 0.02), study.Plan{Years: 1, Path: study.SteadyPath(1, 0.05, 0.02)}
	without := must(study.Project(t.Context(), book, certain, plan))(t)
	book.Subordinated = []study.SubordinatedDebt{
		{ID: "old", Tier: 1, Nominal: 100e6, Coupon: 0.05, Maturity: 0.5}, {Tier: 2, Nominal: 100e6, Coupon: 0.04, Maturity: 3},
	}
	book.ICS.Closing.OwnFunds.LossAbsorbing = 100e6
	with := must(study.Project(t.Context(), book, certain, plan))(t)
	charge := 0.75 * (105e6*math.Sqrt(1.02) - 100e6 + 4e6)
	within(t, "result", with.Years[1].NetResult-without.Years[1].NetResult, -charge, 1e-3)
	within(t, "cash", with.Book.ALM.Funds[0].Cash-without.Book.ALM.Funds[0].Cash, -100e6-charge, 1e-3)
	within(t, "loss-absorbing tier 1", with.Book.ICS.Closing.OwnFunds.LossAbsorbing, 0, 0)
	if left := with.Book.Subordinated; len(left) != 1 || left[0].Maturity != 2 || !warned(with.Warnings, `"old" is redeemed`) {
		t.Errorf("got %+v and warnings %q, want one issue of 2 years, and a word on the other", left, with.Warnings)
	}

	plan.Payout = 0.5
	year := must(study.Project(t.Context(), book, certain, plan))(t).Years[1]
	within(t, "dividend", year.Dividend, 0.5*year.NetResult, 1e-3)
}

// An issue with no coupon is below par, and can absorb no more than its value.
func TestLossAbsorbingDebtMayBeStatedAtItsNominal(t *testing.T) {
	book := savings(t, 3, 5)
	book.Subordinated = []study.SubordinatedDebt{{Tier: 1, Nominal: 100e6, Maturity: 5}}
	s := study.Settings{Regime: study.ICS2024(), CertaintyEquivalent: true}
	book.ICS.Closing.OwnFunds.LossAbsorbing = 100e6
	c := closing(t, book, s)
	book.ICS.Closing.OwnFunds.LossAbsorbing = explained(t, &c.Explain, "subordinated")
	within(t, "own funds", c.OwnFunds.Value, closing(t, book, s).OwnFunds.Value, 0)
	book.ICS.Closing.OwnFunds.LossAbsorbing = 101e6
	_, err := study.Close(t.Context(), book, s)
	fails(t, err, "LossAbsorbing")
}

func TestAForecastOfAFullBalanceSheet(t *testing.T) {
	book := studytest.Brief(must(sample.Full(5, 20))(t))
	book.SCR.OwnFunds.Participations = 25e6
	f := must(study.Project(t.Context(), book, under2027(certain), shortPlan(7)))(t)
	last := f.Book
	if len(f.Years) != 8 || last.ALM.Date.Year() != 2032 || len(last.Subordinated) != 0 {
		t.Errorf("got %d closings up to %v, with the issues %+v", len(f.Years), last.ALM.Date, last.Subordinated)
	}
	within(t, "deduction for participations", last.SCR.OwnFunds.Participations, last.OtherAssets[0].Value, 1e-6)
	for _, want := range []string{"rolled expire", "revaluations stay", "bear no interest", "is redeemed"} {
		if !warned(f.Warnings, want) {
			t.Errorf("got warnings %q, want one with %q", f.Warnings, want)
		}
	}
}

func TestACantonOfAFullBalanceSheet(t *testing.T) {
	book := fullPool(t)
	pool := &book.ALM.Funds[0]
	pool.IndexLines = append(pool.IndexLines, alm.IndexLine{ID: "subsidiary", Class: alm.Equity, Cost: 1e7, Market: 1e7,
		Security: risk.Security{Purpose: risk.Deducted}})
	pool.Derivatives = append(pool.Derivatives, alm.Derivative{ID: "in loss", Type: alm.Future, Nominal: 1e8, Maturity: 1, Market: -3e6})
	lines := map[string]ringfence.Line{}
	c := quickCanton()
	c.Constrain = func(l ringfence.Line) (ringfence.Pin, bool) {
		lines[l.ID] = l
		return ringfence.Free, true
	}
	split, r := splitBook(t, c, book, certain)
	general, canton := split.ALM.Funds[0], split.ALM.Funds[2]
	within(t, "market value of both", general.MarketValue()+canton.MarketValue(), pool.MarketValue(), 1e-3)
	within(t, "the canton's", canton.MarketValue(), r.Canton.MarketValue(), 1e-3)
	within(t, "its book value, which leaves it no capital", canton.BookValue(), r.Canton.Reserves(), 1e-3)
	within(t, "accounts of both", general.BankAccounts[0].Amount+canton.BankAccounts[0].Amount, pool.BankAccounts[0].Amount, 1e-3)
	within(t, "other liabilities left", r.General.OtherLiabilities.Book, 322e6, 0)
	within(t, "the general fund's capital", r.General.Capital, general.BookValue()-r.General.Reserves(), 1e-3)
	for i, d := range pool.Derivatives {
		within(t, "the canton's share of "+d.ID, canton.Derivatives[i].Nominal/d.Nominal, r.Targets.Key, 1e-12)
	}
	if slices.ContainsFunc(canton.IndexLines, func(l alm.IndexLine) bool { return l.Purpose == risk.Deducted }) {
		t.Error("the canton holds a deducted participation")
	}
	if len(canton.UnitSupports) > 0 || general.UnitSupports[0].Value != pool.UnitSupports[0].Value {
		t.Errorf("the canton has no units, and the supports %+v", canton.UnitSupports)
	}
	for _, b := range pool.Bonds {
		if d := lines[b.ID].Duration; !(d > 0 && d <= b.Years()+1e-6) || b.Floating && d > 0.3 {
			t.Errorf("%s has a duration of %v, for %v years; floating: %t", b.ID, d, b.Years(), b.Floating)
		}
	}

	// The key is the plans' share of what the fund is worth, net of its other liabilities.
	book.OtherLiabilities = nil
	_, gross := splitBook(t, c, book, certain)
	within(t, "key", r.Targets.Key*(pool.MarketValue()-324e6), gross.Targets.Key*pool.MarketValue(), 1e-3)
}

// That of a zero-coupon bond is its term.
func TestACantonSeesTheDurationOfADatedBond(t *testing.T) {
	book, c := mixedPool(t), quickCanton()
	f := &book.ALM.Funds[0]
	f.Bonds = append(f.Bonds, alm.Bond{ID: "strip", Nominal: 1e6, Term: 7.3, Book: 8e5, Market: 7.5e5})
	var duration float64
	c.Constrain = func(l ringfence.Line) (ringfence.Pin, bool) {
		if l.ID == "strip" {
			duration = l.Duration
		}
		return ringfence.Free, true
	}
	splitBook(t, c, book, certain)
	within(t, "duration", duration, 7.3, 1e-6)
}

// Hedges move with rates and not with spreads, and a floater the other way round.
func TestTheOwnVolatilityAdjustmentMeasuresSpreadsAlone(t *testing.T) {
	book := savings(t, 3, 5)
	fall := func() float64 {
		return explained(t, must(study.Value(t.Context(), book, under2027(certain)))(t).Basis.Adjustment, "fixed_income_fall")
	}
	base, f := fall(), &book.ALM.Funds[0]
	f.Derivatives = []alm.Derivative{{Type: alm.Receiver, Nominal: 1e9, Strike: 0.03, Maturity: 10}}
	within(t, "fall with a swap", fall(), base, 1e-3)
	f.Bonds = append(f.Bonds, alm.Bond{Nominal: 1e8, Coupon: 0.022, Maturity: 5, Floating: true, Book: 1e8, Market: 1e8})
	notional := must(book.Review.VA.Notional())(t)
	within(t, "spread duration of a five-year floater", (fall()-base)/1e8/notional, (1-math.Pow(1.025, -5))/0.025, 0.1)
}
