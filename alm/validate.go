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
	if b.Year != 0 {
		c.whole("year", b.Year, 1900, 2300)
	}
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
	lives := &lifeChecker{checker: c, book: b, tablesSound: len(c.faults) == before}
	c.continuance(b.Continuance)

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
		checkRows(lives, "model_points", f.Savings, (*ModelPoint).check)
		checkRows(lives, "retirement", f.Retirement, (*RetirementPlan).check)
		checkRows(lives, "annuities", f.Annuities, (*Annuity).check)
		checkRows(lives, "term_death", f.TermDeath, (*TermDeath).check)
		checkRows(lives, "funeral", f.Funeral, (*Funeral).check)
		checkRows(lives, "disability", f.Disability, (*Disability).check)
		c.assets(f)
		rowsSound := len(c.faults) == before
		c.goTo("parameters", -1)
		c.rules(&f.Rules)
		c.provisions(f)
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

func (c *checker) lapses(b *Book) {
	if len(b.Lapses) == 0 && slices.ContainsFunc(b.Funds, func(f Fund) bool { return len(f.Savings) > 0 }) {
		c.goTo("lapse", -1)
		c.fail("", "savings need surrender rates, even if they are 0")
	}
	for row, l := range b.Lapses {
		c.goTo("lapse", row)
		c.share("total", l.Total)
		c.share("partial", l.Partial)
	}
}

func (c *checker) mortality(tables []MortalityTable) {
	for i, m := range tables {
		c.goTo("mortality", -1)
		c.at.Column = i
		c.sex("sex", m.Sex)
		if slices.ContainsFunc(tables[:i], func(o MortalityTable) bool { return o.Name == m.Name && o.Sex == m.Sex }) {
			c.fail("table", "two tables have the name %q and the same sex", m.Name)
		}
		for k, s := range m.Shifts {
			c.whole("shift", s.Years, -30, 30)
			if k > 0 && s.From <= m.Shifts[k-1].From {
				c.fail("shift", "bands start at ages %d then %d, want rising ages", m.Shifts[k-1].From, s.From)
			}
		}
		switch {
		case len(m.Generations) == 0:
			c.survivors("lx", m.Survivors)
		case len(m.Survivors) > 0:
			c.fail("lx", "table %q is both a period and a generational table", m.Name)
		}
		for g, column := range m.Generations {
			c.survivors(fmt.Sprint(m.FirstGeneration+g), column)
		}
	}
}

func (c *checker) survivors(field string, alive []float64) {
	first := firstPositive(alive)
	if first == len(alive) {
		c.at.Row = -1
		c.fail(field, "the table has no survivors")
	}
	for age, l := range alive {
		c.at.Row = age
		before := len(c.faults)
		c.amount(field, l)
		if len(c.faults) == before && age > first && l > alive[age-1] {
			c.fail(field, "survivors rise from %v at age %d to %v at age %d", alive[age-1], age-1, l, age)
		}
		if len(c.faults) > before {
			return
		}
	}
}

func (c *checker) sex(field string, s Sex) bool {
	ok := s == "" || s == Male || s == Female
	if !ok {
		c.fail(field, "got %q, want M, F or nothing", s)
	}
	return ok
}

func (c *checker) continuance(rows []Continuance) {
	for i, row := range rows {
		c.goTo("continuance", i)
		c.whole("entry_age", row.EntryAge, 0, maxAge)
		if slices.ContainsFunc(rows[:i], func(o Continuance) bool { return o.EntryAge == row.EntryAge }) {
			c.fail("entry_age", "two rows are for entry age %d", row.EntryAge)
		}
		if firstPositive(row.Remaining) != 0 || len(row.Remaining) == 0 {
			c.fail("y0", "want the number who become disabled, above 0")
			continue
		}
		for k, n := range row.Remaining {
			before := len(c.faults)
			if c.amount(fmt.Sprint("y", k), n); len(c.faults) == before && k > 0 && n > row.Remaining[k-1] {
				c.fail(fmt.Sprint("y", k), "the number still disabled rises from %v to %v", row.Remaining[k-1], n)
			}
			if len(c.faults) > before {
				break
			}
		}
	}
}

// A lifeChecker checks that lives are covered by the book's tables.
type lifeChecker struct {
	*checker
	book        *Book
	tablesSound bool
	known       map[laterLife]error
}

// A laterLife is a life read from some years after today.
type laterLife struct {
	Life
	after int
}

// lifeColumns name the fields of a life in a table of the book.
type lifeColumns struct{ age, sex, table string }

var ownColumns = lifeColumns{"age", "sex", "table"}

// check reports whether the tables cover a life from a given date on.
func (c *lifeChecker) check(columns lifeColumns, l Life, after int) bool {
	if l.Age < 0 || l.Age > maxAge {
		c.whole(columns.age, l.Age, 0, maxAge)
		return false
	}
	if !c.sex(columns.sex, l.Sex) || !c.tablesSound {
		return false
	}
	err, ok := c.known[laterLife{l, after}]
	if !ok {
		if c.known == nil {
			c.known = map[laterLife]error{}
		}
		_, err = c.book.deathRates(l, after)
		c.known[laterLife{l, after}] = err
	}
	if err != nil {
		field := columns.age
		if _, missing := c.book.tableOf(l); missing != nil {
			field = columns.table
		}
		c.fail(field, "%v", err)
	}
	return err == nil
}

// checkRows checks each row of a table of policies.
func checkRows[T any](c *lifeChecker, table string, rows []T, check func(*T, *lifeChecker)) {
	for row := range rows {
		c.goTo(table, row)
		check(&rows[row], c)
	}
}

