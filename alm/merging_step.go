package alm

import (
	"slices"

	"github.com/solvency/solvency/alm/internal/kernel"
)

// classesInForce are a fund's merged policies in each lane. They take the same steps as [savingsInForce].
type classesInForce struct {
	p       *projection
	table   *classTable // of the current run
	current accountsInForce
	state   [classAccounts][]kernel.AccountState
	moved   [ofCost]switched
	leaders *[kernel.Chunk]kernel.AccountState

	values classValues // only if the run keeps each policy's best estimate
}

func (c *classesInForce) open(o *opening) {
	shocked := c.p.shocked
	c.table = shocked.policyClasses
	c.current.open(&c.table.accounts)
	n := len(c.table.classes)
	for a := range c.state {
		c.state[a] = slices.Grow(c.state[a][:0], n)[:n]
	}
	for i := range c.table.classes {
		class := &c.table.classes[i]
		mass, penalty := shocked.changes[class.change].MassLapse, class.first.Penalty
		for a, amount := range class.alive[0] {
			var only amounts
			only[a] = amount
			account := Account{Euro: only[ofEuro], Units: only[ofUnits], LastRate: class.lastRate}
			o.openAccount(&c.state[a][i], &account, only[ofCost], shocked.units.factor, mass, penalty, penalty)
		}
	}
	c.values.open(c)
}

// ended reports whether the savings have left at the book's horizon.
func (c *classesInForce) ended() bool { return c.p.now > len(c.table.years) }

func (c *classesInForce) exits() error {
	p := c.p
	c.values.openYear()
	if c.ended() {
		return nil
	}
	k, y, year, own := p.kernels, &p.conditions, p.assumptions(), &c.table.years[p.now-1]
	euro, units, costs := c.state[ofEuro], c.state[ofUnits], c.state[ofCost]
	c.current.expire(p.now)
	for a := range c.moved {
		c.moved[a] = c.moved[a][:0]
		if a == ofUnits || p.fund.hasSwitches {
			k.PayFees(y, &p.flows, c.table.accounts.fees, c.state[a])
		}
	}
	for lo := 0; lo < len(euro); lo += kernel.Chunk {
		hi := min(lo+kernel.Chunk, len(euro))
		terms, rows, leaders, rates := c.current.terms[lo:], c.table.rows[ofEuro][lo:], c.leaders[:hi-lo], p.surrenders[:hi-lo]
		k.Lead(leaders, euro[lo:], units[lo:])
		k.CorridorLapses(y, p.model.corridor, rows, leaders, rates, year.lapses)
		if p.shocked.shocksLapses {
			k.ShockLapses(rows, rates, year.lapses)
		}
		k.SplitCosts(y, &p.flows, own.splits[lo:], rows, euro[lo:], units[lo:], costs[lo:hi], year.expenses)
		for a, state := range c.state {
			if a != ofCost && p.shocked.byGroup {
				k.ValueIfAllDie(y, c.values.dead[a][lo:], terms, rows, state[lo:hi], year.expenses)
			}
			if a != ofCost && p.shocked.byCause {
				k.SumCauses(y, &p.flows, terms, c.table.rows[a][lo:], state[lo:hi], own.deaths)
			}
			k.AccountExits(y, &p.flows, terms, c.table.rows[a][lo:], state[lo:hi], rates, own.deaths, year.expenses, p.pool.Clauses, p.pool.Tiers)
			if a != ofCost {
				c.moved[a].move(p, &c.current, state, hi)
			}
		}
	}
	return nil
}

func (c *classesInForce) credit() {
	p := c.p
	for a := range c.moved {
		if !c.ended() {
			p.kernels.CreditAccounts(&p.conditions, &p.flows, c.current.terms, c.state[a], p.pool.Rates)
			c.moved[a].invest(p, &c.current, c.state[a])
		}
	}
	c.values.closeYear()
}

func (c *classesInForce) close() {}

func (c *classesInForce) depart(d *departure) {
	for _, state := range c.state[:ofCost] {
		for i := range state {
			d.payAccount(&state[i])
		}
	}
	c.values.book(c.p.now)
}

func (c *classesInForce) liquidate(l *liquidation) {
	for _, state := range c.state[:ofCost] {
		for i := range state {
			s := &state[i]
			for j := range l.count {
				s.Value[j] += l.deflator[j]*(s.Euro[j]+s.Units[j]) + ifPositive(l.reserves[j], s.Euro[j]*l.perKey[j], 0)
				l.shadow[j] += s.Shadow[j]
			}
		}
	}
	c.values.close(l)
}
