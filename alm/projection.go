package alm

import (
	"context"
	"fmt"
)

// A projection is the memory in which one goroutine takes one fund through a block of
// scenarios. It is reused from block to block and from shock to shock.
type projection struct {
	model   *Model
	fund    *fundModel
	kernels *kernels

	plan    *plan
	economy *economy
	tally   tally
	trace   *tracer // nil unless a scenario is traced
	now     int     // the date reached; during year t, t

	ledgers  [width]ledger
	bonds    bondPortfolio
	products []cohorts
	pool     pool
	served   []lanes   // mean rate served, by year
	unread   []float64 // takes the groups' values when nobody asks for them

	*exchange
	outside     flows // what a year starts from: nothing, except in a real year
	leftOver    lanes // profit sharing that those who stay cannot take
	opening     opening
	departure   departure
	liquidation liquidation
}

// An exchange is what the kernels and the ledgers hand each other. It holds no pointer
// and only ends with scalars, so that Go allocates its lanes on cache lines.
type exchange struct {
	flows        flows
	sums         poolSums
	surrenders   [chunk]surrenders
	kept, bought lanes
	conditions   conditions
}

func newProjection(f *fundModel) *projection {
	m := f.model
	p := &projection{model: m, fund: f, kernels: m.kernels, bonds: newBondPortfolio(f), pool: f.pool.newPool(),
		exchange: new(exchange), served: make([]lanes, f.horizon+1)}
	p.conditions.exitShare = f.Rules.ExitShare
	for j := range p.ledgers {
		p.ledgers[j].lines, p.ledgers[j].ppb = make(indexLines, len(f.lines)), make(vintages, f.Rules.PPBDeadline)
	}
	first := 0
	for _, product := range f.products {
		p.products = append(p.products, product.start(p, first))
		first += product.size()
	}
	return p
}

// run projects a plan to the horizon and adds its scenarios to a tally.
func (p *projection) run(ctx context.Context, plan *plan, e *economy, t tally) error {
	p.plan, p.economy, p.tally = plan, e, t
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
	p.ageAssets()
	p.flows = p.outside
	p.pool.empty()
	for _, product := range p.products {
		if err := product.exits(); err != nil {
			return err
		}
	}
	p.settleExits()
	p.rebalance()
	for j := range p.ledgers {
		p.ledgers[j].provide()
	}
	if err := p.expect(); err != nil {
		return err
	}
	p.shareProfits()
	p.poolFlows()
	for _, product := range p.products {
		product.credit()
	}
	p.closeProducts()
	p.close()
	return nil
}

// open sets the state at date 0 and pays what is due at once.
func (p *projection) open() error {
	f, plan, o := p.fund, p.plan, &p.opening
	p.now, *o, p.flows = 0, opening{}, flows{}
	for _, product := range p.products {
		product.open(o)
	}
	p.served[0] = spread(f.lastServed)
	p.bonds.open(plan.schedules)
	bonds := p.bonds.value(p.kernels, 0, &p.economy.Dates[0])
	protection := plan.protection.gross - plan.protection.recoverables
	paidFromCash := o.benefits - o.unitBenefits - o.unitPenalties + protection
	for j := range p.ledgers {
		l := &p.ledgers[j]
		*l = ledger{rules: &f.Rules, taxRate: p.model.book.Tax, lines: l.lines, ppb: l.ppb,
			cash: plan.cash - paidFromCash, bondBook: bonds.book[j], bondMarket: bonds.market[j],
			euro: o.euro, units: o.units, keys: o.keys, capital: f.capital, rc: f.CapitalisationReserve, pre: f.PRE,
			debit: f.Debit, clauseDebit: f.ClauseDebit, taxLosses: f.TaxLosses, target: f.lastTarget,
			worth: presentValues{outflows: o.benefits, guaranteed: o.benefits, units: o.unitBenefits}}
		copy(l.lines, plan.lines)
		clear(l.ppb)
		copy(l.ppb, f.PPB)
		l.Deflator, l.Flow, l.EuroBenefits = 1, o.benefits, o.benefits
	}
	if o.surrendered {
		p.rebalance()
	}
	for j := range p.ledgers {
		l := &p.ledgers[j]
		l.early.bondGain, l.early.indexGain = l.BondGain, l.IndexGain+plan.cash-f.Cash
		l.early.technical, l.early.units, l.early.protection = o.euroPenalties, o.unitPenalties, f.protectionReserve-protection
	}
	p.flows.annuityReserves, p.flows.atRisk = spread(o.annuityReserves), spread(o.atRisk)
	p.tallyFlows()
	return p.expect()
}

