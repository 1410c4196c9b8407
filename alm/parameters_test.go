package alm_test

import (
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
)

// These tests hold the parameters that the reference case leaves at a neutral value, and that
// no accounting identity sees. Expected values are worked from the formulas of docs/projection.md.

func years(t *testing.T, book alm.Book) []alm.Year {
	return trace(t, still(t, book), risk.Shock{}, 0)[0].Years
}

func TestLeaversEarnTheirShareOfTheTarget(t *testing.T) {
	book := plainBook(1, 200, alm.ModelPoint{Term: 1, Account: alm.Account{Euro: 100, LastRate: 0.04, Bonus: 0.002}})
	book.Funds[0].TargetRate, book.Funds[0].Rules.ExitShare = new(0.03), 0.5
	near(t, "benefits", years(t, book)[0].EuroBenefits, 100*(1+0.5*0.032), 1e-12)
}

func TestExpenseLevelDrifts(t *testing.T) {
	book := plainBook(2, 200, alm.ModelPoint{Account: alm.Account{Euro: 100, EuroExpense: 0.01}})
	book.Funds[0].Rules.ExpenseLevel, book.Funds[0].Rules.ExpenseDrift = 2, 0.1
	near(t, "expenses of year 2", years(t, book)[1].Expenses, 2*1.1*1.1, 1e-12)
	flat := curve.Flat(0)
	near(t, "level a year later", advance(t, book, step(flat, flat, 0, 0)).Book.Funds[0].Rules.ExpenseLevel, 2.2, 1e-12)
}

func TestEachLeverHasItsOwnLimit(t *testing.T) {
	book := plainBook(1, 10, alm.ModelPoint{Account: alm.Account{Euro: 100}})
	f := &book.Funds[0]
	f.IndexLines, f.PPB, f.TargetRate = []alm.IndexLine{{Class: alm.Property, Cost: 100, Market: 110}}, []float64{10}, new(0.2)
	f.Rules.TargetMemory, f.Rules.PPBLimit, f.Rules.GainLimit, f.Rules.MarginLimit = 0.75, 0.3, 0.2, 0.4
	y := years(t, book)[0]
	near(t, "target", y.TargetRate, 0.15, 1e-12)
	near(t, "PPB drawn", y.PPBDraw, 3, 1e-12)
	near(t, "gains", y.GainsForTarget, 2, 1e-12)
	near(t, "margin", y.MarginGiven, 0.4*0.15*2, 1e-12)
}

func TestFloorAtTermRisesWithPremiumsAndCoversLoadings(t *testing.T) {
	book := plainBook(2, 100, alm.ModelPoint{Count: 1, Term: 2, Account: alm.Account{Units: 100, UnitLoading: 0.1},
		Floor: alm.UnitFloor{AtTerm: 150}, Premium: 10, PremiumYears: 1, PremiumToUnits: 1})
	near(t, "benefits", years(t, book)[1].UnitBenefits, 160, 1e-12)
}

// Half of the members reach retirement, where a = 0.5. Their PPB buys an annuity that is not guaranteed.
func TestPriceOfTheAnnuityAtRetirement(t *testing.T) {
	y := years(t, shortLives(5, func(f *alm.Fund) {
		f.PPB, f.Rules.PPBCap = []float64{10}, 1
		f.Retirement = []alm.RetirementPlan{{RetirementAge: 1, Account: alm.Account{Euro: 100}, AnnuityShare: 1, Annuity: alm.AnnuityTerms{Loading: 0.25}}}
	}))
	near(t, "annuity", y[0].Points[0].Annuity, 60/(1.25*0.5), 1e-12)
	near(t, "guaranteed payment", y[1].GuaranteedFlow, 0.5*50/(1.25*0.5), 1e-12)
}

