package alm_test

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

// The cases of this file start from a workedCase, and were worked out by hand from the rules of docs/contracts.md.

func TestGuaranteeExpires(t *testing.T) {
	c := worked(3)
	c.saver.Guarantee, c.saver.GuaranteeYears, c.saver.GuaranteeAfter = 0.03, 1, 0.01
	near(t, "best estimate", c.bestEstimate(t), 105.0703, 1e-10)
	next := advance(t, c.book, step(c.curve, c.curve, 0, 0)).Book.Funds[0].Savings[0]
	if next.Guarantee != 0.01 || next.GuaranteeYears != 0 || next.GuaranteeAfter != 0 {
		t.Errorf("a year later, got %+v", next.Account)
	}
	c.saver.GrossGuarantee, c.saver.EuroLoading = true, 0.005
	near(t, "gross of loadings", c.bestEstimate(t), 102.5*1.005*1.005, 1e-10)

	c.Savings, c.Retirement = nil, []alm.RetirementPlan{{RetirementAge: 3, Account: c.saver.Account}}
	near(t, "on a plan", c.bestEstimate(t), 102.5*1.005*1.005, 1e-10)
}

func TestLapseTablesByAge(t *testing.T) {
	c := worked(3)
	c.curve, c.saver.Age, c.saver.LapseTable = curve.Flat(0.02), 59, "seniors"
	c.book.LapseBands = []alm.LapseBand{
		{Table: "seniors", Age: 60, Rates: []alm.LapseRates{{Total: 0.5}}},
		{Table: "seniors", Age: 20, Rates: []alm.LapseRates{{Total: 0.1}}},
	}
	near(t, "best estimate", c.bestEstimate(t), 95.4610, 5e-5)
	c.saver.Age = 10
	near(t, "below the first band", c.bestEstimate(t), 10/1.02+9/1.02/1.02+81/math.Pow(1.02, 3), 1e-10)
	c.saver.LapseTable = ""
	near(t, "the book's first table", c.bestEstimate(t), 100/math.Pow(1.02, 3), 1e-10)
	c.book.Lapses, c.saver.Age = nil, 59
	near(t, "with bands alone", c.bestEstimate(t), 95.4610, 5e-5)
}

func TestClauseCreditedAtOnce(t *testing.T) {
	c := worked(2)
	c.curve, c.saver.ProfitShare, c.saver.EuroLoading = curve.Flat(0.02), 1, 0.005
	near(t, "served otherwise", c.years(t)[0].Points[0].ServedRate, 0, 0)
	near(t, "best estimate otherwise", c.bestEstimate(t), 99.0004, 5e-5)
	c.Rules.ClauseAtOnce = true
	near(t, "served", c.years(t)[0].Points[0].ServedRate, 0.015, 1e-14)
	near(t, "best estimate", c.bestEstimate(t), 99.0220, 5e-5)
}

// Each group gets max(guarantee, its clause, u + bonus), for one u.
func TestEachContractGetsItsOwnClause(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		c := worked(0)
		c.curve, c.Savings, c.Cash = curve.Flat(d.number(0, 0.06)), nil, 0
		for range d.whole(1, 6) {
			a := alm.Account{Euro: 100, Guarantee: d.maybe(0, 0.03), ProfitShare: d.maybe(0.5, 1), Bonus: d.maybe(-0.01, 0.01), EuroLoading: d.number(0, 0.01)}
			c.Savings, c.Cash = append(c.Savings, alm.ModelPoint{Account: a}), c.Cash+100
		}
		c.Rules.ClauseAtOnce, c.Rules.PPBLoading, c.Rules.PPBRelease, c.PPB = true, d.often(), 1, []float64{d.maybe(0, 10)}
		c.Cash += c.PPB[0]
		y, common := c.years(t)[0], math.Inf(1)
		for i, p := range c.Savings {
			common = min(common, y.Points[i].ServedRate-p.Bonus)
		}
		for i, p := range c.Savings {
			clause := p.ProfitShare*curve.Spot(c.curve, 1) - p.EuroLoading
			near(t, "rate served", y.Points[i].ServedRate, max(p.Guarantee, clause, common+p.Bonus), 1e-12)
		}
	})
}

func TestYearlyReleaseOfThePPB(t *testing.T) {
	c := worked(5)
	c.PPB, c.Cash, c.Rules.PPBRelease = []float64{8}, 108, 0.15
	near(t, "served", c.years(t)[0].Points[0].ServedRate, 0.012, 1e-14)
	c.TargetRate = new(0.1)
	near(t, "with half the rest drawn", c.years(t)[0].Points[0].ServedRate, 0.012+0.034, 1e-14)
}

