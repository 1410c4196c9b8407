package fuzzy

import (
	"fmt"
	"strings"
)

// An Explanation shows how an engine reached its output.
type Explanation struct {
	Output     float64
	Conditions []Degree    // those that hold at all, input by input
	Rules      []FiredRule // in the order of the definition; none if Output is the default
}

// A Degree is how far a condition, such as "age is retired", holds: from 0 to 1.
type Degree struct {
	Condition string
	Value     float64
}

// A FiredRule is a rule whose strength is above 0. One with several conclusions comes once for each.
type FiredRule struct {
	Block, Index int // the rule is Blocks[Block].Rules[Index]
	Text         string
	Term         string  // of the output
	Strength     float64 // the degree of its condition, times its weight
}

// Explain is [Engine.Evaluate] with its reasons. With [ErrNoRule] it still gives the conditions.
func (e *Engine) Explain(inputs ...float64) (Explanation, error) {
	var x Explanation
	degrees := make([]float64, len(e.conditions))
	if err := e.fuzzifyAll(degrees, inputs); err != nil {
		return x, err
	}
	for i := range e.inputs {
		for k, c := range e.conditions {
			if c.input == i && degrees[k] > 0 {
				x.Conditions = append(x.Conditions, Degree{c.text, degrees[k]})
			}
		}
	}
	for _, r := range e.rules {
		if s := r.strength(degrees); s > 0 {
			x.Rules = append(x.Rules, FiredRule{r.block, r.index, e.definition.Blocks[r.block].Rules[r.index], e.definition.Output.Terms[r.term].Name, s})
		}
	}
	y, ok := e.infer(degrees)
	if !ok {
		return x, e.noRule(inputs)
	}
	x.Output = y
	return x, nil
}

// String lists the conditions, the rules and the output, one a line.
func (x Explanation) String() string {
	var b strings.Builder
	for _, c := range x.Conditions {
		fmt.Fprintf(&b, "%-6.3g %s\n", c.Value, c.Condition)
	}
	for _, r := range x.Rules {
		fmt.Fprintf(&b, "%-6.3g %s\n", r.Strength, r.Text)
	}
	fmt.Fprintf(&b, "output %.6g", x.Output)
	return b.String()
}
