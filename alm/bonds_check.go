package alm

import (
	"math"
	"slices"

	"github.com/solvency/solvency/risk"
)

func (b *Bond) check(c *checker) {
	before := len(c.faults)
	c.positive("nominal", b.Nominal)
	c.rate("coupon", b.Coupon)
	switch {
	case b.Term == 0:
		c.whole("maturity", b.Maturity, 1, maxYears)
	case b.Maturity != 0:
		c.fail("maturity", "got %d whole years and a term of %v, want one of the two", b.Maturity, b.Term)
	default:
		c.time("maturity", b.Term)
	}
	c.positive("book", b.Book)
	c.positive("market", b.Market)
	c.signed("accrued", b.Accrued)
	if len(c.faults) == before {
		c.price("book", b.Book, b.Nominal)
		c.price("market", b.Market, b.Nominal)
		b.checkAccrued(c)
		if b.Call != 0 && !(b.Call >= leastTime && b.Call < b.Years()) {
			c.fail("call_date", "got %.6g years, want a call after today and before the maturity, %.6g years", b.Call, b.Years())
		}
	}
	if !slices.Contains([]int{0, 1, 2, 4, 12}, b.Frequency) {
		c.outOfRange("frequency", "got %d, want 1, 2, 4 or 12 coupons a year", b.Frequency)
	}
	if !slices.Contains([]Redemption{"", Bullet, EqualPrincipal, EqualPayments}, b.Redemption) {
		c.fail("redemption", "got %q, want %s, %s or %s", b.Redemption, Bullet, EqualPrincipal, EqualPayments)
	}
	c.rate("margin", b.Margin)
	if b.Floating && b.Indexed {
		c.fail("rate_type", "the bond is both floating and indexed on inflation: want one of the two")
	} else if b.Margin != 0 && !b.Floating {
		c.fail("margin", "got %v, but the coupon is fixed: a margin goes with a floating rate", b.Margin)
	}
	if b.CallPrice != 0 {
		c.between("call_price", b.CallPrice, 0.1, 3)
		if b.Call == 0 && b.CallPrice != 1 {
			c.fail("call_price", "got %v, but the bond has no call date", b.CallPrice)
		}
	}
	c.security(risk.Debt, b.Security)
}

// checkAccrued allows a year's coupon and 1% of the nominal, which is model-chosen. Accrued
// interest is negative under a negative coupon, or in the days when a bond trades without its next one.
func (b *Bond) checkAccrued(c *checker) {
	if most := (math.Abs(b.Coupon) + 0.01) * b.Nominal; math.Abs(b.Accrued) > most {
		c.fail("accrued", "got %v, want at most a year's coupon and 1%% of the nominal: %.6g", b.Accrued, most)
	} else if min(b.Book, b.Market)+b.Accrued <= 0 {
		c.fail("accrued", "got %v, which leaves the bond no value", b.Accrued)
	}
}

func (bondTable) check(c *assetChecker, f *Fund) {
	for row := range f.Bonds {
		c.goTo("bonds", row)
		f.Bonds[row].check(c.checker)
	}
	for row, r := range f.Reinvestment {
		c.goTo("reinvestment", row)
		c.share("weight", r.Weight)
		c.whole("maturity", r.Maturity, 1, maxYears)
		c.rate("spread", r.Spread)
		c.security(risk.Debt, r.Security)
	}
}
