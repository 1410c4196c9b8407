package alm

import (
	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/risk"
)

// A RetirementPlan is a group of retirement contracts before retirement: a PER (plan
// d'épargne retraite) or an older product. It has no dynamic surrender and no yearly social levy.
//
// At the end of the year in which the members reach RetirementAge, the units are sold
// and the savings leave with their share of the PPB, as capital and as an annuity.
// The annuity stays in the fund, with the account's profit sharing, euro loading and expenses.
type RetirementPlan struct {
	ID    string
	Count float64 // members
	Life
	Seniority     int // whole years since subscription
	RetirementAge int // above Age

	Account
	Glide GlidePath

	// Premiums are as in a [ModelPoint], and stop at retirement at the latest.
	Premium           float64
	PremiumYears      int
	PremiumToUnits    float64
	PremiumLoading    float64
	PremiumCommission float64

	// Yearly shares of the survivors who leave with their savings. Lapse shocks apply to
	// both, and a mass lapse is a transfer.
	EarlyExits float64 // for hardship or to buy a home, without penalty
	Transfers  float64 // to another insurer

	// TransferFee is charged in the first five years. TransferCut is the most that the plan
	// takes off euro savings when the fund's assets are worth less than their book value.
	// The law caps them at 1% and 15% (Code monétaire et financier, L224-6 and R224-6).
	TransferFee, TransferCut float64

	AnnuityShare float64 // of the savings at retirement; the rest is paid as capital
	AnnuityTable string  // best-estimate table once retired; empty means the pricing table, else the plan's own
	Annuity      AnnuityTerms

	NonRetail bool
	Region    risk.Region

	GroupPension bool // the management of a group pension fund: see [risk.Group]

	_ struct{}
}

// A GlidePath (gestion pilotée) is the least share of savings in the euro fund, by
// years to retirement. Each year end moves units to the euro fund to meet it. The zero value moves none.
//
// The legal profiles are the minimum shares in low-risk assets of the order of 7 August 2019,
// known from published summaries.
type GlidePath struct {
	Beyond10, Beyond5, Beyond2 float64 // with more than 10, 5 and 2 years to go
	Last                       float64 // in the last 2 years
}

// PrudentGlide returns the legal profile "prudent".
func PrudentGlide() GlidePath { return GlidePath{0.3, 0.6, 0.8, 0.9} }

// BalancedGlide returns the legal profile "équilibré", the default of a PER.
func BalancedGlide() GlidePath { return GlidePath{0, 0.2, 0.5, 0.7} }

// DynamicGlide returns the legal profiles "dynamique" and "offensif".
func DynamicGlide() GlidePath { return GlidePath{0, 0, 0.3, 0.5} }

// feeYears is the seniority from which a transfer is free.
const feeYears = 5

// retires returns the year at whose end the members retire.
func (p *RetirementPlan) retires() int { return p.RetirementAge - p.Age }

func (p *RetirementPlan) premiums() premiums {
	return premiums{p.Premium, p.PremiumYears, p.PremiumToUnits, p.PremiumLoading, p.PremiumCommission}
}

// block names the plans that mortality moves alike.
func (p *RetirementPlan) block() string {
	switch {
	case p.AnnuityShare >= 0.5:
		return "plans paid mostly as an annuity"
	case p.AnnuityShare > 0:
		return "plans paid mostly as capital"
	}
	return ""
}

// annuitant returns the member as the annuity sees them, at today's age.
func (p *RetirementPlan) annuitant() Life {
	l := p.Life
	for _, table := range []string{p.Annuity.PricingTable, p.AnnuityTable} {
		if table != "" {
			l.Table = table
		}
	}
	return l
}

func (p *RetirementPlan) cohort() annuityCohort { return p.Annuity.cohort(p.annuitant(), p.retires()) }

// annuity returns the terms of the annuity that the plan buys.
func (p *RetirementPlan) annuity() Annuity {
	return Annuity{ID: p.ID, Life: p.annuitant(), AnnuityTerms: p.Annuity, ProfitShare: p.ProfitShare, Bonus: p.Bonus,
		EuroLoading: p.EuroLoading, EuroExpense: p.EuroExpense, ContractCost: p.ContractCost, NonRetail: p.NonRetail, GroupPension: p.GroupPension, Region: p.Region}
}

func retirementTable() productTable {
	type plan = RetirementPlan
	return productOf[plan]{
		name: "retirement", table: "retirement",
		rows: func(f *Fund) *[]plan { return &f.Retirement },
		describe: func(p *plan) PolicyRow {
			return PolicyRow{ID: p.ID, Life: &p.Life, Account: &p.Account, buysUnits: p.PremiumToUnits != 0}
		},
		checkRow: (*plan).check,
		merge:    func(g *Grouping, rows []plan) ([]plan, []int) { return merge(rows, g.planKey, mergePlans) },
		project:  newRetirement,
		annuity:  func(p *plan) (annuityCohort, bool) { return p.cohort(), p.AnnuityShare > 0 },
	}
}