func TestMarginBeforeGains(t *testing.T) {
	c := worked(0)
	c.book.Horizon, c.curve, c.TargetRate, c.Cash = 1, curve.Flat(0.02), new(0.02), 90
	c.IndexLines = []alm.IndexLine{{Class: alm.Equity, Cost: 10, Market: 20}}
	c.Rules.FinancialShare, c.Rules.GainLimit, c.Rules.MarginLimit = 0.85, 1, 1
	near(t, "gains first", c.bestEstimate(t), 108.2059, 5e-5)
	c.Rules.MarginFirst = true
	near(t, "margin first", c.bestEstimate(t), 108.4706, 5e-5)
}

func TestCompetitorsRate(t *testing.T) {
	c := worked(9)
	c.curve, c.book.ExpectedRate = oneYearRates(0.05, 0.01), alm.CompetitorsRate{}
	var today float64
	spy := c.book
	spy.ExpectedRate = alm.ExpectedFunc(func(p alm.Past) float64 {
		if p.Now() == 0 {
			today = alm.CompetitorsRate{}.Expected(p)
		}
		return 0
	})
	trace(t, newModel(t, spy, c.curve, forward()), risk.Shock{}, 0)
	near(t, "today", today, 0.05, 1e-14)
	z8, z10 := curve.Spot(c.curve, 8), curve.Spot(c.curve, 10)
	years := c.years(t)
	near(t, "year 1", years[0].ExpectedRate, max(0.3*0.05+0.7*(4*z8+0.01), 4*z10+0.01)/5, 1e-14)
	near(t, "year 5", years[4].ExpectedRate, (0.3*0.09+0.7*0.05)/5, 1e-14)
}

func TestSwitches(t *testing.T) {
	c := worked(2)
	c.curve = curve.Flat(0.02)
	near(t, "with none", c.bestEstimate(t), 96.1169, 5e-5)
	c.saver.SwitchToUnits = 0.1
	near(t, "to units", c.bestEstimate(t), 96.3091, 5e-5)

	// Both are on the amounts before either, and bear no levy. The floor follows the units.
	c.saver.Units, c.saver.SwitchToEuro, c.saver.Floor.AtDeath, c.saver.Guarantee, c.Rules.Levy = 50, 0.2, 80, 0.01, 0.172
	y := c.years(t)[0]
	near(t, "euro savings", y.Euro, 90*(1+0.01*0.828)+0.2*51, 1e-12)
	near(t, "units", y.Units, 0.8*51+10.1, 1e-12)
	near(t, "floor", y.Points[0].Floor.AtDeath, 0.8*80+10.1, 1e-12)
	near(t, "flow", y.Flow, 0.9*0.172, 1e-12)
	near(t, "discretionary", c.value(t, risk.Shock{}).Discretionary.Value, 0, 1e-12)
}

// The mean corridor gives 22.5% at a gap of 4 points. No lapse shock changes the switches that follow it.
func TestDynamicSwitches(t *testing.T) {
	c := worked(2)
	c.curve, c.book.LapseLaw, c.saver.DynamicSwitch = curve.Flat(0.043), nil, 0.4
	near(t, "units", c.years(t)[0].Units, 77.5*0.09, 1e-10)
	shocked := trace(t, c.model(t), onAll(risk.PolicyChange{Lapse: 1}), 0)[0].Years[0]
	near(t, "under a lapse shock", shocked.Units, 55*0.09, 1e-10)
}

func TestInterestSwitchedToUnitsIsDiscretionary(t *testing.T) {
	c := worked(2)
	c.saver.SwitchToUnits, c.saver.LastRate, c.TargetRate = 1, 0.02, new(0.02)
	v := c.value(t, risk.Shock{})
	near(t, "best estimate", v.BestEstimate.Value, 102, 1e-12)
	near(t, "discretionary", v.Discretionary.Value, 2, 1e-12)
}

func TestRebates(t *testing.T) {
	c := worked(1)
	c.saver.Euro, c.saver.Units, c.saver.UnitFee, c.saver.UnitRebate = 0, 100, 0.015, 0.006
	v := c.value(t, onAll(risk.PolicyChange{Expense: 0.1, Commission: 0.1}))
	near(t, "best estimate", v.BestEstimate.Value, 98.5+0.9, 1e-12)
	near(t, "on units", v.UnitLinked.Value, 99.4, 1e-12)
	near(t, "guaranteed", v.Guaranteed.Value, 99.4, 1e-12)
	near(t, "profit", v.PVFP.Value, 0.6, 1e-12)
	c.Savings, c.Retirement = nil, []alm.RetirementPlan{{RetirementAge: 1, Account: c.saver.Account}}
	near(t, "on a plan", c.bestEstimate(t), 99.4, 1e-12)
}

