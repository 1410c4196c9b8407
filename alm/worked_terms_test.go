package alm_test

import (
	"math"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
)

// These cases take the terms of contracts and of management two at a time. Each is worked out by hand in its comment.

func (c *workedCase) warns(t failer, text string) bool {
	return strings.Contains(strings.Join(c.value(t, risk.Shock{}).Warnings, "\n"), text)
}

// The insurer keeps 5% of each premium: 0.5 on the savings, and 1 on the plan.
func TestPremiumsStopOnlyInTheGroupsNamed(t *testing.T) {
	c := worked(2)
	c.saver.Premium, c.saver.PremiumYears, c.saver.PremiumLoading = 10, 1, 0.05
	c.Retirement = []alm.RetirementPlan{{Count: 1, RetirementAge: 2, Premium: 20, PremiumYears: 1, PremiumLoading: 0.05}}
	for group, profit := range []float64{0.5, 1} {
		stop := risk.Shock{Policies: []risk.PolicyChange{{Groups: []int{group}, NoPremiums: true}}}
		near(t, "profit lost", c.value(t, stop).BestEstimate.Value-c.bestEstimate(t), profit, 1e-12)
	}
}

// Savings of 100 leave with the PPB of 4, and 85% of the gain of 10.
func TestLeaversAtTheHorizonTakeThePPBAndTheirShareOfGains(t *testing.T) {
	c := worked(0)
	c.book.Horizon, c.Annuities = 1, []alm.Annuity{{Life: shortLife, Amount: 1e-12}}
	c.Cash, c.PPB, c.IndexLines = 94, []float64{4}, []alm.IndexLine{{Class: alm.Equity, Cost: 10, Market: 20}}
	c.Rules.FinancialShare = 0.85
	near(t, "paid", c.years(t)[1].Departed.Policyholders, 112.5, 1e-9)
	near(t, "best estimate of the savings", c.value(t, risk.Shock{}).Groups[0].BestEstimate.Value, 112.5, 1e-9)
}

// An annuity of 10 has a computed reserve of 13. Deferred by a year it pays once, to half of the lives.
func TestReserveOfAnAnnuity(t *testing.T) {
	c := worked(1)
	for reserve, doubtful := range map[float64]bool{10: true, 11: false, 16: false, 17: true} {
		c.Annuities = []alm.Annuity{{Life: shortLife, Amount: 10, Reserve: reserve}}
		if got := c.warns(t, "times the computed one"); got != doubtful {
			t.Errorf("a booked reserve of %v: got a warning %t, want %t", reserve, got, doubtful)
		}
	}
	c.Annuities = []alm.Annuity{{Life: shortLife, Amount: 10, Deferral: 1, AnnuityTerms: alm.AnnuityTerms{TechnicalRate: 0.02}}}
	reserve, _ := c.book.ComputedReserves(c.Fund)
	near(t, "deferred, at 2%", reserve, 5/1.02/1.02, 1e-12)
}

// The survivors' annuity of 8 has a computed reserve of 8·50/80, which stays booked at 110%.
func TestADeferredAndBookedAnnuityAYearLater(t *testing.T) {
	c := worked(1)
	c.Annuities = []alm.Annuity{{Life: shortLife, Amount: 10, Deferral: 1, Reserve: 5.5}}
	next := advance(t, c.book, step(c.curve, c.curve, 0, 0)).Book.Funds[0].Annuities[0]
	near(t, "deferral", float64(next.Deferral), 0, 0)
	near(t, "reserve", next.Reserve, 5.5, 1e-12)
}

// Income of 3 makes good as much of a debit of 5.
func TestTheClausesDebitAYearLater(t *testing.T) {
	c := worked(3)
	c.Rules.ClauseCarry, c.ClauseDebit = true, 5
	near(t, "debit", advance(t, c.book, step(curve.Flat(0.03), curve.Flat(0.03), 0, 0)).Book.Funds[0].ClauseDebit, 2, 1e-12)
}

// On a humped curve, 70% of the 8-year rate is above the 10-year rate and the one-year rate.
func TestCompetitorsHoldBondsOfEightYears(t *testing.T) {
	c := worked(1)
	c.curve = oneYearRates(0.01, 0.06, 0.06, 0.06, 0.06, 0.06, 0.06, 0.06, -0.05, -0.05, 0)
	var today float64
	c.book.ExpectedRate = alm.ExpectedFunc(func(p alm.Past) float64 {
		if p.Now() == 0 {
			today = alm.CompetitorsRate{}.Expected(p)
		}
		return 0
	})
	c.years(t)
	near(t, "expected rate", today, 0.7*(math.Pow(1.01*math.Pow(1.06, 7), 1.0/8)-1), 1e-14)
}

