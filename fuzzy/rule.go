package fuzzy

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A condition is "INPUT is [HEDGE ...] TERM". Rules that spell the same one share it.
type condition struct {
	input  int
	term   membership
	hedges []hedge // in the order in which they apply
	text   string
}

type hedge int

const (
	not hedge = iota
	very
	somewhat
	extremely
)

var (
	hedgeNames = []string{not: "not", very: "very", somewhat: "somewhat", extremely: "extremely"}

	// keywords cannot name a variable or a term. "extremely" can: it is a hedge only before another name.
	keywords = append([]string{"if", "then", "is", "and", "or", "with", "any"}, hedgeNames[:extremely]...)
)

// plain reports whether the condition is a bare trapezoid, the case that is worth a fast path.
func (c *condition) plain() bool {
	return c.term.shape == Trapezoid && c.term.height == 1 && len(c.hedges) == 0
}

func (c *condition) degree(x float64) float64 {
	m := c.term.at(x)
	for _, h := range c.hedges {
		switch h {
		case not:
			m = 1 - m
		case very:
			m *= m
		case somewhat:
			m = math.Sqrt(m)
		case extremely:
			m = parabolas(m)
		}
	}
	return m
}

// A clause is the AND, or the OR, of conditions and of inner clauses.
type clause struct {
	or         bool
	conditions []int
	inner      []clause
}

// join adds an operand, without a level of nesting where none is needed.
func (c *clause) join(operand clause) {
	if operand.or == c.or || len(operand.conditions)+len(operand.inner) == 1 {
		c.conditions, c.inner = append(c.conditions, operand.conditions...), append(c.inner, operand.inner...)
	} else {
		c.inner = append(c.inner, operand)
	}
}

// value combines the degrees of the engine's conditions.
func (c *clause) value(degrees []float64, and TNorm, or SNorm) float64 {
	if c.or {
		v := 0.0
		for _, i := range c.conditions {
			v = or.apply(v, degrees[i])
		}
		for i := range c.inner {
			v = or.apply(v, c.inner[i].value(degrees, and, or))
		}
		return v
	}
	v := 1.0
	for _, i := range c.conditions {
		v = and.apply(v, degrees[i])
	}
	for i := range c.inner {
		v = and.apply(v, c.inner[i].value(degrees, and, or))
	}
	return v
}

// needs returns conditions of which any one, if its degree is 0, makes the clause 0.
func (c *clause) needs() []int {
	if c.or {
		return nil
	}
	return c.conditions
}

// A rule is a compiled rule with one conclusion.
type rule struct {
	clause
	weight       float64
	term         int // of the output
	and, implies TNorm
	or           SNorm
	block, index int // in the definition
}

func (r *rule) strength(degrees []float64) float64 { return r.weight * r.value(degrees, r.and, r.or) }

var spaceBrackets = strings.NewReplacer("(", " ( ", ")", " ) ")

func splitRule(text string) []string { return strings.Fields(spaceBrackets.Replace(text)) }

// A ruleParser reads the words of one rule, and adds its conditions to the engine.
type ruleParser struct {
	*compiler
	words []string
}

func (p *ruleParser) next() (word string) {
	if len(p.words) > 0 {
		word, p.words = p.words[0], p.words[1:]
	}
	return word
}

func (p *ruleParser) accept(word string) bool {
	found := len(p.words) > 0 && p.words[0] == word
	if found {
		p.next()
	}
	return found
}

func (p *ruleParser) expect(word string) error {
	if p.accept(word) {
		return nil
	}
	return unexpected(p.next(), strconv.Quote(word))
}

func unexpected(word, want string) error {
	if word == "" {
		return fmt.Errorf("the rule ends early: want %s", want)
	}
	return fmt.Errorf("got %.40q, want %s", word, want)
}

