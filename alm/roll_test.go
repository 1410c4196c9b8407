package alm_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

func step(opening, closing curve.Curve, equity, property float64) alm.Step {
	return alm.Step{Opening: opening, Closing: closing, Inflation: 0.02,
		Returns: []alm.IndexReturn{{Index: esg.Equity, Return: equity}, {Index: esg.Property, Return: property}}}
}

func advance(t failer, b alm.Book, s alm.Step) alm.Roll {
	t.Helper()
	roll, err := alm.Advance(context.Background(), b, s)
	if err != nil {
		t.Fatal(err)
	}
	return roll
}

// The new book is rebuilt line by line, and its reserves are computed anew from the
// tables. So it checks the year's totals, and the year checks it.
func TestRolledBookBalances(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		book, c := d.book(), d.curve()
		for range d.whole(1, 4) {
			next := d.curve()
			s := step(c, next, d.number(-0.4, 0.4), d.number(-0.2, 0.2))
			s.Payout = d.number(0, 1)
			if d.often() {
				s.NewBusiness = []alm.NewBusiness{{ModelPoint: d.modelPoint(book.Horizon)}}
			}
			before := newModel(t, book, c, forward()).Insurer()
			roll := advance(t, book, s)
			after := newModel(t, roll.Book, next, forward()).Insurer()
			for i, y := range roll.Funds {
				f := &roll.Book.Funds[i]
				tolerance := 1e-11 * (size(&book.Funds[i]) + size(f))
				priced := f.MarketValue() // the year gives derivatives no value
				for _, h := range f.Derivatives {
					priced -= h.Market
				}
				near(t, "market value", priced, y.Cash+y.BondMarket+y.IndexMarket, tolerance)
				near(t, "book value", f.BookValue(), y.Cash+y.BondBook+y.IndexBook+y.HedgeBook, tolerance)
				near(t, "book balance", f.BookValue(), y.Euro+y.ProtectionReserve+sum(y.PPB)+y.CapitalisationReserve+y.PRE+y.OtherProvisions+y.Capital, tolerance)
				near(t, "market balance", y.Wealth, priced+y.Units+y.Flow+y.OwnExpenses+y.Tax+y.Dividend, tolerance)
				capital := before.Funds[i].BookEquity - book.Funds[i].CapitalisationReserve
				near(t, "capital", after.Funds[i].BookEquity-f.CapitalisationReserve, capital+y.NetResult-y.Dividend, tolerance)
				near(t, "dividend", y.Dividend, s.Payout*max(y.NetResult, 0), 0)
			}
			book, c = roll.Book, next
		}
	})
}

// Along the forward curve, with riskless bonds and the whole result settled in cash,
// the rolled book must go on exactly as the first one would have: no state is lost.
func TestRollingLosesNoState(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		book, c := d.book(), d.curve()
		book.Funds, book.Horizon = book.Funds[:1], max(book.Horizon, 2)
		f := &book.Funds[0]
		f.TermDeath, f.Funeral, f.Disability, f.OtherBusiness = nil, nil, nil, nil // a valuation settles them at date 0
		if len(f.Retirement)+len(f.Annuities) > 0 || len(f.Savings) == 0 || slices.ContainsFunc(f.Savings, func(p alm.ModelPoint) bool { return p.Term > 0 || p.Age > 100 }) {
			f.FixedExpenses = 0 // when they end depends on the groups that the book still lists
		}
		for i := range f.Annuities {
			f.Annuities[i].ContractCost = 0 // the roll counts surviving spouses approximately
		}
		// A projection places the flows that fall within a year, pools lines and fixes their mix, and a real year does not.
		f.Bonds = slices.DeleteFunc(f.Bonds, func(b alm.Bond) bool { return b.Currency != "" || b != annual(b) })
		f.IndexLines, f.Derivatives = f.IndexLines[:4], nil
		for i := range f.Bonds {
			b := &f.Bonds[i]
			price := func(k int) float64 {
				if b.Indexed {
					return c.Discount(float64(k)) * math.Pow(1.02, float64(k))
				}
				return c.Discount(float64(k))
			}
			b.Market = b.Nominal * price(b.Maturity)
			for k := 1; k <= b.Maturity; k++ {
				b.Market += b.Nominal * b.Coupon * price(k)
			}
		}
		want := trace(t, newModel(t, book, c, forward()), risk.Shock{}, 0)[0].Years

		later := curve.Func(func(t float64) float64 { return c.Discount(t+1) / c.Discount(1) })
		roll := advance(t, book, step(c, later, curve.Spot(c, 1), curve.Spot(c, 1)))
		roll.Book.Funds[0].Cash -= roll.Funds[0].NetResult
		roll.Book.Horizon--
		got := trace(t, newModel(t, roll.Book, later, forward()), risk.Shock{}, 0)[0].Years
		for i := range min(len(got), len(want)-1, 6) {
			tolerance := 1e-9 * size(f)
			near(t, "flow", got[i].Flow, want[i+1].Flow, tolerance)
			near(t, "result", got[i].NetResult, want[i+1].NetResult, tolerance)
			near(t, "PPB", sum(got[i].PPB), sum(want[i+1].PPB), tolerance)
		}
	})
}

