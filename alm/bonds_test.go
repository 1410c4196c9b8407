package alm_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

// assetsMarket returns the curve of testdata/assets, and its two rate shocks.
func assetsMarket(t testing.TB) (c curve.Curve, up, down risk.Shock) {
	const file = "assets/curve.csv"
	c, err := curve.Annual(column(t, file, "zero_rate"))
	if err != nil {
		t.Fatal(err)
	}
	move := func(name string) risk.Shock {
		return risk.Shock{MarketCurves: []risk.FundCurve{{Rates: column(t, file, name)}}, ProRata: true}
	}
	return c, move("out_up"), move("out_down")
}

// stated returns a cell that may be blank or absent, as 0.
func stated(r reference.Row, name string) float64 {
	if !slices.Contains(r.Columns(), name) || r.Text(name) == "" {
		return 0
	}
	return r.Float(name)
}

func bondOf(r reference.Row) alm.Bond {
	b := alm.Bond{ID: r.Text("id"), Nominal: r.Float("nominal"), Coupon: r.Float("coupon"), Term: r.Float("maturity"),
		Market: r.Float("market"), Book: r.Float("book"), Accrued: stated(r, "accrued"), Frequency: int(stated(r, "frequency")),
		Margin: stated(r, "margin"), Call: stated(r, "call_date"), CallPrice: stated(r, "call_price")}
	if slices.Contains(r.Columns(), "currency") {
		b.Currency = r.Text("currency")
	} else {
		b.Redemption, b.Floating = alm.Redemption(r.Text("redemption")), r.Text("rate_type") == "floating"
	}
	return b
}

// holdingBonds is a fund that holds the bonds to their end, and buys nothing.
func holdingBonds(bonds ...alm.Bond) alm.Book {
	b := plainBook(25, 0)
	f := &b.Funds[0]
	f.Bonds, f.Reinvestment = bonds, []alm.Reinvestment{{Weight: 1, Maturity: 1}}
	f.Management.Allocation = alm.AllocationFunc(func(p alm.Position) alm.Weights { return alm.Weights{Bonds: min(p.Weights().Bonds, 1)} })
	f.Management.LongestRate = 1
	return b
}

func assetsUnder(t failer, m *alm.Model, s risk.Shock) float64 { return run(t, m, s).Assets.Value }

func TestReferenceDatedBonds(t *testing.T) {
	c, up, down := assetsMarket(t)
	for _, r := range reference.CSV(t, "testdata/assets/bonds.csv") {
		m, id := newModel(t, holdingBonds(bondOf(r)), c, forward()), r.Text("id")
		h := m.Insurer().Holdings[0]
		near(t, id+": d", 1/(1+h.Spread), r.Float("out_d"), 1e-8)
		near(t, id+": spread duration", h.Duration, r.Float("out_duration"), 1e-7)
		near(t, id+": rates up", assetsUnder(t, m, up), r.Float("out_up"), 1e-6)
		near(t, id+": rates down", assetsUnder(t, m, down), r.Float("out_down"), 1e-6)
		if floats := r.Text("rate_type") == "floating"; floats != (h.RateDuration > 0 && h.RateDuration < 0.5) {
			t.Errorf("%s: got a rate duration of %v", id, h.RateDuration)
		}
	}
}

func TestReferencePlacedFlows(t *testing.T) {
	c, _, _ := assetsMarket(t)
	bonds := reference.CSV(t, "testdata/assets/bonds.csv")
	for _, r := range reference.CSV(t, "testdata/assets/ladders.csv") {
		b := bondOf(bonds[slices.IndexFunc(bonds, func(b reference.Row) bool { return b.Text("id") == r.Text("id") })])
		years := trace(t, newModel(t, holdingBonds(b), c, forward()), risk.Shock{}, 0)[0].Years
		date, cash := r.Int("date"), 0.0
		if date > 1 {
			cash = years[date-2].Cash * c.Discount(float64(date-1)) / c.Discount(float64(date))
		}
		y := years[date-1]
		near(t, b.ID+": flow", y.Cash+y.NetResult-cash, r.Float("out_flow"), 1e-6)
		near(t, b.ID+": book value", y.BondBook, r.Float("out_book"), 1e-6)
	}
}

