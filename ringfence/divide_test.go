package ringfence

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

func drawCase(t *rapid.T) (Sheet, Liabilities, Options) {
	unit := rapid.SampledFrom([]float64{1, 1e6}).Draw(t, "unit")
	percent := func(name string, from, to int) float64 { return float64(rapid.IntRange(from, to).Draw(t, name)) / 100 }
	pool := Sheet{Lines: synthetic(rapid.IntRange(0, 60).Draw(t, "bonds"), rapid.Uint64().Draw(t, "seed"))}
	for range rapid.IntRange(1, 5).Draw(t, "others") {
		class := rapid.SampledFrom([]risk.Class{risk.Equity, risk.Property, BondFund}).Draw(t, "class")
		pool.Lines = append(pool.Lines, Line{Class: class, Book: 30, Market: 30 * percent("price", 60, 140)})
	}
	prices := percent("bond prices", 70, 100)
	for i := range pool.Lines {
		l := &pool.Lines[i]
		l.Market, l.Book = l.Market*unit*prices, l.Book*unit
		l.Divisible = rapid.Bool().Draw(t, "divisible")
		if pin := rapid.IntRange(0, 29).Draw(t, "pin"); pin == 13 || pin == 14 {
			l.Pin = []Pin{InCanton, InGeneral}[pin-13]
		}
	}
	pool.Cash = pool.BookValue() * percent("cash", 2, 15)
	book := pool.BookValue()
	pool.PolicyReserves, pool.PPB, pool.CapitalisationReserve = 0.85*book, book*percent("ppb", 0, 5), book*percent("rc", 0, 3)
	pool.PRE = pool.nonBondLoss() * percent("pre", 0, 100)
	pool.Capital = book - pool.Reserves()
	share := percent("retirement", 5, 70)
	l := Liabilities{
		RetirementReserves: share * pool.PolicyReserves, RetirementBestEstimate: share * 0.88 * pool.MarketValue(),
		TotalBestEstimate: 0.9 * pool.MarketValue(), RetirementDuration: 17, OtherDuration: 14,
	}
	return pool, l, Options{
		Split:     rapid.SampledFrom([]Split{FairShare, Horizon, Attractiveness}).Draw(t, "split"),
		Key:       rapid.SampledFrom([]Key{BestEstimateKey, LiabilityKey, ReserveKey, HorizonKey}).Draw(t, "key"),
		Exact:     rapid.Bool().Draw(t, "exact"),
		Ladder:    Ladder{Canton: rapid.Bool().Draw(t, "ladder")},
		Allocator: Search{Rounds: 10},
	}
}

func TestFundsAddUpAndBalance(t *testing.T) {
	var drawn, divided int
	reference.Check(t, func(t *rapid.T) {
		pool, l, o := drawCase(t)
		before := slices.Clone(pool.Lines)
		r, err := Divide(t.Context(), pool, l, o)
		if drawn++; errors.Is(err, ErrInfeasible) {
			return
		}
		if err != nil || amount.Check(struct{ All Result }{r}, "All") != nil || !slices.Equal(before, pool.Lines) {
			t.Fatalf("error %v, a figure that is not finite, or a changed pool", err)
		}
		divided++
		same := func(name string, got, want float64) {
			if !(math.Abs(got-want) <= 1e-12*pool.BookValue()) {
				t.Fatalf("%s: %v, want %v", name, got, want)
			}
		}
		items := func(s Sheet) []float64 {
			all := []float64{s.Cash, s.PolicyReserves, s.PPB, s.CapitalisationReserve, s.PRE, s.Capital}
			for _, class := range []risk.Class{risk.Debt, risk.Equity, risk.Property, BondFund} {
				all = append(all, s.class(class).Market, s.class(class).Book)
			}
			return all
		}
		for n, want := range items(pool) {
			same("sum of the funds", items(r.Canton.Sheet)[n]+items(r.General.Sheet)[n], want)
		}
		for _, f := range r.funds() {
			same("balance of "+f.name, f.BookValue(), f.Reserves()+f.Capital)
			same("PRE above the loss of "+f.name, max(0, f.PRE-f.nonBondLoss()), 0)
		}
		same("canton's overdraft", min(0, r.Canton.Cash), 0)
		moved := r.Canton.Cash
		for i, line := range pool.Lines {
			p := r.Lines[i]
			moved += p.Canton * line.Market
			if p.Canton+p.General != 1 || line.Pin == InCanton && p.Canton != 1 || line.Pin == InGeneral && p.General != 1 {
				t.Fatalf("%+v is placed %+v", line, p)
			}
		}
		same("canton from the shares", moved, r.Canton.MarketValue())
	})
	if divided < drawn/2 {
		t.Errorf("only %d of %d books could be divided", divided, drawn)
	}
}