func TestAnnuityTerms(t *testing.T) {
	c := worked(0)
	c.Savings, c.Rules.TechnicalShare = nil, 0.9
	for want, a := range map[float64]alm.Annuity{
		13:      {},
		23:      {AnnuityTerms: alm.AnnuityTerms{InAdvance: true}},
		5:       {Deferral: 1},
		13.8991: {Reserve: 14},
		19.25:   {AnnuityTerms: alm.AnnuityTerms{InAdvance: true, Payments: 4}}, // 13 + 10·5/8
	} {
		a.Life, a.Amount = shortLife, 10
		c.Annuities = []alm.Annuity{a}
		near(t, "best estimate", c.bestEstimate(t), want, 5e-5)
		reserves, err := c.book.ComputedReserves(c.Fund)
		if near(t, "reserve", reserves, max(want, a.Reserve), 1e-12); err != nil {
			t.Error(err)
		}
	}
	c.Annuities = []alm.Annuity{{Life: shortLife, Amount: 10, Reserve: 17}}
	if warnings := c.value(t, risk.Shock{}).Warnings; len(warnings) != 1 || !strings.Contains(warnings[0], "reserve of 1.31 times") {
		t.Errorf("got the warnings %q", warnings)
	}
}

// At year 2, 50% of each life is left: half of the annuitants are paid 10, and the spouses of the others 6.
func TestDeferredAnnuityWithReversion(t *testing.T) {
	c := worked(0)
	c.book.Mortality[1].Survivors = []float64{100, 100, 80, 50, 0}
	life := alm.Life{Age: 1, Table: "short"}
	c.Savings, c.Annuities = nil, []alm.Annuity{{Life: life, Amount: 10, Deferral: 1, AnnuityTerms: alm.AnnuityTerms{Reversion: 0.6, Spouse: life}}}
	years := c.years(t)
	near(t, "year 1", years[0].EuroBenefits, 0, 0)
	near(t, "year 2", years[1].EuroBenefits, 5+0.25*6, 1e-12)
	near(t, "result on the table", math.Abs(years[0].AnnuityResult)+math.Abs(years[1].AnnuityResult), 0, 1e-12)
}

func profitInPremiums(t failer, c *workedCase) float64 {
	return c.value(t, onAll(risk.PolicyChange{NoPremiums: true})).BestEstimate.Value - c.bestEstimate(t)
}

func TestPremiumsAndTheirProfit(t *testing.T) {
	c := worked(0)
	c.Savings, c.Retirement = nil, []alm.RetirementPlan{{Count: 1, RetirementAge: 2, Account: alm.Account{Euro: 100},
		Premium: 10, PremiumYears: 1, PremiumLoading: 0.05}}
	near(t, "plan", c.bestEstimate(t), 99.5, 1e-12)
	near(t, "its profit", profitInPremiums(t, c), 0.5, 1e-12)

	c = worked(1)
	c.TermDeath = []alm.TermDeath{{Life: shortLife, SumInsured: 100, Premium: 30}}
	c.Rules.ProtectionUnshared = true
	near(t, "term death", profitInPremiums(t, c), 10, 1e-12)

	// The reserve is 100 - 10·(0.8 + 0.5) = 87, which buys a sum of 87. Claims cost 10% of the sum.
	c.TermDeath, c.Funeral = nil, []alm.Funeral{{Life: shortLife, SumInsured: 100, Premium: 10, ClaimsExpense: 0.1}}
	near(t, "funeral", profitInPremiums(t, c), 1.1*87-(110-13), 1e-12)

	c.book.Continuance, c.Funeral = continuance(), nil
	c.Disability = []alm.Disability{{EntryAge: 35, Term: 5, Annuity: 3, Premium: 10, LossRatio: 0.6, PremiumExpense: 0.1}}
	near(t, "disability", profitInPremiums(t, c), 3, 1e-12)
}

