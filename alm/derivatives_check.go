package alm

import (
	"math"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/risk"
)

func (derivativeTable) check(c *assetChecker, f *Fund) {
	for row := range f.Derivatives {
		d := &f.Derivatives[row]
		c.goTo("derivatives", row)
		contract, known := d.Type.contract()
		if !known {
			c.fail("type", "got %q, want payer, receiver, cap, floor, put, call, future or fx_forward", d.Type)
			continue
		}
		before := len(c.faults)
		if c.signed("nominal", d.Nominal) && d.Nominal == 0 {
			c.outOfRange("nominal", "got 0, want the size of the contract")
		}
		c.signed("market", d.Market)
		c.signed("book", d.Book)
		if len(c.faults) == before {
			d.checkValues(c.checker, contract.Option)
		}
		d.checkTimes(c)
		d.checkTerms(c, contract.On)
		c.security(risk.Derivative, d.Security)
	}
}

func (d *Derivative) checkValues(c *checker, option bool) {
	const most = 20 // times the nominal
	for i, value := range [...]float64{d.Market, d.Book} {
		switch field := [...]string{"market", "book"}[i]; {
		case option && value*d.Nominal < 0:
			c.fail(field, "got %v for a nominal of %v: an option bought is worth 0 or more, and one sold 0 or less", value, d.Nominal)
		case math.Abs(value) > most*math.Abs(d.Nominal):
			c.outOfRange(field, "got %v for a nominal of %v, want an amount in the same unit", value, d.Nominal)
		}
	}
}

func (d *Derivative) checkTimes(c *assetChecker) {
	before := len(c.faults)
	c.time("maturity", d.Maturity)
	switch {
	case len(c.faults) > before:
	case d.Maturity > float64(c.book.Horizon):
		c.fail("maturity", "got %.6g years, want at most the horizon, %d", d.Maturity, c.book.Horizon)
	case !(d.Start >= 0 && d.Start+leastTime <= d.Maturity):
		c.fail("start", "got %.6g years, want 0 or more and before the maturity, %.6g years", d.Start, d.Maturity)
	}
}

// checkTerms also refuses those that the contract's type does not read.
func (d *Derivative) checkTerms(c *assetChecker, on asset.Underlying) {
	const longestTenor, highestStrike = 50, 20
	unread := func(field string, stated bool) {
		if stated {
			c.fail(field, "a contract of type %s has none: leave it out", d.Type)
		}
	}
	switch d.Type {
	case Future, FXForward:
		unread("strike", d.Strike != 0)
	case Put, Call:
		if !(d.Strike > 0 && d.Strike <= highestStrike) {
			c.outOfRange("strike", "got %v, want a share of today's level, such as 0.9, and at most %d", d.Strike, highestStrike)
		}
	default:
		c.rate("strike", d.Strike)
	}
	if on == asset.OnRates {
		c.whole("tenor", d.Tenor, 0, longestTenor)
	} else {
		unread("start", d.Start != 0)
		unread("tenor", d.Tenor != 0 && d.Tenor != 1)
	}
	if on == asset.OnEquity {
		c.charge("income_yield", d.IncomeYield)
		c.kind("underlying", risk.Equity, d.Underlying)
	} else {
		unread("index", d.Index != "")
		unread("income_yield", d.IncomeYield != 0)
		unread("underlying", d.Underlying != "")
	}
	switch foreign := d.Currency != "" && d.Currency != c.book.currency(); {
	case on == asset.OnCurrency && !foreign:
		c.fail("currency", "got %q, want the foreign currency that the forward buys; its nominal is negative if it sells it", d.Currency)
	case on != asset.OnCurrency && foreign:
		c.fail("currency", "got %q, but a contract of type %s is projected in the book's currency: "+
			"enter it among the other assets, with its revaluations", d.Currency, d.Type)
	}
}
