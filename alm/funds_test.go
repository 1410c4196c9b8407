package alm_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/lookthrough"
	"github.com/solvency/solvency/risk"
)

func holdingLines(lines ...alm.IndexLine) alm.Book {
	b := plainBook(10, 0)
	b.Funds[0].IndexLines = lines
	return b
}

func TestReferenceDurations(t *testing.T) {
	c, up, down := assetsMarket(t)
	for _, r := range reference.CSV(t, "testdata/assets/durations.csv") {
		terms := alm.FundTerms{Duration: new(r.Float("duration"))}
		m := newModel(t, holdingLines(alm.IndexLine{Class: alm.BondFund, Cost: 100, Market: 100, FundTerms: terms}), c, forward())
		near(t, "rates up", assetsUnder(t, m, up), r.Float("out_up"), 1e-6)
		near(t, "rates down", assetsUnder(t, m, down), r.Float("out_down"), 1e-6)
		near(t, "spread duration", m.Insurer().Holdings[0].Duration, r.Float("duration"), 0)
	}
}

// balanced holds 50% of equity less a future sold on 20%, 10% of property, and 40% of bonds with a duration of 6.
func balanced() lookthrough.Portfolio {
	today := time.Date(2025, 12, 31, 0, 0, 0, 0, time.UTC)
	return lookthrough.Portfolio{ID: "balanced", Date: today, Lines: []lookthrough.Line{
		{CIC: "FR31", Currency: "EUR", Weight: 0.5},
		{CIC: "FRA1", Currency: "EUR", Exposure: new(-0.2), Maturity: today.AddDate(0, 0, 73)},
		{CIC: "FR91", Currency: "EUR", Weight: 0.1},
		{CIC: "FR21", Currency: "EUR", Weight: 0.4, Duration: new(6.0), Maturity: today.AddDate(7, 0, 0)},
	}}
}

func TestFundEarnsItsMix(t *testing.T) {
	p := path{shift: slices.Repeat([]float64{0.01}, 10), equity: slices.Repeat([]float64{1.2}, 10), property: slices.Repeat([]float64{0.9}, 10)}
	// At 2%, the 60% that is not equity or property needs a duration of 4, so a maturity of 4.08.
	want := 100 * 1.02 * (0.3*1.2 + 0.1*0.9 + 0.6*(0.92*math.Exp(-0.03)+0.08*math.Exp(-0.04)))
	terms := alm.FundTerms{Contents: "balanced"}
	direct := holdingLines(alm.IndexLine{Class: alm.BondFund, Cost: 100, Market: 100, FundTerms: terms})
	linked := plainBook(10, 0, alm.ModelPoint{Count: 1, Account: alm.Account{Units: 100}})
	linked.Funds[0].UnitSupports = []alm.UnitSupport{{Value: 100, FundTerms: terms}}
	for _, book := range []alm.Book{direct, linked} {
		book.Portfolios = []lookthrough.Portfolio{balanced()}
		m := newModel(t, book, curve.Flat(0.02), p)
		near(t, "wealth", trace(t, m, risk.Shock{}, 0)[0].Years[0].Wealth, want, 1e-9)

		crash := cut(m, risk.Equity, -0.4)
		near(t, "with the whole future", assetsUnder(t, m, crash), 100-20+8, 1e-9)
		crash.ProRata = true
		near(t, "with a fifth of it", assetsUnder(t, m, crash), 100-20+8*0.2, 1e-9)
		if gains, err := m.Gains(crash); err != nil || len(gains) != 1 || math.Abs(gains[0].Amount-1.6) > 1e-9 {
			t.Errorf("got the gains %v, %v", gains, err)
		}
		var inside float64
		for _, h := range m.Insurer().Holdings {
			if h.Within != "" && !h.Notional && h.UnitLinked == (len(book.Funds[0].Savings) > 0) {
				inside += h.Value
			}
		}
		near(t, "contents", inside, 100, 1e-9)
	}
}

// A fund's contents keep their own issuers, whatever its line says.
func TestContentsAreNotDiversified(t *testing.T) {
	book := holdingLines(alm.IndexLine{Class: alm.BondFund, Cost: 100, Market: 100, FundTerms: alm.FundTerms{Contents: "balanced"}})
	book.Portfolios, book.Funds[0].IndexLines[0].Diversified = []lookthrough.Portfolio{balanced()}, true
	m := newModel(t, book, curve.Flat(0.02), forward())
	warnings := strings.Join(run(t, m, risk.Shock{}).Warnings, "")
	if slices.ContainsFunc(m.Insurer().Holdings, func(h risk.Holding) bool { return h.Diversified }) || !strings.Contains(warnings, "diversified") {
		t.Errorf("got %+v and the warnings %q", m.Insurer().Holdings, warnings)
	}
}

