package alm

import "github.com/solvency/solvency/risk"

// A TermDeath is a group of one-year death covers (temporaire décès). Renewals lie
// outside the contract boundary, and there is nothing to surrender.
type TermDeath struct {
	Cover
	Life
	SumInsured    float64
	Premium       float64 // for the year, and for the whole group
	ClaimsExpense float64 // claims, administration and acquisition, as a share of benefits

	_ struct{}
}

func termDeathTable() productTable {
	return productOf[TermDeath]{
		name: "term_death", table: "term_death",
		rows:     func(f *Fund) *[]TermDeath { return &f.TermDeath },
		describe: func(c *TermDeath) PolicyRow { return PolicyRow{ID: c.ID, Life: &c.Life, Cover: &c.Cover} },
		checkRow: (*TermDeath).check,
		cover:    func(c *TermDeath) protection { return c },
	}
}

func (d *TermDeath) check(c *lifeChecker) {
	d.Cover.check(c.checker)
	c.check(ownColumns, d.Life, 0)
	c.amount("sum_insured", d.SumInsured)
	c.amount("premium", d.Premium)
	c.share("exp_claims", d.ClaimsExpense)
}

func (d *TermDeath) premium() float64 { return d.Premium }

func (d *TermDeath) describe(*Book) risk.Group {
	return risk.Group{Line: risk.OtherLife, Product: "term_death", CapitalAtRisk: d.SumInsured}
}

func (d *TermDeath) years(*Book) int { return 1 }

func (d *TermDeath) project(b *Book, c *policyChange) []coverYear {
	if c.NoPremiums && d.Premium > 0 { // the cover goes with its premium
		return make([]coverYear, 2)
	}
	benefits := d.SumInsured * shockedDeathRate(b.checkedDeathRates(d.Life, 0), 1, 1, c)
	return []coverYear{{atRisk: d.SumInsured}, {benefits: benefits, premiums: d.Premium, expenses: d.ClaimsExpense * benefits}}
}

func (d *TermDeath) reserve(*Book) float64 { return 0 }

func (d *TermDeath) sharing() coverSharing { return coverSharing{shared: true, retention: true} }

// advance renews the cover on the same terms and at the same age: the portfolio is stationary.
func (d *TermDeath) advance(_ *Book, next *Fund) {
	renewed := *d
	renewed.Outstanding, renewed.OtherCosts = 0, 0
	next.TermDeath = append(next.TermDeath, renewed)
}
