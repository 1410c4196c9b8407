package alm_test

import (
	"math"
	"slices"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/lookthrough"
	"github.com/solvency/solvency/risk"
)

// Each case of this file is worked out by hand in its comment.

// risingRates is a path on which, beyond the curve, rates rise by one point, equity earns 20% and property -10%.
func risingRates() path {
	always := func(x float64) []float64 { return slices.Repeat([]float64{x}, 25) }
	return path{shift: always(0.01), equity: always(1.2), property: always(0.9)}
}

func TestAccruedInterestAYearLater(t *testing.T) {
	later := func(b alm.Bond) alm.Bond {
		return advance(t, holdingBonds(b), step(curve.Flat(0.02), curve.Flat(0.02), 0, 0)).Book.Funds[0].Bonds[0]
	}
	// A third is repaid, and half a coupon of 4% has accrued on the rest.
	linear := later(alm.Bond{Nominal: 90, Coupon: 0.04, Term: 2.5, Redemption: alm.EqualPrincipal, Book: 90, Market: 90, Accrued: 1.8})
	near(t, "accrued on 60", linear.Accrued, 1.2, 1e-9)

	// The coupon is reset to 2% and the margin, nine months ago. The premium of 4.25 falls by 1 a year.
	floater := later(alm.Bond{Nominal: 100, Coupon: 0.04, Term: 4.25, Floating: true, Margin: 0.01, Book: 101.25, Market: 100, Accrued: 3})
	near(t, "accrued on the floater", floater.Accrued, 2.25, 1e-9)
	near(t, "its book value", floater.Book+floater.Accrued, 103.25, 1e-9)
}

// It is that of a zero-coupon bond to the next reset.
func TestRateDurationOfAFloater(t *testing.T) {
	book := holdingBonds(alm.Bond{Nominal: 100, Coupon: 0.04, Term: 4.25, Floating: true, Book: 100, Market: 100})
	near(t, "duration", newModel(t, book, curve.Flat(0.04), forward()).Insurer().Holdings[0].RateDuration, 0.25/1.04, 1e-12)
}

// At zero rates, a price of 72.9 for three years is a survival of 0.9 a year. Once rates have risen,
// year 2 pays interest on 81, and year 3 on 72.9 with that principal.
func TestARiskyFloaterEarnsOnWhatSurvives(t *testing.T) {
	book := holdingBonds(alm.Bond{Nominal: 100, Maturity: 3, Floating: true, Book: 100, Market: 72.9})
	year := trace(t, newModel(t, book, curve.Flat(0), risingRates()), risk.Shock{}, 0)[0].Years[0]
	price := math.Exp(-0.01)
	near(t, "wealth", year.Wealth, 81*(1-price)+72.9*price, 1e-9)
}

// Cash of 100 is 150 at one bank and an overdraft at the other, which the year's interest repays.
func TestNoAccountGrowsBesideAnOverdraft(t *testing.T) {
	book := plainBook(10, 100)
	book.Funds[0].BankAccounts = []alm.BankAccount{{Amount: 150}}
	next := advance(t, book, step(curve.Flat(0.1), curve.Flat(0.1), 0, 0)).Book.Funds[0]
	near(t, "cash", next.Cash, 110, 1e-12)
	near(t, "account", next.BankAccounts[0].Amount, 150, 0)
}

// A put that is bought is short of its underlying. It is stated at 5, below its intrinsic value of 20, and can lose no more.
func TestAPutShowsItsUnderlyingAndLosesAtMostItsValue(t *testing.T) {
	put := alm.Derivative{Type: alm.Put, Nominal: 100, Strike: 1.2, Maturity: 1, Market: 5, Underlying: risk.EmergingEquity}
	m := newModel(t, hedged(put), curve.Flat(0), forward())
	if h := m.Insurer().Holdings[1]; !h.Notional || h.Value != -100 || h.Kind != risk.EmergingEquity {
		t.Errorf("got the underlying %+v", h)
	}
	near(t, "gain", gain(t, m, cut(m, risk.Equity, 0.3)), -5, 1e-12)
}

// The total return is 10%, of which dividends take 2% off the price.
func TestAFutureFollowsThePriceIndexThroughAYear(t *testing.T) {
	book := hedged(alm.Derivative{Type: alm.Future, Nominal: 100, Maturity: 2, IncomeYield: 0.02})
	next := advance(t, book, step(curve.Flat(0), curve.Flat(0), 0.1, 0)).Book.Funds[0].Derivatives[0]
	near(t, "underlying", next.Nominal, 107.8, 1e-9)
}

func holdingFund(p lookthrough.Portfolio, s risk.Security) alm.Book {
	book := holdingLines(alm.IndexLine{Class: alm.Equity, Cost: 100, Market: 100, Security: s, FundTerms: alm.FundTerms{Contents: p.ID}})
	book.Portfolios = []lookthrough.Portfolio{p}
	return book
}

// Art. 209(2) cuts only a gain: equity of 50 rises by 40%, and the future sold on 20 loses 8.
func TestAHedgeInAFundLosesWhole(t *testing.T) {
	m := newModel(t, holdingFund(balanced(), risk.Security{}), curve.Flat(0.02), forward())
	rise := cut(m, risk.Equity, 0.4)
	rise.ProRata = true
	near(t, "assets", assetsUnder(t, m, rise), 100+20-8, 1e-9)
}

// The equity of a fund held for the long term is so too. A bond fund with no contents is a grouping (Art. 84(3)).
func TestWhatAFundTellsOfItsHoldings(t *testing.T) {
	book := holdingFund(balanced(), risk.Security{Purpose: risk.LongTerm})
	f := &book.Funds[0]
	f.IndexLines = append(f.IndexLines, alm.IndexLine{ID: "opaque", Class: alm.BondFund, Cost: 1, Market: 1})
	for _, h := range newModel(t, book, curve.Flat(0.02), forward()).Insurer().Holdings {
		if (h.Purpose == risk.LongTerm) != (h.Class == risk.Equity && !h.Notional) || h.Grouped != (h.ID == "fund opaque") {
			t.Errorf("got %+v", h)
		}
	}
}

// A future brings 80% of equity, so only 20% is left for the property.
func TestAFundIsProjectedWithoutBorrowing(t *testing.T) {
	p := lookthrough.Portfolio{ID: "leveraged", Rolled: true, Lines: []lookthrough.Line{
		{CIC: "FR91", Currency: "EUR", Weight: 1}, {CIC: "FRA1", Currency: "EUR", Exposure: new(0.8)},
	}}
	m := newModel(t, holdingFund(p, risk.Security{}), curve.Flat(0), risingRates())
	near(t, "wealth", trace(t, m, risk.Shock{}, 0)[0].Years[0].Wealth, 80*1.2+20*0.9, 1e-9)
}

// The first stays at 100, and the second has nine years left when rates rise by one point.
func TestAMoneyMarketFundIsNotPooledWithALongOne(t *testing.T) {
	fund := func(duration float64) alm.IndexLine {
		return alm.IndexLine{Class: alm.BondFund, Cost: 100, Market: 100, FundTerms: alm.FundTerms{Duration: &duration}}
	}
	m := newModel(t, holdingLines(fund(0.1), fund(10)), curve.Flat(0), risingRates())
	near(t, "wealth", trace(t, m, risk.Shock{}, 0)[0].Years[0].Wealth, 100+100*math.Exp(-0.09), 1e-9)
}
