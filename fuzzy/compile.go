package fuzzy

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/solvency/solvency/internal/deep"
)

// Limits on a definition, which bound the memory and time that a file can ask for.
const (
	maxInputs     = 64
	maxTerms      = 256 // of a variable
	maxRules      = 20_000
	maxConditions = 4096
	maxDepth      = 32 // of brackets
	maxHedges     = 8
)

// New checks a definition and compiles it. It keeps no reference to d.
//
// It accepts up to 64 inputs, 256 terms a variable, 1,000 points a Discrete term, 20,000 rules,
// 4,096 different conditions, 32 levels of brackets and 8 hedges in a row.
func New(d Definition) (*Engine, error) {
	e, f := compile(deep.Copy(d))
	if f != nil {
		return nil, errorf("%w", f.numbered())
	}
	return e, nil
}

// A fault is an error with its place in the definition, which the FLL reader turns into a line.
type fault struct {
	place
	cause error
}

// numbered returns the cause, with the number of the rule if one is at fault.
func (f *fault) numbered() error {
	if f.key == "rule" {
		return fmt.Errorf("rule %d of block %d: %w", f.item+1, f.index+1, f.cause)
	}
	return f.cause
}

// A place is a section of an FLL file, or one key in it.
type place struct {
	section string // inputSection, and so on
	index   int    // among the sections of its kind
	key     string
	item    int // among the section's terms or rules
}

func (p place) at(key string, item int) place {
	p.key, p.item = key, item
	return p
}

type compiler struct {
	*Engine
	inputTerms [][]membership
	known      map[string]int // conditions, by their text
}

func compile(d Definition) (*Engine, *fault) {
	c := &compiler{Engine: &Engine{definition: d}, known: make(map[string]int)}
	whole := place{section: engineSection}
	if err := checkText(d.Name, d.Description); err != nil {
		return nil, &fault{whole, fmt.Errorf("engine: %w", err)}
	}
	if len(d.Inputs) == 0 || len(d.Inputs) > maxInputs {
		return nil, &fault{whole, fmt.Errorf("got %d inputs, want 1 to %d", len(d.Inputs), maxInputs)}
	}
	for i := range d.Inputs {
		terms, f := compileVariable(&d.Inputs[i], place{section: inputSection, index: i}, d.Inputs[:i])
		if f != nil {
			return nil, f
		}
		c.inputTerms = append(c.inputTerms, terms)
	}
	if f := c.compileOutput(); f != nil {
		return nil, f
	}
	for i := range d.Blocks {
		if f := c.compileBlock(i); f != nil {
			return nil, f
		}
	}
	if len(c.rules) == 0 {
		return nil, &fault{whole, errors.New("the engine has no enabled rule")}
	}
	c.index()
	c.tiles = newTiling(c.Engine)
	return c.Engine, nil
}

func checkText(texts ...string) error {
	for _, text := range texts {
		if strings.ContainsAny(text, "#\r\n") || !utf8.ValidString(text) {
			return fmt.Errorf("got %.40q, want one line of UTF-8 text with no #", text)
		}
	}
	return nil
}

func checkName(name string, taken bool) error {
	foreign := func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M, unicode.Nd) && r != '_' && r != '.' }
	switch {
	case name == "" || strings.ContainsFunc(name, foreign):
		return errors.New(`want a name made of letters, digits, "_" and "."`)
	case slices.Contains(keywords, name):
		return errors.New("the name is a word of the rules")
	case taken:
		return errors.New("the name is used twice")
	}
	return nil
}

