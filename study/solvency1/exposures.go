package solvency1

import (
	"slices"

	"github.com/solvency/solvency/alm"
)

// An amount is taken before and after reinsurance.
type amount struct{ gross, net float64 }

func (a *amount) add(gross, ceded float64) {
	a.gross += gross
	a.net += gross * (1 - ceded)
}

// retention returns the share that the insurer keeps, or the least that the law counts.
func (a amount) retention(least float64) float64 {
	if a.gross <= 0 {
		return 1
	}
	return max(least, a.net/a.gross)
}

// exposures are what the required margin is a share of.
type exposures struct {
	reserves amount  // of life business, units included
	units    float64 // those of them on which the insurer bears no investment risk

	atRisk  amount
	oneYear float64 // the gross part of it that is on one-year covers

	premiums float64 // of disability covers, gross
	claims   amount  // that those premiums will bring
}

// addRow adds a group of policies, but for its computed reserves. The capital at risk is what death
// would cost beyond the statutory reserve. For business given as cash flows, it is the projection's: projected.
func (e *exposures) addRow(f *alm.Fund, row alm.PolicyRow, projected float64) {
	var ceded float64
	if row.Cover != nil {
		ceded = row.Cover.Ceded
	}
	if a := row.Account; a != nil {
		e.reserves.add(a.Euro+a.Units, 0)
		if row.Product != "savings" || f.Savings[row.Row].Floor == (alm.UnitFloor{}) {
			e.units += a.Units
		}
	}
	switch row.Product {
	case "disability":
		d := &f.Disability[row.Row]
		e.premiums += d.Premium
		e.claims.add(d.LossRatio*d.Premium, ceded)
	case "savings":
		e.atRisk.add(max(0, f.Savings[row.Row].Floor.AtDeath-row.Account.Units), 0)
	case "term_death":
		e.oneYear += f.TermDeath[row.Row].SumInsured
		e.atRisk.add(f.TermDeath[row.Row].SumInsured, ceded)
	case "other_business":
		e.atRisk.add(max(0, projected), ceded)
	}
}

// addReserves adds those of a fund's annuities, funeral covers and other business, and its other provisions.
// It also adds the capital at risk of those covers.
func (e *exposures) addReserves(b alm.Book, f *alm.Fund) error {
	reserves := func(products ...string) (a amount, err error) {
		part := f.Policies(func(row alm.PolicyRow) bool { return slices.Contains(products, row.Product) })
		part.Funeral = slices.Clone(part.Funeral)
		for i := range part.Funeral { // claims to pay are no mathematical reserve
			part.Funeral[i].Outstanding, part.Funeral[i].OtherCosts = 0, 0
		}
		if a.net, err = b.ComputedReserves(&part); err == nil {
			a.gross, err = b.ComputedReserves(new(unceded(part)))
		}
		return a, err
	}
	funeral, err := reserves("funeral")
	if err != nil {
		return err
	}
	others, err := reserves("annuities", "other_business")
	e.reserves.gross += funeral.gross + others.gross + f.OtherProvisions
	e.reserves.net += funeral.net + others.net + f.OtherProvisions
	var insured amount
	for _, cover := range f.Funeral {
		insured.add(cover.SumInsured, cover.Ceded)
	}
	e.atRisk.gross += max(0, insured.gross-funeral.gross)
	e.atRisk.net += max(0, insured.net-funeral.net)
	return err
}

// unceded returns a fund with no reinsurance.
func unceded(f alm.Fund) alm.Fund {
	f.TermDeath, f.Funeral = slices.Clone(f.TermDeath), slices.Clone(f.Funeral)
	f.Disability, f.OtherBusiness = slices.Clone(f.Disability), slices.Clone(f.OtherBusiness)
	for row := range f.PolicyRows() {
		if row.Cover != nil {
			row.Cover.Ceded = 0
		}
	}
	return f
}