// parse returns the rule once for each of its conclusions.
func (p *ruleParser) parse(r rule) (rules []rule, err error) {
	if err := p.expect("if"); err != nil {
		return nil, err
	}
	if r.clause, err = p.alternatives(0); err != nil {
		return nil, err
	}
	if !p.accept("then") {
		return nil, unexpected(p.next(), `"and", "or" or "then"`)
	}
	output := &p.definition.Output.Variable
	for more := true; more; more = p.accept("and") {
		if !p.accept(output.Name) {
			return nil, unexpected(p.next(), "the output, "+output.Name)
		}
		if err := p.expect("is"); err != nil {
			return nil, err
		}
		if r.term, err = findTerm(output, p.next()); err != nil {
			return nil, err
		}
		rules = append(rules, r)
	}
	weight := 1.0
	if p.accept("with") {
		word := p.next()
		if weight, err = strconv.ParseFloat(word, 64); err != nil || !(weight >= 0 && weight <= 1) {
			return nil, unexpected(word, "a weight from 0 to 1, such as 0.5")
		}
	}
	if len(p.words) > 0 {
		return nil, unexpected(p.next(), "the end of the rule")
	}
	for i := range rules {
		rules[i].weight = weight
	}
	return rules, nil
}

// alternatives reads operands joined by "and" and "or".
func (p *ruleParser) alternatives(depth int) (clause, error) {
	either := clause{or: true}
	for first := true; ; first = false {
		var all clause
		for more := true; more; more = p.accept("and") {
			operand, err := p.operand(depth)
			if err != nil {
				return all, err
			}
			all.join(operand)
		}
		more := p.accept("or")
		if first && !more {
			return all, nil
		}
		if either.join(all); !more {
			return either, nil
		}
	}
}

func (p *ruleParser) operand(depth int) (clause, error) {
	if !p.accept("(") {
		i, err := p.condition()
		return clause{conditions: []int{i}}, err
	}
	if depth == maxDepth {
		return clause{}, fmt.Errorf("brackets nest more than %d deep", maxDepth)
	}
	c, err := p.alternatives(depth + 1)
	if err != nil {
		return c, err
	}
	return c, p.expect(")")
}

// condition reads one condition and returns its position among the engine's.
func (p *ruleParser) condition() (int, error) {
	start, inputs := p.words, p.definition.Inputs
	name := p.next()
	c := condition{input: slices.IndexFunc(inputs, func(v Variable) bool { return v.Name == name })}
	if name == p.definition.Output.Name {
		return 0, fmt.Errorf("the output %s cannot be in a condition", name)
	}
	if c.input < 0 {
		return 0, unexpected(name, "an input: "+list(inputs, func(v Variable) string { return v.Name }))
	}
	if err := p.expect("is"); err != nil {
		return 0, err
	}
	word := p.next()
	for ; p.isHedge(word); word = p.next() {
		if len(c.hedges) == maxHedges {
			return 0, fmt.Errorf("more than %d hedges in a row", maxHedges)
		}
		c.hedges = slices.Insert(c.hedges, 0, hedge(slices.Index(hedgeNames, word)))
	}
	if word == "any" {
		c.term = constant(1)
	} else if i, err := findTerm(&inputs[c.input], word); err != nil {
		return 0, err
	} else {
		c.term = p.inputTerms[c.input][i]
	}
	if inputs[c.input].Disabled {
		c.term, c.hedges = constant(0), nil
	}
	c.text = strings.Join(start[:len(start)-len(p.words)], " ")
	return p.share(c)
}

// isHedge reports whether the word just read is a hedge.
func (p *ruleParser) isHedge(word string) bool {
	if word == hedgeNames[extremely] {
		return len(p.words) > 0 && !slices.Contains([]string{"and", "or", "then", ")"}, p.words[0])
	}
	return slices.Contains(hedgeNames, word)
}

func constant(degree float64) membership {
	return membership{shape: Discrete, points: []point{{0, degree}}, height: 1}
}

// share returns the position of a condition, which it adds if it is new.
func (c *compiler) share(cond condition) (int, error) {
	i, ok := c.known[cond.text]
	if !ok {
		if i = len(c.conditions); i == maxConditions {
			return 0, fmt.Errorf("the rules hold more than %d different conditions", maxConditions)
		}
		c.known[cond.text], c.conditions = i, append(c.conditions, cond)
	}
	return i, nil
}

func findTerm(v *Variable, name string) (int, error) {
	i := slices.IndexFunc(v.Terms, func(t Term) bool { return t.Name == name })
	switch {
	case len(v.Terms) == 0:
		return 0, errors.New(v.Name + " has no term")
	case i < 0:
		return 0, unexpected(name, "a term of "+v.Name+": "+list(v.Terms, func(t Term) string { return t.Name }))
	}
	return i, nil
}

func list[T any](items []T, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return strings.Join(texts, ", ")
}
