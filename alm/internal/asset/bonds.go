package asset

import (
	"iter"
	"math"

	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// A BondClass is a fund's bonds, and those that it will buy.
//
// Bonds are risk-neutralised: each loses the share 1 - d of its nominal every year, where the
// survival factor d makes the valuation curve reprice it. A risky bond then earns the risk-free
// rate on average. d is above 1 for a bond that yields less than the curve.
//
// Sales are pro rata, so all the lines of a kind fold exactly into one ladder of
// flows and book values by date.
type BondClass struct {
	market    *Market
	kinds     []ladderKind
	longest   map[split]int // maturity
	lines     []bondLine
	purchases []purchaseTerms
}

// A Purchase is one kind of par bond that the fund buys.
type Purchase struct {
	Weight, Spread float64
	Maturity       int
	Security       *risk.Security
}

type bondLine struct {
	*Bond
	split
	model    bondModel
	survival survival // on the central curve
	own      survival // likewise without simulated defaults, on the curve of its own currency
	foreign  bool     // that currency has a curve

	duration, rateDuration, meanTerm float64
	call                             risk.Call
}

type purchaseTerms struct {
	split
	weight, survival float64
	maturity         int
}

// NewBonds solves each bond's actuarial yield and survival factor. It keeps the slice.
func NewBonds(m *Market, bonds []Bond, purchases []Purchase) (*BondClass, error) {
	c := &BondClass{market: m, longest: map[split]int{}, lines: make([]bondLine, len(bonds))}
	for i := range bonds {
		b := &bonds[i]
		c.lines[i] = bondLine{Bond: b, split: c.splitOf(b.Security, b.Indexed, b.Floating, yearOf(b.Term))}
	}
	weights := 0.0
	for _, r := range purchases {
		weights += r.Weight
	}
	for _, r := range purchases {
		p := purchaseTerms{split: c.splitOf(r.Security, false, false, r.Maturity), weight: r.Weight / weights, maturity: r.Maturity}
		// Simulated defaults explain part of today's spread, and d the rest.
		explained := c.quote(p.split, m.Prices, r.Maturity).prices[r.Maturity] / m.Prices[r.Maturity]
		p.survival = math.Pow(explained, -1/float64(r.Maturity)) / (1 + r.Spread)
		c.purchases = append(c.purchases, p)
	}
	central := c.board(m.Prices, m.Foreign)
	for i := range c.lines {
		if err := c.lines[i].prepare(central); err != nil {
			return nil, err
		}
	}
	return c, nil
}

func (b *bondLine) prepare(central *board) (err error) {
	b.model, b.foreign = datedBond{b.Bond}, central.foreign[b.Security.Currency] != nil
	if b.isAnnual() {
		if b.model, err = newAnnualBond(b.Bond); err != nil {
			return err
		}
	}
	on, own := central.of(b.split), central.own(b)
	if b.survival, err = b.model.fit(b.Market, on); err != nil {
		return err
	}
	if b.own = b.survival; own != on {
		if b.own, err = b.model.fit(b.Market, own); err != nil {
			return err
		}
	}
	if b.Floating {
		b.rateDuration = datedBond{b.Bond}.rateDuration(own.rates)
	}
	if b.Call > 0 && b.Market > 0 {
		if b.call, err = (datedBond{b.Bond}).call(b.own, own); err != nil {
			return err
		}
	}
	b.duration, b.meanTerm, err = b.model.measure(own)
	return err
}

// spread returns the yield over the curve. Within a year of its end, a bond's yield can
// be any number, from the mere rounding of its price: it is then kept from -50% to 100%.
func (b *bondLine) spread() float64 {
	spread := 1/b.own.factor - 1
	if b.Term < 1 || b.Call > 0 && b.Call < 1 {
		return kernel.Clamp(spread, -0.5, 1)
	}
	return spread
}

// Size implements [Class].
func (c *BondClass) Size() int { return len(c.lines) }

// Holdings implements [Class].
func (c *BondClass) Holdings() iter.Seq[risk.Holding] {
	return func(yield func(risk.Holding) bool) {
		for i := range c.lines {
			b := &c.lines[i]
			if !yield(risk.Holding{ID: "bond " + b.ID, Class: risk.Debt, Security: *b.Security, Value: b.Market,
				Duration: b.duration, RateDuration: b.rateDuration, MeanTerm: b.meanTerm, Spread: b.spread(), Call: b.call}) {
				return
			}
		}
	}
}

// Gains implements [Class].
func (c *BondClass) Gains(*Shock, func(int, float64)) {}

// Factors returns the actuarial yield of a bond with annual coupons, and its survival factor.
func (c *BondClass) Factors(i int) (yield, survival float64) {
	return 1/c.lines[i].model.(*annualBond).discount - 1, c.lines[i].survival.factor
}

// shockedBonds are the bonds folded into one schedule for each ladder.
type shockedBonds struct {
	class    *BondClass
	values   []float64
	expected folded
	earned   *folded // in a real year: the same without the first year's defaults
}

// Shock implements [Class].
func (c *BondClass) Shock(s *Shock) (Shocked, error) {
	out := &shockedBonds{class: c, values: make([]float64, len(c.lines)), expected: c.newFolded()}
	before, after := c.board(s.Before, nil), c.board(s.After, s.Foreign)
	for i := range c.lines {
		b := &c.lines[i]
		d, value, err := b.shock(s, s.Factors[i], before, after)
		if err == nil && !s.Spreads {
			err = b.model.fold(&out.expected, b.split, d, after.of(b.split))
		}
		if err != nil {
			return nil, err
		}
		out.values[i] = value
	}
	if !c.market.realYear() {
		return out, nil
	}
	out.earned = new(c.newFolded())
	return out, c.foldRealYear(out.earned)
}

func (c *BondClass) newFolded() folded { return folded{ladders: make([]schedule, len(c.kinds))} }

// shock returns the survival factor and the value of a bond. A change of valuation curve keeps market values and a
// cut sets them, so both solve that factor again. A market move keeps it, and reprices. A bond in a currency
// with a curve is repriced on that one alone, and the result is a cut.
func (b *bondLine) shock(s *Shock, factor float64, before, after *board) (d survival, value float64, err error) {
	d, value = b.survival, b.Market
	if s.Revalued {
		if d, err = b.model.fit(value, before.of(b.split)); err != nil {
			return d, 0, err
		}
	}
	on, keepsValue := after.of(b.split), b.foreign && !s.Spreads
	if s.Spreads && b.Floating {
		on = new(*on)
		on.rates = before.of(b.split).rates
	}
	if s.Moved && !keepsValue {
		value = b.model.value(d, on)
	}
	if b.foreign && s.Foreign[b.Security.Currency] != nil {
		factor *= b.model.value(b.own, after.own(b)) / b.Market
	}
	if factor != 1 || s.Moved && keepsValue {
		value *= factor
		d, err = b.model.fit(value, on)
	}
	return d, value, err
}

func (s *shockedBonds) Values() []float64 { return s.values }

// AddDatedFlows adds the present value of the risk-neutralised flows to value, and the same
// times their dates to dated. Their quotient is the Macaulay duration. A floater counts as due at its next coupon.
func (c *BondClass) AddDatedFlows(dated, value *float64) {
	fixed, central := c.newFolded(), c.board(c.market.Prices, nil)
	for i := range c.lines {
		b := &c.lines[i]
		on := central.of(b.split)
		switch model := b.model.(type) {
		case *annualBond:
			_ = model.fold(&fixed, b.split, b.survival, on) // it cannot fail
		case datedBond:
			*dated += b.Market * model.macaulay(b.survival, on)
			*value += b.Market
		}
	}
	for i, s := range fixed.ladders {
		prices := c.promisePrices(c.kinds[i], c.market.Prices, len(s.flows)-1)
		for t, flow := range s.flows {
			*dated += float64(t) * flow * prices[t]
			*value += flow * prices[t]
		}
	}
}

func (s *shockedBonds) Open(last Portfolio, k *kernel.Set, today *esg.Date) Portfolio {
	p, ok := last.(*Ladders)
	if !ok {
		p = s.class.newLadders(k)
	}
	p.open(&s.expected, today)
	p.value(0, today, &p.worth, new(lanes))
	if s.earned != nil {
		p.open(s.earned, today)
	}
	return p
}

// foldRealYear folds the bonds for a year in which none defaults. Prices still carry the spread, so an annual bond
// only has its first year's defaults undone. Any other is aged one by one, and its closing value put on date 2.
func (c *BondClass) foldRealYear(into *folded) error {
	opening, closing := c.board(c.market.Prices, c.market.Foreign), c.board(c.market.Closing, c.market.Foreign)
	for i := range c.lines {
		b := &c.lines[i]
		if annual, ok := b.model.(*annualBond); ok && !b.foreign {
			whole := annualBond{new(*b.Bond), annual.maturity, annual.discount}
			whole.Nominal /= b.survival.factor
			_ = whole.fold(into, b.split, b.survival, nil) // it cannot fail
			continue
		}
		received, next, err := datedBond{b.Bond}.age(b.own, opening.own(b), closing.own(b))
		if err != nil {
			return err
		}
		to := &into.ladders[b.safe]
		if b.Floating {
			to = &into.floaters
		}
		to.reach(2)
		to.books[0] += b.Book
		to.flows[1] += received
		to.books[1] += next.Book
		to.flows[2] += next.Market / closing.of(b.split).prices[1]
	}
	into.strip = make([]float64, len(into.floaters.flows))
	return nil
}

// Aged returns the bonds at the close of a real year, as the first lane holds them, and the
// share of each that was not sold. One that has been redeemed has a Nominal of 0.
func (p *Ladders) Aged(date *esg.Date) (bonds []Bond, kept float64) {
	c, kept := p.class, p.kept[0]
	opening, closing := c.board(c.market.Prices, c.market.Foreign), c.board(c.market.Closing, c.market.Foreign)
	bonds = make([]Bond, len(c.lines))
	for i := range c.lines {
		line, b, level := &c.lines[i], &bonds[i], 1.0
		if line.Indexed {
			level = date.PriceIndex[0]
		}
		annual, ok := line.model.(*annualBond)
		if !ok || line.foreign {
			_, *b, _ = datedBond{line.Bond}.age(line.own, opening.own(line), closing.own(line)) // the year has checked it
			b.Nominal, b.Book, b.Market = kept*level*b.Nominal, kept*level*b.Book, kept*level*b.Market
		} else if annual.maturity > 1 {
			*b = *line.Bond
			b.Term, b.Nominal = b.Term-1, b.Nominal*kept*level
			next := annualBond{Bond: b, maturity: annual.maturity - 1}
			b.Book, b.Market = next.sum(annual.discount, nil), next.sum(line.survival.factor, closing.of(line.split).prices)
		}
	}
	return bonds, kept
}