// ageAssets opens the year's accounts and lets a year of returns pass.
func (p *projection) ageAssets() {
	before, date := &p.economy.Dates[p.now-1], &p.economy.Dates[p.now]
	rules, y := &p.fund.Rules, &p.conditions
	y.deflator, y.priceIndex, y.elapsed = date.Deflator, date.PriceIndex, float64(p.now-1)
	bonds := p.bonds.value(p.kernels, p.now, date)
	for j := range p.ledgers {
		l := &p.ledgers[j]
		y.expected[j], y.target[j], y.reserves[j] = l.ExpectedRate, l.target, l.euro
		l.keys = ifPositive(l.euro, l.euro, l.keys)
		l.openingMarket = l.marketValue()
		y.cover[j] = ratio(l.openingMarket, l.bookValue())
		l.Movements = Movements{Deflator: date.Deflator[j], PolicyholderShare: l.policyholderShare()}
		if p.now == 1 {
			l.BondGain, l.IndexGain = l.early.bondGain, l.early.indexGain
			l.TechnicalResult, l.UnitResult, l.ProtectionResult = l.early.technical, l.early.units, l.early.protection
		}

		cashReturn := 1 / before.Prices[1][j]
		y.cashGrowth[j] = cashReturn
		fundReturn := date.Prices[rules.BondFundMaturity-1][j] / before.Prices[rules.BondFundMaturity][j]
		received := l.cash*(cashReturn-1) + bonds.flow[j] + l.lines.age(date.Returns, j, fundReturn)
		l.RecurringIncome = received + bonds.book[j] - l.bondBook
		l.cash += received
		l.bondBook, l.bondMarket = bonds.book[j], bonds.market[j]

		mix := &rules.Units
		y.unitGrowth[j] = mix.Equity*date.Returns[equityIndex][j] + mix.Property*date.Returns[propertyIndex][j] +
			mix.BondFunds*fundReturn + mix.cash()*cashReturn
		l.Wealth = l.marketValue() + l.units*y.unitGrowth[j]
		l.Drift = l.Deflator*l.Wealth - before.Deflator[j]*(l.openingMarket+l.units)
		if p.model.facts.Martingale {
			y.unitDrift[j] = l.Deflator*y.unitGrowth[j] - before.Deflator[j]
		}
	}
}

// settleExits books the products' benefits, premiums and costs, and the fund's own expenses.
func (p *projection) settleExits() {
	in, level := &p.flows, p.plan.years[p.now-1].overhead
	covers := p.sharedCovers()
	p.kernels.sumGuarantees(in, p.pool.clauses)
	for j := range p.ledgers {
		l := &p.ledgers[j]
		l.fixedExpenses = p.fixedExpenses(j)
		euroCosts := in.euroExpenses[j] + l.fixedExpenses + in.euroCommissions[j]
		unitResult := in.unitIncome[j] - in.unitExpenses[j] - in.unitCommissions[j]

		l.Premiums, l.EuroInvested = in.euroPremiums[j]+in.unitPremiums[j], in.euroPremiums[j]-in.premiumLoadings[j]
		l.EuroBenefits, l.UnitBenefits, l.EuroPenalties = in.euroBenefits[j], in.unitBenefits[j], in.euroPenalties[j]
		l.Expenses = in.euroExpenses[j] + in.unitExpenses[j] + l.fixedExpenses
		l.Commissions = in.euroCommissions[j] + in.unitCommissions[j]
		l.InvestmentExpenses = level * l.rules.InvestmentExpense * max(l.openingMarket, 0)
		if l.rules.InvestmentExpenseBase != AllAssets {
			l.OwnExpenses = (1 - l.PolicyholderShare) * l.InvestmentExpenses
		}
		l.GuaranteedInterest, l.CreditedLoadings, l.ExitSharing = in.guaranteedInterest[j], in.creditedLoadings[j], in.exitSharing[j]
		l.CoverResult, l.CoverIncome, l.CoverInterest = covers.result, covers.income, covers.interest
		l.AnnuityResult, l.ProtectionPaid = in.annuityResult[j], in.protectionPaid[j]
		l.TechnicalResult += in.euroLoadings[j] + in.premiumLoadings[j] + l.EuroPenalties + l.AnnuityResult - euroCosts
		l.UnitResult += unitResult
		l.cash += in.euroPremiums[j] - l.EuroBenefits - euroCosts - l.InvestmentExpenses - l.ProtectionPaid + unitResult
	}
}