func TestBusinessGivenAsCashFlows(t *testing.T) {
	c := worked(0)
	c.Savings, c.curve = nil, curve.Flat(0.02)
	c.OtherBusiness = []alm.OtherBusiness{{Reserve: 50, Central: []alm.CashFlow{1: {Benefits: 50}}, Mortality: []alm.CashFlow{1: {Benefits: 53}},
		MassLapse: []alm.CashFlow{{Benefits: 21, Expenses: 1}, {Benefits: 30}}, Catastrophe: []alm.CashFlow{1: {Benefits: 51.5}}}}
	central, mid := c.bestEstimate(t), 1/math.Sqrt(1.02)
	charge := func(change risk.PolicyChange) float64 { return c.value(t, onAll(change)).BestEstimate.Value - central }
	near(t, "best estimate", central, 49.5074, 5e-5)
	near(t, "mortality", charge(risk.PolicyChange{Mortality: 0.15}), 2.9704, 5e-5)
	near(t, "a shock of another size", charge(risk.PolicyChange{Mortality: 0.125}), 2.5*mid, 1e-12)
	near(t, "a missing version", charge(risk.PolicyChange{Mortality: -0.2}), 0, 0)
	near(t, "mass lapse", charge(risk.PolicyChange{MassLapse: 0.3}), 0.75*(22-20*mid), 1e-12)
	near(t, "capital at risk", c.model(t).Insurer().Groups[0].CapitalAtRisk, 1000, 1e-9)
	near(t, "book equity", c.model(t).Insurer().Funds[0].BookEquity, 50, 0)

	c.OtherBusiness = []alm.OtherBusiness{{Reserve: 30, Central: []alm.CashFlow{{Benefits: 5}, {Benefits: 10, Premiums: 2}, {Benefits: 15}}}}
	if warnings := strings.Join(c.value(t, risk.Shock{}).Warnings, ""); !strings.Contains(warnings, "no shocked version") {
		t.Errorf("got the warnings %q", warnings)
	}
	roll := advance(t, c.book, step(c.curve, c.curve, 0, 0))
	next := roll.Book.Funds[0].OtherBusiness[0]
	near(t, "paid in the year", roll.Funds[0].ProtectionPaid, 13, 1e-12)
	near(t, "reserve left", next.Reserve, 15, 1e-12)
	near(t, "next year's benefits", next.Central[1].Benefits, 15, 0)
}

// With a constant rate of surrender w, the business left after a year is the same, times 1 - w. So is each charge.
func TestStationaryCashFlowsKeepTheirChargesAYearLater(t *testing.T) {
	flows := func(mass, w float64) []alm.CashFlow {
		all := []alm.CashFlow{{Benefits: 1000 * mass}}
		for year := range 100 {
			all = append(all, alm.CashFlow{Benefits: 1000 * (1 - mass) * w * math.Pow(1-w, float64(year))})
		}
		return all
	}
	c := worked(0)
	c.Savings, c.curve = nil, curve.Flat(0.02)
	c.OtherBusiness = []alm.OtherBusiness{{Reserve: 1000, Central: flows(0, 0.4), LapseUp: flows(0, 0.6), LapseDown: flows(0, 0.2), MassLapse: flows(0.4, 0.4)}}
	later := advance(t, c.book, step(c.curve, c.curve, 0, 0)).Book
	for _, change := range []risk.PolicyChange{{Lapse: 0.5}, {Lapse: -0.5}, {MassLapse: 0.4}} {
		charge := func(b alm.Book) float64 {
			v := runAll(t, newModel(t, b, c.curve, forward()), risk.Shock{}, onAll(change))
			return v[1].BestEstimate.Value - v[0].BestEstimate.Value
		}
		near(t, "charge", charge(later), 0.6*charge(c.book), 1e-9)
	}
}

func TestDoubtfulContractsDrawAWarning(t *testing.T) {
	central := []alm.CashFlow{1: {Benefits: 50, Premiums: 40}, 2: {Benefits: 50}}
	for want, edit := range map[string]func(*workedCase){
		"life_catastrophe that ends before": func(c *workedCase) {
			c.OtherBusiness = []alm.OtherBusiness{{Central: central, Catastrophe: central[:2]}}
		},
		"mortality with no benefits, premiums": func(c *workedCase) {
			c.OtherBusiness = []alm.OtherBusiness{{Central: central, Mortality: []alm.CashFlow{1: {Benefits: 53}, 2: {Benefits: 53}}}}
		},
		"older than 115": func(c *workedCase) { c.saver.Age = 125 },
	} {
		c := worked(3)
		edit(c)
		if got := strings.Join(c.value(t, risk.Shock{}).Warnings, "\n"); !strings.Contains(got, want) {
			t.Errorf("got the warnings %q, want %q", got, want)
		}
	}
}

