package alm_test

import (
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// Each test here rules out a fault that users of other actuarial software have met.

func TestBuyingABondSpendsCash(t *testing.T) {
	book := plainBook(1, 100)
	book.Funds[0].Reinvestment = []alm.Reinvestment{{Weight: 1, Maturity: 10}}
	book.Funds[0].Rules.Allocation = []alm.Weights{{Bonds: 1}}
	y := trace(t, newModel(t, book, curve.Flat(0), forward()), risk.Shock{}, 0)[0].Years[0]
	near(t, "cash", y.Cash, 0, 1e-12)
	near(t, "bonds", y.BondMarket, 100, 1e-12)
}

func TestPoliciesThatLeftPayAndCostNothing(t *testing.T) {
	book := plainBook(5, 120, alm.ModelPoint{Count: 10, Premium: 1, PremiumYears: 5, Account: alm.Account{Euro: 100, Units: 50, ContractCost: 0.1}})
	book.Lapses = []alm.LapseRates{{Total: 1}}
	years := trace(t, newModel(t, book, curve.Flat(0.02), forward()), risk.Shock{}, 0)[0].Years
	near(t, "expenses of the year they leave", years[0].Expenses, 10*0.1*1.02, 1e-12)
	for i, y := range years {
		near(t, "premiums, reserves and contracts", y.Premiums+y.Euro+y.Units+y.Count, 0, 0)
		if i > 0 {
			near(t, "later expenses", y.Expenses, 0, 0)
		}
	}
}

func TestMemoryDoesNotFollowTheScenarioCount(t *testing.T) {
	book, c := referenceCase(t)
	allocations := func(scenarios int) float64 {
		m, err := alm.New(book, c, generator(esg.Sampling{Scenarios: scenarios}), alm.Settings{Workers: 1})
		if err != nil {
			t.Fatal(err)
		}
		return testing.AllocsPerRun(2, func() { run(t, m, onAll(risk.PolicyChange{MassLapse: 0.1})) })
	}
	// Ten times the scenarios are 144 more blocks; a warning may allocate a few times.
	if few, many := allocations(256), allocations(2560); many > few+20 {
		t.Errorf("%v allocations for 256 scenarios, %v for 2,560", few, many)
	}
}

// The mean of scenarios traced one by one is the best estimate of the full run.
func TestEveryScenarioCountsAndCanBeRerun(t *testing.T) {
	book, c := referenceCase(t)
	ruined, _ := referenceCase(t)
	ruined.Funds[0].Cash = -800
	for _, test := range []struct {
		book      alm.Book
		scenarios int
		batches   int
	}{{book, 1, 0}, {book, 2, 0}, {book, 3, 0}, {book, 37, 2}, {ruined, 5, 0}} {
		m := newModel(t, test.book, c, generator(esg.Sampling{Scenarios: test.scenarios, Batches: test.batches}))
		mean, exhausted := 0.0, false
		for s := range test.scenarios {
			tr := trace(t, m, risk.Shock{}, s)[0]
			for _, y := range tr.Years {
				mean += y.Deflator * y.Flow / float64(test.scenarios)
				exhausted = exhausted || y.Cash+y.BondMarket+y.IndexMarket < 0
			}
			mean += tr.Years[len(tr.Years)-1].Deflator * tr.Final.Policyholders / float64(test.scenarios)
		}
		near(t, "direct best estimate", run(t, m, risk.Shock{}).Direct.Value, mean, 1e-10)
		if want := test.book.Funds[0].Cash < 0; exhausted != want {
			t.Errorf("assets exhausted: %v, want %v", exhausted, want)
		}
	}
}
