package alm

import (
	"fmt"

	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/risk"
)

// An Annuity is a group of life annuities (rentes viagères), in payment or deferred, and raised
// by profit sharing. Its computed reserve is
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

	// Deferral is the years in which nothing is paid, to the annuitant or the spouse. A death then refunds nothing.
	Deferral int

	// Reserve is the booked one, if above 0. The reserve keeps its ratio to the computed one at every date.
	Reserve float64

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
	InAdvance      bool    // each is due at the start of its period (terme à échoir), and the first is owed today
	PaymentExpense float64 // expenses, as a share of each payment

	_ struct{}
}

func annuityTable() productTable {
	return productOf[Annuity]{
		name: "annuities", table: "annuities",
		rows:     func(f *Fund) *[]Annuity { return &f.Annuities },
		describe: func(a *Annuity) PolicyRow { return PolicyRow{ID: a.ID, Life: &a.Life, inPayment: a.Amount > 0} },
		checkRow: (*Annuity).check,
		merge:    func(g *Grouping, rows []Annuity) ([]Annuity, []int) { return merge(rows, g.annuityKey, mergeAnnuities) },
		project:  newAnnuities,
		annuity:  func(a *Annuity) (annuityCohort, bool) { return a.cohort(), true },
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
	c.amount("reserve", a.Reserve)
	if a.Reserve > 0 && a.Amount == 0 {
		c.fail("reserve", "got %v for an annuity of no amount", a.Reserve)
	}
	before := len(c.faults)
	c.whole("deferral", a.Deferral, 0, maxYears)
	if c.check(ownColumns, a.Life, 0) {
		a.AnnuityTerms.check(c, a.Life, 0)
	}
	if len(c.faults) > before || !c.tablesSound || a.Deferral == 0 && a.Reserve == 0 {
		return
	}
	switch last := c.lastPayment(a.cohort()); {
	case a.Deferral > 0 && a.Deferral >= last.own:
		c.fail("deferral", "got %d years, but the annuitant's mortality table ends before any payment", a.Deferral)
	case a.Reserve > 0 && a.Deferral >= last.priced:
		c.fail("reserve", "got %v, but the pricing table leaves no payment to reserve for", a.Reserve)
	}
}

func (a *Annuity) cohort() annuityCohort {
	c := a.AnnuityTerms.cohort(a.Life, 0)
	c.deferral = a.Deferral
	return c
}

// lastPayments are the last years in which something is paid: to the annuitant on both their tables, and to anyone on the pricing table.
type lastPayments struct{ own, priced int }

func (c *lifeChecker) lastPayment(cohort annuityCohort) lastPayments {
	cohort.deferral = 0
	last, known := c.lastPayments[cohort]
	if !known {
		basis, unpaid := c.book.newAnnuityBasis(cohort), 0
		if cohort.early == 0 { // nobody lives to the end of the last year
			unpaid = 1
		}
		last = lastPayments{min(len(basis.own), len(basis.deaths)) - unpaid, max(len(basis.own), len(basis.widowed)) - unpaid}
		if c.lastPayments == nil {
			c.lastPayments = map[annuityCohort]lastPayments{}
		}
		c.lastPayments[cohort] = last
	}
	return last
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

// annuities is the product of annuities bought by date 0.
type annuities struct {
	points   []Annuity
	terms    []kernel.AnnuityTerms
	reserves []float64
	booked   []float64 // those over the computed ones
}

// The ratios of a booked reserve to the computed one that draw no warning. They are model-chosen.
const leastBooked, mostBooked = 0.8, 1.25

func newAnnuities(f *fundModel, points []Annuity) product {
	a := &annuities{points: points}
	for i := range points {
		p := &points[i]
		cohort := f.annuityCohort(p.cohort())
		reserve := p.reserve(f.annuityBases[cohort].price())
		terms, booked := newAnnuityTerms(&f.pool, p), 1.0
		if p.Reserve > 0 {
			booked, reserve = p.Reserve/reserve, p.Reserve
			terms.Loaded *= booked
		}
		if booked < leastBooked || booked > mostBooked {
			f.model.noteOnce("reserve", fmt.Sprintf("group %q, and perhaps others, has a reserve of %.3g times the computed one: "+
				"check its amount, its technical rate and its pricing table", p.ID, booked))
		}
		a.terms, a.reserves, a.booked = append(a.terms, terms), append(a.reserves, reserve), append(a.booked, booked)
		f.project(f.addGroup(risk.Group{ID: p.ID, Line: risk.WithProfit, Region: p.Region, NonRetail: p.NonRetail, GroupPension: p.GroupPension, Revisable: p.Revisable, Block: "annuities"}),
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
		r.addAnnuity(p, closed[i], a.booked[i])
	}
}
