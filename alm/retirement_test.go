package alm_test

import (
	"math"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study/input"
)

// generational reads a regulatory table, one column for each year of birth from 1900.
func generational(t *testing.T, name string) alm.MortalityTable {
	tables, _, err := input.ReadMortality(reference.External(t, "mortality/"+name+".csv"))
	if err != nil {
		t.Fatal(err)
	}
	return tables[0]
}

// unshared is a book at the end of a year whose fund grants no profit sharing.
func unshared(year int, tables ...alm.MortalityTable) (alm.Book, *alm.Fund) {
	book := plainBook(1, 1e6)
	book.Year, book.Mortality = year, tables
	f := &book.Funds[0]
	f.Rules.FinancialShare, f.Rules.TechnicalShare, f.Rules.MarginLimit = 0, 0, 0
	return book, f
}

// reserve returns the opening reserves of a fund of cash.
func reserve(m *alm.Model) float64 { return 1e6 - m.Insurer().Funds[0].BookEquity }

// Expected values are annuities computed directly on the regulatory tables TGF05 and TGH05.
func TestAnnuitiesOnRegulatoryTables(t *testing.T) {
	book, f := unshared(2030, generational(t, "TGF05"), generational(t, "TGH05"))
	amount := 100000 / (29.231875 * 1.03)
	f.Annuities = []alm.Annuity{{Count: 1, Life: alm.Life{Age: 65}, Amount: amount, AnnuityTerms: alm.AnnuityTerms{Loading: 0.03}}}
	m := newModel(t, book, curve.Flat(0.01), forward())
	near(t, "annuity bought", amount, 3321.28, 0.005)
	near(t, "reserve", reserve(m), 100000, 0.005)
	value := run(t, m, risk.Shock{}).Direct.Value
	near(t, "factor at 1%", value/amount, 24.908751, 1e-6)
	near(t, "profit at conversion in Jonglez's shortcut", reserve(m)-1.03*value, 14789.07, 0.01)
	first := trace(t, m, risk.Shock{}, 0)[0].Years[0]
	near(t, "first payment", first.EuroBenefits, 3311.48, 0.005)
	near(t, "reserve a year later", first.Euro, 96589.17, 0.01)
	near(t, "technical result: the loading", first.TechnicalResult, 0.03*first.EuroBenefits, 1e-9)

	m = newModel(t, book, curve.Flat(0), forward())
	longevity := onAll(risk.PolicyChange{Mortality: -0.2})
	near(t, "factor under longevity", run(t, m, longevity).Direct.Value/amount, 31.074019, 1e-6)

	f.Annuities = []alm.Annuity{{Life: alm.Life{Age: 65, Table: "TGH05"}, Amount: 1,
		AnnuityTerms: alm.AnnuityTerms{Reversion: 0.6, Spouse: alm.Life{Age: 62, Table: "TGF05"}}}}
	m = newModel(t, book, curve.Flat(0), forward())
	near(t, "reserve with a reversion", reserve(m), 31.274227, 1e-6)
	near(t, "its value", run(t, m, risk.Shock{}).Direct.Value, 31.274227, 1e-6)
}

// Savings of 80 at age 55, 1% early exits, then 40% as capital and 60% as an annuity.
// Expected values were computed directly on TF 00-02 and TGF05.
func TestRetirementRunOff(t *testing.T) {
	book, f := unshared(2020, alm.TF0002(), generational(t, "TGF05"))
	f.Retirement = []alm.RetirementPlan{{Count: 1, Life: alm.Life{Age: 55}, RetirementAge: 65, Account: alm.Account{Euro: 80},
		EarlyExits: 0.01, AnnuityShare: 0.6, Annuity: alm.AnnuityTerms{PricingTable: "TGF05"}}}
	m := newModel(t, book, curve.Flat(0), forward())
	near(t, "savings at retirement", trace(t, m, risk.Shock{}, 0)[0].Years[9].Euro/0.6, 69.018852, 1e-6)
	undiscounted := run(t, m, risk.Shock{})
	near(t, "sum of the flows", undiscounted.Direct.Value, 80, 1e-9)
	near(t, "mean term", undiscounted.MacaulayDuration.Value, 17.9868, 1e-4)
	v := run(t, newModel(t, book, curve.Flat(0.02), forward()), risk.Shock{})
	near(t, "value at 2%", v.Direct.Value, 57.453229, 1e-6)
	near(t, "duration", v.MacaulayDuration.Value, 15.5459, 1e-4)
	near(t, "discretionary", v.Discretionary.Value, 0, 1e-9)
}

