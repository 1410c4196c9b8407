package alm

import (
	"cmp"
	"reflect"
)

// Management holds an insurer's own management actions (décisions de gestion futures, Regulation
// 2015/35, Art. 23). Each is asked once a year in each scenario. One that is nil follows the fund's [Rules].
//
// A rule only chooses. The projection keeps the accounts and grants the legal and contractual minimum, so
// no rule can create or lose money, and a [Position] shows it no future. A rule must be safe for concurrent use,
// and must answer from its Position alone: scenarios come in no fixed order. Package almtest checks this.
//
// If a rule panics or gives a value out of range, the valuation fails with the fund, the year and the scenario.
type Management struct {
	// Target and Levers are asked once the year's income is known, unless the fund has no euro reserves.
	Target TargetRule
	Levers LeverRule

	// Allocation is asked once the year's benefits are paid, even with no reserves left,
	// and at date 0 after a mass surrender.
	Allocation AllocationRule

	// LongestRate is the longest maturity that your own rules read, in years. 0 means 30.
	// Lower it if a file of scenarios stops short of that.
	LongestRate int

	_ struct{}
}

// A TargetRule gives the net rate that the insurer aims to serve (taux cible), from -1 to 1.
type TargetRule interface {
	Target(p Position) float64
}

// TargetFunc adapts a function to the TargetRule interface.
type TargetFunc func(Position) float64

// Target returns f(p).
func (f TargetFunc) Target(p Position) float64 { return f(p) }

// A LeverRule says how far, and in what order, the insurer goes to reach its target rate.
type LeverRule interface {
	Levers(p Position) Levers
}

// LeverFunc adapts a function to the LeverRule interface.
type LeverFunc func(Position) Levers

// Levers returns f(p).
func (f LeverFunc) Levers(p Position) Levers { return f(p) }

// An AllocationRule gives the weights that the fund trades to (allocation cible). They add up to 1
// at most. A class with a weight needs a line to invest in, and bonds need a [Reinvestment].
type AllocationRule interface {
	Weights(p Position) Weights
}

// AllocationFunc adapts a function to the AllocationRule interface.
type AllocationFunc func(Position) Weights

// Weights returns f(p).
func (f AllocationFunc) Weights(p Position) Weights { return f(p) }

// Levers are the resources that a year may use when its budget does not reach the target rate.
type Levers struct {
	// The share of each that may be used, from 0 to 1, as in [Rules]. Before any lever, gains are
	// realised to pay the guarantees if need be, and count towards GainLimit.
	PPBLimit, GainLimit, MarginLimit float64

	// Order names each lever once. The zero value is DrawPPB, RealiseGains, GiveUpMargin, unless Rules.MarginFirst swaps the last two.
	// Each covers what those before it left lacking, and is not revised afterwards.
	Order [3]Lever

	_ struct{}
}

// A Lever is one way to serve more than the year's budget.
type Lever int

// The levers.
const (
	DrawPPB      Lever = iota + 1 // reprise de PPB
	RealiseGains                  // réalisation de plus-values, on index lines
	GiveUpMargin                  // abandon de marge
)

// longestRuleRate is the longest maturity that a rule may read, in years.
const longestRuleRate = 30

func (m *Management) rules() [3]any { return [...]any{m.Target, m.Levers, m.Allocation} }

// Reach returns the longest maturity that the caller's own rules may read, in years, or 0 if there is no such rule.
func (m *Management) Reach() int {
	for _, rule := range m.rules() {
		if rule != nil && asReady(rule) == nil {
			return cmp.Or(m.LongestRate, longestRuleRate)
		}
	}
	return 0
}

// longestRate returns the same for all the rules, ready ones included.
func (m *Management) longestRate() int {
	for _, rule := range m.rules() {
		if asReady(rule) != nil {
			return max(m.Reach(), benchmarkMaturity)
		}
	}
	return m.Reach()
}

func (c *checker) management(m *Management) {
	c.whole("Management.LongestRate", m.LongestRate, 0, longestRuleRate)
	fields := [...]string{"Management.Target", "Management.Levers", "Management.Allocation"}
	for i, rule := range m.rules() {
		if v := reflect.ValueOf(rule); (v.Kind() == reflect.Func || v.Kind() == reflect.Pointer) && v.IsNil() {
			c.fail(fields[i], "got a nil %T, want a rule, or leave it unset", rule)
		} else if ready := asReady(rule); ready != nil {
			ready.check(c)
		}
	}
}
