package esg

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/fault"
)

// maxYears bounds horizons and maturities, far beyond any liability.
const maxYears = 1000

// A limit is the range allowed for a parameter.
type limit struct {
	field         string
	value, lo, hi float64
}

// within returns an error for the first parameter out of its range. NaN always is.
func within(owner string, limits ...limit) error {
	for _, l := range limits {
		if !(l.value >= l.lo && l.value <= l.hi) {
			return fault.Is(fault.Field(l.field), l.value, "want %v to %v", l.lo, l.hi).
				After("esg: %s: %s is %v, ", owner, l.field, l.value)
		}
	}
	return nil
}

func positive(x float64) bool { return x > 0 && x <= math.MaxFloat64 }

// discount reads a curve and checks the answer.
func discount(c curve.Curve, t float64) (float64, error) {
	if c == nil {
		return 0, errors.New("esg: no curve was given")
	}
	p := c.Discount(t)
	if !positive(p) || t == 0 && math.Abs(p-1) > 1e-9 {
		return 0, fmt.Errorf("esg: the curve's discount factor at %v years is %v, want a positive number, and 1 at time 0", t, p)
	}
	return p, nil
}

// discounts returns the discount factors at 0, 1, ..., last.
func discounts(c curve.Curve, last int) (p []float64, err error) {
	p = make([]float64, last+1)
	for t := range p {
		if p[t], err = discount(c, float64(t)); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// discounts checks the request and returns all the discount factors that it involves.
func (r Request) discounts() ([]float64, error) {
	limits := []limit{
		{"Years", float64(r.Years), 0, maxYears},
		{"Maturities", float64(r.Maturities), 1, maxYears},
		{"RealMaturities", float64(r.RealMaturities), 0, float64(r.Maturities)},
		{"CreditMaturities", float64(r.CreditMaturities), 0, float64(r.Maturities)},
	}
	for i, rise := range r.EquityVolatility {
		limits = append(limits, limit{fmt.Sprintf("EquityVolatility[%d]", i), rise, -1, 1})
	}
	if err := within("request", limits...); err != nil {
		return nil, err
	}
	return discounts(r.Curve, r.Years+r.Maturities)
}

func (r Request) raisesVolatility() bool {
	return slices.ContainsFunc(r.EquityVolatility, func(rise float64) bool { return rise != 0 })
}

// newUnitBlock returns a block of ones, which is right for all that never moves:
// the indices at date 0 and the bonds of maturity 0.
func newUnitBlock(r Request) *Block {
	b := NewBlock(r)
	for t := range b.Dates {
		d := &b.Dates[t]
		d.Deflator, d.PriceIndex = same(1), same(1)
		rows := [][]Lanes{d.Prices, d.Returns, d.RealPrices}
		for i := range d.Credit {
			d.Credit[i].Survivors = same(1)
			rows = append(rows, d.Credit[i].Survival)
		}
		for _, row := range rows {
			for m := range row {
				row[m] = same(1)
			}
		}
	}
	return b
}

// held returns entry i of a term structure whose last entry holds for ever; 0 if it is empty.
func held(terms []float64, i int) float64 {
	if len(terms) == 0 {
		return 0
	}
	return terms[min(i, len(terms)-1)]
}
