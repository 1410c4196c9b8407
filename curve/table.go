package curve

import (
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/internal/solve"
)

// A Table is a curve known at some maturities. The forward rate is constant from
// one to the next, starting from P(0) = 1, and the last one goes on past the end.
// Make one with [NewTable] or [Annual].
type Table struct {
	times []float64 // increasing, from 0
	logs  []float64 // ln P at those times
}

// NewTable returns the curve with the given annually compounded zero rates, which
// may come in any order. A faulty entry gives a [*QuoteError].
func NewTable(maturities, rates []float64) (*Table, error) {
	quotes, err := zeroQuotes(maturities, rates)
	if err != nil {
		return nil, err
	}
	return zeroTable(quotes), nil
}

// Annual returns the curve with the given annually compounded zero rates at 1, 2, ... years.
func Annual(rates []float64) (*Table, error) {
	quotes, err := sortQuotes(AnnualQuotes(rates), minTableRate, maxTableRate)
	if err != nil {
		return nil, err
	}
	return zeroTable(quotes), nil
}

func zeroQuotes(maturities, rates []float64) ([]quote, error) {
	if len(maturities) != len(rates) {
		return nil, fmt.Errorf("%d maturities and %d rates, expected as many of each", len(maturities), len(rates))
	}
	quotes := make([]Quote, len(rates))
	for i := range quotes {
		quotes[i] = Quote{Maturity: maturities[i], Rate: rates[i]}
	}
	return sortQuotes(quotes, minTableRate, maxTableRate)
}

func zeroTable(quotes []quote) *Table {
	c := &Table{[]float64{0}, []float64{0}}
	for _, q := range quotes {
		c.add(q.Maturity, -q.Maturity*math.Log1p(q.Rate))
	}
	return c
}

func (c *Table) add(t, logPrice float64) {
	c.times, c.logs = append(c.times, t), append(c.logs, logPrice)
}

// Last returns the longest maturity of the table.
func (c *Table) Last() float64 { return c.times[len(c.times)-1] }

// Discount implements [Curve].
func (c *Table) Discount(t float64) float64 {
	i, _ := slices.BinarySearch(c.times, t)
	i = min(max(i, 1), len(c.times)-1)
	share := (t - c.times[i-1]) / (c.times[i] - c.times[i-1])
	return math.Exp((1-share)*c.logs[i-1] + share*c.logs[i])
}

// bootstrap returns the table that prices every swap at par, with one constant
// forward rate across each gap between maturities. With no coupons the quotes are zero rates.
func bootstrap(quotes []quote, coupons int) (*Table, error) {
	if coupons == 0 {
		return zeroTable(quotes), nil
	}
	c := &Table{[]float64{0}, []float64{0}}
	annuity, price, paid := 0.0, 1.0, 0 // at the previous maturity
	for _, q := range quotes {
		n, _ := periods(q.Maturity, coupons)
		// extend gives the annuity and the last price for a discount factor v per period.
		extend := func(v float64) (a, p float64) {
			a, p = annuity, price
			for range n - paid {
				p *= v
				a += p
			}
			return a, p
		}
		v, err := solve.Root(func(v float64) float64 {
			a, p := extend(v)
			return q.Rate/float64(coupons)*a + p - 1
		}, 0, math.Pow(2, 1/float64(coupons)), 0)
		annuity, price = extend(v)
		if err != nil || !(price > 0) {
			return nil, q.fault("Rate", "no positive discount factor prices the %g-year swap at par: the rate is too far from the shorter ones", q.Maturity)
		}
		paid = n
		c.add(q.Maturity, math.Log(price))
	}
	return c, nil
}
