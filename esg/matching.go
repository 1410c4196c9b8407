package esg

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/floats"
)

// MatchMoments returns the scenarios of s scaled, date by date, so that the mean deflated
// value of each zero-coupon bond and index is exactly today's price. Defaults are left
// as they are.
//
// Martingale tests then pass whatever the scenarios, so validate s itself. Options keep
// their error, standard errors take no account of the adjustment, and a strategy that
// trades is no longer an exact martingale: [Description.Martingale] is false.
// Each Open reads all of s once.
func MatchMoments(s Source) Source { return matched{s} }

type matched struct{ of Source }

func (m matched) Describe() (Description, error) {
	d, err := describe(m.of)
	if err == nil && d.RealWorld {
		err = errors.New("esg: matching moments would strip real-world scenarios of their risk premiums")
	}
	d.Martingale, d.matched = false, true
	return d, err
}

// moments holds one figure for each thing that is matched at a date.
type moments struct {
	prices, realPrices []float64 // entry 0 is for the deflator, and for the price index
	indices            []float64
}

func (m matched) Open(r Request) (Reader, error) {
	d, err := m.Describe()
	if err != nil {
		return nil, err
	}
	p, err := r.discounts()
	if err != nil {
		return nil, err
	}
	factors, err := deflatedMeans(m.of, r)
	if err != nil {
		return nil, err
	}
	for t, f := range factors { // from means to the factors that correct the deflated values
		for m := range f.prices {
			f.prices[m] = p[t+m] / f.prices[m]
		}
		for m := range f.realPrices {
			f.realPrices[m] = p[t+m] * d.forwardIndex(t+m) / f.realPrices[m]
		}
		for i := range f.indices {
			f.indices[i] = 1 / f.indices[i]
		}
	}
	reader, err := m.of.Open(r)
	return &matchedReader{reader, factors, newUnitBlock(r)}, err
}

func (d Description) forwardIndex(t int) float64 {
	if d.ForwardIndex == nil {
		return 1
	}
	return d.ForwardIndex(t)
}

func deflatedMeans(s Source, r Request) ([]moments, error) {
	means := make([]moments, r.Years+1)
	for t := range means {
		means[t] = moments{make([]float64, r.Maturities+1), make([]float64, r.RealMaturities+1), make([]float64, len(r.Indices))}
	}
	count, levels := 0, make([]Lanes, len(r.Indices))
	err := each(context.Background(), s, r, func(_ int, b *Block) error {
		count += b.Count
		add := func(sums []float64, deflator *Lanes, values []Lanes) {
			for i := range sums {
				sums[i] += floats.Dot(deflator[:b.Count], values[i][:b.Count])
			}
		}
		for i := range levels {
			levels[i] = same(1)
		}
		for t := range b.Dates {
			d := &b.Dates[t]
			var indexed Lanes
			multiply(&indexed, &d.Deflator, &d.PriceIndex)
			for i := range levels {
				multiply(&levels[i], &levels[i], &d.Returns[i])
			}
			add(means[t].prices, &d.Deflator, d.Prices)
			add(means[t].realPrices, &indexed, d.RealPrices)
			add(means[t].indices, &d.Deflator, levels)
		}
		return nil
	})
	for _, m := range means {
		for _, sums := range [][]float64{m.prices, m.realPrices, m.indices} {
			floats.Scale(1/float64(count), sums)
		}
	}
	return means, err
}

type matchedReader struct {
	of      Reader
	factors []moments
	block   *Block
}

func (r *matchedReader) Read(batch, first int) (*Block, error) {
	b, err := r.of.Read(batch, first)
	if err != nil {
		return nil, err
	}
	r.block.Count = b.Count
	for t, f := range r.factors {
		from, to, before := &b.Dates[t], &r.block.Dates[t], r.factors[max(t-1, 0)]
		scale(&to.Deflator, f.prices[0], &from.Deflator)
		scale(&to.PriceIndex, f.realPrices[0]/f.prices[0], &from.PriceIndex)
		for m := range to.Prices {
			scale(&to.Prices[m], f.prices[m]/f.prices[0], &from.Prices[m])
		}
		for m := range to.RealPrices {
			scale(&to.RealPrices[m], f.realPrices[m]/f.realPrices[0], &from.RealPrices[m])
		}
		for i := range to.Returns {
			scale(&to.Returns[i], f.indices[i]/f.prices[0]*before.prices[0]/before.indices[i], &from.Returns[i])
		}
		to.Credit = from.Credit
	}
	return r.block, nil
}
