package alm

import (
	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/risk"
)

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

func annuityTable() productTable {
	return productOf[Annuity]{
		name: "annuities", table: "annuities",
		rows:     func(f *Fund) *[]Annuity { return &f.Annuities },
		describe: func(a *Annuity) PolicyRow { return PolicyRow{ID: a.ID, Life: &a.Life, inPayment: a.Amount > 0} },
		checkRow: (*Annuity).check,
		merge:    func(g *Grouping, rows []Annuity) []Annuity { return merge(rows, g.annuityKey, mergeAnnuities) },
		project:  newAnnuities,
		annuity:  func(a *Annuity) (annuityCohort, bool) { return a.cohort(a.Life, 0), true },
	}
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
	terms    []kernel.AnnuityTerms
	reserves []float64
}

func newAnnuities(f *fundModel, points []Annuity) product {
	a := &annuities{points: points}
	for i := range points {
		p := &points[i]
		cohort := f.annuityCohort(p.cohort(p.Life, 0))
		reserve := p.reserve(f.annuityBases[cohort].price())
		a.terms, a.reserves = append(a.terms, newAnnuityTerms(&f.pool, p)), append(a.reserves, reserve)
		f.addGroup(risk.Group{ID: p.ID, Line: risk.WithProfit, Region: p.Region, NonRetail: p.NonRetail, GroupPension: p.GroupPension, Revisable: p.Revisable, Block: "annuities"},
			kernel.Rows{Death: none, Lapse: none, Annuity: cohort})
		if p.Amount > 0 && len(f.annuityBases[cohort].deaths) == 1 {
			f.model.noteGroup(p.ID, "has reached the last age of its mortality table, so its annuitants all die in year 1")
		}
		f.model.noteCount(p.ID, p.Count, p.Amount, p.ContractCost)
		f.addReserves(reserve, 0, p.LastRate)
	}
	return a
}

func (a *annuities) size() int { return len(a.points) }

func (a *annuities) start(p *projection, first int) inForce {
	return &annuitiesInForce{annuities: a, p: p, first: first, state: make([]kernel.AnnuityState, len(a.points))}
}

func (a *annuities) advance(r *rolling, closed []PointYear) {
	for i, p := range a.points {
		r.addAnnuity(p, closed[i])
	}
}
