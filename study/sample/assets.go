package sample

import (
	"fmt"
	"math"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
)

// A segment is a part of the bond portfolio.
type segment struct {
	share   float64 // of the lines
	kind    risk.Kind
	rating  risk.Rating
	issuers int
	spread  float64 // over swaps, today
	longest int     // years left
}

// segments are half sovereign, with the ratings of Carrot (2022) for 2020.
func segments() []segment {
	return []segment{
		{0.04, risk.Government, risk.AAA, 2, 0, 22},
		{0.22, risk.Government, risk.AA, 3, 0.004, 26},
		{0.20, risk.Government, risk.A, 2, 0.006, 26},
		{0.04, risk.Government, risk.BBB, 2, 0.007, 16},
		{0.03, risk.Covered, risk.AAA, 6, 0.003, 12},
		{0.09, risk.Corporate, risk.AA, 20, 0.005, 14},
		{0.20, risk.Corporate, risk.A, 45, 0.007, 13},
		{0.14, risk.Corporate, risk.BBB, 40, 0.010, 11},
		{0.02, risk.Corporate, risk.BB, 10, 0.020, 7},
		{0.02, risk.Corporate, risk.B, 10, 0.034, 5},
	}
}

// pastRate is a rough long euro rate some years before 2025. Bonds bought in the years
// of low rates stand at a loss.
func pastRate(yearsAgo int) float64 {
	return []float64{0.027, 0.026, 0.030, 0.019, 0.001, 0, 0.003, 0.010, 0.008, 0.005, 0.009, 0.015, 0.019, 0.020, 0.031, 0.030}[yearsAgo]
}

// bondLines returns n bonds whose book values add up to total, priced on the swap curve.
func bondLines(n int, total float64, swaps curve.Curve) []alm.Bond {
	d, all := newDice(2), segments()
	bonds := make([]alm.Bond, n)
	var book float64
	for i := range bonds {
		bonds[i] = stratum(all, func(s segment) float64 { return s.share }, i, n).draw(d, i, swaps)
		book += bonds[i].Book
	}
	for i := range bonds {
		b, scale := &bonds[i], total/book
		b.Nominal, b.Book, b.Market = math.Round(b.Nominal*scale), math.Round(b.Book*scale), math.Round(b.Market*scale)
	}
	return bonds
}

// draw returns bond i, with amounts in an arbitrary unit.
func (s segment) draw(d dice, i int, swaps curve.Curve) alm.Bond {
	b := alm.Bond{ID: fmt.Sprintf("B%04d", i+1), Nominal: d.between(0.4, 1.6)}
	b.Maturity = min(d.whole(1, s.longest), d.whole(1, 2*s.longest))
	b.Kind, b.Rating = s.kind, s.rating
	b.Issuer = s.issuer(d)
	held := d.whole(0, min(15, s.longest))
	b.Coupon = pastRate(held) + s.spread + d.between(0, 0.005)
	growth := 1.0
	switch {
	case s.kind == risk.Government && i%12 == 5:
		b.Indexed, b.Coupon, growth = true, max(0.001, b.Coupon-inflation), 1+inflation
	case s.kind == risk.Corporate && i%30 == 7:
		b.Currency = []string{"USD", "GBP"}[i/30%2]
	}
	b.Coupon = round(b.Coupon, 4)

	price := bondPrice(b, swaps, growth/(1+(s.spread+d.between(-0.001, 0.001))))
	b.Book, b.Market = b.Nominal*round(d.between(0.985, 1.02), 4), b.Nominal*round(price, 4)
	return b
}

func (s segment) issuer(d dice) string {
	return fmt.Sprintf("Synthetic %s %s %d", s.kind, s.rating, d.whole(1, s.issuers))
}

// bondPrice returns the price of a nominal of 1, whose flow of year k is scaled by yearly^k.
func bondPrice(b alm.Bond, c curve.Curve, yearly float64) (price float64) {
	for k := 1; k <= b.Maturity; k++ {
		discount := c.Discount(float64(k)) * math.Pow(yearly, float64(k))
		if price += b.Coupon * discount; k == b.Maturity {
			price += discount
		}
	}
	return price
}

// indexLines are 8% of book assets in equity, 2% in property and 15% in bond funds.
func indexLines() []alm.IndexLine {
	line := func(id string, class alm.IndexClass, share, gain, yield float64, s risk.Security) alm.IndexLine {
		cost := share * bookAssets
		s.Issuer, s.Diversified = "Synthetic "+id, true
		return alm.IndexLine{ID: id, Class: class, Cost: math.Round(cost), Market: math.Round(cost * (1 + gain)), IncomeYield: yield, Security: s}
	}
	return []alm.IndexLine{
		line("euro equity", alm.Equity, 0.052, 0.28, 0.028, risk.Security{Kind: risk.ListedEquity}),
		line("US equity", alm.Equity, 0.012, 0.40, 0.013, risk.Security{Kind: risk.ListedEquity, Currency: "USD"}),
		line("small caps", alm.Equity, 0.006, -0.06, 0.02, risk.Security{Kind: risk.ListedEquity}),
		line("private equity", alm.Equity, 0.010, 0.15, 0.01, risk.Security{Kind: risk.OtherEquity}),
		line("offices", alm.Property, 0.012, 0.04, 0.04, risk.Security{}),
		line("housing", alm.Property, 0.008, 0.22, 0.028, risk.Security{}),
		line("credit fund A", alm.BondFund, 0.09, -0.01, 0.02, risk.Security{Kind: risk.Corporate, Rating: risk.A}),
		line("credit fund BBB", alm.BondFund, 0.06, 0.01, 0.025, risk.Security{Kind: risk.Corporate, Rating: risk.BBB}),
	}
}
