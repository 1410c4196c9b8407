package sample

import (
	"fmt"
	"math"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
)

// ceded returns a cover under a quota share, whose effect on the underwriting charges is
// a rough figure in proportion to the amount exposed.
func ceded(id string, share, charge float64, reinsurer string, rating risk.Rating) alm.Cover {
	return alm.Cover{ID: id, Ceded: share, Reinsurer: risk.Security{Issuer: "Synthetic " + reinsurer, Rating: rating, RiskMitigation: math.Round(share * charge)}}
}

// termDeath covers 6 billion. Premiums double with every nine years of age, and men pay as women do.
func termDeath(n int) []alm.TermDeath {
	all := make([]alm.TermDeath, n)
	for i, sum := range shares(newDice(6), n, 6e9) {
		c := alm.TermDeath{Life: life(i, n, 32, 62, ""), SumInsured: sum, ClaimsExpense: 0.2}
		c.Cover = ceded(fmt.Sprintf("TD%03d", i+1), 0.4, 0.0018*sum, "reinsurer 1", risk.AA)
		c.Premium = math.Round(sum * round(0.0019*math.Exp2(float64(c.Age-32)/9), 5))
		c.Outstanding = math.Round(0.15 * c.Premium)
		all[i] = c
	}
	return all
}

// funeral covers 180 million, a third of it paid up.
func funeral(n int) []alm.Funeral {
	all := make([]alm.Funeral, n)
	for i, sum := range shares(newDice(7), n, 180e6) {
		c := alm.Funeral{Life: life(i, n, 58, 85, ""), SumInsured: sum, Revaluation: 0.005, TechnicalRate: 0.01, LapseRate: 0.015, ClaimsExpense: 0.08}
		if c.ID = fmt.Sprintf("F%03d", i+1); i%3 != 2 {
			c.Premium = math.Round(0.035 * sum)
		}
		all[i] = c
	}
	return all
}

// The ages at which the disability covers can start to pay, and that at which they stop.
const youngestDisabled, oldestDisabled, disabilityEnd = 35, 57, 64

// disability pays 6 million a year on past claims, and earns 12 million of premiums.
func disability(n int) []alm.Disability {
	d := newDice(8)
	all := make([]alm.Disability, n)
	for i, annuity := range shares(d, n, 6e6) {
		c := alm.Disability{EntryAge: life(i, n, youngestDisabled, oldestDisabled, "").Age, Annuity: annuity, Elapsed: d.whole(1, 5),
			Revaluation: 0.01, TechnicalRate: 0.01, Premium: 2 * annuity, LossRatio: 0.75, PremiumExpense: 0.15, CapitalAtRisk: math.Round(200 * annuity), ClaimsExpense: 0.03}
		c.Cover, c.Term = ceded(fmt.Sprintf("D%03d", i+1), 0.3, annuity, "reinsurer 2", risk.A), disabilityEnd-c.EntryAge
		all[i] = c
	}
	return all
}

// continuance is an invented table: 2% to 4% of claims end each year, the more the later they began.
func continuance() (rows []alm.Continuance) {
	for age := youngestDisabled; age <= oldestDisabled; age++ {
		row := alm.Continuance{EntryAge: age, Remaining: []float64{10000}}
		for year := range disabilityEnd - age {
			row.Remaining = append(row.Remaining, math.Round(row.Remaining[year]*float64(1015-age)/1000))
		}
		rows = append(rows, row)
	}
	return rows
}