func TestCriteriaOfBothFunds(t *testing.T) {
	pool, l, o := thesis(synthetic(94, 1)...)
	for _, o.Split = range []Split{FairShare, Horizon, Attractiveness} {
		r := must(Divide(t.Context(), pool, l, o))
		if len(r.Warnings) > 0 {
			t.Errorf("%s: %q", o.Split, r.Warnings)
		}
		for _, f := range r.funds() {
			for n, tolerance := range []float64{0.005 * 66.06, 0.05, 0.05, 0.001, 1e-9, 1e-9, 0.4, 0.12} {
				c := f.Criteria[n]
				near(t, f.name+" "+c.Name, c.Reached, c.Target, tolerance)
				near(t, "gap", c.Gap, c.Reached-c.Target, 0)
				node, _ := r.Explain.Find(f.name, c.Name)
				near(t, "explained", node.Value, c.Reached, 0)
			}
		}
	}
}

func TestFairShareOfDivisibleLinesIsProRata(t *testing.T) {
	bonds := synthetic(94, 1)
	for i := range bonds {
		bonds[i].Divisible = true
	}
	pool, l, o := thesis(bonds...)
	for _, p := range must(Divide(t.Context(), pool, l, o)).Lines[:94] {
		near(t, "share", p.Canton, 66.0552/583.7, 1e-6)
	}
}

func TestLadder(t *testing.T) {
	pool, l, o := thesis(synthetic(400, 1)...)
	// The pool has about 7% a year, so the general fund can only keep to a wider band.
	for _, o.Ladder = range []Ladder{{Canton: true}, {Canton: true, General: true, Years: 4, Min: 0.03, Max: 0.11}} {
		o.Allocator = Search{Rounds: 500}
		r := must(Divide(t.Context(), pool, l, o))
		want := o.Ladder.withDefaults()
		if len(r.Canton.Ladder) != want.Years || (r.General.Ladder != nil) != want.General || r.Fit.Distance+r.Fit.Ladder >= 1 {
			t.Errorf("%+v: %+v, %+v, %+v", o.Ladder, r.Fit, r.Canton.Ladder, r.General.Ladder)
		}
		for _, rung := range slices.Concat(r.Canton.Ladder, r.General.Ladder) {
			near(t, "rung", rung.Share, (want.Min+want.Max)/2, (want.Max-want.Min)/2+want.Tolerance*r.Fit.Ladder*1.01)
		}
	}
}

// Lines 1 and 2 (12 and 7) move, so years 0 and 1 hold 12 and 7 of the canton's 19,
// and nothing of the general fund's 133, whose target is 107.
func TestLadderPenalty(t *testing.T) {
	p, shares := fourteen(7.7, 0.13), make([]float64, 14)
	shares[0], shares[1] = 1, 1
	p.Ladder = Ladder{Canton: true, General: true, Years: 2}
	near(t, "penalty", must(p.Fit(shares)).Ladder, (19-2*0.05*19)/0.45+2*0.02*133/1.07, 1e-10)
}

type fixed []float64

func (f fixed) Allocate(context.Context, Problem) ([]float64, error) { return f, nil }

type input struct {
	Sheet
	Liabilities
	Options
}

// divideAfter divides the thesis's insurer after a change, with the capital set to balance.
func divideAfter(t *testing.T, change func(*input)) (Result, error) {
	var in input
	in.Sheet, in.Liabilities, in.Options = thesis()
	change(&in)
	if in.Capital == 62.6 {
		in.Capital = in.BookValue() - in.Reserves()
	}
	return Divide(t.Context(), in.Sheet, in.Liabilities, in.Options)
}

