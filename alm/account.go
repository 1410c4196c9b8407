package alm

// An Account is the savings of a group of contracts and the terms on which they grow.
type Account struct {
	Euro  float64 // reserve of the euro fund (PM, provision mathématique)
	Units float64 // unit-linked savings (UC, unités de compte)

	Guarantee      float64 // minimum rate on euro savings (TMG, taux minimum garanti)
	GrossGuarantee bool    // the guarantee is before EuroLoading, so savings can shrink
	ProfitShare    float64 // contractual share of the financial yield
	Bonus          float64 // offset from the fund's common rate
	LastRate       float64 // net rate served last year

	// Shares of savings: the insurer's charges (chargements sur encours), its real
	// expenses (frais), and what it pays to distributors.
	EuroLoading, UnitLoading       float64
	EuroExpense, UnitExpense       float64
	EuroCommission, UnitCommission float64

	ContractCost float64 // expenses per contract, at today's prices

	_ struct{}
}

// floor returns the guaranteed rate net of loadings.
func (a *Account) floor() float64 {
	if a.GrossGuarantee {
		return a.Guarantee - a.EuroLoading
	}
	return a.Guarantee
}

func (a *Account) check(c *checker) {
	c.amount("pm", a.Euro)
	c.amount("uc", a.Units)
	c.rate("tmg", a.Guarantee)
	c.share("pb_rate", a.ProfitShare)
	c.rate("bonus", a.Bonus)
	c.rate("last_rate", a.LastRate)
	c.charge("load_euro", a.EuroLoading)
	c.charge("load_uc", a.UnitLoading)
	c.charge("exp_euro", a.EuroExpense)
	c.charge("exp_uc", a.UnitExpense)
	c.charge("comm_euro", a.EuroCommission)
	c.charge("comm_uc", a.UnitCommission)
	c.amount("unit_cost", a.ContractCost)
}

// accountTerms are the constants of one [Account], as the kernels read them.
type accountTerms struct {
	floor, bonus, penalty, levy    float64
	atFloor, floorLevy             float64 // 1 + floor, and the levy on it
	unitLoading                    float64
	euroExpense, unitExpense       float64
	euroCommission, unitCommission float64
	contractCost                   float64
	clause, level                  int32 // positions in the pool
}

func newAccountTerms(pool *poolLayout, a *Account, penalty, levy float64) accountTerms {
	floor := a.floor()
	return accountTerms{
		floor: floor, bonus: a.Bonus, penalty: penalty, levy: levy,
		atFloor: 1 + floor, floorLevy: levy * max(floor, 0),
		unitLoading: a.UnitLoading,
		euroExpense: a.EuroExpense, unitExpense: a.UnitExpense,
		euroCommission: a.EuroCommission, unitCommission: a.UnitCommission,
		contractCost: a.ContractCost,
		clause:       pool.clause(a.ProfitShare, floor, a.EuroLoading, a.GrossGuarantee),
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
func (s *accountState) open(o *opening, a *Account, count, unitFactor, mass, euroPenalty, unitPenalty float64) {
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

	s.euro = spread((1 - mass) * a.Euro)
	s.guaranteed = s.euro
	s.units = spread((1 - mass) * units)
	s.count = spread((1 - mass) * count)
	s.served = spread(a.LastRate)
	s.key = spread(a.Euro + units)
	s.value = spread(paid)
}

// depart pays the account out at the book's horizon, while the fund goes on.
func (s *accountState) depart(d *departure) {
	for j := range width {
		s.value[j] += d.deflator[j] * (s.euro[j]*(1+d.extra[j]) + s.units[j])
		d.euro[j] += s.euro[j]
		d.units[j] += s.units[j]
		d.guaranteed[j] += s.guaranteed[j]
	}
	s.euro, s.guaranteed, s.units, s.count = lanes{}, lanes{}, lanes{}, lanes{}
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
