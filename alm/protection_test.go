package alm_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

// The inputs are model-chosen. The expected values were computed apart from this code,
// from the formulas of docs/projection.md, to 0.0001: flat 2% curve, no inflation,
// q(x) = 0.00005·1.09^x.

// continuance is the row for entry age 35 that Corda's thesis prints.
func continuance() []alm.Continuance {
	return []alm.Continuance{{EntryAge: 35, Remaining: []float64{10000, 9854, 9730, 9607, 9425, 9231, 9099, 8987, 8878, 8764}}}
}

func protectionModel(t *testing.T, add func(*alm.Fund)) *alm.Model {
	book := plainBook(5, 1e6)
	alive := []float64{1}
	for x := range 120 {
		alive = append(alive, alive[x]*(1-min(1, 0.00005*math.Pow(1.09, float64(x)))))
	}
	book.Mortality, book.Continuance = []alm.MortalityTable{{Survivors: alive}}, continuance()
	book.Funds[0].Rules.ProtectionUnshared = true // as in the thesis
	add(&book.Funds[0])
	still := generator(esg.Sampling{})
	still.Inflation = nil
	return newModel(t, book, curve.Flat(0.02), esg.CertaintyEquivalent(still))
}

type stress struct {
	change risk.PolicyChange
	want   float64
}

func checkStresses(t *testing.T, m *alm.Model, central float64, stresses ...stress) {
	t.Helper()
	base := run(t, m, risk.Shock{})
	near(t, "best estimate", base.Direct.Value, central, 1e-4)
	near(t, "leak", base.Leak.Value, 0, 1e-6)
	near(t, "discretionary", base.Discretionary.Value, 0, 0)
	for _, s := range stresses {
		if got := run(t, m, onAll(s.change)).BestEstimate.Value - base.BestEstimate.Value; math.Abs(got-s.want) > 1e-4 {
			t.Errorf("%+v: got %.5f, want %.4f", s.change, got, s.want)
		}
	}
}

func expenses(rise float64) risk.PolicyChange {
	return risk.PolicyChange{Expense: rise, ExpenseInflation: []float64{0.01}}
}

var termDeath = alm.TermDeath{Cover: alm.Cover{Outstanding: 30, OtherCosts: 5}, Life: alm.Life{Age: 50}, SumInsured: 100000, Premium: 450, ClaimsExpense: 0.1}

func TestTermDeath(t *testing.T) {
	m := protectionModel(t, func(f *alm.Fund) { f.TermDeath = []alm.TermDeath{termDeath} })
	checkStresses(t, m, -5.9742, stress{risk.PolicyChange{Mortality: 0.125}, 50.6171}, stress{risk.PolicyChange{Mortality: 0.15}, 60.7406},
		stress{expenses(0.06), 2.5990}, stress{expenses(0.1), 4.0862}, stress{risk.PolicyChange{MassLapse: 0.4, Lapse: 0.5}, 0},
		stress{risk.PolicyChange{ExtraDeaths: 0.0015}, 150 * 1.1 / math.Sqrt(1.02)})
	near(t, "capital at risk", m.Insurer().Groups[0].CapitalAtRisk, 100000+5.9742, 1e-4)
}

func TestFuneral(t *testing.T) {
	changes := []risk.PolicyChange{{Mortality: 0.125}, {Mortality: 0.15}, {Mortality: -0.175}, {Mortality: -0.2}, expenses(0.06), expenses(0.1),
		{StructuralLapse: 0.4}, {StructuralLapse: -0.4}, {Lapse: 0.5}, {Lapse: -0.5, LapseFallLimit: 0.2}, {MassLapse: 0.3}, {MassLapse: 0.4}}
	for premium, want := range map[float64][]float64{
		150: {1747.5869, 1365.9407, 102.1009, 121.3000, -163.5342, -189.2805, 31.1307, 36.7535, 45.3174, -51.3546, 55.8024, -65.2460, 114.4939, 152.6585},
		0:   {4420.8561, 3661.9680, 22.9135, 27.1885, -37.3439, -43.2972, 31.1307, 36.7535, 53.2822, -59.3105, 65.7480, -75.1754, 227.6664, 303.5552},
	} {
		m := protectionModel(t, func(f *alm.Fund) {
			f.Funeral = []alm.Funeral{{Life: alm.Life{Age: 65}, SumInsured: 4000, Revaluation: 0.01, Premium: premium, TechnicalRate: 0.005, LapseRate: 0.02, ClaimsExpense: 0.05}}
		})
		near(t, "reserve", m.Insurer().Groups[0].SurrenderValue, want[0], 1e-4)
		near(t, "book equity", m.Insurer().Funds[0].BookEquity, 1e6-want[0], 1e-4)
		var stresses []stress
		for i, c := range changes {
			stresses = append(stresses, stress{c, want[i+2]})
		}
		checkStresses(t, m, want[1], stresses...)
	}
}

