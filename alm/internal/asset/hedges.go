package asset

import (
	"iter"
	"slices"

	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// A HedgeClass is a fund's derivatives. They are held to expiry, outside the allocation, and no scenario
// prices them: it sees only their payoffs, which are income, and the amortisation of their premiums.
type HedgeClass struct {
	market    *Market
	contracts []fitted // on the central curve
	unfit     []bool
	indices   []int     // by contract: position in Request.Indices
	books     []float64 // by date
}

// NewHedges fits each contract to its market value. It keeps the slice.
func NewHedges(m *Market, contracts []Contract) *HedgeClass {
	c := &HedgeClass{market: m, indices: make([]int, len(contracts))}
	for i := range contracts {
		contract := &contracts[i]
		f, ok := contract.fit(m.Prices)
		c.contracts, c.unfit = append(c.contracts, f), append(c.unfit, !ok)
		switch contract.On {
		case OnRates:
			m.reads(contract.Tenor)
		case OnEquity:
			c.indices[i] = position(&m.Request.Indices, contract.Index)
		}
		for t := range yearOf(contract.Maturity) + 1 {
			if t == len(c.books) {
				c.books = append(c.books, 0)
			}
			c.books[t] += contract.bookValue(t)
		}
	}
	return c
}

// Fit returns the strike and the volatility of contract i, and whether they give its market value.
func (c *HedgeClass) Fit(i int) (strike, volatility float64, ok bool) {
	return c.contracts[i].strike, c.contracts[i].volatility, !c.unfit[i]
}

// Size implements [Class].
func (c *HedgeClass) Size() int { return 2 * len(c.contracts) }

// Holdings implements [Class]. Each contract is followed by its underlying.
func (c *HedgeClass) Holdings() iter.Seq[risk.Holding] {
	return func(yield func(risk.Holding) bool) {
		for _, f := range c.contracts {
			if !yield(f.Holding) || !yield(f.Exposure) {
				return
			}
		}
	}
}

// each gives the contracts fitted on the shock's valuation curve, with the position of their first holding
// and the level to which the shock takes their underlying.
func (c *HedgeClass) each(s *Shock, visit func(i, holding int, f fitted, level float64)) {
	for i, f := range c.contracts {
		if s.Revalued {
			f, _ = f.fit(s.Before)
		}
		visit(i, 2*i, f, s.Factors[2*i+1])
	}
}

// Gains implements [Class].
func (c *HedgeClass) Gains(s *Shock, yield func(holding int, gain float64)) {
	c.each(s, func(_, holding int, f fitted, level float64) {
		value, _ := f.shock(s, level)
		yield(holding, value*s.Factors[holding]-f.Holding.Value)
	})
}

// ShockedHedges are a [HedgeClass] under a shock.
type ShockedHedges struct {
	class   *HedgeClass
	values  []float64
	levels  []float64
	payoffs [][]payoff // by date
	certain float64    // paid at date 1 in every scenario
}

// Shock implements [Class]. What a pro rata leaves out of a contract pays its unshocked value at date 1, with interest.
// A cut in the value of the contract itself, as when its counterparty fails, is the cost of replacing it, paid likewise.
func (c *HedgeClass) Shock(s *Shock) (Shocked, error) {
	out := &ShockedHedges{class: c, payoffs: make([][]payoff, len(c.books))}
	c.each(s, func(i, holding int, f fitted, level float64) {
		value, counted := f.shock(s, level)
		due := (1-counted)*f.Holding.Value + (s.Factors[holding]-1)*value
		switch f.On {
		case OnRates:
			out.addRates(f, counted)
		case OnEquity:
			due += out.addEquity(f, c.indices[i], counted, level)
		case OnCurrency: // scenarios have no exchange rates
			due = value * s.Factors[holding]
		}
		out.certain += due / s.After[1]
		out.values, out.levels = append(out.values, value*s.Factors[holding]), append(out.levels, level)
	})
	for _, date := range out.payoffs {
		for i := range date {
			date[i].close()
		}
	}
	return out, nil
}

func (s *ShockedHedges) payoff(date, tenor, index int) *payoff {
	all := &s.payoffs[date]
	i := slices.IndexFunc(*all, func(p payoff) bool { return p.tenor == tenor && p.index == index })
	if i < 0 {
		i, *all = len(*all), append(*all, payoff{tenor: tenor, index: index})
	}
	return &(*all)[i]
}

func (s *ShockedHedges) addRates(f fitted, share float64) {
	for k := 1; k <= yearOf(f.Maturity); k++ {
		if part := overlap(k, f.Start, f.Maturity); part > 0 {
			s.payoff(k, f.Tenor, 0).add(share*part*f.Nominal, f.Side, f.strike, f.Option)
		}
	}
}

// addEquity lets the shares 1 - w and w of a contract that ends at k + w expire at k and k + 1, and returns
// what is due today. In a real year, a contract that outlasts it stays whole.
func (s *ShockedHedges) addEquity(f fitted, index int, share, level float64) (today float64) {
	last := yearOf(f.Maturity)
	if last > 1 && s.class.market.realYear() {
		return 0
	}
	early := max(float64(last)-f.Maturity, 0)
	for i, part := range [...]float64{early, 1 - early} {
		date, amount := last-1+i, share*part*f.Nominal
		spot := level * f.afterDividends(float64(date)) // for an index at 1
		switch {
		case amount == 0:
		case date == 0:
			today = amount * f.intrinsic(spot)
		case spot == 0:
			s.payoff(date, 0, index).intercept += amount * f.intrinsic(0)
		default:
			s.payoff(date, 0, index).add(amount*spot, f.Side, f.strike/spot, f.Option)
		}
	}
	return today
}

func (f fitted) intrinsic(spot float64) float64 {
	gain := f.Side * (spot - f.strike)
	if f.Option {
		return max(gain, 0)
	}
	return gain
}

// Values implements [Shocked].
func (s *ShockedHedges) Values() []float64 { return s.values }

// Contract returns contract i as the shock leaves it.
func (s *ShockedHedges) Contract(i int) Contract {
	c := s.class.contracts[i].Restated(s.levels[i])
	c.Holding.Value = s.values[i]
	return c
}

// Open implements [Shocked].
func (s *ShockedHedges) Open(last Portfolio, _ *kernel.Set, _ *esg.Date) Portfolio {
	p, ok := last.(*Hedges)
	if !ok {
		p = &Hedges{levels: make([]lanes, len(s.class.market.Request.Indices))}
	}
	p.shocked, p.worth = s, Worth{Book: kernel.Broadcast(s.class.books[0]), Basis: Unpriced}
	for i := range p.levels {
		p.levels[i] = kernel.Broadcast(1)
	}
	return p
}

// Hedges are the [Portfolio] of a [HedgeClass].
type Hedges struct {
	worth   Worth
	shocked *ShockedHedges
	levels  []lanes // of each index, from 1 at date 0
}

// Age implements [Portfolio].
func (p *Hedges) Age(t int, before, date *esg.Date, income *Income) {
	s := p.shocked
	if t >= len(s.payoffs) {
		return
	}
	for i := range p.levels {
		for j, growth := range &date.Returns[i] {
			p.levels[i][j] *= growth
		}
	}
	var paid lanes
	if t == 1 {
		paid = kernel.Broadcast(s.certain)
	}
	for i := range s.payoffs[t] {
		payoff := &s.payoffs[t][i]
		underlying := p.levels[payoff.index]
		if payoff.tenor > 0 {
			underlying = parRates(before, payoff.tenor)
		}
		for j, x := range &underlying {
			paid[j] += payoff.at(x)
		}
	}
	for j := range width {
		income.Received[j] += paid[j]
		income.Payoffs[j] += paid[j]
		income.OpeningBook[j] += p.worth.Book[j]
		p.worth.Book[j] = s.class.books[t]
		income.ClosingBook[j] += p.worth.Book[j]
	}
}

func parRates(date *esg.Date, tenor int) (rates lanes) {
	for m := 1; m <= tenor; m++ {
		for j, price := range &date.Prices[m] {
			rates[j] += price
		}
	}
	for j, annuity := range &rates {
		rates[j] = (1 - date.Prices[tenor][j]) / annuity
	}
	return rates
}

// Worth implements [Portfolio].
func (p *Hedges) Worth() *Worth { return &p.worth }

// Held implements [Portfolio]. Hedges are in no bucket.
func (p *Hedges) Held(*Goals) {}

// Rebalance implements [Portfolio]. Hedges are never traded.
func (p *Hedges) Rebalance(int, *esg.Date, *Goals, *Trades) {}

// Provide implements [Portfolio]. Nothing is provided for.
func (p *Hedges) Provide(*Provisions) {}

// Realise implements [Portfolio].
func (p *Hedges) Realise(*lanes) {}

// Keep implements [Portfolio]. A fund is only divided at the book's horizon, when every contract has expired.
func (p *Hedges) Keep(int, *lanes) {}

// Observe implements [Portfolio].
func (p *Hedges) Observe(_ int, _ *esg.Date, lane int, totals *Totals) {
	totals.HedgeBook += p.worth.Book[lane]
}

// Aged returns contract i at the close of a real year, as the first lane holds it, and whether it still runs.
// It is priced at the strike and the volatility of the opening. A forward has paid its value, and starts again at 0.
func (p *Hedges) Aged(i int) (next Contract, runs bool) {
	c := p.shocked.class
	f := c.contracts[i]
	if yearOf(f.Maturity) == 1 {
		return next, false
	}
	next = *f.Contract
	next.Maturity, next.Start, next.Book = f.Maturity-1, max(f.Start-1, 0), f.bookValue(1)
	level := 1.0
	if f.On == OnEquity {
		level = p.levels[c.indices[i]][0] * f.afterDividends(1)
	}
	next.Holding.Value = 0
	if f.On != OnCurrency {
		next.Holding.Value = fitted{&next, f.strike, f.volatility}.model(c.market.Closing, level)
	}
	return next.Restated(level), true
}
