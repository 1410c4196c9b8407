package change

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/internal/studytest"
	"github.com/solvency/solvency/study/sample"
)

func samples(t *testing.T) map[string]study.Book {
	return map[string]study.Book{"savings": savingsBook(t), "mixed": mixedBook(t), "full": fullBook(t),
		"policies": studytest.Brief(must(sample.Policies(60))(t)), "Carrot": studytest.Brief(sample.Carrot()), "Chen": studytest.Brief(must(sample.Chen(2022, 12))(t))}
}

// nextYear returns the book after a year of a forecast, with new business and moves of the market.
func nextYear(t *testing.T, b study.Book, s study.Settings) study.Book {
	plan := study.Plan{Years: 1, Path: study.Path{{Swaps: -0.004, Equity: -0.1, Property: 0.03, Inflation: 0.03}}, Payout: 0.5,
		NewBusiness: study.NewBusiness{Volume: 0.06, UnitShare: 0.3, Terms: b.ALM.Funds[0].Savings[0]}}
	s.CertaintyEquivalent = true
	next := must(study.Project(t.Context(), b, s, plan))(t).Book
	next.Warnings = nil
	return next
}

// counting returns settings that count the closings.
func counting(s study.Settings, closings *int) study.Settings {
	s.Valuer = func(p study.Projection) (risk.Valuer, error) {
		*closings++
		return p.Model, nil
	}
	return s
}

func TestABookAgainstItselfGivesZerosForTwoClosings(t *testing.T) {
	for name, b := range samples(t) {
		var alone, all int
		must(study.Close(t.Context(), b, counting(certain, &alone)))(t)
		a := must(Analyse(t.Context(), b, b.Clone(), counting(certain, &all)))(t)
		for _, v := range a.Variants {
			if !isZero(v.Gap, 0) {
				t.Errorf("%s, %s: got %+v, want 0", name, v.Name, v.Gap)
			}
		}
		if all != 2*alone || a.Rolled || !same(a.RollSplit, RollSplit{}) {
			t.Errorf("%s: got %d closings and the roll %+v, want 2 and none", name, all/alone, a.RollSplit)
		}
	}
}

func TestAForecastsNextYearIsExplained(t *testing.T) {
	for name, b := range samples(t) {
		for _, regime := range []string{"sii", "sii-2027", "ics"} {
			if regime != "sii" && name != "full" {
				continue
			}
			t.Run(name+" "+regime, func(t *testing.T) {
				s := certain
				if name == "savings" || name == "full" && regime == "sii" {
					s = simulated
				}
				s.Regime = studytest.Regime(regime)
				a := explained(t, reloaded(t, b), reloaded(t, nextYear(t, b, s)), s)
				if got := moving(a); !a.Rolled || !strings.HasPrefix(got, "roll experience new_business") ||
					!strings.Contains(got, "economy assets") {
					t.Errorf("got gaps in %q", got)
				}
				if gap := a.Variants[newBusiness].Gap.BestEstimate; !s.CertaintyEquivalent && !(gap.StdErr > 0) {
					t.Errorf("got a gap of %v, want a standard error", gap)
				}
			})
		}
	}
}

// newPolicy returns savings of 10 million, on the terms of a fund's first ones.
func newPolicy(f *alm.Fund) alm.ModelPoint {
	p := f.Savings[0]
	p.ID, p.Euro, p.Units, p.Floor = "new", 1e7, 0, alm.UnitFloor{}
	return p
}

