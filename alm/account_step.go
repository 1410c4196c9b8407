package alm

import (
	"cmp"
	"slices"

	"github.com/solvency/solvency/alm/internal/kernel"
)

// accountTable holds what the kernels read of a product's accounts, in the order of their projection.
type accountTable struct {
	terms    []kernel.AccountTerms // of year 1
	expiries []expiry              // by year
	fees     []kernel.FeeTerms     // of the accounts whose fees are not all rebated
	payers   []kernel.PremiumTerms // of those with premiums to come
	switches []kernel.SwitchTerms  // of those whose savers switch
}

// An expiry is the terms of one account from the year after its guarantee has ended.
type expiry struct {
	year, account int
	terms         kernel.AccountTerms
}

// premiums are those of one contract, as [ModelPoint] and [RetirementPlan] state them.
type premiums struct {
	amount                       float64
	years                        int
	toUnits, loading, commission float64
}

func (p premiums) check(c *checker) {
	c.amount("premium", p.amount)
	c.whole("premium_years", p.years, 0, maxYears)
	c.share("premium_uc", p.toUnits)
	c.share("load_premium", p.loading)
	c.share("comm_premium", p.commission)
}

// nextYear returns the premium of the coming year.
func (p premiums) nextYear() float64 { return ifPositive(float64(p.years), p.amount, 0) }

// aged returns the premium and its years, a year later.
func (p premiums) aged() (amount float64, years int) {
	p.years = max(p.years-1, 0)
	return p.nextYear(), p.years
}

func (p premiums) note(m *Model, id string) {
	if p.amount > 0 && p.years == 0 {
		m.noteGroup(id, "has a premium and no premium_years, so it pays none")
	}
}

// A tariff is the terms of an account, whatever its amounts.
type tariff struct {
	first, later kernel.AccountTerms
	years        int     // for which the first hold; 0 for ever
	fee          float64 // inside the unit funds, and not rebated
	switches     kernel.SwitchTerms
}

func newTariff(pool *poolLayout, a *Account, penalty, levy float64) tariff {
	t := tariff{first: newAccountTerms(pool, a, penalty, levy), years: a.GuaranteeYears, fee: a.UnitFee - a.UnitRebate}
	if t.years > 0 {
		t.later = newAccountTerms(pool, new(a.afterExpiry()), penalty, levy)
	}
	return t
}

// add appends an account. The last must be followed by close.
func (t *accountTable) add(terms *tariff, due premiums) {
	i := len(t.terms)
	t.terms = append(t.terms, terms.first)
	if terms.years > 0 {
		t.expiries = append(t.expiries, expiry{terms.years + 1, i, terms.later})
	}
	if terms.fee > 0 {
		t.fees = append(t.fees, kernel.FeeTerms{Kept: terms.fee, Account: int32(i)})
	}
	if w := terms.switches; w != (kernel.SwitchTerms{}) {
		w.Account, w.InChunk = int32(i), int32(i%kernel.Chunk)
		t.switches = append(t.switches, w)
	}
	if due.nextYear() > 0 {
		t.payers = append(t.payers, kernel.PremiumTerms{Account: int32(i), Years: float64(due.years),
			Euro: due.amount * (1 - due.toUnits), Units: due.amount * due.toUnits, Loading: due.loading, Commission: due.commission})
	}
}

func (t *accountTable) close() {
	slices.SortStableFunc(t.expiries, func(a, b expiry) int { return cmp.Compare(a.year, b.year) })
}

// accountsInForce are the terms of those accounts as they stand in one run and one year.
type accountsInForce struct {
	table   *accountTable
	terms   []kernel.AccountTerms
	expired int // the expiries that terms has taken
	payers  []kernel.PremiumTerms

	// Memory for the terms and the payers, where they differ from the table's.
	ownTerms  []kernel.AccountTerms
	ownPayers []kernel.PremiumTerms
}

// open returns to date 0.
func (a *accountsInForce) open(table *accountTable) {
	a.table, a.terms, a.expired, a.payers = table, table.terms, 0, table.payers
	if len(table.expiries) > 0 {
		a.ownTerms = append(a.ownTerms[:0], table.terms...)
		a.terms = a.ownTerms
	}
}

// stopPremiums leaves out the payers that a shock stops. first is the position of the first account in the projection.
func (a *accountsInForce) stopPremiums(shocked *shockedFund, first int) {
	if slices.ContainsFunc(shocked.changes, func(c policyChange) bool { return c.NoPremiums }) {
		a.ownPayers = slices.DeleteFunc(append(a.ownPayers[:0], a.payers...), func(p kernel.PremiumTerms) bool {
			return shocked.change(first + int(p.Account)).NoPremiums
		})
		a.payers = a.ownPayers
	}
}

