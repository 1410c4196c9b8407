package alm

import "github.com/solvency/solvency/risk"

// An Annuity is a group of life annuities in payment (rentes viagères), paid in
// arrears and raised by profit sharing. Its reserve is not an input: it is
//
//	Amount · (1 + Loading) · (a(x) + Reversion·(a(y) - a(xy)))
//
// on the pricing table and the technical rate.
type Annuity struct {
	ID     string
	Count  float64 // annuitants
	Life           // its table is the best-estimate one
	Amount float64 // yearly, for the group
	AnnuityTerms

	ProfitShare  float64 // contractual share of the financial yield
	Bonus        float64 // offset from the fund's common rate
	LastRate     float64 // net rate served last year, technical rate included
	EuroLoading  float64 // yearly charge, as a share of the reserve
	EuroExpense  float64 // yearly expenses, likewise
	ContractCost float64 // expenses per contract, at today's prices

	Revisable bool // the law or the annuitant's health can raise it
	NonRetail bool
	Region    risk.Region

	GroupPension bool // the management of a group pension fund: see [risk.Group]

	_ struct{}
}

// AnnuityTerms say how an annuity is priced and paid.
type AnnuityTerms struct {
	TechnicalRate float64 // taux technique: the interest already in the price
	Loading       float64 // charge, as a share of each payment (frais d'arrérages)
	PricingTable  string  // empty means the best-estimate table; shocks never change it

	// Reversion is the share that goes on to the Spouse after the annuitant's death.
	// The two lives are independent, and the spouse's table defaults to the annuitant's.
	Reversion float64
	Spouse    Life

	Payments       int     // a year; 0 means 1
	PaymentExpense float64 // expenses, as a share of each payment

	_ struct{}
}

func (a *Annuity) check(c *lifeChecker) {
	c.amount("count", a.Count)
	c.amount("amount", a.Amount)
	c.share("pb_rate", a.ProfitShare)
	c.rate("bonus", a.Bonus)
	c.rate("last_rate", a.LastRate)
	c.charge("load_euro", a.EuroLoading)
	c.charge("exp_euro", a.EuroExpense)
	c.amount("unit_cost", a.ContractCost)
	c.region(a.Region)
	if c.check(ownColumns, a.Life, 0) {
		a.AnnuityTerms.check(c, a.Life, 0)
	}
}

// check takes the annuitant and the years until payments start.
func (t *AnnuityTerms) check(c *lifeChecker, l Life, after int) {
	c.between("technical_rate", t.TechnicalRate, -0.05, 0.1)
	c.charge("load_annuity", t.Loading)
	c.share("reversion", t.Reversion)
	c.whole("payments", t.Payments, 0, 12)
	c.charge("exp_annuity", t.PaymentExpense)
	cohort := t.cohort(l, after)
	if !c.check(lifeColumns{"age", "sex", "pricing_table"}, cohort.priced(cohort.life), after) || t.Reversion == 0 {
		return
	}
	if t.Spouse.Age == 0 {
		c.fail("spouse_age", "a reversion needs the spouse's age")
	} else if c.check(lifeColumns{"spouse_age", "spouse_sex", "spouse_table"}, cohort.spouse, after) {
		c.check(lifeColumns{"spouse_age", "spouse_sex", "pricing_table"}, cohort.priced(cohort.spouse), after)
	}
}

// annuities is the product of annuities in payment at date 0.
type annuities struct {
	points   []Annuity
	terms    []annuityTerms
	reserves []float64
}

func newAnnuities(f *fundModel, points []Annuity) *annuities {
	a := &annuities{points: points}
	for i := range points {
		p := &points[i]
		cohort := f.annuityCohort(p.cohort(p.Life, 0))
		reserve := p.reserve(f.annuityBases[cohort].price())
		a.terms, a.reserves = append(a.terms, newAnnuityTerms(&f.pool, p)), append(a.reserves, reserve)
		f.addGroup(risk.Group{ID: p.ID, Line: risk.WithProfit, Region: p.Region, NonRetail: p.NonRetail, GroupPension: p.GroupPension, Revisable: p.Revisable, Block: "annuities"},
			assumptionRows{death: none, lapse: none, annuity: cohort})
		if p.Amount > 0 && len(f.annuityBases[cohort].deaths) == 1 {
			f.model.noteGroup(p.ID, "has reached the last age of its mortality table, so its annuitants all die in year 1")
		}
		f.model.noteCount(p.ID, p.Count, p.Amount, p.ContractCost)
		f.addReserves(reserve, 0, p.LastRate)
	}
	return a
}

func (a *annuities) size() int { return len(a.points) }

func (a *annuities) start(p *projection, first int) cohorts {
	return &annuityCohorts{annuities: a, p: p, first: first, state: make([]annuityState, len(a.points))}
}

func (a *annuities) advance(r *rolling, closed []PointYear) {
	for i, p := range a.points {
		r.addAnnuity(p, closed[i])
	}
}

// annuityCohorts are the annuities in payment in each lane.
type annuityCohorts struct {
	*annuities
	p     *projection
	first int
	state []annuityState
}

func (a *annuityCohorts) open(o *opening) {
	for i := range a.points {
		amount, reserve := spread(a.points[i].Amount*(1+a.p.plan.change(a.first+i).Revision)), a.reserves[i]
		a.state[i] = annuityState{amount: amount, guaranteed: amount, reserve: spread(reserve), key: spread(reserve), count: spread(ifPositive(amount[0], a.points[i].Count, 0))}
		o.euro += reserve
		o.keys += reserve
		o.annuityReserves += reserve
	}
}

func (a *annuityCohorts) exits() error {
	a.p.payAnnuities(a.terms, a.first, a.state)
	return nil
}

// payAnnuities runs the kernel of that name on the groups from first on.
func (p *projection) payAnnuities(terms []annuityTerms, first int, state []annuityState) {
	year := &p.plan.years[p.now-1]
	p.kernels.payAnnuities(&p.conditions, &p.flows, terms, p.plan.rows[first:], state, year.annuities, year.expenses, p.pool.clauses, p.pool.floors)
}

func (a *annuityCohorts) credit() {
	a.p.kernels.creditAnnuities(&a.p.conditions, &a.p.flows, a.terms, a.state)
}

func (a *annuityCohorts) close() {}

func (a *annuityCohorts) depart(d *departure) {
	for i := range a.state {
		d.keep(&a.state[i].reserve, &lanes{})
	}
}

func (a *annuityCohorts) liquidate(l *liquidation, values []float64) {
	for i := range a.state {
		values[i] += a.state[i].liquidate(l)
	}
}

func (a *annuityCohorts) observe(lane int, points []PointYear) {
	for i := range a.state {
		a.state[i].observe(lane, a.p.annuityRow(a.first+i), &points[i])
	}
}

func (p *projection) annuityRow(group int) *annuityRow {
	return &p.plan.years[p.now-1].annuities[p.plan.rows[group].annuity]
}
