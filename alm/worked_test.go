package alm_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
)

// The cases of this file are model-chosen certainty equivalents, small enough to work out by hand.

// A workedCase starts as one contract of 100 behind cash of 100, at zero rates and a target rate held
// at 0, with no death, surrender, guarantee, loading, expense, tax or levy, and no share of any profit.
type workedCase struct {
	*alm.Fund
	book  alm.Book
	saver *alm.ModelPoint
	curve curve.Curve
}

func worked(term int) *workedCase {
	c := &workedCase{book: plainBook(50, 100, alm.ModelPoint{Count: 1, Term: term, Account: alm.Account{Euro: 100}}), curve: curve.Flat(0)}
	c.book.Mortality = append(c.book.Mortality, alm.MortalityTable{Name: "short", Survivors: []float64{100, 80, 50, 0}})
	c.Fund, c.saver = &c.book.Funds[0], &c.book.Funds[0].Savings[0]
	c.TargetRate, c.Rules.TargetMemory = new(0.0), 1
	r := &c.Rules
	r.FinancialShare, r.TechnicalShare, r.AutoGain, r.GainLimit, r.MarginLimit = 0, 0, 0, 0, 0
	return c
}

// shortLife dies at the rates 20%, 37.5% and 100%.
var shortLife = alm.Life{Table: "short"}

func (c *workedCase) model(t failer) *alm.Model {
	g := generator(esg.Sampling{})
	g.Inflation = nil
	return newModel(t, c.book, c.curve, esg.CertaintyEquivalent(g))
}

// value also checks that nothing leaks.
func (c *workedCase) value(t failer, s risk.Shock) alm.Valuation {
	t.Helper()
	v := run(t, c.model(t), s)
	near(t, "leak", v.Leak.Value, 0, 1e-9)
	return v
}

func (c *workedCase) bestEstimate(t failer) float64 {
	t.Helper()
	return c.value(t, risk.Shock{}).BestEstimate.Value
}

func (c *workedCase) years(t failer) []alm.Year {
	return trace(t, c.model(t), risk.Shock{}, 0)[0].Years
}

// oneYearRates is the curve with these forward rates, the last of which holds for ever.
func oneYearRates(rates ...float64) curve.Curve {
	return curve.Func(func(t float64) float64 {
		price := 1.0
		for year := 0; float64(year) < t; year++ {
			price /= math.Pow(1+rates[min(year, len(rates)-1)], min(1, t-float64(year)))
		}
		return price
	})
}

func TestBestEstimateHoldsOnlyPolicyholdersInvestmentExpenses(t *testing.T) {
	c := worked(1)
	c.Cash, c.Rules.InvestmentExpense, c.book.Tax = 120, 0.001, 0.25
	for _, c.book.Horizon = range []int{1, 7, 50} {
		near(t, "best estimate", c.bestEstimate(t), 100+0.12*100/120, 1e-10)
	}
	own := c.value(t, risk.Shock{})
	near(t, "guaranteed part", own.Guaranteed.Value, 100.1, 1e-10)
	near(t, "run-off of expenses", own.Funds[0].RunOff[1].Expenses.Value+own.Funds[0].RunOff[2].Expenses.Value, 0.1, 1e-12)

	c.Rules.InvestmentExpenseBase = alm.AllAssets
	all := c.value(t, risk.Shock{})
	near(t, "on all assets", all.BestEstimate.Value, 100+0.12+49*0.02, 1e-10)
	near(t, "PVFP", own.PVFP.Value, all.PVFP.Value, 0)
	near(t, "tax", own.Tax.Value, all.Tax.Value, 0)
}

func TestFixedExpensesRunOff(t *testing.T) {
	c := worked(4)
	c.book.Lapses[0].Total, c.FixedExpenses = 0.9, 1 // 100, 10, 1 and 0.1 are in force
	near(t, "by default", c.bestEstimate(t), 100+1+1+0.2+0.02, 1e-10)
	near(t, "after a mass lapse", c.value(t, onAll(risk.PolicyChange{MassLapse: 0.4})).BestEstimate.Value, 102.22, 1e-10)
	near(t, "once all have left at once", c.value(t, onAll(risk.PolicyChange{MassLapse: 1})).BestEstimate.Value, 104, 1e-10)
	c.Rules.FixedRunOff = new(1.0)
	near(t, "from the start", c.bestEstimate(t), 101.111, 1e-10)
	c.Rules.FixedRunOff = new(0.0)
	near(t, "never", c.bestEstimate(t), 104, 1e-10)

	// A funeral cover of 100 has benefits of 100, 80 and 50 to come.
	c = worked(0)
	c.Savings, c.Funeral = nil, []alm.Funeral{{Life: shortLife, SumInsured: 100}}
	c.FixedExpenses, c.Rules.FixedRunOff = 1, new(1.0)
	near(t, "with protection", c.bestEstimate(t), 100+1+0.8+0.5, 1e-10)
}