func TestDisability(t *testing.T) {
	inPayment := alm.Disability{EntryAge: 35, Term: 9, Annuity: 12000, Elapsed: 2, Revaluation: 0.01, ClaimsExpense: 0.03}
	coming := alm.Disability{EntryAge: 35, Term: 9, Premium: 50000, LossRatio: 0.36, PremiumExpense: 0.15, ClaimsExpense: 0.03}
	m := protectionModel(t, func(f *alm.Fund) { f.Disability = []alm.Disability{inPayment, coming} })
	groups := run(t, m, risk.Shock{}).Groups
	near(t, "claims in payment", groups[0].BestEstimate.Value, 78986.4267, 1e-4)
	near(t, "next year's claims", groups[1].BestEstimate.Value, -25065.5998, 1e-4)
	checkStresses(t, m, 78986.4267-25065.5998, stress{risk.PolicyChange{Recovery: -0.2}, 1229.0644}, stress{risk.PolicyChange{Inception: []float64{0.25}}, 4253.9177},
		stress{risk.PolicyChange{Recovery: -0.2, Inception: []float64{0.35, 0.25}}, 7270.7838}, stress{expenses(0.06), 814.7510}, stress{expenses(0.1), 1231.2429},
		stress{risk.PolicyChange{Revision: 0.04}, 0.04 * 78986.4267})
}

// A quota share takes its part of benefits and premiums, and none of the expenses.
func TestQuotaShare(t *testing.T) {
	cover := termDeath
	cover.Premium, cover.Ceded, cover.Reinsurer = 100, 0.4, risk.Security{Issuer: "Re", Rating: risk.AA, RiskMitigation: 10}
	m := protectionModel(t, func(f *alm.Fund) { f.TermDeath = []alm.TermDeath{cover, cover} })
	want := 2 * 0.4 * (5*math.Pow(1.09, 50) + 30 - 100) / math.Sqrt(1.02)
	v := run(t, m, risk.Shock{})
	near(t, "recoverables", v.Balance().Total().Recoverables.Value, want, 1e-9)
	near(t, "leak", v.Leak.Value, 0, 1e-6)
	holdings := m.Insurer().Holdings
	reinsurer := holdings[len(holdings)-1]
	near(t, "what the reinsurer owes", reinsurer.Value, want, 1e-9)
	near(t, "its risk mitigation", reinsurer.RiskMitigation, 20, 0)

	failed := run(t, m, cut(m, risk.Reinsurance, -0.5))
	near(t, "recoverables after a default", failed.Recoverables.Value, want/2, 1e-9)
	near(t, "best estimate after it", failed.BestEstimate.Value, v.BestEstimate.Value, 1e-6)
	if _, err := m.Revalue(cut(m, risk.Reinsurance, -0.5)); err == nil {
		t.Error("Revalue dropped the reinsurer's default")
	}
}

// The reserves are priced by cohort here, and row by row in a model.
func TestComputedReservesAreThoseOfTheModel(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		book := d.book()
		f := &book.Funds[0]
		want := f.BookValue() - newModel(t, book, d.curve(), forward()).Insurer().Funds[0].BookEquity - sum(f.PPB) - f.PRE - f.OtherProvisions
		for row := range f.PolicyRows() {
			if row.Account != nil {
				want -= row.Account.Euro
			}
		}
		got, err := book.ComputedReserves(f)
		if err != nil {
			t.Fatal(err)
		}
		near(t, "reserves", got, want, 1e-12*size(f))
	})
}