func (p *RetirementPlan) check(c *lifeChecker) {
	c.amount("count", p.Count)
	c.whole("seniority", p.Seniority, 0, maxAge)
	p.Account.check(c.checker)
	for _, minimum := range []float64{p.Glide.Beyond10, p.Glide.Beyond5, p.Glide.Beyond2, p.Glide.Last} {
		c.share("glide", minimum)
	}
	c.between("early_exit", p.EarlyExits, 0, 0.5)
	c.between("transfer", p.Transfers, 0, 0.5)
	c.between("transfer_fee", p.TransferFee, 0, 0.05)
	c.charge("transfer_cut", p.TransferCut)
	c.share("annuity_share", p.AnnuityShare)
	c.region(p.Region)
	p.premiums().check(c.checker)
	if !c.check(ownColumns, p.Life, 0) {
		return
	}
	if p.RetirementAge <= p.Age || p.RetirementAge > maxAge {
		c.whole("retirement_age", p.RetirementAge, p.Age+1, maxAge)
		return
	}
	if p.PremiumYears > p.retires() && p.PremiumYears <= maxYears {
		c.fail("premium_years", "got %d, want at most the %d years to retirement", p.PremiumYears, p.retires())
	}
	table := "annuity_table"
	if p.AnnuityTable == "" {
		table = "pricing_table"
	}
	if p.AnnuityShare > 0 && c.check(lifeColumns{"age", "sex", table}, p.annuitant(), p.retires()) {
		p.Annuity.check(c, p.annuitant(), p.retires())
	}
}

// retirement is the product of retirement plans.
type retirement struct {
	points    []RetirementPlan
	accounts  accountTable
	plans     []kernel.PlanTerms
	annuities []kernel.AnnuityTerms
	prices    []float64 // of a yearly annuity of 1, loading included; 0 if none is bought

	charged, gliding bool // whether any plan needs those kernels
}

func newRetirement(f *fundModel, points []RetirementPlan) product {
	r := &retirement{points: points, annuities: make([]kernel.AnnuityTerms, len(points)), prices: make([]float64, len(points))}
	marketToBook := ratio(f.MarketValue(), f.BookValue())
	for i := range points {
		p := &points[i]
		r.accounts.add(new(newTariff(&f.pool, &p.Account, 0, 0)), p.premiums())
		r.plans = append(r.plans, kernel.PlanTerms{
			TransferShare: ratio(p.Transfers, p.EarlyExits+p.Transfers), Retires: float64(p.retires()),
			Fee: p.TransferFee, FeeYears: float64(feeYears - p.Seniority), Cut: p.TransferCut,
			Beyond10: p.Glide.Beyond10, Beyond5: p.Glide.Beyond5, Beyond2: p.Glide.Beyond2, Last: p.Glide.Last,
		})
		r.charged = r.charged || p.Transfers > 0 && p.TransferFee+p.TransferCut > 0
		r.gliding = r.gliding || p.Units+p.Premium*p.PremiumToUnits > 0 && p.Glide != GlidePath{}

		rows := kernel.Rows{Death: f.deathCohort(p.Life, 0), Annuity: none,
			Lapse: f.lapseCohorts.id(lapseCohort{table: none, own: LapseRates{Total: p.EarlyExits + p.Transfers}})}
		if p.AnnuityShare > 0 {
			rows.Annuity = f.annuityCohort(p.cohort())
			r.annuities[i], r.prices[i] = newAnnuityTerms(&f.pool, new(p.annuity())), (1+p.Annuity.Loading)*f.annuityBases[rows.Annuity].price()
		}
		euroPenalty, unitPenalty := r.penaltiesToday(i, marketToBook)
		f.project(f.addGroup(risk.Group{ID: p.ID, Line: risk.WithProfit, Region: p.Region, NonRetail: p.NonRetail, GroupPension: p.GroupPension, Block: p.block(),
			Product: "retirement", Premiums: p.premiums().nextYear() * p.Count, UnitSurrenderValue: p.Units * (1 - unitPenalty),
			SurrenderValue: p.Euro*(1-euroPenalty) + p.Units*(1-unitPenalty)}), rows)
		f.model.noteCount(p.ID, p.Count, p.Euro+p.Units, p.ContractCost+p.Premium)
		p.premiums().note(f.model, p.ID)
		f.addReserves(p.Euro, p.Units, p.LastRate)
	}
	r.accounts.close()
	return r
}

// penaltiesToday returns the shares of euro savings and of units that a transfer at
// date 0 forfeits.
func (r *retirement) penaltiesToday(i int, marketToBook float64) (euro, units float64) {
	fee := ifPositive(r.plans[i].FeeYears, r.plans[i].Fee, 0)
	return kernel.TransferPenalty(fee, r.plans[i].Cut, marketToBook), fee
}

func (r *retirement) size() int { return len(r.points) }

func (r *retirement) start(p *projection, first int) inForce {
	n := len(r.points)
	return &plansInForce{retirement: r, p: p, first: first, saving: make([]kernel.AccountState, n), retired: make([]kernel.AnnuityState, n)}
}

func (r *retirement) advance(next *rolling, closed []PointYear) {
	for i, p := range r.points {
		if p.retires() == 1 {
			a := p.annuity()
			a.Count, a.Amount, a.LastRate = closed[i].Count, closed[i].Annuity, plausibleRate(closed[i].ServedRate)
			next.addAged(a, 1)
			continue
		}
		p.Count, p.Age, p.Seniority = closed[i].Count, p.Age+1, min(p.Seniority+1, maxAge)
		p.Premium, p.PremiumYears = p.premiums().aged()
		if p.Annuity.Reversion > 0 {
			p.Annuity.Spouse.Age++
		}
		if next.carry(&p.Account, closed[i]) {
			next.Retirement = append(next.Retirement, p)
		}
	}
}
