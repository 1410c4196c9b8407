package fuzzy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/deep"
)

// A Definition describes an engine as plain data, which [New] checks and compiles.
// The zero operators are the usual ones: Minimum, Maximum and Centroid.
type Definition struct {
	Name, Description string
	Inputs            []Variable // in the order that [Engine.Evaluate] takes them
	Output            Output
	Blocks            []RuleBlock
}

// A Variable is a quantity with its range (univers du discours) and the terms that describe it.
// Names are made of letters, digits, "_" and ".".
type Variable struct {
	Name, Description string
	Min, Max          float64 // may be infinite for an input
	Clamp             bool    // a value outside the range is taken at the nearest end
	Disabled          bool    // for an input: every condition on it is false
	Terms             []Term
}

// An Output is the variable that rules conclude on. Only the part of a term inside
// the range counts, and it must have an area.
type Output struct {
	Variable
	Aggregation SNorm
	Defuzzifier Defuzzifier
	Default     *float64 // the result when no rule fires; nil makes that [ErrNoRule]
	Resolution  int      // FuzzyLite's number of grid steps: written back, never used
}

// A Term is a named membership function (fonction d'appartenance).
type Term struct {
	Name       string
	Shape      Shape
	Parameters []float64
	Height     float64 // scales the function; at most 1, and 0 means 1
}

// A RuleBlock is a list of rules that share their operators. A rule reads
//
//	if CONDITION then OUTPUT is TERM [and OUTPUT is TERM ...] [with WEIGHT]
//
// A condition is "INPUT is [HEDGE ...] TERM" or "INPUT is any", or conditions joined by "and",
// "or" and brackets; "and" binds tighter. The hedges are not (1 - m), very (m squared),
// somewhat (the root of m) and extremely (2m² up to 1/2, then 1 - 2(1-m)²). The one nearest the
// term applies first. A weight is from 0 to 1.
type RuleBlock struct {
	Name, Description string
	Disabled          bool
	Conjunction       TNorm
	Disjunction       SNorm // any but UnboundedSum
	Implication       TNorm // Minimum clips the term (Mamdani), AlgebraicProduct scales it (Larsen)
	Rules             []string
}

// Replace puts rule in the place of the block's first rule whose condition is written
// the same, spaces aside. It changes one cell of a rule table.
func (b *RuleBlock) Replace(rule string) error {
	condition := func(text string) []string {
		words := splitRule(text)
		return words[:slices.Index(words, "then")+1]
	}
	wanted := condition(rule)
	i := slices.IndexFunc(b.Rules, func(old string) bool { return slices.Equal(condition(old), wanted) })
	if i < 0 {
		return fmt.Errorf("fuzzy: no rule has the condition of %q", rule)
	}
	b.Rules[i] = rule
	return nil
}

// Definition returns a copy of the engine's definition, to change and give to [New].
func (e *Engine) Definition() Definition { return deep.Copy(e.definition) }

// A Shape is a family of membership functions. Each constant lists its parameters, in FLL's order.
type Shape int

const (
	Trapezoid         Shape = iota // a b c d: 1 from b to c, 0 outside a to d; a = -Inf or d = +Inf makes a shoulder
	Triangle                       // a b c: Trapezoid a b b c
	Rectangle                      // a b: Trapezoid a a b b
	Ramp                           // start end: 0 at start, 1 at end, flat outside; falls if start > end
	Discrete                       // x1 y1 x2 y2 ...: linear between the points, flat outside
	Gaussian                       // m s: exp(-(x-m)² / 2s²)
	Bell                           // c w s: 1 / (1 + |(x-c)/w|^2s)
	Sigmoid                        // c s: 1 / (1 + exp(-s (x-c)))
	ZShape                         // a b: 1 up to a, 0 from b, and between them two parabolas that meet at 1/2
	SShape                         // a b: 1 less ZShape a b
	PiShape                        // a b c d: rises as SShape a b, then falls as ZShape c d
	Cosine                         // c w: (1 + cos(2π (x-c)/w)) / 2 within w/2 of c, and 0 beyond
	Concave                        // i e: |e-i| / (|e-i| + |e-x|) on the side of e where i lies, and 1 on the other
	Spike                          // c w: exp(-10 |x-c| / w)
	GaussianProduct                // m s n t: Gaussian m s where x < m, times Gaussian n t where x > n
	SigmoidProduct                 // c s t d: Sigmoid c s times Sigmoid d t
	SigmoidDifference              // c s t d: the distance between Sigmoid c s and Sigmoid d t
)