// foreignMoves returns the dollar curve of testdata/assets, and its two rate shocks.
func foreignMoves(t testing.TB) (curves []risk.CurrencyCurve, up, down risk.Shock) {
	rates := column(t, "assets/foreign_curve.csv", "zero_rate")
	// Art. 166 and 167 for 1 to 13 years. These rates are high enough for the least rise of 1 point not to bind.
	rises := []float64{0.70, 0.70, 0.64, 0.59, 0.55, 0.52, 0.49, 0.47, 0.44, 0.42, 0.39, 0.37, 0.35}
	falls := []float64{-0.75, -0.65, -0.56, -0.50, -0.46, -0.42, -0.39, -0.36, -0.33, -0.31, -0.30, -0.29, -0.28}
	move := func(factors []float64) risk.Shock {
		for i := range factors {
			factors[i] = rates[i] * (1 + factors[i])
		}
		return risk.Shock{ForeignCurves: []risk.CurrencyCurve{{Currency: "USD", Rates: factors}}}
	}
	return []risk.CurrencyCurve{{Currency: "USD", Rates: rates}}, move(rises), move(falls)
}

func TestReferenceForeignBonds(t *testing.T) {
	c, homeUp, _ := assetsMarket(t)
	curves, up, down := foreignMoves(t)
	for _, r := range reference.CSV(t, "testdata/assets/foreign_bonds.csv") {
		book, id := holdingBonds(bondOf(r)), r.Text("id")
		book.ForeignCurves = curves
		m := newModel(t, book, c, forward())
		h := m.Insurer().Holdings[0]
		near(t, id+": d", 1/(1+h.Spread), r.Float("out_d"), 1e-8)
		near(t, id+": spread duration", h.Duration, r.Float("out_duration"), 1e-7)
		near(t, id+": dollar rates up", assetsUnder(t, m, up), r.Float("out_up"), 1e-6)
		near(t, id+": dollar rates down", assetsUnder(t, m, down), r.Float("out_down"), 1e-6)
		near(t, id+": euro rates up", assetsUnder(t, m, homeUp), r.Float("market"), 0)
	}
}

// A floater with no margin and no spread is worth par at each reset, and earns the one-year rate, on any path.
func TestFloaterFollowsTheScenario(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		c, p := d.curve(), d.path()
		b := alm.Bond{Nominal: 100, Book: 100, Market: 100, Maturity: d.whole(2, 20), Floating: true, Coupon: 1/c.Discount(1) - 1}
		book := holdingBonds(b)
		book.Funds[0].Cash = 50
		years := trace(t, newModel(t, book, c, p), risk.Shock{}, 0)[0].Years
		for k := 2; k < b.Maturity; k++ {
			y := years[k-1]
			near(t, "market value", y.BondMarket, 100, 1e-9)
			near(t, "book value", y.BondBook, 100, 1e-9)
			near(t, "income", y.RecurringIncome, 150*(years[k-2].Deflator/y.Deflator-1), 1e-9)
		}
	})
}

// R343-14 keeps floating-rate bonds out of the capitalisation reserve.
func TestGainsOnFloatersAreIncome(t *testing.T) {
	for _, floating := range []bool{false, true} {
		book := holdingBonds(alm.Bond{Nominal: 100, Book: 96, Market: 100, Maturity: 4, Floating: floating})
		book.Funds[0].Management, book.Funds[0].Rules.Allocation = alm.Management{}, []alm.Weights{{}}
		y := trace(t, newModel(t, book, curve.Flat(0), forward()), risk.Shock{}, 0)[0].Years[0]
		toReserve, income := 100-100*math.Pow(0.96, 0.75), 0.0
		if floating {
			toReserve, income = 0, 3 // a quarter of the discount is amortised
		}
		near(t, "capitalisation reserve", y.CapitalisationReserve, toReserve, 1e-9)
		near(t, "gain taken as income", y.IndexGain, income, 1e-9)
	}
}

// At a flat 3% a bond at its risk-free price earns 3% in a real year, whatever its terms.
func TestAnyBondEarnsTheCurveInARealYear(t *testing.T) {
	flat := curve.Flat(0.03)
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		b := d.datedBond()
		b.Currency, b.Accrued = "", 0
		if periods := float64(max(b.Frequency, 1)); b.Call > 0 { // on a coupon date
			b.Call = b.Years() - math.Ceil((b.Years()-b.Call)*periods)/periods
			if b.Call < 0.01 {
				b.Call, b.CallPrice = 0, 0
			}
		}
		if b.Floating {
			b.Coupon = b.Margin + float64(max(b.Frequency, 1))*(math.Pow(1.03, 1/float64(max(b.Frequency, 1)))-1)
		}
		b.Market = riskFreeValue(b, flat)
		roll := advance(t, holdingBonds(b), step(flat, flat, 0, 0))
		near(t, "wealth", roll.Funds[0].Wealth, 1.03*b.Market, 1e-9*b.Nominal)
		if next := roll.Book.Funds[0].Bonds; len(next) > 0 && next[0].ID == "" {
			near(t, "time left", next[0].Years(), b.Years()-1, 1e-12)
			near(t, "closing value", next[0].Market, riskFreeValue(next[0], flat), 1e-9*b.Nominal)
		}
	})
}

