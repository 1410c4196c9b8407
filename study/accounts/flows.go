package accounts

import (
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// Flows are those of the best estimate, gross of reinsurance. A discounted flow is the mean of the deflator
// times the flow. An undiscounted one is that mean over the valuation curve's P(0, t): the plain mean
// would not tie, since flows and deflators are correlated.
type Flows struct {
	Discounted   Causes `json:"discounted"`
	Undiscounted Causes `json:"undiscounted"`
}

// Causes are yearly flows as [alm.Flows] defines them. Outflows are positive, so premiums are negative.
type Causes struct {
	Deaths             []float64 `json:"deaths"`
	Surrenders         []float64 `json:"surrenders"`
	Maturities         []float64 `json:"maturities"`
	Annuities          []float64 `json:"annuities"`
	Protection         []float64 `json:"protection"`
	Final              []float64 `json:"final"`
	Levies             []float64 `json:"levies"`
	Expenses           []float64 `json:"expenses"`
	Commissions        []float64 `json:"commissions"`
	InvestmentExpenses []float64 `json:"investment_expenses"`
	Premiums           []float64 `json:"premiums"`

	// Switches (arbitrages) go from one line to the other, and cancel across lines. They are nil in a book that has none.
	Switches []float64 `json:"switches,omitempty"`

	_ struct{}
}

// Lines are the flows by line of business. One that the book does not have is nil.
type Lines struct {
	WithProfit *Flows `json:"with_profit,omitempty"` // with the funds' own expenses
	UnitLinked *Flows `json:"unit_linked,omitempty"`
	OtherLife  *Flows `json:"other_life,omitempty"`
	Health     *Flows `json:"health,omitempty"`
}

// Discounted returns the discounted flows of a closing, which add up to the Flows of its Tie.
func Discounted(c *study.Closing) (all Causes) {
	ones := slices.Repeat([]float64{1}, dates(&c.Central))
	for _, f := range c.Central.Funds {
		for i := range f.Flows {
			all.add(&f.Flows[i].Flows, ones)
		}
	}
	all.Switches = nil
	return all
}

// add adds present values, each over the divisor of its date.
func (c *Causes) add(f *alm.Flows, divisors []float64) {
	from := [...][]float64{f.Deaths, f.Surrenders, f.Maturities, f.Annuities, f.Protection, f.Final,
		f.Levies, f.Expenses, f.Commissions, f.InvestmentExpenses, f.Premiums, f.Switches}
	for i, to := range [len(from)]*[]float64{&c.Deaths, &c.Surrenders, &c.Maturities, &c.Annuities, &c.Protection, &c.Final,
		&c.Levies, &c.Expenses, &c.Commissions, &c.InvestmentExpenses, &c.Premiums, &c.Switches} {
		if *to == nil {
			*to = make([]float64, len(divisors))
		}
		for t, x := range from[i] {
			(*to)[t] += x / divisors[t]
		}
	}
}

func (f *Flows) add(values *alm.Flows, discount []float64) {
	f.Discounted.add(values, slices.Repeat([]float64{1}, len(discount)))
	f.Undiscounted.add(values, discount)
}

func (s *Statement) addFlows(lines []alm.LineFlows, discount []float64) {
	s.Flows.add(new(alm.Flows), discount) // a fund may have no policy
	for i, l := range lines {
		line := map[risk.Line]**Flows{risk.WithProfit: &s.Lines.WithProfit, risk.UnitLinked: &s.Lines.UnitLinked,
			risk.OtherLife: &s.Lines.OtherLife, risk.HealthIncome: &s.Lines.Health}[l.Line]
		if *line == nil {
			*line = new(Flows)
		}
		(*line).add(&lines[i].Flows, discount)
		s.Flows.add(&lines[i].Flows, discount)
	}
}

func (r *Result) dropIdleSwitches() {
	if units := r.Lines.UnitLinked; units != nil && slices.ContainsFunc(units.Discounted.Switches, func(x float64) bool { return x != 0 }) {
		return
	}
	statements := []*Statement{&r.Statement}
	for i := range r.Funds {
		statements = append(statements, &r.Funds[i].Statement)
	}
	for _, s := range statements {
		for _, f := range []*Flows{&s.Flows, s.Lines.WithProfit, s.Lines.UnitLinked, s.Lines.OtherLife, s.Lines.Health} {
			if f != nil {
				f.Discounted.Switches, f.Undiscounted.Switches = nil, nil
			}
		}
	}
}
