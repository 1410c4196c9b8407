package alm

// noRate is above any common rate, and starts the search for it.
const noRate = 1e12

// shareProfits decides the year's profit sharing (participation aux bénéfices) and the
// common rate. The insurer aims at a target rate, and reaches for it with four levers
// in turn: gains to pay the guarantees, the PPB, more gains, and its own margin.
func (p *projection) shareProfits() {
	s := &p.sums
	*s = poolSums{}
	for j := range p.ledgers {
		l := &p.ledgers[j]
		l.TargetRate = l.rules.TargetMemory*l.target + (1-l.rules.TargetMemory)*l.ExpectedRate
		l.target, s.target[j] = l.TargetRate, l.TargetRate
	}
	p.kernels.sumNeed(s, p.pool.floors)
	for j := range p.ledgers {
		l := &p.ledgers[j]
		l.Need = l.owed() + s.need[j]
		l.coverGuarantees()
	}
	p.setBudgets()
	for j := range p.ledgers {
		p.ledgers[j].reachTarget()
	}
	p.setBudgets()
	for j := range p.ledgers {
		l := &p.ledgers[j]
		l.credit(s.staying[j])
		// Those who stay get at most their savings again (model-chosen), lest the last few inherit a whole PPB.
		forStayers := l.Credited - l.owed()
		s.amount[j], s.commonRate[j] = min(forStayers, s.staying[j]), noRate
		p.leftOver[j] = forStayers - s.amount[j]
	}
	p.kernels.solveCommonRate(s, p.pool.floors, p.pool.order)
	p.conditions.commonRate = s.commonRate
}

// setBudgets sets what policyholders must be granted above their guarantees, given
// the gains realised so far: the legal minimum (A132-11 to 14) or the contracts', whichever is more.
func (p *projection) setBudgets() {
	s, covers := &p.sums, p.sharedCovers()
	for j := range p.ledgers {
		l := &p.ledgers[j]
		s.yield[j], s.contractual[j] = ratio(l.policyholderIncome()-l.clauseDebit, l.euro+sum(l.ppb)), 0
	}
	p.kernels.sumClauses(s, p.pool.clauses)
	for j := range p.ledgers {
		l := &p.ledgers[j]
		technical := l.sharedTechnicalResult()
		kept := max((1-l.rules.TechnicalShare)*max(technical, 0), covers.retained)
		l.Account = l.rules.FinancialShare*(l.policyholderIncome()+l.CoverIncome) + technical - kept - l.debit
		l.Contractual = s.contractual[j]
		l.Budget = ifPositive(l.euro+covers.inForce, max(l.Account-l.GuaranteedInterest-l.CoverInterest, l.Contractual, 0), 0)
	}
}

func (l *ledger) leverGains() float64 { return l.GainsForGuarantees + l.GainsForTarget }

// usableGains returns the most that the levers may realise this year.
func (l *ledger) usableGains() float64 { return l.rules.GainLimit * max(l.unrealised, 0) }

func (l *ledger) policyholderIncome() float64 {
	return l.PolicyholderShare * (l.FinancialIncome + l.leverGains())
}

func (l *ledger) sharedTechnicalResult() float64 {
	return l.TechnicalResult + l.CoverResult - l.PolicyholderShare*l.PREChange
}

// margin returns what the policyholders' assets leave once the guarantees are paid.
func (l *ledger) margin() float64 {
	return l.policyholderIncome() + l.CoverIncome + l.sharedTechnicalResult() - l.GuaranteedInterest - l.CoverInterest
}

// owed returns the profit sharing that is credited whatever the year brings.
func (l *ledger) owed() float64 { return l.ExitSharing + l.CreditedLoadings }

// shortfall returns what the target rate still lacks.
func (l *ledger) shortfall() float64 { return max(l.Need-l.Budget-l.Forced-l.PPBDraw, 0) }

// coverGuarantees realises gains if income does not pay the guaranteed interest.
// The PPB never pays it.
func (l *ledger) coverGuarantees() {
	l.GainsForGuarantees = min(l.usableGains(), ratio(max(-l.margin(), 0), l.PolicyholderShare))
}

// reachTarget draws on the PPB, then realises more gains.
func (l *ledger) reachTarget() {
	l.Forced = l.ppb[len(l.ppb)-1]
	l.PPBDraw = min(l.shortfall(), l.rules.PPBLimit*(sum(l.ppb)-l.Forced))
	l.GainsForTarget = min(l.usableGains()-l.GainsForGuarantees, ratio(l.shortfall(), l.rules.FinancialShare*l.PolicyholderShare))
}

// credit gives up margin if need be, sets the amount credited and rolls the PPB.
func (l *ledger) credit(staying float64) {
	l.debit = max(-l.Account, 0)
	if l.rules.ClauseCarry {
		l.clauseDebit = max(l.clauseDebit-l.policyholderIncome(), 0)
	}
	l.lines.realise(l.leverGains())
	l.MarginGiven = min(l.shortfall(), l.rules.MarginLimit*max(l.margin()-l.Budget, 0))

	granted := l.Budget + l.MarginGiven
	available := sum(l.ppb) + granted
	l.Credited = max(l.owed(), l.Forced, min(l.Need, granted+l.Forced+l.PPBDraw), available-l.rules.PPBCap*staying)
	l.TopUp = max(l.Credited-available, 0)
	l.ppb.roll(granted+l.TopUp, l.Credited)
}