// expire takes the terms of a year.
func (a *accountsInForce) expire(year int) {
	for all := a.table.expiries; a.expired < len(all) && all[a.expired].year <= year; a.expired++ {
		e := &all[a.expired]
		a.terms[e.account] = e.terms
	}
}

func newAccountTerms(pool *poolLayout, a *Account, penalty, levy float64) kernel.AccountTerms {
	guarantee := a.netGuarantee()
	return kernel.AccountTerms{
		Guarantee: guarantee, Bonus: a.Bonus, Penalty: penalty, Levy: levy,
		AtGuarantee: 1 + guarantee, GuaranteeLevy: levy * max(guarantee, 0),
		UnitLoading: a.unitCharge(),
		EuroExpense: a.EuroExpense, UnitExpense: a.UnitExpense,
		EuroCommission: a.EuroCommission, UnitCommission: a.UnitCommission,
		ContractCost: a.ContractCost,
		Place:        pool.place(a.ProfitShare, guarantee, a.EuroLoading, a.Bonus, a.GrossGuarantee),
	}
}

// openAccount sets the state at date 0, after a shock has multiplied the units by
// unitFactor and the share mass of the contracts has surrendered.
func (o *opening) openAccount(s *kernel.AccountState, a *Account, count, unitFactor, mass, euroPenalty, unitPenalty float64) {
	units := a.Units * unitFactor
	paid := mass * (a.Euro*(1-euroPenalty) + units*(1-unitPenalty))
	o.benefits += paid
	o.unitBenefits += mass * units * (1 - unitPenalty)
	o.euroPenalties += mass * a.Euro * euroPenalty
	o.unitPenalties += mass * units * unitPenalty
	o.euro += (1 - mass) * a.Euro
	o.units += (1 - mass) * units
	o.keys += a.Euro + units
	o.surrendered = o.surrendered || mass > 0

	s.Euro = kernel.Broadcast((1 - mass) * a.Euro)
	s.Shadow = s.Euro
	s.Units = kernel.Broadcast((1 - mass) * units)
	s.Count = kernel.Broadcast((1 - mass) * count)
	s.Served = kernel.Broadcast(a.LastRate)
	s.Key = kernel.Broadcast(a.Euro + units)
	s.Value = kernel.Broadcast(paid)
}

// accountExits takes a chunk of accounts, the first of which is at position first, through
// their exits. p.surrenders holds their surrender rates, before any shock on the whole rate.
func (p *projection) accountExits(terms []kernel.AccountTerms, first int, state []kernel.AccountState) {
	year, rows, rates := p.assumptions(), p.shocked.rows[first:], p.surrenders[:len(state)]
	if p.shocked.shocksLapses {
		p.kernels.ShockLapses(rows, rates, year.lapses)
	}
	if p.shocked.byCause {
		p.kernels.SumCauses(&p.conditions, &p.flows, terms, rows, state, year.deaths)
	}
	p.kernels.AccountExits(&p.conditions, &p.flows, terms, rows, state, rates, year.deaths, year.expenses, p.pool.Clauses, p.pool.Tiers)
	if p.trace != nil {
		for i := range rates {
			p.trace.points[p.fund.projected[first+i]].LapseRate = rates[i].OnEuro[p.trace.lane]
		}
	}
}

// payAccount pays an account out at the book's horizon, while the fund goes on.
func (d *departure) payAccount(s *kernel.AccountState) {
	for j := range width {
		s.Value[j] += d.deflator[j] * (s.Euro[j]*(1+d.extra[j]) + s.Units[j])
		d.euro[j] += s.Euro[j]
		d.units[j] += s.Units[j]
		d.shadow[j] += s.Shadow[j]
	}
	emptyAccount(s)
}

func emptyAccount(s *kernel.AccountState) {
	s.Euro, s.Shadow, s.Units, s.Count = lanes{}, lanes{}, lanes{}, lanes{}
}

// payAccount pays an account out and returns its value, summed over the scenarios.
func (l *liquidation) payAccount(s *kernel.AccountState) (value float64) {
	for j := range l.count {
		key := ifPositive(l.reserves[j], s.Euro[j], s.Key[j])
		value += s.Value[j] + l.deflator[j]*(s.Euro[j]+s.Units[j]) + key*l.perKey[j]
		l.shadow[j] += s.Shadow[j]
	}
	return value
}

func (p *PointYear) readAccount(s *kernel.AccountState, lane int) {
	p.Count, p.Euro, p.Guaranteed = s.Count[lane], s.Euro[lane], s.Shadow[lane]
	p.Units, p.ServedRate = s.Units[lane], s.Served[lane]
}
