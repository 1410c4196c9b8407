package sample

import (
	"fmt"
	"math"

	"github.com/solvency/solvency/alm"
)

// A generation is the contracts sold over some years on the same terms.
type generation struct {
	share          float64 // of the model points
	seniority, age [2]int
	guarantee      float64
	gross          bool
	units          float64 // typical share of savings in units, before scaling
}

// generations follow the guarantees of Carrot (2022): 60% of savings at 0%, half of them
// gross of loadings, and the rest at 0.5% to 2%, with a tail of older, higher ones.
func generations() []generation {
	return []generation{
		{0.30, [2]int{0, 8}, [2]int{35, 72}, 0, true, 0.40},
		{0.30, [2]int{6, 15}, [2]int{42, 78}, 0, false, 0.28},
		{0.25, [2]int{13, 21}, [2]int{52, 82}, 0.005, false, 0.18},
		{0.10, [2]int{19, 26}, [2]int{58, 85}, 0.01, false, 0.10},
		{0.025, [2]int{24, 29}, [2]int{64, 88}, 0.015, false, 0.05},
		{0.015, [2]int{27, 32}, [2]int{66, 90}, 0.02, false, 0},
		{0.01, [2]int{31, 38}, [2]int{70, 92}, 0.035, false, 0},
	}
}

func modelPoints(n int) []alm.ModelPoint {
	d, all := newDice(1), generations()
	points := make([]alm.ModelPoint, n)
	var euro, units float64
	for i := range points {
		points[i] = stratum(all, func(g generation) float64 { return g.share }, i, n).draw(d, i)
		euro, units = euro+points[i].Euro, units+points[i].Units
	}
	for i := range points {
		p := &points[i]
		p.Euro, p.Units = round(p.Euro/euro*euroReserves, 2), round(p.Units/units*unitReserves, 2)
		perContract := d.between(400, 1300) * float64(p.Age) // savings grow with age
		p.Count = math.Max(0.01, round((p.Euro+p.Units)/perContract, 2))
	}
	return points
}

// draw returns point i, with savings in an arbitrary unit and no count yet.
func (g generation) draw(d dice, i int) alm.ModelPoint {
	p := alm.ModelPoint{ID: fmt.Sprintf("MP%04d", i+1), Seniority: d.whole(g.seniority[0], g.seniority[1])}
	p.Age, p.Sex = d.whole(g.age[0], g.age[1]), []alm.Sex{alm.Female, alm.Male}[d.whole(0, 1)]
	size, inUnits := d.between(0.3, 1.3)*d.between(0.5, 2), g.units*d.between(0.4, 1.6)
	if i%5 == 4 {
		inUnits = 0 // a contract in euros only (monosupport)
	}
	p.Euro, p.Units = size*(1-inUnits), size*inUnits
	p.Guarantee, p.GrossGuarantee = g.guarantee, g.gross
	p.ProfitShare = []float64{0.85, 0.85, 0.85, 0.9}[d.whole(0, 3)]
	if inUnits > 0.45 {
		p.Bonus = 0.003 // insurers reward a high share of units
	}
	p.LastRate = max(g.guarantee, round(d.between(0.023, 0.028)+p.Bonus, 4))
	p.EuroLoading, p.UnitLoading = round(d.between(0.007, 0.009), 4), round(d.between(0.008, 0.010), 4)
	p.EuroExpense, p.UnitExpense = round(d.between(0.0015, 0.0025), 4), round(d.between(0.0015, 0.0025), 4)
	p.EuroCommission, p.UnitCommission = round(d.between(0.002, 0.003), 4), round(d.between(0.002, 0.0035), 4)
	p.ContractCost = float64(d.whole(20, 35))
	addRebates(&p.Account)
	if g.guarantee >= 0.01 && i%7 == 0 {
		p.Term = d.whole(3, 15)
	}
	return p
}

// addRebates has the unit funds take 1.5% a year, and their managers return 0.6% (rétrocessions).
// Two thirds of that go on to the distributors.
func addRebates(a *alm.Account) {
	a.UnitFee, a.UnitRebate, a.UnitCommission = 0.015, 0.006, round(a.UnitCommission+0.004, 4)
}

// lapses peak at eight years, when withdrawals start to be taxed less.
func lapses() []alm.LapseRates {
	total := []float64{0.005, 0.008, 0.01, 0.01, 0.012, 0.012, 0.012, 0.012, 0.035, 0.025, 0.02}
	partial := []float64{0.02, 0.025, 0.025, 0.025, 0.03, 0.03, 0.03, 0.03, 0.05, 0.04, 0.035}
	rates := make([]alm.LapseRates, len(total))
	for i := range rates {
		rates[i] = alm.LapseRates{Total: total[i], Partial: partial[i]}
	}
	return rates
}
