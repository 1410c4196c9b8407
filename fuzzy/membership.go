package fuzzy

import (
	"fmt"
	"math"
	"sort"
)

const (
	maxPoints = 1000 // of a Discrete term

	// Knots are 0 or between these in size, so that no slope or moment overflows.
	smallest, largest = 1e-50, 1e50
)

// A membership is a compiled [Term]. Triangles, rectangles and ramps become trapezoids.
type membership struct {
	shape Shape
	trapezoid
	points []point   // of a piecewise-linear or an eased shape, before the height
	hill             // of a curve
	second hill      // of a compound
	turns  []float64 // of a compound: the points between which it is monotone
	height float64
}

type point struct{ x, y float64 }

// A trapezoid rises from a to b and falls from c to d. Its slopes are 0 on a vertical edge.
type trapezoid struct{ a, b, c, d, up, down float64 }

func (t *trapezoid) at(x float64) float64 {
	switch {
	case x < t.a || x > t.d:
		return 0
	case x < t.b:
		return lesser((x-t.a)*t.up, 1)
	case x > t.c:
		return lesser((t.d-x)*t.down, 1)
	}
	return 1
}

// arity is the number of parameters of a shape; 0 for Discrete, which takes any even number.
func (s Shape) arity() int {
	switch s {
	case Discrete:
		return 0
	case Triangle, Bell:
		return 3
	case Trapezoid, PiShape, GaussianProduct, SigmoidProduct, SigmoidDifference:
		return 4
	}
	return 2
}

func ordinary(x float64) bool { return x == 0 || math.Abs(x) >= smallest && math.Abs(x) <= largest }

func newMembership(t Term) (membership, error) {
	m, p := membership{shape: t.Shape, height: t.Height}, t.Parameters
	if err := shapeNames.check("shape", t.Shape); err != nil {
		return m, err
	}
	if n := t.Shape.arity(); n > 0 && len(p) != n {
		return m, fmt.Errorf("got %d parameters, want %d for a %v", len(p), n, t.Shape)
	}
	if m.height == 0 {
		m.height = 1
	}
	if !(m.height >= smallest && m.height <= 1) {
		return m, fmt.Errorf("got a height of %v, want more than 0 and at most 1", t.Height)
	}
	for _, x := range p {
		if shoulder := t.Shape <= Rectangle && math.IsInf(x, 0); !ordinary(x) && !shoulder {
			return m, fmt.Errorf("got the parameter %v, want 0 or a number from %v to %v in size", x, smallest, largest)
		}
	}
	var valid bool
	want := "knots that never decrease, infinite only on a shoulder"
	switch inf := math.Inf(1); t.Shape {
	case Trapezoid:
		valid = m.setTrapezoid(p[0], p[1], p[2], p[3])
	case Triangle:
		valid = m.setTrapezoid(p[0], p[1], p[1], p[2])
	case Rectangle:
		valid = m.setTrapezoid(p[0], p[0], p[1], p[1])
	case Ramp:
		valid = p[0] < p[1] && m.setTrapezoid(p[0], p[1], inf, inf) || p[0] > p[1] && m.setTrapezoid(-inf, -inf, p[1], p[0])
		want = "a start that differs from the end"
	case Discrete:
		return m, m.setPoints(p)
	default:
		valid, want = m.setCurve(p)
	}
	if !valid {
		return m, fmt.Errorf("got %v %v, want %s", t.Shape, p, want)
	}
	return m, nil
}

func (m *membership) setTrapezoid(a, b, c, d float64) bool {
	if a > b || b > c || c > d || math.IsInf(b, 1) || math.IsInf(c, -1) {
		return false
	}
	if !m.eased() {
		m.shape = Trapezoid
	}
	if math.IsInf(a, -1) {
		b = a
	} else {
		m.points = append(m.points, point{a, 0}, point{b, 1})
	}
	if math.IsInf(d, 1) {
		c = d
	} else {
		m.points = append(m.points, point{c, 1}, point{d, 0})
	}
	if m.points == nil {
		m.points = []point{{0, 1}}
	}
	m.trapezoid = trapezoid{a, b, c, d, ratio(1, b-a), ratio(1, d-c)}
	return true
}