func TestOneEditShowsInItsOwnStepAlone(t *testing.T) {
	for name, c := range map[string]struct {
		want string
		edit func(*study.Book, *alm.Fund)
	}{
		"horizon": {"model", func(b *study.Book, _ *alm.Fund) { b.ALM.Horizon = 30 }},
		"a rule": {"model", func(_ *study.Book, f *alm.Fund) {
			f.Management.Target = alm.TargetFunc(func(alm.Position) float64 { return 0.04 })
		}},
		"savings": {"experience", func(_ *study.Book, f *alm.Fund) {
			f.Savings[2].Euro += 1e7
			f.Cash += 1e7
		}},
		"a policy": {"new_business", func(_ *study.Book, f *alm.Fund) {
			f.Savings = slices.Insert(f.Savings, 1, newPolicy(f))
			f.Cash += 1e7
		}},
		"a law": {"assumptions", func(b *study.Book, _ *alm.Fund) {
			b.ALM.ExpectedRate = alm.ExpectedFunc(func(alm.Past) float64 { return 0.05 })
		}},
		"the curve":    {"economy", func(b *study.Book, _ *alm.Fund) { b.Curve.Shift += 0.001 }},
		"a price":      {"economy", func(_ *study.Book, f *alm.Fund) { f.Bonds[0].Market *= 0.97 }},
		"a sale":       {"assets", func(_ *study.Book, f *alm.Fund) { f.Bonds = f.Bonds[1:] }},
		"a dividend":   {"capital", func(b *study.Book, _ *alm.Fund) { b.SCR.OwnFunds.Dividends = 1e7 }},
		"a transition": {"capital", func(b *study.Book, _ *alm.Fund) { b.SCR.Transitional.Base = 1e8 }},
	} {
		t.Run(name, func(t *testing.T) {
			from, to := fullBook(t), fullBook(t)
			c.edit(&to, &to.ALM.Funds[0])
			var closings int
			if got := moving(explained(t, from, to, counting(certain, &closings))); got != c.want || closings != 4 {
				t.Errorf("got gaps in %q, and %d closings with the test's two: want %q, and 4", got, closings, c.want)
			}
		})
	}
}

// A sensitivity reprices at constant spreads too, so bonds that match nothing still end at the same prices.
func TestBondsThatMatchNothingFollowTheMarket(t *testing.T) {
	from := savingsBook(t)
	to := must(study.Sensitivity{Swaps: 0.005}.Apply(t.Context(), from, certain))(t)
	to.ALM.Funds[0].Savings = from.ALM.Funds[0].Savings // their units have moved
	for i := range to.ALM.Funds[0].Bonds {
		to.ALM.Funds[0].Bonds[i].ID = ""
	}
	if got := moving(explained(t, from, to, certain)); got != "economy" {
		t.Errorf("got gaps in %q, want economy alone", got)
	}
}

// A fall in equity changes the nominal of a future and the strike of a put, and is no trade.
func TestHedgesFollowTheMarket(t *testing.T) {
	from := fullBook(t)
	for _, move := range []study.Sensitivity{{Equity: -0.2}, {Swaps: -0.003}} {
		moved, to := must(move.Apply(t.Context(), from, certain))(t), from.Clone()
		to.Curve = moved.Curve
		for i, f := range moved.ALM.Funds {
			to.ALM.Funds[i].Derivatives = f.Derivatives
		}
		if got := moving(explained(t, from, to, certain)); got != "economy" {
			t.Errorf("%+v: got gaps in %q, want economy alone", move, got)
		}
	}
}

// reordered returns a book with its rows the other way round.
func reordered(b study.Book) study.Book {
	b = b.Clone()
	for i := range b.ALM.Funds {
		f := &b.ALM.Funds[i]
		slices.Reverse(f.Savings)
		slices.Reverse(f.Retirement)
		slices.Reverse(f.Annuities)
		slices.Reverse(f.TermDeath)
		slices.Reverse(f.Funeral)
		slices.Reverse(f.Disability)
		slices.Reverse(f.Bonds)
		slices.Reverse(f.IndexLines)
		slices.Reverse(f.Derivatives)
	}
	slices.Reverse(b.OtherAssets)
	slices.Reverse(b.OtherLiabilities)
	return b
}

func TestTheOrderOfRowsChangesNothing(t *testing.T) {
	from := fullBook(t)
	if got := moving(explained(t, from, reordered(from), certain)); got != "" {
		t.Errorf("got gaps in %q between a book and its rows in another order", got)
	}
	to := nextYear(t, from, certain)
	want := explained(t, from, to, certain)
	for i, v := range explained(t, from, reordered(to), certain).Variants {
		if gap := v.Sub(want.Variants[i].Outcome); !isZero(gap, v.Assets.Value) {
			t.Errorf("%s moves by %+v", v.Name, gap)
		}
	}
}

