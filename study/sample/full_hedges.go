package sample

import (
	"math"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/closedform"
	"github.com/solvency/solvency/internal/discount"
	"github.com/solvency/solvency/risk"
)

// generalHedges guard against a rise in rates and a fall in equity, and cover the bonds in dollars.
func generalHedges(m market) []alm.Derivative {
	return m.priced([]alm.Derivative{
		{ID: "on the 10-year rate", Type: alm.RateCap, Nominal: 600e6, Strike: 0.04, Maturity: 7, Tenor: 10},
		{ID: "on the 1-year rate", Type: alm.RateCap, Nominal: 300e6, Strike: 0.035, Maturity: 5},
		{ID: "2028-2035", Type: alm.RateFloor, Nominal: 200e6, Strike: 0.015, Start: 2, Maturity: 10},
		{ID: "swap to 2031", Type: alm.Payer, Nominal: 150e6, Strike: 0.022, Maturity: 6},
		{ID: "swap 2031-2045", Type: alm.Receiver, Nominal: 100e6, Strike: 0.03, Start: 5, Maturity: 20},
		{ID: "December 2027", Type: alm.Put, Nominal: 150e6, Strike: 0.85, Maturity: 2, IncomeYield: 0.028},
		{ID: "June 2026", Type: alm.Put, Nominal: 80e6, Strike: 0.9, Maturity: 0.5, IncomeYield: 0.028},
		{ID: "sold for June 2026", Type: alm.Call, Nominal: -80e6, Strike: 1.15, Maturity: 0.5, IncomeYield: 0.028},
		{ID: "sold for March 2026", Type: alm.Future, Nominal: -30e6, Maturity: 0.25, IncomeYield: 0.028, Rolled: true},
		{ID: "sale of dollars", Type: alm.FXForward, Nominal: -150e6, Maturity: 0.25, Rolled: true,
			Security: risk.Security{Currency: dollar}},
	})
}

// cantonHedges lengthen its assets.
func cantonHedges(m market) []alm.Derivative {
	return m.priced([]alm.Derivative{{ID: "swap 2036-2055", Type: alm.Receiver, Nominal: 80e6, Strike: 0.035, Start: 10, Maturity: 30}})
}

// priced gives contracts their values and their counterparties, which post government bonds for 90% of what they owe.
// Options stand in the accounts at their market value. Futures and forwards have just been settled, and are worth 0.
func (m market) priced(contracts []alm.Derivative) []alm.Derivative {
	rates := discount.From(m.valuation, 50)
	for i := range contracts {
		c := &contracts[i]
		c.Kind, c.Issuer, c.Rating = risk.Margined, []string{"Synthetic dealer 1", "Synthetic dealer 2"}[i%2], risk.A
		var price float64
		switch c.Type {
		case alm.Payer, alm.Receiver, alm.RateCap, alm.RateFloor:
			price = ratePrice(c, rates)
		case alm.Put, alm.Call:
			price = equityPrice(c, rates)
		}
		c.Market = thousands(price * c.Nominal)
		if c.Market > 0 {
			c.Collateral, c.Protector, c.StateProtector = thousands(0.9*c.Market), risk.AA, true
		}
		if c.Type != alm.Payer && c.Type != alm.Receiver {
			c.Book = c.Market
		}
	}
	return contracts
}

// thousands rounds an amount to the nearest.
func thousands(amount float64) float64 { return float64(1000 * int64(math.Round(amount/1000))) }

// parRate returns that of n years from a date, and the value today of 1 a year over those years.
func parRate(rates discount.Curve, start, n int) (rate, annuity float64) {
	for k := start + 1; k <= start+n; k++ {
		annuity += rates.Price(float64(k))
	}
	return (rates.Price(float64(start)) - rates.Price(float64(start+n))) / annuity, annuity
}

// rateDeviation returns the standard deviation of an n-year rate at a date, under the samples' Hull-White model:
//
//	(1 + rate)·σ·(1 - e^(-an))/(an)·√((1 - e^(-2at))/(2a))
func rateDeviation(rate float64, date, n int) float64 {
	model := economy().Rates.(esg.HullWhite)
	a, t, term := model.Reversion, float64(date), float64(n)
	return (1 + rate) * model.Volatility * -math.Expm1(-a*term) / (a * term) * math.Sqrt(-math.Expm1(-2*a*t)/(2*a))
}

// ratePrice returns that of a nominal of 1, by Bachelier's formula for each year. A par rate of n years that is
// paid once has a mean above its forward F, by about its variance times (n - 1)/(2(1 + F)).
func ratePrice(c *alm.Derivative, rates discount.Curve) (price float64) {
	side, n := 1.0, max(c.Tenor, 1)
	if c.Type == alm.Receiver || c.Type == alm.RateFloor {
		side = -1
	}
	for date := int(c.Start); date < int(c.Maturity); date++ {
		rate, _ := parRate(rates, date, n)
		deviation := rateDeviation(rate, date, n)
		rate += deviation * deviation * float64(n-1) / (2 * (1 + rate))
		payoff := side * (rate - c.Strike)
		if c.Type == alm.RateCap || c.Type == alm.RateFloor {
			payoff = closedform.Bachelier(side, rate, c.Strike, deviation)
		}
		price += rates.Price(float64(date+1)) * payoff
	}
	return price
}

// equityPrice returns that of an option on a nominal of 1, by Black's formula at the volatility of the samples' equity.
func equityPrice(c *alm.Derivative, rates discount.Curve) float64 {
	side, price := 1.0, rates.Price(c.Maturity)
	if c.Type == alm.Put {
		side = -1
	}
	forward := math.Pow(1-c.IncomeYield, c.Maturity) / price
	return price * closedform.Black(side, forward, c.Strike, economy().Indices[0].Volatility*math.Sqrt(c.Maturity))
}

// The swaption, which the projection does not price, gives the right to receive a rate for 10 years, in 10 years.
const (
	swaptionNominal = 200e6
	swaptionStrike  = 0.025
	swaptionYears   = 10
)

func swaptionValue(c curve.Curve) float64 {
	rate, annuity := parRate(discount.From(c, 2*swaptionYears), swaptionYears, swaptionYears)
	price := annuity * closedform.Bachelier(-1, rate, swaptionStrike, rateDeviation(rate, swaptionYears, swaptionYears))
	return thousands(swaptionNominal * price)
}