func TestErrors(t *testing.T) {
	for _, c := range []struct {
		text   string
		is     error
		change func(*input)
	}{
		{"RetirementReserves is 0", ErrNoRetirement, func(in *input) { in.Liabilities = Liabilities{} }},
		{"leaves cash of -", ErrInfeasible, func(in *input) { in.Mix = Mix{Property: 1} }},
		{"of equity at market value, and the pool holds 86.6", ErrInfeasible, func(in *input) { in.Mix = Mix{Equity: 1} }},
		{"given the pins", ErrInfeasible, func(in *input) { in.Lines[0].Pin = InCanton }},
		{"Exact cannot scale", ErrInfeasible, func(in *input) { in.Exact, in.Mix, in.Lines[1].Book = true, Mix{Equity: 0.5}, 90 }},
		{"gain rate", ErrInfeasible, func(in *input) { in.Split, in.ExtraDuration = Attractiveness, 60 }},
		{"Capital is 60: want 62.6", nil, func(in *input) { in.Capital = 60 }},
		{`Lines[1] ("equity"): field Market is NaN`, nil, func(in *input) { in.Lines[1].Market = math.NaN() }},
		{`Class is "cash"`, nil, func(in *input) { in.Lines[1].Class = risk.Cash }},
		{`Rating is "AA-"`, nil, func(in *input) { in.Lines[0].Rating = "AA-" }},
		{`Pin is "per"`, nil, func(in *input) { in.Lines[0].Pin = "per" }},
		{"PPB is -1", nil, func(in *input) { in.PPB = -1 }},
		{"assets are worth 0", nil, func(in *input) { in.Sheet = Sheet{} }},
		{"RetirementReserves is 700", nil, func(in *input) { in.RetirementReserves = 700 }},
		{"RetirementBestEstimate / TotalValue is 0 /", nil, func(in *input) { in.RetirementBestEstimate = 0 }},
		{"OtherDuration", nil, func(in *input) { in.Key, in.OtherDuration = HorizonKey, 0 }},
		{"Share is 10", nil, func(in *input) { in.Key, in.Share = GivenKey, 10 }},
		{"want 0 unless Key", nil, func(in *input) { in.Share = 0.1 }},
		{`Key is "pm"`, nil, func(in *input) { in.Key = "pm" }},
		{`Split is "3"`, nil, func(in *input) { in.Split = "3" }},
		{"Mix adds up to 95", nil, func(in *input) { in.Mix = Mix{70, 10, 15, 0} }},
		{"ExtraDuration is 3: want 0 unless", nil, func(in *input) { in.ExtraDuration = 3 }},
		{"UnsharedReserves is 600", nil, func(in *input) { in.UnsharedReserves = 600 }},
		{"Tolerance is", nil, func(in *input) { in.Tolerance.Score = 1e-20 }},
		{"want Canton or General", nil, func(in *input) { in.Ladder.Years = 6 }},
		{"Ladder.Min", nil, func(in *input) { in.Ladder = Ladder{Canton: true, Min: 2, Max: 5} }},
		{"Rounds is -1", nil, func(in *input) { in.Allocator = Search{Rounds: -1} }},
		{"Population is 1", nil, func(in *input) { in.Allocator = Genetic{Population: 1} }},
		{"there are 0 shares", nil, func(in *input) { in.Allocator = fixed{} }},
		{"not divisible", nil, func(in *input) { in.Allocator, in.Lines[0].Divisible = fixed{0.1}, false }},
		{"exceed the limit", nil, func(in *input) { in.Allocator = fixed{1} }},
	} {
		_, err := divideAfter(t, c.change)
		if err == nil || !strings.Contains(err.Error(), c.text) || c.is != nil && !errors.Is(err, c.is) {
			t.Errorf("error %v, want %q and %v", err, c.text, c.is)
		}
	}
}