func TestSavingsLeaveAtTheHorizonBesideAnnuities(t *testing.T) {
	c := worked(0)
	c.book.Horizon, c.curve, c.Cash = 1, curve.Flat(0.02), 110
	near(t, "savings alone", c.bestEstimate(t), 98.0392, 5e-5)
	c.Annuities = []alm.Annuity{{Life: shortLife, Amount: 1}}
	v := c.value(t, risk.Shock{})
	near(t, "with an annuity", v.BestEstimate.Value, 99.3041, 5e-5)
	near(t, "the annuity", v.Groups[1].BestEstimate.Value, 0.8/1.02+0.5/1.02/1.02, 1e-12)
	near(t, "paid at the horizon", v.FinalShare.Value, 98.0392/99.3041, 1e-6)
	near(t, "savings in force then", v.Funds[0].RunOff[1].SurrenderValue.Value, 0, 1e-12)

	c.Savings, c.Retirement = nil, []alm.RetirementPlan{{RetirementAge: 30, Account: alm.Account{Euro: 100}}}
	near(t, "a plan that buys no annuity", c.bestEstimate(t), 99.3041, 5e-5)
}

// The annuity is worth about 20 times its amount at most, and can take as much again in profit sharing each year.
func TestATinyAnnuityIsWorthLittle(t *testing.T) {
	reference.Check(t, func(t *rapid.T) {
		d := dice{t}
		book, c, scenarios := d.book(), d.curve(), d.scenarios()
		f := &book.Funds[0]
		f.Annuities, f.Retirement, f.PPB = nil, nil, []float64{5}
		f.Rules.InvestmentExpenseBase, f.Rules.FixedRunOff = alm.PolicyholderAssets, nil
		f.Savings = append(f.Savings, alm.ModelPoint{Life: alm.Life{Age: 40}, Account: alm.Account{Euro: 200, ProfitShare: 0.9}})
		book.Lapses, book.Horizon = []alm.LapseRates{{Total: 0.03}}, max(book.Horizon, 12)
		book.LapseLaw = alm.Corridor{Alpha: -0.05, Delta: 0.05}
		without := run(t, newModel(t, book, c, scenarios), risk.Shock{}).Direct.Value
		f.Annuities = []alm.Annuity{{Life: alm.Life{Age: 50}, Amount: 1e-9}}
		near(t, "best estimate", run(t, newModel(t, book, c, scenarios), risk.Shock{}).Direct.Value, without, 1e-5)
	})
}

func TestALongerHorizonWithNoPolicyLeftChangesNothing(t *testing.T) {
	book, c := referenceCase(t)
	f := &book.Funds[0]
	f.Rules.InvestmentExpenseBase, f.FixedExpenses = alm.PolicyholderAssets, 1
	for i := range f.Savings {
		f.Savings[i].Term = 10
	}
	want := run(t, newModel(t, book, c, forward()), risk.Shock{}).BestEstimate.Value
	book.Horizon = 45
	near(t, "best estimate", run(t, newModel(t, book, c, forward()), risk.Shock{}).BestEstimate.Value, want, 1e-9)
}

func TestThoseWhoStayGetAtMostTheirSavingsAgain(t *testing.T) {
	c := worked(0)
	c.book.Lapses[0].Total, c.PPB, c.Cash = 0.99, []float64{0, 0, 0, 0, 0, 0, 0, 10}, 110
	y := c.years(t)[0]
	near(t, "rate served", y.Points[0].ServedRate, 1, 1e-12)
	near(t, "paid in cash", y.EuroBenefits, 99+9, 1e-12)
	near(t, "best estimate", c.bestEstimate(t), 110, 1e-10)
}

func TestClauseCarriesLossesForward(t *testing.T) {
	c := worked(2)
	c.saver.ProfitShare, c.curve = 0.9, oneYearRates(-0.02, 0.03)
	near(t, "granted without the carry", c.years(t)[1].Budget, 2.7, 1e-12)
	near(t, "best estimate", c.bestEstimate(t), 101.7436, 5e-5)
	c.Rules.ClauseCarry = true
	years := c.years(t)
	near(t, "debit", years[0].ClauseDebit, 2, 1e-12)
	near(t, "granted", years[1].Budget, 0.9, 1e-12)
	near(t, "debit left", years[1].ClauseDebit, 0, 0)
	near(t, "best estimate", c.bestEstimate(t), 99.9604, 5e-5)
	c.ClauseDebit = 0.5
	near(t, "granted after an opening debit", c.years(t)[1].Budget, 0.45, 1e-12)
}

