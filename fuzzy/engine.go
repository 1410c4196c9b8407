package fuzzy

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"strings"
)

// ErrNoRule is wrapped by the error of an engine that fires no rule and has no default.
var ErrNoRule = errors.New("no rule fires")

// An Engine is a compiled Mamdani rule base with one output, made by [New] or [ReadFLL].
// It is immutable, keeps nothing between calls and is safe for concurrent use.
type Engine struct {
	definition Definition
	inputs     []input
	conditions []condition
	rules      []rule
	terms      []membership // of the output
	tiles      tiling       // nil unless the centroid has a closed form

	// needing[w*len(conditions)+k] has a bit for each of the rules 64w to 64w+63
	// that cannot fire when condition k is 0.
	needing []uint64
	words   int
}

// An input holds the conditions on one variable, and the bounds that its value is clamped to.
type input struct {
	min, max float64
	plain    []plainCondition
	others   []int
}

type plainCondition struct {
	trapezoid
	position int32 // among the engine's conditions
}

// Engines within these sizes are evaluated on the stack.
const fewConditions, fewTerms = 32, 16

// room returns n zeros, from the buffer if it is large enough.
func room(buffer []float64, n int) []float64 {
	if n > len(buffer) {
		return make([]float64, n)
	}
	return buffer[:n]
}

// Evaluate returns the output for one value of each input, in the order of their definition.
//
// An input that is NaN, or infinite and not clamped, is an error even if the output has
// a default. If no rule fires the result is that default, or else an error that wraps [ErrNoRule].
func (e *Engine) Evaluate(inputs ...float64) (float64, error) {
	var buffer [fewConditions]float64
	degrees := room(buffer[:], len(e.conditions))
	if err := e.fuzzifyAll(degrees, inputs); err != nil {
		return 0, err
	}
	if y, ok := e.infer(degrees); ok {
		return y, nil
	}
	return 0, e.noRule(inputs)
}

var errNoEngine = errors.New("fuzzy: the engine is empty: make it with New or ReadFLL")

func (e *Engine) fuzzifyAll(degrees, inputs []float64) error {
	if e.rules == nil {
		return errNoEngine
	}
	if len(inputs) != len(e.inputs) {
		return fmt.Errorf("fuzzy: got %d inputs, want %d: %s", len(inputs), len(e.inputs), list(e.definition.Inputs, func(v Variable) string { return v.Name }))
	}
	for i, x := range inputs {
		if !e.fuzzify(degrees, i, x) {
			return e.notFinite(i, x)
		}
	}
	return nil
}

// fuzzify sets the degrees of the conditions on input i, and reports whether x is usable.
func (e *Engine) fuzzify(degrees []float64, i int, x float64) bool {
	in := &e.inputs[i]
	if x = clamp(x, in.min, in.max); !finite(x) {
		return false
	}
	for k := range in.plain {
		degrees[in.plain[k].position] = in.plain[k].at(x)
	}
	for _, k := range in.others {
		degrees[k] = e.conditions[k].degree(x)
	}
	return true
}

func finite(x float64) bool { return x-x == 0 }

func (e *Engine) notFinite(i int, x float64) error {
	return fmt.Errorf("fuzzy: input %s is %v, want a finite number", e.definition.Inputs[i].Name, x)
}

func (e *Engine) noRule(inputs []float64) error {
	values := make([]string, len(inputs))
	for i, x := range inputs {
		values[i] = fmt.Sprintf("%s = %v", e.definition.Inputs[i].Name, x)
	}
	return errorf("%w at %s", ErrNoRule, strings.Join(values, ", "))
}

// candidates returns a bit for each of the rules 64w to 64w+63 that no condition at 0 rules out.
// In a table of rules over terms that overlap in pairs, it leaves the few that do fire.
func (e *Engine) candidates(degrees []float64, w int) uint64 {
	var out uint64
	for k, needing := range e.needing[w*len(degrees):][:len(degrees)] {
		isZero := int64(math.Float64bits(degrees[k])-1) >> 63 // all ones or none, with no branch to mispredict
		out |= needing & uint64(isZero)
	}
	if past := 64*(w+1) - len(e.rules); past > 0 {
		return ^out & (math.MaxUint64 >> past)
	}
	return ^out
}

// infer goes from the degrees of the conditions to the output, or its default.
func (e *Engine) infer(degrees []float64) (float64, bool) {
	if e.tiles != nil {
		var buffer [fewTerms]float64
		strengths := room(buffer[:], len(e.terms))
		for w := range e.words {
			for left := e.candidates(degrees, w); left != 0; left &= left - 1 {
				r := &e.rules[64*w+bits.TrailingZeros64(left)]
				strengths[r.term] = greater(strengths[r.term], r.strength(degrees))
			}
		}
		if area, moment := e.tiles.integrate(strengths, e.rules[0].implies); area > leastArea {
			return moment / area, true
		}
	}
	return e.inferByOutline(degrees)
}

// inferByOutline is infer for any engine.
func (e *Engine) inferByOutline(degrees []float64) (float64, bool) {
	var buffer [fewTerms]implied
	out, sets := &e.definition.Output, buffer[:0]
	for w := range e.words {
		for left := e.candidates(degrees, w); left != 0; left &= left - 1 {
			r := &e.rules[64*w+bits.TrailingZeros64(left)]
			if s := r.strength(degrees); s > 0 {
				sets = addSet(sets, implied{&e.terms[r.term], s, r.implies}, out.Aggregation)
			}
		}
	}
	shape := outline{sets: sets, aggregation: out.Aggregation, from: out.Min, to: out.Max}
	y, ok := shape.defuzzify(out.Defuzzifier)
	switch {
	case ok || out.Default == nil:
		return y, ok
	case out.Clamp:
		return clamp(*out.Default, out.Min, out.Max), true
	}
	return *out.Default, true
}

// addSet adds a rule's conclusion. Under Maximum only the strongest on a term matters;
// under a sum each one counts.
func addSet(sets []implied, set implied, aggregation SNorm) []implied {
	if aggregation == Maximum {
		for i := range sets {
			if old := &sets[i]; old.term == set.term && old.by == set.by {
				old.strength = greater(old.strength, set.strength)
				return sets
			}
		}
	}
	return append(sets, set)
}
