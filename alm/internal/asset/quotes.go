package asset

import (
	"math"
	"slices"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/discount"
	"github.com/solvency/solvency/risk"
)

// A ladderKind says which index multiplies the flows of a ladder.
type ladderKind struct {
	indexed bool
	credit  int // position in Request.Ratings of the survivors who pay, or noCredit
}

const noCredit = -1

// A split shares a bond between two ladders: the part that is paid whatever happens,
// and the loss given default, paid only by the issuers that survive. Without
// simulated defaults the second part is empty.
type split struct {
	safe, risky int // positions in BondClass.kinds
	loss        float64
}

// A part is the share of a bond that is on one ladder.
type part struct {
	ladder int
	share  float64
}

func (s split) parts() [2]part { return [...]part{{s.safe, 1 - s.loss}, {s.risky, s.loss}} }

// splitOf assigns a bond to its ladders. EEA government bonds and floaters take no simulated default.
func (c *BondClass) splitOf(s *risk.Security, indexed, floating bool, maturity int) split {
	request := c.market.Request
	c.market.reads(maturity)
	if indexed {
		request.RealMaturities = max(request.RealMaturities, maturity)
	}
	safe := position(&c.kinds, ladderKind{indexed, noCredit})
	result := split{safe: safe, risky: safe}
	rating := s.Rating
	if rating == "" {
		rating = risk.Unrated
	}
	if terms := c.creditTerms(rating); terms != nil && s.Kind != risk.Government && s.Kind != risk.LocalAuthority && !floating {
		request.CreditMaturities = max(request.CreditMaturities, maturity)
		result.risky = position(&c.kinds, ladderKind{indexed, position(&request.Ratings, rating)})
		result.loss = terms.LossGivenDefault
	}
	c.longest[result] = max(c.longest[result], maturity)
	return result
}

func (c *BondClass) creditTerms(r risk.Rating) *esg.CreditTerms {
	credit := c.market.Facts.Credit
	if i := slices.IndexFunc(credit, func(c esg.CreditTerms) bool { return c.Rating == r }); i >= 0 {
		return &credit[i]
	}
	return nil
}

// promisePrices returns today's price of 1 promised on a ladder at years 0..n.
func (c *BondClass) promisePrices(kind ladderKind, prices []float64, n int) []float64 {
	if kind == (ladderKind{credit: noCredit}) {
		return prices[:n+1]
	}
	out := slices.Clone(prices[:n+1])
	for k := range out {
		if kind.indexed {
			out[k] *= c.market.Facts.ForwardIndex(k)
		}
		if kind.credit != noCredit {
			out[k] *= c.creditTerms(c.market.Request.Ratings[kind.credit]).Survival(k)
		}
	}
	return out
}

// quotes are the prices of the promises of one split, on one curve.
type quotes struct {
	prices  []float64         // at whole years
	ladders [2]discount.Curve // of its two parts
	loss    float64
	rates   discount.Curve // the nominal risk-free curve, which sets floating coupons
}

func (q *quotes) price(time float64) float64 {
	if q.loss == 0 {
		return q.ladders[0].Price(time)
	}
	return (1-q.loss)*q.ladders[0].Price(time) + q.loss*q.ladders[1].Price(time)
}

// riskFree returns the quotes of a promise that is sure to be kept.
func (c *BondClass) riskFree(indexed bool, prices []float64, n int) *quotes {
	q := &quotes{prices: c.promisePrices(ladderKind{indexed, noCredit}, prices, n), rates: discount.FromPrices(prices[:n+1])}
	q.ladders[0] = discount.FromPrices(q.prices)
	return q
}

func (c *BondClass) quote(s split, prices []float64, n int) *quotes {
	q := c.riskFree(c.kinds[s.safe].indexed, prices, n)
	if s.risky == s.safe {
		return q
	}
	mixed := c.promisePrices(c.kinds[s.risky], prices, n)
	q.ladders[1], q.loss = discount.FromPrices(mixed), s.loss
	for k := range mixed {
		mixed[k] = (1-s.loss)*q.prices[k] + s.loss*mixed[k]
	}
	q.prices = mixed
	return q
}

// A board gives the quotes of each bond on one curve. Bonds of a kind share them.
type board struct {
	class   *BondClass
	prices  []float64
	foreign map[string]discount.Curve
	known   map[boardKey]*quotes
}

type boardKey struct {
	split
	currency string // with it, only the safe ladder counts
}

func (c *BondClass) board(prices []float64, foreign map[string]discount.Curve) *board {
	return &board{class: c, prices: prices, foreign: foreign, known: map[boardKey]*quotes{}}
}

// of returns the quotes of a split on the valuation curve.
func (b *board) of(s split) *quotes { return b.lookUp(boardKey{split: s}) }

// own returns those of a bond without default, on the curve of its own currency.
func (b *board) own(line *bondLine) *quotes {
	key := boardKey{split: split{safe: line.safe, risky: line.safe}}
	if b.foreign[line.Security.Currency] != nil {
		key.currency = line.Security.Currency
	}
	return b.lookUp(key)
}

func (b *board) lookUp(key boardKey) *quotes {
	if q, ok := b.known[key]; ok {
		return q
	}
	n := 1
	for s, longest := range b.class.longest {
		if s == key.split || s.safe == key.safe && key.risky == key.safe {
			n = max(n, longest)
		}
	}
	prices := b.prices
	if key.currency != "" {
		prices = make([]float64, n+1)
		for k := range prices {
			prices[k] = math.Exp(b.foreign[key.currency].Log(float64(k)))
		}
	}
	b.known[key] = b.class.quote(key.split, prices, n)
	return b.known[key]
}
