package alm

// accountTerms are the constants of one [Account], as the kernels read them.
type accountTerms struct {
	floor, bonus, penalty          float64
	euroLoading, unitLoading       float64
	euroExpense, unitExpense       float64
	euroCommission, unitCommission float64
	contractCost                   float64
	clause, level                  int32 // positions in the pool
}

func newAccountTerms(pool *poolLayout, a *Account, penalty float64) accountTerms {
	floor := a.floor()
	return accountTerms{
		floor: floor, bonus: a.Bonus, penalty: penalty,
		euroLoading: a.EuroLoading, unitLoading: a.UnitLoading,
		euroExpense: a.EuroExpense, unitExpense: a.UnitExpense,
		euroCommission: a.EuroCommission, unitCommission: a.UnitCommission,
		contractCost: a.ContractCost,
		clause:       pool.clause(a.ProfitShare, floor+a.EuroLoading),
		level:        pool.level(floor - a.Bonus),
	}
}

// accountState is one [Account] in each lane.
type accountState struct {
	euro       lanes // between exits and crediting: the savings that stay
	guaranteed lanes // what euro would be had it only ever earned the floor
	units      lanes
	count      lanes
	served     lanes // net rate of the last year credited
	key        lanes // weight in pooled amounts: the opening euro savings, while the fund has any
	value      lanes // present value of the flows so far
}

// open sets the state at date 0, after a shock has multiplied the units by
// unitFactor and the share mass of the contracts has surrendered.
func (s *accountState) open(o *opening, a *Account, count, unitFactor, mass, penalty float64) {
	units := a.Units * unitFactor
	paid := mass * (a.Euro + units) * (1 - penalty)
	o.benefits += paid
	o.unitBenefits += mass * units * (1 - penalty)
	o.euroPenalties += mass * a.Euro * penalty
	o.unitPenalties += mass * units * penalty
	o.euro += (1 - mass) * a.Euro
	o.units += (1 - mass) * units
	o.keys += a.Euro + units
	o.surrendered = o.surrendered || mass > 0

	s.euro = spread((1 - mass) * a.Euro)
	s.guaranteed = s.euro
	s.units = spread((1 - mass) * units)
	s.count = spread((1 - mass) * count)
	s.served = spread(a.LastRate)
	s.key = spread(a.Euro + units)
	s.value = spread(paid)
}

// liquidate pays the account out and returns its value, summed over the scenarios.
func (s *accountState) liquidate(l *liquidation) (value float64) {
	for j := range l.count {
		key := ifPositive(l.reserves[j], s.euro[j], s.key[j])
		value += s.value[j] + l.deflator[j]*(s.euro[j]+s.units[j]) + key*l.pooled[j]
		l.guaranteed[j] += s.guaranteed[j]
	}
	return value
}

func (s *accountState) observe(lane int, p *PointYear) {
	p.Count, p.Euro, p.Guaranteed = s.count[lane], s.euro[lane], s.guaranteed[lane]
	p.Units, p.ServedRate = s.units[lane], s.served[lane]
}

// creditAccounts serves the fund's common rate, or the floor if that is higher, on
// the savings that stay, and withholds the social levy.
//
//alm:kernel
func creditAccounts(y *conditions, out *flows, terms []accountTerms, state []accountState) {
	for i := range state {
		m, s := &terms[i], &state[i]
		for j := range width {
			stay := s.euro[j]
			rate := ifPositive(stay, max(m.floor, y.commonRate[j]+m.bonus), m.floor)
			interest := float64(stay * rate)
			levy := float64(y.levy * max(interest, 0))
			euro := stay + interest - levy
			s.euro[j], s.served[j] = euro, rate
			s.value[j] += float64(y.deflator[j]*levy) + float64(s.key[j]*y.pooled[j])
			out.interest[j] += interest
			out.levies[j] += levy
			out.euro[j] += euro
		}
	}
}
