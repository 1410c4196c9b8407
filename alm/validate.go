package alm

import (
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/risk"
)

// weightTolerance is the rounding allowed in a sum of weights.
const weightTolerance = 1e-6

// Validate returns the faults of the book, up to 50, as joined [*FieldError] values.
func (b *Book) Validate() error {
	c := &checker{at: FieldError{Fund: -1}}
	c.goTo("parameters", -1)
	c.whole("horizon", b.Horizon, 1, maxYears)
	c.between("tax", b.Tax, 0, 0.9)
	c.dates(b)
	c.currency("currency", b.Currency)
	if law, ok := b.LapseLaw.(Corridor); ok {
		c.corridor(law)
	}
	if len(b.Funds) == 0 {
		c.fail("", "the book has no fund")
	}
	c.lapses(b)
	before := len(c.faults)
	c.mortality(b.Mortality)
	lives := &lifeChecker{checker: c, book: b, tablesSound: len(c.faults) == before, lapseTables: b.lapseTables()}
	c.continuance(b.Continuance)
	c.foreignCurves(b)
	assets := &assetChecker{checker: c, book: b, portfolios: c.portfolios(b)}

	for i := range b.Funds {
		f := &b.Funds[i]
		c.at.Fund = i
		c.goTo("funds", -1)
		if slices.ContainsFunc(b.Funds[:i], func(o Fund) bool { return o.Name == f.Name }) {
			c.fail("name", "two funds are named %q", f.Name)
		} else if i > 0 && f.Name == "" {
			c.fail("name", "only the first fund may have no name")
		}
		before := len(c.faults)
		for _, t := range productTables() {
			t.check(lives, f)
		}
		for _, t := range assetTables() {
			t.check(assets, f)
		}
		assets.supports(f)
		c.bankAccounts(f)
		rowsSound := len(c.faults) == before
		c.goTo("parameters", -1)
		c.rules(&f.Rules)
		c.provisions(f)
		c.management(&f.Management)
		if rowsSound { // else these would only repeat a fault
			c.coherence(f)
		}
	}
	return c.err()
}

func checkCorridor(law Corridor) error {
	c := checker{at: FieldError{Fund: -1, Table: "parameters", Row: -1}}
	c.corridor(law)
	return c.err()
}

func (c *checker) corridor(law Corridor) {
	before := len(c.faults)
	c.rate("alpha", law.Alpha)
	c.rate("beta", law.Beta)
	c.rate("gamma", law.Gamma)
	c.rate("delta", law.Delta)
	c.between("dyn_min", law.Min, -1, 0)
	c.share("dyn_max", law.Max)
	if len(c.faults) == before && !(law.Alpha < law.Beta && law.Beta <= law.Gamma && law.Gamma < law.Delta) {
		c.fail("alpha", "got knots %v, %v, %v, %v, want alpha < beta <= gamma < delta", law.Alpha, law.Beta, law.Gamma, law.Delta)
	}
}

func (c *checker) region(r risk.Region) {
	if !slices.Contains([]risk.Region{risk.Europe, risk.NorthAmerica, risk.China, risk.Japan, risk.OtherDeveloped, risk.OtherEmerging}, r) {
		c.fail("region", "got %q, want north_america, china, japan, other_developed, other_emerging, or nothing for Europe", r)
	}
}

func (c *checker) rules(r *Rules) {
	if r.BondFundMaturity == 0 && r.PPBDeadline == 0 && r.ExpenseLevel == 0 {
		c.fail("", "the fund has no rules: start from DefaultRules")
		return
	}
	for year, w := range r.Allocation {
		c.goToYear(r.Allocation, year)
		c.weights([]string{"w_bond", "w_equity", "w_property", "w_fund"}, w.Bonds, w.Equity, w.Property, w.BondFunds)
	}
	c.goTo("parameters", -1)
	c.weights([]string{"uc_equity", "uc_property", "uc_fund"}, r.Units.Equity, r.Units.Property, r.Units.BondFunds)
	c.kind("uc_equity_kind", risk.Equity, r.Units.EquityKind)
	c.rating("uc_fund_rating", r.Units.BondFundRating)
	c.share("uc_foreign_share", r.Units.ForeignShare)
	c.currency("uc_foreign_currency", r.Units.ForeignCurrency)
	if r.Units.ForeignShare > 0 && r.Units.ForeignCurrency == "" {
		c.fail("uc_foreign_share", "got %v, but no foreign currency", r.Units.ForeignShare)
	}
	c.whole("fund_maturity", r.BondFundMaturity, 1, 50)
	c.rate("expected_spread", r.ExpectedSpread)
	c.share("target_memory", r.TargetMemory)
	c.share("exit_share", r.ExitShare)
	c.share("ppb_limit", r.PPBLimit)
	c.share("gain_limit", r.GainLimit)
	c.share("margin_limit", r.MarginLimit)
	c.share("ppb_release", r.PPBRelease)
	c.share("ppb_cap", r.PPBCap)
	c.whole("ppb_deadline", r.PPBDeadline, 1, 30)
	c.share("auto_gain", r.AutoGain)
	c.between("invest_expense", r.InvestmentExpense, 0, 0.05)
	if !slices.Contains([]ExpenseBase{"", PolicyholderAssets, AllAssets}, r.InvestmentExpenseBase) {
		c.fail("invest_expense_base", "got %q, want %s or %s", r.InvestmentExpenseBase, PolicyholderAssets, AllAssets)
	}
	c.share("fixed_runoff", r.fixedRunOff())
	c.share("premium_retention", r.premiumRetention())
	c.between("expense_level", r.ExpenseLevel, 0, 20)
	c.rate("expense_drift", r.ExpenseDrift)
	c.share("share_fin", r.FinancialShare)
	c.share("share_tech", r.TechnicalShare)
	c.share("pdd_threshold", r.PDDThreshold)
	c.share("levy", r.Levy)
}

