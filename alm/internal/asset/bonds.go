package asset

import (
	"math"
	"slices"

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
	lines     []bondLine
	purchases []purchaseTerms
	holdings  []risk.Holding
}

// A Purchase is one kind of par bond that the fund buys.
type Purchase struct {
	Weight, Spread float64
	Maturity       int
	Security       *risk.Security
}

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

type bondLine struct {
	Bond
	split
	discount float64 // 1/(1 + actuarial yield)
	survival float64 // d on the central curve
}

type purchaseTerms struct {
	split
	weight, survival float64
	maturity         int
}

// NewBonds solves each bond's actuarial yield and survival factor.
func NewBonds(m *Market, bonds []Bond, purchases []Purchase) (*BondClass, error) {
	c := &BondClass{market: m, lines: make([]bondLine, len(bonds)), holdings: make([]risk.Holding, len(bonds))}
	for i, bond := range bonds {
		b := bondLine{Bond: bond, split: c.splitOf(bond.Security, bond.Indexed, bond.Maturity)}
		var err error
		if b.discount, err = b.solve(b.Book, nil); err != nil {
			return nil, err
		}
		if b.survival, err = b.solve(b.Market, c.splitPrices(b.split, m.Prices, b.Maturity)); err != nil {
			return nil, err
		}
		riskFree := c.promisePrices(ladderKind{b.Indexed, noCredit}, m.Prices, b.Maturity)
		if c.holdings[i], err = b.holding(riskFree); err != nil {
			return nil, err
		}
		c.lines[i] = b
	}
	weights := 0.0
	for _, r := range purchases {
		weights += r.Weight
	}
	for _, r := range purchases {
		p := purchaseTerms{split: c.splitOf(r.Security, false, r.Maturity), weight: r.Weight / weights, maturity: r.Maturity}
		// Simulated defaults explain part of today's spread, and d the rest.
		explained := c.splitPrices(p.split, m.Prices, r.Maturity)[r.Maturity] / m.Prices[r.Maturity]
		p.survival = math.Pow(explained, -1/float64(r.Maturity)) / (1 + r.Spread)
		c.purchases = append(c.purchases, p)
	}
	return c, nil
}

// Holdings implements [Class].
func (c *BondClass) Holdings() []risk.Holding { return c.holdings }

// Factors returns the actuarial yield and the survival factor of a bond.
func (c *BondClass) Factors(i int) (yield, survival float64) {
	return 1/c.lines[i].discount - 1, c.lines[i].survival
}

// splitOf assigns a bond to its ladders. EEA government bonds take no simulated default.
func (c *BondClass) splitOf(s *risk.Security, indexed bool, maturity int) split {
	request := c.market.Request
	if indexed {
		request.RealMaturities = max(request.RealMaturities, maturity)
	}
	safe := position(&c.kinds, ladderKind{indexed, noCredit})
	rating := s.Rating
	if rating == "" {
		rating = risk.Unrated
	}
	terms := c.creditTerms(rating)
	if terms == nil || s.Kind == risk.Government {
		return split{safe: safe, risky: safe}
	}
	request.CreditMaturities = max(request.CreditMaturities, maturity)
	risky := position(&c.kinds, ladderKind{indexed, position(&request.Ratings, rating)})
	return split{safe, risky, terms.LossGivenDefault}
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

// splitPrices is promisePrices for a promise shared between two ladders.
func (c *BondClass) splitPrices(s split, prices []float64, n int) []float64 {
	safe := c.promisePrices(c.kinds[s.safe], prices, n)
	if s.risky == s.safe {
		return safe
	}
	mixed := c.promisePrices(c.kinds[s.risky], prices, n)
	for k := range mixed {
		mixed[k] = (1-s.loss)*safe[k] + s.loss*mixed[k]
	}
	return mixed
}

// shockedBonds are the bonds folded into one schedule for each ladder.
type shockedBonds struct {
	class     *BondClass
	values    []float64
	schedules []schedule
	earned    []schedule // in a real year: the same without the first year's defaults
}

// Shock implements [Class]. A change of valuation curve keeps market values and a cut sets them,
// so both solve the survival factor again. A market move keeps it, and reprices.
func (c *BondClass) Shock(s *Shock) (Shocked, error) {
	out := &shockedBonds{class: c, values: make([]float64, len(c.lines)), schedules: make([]schedule, len(c.kinds))}
	if s.RealYear {
		out.earned = make([]schedule, len(c.kinds))
	}
	for i := range c.lines {
		b := &c.lines[i]
		d, value := b.survival, b.Market
		var err error
		if s.Revalued {
			if d, err = b.solve(value, c.splitPrices(b.split, s.Before, b.Maturity)); err != nil {
				return nil, err
			}
		}
		if s.Moved {
			value = b.value(d, c.splitPrices(b.split, s.After, b.Maturity))
		}
		if s.Factors[i] != 1 {
			value *= s.Factors[i]
			if d, err = b.solve(value, c.splitPrices(b.split, s.After, b.Maturity)); err != nil {
				return nil, err
			}
		}
		out.values[i] = value
		b.addTo(out.schedules, d)
		if s.RealYear { // prices still carry the spread, so only the first year's defaults are undone
			whole := *b
			whole.Nominal /= d
			whole.addTo(out.earned, d)
		}
	}
	return out, nil
}

func (s *shockedBonds) Values() []float64 { return s.values }

// AddDatedFlows adds the present value of the risk-neutralised flows to value, and the same
// times their dates to dated. Their quotient is the Macaulay duration.
func (c *BondClass) AddDatedFlows(dated, value *float64) {
	schedules := make([]schedule, len(c.kinds))
	for i := range c.lines {
		c.lines[i].addTo(schedules, c.lines[i].survival)
	}
	for i, s := range schedules {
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
	p.open(s.schedules)
	p.value(0, today, &p.worth, new(lanes))
	if s.earned != nil {
		p.open(s.earned)
	}
	return p
}
