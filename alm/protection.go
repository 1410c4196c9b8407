package alm

import (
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

	// describe returns the line and the surrender value, and the sum insured as CapitalAtRisk.
	describe(b *Book) risk.Group

	// premium returns that of the coming year.
	premium() float64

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
	for _, t := range productTables() {
		covers = t.appendCovers(covers, f)
	}
	return covers
}

// protectionReserve returns the statutory reserve of a fund's protection, net of reinsurance.
func (b *Book) protectionReserve(f *Fund) (reserve float64) {
	for _, p := range f.covers() {
		reserve += p.cover().netReserve(p.reserve(b))
	}
	return reserve
}

// netReserve adds the cover's own amounts to a gross reserve, and takes off the reinsurer's share.
func (c *Cover) netReserve(gross float64) float64 {
	return (1-c.Ceded)*(gross+c.Outstanding) + c.OtherCosts
}

// addCovers registers the protection groups and their reinsurers.
func (f *fundModel) addCovers() {
	f.covers = f.Fund.covers()
	for _, p := range f.covers {
		c, g := p.cover(), p.describe(&f.model.book)
		g.ID, g.Fund, g.Region, g.NonRetail = c.ID, f.position, c.Region, c.NonRetail
		g.GroupPension, g.Premiums = c.GroupPension, p.premium()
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
	if len(f.covers) > 0 {
		for row := range f.PolicyRows() {
			if row.Cover != nil && row.Life != nil {
				f.model.noteTables(*row.Life)
			}
		}
	}
}