func TestPPBBearsTheLoading(t *testing.T) {
	c := worked(0)
	c.PPB, c.Cash, c.Rules.TechnicalShare = slices.Repeat([]float64{1}, 8), 108, 0.9
	c.saver.EuroLoading, c.saver.EuroExpense = 0.006, 0.003
	y := c.years(t)[0]
	near(t, "rate served without it", y.Points[0].ServedRate, 0.01, 1e-14)
	near(t, "result without it", y.NetResult, -0.3, 1e-12)
	c.Rules.PPBLoading = true
	y = c.years(t)[0]
	near(t, "rate served", y.Points[0].ServedRate, 0.004, 1e-14)
	near(t, "result", y.NetResult, 0.03, 1e-12)
	c.PPB, c.Cash = nil, 100
	near(t, "made up by shareholders when there is no PPB", c.years(t)[0].TopUp, 0.6-0.27, 1e-12)
}

func TestAGuaranteeThatNeverBindsIsWorthTheSameNetOrGross(t *testing.T) {
	c := worked(10)
	c.curve, c.book.Lapses[0].Total, c.Rules = curve.Flat(0.04), 0.05, alm.MarketRules()
	c.saver.EuroLoading, c.saver.ProfitShare, c.saver.LastRate, c.TargetRate = 0.006, 0.9, 0.03, nil
	c.PPB, c.Cash = slices.Repeat([]float64{1}, 8), 115
	net := c.bestEstimate(t)
	c.saver.GrossGuarantee = true
	near(t, "best estimate", c.bestEstimate(t), net, 1e-10)
}

func TestDeathCoversEnterTheLegalAccount(t *testing.T) {
	c := worked(1)
	c.Rules.TechnicalShare, c.TermDeath = 0.9, []alm.TermDeath{{Life: shortLife, SumInsured: 100, Premium: 30}}
	v := c.value(t, risk.Shock{})
	near(t, "the insurer keeps 4.5% of 30", v.BestEstimate.Value, 98.65, 1e-10)
	near(t, "discretionary", v.Discretionary.Value, 8.65, 1e-10)
	near(t, "under deaths of 23", c.value(t, onAll(risk.PolicyChange{Mortality: 0.15})).BestEstimate.Value, 98.65, 1e-10)
	c.TermDeath[0].Ceded = 0.5 // the retention stays on gross premiums
	near(t, "half reinsured", c.bestEstimate(t), 90+5-1.35, 1e-10)
	c.TermDeath[0].Ceded, c.TermDeath[0].Outstanding, c.Rules.PremiumRetention = 0, 7, new(0.0)
	near(t, "the insurer keeps 10% of 10, and outstanding claims stay out", c.bestEstimate(t), 97+9, 1e-10)
	c.TermDeath[0].Outstanding, c.Rules.ProtectionUnshared = 0, true
	near(t, "unshared", c.bestEstimate(t), 90, 1e-10)

	c.Savings, c.Rules.ProtectionUnshared, c.Rules.PremiumRetention = nil, false, nil
	c.TermDeath = []alm.TermDeath{{Life: shortLife, SumInsured: 75, Premium: 22.5}, {Life: shortLife, SumInsured: 25, Premium: 7.5}}
	v = c.value(t, risk.Shock{})
	near(t, "with no savings it is paid in cash", v.BestEstimate.Value, -1.35, 1e-10)
	near(t, "to each cover by its size", v.Groups[1].BestEstimate.Value, -1.35/4, 1e-10)
}

// The reserve of 100 paid up is 100·(0.2/1.01 + 0.3/1.01² + 0.5/1.01³). Deaths are those of the price, so the
// technical result is nil, and the account holds 85% of the income at 3%, less the interest at 1%.
func TestFuneralReservesShareTheirIncome(t *testing.T) {
	c := worked(0)
	c.Savings, c.Funeral = nil, []alm.Funeral{{Life: shortLife, SumInsured: 100, TechnicalRate: 0.01}}
	c.curve, c.Rules.FinancialShare, c.Rules.TechnicalShare = curve.Flat(0.03), 0.85, 0.9
	reserve := 100 * (0.2/1.01 + 0.3/1.01/1.01 + 0.5/1.01/1.01/1.01)
	years := c.years(t)
	near(t, "technical result", years[0].CoverResult, 0, 1e-12)
	near(t, "granted in year 1", years[0].Budget, (0.85*0.03-0.01)*reserve, 1e-12)
	near(t, "granted in year 3", years[2].Budget, (0.85*0.03-0.01)*50/1.01, 1e-12)
	halved := trace(t, c.model(t), onAll(risk.PolicyChange{MassLapse: 0.5}), 0)[0].Years
	near(t, "after a mass surrender", halved[0].Budget, years[0].Budget/2, 1e-12)

	c.book.Horizon, c.Annuities = 1, []alm.Annuity{{Life: shortLife, Amount: 1e-9}}
	near(t, "past the horizon", c.years(t)[1].Budget, 0, 1e-9)
}