func (c *checker) region(r risk.Region) {
	if !slices.Contains([]risk.Region{risk.Europe, risk.NorthAmerica, risk.China, risk.Japan, risk.OtherDeveloped, risk.OtherEmerging}, r) {
		c.fail("region", "got %q, want north_america, china, japan, other_developed, other_emerging, or nothing for Europe", r)
	}
}

func (c *checker) assets(f *Fund) {
	for row := range f.Bonds {
		b := &f.Bonds[row]
		c.goTo("bonds", row)
		before := len(c.faults)
		c.positive("nominal", b.Nominal)
		c.rate("coupon", b.Coupon)
		c.whole("maturity", b.Maturity, 1, maxYears)
		c.positive("book", b.Book)
		c.positive("market", b.Market)
		if len(c.faults) == before {
			c.price("book", b.Book, b.Nominal)
			c.price("market", b.Market, b.Nominal)
		}
		c.security(risk.Debt, b.Security)
	}
	for row := range f.IndexLines {
		l := &f.IndexLines[row]
		c.goTo("index_lines", row)
		if !slices.Contains(indexClasses[:], l.Class) {
			c.fail("class", "got %q, want equity, property or fund", l.Class)
			continue
		}
		if l.Class == BondFund && l.Index != "" {
			c.fail("index", "got %q, but a bond fund follows the curve and no index", l.Index)
		}
		c.amount("cost", l.Cost)
		c.amount("pdd", l.PDD)
		if l.PDD > l.Cost && l.Cost >= 0 {
			c.fail("pdd", "got %v, want at most the cost, %v", l.PDD, l.Cost)
		}
		c.amount("market", l.Market)
		c.charge("income_yield", l.IncomeYield)
		c.security(l.Class.holdingClass(), l.Security)
	}
	for row, r := range f.Reinvestment {
		c.goTo("reinvestment", row)
		c.share("weight", r.Weight)
		c.whole("maturity", r.Maturity, 1, maxYears)
		c.rate("spread", r.Spread)
		c.security(risk.Debt, r.Security)
	}
}

// price catches an amount in another unit than the nominal, or a price in percent.
func (c *checker) price(field string, amount, nominal float64) {
	if amount > 20*nominal || amount < nominal/1e4 {
		c.fail(field, "got %v for a nominal of %v, want an amount in the same unit", amount, nominal)
	}
}

func (c *checker) security(class risk.Class, s risk.Security) {
	before := len(c.faults)
	c.rating("rating", s.Rating)
	c.currency("currency", s.Currency)
	c.kind("kind", class, s.Kind)
	if err := s.Check(class); err != nil && len(c.faults) == before {
		c.fail("", "%v", err)
	}
}

func (c *checker) kind(field string, class risk.Class, k risk.Kind) {
	if !k.Fits(class) {
		c.fail(field, "%q is no kind of %s", k, class)
	}
}

func (c *checker) rating(field string, r risk.Rating) {
	if _, ok := r.Step(); !ok && r != "" && r != risk.Unrated {
		c.fail(field, "got %q, want AAA to CCC, D or NR", r)
	}
}

func (c *checker) currency(field, code string) {
	notCapital := func(b byte) bool { return b < 'A' || b > 'Z' }
	if code != "" && (len(code) != 3 || slices.ContainsFunc([]byte(code), notCapital)) {
		c.fail(field, "got %q, want an ISO code such as USD", code)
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
		c.fail("uc_foreign_share", "got %v, but no uc_foreign_currency", r.Units.ForeignShare)
	}
	c.whole("fund_maturity", r.BondFundMaturity, 1, 50)
	c.rate("expected_spread", r.ExpectedSpread)
	c.share("target_memory", r.TargetMemory)
	c.share("exit_share", r.ExitShare)
	c.share("ppb_limit", r.PPBLimit)
	c.share("gain_limit", r.GainLimit)
	c.share("margin_limit", r.MarginLimit)
	c.share("ppb_cap", r.PPBCap)
	c.whole("ppb_deadline", r.PPBDeadline, 1, 30)
	c.share("auto_gain", r.AutoGain)
	c.between("invest_expense", r.InvestmentExpense, 0, 0.05)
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
		c.fail(fields[largest], "the weights %v add up to %.6g, want at most 1", fields, all)
	}
}

func (c *checker) provisions(f *Fund) {
	c.signed("cash", f.Cash)
	c.rating("bank_rating", f.Bank.Rating)
	c.amount("rc", f.CapitalisationReserve)
	c.amount("pre", f.PRE)
	c.amount("carry", f.Debit)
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
	hasReserves := slices.ContainsFunc(f.Savings, func(p ModelPoint) bool { return p.Euro > 0 }) ||
		slices.ContainsFunc(f.Retirement, func(p RetirementPlan) bool { return p.Euro > 0 }) ||
		slices.ContainsFunc(f.Annuities, func(a Annuity) bool { return a.Amount > 0 })
	if !hasReserves && sum(f.PPB) > 0 {
		c.fail(fmt.Sprint("ppb_", firstPositive(f.PPB)+1), "the fund has a PPB and no euro reserves to credit it to")
	}
	allocation := f.Rules.Allocation
	buysBonds := len(allocation) == 0 && len(f.Bonds) > 0 || slices.ContainsFunc(allocation, func(w Weights) bool { return w.Bonds > 0 })
	for k, class := range indexClasses {
		year := slices.IndexFunc(allocation, func(w Weights) bool { return w.ofIndexClasses()[k] > 0 })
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
