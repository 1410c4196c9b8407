package grid

import "github.com/solvency/solvency/alm"

// Management is a caller's own management rules under a name. As with a [LapseLaw], only the name
// travels. Put the value in the fund's [alm.Management] for each rule that it holds, and the same value
// in each worker's [Worker.Management]. The ready rules of package alm travel as they are.
type Management struct {
	Name string

	// At least one of these.
	TargetRule     alm.TargetRule
	LeverRule      alm.LeverRule
	AllocationRule alm.AllocationRule

	_ struct{}
}

// Rules returns the management of a fund that follows every rule that m holds.
func (m Management) Rules() (rules alm.Management) {
	if m.TargetRule != nil {
		rules.Target = m
	}
	if m.LeverRule != nil {
		rules.Levers = m
	}
	if m.AllocationRule != nil {
		rules.Allocation = m
	}
	return rules
}

// Target implements [alm.TargetRule]. With no such rule it makes the valuation fail, as the next two do.
func (m Management) Target(p alm.Position) float64 {
	return held(m, m.TargetRule, "TargetRule").Target(p)
}

// Levers implements [alm.LeverRule].
func (m Management) Levers(p alm.Position) alm.Levers {
	return held(m, m.LeverRule, "LeverRule").Levers(p)
}

// Weights implements [alm.AllocationRule].
func (m Management) Weights(p alm.Position) alm.Weights {
	return held(m, m.AllocationRule, "AllocationRule").Weights(p)
}

// held returns a rule that must be there. A valuation turns the panic into an error.
func held[Rule any](m Management, rule Rule, field string) Rule {
	if any(rule) == nil {
		panic("the grid.Management named " + m.Name + " has no " + field)
	}
	return rule
}

func (m Management) name() string { return m.Name }
func (m Management) empty() bool {
	return m.TargetRule == nil && m.LeverRule == nil && m.AllocationRule == nil
}