// fixedExpenses returns those of the year. With Z(t) the euro reserves and units at the opening of
// year t and, up to the book's horizon H, the benefits still to come on protection, they are multiplied by
//
//	min(1, Z(t)/base)    base = FixedRunOff·Z(1); past H, the larger of that and Z(H)
//
// so that the last few policies do not bear the costs of a whole company. Z(1) comes after any shock: a mass lapse
// saves no fixed expense. If FixedRunOff·Z(1) is 0, they stay whole until H, then follow the reserves alone.
func (p *projection) fixedExpenses(lane int) float64 {
	f, l, horizon := p.fund, &p.ledgers[lane], p.model.book.Horizon
	if f.FixedExpenses == 0 || p.now > f.overheadYears {
		return 0
	}
	reserves := l.euro + l.units
	size := reserves
	if toCome := p.plan.protection.toCome; p.now <= horizon && p.now < len(toCome) {
		size += toCome[p.now]
	}
	if p.now == 1 {
		l.runOffBase = f.Rules.fixedRunOff() * size
	}
	amount := p.plan.years[p.now-1].overhead * f.FixedExpenses * p.conditions.priceIndex[lane]
	if l.runOffBase > 0 || p.now > horizon {
		amount *= min(ratio(size, l.runOffBase), 1)
	}
	if p.now == horizon {
		l.runOffBase = ifPositive(l.runOffBase, max(l.runOffBase, size), reserves)
	}
	return amount
}

// sharedCovers returns what death covers bring to the year's legal account.
func (p *projection) sharedCovers() sharedYear {
	if shared := p.plan.protection.shared; p.now <= p.model.book.Horizon && p.now < len(shared) {
		return shared[p.now]
	}
	return sharedYear{}
}

func (p *projection) rebalance() {
	weights := atYear(p.fund.allocation, p.now)
	for j := range p.ledgers {
		p.kept[j], p.bought[j] = p.ledgers[j].rebalance(weights, p.flows.due[j])
	}
	p.bonds.trade(p.kernels, p.now, &p.economy.Dates[p.now], &p.kept, &p.bought)
}

// expect sets the rate that savers expect at the current date.
func (p *projection) expect() error {
	rule := p.model.book.ExpectedRate
	for j := range p.ledgers {
		l := &p.ledgers[j]
		if rule == nil {
			l.ExpectedRate = max(p.economy.rate10[p.now][j]-l.rules.ExpectedSpread, 0)
			continue
		}
		l.ExpectedRate = rule.Expected(Past{p, j})
		if !finite(l.ExpectedRate) {
			return fmt.Errorf("alm: the expected rate at date %d is %v, want a finite rate from maturities of 1 to 10 years", p.now, l.ExpectedRate)
		}
	}
	return nil
}

// poolFlows shares the fund's own flows, and the drift of its assets, between the
// groups. The profit sharing that those who stay cannot take is paid in cash.
func (p *projection) poolFlows() {
	y, covered := &p.conditions, p.sharedCovers().inForce
	for j := range p.ledgers {
		l := &p.ledgers[j]
		leftOver := p.leftOver[j]
		l.EuroBenefits += leftOver
		l.cash -= leftOver
		if l.euro <= 0 { // only death covers can have earned it
			l.worth.coverSharing += l.Deflator * ifPositive(covered, leftOver, 0)
			leftOver = ifPositive(covered, 0, leftOver)
		}
		pooled := l.Deflator * (l.InvestmentExpenses - l.OwnExpenses + l.fixedExpenses + leftOver)
		if p.model.facts.Martingale {
			pooled -= l.Drift - l.units*y.unitDrift[j]
		}
		y.pooled[j] = l.perKey(pooled)
	}
}