// At 3%, a bond that pays 6% is called in a year: it is worth 106/1.03, and a fall of spreads adds only a year's worth.
func TestACallCapsTheGainFromSpreads(t *testing.T) {
	flat := curve.Flat(0.03)
	b := alm.Bond{Nominal: 100, Coupon: 0.06, Maturity: 10, Book: 100, Market: 106 / 1.03}
	whole := riskFreeValue(b, flat)
	b.Call = 1
	h := newModel(t, holdingBonds(b), flat, forward()).Insurer().Holdings[0]
	near(t, "to maturity", h.Call.ToMaturity, whole/b.Market, 1e-9)
	near(t, "gain", h.SpreadEffect(-0.01), math.Expm1(0.01/1.03), 1e-9)
}

// riskFreeValue discounts the flows of a bond one by one, at 2% inflation and on a flat curve.
func riskFreeValue(b alm.Bond, flat curve.Curve) float64 {
	f := float64(max(b.Frequency, 1))
	count := func(end float64) int { return int(math.Ceil(end*f - 1e-9)) }
	n, r := count(b.Years()), b.Coupon/f
	value := func(end, price float64) (v float64) {
		left := b.Nominal
		for i := range count(end) {
			time, principal := end-float64(count(end)-1-i)/f, 0.0
			switch {
			case b.Redemption == alm.EqualPayments && r != 0:
				principal = b.Nominal*r/(1-math.Pow(1+r, -float64(n))) - left*r
			case b.Redemption != "":
				principal = b.Nominal / float64(n)
			}
			flow := left*r + principal
			if left -= principal; i == count(end)-1 {
				flow += left * price
			}
			if b.Indexed {
				flow *= math.Pow(1.02, time)
			}
			v += flow * flat.Discount(time)
		}
		return v
	}
	if b.Call == 0 {
		return value(b.Years(), 1)
	} else if b.CallPrice == 0 {
		b.CallPrice = 1
	}
	return min(value(b.Years(), 1), value(b.Call, b.CallPrice))
}

// Prices are rounded, and a bond with a day left may then have any yield. Its charges must stay nil.
func TestBondWithADayLeft(t *testing.T) {
	c, up, _ := assetsMarket(t)
	for _, price := range []float64{10, 95, 100, 110} {
		m := newModel(t, holdingBonds(alm.Bond{Nominal: 100, Coupon: 0.05, Term: 1.0 / 365, Book: 100, Market: price}), c, forward())
		near(t, "duration", m.Insurer().Holdings[0].Duration, 0, 0.004)
		v := run(t, m, up)
		near(t, "value", v.Assets.Value, price, 0.0001*price)
		near(t, "leak", v.Leak.Value, 0, 1e-9)
	}
}

// On a flat curve a rise in spreads multiplies a flow at τ by ((1 + z)/(1 + z + rise))^τ.
func TestSpreadLosses(t *testing.T) {
	left := func(years float64) float64 { return math.Pow(1.02/1.03, years) }
	book := holdingBonds(alm.Bond{Nominal: 100, Coupon: 0.02, Maturity: 2, Floating: true, Book: 100, Market: 100})
	f := &book.Funds[0]
	f.IndexLines = []alm.IndexLine{{Class: alm.BondFund, Cost: 50, Market: 50, FundTerms: alm.FundTerms{Duration: new(0.1), SpreadDuration: new(4.0)}}}
	f.Derivatives = []alm.Derivative{{Type: alm.Receiver, Nominal: 1000, Strike: 0.02, Maturity: 10}}
	losses, err := newModel(t, book, curve.Flat(0.02), forward()).SpreadLosses(0.01)
	if err != nil {
		t.Fatal(err)
	}
	near(t, "loss", losses[0], 150-2/1.03-102/1.03/1.03-50*left(4*1.02), 1e-9)
}
