package alm

import (
	"slices"

	"github.com/solvency/solvency/internal/currency"
	"github.com/solvency/solvency/risk"
)

func (c *checker) assets(f *Fund) {
	for row := range f.Bonds {
		b := &f.Bonds[row]
		c.goTo("bonds", row)
		before := len(c.faults)
		c.positive("nominal", b.Nominal)
		c.rate("coupon", b.Coupon)
		c.whole("maturity", b.Maturity, 1, maxYears)
		c.positive("book", b.Book)
		c.positive("market", b.Market)
		if len(c.faults) == before {
			c.price("book", b.Book, b.Nominal)
			c.price("market", b.Market, b.Nominal)
		}
		c.security(risk.Debt, b.Security)
	}
	for row := range f.IndexLines {
		l := &f.IndexLines[row]
		c.goTo("index_lines", row)
		if !slices.Contains(indexClasses[:], l.Class) {
			c.fail("class", "got %q, want equity, property or fund", l.Class)
			continue
		}
		if l.Class == BondFund && l.Index != "" {
			c.fail("index", "got %q, but a bond fund follows the curve and no index", l.Index)
		}
		c.amount("cost", l.Cost)
		c.amount("pdd", l.PDD)
		if l.PDD > l.Cost && l.Cost >= 0 {
			c.outOfRange("pdd", "got %v, want at most the cost, %v", l.PDD, l.Cost)
		}
		c.amount("market", l.Market)
		c.charge("income_yield", l.IncomeYield)
		c.security(l.Class.holdingClass(), l.Security)
	}
	for row, r := range f.Reinvestment {
		c.goTo("reinvestment", row)
		c.share("weight", r.Weight)
		c.whole("maturity", r.Maturity, 1, maxYears)
		c.rate("spread", r.Spread)
		c.security(risk.Debt, r.Security)
	}
}

// price catches an amount in another unit than the nominal, or a price in percent.
func (c *checker) price(field string, amount, nominal float64) {
	if amount > 20*nominal || amount < nominal/1e4 {
		c.outOfRange(field, "got %v for a nominal of %v, want an amount in the same unit", amount, nominal)
	}
}

func (c *checker) security(class risk.Class, s risk.Security) {
	before := len(c.faults)
	c.rating("rating", s.Rating)
	c.currency("currency", s.Currency)
	c.kind("kind", class, s.Kind)
	if err := s.Check(class); err != nil && len(c.faults) == before {
		c.failWith(err)
	}
}

func (c *checker) kind(field string, class risk.Class, k risk.Kind) {
	if !k.Fits(class) {
		c.fail(field, "%q is no kind of %s", k, class)
	}
}

func (c *checker) rating(field string, r risk.Rating) {
	if _, ok := r.Step(); !ok && r != "" && r != risk.Unrated {
		c.outOfRange(field, "got %q, want AAA to CCC, D or NR", r)
	}
}

func (c *checker) currency(field, code string) {
	if code != "" && !currency.Known(code) {
		c.outOfRange(field, "got %q, want an ISO 4217 code, such as USD", code)
	}
}