// perKey returns an amount per unit of key, or sets it aside if no group has a key.
func (l *ledger) perKey(amount float64) float64 {
	l.worth.unowned += ifPositive(l.keys, 0, amount)
	return ratio(amount, l.keys)
}

// closeProducts makes the moves that follow crediting: glide paths and retirements.
func (p *projection) closeProducts() {
	in := &p.flows
	for j := range p.ledgers {
		p.conditions.ppbShare[j] = ratio(sum(p.ledgers[j].ppb), in.euro[j]-in.newReserves[j])
	}
	credited := in.euro
	for _, product := range p.products {
		product.close()
	}
	for j := range p.ledgers {
		l := &p.ledgers[j]
		l.Switched, l.RetireesPPB = in.switched[j], in.retireesPPB[j]
		l.EuroBenefits += in.lumpSums[j]
		l.cash += l.Switched - in.lumpSums[j]
		if l.RetireesPPB > 0 {
			l.ppb.take(l.RetireesPPB)
		}
		if in.euro[j] <= 1e-12*credited[j] { // all have left with the PPB, and the rest is rounding
			in.euro[j] = 0
			clear(l.ppb)
		}
	}
}

// close pays the year's result out and adds its flows to the present values.
func (p *projection) close() {
	in := &p.flows
	for j := range p.ledgers {
		l := &p.ledgers[j]
		l.Levies = in.levies[j]
		l.payOut()
		certain := l.ProtectionPaid + l.UnitBenefits + l.Expenses + l.Commissions + l.InvestmentExpenses - l.OwnExpenses - l.Premiums
		l.Flow, l.GuaranteedFlow = certain+l.EuroBenefits+l.Levies, certain+in.guaranteed[j]

		w := &l.worth
		w.outflows += l.Deflator * l.Flow
		w.dated += l.Deflator * l.Flow * float64(p.now)
		w.guaranteed += l.Deflator * l.GuaranteedFlow
		w.units += l.Deflator*(l.UnitBenefits+l.Switched+in.unitExpenses[j]+in.unitCommissions[j]-in.unitPremiums[j]) - l.units*p.conditions.unitDrift[j]
		w.tax += l.Deflator * l.Tax
		w.profit += l.Deflator * l.NetResult
		w.shareholders += l.Deflator * l.OwnExpenses
		w.injections += l.Deflator * max(-l.NetResult, 0)

		l.euro, l.units = in.euro[j], in.units[j]
		p.served[p.now][j] = ratio(in.interest[j], p.sums.staying[j])
	}
	p.tallyFlows()
	if p.trace != nil {
		p.trace.record(p)
	}
}

// liquidate ends the projection and adds its present values to the tally.
func (p *projection) liquidate() {
	end := &p.liquidation
	*end = liquidation{count: p.economy.Count, deflator: p.conditions.deflator}
	var finals [width]Final
	for j := range p.ledgers {
		l := &p.ledgers[j]
		finals[j] = l.liquidate()
		l.keys = ifPositive(l.euro, l.euro, l.keys)
		end.reserves[j], end.pooled[j] = l.euro, l.perKey(l.Deflator*(sum(l.ppb)+finals[j].Bonus))
	}
	values := p.tally.groups()
	if !p.plan.byGroup {
		if p.unread == nil {
			p.unread = make([]float64, len(p.fund.cohorts))
		}
		values = p.unread
	}
	for i, product := range p.products {
		product.liquidate(end, values)
		values = values[p.fund.products[i].size():]
	}
	for j := range end.count {
		finals[j].Guaranteed += end.guaranteed[j]
		l := &p.ledgers[j]
		l.worth.addLiquidation(&finals[j], l.units, l.Deflator, p.now)
		p.tally.addLiquidation(p.now, l.Deflator*finals[j].Policyholders)
		p.tally.addScenario(&l.worth)
	}
	if p.trace != nil {
		p.trace.Final = finals[p.trace.lane]
	}
}
