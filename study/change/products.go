package change

import "github.com/solvency/solvency/alm"

// products lists the tables of policies, and says which fields of a row are its state: what a year of
// deaths, surrenders and profit sharing moves. All the others are assumptions and terms.
func products() []policyTable {
	return []policyTable{
		product[alm.ModelPoint]{
			table: "model_points",
			rows:  func(f *alm.Fund) *[]alm.ModelPoint { return &f.Savings },
			id:    func(p *alm.ModelPoint) string { return p.ID },
			state: func(to, from *alm.ModelPoint) {
				copyLife(&to.Life, &from.Life)
				copySavings(&to.Account, &from.Account)
				to.Count, to.Floor = from.Count, from.Floor
				to.Seniority, to.Term = from.Seniority, from.Term
				to.Premium, to.PremiumYears = from.Premium, from.PremiumYears
			},
			mortality: func(p *alm.ModelPoint) []*string { return []*string{&p.Table} },
		},
		product[alm.RetirementPlan]{
			table: "retirement",
			rows:  func(f *alm.Fund) *[]alm.RetirementPlan { return &f.Retirement },
			id:    func(p *alm.RetirementPlan) string { return p.ID },
			state: func(to, from *alm.RetirementPlan) {
				copyLife(&to.Life, &from.Life)
				copySavings(&to.Account, &from.Account)
				copyReversion(&to.Annuity, &from.Annuity)
				to.Count = from.Count
				to.Seniority, to.RetirementAge = from.Seniority, from.RetirementAge
				to.Premium, to.PremiumYears = from.Premium, from.PremiumYears
			},
			mortality: func(p *alm.RetirementPlan) []*string {
				return []*string{&p.Table, &p.AnnuityTable, &p.Annuity.PricingTable, &p.Annuity.Spouse.Table}
			},
		},
		product[alm.Annuity]{
			table: "annuities",
			rows:  func(f *alm.Fund) *[]alm.Annuity { return &f.Annuities },
			id:    func(a *alm.Annuity) string { return a.ID },
			state: func(to, from *alm.Annuity) {
				copyLife(&to.Life, &from.Life)
				copyReversion(&to.AnnuityTerms, &from.AnnuityTerms)
				to.Count, to.Amount, to.Reserve = from.Count, from.Amount, from.Reserve
				to.Deferral, to.LastRate = from.Deferral, from.LastRate
			},
			mortality: func(a *alm.Annuity) []*string { return []*string{&a.Table, &a.PricingTable, &a.Spouse.Table} },
		},
		product[alm.TermDeath]{
			table: "term_death",
			rows:  func(f *alm.Fund) *[]alm.TermDeath { return &f.TermDeath },
			id:    func(d *alm.TermDeath) string { return d.ID },
			state: func(to, from *alm.TermDeath) {
				copyLife(&to.Life, &from.Life)
				copyClaims(&to.Cover, &from.Cover)
				to.SumInsured, to.Premium = from.SumInsured, from.Premium
			},
			mortality: func(d *alm.TermDeath) []*string { return []*string{&d.Table} },
		},
		product[alm.Funeral]{
			table: "funeral",
			rows:  func(f *alm.Fund) *[]alm.Funeral { return &f.Funeral },
			id:    func(f *alm.Funeral) string { return f.ID },
			state: func(to, from *alm.Funeral) {
				copyLife(&to.Life, &from.Life)
				copyClaims(&to.Cover, &from.Cover)
				to.SumInsured, to.Premium = from.SumInsured, from.Premium
			},
			mortality: func(f *alm.Funeral) []*string { return []*string{&f.Table} },
		},
		product[alm.Disability]{
			table: "disability",
			rows:  func(f *alm.Fund) *[]alm.Disability { return &f.Disability },
			id:    func(d *alm.Disability) string { return d.ID },
			state: func(to, from *alm.Disability) {
				copyClaims(&to.Cover, &from.Cover)
				to.EntryAge, to.Term, to.Elapsed = from.EntryAge, from.Term, from.Elapsed
				to.Annuity, to.Premium, to.CapitalAtRisk = from.Annuity, from.Premium, from.CapitalAtRisk
			},
		},
		product[alm.OtherBusiness]{
			table: "other_business",
			rows:  func(f *alm.Fund) *[]alm.OtherBusiness { return &f.OtherBusiness },
			id:    func(o *alm.OtherBusiness) string { return o.ID },
			state: func(to, from *alm.OtherBusiness) { // flows do not tell their assumptions from their state
				terms := to.Cover
				*to = *from
				to.Cover = terms
				copyClaims(&to.Cover, &from.Cover)
			},
		},
	}
}

func copyLife(to, from *alm.Life) { to.Age, to.Sex = from.Age, from.Sex }

func copySavings(to, from *alm.Account) {
	to.Euro, to.Units, to.LastRate = from.Euro, from.Units, from.LastRate
}

// copyReversion takes the share too, which falls as spouses die.
func copyReversion(to, from *alm.AnnuityTerms) {
	copyLife(&to.Spouse, &from.Spouse)
	to.Reversion = from.Reversion
}

func copyClaims(to, from *alm.Cover) {
	to.Outstanding, to.OtherCosts = from.Outstanding, from.OtherCosts
}
