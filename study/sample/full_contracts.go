package sample

import (
	"math"

	"github.com/solvency/solvency/alm"
)

// This file gives the full sample the terms of its contracts. All are model-chosen.

// addContractTerms takes the book of [Mixed].
func addContractTerms(b *alm.Book) error {
	general, plans := &b.Funds[0], &b.Funds[1]
	b.Lapses, b.LapseBands = nil, lapseBands()
	addSavingsTerms(general.Savings)
	general.OtherBusiness, general.OtherProvisions = []alm.OtherBusiness{borrowers()}, 15e6
	general.Rules.PPBRelease = 0.1

	for i := 0; i < len(plans.Retirement); i += 2 { // compulsory plans, to which an employer is committed
		p := &plans.Retirement[i]
		p.Premium, p.PremiumYears = 1200, min(5, p.RetirementAge-p.Age)
		p.PremiumToUnits, p.PremiumLoading, p.PremiumCommission = 0.4, 0.025, 0.015
	}
	plans.Management.Target = alm.PPBTarget{Level: 0.03, Years: 8}

	deferred := &general.Annuities[0]
	deferred.Age, deferred.Deferral = 60, 4
	for i := 1; i < len(general.Annuities); i += 2 { // an older block, paid in advance and reserved with a margin
		a := &general.Annuities[i]
		a.InAdvance = true
		computed, err := b.ComputedReserves(&alm.Fund{Annuities: []alm.Annuity{*a}})
		if err != nil {
			return err
		}
		a.Reserve = math.Round(1.02 * computed)
	}
	return nil
}

// The names of the lapse tables: contracts with units, and those in euros only.
const multiSupport, euroOnly = "multisupport", "monosupport"

// lapseBands have savers surrender less from 70, when they keep their contracts to pass them on, and less in euros only.
func lapseBands() []alm.LapseBand {
	band := func(table string, age int, factor float64) alm.LapseBand {
		rates := lapses()
		for i, l := range rates {
			rates[i] = alm.LapseRates{Total: round(factor*l.Total, 4), Partial: round(factor*l.Partial, 4)}
		}
		return alm.LapseBand{Table: table, Age: age, Rates: rates}
	}
	return []alm.LapseBand{band(multiSupport, 0, 1.2), band(multiSupport, 70, 0.9), band(euroOnly, 0, 1), band(euroOnly, 70, 0.8)}
}

// addSavingsTerms lets savers with units switch, and ends some guarantees eight years after subscription.
func addSavingsTerms(points []alm.ModelPoint) {
	const guaranteedYears = 8
	for i := range points {
		p := &points[i]
		if p.LapseTable = euroOnly; p.Units > 0 {
			p.LapseTable, p.SwitchToUnits, p.SwitchToEuro, p.DynamicSwitch = multiSupport, 0.015, 0.03, 0.2
		}
		if p.Seniority < guaranteedYears && i%3 == 0 {
			p.Guarantee, p.GuaranteeYears = 0.01, guaranteedYears-p.Seniority
		}
	}
}

// borrowers is a death cover on loans of 1.5 billion (assurance emprunteur), as another model would project it.
func borrowers() alm.OtherBusiness {
	const deaths, exits = 0.0015, 0.06 // a year
	return alm.OtherBusiness{
		Cover: alm.Cover{ID: "borrowers"}, Reserve: 3e6,
		Central:     borrowerFlows(1, deaths, 0, exits),
		Mortality:   borrowerFlows(1, 1.15*deaths, 0, exits),
		Longevity:   borrowerFlows(1, 0.8*deaths, 0, exits),
		Catastrophe: borrowerFlows(1, deaths, 0.0015, exits),
		LapseUp:     borrowerFlows(1, deaths, 0, 1.5*exits),
		LapseDown:   borrowerFlows(1, deaths, 0, 0.5*exits),
		MassLapse:   borrowerFlows(0.6, deaths, 0, exits),
	}
}

// borrowerFlows projects a share of the loans, which are repaid evenly. Premiums and expenses are rates on what is owed.
func borrowerFlows(inForce, deaths, extraDeaths, exits float64) []alm.CashFlow {
	const loans, years, premium, expense = 1.5e9, 15, 0.003, 0.001
	flows := make([]alm.CashFlow, years+1)
	for t := 1; t <= years; t++ {
		owed, dying := loans*inForce*float64(years-t+1)/years, deaths+extraDeaths
		flows[t] = alm.CashFlow{Benefits: math.Round(dying * owed), Premiums: math.Round(premium * owed), Expenses: math.Round(expense * owed)}
		inForce, extraDeaths = inForce*(1-dying)*(1-exits), 0
	}
	return flows
}
