package fuzzy

import (
	"math"
	"slices"
	"strings"
	"sync"
)

// percent converts the library's decimals to the unit of a law's rates.
const percent = 100

// The quantities that a projection gives a lapse law. The first three vary by scenario.
const (
	gapRole = iota
	rate10Role
	savingsRole
	ageRole
	seniorityRole
	roles

	varying = ageRole
)

var roleNames = [roles][]string{{"spread", "gap"}, {"oat", "rate10"}, {"wealth", "savings"}, {"age"}, {"seniority"}}

// A LapseLaw is an engine seen as a dynamic surrender law (rachats conjoncturels).
// It satisfies alm.LapseLaw, is immutable and is safe for concurrent use.
type LapseLaw struct {
	engine *Engine
	inputs [roles]int // position among the engine's inputs; -1 if it has none in that role
	scales [roles]scale
	table  *table // nil if scenarios must be taken one by one
}

// NewLapseLaw adapts an engine whose output is the yearly dynamic surrender rate in percent.
// It knows the inputs by name; the engine may have any of them, in any order:
//
//	spread or gap      rate served less rate expected, in percent
//	oat or rate10      10-year rate, in percent
//	seniority, age     in years
//	wealth or savings  euro savings per contract, in the book's unit
//
// Every input is clamped to its range, since a long projection leaves any range. An engine
// whose rates look like decimals is refused. Use [Engine.Gaps] to learn beforehand whether a
// projection could stop on [ErrNoRule].
func NewLapseLaw(e *Engine) (*LapseLaw, error) {
	if e == nil || e.rules == nil {
		return nil, errNoEngine
	}
	l := &LapseLaw{engine: e, inputs: [roles]int{-1, -1, -1, -1, -1}}
	for i, v := range e.definition.Inputs {
		role := slices.IndexFunc(roleNames[:], func(names []string) bool { return slices.Contains(names, strings.ToLower(v.Name)) })
		if role < 0 {
			return nil, errorf("a lapse law has no input %q: want %s", v.Name,
				list(roleNames[:], func(names []string) string { return strings.Join(names, " or ") }))
		}
		if other := l.inputs[role]; other >= 0 {
			return nil, errorf("the inputs %q and %q of a lapse law are the same quantity", e.definition.Inputs[other].Name, v.Name)
		}
		l.inputs[role], l.scales[role] = i, scale{1, v.Min, v.Max}
		if role == gapRole || role == rate10Role {
			l.scales[role].factor = percent
			if size := e.reach(i); size > 0 && size < 0.25 {
				return nil, errorf("input %q stays within ±%v: want rates in percent, 2.5 for 2.5%%", v.Name, size)
			}
		}
	}
	out := &e.definition.Output
	if size := max(-out.Min, out.Max); size <= 1 || size > percent {
		return nil, errorf("output %q ranges from %v to %v: want a rate in percent, whose range passes 1 and stays within ±100", out.Name, out.Min, out.Max)
	}
	if out.Default != nil && math.Abs(*out.Default) > percent {
		return nil, errorf("output %q has a default of %v: want a rate in percent, within ±100", out.Name, *out.Default)
	}
	l.table = newTable(l)
	return l, nil
}

// reach returns the size of an input's range or, if that is infinite, of its farthest knot.
func (e *Engine) reach(input int) (size float64) {
	if v := &e.definition.Inputs[input]; finite(v.Max - v.Min) {
		return max(-v.Min, v.Max)
	}
	for _, c := range e.conditions {
		if c.input == input {
			size = max(size, math.Abs(c.term.centre)+c.term.width, math.Abs(c.term.second.centre)+c.term.second.width)
			for _, p := range c.term.points {
				size = max(size, math.Abs(p.x))
			}
		}
	}
	return size
}

// Engine returns the engine behind the law.
func (l *LapseLaw) Engine() *Engine { return l.engine }

// Rates sets dst[j] to the dynamic surrender rate for gap[j], the rate served less the rate
// expected; rate10[j], the 10-year rate; and savings[j], per contract. Rates are decimals.
// Age and seniority are dealt with once for the whole call.
func (l *LapseLaw) Rates(dst []float64, age, seniority float64, gap, rate10, savings []float64) error {
	return l.rates(forms[len(forms)-1], 1, dst, age, seniority, &[varying][]float64{gap, rate10, savings})
}

// rates is Rates with a choice of kernels, for an engine that counts savings in a unit of its own.
func (l *LapseLaw) rates(k *kernels, unit float64, dst []float64, age, seniority float64, in *[varying][]float64) error {
	e := l.engine
	if e == nil {
		return errNoEngine
	}
	if len(in[gapRole]) != len(dst) || len(in[rate10Role]) != len(dst) || len(in[savingsRole]) != len(dst) {
		return errorf("got %d gaps, %d rates and %d savings, want %d of each", len(in[gapRole]), len(in[rate10Role]), len(in[savingsRole]), len(dst))
	}
	c := calls.Get().(*call)
	defer calls.Put(c)
	c.LapseLaw, c.scales = l, l.scales
	c.scales[savingsRole].factor /= unit
	c.degrees = slices.Grow(c.degrees[:0], len(e.conditions))[:len(e.conditions)]
	if err := c.set(ageRole, age); err != nil {
		return err
	}
	if err := c.set(seniorityRole, seniority); err != nil {
		return err
	}
	if l.table != nil && l.table.rates(k, c, dst, in) {
		return nil
	}
	for j := range dst {
		if l.table != nil && finite(dst[j]) {
			continue
		}
		for role := range varying {
			if err := c.set(role, in[role][j]); err != nil {
				return err
			}
		}
		y, ok := e.infer(c.degrees)
		if !ok {
			return e.noRule(c.values[:len(e.inputs)])
		}
		dst[j] = y / percent
	}
	return nil
}

// A call is the memory of one call of Rates, which reads nothing that an earlier one left.
type call struct {
	*LapseLaw
	scales  [roles]scale
	values  [roles]float64 // in the engine's order and units
	degrees []float64
	block   *block
}

var calls = sync.Pool{New: func() any { return &call{block: newBlock()} }}

// set gives a quantity its value, and the conditions on it their degrees.
func (c *call) set(role int, x float64) error {
	i, s := c.inputs[role], &c.scales[role]
	if i < 0 {
		return nil
	}
	if c.values[i] = clamp(x*s.factor, s.min, s.max); !c.engine.fuzzify(c.degrees, i, c.values[i]) {
		return c.engine.notFinite(i, x)
	}
	return nil
}

// AtRate10 returns the same law with the 10-year rate held at one value, a decimal, whatever the
// scenario. Chen (2024) may have held hers at its level on the valuation date. The law's engine
// is unchanged, so no FLL file can say that the rate is held.
func (l *LapseLaw) AtRate10(rate float64) (*LapseLaw, error) {
	if !finite(rate * percent) {
		return nil, errorf("got a 10-year rate of %v, want a finite number", rate)
	}
	held := *l
	if i := l.inputs[rate10Role]; l.engine != nil && i >= 0 {
		v := &l.engine.definition.Inputs[i]
		x := clamp(rate*percent, v.Min, v.Max)
		held.scales[rate10Role] = scale{percent, x, x}
	}
	return &held, nil
}