func TestGroupingKeepsTheBandsOfALapseTable(t *testing.T) {
	c := worked(10)
	c.book.LapseBands = []alm.LapseBand{{Table: "a", Rates: []alm.LapseRates{{Total: 0.02}}}, {Table: "a", Age: 63, Rates: []alm.LapseRates{{Total: 0.3}}}}
	c.saver.LapseTable, c.saver.Age = "a", 60
	c.Savings = append(c.Savings, *c.saver)
	c.Savings[1].Age = 64
	if grouped, err := (alm.Grouping{}).Group(c.book); err != nil || len(grouped.Funds[0].Savings) != 2 {
		t.Errorf("got %v, and savers of 60 and 64 in one model point", err)
	}
}

func TestCashBeforeBonds(t *testing.T) {
	c := worked(2)
	c.curve, c.book.Lapses[0].Total, c.Cash = curve.Flat(0.05), 0.1, 20
	c.Bonds = []alm.Bond{{Nominal: 80, Maturity: 2, Book: 80, Market: 80 / 1.05 / 1.05}}
	c.Reinvestment = []alm.Reinvestment{{Weight: 1, Maturity: 1}}
	sold := func() float64 { return 80/1.05 - c.years(t)[0].BondMarket }
	near(t, "sold otherwise", sold(), 7.84, 0.005)
	c.Rules.CashFirst = true
	near(t, "sold", sold(), 0, 1e-12)
	c.book.Lapses[0].Total = 0.3
	near(t, "sold for what cash lacks", sold(), 9, 1e-12)
}

func TestOtherProvisions(t *testing.T) {
	c := worked(1)
	c.Cash, c.OtherProvisions, c.Rules.TechnicalShare = 102, 2, 0.9
	near(t, "best estimate", c.bestEstimate(t), 101.8, 1e-12)
	near(t, "book equity", c.model(t).Insurer().Funds[0].BookEquity, 0, 0)
	c.saver.Term, c.book.Horizon, c.book.Tax, c.book.Lapses[0].Total = 0, 1, 0.25, 0.1
	v := c.value(t, risk.Shock{})
	near(t, "left at the horizon, untaxed", v.Shareholders.Value, 1.8+0.75*0.02, 1e-12)
}

func TestFaultyContracts(t *testing.T) {
	annuity := func(a alm.Annuity) func(*workedCase) {
		return func(c *workedCase) {
			a.Life = shortLife
			c.Annuities = []alm.Annuity{a}
		}
	}
	band := alm.LapseBand{Table: "a", Rates: []alm.LapseRates{{}}}
	for want, change := range map[string]func(*workedCase){
		"Savings[0].GuaranteeAfter: got 0.01": func(c *workedCase) { c.saver.GuaranteeAfter = 0.01 },
		"Savings[0].GuaranteeYears: got -1":   func(c *workedCase) { c.saver.GuaranteeYears = -1 },
		"Savings[0].UnitRebate: got 0.01":     func(c *workedCase) { c.saver.UnitRebate = 0.01 },
		"Savings[0].UnitFee: got 0.9":         func(c *workedCase) { c.saver.UnitFee, c.saver.UnitLoading = 0.9, 0.2 },
		"Savings[0].SwitchToEuro: got 2":      func(c *workedCase) { c.saver.SwitchToEuro = 2 },
		"Savings[0].LapseTable: the book":     func(c *workedCase) { c.saver.LapseTable = "a" },
		"LapseBands[1].Age: table":            func(c *workedCase) { c.book.LapseBands = []alm.LapseBand{band, band} },
		"LapseBands[0].Rates[1].Total: got 2": func(c *workedCase) {
			c.book.LapseBands = []alm.LapseBand{{Age: 9, Rates: []alm.LapseRates{1: {Total: 2}}}}
		},
		"Rules.PPBRelease: got 15":          func(c *workedCase) { c.Rules.PPBRelease = 15 },
		"OtherProvisions: got -1":           func(c *workedCase) { c.OtherProvisions = -1 },
		"Annuities[0].Deferral: got 2":      annuity(alm.Annuity{Amount: 1, Deferral: 2}),
		"Annuities[0].Reserve: got 5":       annuity(alm.Annuity{Reserve: 5}),
		"Retirement[0].PremiumYears: got 3": func(c *workedCase) { c.Retirement = []alm.RetirementPlan{{RetirementAge: 2, PremiumYears: 3}} },
		"OtherBusiness[0].Central: ":        func(c *workedCase) { c.OtherBusiness = []alm.OtherBusiness{{}} },
		"OtherBusiness[0].MassLapse[1].Benefits": func(c *workedCase) {
			c.OtherBusiness = []alm.OtherBusiness{{MassLapse: []alm.CashFlow{1: {Benefits: -1}}}}
		},
	} {
		c := worked(1)
		change(c)
		if err := c.book.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}