func TestWhatCannotBeMatchedIsUnexplained(t *testing.T) {
	raise := func(b *study.Book) []alm.ModelPoint {
		b.ALM.Funds[0].Savings[3].Guarantee += 0.02
		return b.ALM.Funds[0].Savings
	}
	for name, c := range map[string]struct {
		warning string
		edit    func(*study.Book)
	}{
		"no id":       {"model_points of the new book has a row with no id", func(b *study.Book) { raise(b)[0].ID = "" }},
		"repeated id": {"several rows with the id", func(b *study.Book) { raise(b)[0].ID = b.ALM.Funds[0].Savings[1].ID }},
		"a fund less": {"is in the old book only", func(b *study.Book) {
			b.ALM.Funds, b.ICS.Buckets, b.SCR.RingFencing = b.ALM.Funds[:1], nil, ""
		}},
	} {
		t.Run(name, func(t *testing.T) {
			from, to := fullBook(t), fullBook(t)
			c.edit(&to)
			a, added := analyse(t, from, to, certain)
			if got := moving(a); got != "unexplained" || len(added) != 1 || !strings.Contains(added[0], c.warning) {
				t.Errorf("got gaps in %q and the warnings %q, want unexplained alone and %q", got, added, c.warning)
			}
			if a, added = analyse(t, to, from, certain); !strings.HasSuffix(moving(a), "unexplained") || len(added) != 1 {
				t.Errorf("the other way round, got gaps in %q and the warnings %q", moving(a), added)
			}
		})
	}
}

func TestDatesDecideTheRoll(t *testing.T) {
	dated := func(text string) alm.Book {
		if year, err := time.Parse("2006", text); err == nil {
			return alm.Book{Year: year.Year()}
		}
		day, _ := time.Parse(time.DateOnly, text)
		return alm.Book{Date: day}
	}
	for _, c := range [][3]string{
		{"", "", "same"}, {"2025", "2025", "same"}, {"2025", "2025-12-31", "same"}, {"2025-03-31", "2025-09-30", "same"},
		{"2025", "2026-03-31", "same"}, {"2025-12-31", "2026-11-30", "same"}, {"2025-12-31", "2026-12-15", "same"},
		{"2025", "2026", "roll"}, {"2025-06-30", "2026-06-30", "roll"}, {"2024-02-29", "2025-02-28", "roll"},
		{"2023-12-29", "2024-12-31", "roll"}, {"2025-12-31", "2026", "roll"},
		{"2025", "2024", "earlier"}, {"2025-06-30", "2025-03-31", "earlier"}, {"2025", "2027", "more than a year"},
		{"2025-12-31", "2027-01-01", "more than a year"}, {"2025-06-01", "2026-06-30", "more than a year"},
		{"", "2025", "only one"}, {"2025-12-31", "", "only one"},
	} {
		rolls, err := aYearApart(new(dated(c[0])), new(dated(c[1])))
		got := map[bool]string{true: "roll", false: "same"}[rolls]
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, c[2]) {
			t.Errorf("from %q to %q: got %q, want %q", c[0], c[1], got, c[2])
		}
	}
}

func TestQuarterEndsCompareWithNoRoll(t *testing.T) {
	from := fullBook(t)
	from.ALM.Date = time.Date(2026, time.March, 31, 0, 0, 0, 0, time.UTC)
	to := from.Clone()
	to.ALM.Date, to.Curve.Shift = time.Date(2026, time.June, 30, 0, 0, 0, 0, time.UTC), 0.001
	a := explained(t, from, to, certain)
	if a.Rolled || moving(a) != "economy" || a.Date != "2026-03-31" || a.New.Date != "2026-06-30" {
		t.Errorf("got gaps in %q from %s to %s, want economy alone", moving(a), a.Date, a.New.Date)
	}
}

