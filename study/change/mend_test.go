package change

import (
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/internal/studytest"
	"github.com/solvency/solvency/study/sample"
)

// A difference is an edit whose parts do not fit the book without it, so that a step between would not be valid as it stands.
type difference struct {
	name string
	base func(*testing.T) study.Book
	with func(b *study.Book, f *alm.Fund)
}

func smallBook(*testing.T) study.Book {
	b, _ := workedCase()
	b.ALM.Funds[0].Savings[0].Term = 5
	b.Generator = esg.Generator{Rates: esg.HullWhite{Reversion: 0.05, Volatility: 0.005}}
	b.SCR.Premiums, b.SCR.UnitLinkedExpenses = &scr.Premiums{Life: 10, LifeBefore: 10}, new(0.0)
	return b
}

func longerBook(t *testing.T) study.Book {
	b := smallBook(t)
	b.ALM.Horizon = 9
	return b
}

func listedEquity() risk.Security {
	return risk.Security{Kind: risk.ListedEquity, Issuer: "index", Rating: risk.A, Diversified: true}
}

func differences() []difference {
	return []difference{
		{"its own tables", smallBook, func(b *study.Book, f *alm.Fund) {
			table := alm.TF0002()
			b.ALM.Mortality = []alm.MortalityTable{table}
			b.ALM.Lapses, b.ALM.LapseBands = nil, []alm.LapseBand{{Table: "bands", Rates: []alm.LapseRates{{Total: 0.03}}}}
			f.Savings = append(f.Savings, guaranteed("B", 5, 4))
			for i := range f.Savings {
				f.Savings[i].Table, f.Savings[i].Sex, f.Savings[i].LapseTable = table.Name, table.Sex, "bands"
			}
		}},
		{"a table of the same name for other lives", smallBook, func(b *study.Book, f *alm.Fund) {
			b.ALM.Mortality[0].Sex, f.Savings[0].Sex = alm.Male, alm.Male
			clear(b.ALM.Mortality[0].Survivors[:45])
			f.Savings[0].Age = 50
		}},
		{"a disability cover", smallBook, func(b *study.Book, f *alm.Fund) {
			b.ALM.Continuance = []alm.Continuance{{EntryAge: 40, Remaining: []float64{100, 80, 60, 40}}}
			f.Disability = []alm.Disability{{Cover: alm.Cover{ID: "D"}, EntryAge: 40, Term: 3, Annuity: 1}}
		}},
		{"a shorter PPB and a clause", smallBook, func(_ *study.Book, f *alm.Fund) {
			f.Rules.PPBDeadline, f.PPB = 15, slices.Repeat([]float64{0.1}, 12)
			f.Rules.ClauseCarry, f.ClauseDebit = true, 1
		}},
		{"a longer floor", smallBook, func(b *study.Book, f *alm.Fund) {
			b.SCR.SymmetricAdjustment = new(0.02)
			b.ALM.Horizon, f.Savings[0].Term, f.Savings[0].Floor.AtTerm, f.Savings[0].Units = 12, 12, 8, 10
			f.UnitSupports = []alm.UnitSupport{{ID: "U", Class: alm.Equity, Value: 10, Security: listedEquity()}}
			b.Generator.Indices = []esg.Index{{Name: esg.Equity, Volatility: 0.2}}
		}},
		{"other classes of assets", smallBook, func(b *study.Book, f *alm.Fund) {
			state := risk.Security{Kind: risk.Government, Issuer: "FR", Rating: risk.AA}
			f.Cash, f.Bonds = 20, []alm.Bond{{ID: "B", Nominal: 80, Coupon: 0.03, Maturity: 6, Book: 80, Market: 80, Security: state}}
			f.IndexLines = []alm.IndexLine{{ID: "E", Class: alm.Equity, Index: "small caps", Cost: 10, Market: 12, Security: listedEquity()}}
			f.Reinvestment = []alm.Reinvestment{{Weight: 1, Maturity: 5, Security: state}}
			f.Rules.Allocation = []alm.Weights{{Bonds: 0.7, Equity: 0.1}, {Bonds: 0.6, Equity: 0.2}}
			b.Generator.Rates = esg.G2{A: 0.5, Sigma: 0.005, B: 0.05, Eta: 0.005}
			b.Generator.Indices = []esg.Index{{Name: "small caps", Volatility: 0.25}}
			b.Generator.Correlation = esg.Correlation{Drivers: []string{esg.RateX, "small caps"}, Matrix: [][]float64{{1, 0.2}, {0.2, 1}}}
		}},
		{"a short curve", longerBook, func(b *study.Book, _ *alm.Fund) {
			b.ALM.Horizon = 5
			b.Curve.Quotes = b.Curve.Quotes[:b.ALM.CurveLength()]
		}},
		{"a participation", savingsBook, func(b *study.Book, _ *alm.Fund) {
			b.OtherAssets = []risk.Holding{{ID: "bank", Class: risk.Equity, Value: 2e7,
				Security: risk.Security{Kind: risk.OtherEquity, Issuer: "subsidiary", Rating: risk.A, Purpose: risk.Deducted}}}
			b.SCR.OwnFunds.Participations = 2.1e7
		}},
		{"a finished curve", savingsBook, func(b *study.Book, _ *alm.Fund) {
			r := &b.Curve
			r.Shocks = curve.CurrentShocks()
			set, _ := r.Build()
			*r = curve.Recipe{Kind: curve.Finished, Quotes: curve.AnnualQuotes(curve.Spots(set.Basic, 150)), UFR: r.UFR, LLP: r.LLP,
				VA: r.VA, Published: curve.PublishedVA{VA: r.VA, Rates: curve.Spots(set.BasicVA, 150)}}
		}},
	}
}

