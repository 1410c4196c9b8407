package study_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/study"
)

// lone returns a fund of cash with no policy, no death, no surrender and no expense, at zero rates.
func lone(t *testing.T) (*study.Book, *alm.Fund) {
	b := savings(t, 1, 1)
	rules := alm.DefaultRules()
	rules.InvestmentExpense, rules.Units = 0, alm.UnitMix{}
	b.ALM.Funds, b.ALM.Lapses, b.ALM.Horizon = []alm.Fund{{Cash: 100, Rules: rules}}, []alm.LapseRates{{}}, 5
	b.ALM.Mortality = []alm.MortalityTable{{Survivors: []float64{1, 1, 1, 1, 1, 1}}}
	b.Curve = curve.Recipe{Kind: curve.Finished}
	for year := range 150 {
		b.Curve.Quotes = append(b.Curve.Quotes, curve.Quote{Maturity: float64(year + 1)})
	}
	b.Generator.Inflation = nil
	return &b, &b.ALM.Funds[0]
}

func grossCharge(t *testing.T, b *study.Book, item string) float64 {
	t.Helper()
	c := closing(t, *b, study.Settings{CertaintyEquivalent: true})
	node, ok := c.Explain.Find(item)
	if !ok {
		t.Fatalf("no charge %s in\n%v", item, c.Explain)
	}
	return node.Value
}

// EIOPA's Q&A 1995: commissions of 1 a year for two years rise by 10%, and take no inflation.
func TestExpenseShockRaisesCommissions(t *testing.T) {
	b, f := lone(t)
	f.Savings = []alm.ModelPoint{{Count: 1, Term: 2, Account: alm.Account{Units: 100, UnitCommission: 0.01}}}
	if got := grossCharge(t, b, "expense"); math.Abs(got-0.2) > 1e-9 {
		t.Errorf("got a charge of %v, want 0.2", got)
	}
}

// Art. 156: claims of 10 rise by 35%, and persistencies of 10% and 40% become 12% and 48%.
func TestIncomeShockRaisesLowPersistency(t *testing.T) {
	b, f := lone(t)
	b.ALM.Continuance = []alm.Continuance{{Remaining: []float64{10000, 1000, 400, 0}}}
	f.Disability = []alm.Disability{{Term: 3, Premium: 10, LossRatio: 1}}
	want := 1.35*10/0.14*(0.12+0.12*0.48) - 10
	if got := grossCharge(t, b, "health_income"); math.Abs(got-want) > 1e-9 {
		t.Errorf("got a charge of %v, want %v", got, want)
	}
}

// Deaths of 20 rise by 15%. The legal account grants 3 less, so the net loss is nil, and the gross loss is
// those 3 paid at mid-year (Art. 83(1)(c)), whatever the sign of the rates.
func TestAbsorbedMortalityStaysInTheGrossCharge(t *testing.T) {
	for _, rate := range []float64{-0.005, 0, 0.03} {
		b, f := lone(t)
		for i := range b.Curve.Quotes {
			b.Curve.Quotes[i].Rate = rate
		}
		b.ALM.Mortality[0].Survivors = []float64{100, 80, 50, 0}
		f.TermDeath = []alm.TermDeath{{SumInsured: 100, Premium: 30}}
		within(t, fmt.Sprint("at a rate of ", rate), grossCharge(t, b, "mortality"), 3/math.Sqrt(1+rate), 1e-9)
	}
}
