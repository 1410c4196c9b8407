package change

import (
	"math"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// A PPB of 5 and new business reserved at 3 each bring their cash, so nothing is left for the step of assets.
func TestCashFollowsEveryProvision(t *testing.T) {
	from, _ := workedCase()
	to := from.Clone()
	f := &to.ALM.Funds[0]
	f.PPB, f.Cash = []float64{5}, f.Cash+8
	f.OtherBusiness = []alm.OtherBusiness{{Cover: alm.Cover{ID: "flows"}, Reserve: 3, Central: []alm.CashFlow{{}, {Benefits: 3}}}}
	a := must(Analyse(t.Context(), from, to, certain))(t)
	for s, want := range map[step]float64{experience: 5, newBusiness: 3, assets: 0} {
		if got := a.Variants[s].Gap.Assets.Value; math.Abs(got-want) > 1e-9 {
			t.Errorf("%s: got %v of new assets, want %v", s, got, want)
		}
	}
}

func TestALineTakesThePriceOfAnotherSize(t *testing.T) {
	held := alm.Bond{Nominal: 50, Market: 50}
	if bonds().takePrice(&held, &alm.Bond{Nominal: 200, Market: 180}); math.Abs(held.Market-45) > 1e-12 {
		t.Errorf("got %v, want 90%% of 50", held.Market)
	}
}

func TestAHedgeTakesItsTimeLeftOnlyIfTimePasses(t *testing.T) {
	for timePasses, want := range map[bool]float64{true: 1.75, false: 2} {
		held := alm.Derivative{Type: alm.Put, Nominal: 100, Strike: 0.9, Maturity: 2, Market: 5}
		match := held
		match.Maturity = 1.75
		if derivatives(timePasses).takePrice(&held, &match); held.Maturity != want {
			t.Errorf("got %v years left, want %v", held.Maturity, want)
		}
	}
}

// Of a stated 7, the holding is 5. When it is worth 4, the other 2 remain.
func TestAStatedDeductionKeepsWhatNoHoldingExplains(t *testing.T) {
	holding := func(value float64) *study.Book {
		b := &study.Book{OtherAssets: []risk.Holding{{Value: value, Security: risk.Security{Purpose: risk.Deducted}}}}
		b.SCR.OwnFunds.Participations = 7
		return b
	}
	p, b := &path{old: holding(5), new: holding(4)}, holding(4)
	if p.followParticipations(b); b.SCR.OwnFunds.Participations != 6 {
		t.Errorf("got %v, want 6", b.SCR.OwnFunds.Participations)
	}
}

func TestTargetsThatMoveOnAYearAreNoChangeOfModel(t *testing.T) {
	from := savingsBook(t)
	first, then := alm.Weights{Bonds: 0.8, Equity: 0.1}, alm.Weights{Bonds: 0.7, Equity: 0.2}
	from.ALM.Funds[0].Rules.Allocation = []alm.Weights{first, then}
	to := later(from.Clone())
	to.ALM.Funds[0].Rules.Allocation = []alm.Weights{then}
	a := must(Analyse(t.Context(), from, to, certain))(t)
	if gap := a.Variants[model].Gap; !isZero(gap, a.Base.Assets.Value) {
		t.Errorf("the model moves the best estimate by %v", gap.BestEstimate)
	}
}