// With q = 0.5, 0.5, 1 the annuity-due at 2% is 1 + 0.5/1.02 + 0.25/1.02² = 1.730488.
func TestAnnuityKeepsItsLastTerm(t *testing.T) {
	book, f := unshared(0, alm.MortalityTable{Survivors: []float64{4, 2, 1}})
	for payments, early := range map[int]float64{1: 0, 12: 11.0 / 24} {
		f.Annuities = []alm.Annuity{{Amount: 1, AnnuityTerms: alm.AnnuityTerms{TechnicalRate: 0.02, Payments: payments}}}
		m := newModel(t, book, curve.Flat(0.02), forward())
		near(t, "reserve", 1+reserve(m), 1.730488+early, 1e-6)
		v := run(t, m, risk.Shock{})
		near(t, "best estimate", 1+v.Direct.Value, 1.730488+early, 1e-6)
		near(t, "share left at the horizon", v.FinalShare.Value, 0, 0)
	}
}

// Two immortal years, then death: all of the yield above the technical rate raises the annuity.
func TestProfitSharingRaisesAnnuities(t *testing.T) {
	book := plainBook(1, 1/1.01+1/1.01/1.01)
	book.Mortality = []alm.MortalityTable{{Survivors: []float64{1, 1, 1}}}
	f := &book.Funds[0]
	f.Rules.FinancialShare, f.Rules.PPBCap = 1, 0
	f.Annuities = []alm.Annuity{{Amount: 1, AnnuityTerms: alm.AnnuityTerms{TechnicalRate: 0.01}}}
	m := newModel(t, book, curve.Flat(0.03), forward())
	years := trace(t, m, risk.Shock{}, 0)[0].Years
	near(t, "annuity after a year", years[0].Points[0].Annuity, (f.Cash*1.03-1)*1.01, 1e-12)
	v := run(t, m, risk.Shock{})
	near(t, "best estimate", v.Direct.Value, f.Cash, 1e-12)
	near(t, "guaranteed", v.Guaranteed.Value, 1/1.03+1/1.03/1.03, 1e-12)
	near(t, "revision", run(t, m, onAll(risk.PolicyChange{Revision: 0.03})).Guaranteed.Value, 1+1/1.03, 1e-12)
}

func TestGlidePathAndRetirement(t *testing.T) {
	book, f := unshared(0, plainBook(1, 0).Mortality...)
	book.Horizon, f.Rules.PPBDeadline, f.Rules.PPBLimit, f.Rules.PPBCap = 12, 15, 0, 1
	f.Retirement = []alm.RetirementPlan{{Life: alm.Life{Age: 53}, RetirementAge: 65, Account: alm.Account{Units: 100}, Glide: alm.BalancedGlide()}}
	f.Savings, f.PPB = []alm.ModelPoint{{Account: alm.Account{Euro: 30}}}, []float64{10}
	years := trace(t, newModel(t, book, curve.Flat(0), forward()), risk.Shock{}, 0)[0].Years
	for i, want := range []float64{0, 20, 20, 20, 20, 20, 50, 50, 50, 70, 70, 0} { // 11 years to go, then 10, ...
		near(t, "euro savings", years[i].Points[1].Euro, want, 1e-12)
	}
	near(t, "capital, with 70% of the PPB", years[11].EuroBenefits, 107, 1e-12)
	near(t, "PPB left", sum(years[11].PPB), 3, 1e-12)
}