func compileVariable(v *Variable, at place, earlier []Variable) ([]membership, *fault) {
	fail := func(at place, err error) ([]membership, *fault) {
		return nil, &fault{at, fmt.Errorf("variable %.40q: %w", v.Name, err)}
	}
	taken := slices.ContainsFunc(earlier, func(other Variable) bool { return other.Name == v.Name })
	if err := cmp.Or(checkName(v.Name, taken), checkText(v.Description)); err != nil {
		return fail(at, err)
	}
	bound := func(x float64) bool { return ordinary(x) || at.section == inputSection && math.IsInf(x, 0) }
	if !(v.Min < v.Max && bound(v.Min) && bound(v.Max)) {
		return fail(at.at("range", 0), fmt.Errorf("got a range of %v to %v, want a lower then a higher number, infinite only for an input", v.Min, v.Max))
	}
	if len(v.Terms) > maxTerms {
		return fail(at.at("term", maxTerms), fmt.Errorf("got %d terms, want at most %d", len(v.Terms), maxTerms))
	}
	terms := make([]membership, len(v.Terms))
	for i, t := range v.Terms {
		var err error
		terms[i], err = newMembership(t)
		taken := slices.ContainsFunc(v.Terms[:i], func(other Term) bool { return other.Name == t.Name })
		if err := cmp.Or(checkName(t.Name, taken), err); err != nil {
			return fail(at.at("term", i), fmt.Errorf("term %.40q: %w", t.Name, err))
		}
	}
	return terms, nil
}

func (c *compiler) compileOutput() (f *fault) {
	o, at := &c.definition.Output, place{section: outputSection}
	fail := func(at place, err error) *fault { return &fault{at, fmt.Errorf("variable %q: %w", o.Name, err)} }
	if c.terms, f = compileVariable(&o.Variable, at, c.definition.Inputs); f != nil {
		return f
	}
	if err := cmp.Or(sNormNames.check("aggregation", o.Aggregation), defuzzifierNames.check("defuzzifier", o.Defuzzifier)); err != nil {
		return fail(at, err)
	}
	switch {
	case o.Disabled:
		return fail(at.at("enabled", 0), errors.New("the output cannot be disabled"))
	case o.Default != nil && !finite(*o.Default):
		return fail(at.at("default", 0), fmt.Errorf("got a default of %v, want a finite number or none", *o.Default))
	case o.Resolution < 0:
		return fail(at.at("defuzzifier", 0), fmt.Errorf("got a resolution of %d, want 0 or more", o.Resolution))
	}
	for i := range c.terms {
		alone := outline{sets: []implied{{&c.terms[i], 1, Minimum}}, from: o.Min, to: o.Max}
		if _, ok := alone.defuzzify(Centroid); !ok {
			return fail(at.at("term", i), fmt.Errorf("term %q has no area between %v and %v", o.Terms[i].Name, o.Min, o.Max))
		}
	}
	return nil
}

func (c *compiler) compileBlock(i int) *fault {
	b, at := &c.definition.Blocks[i], place{section: blockSection, index: i}
	if err := cmp.Or(checkText(b.Name, b.Description), tNormNames.check("conjunction", b.Conjunction),
		disjunctionNames.check("disjunction", b.Disjunction), tNormNames.check("implication", b.Implication)); err != nil {
		return &fault{at, fmt.Errorf("block %d: %w", i+1, err)}
	}
	for k, text := range b.Rules {
		parser := ruleParser{c, splitRule(text)}
		rules, err := parser.parse(rule{and: b.Conjunction, or: b.Disjunction, implies: b.Implication, block: i, index: k})
		if err == nil && len(c.rules)+len(rules) > maxRules {
			err = fmt.Errorf("more than %d rules", maxRules)
		}
		if err != nil {
			return &fault{at.at("rule", k), err}
		}
		if !b.Disabled {
			c.rules = append(c.rules, rules...)
		}
	}
	return nil
}

// index lists the conditions on each input, and the rules that cannot fire without each condition.
func (e *Engine) index() {
	e.inputs, e.words = make([]input, len(e.definition.Inputs)), (len(e.rules)+63)/64
	for i, v := range e.definition.Inputs {
		e.inputs[i] = input{min: math.Inf(-1), max: math.Inf(1)}
		if v.Clamp {
			e.inputs[i] = input{min: v.Min, max: v.Max}
		}
	}
	for k := range e.conditions {
		c := &e.conditions[k]
		if in := &e.inputs[c.input]; c.plain() {
			in.plain = append(in.plain, plainCondition{c.term.trapezoid, int32(k)})
		} else {
			in.others = append(in.others, k)
		}
	}
	e.needing = make([]uint64, e.words*len(e.conditions))
	for i := range e.rules {
		for _, k := range e.rules[i].needs() {
			e.needing[i/64*len(e.conditions)+k] |= 1 << (i % 64)
		}
	}
}
