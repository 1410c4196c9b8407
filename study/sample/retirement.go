package sample

import (
	"fmt"

	"github.com/solvency/solvency/alm"
)

// shares returns n unequal parts of a total.
func shares(d dice, n int, total float64) []float64 {
	parts, sum := make([]float64, n), 0.0
	for i := range parts {
		parts[i] = d.between(0.5, 1.5)
		sum += parts[i]
	}
	for i := range parts {
		parts[i] = round(parts[i]/sum*total, 2)
	}
	return parts
}

// life returns that of group i of n: ages are evenly spread, and the sexes alternate.
func life(i, n, youngest, oldest int, table string) alm.Life {
	return alm.Life{Age: youngest + (2*i+1)*(oldest-youngest+1)/(2*n), Sex: []alm.Sex{alm.Female, alm.Male}[i%2], Table: table}
}

// annuityTerms give every third group a survivor's pension.
func annuityTerms(i int, l alm.Life) alm.AnnuityTerms {
	t := alm.AnnuityTerms{PricingTable: pricingTable, Loading: 0.02, PaymentExpense: 0.01, Payments: 4}
	if i%3 == 1 {
		t.Reversion, t.Spouse = 0.6, alm.Life{Age: l.Age - 2, Sex: alm.Female}
		if l.Sex == alm.Female {
			t.Spouse = alm.Life{Age: l.Age + 2, Sex: alm.Male}
		}
	}
	return t
}

func plans(n int) []alm.RetirementPlan {
	d := newDice(4)
	euro, units := shares(d, n, cantonEuroReserves), shares(d, n, cantonUnitReserves)
	all := make([]alm.RetirementPlan, n)
	for i := range all {
		p := alm.RetirementPlan{ID: fmt.Sprintf("PER%03d", i+1), Life: life(i, n, 42, 63, ""), Seniority: d.whole(0, 15), RetirementAge: d.whole(64, 67)}
		p.Account = alm.Account{
			Euro: euro[i], Units: units[i], GrossGuarantee: true, ProfitShare: 0.9, LastRate: round(d.between(0.024, 0.028), 4),
			EuroLoading: 0.008, UnitLoading: 0.009, EuroExpense: 0.002, UnitExpense: 0.002, EuroCommission: 0.002, UnitCommission: 0.003, ContractCost: 25,
		}
		addRebates(&p.Account)
		p.Count = max(0.01, round((p.Euro+p.Units)/d.between(15e3, 35e3), 2))
		p.Glide = []alm.GlidePath{alm.BalancedGlide(), alm.BalancedGlide(), alm.PrudentGlide(), alm.DynamicGlide(), {}}[i%5]
		p.EarlyExits, p.Transfers, p.TransferFee, p.TransferCut = 0.006, 0.01, 0.01, 0.15
		p.AnnuityShare, p.AnnuityTable, p.Annuity = []float64{0.2, 0.3, 0.3, 1}[d.whole(0, 3)], annuitantTable, annuityTerms(i, p.Life)
		all[i] = p
	}
	return all
}

// annuities returns n groups that are paid a yearly total, priced at technical rates up to the given one.
func annuities(d dice, prefix string, n int, total, technicalRate float64) []alm.Annuity {
	all := make([]alm.Annuity, n)
	for i, amount := range shares(d, n, total) {
		a := alm.Annuity{ID: fmt.Sprintf("%s%03d", prefix, i+1), Life: life(i, n, 64, 86, annuitantTable), Amount: amount,
			ProfitShare: 0.9, LastRate: 0.025, EuroLoading: 0.006, EuroExpense: 0.002, ContractCost: 30}
		a.Count, a.AnnuityTerms = max(0.01, round(amount/d.between(2000, 5000), 2)), annuityTerms(i, a.Life)
		a.TechnicalRate = round(technicalRate*d.between(0.3, 1), 4)
		all[i] = a
	}
	return all
}
