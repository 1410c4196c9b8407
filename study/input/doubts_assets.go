package input

import (
	"fmt"
	"math"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
)

// Model-chosen bounds on what is usual for a bond.
const (
	lowestPrice, highestPrice = 0.05, 3 // for a nominal of 1

	// Spreads over the basic curve. The lowest leaves room for a foreign curve or a real coupon.
	lowestSpread    = -0.06
	investmentGrade = 0.08 // the highest for BBB or better, and for an EEA government
	speculative     = 0.25 // the highest for any other, down to B
)

func (d doubter) assets(f *alm.Fund) {
	odd := fmt.Sprintf("it is outside %v%% to %v%% of the nominal: want an amount in the same unit, and no price in percent", 100*lowestPrice, 100*highestPrice)
	isOdd := func(price float64) bool { return price < lowestPrice || price > highestPrice }
	doubt(d, "bonds", f.Bonds, "book", odd, func(b *alm.Bond) bool { return isOdd(b.Book / b.Nominal) })
	doubt(d, "bonds", f.Bonds, "market", odd, func(b *alm.Bond) bool { return isOdd(b.Market / b.Nominal) })
	d.spreads(f.Bonds, func(b *alm.Bond) bool { return isOdd(b.Market / b.Nominal) })

	// The check of the balance sheet is at book value, and does not see this.
	whole := f.BookValue()
	doubt(d, indexLinesName, f.IndexLines, "market", "it is over 100 times the cost, and more than the whole fund at book value: are they in the same unit?",
		func(x *alm.IndexLine) bool { return x.Cost > 0 && x.Market > 100*x.Cost && x.Market > whole })
}

// spreads warns of the bonds whose coupon and price imply an absurd spread, as when a coupon of
// 0.125% is typed without its sign. It skips those that already have a warning.
func (d doubter) spreads(bonds []alm.Bond, warned func(*alm.Bond) bool) {
	if d.curve == nil {
		return
	}
	longest := 0
	for i := range bonds {
		longest = max(longest, bonds[i].Maturity)
	}
	lowest, middle, highest := d.pricesAt(lowestSpread, longest), d.pricesAt(investmentGrade, longest), d.pricesAt(speculative, longest)
	var rows suspectRows
	for i := range bonds {
		b := &bonds[i]
		limit := highest
		step, rated := b.Rating.Step()
		if rated && step <= 3 || !rated && b.Kind == risk.Government {
			limit = middle
		}
		distressed := rated && step > 5
		if (b.Market > lowest.of(b) || b.Market < limit.of(b) && !distressed) && !warned(b) {
			rows.add(d.line("bonds", d.fund, i), absurdSpread{d, b})
		}
	}
	d.warnOf("bonds", "market", rows)
}

// spreadPrices are P(t) / (1 + spread)^t by year t, and their sums from year 1 on.
type spreadPrices struct{ zero, annuity []float64 }

func (d doubter) pricesAt(spread float64, years int) spreadPrices {
	p := spreadPrices{make([]float64, years+1), make([]float64, years+1)}
	for t := 1; t <= years; t++ {
		p.zero[t] = d.curve.Discount(float64(t)) / math.Pow(1+spread, float64(t))
		p.annuity[t] = p.annuity[t-1] + p.zero[t]
	}
	return p
}

func (p spreadPrices) of(b *alm.Bond) float64 {
	return b.Nominal * (b.Coupon*p.annuity[b.Maturity] + p.zero[b.Maturity])
}

// An absurdSpread is solved only for the first row.
type absurdSpread struct {
	doubter
	bond *alm.Bond
}

func (a absurdSpread) Error() string {
	lo, hi := -0.9, 30.0 // wider than the usual prices allow
	for hi-lo > 1e-5 {
		if mid := (lo + hi) / 2; a.pricesAt(mid, a.bond.Maturity).of(a.bond) > a.bond.Market {
			lo = mid
		} else {
			hi = mid
		}
	}
	return fmt.Sprintf("with a coupon of %s, it implies a spread of %.1f%% a year over the curve: are coupon, maturity, market and rating right?",
		percent(a.bond.Coupon), 100*lo)
}
