package alm

import (
	"math"
	"slices"

	"github.com/solvency/solvency/risk"
)

// A Disability is a group of disability covers (invalidité): claims in payment, the
// claims that next year's premiums will bring, or both. An annuity is paid while the
// insured stays disabled, for at most Term years from the onset.
type Disability struct {
	Cover
	EntryAge int // at the onset: selects the row of the continuance table
	Term     int

	// Claims in payment.
	Annuity       float64 // yearly, today
	Elapsed       int     // years since the onset
	Revaluation   float64 // yearly rate
	TechnicalRate float64 // of their statutory reserve

	// Next year's claims. They cost LossRatio·Premium undiscounted, spread over the
	// years as the table is (model-chosen).
	Premium        float64 // for the year, and for the whole group
	LossRatio      float64
	PremiumExpense float64 // administration and acquisition, as a share of premiums
	CapitalAtRisk  float64 // due if all the active lives became disabled

	ClaimsExpense float64 // as a share of benefits

	_ struct{}
}

// A Continuance is one row of a continuance table (table de maintien): of those who
// became disabled at EntryAge, the number still disabled 0, 1, 2, ... years later.
type Continuance struct {
	EntryAge  int
	Remaining []float64
}

func (b *Book) continuance(entryAge int) []float64 {
	if i := slices.IndexFunc(b.Continuance, func(c Continuance) bool { return c.EntryAge == entryAge }); i >= 0 {
		return b.Continuance[i].Remaining
	}
	return nil
}

func disabilityTable() productTable {
	return productOf[Disability]{
		name: "disability", table: "disability",
		rows:     func(f *Fund) *[]Disability { return &f.Disability },
		describe: func(c *Disability) PolicyRow { return PolicyRow{ID: c.ID, Cover: &c.Cover} },
		checkRow: (*Disability).check,
		cover:    func(c *Disability) protection { return c },
	}
}

func (d *Disability) check(c *lifeChecker) {
	d.Cover.check(c.checker)
	c.whole("term", d.Term, 1, maxYears)
	c.amount("annuity", d.Annuity)
	c.whole("elapsed", d.Elapsed, 0, max(d.Term, 1)-1)
	c.between("revaluation", d.Revaluation, -0.05, 0.1)
	c.between("technical_rate", d.TechnicalRate, -0.05, 0.1)
	c.amount("premium", d.Premium)
	c.between("loss_ratio", d.LossRatio, 0, 5)
	c.share("exp_premium", d.PremiumExpense)
	c.amount("capital_at_risk", d.CapitalAtRisk)
	c.share("exp_claims", d.ClaimsExpense)
	switch row := c.book.continuance(d.EntryAge); {
	case row == nil:
		c.fail("entry_age", "the continuance table has no row for entry age %d", d.EntryAge)
	case len(row) <= d.Term && (len(row) == 0 || row[len(row)-1] > 0):
		c.fail("term", "got %d, but the continuance table stops %d years after entry age %d", d.Term, len(row)-1, d.EntryAge)
	case d.Annuity > 0 && d.Elapsed >= 0 && (d.Elapsed >= len(row) || row[d.Elapsed] == 0):
		c.fail("elapsed", "got %d, but the continuance table has nobody left by then", d.Elapsed)
	case d.Premium*d.LossRatio > 0 && (len(row) < 2 || row[1] == 0):
		c.fail("entry_age", "the continuance table has nobody left after a year, so it cannot spread new claims")
	}
}

// stillDisabled returns, for t = 0..Term-elapsed, the share of those disabled for
// elapsed years who still are t years later, under a shock on recovery and persistency.
// The table mixes deaths with recoveries, so shocking all exits is prudent.
func (d *Disability) stillDisabled(b *Book, elapsed int, c *policyChange) []float64 {
	row := b.continuance(d.EntryAge)
	shares := make([]float64, d.Term-elapsed+1)
	shares[0] = 1
	for t := 1; t < len(shares) && elapsed+t < len(row) && row[elapsed+t] > 0; t++ {
		persistency := row[elapsed+t] / row[elapsed+t-1]
		if persistency <= c.PersistencyLimit {
			persistency = min(persistency*(1+c.Persistency), 1)
		} else {
			persistency = 1 - min((1-persistency)*(1+c.Recovery), 1)
		}
		shares[t] = shares[t-1] * persistency
	}
	return shares
}

// awarded returns the yearly annuity that next year's claims start, on the unshocked table.
func (d *Disability) awarded(b *Book) float64 {
	return ratio(d.LossRatio*d.Premium, sum(d.stillDisabled(b, 0, &policyChange{})[1:]))
}

func (d *Disability) premium() float64 { return d.Premium }

func (d *Disability) describe(*Book) risk.Group {
	return risk.Group{Line: risk.HealthIncome, Product: "disability", CapitalAtRisk: d.CapitalAtRisk, Revisable: d.Annuity > 0}
}

func (d *Disability) years(*Book) int { return d.Term }

func (d *Disability) project(b *Book, c *policyChange) []coverYear {
	if c.NoPremiums { // next year's claims go with their premium
		d = new(*d)
		d.Premium = 0
	}
	years := make([]coverYear, d.Term+1)
	awarded := d.awarded(b) * (1 + atYear(c.Inception, 1))
	current, coming := d.stillDisabled(b, d.Elapsed, c), d.stillDisabled(b, 0, c)
	for t := 1; t <= d.Term; t++ {
		benefits := awarded * coming[t]
		if t < len(current) {
			benefits += d.Annuity * (1 + c.Revision) * math.Pow(1+d.Revaluation, float64(t)) * current[t]
		}
		years[t] = coverYear{benefits: benefits, expenses: d.ClaimsExpense * benefits}
	}
	years[0].atRisk = d.CapitalAtRisk
	years[1].premiums = d.Premium
	years[1].expenses += d.PremiumExpense * d.Premium
	return years
}

func (d *Disability) reserve(b *Book) (reserve float64) {
	for t, share := range d.stillDisabled(b, d.Elapsed, &policyChange{})[1:] {
		reserve += d.Annuity * share * math.Pow((1+d.Revaluation)/(1+d.TechnicalRate), float64(t+1))
	}
	return reserve
}

func (d *Disability) sharing() coverSharing { return coverSharing{} }

// advance ages the claims in payment, renews the premiums on the same terms, and
// gives the year's new claims a row of their own.
func (d *Disability) advance(b *Book, next *Fund) {
	older := *d
	older.Outstanding, older.OtherCosts = 0, 0
	fresh := older
	older.Annuity, older.Elapsed = d.Annuity*(1+d.Revaluation)*d.stillDisabled(b, d.Elapsed, &policyChange{})[1], d.Elapsed+1
	if older.Elapsed == d.Term || older.Annuity == 0 {
		older.Annuity, older.Elapsed = 0, 0
	}
	if older.Annuity > 0 || older.Premium > 0 {
		next.Disability = append(next.Disability, older)
	}

	fresh.ID = rowID(b, d.ID, "claims")
	fresh.Annuity, fresh.Elapsed, fresh.Revaluation = d.awarded(b)*d.stillDisabled(b, 0, &policyChange{})[1], 1, 0
	fresh.Premium, fresh.CapitalAtRisk, fresh.Reinsurer.RiskMitigation, fresh.Reinsurer.Collateral = 0, 0, 0, 0
	if fresh.Annuity > 0 && d.Term > 1 {
		next.Disability = append(next.Disability, fresh)
	}
}