// Each version holds Solvency II's shock, so half of that shock moves the flows half as far.
func TestVersionsOfCashFlowsMoveInProportion(t *testing.T) {
	c := worked(0)
	flows := func(benefits, premiums float64) []alm.CashFlow {
		return []alm.CashFlow{1: {Benefits: benefits, Premiums: premiums}}
	}
	c.Savings, c.OtherBusiness = nil, []alm.OtherBusiness{{Cover: alm.Cover{Ceded: 0.4}, Central: flows(50, 10),
		Longevity: flows(54, 10), LapseUp: flows(50, 4), LapseDown: flows(52, 10), Catastrophe: flows(51.5, 10)}}
	charge := func(change risk.PolicyChange) float64 { return c.value(t, onAll(change)).BestEstimate.Value - 40 }
	near(t, "longevity", charge(risk.PolicyChange{Mortality: -0.1}), 2, 1e-12)
	near(t, "lapses up", charge(risk.PolicyChange{Lapse: 0.25}), 3, 1e-12)
	near(t, "structural lapses down", charge(risk.PolicyChange{StructuralLapse: -0.25}), 1, 1e-12)
	near(t, "capital at risk, net", c.model(t).Insurer().Groups[0].CapitalAtRisk, 0.6*1.5/0.0015, 1e-9)
}

// The retained 60% of a funeral reserve earns 3% and costs 1%. The law grants 85% of that income and of the
// savings' 3 (Code des assurances, A132-11 and A132-15), and giving up the whole margin grants the rest.
func TestAReinsuredFuneralCoverInTheBudgetAndTheMargin(t *testing.T) {
	c := worked(0)
	c.Funeral = []alm.Funeral{{Cover: alm.Cover{Ceded: 0.4}, Life: shortLife, SumInsured: 100, TechnicalRate: 0.01}}
	c.curve, c.Cash, c.TargetRate = curve.Flat(0.03), 300, new(0.2)
	c.Rules.FinancialShare, c.Rules.MarginLimit = 0.85, 1
	kept := 0.6 * 100 * (0.2/1.01 + 0.3/1.01/1.01 + 0.5/1.01/1.01/1.01)
	y := c.years(t)[0]
	near(t, "budget", y.Budget, 0.85*(3+0.03*kept)-0.01*kept, 1e-12)
	near(t, "with the margin", y.Budget+y.MarginGiven, 3+0.02*kept, 1e-12)
}

// With no buffer the rule wants 10% of equity.
func TestBufferedEquityKeepsItsPaceAndItsRoom(t *testing.T) {
	c := worked(0)
	c.Cash, c.IndexLines = 140, []alm.IndexLine{{Class: alm.Equity, Cost: 60, Market: 60}, {Class: alm.Property}}
	c.Management.Allocation = alm.BufferedEquity{Least: 0.1, Most: 0.2, High: 0.1, Pace: 0.02}
	near(t, "down from 30% by 2 points", c.years(t)[0].IndexMarket, 200*0.28, 1e-12)
	c.Management.Allocation = alm.BufferedEquity{Least: 0.1, Most: 0.2, High: 0.1}
	c.Rules.Allocation = []alm.Weights{{Property: 0.95}}
	near(t, "5% beside the property", c.years(t)[0].IndexMarket, 200, 1e-12)
}

// The guarantee is served: 3% for a year, then 1%.
func TestARuleSeesLastYearsRate(t *testing.T) {
	c := worked(4)
	c.saver.LastRate, c.saver.Guarantee, c.saver.GuaranteeYears, c.saver.GuaranteeAfter = 0.005, 0.03, 1, 0.01
	served := map[int]float64{}
	c.Management.Target = alm.TargetFunc(func(p alm.Position) float64 {
		served[p.Year()] = p.Served()
		return 0
	})
	c.years(t)
	for last, want := range []float64{0.005, 0.03, 0.01} {
		near(t, "rate served", served[last+1], want, 1e-14)
	}
}

// Assets of 300 take a premium of 10, and the member leaves with 108. Half of the 202 left is equity.
func TestTheAllocationForeseesALastPremium(t *testing.T) {
	c := worked(0)
	c.Savings, c.Cash = nil, 300
	c.Retirement = []alm.RetirementPlan{{Count: 1, RetirementAge: 1, Account: alm.Account{Euro: 100},
		Premium: 10, PremiumYears: 1, PremiumLoading: 0.2}}
	c.IndexLines, c.Rules.Allocation = []alm.IndexLine{{Class: alm.Equity}}, []alm.Weights{{Equity: 0.5}}
	near(t, "equity", c.years(t)[0].IndexMarket, 101, 1e-12)
}

// The floor of 100 rises by the 10 switched. Fees take the units below it, so it is paid beside euro savings of 90.
func TestAFloorAtTermFollowsSwitchesAndCoversFees(t *testing.T) {
	c := worked(2)
	c.saver.Units, c.saver.Floor.AtTerm, c.saver.SwitchToUnits = 100, 100, 0.1
	c.saver.UnitFee, c.saver.UnitRebate = 0.02, 0.02
	near(t, "best estimate", c.bestEstimate(t), 90+110, 1e-10)
}

