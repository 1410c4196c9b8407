package sample

import (
	"fmt"
	"math"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/study"
)

// savingsContracts is about the number of contracts behind the model points of [Savings].
const savingsContracts = 180_000

// Policies returns the insurer of [Savings] as a file of n policies, one contract a row, on 40 tariffs.
// The policies of a tariff share every rate. Their age, sex, seniority, savings and cost vary, and a few have a term.
//
// A contract holds EUR 47,500 on average, as in [Savings]. The assets, the provisions, the fixed expenses and
// last year's premiums are in proportion to the savings, so a large book has about the ratio of that sample.
func Policies(n int) (study.Book, error) {
	if n < 1 || n > maxLines {
		return study.Book{}, fmt.Errorf("sample: got %d policies, want 1 to %d", n, maxLines)
	}
	b, err := Savings(1, Bonds)
	if err != nil {
		return study.Book{}, err
	}
	b.Name = "Synthetic French savings insurer at 2025-12-31, policy by policy"
	size := float64(n) / savingsContracts
	f := &b.ALM.Funds[0]
	f.Savings = policies(n, size)
	scale := func(amounts ...*float64) {
		for _, x := range amounts {
			*x = round(*x*size, 2)
		}
	}
	scale(&f.Cash, &f.CapitalisationReserve, &f.FixedExpenses)
	scale(&b.SCR.Premiums.Life, &b.SCR.Premiums.LifeBefore, b.SCR.UnitLinkedExpenses)
	for i := range f.PPB {
		scale(&f.PPB[i])
	}
	for i := range f.Bonds {
		scale(&f.Bonds[i].Nominal, &f.Bonds[i].Book, &f.Bonds[i].Market)
	}
	for i := range f.IndexLines {
		scale(&f.IndexLines[i].Cost, &f.IndexLines[i].Market)
	}
	return b, nil
}

// A tariff is the rates of one product, and the generation that bought it.
type tariff struct {
	generation
	account alm.Account
}

// tariffs divide each generation equally.
func tariffs() (all []tariff) {
	d := newDice(9)
	for i, g := range generations() {
		products := []int{12, 11, 8, 4, 2, 2, 1}[i]
		g.share /= float64(products)
		for k := range products {
			all = append(all, tariff{g, g.draw(d, k).Account})
		}
	}
	return all
}

// policies returns n contracts whose savings are size times those of the model points.
func policies(n int, size float64) []alm.ModelPoint {
	d, all := newDice(10), tariffs()
	rows := make([]alm.ModelPoint, n)
	var euro, units float64
	for i := range rows {
		t, p := stratum(all, func(t tariff) float64 { return t.share }, i, n), &rows[i]
		p.ID, p.Count, p.Account = fmt.Sprintf("P%07d", i+1), 1, t.account
		p.Age, p.Sex = d.whole(t.age[0], t.age[1]), []alm.Sex{alm.Female, alm.Male}[d.whole(0, 1)]
		p.Seniority = d.whole(t.seniority[0], t.seniority[1])
		savings := d.between(0.1, 1.9) * d.between(0.4, 1.6) * math.Sqrt(float64(p.Age)) // they grow with age
		inUnits := t.units * d.between(0.4, 1.6)
		if i%5 == 4 {
			inUnits = 0
		}
		p.Euro, p.Units, p.ContractCost = savings*(1-inUnits), savings*inUnits, float64(d.whole(20, 35))
		if t.guarantee >= 0.01 && i%7 == 0 {
			p.Term = d.whole(3, 15)
		}
		euro, units = euro+p.Euro, units+p.Units
	}
	for i := range rows {
		p := &rows[i]
		p.Euro, p.Units = round(p.Euro/euro*size*euroReserves, 2), round(p.Units/units*size*unitReserves, 2)
	}
	return rows
}