func TestFundLosesAtMostItsValue(t *testing.T) {
	book := holdingLines(alm.IndexLine{Class: alm.Equity, Cost: 100, Market: 100, FundTerms: alm.FundTerms{Contents: "balanced"}})
	book.Portfolios = []lookthrough.Portfolio{balanced()}
	book.Portfolios[0].Lines[1].Exposure = new(3.0)
	m := newModel(t, book, curve.Flat(0.02), forward())
	near(t, "value", assetsUnder(t, m, cut(m, risk.Equity, -0.4)), 0, 0)
}

// Lines that are alike lose nothing by pooling, and those in loss are kept apart from those in gain.
func TestPoolsKeepGainsAndLossesApart(t *testing.T) {
	book, c := referenceCase(t)
	f := &book.Funds[0]
	f.IndexLines = slices.DeleteFunc(f.IndexLines, func(l alm.IndexLine) bool { return l.Class == alm.Equity })
	for _, line := range [][2]float64{{10, 6}, {20, 12}, {10, 15}, {30, 45}} {
		f.IndexLines = append(f.IndexLines, alm.IndexLine{Class: alm.Equity, Cost: line[0], Market: line[1], IncomeYield: 0.02})
	}
	scenarios := generator(esg.Sampling{Scenarios: 32})
	want := run(t, newModel(t, book, c, scenarios), risk.Shock{})
	for i := range f.IndexLines {
		f.IndexLines[i].Pooled = true
	}
	near(t, "best estimate", run(t, newModel(t, book, c, scenarios), risk.Shock{}).BestEstimate.Value, want.BestEstimate.Value, 1e-9)
}

func TestFundsInAListedCurrencyFollowItsCurve(t *testing.T) {
	dollars := risk.Security{Currency: "USD"}
	book := holdingLines(alm.IndexLine{Class: alm.BondFund, Cost: 100, Market: 100, Security: dollars},
		alm.IndexLine{Class: alm.BondFund, Cost: 50, Market: 50, Security: dollars, FundTerms: alm.FundTerms{Duration: new(10.0)}})
	book.ForeignCurves = []risk.CurrencyCurve{{Currency: "USD", Rates: []float64{0.04}}}
	c := curve.Flat(0.02)
	m := newModel(t, book, c, forward())
	near(t, "euro rates", assetsUnder(t, m, risk.Shock{MarketCurves: moved(c, 0.01)}), 150, 0)
	up := risk.Shock{ForeignCurves: []risk.CurrencyCurve{{Currency: "USD", Rates: []float64{0.05}}}}
	near(t, "dollar rates", assetsUnder(t, m, up), 100*math.Pow(1.04/1.05, 5)+50*math.Pow(1.04/1.05, 10.4), 1e-9)
}

func TestSupportsAreScaledToTheUnits(t *testing.T) {
	book := plainBook(1, 0, alm.ModelPoint{Count: 1, Account: alm.Account{Units: 60}}, alm.ModelPoint{Count: 1, Account: alm.Account{Units: 40}})
	f := &book.Funds[0]
	f.UnitSupports = []alm.UnitSupport{{Class: alm.Equity, Value: 30}, {Class: alm.CashSupport, Value: 90}}
	warned := func() bool {
		m := newModel(t, book, curve.Flat(0), forward())
		return strings.Contains(strings.Join(run(t, m, risk.Shock{}).Warnings, ""), "unit_supports")
	}
	m := newModel(t, book, curve.Flat(0), forward())
	near(t, "units", assetsUnder(t, m, cut(m, risk.Equity, -0.4)), 90, 1e-9)
	if !warned() {
		t.Error("supports 20% above the units draw no warning")
	}
	f.UnitSupports[1].Value = 70.5
	f.KeepPolicies(func(row alm.PolicyRow) bool { return row.Row == 0 })
	book = advance(t, book, step(curve.Flat(0), curve.Flat(0), 0.3, 0)).Book
	if warned() {
		t.Error("the supports do not follow the units")
	}
}

func TestBankAccountsAreHoldings(t *testing.T) {
	book := plainBook(5, 100)
	book.Funds[0].BankAccounts = []alm.BankAccount{{ID: "dollars", Amount: 40, Security: risk.Security{Currency: "USD"}}}
	m := newModel(t, book, curve.Flat(0), forward())
	holdings := m.Insurer().Holdings
	if len(holdings) != 2 || holdings[0].Value != 60 || holdings[1].Currency != "USD" {
		t.Fatalf("got %+v", holdings)
	}
	near(t, "cash", assetsUnder(t, m, risk.Shock{Values: []risk.ValueChange{{Holding: 1, Change: -0.25}}}), 90, 0)
}

