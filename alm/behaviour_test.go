package alm_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// The knots are those of the supervisor's guidance, as Jonglez (2022) quotes it.
func TestCorridors(t *testing.T) {
	gaps := []float64{-0.07, -0.05, -0.03, -0.01, 0.0075, 0.015, 0.025, 0.05}
	for law, want := range map[alm.Corridor][]float64{
		alm.UpperCorridor(): {0.4, 0.4, 0.3, 0.1, 0, -0.02 / 3, -0.02, -0.04},
		alm.LowerCorridor(): {0.2, 0.15, 0.05, 0, 0, -0.03, -0.06, -0.06},
		alm.MeanCorridor():  {0.3, 0.3, 0.15, 0, 0, -0.0125, -0.0375, -0.05},
	} {
		got := make([]float64, len(gaps))
		if err := law.Rates(got, 0, 0, gaps, nil, nil); err != nil {
			t.Fatal(err)
		}
		for i := range got {
			near(t, "rate", got[i], want[i], 1e-14)
		}
	}
}

// wrapped hides a law's type, so that the model calls it as it would any other.
type wrapped struct{ alm.LapseLaw }

func TestReplacingTheLawsByThemselvesChangesNothing(t *testing.T) {
	book, c := referenceCase(t)
	scenarios := generator(esg.Sampling{Scenarios: 64})
	want := runAll(t, newModel(t, book, c, scenarios), risk.Shock{})
	book.LapseLaw = wrapped{alm.MeanCorridor()}
	book.ExpectedRate = alm.ExpectedFunc(func(p alm.Past) float64 { return max(p.ZeroRate(p.Now(), 10)-0.003, 0) })
	identical(t, "own laws", runAll(t, newModel(t, book, c, scenarios), risk.Shock{}), want)
}

func TestLawsSeeTheOpeningState(t *testing.T) {
	book := plainBook(3, 200, alm.ModelPoint{Count: 4, Life: alm.Life{Age: 50}, Seniority: 7,
		Account: alm.Account{Euro: 100, Guarantee: 0.04, LastRate: 0.01}})
	book.Funds[0].Rules.MarginLimit = 0
	seen := map[float64][4]float64{}
	book.LapseLaw = alm.LapseFunc(func(age, seniority, gap, rate10, savings float64) float64 {
		seen[age] = [4]float64{seniority, gap, rate10, savings}
		return 0
	})
	book.ExpectedRate = alm.ExpectedFunc(func(p alm.Past) float64 { return p.Served(p.Now()-1)/2 + p.EquityReturn(p.Now()) })
	run(t, newModel(t, book, curve.Flat(0.02), forward()), risk.Shock{})
	for age, want := range map[float64][4]float64{
		50: {7, 0.01 - 0.005, 0.02, 25}, 51: {8, 0.04 - 0.025, 0.02, 26}, 52: {9, 0, 0.02, 27.04},
	} {
		for i := range want {
			near(t, "input of the law", seen[age][i], want[i], 1e-12)
		}
	}
}

type failingLaw struct{ error }

func (l failingLaw) Rates([]float64, float64, float64, []float64, []float64, []float64) error {
	return l.error
}

func TestFaultyLawsFail(t *testing.T) {
	cause := errors.New("no rule")
	for want, change := range map[string]func(*alm.Book){
		`model point "1", year 1: no rule`: func(b *alm.Book) { b.LapseLaw = failingLaw{cause} },
		"want a finite rate": func(b *alm.Book) {
			b.LapseLaw = alm.LapseFunc(func(_, _, _, _, _ float64) float64 { return math.NaN() })
		},
		`model point "1", year 1: panicked: no`: func(b *alm.Book) {
			b.LapseLaw = alm.LapseFunc(func(_, _, _, _, _ float64) float64 { panic("no") })
		},
		"year 0, scenario 0: the expected rate asked the past for the rate at 11 years": func(b *alm.Book) {
			b.ExpectedRate = alm.ExpectedFunc(func(p alm.Past) float64 { return p.ZeroRate(0, 11) })
		},
		"the expected rate is +Inf": func(b *alm.Book) {
			b.ExpectedRate = alm.ExpectedFunc(func(alm.Past) float64 { return math.Inf(1) })
		},
		"the expected rate panicked": func(b *alm.Book) { b.ExpectedRate = alm.ExpectedFunc(nil) },
	} {
		book, c := referenceCase(t)
		change(&book)
		if _, err := newModel(t, book, c, forward()).Run(t.Context(), []risk.Shock{{}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}

func TestMedianSavingsCountsContracts(t *testing.T) {
	point := func(count, each float64) alm.ModelPoint {
		return alm.ModelPoint{Count: count, Account: alm.Account{Euro: count * each}}
	}
	book := plainBook(1, 0, point(1, 900), point(50, 0), point(4, 10), point(2, 30), point(2, 20))
	near(t, "median of nine contracts", book.MedianSavings(), 20, 0)
	book.Funds[0].Savings = nil
	near(t, "with none", book.MedianSavings(), 0, 0)
}
