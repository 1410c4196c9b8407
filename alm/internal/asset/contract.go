package asset

import (
	"math"

	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/internal/closedform"
	"github.com/solvency/solvency/internal/discount"
	"github.com/solvency/solvency/internal/solve"
	"github.com/solvency/solvency/risk"
)

// An Underlying is what a contract is written on.
type Underlying int

// The underlyings.
const (
	OnRates Underlying = iota
	OnEquity
	OnCurrency
)

// A Contract is a derivative. It pays Nominal·Side·(underlying - Strike) or, if it is an option,
// Nominal times the positive part of Side·(underlying - Strike).
type Contract struct {
	Holding  risk.Holding // with its market value
	Exposure risk.Holding // notional: its underlying

	On              Underlying
	Side            float64 // +1 or -1
	Option, Rolled  bool
	Nominal, Strike float64
	Start, Maturity float64
	Book            float64

	Tenor       int    // of the par rate
	Index       string // of the equity
	IncomeYield float64
}

// A fitted contract has the strike and the volatility that give its market value on some curve.
type fitted struct {
	*Contract
	strike, volatility float64
}

// parRate returns that of n years which starts at a date: (P(k) - P(k+n)) / Σ P(k+j).
func parRate(prices []float64, start, n int) float64 {
	annuity := 0.0
	for _, price := range prices[start+1 : start+n+1] {
		annuity += price
	}
	return (prices[start] - prices[start+n]) / annuity
}

// model returns the contract's price, with the underlying at a level relative to today's. With δ(k) the part of year k
// that a rate contract covers, F(k) the forward par rate at k - 1, and q the dividends:
//
//	rates:    N·Σ δ(k)·P(k)·Bachelier(F(k), K, σ·√(k-1))
//	equity:   N·P(T)·Black(S·(1-q)^T/P(T), K, σ·√T)
//	currency: N·S
func (c fitted) model(prices []float64, level float64) (value float64) {
	switch c.On {
	case OnRates:
		for k := 1; k <= yearOf(c.Maturity); k++ {
			if part := overlap(k, c.Start, c.Maturity); part > 0 {
				value += part * prices[k] * c.mean(closedform.Bachelier, parRate(prices, k-1, c.Tenor), float64(k-1))
			}
		}
	case OnEquity:
		price := discount.FromPrices(prices[:yearOf(c.Maturity)+1]).Price(c.Maturity)
		value = price * c.mean(closedform.Black, level*c.afterDividends(c.Maturity)/price, c.Maturity)
	case OnCurrency:
		value = level
	}
	return c.Nominal * value
}

func (c *Contract) afterDividends(years float64) float64 { return math.Pow(1-c.IncomeYield, years) }

// mean returns that of the payoff on a nominal of 1.
func (c fitted) mean(formula func(side, forward, strike, deviation float64) float64, forward, years float64) float64 {
	if c.Option {
		return formula(c.Side, forward, c.strike, c.volatility*math.Sqrt(years))
	}
	return c.Side * (forward - c.strike)
}

// curveGap is how far the curve of a price may be from that of a valuation. It is model-chosen.
const curveGap = 0.0025

// The highest volatilities tried: far beyond any quote.
const mostRateVolatility, mostEquityVolatility = 1, 20

// fit solves for an option's volatility, or the strike of a swap or a future. It reports whether
// that gives the market value; if it does not, the volatility is 0.
func (c *Contract) fit(prices []float64) (f fitted, ok bool) {
	f = fitted{Contract: c, strike: c.Strike}
	gap := func(strike, volatility float64) float64 {
		return (fitted{c, strike, volatility}.model(prices, 1) - c.Holding.Value) / c.Nominal
	}
	const rounding = 1e-12
	switch {
	case c.On == OnCurrency:
		return f, true
	case !c.Option: // the value is linear in the strike
		atZero := gap(0, 0)
		f.strike = atZero / (atZero - gap(1, 0))
		return f, true
	case math.Abs(gap(c.Strike, 0)) <= rounding:
		return f, true
	}
	most := float64(mostRateVolatility)
	if c.On == OnEquity {
		most = mostEquityVolatility
	}
	volatility, err := solve.Root(func(x float64) float64 { return gap(c.Strike, x) }, 0, most, 0)
	if err == nil {
		f.volatility = volatility
	}
	// A cap or a floor near its intrinsic value may miss it by the mere VA of the curve.
	return f, err == nil || c.On == OnRates && gap(c.Strike-curveGap, 0)*gap(c.Strike+curveGap, 0) <= 0
}

// moved returns the market value plus what a move adds to the model's price. An option's never changes sign.
func (c fitted) moved(before, after float64) float64 {
	value := c.Holding.Value + (after - before)
	if c.Option && value*c.Nominal < 0 {
		return 0
	}
	return value
}

// shock returns the contract's value, and the share of it that counts. A hedge with under a year left that gains
// counts in proportion, unless it is rolled (Art. 209(2) and (3)).
func (c fitted) shock(s *Shock, level float64) (value, counted float64) {
	if s.Spreads {
		return c.Holding.Value, 1
	}
	shocked := c
	if c.On == OnEquity {
		shocked.volatility = max(c.volatility+atTime(s.Volatility, c.Maturity), 0)
	}
	value = c.moved(c.model(s.Before, 1), shocked.model(s.After, level))
	if gain := value - c.Holding.Value; s.ProRata && gain > 0 && c.Maturity < 1 && !c.Rolled {
		return c.Holding.Value + c.Maturity*gain, c.Maturity
	}
	return value, 1
}

// atTime reads a list by years 1, 2, ..., linearly between them and flat outside.
func atTime(list []float64, time float64) float64 {
	if len(list) == 0 {
		return 0
	}
	time = kernel.Clamp(time, 1, float64(len(list)))
	k := int(time)
	return list[k-1] + (time-float64(k))*(list[min(k+1, len(list))-1]-list[k-1])
}

// bookValue returns the premium left at a date: it is amortised in a straight line to maturity.
func (c *Contract) bookValue(t int) float64 { return c.Book * max(1-float64(t)/c.Maturity, 0) }

// Restated returns the same contract once its equity has moved to a level relative to today's, so that today's is 1 again.
func (c Contract) Restated(level float64) Contract {
	if c.On != OnRates {
		c.Nominal *= level
		c.Strike /= level
	}
	return c
}