// annual returns the bond with a fixed coupon at each whole year, and no other term.
func annual(b alm.Bond) alm.Bond {
	return alm.Bond{Nominal: b.Nominal, Coupon: b.Coupon, Maturity: b.Maturity, Indexed: b.Indexed, Book: b.Book, Market: b.Market, Security: b.Security}
}

// On a real-world path a bond does not default: on an unchanged flat curve it earns its whole coupon.
func TestRollEarnsTheSpread(t *testing.T) {
	book := plainBook(5, 0)
	f := &book.Funds[0]
	f.Bonds = []alm.Bond{{Nominal: 100, Coupon: 0.04, Maturity: 5, Book: 100, Market: 100}}
	f.Reinvestment = []alm.Reinvestment{{Weight: 1, Maturity: 8, Spread: 0.01, Security: risk.Security{Rating: risk.A}}}
	s := step(curve.Flat(0.03), curve.Flat(0.03), 0, 0)
	s.NewBusiness = []alm.NewBusiness{{ModelPoint: alm.ModelPoint{Count: 1, Account: alm.Account{Euro: 50, Units: 20, LastRate: 0.01}, PremiumLoading: 0.02}}}
	book.Year = 2025
	roll := advance(t, book, s)
	near(t, "income", roll.Funds[0].RecurringIncome, 4, 1e-12)
	next := roll.Book.Funds[0]
	near(t, "old bond", next.Bonds[0].Market, 100, 1e-10)
	near(t, "new bond", next.Bonds[1].Nominal, 4+50+0.4, 1e-10)
	near(t, "its coupon", next.Bonds[1].Coupon, 1.03*1.01-1, 1e-12)
	near(t, "new savings", next.Savings[0].Euro+next.Savings[0].Units, 70*0.98, 1e-12)
	if next.Bonds[1].Rating != risk.A || roll.Book.Year != 2026 || next.Savings[0].LastRate != 0.01 {
		t.Errorf("got %+v", roll.Book)
	}
}

func TestRollLeavesTheBookAloneAndChecksItsStep(t *testing.T) {
	book, c := referenceCase(t)
	advance(t, book, step(c, c, 0.05, 0.05))
	if fresh, _ := referenceCase(t); !cmp.Equal(book, fresh) {
		t.Error(cmp.Diff(fresh, book))
	}
	for want, change := range map[string]func(*alm.Step){
		"opening and closing curves":        func(s *alm.Step) { s.Closing = nil },
		`no return for index "property"`:    func(s *alm.Step) { s.Returns = s.Returns[:1] },
		"equity: got 5":                     func(s *alm.Step) { s.Returns[0].Return = 5 },
		"equity: the index has two returns": func(s *alm.Step) { s.Returns = append(s.Returns, s.Returns[0]) },
		"Payout: got 50":                    func(s *alm.Step) { s.Payout = 50 },
		`the book has no fund "canton"`:     func(s *alm.Step) { s.NewBusiness = []alm.NewBusiness{{Fund: "canton"}} },
	} {
		s := step(c, c, 0.05, 0.05)
		change(&s)
		if _, err := alm.Advance(t.Context(), book, s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}
