package alm

import (
	"math"
	"slices"

	"github.com/solvency/solvency/risk"
)

// Protection business (prévoyance) follows Corda's thesis on Solvency II and ICS. Its
// flows do not depend on the scenario and fall at mid-year, so it is valued once for
// each shock, on the curve. It takes no part in profit sharing. Its best estimate, net
// of reinsurance, leaves the fund at date 0, and the statutory reserve is released in year 1.

// A Cover is what every protection product has. Amounts are totals for the group.
type Cover struct {
	ID string

	// Both are paid in year 1 and never shocked.
	Outstanding float64 // claims incurred and not yet paid (PSAP, provision pour sinistres à payer)
	OtherCosts  float64 // other technical costs

	// Ceded is the share of premiums and benefits that a quota-share treaty passes to
	// the Reinsurer. Expenses are not ceded.
	Ceded     float64
	Reinsurer risk.Security

	NonRetail bool
	Region    risk.Region

	GroupPension bool // the management of a group pension fund: see [risk.Group]

	_ struct{}
}

func (c *Cover) cover() *Cover { return c }

func (c *Cover) check(k *checker) {
	k.amount("outstanding", c.Outstanding)
	k.amount("other_costs", c.OtherCosts)
	k.share("ceded", c.Ceded)
	k.region(c.Region)
	k.security(risk.Reinsurance, c.Reinsurer)
}

// protection is one group of a protection product, in a valid book.
type protection interface {
	cover() *Cover

	// describe returns the line, premiums and surrender value, and the sum insured as CapitalAtRisk.
	describe(b *Book) risk.Group

	// years returns the length of the projection.
	years(b *Book) int

	// project returns the flows of dates 0, 1, ..., years, with expenses at their base
	// level and without the Cover's own amounts.
	project(b *Book, c *policyChange) []coverYear

	// reserve returns the statutory reserve, gross and without the Cover's own amounts.
	reserve(b *Book) float64

	// advance adds the group, a year older, to the next fund.
	advance(b *Book, next *Fund)
}

// A coverYear is one year of a protection group, gross of reinsurance.
type coverYear struct {
	benefits, premiums, expenses float64
	surrenderValue, atRisk       float64 // at the close
}

// covers lists a fund's protection groups, in the order of its groups.
func (f *Fund) covers() (covers []protection) {
	for i := range f.TermDeath {
		covers = append(covers, &f.TermDeath[i])
	}
	for i := range f.Funeral {
		covers = append(covers, &f.Funeral[i])
	}
	for i := range f.Disability {
		covers = append(covers, &f.Disability[i])
	}
	return covers
}

// protectionReserve returns the statutory reserve of a fund's protection, net of reinsurance.
func (b *Book) protectionReserve(f *Fund) (reserve float64) {
	for _, p := range f.covers() {
		c := p.cover()
		reserve += (1-c.Ceded)*(p.reserve(b)+c.Outstanding) + c.OtherCosts
	}
	return reserve
}

// addCovers registers the protection groups and their reinsurers.
func (f *fundModel) addCovers() {
	f.covers = f.Fund.covers()
	for _, p := range f.covers {
		c, g := p.cover(), p.describe(&f.model.book)
		g.ID, g.Fund, g.Region, g.NonRetail = c.ID, f.position, c.Region, c.NonRetail
		g.GroupPension = c.GroupPension
		f.groups, f.sizes = append(f.groups, g), append(f.sizes, p.reserve(&f.model.book)+c.Outstanding+g.Premiums)
		treaty := none
		if c.Ceded > 0 {
			name := c.Reinsurer
			name.RiskMitigation, name.Collateral = 0, 0
			treaty = slices.IndexFunc(f.reinsurers, func(s risk.Security) bool { s.RiskMitigation, s.Collateral = 0, 0; return s == name })
			if treaty < 0 {
				treaty, f.reinsurers = len(f.reinsurers), append(f.reinsurers, name)
			}
			f.reinsurers[treaty].RiskMitigation += c.Reinsurer.RiskMitigation
			f.reinsurers[treaty].Collateral += c.Reinsurer.Collateral
		}
		f.treaties = append(f.treaties, treaty)
	}
	for i := range f.TermDeath {
		f.model.noteTables(f.TermDeath[i].Life)
	}
	for i := range f.Funeral {
		f.model.noteTables(f.Funeral[i].Life)
	}
}

// protectionValue is a fund's protection business under one shock.
type protectionValue struct {
	gross, recoverables float64
	dated               float64 // gross flows times their dates
	firstYear           float64 // undiscounted flow of year 1, net of reinsurance
	groups              []coverValue
	runOff              [][figuresByDate]float64 // present values, net of reinsurance
}

type coverValue struct {
	gross, recoverables float64
	ceded, cededDates   float64 // the reinsurer's undiscounted benefits, and their sum times their dates
}

// valueProtection values the covers on the plan's curve. Year t is discounted by
// P(0,t)^((t-0.5)/t). recovered holds, by reinsurer, what the shock leaves of its share.
func (p *plan) valueProtection(recovered []float64) (v protectionValue) {
	f := p.fund
	if len(f.covers) == 0 {
		return v
	}
	discounts := make([]float64, len(p.prices))
	for t := range discounts {
		discounts[t] = math.Pow(p.prices[t], ratio(float64(t)-0.5, float64(t)))
	}
	levels := make([][]float64, len(p.changes))
	for i, cover := range f.covers {
		change, c := p.changeOf[len(f.cohorts)+i], cover.cover()
		if levels[change] == nil {
			levels[change] = append([]float64{0}, f.expenseLevels(&p.changes[change], len(discounts)-1)...)
		}
		ceded := c.Ceded
		if ceded > 0 && recovered != nil {
			ceded *= recovered[f.treaties[i]]
		}
		var value coverValue
		for t, y := range cover.project(&f.model.book, &p.changes[change]) {
			y.expenses *= levels[change][t]
			if t == 1 {
				y.benefits, y.expenses = y.benefits+c.Outstanding, y.expenses+c.OtherCosts
				v.firstYear += (1-ceded)*(y.benefits-y.premiums) + y.expenses
			}
			gross, recoverable := discounts[t]*(y.benefits-y.premiums+y.expenses), discounts[t]*ceded*(y.benefits-y.premiums)
			value.gross, value.recoverables = value.gross+gross, value.recoverables+recoverable
			value.ceded, value.cededDates = value.ceded+ceded*y.benefits, value.cededDates+ceded*y.benefits*max(float64(t)-0.5, 0)
			v.dated += gross * max(float64(t)-0.5, 0)

			if t == len(v.runOff) {
				v.runOff = append(v.runOff, [figuresByDate]float64{})
			}
			date := &v.runOff[t]
			date[sumFlow] += gross - recoverable
			date[sumBenefits] += discounts[t] * (1 - ceded) * y.benefits
			date[sumExpenses] += discounts[t] * y.expenses
			date[sumSavings] += p.prices[t] * (1 - ceded) * y.surrenderValue
			date[sumAtRisk] += p.prices[t] * (1 - ceded) * y.atRisk
		}
		v.gross, v.recoverables = v.gross+value.gross, v.recoverables+value.recoverables
		v.groups = append(v.groups, value)
	}
	return v
}
