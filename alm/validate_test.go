package alm_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

func TestFaultyBooks(t *testing.T) {
	for want, change := range map[string]func(*alm.Book, *alm.Fund){
		"Funds[0].Savings[1].Euro: got -1, want 0 or more":                         func(_ *alm.Book, f *alm.Fund) { f.Savings[1].Euro = -1 },
		"Savings[0].Count: got NaN":                                                func(_ *alm.Book, f *alm.Fund) { f.Savings[0].Count = math.NaN() },
		"Guarantee: got 2.5, want -0.25 to 0.25 (a decimal: 2.5% is":               func(_ *alm.Book, f *alm.Fund) { f.Savings[2].Guarantee = 2.5 },
		`Table: no mortality table is named "TH"`:                                  func(_ *alm.Book, f *alm.Fund) { f.Savings[0].Table = "TH" },
		"Bonds[4].Market: got 0, want more than 0":                                 func(_ *alm.Book, f *alm.Fund) { f.Bonds[4].Market = 0 },
		"Bonds[0].Book: got 1.53e+08 for a nominal of 150":                         func(_ *alm.Book, f *alm.Fund) { f.Bonds[0].Book = 153e6 },
		"Bonds[0].Maturity: got 0":                                                 func(_ *alm.Book, f *alm.Fund) { f.Bonds[0].Maturity = 0 },
		`Bonds[0].Kind: "listed" is no kind of debt`:                               func(_ *alm.Book, f *alm.Fund) { f.Bonds[0].Kind = risk.ListedEquity },
		"IndexLines[1].PDD: got 31, want at most the cost":                         func(_ *alm.Book, f *alm.Fund) { f.IndexLines[1].PDD = 31 },
		"add up to 1.08, want at most 1":                                           func(_ *alm.Book, f *alm.Fund) { f.Rules.Allocation[0].Equity = 0.2 },
		"Rules.Allocation[0].BondFunds: the class has a target weight and no line": func(_ *alm.Book, f *alm.Fund) { f.IndexLines = f.IndexLines[:3] },
		"Reinvestment[0].Weight: the weights add up to 0.6":                        func(_ *alm.Book, f *alm.Fund) { f.Reinvestment = f.Reinvestment[:1] },
		"PPB[0]: the fund has a PPB and no euro reserves":                          func(_ *alm.Book, f *alm.Fund) { f.Savings = f.Savings[3:] },
		"PPB[8]: got 1, but the fund credits its PPB within 8":                     func(_ *alm.Book, f *alm.Fund) { f.PPB = append(f.PPB, 1) },
		"CapitalisationReserve: got -6":                                            func(_ *alm.Book, f *alm.Fund) { f.CapitalisationReserve = -6 },
		"start from DefaultRules":                                                  func(_ *alm.Book, f *alm.Fund) { f.Rules = alm.Rules{} },
		"alm: Horizon: got 0":                                                      func(b *alm.Book, _ *alm.Fund) { b.Horizon = 0 },
		"the book has no fund":                                                     func(b *alm.Book, _ *alm.Fund) { b.Funds = nil },
		`two funds are named "general"`:                                            func(b *alm.Book, f *alm.Fund) { b.Funds = append(b.Funds, *f) },
		"only the first fund may have no name":                                     func(b *alm.Book, _ *alm.Fund) { b.Funds = append(b.Funds, alm.Fund{Rules: alm.DefaultRules()}) },
		"Lapses[2].Total: got 6":                                                   func(b *alm.Book, _ *alm.Fund) { b.Lapses[2].Total = 6 },
		"want alpha < beta <= gamma < delta":                                       func(b *alm.Book, _ *alm.Fund) { b.LapseLaw = alm.Corridor{} },
		"Mortality[0].Survivors, age 11: survivors rise":                           func(b *alm.Book, _ *alm.Fund) { b.Mortality[0].Survivors[11] = 99647 },
		"ClauseDebit: got 2, but":                                                  func(_ *alm.Book, f *alm.Fund) { f.ClauseDebit = 2 },
		`Rules.InvestmentExpenseBase: got "own"`:                                   func(_ *alm.Book, f *alm.Fund) { f.Rules.InvestmentExpenseBase = "own" },
		"Rules.FixedRunOff: got 5":                                                 func(_ *alm.Book, f *alm.Fund) { f.Rules.FixedRunOff = new(5.0) },
		"Rules.PremiumRetention: got -1":                                           func(_ *alm.Book, f *alm.Fund) { f.Rules.PremiumRetention = new(-1.0) },
	} {
		book, c := referenceCase(t)
		change(&book, &book.Funds[0])
		_, err := alm.New(book, c, forward(), alm.Settings{})
		if _, located := errors.AsType[*alm.FieldError](err); !located || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got error %q, want one line with %q", err, want)
		}
	}
}

func TestFaultyShocks(t *testing.T) {
	book, c := referenceCase(t)
	m := newModel(t, book, c, forward())
	for want, shock := range map[string]risk.Shock{
		`shock "up": a curve ends at 2 years, want 35`: {Name: "up", MarketCurves: []risk.FundCurve{{Rates: []float64{0.01, 0.01}}}},
		`fund "canton"`:               {MarketCurves: []risk.FundCurve{{Fund: "canton"}}},
		"no holding 99":               {Values: []risk.ValueChange{{Holding: 99}}},
		"bond 1: got a change":        {Values: []risk.ValueChange{{Change: -39}}},
		"no group 4":                  {Policies: []risk.PolicyChange{{Groups: []int{4}}}},
		"MassLapse: got 40":           onAll(risk.PolicyChange{MassLapse: 40}),
		"ExpenseInflation: got NaN":   onAll(risk.PolicyChange{ExpenseInflation: []float64{math.NaN()}}),
		"has its Lapse changed twice": {Policies: []risk.PolicyChange{{All: true, Lapse: 0.5}, {Groups: []int{1}, Lapse: -0.5}}},
	} {
		if _, err := m.Run(t.Context(), []risk.Shock{shock}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
	if _, err := m.Trace(t.Context(), risk.Shock{}, 1); err == nil {
		t.Error("a scenario that does not exist was traced")
	}
}

// described replaces the description of a source.
type described struct {
	esg.Source
	facts esg.Description
}

func (d described) Describe() (esg.Description, error) { return d.facts, nil }

func TestFaultyMarkets(t *testing.T) {
	book, c := referenceCase(t)
	short := curve.Func(func(t float64) float64 { return 1 - t/30 })
	if _, err := alm.New(book, short, forward(), alm.Settings{}); err == nil || !strings.Contains(err.Error(), "at 30 years") {
		t.Errorf("a curve that ends: got error %v", err)
	}
	if _, err := alm.New(book, c, described{forward(), esg.Description{Batches: []int{1}, RealWorld: true}}, alm.Settings{}); err == nil {
		t.Error("real-world scenarios were accepted")
	}
	if _, err := newModel(t, book, c, described{forward(), esg.Description{Batches: []int{2}}}).Run(t.Context(), []risk.Shock{{}}); err == nil {
		t.Error("a source that drops a scenario was accepted")
	}
	exploding := stressPath(t)
	exploding.equity[3] = math.Inf(1)
	if _, err := newModel(t, book, c, exploding).Run(t.Context(), []risk.Shock{{}}); err == nil || !strings.Contains(err.Error(), "not finite") {
		t.Errorf("an infinite return: got error %v", err)
	}
}
