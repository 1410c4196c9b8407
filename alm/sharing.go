package alm

// highestRate bounds the common rate. Reserves so small that it would be passed count as gone.
const highestRate = 1e12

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
		l.Need = l.ExitSharing + s.need[j]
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
		s.amount[j], s.commonRate[j], p.leftOver[j] = l.Credited-l.ExitSharing, 2*highestRate, 0
		if s.amount[j] > highestRate*s.staying[j] {
			s.amount[j], p.leftOver[j] = 0, s.amount[j]
		}
	}
	p.kernels.solveCommonRate(s, p.pool.floors, p.pool.order)
	p.conditions.commonRate = s.commonRate
}

// setBudgets sets what policyholders must be granted above their guarantees, given
// the gains realised so far: the legal minimum (A132-11 to 14) or the contracts', whichever is more.
func (p *projection) setBudgets() {
	s := &p.sums
	for j := range p.ledgers {
		l := &p.ledgers[j]
		s.yield[j], s.contractual[j] = ratio(l.policyholderIncome(), l.euro+sum(l.ppb)), 0
	}
	p.kernels.sumClauses(s, p.pool.clauses)
	for j := range p.ledgers {
		l := &p.ledgers[j]
		technical := l.sharedTechnicalResult()
		l.Account = l.rules.FinancialShare*l.policyholderIncome() + technical - (1-l.rules.TechnicalShare)*max(technical, 0) - l.debit
		l.Contractual = s.contractual[j]
		l.Budget = ifPositive(l.euro, max(l.Account-l.GuaranteedInterest, l.Contractual, 0), 0)
	}
}

func (l *ledger) leverGains() float64 { return l.GainsForGuarantees + l.GainsForTarget }

// usableGains returns the most that the levers may realise this year.
func (l *ledger) usableGains() float64 { return l.rules.GainLimit * max(l.unrealised, 0) }

func (l *ledger) policyholderIncome() float64 {
	return l.PolicyholderShare * (l.FinancialIncome + l.leverGains())
}

func (l *ledger) sharedTechnicalResult() float64 {
	return l.TechnicalResult - l.PolicyholderShare*l.PREChange
}

// margin returns what the policyholders' assets leave once the guarantees are paid.
func (l *ledger) margin() float64 {
	return l.policyholderIncome() + l.sharedTechnicalResult() - l.GuaranteedInterest
}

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
	l.lines.realise(l.leverGains())
	l.MarginGiven = min(l.shortfall(), l.rules.MarginLimit*max(l.margin()-l.Budget, 0))

	granted := l.Budget + l.MarginGiven
	available := sum(l.ppb) + granted
	l.Credited = max(l.ExitSharing, l.Forced, min(l.Need, granted+l.Forced+l.PPBDraw), available-l.rules.PPBCap*staying)
	l.TopUp = max(l.Credited-available, 0)
	l.ppb.roll(granted+l.TopUp, l.Credited)
}