// The oldest vintage, 2, is credited in any case. The limit of a half is taken on the other 8 alone.
func TestPPBLimitSparesTheVintageAtItsDeadline(t *testing.T) {
	c := worked(0)
	c.PPB, c.Cash, c.TargetRate = []float64{8, 0, 0, 0, 0, 0, 0, 2}, 110, new(0.2)
	c.Rules.PPBLimit, c.Rules.PPBCap = 0.5, 1
	y := c.years(t)[0]
	near(t, "drawn", y.PPBDraw, 4, 1e-12)
	near(t, "rate served", y.Points[0].ServedRate, 0.06, 1e-14)
}

// Equity that cost 10 is worth 30 at the horizon. Tax losses of 8 leave 12 to be taxed at 25%.
func TestTaxLossesLowerTheTaxAtLiquidation(t *testing.T) {
	c := worked(0)
	c.book.Horizon, c.book.Tax, c.TaxLosses = 1, 0.25, 8
	c.IndexLines = []alm.IndexLine{{Class: alm.Equity, Cost: 10, Market: 30}}
	near(t, "tax", c.value(t, risk.Shock{}).Tax.Value, 3, 1e-12)
}

func TestShockOnCommissions(t *testing.T) {
	c := worked(2)
	c.saver.Euro, c.saver.Units, c.saver.UnitCommission = 0, 100, 0.01
	rise := func(change risk.PolicyChange) float64 {
		return c.value(t, onAll(change)).BestEstimate.Value - c.bestEstimate(t)
	}
	near(t, "on units", rise(risk.PolicyChange{Commission: 0.1}), 0.2, 1e-10)
	near(t, "spared by expenses and their inflation", rise(risk.PolicyChange{Expense: 0.1, ExpenseInflation: []float64{0.01}}), 0, 1e-10)
	near(t, "in the run-off of expenses", c.value(t, risk.Shock{}).Funds[0].RunOff[1].Expenses.Value, 1, 1e-12)

	c = worked(2)
	c.saver.EuroCommission = 0.01
	near(t, "on euro savings", rise(risk.PolicyChange{Commission: 0.1}), 0.2, 1e-10)
	near(t, "all guaranteed", c.value(t, onAll(risk.PolicyChange{Commission: 0.1})).Discretionary.Value, 0, 1e-10)
	c.saver.EuroCommission, c.saver.Premium, c.saver.PremiumYears, c.saver.PremiumCommission = 0, 10, 1, 0.03
	near(t, "on premiums", rise(risk.PolicyChange{Commission: 0.1}), 0.03, 1e-10)
}

// Savers expect 4% and were served 0, so the mean corridor adds 22.5% in year 1.
func TestDynamicSurrendersOnUnits(t *testing.T) {
	c := worked(2)
	c.saver.Units, c.saver.UnitLoading, c.curve, c.book.LapseLaw = 100, 0.01, curve.Flat(0.043), nil
	near(t, "units follow", c.bestEstimate(t), 191.0466, 5e-5)
	c.Rules.StructuralUnitLapses = true
	near(t, "units stay", c.bestEstimate(t), 190.8239, 5e-5)

	c.book.Lapses[0].Total, c.saver.Floor.AtDeath = 0.1, 50
	p := trace(t, c.model(t), onAll(risk.PolicyChange{Lapse: 0.5}), 0)[0].Years[0].Points[0]
	near(t, "euro savings under a shock", p.Euro, 100*(1-1.5*0.325), 1e-10)
	near(t, "count", p.Count, 1-1.5*0.325, 1e-12)
	near(t, "units", p.Units, 100*1.043*0.99*0.85, 1e-10)
	near(t, "their floor", p.Floor.AtDeath, 50*0.85, 1e-12)
}

// Art. 156 of Regulation 2015/35. Persistencies of 10%, 40% and 75% become 12%, 48% and 80%.
func TestShockOnPersistency(t *testing.T) {
	c := worked(0)
	c.book.Continuance = []alm.Continuance{{Remaining: []float64{10000, 1000, 400, 300}}}
	c.Savings, c.Disability = nil, []alm.Disability{{Term: 3, Annuity: 100}}
	shock := risk.PolicyChange{Recovery: -0.2, Persistency: 0.2, PersistencyLimit: 0.5}
	near(t, "best estimate", c.value(t, onAll(shock)).BestEstimate.Value, 12+12*0.48+12*0.48*0.8, 1e-10)
	near(t, "recovery alone", c.value(t, onAll(risk.PolicyChange{Recovery: -0.2})).BestEstimate.Value, 28+28*0.52+28*0.52*0.8, 1e-10)
}
