package sample

import (
	"fmt"
	"math"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/calendar"
	"github.com/solvency/solvency/internal/discount"
	"github.com/solvency/solvency/risk"
)

// A style is a part of a bond portfolio whose lines have the same kind of terms.
type style struct {
	share    float64 // of the lines, and of the book value
	segments []segment
	terms    func(b *alm.Bond, i int, spread float64, rates discount.Curve) // sets those of its bond i
}

// styles end with plain bonds, which take the lines that are left.
func styles() []style {
	credit := func(longest int) []segment {
		return []segment{{0.6, risk.Corporate, risk.A, 45, 0.007, longest}, {0.4, risk.Corporate, risk.BBB, 40, 0.010, longest}}
	}
	return []style{
		{0.06, credit(7), func(b *alm.Bond, _ int, spread float64, rates discount.Curve) {
			b.Floating, b.Frequency, b.Margin = true, 4, spread
			b.Coupon = round(rates.Rate(1)+spread, 4)
		}},
		{0.07, credit(8), func(b *alm.Bond, i int, _ float64, _ discount.Curve) {
			b.Call, b.CallPrice = b.Term, []float64{1.01, 1, 1}[i%3]
			b.Term += float64(1 + i%5)
		}},
		{0.04, []segment{{1, risk.LocalAuthority, risk.AA, 25, 0.006, 20}}, func(b *alm.Bond, i int, _ float64, _ discount.Curve) {
			b.Redemption, b.Frequency = []alm.Redemption{alm.EqualPrincipal, alm.EqualPayments}[i%2], []int{4, 1, 12}[i%3]
		}},
		{0.03, credit(12), func(b *alm.Bond, _ int, _ float64, _ discount.Curve) {
			b.Currency, b.Frequency = dollar, 2
			b.Coupon = round(b.Coupon+0.015, 4)
		}},
		{0.80, segments(), func(b *alm.Bond, i int, _ float64, _ discount.Curve) {
			switch {
			case b.Kind == risk.Government && i%12 == 5:
				b.Indexed, b.Coupon = true, round(max(0.001, b.Coupon-inflation), 4)
			case b.Kind == risk.Government && b.Rating == risk.BBB:
				b.Frequency = 2
			}
		}},
	}
}

// datedBonds returns n bonds, or more so that each style has one. With accrued interest, their book values add up to total.
func datedBonds(prefix string, n int, total float64, m market) (bonds []alm.Bond) {
	d, all := newDice(6), styles()
	rates := map[string]discount.Curve{"": discount.From(m.swaps, 30), dollar: discount.FromRates(dollarRates(0))}
	for k, s := range all {
		first, lines := len(bonds), max(1, int(s.share*float64(n)))
		if k == len(all)-1 {
			lines = max(1, n-first)
		}
		var book float64
		for i := range lines {
			b := s.draw(d, i, lines, rates)
			b.ID = fmt.Sprintf("%s%04d", prefix, len(bonds)+1)
			bonds, book = append(bonds, b), book+b.Book+b.Accrued
		}
		for i := first; i < len(bonds); i++ {
			b := &bonds[i]
			for _, amount := range []*float64{&b.Nominal, &b.Book, &b.Market, &b.Accrued} {
				*amount = math.Round(*amount * s.share * total / book)
			}
		}
	}
	return bonds
}

// draw returns bond i of n, with amounts in an arbitrary unit. rates are by currency.
func (s style) draw(d dice, i, n int, rates map[string]discount.Curve) alm.Bond {
	g := stratum(s.segments, func(g segment) float64 { return g.share }, i, n)
	b := alm.Bond{Nominal: d.between(0.4, 1.6), Security: risk.Security{Kind: g.kind, Rating: g.rating, Issuer: g.issuer(d)}}
	years := min(d.whole(1, g.longest), d.whole(1, 2*g.longest))
	b.Term = calendar.Years(valuationDate(), valuationDate().AddDate(years, 0, -d.whole(1, 350)))
	b.Coupon = round(pastRate(d.whole(0, min(15, g.longest)))+g.spread+d.between(0, 0.005), 4)
	s.terms(&b, i, g.spread, rates[""])

	yearly := 1 / (1 + g.spread + d.between(-0.001, 0.001))
	if b.Indexed {
		yearly *= 1 + inflation
	}
	price, accrued := datedPrice(b, b.Term, 1, rates[b.Currency], yearly)
	if b.Call > 0 {
		called, _ := datedPrice(b, b.Call, b.CallPrice, rates[b.Currency], yearly)
		price = min(price, called)
	}
	b.Book = b.Nominal * round(d.between(0.985, 1.02), 4)
	b.Market, b.Accrued = b.Nominal*round(price-accrued, 4), b.Nominal*round(accrued, 4)
	return b
}

// datedPrice returns the price of a nominal of 1 whose balance is repaid at an end and a price, with the
// interest accrued in it. Its flow at time t is scaled by yearly^t.
func datedPrice(b alm.Bond, end, repaidAt float64, rates discount.Curve, yearly float64) (price, accrued float64) {
	step := 1 / float64(max(b.Frequency, 1))
	n := math.Ceil(end/step - 1e-9)
	first, left := end-(n-1)*step, 1.0
	for i := 0.0; i < n; i++ {
		t, coupon := first+i*step, b.Coupon*step
		if b.Floating && i > 0 {
			coupon = rates.Price(t-step)/rates.Price(t) - 1 + b.Margin*step
		}
		var principal float64
		switch {
		case i == n-1:
			principal = left * repaidAt
		case b.Redemption == alm.EqualPrincipal:
			principal = 1 / n
		case b.Redemption == alm.EqualPayments:
			principal = coupon/(1-math.Pow(1+coupon, -n)) - left*coupon
		}
		price += (left*coupon + principal) * rates.Price(t) * math.Pow(yearly, t)
		left -= principal
	}
	return price, b.Coupon * max(step-first, 0)
}