// A transfer pays savings·(1 - min(15%, 1 - cover))·(1 - fee), and an early exit all of them.
func TestTransfers(t *testing.T) {
	for cover, paid := range map[float64]float64{1.1: 1, 0.9: 0.9, 0.5: 0.85} {
		book, f := unshared(0, plainBook(1, 0).Mortality...)
		book.Horizon, f.Cash = 2, 0
		f.IndexLines = []alm.IndexLine{{Class: alm.Property, Cost: 100, Market: 100 * cover}}
		f.Retirement = []alm.RetirementPlan{{Life: alm.Life{Age: 40}, Seniority: 3, RetirementAge: 65, Account: alm.Account{Euro: 100, Units: 50},
			EarlyExits: 0.02, Transfers: 0.1, TransferFee: 0.01, TransferCut: 0.15}}
		m := newModel(t, book, curve.Flat(0), forward())
		years := trace(t, m, risk.Shock{}, 0)[0].Years
		near(t, "euro benefits", years[0].EuroBenefits, 2+10*paid*0.99, 1e-12)
		near(t, "guaranteed flow", years[0].GuaranteedFlow, years[0].Flow, 1e-12)
		near(t, "unit benefits", years[0].UnitBenefits, 1+5*0.99, 1e-12)
		near(t, "unit benefits once the fee has ended", years[1].UnitBenefits, 50*0.88*0.12, 1e-12)
		near(t, "surrender value", m.Insurer().Groups[0].SurrenderValue, (100*paid+50)*0.99, 1e-12)
		near(t, "mass transfer", run(t, m, onAll(risk.PolicyChange{MassLapse: 0.4})).Funds[0].RunOff[0].Flow.Value, 0.4*(100*paid+50)*0.99, 1e-12)
		near(t, "lapses up", trace(t, m, onAll(risk.PolicyChange{Lapse: 0.5}), 0)[0].Years[0].EuroBenefits, 1.5*years[0].EuroBenefits, 1e-12)
	}
}

// A floor of 50,000,000 on units of 45,000,000 is a Black-Scholes put: 340,559.42 at
// 10 years, for a continuous rate of 2% and a volatility of 3%.
func TestUnitFloorIsAPut(t *testing.T) {
	const put = 340559.42
	flat := curve.Func(func(t float64) float64 { return math.Exp(-0.02 * t) })
	scenarios := esg.Generator{Rates: esg.HullWhite{}, Indices: []esg.Index{{Name: esg.Equity, Volatility: 0.03}, {Name: esg.Property}}, Sampling: esg.Sampling{Scenarios: 32768}}
	atTerm := plainBook(10, 0, alm.ModelPoint{Count: 1, Term: 10, Account: alm.Account{Units: 45e6}, Floor: alm.UnitFloor{AtTerm: 50e6}})
	atDeath := plainBook(10, 0, alm.ModelPoint{Count: 1, Account: alm.Account{Units: 45e6}, Floor: alm.UnitFloor{AtDeath: 50e6}})
	atDeath.Mortality[0].Survivors = atDeath.Mortality[0].Survivors[:10] // all die in year 10
	for _, book := range []alm.Book{atTerm, atDeath} {
		book.Funds[0].Rules.Units = alm.UnitMix{Equity: 1}
		v := run(t, newModel(t, book, flat, scenarios), risk.Shock{})
		near(t, "cost of the floor", v.BestEstimate.Value-45e6, put, 3*v.BestEstimate.StdErr)

		book.Lapses = []alm.LapseRates{{Partial: 0.1}}
		left := math.Pow(0.9, 9) // nobody surrenders in the year that all leave
		near(t, "after surrenders", run(t, newModel(t, book, flat, scenarios), risk.Shock{}).BestEstimate.Value-45e6, left*(v.BestEstimate.Value-45e6), 1e-5)
	}
}