// A rate served far above the market lowers surrenders, and leaves the yearly switch of 10% alone.
func TestOnlyPositiveDynamicSurrendersAddToSwitches(t *testing.T) {
	c := worked(2)
	c.book.LapseLaw, c.saver.LastRate = nil, 0.05
	c.saver.SwitchToUnits, c.saver.DynamicSwitch = 0.1, 0.4
	near(t, "units", c.years(t)[0].Units, 10, 1e-12)
}

// At 5%, cash of 20 brings 21 and equity of 20 as much.
func TestBondsAreSoldOnlyForWhatCashStillLacks(t *testing.T) {
	sold := func(edit func(*workedCase)) float64 {
		c := worked(2)
		c.curve, c.Cash, c.Rules.CashFirst = curve.Flat(0.05), 20, true
		c.Bonds = []alm.Bond{{Nominal: 80, Maturity: 2, Book: 80, Market: 80 / 1.05 / 1.05}}
		c.Reinvestment, c.Rules.Allocation = []alm.Reinvestment{{Weight: 1, Maturity: 1}}, []alm.Weights{{Bonds: 0.5}}
		edit(c)
		return 80/1.05 - c.years(t)[0].BondMarket
	}
	near(t, "for surrenders of 50, once equity is sold", sold(func(c *workedCase) {
		c.book.Lapses[0].Total, c.IndexLines = 0.5, []alm.IndexLine{{Class: alm.Equity, Cost: 20, Market: 20}}
	}), 8, 1e-12)
	near(t, "for a retirement of 30", sold(func(c *workedCase) {
		c.Retirement = []alm.RetirementPlan{{Count: 1, RetirementAge: 1, Account: alm.Account{Euro: 30}}}
	}), 9, 1e-12)
}

// A gross guarantee of 0 bears its own loading, whatever the PPB may pay on a net one.
func TestThePPBBearsNoLoadingOnAGrossGuarantee(t *testing.T) {
	c := worked(2)
	c.Rules.PPBLoading, c.saver.GrossGuarantee, c.saver.EuroLoading = true, true, 0.006
	y := c.years(t)[0]
	near(t, "loadings credited", y.CreditedLoadings, 0, 0)
	near(t, "result", y.NetResult, 0.6, 1e-12)
}

// Deaths of 100 and a last annuity of 10 share a PPB of 11. The managers of units of 100 keep 0.9 of their fee.
func TestProfitSharingPaidInCashAndFeesByCause(t *testing.T) {
	c := worked(0)
	last := alm.Life{Table: "short", Age: 2}
	c.saver.Life, c.saver.Units, c.saver.UnitFee, c.saver.UnitRebate = last, 100, 0.015, 0.006
	c.Annuities = []alm.Annuity{{Life: last, Amount: 10, AnnuityTerms: alm.AnnuityTerms{InAdvance: true}}}
	c.Cash, c.PPB = 121, []float64{11}
	lines := c.value(t, risk.Shock{ByCause: true}).Funds[0].Flows
	near(t, "deaths", lines[0].Deaths[1], 110, 1e-12)
	near(t, "annuities", lines[0].Annuities[1], 11, 1e-12)
	near(t, "fees", lines[1].InvestmentExpenses[1], 0.9, 1e-12)
}

// The vintage of eight years must be credited (A132-16), though the yearly release of 15% asks for less.
func TestTheYearlyReleaseKeepsTheDeadline(t *testing.T) {
	c := worked(2)
	c.Cash, c.PPB, c.Rules.PPBRelease = 108, []float64{0: 4, 7: 4}, 0.15
	near(t, "rate served", c.years(t)[0].ServedRate, 0.04, 1e-14)
}

func TestAClauseAtOnceIsOwedWhateverElseIsPaid(t *testing.T) {
	// Of an income of 2, leavers take 5% on 50. Those who stay are still owed 2% on 50.
	c := worked(2)
	c.curve, c.Rules.ClauseAtOnce, c.saver.ProfitShare = curve.Flat(0.02), true, 1
	c.book.Lapses[0].Total, c.saver.LastRate, c.TargetRate = 0.5, 0.05, new(0.05)
	y := c.years(t)[0]
	near(t, "rate served", y.ServedRate, 0.02, 1e-14)
	near(t, "paid by shareholders", y.TopUp, 1.5, 1e-12)

	// The need is that clause on one contract, and the target of 1% on another that has none.
	c.book.Lapses[0].Total, c.TargetRate, c.Cash = 0, new(0.01), 200
	c.Savings = append(c.Savings, alm.ModelPoint{Count: 1, Term: 2, Account: alm.Account{Euro: 100}})
	near(t, "need", c.years(t)[0].Need, 3, 1e-12)
}

func TestSupportsMayMissTheUnitsByOnePercent(t *testing.T) {
	c := worked(1)
	c.saver.Units = 100
	for value, doubtful := range map[float64]bool{98: true, 99.5: false, 100.5: false, 102: true} {
		c.UnitSupports = []alm.UnitSupport{{Class: alm.CashSupport, Value: value}}
		if got := c.warns(t, "scaled to the units"); got != doubtful {
			t.Errorf("supports of %v: got a warning %t, want %t", value, got, doubtful)
		}
	}
}