func TestAdvanceMovesTheDate(t *testing.T) {
	book := plainBook(5, 100)
	book.Date = time.Date(2028, 2, 29, 0, 0, 0, 0, time.UTC)
	if got := advance(t, book, step(curve.Flat(0), curve.Flat(0), 0, 0)).Book.Date.Format(time.DateOnly); got != "2029-02-28" {
		t.Errorf("got %s", got)
	}
}

func TestFaultyAssets(t *testing.T) {
	bond := func(change func(*alm.Bond)) func(*alm.Book) {
		return func(b *alm.Book) { change(&b.Funds[0].Bonds[0]) }
	}
	line := func(change func(*alm.IndexLine)) func(*alm.Book) {
		return func(b *alm.Book) { change(&b.Funds[0].IndexLines[0]) }
	}
	put := func(change func(*alm.Derivative)) func(*alm.Book) {
		return func(b *alm.Book) { change(&b.Funds[0].Derivatives[0]) }
	}
	for want, change := range map[string]func(*alm.Book){
		"Bonds[0].Maturity: got -0.5 years":      bond(func(b *alm.Bond) { b.Term = -0.5 }),
		"Bonds[0].Maturity: got 3 whole years":   bond(func(b *alm.Bond) { b.Maturity = 3 }),
		"Bonds[0].Call: got 3 years":             bond(func(b *alm.Bond) { b.Call = 3 }),
		"Bonds[0].CallPrice: got 1.02":           bond(func(b *alm.Bond) { b.CallPrice = 1.02 }),
		"Bonds[0].Frequency: got 3":              bond(func(b *alm.Bond) { b.Frequency = 3 }),
		"Bonds[0].Accrued: got 4.1":              bond(func(b *alm.Bond) { b.Accrued = 4.1 }),
		"Bonds[0].Margin: got 0.01":              bond(func(b *alm.Bond) { b.Margin = 0.01 }),
		"Bonds[0].Floating: the bond is both":    bond(func(b *alm.Bond) { b.Floating, b.Indexed = true, true }),
		"IndexLines[0].Contents: the book has":   line(func(l *alm.IndexLine) { l.Contents = "other" }),
		"IndexLines[0].Duration: got 2 beside":   line(func(l *alm.IndexLine) { l.Contents, l.Duration = "balanced", new(2.0) }),
		"IndexLines[0].Duration: got 31":         line(func(l *alm.IndexLine) { l.Duration = new(31.0) }),
		"IndexLines[0].Duration: got 2 for":      line(func(l *alm.IndexLine) { l.Class, l.Duration = alm.Equity, new(2.0) }),
		"Derivatives[0].Type: got":               put(func(h *alm.Derivative) { h.Type = "swaption" }),
		"Derivatives[0].Maturity: got 26 years":  put(func(h *alm.Derivative) { h.Maturity = 26 }),
		"Derivatives[0].Market: got -5":          put(func(h *alm.Derivative) { h.Market = -5 }),
		"Derivatives[0].Strike: got 90":          put(func(h *alm.Derivative) { h.Strike = 90 }),
		"Derivatives[0].Strike: a contract":      put(func(h *alm.Derivative) { h.Type = alm.Future }),
		"Derivatives[0].Start: got 2 years":      put(func(h *alm.Derivative) { h.Type, h.Strike, h.Start = alm.RateCap, 0.03, 2 }),
		`Derivatives[0].Currency: got "USD"`:     put(func(h *alm.Derivative) { h.Currency = "USD" }),
		`Derivatives[0].Currency: got "", want`:  put(func(h *alm.Derivative) { h.Type, h.Strike = alm.FXForward, 0 }),
		"UnitSupports[0].Class: got":             func(b *alm.Book) { b.Funds[0].UnitSupports = []alm.UnitSupport{{Value: 1}} },
		`ForeignCurves[0].Currency: got "EUR"`:   func(b *alm.Book) { b.ForeignCurves = []risk.CurrencyCurve{{Currency: "EUR", Rates: []float64{0}}} },
		"Portfolios[0]: ":                        func(b *alm.Book) { b.Portfolios[0].Lines[0].Weight = 0.7 },
		"Year: got 2020 for a valuation on 2026": func(b *alm.Book) { b.Year, b.Date = 2020, time.Date(2026, 3, 31, 0, 0, 0, 0, time.UTC) },
	} {
		book := holdingBonds(alm.Bond{Nominal: 100, Coupon: 0.03, Term: 2.5, Book: 100, Market: 100})
		book.Portfolios = []lookthrough.Portfolio{balanced()}
		book.Funds[0].IndexLines = []alm.IndexLine{{Class: alm.BondFund}}
		book.Funds[0].Derivatives = []alm.Derivative{{Type: alm.Put, Nominal: 100, Strike: 0.9, Maturity: 2, Market: 5}}
		change(&book)
		if err := book.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}
