package alm_test

import (
	"math"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// Expected values in this file are worked out below, on a curve at 0% with no inflation,
// for lives whose death rates are 0.5, 0.5 and 1.

func shortLives(horizon int, add func(*alm.Fund)) alm.Book {
	book, f := unshared(0, alm.MortalityTable{Survivors: []float64{4, 2, 1}})
	book.Horizon = horizon
	add(f)
	return book
}

func still(t *testing.T, book alm.Book) *alm.Model {
	g := generator(esg.Sampling{})
	g.Inflation = nil
	return newModel(t, book, curve.Flat(0), esg.CertaintyEquivalent(g))
}

func TestRunOffOfEachProduct(t *testing.T) {
	for name, test := range map[string]struct {
		add                      func(*alm.Fund)
		flows, surrender, atRisk [3]float64 // at dates 0, 1, 2
		duration                 float64
	}{
		"floor with loaded premiums": {func(f *alm.Fund) {
			f.Savings = []alm.ModelPoint{{Count: 1, Account: alm.Account{Units: 100}, Floor: alm.UnitFloor{AtDeath: 140},
				Premium: 10, PremiumYears: 1, PremiumToUnits: 1, PremiumLoading: 0.2}}
		}, [3]float64{0, 70 - 5, 37}, [3]float64{100, 54, 27}, [3]float64{40, 20, 10}, (65 + 2*37 + 3*37) / 139.0},
		"plan that retires": {func(f *alm.Fund) {
			f.Retirement = []alm.RetirementPlan{{RetirementAge: 1, Account: alm.Account{Euro: 100}, AnnuityShare: 0.6}}
		}, [3]float64{0, 50 + 20, 30}, [3]float64{100, 0, 0}, [3]float64{}, 1.3},
		"annuity": {func(f *alm.Fund) { f.Annuities = []alm.Annuity{{Amount: 8}} },
			[3]float64{0, 4, 2}, [3]float64{}, [3]float64{}, 8.0 / 6},
		"funeral, half ceded": {func(f *alm.Fund) { // its reserves are 70, 80 and 100
			f.Funeral = []alm.Funeral{{Cover: alm.Cover{Ceded: 0.5}, SumInsured: 100, Premium: 40}}
		}, [3]float64{0, 15, 7.5}, [3]float64{35, 20, 12.5}, [3]float64{15, 5, 0}, (0.5*30 + 1.5*15 + 2.5*25) / 70},
	} {
		v := run(t, still(t, shortLives(5, test.add)), risk.Shock{})
		for date, y := range v.Funds[0].RunOff[:3] {
			near(t, name+": flow", y.Flow.Value, test.flows[date], 1e-9)
			near(t, name+": surrender value", y.SurrenderValue.Value, test.surrender[date], 1e-9)
			near(t, name+": capital at risk", y.CapitalAtRisk.Value, test.atRisk[date], 1e-9)
		}
		near(t, name+": duration", v.MacaulayDuration.Value, test.duration, 1e-9)
	}
}

// The cash that retirements and glide paths move after crediting is allowed for when the fund rebalances.
func TestClosingMovesLeaveTheAllocationOnTarget(t *testing.T) {
	book := shortLives(2, func(f *alm.Fund) {
		f.Cash, f.Reinvestment, f.Rules.Allocation = 300, []alm.Reinvestment{{Weight: 1, Maturity: 5}}, []alm.Weights{{Bonds: 1}}
		f.Retirement = []alm.RetirementPlan{{RetirementAge: 1, Account: alm.Account{Euro: 100, Units: 20}, AnnuityShare: 0.25},
			{RetirementAge: 2, Account: alm.Account{Units: 50}, Glide: alm.BalancedGlide()}}
	})
	y := trace(t, still(t, book), risk.Shock{}, 0)[0].Years[0]
	near(t, "units sold", y.Switched, 10+0.7*25, 1e-12)
	near(t, "cash", y.Cash, 0, 1e-12)
}

func TestFixedExpensesLastAsLongAsThePolicies(t *testing.T) {
	annuity := func(f *alm.Fund) { f.Annuities = []alm.Annuity{{Amount: 8}} } // reserves of 6, 2, 0
	for name, test := range map[string]struct {
		horizon int
		add     func(*alm.Fund)
		want    float64
	}{
		"as long as there are reserves":               {30, annuity, 2},
		"past the horizon, with the reserves":         {1, annuity, 1 + 2.0/6},
		"to maturity":                                 {30, func(f *alm.Fund) { f.Savings = []alm.ModelPoint{{Term: 2}} }, 2},
		"for the one year of a term cover":            {30, func(f *alm.Fund) { f.TermDeath = []alm.TermDeath{{}} }, 1},
		"to the horizon of a fund without any policy": {4, func(*alm.Fund) {}, 4},
	} {
		book := shortLives(test.horizon, test.add)
		without := run(t, still(t, book), risk.Shock{}).BestEstimate.Value
		book.Funds[0].FixedExpenses = 1
		near(t, name, run(t, still(t, book), risk.Shock{}).BestEstimate.Value-without, test.want, 1e-8)
	}
}

func TestFixedExpensesTakeAShockByReserves(t *testing.T) {
	m := still(t, shortLives(5, func(f *alm.Fund) {
		f.FixedExpenses, f.Savings, f.Annuities = 1, []alm.ModelPoint{{Account: alm.Account{Euro: 2}}}, []alm.Annuity{{Amount: 8}}
	}))
	shock := risk.Shock{Policies: []risk.PolicyChange{{Groups: []int{1}, Expense: 0.1}}}
	near(t, "expenses", trace(t, m, shock, 0)[0].Years[0].Expenses, 1+0.1*6/8, 1e-12)
}

func TestInputsThatCountForNothingAreReported(t *testing.T) {
	for want, point := range map[string]alm.ModelPoint{
		"no premium_years": {Count: 1, Premium: 2},
		"a count of 0":     {Account: alm.Account{Euro: 1, ContractCost: 0.1}},
		"no units":         {Account: alm.Account{Euro: 1}, Floor: alm.UnitFloor{AtDeath: math.Pi}},
	} {
		book := shortLives(5, func(f *alm.Fund) { f.Savings = []alm.ModelPoint{point, point} })
		if got := strings.Join(run(t, still(t, book), risk.Shock{}).Warnings, "\n"); strings.Count(got, want) != 1 {
			t.Errorf("got warnings %q, want %q once", got, want)
		}
	}
}

func TestAnnuitantPastTheTableIsReported(t *testing.T) {
	book := shortLives(5, func(f *alm.Fund) {
		f.Annuities = []alm.Annuity{{Amount: 8}, {ID: "old", Life: alm.Life{Age: 2}, Amount: 8}}
	})
	if got := strings.Join(run(t, still(t, book), risk.Shock{}).Warnings, "\n"); !strings.Contains(got, `"old", and perhaps others, has reached the last age`) {
		t.Errorf("got warnings %q", got)
	}
}
