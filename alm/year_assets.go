package alm

import (
	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/alm/internal/statutory"
)

// openAccounts starts the year's accounts, and tells the policies what is known at the opening.
func (p *projection) openAccounts() {
	y, date := &p.conditions, &p.economy.Dates[p.now]
	y.Deflator, y.PriceIndex = date.Deflator, date.PriceIndex
	y.Elapsed = float64(p.now - 1)
	for j := range p.ledgers {
		l := &p.ledgers[j]
		l.keys = ifPositive(l.Reserves, l.Reserves, l.keys)
		l.openingMarket, l.openingBook = p.marketValue(j), p.bookValue(j)
		y.ExpectedRate[j] = l.expectedRate
		y.TargetRate[j] = l.targetRate
		y.OpeningReserves[j] = l.Reserves
		y.MarketToBook[j] = ratio(l.openingMarket, l.openingBook)

		l.cashFlows = cashFlows{deflator: date.Deflator[j]}
		l.Year = statutory.Year{PolicyholderShare: l.ShareOfAssets(l.openingBook)}
		if p.now == 1 {
			l.BondGain, l.IndexGain = l.early.bondGain, l.early.indexGain
			l.TechnicalResult, l.UnitResult, l.ProtectionResult = l.early.technical, l.early.units, l.early.protection
		}
	}
}

// ageAssets lets a year of returns pass, on the fund's assets and on the units.
func (p *projection) ageAssets() {
	before, date := &p.economy.Dates[p.now-1], &p.economy.Dates[p.now]
	y, income := &p.conditions, &p.income
	*income = asset.Income{}
	for j := range p.ledgers {
		y.CashGrowth[j] = 1 / before.Prices[1][j]
		income.Received[j] = p.ledgers[j].cash * (y.CashGrowth[j] - 1)
	}
	for _, class := range p.assets {
		class.Age(p.now, before, date, income)
	}
	y.UnitGrowth = p.unitGrowth(before, date)
	for j := range p.ledgers {
		l := &p.ledgers[j]
		l.RecurringIncome = income.Received[j] + income.ClosingBook[j] - income.OpeningBook[j]
		l.cash += income.Received[j]
		l.hedgePayoffs = income.Payoffs[j]
		l.present.hedgeGap -= l.deflator * l.hedgePayoffs

		// Deflated wealth is a martingale, so its drift is noise that the best estimate can be cleared of.
		// Derivatives are no part of it until they pay.
		l.unitGain = l.units * (y.UnitGrowth[j] - 1)
		l.wealth = p.marketValue(j) + l.units*y.UnitGrowth[j]
		l.drift = l.deflator*(l.wealth-l.hedgePayoffs) - before.Deflator[j]*(l.openingMarket+l.units)
		if p.model.facts.Martingale {
			y.UnitDrift[j] = l.deflator*y.UnitGrowth[j] - before.Deflator[j]
		}
	}
}

// rebalance trades to the target weights, which also makes the forced sales that benefits
// call for. It leaves in cash what the closing moves will take.
func (p *projection) rebalance() error {
	if err := p.chooseWeights(); err != nil {
		return err
	}
	for j := range p.ledgers {
		invested := max(p.marketValue(j)-p.flows.DueAtClose[j], 0)
		for bucket, weight := range &p.weights[j] {
			p.goals[bucket][j] = weight * invested
		}
	}
	if p.fund.Rules.CashFirst {
		p.spareBonds()
	}
	p.trades = asset.Trades{}
	for _, class := range p.assets {
		class.Rebalance(p.now, &p.economy.Dates[p.now], &p.goals, &p.trades)
	}
	for j := range p.ledgers {
		l := &p.ledgers[j]
		l.cash += p.trades.Raised[j]
		l.BondGain += p.trades.BondGain[j]
		l.IndexGain += p.trades.IndexGain[j]
	}
	return nil
}

// spareBonds raises the goal of bonds, so that they are sold only for the cash that is lacking once index lines are traded.
func (p *projection) spareBonds() {
	var held asset.Goals
	for _, class := range p.assets {
		class.Held(&held)
	}
	for j := range p.ledgers {
		cash := p.ledgers[j].cash - p.flows.DueAtClose[j]
		for _, bucket := range [...]asset.Bucket{asset.Equity, asset.Property, asset.BondFunds} {
			cash += held[bucket][j] - p.goals[bucket][j]
		}
		p.goals[asset.Bonds][j] = max(p.goals[asset.Bonds][j], held[asset.Bonds][j]+min(cash, 0))
	}
}

// provide moves the accounting provisions, which settles the financial income.
func (p *projection) provide() {
	out := &p.provisions
	*out = asset.Provisions{}
	for _, class := range p.assets {
		class.Provide(out)
	}
	for j := range p.ledgers {
		l := &p.ledgers[j]
		l.PDDChange, l.AutoGain = out.PDDChange[j], out.AutoGain[j]
		l.UnrealisedGain = out.UnrealisedGain[j]
		l.Provide()
	}
}

// realiseGains books the gains that the levers have used, pro rata on the lines in gain.
func (p *projection) realiseGains() {
	for j := range p.ledgers {
		p.share[j] = ratio(p.ledgers[j].LeverGains(), p.provisions.Realisable[j])
	}
	if p.share != (lanes{}) {
		for _, class := range p.assets {
			class.Realise(&p.share)
		}
	}
}
