package alm

import (
	"context"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/alm/internal/statutory"
)

// A projection is the memory in which one goroutine takes one fund through a block of
// scenarios. It is reused from block to block and from shock to shock.
type projection struct {
	model   *Model
	fund    *fundModel
	kernels *kernel.Set
	rules   statutory.Rules

	shocked  *shockedFund
	economy  *economy
	tally    tally
	trace    *tracer  // nil unless a scenario is traced
	record   Recorder // may be nil
	recorded Year
	now      int // the date reached; during year t, t

	ledgers  [width]ledger
	assets   []asset.Portfolio // in the order of assetTables
	worths   []*asset.Worth    // theirs
	products []inForce
	merged   *classesInForce // nil if no policy is merged
	policies []policies      // those two
	pool     kernel.Pool
	served   []lanes   // mean rate served, by year
	unread   []float64 // takes the groups' values when nobody asks for them
	manager

	*exchange
	outside     kernel.Flows // what a year starts from: nothing, except in a real year
	paidInCash  lanes        // profit sharing that those who stay cannot take
	opening     opening
	departure   departure
	liquidation liquidation
}

// An exchange is what the kernels, the assets and the ledgers hand each other. It holds no
// pointer and only ends with scalars, so that Go allocates its lanes on cache lines.
type exchange struct {
	flows      kernel.Flows
	sums       kernel.PoolSums
	surrenders [kernel.Chunk]kernel.Surrenders
	income     asset.Income
	goals      asset.Goals
	trades     asset.Trades
	provisions asset.Provisions
	share      lanes
	conditions kernel.Conditions
}

func (m *Model) newProjection(f *fundModel) *projection {
	r := &f.Rules
	p := &projection{
		model: m, fund: f, kernels: m.kernels, exchange: new(exchange),
		rules: statutory.Rules{TaxRate: f.model.book.Tax, FinancialShare: r.FinancialShare, TechnicalShare: r.TechnicalShare,
			PPBCap: r.PPBCap, PPBRelease: r.PPBRelease, ClauseCarry: r.ClauseCarry},
		assets: make([]asset.Portfolio, len(f.classes)), worths: make([]*asset.Worth, len(f.classes)),
		pool:    kernel.NewPool(f.pool.clauses.keys, f.pool.tiers.keys, r.ClauseAtOnce),
		served:  make([]lanes, f.horizon+1),
		manager: newManager(f.Fund),
	}
	p.conditions.ExitShare = r.ExitShare
	for j := range p.ledgers {
		p.ledgers[j].PPB = make(statutory.Vintages, r.PPBDeadline)
	}
	first := 0
	for _, product := range f.products {
		p.products = append(p.products, product.start(p, first))
		p.policies = append(p.policies, p.products[len(p.products)-1])
		first += product.size()
	}
	if len(f.merged.members) > 0 {
		p.merged = &classesInForce{p: p, leaders: new([kernel.Chunk]kernel.AccountState)}
		p.policies = append(p.policies, p.merged)
	}
	return p
}

// run projects a shocked fund to its end and adds its scenarios to a tally.
func (p *projection) run(ctx context.Context, shocked *shockedFund, e *economy, t tally) error {
	p.shocked, p.economy, p.tally = shocked, e, t
	if err := p.open(); err != nil {
		return err
	}
	for p.now < p.fund.horizon {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := p.year(); err != nil {
			return err
		}
	}
	p.liquidate()
	return nil
}

// year runs the next year. Nothing in it is circular: benefits fix the sales, sales
// fix the income, and income fixes the profit sharing.
func (p *projection) year() error {
	if p.now == p.model.book.Horizon {
		p.depart()
	}
	p.tallyInForce()
	p.now++
	p.openAccounts()
	p.ageAssets()
	if err := p.exits(); err != nil {
		return err
	}
	if err := p.expect(); err != nil {
		return err
	}
	if err := p.rebalance(); err != nil {
		return err
	}
	p.provide()
	if err := p.shareProfits(); err != nil {
		return err
	}
	p.allocateFundFlows()
	for _, product := range p.policies {
		product.credit()
	}
	p.closeProducts()
	p.closeAccounts()
	return nil
}

// assumptions returns the tables of the current year.
func (p *projection) assumptions() *yearAssumptions { return &p.shocked.years[p.now-1] }

// open sets the state at date 0 and pays what is due at once.
func (p *projection) open() error {
	f, shocked, o := p.fund, p.shocked, &p.opening
	p.now, *o, p.flows = 0, opening{}, kernel.Flows{}
	for _, product := range p.policies {
		product.open(o)
	}
	for i, class := range shocked.classes {
		p.assets[i] = class.Open(p.assets[i], p.kernels, &p.economy.Dates[0])
		p.worths[i] = p.assets[i].Worth()
	}
	p.served[0] = kernel.Broadcast(f.lastServed)
	protection := shocked.protection.gross - shocked.protection.recoverables
	paidFromCash := o.benefits - o.unitBenefits - o.unitPenalties + protection
	for j := range p.ledgers {
		l := &p.ledgers[j]
		balances := statutory.Balances{Reserves: o.euro, PPB: l.PPB, CapitalisationReserve: f.CapitalisationReserve, PRE: f.PRE,
			OtherProvisions: f.OtherProvisions, Capital: f.capital, Debit: f.Debit, ClauseDebit: f.ClauseDebit, TaxLosses: f.TaxLosses}
		*l = ledger{
			Accounts:  statutory.Accounts{Rules: &p.rules, Balances: balances},
			cashFlows: cashFlows{deflator: 1, outflow: o.benefits, euroBenefits: o.benefits},
			cash:      shocked.cash - paidFromCash, units: o.units, keys: o.keys, targetRate: f.lastTarget,
			present: presentValues{outflows: o.benefits, guaranteed: o.benefits, units: o.unitBenefits, hedgeGap: shocked.hedges},
		}
		clear(l.PPB)
		copy(l.PPB, f.PPB)
	}
	p.forgetYears()
	if err := p.expect(); err != nil {
		return err
	}
	if o.surrendered {
		if err := p.rebalance(); err != nil {
			return err
		}
	}
	for j := range p.ledgers {
		l := &p.ledgers[j]
		l.early = earlyResults{bondGain: l.BondGain, indexGain: l.IndexGain + shocked.cash - f.Cash,
			technical: o.euroPenalties, units: o.unitPenalties, protection: f.protectionReserve - protection}
	}
	p.flows.ClosingAnnuities = kernel.Broadcast(o.annuityReserves)
	p.flows.ClosingAtRisk = kernel.Broadcast(o.atRisk)
	p.tallyFlows()
	if p.record != nil {
		p.recordYear()
	}
	return nil
}
