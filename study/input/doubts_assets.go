package input

import (
	"cmp"
	"fmt"
	"math"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/discount"
	"github.com/solvency/solvency/risk"
)

// Model-chosen bounds on what is usual for a bond.
const (
	lowestPrice, highestPrice = 0.05, 3 // for a nominal of 1

	// Spreads over the basic curve. The lowest leaves room for a foreign curve or a real coupon.
	lowestSpread    = -0.06
	investmentGrade = 0.08 // the highest for BBB or better, and for an EEA government
	speculative     = 0.25 // the highest for any other, down to B

	// shortSlack is the share of its nominal by which a bond in its last year may be
	// off, since a day's interest is then a wide spread.
	shortSlack = 0.005
)

func (d doubter) assets(f *alm.Fund) {
	odd := fmt.Sprintf("it is outside %v%% to %v%% of the nominal: want an amount in the same unit, and no price in percent", 100*lowestPrice, 100*highestPrice)
	isOdd := func(price float64) bool { return price < lowestPrice || price > highestPrice }
	doubt(d, bondsName, f.Bonds, "book", odd, func(b *alm.Bond) bool { return isOdd(b.Book / b.Nominal) })
	doubt(d, bondsName, f.Bonds, "market", odd, func(b *alm.Bond) bool { return isOdd(b.Market / b.Nominal) })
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
		longest = max(longest, int(math.Ceil(bonds[i].Years())))
	}
	lowest, middle, highest := d.pricesAt(lowestSpread, longest), d.pricesAt(investmentGrade, longest), d.pricesAt(speculative, longest)
	var rows suspectRows
	for i := range bonds {
		b := &bonds[i]
		limit := highest
		step, rated := b.Rating.Step()
		if rated && step <= 3 || !rated && (b.Kind == risk.Government || b.Kind == risk.LocalAuthority) {
			limit = middle
		}
		distressed := rated && step > 5
		value, slack := b.Market+b.Accrued, 0.0
		if b.Years() < 1 {
			slack = shortSlack * b.Nominal
		}
		if (value-slack > lowest.of(b) || value+slack < limit.of(b) && !distressed) && !warned(b) {
			rows.add(d.line(bondsName, d.fund, i), absurdSpread{d, b})
		}
	}
	d.warnOf(bondsName, "market", rows)
}

// spreadPrices value bonds at one spread over their curve.
type spreadPrices struct {
	// P(t) / (1 + spread)^t by year t, and their sums from year 1 on.
	zero, annuity []float64

	logSpread float64 // ln(1 + spread)
	home      discount.Curve
	foreign   map[string]discount.Curve
}

func (d doubter) pricesAt(spread float64, years int) *spreadPrices {
	p := &spreadPrices{zero: make([]float64, years+1), annuity: make([]float64, years+1), logSpread: math.Log1p(spread),
		home: discount.From(d.curve, max(years, 1)), foreign: make(map[string]discount.Curve)}
	for t := 1; t <= years; t++ {
		p.zero[t] = d.curve.Discount(float64(t)) / math.Pow(1+spread, float64(t))
		p.annuity[t] = p.annuity[t-1] + p.zero[t]
	}
	for _, c := range d.book.ALM.ForeignCurves {
		p.foreign[c.Currency] = discount.FromRates(c.Rates)
	}
	return p
}

// of returns the value of a bond, accrued interest included. A floater is taken at its running coupon.
func (p *spreadPrices) of(b *alm.Bond) float64 {
	rates, foreign := p.foreign[b.Currency]
	if !foreign && b.Term == 0 && b.Frequency <= 1 && b.Call == 0 && !amortises(b) {
		return b.Nominal * (b.Coupon*p.annuity[b.Maturity] + p.zero[b.Maturity])
	}
	if !foreign {
		rates = p.home
	}
	price := func(t float64) float64 { return math.Exp(rates.Log(t) - t*p.logSpread) }
	frequency := float64(max(b.Frequency, 1))
	coupon, count := b.Coupon/frequency, max(1, math.Ceil(b.Years()*frequency-1e-9))
	value, called, outstanding := 0.0, math.Inf(1), b.Nominal
	for left := count; left > 0; left-- {
		t := b.Years() - (left-1)/frequency
		if b.Call > 0 && t >= b.Call && math.IsInf(called, 1) {
			accrued := coupon * (1 - (t-b.Call)*frequency)
			called = value + outstanding*(cmp.Or(b.CallPrice, 1)+accrued)*price(b.Call)
		}
		var principal float64
		if amortises(b) || left == 1 { // equal payments are near enough to equal principal
			principal = outstanding / left
		}
		value += (coupon*outstanding + principal) * price(t)
		outstanding -= principal
	}
	return min(value, called)
}

func amortises(b *alm.Bond) bool { return b.Redemption != "" && b.Redemption != alm.Bullet }

// An absurdSpread is solved only for the first row.
type absurdSpread struct {
	doubter
	bond *alm.Bond
}

func (a absurdSpread) Error() string {
	b := a.bond
	lo, hi := -0.9, 30.0 // wider than the usual prices allow
	for hi-lo > 1e-5 {
		if mid := (lo + hi) / 2; a.pricesAt(mid, int(math.Ceil(b.Years()))).of(b) > b.Market+b.Accrued {
			lo = mid
		} else {
			hi = mid
		}
	}
	suspects := "coupon, maturity, market and rating"
	if b.Term > 0 {
		suspects = "coupon, maturity, market, accrued interest and rating"
	}
	return fmt.Sprintf("with a coupon of %s, it implies a spread of %.1f%% a year over the curve: are %s right?",
		percent(b.Coupon), 100*lo, suspects)
}
