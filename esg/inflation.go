package esg

import "math"

// Inflation is a model of the price index I and of real zero-coupon bonds.
type Inflation interface {
	check() error

	// forward returns the index that today's market implies for year t.
	forward(t int) float64

	// start returns the process that fills the price index and real prices.
	start(*run) (process, error)
}

// The range of an annual rate of inflation.
const minInflation, maxInflation = -0.5, 0.5

// ConstantInflation is the same annual rate in every year and scenario: I(t) = (1 + rate)^t.
type ConstantInflation float64

func (c ConstantInflation) check() error {
	return within("ConstantInflation", limit{"the rate", float64(c), minInflation, maxInflation})
}

func (c ConstantInflation) forward(t int) float64 { return math.Pow(1+float64(c), float64(t)) }

func (c ConstantInflation) start(r *run) (process, error) { return certainInflation(r, c), nil }

// forwardIndex returns the forward index at every date that a run involves.
func forwardIndex(r *run, model Inflation) []float64 {
	index := make([]float64, len(r.discounts))
	for t := range index {
		index[t] = model.forward(t)
	}
	return index
}

// certainInflation makes the index follow its forward in every scenario.
func certainInflation(r *run, model Inflation) process {
	index := forwardIndex(r, model)
	return func(b *Block) error {
		for t := range b.Dates {
			d := &b.Dates[t]
			d.PriceIndex = same(index[t])
			for m := 1; m < len(d.RealPrices); m++ {
				scale(&d.RealPrices[m], index[t+m]/index[t], &d.Prices[m])
			}
		}
		return nil
	}
}