// goToYear stands at one year of an allocation. One that holds for all years is made of parameters.
func (c *checker) goToYear(allocation []Weights, year int) {
	if c.goTo("parameters", -1); len(allocation) > 1 {
		c.goTo("allocation", year)
	}
}

func (c *checker) weights(fields []string, weights ...float64) {
	before := len(c.faults)
	for i, w := range weights {
		c.share(fields[i], w)
	}
	if all := sum(weights); len(c.faults) == before && all > 1+weightTolerance {
		largest := slices.Index(weights, slices.Max(weights))
		c.fail(fields[largest], "the weights %v of the asset classes add up to %.6g, want at most 1", weights, all)
	}
}

func (c *checker) provisions(f *Fund) {
	c.signed("cash", f.Cash)
	c.rating("bank_rating", f.Bank.Rating)
	c.currency("bank_currency", f.Bank.Currency)
	if f.Bank.Supervised == risk.SupervisedInsurer && f.Bank.SolvencyRatio == 0 {
		c.fail("bank_supervised", "got %q, which needs a solvency ratio: want bank, or nothing", f.Bank.Supervised)
	}
	c.amount("rc", f.CapitalisationReserve)
	c.amount("pre", f.PRE)
	c.amount("other_provisions", f.OtherProvisions)
	c.amount("carry", f.Debit)
	c.amount("clause_debit", f.ClauseDebit)
	if f.ClauseDebit > 0 && !f.Rules.ClauseCarry {
		c.fail("clause_debit", "got %v, but the fund's clause carries no loss forward: let it do so, or remove the debit", f.ClauseDebit)
	}
	c.amount("tax_losses", f.TaxLosses)
	c.amount("fixed_expenses", f.FixedExpenses)
	if f.TargetRate != nil {
		c.rate("target_0", *f.TargetRate)
	}
	for i, vintage := range f.PPB {
		field := fmt.Sprint("ppb_", i+1)
		c.amount(field, vintage)
		if deadline := f.Rules.PPBDeadline; i >= deadline && deadline > 0 && vintage > 0 {
			c.fail(field, "got %v, but the fund credits its PPB within %d years", vintage, deadline)
		}
	}
}

// coherence checks the tables of a fund against each other.
func (c *checker) coherence(f *Fund) {
	if sum(f.PPB) > 0 && !f.hasEuroReserves() {
		c.fail(fmt.Sprint("ppb_", firstPositive(f.PPB)+1), "the fund has a PPB and no euro reserves to credit it to")
	}
	allocation := f.Rules.Allocation
	buysBonds := len(allocation) == 0 && len(f.Bonds) > 0 || slices.ContainsFunc(allocation, func(w Weights) bool { return w.Bonds > 0 })
	for _, class := range indexClasses {
		year := slices.IndexFunc(allocation, func(w Weights) bool { return w.byBucket()[class.bucket()] > 0 })
		if year >= 0 && !slices.ContainsFunc(f.IndexLines, func(l IndexLine) bool { return l.Class == class }) {
			c.goToYear(allocation, year)
			c.fail("w_"+string(class), "the class has a target weight and no line: add an empty line of class %s", class)
		}
	}
	weights := 0.0
	for _, r := range f.Reinvestment {
		weights += r.Weight
	}
	if (buysBonds || len(f.Reinvestment) > 0) && math.Abs(weights-1) > weightTolerance {
		c.goTo("reinvestment", len(f.Reinvestment)-1)
		c.fail("weight", "the weights add up to %.6g, want 1", weights)
	}
}
