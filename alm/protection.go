package alm

import (
	"math"
	"slices"

	"github.com/solvency/solvency/risk"
)

// Protection business (prévoyance) follows Corda's thesis on Solvency II and ICS. Its
// flows do not depend on the scenario and fall at mid-year, so it is valued once for
// each shock, on the curve. Its best estimate, net of reinsurance, leaves the fund at date 0,
// and the statutory reserve is released in year 1. The yearly results of term-death and funeral
// covers enter the legal account, where they add to the profit sharing or take from it.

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

	// sharing says how the group enters the legal account.
	sharing() coverSharing

	// advance adds the group, a year older, to the next fund.
	advance(b *Book, next *Fund)
}

// coverSharing is the place of a cover in the legal account (A132-11). The zero value is outside it.
type coverSharing struct {
	shared        bool
	retention     bool    // the insurer keeps at least Rules.PremiumRetention of its premiums
	technicalRate float64 // of its reserve, which is its surrender value
}

// A sharedYear is what a fund's death covers bring to the legal account of a year, net of reinsurance.
// With V their reserve, i its technical rate and f the curve's forward rate (model-chosen):
type sharedYear struct {
	result   float64 // premiums - benefits + (1 + i)·V(t-1) - V(t), less expenses, which are not ceded
	income   float64 // f·V(t-1)
	interest float64 // i·V(t-1)
	retained float64 // the least that the insurer keeps: its share of gross term-death premiums
	inForce  float64 // above 0 if any such cover is
}

// shares reports whether a cover enters the fund's legal account.
func (f *fundModel) shares(p protection) bool {
	return p.sharing().shared && !f.Rules.ProtectionUnshared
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
		if f.shares(p) {
			g.Block = "death covers"
		}
		f.groups, f.sizes = append(f.groups, g), append(f.sizes, p.reserve(&f.model.book)+c.Outstanding+g.Premiums)
		if c.Ceded == 0 && c.Reinsurer.RiskMitigation+c.Reinsurer.Collateral > 0 {
			f.model.noteGroup(c.ID, "cedes nothing, so its reinsurer's risk_mitigation and collateral count for nothing")
		}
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
	shared              []sharedYear             // by year, from 1
	toCome              []float64                // by year, from 1: undiscounted gross benefits of that year and later ones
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
		years := cover.project(&f.model.book, &p.changes[change])
		for len(v.runOff) < len(years) {
			v.runOff, v.shared, v.toCome = append(v.runOff, [figuresByDate]float64{}), append(v.shared, sharedYear{}), append(v.toCome, 0)
		}
		for t := range years {
			years[t].expenses *= levels[change][t]
		}
		if f.shares(cover) {
			p.addShared(v.shared, cover, years)
		}
		for t, y := range years {
			if t == 1 {
				y.benefits, y.expenses = y.benefits+c.Outstanding, y.expenses+c.OtherCosts
				v.firstYear += (1-ceded)*(y.benefits-y.premiums) + y.expenses
			}
			gross, recoverable := discounts[t]*(y.benefits-y.premiums+y.expenses), discounts[t]*ceded*(y.benefits-y.premiums)
			value.gross, value.recoverables = value.gross+gross, value.recoverables+recoverable
			value.ceded, value.cededDates = value.ceded+ceded*y.benefits, value.cededDates+ceded*y.benefits*max(float64(t)-0.5, 0)
			v.dated += gross * max(float64(t)-0.5, 0)

			v.toCome[t] += y.benefits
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
	for t := len(v.toCome) - 2; t >= 0; t-- {
		v.toCome[t] += v.toCome[t+1]
	}
	return v
}

// addShared adds the years of a cover to the legal account.
func (p *plan) addShared(account []sharedYear, cover protection, years []coverYear) {
	kept, terms := 1-cover.cover().Ceded, cover.sharing()
	for t := 1; t < len(years); t++ {
		y, a := &years[t], &account[t]
		opening, closing := years[t-1].surrenderValue, y.surrenderValue
		a.result += kept*(y.premiums-y.benefits+(1+terms.technicalRate)*opening-closing) - y.expenses
		a.income += kept * (p.prices[t-1]/p.prices[t] - 1) * opening
		a.interest += kept * terms.technicalRate * opening
		a.inForce += y.premiums + y.benefits + opening
		if terms.retention {
			a.retained += p.fund.Rules.premiumRetention() * y.premiums
		}
	}
}

// coverKeys returns each cover's share of the profit sharing that death covers receive
// when the fund has no euro reserves: by size or, failing that, in equal parts.
func (f *fundModel) coverKeys() []float64 {
	keys, equal := make([]float64, len(f.covers)), make([]float64, len(f.covers))
	for i, cover := range f.covers {
		if f.shares(cover) {
			keys[i], equal[i] = f.sizes[len(f.cohorts)+i], 1
		}
	}
	if sum(keys) == 0 {
		keys = equal
	}
	all := sum(keys)
	for i := range keys {
		keys[i] = ratio(keys[i], all)
	}
	return keys
}
