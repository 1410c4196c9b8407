package study_test

import (
	"slices"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/study"
)

// These tests take the terms of docs/contracts.md through the studies.

// At 2%, surrenders of 10% at age 59 and 50% from 60 become 10% and 75%: the change starts at seniority 1.
func TestASensitivityMovesEveryLapseBand(t *testing.T) {
	b, f := lone(t)
	b.Curve.Quotes = curve.AnnualQuotes(slices.Repeat([]float64{0.02}, 150))
	b.ALM.Mortality[0].Survivors = slices.Repeat([]float64{1}, 100)
	b.ALM.Lapses, b.ALM.LapseLaw = nil, alm.LapseFunc(func(_, _, _, _, _ float64) float64 { return 0 })
	b.ALM.LapseBands = []alm.LapseBand{{Rates: []alm.LapseRates{{Total: 0.1}}}, {Age: 60, Rates: []alm.LapseRates{{Total: 0.5}}}}
	f.Savings = []alm.ModelPoint{{Count: 1, Life: alm.Life{Age: 59}, Term: 3, Account: alm.Account{Euro: 100}}}
	f.Rules.FinancialShare, f.Rules.TechnicalShare, f.Rules.MarginLimit = 0, 0, 0
	moved := must(study.Sensitivity{Lapses: 0.5, LapsesFrom: 1}.Apply(t.Context(), *b, certain))(t)
	within(t, "best estimate", must(study.Value(t.Context(), moved, certain))(t).BestEstimate.Value,
		10/1.02+67.5/1.02/1.02+22.5/1.02/1.02/1.02, 1e-10)
	within(t, "the book's own rate", b.ALM.LapseBands[1].Rates[0].Total, 0.5, 0)
}

// Reserves of 60, 25 and a booked 15 share in profits, and 10 of other business do not. The canton
// takes 40 of those 100, and so of the other provisions. Capital is 130 - 110 - 5.
func TestACantonTakesOtherProvisionsByItsReserves(t *testing.T) {
	b, f := lone(t)
	f.Cash, f.OtherProvisions = 130, 5
	f.Savings = []alm.ModelPoint{{Count: 1, Term: 3, Account: alm.Account{Euro: 60}}}
	f.Retirement = []alm.RetirementPlan{{ID: "plan", Count: 1, RetirementAge: 3, Account: alm.Account{Euro: 25}}}
	f.Annuities = []alm.Annuity{{ID: "deferred", Count: 1, Amount: 4, Deferral: 1, Reserve: 15}}
	f.OtherBusiness = []alm.OtherBusiness{{Reserve: 10, Central: []alm.CashFlow{{}, {Benefits: 10}}}}
	c := study.Canton{Policies: []string{"plan", "deferred"}, Options: ringfence.Options{Key: ringfence.ReserveKey}}
	split, r := splitBook(t, c, *b, certain)
	general, canton := split.ALM.Funds[0], split.ALM.Funds[1]
	within(t, "key", r.Targets.Key, 40.0/110, 1e-12)
	within(t, "the canton's provisions", canton.OtherProvisions, 2, 1e-12)
	within(t, "the canton's assets", canton.BookValue(), 42, 1e-12)
	within(t, "the general fund's provisions", general.OtherProvisions, 3, 1e-12)
	within(t, "capital", r.General.Capital, 15, 1e-12)
	if len(general.OtherBusiness) != 1 || len(canton.OtherBusiness) != 0 {
		t.Error("other business left the general fund")
	}
}

// At zero rates the plan's euro best estimate is 40 whatever it will pay in, and so its key is 40/120.
// The loading of 10% on a premium of 10 is a profit of 1, of which the half that is on euro savings counts.
func TestACantonsKeyLeavesOutPremiumsIntoUnits(t *testing.T) {
	b, f := lone(t)
	f.Cash, f.UnitSupports = 120, []alm.UnitSupport{{Class: alm.CashSupport, Value: 1}}
	f.Rules.FinancialShare, f.Rules.TechnicalShare = 0, 0
	f.Savings = []alm.ModelPoint{{Count: 1, Term: 3, Account: alm.Account{Euro: 60}, SwitchToUnits: 0.1}}
	f.Retirement = []alm.RetirementPlan{{Count: 1, RetirementAge: 3, Account: alm.Account{Euro: 40},
		Premium: 10, PremiumYears: 1, PremiumToUnits: 0.5, PremiumLoading: 0.1}}
	split, r := splitBook(t, study.Canton{}, *b, certain)
	within(t, "key", r.Targets.Key, 39.5/120, 1e-12)
	for _, f := range split.ALM.Funds { // neither holds units yet, and both will buy some
		if len(f.UnitSupports) != 1 {
			t.Errorf("fund %q has lost its supports", f.Name)
		}
	}
	if got := split.ALM.Funds[1].Retirement[0]; got != f.Retirement[0] {
		t.Errorf("the plan has changed to %+v", got)
	}
}

// New contracts take the plan's terms, and age like the others. A plan's premium of 10 a contract is among the year's.
func TestAForecastCarriesTheTermsOfContracts(t *testing.T) {
	b, f := lone(t)
	b.ALM.Mortality[0].Survivors = slices.Repeat([]float64{1}, 100)
	b.ALM.LapseBands = []alm.LapseBand{{Table: "new", Rates: []alm.LapseRates{{}}}}
	b.ALM.ExpectedRate, b.SCR.UnitLinkedExpenses = alm.CompetitorsRate{}, new(0.0)
	f.Cash = 300
	f.Savings = []alm.ModelPoint{{Count: 1, Account: alm.Account{Euro: 100}}}
	f.Retirement = []alm.RetirementPlan{{Count: 2, RetirementAge: 5, Premium: 10, PremiumYears: 1}}
	f.OtherBusiness = []alm.OtherBusiness{{Reserve: 9, Central: []alm.CashFlow{{}, {Benefits: 3}, {Benefits: 3}, {Benefits: 3}}}}
	terms := alm.ModelPoint{Life: alm.Life{Age: 40}, LapseTable: "new", Account: alm.Account{Guarantee: 0.01, GuaranteeYears: 3}}
	plan := study.Plan{Years: 2, Path: study.SteadyPath(2, 0, 0), NewBusiness: study.NewBusiness{Volume: 0.05, Terms: terms}}
	forecast := must(study.Project(t.Context(), *b, certain, plan))(t)
	within(t, "premiums of year 1", forecast.Years[1].Premiums, 25, 1e-12)
	within(t, "premiums of year 2", forecast.Years[2].Premiums, 5, 1e-12)
	last := forecast.Book.ALM.Funds[0]
	within(t, "reserve of the other business", last.OtherBusiness[0].Reserve, 3, 1e-12)
	if first := last.Savings[1]; first.GuaranteeYears != 2 || first.LapseTable != "new" {
		t.Errorf("the contracts of year 1 have become %+v", first)
	}
	if !warns(forecast.Basis, "competitors' rate") || !warns(forecast.Basis, "runs off on its central flows") {
		t.Errorf("got the warnings %q", forecast.Warnings)
	}
	plan.NewBusiness.Terms.LapseTable = "absent"
	_, err := study.Project(t.Context(), *b, certain, plan)
	fails(t, err, `no lapse table "absent"`)
}