func (m *membership) setPoints(p []float64) error {
	if len(p) == 0 || len(p)%2 != 0 || len(p) > 2*maxPoints {
		return fmt.Errorf("got %d parameters, want 1 to %d pairs for a Discrete", len(p), maxPoints)
	}
	for i := 0; i < len(p); i += 2 {
		x, y := p[i], p[i+1]
		if y < 0 || y > 1 {
			return fmt.Errorf("got a degree of %v at %v, want 0 to 1", y, x)
		}
		if i >= 2 && x < p[i-2] || i >= 4 && x == p[i-4] {
			return fmt.Errorf("got a point at %v after one at %v, want them in order and at most two in one place", x, p[i-2])
		}
		m.points = append(m.points, point{x, y})
	}
	return nil
}

// at returns the degree of x. On a vertical edge it is the higher side's.
func (m *membership) at(x float64) float64 {
	var y float64
	switch m.shape {
	case Trapezoid:
		y = m.trapezoid.at(x)
	case Discrete:
		i := m.after(x)
		y = m.along(i, x)
		if i >= 2 && m.points[i-2].x == x {
			y = greater(y, m.points[i-2].y)
		}
	default:
		y = m.curve(x)
	}
	return y * m.height
}

// after returns the position of the first point to the right of x.
func (m *membership) after(x float64) int {
	return sort.Search(len(m.points), func(i int) bool { return m.points[i].x > x })
}

// along reads at x the line that ends at point i.
func (m *membership) along(i int, x float64) float64 {
	if i == 0 || i == len(m.points) {
		return m.points[max(i-1, 0)].y
	}
	from, to := m.points[i-1], m.points[i]
	if from.y > to.y { // start from the lower end, where small degrees keep their digits
		from, to = to, from
	}
	return from.y + float64((to.y-from.y)*((x-from.x)/(to.x-from.x)))
}

// limits returns the degrees just inside l and r, which have no knot between them.
func (m *membership) limits(l, r float64) (p, q float64) {
	if m.points == nil {
		return m.at(l), m.at(r)
	}
	i := m.after(l)
	p, q = m.along(i, l), m.along(i, r)
	if m.eased() {
		p, q = m.ease(p), m.ease(q)
	}
	return p * m.height, q * m.height
}

// appendKnots appends the points between which the function is monotone and smooth.
func (m *membership) appendKnots(xs []float64) []float64 {
	switch {
	case m.compound():
		return append(xs, m.turns...)
	case m.points == nil:
		return m.hill.appendKnots(xs)
	}
	for i, p := range m.points {
		xs = append(xs, p.x)
		if i%2 == 1 && m.eased() { // the middle of an edge, where its parabolas meet
			xs = append(xs, (m.points[i-1].x+p.x)/2)
		}
	}
	return xs
}

// appendCrossings appends the points where the function passes through a level. It may
// leave out those that are not between from and to.
func (m *membership) appendCrossings(xs []float64, level, from, to float64) []float64 {
	y := level / m.height
	if y <= 0 || y >= 1 {
		return xs
	}
	switch m.shape {
	case Gaussian:
		reach := m.width * math.Sqrt(-2*math.Log(y))
		return append(xs, m.centre-reach, m.centre+reach)
	case Bell:
		reach := m.width * math.Pow(1/y-1, 1/(2*m.slope))
		return append(xs, m.centre-reach, m.centre+reach)
	case Sigmoid:
		return append(xs, m.centre-math.Log(1/y-1)/m.slope)
	case Concave:
		return append(xs, m.centre-float64(m.slope*m.width*(1/y-1)))
	case Spike:
		reach := float64(-m.width * math.Log(y))
		return append(xs, m.centre-reach, m.centre+reach)
	case GaussianProduct, SigmoidProduct, SigmoidDifference:
		return m.appendChanges(xs, from, to, func(x float64) bool { return m.curve(x) >= y })
	case ZShape, SShape, PiShape, Cosine:
		y = m.straighten(y)
	}
	for i, r := range m.points[1:] {
		if l := m.points[i]; lesser(l.y, r.y) < y && y < greater(l.y, r.y) {
			xs = append(xs, l.x+float64((r.x-l.x)*((y-l.y)/(r.y-l.y))))
		}
	}
	return xs
}
