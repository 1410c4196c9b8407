package alm

import "github.com/solvency/solvency/alm/internal/statutory"

// exits takes the policies through their deaths, surrenders and maturities, and books their
// benefits, premiums and costs with the fund's own expenses.
func (p *projection) exits() error {
	p.flows = p.outside
	p.pool.Empty()
	for _, product := range p.policies {
		if err := product.exits(); err != nil {
			return err
		}
	}
	if p.fund.hasSwitches {
		p.bookSwitches()
	}
	p.kernels.SumGuarantees(&p.flows, p.pool.Clauses)
	covers := p.sharedCovers()
	for j := range p.ledgers {
		p.ledgers[j].Covers = covers
		p.bookExits(j)
	}
	return nil
}

func (p *projection) bookExits(j int) {
	in, l, rules := &p.flows, &p.ledgers[j], &p.fund.Rules
	l.fixedExpenses = p.fixedExpenses(j)
	euroCosts := in.EuroExpenses[j] + l.fixedExpenses + in.EuroCommissions[j]
	unitResult := in.UnitIncome[j] - in.UnitExpenses[j] - in.UnitCommissions[j] - in.UnitFees[j]

	l.premiums = in.EuroPremiums[j] + in.UnitPremiums[j]
	l.euroInvested = in.EuroPremiums[j] - in.PremiumLoadings[j]
	l.euroBenefits, l.unitBenefits = in.EuroBenefits[j], in.UnitBenefits[j]
	l.euroPenalties, l.unitFees = in.EuroPenalties[j], in.UnitFees[j]
	l.expenses = in.EuroExpenses[j] + in.UnitExpenses[j] + l.fixedExpenses
	l.commissions = in.EuroCommissions[j] + in.UnitCommissions[j]
	l.annuityResult = in.AnnuityResult[j]
	l.protectionPaid = in.ProtectionPaid[j]

	l.InvestmentExpenses = p.assumptions().overhead * rules.InvestmentExpense * max(l.openingMarket, 0)
	if rules.InvestmentExpenseBase != AllAssets {
		l.ownExpenses = (1 - l.PolicyholderShare) * l.InvestmentExpenses
	}
	l.GuaranteedInterest = in.GuaranteedInterest[j]
	l.CreditedLoadings = in.CreditedLoadings[j]
	l.ExitSharing = in.ExitSharing[j]
	l.TechnicalResult += in.EuroLoadings[j] + in.PremiumLoadings[j] + l.euroPenalties + l.annuityResult - euroCosts
	l.UnitResult += unitResult
	l.cash += in.EuroPremiums[j] - l.euroBenefits - euroCosts - l.InvestmentExpenses - l.protectionPaid + unitResult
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
	reserves := l.Reserves + l.units
	size := reserves
	if toCome := p.shocked.protection.toCome; p.now <= horizon && p.now < len(toCome) {
		size += toCome[p.now]
	}
	if p.now == 1 {
		l.runOffBase = f.Rules.fixedRunOff() * size
	}
	amount := p.assumptions().overhead * f.FixedExpenses * p.conditions.PriceIndex[lane]
	if l.runOffBase > 0 || p.now > horizon {
		amount *= min(ratio(size, l.runOffBase), 1)
	}
	if p.now == horizon {
		l.runOffBase = ifPositive(l.runOffBase, max(l.runOffBase, size), reserves)
	}
	return amount
}

// sharedCovers returns what death covers bring to the year's legal account.
func (p *projection) sharedCovers() statutory.Covers {
	if shared := p.shocked.protection.shared; p.now <= p.model.book.Horizon && p.now < len(shared) {
		return shared[p.now]
	}
	return statutory.Covers{}
}