// The annuity pays 4 then 2, from opening reserves of 6 then 2, to 4 then 2 lives at the opening.
func TestAnnuityExpenses(t *testing.T) {
	book := shortLives(5, func(f *alm.Fund) {
		f.Annuities = []alm.Annuity{{Count: 4, Amount: 8, EuroExpense: 0.01, ContractCost: 1, AnnuityTerms: alm.AnnuityTerms{PaymentExpense: 0.1}}}
	})
	y := years(t, book)
	near(t, "year 1", y[0].Expenses, 0.4+0.06+4, 1e-12)
	near(t, "year 2", y[1].Expenses, 0.2+0.02+2, 1e-12)
	flat := curve.Flat(0)
	near(t, "cost after 2% of inflation", advance(t, book, step(flat, flat, 0, 0)).Book.Funds[0].Annuities[0].ContractCost, 1.02, 1e-12)
}

func TestAnnuityBonus(t *testing.T) {
	y := years(t, shortLives(5, func(f *alm.Fund) {
		f.PPB, f.Rules.PPBCap, f.Annuities = []float64{1}, 0, []alm.Annuity{{Amount: 8}, {Amount: 8, Bonus: 0.1}}
	}))[0]
	near(t, "common rate", y.Points[0].ServedRate, 0.2, 1e-12) // 2·u + 2·(u + 0.1) = 1
	near(t, "with the bonus", y.Points[1].ServedRate, 0.3, 1e-12)
}

func TestLongevityReachesTheSpouse(t *testing.T) {
	m := still(t, shortLives(5, func(f *alm.Fund) {
		f.Annuities = []alm.Annuity{{Life: alm.Life{Age: 2}, Amount: 8, AnnuityTerms: alm.AnnuityTerms{Reversion: 0.5, Spouse: alm.Life{Age: 1}}}}
	}))
	near(t, "best estimate", run(t, m, onAll(risk.PolicyChange{Mortality: -0.2})).Direct.Value, 4*0.6, 1e-9)
}

// The funeral reserve is 80 after a year, when half have died and a tenth of the others surrender.
func TestRollOfFuneralCovers(t *testing.T) {
	flat := curve.Flat(0)
	roll := advance(t, shortLives(5, func(f *alm.Fund) {
		f.Funeral = []alm.Funeral{{Cover: alm.Cover{Ceded: 0.5}, SumInsured: 100, Premium: 40, LapseRate: 0.1, ClaimsExpense: 0.1}}
	}), step(flat, flat, 0, 0))
	near(t, "paid", roll.Funds[0].ProtectionPaid, 0.5*(50+0.05*80-0.45*40)+5, 1e-12)
	near(t, "sum insured", roll.Book.Funds[0].Funeral[0].SumInsured, 45, 1e-12)
	near(t, "premium", roll.Book.Funds[0].Funeral[0].Premium, 18, 1e-12)
}

// New claims of 9 over two years start an annuity of 9/0.75 = 12.
func TestRollOfDisabilityCovers(t *testing.T) {
	book := shortLives(5, func(f *alm.Fund) {
		f.Disability = []alm.Disability{{Term: 2, Annuity: 8, TechnicalRate: 0.1, Premium: 18, LossRatio: 0.5}}
	})
	book.Continuance = []alm.Continuance{{Remaining: []float64{4, 2, 1}}}
	near(t, "reserve", reserve(still(t, book)), 4/1.1+2/1.21, 1e-9)
	flat := curve.Flat(0)
	next := advance(t, book, step(flat, flat, 0, 0)).Book.Funds[0].Disability
	near(t, "old claims", next[0].Annuity, 4, 1e-12)
	near(t, "new claims", next[1].Annuity, 6, 1e-12)
}

func TestNewBusinessPaysCommission(t *testing.T) {
	s := step(curve.Flat(0), curve.Flat(0), 0, 0)
	s.NewBusiness = []alm.NewBusiness{{ModelPoint: alm.ModelPoint{Account: alm.Account{Euro: 50, Units: 20}, PremiumCommission: 0.03}}}
	y := advance(t, plainBook(5, 10), s).Funds[0]
	near(t, "on euro savings", y.TechnicalResult, -1.5, 1e-12)
	near(t, "on units", y.UnitResult, -0.6, 1e-12)
}