// A base of 160 gives 60 at the end of 2025 and 50 a year later (Code des assurances, R351-17). There is no tax.
func TestTheTransitionalDeductionFallsInCapital(t *testing.T) {
	from, to := workedCase()
	without := explained(t, from, to, certain)
	from.SCR.Transitional.Base, to.SCR.Transitional.Base = 160, 160
	autumn := from
	autumn.ALM.Year, autumn.ALM.Date = 2026, time.Date(2026, time.September, 30, 0, 0, 0, 0, time.UTC)
	winter := later(from)
	if a, _ := analyse(t, autumn, winter, certain); moving(a) != "capital" {
		t.Errorf("over the last quarter, got gaps in %q, want capital alone", moving(a))
	}
	a, _ := analyse(t, from, to, certain)
	for i, v := range a.Variants {
		want := without.Variants[i].OwnFunds.Value + 60
		if i >= int(capital) {
			want -= 10
		}
		// The deduction lowers operational risk, and with it the risk margin.
		if got := v.OwnFunds.Value + v.RiskMargin.Value - without.Variants[i].RiskMargin.Value; math.Abs(got-want) > 1e-9 {
			t.Errorf("%s: got own funds of %v, want %v", v.Name, got, want)
		}
	}
}

func TestAPriceThatCannotBeFollowedDrawsAWarning(t *testing.T) {
	for want, lines := range map[string][2]alm.IndexLine{
		"missing or repeated id": {{Cost: 8, Market: 10}, {Cost: 8, Market: 7}},
		"take no price":          {{ID: "a", Cost: 8, Market: 10}, {Cost: 8, Market: 7}},
	} {
		var books [2]study.Book
		for i, l := range lines {
			books[i] = smallBook(t)
			l.Class, l.Security = alm.Equity, listedEquity()
			books[i].ALM.Funds[0].IndexLines = []alm.IndexLine{l}
			books[i].Generator.Indices = []esg.Index{{Name: esg.Equity, Volatility: 0.2}}
		}
		if _, added := analyse(t, books[0], books[1], certain); !strings.Contains(strings.Join(added, ""), want) {
			t.Errorf("got the warnings %q, want %q", added, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, edit := range map[string]func(from, to *study.Book, s *study.Settings){
		"no Precision":               func(_, _ *study.Book, s *study.Settings) { s.Precision = 0.01 },
		"no Imported":                func(_, _ *study.Book, s *study.Settings) { s.Imported = esg.Generator{} },
		"EUR and the new one in USD": func(_, to *study.Book, _ *study.Settings) { to.ALM.Currency = "USD" },
		"give the older book first":  func(from, to *study.Book, _ *study.Settings) { *from, *to = *to, *from },
		"old book: ":                 func(from, _ *study.Book, _ *study.Settings) { from.ALM.Funds = nil },
		"new book: ":                 func(_, to *study.Book, _ *study.Settings) { to.Curve = curve.Recipe{} },
	} {
		from, to := workedCase()
		s := certain
		edit(&from, &to, &s)
		_, err := Analyse(t.Context(), from, to, s)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		if e, ok := errors.AsType[*BookError](err); ok != strings.HasSuffix(want, "book: ") || ok && e.New != (want == "new book: ") {
			t.Errorf("%q: got the fault %#v", want, err)
		}
	}
}

func TestProgressAndCancellation(t *testing.T) {
	from, to := workedCase()
	s, reached, whole := certain, 0, 0
	s.Progress = func(done, total int) {
		if done < reached || done > total || whole != 0 && total != whole {
			t.Errorf("got %d of %d after %d of %d", done, total, reached, whole)
		}
		reached, whole = done, total
	}
	if must(Analyse(t.Context(), from, to, s))(t); reached != whole || whole == 0 {
		t.Errorf("progress ends at %d of %d", reached, whole)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s.Progress = func(done, total int) {
		if done > total/2 {
			cancel()
		}
	}
	if _, err := Analyse(ctx, from, to, s); err != context.Canceled {
		t.Errorf("got %v, want the cancellation", err)
	}
}
