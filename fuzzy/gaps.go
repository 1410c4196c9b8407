package fuzzy

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"
)

// A Gap is a box of inputs on which no rule fires. It leaves out the inputs that may take any value.
type Gap []Interval

// An Interval is a stretch of one input's range.
type Interval struct {
	Input            string
	From, To         float64
	FromOpen, ToOpen bool // that end is left out
}

// String gives the gap as "x in [4, 6] and y in (0, 1]".
func (g Gap) String() string {
	if len(g) == 0 {
		return "everywhere"
	}
	parts := make([]string, len(g))
	for i, in := range g {
		left, right := "[", "]"
		if in.FromOpen {
			left = "("
		}
		if in.ToOpen {
			right = ")"
		}
		parts[i] = fmt.Sprintf("%s in %s%s, %s%s", in.Input, left, number(in.From), number(in.To), right)
	}
	return strings.Join(parts, " and ")
}

// Gaps returns the inputs, within their ranges, that no rule covers: none for a complete
// rule base. It works from the knots, not from samples, so it finds a gap of a single point.
//
// It returns an error if the inputs make too many boxes, or under BoundedDifference, where
// a rule can fail though all its conditions hold in part, and gaps are not boxes.
func (e *Engine) Gaps() ([]Gap, error) {
	if e.rules == nil {
		return nil, errNoEngine
	}
	for _, r := range e.rules {
		if r.and == BoundedDifference || r.implies == BoundedDifference {
			return nil, errors.New("fuzzy: gaps cannot be listed under BoundedDifference")
		}
	}
	s := gapSearch{Engine: e, holds: slices.Repeat([]float64{1}, len(e.conditions)), budget: 500_000_000}
	for i := range e.inputs {
		s.stretches = append(s.stretches, s.split(i))
	}
	gaps := s.search(0)
	if s.budget < 0 {
		return nil, errors.New("fuzzy: the terms of the inputs make too many combinations to list the gaps")
	}
	return gaps, nil
}

// A stretch is an interval on which each condition is either 0 throughout or nowhere.
type stretch struct {
	Interval
	sample float64
}

type gapSearch struct {
	*Engine
	stretches [][]stretch
	holds     []float64 // 1 or 0 for each condition; 1 while its input is free
	budget    int       // operations left
}

// split cuts the range of an input into stretches.
func (s *gapSearch) split(input int) (stretches []stretch) {
	v := &s.definition.Inputs[input]
	from, to := max(v.Min, -2*largest), min(v.Max, 2*largest)
	cuts := []float64{from, to}
	for _, c := range s.conditions {
		if c.input == input {
			cuts = c.appendEdges(cuts, from, to)
		}
	}
	cuts = (&outline{from: from, to: to}).tidy(cuts)
	var before []float64
	add := func(next stretch) {
		if s.fix(input, next.sample); s.budget < 0 {
			return
		}
		if slices.Equal(before, s.holds) {
			last := &stretches[len(stretches)-1]
			last.To, last.ToOpen = next.To, next.ToOpen
		} else {
			stretches, before = append(stretches, next), append(before[:0], s.holds...)
		}
	}
	for i := 0; i < len(cuts) && s.budget >= 0; i++ {
		x := cuts[i]
		if i > 0 && math.Nextafter(cuts[i-1], x) < x {
			add(stretch{Interval{v.Name, cuts[i-1], x, true, true}, (cuts[i-1] + x) / 2})
		}
		add(stretch{Interval{v.Name, x, x, false, false}, x})
	}
	if s.free(input); len(stretches) > 0 {
		first, last := &stretches[0], &stretches[len(stretches)-1]
		first.From, first.FromOpen, last.To, last.ToOpen = v.Min, !finite(v.Min), v.Max, !finite(v.Max)
	}
	return stretches
}

// appendEdges appends the points where a condition may start or cease to hold. A curve does so
// where it rounds to 0, or to 1 under "not".
func (c *condition) appendEdges(cuts []float64, from, to float64) []float64 {
	switch {
	case c.term.points != nil:
		return c.term.appendKnots(cuts)
	case c.term.compound():
		return c.term.appendChanges(cuts, from, to, func(x float64) bool { return c.degree(x) > 0 })
	}
	centre := clamp(c.term.centre, from, to)
	for _, end := range []float64{from, to} {
		asAtCentre := func(x float64) bool { return (c.degree(x) > 0) == (c.degree(centre) > 0) }
		if !asAtCentre(end) {
			cuts = append(cuts, boundary(centre, end, asAtCentre))
		}
	}
	return cuts
}

func (s *gapSearch) fix(input int, x float64) {
	s.budget -= 10 * len(s.conditions)
	for k := range s.conditions {
		if c := &s.conditions[k]; c.input == input {
			s.holds[k] = ifPositive(c.degree(x), 1, 0)
		}
	}
}

func (s *gapSearch) free(input int) {
	for k := range s.conditions {
		if s.conditions[k].input == input {
			s.holds[k] = 1
		}
	}
}

// mayFire reports whether some rule fires if all conditions on the free inputs hold.
func (s *gapSearch) mayFire() bool {
	for w := range s.words {
		s.budget -= len(s.conditions)
		for left := s.candidates(s.holds, w); left != 0; left &= left - 1 {
			r := &s.rules[64*w+bits.TrailingZeros64(left)]
			if s.budget -= 10 * (len(r.conditions) + len(r.inner)); r.strength(s.holds) > 0 {
				return true
			}
		}
	}
	return false
}

// search returns the gaps over the inputs from this one on, the earlier ones being fixed.
func (s *gapSearch) search(input int) (gaps []Gap) {
	if !s.mayFire() {
		return []Gap{nil}
	}
	if input == len(s.inputs) {
		return nil
	}
	defer s.free(input)
	// Neighbouring stretches that leave the same gaps in the later inputs make one run.
	type run struct {
		Interval
		gaps []Gap
	}
	var runs []run
	for _, next := range s.stretches[input] {
		if s.fix(input, next.sample); s.budget < 0 {
			return nil
		}
		inner := s.search(input + 1)
		s.budget -= 1000 * len(inner) // bounds the memory too
		if last := len(runs) - 1; last >= 0 && slices.EqualFunc(runs[last].gaps, inner, slices.Equal) {
			runs[last].To, runs[last].ToOpen = next.To, next.ToOpen
		} else {
			runs = append(runs, run{next.Interval, inner})
		}
	}
	if len(runs) == 1 {
		return runs[0].gaps
	}
	for _, r := range runs {
		for _, g := range r.gaps {
			gaps = append(gaps, append(Gap{r.Interval}, g...))
		}
	}
	return gaps
}
