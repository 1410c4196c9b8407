package esg

import (
	"errors"
	"fmt"
	"slices"
)

// CertaintyEquivalent returns the one scenario in which everything follows today's
// forward prices (équivalent certain), with the inflation and the defaults that s
// implies:
//
//	D(t) = P0(t)    P(t, m) = P0(t+m)/P0(t)    every return = P0(t-1)/P0(t)
func CertaintyEquivalent(s Source) Source { return forwardSource{s} }

// describe is Describe for a source that another wraps.
func describe(s Source) (Description, error) {
	if s == nil {
		return Description{}, errors.New("esg: there are no scenarios: the source is nil")
	}
	return s.Describe()
}

type forwardSource struct{ of Source }

func (f forwardSource) Describe() (Description, error) {
	d, err := describe(f.of)
	d.Batches, d.Martingale, d.RealWorld = []int{1}, true, false
	d.imported, d.matched, d.LastDate = nil, false, 0
	return d, err
}

func (f forwardSource) Open(r Request) (Reader, error) {
	d, err := f.Describe()
	if err != nil {
		return nil, err
	}
	p, err := r.discounts()
	if err != nil {
		return nil, err
	}
	index := d.ForwardIndex
	if index == nil {
		index = func(int) float64 { return 1 }
	}
	nominal := func(t int) float64 { return p[t] }
	forwards := func(dst []Lanes, price func(int) float64, t int) {
		for m := range dst {
			dst[m] = same(price(t+m) / price(t))
		}
	}
	b := NewBlock(r)
	b.Count = 1
	for t := range b.Dates {
		date := &b.Dates[t]
		date.Deflator, date.PriceIndex = same(nominal(t)), same(index(t))
		forwards(date.Prices, nominal, t)
		forwards(date.RealPrices, func(t int) float64 { return nominal(t) * index(t) }, t)
		for i := range date.Returns {
			date.Returns[i] = same(nominal(max(t-1, 0)) / nominal(t))
		}
		for i, rating := range r.Ratings {
			k := slices.IndexFunc(d.Credit, func(c CreditTerms) bool { return c.Rating == rating })
			if k < 0 {
				return nil, errNoRating(rating)
			}
			date.Credit[i].Survivors = same(d.Credit[k].Survival(t))
			forwards(date.Credit[i].Survival, d.Credit[k].Survival, t)
		}
	}
	return oneBlock{b}, nil
}

type oneBlock struct{ block *Block }

func (o oneBlock) Read(batch, first int) (*Block, error) {
	if batch != 0 || first != 0 {
		return nil, fmt.Errorf("esg: no scenario %d in batch %d: the source has one scenario", first, batch)
	}
	return o.block, nil
}

// same returns x in every lane.
func same(x float64) (l Lanes) {
	for j := range l {
		l[j] = x
	}
	return l
}