func TestWarnings(t *testing.T) {
	for text, change := range map[string]func(*input){
		"out of reach":                     func(in *input) { in.Split = Horizon },
		"make large lines divisible":       func(in *input) { in.Lines[0].Divisible = false },
		"no longer than the others":        func(in *input) { in.Split, in.RetirementDuration = Horizon, 10 },
		"fund general misses the ladder":   func(in *input) { in.Ladder.General = true },
		"overdraft":                        func(in *input) { in.Cash = 1 },
		"pins give the canton 0 of equity": func(in *input) { in.Lines[1].Pin = InGeneral },
		"scored as unrated: 1":             func(in *input) { in.Lines[0].Rating = "" },
		"no longer offset losses":          func(in *input) { in.Lines[2].Book, in.Mix = 125, Mix{Bonds: 0.7, Property: 0.2} },
	} {
		if r := must(divideAfter(t, change)); !strings.Contains(strings.Join(r.Warnings, "\n"), text) {
			t.Errorf("warnings %q, want %q", r.Warnings, text)
		}
	}
}

func TestLossesAreNotTilted(t *testing.T) {
	r := must(divideAfter(t, func(in *input) { in.Split, in.Lines[0].Book = Attractiveness, 620 }))
	near(t, "gain rate", r.Targets.CantonBonds.GainRate, 1-620/583.7, 1e-12)
	if !strings.Contains(r.Warnings[0], "unrealised loss of 6.22%") {
		t.Errorf("warnings %q", r.Warnings)
	}
}

// The PPB is owed to policyholders: none of it may stay in a fund that has none to credit.
func TestThePPBFollowsTheLastPolicies(t *testing.T) {
	for _, unshared := range []float64{0, 25} {
		r := must(divideAfter(t, func(in *input) {
			in.RetirementReserves, in.UnsharedReserves, in.RetirementBestEstimate = 625-unshared, unshared, 690
		}))
		near(t, "canton's PPB", r.Canton.PPB, 21.9, 0)
		near(t, "general fund's", r.General.PPB, 0, 0)
		if !strings.Contains(r.Warnings[0], "whole PPB") {
			t.Errorf("warnings %q", r.Warnings)
		}
	}
}

// Bond funds are among the assets of R343-10, whose net loss the PRE covers by thirds.
func TestBondFundsAreCutProRataAndCountForThePRE(t *testing.T) {
	r := must(divideAfter(t, func(in *input) {
		in.Mix, in.Lines = Mix{}, append(in.Lines, Line{Class: BondFund, Market: 44.8, Book: 100})
	}))
	near(t, "share moved", r.Lines[3].Canton, r.Lines[1].Canton, 1e-12)
	near(t, "next PRE", r.Canton.NextPRE()+r.General.NextPRE(), (55.2-14.4-10.8)/3, 1e-9)
	if c := r.General.Criteria[6]; c.Name != "bond_fund_value" || math.Abs(c.Gap) > 1e-9 {
		t.Errorf("got %+v", c)
	}
}

// The key is 86/(825.5 - 50). The bond is at par, so the canton's only gain is that share of the hedges' loss of 14.
func TestHedgesAreSharedAndOtherLiabilitiesStay(t *testing.T) {
	pool := Sheet{Lines: []Line{{Class: risk.Debt, Market: 800, Book: 800, Duration: 7, Rating: risk.A, Divisible: true}},
		Cash: 35.5, Hedges: Value{Market: -10, Book: 4}, OtherLiabilities: Value{Market: 50, Book: 48}, PolicyReserves: 700, Capital: 91.5}
	r := must(Divide(t.Context(), pool, Liabilities{RetirementReserves: 80, RetirementBestEstimate: 86}, Options{}))
	key := 86 / 775.5
	near(t, "key", r.Targets.Key, key, 1e-15)
	near(t, "the canton's hedges", r.Canton.Hedges.Market, -10*key, 1e-12)
	near(t, "its book value", r.Canton.BookValue(), 80, 1e-12)
	near(t, "its market value", r.Canton.MarketValue(), 80-14*key, 1e-12)
	near(t, "the general fund's", r.General.MarketValue(), 825.5-80+14*key, 1e-12)
	near(t, "its liabilities", r.General.Reserves(), 620+48, 1e-12)
	near(t, "its capital", r.General.BookValue()-r.General.Reserves(), 91.5, 1e-12)
}