// later returns the same book at the end of the next year.
func later(b study.Book) study.Book {
	b.ALM.Year++
	if !b.ALM.Date.IsZero() {
		b.ALM.Date = b.ALM.Date.AddDate(1, 0, 0)
	}
	return b
}

// eachWay compares two books both ways round, at one date and a year apart.
func eachWay(t *testing.T, one, other study.Book, s study.Settings) {
	t.Helper()
	for name, books := range map[string][2]study.Book{
		"to": {one, other}, "from": {other, one}, "to, a year later": {one, later(other)}, "from, a year before": {other, later(one)},
	} {
		t.Run(name, func(t *testing.T) { explained(t, books[0], books[1], s) })
	}
}

func TestEveryBookBetweenIsSound(t *testing.T) {
	for _, d := range differences() {
		t.Run(d.name, func(t *testing.T) {
			edited := d.base(t)
			d.with(&edited, &edited.ALM.Funds[0])
			eachWay(t, d.base(t), edited, certain)
		})
	}
}

// The full sample has contents, supports, hedges, a foreign curve and other liabilities, which the mixed one lacks.
func TestTheMixedAndFullSamplesCompare(t *testing.T) {
	for _, regime := range []study.Regime{nil, studytest.Regime("ics")} {
		eachWay(t, mixedBook(t), fullBook(t), study.Settings{Regime: regime, CertaintyEquivalent: true})
	}
}

func TestAFundMayLoseAllItsPolicies(t *testing.T) {
	from, to := smallBook(t), smallBook(t)
	for _, b := range []*study.Book{&from, &to} {
		b.ALM.Funds[0].PPB, b.SCR.Transitional.Base = []float64{2}, 8
	}
	to.ALM.Funds[0].Savings[0].ID = "renamed"
	a, added := analyse(t, from, to, certain)
	if got := moving(a); got != "experience new_business" || len(added) != 1 || !strings.Contains(added[0], "no policy has the same id") {
		t.Errorf("got gaps in %q and the warnings %q", got, added)
	}
	if got := a.Variants[experience].Assets.Value; got != 110-100-2 {
		t.Errorf("got assets of %v with no policy, want the capital of 8", got)
	}
}

// Carrot's book states premiums, which would bear operational risk with no policy to run off.
func TestAnInsurerWithNoPolicyLeftIsClosed(t *testing.T) {
	from, to := sample.Carrot(), sample.Carrot()
	for i := range to.ALM.Funds[0].Savings {
		to.ALM.Funds[0].Savings[i].ID += " again"
	}
	for _, regime := range []study.Regime{nil, study.SolvencyII2027()} {
		if a, _ := analyse(t, from, to, study.Settings{Regime: regime, CertaintyEquivalent: true}); moving(a) != "experience new_business" {
			t.Errorf("got gaps in %q", moving(a))
		}
	}
}

func TestMorbidityCategoriesFollowTheirRows(t *testing.T) {
	categorised := func(b study.Book) study.Book {
		last := b.ALM.Funds[0].Groups() - 1 // a disability cover
		b.ICS.Closing.Covers = []ics.Cover{{Groups: []int{last}, Category: 3, LongTerm: true}}
		return b
	}
	from, to := mixedBook(t), mixedBook(t)
	f := &to.ALM.Funds[0]
	f.Savings, f.Cash = append(f.Savings, newPolicy(f)), f.Cash+1e7
	a := explained(t, categorised(from), categorised(to), study.Settings{Regime: study.ICS2024(), CertaintyEquivalent: true})
	if got := moving(a); got != "new_business" {
		t.Errorf("got gaps in %q, want new_business alone", got)
	}
}