// A TNorm is a fuzzy AND of two degrees a and b.
type TNorm int

const (
	Minimum           TNorm = iota // min(a, b)
	AlgebraicProduct               // ab
	BoundedDifference              // max(0, a + b - 1)
	EinsteinProduct                // ab / (1 + (1-a)(1-b))
)

// An SNorm is a fuzzy OR of two degrees a and b.
type SNorm int

const (
	Maximum      SNorm = iota // max(a, b)
	AlgebraicSum              // a + b - ab
	BoundedSum                // min(1, a + b)
	UnboundedSum              // a + b
	EinsteinSum               // (a + b) / (1 + ab)
)

// A Defuzzifier turns the aggregated set into one number.
type Defuzzifier int

const (
	Centroid          Defuzzifier = iota // centre of gravity
	Bisector                             // halves the area; the middle of the gap, if a whole gap does
	MeanOfMaximum                        // weighted by length; the plain mean if the maxima are isolated points
	SmallestOfMaximum                    // the leftmost point where the set is highest
	LargestOfMaximum                     // the rightmost
)

// names spells the constants of one type as FLL does. One that is not allowed has no name.
type names[T ~int] []string

var (
	shapeNames = names[Shape]{"Trapezoid", "Triangle", "Rectangle", "Ramp", "Discrete", "Gaussian", "Bell", "Sigmoid",
		"ZShape", "SShape", "PiShape", "Cosine", "Concave", "Spike", "GaussianProduct", "SigmoidProduct", "SigmoidDifference"}
	tNormNames       = names[TNorm]{"Minimum", "AlgebraicProduct", "BoundedDifference", "EinsteinProduct"}
	sNormNames       = names[SNorm]{"Maximum", "AlgebraicSum", "BoundedSum", "UnboundedSum", "EinsteinSum"}
	disjunctionNames = sNormNames.without(UnboundedSum) // a degree cannot pass 1
	defuzzifierNames = names[Defuzzifier]{"Centroid", "Bisector", "MeanOfMaximum", "SmallestOfMaximum", "LargestOfMaximum"}
)

func (s Shape) String() string       { return shapeNames.of(s) }
func (n TNorm) String() string       { return tNormNames.of(n) }
func (n SNorm) String() string       { return sNormNames.of(n) }
func (d Defuzzifier) String() string { return defuzzifierNames.of(d) }

func (n names[T]) of(x T) string {
	if x < 0 || int(x) >= len(n) {
		return fmt.Sprint(int(x))
	}
	return n[x]
}

func (n names[T]) without(x T) names[T] {
	n = slices.Clone(n)
	n[x] = ""
	return n
}

func (n names[T]) parse(what, name string) (T, error) {
	i := slices.Index(n, name)
	if i < 0 || name == "" {
		allowed := slices.DeleteFunc(slices.Clone(n), func(name string) bool { return name == "" })
		return 0, fmt.Errorf("%s: got %.40q, want one of %s", what, name, strings.Join(allowed, ", "))
	}
	return T(i), nil
}

func (n names[T]) check(what string, x T) error {
	_, err := n.parse(what, fmt.Sprint(x))
	return err
}

func (n TNorm) apply(a, b float64) float64 {
	switch n {
	case Minimum:
		return lesser(a, b)
	case AlgebraicProduct:
		return a * b
	case EinsteinProduct:
		return a * b / (1 + float64((1-a)*(1-b)))
	}
	return greater(0, lesser(a, b)-(1-greater(a, b))) // in this order, a tiny degree survives a 1
}

func (n SNorm) apply(a, b float64) float64 {
	switch n {
	case Maximum:
		return greater(a, b)
	case AlgebraicSum:
		return a + float64(b*(1-a))
	case BoundedSum:
		return lesser(1, a+b)
	case EinsteinSum:
		return lesser(1, (a+b)/(1+float64(a*b)))
	}
	return a + b
}
